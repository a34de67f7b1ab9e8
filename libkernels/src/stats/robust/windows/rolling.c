#include "stats/robust/windows/rolling.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/windows/stretch.h"

enum {
    /* Lanes and trays like many results at a time. */
    LONG_STRETCH = 4096,
    /* Ranks like a stretch of a few windows. Neighbouring stretches both sort a window's rows, but
     * in a longer one the window's ranks lie further apart. */
    SHORT_STRETCH = 96,
    WINDOWS_PER_STRETCH = 4
};

static int64_t window_at(const lk_series *series, int64_t result, int64_t *start) {
    int64_t end;
    lk_bounds_fill(&series->bounds, result, 1, start, &end);
    return end - *start;
}

/* The next stretch, which ends by `last`. */
static lk_stretch stretch_from(const lk_series *series, int64_t first, int64_t last,
                               int64_t shortest) {
    lk_stretch stretch = {series, first};
    const int64_t wanted =
        lk_max(shortest, WINDOWS_PER_STRETCH * window_at(series, first, &stretch.start));
    stretch.last = last - first < wanted + wanted / 2 ? last : first + wanted;
    int64_t last_start;
    stretch.window = window_at(series, stretch.last - 1, &last_start);
    stretch.rows = last_start + stretch.window - stretch.start;
    return stretch;
}

/* Point the stretch at its values, which are gathered unless they lie side by side. */
static void find_values(lk_stretch *stretch, lk_workspace *work) {
    const int64_t rows = stretch->rows;
    static const double nothing = 0;
    const lk_column x = lk_column_slice(&stretch->series->data.x, stretch->start, rows);
    const bool gaps = LK_DISPATCH(lk_any_missing)(&x);
    if (!gaps && x.stride == 1) {
        stretch->values = rows == 0 ? &nothing : x.values;
        stretch->count = rows;
        stretch->has_nan = LK_DISPATCH(lk_find_outside)(&x, -INFINITY, INFINITY) >= 0;
        return;
    }
    double *room = lk_room(work, LK_ROOM_SAMPLES, gaps ? 2 * rows + 1 : rows);
    if (room == NULL) {
        return;
    }
    stretch->values = room;
    stretch->count = LK_DISPATCH(lk_gather_present)(&x, room, &stretch->has_nan);
    if (gaps) {
        double *before = room + rows;
        int64_t count = 0;
        for (int64_t r = 0; r < rows; r++) {
            before[r] = (double)count;
            count += lk_column_present(&x, r);
        }
        before[rows] = (double)count;
        stretch->before = before;
    }
}

static bool roll_in_lanes(lk_stretch stretch, lk_trays *trays) {
    const lk_column x = lk_column_slice(&stretch.series->data.x, stretch.start, stretch.rows);
    if (LK_DISPATCH(lk_any_missing)(&x)) {
        return false;
    }
    find_values(&stretch, &trays->work);
    return trays->work.status == LK_OK && !stretch.has_nan &&
           LK_DISPATCH(lk_roll_in_lanes)(&stretch, trays);
}

static void roll_by_rank(const lk_stretch *whole, lk_trays *trays) {
    const lk_estimator_set *panel = trays->panel;
    const bool ranked =
        whole->window > (lk_estimator_set_only_ranks(panel) ? LK_SHORT_WINDOW : LK_LONGEST_ON_TRAY);
    for (int64_t first = whole->first; first < whole->last && trays->work.status == LK_OK;) {
        lk_stretch stretch =
            ranked ? stretch_from(whole->series, first, whole->last, SHORT_STRETCH) : *whole;
        find_values(&stretch, &trays->work);
        if (trays->work.status != LK_OK) {
            return;
        }
        if (ranked && lk_estimator_set_is_quantile(panel) && !stretch.has_nan &&
            stretch.count >= whole->series->min_samples) {
            LK_DISPATCH(lk_roll_quantile)(&stretch, lk_quantile_of(*panel->asks), &trays->work);
        } else {
            LK_DISPATCH(lk_roll_by_rank)(&stretch, trays);
            (void)lk_trays_finish(trays);
        }
        first = stretch.last;
        if (first < whole->last && stretch.rows >= LONG_STRETCH / 16) {
            lk_workspace_poll(&trays->work);
        }
    }
}

static lk_status roll_series(const lk_estimator_set *panel, const lk_series *series, int64_t first,
                             int64_t last, lk_worker *worker) {
    const lk_bounds *bounds = &series->bounds;
    /* Short row windows are rolled in three runs: those cut by the start, full ones, and the rest.
     */
    int64_t ends[3] = {first, first, last};
    if (!bounds->timed && !bounds->expanding && bounds->length <= LK_LONGEST_SORTED_IN_LANES &&
        bounds->length >= series->min_samples) {
        ends[0] = lk_clamp(bounds->length - 1 - bounds->lookahead, first, last);
        ends[1] = lk_clamp(bounds->rows - bounds->lookahead, ends[0], last);
    }
    lk_trays trays;
    lk_trays_open(&trays, panel, 1, series->field_stride, worker);
    for (int run = 0; run < LK_COUNT(ends); run++) {
        while (first < ends[run] && trays.work.status == LK_OK) {
            const lk_stretch stretch = stretch_from(series, first, ends[run], LONG_STRETCH);
            if (run != 1 || !roll_in_lanes(stretch, &trays)) {
                roll_by_rank(&stretch, &trays);
            }
            first = stretch.last;
            if (stretch.rows >= LONG_STRETCH / 16) {
                lk_workspace_poll(&trays.work);
            }
        }
    }
    return trays.work.status;
}

static lk_status roll_piece(const void *panel, const lk_series *series, int count, int64_t first,
                            int64_t last, lk_worker *worker) {
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        LK_TRY(first < end ? roll_series(panel, one, first, end, worker) : LK_OK);
    }
    return LK_OK;
}

lk_window_kernel lk_estimator_set_roller(const lk_estimator_set *panel) {
    /* The driver cuts pieces by the time, so it errs low: a piece should hold a whole stretch. */
    const double slowness =
        lk_estimator_set_only_ranks(panel) ? 1 : 2 * lk_estimator_set_nanoseconds(panel);
    return (lk_window_kernel){roll_piece, panel, panel->count, 10 * slowness};
}

lk_status lk_roll_estimators(const lk_estimator_set *panel, const lk_window *window,
                             lk_call *call) {
    const lk_window_kernel roller = lk_estimator_set_roller(panel);
    return lk_roll(call, window, panel->options.nan_policy, &roller);
}
