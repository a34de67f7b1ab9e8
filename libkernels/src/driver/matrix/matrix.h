/* The driver for functions whose x is a matrix: several columns, which form one sample.
 *
 * The other drivers see its first column as x, so times, windows, lists and streams work as for any
 * function. The rest go with each lk_sample, as its `wide` part. */
#ifndef LK_DRIVER_MATRIX_MATRIX_H
#define LK_DRIVER_MATRIX_MATRIX_H

#include "driver/kernel.h"

enum { LK_WIDEST_MATRIX = 10000 };

/* A function of a matrix, for one width. */
typedef struct lk_matrix_function {
    lk_runner *run; /* It finds the columns in `call->wide`. */
    int variant;
    const lk_options *options;
    int32_t nan_policy;
    int fields; /* The numbers in one result. */
    /* `run` is a function of two columns, and is applied to each pair: see pairs.h. */
    bool paired;
    bool pairwise;
} lk_matrix_function;

/* The columns of an input of the kind LK_INPUT_MATRIX, which may be one plain column. */
lk_status lk_matrix_of(const lk_column *x, lk_matrix *out, lk_error *error);

/* Give every sample this matrix as its x, unless it is NULL. */
void lk_call_set_matrix(lk_call *call, const lk_matrix *x);

/* Check the matrix of a call and run the function, on each group if the call has any. */
lk_status lk_run_on_matrix(const lk_matrix_function *function, lk_call *call);

/* Copy `count` rows of each column of a sample to `to`, `pitch` apart, as lk_wide holds a copy.
 * They are the rows in `rows`, or if that is NULL the first. */
void lk_copy_columns(const lk_sample *sample, const int64_t *rows, int64_t count, double *to,
                     int64_t pitch);

#endif
