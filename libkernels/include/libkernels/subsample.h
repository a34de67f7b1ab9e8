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

#include "generated/subsample.h"

#ifdef __cplusplus
extern "C" {
#endif

/** What `block` may be besides a side. */
typedef enum lk_block_rule {
    LK_BLOCK_AUTO = 0, /**< Chosen from the data, on overlapping squares, with the bias removed. */
    LK_BLOCK_RATE = -1 /**< floor(beta n^delta) */
} lk_block_rule;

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

/** The same for a statistic of `n_columns` columns, which are cut into the same blocks.
 *
 * Its name is "cov", "corr" or "slope" (of the second column on the first). Or the options'
 * `function` gets the n rows of the first column, then those of the second and so on, and writes
 * `width` values, 1 to 2,000. `out` takes a result for each value; free each. They have the same
 * blocks, and two estimates have the covariance se * se' times the lk_corr of their replicates.
 *
 * @return what lk_subsample does. */
LK_API lk_status lk_subsample_joint(const lk_column *columns, int64_t n_columns, int64_t width,
                                    const lk_subsample_options *options, lk_subsample_result **out,
                                    lk_error *error);

/** Free a result. NULL is allowed. */
LK_API void lk_subsample_free(lk_subsample_result *result);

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
