#include "stats/order/chunk.h"

#include "core/error.h"
#include "driver/scan.h"
#include "simd/vec.h"

/* Write how many of `values` before each row are not NaN, and replace each NaN by `filler`. Both
 * arrays are padded to whole vectors. */
static void count_and_fill(double *values, int64_t rows, double filler, double *before) {
    lk_vec total = lk_vec_zero();
    before[0] = 0;
    for (int64_t r = 0; r < rows; r += LK_LANES) {
        const lk_vec next = lk_vec_load_upto(values + r, rows - r);
        const lk_mask is_number = lk_vec_is_number(next);
        const lk_vec counts = lk_vec_prefix_sums(lk_vec_keep(is_number, lk_vec_splat(1)));
        lk_vec_store(values + r, lk_vec_select(is_number, next, lk_vec_splat(filler)));
        lk_vec_store(before + r + 1, lk_vec_add(total, counts));
        total = lk_vec_add(total, lk_vec_splat_last(counts));
    }
}

lk_status LK_PER_ISA(lk_chunk_read)(lk_chunk *chunk, double filler, lk_worker *worker) {
    const int64_t rows = chunk->rows;
    const lk_column x = lk_column_slice(&chunk->series->data.x, chunk->start, rows);
    lk_column strict = x;
    strict.nan_is_missing = false;
    const bool has_nan = LK_PER_ISA(lk_find_outside)(&strict, -INFINITY, INFINITY) >= 0;
    const bool complete = !has_nan && !LK_PER_ISA(lk_any_missing)(&strict);
    if (complete && x.stride == 1 && rows > 0) {
        chunk->values = x.values;
        return LK_OK;
    }
    const bool propagates = has_nan && !x.nan_is_missing;
    const int64_t pitch = (rows / LK_MAX_LANES + 2) * LK_MAX_LANES;
    double *values =
        lk_scratch_get(&worker->scratch[0], pitch * (1 + !complete + propagates), sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    if (propagates) {
        LK_PER_ISA(lk_copy_marked)(&x, 0, values);
        count_and_fill(values, rows, 0, values + 2 * pitch);
    }
    LK_PER_ISA(lk_copy_marked)(&x, NAN, values);
    chunk->values = values;
    if (!complete) {
        count_and_fill(values, rows, filler, values + pitch);
        chunk->numbers_before = values + pitch;
        chunk->present_before = values + (propagates ? 2 : 1) * pitch;
    }
    return LK_OK;
}

/* The rows of each window that `before` counts, or all of its rows if that is NULL. */
static void count_in_windows(const lk_chunk *chunk, const lk_window_batch *batch,
                             const double *before, double *restrict counts) {
    const int64_t count = batch->count;
    const int64_t length = chunk->sliding_length;
    const int64_t start = batch->first - chunk->first;
    if (length > 0 && before == NULL) {
        for (int64_t k = 0; k < count; k++) {
            counts[k] = (double)length;
        }
    } else if (length > 0) {
        for (int64_t k = 0; k < count; k++) {
            counts[k] = before[start + length + k] - before[start + k];
        }
    } else if (before == NULL) {
        for (int64_t k = 0; k < count; k++) {
            counts[k] = (double)(batch->hi[k] - batch->lo[k]);
        }
    } else {
        for (int64_t k = 0; k < count; k++) {
            counts[k] = before[batch->hi[k]] - before[batch->lo[k]];
        }
    }
    lk_vec_store(counts + count, lk_vec_zero());
}

void LK_PER_ISA(lk_batch_start)(const lk_chunk *chunk, int64_t first, lk_window_batch *batch) {
    const int64_t count = lk_min(LK_BATCH, chunk->last - first);
    const int64_t start = chunk->start;
    batch->first = first;
    batch->count = count;
    if (chunk->sliding_length == 0) {
        LK_PER_ISA(lk_fill_bounds)(&chunk->series->bounds, first, count, batch->lo, batch->hi);
        for (int64_t k = 0; k < count; k++) {
            batch->lo[k] -= start;
            batch->hi[k] -= start;
        }
    }
    count_in_windows(chunk, batch, chunk->numbers_before, batch->numbers);
    if (chunk->present_before == chunk->numbers_before) {
        memcpy(batch->present, batch->numbers, (size_t)(count + LK_LANES) * sizeof(double));
    } else {
        count_in_windows(chunk, batch, chunk->present_before, batch->present);
    }
    lk_vec_store(batch->results + count, lk_vec_zero());
}

void LK_PER_ISA(lk_batch_finalize)(const lk_chunk *chunk, int64_t least, lk_window_batch *batch) {
    const lk_vec min_samples = lk_vec_splat((double)chunk->series->min_samples);
    const int64_t count = batch->count;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const lk_vec present = lk_vec_load(batch->present + k);
        const lk_vec needed = lk_vec_max(present, lk_vec_splat((double)least));
        const lk_vec result = lk_vec_select(lk_vec_lt(lk_vec_load(batch->numbers + k), needed),
                                            lk_vec_splat(NAN), lk_vec_load(batch->results + k));
        lk_vec_store(batch->results + k, lk_vec_select(lk_vec_lt(present, min_samples),
                                                       lk_vec_splat(lk_missing()), result));
    }
}
