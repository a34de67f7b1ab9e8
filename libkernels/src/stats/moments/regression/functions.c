/* From the declared regressions to their requests and drivers. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "driver/incremental.h"
#include "driver/matrix/matrix.h"
#include "stats/moments/regression/ols.h"

static lk_ols_request request_of(const lk_options *options, int32_t weight_kind, bool has_at,
                                 const lk_call *call) {
    return (lk_ols_request){.regressors = (int)call->wide->width,
                            .intercept = options->intercept != 0,
                            .sampling = weight_kind == LK_WEIGHTS_SAMPLING,
                            .has_own_rows = !has_at && !lk_call_has(call, LK_AT)};
}

static double nanoseconds_per_row(const lk_ols_request *request) {
    const double variables = request->regressors + 1;
    return variables * variables * (1.5 + 0.04 * variables);
}

/* An expanding window of a stream is a recurrence in which nothing decays. */
static void expand(const void *context, double *state, const lk_sample *rows,
                   const lk_column *times, const lk_destination *to) {
    (void)times;
    lk_ols_request request = *(const lk_ols_request *)context;
    request.min_samples = to->min_samples;
    lk_ols_advance(&request, state, rows, NULL, to->out, to->field_stride);
}

static lk_status check_length(const lk_ols_request *request, const lk_window *window,
                              const lk_call *call) {
    const lk_span length = window->length;
    const bool by_rows = window->by == NULL && window->deltas == NULL &&
                         !lk_call_has(call, LK_BY) && !lk_call_has(call, LK_DELTAS) &&
                         (length.kind == LK_SPAN_INTEGER || length.kind == LK_SPAN_REAL);
    const double rows = (length.kind == LK_SPAN_REAL ? length.real : (double)length.integer) +
                        (window->closed == LK_CLOSED_BOTH) - (window->closed == LK_CLOSED_NONE);
    const int terms = request->regressors + request->intercept;
    /* A stream tries its function on no rows, before it knows whether they will have times. */
    if (by_rows && rows < terms && rows >= 1 && (call->feed == NULL || call->out != NULL)) {
        return LK_INVALID(call->error,
                          "a window of %g rows is too short to fit %d regressors%s; use a window "
                          "of at least %d rows",
                          rows, request->regressors, request->intercept ? " and an intercept" : "",
                          terms);
    }
    return LK_OK;
}

static lk_status run_rolling(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    const lk_window *window = &options->window;
    const lk_ols_request request =
        request_of(options, options->moments.weight_kind, window->at != NULL, call);
    LK_TRY(check_length(&request, window, call));
    const lk_incremental expanding = {lk_factor_size(request.regressors), .advance = expand};
    const lk_window_kernel kernel = {.roll = LK_DISPATCH(lk_ols_roll),
                                     .context = &request,
                                     .fields = lk_ols_fields(request.regressors),
                                     .nanoseconds_per_row = nanoseconds_per_row(&request),
                                     .needs_own_row = request.has_own_rows ? "the residual" : NULL,
                                     .incremental =
                                         lk_window_holds_all_so_far(window) ? &expanding : NULL};
    return lk_roll(call, window, options->moments.nan_policy, &kernel);
}

static lk_status run_ewm(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    const lk_ewm_options *ewm = &options->ewm;
    lk_ols_request request = request_of(options, ewm->weight_kind, ewm->at != NULL, call);
    LK_TRY(lk_decay_of(ewm, &request.decay, call->error));
    request.decays = true;
    request.adjust = ewm->adjust != 0;
    request.ignore_missing = ewm->ignore_missing != 0;
    request.min_samples = ewm->min_samples;
    const lk_recurrence recurrence = {.advance = lk_ols_advance,
                                      .compare = request.has_own_rows ? lk_ols_compare : NULL,
                                      .context = &request,
                                      .context_size = sizeof request,
                                      .fields = lk_ols_fields(request.regressors),
                                      .state_size = lk_factor_size(request.regressors),
                                      .nanoseconds_per_row = 8 * nanoseconds_per_row(&request)};
    return lk_recur(call, ewm, &recurrence);
}

static lk_status run_regression(lk_runner *run, const lk_options *options, int32_t nan_policy,
                                lk_call *call) {
    if (!lk_call_has(call, LK_X) || !lk_call_has(call, LK_Y)) {
        return LK_INVALID(call->error, "y and x are required; pass both");
    }
    lk_matrix matrix;
    LK_TRY(lk_matrix_of(&call->inputs[LK_X].column, &matrix, call->error));
    if (matrix.width > LK_MAX_REGRESSORS) {
        return LK_INVALID(call->error,
                          "x has %lld regressors; pass at most %d, with a column for each and a "
                          "row for each observation",
                          (long long)matrix.width, LK_MAX_REGRESSORS);
    }
    const lk_matrix_function function = {run, 0, options, nan_policy,
                                         lk_ols_fields((int)matrix.width)};
    return lk_run_on_matrix(&function, call);
}

lk_status lk_run_rolling_ols(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return run_regression(run_rolling, options, options->moments.nan_policy, call);
}

lk_status lk_run_ewm_ols(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return run_regression(run_ewm, options, options->ewm.nan_policy, call);
}

lk_status lk_check_ewm_ols(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    lk_decay decay;
    return lk_decay_of(&options->ewm, &decay, error);
}
