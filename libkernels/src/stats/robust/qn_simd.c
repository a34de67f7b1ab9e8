/* Qn of one sorted sample: an exact order statistic of its n (n - 1) / 2 pairwise distances, in
 * O(n) time.
 *
 * An evenly spaced subsample gives a first guess. Secant steps on the number of distances within a
 * limit then narrow a bracket around the answer until it holds few distances, and the answer is
 * selected from those. */
#include "core/error.h"
#include "order/sort.h"
#include "stats/robust/distances.h"
#include "stats/robust/samples.h"

enum {
    /* More than any search takes, unless another thread changes the values that it reads. */
    MOST_STEPS = 4096,
    MOST_TO_LIST = 80, /* Up to this many values, it is quicker to select from all distances. */
    SPACING = 32,      /* The subsample has one in this many values. */
    WIDEST_TO_THIN = 8 /* Collect from brackets of at most this many times n. */
};

static int64_t pairs_of(int64_t n) { return n % 2 == 0 ? n / 2 * (n - 1) : (n - 1) / 2 * n; }

/* The k-th smallest distance, by listing the candidates. Values that are `lags` or more ranks apart
 * must enclose k closer pairs, so that their distances can be left out. */
static double select_from_all(const double *x, int64_t n, int64_t lags, int64_t k,
                              lk_workspace *work) {
    double distances[3 * MOST_TO_LIST * MOST_TO_LIST / 8 + LK_LANES];
    int64_t count = 0;
    for (int64_t lag = 1; lag < lags; lag++) {
        for (int64_t i = lag; i < n; i += LK_LANES) {
            lk_vec_store(
                distances + count + i - lag,
                lk_vec_sub(lk_vec_load_upto(x + i, n - i), lk_vec_load_upto(x + i - lag, n - i)));
        }
        count += n - lag;
    }
    return LK_PER_ISA(lk_select_destructive)(distances, count, k - 1, work);
}

/* One end of the bracket: a distance that may be the answer, and the number of distances below it
 * or, for the upper end, up to and including it. Both ends are distances that occur in the sample,
 * so the bracket closes however many ties there are. */
typedef struct end {
    double distance;
    int64_t count;
} end;

typedef struct search {
    const double *x;
    int64_t n;
    const double *subsample; /* m evenly spaced values, which have similar gaps and ties. */
    int64_t m;
    end low;
    end high;
    int64_t capacity; /* The most distances that are held at once. */
    lk_workspace *work;
} search;

static double kth_distance(const double *x, int64_t n, int64_t k, lk_workspace *work);

/* NOLINTBEGIN(misc-no-recursion): each level has a small fraction of the values. */

/* Estimate the k-th smallest distance from the subsample. */
static double guess(const search *job, int64_t k) {
    const double shrink = (double)job->m / (double)job->n;
    const double rank = (double)k * shrink * shrink - (double)job->m / 2 * (1 - shrink);
    return kth_distance(job->subsample, job->m, lk_clamp((int64_t)rank, 1, pairs_of(job->m)),
                        job->work);
}

/* The k-th smallest distance, if the bracket's distances fit the capacity. Otherwise they are
 * thinned, and the result is only near it. */
static double select_in_bracket(const search *job, int64_t k) {
    const int64_t width = lk_max(job->high.count - job->low.count, 1);
    const int64_t thinning = lk_ceil_div(width, job->capacity);
    const lk_distance_range range = {job->low.distance, job->high.distance, thinning,
                                     thinning == 1 ? width : job->capacity + LK_MOST_PARTS + 1};
    double *scratch = lk_workspace_scratch(job->work, LK_SCRATCH_SELECT, range.capacity);
    const int64_t count = scratch == NULL ? 0
                                          : LK_PER_ISA(lk_collect_distances)(job->x, job->n, range,
                                                                             scratch, job->work);
    if (job->work->status != LK_OK || count == 0) {
        return NAN;
    }
    const int64_t rank = lk_clamp((k - 1 - job->low.count) / range.thinning, 0, count - 1);
    return LK_PER_ISA(lk_select_destructive)(scratch, count, rank, job->work);
}

/* The next limit to try after the secant method has stalled `stalls` times in a row, as it does at
 * gaps and ties. The last resort bisects the bracket's bit patterns, so 64 such steps end any
 * search. */
static double limit_after_stall(const search *job, int64_t k, int64_t aim, int64_t miss,
                                int stalls) {
    const int64_t reach = lk_clamp(miss, job->n / 2, INT64_C(1) << 56) << lk_min(stalls, 6);
    if (stalls % 4 != 0 && job->low.distance > 0 &&
        job->high.count - job->low.count <= WIDEST_TO_THIN * job->n) {
        return select_in_bracket(job, aim);
    }
    if (stalls % 4 != 0 && lk_max(job->high.count - k, k - job->low.count) / 4 > reach) {
        return guess(job, aim > k ? k + reach : k - reach);
    }
    const int64_t low = lk_key_of(job->low.distance);
    return lk_value_of_key(low + (lk_key_of(job->high.distance) - low) / 2);
}

static double narrow_down(search *job, int64_t k) {
    end last = job->low;
    int stalls = 0;
    int64_t best_miss = INT64_MAX;
    double limit = guess(job, k);
    for (int step = 0; step < MOST_STEPS && job->work->status == LK_OK; step++) {
        limit = fmin(fmax(limit, job->low.distance), nextafter(job->high.distance, 0));
        const lk_distance_count found =
            LK_PER_ISA(lk_count_distances)(job->x, job->n, limit, job->work);
        if (found.count >= k) {
            job->high = (end){found.within, found.count};
        } else {
            job->low = (end){found.beyond, found.count};
        }
        if (!(job->low.distance < job->high.distance)) {
            return job->high.distance;
        }
        if (job->high.count - job->low.count <= job->capacity && job->low.distance > 0) {
            return select_in_bracket(job, k);
        }
        /* Aim a little past the answer, on the side where the bracket is still wide. */
        const int64_t miss = lk_max(found.count - k, k - found.count);
        const int64_t past = lk_max(job->capacity / 4, miss / 32);
        const int64_t aim = job->high.count - k > k - job->low.count ? k + past : k - past;
        const end now = {found.within / 2 + fmin(found.beyond, 2 * limit) / 2, found.count};
        const double slope = (now.distance - last.distance) / (double)(now.count - last.count);
        limit = now.distance + slope * (double)(aim - now.count);
        stalls = miss < best_miss / 2 ? 0 : stalls + 1;
        best_miss = lk_min(best_miss, miss);
        last = now;
        /* A near miss gets one more try. */
        if (stalls > (miss <= job->capacity) ||
            !(limit >= job->low.distance && limit <= job->high.distance)) {
            limit = limit_after_stall(job, k, aim, miss, (int)lk_max(stalls, 1));
        }
    }
    return NAN;
}

static double kth_distance(const double *x, int64_t n, int64_t k, lk_workspace *work) {
    double on_stack[64];
    if (n <= LK_COUNT(on_stack)) {
        return select_from_all(x, n, n, k, work);
    }
    if (x[0] == x[n - 1]) {
        return 0;
    }
    const int64_t m = lk_max(lk_clamp(n / 16, 16, LK_COUNT(on_stack)), n / SPACING);
    double *subsample = m <= LK_COUNT(on_stack) ? on_stack : lk_alloc(m, sizeof *subsample);
    if (subsample == NULL) {
        work->status = LK_NO_MEMORY(&work->worker->error);
        return NAN;
    }
    for (int64_t i = 0; i < m; i++) {
        subsample[i] = x[(2 * i + 1) * n / (2 * m)];
    }
    const int64_t capacity = lk_max(lk_clamp(n / 2, LK_STACK_SCRATCH, 1 << 13), n / 10);
    search job = {x, n, subsample, m, {0, 0}, {x[n - 1] - x[0], pairs_of(n)}, capacity, work};
    const double found = narrow_down(&job, k);
    lk_free(subsample == on_stack ? NULL : subsample);
    return found;
}

/* NOLINTEND(misc-no-recursion) */

double LK_PER_ISA(lk_qn_of_sorted)(const double *sorted, int64_t n, lk_workspace *work) {
    if (n > INT64_C(1) << 32) {
        work->status = LK_INVALID(&work->worker->error,
                                  "x has %lld values, but qn counts the pairs of at most 2^32; use "
                                  "sn or mad_scaled",
                                  (long long)n);
        return NAN;
    }
    const int64_t h = n / 2 + 1;
    int64_t first = 0;
    int64_t last = n;
    while (first < n && sorted[first] == -INFINITY) {
        first++;
    }
    while (last > first && sorted[last - 1] == INFINITY) {
        last--;
    }
    const int64_t finite = last - first;
    const int64_t k = pairs_of(h) - pairs_of(first) - pairs_of(n - last);
    if (k <= 0 || k > pairs_of(finite)) {
        return k <= 0 ? 0 : INFINITY;
    }
    return n <= MOST_TO_LIST ? select_from_all(sorted + first, finite, lk_min(h, finite), k, work)
                             : kth_distance(sorted + first, finite, k, work);
}
