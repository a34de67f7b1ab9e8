/** Standard errors for dependent data by subsampling, and the method-of-moments estimate of E g(X).
 *
 * One series or field gives one value of a statistic. Its values on small sub-shapes of the region
 * are replicates, whose variance estimates the statistic's own (Sherman and Carlstein, "Method of
 * Moments Estimation: Simple and Complicated Settings"). The field must be stationary, with
 * dependence that fades with distance.
 *
 * The region is the N sites that have a value. Its bounding box has d sides longer than one site,
 * of which the longest is n. A block is a cube of side l that lies wholly in the region. */
#ifndef LIBKERNELS_SUBSAMPLE_H
#define LIBKERNELS_SUBSAMPLE_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/** What `block` may be besides a side. */
typedef enum lk_block_rule {
    LK_BLOCK_AUTO = 0, /**< Chosen from the data, on overlapping squares, with the bias removed. */
    LK_BLOCK_RATE = -1 /**< floor(beta n^delta) */
} lk_block_rule;

/** Which sites of a block the statistic sees. */
typedef enum lk_subshape {
    LK_SHAPE_DEFAULT = 0,  /**< Squares for LK_BLOCK_AUTO, and otherwise templates. */
    LK_SHAPE_TEMPLATE = 1, /**< A copy of the region, shrunk by l / n. */
    LK_SHAPE_SQUARE = 2    /**< All of them. */
} lk_subshape;

typedef struct lk_subsample_options {
    size_t size;
    const char *statistic;         /**< A function of the table that reduces one sample to one
                                        number, or "sharpe". The default is "mean". */
    const char *statistic_options; /**< NULL, or its options as for lk_plan_new. */
    /** If not NULL, the statistic in place of a named one. It gets `n` values in C order, which it
     * must not keep, and runs on the calling thread alone. Nonzero stops the call. */
    int (*function)(void *context, const double *values, int64_t n, double *out);
    /** If not NULL, it hears about ten times a second that `function` has had `done` of the `total`
     * blocks of side `block`. Nonzero stops the call. */
    int (*progress)(void *context, int64_t block, int64_t done, int64_t total);
    void *context;              /**< For those two. */
    int64_t grid[3];            /**< The sides of x, a grid in C order, then 0s. All 0: a series. */
    const lk_column *coords[3]; /**< In place of `grid`: each row's place on a lattice of any origin
                                     and spacing, in columns of any type, then NULLs. */
    const uint8_t *mask;        /**< NULL, or a byte for each row: 0 puts it outside the region. */
    int64_t block;              /**< The side l, or an lk_block_rule. */
    double beta;                /**< For LK_BLOCK_RATE: 1. */
    double delta;               /**< Likewise. NaN, the default, is d / (d + 2). */
    double level;               /**< Of the interval: 0.95. */
    int32_t overlap;            /**< 1 lays a block at every site, and 0 lays them side by side from
                                     the box's first corner. -1, the default, is 0 unless `block` is
                                     LK_BLOCK_AUTO. */
    int32_t shape;              /**< An lk_subshape. */
    int32_t nan_policy;         /**< LK_NAN_RAISE, the default, or LK_NAN_OMIT. */
} lk_subsample_options;

LK_API void lk_subsample_options_init(lk_subsample_options *options, size_t size);

/** Only the library makes this struct, and it may gain fields. */
typedef struct lk_subsample_result {
    double estimate; /**< The statistic of all N sites. */
    double se;       /**< sqrt(asymptotic_var / N); NaN unless all replicates are finite. */
    double lower;    /**< Of the t interval. */
    double upper;
    double df;                /**< Its degrees of freedom. */
    double asymptotic_var;    /**< `block_size` times the replicates' variance about their mean,
                                   which LK_BLOCK_AUTO then corrects. */
    int64_t block;            /**< The side l. */
    int64_t block_size;       /**< The sites behind each replicate. */
    int64_t n_blocks;         /**< 2 or more. */
    const double *replicates; /**< `n_blocks` of them, in C order. lk_moment gives their moments. */
    const char *warning;      /**< NULL, or why `se` should not be trusted. */
} lk_subsample_result;

/** Estimate a statistic of `x` and its standard error. Free the result with lk_subsample_free.
 *
 * Memory is O(N). Time is that of the statistic on N values for separate blocks, and O(log N) times
 * as much for LK_BLOCK_AUTO. With `overlap` the statistic runs on every block, except that a series
 * uses its rolling form, and means of squares take O(N) time.
 *
 * @return LK_OK; LK_INVALID_ARGUMENT for a bad option, NaN under LK_NAN_RAISE, fewer than 2 blocks,
 *         or coordinates that repeat, are off the lattice or span over 32 N + 65,536 sites;
 *         LK_INVALID_TYPE; LK_OUT_OF_MEMORY; LK_INTERRUPTED. */
LK_API lk_status lk_subsample(const lk_column *x, const lk_subsample_options *options,
                              lk_subsample_result **out, lk_error *error);

/** Free a result. NULL is allowed. */
LK_API void lk_subsample_free(lk_subsample_result *result);

typedef struct lk_expectation_options {
    size_t size;
    double level;       /**< Of the interval: 0.95. */
    int32_t nan_policy; /**< An lk_nan_policy, for x and the weights. */
} lk_expectation_options;

LK_API void lk_expectation_options_init(lk_expectation_options *options, size_t size);

/** Estimate E g(X) from independent rows by the mean of g(x), in O(n) time and memory.
 *
 * `g` runs on the calling thread, once for each row of x that holds a number; NULL is the identity.
 * A NaN from it gives NaN. `weights` may be NULL, and are as for lk_mean. `out` takes five numbers:
 * the estimate, its standard error std / sqrt(W), the limits of the t interval with W - 1 degrees
 * of freedom, and the level. The error and limits are missing unless W > 1.
 *
 * @return what lk_mean does. */
LK_API lk_status lk_expectation(const lk_column *x, double (*g)(void *context, double value),
                                void *context, const lk_column *weights,
                                const lk_expectation_options *options, double *out,
                                lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
