#include "stats/robust/windows/rolling.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/diagnostics.h"
#include "stats/robust/windows/chunk.h"

enum {
    /* The results in a chunk for lanes and batches, which gain from long ones. */
    LONG_CHUNK = 4096,
    /* A chunk that is ranked is only a few windows long. A shorter one would repeat more sorting,
     * since neighbouring chunks overlap by a window. In a longer one, a window's ranks would lie
     * further apart. */
    SHORT_CHUNK = 96,
    WINDOWS_PER_CHUNK = 4
};

static int64_t window_at(const lk_series *series, int64_t result, int64_t *start) {
    int64_t end;
    lk_bounds_fill(&series->bounds, result, 1, start, &end);
    return end - *start;
}

/* The chunk of results that starts at `first`, and ends no later than `last`. */
static lk_window_chunk chunk_from(const lk_series *series, int64_t first, int64_t last,
                                  int64_t shortest) {
    lk_window_chunk chunk = {series, first};
    const int64_t wanted =
        lk_max(shortest, WINDOWS_PER_CHUNK * window_at(series, first, &chunk.start));
    chunk.last = last - first < wanted + wanted / 2 ? last : first + wanted;
    int64_t last_start;
    chunk.window = window_at(series, chunk.last - 1, &last_start);
    chunk.rows = last_start + chunk.window - chunk.start;
    return chunk;
}

/* Set the chunk's `values`. They are copied, unless they are contiguous and none is missing. */
static void find_values(lk_window_chunk *chunk, lk_workspace *work) {
    const int64_t rows = chunk->rows;
    static const double nothing = 0;
    lk_column x = lk_column_slice(&chunk->series->data.x, chunk->start, rows);
    const bool gaps = LK_DISPATCH(lk_any_missing)(&x);
    if (!gaps) { /* Every row then counts, even if another thread changes it meanwhile. */
        x.validity = NULL;
        x.nan_is_missing = false;
    }
    if (!gaps && x.stride == 1) {
        chunk->values = rows == 0 ? &nothing : x.values;
        chunk->count = rows;
        chunk->has_nan = LK_DISPATCH(lk_find_outside)(&x, -INFINITY, INFINITY) >= 0;
        return;
    }
    double *scratch = lk_workspace_scratch(work, LK_SCRATCH_SAMPLES, gaps ? 2 * rows + 1 : rows);
    if (scratch == NULL) {
        return;
    }
    chunk->values = scratch;
    chunk->count = LK_DISPATCH(lk_gather_present)(&x, scratch, &chunk->has_nan);
    if (gaps) {
        double *before = scratch + rows;
        int64_t count = 0;
        for (int64_t r = 0; r < rows; r++) {
            before[r] = (double)count;
            /* The limit matters only if the rows have changed since they were gathered. */
            count = lk_min(count + lk_column_present(&x, r), chunk->count);
        }
        before[rows] = (double)count;
        chunk->before = before;
    }
}

static bool roll_in_lanes(lk_window_chunk chunk, lk_batches *batches) {
    const lk_column x = lk_column_slice(&chunk.series->data.x, chunk.start, chunk.rows);
    if (LK_DISPATCH(lk_any_missing)(&x)) {
        return false;
    }
    find_values(&chunk, &batches->work);
    return batches->work.status == LK_OK && !chunk.has_nan &&
           LK_DISPATCH(lk_roll_in_lanes)(&chunk, batches);
}

static void roll_by_rank(const lk_window_chunk *outer, lk_batches *batches) {
    const lk_estimator_set *estimators = batches->estimators;
    const bool ranked =
        outer->window >
        (lk_estimator_set_only_ranks(estimators) ? LK_SHORT_WINDOW : LK_LONGEST_BATCHED);
    for (int64_t first = outer->first; first < outer->last && batches->work.status == LK_OK;) {
        lk_window_chunk chunk =
            ranked ? chunk_from(outer->series, first, outer->last, SHORT_CHUNK) : *outer;
        find_values(&chunk, &batches->work);
        if (batches->work.status != LK_OK) {
            return;
        }
        if (ranked && lk_estimator_set_is_quantile(estimators) && !chunk.has_nan &&
            chunk.count >= outer->series->min_samples) {
            LK_DISPATCH(lk_roll_quantile)(&chunk, lk_quantile_of(*estimators->specs),
                                          &batches->work);
        } else {
            LK_DISPATCH(lk_roll_by_rank)(&chunk, batches);
            (void)lk_batches_flush_all(batches);
        }
        first = chunk.last;
        if (first < outer->last && chunk.rows >= LONG_CHUNK / 16) {
            lk_workspace_poll(&batches->work);
        }
    }
}

static lk_status roll_series(const lk_estimator_set *estimators, const lk_series *series,
                             int64_t first, int64_t last, lk_worker *worker) {
    const lk_bounds *bounds = &series->bounds;
    /* Short row windows are done in three runs: those that the start of the series cuts short, the
     * full ones, and those that its end cuts short. */
    int64_t ends[3] = {first, first, last};
    if (!bounds->timed && !bounds->expanding && bounds->length <= LK_LONGEST_SORTED_IN_LANES &&
        bounds->length >= series->min_samples) {
        ends[0] = lk_clamp(bounds->length - 1 - bounds->lookahead, first, last);
        ends[1] = lk_clamp(bounds->rows - bounds->lookahead, ends[0], last);
    }
    const int64_t start = first;
    lk_batches batches;
    lk_batches_open(&batches, estimators, 1, series->field_stride, worker);
    for (int run = 0; run < LK_COUNT(ends); run++) {
        while (first < ends[run] && batches.work.status == LK_OK) {
            const lk_window_chunk chunk = chunk_from(series, first, ends[run], LONG_CHUNK);
            if (run != 1 || !roll_in_lanes(chunk, &batches)) {
                roll_by_rank(&chunk, &batches);
            }
            first = chunk.last;
            if (chunk.rows >= LONG_CHUNK / 16) {
                lk_workspace_poll(&batches.work);
            }
        }
    }
    LK_TRY(batches.work.status);
    if (lk_ties_can_zero(estimators->specs->estimator)) {
        lk_warn_of_tied_windows(series, start, last);
    }
    return batches.work.fell_back ? lk_warn_of_fallback_in_windows(series, start, last, worker)
                                  : LK_OK;
}

static lk_status roll_piece(const void *estimators, const lk_series *series, int count,
                            int64_t first, int64_t last, lk_worker *worker) {
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        LK_TRY(first < end ? roll_series(estimators, one, first, end, worker) : LK_OK);
    }
    return LK_OK;
}

lk_window_kernel lk_estimator_set_roller(const lk_estimator_set *estimators) {
    /* The driver sizes its tasks by this time. It is an underestimate, so that a task is long
     * enough for a full chunk. */
    const double slowness =
        lk_estimator_set_only_ranks(estimators) ? 1 : 2 * lk_estimator_set_nanoseconds(estimators);
    return (lk_window_kernel){roll_piece, estimators, estimators->count, 10 * slowness};
}

lk_status lk_roll_estimators(const lk_estimator_set *estimators, const lk_window *window,
                             lk_call *call) {
    const lk_window_kernel roller = lk_estimator_set_roller(estimators);
    return lk_roll(call, window, estimators->options.nan_policy, &roller);
}
