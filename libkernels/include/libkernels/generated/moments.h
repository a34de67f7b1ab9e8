/* Part of moments.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_MOMENTS_H
#define LIBKERNELS_GENERATED_MOMENTS_H

#ifdef __cplusplus
extern "C" {
#endif

/** With Mk the central moment of order k, and Kk the cumulant: */
typedef enum lk_moment_kind {
    /** Mk */
    LK_CENTRAL = 0,
    /** The mean of x^k. */
    LK_RAW = 1,
    /** Mk / std^k */
    LK_STANDARDIZED = 2,
    /** Kk, where K1 is the mean. */
    LK_CUMULANT = 3,
    /** Kk / std^k */
    LK_STANDARDIZED_CUMULANT = 4,
} lk_moment_kind;

/** The options of all moment statistics, whole or rolling. Each reads those that apply to it. */
typedef struct lk_moment_options {
    size_t size;
    /** Degrees of freedom taken from the total weight in the variance. Default: NAN. NaN is 0
     * for the `moment` functions, and 1 for the others. */
    double ddof;
    /** Scale the weights to add up to the number of rows. Default: 0. */
    int32_t normalize_weights;
    /** False corrects for the size of the sample, as in scipy. Default: 1. */
    int32_t bias;
    /** Subtract 3 from the kurtosis, so that the normal distribution has 0. Default: 1. */
    int32_t fisher;
    /** The standardized kinds are divided by the std to the power of the order. An
     * lk_moment_kind. Default: LK_CENTRAL. */
    int32_t kind;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
    /** Padding in the first release, so programs may not have set it. */
    int32_t unused;
    /** Counts are copies of a row, and are assumed by default. Sampling weights (survey,
     * propensity, area, volume) say only how much a row matters, so that their scale has no
     * effect. An lk_weight_kind. Default: 0. */
    int32_t weight_kind;
    /** Degrees of freedom taken from the total weight in the variance of the residuals. Default:
     * 2. */
    double residual_ddof;
} lk_moment_options;

LK_API void lk_moment_options_init(lk_moment_options *options, size_t size);

/** What a state of states.h remembers about its rows, also when it is stored. */
typedef struct lk_state_options {
    size_t size;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
    /** Counts are copies of a row, and are assumed by default. Sampling weights (survey,
     * propensity, area, volume) say only how much a row matters, so that their scale has no
     * effect. An lk_weight_kind. Default: 0. */
    int32_t weight_kind;
    /** A hash of the columns' names in their order, or 0 if they have none. States with
     * different hashes do not join. */
    uint32_t schema;
    /** Nonzero keeps each pair of columns apart, from the rows that have those two. It makes no
     * difference to a state of one column. */
    int32_t pairwise;
} lk_state_options;

LK_API void lk_state_options_init(lk_state_options *options, size_t size);

/** Compute the weighted mean.
 *
 * It is missing if the total weight is 0.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_mean(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

/** Compute the variance.
 *
 * With S2 the centered sum of squares and W the total weight, it is S2 / (W - ddof), and
 * missing unless W > ddof. A constant sample gives exactly 0.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_var(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** Compute the standard deviation.
 *
 * It is the square root of `var`, and is right even where that would overflow or underflow.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_std(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** Compute the skewness.
 *
 * It is M3 / M2^1.5 in the central moments, and NaN for a constant sample. Without `bias` it
 * needs a total weight above 2.
 *
 * Options: weight_kind, bias, normalize_weights, nan_policy. */
LK_API lk_status lk_skew(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

/** Compute the kurtosis.
 *
 * It is M4 / M2^2 in the central moments, less 3 if `fisher`, and NaN for a constant sample.
 * Without `bias` it needs a total weight above 3.
 *
 * Options: weight_kind, fisher, bias, normalize_weights, nan_policy. */
LK_API lk_status lk_kurtosis(const lk_column *x, const lk_column *weights,
                             const lk_moment_options *options, double *out, lk_error *error);

/** Compute moments or cumulants of any order.
 *
 * `ddof` acts only on the std that the standardized kinds divide by.
 *
 * `order`: 1 to 32.
 *
 * Options: weight_kind, kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_moment(const lk_column *x, const lk_column *weights, int64_t order,
                           const lk_moment_options *options, double *out, lk_error *error);

/** Compute the count, mean, std, skew and kurtosis.
 *
 * They take one pass. The count is that of the rows that are not missing, whatever their
 * weights.
 *
 * Options: weight_kind, ddof, fisher, bias, normalize_weights, nan_policy. Fields of `out`:
 * count, mean, std, skew, kurtosis. */
LK_API lk_status lk_summary(const lk_column *x, const lk_column *weights,
                            const lk_moment_options *options, double *out, lk_error *error);

/** Compute the covariance of x and y.
 *
 * It is the centered sum of products over W - ddof, where W is the total weight.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);

/** Compute Pearson's correlation of x and y.
 *
 * It never leaves [-1, 1], and is NaN if either is constant.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);

/** Compute the weighted sum of each window.
 *
 * An empty window gives 0, if `min_samples` allows it.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_sum(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** Compute the weighted mean of each window.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_mean(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** Compute the variance of each window.
 *
 * A value affects only the windows that hold it, and a constant window gives exactly 0.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_var(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** Compute the standard deviation of each window.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_std(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** Compute the skewness of each window.
 *
 * A constant window gives NaN.
 *
 * Options: weight_kind, bias, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_skew(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** Compute the kurtosis of each window.
 *
 * A constant window gives NaN.
 *
 * Options: weight_kind, fisher, bias, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_kurtosis(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);

/** Compute moments or cumulants of any order in each window.
 *
 * Orders above 8 take a slower path, whose cost per row grows with the square of the order.
 *
 * `order`: 1 to 32.
 *
 * Options: weight_kind, kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_moment(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, int64_t order,
                                   const lk_moment_options *options, double *out, lk_error *error);

/** Compute the count, mean, std, skew and kurtosis of each window.
 *
 * They take one pass. The count is given even where there are too few rows for the rest.
 *
 * Options: weight_kind, ddof, fisher, bias, normalize_weights, nan_policy. Fields of `out`:
 * count, mean, std, skew, kurtosis. */
LK_API lk_status lk_rolling_summary(const lk_column *x, const lk_column *weights,
                                    const lk_window *window, const lk_moment_options *options,
                                    double *out, lk_error *error);

/** Compute x less the mean of each row's window.
 *
 * With `lookahead=-1` the window ends just before the row. `at` is refused.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_centered(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);

/** Compute x over the std of each row's window.
 *
 * `at` is refused.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_scaled(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** Compute (x - mean) / std, with the mean and std of each row's window.
 *
 * With `lookahead=-1` the window ends just before the row. `at` is refused.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_zscore(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** Compute the Sharpe ratio, mean / std, of each window.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_sharpe(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** Compute the standard error of the Sharpe ratio r in each window.
 *
 * It is sqrt((1 - skew r + (excess kurtosis + 2) r^2 / 4) / W), where W is the total weight
 * (Mertens 2002). It assumes independent rows.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_sharpe_se(const lk_column *x, const lk_column *weights,
                                      const lk_window *window, const lk_moment_options *options,
                                      double *out, lk_error *error);

/** Compute the t statistic of the mean in each window.
 *
 * It is sqrt(W) * mean / std, where W is the total weight. Weights such as volumes are not
 * counts: without `weight_kind="sampling"` they make it too large.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_tstat(const lk_column *x, const lk_column *weights,
                                  const lk_window *window, const lk_moment_options *options,
                                  double *out, lk_error *error);

/** Compute the Cornish-Fisher estimate of a quantile in each window.
 *
 * It suits data that are not far from normal, and warns where the expansion breaks down.
 *
 * `q`: A probability above 0 and below 1.
 *
 * `order`: The highest cumulant to use, 2 to 6.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_approx_quantile(const lk_column *x, const lk_column *weights,
                                            const lk_window *window, double q, int64_t order,
                                            const lk_moment_options *options, double *out,
                                            lk_error *error);

/** Compute the covariance of x and y in each window.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** Compute the correlation of x and y in each window.
 *
 * It never leaves [-1, 1], and is NaN if either is constant.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** Compute the least-squares line of y on x in each window.
 *
 * The residual std and the standard errors need a total weight above `ddof`.
 *
 * Options: weight_kind, residual_ddof, normalize_weights, nan_policy. Fields of `out`: slope,
 * intercept, residual_std, slope_se, intercept_se. */
LK_API lk_status lk_rolling_regression(const lk_column *x, const lk_column *y,
                                       const lk_column *weights, const lk_window *window,
                                       const lk_moment_options *options, double *out,
                                       lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
