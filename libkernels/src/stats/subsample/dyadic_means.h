/* The means of square blocks, from those of the blocks of half the side that make them up. */
#ifndef LK_SUBSAMPLE_DYADIC_MEANS_H
#define LK_SUBSAMPLE_DYADIC_MEANS_H

#include "stats/subsample/blocks.h"

/* Turn the `means` of `smaller` into those of `blocks`, in place. The shift of `smaller` must
 * divide their side and the shift of `blocks`. The time is in the number of blocks, not of their
 * sites. */
lk_status lk_dyadic_means(const lk_region *region, const lk_blocks *smaller,
                          const lk_blocks *blocks, double *means, lk_error *error);

#endif
