/* Arrow inputs of labels. Numbers order as they are; text is numbered. */
#include "arrow/dictionary.h"
#include "arrow/import.h"
#include "arrow/metadata.h"
#include "arrow/numbers.h"
#include "core/column.h"
#include "core/error.h"
#include "core/threads.h"

typedef struct numbering {
    lk_imported *result;
    const char *name;
    const char *format; /* Of the labels themselves. */
    bool is_text;
    lk_number_type type; /* Of those, unless they are text. */
    bool indexed;        /* The input has Arrow dictionaries, */
    lk_number_type index;
    bool ordered;
    const struct ArrowArray *entries; /* of which the one that was last numbered whole */
    lk_scratch numbers;               /* has these numbers. */
    lk_dictionary found;
    lk_error *error;
} numbering;

/* The number of the label at `position` of `array`, or -1 if it is null. */
static lk_status number_label(numbering *job, const struct ArrowArray *array, int64_t position,
                              int64_t *out) {
    *out = -1;
    if (job->type.storage == 'n' || !lk_arrow_valid(array, position)) {
        return LK_OK;
    }
    lk_bytes text = {0};
    lk_number_text shown;
    if (job->is_text ? !lk_bytes_at(job->format, array, position, &text)
                     : !lk_has_values(&job->type, array)) {
        return lk_refuse_chunk(job->name, job->error);
    }
    if (!job->is_text) {
        shown = lk_read_as_text(&job->type, array->buffers[1], position);
        text = (lk_bytes){(const uint8_t *)shown.text, (int64_t)strlen(shown.text)};
    }
    *out = lk_dictionary_number(&job->found, text);
    return *out < 0 ? LK_NO_MEMORY(job->error) : LK_OK;
}

static lk_status number_entries(numbering *job, const struct ArrowArray *entries) {
    int64_t *numbers = lk_scratch_get(&job->numbers, entries->length, sizeof *numbers);
    LK_TRY(numbers == NULL ? LK_NO_MEMORY(job->error) : LK_OK);
    for (int64_t i = 0; i < entries->length; i++) {
        LK_TRY(number_label(job, entries, entries->offset + i, &numbers[i]));
    }
    job->entries = entries;
    return LK_OK;
}

static lk_status number_entry(numbering *job, const struct ArrowArray *array, int64_t position,
                              int64_t *out) {
    const struct ArrowArray *entries = array->dictionary;
    int64_t entry;
    lk_read_integers(&job->index, array->buffers[1], position, 1, &entry);
    *out = -1;
    if (!lk_arrow_valid(array, position)) {
        return LK_OK;
    }
    if (entry < 0 || entry >= entries->length) {
        return lk_refuse_chunk(job->name, job->error);
    }
    if (entries != job->entries) {
        return number_label(job, entries, entries->offset + entry, out);
    }
    *out = ((const int64_t *)job->numbers.block)[entry];
    return LK_OK;
}

static lk_status number_run(void *context, const struct ArrowArray *array, int64_t position,
                            int64_t count, int64_t row) {
    numbering *job = context;
    const struct ArrowArray *entries = array->dictionary;
    if (job->indexed && (entries == NULL || !lk_has_values(&job->index, array))) {
        return lk_refuse_chunk(job->name, job->error);
    }
    /* A dictionary may be that of a whole table, and far longer than these rows. */
    if (job->indexed && entries != job->entries && (job->ordered || entries->length <= count)) {
        LK_TRY(number_entries(job, entries));
    }
    int64_t *out = (int64_t *)job->result->values + row;
    for (int64_t i = 0; i < count; i++) {
        LK_TRY(job->indexed ? number_entry(job, array, position + i, &out[i])
                            : number_label(job, array, position + i, &out[i]));
        LK_TRY(out[i] < 0 ? lk_mark_missing(job->result, row + i, job->error) : LK_OK);
        LK_TRY((row + i) % 0x40000 == 0x3FFFF ? lk_poll(job->error) : LK_OK);
    }
    return LK_OK;
}

static lk_status number_rows(const lk_arrow_argument *input, numbering *job) {
    lk_imported *result = job->result;
    int64_t *values = result->values = lk_alloc(result->layout.rows, sizeof *values);
    LK_TRY(values == NULL ? LK_NO_MEMORY(job->error) : lk_visit_rows(input, number_run, job));
    int64_t *places = lk_scratch_get(&job->numbers, job->found.count, sizeof *places);
    const char **names = places ? lk_dictionary_names(&job->found, !job->ordered, places) : NULL;
    if (names == NULL) {
        return LK_NO_MEMORY(job->error);
    }
    for (int64_t row = 0; row < result->layout.rows; row++) {
        values[row] = values[row] < 0 ? 0 : places[values[row]];
    }
    result->names = (void *)names;
    result->shown.names = names;
    result->shown.n_names = job->found.count;
    result->shown.ordered = job->ordered;
    result->shown.argument.column = (lk_column){.values = values,
                                                .length = result->layout.rows,
                                                .stride = 1,
                                                .validity = result->validity,
                                                .type = LK_INT64};
    return LK_OK;
}

/* Number the entries of an ordered dictionary, whose rows have been imported as plain values, and
 * keep the value for each number. */
static lk_status number_values(const lk_arrow_argument *input, numbering *job) {
    lk_imported *result = job->result;
    const lk_column plain = result->shown.argument.column;
    int64_t *values = result->values;
    const lk_status status = number_rows(input, job);
    int64_t *levels = status == LK_OK ? lk_alloc_zeroed(job->found.count, sizeof *levels) : NULL;
    for (int64_t row = 0; levels != NULL && row < plain.length; row++) {
        if (lk_column_present(&plain, row)) {
            memcpy(levels + ((const int64_t *)result->values)[row], values + row, sizeof *levels);
        }
    }
    result->levels =
        (lk_column){levels, job->found.count, 1, .tick = plain.tick, .type = plain.type};
    lk_free(values);
    return status == LK_OK && levels == NULL ? LK_NO_MEMORY(job->error) : status;
}

static lk_status import_labels(const lk_arrow_argument *input, lk_imported *result,
                               lk_error *error) {
    const struct ArrowSchema *row = lk_row_type(input->schema);
    numbering job = {result, input->name, lk_value_type(input->schema)->format, .error = error};
    job.indexed = lk_value_type(input->schema) != row;
    job.ordered = job.indexed && lk_is_ordered(row);
    job.is_text = lk_is_text(job.format);
    if (!job.is_text) {
        if (lk_value_type_of(input, true, &job.type, NULL) != LK_OK) {
            return LK_WRONG_TYPE(error,
                                 "%s has the Arrow type '%.40s'; pass text, categories or numbers, "
                                 "and join several columns into one text with a separator",
                                 input->name, job.format);
        }
        LK_TRY(lk_import_times(input, result, error));
        if (!job.ordered) {
            return LK_OK;
        }
    }
    LK_TRY(job.indexed ? lk_index_type_of(row->format, input->name, &job.index, error) : LK_OK);
    const lk_status status = job.is_text ? number_rows(input, &job) : number_values(input, &job);
    lk_scratch_free(&job.numbers);
    lk_dictionary_free(&job.found);
    return status;
}

lk_status lk_arrow_import_labels(const lk_arrow_argument *input, lk_arrow_column **out,
                                 lk_error *error) {
    return lk_import_with(import_labels, input, true, out, error);
}
