/* Walks over the table of distances x[j] - x[i], for i < j, of a sorted and finite sample.
 *
 * The entries within a limit lie under a staircase, so one walk along it, in O(n), counts them. */
#ifndef LK_ROBUST_DISTANCES_H
#define LK_ROBUST_DISTANCES_H

#include "simd/vec.h"
#include "stats/robust/workspace.h"

/* How many distances are within a limit, and those nearest to it on each side. */
typedef struct lk_distance_count {
    int64_t count;
    double within;
    double beyond;
} lk_distance_count;

lk_distance_count LK_PER_ISA(lk_count_distances)(const double *x, int64_t n, double limit,
                                                 lk_workspace *work);

/* Of the distances from `low` > 0 to `high`, one in every `thinning` is wanted. */
typedef struct lk_distance_range {
    double low;
    double high;
    int64_t thinning;
} lk_distance_range;

/* Write those to `out`, in no order, and return how many there are: at most their share of the band
 * and, if they are thinned, LK_MOST_PARTS + 1 more. */
int64_t LK_PER_ISA(lk_collect_distances)(const double *x, int64_t n, lk_distance_range range,
                                         double *out, lk_workspace *work);

#endif
