#include "arrow/durations.h"

#include "arrow/export.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"

const char *lk_duration_format(const lk_arrow_argument *input) {
    const char *format = input->column == NULL ? lk_value_type(input->schema)->format : "";
    if (strncmp(format, "tD", 2) != 0 || strlen(format) != 3 || strchr("smun", format[2]) == NULL) {
        return NULL;
    }
    return format[2] == 'n' ? "tDn" : "tDu";
}

lk_status lk_import_durations(const lk_arrow_argument *input, lk_imported *result,
                              lk_error *error) {
    LK_TRY(lk_import_times(input, result, error));
    lk_column *column = &result->shown.argument.column;
    double *reals = lk_alloc(column->length, sizeof *reals);
    LK_TRY(reals == NULL ? LK_NO_MEMORY(error) : LK_OK);
    const double factor = column->tick == 1 ? 1 : (double)column->tick / 1000;
    for (int64_t row = 0; row < column->length; row++) {
        reals[row] = (double)lk_column_integer(column, row) * factor;
    }
    lk_free(result->values);
    column->values = result->values = reals;
    column->type = LK_FLOAT64;
    column->tick = 0;
    return LK_OK;
}

lk_status lk_export_durations(const double *results, struct ArrowArray *array, lk_error *error) {
    const int64_t bytes = lk_ceil_div(array->length, 8);
    uint8_t *validity = lk_array_buffer(array, 0, bytes, 1);
    int64_t *ticks = lk_array_buffer(array, 1, array->length, sizeof *ticks);
    LK_TRY(validity == NULL || ticks == NULL ? LK_NO_MEMORY(error) : LK_OK);
    memset(validity, 0, (size_t)bytes);
    for (int64_t row = 0; row < array->length; row++) {
        if (fabs(results[row]) >= 0x1p63) {
            return LK_INVALID(error, "a result is too long for a duration of 64 bits; divide the "
                                     "data by a duration such as one second");
        }
        const bool present = !isnan(results[row]);
        ticks[row] = present ? (int64_t)rint(results[row]) : 0;
        validity[row >> 3] |= (uint8_t)(present << (row & 7));
        array->null_count += !present;
    }
    return LK_OK;
}
