/* Arrow inputs of bytes, such as stored states. */
#include "arrow/binary.h"
#include "arrow/import.h"
#include "core/error.h"
#include "core/memory.h"

typedef struct reading {
    const char *name;
    const char *format;
    lk_bytes *rows;
    lk_error *error;
} reading;

static lk_status read_run(void *context, const struct ArrowArray *array, int64_t position,
                          int64_t count, int64_t row) {
    const reading *job = context;
    for (int64_t i = 0; i < count; i++) {
        lk_bytes *bytes = &job->rows[row + i];
        *bytes = (lk_bytes){0};
        if (job->format[0] != 'n' && lk_arrow_valid(array, position + i)) {
            if (!lk_bytes_at(job->format, array, position + i, bytes)) {
                return lk_refuse_chunk(job->name, job->error);
            }
            /* An empty value need not point anywhere, but is not missing. */
            bytes->data = bytes->size == 0 ? (const uint8_t *)"" : bytes->data;
        }
    }
    return LK_OK;
}

lk_status lk_import_bytes(const lk_arrow_argument *input, lk_imported *result, lk_error *error) {
    const char *format = lk_row_type(input->schema)->format;
    if (strcmp(format, "z") != 0 && strcmp(format, "Z") != 0 && strcmp(format, "vz") != 0 &&
        strcmp(format, "n") != 0) {
        return LK_WRONG_TYPE(error, "%s does not hold bytes; pass states from moments_state",
                             input->name);
    }
    lk_bytes *rows = result->values = lk_alloc(result->layout.rows, sizeof *rows);
    result->shown.argument.column = (lk_column){rows, result->layout.rows, .type = LK_BYTES};
    reading job = {input->name, format, rows, error};
    return rows == NULL ? LK_NO_MEMORY(error) : lk_visit_rows(input, read_run, &job);
}
