/* How the inputs of a call divide into samples, and how messages name a position in them.
 *
 * The samples of an array form a grid: `outer` is the product of the dimensions before the axis,
 * and `inner` of those after it. A list column has offsets instead, and an `inner` of 1. */
#ifndef LK_DRIVER_GRID_H
#define LK_DRIVER_GRID_H

#include "core/column.h"

#include <libkernels/plan.h>

/* Sample `index` of an input, in a grid with `inner` samples to a row. */
static inline lk_column lk_grid_column(const lk_argument *input, int64_t inner, int64_t index) {
    if (input->offsets != NULL) {
        const int64_t first = input->offsets[index];
        return lk_column_slice(&input->column, first, input->offsets[index + 1] - first);
    }
    const int64_t start =
        inner == 1 ? index * input->outer_stride
                   : index / inner * input->outer_stride + index % inner * input->inner_stride;
    return lk_column_moved(input->column, start, input->column.length);
}

/* Rows of an input in the samples before `index`. */
static inline int64_t lk_grid_rows_before(const lk_argument *input, int64_t index) {
    return input->offsets != NULL ? input->offsets[index] - input->offsets[0]
                                  : input->column.length * index;
}

/* Refuse a grid in which the total number of rows of `primary` could overflow. */
lk_status lk_grid_check(const lk_argument *primary, int64_t outer, int64_t inner, lk_error *error);

/* Check an input's column and offsets, and fill in the column's defaults as lk_column_adopt does.
 * Unless `primary` is NULL, it is an input, already checked, whose samples must have the same
 * lengths. */
lk_status lk_grid_adopt(lk_argument *input, bool times, const lk_argument *primary, int64_t outer,
                        int64_t inner, lk_error *error);

/* A position in the input, as text for an error message. */
typedef struct lk_place {
    char text[64];
} lk_place;

/* "row 3", or "row 3 of sample 7" when there are several. */
lk_place lk_place_of_row(int64_t row, int64_t sample, int64_t samples);

/* " in sample 7", or nothing if there is only one. */
lk_place lk_place_of_sample(int64_t sample, int64_t samples);

/* Write the error for an input whose sample is not as long as that of the primary one. */
lk_status lk_refuse_lengths(const char *name, int64_t rows, const char *primary,
                            int64_t primary_rows, lk_place where, lk_error *error);

/* Write the error for a NaN under nan_policy 'raise'. */
lk_status lk_refuse_nan(const char *name, const lk_place *place, lk_error *error);

#endif
