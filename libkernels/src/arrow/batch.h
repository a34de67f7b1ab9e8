/* The Arrow inputs of one call, imported by their declared kinds and matched list for list. */
#ifndef LK_ARROW_BATCH_H
#define LK_ARROW_BATCH_H

#include "arrow/matrix.h"
#include "registry/plan.h"

#include <libkernels/arrow.h>

typedef struct lk_batch {
    int64_t count; /* Of `arguments`: the inputs, and then the names of their labels. */
    lk_argument arguments[2 * LK_MAX_INPUTS];
    lk_arrow_column *columns[LK_MAX_INPUTS]; /* NULL for a callback. */
    void *copies[LK_MAX_INPUTS];    /* Of the inputs that had to be aligned with null lists. */
    int64_t group;                  /* The place of the input of that name, or -1. */
    const char *durations;          /* NULL, or the Arrow format of the durations that x gives. */
    lk_bytes *names[LK_MAX_INPUTS]; /* Of the labels of each input, or NULL. */
    int64_t lists;                  /* Of the function's first input, or -1. */
    int64_t samples;                /* The lists, or 1. */
    const uint8_t *list_validity;   /* Likewise of that input. */
    lk_arrow_matrix matrix;         /* If an input holds one, its column is a part of this. */
} lk_batch;

/* Import drained inputs, given the declaration of each. An input that is not a list column, or is
 * one list, serves every sample. A null list gives a null result if it is the first input's, and
 * is otherwise a list of missing rows. Free the batch after a failure too. */
lk_status lk_batch_import(const lk_plan *plan, const lk_arrow_argument *inputs,
                          const lk_input *const *declared, int64_t count, lk_batch *batch,
                          lk_error *error);
void lk_batch_free(lk_batch *batch);

#endif
