/* A statistic's values on the blocks of a region. */
#ifndef LK_SUBSAMPLE_REPLICATES_H
#define LK_SUBSAMPLE_REPLICATES_H

#include "stats/subsample/blocks.h"

/* A statistic as this family sees it. The table layer makes one from a name. */
typedef struct lk_statistic {
    /* Its `width` values on each of `count` blocks of `size` values, which start `stride` apart. */
    lk_status (*reduce)(const void *context, const double *blocks, int64_t count, int64_t size,
                        int64_t stride, double *out, lk_error *error);
    /* NULL, or its value on the `window` values from each site on, along an axis of a grid. */
    lk_status (*roll)(const void *context, const double *values, lk_point grid, int axis,
                      int64_t window, double *out, lk_error *error);
    const void *context;
    bool is_mean; /* It can then roll, and is unbiased on blocks of any size. */
    const lk_subsample_options *caller; /* Set if it is the `function` of these options. */
    int64_t width;                      /* Above 1 only for a caller's function. */
    int64_t least_side; /* The search for a block size does not stop below this side. */
    /* NULL, or for a weighted statistic, the one that gives a block's total weight. */
    const struct lk_statistic *weight;
    /* The rest is for a named statistic. `values` holds the blocks of each of its columns, and then
     * of any weights, all end to end. */
    lk_status (*reduce_columns)(const void *context, const double *values, bool weighted,
                                int64_t count, int64_t size, double *out, lk_error *error);
    const char *name;
    int columns;
    bool takes_weights;
} lk_statistic;

lk_statistic lk_statistic_of_caller(const lk_subsample_options *options, int64_t width);

/* The mean, for use within this family. */
lk_statistic lk_statistic_of_mean(void);

/* The statistic of all sites. */
lk_status lk_full_sample_statistic(const lk_region *region, const lk_statistic *statistic,
                                   double *out, lk_error *error);

/* Replicates have room for this many more, so that a record can keep its other numbers there. */
enum { LK_SPARE_REPLICATES = 16 };

/* Allocate and compute the statistic's values for each block in turn. Free them after a failure
 * too. */
lk_status lk_replicates(const lk_region *region, const lk_blocks *blocks,
                        const lk_statistic *statistic, double **out, lk_error *error);

#endif
