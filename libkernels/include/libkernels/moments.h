/** Moments of a whole sample.
 *
 * `weights` may be NULL. They are replication weights, finite and >= 0: a weight of 3 equals three
 * copies, and a row of weight 0 counts as a row and adds nothing else. Below, W is the total
 * weight, n the number of rows, Sk the weighted sum of (x - mean)^k, and Mk = Sk / W.
 *
 * Too few samples give a missing result (see lk_is_missing), and an undefined one is NaN. Every
 * function takes O(n) time and gives LK_OK; LK_INVALID_ARGUMENT for a bad option, lengths that
 * differ, a bad weight, or NaN under LK_NAN_RAISE; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; or
 * LK_INTERRUPTED. */
#ifndef LIBKERNELS_MOMENTS_H
#define LIBKERNELS_MOMENTS_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lk_moment_kind {
    LK_CENTRAL = 0,              /**< Mk */
    LK_RAW = 1,                  /**< The mean of x^k. */
    LK_STANDARDIZED = 2,         /**< Mk / std^k */
    LK_CUMULANT = 3,             /**< Kk, where K1 is the mean. */
    LK_STANDARDIZED_CUMULANT = 4 /**< Kk / std^k */
} lk_moment_kind;

/** The options of all moment statistics, whole or rolling. Each reads those that apply to it. */
typedef struct lk_moment_options {
    size_t size;
    double ddof;               /**< Taken from W in a variance. NaN, the default, is 0 for the
                                    `moment` functions and 1 for the others. */
    int32_t normalize_weights; /**< Nonzero scales the weights to add up to n. Default 0. */
    int32_t bias;              /**< 0 corrects skew and kurtosis for sample size. Default 1. */
    int32_t fisher;            /**< Nonzero takes 3 from the kurtosis. Default 1. */
    int32_t kind;              /**< An lk_moment_kind. */
    int32_t nan_policy;        /**< An lk_nan_policy. */
} lk_moment_options;

LK_API void lk_moment_options_init(lk_moment_options *options, size_t size);

/** The weighted mean; missing if W is 0. */
LK_API lk_status lk_mean(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

/** S2 / (W - ddof); missing unless W > ddof. A constant sample gives exactly 0. */
LK_API lk_status lk_var(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** The square root of lk_var, also where the variance itself would overflow or underflow. */
LK_API lk_status lk_std(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** M3 / M2^1.5; NaN for a constant sample. Without `bias` it needs W > 2. */
LK_API lk_status lk_skew(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

/** M4 / M2^2, less 3 if `fisher`; NaN for a constant sample. Without `bias` it needs W > 3. */
LK_API lk_status lk_kurtosis(const lk_column *x, const lk_column *weights,
                             const lk_moment_options *options, double *out, lk_error *error);

/** The moment of `order` 1 to 32, of the options' `kind`. `ddof` acts on the std alone. */
LK_API lk_status lk_moment(const lk_column *x, const lk_column *weights, int64_t order,
                           const lk_moment_options *options, double *out, lk_error *error);

/** Sxy / (W - ddof), over the rows in which neither is missing. */
LK_API lk_status lk_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** Pearson's correlation, within [-1, 1]; NaN if either is constant. */
LK_API lk_status lk_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
