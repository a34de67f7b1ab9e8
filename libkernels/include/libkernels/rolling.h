/** Moments over moving windows.
 *
 * The definitions, options and statuses are those of moments.h, and the windows those of window.h.
 * `out` takes one result for each row, or for each of `at`; a result with several fields takes
 * that many such arrays, one after another. A value affects only the windows that hold it. The
 * cost per row does not grow with the window. Scratch is O(window), or O(n) if the times are
 * unsorted, partly missing or given as `deltas`. */
#ifndef LIBKERNELS_ROLLING_H
#define LIBKERNELS_ROLLING_H

#include "moments.h"
#include "window.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The weighted sum; 0 for an empty window that `min_samples` allows. */
LK_API lk_status lk_rolling_sum(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** As lk_mean. */
LK_API lk_status lk_rolling_mean(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** As lk_var. */
LK_API lk_status lk_rolling_var(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** As lk_std. */
LK_API lk_status lk_rolling_std(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** As lk_skew. */
LK_API lk_status lk_rolling_skew(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** As lk_kurtosis. */
LK_API lk_status lk_rolling_kurtosis(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);

/** Five fields: count, mean, std, skew and kurtosis. The count is never missing for too few rows.
 */
LK_API lk_status lk_rolling_summary(const lk_column *x, const lk_column *weights,
                                    const lk_window *window, const lk_moment_options *options,
                                    double *out, lk_error *error);

/** The row's own x less the window's mean. This and the next two refuse `at`. */
LK_API lk_status lk_rolling_centered(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);

/** The row's own x over the window's std. */
LK_API lk_status lk_rolling_scaled(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** (x - mean) / std. */
LK_API lk_status lk_rolling_zscore(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** r = mean / std. */
LK_API lk_status lk_rolling_sharpe(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);

/** The standard error of r (Mertens 2002): sqrt((1 - skew r + (excess kurtosis + 2) r^2 / 4) / W).
 */
LK_API lk_status lk_rolling_sharpe_se(const lk_column *x, const lk_column *weights,
                                      const lk_window *window, const lk_moment_options *options,
                                      double *out, lk_error *error);

/** sqrt(W) mean / std. */
LK_API lk_status lk_rolling_tstat(const lk_column *x, const lk_column *weights,
                                  const lk_window *window, const lk_moment_options *options,
                                  double *out, lk_error *error);

/** As lk_moment. */
LK_API lk_status lk_rolling_moment(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, int64_t order,
                                   const lk_moment_options *options, double *out, lk_error *error);

/** The Cornish-Fisher estimate of the quantile 0 < q < 1, from the cumulants up to `order` 2 to 6.
 */
LK_API lk_status lk_rolling_approx_quantile(const lk_column *x, const lk_column *weights,
                                            const lk_window *window, double q, int64_t order,
                                            const lk_moment_options *options, double *out,
                                            lk_error *error);

/** As lk_cov. */
LK_API lk_status lk_rolling_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);

/** As lk_corr. */
LK_API lk_status lk_rolling_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);

/** Least squares of y on x. Five fields: slope, intercept, residual_std, slope_se and intercept_se;
 * the last three need W > 2. */
LK_API lk_status lk_rolling_regression(const lk_column *x, const lk_column *y,
                                       const lk_column *weights, const lk_window *window,
                                       const lk_moment_options *options, double *out,
                                       lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
