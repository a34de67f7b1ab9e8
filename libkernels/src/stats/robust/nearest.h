/* The `count` sorted values nearest to a center are neighbours, so the distance to the farthest of
 * them is a matter of where their run starts. */
#ifndef LK_ROBUST_NEAREST_H
#define LK_ROBUST_NEAREST_H

#include "stats/robust/ranks.h"

/* Whether the run from `start` reaches at least as far above the center as below it. This turns
 * true once as `start` grows, and later for a greater center. */
LK_INLINE bool lk_run_reaches_higher(const double *sorted, int64_t start, int64_t count,
                                     double center) {
    return lk_positive_diff(center, sorted[start + count - 1]) >=
           lk_positive_diff(sorted[start], center);
}

/* The first start whose run leans up, or n - count + 1. */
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

/* The count-th smallest distance: the reach of the run at the turn, or of the one before. */
LK_INLINE double lk_kth_nearest_distance(const double *sorted, int64_t n, int64_t count,
                                         double center, int64_t crossover) {
    const double above =
        crossover + count <= n ? lk_positive_diff(center, sorted[crossover + count - 1]) : INFINITY;
    const double below = crossover > 0 ? lk_positive_diff(sorted[crossover - 1], center) : INFINITY;
    return above < below ? above : below;
}

#endif
