/* Reading rows of an lk_column that lk_column_adopt has checked, so that its stride is not 0. */
#ifndef LK_CORE_COLUMN_H
#define LK_CORE_COLUMN_H

#include "core/common.h"

/* Check a caller's column, called `name` in messages, and copy it to `out` with its defaults filled
 * in. Only if `times` may it be of a type other than LK_FLOAT64. */
lk_status lk_column_adopt(const lk_column *given, const char *name, bool times, lk_column *out,
                          lk_error *error);

static inline bool lk_bit(const uint8_t *bits, int64_t index) {
    return (bits[index >> 3] >> (index & 7) & 1) != 0;
}

static inline double lk_column_real(const lk_column *column, int64_t row) {
    return ((const double *)column->values)[row * column->stride];
}

static inline int64_t lk_column_integer(const lk_column *column, int64_t row) {
    return ((const int64_t *)column->values)[row * column->stride];
}

static inline bool lk_column_present(const lk_column *column, int64_t row) {
    if (column->validity != NULL &&
        !lk_bit(column->validity, column->validity_offset + row * column->stride)) {
        return false;
    }
    return !(column->nan_is_missing && isnan(lk_column_real(column, row)));
}

/* The same for a column of any type: among dates and durations, NumPy's NaT is missing too. */
static inline bool lk_column_has_value(const lk_column *column, int64_t row) {
    return lk_column_present(column, row) &&
           (column->type < LK_DURATION || lk_column_integer(column, row) != INT64_MIN);
}

/* Whether the rows are contiguous and none can be missing. */
static inline bool lk_column_is_plain(const lk_column *column) {
    return column->stride == 1 && column->validity == NULL && !column->nan_is_missing;
}

/* Whether some columns are neighbours in one array, whose rows are contiguous. */
static inline bool lk_columns_are_adjacent(const lk_column *columns, int64_t count) {
    bool found = columns->stride > 1;
    for (int64_t j = 1; found && j < count; j++) {
        found =
            columns[j].stride == columns->stride &&
            (uintptr_t)columns[j].values == (uintptr_t)columns->values + (size_t)j * sizeof(double);
    }
    return found;
}

/* The column that starts `elements` further on, and has `length` rows. */
static inline lk_column lk_column_moved(lk_column column, int64_t elements, int64_t length) {
    if (elements != 0 && column.values != NULL) {
        column.values = (const double *)column.values + elements;
        column.validity_offset += elements;
    }
    column.length = length;
    return column;
}

static inline lk_column lk_column_slice(const lk_column *column, int64_t first, int64_t length) {
    return lk_column_moved(*column, first * column->stride, length);
}

static inline lk_column lk_column_of(const double *values, int64_t length) {
    return (lk_column){.values = values, .length = length, .stride = 1};
}

#endif
