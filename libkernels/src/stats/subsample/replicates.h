/* A statistic's values on the blocks of a region. */
#ifndef LK_SUBSAMPLE_REPLICATES_H
#define LK_SUBSAMPLE_REPLICATES_H

#include "stats/subsample/blocks.h"

/* A statistic as this family sees it. The table layer makes one from a name. */
typedef struct lk_statistic {
    /* Its value on each of `count` blocks of `size` values, which start `stride` apart. */
    lk_status (*reduce)(const void *context, const double *blocks, int64_t count, int64_t size,
                        int64_t stride, double *out, lk_error *error);
    /* NULL, or its value on the `window` values from each site on, along an axis of a grid. */
    lk_status (*roll)(const void *context, const double *values, lk_point grid, int axis,
                      int64_t window, double *out, lk_error *error);
    const void *context;
    bool is_mean; /* It can then roll, and is unbiased on blocks of any size. */
    const lk_subsample_options *caller; /* Set if it is the `function` of these options. */
} lk_statistic;

lk_statistic lk_statistic_of_caller(const lk_subsample_options *options);

/* The statistic of all sites. */
lk_status lk_full_sample_statistic(const lk_region *region, const lk_statistic *statistic,
                                   double *out, lk_error *error);

/* Allocate and compute a replicate for each block. Free them after a failure too. */
lk_status lk_replicates(const lk_region *region, const lk_blocks *blocks,
                        const lk_statistic *statistic, double **out, lk_error *error);

#endif
