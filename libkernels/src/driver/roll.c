#include "driver/roll.h"

#include "core/error.h"
#include "driver/matrix/matrix.h"
#include "driver/matrix/pairs.h"
#include "driver/partition.h"
#include "driver/starts.h"
#include "driver/stream/feed.h"

typedef struct rolling {
    const lk_call *call;
    const lk_window *window;
    const lk_window_kernel *kernel;
    bool timed;
    lk_clock clock;
    lk_bounds edges;
    lk_timeline shared[LK_ROLES]; /* Of a time input that is the same for every sample. */
    lk_role reported;             /* The input that has a row for each result. */
    int64_t results;              /* In all samples together. */
    int group;                    /* Samples in one task. */
} rolling;

/* A series in time order, and what it takes to put its results back in the caller's. */
typedef struct ordering {
    lk_timeline times;
    lk_timeline reports;
    lk_series given;
    lk_wide wide;
    void *blocks[6];
} ordering;

static lk_series series_of(const rolling *job, int64_t sample) {
    const lk_call *call = job->call;
    const int64_t within = sample % call->inner;
    lk_series series = {.data = lk_call_sample(call, sample),
                        .results = lk_call_column(call, job->reported, sample).length,
                        .min_samples = lk_min_samples(job->window, job->timed),
                        .out = call->out +
                               lk_call_rows_before(call, job->reported, sample - within) + within,
                        .out_stride = call->inner,
                        .field_stride = job->results};
    if (job->kernel->fields_are_adjacent) {
        series.out = call->out + (series.out - call->out) * job->kernel->fields;
        series.out_stride *= job->kernel->fields;
        series.field_stride = 1;
    }
    series.bounds = job->timed ? job->edges : lk_row_bounds(job->window, series.data.x.length);
    return series;
}

/* Put the times of one input in order. If `reports` is given, only rows in their windows matter. */
static lk_status make_timeline(const rolling *job, lk_role role, int64_t sample,
                               const lk_timeline *reports, lk_timeline *out, lk_error *error) {
    lk_bounds windows = job->edges;
    windows.at = reports == NULL ? NULL : reports->times;
    windows.starts = reports == NULL ? NULL : reports->starts;
    LK_TRY(lk_timeline_of(job->call, &job->clock, role, sample, reports == NULL ? NULL : &windows,
                          reports == NULL ? 0 : reports->count, out, error));
    return role == LK_AT || job->reported != LK_AT
               ? lk_find_starts(job->call, &job->clock, job->window->length, sample, out, error)
               : LK_OK;
}

/* The same, unless all samples share it. `blocks` takes the two that the caller must free. */
static lk_status timeline_of(const rolling *job, lk_role role, int64_t sample,
                             const lk_timeline *reports, lk_timeline *out, void **blocks,
                             lk_error *error) {
    if (lk_call_distinct(job->call, role) == 1) {
        *out = job->shared[role];
        return LK_OK;
    }
    const lk_status status = make_timeline(job, role, sample, reports, out, error);
    blocks[0] = out->block;
    blocks[1] = out->starts;
    return status;
}

/* Replace a column by a copy in the order of `times`. `bits` takes the validity bitmap. */
static void reorder_column(lk_column *column, const lk_timeline *times, double *values,
                           uint8_t *bits) {
    for (int64_t k = 0; k < times->count; k++) {
        values[k] = lk_column_real(column, times->rows[k]);
    }
    lk_column copy = lk_column_of(values, times->count);
    copy.nan_is_missing = column->nan_is_missing;
    if (column->validity != NULL) {
        memset(bits, 0, (size_t)times->count / 8 + 1);
        for (int64_t k = 0; k < times->count; k++) {
            bits[k >> 3] |= (uint8_t)(lk_column_present(column, times->rows[k]) << (k & 7));
        }
        copy.validity = bits;
    }
    *column = copy;
}

static lk_status reorder_data(lk_sample *data, ordering *order, lk_error *error) {
    lk_column *const columns[] = {&data->x, &data->y, &data->weights};
    const int64_t count = order->times.count;
    const int64_t pitch = count + count / 64 + 1;
    const int given = 1 + lk_given(&data->y) + lk_given(&data->weights);
    const int64_t width = data->wide == NULL ? 0 : data->wide->width;
    double *buffer = order->blocks[2] = lk_alloc(pitch * (given + width), sizeof *buffer);
    if (buffer == NULL) {
        return LK_NO_MEMORY(error);
    }
    if (width > 0) {
        order->wide = (lk_wide){width, .copy = buffer + given * pitch, .pitch = pitch};
        lk_copy_columns(data, order->times.rows, count, buffer + given * pitch, pitch);
        data->wide = &order->wide;
        data->first_row = 0;
    }
    for (int i = 0; i < LK_COUNT(columns); i++) {
        if (lk_given(columns[i])) {
            reorder_column(columns[i], &order->times, buffer, (uint8_t *)(buffer + count));
            buffer += pitch;
        }
    }
    return LK_OK;
}

static lk_status sort_by_time(const rolling *job, int64_t sample, lk_series *series,
                              ordering *order, lk_error *error) {
    order->given = *series;
    const lk_timeline *chosen = job->reported == LK_AT ? &order->reports : NULL;
    if (chosen != NULL) {
        LK_TRY(timeline_of(job, LK_AT, sample, NULL, &order->reports, &order->blocks[4], error));
    }
    LK_TRY(
        timeline_of(job, job->clock.role, sample, chosen, &order->times, &order->blocks[0], error));
    if (chosen == NULL) {
        order->reports = order->times;
    }
    series->bounds.rows = order->times.count;
    series->bounds.times = order->times.times;
    series->bounds.at = order->reports.times;
    series->bounds.starts = order->reports.starts;
    series->results = order->reports.count;
    if (order->reports.rows != NULL) {
        series->out = order->blocks[3] =
            lk_alloc(series->results * job->kernel->fields, sizeof(double));
        series->out_stride = job->kernel->fields_are_adjacent ? job->kernel->fields : 1;
        series->field_stride = job->kernel->fields_are_adjacent ? 1 : series->results;
        if (series->out == NULL) {
            return LK_NO_MEMORY(error);
        }
    }
    return order->times.rows == NULL ? LK_OK : reorder_data(&series->data, order, error);
}

/* The same as restore_order, for results whose fields are adjacent. */
static void restore_adjacent(const lk_series *series, const ordering *order, int fields) {
    const lk_series *given = &order->given;
    for (int64_t i = 0; series->results < given->results && i < given->results; i++) {
        for (int field = 0; field < fields; field++) {
            given->out[i * given->out_stride + field] = lk_missing();
        }
    }
    for (int64_t k = 0; k < series->results; k++) {
        memcpy(given->out + order->reports.rows[k] * given->out_stride, series->out + k * fields,
               (size_t)fields * sizeof *given->out);
    }
}

/* Scatter the results to the caller's row order. A row without a time gets a missing result. */
static void restore_order(const lk_series *series, const ordering *order, int fields) {
    const lk_series *given = &order->given;
    for (int field = 0; field < fields; field++) {
        double *out = given->out + field * given->field_stride;
        for (int64_t i = 0; series->results < given->results && i < given->results; i++) {
            out[i * given->out_stride] = lk_missing();
        }
        for (int64_t k = 0; k < series->results; k++) {
            out[order->reports.rows[k] * given->out_stride] =
                series->out[field * series->field_stride + k];
        }
    }
}

static lk_status roll_in_time(const rolling *job, int64_t first, lk_series *series, int count,
                              lk_worker *worker) {
    ordering orders[LK_SERIES_PER_TASK];
    memset(orders, 0, (size_t)count * sizeof *orders);
    lk_status status = LK_OK;
    for (int s = 0; s < count && status == LK_OK; s++) {
        status = sort_by_time(job, first + s, &series[s], &orders[s], &worker->error);
    }
    if (status == LK_OK) {
        status = lk_roll_partitioned(job->kernel, series, count, worker);
    }
    for (int s = 0; s < count; s++) {
        if (status == LK_OK && orders[s].reports.rows != NULL) {
            (job->kernel->fields_are_adjacent ? restore_adjacent : restore_order)(
                &series[s], &orders[s], job->kernel->fields);
        }
        for (int i = 0; i < LK_COUNT(orders[s].blocks); i++) {
            lk_free(orders[s].blocks[i]);
        }
    }
    return status;
}

static lk_status roll_group(void *context, int64_t index, lk_worker *worker) {
    const rolling *job = context;
    const int64_t first = index * job->group;
    const int count = (int)lk_min(job->group, lk_call_samples(job->call) - first);
    lk_series series[LK_SERIES_PER_TASK];
    series[0] = series_of(job, first);
    for (int s = 1; s < count; s++) {
        series[s] = series_of(job, first + s);
    }
    return job->timed ? roll_in_time(job, first, series, count, worker)
                      : lk_roll_partitioned(job->kernel, series, count, worker);
}

static lk_status check_window(rolling *job, lk_error *error) {
    if (job->reported == LK_AT && !job->timed) {
        return LK_INVALID(error,
                          "at gives times, but the rows have none; pass them as by or deltas. To "
                          "choose among rows, pass the rows' numbers as both by and at");
    }
    if (job->reported == LK_AT && job->kernel->needs_own_row != NULL) {
        return LK_INVALID(error,
                          "%s compares each row with its own window, so it cannot report at other "
                          "times; leave at out",
                          job->kernel->needs_own_row);
    }
    if (!job->timed) {
        return lk_window_check_rows(job->window, error);
    }
    const lk_span length = job->window->length;
    LK_TRY(lk_clock_of(job->call, length.kind == LK_SPAN_MONTHS, &job->clock, error));
    LK_TRY(lk_check_starts(job->call, length, job->reported == LK_AT ? LK_AT : job->clock.role,
                           error));
    return lk_time_bounds(job->window, &job->clock.unit, LK_ROLE_NAMES[job->clock.role],
                          job->reported == LK_AT, &job->edges, error);
}

static lk_status run(rolling *job) {
    const lk_call *call = job->call;
    const lk_timeline *chosen = NULL;
    if (job->reported == LK_AT && lk_call_distinct(call, LK_AT) == 1) {
        LK_TRY(make_timeline(job, LK_AT, 0, NULL, &job->shared[LK_AT], call->error));
        chosen = &job->shared[LK_AT];
    }
    const lk_role role = job->clock.role;
    if (job->timed && lk_call_distinct(call, role) == 1) {
        LK_TRY(make_timeline(job, role, 0, chosen, &job->shared[role], call->error));
    }
    /* Long series go one to a task, unless they share cache lines. If that makes few tasks, they
     * run one after another and the threads work inside each. */
    const int64_t samples = lk_call_samples(call);
    const int64_t tasks_per_series = job->results / samples / lk_shortest_task(job->kernel);
    job->group = tasks_per_series > 0 && call->inner == 1 ? 1 : LK_SERIES_PER_TASK;
    const int64_t groups = lk_ceil_div(samples, job->group);
    const double total = job->kernel->nanoseconds_per_row * (double)(call->rows + job->results);
    const bool threads_within_series =
        tasks_per_series > groups && job->window->length.kind != LK_SPAN_NONE;
    return lk_parallel(groups, threads_within_series ? 0 : total / 2, roll_group, job, call->error);
}

lk_status lk_roll(lk_call *call, const lk_window *window, int32_t nan_policy,
                  const lk_window_kernel *kernel) {
    lk_window adopted;
    LK_TRY(lk_window_adopt(window, &adopted, call->error));
    lk_call_set(call, LK_BY, adopted.by);
    lk_call_set(call, LK_DELTAS, adopted.deltas);
    lk_call_set(call, LK_AT, adopted.at);
    lk_call_set(call, LK_WINDOW_STARTS, adopted.window_starts);
    lk_pairs pairs;
    if (call->wide != NULL && call->wide->paired) {
        kernel = lk_for_all_pairs(call, &adopted, kernel, &pairs);
        call->inputs[LK_Y] = (lk_argument){0};
    }
    LK_TRY(lk_call_check(call, nan_policy));
    if (call->feed != NULL) {
        return lk_feed_rows(call, &adopted, kernel);
    }
    rolling job = {.call = call,
                   .window = &adopted,
                   .kernel = kernel,
                   .timed = lk_call_has(call, LK_BY) || lk_call_has(call, LK_DELTAS),
                   .reported = lk_call_has(call, LK_AT) ? LK_AT : LK_X};
    LK_TRY(check_window(&job, call->error));
    job.results = lk_call_rows_before(call, job.reported, lk_call_samples(call));
    if (job.results == 0 || call->only_checks) {
        return LK_OK;
    }
    if (call->out == NULL) {
        return LK_INVALID(call->error, "out is NULL; pass a buffer for the results");
    }
    const lk_status status = run(&job);
    for (int role = 0; role < LK_ROLES; role++) {
        lk_free(job.shared[role].block);
        lk_free(job.shared[role].starts);
    }
    return status;
}
