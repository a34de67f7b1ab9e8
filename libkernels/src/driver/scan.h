/* Vector passes over a column that every family needs. */
#ifndef LK_DRIVER_SCAN_H
#define LK_DRIVER_SCAN_H

#include "core/column.h"
#include "core/isa.h"

/* Copy the rows that are not missing to `out`, which must be as long as the column, and return how
 * many there are. `*has_nan` says whether one of them is NaN. `out` may be the values of a column
 * of stride 1. */
LK_DECLARE_PER_ISA(int64_t, lk_gather_present,
                   (const lk_column *column, double *out, bool *has_nan));

/* Copy all rows to `out`, with NaN for a missing one and `nan` for a NaN that is not missing. */
LK_DECLARE_PER_ISA(void, lk_copy_marked, (const lk_column *column, double nan, double *out));

/* The first row that is not missing and is neither 0 nor between `low` and `high`, or -1. A NaN is
 * never between them. */
LK_DECLARE_PER_ISA(int64_t, lk_find_outside, (const lk_column *column, double low, double high));

/* Whether the values of a column of stride 1, of any type, never decrease, and include no NaN,
 * infinity or NaT. */
LK_DECLARE_PER_ISA(bool, lk_is_sorted, (const lk_column *column));

/* Whether any row is missing. */
LK_DECLARE_PER_ISA(bool, lk_any_missing, (const lk_column *column));

/* For a column of at most 64 rows, of any type: bit r says whether row r holds a value. */
LK_DECLARE_PER_ISA(uint64_t, lk_present_bits, (const lk_column *column));

/* to[c * to_stride + r] = from[r * from_stride + c], for r < rows and c < columns. */
LK_DECLARE_PER_ISA(void, lk_transpose,
                   (const double *from, int64_t from_stride, double *to, int64_t to_stride,
                    int64_t rows, int64_t columns));

/* Write Arrow's validity bitmap for `count` results, and return how many are missing. */
LK_DECLARE_PER_ISA(int64_t, lk_validity_of, (const double *results, int64_t count, uint8_t *bits));

#endif
