/* The means of the blocks at every site of a field, without visiting each block's sites. */
#ifndef LK_SUBSAMPLE_MEANS_H
#define LK_SUBSAMPLE_MEANS_H

#include "stats/subsample/replicates.h"

/* The time is O(N) if the shape is a box. Any other shape costs two vector loads at each site for
 * each of its runs or, if the data have extreme outliers, is cut into boxes. */
lk_status lk_overlapping_means(const lk_region *region, const lk_blocks *blocks,
                               const lk_statistic *mean, double *out, lk_error *error);

#endif
