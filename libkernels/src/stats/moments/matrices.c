/* Moving matrices of covariances and correlations: the functions of two columns, for each pair. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "driver/matrix/matrix.h"

static lk_status run_pairs(lk_runner *run, int variant, const lk_options *options,
                           int32_t nan_policy, lk_call *call) {
    if (!lk_call_has(call, LK_X)) {
        return LK_INVALID(call->error, "x is required; pass a matrix");
    }
    lk_matrix matrix;
    LK_TRY(lk_matrix_of(&call->inputs[LK_X].column, &matrix, call->error));
    const lk_matrix_function function = {run,
                                         variant,
                                         options,
                                         nan_policy,
                                         (int)(matrix.width * matrix.width),
                                         .paired = true,
                                         .pairwise = options->pairwise != 0};
    return lk_run_on_matrix(&function, call);
}

/* The drivers of moments ask for a y, in whose place each pair then has its second column. */
static lk_call *with_stand_in(lk_call *call) {
    call->inputs[LK_Y] = call->inputs[LK_X];
    return call;
}

static lk_status roll_pair(int variant, const lk_options *options, lk_call *call) {
    return lk_run_rolling_moments(variant, options, with_stand_in(call));
}

static lk_status decay_pair(int variant, const lk_options *options, lk_call *call) {
    return lk_run_ewm(variant, options, with_stand_in(call));
}

lk_status lk_run_rolling_matrix(int variant, const lk_options *options, lk_call *call) {
    return run_pairs(roll_pair, variant, options, options->moments.nan_policy, call);
}

lk_status lk_run_ewm_matrix(int variant, const lk_options *options, lk_call *call) {
    return run_pairs(decay_pair, variant, options, options->ewm.nan_policy, call);
}
