#include "stats/moments/mergeable.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/options.h"
#include "driver/generated/options.h"
#include "stats/moments/pairwise.h"
#include "stats/moments/rounding.h"
#include "stats/moments/stored.h"
#include "stats/moments/summarise.h"

/* How far, relative to what the state held, rounding may take a remainder below zero. */
static const double TOLERANCE = 1e-9;

lk_moments lk_moments_in(lk_form form, double *memory) {
    memset(memory, 0, (size_t)lk_moments_size(form) * sizeof *memory);
    return (lk_moments){form, .state = memory,
                        .errors = memory + lk_state_size(lk_part_form(form))};
}

static lk_status allocate(lk_form form, lk_moments **out, lk_error *error) {
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass the address of a pointer");
    }
    lk_moments *made = lk_alloc(1, sizeof *made + (size_t)lk_moments_size(form) * sizeof(double));
    if (made == NULL) {
        return LK_NO_MEMORY(error);
    }
    *made = lk_moments_in(form, (double *)(made + 1));
    *out = made;
    return LK_OK;
}

lk_status lk_moments_new_with(int64_t columns, int64_t order, const lk_state_options *options,
                              lk_moments **out, lk_error *error) {
    lk_form form;
    lk_state_options chosen;
    LK_TRY(lk_form_of(columns, order, &form, error));
    LK_TRY(lk_adopt_state_options(options, &chosen, error));
    form.sampling = chosen.weight_kind == LK_WEIGHTS_SAMPLING;
    LK_TRY(chosen.pairwise && columns > 1 ? lk_make_pairwise(&form, error) : LK_OK);
    LK_TRY(allocate(form, out, error));
    (*out)->nan_policy = chosen.nan_policy;
    (*out)->schema = chosen.schema;
    return LK_OK;
}

lk_status lk_moments_new(int64_t columns, int64_t order, lk_moments **out, lk_error *error) {
    return lk_moments_new_with(columns, order, NULL, out, error);
}

void lk_moments_free(lk_moments *state) { lk_free(state); }

void lk_moments_options(const lk_moments *state, lk_state_options *out, size_t size) {
    lk_state_options own = LK_DEFAULTS.state;
    if (state != NULL) {
        own.nan_policy = state->nan_policy;
        own.weight_kind = state->form.sampling ? LK_WEIGHTS_SAMPLING : LK_WEIGHTS_COUNT;
        own.schema = state->schema;
        own.pairwise = state->form.pairwise;
    }
    lk_options_init(out, size, &own, sizeof own);
}

int lk_moments_equal(const lk_moments *a, const lk_moments *b) {
    bool equal = a != NULL && b != NULL && a->form.columns == b->form.columns &&
                 a->form.order == b->form.order && a->form.sampling == b->form.sampling &&
                 a->form.pairwise == b->form.pairwise;
    for (int64_t k = 0; equal && k < lk_part_count(a->form); k++) {
        const size_t bytes = (size_t)lk_state_size(lk_part_form(a->form)) * sizeof *a->state;
        equal = memcmp(lk_part_of(a, k).state, lk_part_of(b, k).state, bytes) == 0;
    }
    return equal;
}

int64_t lk_moments_save(const lk_moments *state, uint8_t *bytes, int64_t capacity) {
    const int64_t size = state == NULL ? 0 : lk_stored_size(state);
    if (size > 0 && bytes != NULL && capacity >= size) {
        lk_store(state, bytes);
    }
    return size;
}

lk_status lk_moments_load(const uint8_t *bytes, int64_t size, lk_moments **out, lk_error *error) {
    lk_form form;
    lk_moments *made;
    LK_TRY(lk_stored_form(bytes, size, &form, error));
    LK_TRY(allocate(form, out == NULL ? NULL : &made, error));
    const lk_status status = lk_restore(bytes, made, error);
    if (status == LK_OK) {
        *out = made;
    } else {
        lk_free(made);
    }
    return status;
}

static lk_status check_alike(const lk_moments *a, const lk_moments *b, lk_error *error) {
    if (a->form.columns != b->form.columns) {
        return LK_INVALID(error,
                          "one state has %d columns and the other %d; make both from the same "
                          "columns",
                          a->form.columns, b->form.columns);
    }
    if (a->form.order != b->form.order) {
        return LK_INVALID(error,
                          "one state has order %d and the other %d; make both with the same "
                          "order",
                          a->form.order, b->form.order);
    }
    if (a->form.pairwise != b->form.pairwise) {
        return LK_INVALID(error, "only one of the states is pairwise; make both with the same "
                                 "pairwise");
    }
    if (a->schema != b->schema && a->schema != 0 && b->schema != 0) {
        return LK_INVALID(error, "the states' columns have other names or another order; make both "
                                 "from the same columns in the same order");
    }
    const lk_moments *of_counts = a->form.sampling ? b : a;
    if (a->form.sampling != b->form.sampling && of_counts->state[LK_ROWS] > 0) {
        return LK_INVALID(error, "one state has sampling weights and the other counts; make both "
                                 "with the same weight_kind");
    }
    return LK_OK;
}

static void take_options(const lk_moments *a, const lk_moments *b, lk_moments *out) {
    out->form.sampling = a->form.sampling || b->form.sampling;
    out->nan_policy = a->nan_policy > b->nan_policy ? a->nan_policy : b->nan_policy;
    out->schema = a->schema != 0 ? a->schema : b->schema;
}

/* Write the state of the rows of both to `out`, which may be either. */
static lk_status join(const lk_moments *a, const lk_moments *b, lk_moments *out, lk_error *error) {
    LK_TRY(check_alike(a, b, error));
    if (a->state[LK_ROWS] + b->state[LK_ROWS] > 0x1p62 ||
        isinf(a->state[LK_WEIGHT] + b->state[LK_WEIGHT])) {
        return LK_INVALID(error, "together the states have over 2^62 rows or an infinite weight; "
                                 "check that none is joined more than once");
    }
    lk_history history = LK_ACCURATE;
    for (int64_t k = 0; k < lk_part_count(a->form); k++) {
        const lk_moments parts[] = {lk_part_of(a, k), lk_part_of(b, k)};
        lk_moments joined = lk_part_of(out, k);
        lk_combine_errors(&parts[0], &parts[1], 1, &joined);
        take_options(a, b, &joined);
        lk_state_join(joined.form, parts[0].state, parts[1].state, joined.state);
        history = joined.history > history ? joined.history : history;
    }
    take_options(a, b, out);
    out->history = history;
    return LK_OK;
}

static lk_status never_added(const char *what, lk_error *error) {
    return LK_INVALID(error, "cannot remove %s than the state holds; remove only what was added",
                      what);
}

static lk_status check_removable(lk_form form, const double *all, const double *part,
                                 lk_error *error) {
    const double left = all[LK_WEIGHT] - part[LK_WEIGHT];
    if (part[LK_ROWS] > all[LK_ROWS]) {
        return never_added("more rows", error);
    }
    if (left < -TOLERANCE * all[LK_WEIGHT]) {
        return never_added("more weight", error);
    }
    if (part[LK_ROWS] == all[LK_ROWS] && left > TOLERANCE * all[LK_WEIGHT]) {
        return LK_INVALID(error,
                          "removing every row would leave a weight of %g; remove rows with "
                          "the weights that they were added with",
                          left);
    }
    for (int i = 0; i < form.columns && part[LK_WEIGHT] > 0; i++) {
        const lk_center held = lk_center_of(all, i);
        const lk_center taken = lk_center_of(part, i);
        if (!lk_center_is_finite(held) || !lk_center_is_finite(taken)) {
            return LK_INVALID(error, "a NaN or an infinity cannot be subtracted, nor can anything "
                                     "from a state that holds one; build the state again");
        }
        const double tolerance = TOLERANCE * lk_unit(form, held);
        if (taken.mean < held.least - tolerance || taken.mean > held.greatest + tolerance) {
            return never_added("values farther out", error);
        }
    }
    return LK_OK;
}

/* Where the remaining rows are constant, rounding can leave a small sum of squares of either sign.
 * Set it to 0, and refuse one that is too negative to be rounding. */
static lk_status clamp_remainder(lk_form form, const double *all, double *rest, lk_error *error) {
    const double scale_ratio = lk_weight_scale(rest[LK_WEIGHT]) / lk_weight_scale(all[LK_WEIGHT]);
    for (int i = 0; i < form.columns && form.order >= 2; i++) {
        const int64_t at = lk_product_at(form, i, i);
        const double noise = TOLERANCE * fmax(all[at], TOLERANCE) * scale_ratio * scale_ratio;
        if (rest[at] < -noise) {
            return never_added("more spread", error);
        }
        const bool constant = rest[at] <= 0 || rest[LK_ROWS] == 1;
        for (int k = 0; constant && k < (form.columns == 1 ? form.order : form.columns); k++) {
            rest[form.columns == 1 ? lk_sums_start(form) + k : lk_product_at(form, i, k)] = 0;
        }
    }
    return LK_OK;
}

/* Kish's effective size lies between 1 and the number of rows, whatever rounding has left. */
static void clamp_squared_weights(double *state) {
    const double weight = state[LK_WEIGHT] * lk_weight_scale(state[LK_WEIGHT]);
    state[LK_SQUARED_WEIGHTS] =
        fmin(fmax(state[LK_SQUARED_WEIGHTS], weight * weight / state[LK_ROWS]), weight * weight);
}

/* The same as `subtract`, for states that are not pairwise. */
static lk_status subtract_plain(const lk_moments *all, const lk_moments *part, lk_moments *rest,
                                lk_error *error) {
    LK_TRY(check_removable(all->form, all->state, part->state, error));
    const lk_form form = all->form;
    const double rows = all->state[LK_ROWS] - part->state[LK_ROWS];
    const double weight = all->state[LK_WEIGHT];
    take_options(all, all, rest);
    if (rows == 0 || weight - part->state[LK_WEIGHT] <= 0x1p-49 * weight) {
        lk_errors_without_weight(all, part, rows, rest);
        lk_state_clear(form, rows, rest->state);
        return LK_OK;
    }
    lk_combine_errors(all, part, -1, rest);
    lk_state_unjoin(form, all->state, part->state, rest->state);
    if (form.sampling) {
        clamp_squared_weights(rest->state);
    }
    if (rows == 1) {
        lk_errors_of_one_row(rest);
    }
    return clamp_remainder(form, all->state, rest->state, error);
}

/* Write the state of the rows of `all` that are not in `taken` to `rest`, which may be `taken`. */
static lk_status subtract(const lk_moments *all, const lk_moments *taken, lk_moments *rest,
                          lk_error *error) {
    LK_TRY(check_alike(all, taken, error));
    lk_history history = LK_ACCURATE;
    for (int64_t k = 0; k < lk_part_count(all->form); k++) {
        const lk_moments parts[] = {lk_part_of(all, k), lk_part_of(taken, k)};
        lk_moments left = lk_part_of(rest, k);
        LK_TRY(subtract_plain(&parts[0], &parts[1], &left, error));
        history = left.history > history ? left.history : history;
    }
    take_options(all, all, rest);
    rest->history = history;
    return LK_OK;
}

/* Rows as the caller gave them. */
typedef struct rows {
    const lk_column *x;
    const lk_column *weights;
} rows;

static lk_status summarise_checked(rows given, int32_t nan_policy, lk_column *columns,
                                   const lk_moments *out, lk_error *error) {
    const lk_form form = out->form;
    double *state = out->state;
    lk_sample sample = {0};
    for (int i = 0; i < form.columns; i++) {
        lk_call call = lk_call_of(given.x == NULL ? NULL : &given.x[i], NULL,
                                  i == 0 ? given.weights : NULL, NULL, error);
        LK_TRY(lk_call_check(&call, nan_policy));
        columns[i] = lk_call_column(&call, LK_X, 0);
        sample = i == 0 ? lk_call_sample(&call, 0) : sample;
        if (columns[i].length != columns->length) {
            return LK_INVALID(error,
                              "column %d has %lld rows but column 0 has %lld; pass columns of "
                              "the same length",
                              i, (long long)columns[i].length, (long long)columns->length);
        }
    }
    if (form.pairwise) {
        return lk_summarise_pairwise(columns, &sample.weights, out, error);
    }
    return form.columns == 1 ? lk_summarise(form, &sample, state, error)
                             : lk_summarise_columns(form, columns, &sample.weights, state, error);
}

/* Make `state` the join of what a removal has left and what is added in its place. */
static lk_status finish_removal(lk_moments *state, lk_moments *rest, const lk_moments *addition,
                                lk_error *error) {
    LK_TRY(addition == NULL ? LK_OK : join(rest, addition, rest, error));
    memcpy(state->state, rest->state, (size_t)lk_moments_size(state->form) * sizeof(double));
    state->history = rest->history;
    for (int64_t k = 0; k < lk_part_count(state->form); k++) {
        const lk_moments part = lk_part_of(state, k);
        lk_judge_removal(&part);
    }
    return LK_OK;
}

/* Remove and add rows, either of which may be NULL. The state changes only once nothing can
 * fail. */
static lk_status apply(lk_moments *state, const rows *removed, const rows *added,
                       int32_t nan_policy, double *scratch, lk_error *error) {
    const lk_form form = state->form;
    const int64_t size = lk_moments_size(form);
    lk_moments addition = lk_moments_in(form, scratch);
    lk_column *columns = (lk_column *)(scratch + (removed ? 2 : 1) * size);
    LK_TRY(added ? summarise_checked(*added, nan_policy, columns, &addition, error) : LK_OK);
    if (removed == NULL) {
        return join(state, &addition, state, error);
    }
    lk_moments rest = lk_moments_in(form, scratch + size);
    LK_TRY(summarise_checked(*removed, nan_policy, columns, &rest, error));
    LK_TRY(subtract(state, &rest, &rest, error));
    return finish_removal(state, &rest, &addition, error);
}

static lk_status no_state(lk_error *error) {
    return LK_INVALID(error, "a state is NULL; make one with lk_moments_new");
}

static lk_status update(lk_moments *state, const rows *removed, const rows *added,
                        int32_t nan_policy, lk_error *error) {
    if (state == NULL) {
        return no_state(error);
    }
    nan_policy = nan_policy == LK_NAN_AS_STATE ? state->nan_policy : nan_policy;
    double *scratch =
        lk_alloc(1, (removed ? 2U : 1U) * (size_t)lk_moments_size(state->form) * sizeof *scratch +
                        (size_t)state->form.columns * sizeof(lk_column));
    const lk_status status = scratch == NULL
                                 ? LK_NO_MEMORY(error)
                                 : apply(state, removed, added, nan_policy, scratch, error);
    lk_free(scratch);
    return status;
}

/* Whether the rows are one plain number, as from a live feed, which needs no scan or memory. */
static bool is_tick(const lk_moments *state, const lk_column *x, int32_t nan_policy) {
    lk_column checked;
    return state != NULL && state->form.columns == 1 && x != NULL && x->length == 1 &&
           nan_policy >= LK_NAN_AS_STATE && nan_policy <= LK_NAN_RAISE &&
           lk_column_adopt(x, "x", false, &checked, NULL) == LK_OK && checked.validity == NULL &&
           !isnan(lk_column_real(&checked, 0));
}

lk_status lk_moments_add(lk_moments *state, const lk_column *x, const lk_column *weights,
                         int32_t nan_policy, lk_error *error) {
    if (weights == NULL && is_tick(state, x, nan_policy)) {
        double memory[LK_SMALL_MOMENTS];
        const lk_moments row = lk_moments_in(state->form, memory);
        lk_state_of_row(state->form, NULL, x->values, 1, row.state);
        return join(state, &row, state, error);
    }
    return update(state, NULL, &(rows){x, weights}, nan_policy, error);
}

lk_status lk_moments_remove(lk_moments *state, const lk_column *x, const lk_column *weights,
                            int32_t nan_policy, lk_error *error) {
    return update(state, &(rows){x, weights}, NULL, nan_policy, error);
}

lk_status lk_moments_replace(lk_moments *state, const lk_column *old_x,
                             const lk_column *old_weights, const lk_column *new_x,
                             const lk_column *new_weights, int32_t nan_policy, lk_error *error) {
    return update(state, &(rows){old_x, old_weights}, &(rows){new_x, new_weights}, nan_policy,
                  error);
}

lk_status lk_moments_join(lk_moments *state, const lk_moments *other, lk_error *error) {
    if (state == NULL || other == NULL) {
        return no_state(error);
    }
    return join(state, other, state, error);
}

lk_status lk_moments_unjoin(lk_moments *state, const lk_moments *part, lk_error *error) {
    if (state == NULL || part == NULL) {
        return no_state(error);
    }
    lk_moments *rest;
    LK_TRY(allocate(state->form, &rest, error));
    lk_status status = subtract(state, part, rest, error);
    status = status == LK_OK ? finish_removal(state, rest, NULL, error) : status;
    lk_free(rest);
    return status;
}
