#include "arrow/batch.h"

#include "arrow/words.h"
#include "core/error.h"

int64_t lk_input_index(const lk_arrow_argument *inputs, int64_t count, const char *name) {
    int64_t index = count - 1;
    while (index >= 0 && strcmp(inputs[index].name, name) != 0) {
        index--;
    }
    return index;
}

const lk_arrow_argument *lk_leading_input(const lk_plan *plan, const lk_arrow_argument *inputs,
                                          int64_t count) {
    const char *names = plan->function->inputs;
    lk_word first;
    (void)lk_word_next(&names, &first);
    return &inputs[lk_input_index(inputs, count, first.text)];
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

lk_status lk_batch_import(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          lk_batch *batch, lk_error *error) {
    *batch = (lk_batch){.count = count};
    for (int64_t i = 0; i < count; i++) {
        const bool as_times = lk_word_index("by deltas at time entry coords_0 coords_1 coords_2",
                                            inputs[i].name) >= 0;
        LK_TRY(lk_word_index("group strata", inputs[i].name) >= 0
                   ? lk_arrow_import_labels(&inputs[i], &batch->columns[i], error)
                   : lk_arrow_import(&inputs[i], as_times, &batch->columns[i], error));
    }
    const lk_arrow_column *leader = batch->columns[lk_leading_input(plan, inputs, count) - inputs];
    batch->lists = leader->lists;
    batch->samples = leader->lists < 0 ? 1 : leader->lists;
    batch->list_validity = leader->list_validity;
    for (int64_t i = 0; i < count; i++) {
        LK_TRY(match(batch, i, leader->argument.name, error));
    }
    return LK_OK;
}

void lk_batch_free(lk_batch *batch) {
    for (int64_t i = 0; i < batch->count; i++) {
        lk_arrow_column_free(batch->columns[i]);
    }
}
