/* Arrow inputs of numbers and times, as plain columns. */
#include "arrow/import.h"

#include "arrow/numbers.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"

typedef struct conversion {
    lk_imported *result;
    lk_number_type type;  /* Of the values, or of the dictionary's. */
    lk_number_type index; /* Of the indices, if there is a dictionary. */
    bool dictionary;
    lk_error *error;
} conversion;

static lk_status malformed(const conversion *job) {
    return lk_refuse_chunk(job->result->shown.argument.name, job->error);
}

lk_status lk_mark_missing(lk_imported *result, int64_t row, lk_error *error) {
    if (result->validity == NULL) {
        const int64_t bytes = result->layout.rows / 8 + 1;
        result->validity = lk_alloc(bytes, 1);
        if (result->validity == NULL) {
            return LK_NO_MEMORY(error);
        }
        memset(result->validity, 0xFF, (size_t)bytes);
    }
    result->validity[row >> 3] &= (uint8_t)~(1U << (row & 7));
    return LK_OK;
}

static lk_status convert_plain(const conversion *job, const struct ArrowArray *array,
                               int64_t position, int64_t count, int64_t row) {
    const lk_argument *argument = &job->result->shown.argument;
    const bool all_null = job->type.storage == 'n';
    const void *values = all_null ? NULL : array->buffers[1];
    int64_t *integers = (int64_t *)job->result->values + row;
    if (argument->column.type == LK_FLOAT64) {
        lk_read_reals(&job->type, values, position, count, (double *)job->result->values + row);
    } else {
        lk_read_integers(&job->type, values, position, count, integers);
    }
    const bool may_wrap = job->type.storage == 'L' && argument->column.type != LK_FLOAT64;
    for (int64_t i = 0; (all_null || may_wrap || array->null_count != 0) && i < count; i++) {
        if (all_null || !lk_arrow_valid(array, position + i)) {
            LK_TRY(lk_mark_missing(job->result, row + i, job->error));
        } else if (may_wrap && integers[i] < 0) {
            return LK_INVALID(job->error, "%s has a value of 2^63 or more; subtract an origin",
                              argument->name);
        }
    }
    return LK_OK;
}

static lk_status convert_run(void *context, const struct ArrowArray *array, int64_t position,
                             int64_t count, int64_t row) {
    const conversion *job = context;
    if (!job->dictionary) {
        return lk_has_values(&job->type, array) ? convert_plain(job, array, position, count, row)
                                                : malformed(job);
    }
    const struct ArrowArray *entries = array->dictionary;
    if (!lk_has_values(&job->index, array) || !lk_has_values(&job->type, entries)) {
        return malformed(job);
    }
    for (int64_t i = 0; i < count; i++) {
        int64_t entry;
        lk_read_integers(&job->index, array->buffers[1], position + i, 1, &entry);
        if (!lk_arrow_valid(array, position + i)) {
            memset((double *)job->result->values + row + i, 0, sizeof(double));
            LK_TRY(lk_mark_missing(job->result, row + i, job->error));
        } else if (entry < 0 || entry >= entries->length) {
            return malformed(job);
        } else {
            LK_TRY(convert_plain(job, entries, entries->offset + entry, 1, row + i));
        }
    }
    return LK_OK;
}

/* Point the column at the input's only run of rows, unless its buffer is not aligned. */
static lk_status borrow_run(void *context, const struct ArrowArray *array, int64_t position,
                            int64_t count, int64_t row) {
    (void)count;
    (void)row;
    const conversion *job = context;
    lk_column *column = &job->result->shown.argument.column;
    if (lk_has_values(&job->type, array) && (uintptr_t)array->buffers[1] % sizeof(double) == 0) {
        column->values = (const double *)array->buffers[1] + position;
        column->validity = array->null_count == 0 ? NULL : array->buffers[0];
        column->validity_offset = position;
    }
    return LK_OK;
}

static lk_status import_numbers(const lk_arrow_argument *input, bool as_times, lk_imported *result,
                                lk_error *error) {
    const struct ArrowSchema *row = lk_row_type(input->schema);
    const struct ArrowSchema *value = lk_value_type(input->schema);
    conversion job = {.result = result, .dictionary = value != row, .error = error};
    LK_TRY(job.dictionary ? lk_index_type_of(row->format, input->name, &job.index, error) : LK_OK);
    LK_TRY(lk_number_type_of(value->format, input->name, as_times, &job.type, error));
    lk_column *column = &result->shown.argument.column;
    *column = (lk_column){.length = result->layout.rows,
                          .stride = 1,
                          .tick = job.type.tick,
                          .type = (int32_t)(as_times ? job.type.type : LK_FLOAT64)};
    if (result->layout.runs == 1 && !job.dictionary &&
        job.type.storage == (column->type == LK_FLOAT64 ? 'g' : 'l')) {
        LK_TRY(lk_visit_rows(input, borrow_run, &job));
    }
    if (column->values != NULL) {
        return LK_OK;
    }
    column->values = result->values = lk_alloc(column->length, sizeof(double));
    LK_TRY(result->values == NULL ? LK_NO_MEMORY(error) : lk_visit_rows(input, convert_run, &job));
    column->validity = result->validity;
    return LK_OK;
}

static lk_status import_reals(const lk_arrow_argument *input, lk_imported *result,
                              lk_error *error) {
    return import_numbers(input, false, result, error);
}

lk_status lk_import_times(const lk_arrow_argument *input, lk_imported *result, lk_error *error) {
    LK_TRY(import_numbers(input, true, result, error));
    /* Past 2^53, two decimals could become one double, and so one time or one group. */
    const lk_column *column = &result->shown.argument.column;
    lk_number_type type;
    LK_TRY(
        lk_number_type_of(lk_value_type(input->schema)->format, input->name, true, &type, error));
    for (int64_t row = 0; type.storage == 'd' && row < column->length; row++) {
        if (lk_column_present(column, row) && fabs(lk_column_real(column, row)) >= 0x1p53) {
            return LK_INVALID(error,
                              "%s has a value of more than 15 digits, which would be rounded; cast "
                              "it to Int64, or if it is a label to text",
                              input->name);
        }
    }
    return LK_OK;
}

static lk_status import(lk_importer *importer, lk_arrow_argument input, bool exact,
                        lk_imported *result, lk_error *error) {
    lk_argument *argument = &result->shown.argument;
    *argument = (lk_argument){.name = input.name};
    result->shown.lists = -1;
    LK_TRY(lk_drain(&input, true, &result->drained, error));
    if (input.column != NULL) {
        return lk_column_adopt(input.column, input.name, exact, &argument->column, error);
    }
    LK_TRY(lk_layout_of(&input, &result->layout, error));
    result->shown.lists = result->layout.lists;
    result->shown.list_validity = result->layout.validity;
    argument->offsets = result->layout.offsets;
    return importer(&input, result, error);
}

lk_status lk_import_with(lk_importer *importer, const lk_arrow_argument *input, bool exact,
                         lk_arrow_column **out, lk_error *error) {
    if (input == NULL || input->name == NULL || out == NULL) {
        return LK_INVALID(error, "the input, its name or out is NULL; pass all three");
    }
    lk_imported *result = lk_alloc_zeroed(1, sizeof *result);
    if (result == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_status status = import(importer, *input, exact, result, error);
    if (status == LK_OK) {
        *out = &result->shown;
    } else {
        lk_arrow_column_free(&result->shown);
    }
    return status;
}

lk_status lk_arrow_import(const lk_arrow_argument *input, int as_times, lk_arrow_column **out,
                          lk_error *error) {
    return lk_import_with(as_times ? lk_import_times : import_reals, input, as_times != 0, out,
                          error);
}

void lk_arrow_column_free(lk_arrow_column *column) {
    lk_imported *result = (lk_imported *)column;
    if (result != NULL) {
        lk_drained_free(&result->drained);
        lk_layout_free(&result->layout);
        lk_free(result->values);
        lk_free(result->validity);
        lk_free(result->names);
        lk_free(result);
    }
}
