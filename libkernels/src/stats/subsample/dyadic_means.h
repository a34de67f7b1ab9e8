/* The means of square blocks, from those of the blocks of half the side that make them up. */
#ifndef LK_SUBSAMPLE_DYADIC_MEANS_H
#define LK_SUBSAMPLE_DYADIC_MEANS_H

#include "stats/subsample/blocks.h"

/* Turn the `means` of the `smaller` blocks into those of `blocks`, which have twice the side, in
 * place. The shift of `smaller` must divide both its side and the shift of `blocks`. The time is
 * proportional to the number of blocks, whatever their size. */
lk_status lk_dyadic_means(const lk_region *region, const lk_blocks *smaller,
                          const lk_blocks *blocks, double *means, lk_error *error);

#endif
