/* The means of the blocks at every site of a field, without visiting each block's sites. */
#ifndef LK_SUBSAMPLE_MEANS_H
#define LK_SUBSAMPLE_MEANS_H

#include "subsample/replicates.h"

/* The time is O(N) for each box that the blocks' shape is made of: one for a square, two for an L.
 */
lk_status lk_overlapping_means(const lk_region *region, const lk_blocks *blocks,
                               const lk_statistic *mean, double *out, lk_error *error);

#endif
