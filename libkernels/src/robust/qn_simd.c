/* Qn of one sorted sample: an exact order statistic of its n (n - 1) / 2 distances, in O(n).
 *
 * In the table of x[j] - x[i], the entries within a limit lie under a staircase, so one walk along
 * it counts them. Secant steps on that count narrow down the answer until few distances are left in
 * the running. A last walk collects those, and the answer is selected from them. */
#include "core/error.h"
#include "order/sort.h"
#include "robust/samples.h"
#include "simd/shuffle.h"

#include <stdatomic.h>

enum {
    /* The walks go by square tiles of this side, in which all entries are compared at once. */
    SIDE = LK_LANES == 1 ? 4 : 8,
    VECTORS = SIDE / LK_LANES,
    /* Up to this many values, it is quicker to select from all distances. */
    MOST_TO_LIST = 80
};

/* Of the distances between distinct ranks: how many are within a limit, and those nearest to it. */
typedef struct tally {
    int64_t count;
    double within;
    double beyond;
} tally;

/* Tiles line up with the end of the sample. The `odd` rows before the first are taken singly. */
typedef struct table {
    const double *x;
    int64_t n;
    int64_t odd;
    double limit;
    tally parts[LK_MOST_PARTS];
} table;

/* The first column whose distance from row i is beyond the limit, or n. */
static int64_t edge_of(const table *all, int64_t i, double limit) {
    int64_t low = i + 1;
    for (int64_t high = all->n; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        const bool within = all->x[middle] - all->x[i] <= limit;
        low = within ? middle + 1 : low;
        high = within ? high : middle;
    }
    return low;
}

/* The first column of the tile that the staircase enters in row i. */
static int64_t tile_of(const table *all, int64_t i, double limit) {
    return all->odd + (edge_of(all, i, limit) - 1 - all->odd) / SIDE * SIDE;
}

static void join(tally *total, tally more) {
    total->count += more.count;
    total->within = more.within > total->within ? more.within : total->within;
    total->beyond = more.beyond < total->beyond ? more.beyond : total->beyond;
}

/* The pairs that the rows of a tile at (i, j) have left of it. Near the diagonal this is negative,
 * which makes up for the tiles' entries that are no pairs. */
LK_INLINE int64_t left_of(int64_t i, int64_t j) {
    return (j - i - 1) * SIDE - SIDE * (SIDE - 1) / 2;
}

static void count_part(void *context, int index, int64_t first, int64_t last) {
    table *all = context;
    const double *x = all->x;
    const double limit = all->limit;
    const int64_t n = all->n;
    const int64_t stop = all->odd + last;
    lk_vec counts[2] = {lk_vec_zero(), lk_vec_zero()};
    lk_vec within[2] = {lk_vec_zero(), lk_vec_zero()};
    lk_vec beyond[2] = {lk_vec_splat(INFINITY), lk_vec_splat(INFINITY)};
    int64_t i = all->odd + first;
    int64_t j = tile_of(all, i, limit);
    int64_t count = left_of(i, j);
    while (i < stop && j < n) {
        LK_UNROLL
        for (int part = 0; part < VECTORS; part++) {
            const lk_vec rows = lk_vec_load(x + i + part * LK_LANES);
            LK_UNROLL
            for (int c = 0; c < SIDE; c++) {
                const lk_vec distance = lk_vec_sub(lk_vec_splat(x[j + c]), rows);
                const lk_mask near = lk_vec_le(distance, lk_vec_splat(limit));
                const int k = c % 2;
                counts[k] = lk_vec_select(near, lk_vec_add(counts[k], lk_vec_splat(1)), counts[k]);
                within[k] = lk_vec_select(near, lk_vec_max(within[k], distance), within[k]);
                beyond[k] = lk_vec_select(near, beyond[k], lk_vec_min(beyond[k], distance));
            }
        }
        const int64_t right = x[j + SIDE - 1] - x[i + SIDE - 1] <= limit;
        j += right * SIDE;
        i += (1 - right) * SIDE;
        count += (right - 1) & left_of(i, j);
    }
    /* The block of rows at i has been entered already, unless it is the next part's. */
    count -= i == stop ? left_of(i, j) : 0;
    for (i += SIDE; i < stop; i += SIDE) {
        count += left_of(i, n);
    }
    all->parts[index] =
        (tally){count + (int64_t)lk_vec_reduce_add(lk_vec_add(counts[0], counts[1])),
                lk_vec_reduce_max(lk_vec_max(within[0], within[1])),
                lk_vec_reduce_min(lk_vec_min(beyond[0], beyond[1]))};
}

static tally count_within(table *all, double limit, lk_workspace *work) {
    tally total = {0, 0, INFINITY};
    for (int64_t i = 0; i < all->odd; i++) {
        const int64_t edge = edge_of(all, i, limit);
        join(&total, (tally){edge - i - 1, all->x[edge - 1] - all->x[i],
                             edge < all->n ? all->x[edge] - all->x[i] : INFINITY});
    }
    all->limit = limit;
    const int parts = lk_in_parts(work, all->n - all->odd, 1, count_part, all);
    for (int part = 0; part < parts; part++) {
        join(&total, all->parts[part]);
    }
    return total;
}

/* The distances from `low` > 0 to `high`, in no order. */
typedef struct harvest {
    const table *all;
    double low;
    double high;
    double *room;
    atomic_int_least64_t count;
} harvest;

static void hand_in(harvest *job, const double *distances, int64_t count) {
    memcpy(job->room + atomic_fetch_add(&job->count, count), distances,
           (size_t)count * sizeof *distances);
}

static void collect_part(void *context, int index, int64_t first, int64_t last) {
    (void)index;
    enum { BATCH = 512 };
    harvest *job = context;
    const double *x = job->all->x;
    const int64_t n = job->all->n;
    const int64_t odd = job->all->odd;
    const double low = job->low;
    const double high = job->high;
    double found[BATCH + SIDE * SIDE];
    int64_t count = 0;
    int64_t start = tile_of(job->all, odd + first, nextafter(low, 0));
    for (int64_t i = odd + first; i < odd + last; i += SIDE) {
        while (start < n && x[start + SIDE - 1] - x[i] < low) {
            start += SIDE;
        }
        for (int64_t j = start; j < n && x[j] - x[i + SIDE - 1] <= high; j += SIDE) {
            LK_UNROLL
            for (int part = 0; part < VECTORS; part++) {
                const lk_vec rows = lk_vec_load(x + i + part * LK_LANES);
                LK_UNROLL
                for (int c = 0; c < SIDE; c++) {
                    const lk_vec distance = lk_vec_sub(lk_vec_splat(x[j + c]), rows);
                    const unsigned inside =
                        lk_mask_bits(lk_mask_and(lk_vec_le(lk_vec_splat(low), distance),
                                                 lk_vec_le(distance, lk_vec_splat(high))));
                    lk_vec_store(found + count, lk_vec_partition(distance, inside));
                    count += lk_lane_count(inside);
                }
            }
            if (count >= BATCH) {
                hand_in(job, found, count);
                count = 0;
            }
        }
    }
    hand_in(job, found, count);
}

/* One end of the bracket: a distance that may be the answer, and the count of those before it or,
 * for the upper end, up to it. */
typedef struct end {
    double distance;
    int64_t count;
} end;

static double select_between(const table *all, end low, end high, int64_t k, lk_workspace *work) {
    harvest job = {all, low.distance, high.distance,
                   lk_room(work, LK_ROOM_SELECT, high.count - low.count)};
    for (int64_t i = 0; i < all->odd && job.room != NULL; i++) {
        const int64_t last = edge_of(all, i, high.distance);
        for (int64_t j = edge_of(all, i, nextafter(low.distance, 0)); j < last; j++) {
            const double distance = all->x[j] - all->x[i];
            hand_in(&job, &distance, 1);
        }
    }
    if (lk_in_parts(work, all->n - all->odd, 2, collect_part, &job) == 0) {
        return NAN;
    }
    return LK_PER_ISA(lk_select_own)(job.room, job.count, k - 1 - low.count, work);
}

static int64_t pairs_of(int64_t n) { return n % 2 == 0 ? n / 2 * (n - 1) : (n - 1) / 2 * n; }

/* Values `lags` or more ranks apart enclose k closer pairs, and so are out of the running. */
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
    return LK_PER_ISA(lk_select_own)(distances, count, k - 1, work);
}

/* The distance at the same share of the table of a few evenly spaced values. */
static double first_guess(const double *x, int64_t n, int64_t k, lk_workspace *work) {
    double few[64];
    const int64_t m = lk_clamp(n / 16, 16, LK_COUNT(few));
    for (int64_t i = 0; i < m; i++) {
        few[i] = x[(2 * i + 1) * n / (2 * m)];
    }
    const double shrink = (double)m / (double)n;
    const double rank = (((double)k + (double)n / 2) * shrink * shrink) - (double)m / 2;
    return select_from_all(few, m, m, lk_clamp((int64_t)rank, 1, pairs_of(m)), work);
}

/* Halfway by the count of doubles between, so that 64 halvings are enough on any data. */
static double halfway(double low, double high) {
    return lk_value_of_key(lk_key_of(low) + (lk_key_of(high) - lk_key_of(low)) / 2);
}

/* The k-th smallest distance. The ends of the bracket are always distances that occur, so ties of
 * any number close it. */
static double search(const double *x, int64_t n, int64_t k, lk_workspace *work) {
    table all;
    all.x = x;
    all.n = n;
    all.odd = n % SIDE;
    const int64_t few = lk_max(n / 2, LK_SMALL_ROOM);
    end low = {0, 0};
    end high = {x[n - 1] - x[0], pairs_of(n)};
    end last = low;
    int stalls = 0;
    double limit = first_guess(x, n, k, work);
    for (int64_t best_miss = INT64_MAX; low.distance < high.distance && work->status == LK_OK;) {
        if (high.count - low.count <= few && low.distance > 0) {
            return select_between(&all, low, high, k, work);
        }
        limit = fmin(fmax(limit, low.distance), nextafter(high.distance, 0));
        const tally found = count_within(&all, limit, work);
        if (found.count >= k) {
            high = (end){found.within, found.count};
        } else {
            low = (end){found.beyond, found.count};
        }
        /* Aim a little past the answer, on the side where the bracket is still wide. */
        const int64_t miss = lk_max(found.count - k, k - found.count);
        const int64_t past = lk_max(few / 4, miss / 32);
        const int64_t aim = high.count - k > k - low.count ? k + past : k - past;
        const end now = {found.within / 2 + fmin(found.beyond, 2 * limit) / 2, found.count};
        const double slope = (now.distance - last.distance) / (double)(now.count - last.count);
        const double secant = now.distance + slope * (double)(aim - now.count);
        /* If a step fails to halve the miss, halve the bracket. A near miss gets one more try. */
        stalls = miss < best_miss / 2 ? 0 : stalls + 1;
        best_miss = lk_min(best_miss, miss);
        const bool bisects = stalls > (miss <= few) || !isfinite(secant);
        limit = bisects ? halfway(low.distance, high.distance) : secant;
        last = now;
    }
    return high.distance;
}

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
                             : search(sorted + first, finite, k, work);
}
