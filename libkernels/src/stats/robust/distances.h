/* Counts and collects the pairwise distances x[j] - x[i], for i < j, of a sorted and finite sample.
 *
 * Seen as a matrix, the distances are sorted along each row and column. Those within a limit
 * therefore lie under a staircase, and one walk along it counts them in O(n) time (saddleback
 * search). */
#ifndef LK_ROBUST_DISTANCES_H
#define LK_ROBUST_DISTANCES_H

#include "simd/vec.h"
#include "stats/robust/workspace.h"

/* The number of distances within a limit, the largest of them, and the smallest beyond it. */
typedef struct lk_distance_count {
    int64_t count;
    double within;
    double beyond;
} lk_distance_count;

lk_distance_count LK_PER_ISA(lk_count_distances)(const double *x, int64_t n, double limit,
                                                 lk_workspace *work);

/* Selects one in every `thinning` of the distances from `low` > 0 to `high`. */
typedef struct lk_distance_range {
    double low;
    double high;
    int64_t thinning;
    int64_t capacity; /* No more are written, even if the sample has changed since its count. */
} lk_distance_range;

/* Write the selected distances to `out`, in any order, and return their number. With thinning, that
 * can exceed the range's count over `thinning` by up to LK_MOST_PARTS + 1. */
int64_t LK_PER_ISA(lk_collect_distances)(const double *x, int64_t n, lk_distance_range range,
                                         double *out, lk_workspace *work);

#endif
