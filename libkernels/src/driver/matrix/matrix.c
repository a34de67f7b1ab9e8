#include "driver/matrix/matrix.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/matrix/grouped.h"
#include "driver/scan.h"

/* Columns are copied this many rows at a time, so that those of a C array share cache lines. */
enum { ROWS_AT_ONCE = 512 };

lk_status lk_matrix_of(const lk_column *x, lk_matrix *out, lk_error *error) {
    if (x->type == LK_MATRIX && x->values == NULL) {
        return LK_INVALID(error, "x is of type LK_MATRIX, but its values are NULL; point at one");
    }
    *out = x->type == LK_MATRIX ? *(const lk_matrix *)x->values : (lk_matrix){x, 1};
    if (out->columns == NULL || out->width < 1) {
        return LK_INVALID(error, "x has no columns; pass at least one");
    }
    if (out->width > LK_WIDEST_MATRIX) {
        return LK_INVALID(error,
                          "x has %lld columns, but the limit is %d; pass a column for each "
                          "variable and a row for each observation",
                          (long long)out->width, LK_WIDEST_MATRIX);
    }
    return LK_OK;
}

void lk_call_set_matrix(lk_call *call, const lk_matrix *x) {
    if (x != NULL) {
        const int64_t rows = x->columns != NULL && x->width > 0 ? x->columns->length : 0;
        lk_call_set(call, LK_X, &(lk_column){x, rows, .type = LK_MATRIX});
    }
}

/* Whether it pays to transpose the columns. Their validity would not follow. */
static bool is_row_major(const lk_wide *wide) {
    bool found = wide->columns != NULL && wide->width >= LK_MAX_LANES &&
                 lk_columns_are_adjacent(wide->columns, wide->width);
    for (int64_t j = 0; found && j < wide->width; j++) {
        found = wide->columns[j].validity == NULL;
    }
    return found;
}

static void copy_in_order(const lk_sample *sample, int64_t count, double *to, int64_t pitch) {
    const bool transposes = is_row_major(sample->wide);
    for (int64_t first = 0; first < count; first += ROWS_AT_ONCE) {
        const lk_sample part = lk_sample_slice(sample, first, lk_min(ROWS_AT_ONCE, count - first));
        if (transposes) {
            const lk_column corner = lk_sample_column(&part, 0);
            LK_DISPATCH(lk_transpose)(corner.values, corner.stride, to + first, pitch,
                                      corner.length, sample->wide->width);
        }
        for (int64_t j = 0; j < sample->wide->width; j++) {
            lk_column column = lk_sample_column(&part, j);
            double *own = to + j * pitch + first;
            column.values = transposes ? own : column.values;
            column.stride = transposes ? 1 : column.stride;
            LK_DISPATCH(lk_copy_marked)(&column, INFINITY, own);
        }
    }
}

void lk_copy_columns(const lk_sample *sample, const int64_t *rows, int64_t count, double *to,
                     int64_t pitch) {
    if (rows == NULL) {
        copy_in_order(sample, count, to, pitch);
        return;
    }
    for (int64_t j = 0; j < sample->wide->width; j++, to += pitch) {
        const lk_column column = lk_sample_column(sample, j);
        for (int64_t k = 0; k < count; k++) {
            const double value = lk_column_real(&column, rows[k]);
            to[k] = !lk_column_present(&column, rows[k]) ? NAN : isnan(value) ? INFINITY : value;
        }
    }
}

/* Check each column as if it were x. The first then stands in for the matrix. */
static lk_status adopt_columns(const lk_matrix *matrix, int32_t nan_policy, lk_column *columns,
                               lk_call *call) {
    lk_argument *x = &call->inputs[LK_X];
    if (x->outer_stride != 0 || x->inner_stride != 0) {
        return LK_INVALID(call->error, "x is a matrix, which takes no strides; use offsets");
    }
    lk_call one = {.outer = call->outer, .inner = call->inner, .error = call->error};
    one.inputs[LK_X] = *x;
    for (int64_t j = 0; j < matrix->width; j++) {
        if (matrix->columns[j].length != x->column.length) {
            return LK_INVALID(call->error,
                              "column %lld of x has %lld rows but x has %lld; pass columns of the "
                              "same length",
                              (long long)j, (long long)matrix->columns[j].length,
                              (long long)x->column.length);
        }
        one.inputs[LK_X].column = matrix->columns[j];
        LK_TRY(lk_call_check(&one, nan_policy));
        columns[j] = one.inputs[LK_X].column;
    }
    x->column = columns[0];
    return LK_OK;
}

/* A stream writes one field after another, but the numbers of a matrix belong side by side. */
static lk_status run_transposed(const lk_matrix_function *function, lk_call *call) {
    const int64_t rows = call->inputs[LK_X].column.length;
    double *out = call->out;
    call->out = lk_alloc(rows, (size_t)function->fields * sizeof *out);
    const lk_status status = call->out == NULL
                                 ? LK_NO_MEMORY(call->error)
                                 : function->run(function->variant, function->options, call);
    if (status == LK_OK) {
        LK_DISPATCH(lk_transpose)(call->out, rows, out, function->fields, function->fields, rows);
    }
    lk_free(call->out);
    call->out = out;
    return status;
}

lk_status lk_run_on_matrix(const lk_matrix_function *function, lk_call *call) {
    lk_matrix matrix;
    LK_TRY(lk_matrix_of(&call->inputs[LK_X].column, &matrix, call->error));
    lk_column *columns = lk_alloc(matrix.width, sizeof *columns);
    if (columns == NULL) {
        return LK_NO_MEMORY(call->error);
    }
    const lk_wide wide = {matrix.width, columns, .paired = function->paired,
                          .pairwise = function->pairwise};
    lk_status status = adopt_columns(&matrix, function->nan_policy, columns, call);
    call->wide = &wide;
    if (status == LK_OK && lk_call_has(call, LK_GROUP)) {
        status = lk_run_on_groups(function, call);
    } else if (status == LK_OK && function->paired && call->feed != NULL && call->out != NULL) {
        status = run_transposed(function, call);
    } else if (status == LK_OK) {
        status = function->run(function->variant, function->options, call);
    }
    call->wide = NULL;
    lk_free(columns);
    return status;
}
