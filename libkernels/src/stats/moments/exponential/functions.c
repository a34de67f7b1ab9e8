/* From the declared exponentially weighted functions to their requests and their driver. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/moments/exponential/ewm.h"

_Static_assert(sizeof(lk_ewm_request) <= LK_LARGEST_RECURRENCE_CONTEXT, "a request must fit");

lk_status lk_ewm_request_of(lk_moment_statistic statistic, const lk_ewm_options *options,
                            lk_ewm_request *out, lk_error *error) {
    *out = (lk_ewm_request){.statistic = statistic,
                            .adjust = options->adjust != 0,
                            .ignore_missing = options->ignore_missing != 0,
                            .sampling = options->weight_kind == LK_WEIGHTS_SAMPLING,
                            .excess = options->fisher ? 0 : 3,
                            .min_samples = (double)lk_max(options->min_samples, 1)};
#define SET_SHAPE(name, n_columns, highest)                                                        \
    out->columns = statistic == (name) ? (n_columns) : out->columns;                               \
    out->order = statistic == (name) ? (highest) : out->order;
    LK_EWM_STATISTICS(SET_SHAPE)
#undef SET_SHAPE
    const bool has_no_bias = out->order == 1 || statistic == LK_OF_CORR;
    out->bias = has_no_bias || (options->bias < 0 ? out->order > 2 : options->bias != 0);
    if (statistic == LK_OF_SUM && !options->adjust) {
        return LK_INVALID(error, "adjust=False scales the weights to add up to 1, which makes a "
                                 "sum the mean; use ewm_mean, or leave adjust out");
    }
    return lk_decay_of(options, &out->decay, error);
}

lk_status lk_check_ewm(int variant, const lk_options *options, lk_error *error) {
    lk_ewm_request request;
    return lk_ewm_request_of((lk_moment_statistic)variant, &options->ewm, &request, error);
}

static void advance(const void *context, double *state, const lk_sample *rows, const double *steps,
                    double *out, int64_t field_stride) {
    (void)field_stride;
    /* A row or two are quicker without vectors. */
    (rows->x.length <= 2 ? lk_ewm_advance_scalar : LK_DISPATCH(lk_ewm_advance))(
        context, (lk_ewm_state *)state, rows, steps, out);
}

static void compare(const void *context, const double *state, const lk_sample *rows, double *out,
                    int64_t field_stride) {
    (void)field_stride;
    lk_ewm_compare_scalar(context, (const lk_ewm_state *)state, rows, out);
}

lk_status lk_run_ewm(int variant, const lk_options *options, lk_call *call) {
    lk_ewm_request request;
    LK_TRY(lk_ewm_request_of((lk_moment_statistic)variant, &options->ewm, &request, call->error));
    if (request.columns == 2 && !lk_call_has(call, LK_Y)) {
        return LK_INVALID(call->error, "y is required; pass a column");
    }
    const lk_recurrence recurrence = {.advance = advance,
                                      .compare = variant == LK_OF_ZSCORE ? compare : NULL,
                                      .context = &request,
                                      .context_size = sizeof request,
                                      .fields = 1,
                                      .state_size = sizeof(lk_ewm_state) / sizeof(double),
                                      .nanoseconds_per_row = 0.6 * request.order * request.columns};
    return lk_recur(call, &options->ewm, &recurrence);
}
