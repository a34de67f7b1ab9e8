/* The number of independent values whose mean would be as precise as that of a series. */
#include "core/error.h"
#include "core/warning.h"
#include "driver/generated/kernels.h"
#include "driver/reduce.h"
#include "stats/subsample/variance.h"

static const char UNRELIABLE[] =
    "an effective size should not be trusted, and is likely too large: the series has a trend or "
    "long memory, or is too short for its dependence; model the trend, or use a longer one";

static lk_status effective_size(const lk_column *x, double *out, lk_error *error) {
    double sd;
    LK_TRY(lk_std(x, NULL, NULL, &sd, error));
    if (!(sd > 0 && isfinite(sd))) {
        *out = lk_is_missing(sd) ? lk_missing() : NAN;
        return LK_OK;
    }
    const lk_statistic mean = lk_statistic_of_mean();
    lk_subsample_result *found = NULL;
    LK_TRY(lk_subsample_with(x, &LK_DEFAULTS.subsample, &mean, true, &found, error));
    *out = lk_missing();
    if (found != NULL) {
        /* N var / asymptotic_var, in a form that cannot overflow. */
        *out = isnan(found->se) ? NAN : (sd / found->se) * (sd / found->se);
        if (found->warning != NULL) {
            lk_warn(UNRELIABLE);
        }
    }
    lk_subsample_free(found);
    return LK_OK;
}

static lk_status reduce_series(const void *context, const lk_call *call, int64_t first,
                               int64_t last, lk_worker *worker) {
    (void)context;
    for (int64_t index = first; index < last; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        LK_TRY(effective_size(&x, &call->out[index], &worker->error));
    }
    return LK_OK;
}

lk_status lk_run_effective_size(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    LK_TRY(lk_call_check(call, options->effective_size.nan_policy));
    return lk_reduce(call, reduce_series, NULL, 20);
}
