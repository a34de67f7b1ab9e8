/* The rows that a tile reads, and the choice of a pivot among them. For sums_simd.c. */
#ifndef LK_MOMENTS_WINDOWS_VIEWS_H
#define LK_MOMENTS_WINDOWS_VIEWS_H

#include "driver/scan.h"
#include "stats/moments/windows/terms.h"

static void scale_values(double *values, int64_t count, double scale) {
    const lk_vec negligible = lk_vec_splat(LK_NEGLIGIBLE / scale);
    for (int64_t row = 0; row < count; row += LK_LANES) {
        const lk_vec value = lk_vec_load(values + row);
        const lk_mask kept = lk_mask_not(lk_vec_lt(lk_vec_abs(value), negligible));
        lk_vec_store(values + row, lk_vec_mul(lk_vec_keep(kept, value), lk_vec_splat(scale)));
    }
}

/* A pointer to one column's rows from `first` on: in place if the kernels can read them there, and
 * otherwise in the tile's staging buffer. `staged` says that the buffer already holds them. */
static const double *column_view(lk_tile *tile, int index, const lk_column *column, int64_t first,
                                 int64_t last, bool staged) {
    if (!lk_given(column)) {
        return tile->staged[index];
    }
    const double scale = index < 2 ? tile->scales[index] : 1;
    if (scale == 1 && is_readable_in_place(column, tile->masked) &&
        tile->staged_last + LK_LANES <= column->length) {
        return (const double *)column->values + first;
    }
    if (!staged) {
        const lk_column rows = lk_column_slice(column, first, last - first);
        LK_PER_ISA(lk_copy_marked)(&rows, tile->masked ? INFINITY : NAN, tile->staged[index]);
        lk_vec_store(tile->staged[index] + rows.length, lk_vec_zero());
        if (scale != 1) {
            scale_values(tile->staged[index], rows.length, scale);
        }
    }
    return tile->staged[index] + (first - tile->staged_first);
}

/* A view of rows `first` to `last` - 1, whose row 0 is `first`. It stays valid until a view of rows
 * outside that range is taken. */
static view view_of(lk_tile *tile, int64_t first, int64_t last) {
    const bool staged = first >= tile->staged_first && last <= tile->staged_last;
    if (!staged) {
        tile->staged_first = first;
        tile->staged_last = last;
    }
    return (view){column_view(tile, 0, &tile->data->x, first, last, staged),
                  column_view(tile, 1, &tile->data->y, first, last, staged),
                  column_view(tile, 2, &tile->data->weights, first, last, staged)};
}

LK_INLINE bool is_usable(variant v, view rows, int64_t row) {
    return isfinite(rows.x[row]) && (!v.pair || isfinite(rows.y[row])) &&
           (!v.weighted || rows.weights[row] > 0);
}

LK_INLINE lk_vec median_of(const double *values, const int64_t *rows) {
    return lk_vec_median3(lk_vec_splat(values[rows[0]]), lk_vec_splat(values[rows[1]]),
                          lk_vec_splat(values[rows[2]]));
}

/* The pivot for windows that meet at `split`: the last usable row before it, or the median of the
 * last three, which is seldom an outlier.
 *
 * Rows from `split` to `end` - 1 serve only if there is no usable row before, in which case a
 * window that ends before them is empty. So no result depends, even in its rounding, on a row after
 * its window. */
LK_INLINE pivot pivot_before(variant v, view rows, int64_t split, int64_t end, bool median) {
    int64_t found[3];
    int count = 0;
    const int wanted = median ? 3 : 1;
    LK_UNROLL
    for (int i = 0; i < wanted; i++) {
        int64_t row = count == 0 ? split - 1 : found[count - 1] - 1;
        while (row >= 0 && !is_usable(v, rows, row)) {
            row--;
        }
        if (row < 0) {
            break;
        }
        found[count++] = row;
    }
    if (count == 3) {
        return (pivot){median_of(rows.x, found), v.pair ? median_of(rows.y, found) : lk_vec_zero()};
    }
    int64_t row = count > 0 ? found[0] : split;
    while (count == 0 && row < end && !is_usable(v, rows, row)) {
        row++;
    }
    if (count == 0 && row >= end) {
        return (pivot){lk_vec_zero(), lk_vec_zero()};
    }
    return (pivot){lk_vec_splat(rows.x[row]), v.pair ? lk_vec_splat(rows.y[row]) : lk_vec_zero()};
}

#endif
