#include "driver/call.h"

#include "core/error.h"
#include "driver/scan.h"

const char *const LK_ROLE_NAMES[LK_ROLES] = {"x",      "y",  "weights",       "by",
                                             "deltas", "at", "window_starts", "group"};

/* With weights in this range, the moment kernels' plain sums neither overflow nor underflow. */
static const double LEAST_PLAIN_WEIGHT = 1e-30;
static const double GREATEST_PLAIN_WEIGHT = 1e30;
/* No count of rows can then make the total weight overflow. */
static const double GREATEST_WEIGHT = 1e290;

void lk_call_set(lk_call *call, lk_role role, const lk_column *column) {
    if (column != NULL) {
        call->inputs[role] = (lk_argument){.name = LK_ROLE_NAMES[role], .column = *column};
    }
}

lk_call lk_call_of(const lk_column *x, const lk_column *y, const lk_column *weights, double *out,
                   lk_error *error) {
    lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};
    lk_call_set(&call, LK_X, x);
    lk_call_set(&call, LK_Y, y);
    lk_call_set(&call, LK_WEIGHTS, weights);
    return call;
}

lk_sample lk_call_sample(const lk_call *call, int64_t index) {
    lk_sample sample = {.x = lk_call_column(call, LK_X, index)};
    if (lk_call_has(call, LK_Y)) {
        sample.y = lk_call_column(call, LK_Y, index);
    }
    if (lk_call_has(call, LK_WEIGHTS)) {
        sample.weights = lk_call_column(call, LK_WEIGHTS, index);
    }
    if (call->wide != NULL) {
        const int64_t *offsets = call->inputs[LK_X].offsets;
        sample.wide = call->wide;
        sample.first_row = offsets == NULL ? 0 : offsets[index];
    }
    return sample;
}

lk_place lk_call_place(const lk_call *call, int64_t sample, int64_t row) {
    const lk_whole *whole = call->whole;
    if (whole == NULL) {
        return lk_place_of_row(row, sample, lk_call_samples(call));
    }
    const int64_t position =
        whole->first_row + lk_call_rows_before(call, LK_X, sample % whole->groups) + row;
    return lk_place_of_row(whole->order == NULL ? position : whole->order[position],
                           whole->first_cell + sample / whole->groups, whole->cells);
}

typedef struct finding {
    int64_t sample;
    int64_t row; /* -1 if nothing was found. */
    double value;
} finding;

static finding find_outside(const lk_call *call, lk_role role, double low, double high) {
    const int64_t samples = lk_call_distinct(call, role);
    for (int64_t s = 0; s < samples; s++) {
        const lk_column column = lk_call_column(call, role, s);
        const int64_t row = LK_DISPATCH(lk_find_outside)(&column, low, high);
        if (row >= 0) {
            return (finding){s, row, lk_column_real(&column, row)};
        }
    }
    return (finding){.row = -1};
}

static lk_status check_weights(lk_call *call) {
    call->extreme_weights =
        find_outside(call, LK_WEIGHTS, LEAST_PLAIN_WEIGHT, GREATEST_PLAIN_WEIGHT).row >= 0;
    const finding bad = call->extreme_weights ? find_outside(call, LK_WEIGHTS, 0, GREATEST_WEIGHT)
                                              : (finding){.row = -1};
    if (bad.row < 0) {
        return LK_OK;
    }
    const lk_place place = lk_call_place(call, bad.sample, bad.row);
    if (isnan(bad.value)) {
        return LK_INVALID(call->error,
                          "weights has NaN at %s; weights must be finite and >= 0, so replace it "
                          "or skip its row with nan_policy='omit'",
                          place.text);
    }
    if (isfinite(bad.value) && bad.value > 0) {
        return LK_INVALID(call->error,
                          "weights has %g at %s, so their total could overflow; divide them by a "
                          "constant, to %g or less",
                          bad.value, place.text, GREATEST_WEIGHT);
    }
    return LK_INVALID(call->error,
                      "weights has %g at %s; weights must be finite and >= 0, so correct it, or "
                      "use 0 to leave the row out",
                      bad.value, place.text);
}

static lk_status refuse_nan(const lk_call *call, lk_role role) {
    const finding nan = find_outside(call, role, -INFINITY, INFINITY);
    if (nan.row >= 0) {
        const lk_place place = lk_call_place(call, nan.sample, nan.row);
        return lk_refuse_nan(LK_ROLE_NAMES[role], &place, call->error);
    }
    return LK_OK;
}

static lk_status check_input(lk_call *call, lk_role role, int32_t nan_policy) {
    lk_argument *input = &call->inputs[role];
    lk_column *column = &input->column;
    const bool any_length = role == LK_X || role == LK_AT || (role == LK_Y && call->unpaired);
    const lk_role rows_of = role == LK_WINDOW_STARTS && lk_call_has(call, LK_AT) ? LK_AT : LK_X;
    const lk_argument *leader = any_length ? NULL : &call->inputs[rows_of];
    LK_TRY(lk_grid_adopt(input, role >= LK_BY, leader, call->outer, call->inner, call->error));
    if (column->type != LK_FLOAT64) {
        return LK_OK;
    }
    column->nan_is_missing |= nan_policy == LK_NAN_OMIT;
    if (role == LK_WEIGHTS) {
        return check_weights(call);
    }
    return nan_policy == LK_NAN_RAISE && !column->nan_is_missing ? refuse_nan(call, role) : LK_OK;
}

lk_status lk_call_check(lk_call *call, int32_t nan_policy) {
    if (nan_policy < LK_NAN_PROPAGATE || nan_policy > LK_NAN_RAISE) {
        return LK_INVALID(call->error, "nan_policy is %d; use an lk_nan_policy", (int)nan_policy);
    }
    if (!lk_call_has(call, LK_X)) {
        return LK_INVALID(call->error, "x is required; pass a column");
    }
    LK_TRY(lk_grid_check(&call->inputs[LK_X], call->outer, call->inner, call->error));
    for (int role = 0; role < LK_ROLES; role++) {
        if (lk_call_has(call, (lk_role)role)) {
            LK_TRY(check_input(call, (lk_role)role, nan_policy));
        }
    }
    call->rows = lk_call_rows_before(call, LK_X, lk_call_samples(call));
    return LK_OK;
}
