/* The typed entry points of the rolling moments. */
#include "core/error.h"
#include "stats/moments/windows/rolling.h"

#include <libkernels/rolling.h>

static lk_status roll(lk_moment_spec spec, const lk_column *x, const lk_column *y,
                      const lk_column *weights, const lk_window *window,
                      const lk_moment_options *options, double *out, lk_error *error) {
    lk_request request;
    LK_TRY(lk_request_of(&spec, options, &request, error));
    lk_call call = lk_call_of(x, y, weights, out, error);
    return lk_roll_moments(&request, window, &call);
}

#define OF_ONE_COLUMN(name, statistic)                                                             \
    lk_status name(const lk_column *x, const lk_column *weights, const lk_window *window,          \
                   const lk_moment_options *options, double *out, lk_error *error) {               \
        return roll((lk_moment_spec){statistic}, x, NULL, weights, window, options, out, error);   \
    }

#define OF_TWO_COLUMNS(name, statistic)                                                            \
    lk_status name(const lk_column *x, const lk_column *y, const lk_column *weights,               \
                   const lk_window *window, const lk_moment_options *options, double *out,         \
                   lk_error *error) {                                                              \
        return roll((lk_moment_spec){statistic}, x, y, weights, window, options, out, error);      \
    }

OF_ONE_COLUMN(lk_rolling_sum, LK_OF_SUM)
OF_ONE_COLUMN(lk_rolling_mean, LK_OF_MEAN)
OF_ONE_COLUMN(lk_rolling_var, LK_OF_VAR)
OF_ONE_COLUMN(lk_rolling_std, LK_OF_STD)
OF_ONE_COLUMN(lk_rolling_skew, LK_OF_SKEW)
OF_ONE_COLUMN(lk_rolling_kurtosis, LK_OF_KURTOSIS)
OF_ONE_COLUMN(lk_rolling_summary, LK_OF_SUMMARY)
OF_ONE_COLUMN(lk_rolling_centered, LK_OF_CENTERED)
OF_ONE_COLUMN(lk_rolling_scaled, LK_OF_SCALED)
OF_ONE_COLUMN(lk_rolling_zscore, LK_OF_ZSCORE)
OF_ONE_COLUMN(lk_rolling_sharpe, LK_OF_SHARPE)
OF_ONE_COLUMN(lk_rolling_sharpe_se, LK_OF_SHARPE_SE)
OF_ONE_COLUMN(lk_rolling_tstat, LK_OF_TSTAT)
OF_TWO_COLUMNS(lk_rolling_cov, LK_OF_COV)
OF_TWO_COLUMNS(lk_rolling_corr, LK_OF_CORR)
OF_TWO_COLUMNS(lk_rolling_regression, LK_OF_REGRESSION)

lk_status lk_rolling_moment(const lk_column *x, const lk_column *weights, const lk_window *window,
                            int64_t order, const lk_moment_options *options, double *out,
                            lk_error *error) {
    return roll((lk_moment_spec){LK_OF_MOMENT, 1, {order}}, x, NULL, weights, window, options, out,
                error);
}

lk_status lk_rolling_approx_quantile(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, double q, int64_t order,
                                     const lk_moment_options *options, double *out,
                                     lk_error *error) {
    return roll((lk_moment_spec){LK_OF_APPROX_QUANTILE, 1, {order}, q}, x, NULL, weights, window,
                options, out, error);
}
