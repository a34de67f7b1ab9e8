/* The typed entry points.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#include "core/options.h"
#include "driver/generated/kernels.h"
#include "driver/matrix/matrix.h"
#include "driver/window.h"
#include "stats/moments/request.h"
#include "stats/robust/estimator_set.h"
#include "stats/robust/intervals.h"

lk_status lk_mean(const lk_column *x, const lk_column *weights, const lk_moment_options *options,
                  double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_MEAN, &chosen, &call);
}

lk_status lk_var(const lk_column *x, const lk_column *weights, const lk_moment_options *options,
                 double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_VAR, &chosen, &call);
}

lk_status lk_std(const lk_column *x, const lk_column *weights, const lk_moment_options *options,
                 double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_STD, &chosen, &call);
}

lk_status lk_skew(const lk_column *x, const lk_column *weights, const lk_moment_options *options,
                  double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_SKEW, &chosen, &call);
}

lk_status lk_kurtosis(const lk_column *x, const lk_column *weights,
                      const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_KURTOSIS, &chosen, &call);
}

lk_status lk_moment(const lk_column *x, const lk_column *weights, int64_t order,
                    const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.orders.count = 1;
    chosen.orders.values[0] = order;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_MOMENT, &chosen, &call);
}

lk_status lk_summary(const lk_column *x, const lk_column *weights, const lk_moment_options *options,
                     double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_SUMMARY, &chosen, &call);
}

lk_status lk_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                 const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_COV, &chosen, &call);
}

lk_status lk_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                  const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_moments(LK_OF_CORR, &chosen, &call);
}

lk_status lk_rolling_sum(const lk_column *x, const lk_column *weights, const lk_window *window,
                         const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SUM, &chosen, &call);
}

lk_status lk_rolling_mean(const lk_column *x, const lk_column *weights, const lk_window *window,
                          const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_MEAN, &chosen, &call);
}

lk_status lk_rolling_var(const lk_column *x, const lk_column *weights, const lk_window *window,
                         const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_VAR, &chosen, &call);
}

lk_status lk_rolling_std(const lk_column *x, const lk_column *weights, const lk_window *window,
                         const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_STD, &chosen, &call);
}

lk_status lk_rolling_skew(const lk_column *x, const lk_column *weights, const lk_window *window,
                          const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SKEW, &chosen, &call);
}

lk_status lk_rolling_kurtosis(const lk_column *x, const lk_column *weights, const lk_window *window,
                              const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_KURTOSIS, &chosen, &call);
}

lk_status lk_rolling_moment(const lk_column *x, const lk_column *weights, const lk_window *window,
                            int64_t order, const lk_moment_options *options, double *out,
                            lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.orders.count = 1;
    chosen.orders.values[0] = order;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_MOMENT, &chosen, &call);
}

lk_status lk_rolling_summary(const lk_column *x, const lk_column *weights, const lk_window *window,
                             const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SUMMARY, &chosen, &call);
}

lk_status lk_rolling_centered(const lk_column *x, const lk_column *weights, const lk_window *window,
                              const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_CENTERED, &chosen, &call);
}

lk_status lk_rolling_scaled(const lk_column *x, const lk_column *weights, const lk_window *window,
                            const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SCALED, &chosen, &call);
}

lk_status lk_rolling_zscore(const lk_column *x, const lk_column *weights, const lk_window *window,
                            const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_ZSCORE, &chosen, &call);
}

lk_status lk_rolling_sharpe(const lk_column *x, const lk_column *weights, const lk_window *window,
                            const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SHARPE, &chosen, &call);
}

lk_status lk_rolling_sharpe_se(const lk_column *x, const lk_column *weights,
                               const lk_window *window, const lk_moment_options *options,
                               double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_SHARPE_SE, &chosen, &call);
}

lk_status lk_rolling_tstat(const lk_column *x, const lk_column *weights, const lk_window *window,
                           const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_TSTAT, &chosen, &call);
}

lk_status lk_rolling_approx_quantile(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, double q, int64_t order,
                                     const lk_moment_options *options, double *out,
                                     lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.quantiles.count = 1;
    chosen.quantiles.values[0] = q;
    chosen.order = order;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_APPROX_QUANTILE, &chosen, &call);
}

lk_status lk_rolling_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                         const lk_window *window, const lk_moment_options *options, double *out,
                         lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_COV, &chosen, &call);
}

lk_status lk_rolling_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                          const lk_window *window, const lk_moment_options *options, double *out,
                          lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_CORR, &chosen, &call);
}

lk_status lk_rolling_regression(const lk_column *x, const lk_column *y, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_moments(LK_OF_REGRESSION, &chosen, &call);
}

lk_status lk_ewm_sum(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                     double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_SUM, &chosen, &call);
}

lk_status lk_ewm_mean(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                      double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_MEAN, &chosen, &call);
}

lk_status lk_ewm_var(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                     double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_VAR, &chosen, &call);
}

lk_status lk_ewm_std(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                     double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_STD, &chosen, &call);
}

lk_status lk_ewm_skew(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                      double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_SKEW, &chosen, &call);
}

lk_status lk_ewm_kurtosis(const lk_column *x, const lk_column *weights,
                          const lk_ewm_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_KURTOSIS, &chosen, &call);
}

lk_status lk_ewm_zscore(const lk_column *x, const lk_column *weights, const lk_ewm_options *options,
                        double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_ZSCORE, &chosen, &call);
}

lk_status lk_ewm_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                     const lk_ewm_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_COV, &chosen, &call);
}

lk_status lk_ewm_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                      const lk_ewm_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm(LK_OF_CORR, &chosen, &call);
}

lk_status lk_rolling_ols(const lk_column *y, const lk_matrix *x, const lk_column *weights,
                         const lk_window *window, int32_t intercept,
                         const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.intercept = intercept;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_Y, y);
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_ols(0, &chosen, &call);
}

lk_status lk_ewm_ols(const lk_column *y, const lk_matrix *x, const lk_column *weights,
                     int32_t intercept, const lk_ewm_options *options, double *out,
                     lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    chosen.intercept = intercept;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_Y, y);
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm_ols(0, &chosen, &call);
}

lk_status lk_rolling_cov_matrix(const lk_matrix *x, const lk_column *weights,
                                const lk_window *window, int32_t pairwise,
                                const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.pairwise = pairwise;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_matrix(LK_OF_COV, &chosen, &call);
}

lk_status lk_rolling_corr_matrix(const lk_matrix *x, const lk_column *weights,
                                 const lk_window *window, int32_t pairwise,
                                 const lk_moment_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_moment_options(options, &chosen.moments, error));
    chosen.pairwise = pairwise;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_rolling_matrix(LK_OF_CORR, &chosen, &call);
}

lk_status lk_ewm_cov_matrix(const lk_matrix *x, const lk_column *weights, int32_t pairwise,
                            const lk_ewm_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    chosen.pairwise = pairwise;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm_matrix(LK_OF_COV, &chosen, &call);
}

lk_status lk_ewm_corr_matrix(const lk_matrix *x, const lk_column *weights, int32_t pairwise,
                             const lk_ewm_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_ewm_options(options, &chosen.ewm, error));
    chosen.pairwise = pairwise;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set_matrix(&call, x);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return lk_run_ewm_matrix(LK_OF_CORR, &chosen, &call);
}

lk_status lk_rolling_min(const lk_column *x, const lk_window *window,
                         const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_min(0, &chosen, &call);
}

lk_status lk_rolling_max(const lk_column *x, const lk_window *window,
                         const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_max(0, &chosen, &call);
}

lk_status lk_rolling_argmin(const lk_column *x, const lk_window *window,
                            const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_argmin(0, &chosen, &call);
}

lk_status lk_rolling_argmax(const lk_column *x, const lk_window *window,
                            const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_argmax(0, &chosen, &call);
}

lk_status lk_rolling_count(const lk_column *x, const lk_window *window,
                           const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_count(0, &chosen, &call);
}

lk_status lk_rolling_rank(const lk_column *x, const lk_window *window,
                          const lk_order_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_order_options(options, &chosen.order_statistics, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_rank(0, &chosen, &call);
}

lk_status lk_median(const lk_column *x, const lk_robust_options *options, double *out,
                    lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_MEDIAN, &chosen, &call);
}

lk_status lk_quantile(const lk_column *x, double q, const lk_robust_options *options, double *out,
                      lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.quantiles.count = 1;
    chosen.quantiles.values[0] = q;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_QUANTILE, &chosen, &call);
}

lk_status lk_trimmed_mean(const lk_column *x, double proportion, const lk_robust_options *options,
                          double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.proportion = proportion;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_TRIMMED_MEAN, &chosen, &call);
}

lk_status lk_sd_c4(const lk_column *x, const lk_robust_options *options, double *out,
                   lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_SD_C4, &chosen, &call);
}

lk_status lk_gmd(const lk_column *x, const lk_robust_options *options, double *out,
                 lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_GMD, &chosen, &call);
}

lk_status lk_adm(const lk_column *x, const lk_robust_options *options, double *out,
                 lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_ADM, &chosen, &call);
}

lk_status lk_mad_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_MAD_SCALED, &chosen, &call);
}

lk_status lk_iqr_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_IQR_SCALED, &chosen, &call);
}

lk_status lk_qn(const lk_column *x, const lk_robust_options *options, double *out,
                lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_QN, &chosen, &call);
}

lk_status lk_sn(const lk_column *x, const lk_robust_options *options, double *out,
                lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_SN, &chosen, &call);
}

lk_status lk_rob_loc(const lk_column *x, const lk_robust_options *options, double *out,
                     lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_ROB_LOC, &chosen, &call);
}

lk_status lk_rob_scale(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_ROB_SCALE, &chosen, &call);
}

lk_status lk_scale_robust(const lk_column *x, const lk_interval_options *options, double *out,
                          lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_interval_options(options, &chosen.interval, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_intervals(LK_GOAL_SCALE, &chosen, &call);
}

lk_status lk_location_interval(const lk_column *x, const lk_interval_options *options, double *out,
                               lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_interval_options(options, &chosen.interval, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_intervals(LK_GOAL_LOCATION_INTERVAL, &chosen, &call);
}

lk_status lk_rolling_median(const lk_column *x, const lk_window *window,
                            const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_MEDIAN, &chosen, &call);
}

lk_status lk_rolling_quantile(const lk_column *x, const lk_window *window, double q,
                              const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.quantiles.count = 1;
    chosen.quantiles.values[0] = q;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_QUANTILE, &chosen, &call);
}

lk_status lk_rolling_mad_scaled(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_MAD_SCALED, &chosen, &call);
}

lk_status lk_rolling_iqr_scaled(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_IQR_SCALED, &chosen, &call);
}

lk_status lk_rolling_adm(const lk_column *x, const lk_window *window,
                         const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_ADM, &chosen, &call);
}

lk_status lk_rolling_gmd(const lk_column *x, const lk_window *window,
                         const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_GMD, &chosen, &call);
}

lk_status lk_rolling_qn(const lk_column *x, const lk_window *window,
                        const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_QN, &chosen, &call);
}

lk_status lk_rolling_sn(const lk_column *x, const lk_window *window,
                        const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_SN, &chosen, &call);
}

lk_status lk_rolling_rob_loc(const lk_column *x, const lk_window *window,
                             const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_ROB_LOC, &chosen, &call);
}

lk_status lk_rolling_rob_scale(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_rolling_estimators(LK_ESTIMATOR_ROB_SCALE, &chosen, &call);
}

lk_status lk_hampel(const lk_column *x, const lk_window *window, double n_sigmas, double min_scale,
                    const lk_robust_options *options, double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_window_adopt(window, &chosen.window, error));
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.n_sigmas = n_sigmas;
    chosen.min_scale = min_scale;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_hampel(0, &chosen, &call);
}

lk_status lk_huber(const lk_column *x, double k, const lk_robust_options *options, double *out,
                   lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.k = k;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_HUBER, &chosen, &call);
}

lk_status lk_biweight_loc(const lk_column *x, double c, const lk_robust_options *options,
                          double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.c = c;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_BIWEIGHT_LOC, &chosen, &call);
}

lk_status lk_biweight_scale(const lk_column *x, double c, const lk_robust_options *options,
                            double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_robust_options(options, &chosen.robust, error));
    chosen.c = c;
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_estimators(LK_ESTIMATOR_BIWEIGHT_SCALE, &chosen, &call);
}

lk_status lk_sigma_clip(const lk_column *x, const lk_clip_options *options, double *out,
                        lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_clip_options(options, &chosen.clip, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_sigma_clip(0, &chosen, &call);
}

lk_status lk_hodges_lehmann(const lk_column *x, const lk_column *y,
                            const lk_hodges_lehmann_options *options, double *out,
                            lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_hodges_lehmann_options(options, &chosen.hodges_lehmann, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    return lk_run_hodges_lehmann(0, &chosen, &call);
}

lk_status lk_robust_zscore(const lk_column *x, const lk_zscore_options *options, double *out,
                           lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_zscore_options(options, &chosen.zscore, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_robust_zscore(0, &chosen, &call);
}

lk_status lk_effective_size(const lk_column *x, const lk_effective_size_options *options,
                            double *out, lk_error *error) {
    lk_options chosen;
    LK_TRY(lk_adopt_effective_size_options(options, &chosen.effective_size, error));
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    return lk_run_effective_size(0, &chosen, &call);
}
