/* Reading statistics from the public state. */
#include "core/error.h"
#include "stats/moments/finalize.h"
#include "stats/moments/rounding.h"

int64_t lk_moments_columns(const lk_moments *state) { return state ? state->form.columns : 0; }
int64_t lk_moments_order(const lk_moments *state) { return state ? state->form.order : 0; }
int64_t lk_moments_count(const lk_moments *state) {
    return state ? (int64_t)state->state[LK_ROWS] : 0;
}
double lk_moments_weight(const lk_moments *state) { return state ? state->state[LK_WEIGHT] : 0; }

static lk_status check(const lk_moments *state, const double *out, bool one_column, int64_t order,
                       lk_error *error) {
    if (state == NULL || out == NULL) {
        return LK_INVALID(error, "the state or out is NULL; pass both");
    }
    if (one_column && state->form.columns != 1) {
        return LK_INVALID(error, "this reads a state of one column, not %d; use the covariances",
                          state->form.columns);
    }
    if (order > state->form.order) {
        return LK_INVALID(error,
                          "this needs order %lld, but the state keeps only order %d; build it "
                          "with a higher one",
                          (long long)order, state->form.order);
    }
    return LK_OK;
}

lk_status lk_fit_request(lk_request *request, lk_form form, lk_error *error) {
    const int32_t kind = request->options.weight_kind;
    if (kind == LK_WEIGHTS_SAMPLING && !form.sampling) {
        return LK_INVALID(error,
                          "the state's weights are counts, so it has not kept their squares; "
                          "build it again with sampling weights");
    }
    return kind == LK_WEIGHTS_UNSTATED && form.sampling
               ? lk_set_weight_kind(request, LK_WEIGHTS_SAMPLING, error)
               : LK_OK;
}

/* The same as finalize_each, from the parts of a pairwise state. */
static void finalize_pairs(const lk_request *request, const lk_moments *state, double *out) {
    const int64_t columns = state->form.columns;
    const bool matrix = request->form.columns == 2;
    for (int64_t i = 0; i < columns; i++) {
        for (int64_t j = matrix ? 0 : i; j <= i; j++) {
            const lk_moments pair = lk_pair_of(state, i, j);
            double *cell = matrix ? &out[i * columns + j] : &out[i];
            lk_judge_reading(&pair, request->form.order);
            lk_finalize(request, &(lk_reading){pair.form, {0, 1}, .out = cell}, pair.state);
            out[matrix ? j * columns + i : i] = *cell;
        }
    }
}

/* One result for each column, or each pair of columns if the statistic has two. */
static lk_status finalize_each(const lk_moments *state, lk_moment_spec spec, bool one_column,
                               const lk_moment_options *options, double *out, lk_error *error) {
    lk_request request;
    LK_TRY(lk_request_of(&spec, options, &request, error));
    const bool needs_own_order =
        spec.statistic == LK_OF_MOMENT && !lk_is_standardized(request.options.kind);
    const int order = needs_own_order ? (int)spec.orders[0] : request.form.order;
    LK_TRY(check(state, out, one_column, order, error));
    LK_TRY(lk_fit_request(&request, state->form, error));
    if (state->form.pairwise) {
        finalize_pairs(&request, state, out);
        return LK_OK;
    }
    lk_judge_reading(state, order);
    if (request.form.columns == 2) {
        lk_finalize_matrix(&request, &(lk_reading){state->form, .out = out, 1}, state->state);
        return LK_OK;
    }
    for (int i = 0; i < state->form.columns; i++) {
        lk_finalize(&request, &(lk_reading){state->form, {i}, .out = &out[i]}, state->state);
    }
    return LK_OK;
}

lk_status lk_moments_pair_counts(const lk_moments *state, double *out, lk_error *error) {
    LK_TRY(check(state, out, false, 0, error));
    const int64_t columns = state->form.columns;
    for (int64_t i = 0; i < columns; i++) {
        for (int64_t j = 0; j <= i; j++) {
            const double *own = state->form.pairwise ? lk_pair_of(state, i, j).state : state->state;
            out[i * columns + j] = out[j * columns + i] = own[LK_ROWS];
        }
    }
    return LK_OK;
}

lk_status lk_moments_mean(const lk_moments *state, double *out, lk_error *error) {
    return finalize_each(state, (lk_moment_spec){LK_OF_MEAN}, false, NULL, out, error);
}

#define READER(name, statistic, one_column)                                                        \
    lk_status name(const lk_moments *state, const lk_moment_options *options, double *out,         \
                   lk_error *error) {                                                              \
        return finalize_each(state, (lk_moment_spec){statistic}, one_column, options, out, error); \
    }

READER(lk_moments_var, LK_OF_VAR, true)
READER(lk_moments_std, LK_OF_STD, true)
READER(lk_moments_skew, LK_OF_SKEW, true)
READER(lk_moments_kurtosis, LK_OF_KURTOSIS, true)
READER(lk_moments_cov, LK_OF_COV, false)

lk_status lk_moments_corr(const lk_moments *state, double *out, lk_error *error) {
    return finalize_each(state, (lk_moment_spec){LK_OF_CORR}, false, NULL, out, error);
}

lk_status lk_moments_moment(const lk_moments *state, int64_t order,
                            const lk_moment_options *options, double *out, lk_error *error) {
    return finalize_each(state, (lk_moment_spec){LK_OF_MOMENT, 1, {order}}, true, options, out,
                         error);
}

lk_status lk_moments_centered_sums(const lk_moments *state, double *out, lk_error *error) {
    LK_TRY(check(state, out, true, 0, error));
    const lk_center center = lk_center_of(state->state, 0);
    const int unit = ilogb(lk_unit(state->form, center));
    const int weight_scale = ilogb(lk_weight_scale(state->state[LK_WEIGHT]));
    out[0] = state->state[LK_WEIGHT];
    for (int k = 1; k <= state->form.order; k++) {
        const double scaled = state->state[lk_sums_start(state->form) + k - 1];
        out[k] = lk_center_is_finite(center) ? ldexp(scaled, k * unit - weight_scale) : NAN;
    }
    lk_judge_reading(state, state->form.order);
    return LK_OK;
}
