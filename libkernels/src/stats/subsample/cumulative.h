/* The means of an irregular shape at every site, from cumulative sums along the region's lines. */
#ifndef LK_SUBSAMPLE_CUMULATIVE_H
#define LK_SUBSAMPLE_CUMULATIVE_H

#include "stats/subsample/blocks.h"

/* Each run of the shape costs one subtraction. That would let a value far from the rest spoil its
 * whole line, so on such data `*done` is false and `out` is not written. */
lk_status lk_means_by_differences(const lk_region *region, const lk_blocks *blocks, double *out,
                                  bool *done, lk_error *error);

#endif
