/* From the declared functions of moments to their requests and drivers. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/moments/arrays/shortcuts.h"
#include "stats/moments/reduce.h"
#include "stats/moments/windows/rolling.h"

static lk_status request_for(int statistic, const lk_options *options, lk_request *out,
                             lk_error *error) {
    lk_moment_spec spec = {(lk_moment_statistic)statistic};
    if (statistic == LK_OF_MOMENT) {
        spec.n_orders = options->orders.count;
        memcpy(spec.orders, options->orders.values, (size_t)spec.n_orders * sizeof *spec.orders);
    } else if (statistic == LK_OF_APPROX_QUANTILE) {
        spec = (lk_moment_spec){LK_OF_APPROX_QUANTILE,
                                1,
                                {options->order},
                                options->quantiles.count,
                                options->quantiles.values};
    }
    return lk_request_of(&spec, &options->moments, out, error);
}

lk_status lk_check_moments(int variant, const lk_options *options, lk_error *error) {
    lk_request request;
    return request_for(variant, options, &request, error);
}

lk_status lk_run_moments(int variant, const lk_options *options, lk_call *call) {
    lk_request request;
    LK_TRY(request_for(variant, options, &request, call->error));
    return lk_reduce_moments(&request, call);
}

lk_status lk_shortcut_moments(const lk_array_job *job, bool *done) {
    lk_request request;
    LK_TRY(request_for(job->variant, job->options, &request, job->error));
    return (job->per_row ? lk_roll_moment_arrays : lk_reduce_moment_arrays)(&request, job, done);
}

lk_status lk_run_rolling_moments(int variant, const lk_options *options, lk_call *call) {
    lk_request request;
    LK_TRY(request_for(variant, options, &request, call->error));
    return lk_roll_moments(&request, &options->window, call);
}
