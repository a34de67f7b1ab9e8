#include "arrow/batch.h"

#include "arrow/durations.h"
#include "arrow/import.h"
#include "arrow/numbers.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"
#include "driver/grid.h"

#include <libkernels/units.h>
#include <stdio.h>

static lk_status import_by_kind(const lk_arrow_argument *input, int32_t kind, lk_arrow_column **out,
                                lk_error *error) {
    const bool is_text = input->schema != NULL && lk_is_text(lk_value_type(input->schema)->format);
    if (kind == LK_INPUT_EVENTS && is_text) {
        return LK_WRONG_TYPE(error,
                             "%s holds text, but must be Boolean, or 1 for an event and 0 for "
                             "censoring; pass a comparison, such as event == 'dead'. That counts "
                             "every other word as censoring, so first drop the rows whose event is "
                             "unknown, and see whether any word is a competing risk",
                             input->name);
    }
    switch (kind) {
    case LK_INPUT_LABELS:
        return lk_arrow_import_labels(input, out, error);
    case LK_INPUT_BYTES:
    case LK_INPUT_NAMES:
        return lk_import_with(lk_import_bytes, input, false, out, error);
    case LK_INPUT_EVENTS: /* A plain column may hold integers, which need not be converted. */
        return lk_arrow_import(input, input->column != NULL, out, error);
    default:
        return lk_arrow_import(input, kind == LK_INPUT_TIMES, out, error);
    }
}

static lk_status match(lk_batch *batch, int64_t index, const char *leader, lk_error *error) {
    const int64_t lists = batch->columns[index]->lists;
    lk_argument *argument = &batch->arguments[index];
    *argument = batch->columns[index]->argument;
    if (lists >= 0 && batch->lists < 0) {
        return LK_WRONG_TYPE(error, "%s is a list column but %s is not; pass both as lists",
                             argument->name, leader);
    }
    if (lists == 1 && batch->lists != 1) {
        argument->offsets = NULL;
    } else if (lists >= 0 && lists != batch->lists) {
        return LK_INVALID(error, "%s has %lld lists but %s has %lld; pass as many of each",
                          argument->name, (long long)lists, leader, (long long)batch->lists);
    }
    return LK_OK;
}

static bool has_list(const lk_arrow_column *column, int64_t sample) {
    return column->list_validity == NULL ||
           lk_bit(column->list_validity, column->lists == 1 ? 0 : sample);
}

/* Whether each sample of an input is as long as the leader's, where either is a null list. */
static bool agrees_on_nulls(const lk_batch *batch, int64_t index, const lk_arrow_column *leader) {
    const lk_arrow_column *own = batch->columns[index];
    const bool any_null = leader->list_validity != NULL || own->list_validity != NULL;
    for (int64_t sample = 0; any_null && sample < batch->lists; sample++) {
        if ((!has_list(leader, sample) || !has_list(own, sample)) &&
            lk_grid_column(&batch->arguments[index], 1, sample).length !=
                lk_grid_column(&leader->argument, 1, sample).length) {
            return false;
        }
    }
    return true;
}

/* Copy an input so that it has no rows where the leader's list is null, and as many missing rows as
 * the leader has where its own list is. */
static lk_status align_nulls(lk_batch *batch, int64_t index, const lk_arrow_column *leader,
                             lk_error *error) {
    lk_argument *argument = &batch->arguments[index];
    const int64_t *offsets = leader->argument.offsets;
    const int64_t rows = offsets[batch->lists];
    int64_t *values = batch->copies[index] = lk_alloc_zeroed(rows + rows / 64 + 1, sizeof *values);
    LK_TRY(values == NULL ? LK_NO_MEMORY(error) : LK_OK);
    uint8_t *validity = (uint8_t *)(values + rows);
    for (int64_t sample = 0; sample < batch->lists; sample++) {
        if (!has_list(leader, sample) || !has_list(batch->columns[index], sample)) {
            continue;
        }
        const lk_column own = lk_grid_column(argument, 1, sample);
        const int64_t length = offsets[sample + 1] - offsets[sample];
        if (own.length != length) {
            return lk_refuse_lengths(argument->name, own.length, leader->argument.name, length,
                                     lk_place_of_sample(sample, batch->lists), error);
        }
        for (int64_t i = 0, row = offsets[sample]; i < length; i++, row++) {
            memcpy(values + row, (const int64_t *)own.values + i * own.stride, sizeof *values);
            validity[row >> 3] |= (uint8_t)(lk_column_present(&own, i) << (row & 7));
        }
    }
    const lk_column *old = &argument->column;
    argument->column =
        (lk_column){values, rows, 1, validity, 0, old->tick, old->type, old->nan_is_missing};
    argument->offsets = offsets;
    return LK_OK;
}

/* If the function takes the text of an input's labels, pass it on: that of "group" as
 * "group_names", and that of "covariates/stage" as "covariates_names/stage". */
static lk_status add_names(const lk_plan *plan, lk_batch *batch, int64_t index, lk_error *error) {
    const lk_arrow_column *labels = batch->columns[index];
    const char *input = batch->arguments[index].name;
    const size_t size = strlen(input) + sizeof "_names";
    lk_bytes *names = batch->names[index] =
        lk_alloc(labels->n_names + (int64_t)(size / sizeof *names) + 1, sizeof *names);
    LK_TRY(names == NULL ? LK_NO_MEMORY(error) : LK_OK);
    char *name = (char *)(names + labels->n_names);
    const int stem = (int)strcspn(input, "/");
    (void)snprintf(name, size, "%.*s_names%s", stem, input, input + stem);
    if (lk_input_named(plan->function, name) != NULL) {
        for (int64_t i = 0; i < labels->n_names; i++) {
            names[i] = lk_label_name(labels, i);
        }
        batch->arguments[batch->count++] =
            (lk_argument){name, {names, labels->n_names, .type = LK_BYTES}};
    }
    return LK_OK;
}

/* A second sample is compared with the first. Each format is that of its durations, or NULL. */
static lk_status check_same_unit(const char *first, const char *second, lk_error *error) {
    return first == second || (first != NULL && second != NULL && strcmp(first, second) == 0)
               ? LK_OK
               : LK_WRONG_TYPE(error, "x and y are not durations of one unit; give both one type");
}

/* The y of `expectation` is g(x), which a caller may compute on the values of all lists at once. */
static bool holds_g_of_lists(const lk_plan *plan, const lk_batch *batch, int64_t index,
                             const lk_arrow_column *leader) {
    const lk_argument *argument = &batch->arguments[index];
    return strcmp(plan->function->name, "expectation") == 0 && strcmp(argument->name, "y") == 0 &&
           batch->columns[index]->lists < 0 &&
           argument->column.length == leader->argument.column.length;
}

lk_status lk_batch_import(const lk_plan *plan, const lk_arrow_argument *inputs,
                          const lk_input *const *declared, int64_t count, lk_batch *batch,
                          lk_error *error) {
    *batch = (lk_batch){.count = count, .group = -1, .lists = -1, .samples = 1};
    const lk_arrow_column *leader = NULL;
    for (int64_t i = 0; i < count; i++) {
        if (inputs[i].column != NULL && inputs[i].column->type < LK_FLOAT64) {
            batch->arguments[i] = (lk_argument){inputs[i].name, *inputs[i].column};
            continue; /* Arrow has no such type, so there is nothing to import. */
        }
        const int32_t kind = declared[i]->info.kind;
        const bool is_data = (kind == LK_INPUT_NUMBERS || kind == LK_INPUT_SAMPLE) &&
                             (strcmp(inputs[i].name, "x") == 0 || strcmp(inputs[i].name, "y") == 0);
        const char *durations = is_data ? lk_duration_format(&inputs[i]) : NULL;
        LK_TRY(durations ? lk_plan_check_durations(plan, error) : LK_OK);
        if (declared[i]->info.kind == LK_INPUT_MATRIX && lk_holds_structs(&inputs[i])) {
            LK_TRY(lk_import_matrix(&inputs[i], &batch->matrix, error));
            batch->columns[i] = &batch->matrix.shown;
        } else if (durations) {
            LK_TRY(
                lk_import_with(lk_import_durations, &inputs[i], true, &batch->columns[i], error));
        } else {
            LK_TRY(import_by_kind(&inputs[i], declared[i]->info.kind, &batch->columns[i], error));
        }
        if (declared[i] == plan->function->inputs) {
            batch->durations = durations;
        }
        LK_TRY(kind == LK_INPUT_SAMPLE ? check_same_unit(batch->durations, durations, error)
                                       : LK_OK);
        const lk_arrow_column *column = batch->columns[i];
        batch->group = strcmp(inputs[i].name, "group") == 0 ? i : batch->group;
        if (declared[i] == plan->function->inputs && column->lists >= 0) {
            batch->lists = batch->samples = column->lists;
            batch->list_validity = column->list_validity;
            leader = column;
        }
    }
    for (int64_t i = 0; i < count; i++) {
        if (batch->columns[i] == NULL) {
            continue;
        }
        LK_TRY(match(batch, i, plan->function->inputs->info.name, error));
        if (leader != NULL && holds_g_of_lists(plan, batch, i, leader)) {
            batch->arguments[i].offsets = leader->argument.offsets;
        }
        const bool is_paired = leader != NULL && batch->arguments[i].column.type >= LK_FLOAT64 &&
                               declared[i]->info.kind != LK_INPUT_SAMPLE &&
                               strcmp(inputs[i].name, "at") != 0;
        LK_TRY(is_paired && !agrees_on_nulls(batch, i, leader)
                   ? align_nulls(batch, i, leader, error)
                   : LK_OK);
    }
    for (int64_t i = 0; i < count; i++) {
        LK_TRY(batch->columns[i] && batch->columns[i]->names ? add_names(plan, batch, i, error)
                                                             : LK_OK);
    }
    return LK_OK;
}

void lk_batch_free(lk_batch *batch) {
    for (int i = 0; i < lk_min(batch->count, LK_MAX_INPUTS); i++) {
        lk_arrow_column_free(batch->columns[i] == &batch->matrix.shown ? NULL : batch->columns[i]);
        lk_free(batch->copies[i]);
        lk_free(batch->names[i]);
    }
    lk_arrow_matrix_free(&batch->matrix);
}
