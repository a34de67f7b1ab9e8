#include "driver/record.h"

#include "core/error.h"
#include "core/memory.h"

const lk_argument *lk_record_input(const lk_record_call *call, const char *name) {
    for (int64_t i = 0; i < call->count; i++) {
        if (strcmp(call->arguments[i].name, name) == 0) {
            return &call->arguments[i];
        }
    }
    return NULL;
}

lk_status lk_record_add_offsets(lk_record *record, int64_t rows, lk_error *error) {
    record->offsets = lk_alloc_zeroed(rows + 1, sizeof *record->offsets);
    return record->offsets == NULL ? LK_NO_MEMORY(error) : LK_OK;
}

lk_status lk_record_list_rows(lk_record *record, int64_t samples, lk_error *error) {
    record->view.sample_offsets = record->sample_offsets =
        lk_alloc_zeroed(samples + 1, sizeof *record->sample_offsets);
    return record->sample_offsets == NULL ? LK_NO_MEMORY(error) : LK_OK;
}

lk_status lk_record_allocate(lk_record *record, int64_t rows, lk_error *error) {
    int64_t numbers = 0;
    int64_t texts = 0;
    for (int64_t i = 0; i < record->view.n_fields; i++) {
        lk_result_field *field = &record->fields[i];
        int64_t *total = lk_field_has_numbers(field->info) ? &numbers : &texts;
        field->offsets = field->info->listed ? record->offsets : NULL;
        field->length = field->info->listed ? record->offsets[rows]
                                            : rows * lk_field_items(field->info, record->width);
        if (field->length > INT64_MAX - *total) {
            return LK_NO_MEMORY(error);
        }
        *total += field->length;
    }
    record->view.rows = rows;
    if (record->numbers == NULL) {
        record->numbers = lk_alloc(numbers, sizeof *record->numbers);
    }
    record->view.numbers = record->numbers;
    record->texts = lk_alloc_zeroed(texts, sizeof *record->texts);
    if (record->numbers == NULL || record->texts == NULL) {
        return LK_NO_MEMORY(error);
    }
    numbers = texts = 0;
    for (int64_t i = 0; i < record->view.n_fields; i++) {
        lk_result_field *field = &record->fields[i];
        if (lk_field_has_numbers(field->info)) {
            field->numbers = record->numbers + numbers;
            numbers += field->length;
        } else {
            field->texts = record->texts + texts;
            texts += field->length;
        }
    }
    return LK_OK;
}

static lk_result_field field_named(const lk_record *record, const char *name) {
    for (int64_t i = 0; i < record->view.n_fields; i++) {
        if (strcmp(record->fields[i].info->name, name) == 0) {
            return record->fields[i];
        }
    }
    return (lk_result_field){0};
}

double *lk_record_numbers(const lk_record *record, const char *name) {
    return (double *)field_named(record, name).numbers;
}

lk_bytes *lk_record_texts(const lk_record *record, const char *name) {
    return (lk_bytes *)field_named(record, name).texts;
}

void lk_record_copy(const lk_record *record, const char *name, const double *first, size_t step) {
    const lk_result_field field = field_named(record, name);
    for (int64_t i = 0; i < field.length; i++) {
        memcpy((double *)field.numbers + i, (const char *)first + (size_t)i * step, sizeof *first);
    }
}
