/* Order statistics of the values and of their distances, for both layouts of samples. */
#include "order/network.h"
#include "stats/robust/batches.h"
#include "stats/robust/nearest.h"
#include "stats/robust/pair_sums.h"
#include "stats/robust/samples.h"

/* Up to these lengths, trying every case in all lanes at once beats searching in each. */
enum { MOST_FOR_QN = 20, MOST_FOR_SN = 8 * LK_LANES };

lk_vec LK_PER_ISA(lk_value_at)(const lk_samples *samples, lk_position at) {
    const int64_t next = at.rank + (at.fraction > 0);
    if (samples->rows != NULL) {
        return lk_interpolate(samples->rows[at.rank], samples->rows[next], at.fraction);
    }
    if (samples->sorted) {
        return lk_interpolate(lk_vec_splat(samples->values[at.rank]),
                              lk_vec_splat(samples->values[next]), at.fraction);
    }
    return lk_vec_splat(LK_PER_ISA(lk_select)(samples->values, samples->n, NAN, at, samples->work));
}

/* The count-th smallest distance from a finite center. */
LK_INLINE lk_vec nearest(const lk_samples *samples, int64_t count, lk_vec center) {
    const int64_t n = samples->n;
    if (samples->rows == NULL) {
        const double about = lk_vec_lane(center, 0);
        const int64_t crossover = lk_crossover_start(samples->values, n, count, about);
        return lk_vec_splat(lk_kth_nearest_distance(samples->values, n, count, about, crossover));
    }
    lk_vec least = lk_vec_splat(INFINITY);
    for (int64_t start = 0; start + count <= n; start++) {
        least = lk_vec_min(least, lk_vec_max(lk_vec_sub(center, samples->rows[start]),
                                             lk_vec_sub(samples->rows[start + count - 1], center)));
    }
    return least;
}

lk_vec LK_PER_ISA(lk_median_distance)(const lk_samples *samples, lk_vec center) {
    const lk_position at = lk_position_of(0.5, samples->n);
    const lk_mask defined = lk_vec_is_finite(center);
    const lk_vec about = lk_vec_keep(defined, center);
    lk_vec distance;
    if (samples->sorted) {
        const lk_vec low = nearest(samples, at.rank + 1, about);
        distance = lk_interpolate(low, at.fraction > 0 ? nearest(samples, at.rank + 2, about) : low,
                                  at.fraction);
    } else {
        distance = lk_vec_splat(LK_PER_ISA(lk_select)(samples->values, samples->n,
                                                      lk_vec_lane(about, 0), at, samples->work));
    }
    return lk_vec_select(defined, distance, lk_vec_splat(NAN));
}

static lk_vec lane_by_lane(const lk_samples *samples,
                           double (*of_sorted)(const double *, int64_t, lk_workspace *)) {
    if (samples->rows == NULL) {
        return lk_vec_splat(of_sorted(samples->values, samples->n, samples->work));
    }
    double results[LK_LANES] = {0};
    double sorted[LK_LONGEST_BATCHED];
    for (int lane = 0; lane < samples->lanes; lane++) {
        results[lane] =
            of_sorted(lk_values_of_lane(samples, lane, sorted), samples->n, samples->work);
    }
    return lk_vec_load(results);
}

static double pseudomedian_of_sorted(const double *sorted, int64_t n, lk_workspace *work) {
    double found = NAN;
    if (work->status == LK_OK) {
        work->status = lk_check_paired(n, &work->worker->error);
    }
    if (work->status == LK_OK) {
        LK_PER_ISA(lk_select_pairs)((lk_pairs){sorted, n}, 0, &found, work);
    }
    return found;
}

lk_vec LK_PER_ISA(lk_pseudomedian)(const lk_samples *samples) {
    return lane_by_lane(samples, pseudomedian_of_sorted);
}

/* Qn is the h (h - 1) / 2-th smallest distance. Two values that are h or more ranks apart enclose
 * at least that many closer pairs, so only smaller lags are candidates. */
lk_vec LK_PER_ISA(lk_raw_qn)(const lk_samples *samples) {
    const int64_t n = samples->n;
    const int64_t h = n / 2 + 1;
    if (samples->rows == NULL || n > MOST_FOR_QN) {
        return lane_by_lane(samples, LK_PER_ISA(lk_qn_of_sorted));
    }
    lk_vec distances[3 * MOST_FOR_QN * MOST_FOR_QN / 8];
    int64_t count = 0;
    for (int64_t lag = 1; lag < h; lag++) {
        for (int64_t r = lag; r < n; r++) {
            distances[count++] = lk_vec_rise(samples->rows[r - lag], samples->rows[r]);
        }
    }
    LK_PER_ISA(lk_sort_rows)(distances, count);
    return distances[h * (h - 1) / 2 - 1];
}

lk_vec LK_PER_ISA(lk_raw_sn)(const lk_samples *samples) {
    const int64_t n = samples->n;
    const int64_t h = n / 2 + 1;
    const lk_vec *rows = samples->rows;
    if (rows == NULL || n > MOST_FOR_SN) {
        return lane_by_lane(samples, LK_PER_ISA(lk_sn_of_sorted));
    }
    lk_vec medians[MOST_FOR_SN];
    for (int64_t r = 0; r < n; r++) {
        lk_vec least = lk_vec_splat(INFINITY);
        for (int64_t start = lk_max(r - h + 1, 0); start <= lk_min(r, n - h); start++) {
            least = lk_vec_min(least, lk_vec_max(lk_vec_rise(rows[start], rows[r]),
                                                 lk_vec_rise(rows[r], rows[start + h - 1])));
        }
        medians[r] = least;
    }
    LK_PER_ISA(lk_sort_rows)(medians, n);
    return medians[(n - 1) / 2];
}
