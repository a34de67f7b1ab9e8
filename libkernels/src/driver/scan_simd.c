#include "driver/scan.h"

#include "simd/shuffle.h"

/* The validity of the LK_LANES rows from `row` on, in a column of stride 1. */
LK_INLINE lk_mask validity_at(const lk_column *column, int64_t row) {
    if (column->validity == NULL) {
        return lk_mask_full();
    }
    const int64_t first = column->validity_offset + row;
    const unsigned low = column->validity[first >> 3];
    const unsigned high = column->validity[(first + LK_LANES - 1) >> 3];
    return lk_mask_from_bits((low | high << 8) >> (first & 7));
}

LK_INLINE lk_mask present_at(const lk_column *column, int64_t row, lk_vec values) {
    const lk_mask valid = validity_at(column, row);
    return column->nan_is_missing ? lk_mask_and(valid, lk_vec_is_number(values)) : valid;
}

/* The rows that whole vectors can cover. */
LK_INLINE int64_t vector_rows(const lk_column *column) {
    return column->stride == 1 ? column->length - column->length % LK_LANES : 0;
}

int64_t LK_PER_ISA(lk_gather_present)(const lk_column *column, double *out, bool *has_nan) {
    const lk_column from = *column;
    const double *values = from.values;
    lk_mask nans = lk_mask_from_bits(0);
    int64_t count = 0;
    int64_t row = 0;
    for (; row < vector_rows(&from); row += LK_LANES) {
        const lk_vec next = lk_vec_load(values + row);
        const lk_mask present = present_at(&from, row, next);
        nans = lk_mask_or(nans, lk_mask_and_not(present, lk_vec_is_number(next)));
        const unsigned bits = lk_mask_bits(present);
        lk_vec_store(out + count, lk_vec_partition(next, bits));
        count += lk_lane_count(bits);
    }
    bool found = lk_mask_any(nans);
    for (; row < from.length; row++) {
        if (lk_column_present(&from, row)) {
            out[count] = lk_column_real(&from, row);
            found |= isnan(out[count]) != 0;
            count++;
        }
    }
    *has_nan = found;
    return count;
}

void LK_PER_ISA(lk_copy_marked)(const lk_column *column, double nan, double *out) {
    const lk_column from = *column;
    const double kept_nan = from.nan_is_missing ? NAN : nan;
    int64_t row = 0;
    for (; row < vector_rows(&from); row += LK_LANES) {
        const lk_vec next = lk_vec_load((const double *)from.values + row);
        const lk_vec marked = lk_vec_select(lk_vec_is_number(next), next, lk_vec_splat(kept_nan));
        lk_vec_store(out + row, lk_vec_select(validity_at(&from, row), marked, lk_vec_splat(NAN)));
    }
    for (; row < from.length; row++) {
        const double value = lk_column_real(&from, row);
        out[row] = !lk_column_present(&from, row) ? NAN : isnan(value) ? nan : value;
    }
}

/* A quick test of SWEEP values: true if all are between the bounds, and none is NaN. */
enum { SWEEP = 8 * LK_LANES };
LK_INLINE bool all_between(const double *values, double low, double high) {
    lk_vec least = lk_vec_load_once(values);
    lk_vec greatest = least;
    lk_vec sum = least; /* To keep a NaN, which the extremes may drop. */
    LK_UNROLL
    for (int i = LK_LANES; i < SWEEP; i += LK_LANES) {
        const lk_vec next = lk_vec_load_once(values + i);
        LK_PREFETCH_AT(values, i + 512);
        least = lk_vec_min(least, next);
        greatest = lk_vec_max(greatest, next);
        sum = lk_vec_add(sum, next);
    }
    return lk_mask_all(
        lk_mask_and(lk_vec_is_number(sum), lk_mask_and(lk_vec_le(lk_vec_splat(low), least),
                                                       lk_vec_le(greatest, lk_vec_splat(high)))));
}

int64_t LK_PER_ISA(lk_find_outside)(const lk_column *column, double low, double high) {
    const lk_column from = *column;
    int64_t row = 0;
    while (row + SWEEP <= vector_rows(&from) &&
           all_between((const double *)from.values + row, low, high)) {
        row += SWEEP;
    }
    for (; row < vector_rows(&from); row += LK_LANES) {
        const lk_vec next = lk_vec_load((const double *)from.values + row);
        const lk_mask between =
            lk_mask_and(lk_vec_le(lk_vec_splat(low), next), lk_vec_le(next, lk_vec_splat(high)));
        const lk_mask allowed = lk_mask_or(between, lk_vec_eq(next, lk_vec_zero()));
        if (!lk_mask_all(allowed) &&
            lk_mask_any(lk_mask_and_not(present_at(&from, row, next), allowed))) {
            break;
        }
    }
    for (; row < from.length; row++) {
        const double value = lk_column_real(&from, row);
        if (!((low <= value && value <= high) || value == 0) && lk_column_present(&from, row)) {
            return row;
        }
    }
    return -1;
}

bool LK_PER_ISA(lk_is_sorted)(const lk_column *column) {
    const int64_t n = column->length;
    int64_t descents = 0; /* The compiler turns both loops into vector code. */
    if (n == 0) {
        return true;
    }
    if (column->type == LK_FLOAT64) {
        const double *times = column->values;
        for (int64_t row = 1; row < n; row++) {
            descents += !(times[row - 1] <= times[row]);
        }
        return descents == 0 && isfinite(times[0]) && isfinite(times[n - 1]);
    }
    const int64_t *times = column->values;
    for (int64_t row = 1; row < n; row++) {
        descents += times[row - 1] > times[row];
    }
    return descents == 0 && times[0] != INT64_MIN;
}

bool LK_PER_ISA(lk_any_missing)(const lk_column *column) {
    const lk_column from = *column;
    if (from.validity == NULL && !from.nan_is_missing) {
        return false;
    }
    int64_t row = 0;
    for (; row < vector_rows(&from); row += LK_LANES) {
        if (!lk_mask_all(present_at(&from, row, lk_vec_load((const double *)from.values + row)))) {
            return true;
        }
    }
    while (row < from.length && lk_column_present(&from, row)) {
        row++;
    }
    return row < from.length;
}

uint64_t LK_PER_ISA(lk_present_bits)(const lk_column *column) {
    const lk_column from = *column;
    uint64_t bits = 0;
    int64_t row = 0;
    for (; row < vector_rows(&from) && from.type < LK_DURATION; row += LK_LANES) {
        const lk_vec next = lk_vec_load((const double *)from.values + row);
        bits |= (uint64_t)lk_mask_bits(present_at(&from, row, next)) << row;
    }
    for (; row < from.length; row++) {
        bits |= (uint64_t)lk_column_has_value(&from, row) << row;
    }
    return bits;
}

LK_INLINE void transpose_square(const double *from, int64_t from_stride, double *to,
                                int64_t to_stride) {
    const double *streams[LK_LANES];
    lk_vec transposed[LK_LANES];
    LK_UNROLL
    for (int lane = 0; lane < LK_LANES; lane++) {
        streams[lane] = from + lane * from_stride;
    }
    lk_vec_load_transposed(streams, 0, transposed);
    LK_UNROLL
    for (int lane = 0; lane < LK_LANES; lane++) {
        lk_vec_store(to + lane * to_stride, transposed[lane]);
    }
}

/* Prefetch the first `width` values of LK_LANES rows of a matrix, PREFETCH_DISTANCE rows ahead. */
LK_INLINE void prefetch_rows(const double *values, int64_t stride, int64_t width) {
    enum { PREFETCH_DISTANCE = 16, CACHE_LINE = 8 };
    for (int line = PREFETCH_DISTANCE; line < PREFETCH_DISTANCE + LK_LANES; line++) {
        for (int64_t at = 0; at < width + CACHE_LINE - 1; at += CACHE_LINE) {
            LK_PREFETCH_AT(values, line * stride + lk_min(at, width - 1));
        }
    }
}

/* The outer loop runs along the longer dimension. Its rows lie too far apart for the hardware
 * prefetcher, so they are prefetched here. */
void LK_PER_ISA(lk_transpose)(const double *from, int64_t from_stride, double *to,
                              int64_t to_stride, int64_t rows, int64_t columns) {
    const int64_t whole_rows = rows - rows % LK_LANES;
    const int64_t whole_columns = columns - columns % LK_LANES;
    for (int64_t r = 0; rows >= columns && r < whole_rows; r += LK_LANES) {
        prefetch_rows(from + r * from_stride, from_stride, columns);
        for (int64_t c = 0; c < whole_columns; c += LK_LANES) {
            transpose_square(from + r * from_stride + c, from_stride, to + c * to_stride + r,
                             to_stride);
        }
    }
    for (int64_t c = 0; rows < columns && c < whole_columns; c += LK_LANES) {
        prefetch_rows(to + c * to_stride, to_stride, rows);
        for (int64_t r = 0; r < whole_rows; r += LK_LANES) {
            transpose_square(from + r * from_stride + c, from_stride, to + c * to_stride + r,
                             to_stride);
        }
    }
    for (int64_t r = 0; r < rows; r++) {
        for (int64_t c = r < whole_rows ? whole_columns : 0; c < columns; c++) {
            to[c * to_stride + r] = from[r * from_stride + c];
        }
    }
}

int64_t LK_PER_ISA(lk_validity_of)(const double *results, int64_t count, uint8_t *bits) {
    const lk_vec missing = lk_vec_splat(lk_missing());
    int64_t total = 0;
    for (int64_t row = 0; row < count; row += 8) {
        unsigned absent = 0;
        if (row + 8 <= count) {
            LK_UNROLL
            for (int i = 0; i < 8; i += LK_LANES) {
                absent |= lk_mask_bits(lk_vec_same_bits(lk_vec_load(results + row + i), missing))
                          << i;
            }
        } else {
            for (int i = 0; row + i < count; i++) {
                absent |= (unsigned)(lk_to_bits(results[row + i]) == LK_MISSING_BITS) << i;
            }
        }
        bits[row >> 3] = (uint8_t)~absent;
        for (; absent != 0; absent &= absent - 1) {
            total++;
        }
    }
    return total;
}
