/* Arrow inputs of numbers and times, as plain columns. */
#include "arrow/numbers.h"
#include "arrow/source.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"

typedef struct imported {
    lk_arrow_column shown;
    lk_drained drained;
    lk_layout layout;
    void *values; /* Ours if the input had to be converted, as is */
    uint8_t *validity;
} imported;

typedef struct conversion {
    imported *result;
    lk_number_type type;  /* Of the values, or of the dictionary's. */
    lk_number_type index; /* Of the indices, if there is a dictionary. */
    bool dictionary;
    lk_error *error;
} conversion;

static lk_status malformed(const conversion *job) {
    return LK_INVALID(job->error,
                      "a chunk of %s does not match its schema; pass valid Arrow arrays",
                      job->result->shown.argument.name);
}

static bool has_values(const lk_number_type *type, const struct ArrowArray *array) {
    return array != NULL && (type->storage == 'n' || array->length == 0 ||
                             (array->n_buffers == 2 && array->buffers[1] != NULL));
}

static lk_status mark_missing(const conversion *job, int64_t row) {
    imported *result = job->result;
    if (result->validity == NULL) {
        const int64_t bytes = result->layout.rows / 8 + 1;
        result->validity = lk_alloc(bytes, 1);
        if (result->validity == NULL) {
            return LK_NO_MEMORY(job->error);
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
            LK_TRY(mark_missing(job, row + i));
        } else if (may_wrap && integers[i] < 0) {
            return LK_INVALID(job->error, "%s has a time of 2^63 or more; subtract an origin",
                              argument->name);
        }
    }
    return LK_OK;
}

static lk_status convert_run(void *context, const struct ArrowArray *array, int64_t position,
                             int64_t count, int64_t row) {
    const conversion *job = context;
    if (!job->dictionary) {
        return has_values(&job->type, array) ? convert_plain(job, array, position, count, row)
                                             : malformed(job);
    }
    const struct ArrowArray *entries = array->dictionary;
    if (!has_values(&job->index, array) || !has_values(&job->type, entries)) {
        return malformed(job);
    }
    for (int64_t i = 0; i < count; i++) {
        int64_t entry;
        lk_read_integers(&job->index, array->buffers[1], position + i, 1, &entry);
        if (!lk_arrow_valid(array, position + i)) {
            memset((double *)job->result->values + row + i, 0, sizeof(double));
            LK_TRY(mark_missing(job, row + i));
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
    if (has_values(&job->type, array) && (uintptr_t)array->buffers[1] % sizeof(double) == 0) {
        column->values = (const double *)array->buffers[1] + position;
        column->validity = array->null_count == 0 ? NULL : array->buffers[0];
        column->validity_offset = position;
    }
    return LK_OK;
}

static lk_status read_types(const lk_arrow_argument *input, bool as_times, conversion *job) {
    const struct ArrowSchema *items = lk_list_items(input->schema);
    const struct ArrowSchema *leaf = items == NULL ? input->schema : items;
    job->dictionary = leaf->dictionary != NULL && leaf->dictionary->format != NULL;
    if (job->dictionary) {
        LK_TRY(lk_number_type_of(leaf->format, input->name, false, &job->index, job->error));
        LK_TRY(job->index.type == LK_INT64 ? LK_OK : malformed(job));
        leaf = leaf->dictionary;
    }
    return lk_number_type_of(leaf->format, input->name, as_times, &job->type, job->error);
}

static lk_status import(lk_arrow_argument input, bool as_times, imported *result, lk_error *error) {
    lk_argument *argument = &result->shown.argument;
    *argument = (lk_argument){.name = input.name};
    result->shown.lists = -1;
    LK_TRY(lk_drain(&input, true, &result->drained, error));
    if (input.column != NULL) {
        return lk_column_adopt(input.column, input.name, as_times, &argument->column, error);
    }
    conversion job = {.result = result, .error = error};
    LK_TRY(read_types(&input, as_times, &job));
    LK_TRY(lk_layout_of(&input, &result->layout, error));
    result->shown.lists = result->layout.lists;
    result->shown.list_validity = result->layout.validity;
    argument->offsets = result->layout.offsets;
    lk_column *column = &argument->column;
    *column = (lk_column){.length = result->layout.rows,
                          .stride = 1,
                          .tick = job.type.tick,
                          .type = (int32_t)(as_times ? job.type.type : LK_FLOAT64)};
    if (result->layout.runs == 1 && !job.dictionary &&
        job.type.storage == (column->type == LK_FLOAT64 ? 'g' : 'l')) {
        LK_TRY(lk_visit_rows(&input, borrow_run, &job));
    }
    if (column->values != NULL) {
        return LK_OK;
    }
    column->values = result->values = lk_alloc(column->length, sizeof(double));
    LK_TRY(result->values == NULL ? LK_NO_MEMORY(error) : lk_visit_rows(&input, convert_run, &job));
    column->validity = result->validity;
    return LK_OK;
}

lk_status lk_arrow_import(const lk_arrow_argument *input, int as_times, lk_arrow_column **out,
                          lk_error *error) {
    if (input == NULL || input->name == NULL || out == NULL) {
        return LK_INVALID(error, "the input, its name or out is NULL; pass all three");
    }
    imported *result = lk_alloc_zeroed(1, sizeof *result);
    if (result == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_status status = import(*input, as_times != 0, result, error);
    if (status == LK_OK) {
        *out = &result->shown;
    } else {
        lk_arrow_column_free(&result->shown);
    }
    return status;
}

void lk_arrow_column_free(lk_arrow_column *column) {
    imported *result = (imported *)column;
    if (result != NULL) {
        lk_drained_free(&result->drained);
        lk_layout_free(&result->layout);
        lk_free(result->values);
        lk_free(result->validity);
        lk_free(result);
    }
}
