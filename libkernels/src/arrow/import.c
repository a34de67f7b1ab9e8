/* Arrow inputs of numbers and times, as plain columns. */
#include "arrow/import.h"

#include "arrow/decimals.h"
#include "arrow/dictionary.h"
#include "arrow/metadata.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"
#include "core/warning.h"

/* What shows whether decimals that serve as times or labels survive as doubles. */
typedef struct rounding {
    bool any_long;          /* Some have so many digits that they could share a double. */
    bool counting;          /* So a second pass counts the distinct */
    lk_dictionary decimals; /* values as they are stored, */
    lk_dictionary doubles;  /* and as they are read. */
} rounding;

typedef struct conversion {
    lk_imported *result;
    lk_number_type type;  /* Of the values, or of the dictionary's. */
    lk_number_type index; /* Of the indices, if there is a dictionary. */
    bool dictionary;
    rounding *rounding; /* NULL unless the values are such decimals. */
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

static lk_status refuse_rounding(const conversion *job) {
    return LK_INVALID(job->error,
                      "%s has values of more than 15 digits, which would be rounded; cast times to "
                      "Int64 in their smallest unit or to datetimes, and labels to text",
                      job->result->shown.argument.name);
}

static lk_status check_decimal(const conversion *job, const uint8_t *bytes, const double *value) {
    rounding *seen = job->rounding;
    if (seen->counting) {
        const lk_bytes read = {(const uint8_t *)value, sizeof *value};
        return lk_dictionary_number(&seen->decimals, (lk_bytes){bytes, job->type.bytes}) < 0 ||
                       lk_dictionary_number(&seen->doubles, read) < 0
                   ? LK_NO_MEMORY(job->error)
                   : LK_OK;
    }
    /* The last digits of a quotient such as 1/3 mean nothing, but those of a timestamp do. From
     * 2^23 on, doubles are more than 1e-9 apart. */
    const double significand = lk_significand_of_decimal(&job->type, bytes);
    seen->any_long |= significand >= 0x1p52;
    return significand >= 0x1p53 && fabs(*value) >= 0x1p23 ? refuse_rounding(job) : LK_OK;
}

/* Whether a whole number that was read as `value` was changed by that. One of 128 bits may be. */
static bool is_rounded(const lk_number_type *type, const void *values, int64_t position,
                       double value) {
    if (type->storage == 'd') {
        return type->scale == 0;
    }
    int64_t exact;
    lk_read_integers(type, values, position, 1, &exact);
    return type->storage == 'L' ? value >= 0x1p64 || (uint64_t)value != (uint64_t)exact
                                : value >= 0x1p63 || (int64_t)value != exact;
}

static void warn_if_rounded(const lk_number_type *type, const struct ArrowArray *array,
                            int64_t position, int64_t count, const double *reals) {
    for (int64_t i = 0; i < count; i++) {
        if (fabs(reals[i]) >= 0x1p53 && lk_arrow_valid(array, position + i) &&
            is_rounded(type, array->buffers[1], position + i, reals[i])) {
            lk_warn("the data have integers beyond 2^53, which are rounded, so that small "
                    "differences between them are lost; subtract an origin from them first");
            return;
        }
    }
}

static lk_status convert_plain(const conversion *job, const struct ArrowArray *array,
                               int64_t position, int64_t count, int64_t row) {
    const lk_argument *argument = &job->result->shown.argument;
    const bool all_null = job->type.storage == 'n';
    const void *values = all_null ? NULL : array->buffers[1];
    int64_t *integers = (int64_t *)job->result->values + row;
    if (argument->column.type == LK_FLOAT64) {
        double *reals = (double *)job->result->values + row;
        lk_read_reals(&job->type, values, position, count, reals);
        if (strchr("lLd", job->type.storage) != NULL) {
            warn_if_rounded(&job->type, array, position, count, reals);
        }
    } else {
        lk_read_integers(&job->type, values, position, count, integers);
    }
    const bool may_wrap = job->type.storage == 'L' && argument->column.type != LK_FLOAT64;
    const bool each_row = all_null || may_wrap || job->rounding != NULL || array->null_count != 0;
    for (int64_t i = 0; each_row && i < count; i++) {
        if (all_null || !lk_arrow_valid(array, position + i)) {
            LK_TRY(lk_mark_missing(job->result, row + i, job->error));
        } else if (may_wrap && integers[i] < 0) {
            return LK_INVALID(job->error,
                              "%s has a value of 2^63 or more; subtract an origin from times, and "
                              "cast labels to text",
                              argument->name);
        } else if (job->rounding != NULL) {
            LK_TRY(check_decimal(job, (const uint8_t *)values + (position + i) * job->type.bytes,
                                 (const double *)job->result->values + row + i));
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

/* Convert decimals, unless two would become one double, and so one time or one group. */
static lk_status convert_exactly(const lk_arrow_argument *input, conversion job) {
    rounding seen = {0};
    job.rounding = &seen;
    lk_status status = lk_visit_rows(input, convert_run, &job);
    if (status == LK_OK && seen.any_long) {
        seen.counting = true;
        status = lk_visit_rows(input, convert_run, &job);
    }
    if (status == LK_OK && seen.doubles.count != seen.decimals.count) {
        status = refuse_rounding(&job);
    }
    lk_dictionary_free(&seen.decimals);
    lk_dictionary_free(&seen.doubles);
    return status;
}

static lk_status import_numbers(const lk_arrow_argument *input, bool as_times, lk_imported *result,
                                lk_error *error) {
    const struct ArrowSchema *row = lk_row_type(input->schema);
    const struct ArrowSchema *value = lk_value_type(input->schema);
    conversion job = {.result = result, .dictionary = value != row, .error = error};
    LK_TRY(job.dictionary ? lk_index_type_of(row->format, input->name, &job.index, error) : LK_OK);
    LK_TRY(lk_value_type_of(input, as_times, &job.type, error));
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
    LK_TRY(result->values == NULL ? LK_NO_MEMORY(error) : LK_OK);
    LK_TRY(as_times && job.type.storage == 'd' ? convert_exactly(input, job)
                                               : lk_visit_rows(input, convert_run, &job));
    column->validity = result->validity;
    return LK_OK;
}

static lk_status import_reals(const lk_arrow_argument *input, lk_imported *result,
                              lk_error *error) {
    return import_numbers(input, false, result, error);
}

lk_status lk_import_times(const lk_arrow_argument *input, lk_imported *result, lk_error *error) {
    return import_numbers(input, true, result, error);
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
    LK_TRY(lk_check_extensions(&input, error));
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
        lk_free((void *)result->levels.values);
        lk_free(result);
    }
}
