#include "stats/moments/windows/rolling.h"

#include "core/error.h"
#include "driver/roll.h"
#include "driver/scan.h"
#include "stats/moments/finalize.h"
#include "stats/moments/reduce.h"
#include "stats/moments/windows/fallback.h"
#include "stats/moments/windows/lanes.h"
#include "stats/moments/windows/tile.h"

typedef struct job {
    lk_request request;
    const lk_call *call;
} job;

/* What one thread keeps while it computes the windows of a series. */
typedef struct roll_state {
    lk_tile tile;
    lk_fallback fallback;
    lk_tile_output output;
    int64_t lo[LK_TILE];
    int64_t hi[LK_TILE];
    double own[LK_TILE];
    double results[LK_MAX_ORDER][LK_TILE]; /* Used if the output is strided. */
    const lk_request *request;
    const lk_series *series;
    bool tiled;        /* The fast paths can compute this request. */
    bool checks_range; /* After a rejection, each later tile is first checked for its range. */
    int64_t searched;
    int64_t in_range_from;
    lk_scratch *lane_scratch;
    lk_error *error;
} roll_state;

static bool any_in_sample(bool (*any)(const lk_column *), const lk_sample *sample,
                          bool with_weights) {
    return any(&sample->x) || (lk_given(&sample->y) && any(&sample->y)) ||
           (with_weights && lk_given(&sample->weights) && any(&sample->weights));
}

/* Whether the values of rows `first` to `last` - 1 are known to be in range, as guard.h defines it.
 * No row is searched twice. */
static bool are_in_range(roll_state *at, int64_t first, int64_t last) {
    const int64_t from = lk_max(first, at->searched);
    if (from < last) {
        const lk_sample rows = lk_sample_slice(&at->series->data, from, last - from);
        at->in_range_from = any_in_sample(LK_DISPATCH(lk_any_out_of_range), &rows, false)
                                ? last
                                : at->in_range_from;
        at->searched = last;
    }
    return first >= at->in_range_from;
}

static lk_status finalize_by_fallback(roll_state *at, int64_t k) {
    double state[LK_SMALL_STATE];
    LK_TRY(lk_fallback_state(&at->fallback, at->lo[k], at->hi[k], state, at->error));
    const lk_tile_output *output = &at->output;
    const lk_reading reading = {
        at->request->form,   {0, 1},          output->own ? output->own[k] : 0,
        output->min_samples, output->out + k, output->field_stride};
    lk_finalize(at->request, &reading, state);
    return LK_OK;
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
        const bool gaps = any_in_sample(LK_DISPATCH(lk_any_missing), &own, true);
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

/* Compute the results of a summed tile, whose windows span rows `lo` to `hi` - 1, and pass the
 * rejected ones to the fallback. `has_bounds` says that at->lo and at->hi are filled in. */
static lk_status finalize(roll_state *at, int64_t first, int64_t lo, int64_t hi, bool has_bounds) {
    const int64_t count = at->tile.windows;
    set_output(at, first, count);
    at->output.in_range = at->checks_range && are_in_range(at, lo, hi);
    int rejections = LK_DISPATCH(lk_finalize_tile)(at->request, &at->tile, &at->output);
    if (rejections > 0 && !at->checks_range) {
        at->checks_range = true;
        at->output.in_range = are_in_range(at, lo, hi);
        rejections = LK_DISPATCH(lk_finalize_tile)(at->request, &at->tile, &at->output);
    }
    if (rejections > 0 && !has_bounds) {
        lk_bounds_fill(&at->series->bounds, first, count, at->lo, at->hi);
    }
    for (int i = 0; i < rejections; i++) {
        LK_TRY(finalize_by_fallback(at, at->output.rejected[i]));
    }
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
            LK_TRY(finalize_by_fallback(at, k));
        }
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
                    .masked = at->tile.masked,
                    .length = length,
                    .min_samples = series->min_samples,
                    .out = series->out + first,
                    .field_stride = series->field_stride};
    run.scratch = lk_scratch_get(at->lane_scratch, lk_lanes_scratch_size(&run), sizeof(double));
    if (run.scratch == NULL) {
        return LK_NO_MEMORY(at->error);
    }
    const bool rejections = LK_DISPATCH(lk_roll_lanes)(&run);
    const bool compares = lk_compares_own_row(at->request->spec.statistic);
    for (; (rejections || compares) && first < last; first += LK_TILE) {
        const int64_t count = lk_min(LK_TILE, last - first);
        set_output(at, first, count);
        for (int64_t k = 0; rejections && k < count; k++) {
            k = LK_DISPATCH(lk_next_rejected)(at->output.out, k, count);
            if (k < count) {
                lk_bounds_fill(&series->bounds, first + k, 1, &at->lo[k], &at->hi[k]);
                LK_TRY(finalize_by_fallback(at, k));
            }
        }
        write_results(at, first, count);
    }
    return LK_OK;
}

static bool suits_lanes(const roll_state *at, int64_t results) {
    const int64_t length = at->series->bounds.length;
    return at->request->spec.statistic < LK_OF_MOMENT && at->series->out_stride == 1 &&
           length <= LK_MAX_LANE_WINDOW && results >= 256 + 8 * length;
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
    lk_tile *tile = &at->tile;
    tile->form = at->request->form;
    tile->form.order += tile->form.order == 5;
    tile->data = &series->data;
    tile->masked = any_in_sample(LK_DISPATCH(lk_any_missing), &rows, true);
    tile->staged_first = tile->staged_last = -1;
    lk_queue_start(&tile->chunks, tile->form, &series->data, LK_CHUNK, bounds->expanding);
    lk_fallback_start(&at->fallback, at->request->form, &series->data, bounds->expanding);
    at->series = series;
    at->output.min_samples = series->min_samples;
    at->checks_range = false;
    at->searched = at->in_range_from = 0;
}

static lk_status roll_series(roll_state *at, const lk_series *series, int64_t first, int64_t last) {
    const lk_bounds *bounds = &series->bounds;
    start(at, series, first, last);
    if (bounds->timed || bounds->expanding || !at->tiled) {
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
    roll_state *at = lk_scratch_get(&worker->scratch[0], 1, sizeof *at);
    if (at == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    lk_queue *const queues[] = {&at->tile.chunks, &at->fallback.tail, &at->fallback.chunks,
                                &at->fallback.head};
    for (int i = 0; i < LK_COUNT(queues); i++) {
        queues[i]->states = NULL;
        queues[i]->capacity = 0;
    }
    at->request = &work->request;
    at->tiled = work->request.form.order <= LK_TILE_ORDER && !work->call->extreme_weights;
    at->lane_scratch = &worker->scratch[1];
    at->error = &worker->error;
    lk_status status = LK_OK;
    for (int s = 0; s < count && status == LK_OK; s++) {
        const int64_t end = lk_min(last, series[s].results);
        status = first < end ? roll_series(at, &series[s], first, end) : LK_OK;
    }
    for (int i = 0; i < LK_COUNT(queues); i++) {
        lk_free(queues[i]->states);
    }
    return status;
}

lk_status lk_roll_moments(const lk_request *request, const lk_window *window, lk_call *call) {
    LK_TRY(lk_check_columns(request, call));
    job work = {*request, call};
    const lk_moment_statistic statistic = request->spec.statistic;
    const int order = request->form.order;
    /* Sums about 0 keep the sums of integers exact. */
    work.request.form.raw |= order == 1;
    const double vector_cost = 0.2 * (order * request->form.columns + request->fields);
    const lk_window_kernel kernel = {
        .roll = roll,
        .context = &work,
        .fields = request->fields,
        .nanoseconds_per_row = statistic < LK_OF_MOMENT ? vector_cost : 2.0 * order * order,
        .needs_own_row = lk_compares_own_row(statistic) ? "this statistic" : NULL};
    return lk_roll(call, window, request->options.nan_policy, &kernel);
}
