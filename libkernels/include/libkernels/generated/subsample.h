/* Part of subsample.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_SUBSAMPLE_H
#define LIBKERNELS_GENERATED_SUBSAMPLE_H

#ifdef __cplusplus
extern "C" {
#endif

/** Which sites of a block the statistic sees. */
typedef enum lk_subshape {
    /** Squares for LK_BLOCK_AUTO, and otherwise templates. */
    LK_SHAPE_DEFAULT = 0,
    /** A copy of the region, shrunk by l / n. */
    LK_SHAPE_TEMPLATE = 1,
    /** All of them. */
    LK_SHAPE_SQUARE = 2,
} lk_subshape;

/** The options of lk_subsample. */
typedef struct lk_subsample_options {
    size_t size;
    /** A function of the table that reduces one sample to one number, or "sharpe". The default
     * is "mean". */
    const char *statistic;
    /** NULL, or its options as for lk_plan_new. */
    const char *statistic_options;
    /** If not NULL, the statistic in place of a named one. It gets `n` values in C order, which
     * it must not keep, and runs on the calling thread alone. Nonzero stops the call. */
    int (*function)(void *context, const double *values, int64_t n, double *out);
    /** If not NULL, it hears about ten times a second that `function` has had `done` of the
     * `total` blocks of side `block`. Nonzero stops the call. */
    int (*progress)(void *context, int64_t block, int64_t done, int64_t total);
    /** For those two. */
    void *context;
    /** The sides of x, a grid in C order, then 0s. All 0: a series. */
    int64_t grid[3];
    /** In place of `grid`: each row's place on a lattice of any origin and spacing, in columns
     * of any type, then NULLs. */
    const lk_column *coords[3];
    /** NULL, or a byte for each row: 0 puts it outside the region. */
    const uint8_t *mask;
    /** The side of a block. `"auto"` chooses it from the data, on overlapping squares, and
     * removes the bias. `"rate"` is `floor(beta * n**delta)`, where n is the region's longest
     * side. Default: LK_BLOCK_AUTO. An lk_block_rule stands for those. */
    int64_t block;
    /** The factor of `"rate"`. Default: 1.0. */
    double beta;
    /** Its power. The default is `d / (d + 2)` in d dimensions. Default: NAN. */
    double delta;
    /** The confidence level of the interval, between 0 and 1. Default: 0.95. */
    double level;
    /** Lay a block at every site, rather than side by side from the first corner. The default is
     * to do so for `"auto"` alone. Default: -1. */
    int32_t overlap;
    /** Take from each block a scaled copy of the region, which is the default for a given side
     * and for `"rate"`, or all of it. An lk_subshape. Default: 0. */
    int32_t shape;
    /** Whether a NaN in the region is refused, or is outside. An lk_nan_policy. Default:
     * LK_NAN_RAISE. */
    int32_t nan_policy;
    /** A weight for each site, which is cut into the same blocks, for a named statistic that
     * takes weights. Its option `weight_kind` says what they mean. May be NULL. */
    const lk_column *weights;
} lk_subsample_options;

LK_API void lk_subsample_options_init(lk_subsample_options *options, size_t size);

/** The options of lk_expectation. The policy is for x and the weights. */
typedef struct lk_expectation_options {
    size_t size;
    /** The confidence level of the interval, between 0 and 1. Default: 0.95. */
    double level;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_expectation_options;

LK_API void lk_expectation_options_init(lk_expectation_options *options, size_t size);

/** The options of lk_effective_size. */
typedef struct lk_effective_size_options {
    size_t size;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_effective_size_options;

LK_API void lk_effective_size_options_init(lk_effective_size_options *options, size_t size);

/** Estimate how many independent values would give as precise a mean as this series does.
 *
 * It is N times the variance of x, over the `asymptotic_var` that `subsample` finds for the
 * mean. Negative dependence can make it exceed N. It is NaN for a constant series, and warns
 * where `subsample` would: of a trend, of long memory, and of a series too short for its
 * dependence.
 *
 * Options: nan_policy. */
LK_API lk_status lk_effective_size(const lk_column *x, const lk_effective_size_options *options,
                                   double *out, lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
