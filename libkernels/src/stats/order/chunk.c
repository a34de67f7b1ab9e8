#include "stats/order/chunk.h"

#include "core/error.h"

enum {
    /* Neighbouring chunks both read one window's rows, which is little beside this many. */
    WINDOWS_PER_CHUNK = 4,
    SHORTEST_CHUNK = 8 * LK_BATCH,
    RESULTS_BETWEEN_POLLS = 512 * LK_BATCH
};

/* The chunk that starts at result `first`, and ends at or before `last`. */
static lk_chunk chunk_from(const lk_series *series, int64_t first, int64_t last) {
    lk_chunk chunk = {.series = series, .first = first};
    int64_t lo;
    int64_t hi;
    lk_bounds_fill(&series->bounds, first, 1, &chunk.start, &hi);
    const int64_t wanted = lk_max(SHORTEST_CHUNK, WINDOWS_PER_CHUNK * (hi - chunk.start));
    /* Every chunk of an expanding window would read all earlier rows again, so it has only one. */
    const bool takes_all = series->bounds.expanding || last - first < wanted + wanted / 2;
    chunk.last = takes_all ? last : first + wanted;
    lk_bounds_fill(&series->bounds, chunk.last - 1, 1, &lo, &hi);
    chunk.last_start = lo - chunk.start;
    chunk.rows = hi - chunk.start;
    return chunk;
}

static lk_status roll_range(const lk_chunk_kernel *kernel, const lk_series *series, int64_t first,
                            int64_t last, int64_t sliding_length, lk_worker *worker) {
    while (first < last) {
        lk_chunk chunk = chunk_from(series, first, last);
        chunk.sliding_length = chunk.last - first >= LK_MAX_LANES ? sliding_length : 0;
        if (chunk.rows < series->min_samples) {
            for (int64_t i = first; i < chunk.last; i++) {
                series->out[i * series->out_stride] = lk_missing();
            }
        } else {
            LK_TRY(kernel->compute(&chunk, kernel->options, worker));
        }
        first = chunk.last;
        LK_TRY(lk_poll_if_long(chunk.rows, &worker->error));
    }
    return LK_OK;
}

/* Row windows come in three ranges: those that the start of the series cuts short, the full ones,
 * and those that its end cuts short. */
static lk_status roll_series(const lk_chunk_kernel *kernel, const lk_series *series, int64_t first,
                             int64_t last, lk_worker *worker) {
    const lk_bounds *bounds = &series->bounds;
    if (bounds->timed || bounds->expanding || bounds->length < series->min_samples) {
        return roll_range(kernel, series, first, last, 0, worker);
    }
    const int64_t full_from = lk_clamp(bounds->length - 1 - bounds->lookahead, first, last);
    const int64_t full_to = lk_clamp(bounds->rows - bounds->lookahead, full_from, last);
    LK_TRY(roll_range(kernel, series, first, full_from, 0, worker));
    LK_TRY(roll_range(kernel, series, full_from, full_to, bounds->length, worker));
    return roll_range(kernel, series, full_to, last, 0, worker);
}

static lk_status roll(const void *kernel, const lk_series *series, int count, int64_t first,
                      int64_t last, lk_worker *worker) {
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        LK_TRY(first < end ? roll_series(kernel, one, first, end, worker) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_roll_chunks(const lk_chunk_kernel *kernel, const lk_options *options, lk_call *call) {
    const lk_window_kernel chunked = {.roll = roll,
                                      .context = kernel,
                                      .fields = 1,
                                      .nanoseconds_per_row = kernel->nanoseconds_per_row,
                                      .needs_own_row = kernel->needs_own_row,
                                      .incremental = kernel->incremental};
    return lk_roll(call, &options->window, options->order_statistics.nan_policy, &chunked);
}

lk_status lk_batch_store(const lk_chunk *chunk, const lk_window_batch *batch, lk_error *error) {
    const int64_t stride = chunk->series->out_stride;
    double *out = chunk->series->out + batch->first * stride;
    if (stride == 1) {
        memcpy(out, batch->results, (size_t)batch->count * sizeof *out);
    } else {
        for (int64_t k = 0; k < batch->count; k++) {
            out[k * stride] = batch->results[k];
        }
    }
    const int64_t done = batch->first + batch->count - chunk->first;
    return done % RESULTS_BETWEEN_POLLS == 0 ? lk_poll(error) : LK_OK;
}
