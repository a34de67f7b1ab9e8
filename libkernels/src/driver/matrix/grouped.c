#include "driver/matrix/grouped.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/arrays/groups.h"

/* Replace a column of any type by a copy of some rows, with its validity after the values. */
static void gather(lk_column *column, const int64_t *rows, int64_t count, double *to) {
    uint8_t *bits = (uint8_t *)(to + count);
    memset(bits, 0, (size_t)count / 8 + 1);
    for (int64_t k = 0; k < count; k++) {
        memcpy(to + k, (const double *)column->values + rows[k] * column->stride, sizeof *to);
    }
    for (int64_t k = 0; column->validity != NULL && k < count; k++) {
        bits[k >> 3] |= (uint8_t)(lk_column_present(column, rows[k]) << (k & 7));
    }
    *column = (lk_column){to,
                          count,
                          1,
                          column->validity == NULL ? NULL : bits,
                          0,
                          column->tick,
                          column->type,
                          column->nan_is_missing};
}

/* Put the results back in the caller's order. A row without a group gets missing ones. */
static void scatter(const lk_matrix_function *function, const double *results, const int64_t *order,
                    int64_t labelled, const lk_call *call) {
    const int64_t planes = function->paired ? 1 : function->fields;
    const int64_t each = function->paired ? function->fields : 1;
    for (int64_t plane = 0; plane < planes; plane++) {
        for (int64_t k = 0; k < call->rows; k++) {
            double *out = call->out + plane * call->rows + order[k] * each;
            for (int64_t i = 0; i < each; i++) {
                out[i] = k < labelled ? results[plane * labelled + k * each + i] : lk_missing();
            }
        }
    }
}

static lk_status run_gathered(const lk_matrix_function *function, const lk_groups *groups,
                              const lk_call *call) {
    const int64_t *order;
    LK_TRY(lk_groups_order(groups, &order, call->error));
    const int64_t labelled = groups->offsets[groups->count];
    const int64_t pitch = labelled + labelled / 64 + 1;
    lk_wide wide = *call->wide;
    int64_t planes = wide.width + function->fields;
    for (int role = LK_X + 1; role < LK_ROLES; role++) {
        planes += lk_call_has(call, (lk_role)role);
    }
    double *memory = lk_alloc(pitch, (size_t)planes * sizeof *memory);
    if (memory == NULL) {
        return LK_NO_MEMORY(call->error);
    }
    const lk_sample all = lk_call_sample(call, 0);
    lk_copy_columns(&all, order, labelled, memory, pitch);
    wide.columns = NULL;
    wide.copy = memory;
    wide.pitch = pitch;
    const lk_whole whole = {groups->count, 1, 0, groups->count, 0, order};
    lk_call lists = *call;
    lists.outer = groups->count;
    lists.wide = &wide;
    lists.whole = &whole;
    lists.out = memory + wide.width * pitch;
    lists.inputs[LK_X].column = lk_column_of(memory, labelled);
    lists.inputs[LK_X].column.nan_is_missing = true;
    lists.inputs[LK_X].offsets = groups->offsets;
    for (int role = LK_X + 1; role < LK_ROLES; role++) {
        if (lk_call_has(call, (lk_role)role)) {
            gather(&lists.inputs[role].column, order, labelled, lists.out);
            lists.inputs[role].offsets = groups->offsets;
            lists.out += pitch;
        }
    }
    const lk_status status = function->run(function->variant, function->options, &lists);
    if (status == LK_OK) {
        scatter(function, lists.out, order, labelled, call);
    }
    lk_free(memory);
    return status;
}

lk_status lk_run_on_groups(const lk_matrix_function *function, lk_call *call) {
    bool has_lists = call->outer != 1 || call->inner != 1;
    for (int role = 0; role < LK_ROLES; role++) {
        has_lists |= call->inputs[role].offsets != NULL;
    }
    if (has_lists) {
        return LK_INVALID(call->error, "lists take no group; flatten them first");
    }
    if (lk_call_has(call, LK_AT)) {
        return LK_INVALID(call->error,
                          "with group, each row gets its own result, so the times "
                          "cannot be chosen; leave at out, or pass one group at a time");
    }
    LK_TRY(lk_call_check(call, function->nan_policy));
    if (call->out == NULL && call->rows > 0) {
        return LK_INVALID(call->error, "out is NULL; pass a buffer for the results");
    }
    lk_groups *groups;
    LK_TRY(lk_groups_new(&call->inputs[LK_GROUP].column, &groups, call->error));
    call->inputs[LK_GROUP] = (lk_argument){0};
    const lk_status status = run_gathered(function, groups, call);
    lk_groups_free(groups);
    return status;
}
