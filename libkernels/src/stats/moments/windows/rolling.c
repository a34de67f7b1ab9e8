#include "stats/moments/windows/rolling.h"

#include "core/distributions.h"
#include "core/error.h"
#include "driver/option_types.h"
#include "driver/roll.h"
#include "driver/scan.h"
#include "stats/moments/finalize.h"
#include "stats/moments/reduce.h"
#include "stats/moments/summarise.h"
#include "stats/moments/windows/incremental.h"
#include "stats/moments/windows/lanes.h"
#include "stats/moments/windows/recompute.h"

typedef struct job {
    lk_request request; /* First, for lk_incremental_moments. */
    const lk_call *call;
} job;

/* What one thread keeps while it computes the windows of a series. */
typedef struct roll_state {
    lk_tile tile;
    lk_recompute recompute;
    lk_tile_output output;
    int64_t lo[LK_TILE];
    int64_t hi[LK_TILE];
    double own[LK_TILE];
    const lk_request *request;
    const lk_series *series;
    bool tiled;        /* The fast paths can compute this request. */
    bool checks_range; /* After a rejection, each later tile is first checked for its range. */
    bool extreme_weights;
    lk_scratch *lane_scratch;
    lk_error *error;
    _Alignas(
        64) double results[][LK_TILE]; /* For each field, where it cannot be written in place. */
} roll_state;

static bool any_missing(const lk_sample *sample) {
    return LK_DISPATCH(lk_any_missing)(&sample->x) ||
           (lk_given(&sample->y) && LK_DISPATCH(lk_any_missing)(&sample->y)) ||
           (lk_given(&sample->weights) && LK_DISPATCH(lk_any_missing)(&sample->weights));
}

/* Compute the `rejections` that at->output lists, among the `count` results from `first` on.
 * `has_bounds` says that at->lo and at->hi are filled in. */
static lk_status recompute(roll_state *at, int64_t first, int64_t count, int rejections,
                           bool has_bounds) {
    if (rejections == 0) {
        return LK_OK;
    }
    if (!has_bounds) {
        lk_bounds_fill(&at->series->bounds, first, count, at->lo, at->hi);
    }
    return lk_recompute_windows(&at->recompute, at->lo, at->hi, count, &at->output, rejections,
                                at->error);
}

/* Direct the output to the `count` results from `first` on, or to a buffer if they are strided. If
 * the statistic needs each row's own value, make those contiguous too. */
static void set_output(roll_state *at, int64_t first, int64_t count) {
    const lk_series *series = at->series;
    const bool direct = series->out_stride == 1;
    at->output.out = direct ? series->out + first : at->results[0];
    at->output.field_stride = direct ? series->field_stride : LK_TILE;
    at->output.own = NULL;
    if (lk_compares_own_row(at->request->spec.statistic)) {
        const lk_column own = lk_column_slice(&series->data.x, first, count);
        if (own.stride != 1) {
            LK_DISPATCH(lk_copy_marked)(&own, NAN, at->own);
        }
        at->output.own = own.stride == 1 ? own.values : at->own;
    }
}

/* Complete the results from `first` on: mark those whose own row is missing, and copy buffered ones
 * to the strided output. */
static void write_results(roll_state *at, int64_t first, int64_t count) {
    const lk_series *series = at->series;
    if (at->output.own != NULL) {
        const lk_sample own = lk_sample_slice(&series->data, first, count);
        const bool gaps = any_missing(&own);
        for (int64_t k = 0; gaps && k < count; k++) {
            const bool present = lk_column_present(&own.x, k) &&
                                 (!lk_given(&own.weights) || lk_column_present(&own.weights, k));
            at->output.out[k] = present ? at->output.out[k] : lk_missing();
        }
    }
    for (int field = 0; series->out_stride != 1 && field < at->request->fields; field++) {
        double *out = series->out + field * series->field_stride + first * series->out_stride;
        for (int64_t k = 0; k < count; k++) {
            out[k * series->out_stride] = at->results[field][k];
        }
    }
}

/* Compute the results of a summed tile, whose windows span rows `lo` to `hi` - 1. */
static lk_status finalize(roll_state *at, int64_t first, int64_t lo, int64_t hi, bool has_bounds) {
    const int64_t count = at->tile.windows;
    set_output(at, first, count);
    at->output.in_range = at->checks_range && lk_rows_in_range(&at->recompute, lo, hi);
    int rejections = LK_DISPATCH(lk_finalize_tile)(at->request, &at->tile, &at->output);
    if (rejections > 0 && !at->checks_range) {
        at->checks_range = true;
        at->output.in_range = lk_rows_in_range(&at->recompute, lo, hi);
        rejections = LK_DISPATCH(lk_finalize_tile)(at->request, &at->tile, &at->output);
    }
    LK_TRY(recompute(at, first, count, rejections, has_bounds));
    write_results(at, first, count);
    return LK_OK;
}

/* Results whose windows are any ranges of rows, as time windows and expanding ones are. */
static lk_status roll_ranges(roll_state *at, int64_t first, int64_t last) {
    for (; first < last; first += LK_TILE) {
        const int64_t count = lk_min(LK_TILE, last - first);
        LK_TRY(last - first > LK_TILE ? lk_poll(at->error) : LK_OK);
        lk_bounds_fill(&at->series->bounds, first, count, at->lo, at->hi);
        if (at->tiled) {
            LK_TRY(LK_DISPATCH(lk_sum_ranges)(&at->tile, at->lo, at->hi, count, at->error));
            LK_TRY(finalize(at, first, at->lo[0], at->hi[count - 1], true));
            continue;
        }
        set_output(at, first, count);
        for (int64_t k = 0; k < count; k++) {
            at->output.rejected[k] = (int16_t)k;
        }
        LK_TRY(recompute(at, first, count, (int)count, true));
        write_results(at, first, count);
    }
    return LK_OK;
}

/* Results whose windows have all of their `length` rows. */
static lk_status roll_sliding(roll_state *at, int64_t first, int64_t last) {
    const lk_bounds *bounds = &at->series->bounds;
    for (int64_t tiles = 1; first < last; first += at->tile.windows, tiles++) {
        const int64_t start = first + bounds->lookahead + 1 - bounds->length;
        LK_TRY(tiles % 256 == 0 ? lk_poll(at->error) : LK_OK);
        LK_TRY(
            LK_DISPATCH(lk_sum_sliding)(&at->tile, start, bounds->length, last - first, at->error));
        LK_TRY(finalize(at, first, start, start + at->tile.windows + bounds->length - 1, false));
    }
    return LK_OK;
}

/* The same for a long run of them, with one segment of the series in each lane. */
static lk_status roll_in_lanes(roll_state *at, int64_t first, int64_t last) {
    const lk_series *series = at->series;
    const int64_t length = series->bounds.length;
    const int64_t start = first + series->bounds.lookahead + 1 - length;
    lk_lanes run = {.request = at->request,
                    .rows = lk_sample_slice(&series->data, start, last - first + length - 1),
                    .own = lk_column_slice(&series->data.x, first, last - first),
                    .masked =
                        at->tile.masked || (double)length <= fmax(2 * at->request->options.ddof, 3),
                    .length = length,
                    .min_samples = series->min_samples,
                    .out = series->out + first,
                    .field_stride = series->field_stride,
                    .tile = &at->tile,
                    .output = &at->output};
    at->output.out = at->results[0];
    at->output.field_stride = LK_TILE;
    const int64_t size = lk_lanes_scratch_size(&run);
    const int64_t tiles = lk_ceil_div(last - first, LK_TILE);
    run.scratch = lk_scratch_get(at->lane_scratch, size + tiles, sizeof(double));
    if (run.scratch == NULL) {
        return LK_NO_MEMORY(at->error);
    }
    run.suspect = memset(run.scratch + size, 0, (size_t)tiles * sizeof *run.suspect);
    LK_DISPATCH(lk_roll_lanes)(&run);
    const bool compares = lk_compares_own_row(at->request->spec.statistic);
    for (const bool *suspect = run.suspect; first < last; first += LK_TILE, suspect++) {
        if (!*suspect && !compares) {
            continue;
        }
        const int64_t count = lk_min(LK_TILE, last - first);
        set_output(at, first, count);
        const int rejections =
            *suspect ? LK_DISPATCH(lk_list_rejected)(at->output.out, count, at->output.rejected)
                     : 0;
        LK_TRY(recompute(at, first, count, rejections, false));
        write_results(at, first, count);
    }
    return LK_OK;
}

static bool suits_lanes(const roll_state *at, int64_t results) {
    const int64_t length = at->series->bounds.length;
    return at->series->out_stride == 1 && !at->extreme_weights && length <= LK_MAX_LANE_WINDOW &&
           results >= 256 + 8 * length;
}

/* Results whose row windows are cut short by an end of the series. */
static lk_status roll_edge(roll_state *at, int64_t first, int64_t last) {
    const lk_series *series = at->series;
    if (series->min_samples < series->bounds.length ||
        at->request->spec.statistic == LK_OF_SUMMARY) {
        return roll_ranges(at, first, last);
    }
    for (int field = 0; field < at->request->fields; field++) {
        for (int64_t i = first; i < last; i++) {
            series->out[field * series->field_stride + i * series->out_stride] = lk_missing();
        }
    }
    return LK_OK;
}

static void start(roll_state *at, const lk_series *series, int64_t first, int64_t last) {
    const lk_bounds *bounds = &series->bounds;
    lk_bounds_fill(bounds, first, 1, &at->lo[0], &at->hi[0]);
    lk_bounds_fill(bounds, last - 1, 1, &at->lo[1], &at->hi[1]);
    const lk_sample rows = lk_sample_slice(&series->data, at->lo[0], at->hi[1] - at->lo[0]);
    lk_form form = at->request->form;
    if (at->request->spec.statistic >= LK_OF_MOMENT) {
        form.order = form.order <= 4 ? 4 : LK_TILE_ORDER;
    }
    lk_tile_start(&at->tile, form, series, form.sampling || any_missing(&rows),
                  at->extreme_weights);
    lk_recompute_start(&at->recompute, series);
    at->series = series;
    at->output.min_samples = series->min_samples;
    at->checks_range = false;
    at->output.nonfinite_means = NULL;
}

static lk_status roll_series(roll_state *at, const lk_series *series, int64_t first, int64_t last) {
    const lk_bounds *bounds = &series->bounds;
    start(at, series, first, last);
    const bool never_full = bounds->length < series->min_samples && bounds->length <= bounds->rows;
    if (bounds->timed || bounds->expanding || !at->tiled || never_full) {
        return roll_ranges(at, first, last);
    }
    const int64_t full_from = lk_clamp(bounds->length - 1 - bounds->lookahead, first, last);
    const int64_t full_to = lk_clamp(bounds->rows - bounds->lookahead, full_from, last);
    LK_TRY(roll_edge(at, first, full_from));
    LK_TRY((suits_lanes(at, full_to - full_from) ? roll_in_lanes : roll_sliding)(at, full_from,
                                                                                 full_to));
    return roll_edge(at, full_to, last);
}

static lk_status roll(const void *context, const lk_series *series, int count, int64_t first,
                      int64_t last, lk_worker *worker) {
    const job *work = context;
    roll_state *at = lk_scratch_get(
        &worker->scratch[0], 1, sizeof *at + (size_t)work->request.fields * sizeof *at->results);
    if (at == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    lk_queue_init(&at->tile.chunks);
    lk_recompute_init(&at->recompute, &work->request, &at->tile);
    at->request = &work->request;
    at->extreme_weights = work->call->extreme_weights;
    at->tiled = work->request.spec.statistic < LK_OF_MOMENT ||
                (work->request.form.order <= LK_TILE_ORDER && !at->extreme_weights);
    at->lane_scratch = &worker->scratch[1];
    at->error = &worker->error;
    lk_status status = LK_OK;
    for (int s = 0; s < count && status == LK_OK; s++) {
        const int64_t end = lk_min(last, series[s].results);
        status = first < end ? roll_series(at, &series[s], first, end) : LK_OK;
    }
    lk_queue_free(&at->tile.chunks);
    lk_recompute_free(&at->recompute);
    return status;
}

static lk_status of_all_columns(const void *context, const lk_column *columns, int width,
                                const lk_column *weights, const lk_destination *to,
                                lk_worker *worker) {
    const lk_request *request = &((const job *)context)->request;
    const lk_form form = {width, 2, .sampling = request->form.sampling};
    double *state = lk_scratch_get(&worker->scratch[0], lk_state_size(form), sizeof *state);
    if (state == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    LK_TRY(lk_summarise_columns(form, columns, weights, state, &worker->error));
    const lk_reading reading = {form, .min_samples = to->min_samples, to->out, to->field_stride};
    lk_finalize_matrix(request, &reading, state);
    return LK_OK;
}

lk_status lk_roll_moments(const lk_request *request, const lk_window *window, lk_call *call) {
    LK_TRY(lk_check_columns(request, call));
    job work = {*request, call};
    const lk_moment_statistic statistic = request->spec.statistic;
    const int order = request->form.order;
    /* Sums about 0 keep the sums of integers exact. */
    work.request.form.raw |= order == 1;
    work.request.form.sampling &= lk_call_has(call, LK_WEIGHTS);
    double z[LK_MOST_REALS];
    for (int i = 0; i < request->spec.n_quantiles; i++) {
        z[i] = lk_normal_quantile(request->spec.q[i]);
    }
    work.request.z = z;
    const double vector_cost = 0.2 * (order * request->form.columns + request->fields);
    lk_incremental incremental;
    const lk_window_kernel kernel = {
        .roll = roll,
        .context = &work,
        .fields = request->fields,
        .nanoseconds_per_row = order <= LK_TILE_ORDER ? vector_cost : 2.0 * order * order,
        .needs_own_row = lk_compares_own_row(statistic) ? "this statistic" : NULL,
        .incremental = lk_incremental_moments(&work.request, &incremental),
        .of_all_columns =
            statistic == LK_OF_COV || statistic == LK_OF_CORR ? of_all_columns : NULL};
    return lk_roll(call, window, request->options.nan_policy, &kernel);
}
