#include "robust/windows.h"

#include "core/error.h"
#include "driver/scan.h"
#include "robust/stretch.h"

/* A stretch's rows are sorted once, and neighbouring stretches share a window of them. A longer
 * stretch shares less, and sorts more slowly. */
enum { SHORTEST_STRETCH = 4096, WINDOWS_PER_STRETCH = 4 };

/* Point the stretch at its values, which are gathered unless they lie side by side. */
static void find_values(lk_stretch *stretch, int64_t rows, lk_workspace *work) {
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

/* Roll the next stretch, which ends by `last`, and return where it did. `full` says that every
 * window has all of its rows. */
static int64_t roll_stretch(const lk_series *series, int64_t first, int64_t last, bool full,
                            lk_trays *trays) {
    int64_t start;
    int64_t end;
    lk_bounds_fill(&series->bounds, first, 1, &start, &end);
    const int64_t wanted = lk_max(SHORTEST_STRETCH, WINDOWS_PER_STRETCH * (end - start));
    last = last - first < wanted + wanted / 2 ? last : first + wanted;
    int64_t unused;
    lk_bounds_fill(&series->bounds, last - 1, 1, &unused, &end);
    lk_stretch stretch = {series, first, last, start};
    find_values(&stretch, end - start, &trays->work);
    const bool even = full && stretch.before == NULL && !stretch.has_nan;
    if (trays->work.status == LK_OK && !(even && LK_DISPATCH(lk_roll_in_lanes)(&stretch, trays))) {
        LK_DISPATCH(lk_roll_by_rank)(&stretch, trays);
        (void)lk_trays_finish(trays);
    }
    if (last - first >= SHORTEST_STRETCH) {
        lk_workspace_poll(&trays->work);
    }
    return last;
}

static lk_status roll_series(const lk_panel *panel, const lk_series *series, int64_t first,
                             int64_t last, lk_worker *worker) {
    const lk_bounds *bounds = &series->bounds;
    /* Short row windows are rolled in three runs: those cut by the start, full ones, and the rest.
     */
    int64_t ends[3] = {first, first, last};
    if (!bounds->timed && !bounds->expanding && bounds->length <= LK_LONGEST_IN_LANES &&
        bounds->length >= series->min_samples) {
        ends[0] = lk_clamp(bounds->length - 1 - bounds->lookahead, first, last);
        ends[1] = lk_clamp(bounds->rows - bounds->lookahead, ends[0], last);
    }
    lk_trays trays;
    lk_trays_open(&trays, panel, 1, series->field_stride, worker);
    for (int run = 0; run < LK_COUNT(ends); run++) {
        while (first < ends[run] && trays.work.status == LK_OK) {
            first = roll_stretch(series, first, ends[run], run == 1, &trays);
        }
    }
    return trays.work.status;
}

static void judge(lk_hampel_rule rule, const lk_series *series, int64_t first, int64_t last) {
    const int64_t plane = series->field_stride;
    for (int64_t i = first; i < last; i++) {
        double *out = series->out + i * series->out_stride;
        const double median = out[0];
        const double scale = out[plane];
        const double x = lk_column_real(&series->data.x, i);
        const bool present = lk_column_present(&series->data.x, i);
        const double least = scale < rule.min_scale ? rule.min_scale : scale;
        const bool outlier = fabs(x - median) > rule.n_sigmas * least;
        out[2 * plane] = present && lk_to_bits(scale) != LK_MISSING_BITS ? outlier : lk_missing();
        out[3 * plane] = !present ? lk_missing() : outlier ? median : isnan(x) ? NAN : x;
    }
}

typedef struct rolling {
    const lk_panel *panel;
    const lk_hampel_rule *rule; /* Or NULL. */
} rolling;

static lk_status roll_piece(const void *context, const lk_series *series, int count, int64_t first,
                            int64_t last, lk_worker *worker) {
    const rolling *job = context;
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        if (first < end) {
            LK_TRY(roll_series(job->panel, one, first, end, worker));
        }
        if (job->rule != NULL) {
            judge(*job->rule, one, first, end);
        }
    }
    return LK_OK;
}

/* The driver cuts pieces by this, so it errs low: a piece should hold a whole stretch. */
static const double NANOSECONDS_PER_ROW = 10;

lk_status lk_roll_panel(const lk_panel *panel, const lk_window *window, lk_call *call) {
    const rolling job = {panel};
    const double slowness = lk_panel_only_ranks(panel) ? 1 : 2 * lk_panel_nanoseconds(panel);
    const lk_roller roller = {roll_piece, &job, panel->count, NANOSECONDS_PER_ROW * slowness};
    return lk_roll(call, window, panel->options.nan_policy, &roller);
}

lk_status lk_hampel_check(lk_hampel_rule rule, lk_error *error) {
    const bool bad_sigmas = !(rule.n_sigmas >= 0 && isfinite(rule.n_sigmas));
    if (bad_sigmas || !(rule.min_scale >= 0 && isfinite(rule.min_scale))) {
        return LK_INVALID(error, "%s is %g; use a finite number, 0 or more",
                          bad_sigmas ? "n_sigmas" : "min_scale",
                          bad_sigmas ? rule.n_sigmas : rule.min_scale);
    }
    return LK_OK;
}

lk_status lk_roll_hampel(lk_hampel_rule rule, int32_t nan_policy, const lk_window *window,
                         lk_call *call) {
    static const lk_ask asks[] = {{LK_ESTIMATOR_MEDIAN}, {LK_ESTIMATOR_MAD_SCALED}};
    const lk_panel panel = lk_plain_panel(asks, LK_COUNT(asks));
    const rolling job = {&panel, &rule};
    const lk_roller roller = {roll_piece, &job, 4, NANOSECONDS_PER_ROW, "hampel"};
    return lk_roll(call, window, nan_policy, &roller);
}
