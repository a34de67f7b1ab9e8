/* The k-th smallest distance from a center in a sorted sample, in O(log n) time.
 *
 * The `count` values nearest to a center form a contiguous run, so a binary search for the start of
 * that run finds the distance to the farthest of them. The MAD and Sn are built on this. */
#ifndef LK_ROBUST_NEAREST_H
#define LK_ROBUST_NEAREST_H

#include "stats/robust/ranks.h"

/* Whether the run of `count` values from `start` reaches at least as far above the center as below
 * it. As `start` grows this changes from false to true once, at the crossover. A greater center has
 * a later crossover. */
LK_INLINE bool lk_run_reaches_higher(const double *sorted, int64_t start, int64_t count,
                                     double center) {
    return lk_positive_diff(center, sorted[start + count - 1]) >=
           lk_positive_diff(sorted[start], center);
}

/* The crossover: the first start for which lk_run_reaches_higher holds, or n - count + 1 if there
 * is none. */
LK_INLINE int64_t lk_crossover_start(const double *sorted, int64_t n, int64_t count,
                                     double center) {
    int64_t low = 0;
    for (int64_t high = n - count + 1; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        const bool up = lk_run_reaches_higher(sorted, middle, count, center);
        low = up ? low : middle + 1;
        high = up ? middle : high;
    }
    return low;
}

/* The count-th smallest distance from the center. The nearest run starts at the crossover or just
 * before it, so this is the smaller of those two runs' largest distances. */
LK_INLINE double lk_kth_nearest_distance(const double *sorted, int64_t n, int64_t count,
                                         double center, int64_t crossover) {
    const double above =
        crossover + count <= n ? lk_positive_diff(center, sorted[crossover + count - 1]) : INFINITY;
    const double below = crossover > 0 ? lk_positive_diff(sorted[crossover - 1], center) : INFINITY;
    return above < below ? above : below;
}

#endif
