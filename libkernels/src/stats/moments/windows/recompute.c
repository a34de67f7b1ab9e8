#include "stats/moments/windows/recompute.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/moments/finalize.h"

#include <float.h>

/* If the scale keeps changing within a tile, retrying it again costs more than the fallback. */
enum { MAX_RETRIES_PER_TILE = 4 };

/* A retry computes a whole tile, so it waits until this many windows in a row were rejected. */
enum { RUN_BEFORE_RETRY = 4 };

enum { PLUS_INFINITY, MINUS_INFINITY, NOT_A_NUMBER, NONFINITE_KINDS };

typedef struct lk_retry {
    lk_tile tile;
    lk_tile_output output;
    double results[LK_MAX_VECTOR_FIELDS][LK_TILE];
    int rejections;
    bool rejected[LK_TILE];
    double nonfinite_means[LK_TILE];
    int64_t next[2];                 /* In x and y, the first row that may not be finite. */
    int64_t latest[NONFINITE_KINDS]; /* The last row of each kind that a window has reached. */
} lk_retry;

void lk_recompute_init(lk_recompute *work, const lk_request *request, const lk_tile *first_tile) {
    work->request = request;
    work->first_tile = first_tile;
    work->retry = NULL;
    lk_fallback_init(&work->fallback);
    lk_fallback_init(&work->residuals);
}

void lk_recompute_free(lk_recompute *work) {
    lk_fallback_free(&work->fallback);
    lk_fallback_free(&work->residuals);
    if (work->retry != NULL) {
        lk_queue_free(&work->retry->tile.chunks);
        lk_free(work->retry);
    }
}

void lk_recompute_start(lk_recompute *work, const lk_series *series) {
    const lk_form form = work->request->form;
    work->series = series;
    work->searched = work->in_range_from = 0;
    work->retries = work->retry_started = false;
    work->scales[0] = work->scales[1] = 1;
    lk_fallback_start(&work->fallback, form, &series->data, series->bounds.expanding);
    if (work->request->spec.statistic == LK_OF_REGRESSION) {
        lk_fallback_start(&work->residuals, form, &series->data, series->bounds.expanding);
    }
}

bool lk_rows_in_range(lk_recompute *work, int64_t first, int64_t last) {
    const int64_t from = lk_max(first, work->searched);
    if (from < last) {
        const lk_sample rows = lk_sample_slice(&work->series->data, from, last - from);
        if (LK_DISPATCH(lk_any_out_of_range)(&rows.x) ||
            (lk_given(&rows.y) && LK_DISPATCH(lk_any_out_of_range)(&rows.y))) {
            work->in_range_from = last;
        }
        work->searched = last;
    }
    return first >= work->in_range_from && !work->first_tile->extreme_weights;
}

/* The first row from `from` to `end` - 1 of a column that is an infinity or a NaN, or `end`. */
static int64_t next_nonfinite(const lk_column *column, int64_t from, int64_t end) {
    if (!lk_given(column) || from >= end) {
        return end;
    }
    const lk_column rows = lk_column_slice(column, from, end - from);
    const int64_t found = LK_DISPATCH(lk_find_outside)(&rows, -DBL_MAX, DBL_MAX);
    return found < 0 ? end : from + found;
}

static bool has_weight(const lk_sample *data, int64_t row) {
    return lk_column_present(&data->x, row) &&
           (!lk_given(&data->y) || lk_column_present(&data->y, row)) &&
           (!lk_given(&data->weights) ||
            (lk_column_present(&data->weights, row) && lk_column_real(&data->weights, row) > 0));
}

/* For each window: 0 if its values are finite, and otherwise their mean. Any value of y that is not
 * finite counts as NaN, which every statistic of two columns then is. */
static void find_nonfinite_means(lk_retry *retry, const lk_sample *data, const int64_t *lo,
                                 const int64_t *hi, int64_t count) {
    const lk_column *const columns[] = {&data->x, &data->y};
    const int64_t end = hi[count - 1];
    int64_t *next = retry->next;
    int64_t *latest = retry->latest;
    for (int i = 0; i < 2; i++) {
        next[i] = next_nonfinite(columns[i], lk_max(next[i], lo[0]), end);
    }
    for (int64_t k = 0; k < count;) {
        for (int i = 0; i < 2; i++) {
            for (; next[i] < lk_min(hi[k], end);
                 next[i] = next_nonfinite(columns[i], next[i] + 1, end)) {
                const double value = i == 0 ? lk_column_real(&data->x, next[i]) : NAN;
                const int kind = isnan(value) ? NOT_A_NUMBER
                                 : value > 0  ? PLUS_INFINITY
                                              : MINUS_INFINITY;
                if (has_weight(data, next[i])) {
                    latest[kind] = lk_max(latest[kind], next[i]);
                }
            }
        }
        /* The mean stays the same until such a row enters or leaves. */
        const int64_t enters = lk_min(next[0], next[1]);
        int64_t leaves = INT64_MAX;
        double mean = 0;
        for (int kind = 0; kind < NONFINITE_KINDS; kind++) {
            if (latest[kind] >= lo[k]) {
                mean += (const double[]){INFINITY, -INFINITY, NAN}[kind];
                leaves = lk_min(leaves, latest[kind]);
            }
        }
        do {
            retry->nonfinite_means[k++] = mean;
        } while (k < count && hi[k] <= enters && lo[k] <= leaves);
    }
}

static lk_status start_retry(lk_recompute *work, lk_error *error) {
    if (work->retry == NULL) {
        work->retry = lk_alloc(1, sizeof *work->retry);
        if (work->retry == NULL) {
            return LK_NO_MEMORY(error);
        }
        lk_queue_init(&work->retry->tile.chunks);
    }
    lk_retry *retry = work->retry;
    const lk_tile *first = work->first_tile;
    lk_tile_start(&retry->tile, first->form, work->series, first->masked, first->extreme_weights);
    retry->next[0] = retry->next[1] = 0;
    for (int kind = 0; kind < NONFINITE_KINDS; kind++) {
        retry->latest[kind] = -1;
    }
    work->retry_started = true;
    return LK_OK;
}

/* Compute all windows at the current scales, into work->retry. `again` says that these windows have
 * been retried before, at other scales. */
static lk_status retry_tile(lk_recompute *work, const int64_t *lo, const int64_t *hi, int64_t count,
                            const lk_tile_output *output, bool again, lk_error *error) {
    LK_TRY(work->retry_started ? LK_OK : start_retry(work, error));
    lk_retry *retry = work->retry;
    lk_tile *tile = &retry->tile;
    if (!again) {
        find_nonfinite_means(retry, &work->series->data, lo, hi, count);
    }
    memcpy(tile->scales, work->scales, sizeof tile->scales);
    tile->staged_first = tile->staged_last = -1;
    LK_TRY(LK_DISPATCH(lk_sum_ranges)(tile, lo, hi, count, error));
    lk_tile_output *to = &retry->output;
    to->own = output->own;
    to->min_samples = output->min_samples;
    to->in_range = tile->scales[0] == 1 && tile->scales[1] == 1 &&
                   lk_rows_in_range(work, lo[0], hi[count - 1]);
    to->nonfinite_means = retry->nonfinite_means;
    to->out = retry->results[0];
    to->field_stride = LK_TILE;
    retry->rejections = LK_DISPATCH(lk_finalize_tile)(work->request, tile, to);
    memset(retry->rejected, 0, sizeof retry->rejected);
    for (int i = 0; i < retry->rejections; i++) {
        retry->rejected[to->rejected[i]] = true;
    }
    return LK_OK;
}

/* From the state of a window that needed the fallback, decide how to retry the next ones. Returns
 * whether the scales changed. */
static bool plan_retries(lk_recompute *work, const double *state) {
    const lk_form form = work->request->form;
    bool changed = false;
    work->retries = false;
    for (int i = 0; i < form.columns; i++) {
        const lk_center center = lk_center_of(state, i);
        const double unit = lk_unit(form, center);
        const bool varies = center.least < center.greatest && form.order > 1;
        double scale = 1;
        if (!lk_center_is_finite(center)) {
            scale = work->scales[i];
        } else if (varies && (unit < 0x1p-100 || unit > 0x1p100)) {
            const double scaled = unit * work->scales[i];
            /* A scale that is about right is kept, so that it seldom changes. */
            scale = scaled >= LK_SCALED_RANGE * 0x1p-20 && scaled <= LK_SCALED_RANGE * 0x1p20
                        ? work->scales[i]
                        : lk_floor_power_of_two(LK_SCALED_RANGE / unit);
        }
        work->retries |= scale != 1 || !varies || !lk_center_is_finite(center);
        changed |= scale != work->scales[i];
        work->scales[i] = scale;
    }
    return changed;
}

/* Overwrite the fields of a regression that depend on its residuals, if its sums cancel. */
static lk_status refine_regression(lk_recompute *work, int64_t lo, int64_t hi, const double *state,
                                   lk_reading reading, lk_error *error) {
    double *out = reading.out;
    const int64_t field_stride = reading.field_stride;
    double residuals[LK_SMALL_STATE];
    bool found;
    LK_TRY(lk_fallback_residuals(&work->residuals, lo, hi, state, residuals, &found, error));
    if (found) {
        double fields[LK_MAX_VECTOR_FIELDS];
        reading.out = fields;
        reading.field_stride = 1;
        lk_finalize(work->request, &reading, residuals);
        /* The slope and the intercept come first, and are accurate already. */
        for (int field = 2; field < work->request->fields; field++) {
            out[field * field_stride] = fields[field];
        }
    }
    return LK_OK;
}

lk_status lk_recompute_windows(lk_recompute *work, const int64_t *lo, const int64_t *hi,
                               int64_t count, const lk_tile_output *output, int rejections,
                               lk_error *error) {
    const lk_request *request = work->request;
    int attempts = 0;
    bool retried = false; /* At the current scales. */
    for (int i = 0; i < rejections; i++) {
        const int64_t k = output->rejected[i];
        const bool in_run =
            k == 0 || (i >= RUN_BEFORE_RETRY &&
                       output->rejected[i - RUN_BEFORE_RETRY] == k - RUN_BEFORE_RETRY);
        if (work->retries && in_run && !retried && attempts < MAX_RETRIES_PER_TILE) {
            LK_TRY(retry_tile(work, lo, hi, count, output, attempts++ > 0, error));
            retried = true;
        }
        if (retried && work->retry->rejections == 0 && rejections - i == count - k) {
            /* All remaining windows were rejected, and the retry has computed them all. */
            for (int field = 0; field < request->fields; field++) {
                memcpy(output->out + field * output->field_stride + k,
                       &work->retry->results[field][k], (size_t)(count - k) * sizeof(double));
            }
            break;
        }
        if (retried && !work->retry->rejected[k]) {
            for (int field = 0; field < request->fields; field++) {
                output->out[field * output->field_stride + k] = work->retry->results[field][k];
            }
            continue;
        }
        double state[LK_SMALL_STATE];
        LK_TRY(lk_fallback_state(&work->fallback, lo[k], hi[k], state, error));
        const lk_reading reading = {
            request->form,       {0, 1},          output->own ? output->own[k] : 0,
            output->min_samples, output->out + k, output->field_stride};
        lk_finalize(request, &reading, state);
        if (request->spec.statistic == LK_OF_REGRESSION) {
            LK_TRY(refine_regression(work, lo[k], hi[k], state, reading, error));
        }
        if (request->spec.statistic < LK_OF_MOMENT && plan_retries(work, state)) {
            retried = false;
        }
    }
    return LK_OK;
}
