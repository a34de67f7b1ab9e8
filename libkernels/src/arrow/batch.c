#include "arrow/batch.h"

#include "arrow/import.h"
#include "arrow/numbers.h"
#include "core/error.h"
#include "core/memory.h"

static lk_status import_by_kind(const lk_arrow_argument *input, int32_t kind, lk_arrow_column **out,
                                lk_error *error) {
    const bool is_text = input->schema != NULL && lk_is_text(lk_value_type(input->schema)->format);
    if (kind == LK_INPUT_EVENTS && is_text) {
        return LK_WRONG_TYPE(error,
                             "%s holds text, but must be Boolean, or 1 for an event and 0 for "
                             "censoring; pass a comparison, such as event == 'dead'",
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

/* Pass the text of the groups' labels on as the input `group_names`. */
static lk_status add_group_names(lk_batch *batch, lk_error *error) {
    const lk_arrow_column *group = batch->columns[batch->group];
    batch->group_names = lk_alloc(group->n_names, sizeof *batch->group_names);
    LK_TRY(batch->group_names == NULL ? LK_NO_MEMORY(error) : LK_OK);
    for (int64_t i = 0; i < group->n_names; i++) {
        batch->group_names[i] = lk_label_name(group, i);
    }
    batch->arguments[batch->count++] =
        (lk_argument){"group_names", {batch->group_names, group->n_names, .type = LK_BYTES}};
    return LK_OK;
}

lk_status lk_batch_import(const lk_plan *plan, const lk_arrow_argument *inputs,
                          const lk_input *const *declared, int64_t count, lk_batch *batch,
                          lk_error *error) {
    *batch = (lk_batch){.count = count, .group = -1, .lists = -1, .samples = 1};
    for (int64_t i = 0; i < count; i++) {
        if (inputs[i].column != NULL && inputs[i].column->type < LK_FLOAT64) {
            batch->arguments[i] = (lk_argument){inputs[i].name, *inputs[i].column};
            continue; /* Arrow has no such type, so there is nothing to import. */
        }
        LK_TRY(import_by_kind(&inputs[i], declared[i]->info.kind, &batch->columns[i], error));
        const lk_arrow_column *column = batch->columns[i];
        batch->group = strcmp(inputs[i].name, "group") == 0 ? i : batch->group;
        if (declared[i] == plan->function->inputs && column->lists >= 0) {
            batch->lists = batch->samples = column->lists;
            batch->list_validity = column->list_validity;
        }
    }
    for (int64_t i = 0; i < count; i++) {
        LK_TRY(batch->columns[i] ? match(batch, i, plan->function->inputs->info.name, error)
                                 : LK_OK);
    }
    const bool has_names = batch->group >= 0 && batch->columns[batch->group]->names != NULL;
    return has_names ? add_group_names(batch, error) : LK_OK;
}

void lk_batch_free(lk_batch *batch) {
    for (int i = 0; i < LK_MAX_INPUTS; i++) {
        lk_arrow_column_free(batch->columns[i]);
    }
    lk_free(batch->group_names);
}
