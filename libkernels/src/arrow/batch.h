/* The Arrow inputs of one call, imported and matched list for list. */
#ifndef LK_ARROW_BATCH_H
#define LK_ARROW_BATCH_H

#include "arrow/table.h"

typedef struct lk_batch {
    lk_arrow_column *columns[LK_MAX_INPUTS];
    lk_argument arguments[LK_MAX_INPUTS];
    int64_t count;
    int64_t lists;                /* Of the first input that the function names, or -1. */
    int64_t samples;              /* The lists, or 1. */
    const uint8_t *list_validity; /* Likewise of that input. */
} lk_batch;

/* Import the inputs of a call that has passed lk_plan_check_inputs. `by`, `deltas`, `at`, `time`,
 * `entry` and coordinates are times, and `group` and `strata` are labels. An input that is not a
 * list column, or is one list, serves every sample. Free the batch after a failure too. */
lk_status lk_batch_import(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          lk_batch *batch, lk_error *error);
void lk_batch_free(lk_batch *batch);

/* The place of the input `name`, or -1. */
int64_t lk_input_index(const lk_arrow_argument *inputs, int64_t count, const char *name);

/* The input that the function names first. */
const lk_arrow_argument *lk_leading_input(const lk_plan *plan, const lk_arrow_argument *inputs,
                                          int64_t count);

#endif
