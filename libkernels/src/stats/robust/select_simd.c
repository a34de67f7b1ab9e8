/* Order statistics of unsorted values that must not be modified.
 *
 * A random sample brackets the wanted rank, as in Floyd-Rivest selection. One pass then counts the
 * values on each side of the bracket and keeps the few inside, so a long column is read once and
 * never copied. */
#include "core/random.h"
#include "order/partition.h"
#include "simd/shuffle.h"
#include "stats/robust/samples.h"

#include <stdatomic.h>

enum { LEAST_TO_BRACKET = 4096, LEAST_FOR_THREADS = 1 << 19, TILE = 1024 };

/* A bracket reaches this many standard deviations to each side. It misses once in 16,000 times. */
static const double BRACKET_SIGMAS = 4;

typedef struct source {
    const double *values;
    int64_t n;
    double center; /* Unless it is NaN, select among the distances from it. */
} source;

LK_INLINE lk_vec read_at(source from, int64_t row, int64_t last) {
    const lk_vec next = lk_vec_load_upto(from.values + row, last - row);
    return isnan(from.center) ? next : lk_vec_abs(lk_vec_sub(next, lk_vec_splat(from.center)));
}

static double least_of(const double *values, int64_t n) {
    lk_vec least = lk_vec_splat(INFINITY);
    for (int64_t i = 0; i < n; i += LK_LANES) {
        least = lk_vec_min(least, lk_vec_load_padded(values + i, n - i, INFINITY));
    }
    return lk_vec_reduce_min(least);
}

/* The counts of one pass. In sorted order, the first `below` values are less than `low`. Copies of
 * `low` follow up to rank `to_low`, then the `kept` values, then copies of `high` up to rank
 * `to_high`. Ties with the two ends are only counted, so they need no memory. */
typedef struct bracket {
    source from;
    double low;
    double high;
    double *scratch;
    int64_t capacity;
    atomic_int_least64_t below;
    atomic_int_least64_t to_low;
    atomic_int_least64_t kept;
    atomic_int_least64_t to_high;
    atomic_bool has_nan;
} bracket;

/* Take values that are neither below nor above the bracket. Store those strictly inside it, count
 * those equal to its ends, and note any NaN. */
static void add_candidates(bracket *job, double *values, int64_t count) {
    const lk_vec low = lk_vec_splat(job->low);
    const lk_vec high = lk_vec_splat(job->high);
    int64_t to_low = 0;
    int64_t to_high = 0;
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i += LK_LANES) {
        const lk_vec next = lk_vec_load_padded(values + i, count - i, NAN);
        const unsigned on_low = lk_mask_bits(lk_vec_le(next, low));
        const unsigned inside = lk_mask_bits(lk_vec_lt(next, high)) & ~on_low;
        to_low += lk_lane_count(on_low);
        to_high += lk_lane_count(lk_mask_bits(lk_vec_le(next, high)));
        lk_vec_store(values + kept, lk_vec_partition(next, inside));
        kept += lk_lane_count(inside);
    }
    const int64_t place = atomic_fetch_add(&job->kept, kept);
    if (place + kept <= job->capacity) {
        memcpy(job->scratch + place, values, (size_t)kept * sizeof *values);
    }
    atomic_fetch_add(&job->to_low, to_low);
    atomic_fetch_add(&job->to_high, to_high);
    if (to_high < count) {
        atomic_store(&job->has_nan, true);
    }
}

LK_INLINE void filter_as(source from, bracket *job, int64_t first, int64_t last) {
    const lk_vec low = lk_vec_splat(job->low);
    const lk_vec high = lk_vec_splat(job->high);
    double rest[2 * TILE];
    int64_t below = 0;
    int64_t count = 0;
    for (int64_t row = first; row < last;) {
        for (const int64_t end = lk_min(row + TILE, last); row < end; row += LK_LANES) {
            const lk_vec next = read_at(from, row, last);
            const unsigned rows = lk_mask_bits(lk_mask_upto(last - row));
            const unsigned under = lk_mask_bits(lk_vec_lt(next, low)) & rows;
            const unsigned stays = rows & ~(under | lk_mask_bits(lk_vec_lt(high, next)));
            LK_PREFETCH_AT(from.values + row, TILE / 2);
            below += lk_lane_count(under);
            lk_vec_store(rest + count, lk_vec_partition(next, stays));
            count += lk_lane_count(stays);
        }
        if (count >= TILE || row >= last) {
            add_candidates(job, rest, count);
            count = 0;
        }
    }
    atomic_fetch_add(&job->below, below);
    atomic_fetch_add(&job->to_low, below);
    atomic_fetch_add(&job->to_high, below);
}

static void filter_part(void *context, int index, int64_t first, int64_t last) {
    (void)index;
    bracket *job = context;
    if (isnan(job->from.center)) {
        filter_as((source){job->from.values, job->from.n, NAN}, job, first, last);
    } else {
        filter_as(job->from, job, first, last);
    }
}

/* Find the values at ranks `first` and `last`, which are at most 1 apart. Returns false if the
 * bracket missed them. After a NaN or a failure it returns true and leaves `found` unchanged. */
static bool try_bracket(bracket *job, int64_t first, int64_t last, double *found,
                        lk_workspace *work) {
    if (lk_for_each_part(work, job->from.n, 0.2, filter_part, job) == 0 || job->has_nan) {
        return true;
    }
    if (first < job->below || last >= job->to_high || job->kept > job->capacity) {
        return false;
    }
    const int64_t kept = job->kept;
    for (int64_t i = 0; i <= last - first; i++) {
        const int64_t rank = first + i - job->to_low;
        if (rank < 0 || rank >= kept) {
            found[i] = rank < 0 ? job->low : job->high;
        } else if (i == 0) {
            LK_PER_ISA(lk_select_in_place)(job->scratch, kept, rank);
            found[i] = job->scratch[rank];
        } else {
            found[i] = least_of(job->scratch + rank, kept - rank);
        }
    }
    return true;
}

/* The size of the random sample, the distance in ranks from the target to each end of the bracket
 * within it, and a capacity of 1.5 times the number of values expected inside the bracket. */
typedef struct sampling_plan {
    int64_t size;
    int64_t half_width;
    int64_t capacity;
} sampling_plan;

static sampling_plan sampling_plan_for(int64_t n) {
    const double size = cbrt((double)n * (double)n) / 2;
    const double half_width = BRACKET_SIGMAS * sqrt(size) / 2 + 1;
    return (sampling_plan){(int64_t)size, (int64_t)half_width,
                           (int64_t)(3 * half_width / size * (double)n)};
}

static bool select_by_sampling(source from, lk_position at, double *scratch, double *found,
                               lk_workspace *work) {
    const sampling_plan plan = sampling_plan_for(from.n);
    lk_random random = {(uint64_t)from.n};
    bool has_nan = false;
    for (int64_t i = 0; i < plan.size; i++) {
        const double value = from.values[lk_random_below(&random, from.n)];
        scratch[i] = isnan(from.center) ? value : fabs(value - from.center);
        has_nan |= isnan(value) != 0;
    }
    if (has_nan) {
        return true;
    }
    const int64_t place = (int64_t)((double)at.rank / (double)from.n * (double)plan.size);
    bracket job = {from, -INFINITY, INFINITY, scratch, plan.capacity};
    int64_t rest = plan.size;
    if (place + plan.half_width < plan.size) {
        rest = place + plan.half_width;
        LK_PER_ISA(lk_select_in_place)(scratch, plan.size, rest);
        job.high = scratch[rest];
    }
    if (place >= plan.half_width) {
        LK_PER_ISA(lk_select_in_place)(scratch, rest, place - plan.half_width);
        job.low = scratch[place - plan.half_width];
    }
    return try_bracket(&job, at.rank, at.rank + (at.fraction > 0), found, work);
}

static void select_in_copy(source from, lk_position at, double *scratch, double *found) {
    lk_mask no_nan = lk_mask_full();
    for (int64_t row = 0; row < from.n; row += LK_LANES) {
        const lk_vec next = read_at(from, row, from.n);
        no_nan = lk_mask_and(no_nan, lk_vec_is_number(next));
        lk_vec_store_upto(scratch + row, next, from.n - row);
    }
    if (lk_mask_all(no_nan)) {
        LK_PER_ISA(lk_select_in_place)(scratch, from.n, at.rank);
        found[0] = scratch[at.rank];
        found[1] = at.fraction > 0 ? least_of(scratch + at.rank + 1, from.n - at.rank - 1) : 0;
    }
}

double LK_PER_ISA(lk_select)(const double *values, int64_t n, double center, lk_position at,
                             lk_workspace *work) {
    lk_vec_zero_upper();
    const source from = {values, n, center};
    double found[2] = {NAN};
    double *scratch = n < LEAST_TO_BRACKET ? NULL
                                           : lk_workspace_scratch(work, LK_SCRATCH_SELECT,
                                                                  sampling_plan_for(n).capacity);
    if (scratch == NULL || !select_by_sampling(from, at, scratch, found, work)) {
        scratch = lk_workspace_scratch(work, LK_SCRATCH_SELECT, n);
        if (scratch != NULL) {
            select_in_copy(from, at, scratch, found);
        }
    }
    return lk_vec_lane(lk_interpolate(lk_vec_splat(found[0]), lk_vec_splat(found[1]), at.fraction),
                       0);
}

double LK_PER_ISA(lk_select_destructive)(double *values, int64_t n, int64_t rank,
                                         lk_workspace *work) {
    /* Sampling can use threads and be interrupted. If there is no memory for it, selection in place
     * gives the same result. */
    double *scratch =
        n < LEAST_FOR_THREADS ? NULL : lk_alloc(sampling_plan_for(n).capacity, sizeof *scratch);
    double found[2] = {NAN};
    const bool done =
        scratch != NULL &&
        select_by_sampling((source){values, n, NAN}, (lk_position){rank}, scratch, found, work);
    lk_free(scratch);
    if (done) {
        return found[0];
    }
    LK_PER_ISA(lk_select_in_place)(values, n, rank);
    return values[rank];
}
