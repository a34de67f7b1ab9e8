/* The variance estimate from blocks of one size, and the selection of that size from the data. */
#ifndef LK_SUBSAMPLE_BLOCK_SIZE_H
#define LK_SUBSAMPLE_BLOCK_SIZE_H

#include "stats/subsample/replicates.h"

/* Fewer blocks side by side than this say too little about a variance. */
#define LK_ENOUGH_BLOCKS 10.0

/* A set of blocks, and the variance that they give. Initialize it as {0}, and free it after a
 * failure too. */
typedef struct lk_block_variance {
    lk_blocks blocks;
    double *replicates;
    /* For each value of the statistic. A square root, because the variance might overflow. */
    double *asymptotic_sd;
    /* The mean square of the blocks' weights over their squared mean, or 1 without weights. By
     * Kish's rule, it takes this many blocks to tell as much as one of equal weight. */
    double design_effect;
    double df;
    const char *warning;
    bool cut_by_gaps; /* Gaps kept the selection from the block size that it needed. */
} lk_block_variance;

/* Compute `asymptotic_sd` for blocks that have their places and their shape. The replicates are
 * computed first, unless they are there already. */
lk_status lk_block_variance_compute(const lk_region *region, const lk_statistic *statistic,
                                    lk_block_variance *variance, lk_error *error);
void lk_block_variance_free(lk_block_variance *variance);

/* The number of separate blocks of equal weight that these amount to. */
static inline double lk_independent_blocks(const lk_block_variance *variance) {
    return variance->blocks.effective_count / variance->design_effect;
}

/* Place the smallest blocks that block-size selection tries for this statistic. */
lk_status lk_place_smallest_blocks(const lk_region *region, const lk_statistic *statistic,
                                   lk_blocks *blocks, lk_error *error);

/* Starting from two or more of those smallest blocks, select the block size from the data, and
 * correct the variance for its bias. */
lk_status lk_select_block_size(const lk_region *region, const lk_statistic *statistic,
                               lk_block_variance *variance, lk_error *error);

#endif
