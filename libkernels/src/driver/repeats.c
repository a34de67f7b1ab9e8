#include "driver/repeats.h"

#include "core/error.h"

/* What it costs, for each result, to find the repeats and to copy their results. */
static const double NANOSECONDS_TO_COPY = 2;

enum { BATCH = 512 };

static bool may_pay(const lk_window_kernel *kernel, const lk_bounds *bounds) {
    /* Row windows repeat only where they reach past both ends of the series. */
    const bool may_repeat =
        bounds->timed || (bounds->length > bounds->rows && bounds->lookahead > 0);
    return may_repeat && kernel->nanoseconds_per_row > 2 * NANOSECONDS_TO_COPY;
}

/* Count the windows of results `first` to `last` - 1 that differ from the one before. Unless
 * `starts` is NULL, also list the first result of each, and its bounds. */
static int64_t find_distinct(const lk_bounds *bounds, int64_t first, int64_t last, int64_t *starts,
                             int64_t *distinct_lo, int64_t *distinct_hi) {
    int64_t lo[BATCH + 1];
    int64_t hi[BATCH + 1];
    int64_t distinct = 0;
    lo[0] = hi[0] = -1;
    for (; first < last; first += BATCH) {
        const int64_t count = lk_min(BATCH, last - first);
        lk_bounds_fill(bounds, first, count, lo + 1, hi + 1);
        for (int64_t k = 0; k < count; k++) {
            if (starts != NULL) {
                starts[distinct] = first + k;
                distinct_lo[distinct] = lo[k + 1];
                distinct_hi[distinct] = hi[k + 1];
            }
            distinct += (lo[k + 1] != lo[k]) | (hi[k + 1] != hi[k]);
        }
        lo[0] = lo[count];
        hi[0] = hi[count];
    }
    return distinct;
}

static lk_status roll_series(const lk_window_kernel *kernel, const lk_series *series, int64_t first,
                             int64_t last, lk_worker *worker) {
    const int64_t count = last - first;
    const int64_t distinct = find_distinct(&series->bounds, first, last, NULL, NULL, NULL);
    const double saved = (double)(count - distinct) * kernel->nanoseconds_per_row;
    if (saved <= (double)count * NANOSECONDS_TO_COPY) {
        return kernel->roll(kernel->context, series, 1, first, last, worker);
    }
    const int64_t pitch = distinct + 1;
    int64_t *starts = lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_REPEATS],
                                     pitch * (3 + kernel->fields), sizeof *starts);
    if (starts == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    (void)find_distinct(&series->bounds, first, last, starts, starts + pitch, starts + 2 * pitch);
    starts[distinct] = last;
    lk_series reduced = *series;
    reduced.bounds.timed = true;
    reduced.bounds.table = (lk_bounds_table){.lo = starts + pitch, .hi = starts + 2 * pitch};
    reduced.results = reduced.field_stride = distinct;
    reduced.out = (double *)(starts + 3 * pitch);
    reduced.out_stride = 1;
    LK_TRY(kernel->roll(kernel->context, &reduced, 1, 0, distinct, worker));
    for (int field = 0; field < kernel->fields; field++) {
        const double *found = reduced.out + field * distinct;
        double *out = series->out + field * series->field_stride;
        for (int64_t i = first, d = 0; i < last; i++) {
            out[i * series->out_stride] = found[d];
            d += i + 1 == starts[d + 1];
        }
    }
    return LK_OK;
}

lk_status lk_roll_without_repeats(const lk_window_kernel *kernel, const lk_series *series,
                                  int count, int64_t first, int64_t last, lk_worker *worker) {
    bool searches = false;
    for (int s = 0; s < count; s++) {
        searches |= may_pay(kernel, &series[s].bounds);
    }
    if (!searches) {
        return kernel->roll(kernel->context, series, count, first, last, worker);
    }
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        LK_TRY(first < end ? roll_series(kernel, one, first, end, worker) : LK_OK);
    }
    return LK_OK;
}
