/* The estimate at one side of the blocks, and the rule that finds a side from the data. */
#ifndef LK_SUBSAMPLE_BLOCK_SIZE_H
#define LK_SUBSAMPLE_BLOCK_SIZE_H

#include "stats/subsample/replicates.h"

/* Fewer blocks side by side than this say too little about a variance. */
#define LK_ENOUGH_BLOCKS 10.0

/* Start it as {0}, and free it after a failure too. */
typedef struct lk_block_variance {
    lk_blocks blocks;
    double *replicates;
    double asymptotic_sd; /* The root of the asymptotic variance, which itself might overflow. */
    double df;
    const char *warning;
} lk_block_variance;

/* Compute the spread of blocks that have been laid and shaped, and their replicates if need be. */
lk_status lk_block_variance_compute(const lk_region *region, const lk_statistic *statistic,
                                    lk_block_variance *variance, lk_error *error);
void lk_block_variance_free(lk_block_variance *variance);

/* Lay the smallest blocks that the rule accepts for this statistic. */
lk_status lk_place_smallest_blocks(const lk_region *region, const lk_statistic *statistic,
                                   lk_blocks *blocks, lk_error *error);

/* From two or more such blocks, go on to the side that the data call for, and remove the bias. */
lk_status lk_select_block_size(const lk_region *region, const lk_statistic *statistic,
                               lk_block_variance *variance, lk_error *error);

#endif
