/* Short windows of a fixed number of rows. Each vector lane takes its own part of the series and
 * keeps its window sorted, so that one step gives a result in every lane, without a branch. */
#include "order/network.h"
#include "stats/robust/samples.h"
#include "stats/robust/windows/chunk.h"

enum { LONGEST = LK_ROWS_PER_LANE * LK_LANES };

/* In each lane, remove `leaving` from the sorted rows and insert `entering`, in O(n) time. */
LK_INLINE void replace(lk_vec *rows, int64_t n, lk_vec leaving, lk_vec entering) {
    lk_vec below = lk_vec_splat(-INFINITY);
    lk_vec row = rows[0];
    LK_UNROLL
    for (int64_t r = 0; r + 1 < n; r++) {
        const lk_vec next = rows[r + 1];
        const lk_vec staying = lk_vec_select(lk_vec_lt(row, leaving), row, next);
        rows[r] = lk_vec_max(below, lk_vec_min(staying, entering));
        below = staying;
        row = next;
    }
    rows[n - 1] = lk_vec_max(below, entering);
}

bool LK_PER_ISA(lk_roll_in_lanes)(const lk_window_chunk *chunk, lk_batches *batches) {
    const lk_series *series = chunk->series;
    const lk_estimator_set *estimators = batches->estimators;
    const int64_t n = series->bounds.length;
    const int64_t results = chunk->last - chunk->first;
    /* Estimators that sum take only the lengths that are batched, so that they round as they do on
     * a whole sample. */
    const int64_t longest = lk_estimator_set_only_ranks(estimators) ? LONGEST : LK_LONGEST_BATCHED;
    if (n < 2 || n > lk_min(longest, LONGEST) || results < 4 * LK_LANES) {
        return false;
    }
    const int64_t steps = lk_ceil_div(results, LK_LANES * LK_LANES) * LK_LANES;
    const double *streams[LK_LANES];
    double *out[LK_LANES];
    lk_vec rows[LONGEST];
    for (int lane = 0; lane < LK_LANES; lane++) {
        const int64_t from = lk_min(lane * steps, results - steps); /* The last lanes overlap. */
        streams[lane] = chunk->values + from;
        out[lane] = series->out + (chunk->first + from) * series->out_stride;
        for (int64_t r = 0; r < n; r++) {
            ((double *)rows)[r * LK_LANES + lane] = streams[lane][r];
        }
    }
    lk_vec leaving = rows[n - 1]; /* So the first step replaces a value by itself. */
    LK_PER_ISA(lk_sort_rows)(rows, n);
    for (int64_t step = 0; step < steps; step += LK_LANES) {
        lk_vec oldest[LK_LANES];
        lk_vec newest[LK_LANES];
        lk_vec_load_transposed(streams, step, oldest);
        lk_vec_load_transposed(streams, step + n - 1, newest);
        for (int k = 0; k < LK_LANES; k++) {
            replace(rows, n, leaving, newest[k]);
            leaving = oldest[k];
            const lk_samples samples = lk_samples_in_lanes(rows, n, LK_LANES, &batches->work);
            for (int field = 0; field < estimators->count; field++) {
                const int64_t at = field * series->field_stride + (step + k) * series->out_stride;
                double found[LK_LANES];
                lk_vec_store(found, LK_PER_ISA(lk_estimate)(&samples, estimators->specs[field],
                                                            &estimators->options));
                LK_UNROLL
                for (int lane = 0; lane < LK_LANES; lane++) {
                    out[lane][at] = found[lane];
                }
            }
        }
    }
    return true;
}
