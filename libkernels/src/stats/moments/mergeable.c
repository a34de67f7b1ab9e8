#include "stats/moments/mergeable.h"

#include "core/error.h"
#include "core/memory.h"
#include "stats/moments/stored.h"
#include "stats/moments/summarise.h"

/* How far, relative to what the state held, rounding may take a remainder below zero. */
static const double TOLERANCE = 1e-9;

static lk_status allocate(lk_form form, lk_moments **out, lk_error *error) {
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass the address of a pointer");
    }
    lk_moments *made =
        lk_alloc_zeroed(1, sizeof *made + (size_t)lk_state_size(form) * sizeof(double));
    if (made == NULL) {
        return LK_NO_MEMORY(error);
    }
    made->form = form;
    *out = made;
    return LK_OK;
}

lk_status lk_moments_new(int64_t columns, int64_t order, lk_moments **out, lk_error *error) {
    lk_form form;
    LK_TRY(lk_form_of(columns, order, &form, error));
    return allocate(form, out, error);
}

void lk_moments_free(lk_moments *state) { lk_free(state); }

int64_t lk_moments_save(const lk_moments *state, uint8_t *bytes, int64_t capacity) {
    const int64_t size = state == NULL ? 0 : lk_stored_size(state->form);
    if (size > 0 && bytes != NULL && capacity >= size) {
        lk_store(state->form, state->state, bytes);
    }
    return size;
}

lk_status lk_moments_load(const uint8_t *bytes, int64_t size, lk_moments **out, lk_error *error) {
    lk_form form;
    lk_moments *made;
    LK_TRY(lk_stored_form(bytes, size, &form, error));
    LK_TRY(allocate(form, out == NULL ? NULL : &made, error));
    const lk_status status = lk_restore(form, bytes, made->state, error);
    if (status == LK_OK) {
        *out = made;
    } else {
        lk_free(made);
    }
    return status;
}

static lk_status check_same_form(lk_form a, lk_form b, lk_error *error) {
    if (a.columns != b.columns) {
        return LK_INVALID(error,
                          "one state has %d columns and the other %d; make both from the same "
                          "columns",
                          a.columns, b.columns);
    }
    if (a.order != b.order) {
        return LK_INVALID(error,
                          "one state has order %d and the other %d; make both with the same "
                          "order",
                          a.order, b.order);
    }
    return LK_OK;
}

lk_status lk_check_joinable(lk_form form, const double *state, lk_form other_form,
                            const double *other, lk_error *error) {
    LK_TRY(check_same_form(form, other_form, error));
    if (state[LK_ROWS] + other[LK_ROWS] > 0x1p62 || isinf(state[LK_WEIGHT] + other[LK_WEIGHT])) {
        return LK_INVALID(error, "together the states have over 2^62 rows or an infinite weight; "
                                 "check that none is joined more than once");
    }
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

/* Overwrite `part` with the state of the rows of `all` that are not in it. */
static lk_status subtract(lk_form form, const double *all, double *part, lk_error *error) {
    LK_TRY(check_removable(form, all, part, error));
    const double rows = all[LK_ROWS] - part[LK_ROWS];
    if (rows == 0 || all[LK_WEIGHT] - part[LK_WEIGHT] <= 0x1p-49 * all[LK_WEIGHT]) {
        lk_state_clear(form, rows, part);
        return LK_OK;
    }
    lk_state_unjoin(form, all, part, part);
    return clamp_remainder(form, all, part, error);
}

/* Rows as the caller gave them. */
typedef struct rows {
    const lk_column *x;
    const lk_column *weights;
} rows;

static lk_status summarise_checked(lk_form form, rows given, int32_t nan_policy, lk_column *columns,
                                   double *state, lk_error *error) {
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
    return form.columns == 1 ? lk_summarise(form, &sample, state, error)
                             : lk_summarise_columns(form, columns, &sample.weights, state, error);
}

/* Remove and add rows, either of which may be NULL. The state changes only once nothing can
 * fail. */
static lk_status apply(lk_moments *state, const rows *removed, const rows *added,
                       int32_t nan_policy, double *scratch, lk_error *error) {
    const lk_form form = state->form;
    const int64_t size = lk_state_size(form);
    double *rest = scratch;
    double *addition = scratch + size;
    lk_column *columns = (lk_column *)(scratch + 2 * size);
    lk_state_clear(form, 0, addition);
    LK_TRY(added ? summarise_checked(form, *added, nan_policy, columns, addition, error) : LK_OK);
    if (removed == NULL) {
        rest = state->state;
    } else {
        LK_TRY(summarise_checked(form, *removed, nan_policy, columns, rest, error));
        LK_TRY(subtract(form, state->state, rest, error));
    }
    LK_TRY(lk_check_joinable(form, rest, form, addition, error));
    lk_state_join(form, rest, addition, state->state);
    return LK_OK;
}

static lk_status no_state(lk_error *error) {
    return LK_INVALID(error, "a state is NULL; make one with lk_moments_new");
}

static lk_status update(lk_moments *state, const rows *removed, const rows *added,
                        int32_t nan_policy, lk_error *error) {
    if (state == NULL) {
        return no_state(error);
    }
    double *scratch = lk_alloc(1, 2 * (size_t)lk_state_size(state->form) * sizeof *scratch +
                                      (size_t)state->form.columns * sizeof(lk_column));
    const lk_status status = scratch == NULL
                                 ? LK_NO_MEMORY(error)
                                 : apply(state, removed, added, nan_policy, scratch, error);
    lk_free(scratch);
    return status;
}

lk_status lk_moments_add(lk_moments *state, const lk_column *x, const lk_column *weights,
                         int32_t nan_policy, lk_error *error) {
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
    LK_TRY(lk_check_joinable(state->form, state->state, other->form, other->state, error));
    lk_state_join(state->form, state->state, other->state, state->state);
    return LK_OK;
}

lk_status lk_moments_unjoin(lk_moments *state, const lk_moments *part, lk_error *error) {
    if (state == NULL || part == NULL) {
        return no_state(error);
    }
    LK_TRY(check_same_form(state->form, part->form, error));
    const size_t bytes = (size_t)lk_state_size(state->form) * sizeof(double);
    double *rest = lk_alloc(1, bytes);
    if (rest == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_status status =
        subtract(state->form, state->state, memcpy(rest, part->state, bytes), error);
    if (status == LK_OK) {
        memcpy(state->state, rest, bytes);
    }
    lk_free(rest);
    return status;
}
