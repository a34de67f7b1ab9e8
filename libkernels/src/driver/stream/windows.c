#include "driver/stream/windows.h"

#include "core/error.h"
#include "driver/partition.h"
#include "driver/starts.h"
#include "driver/stream/joins.h"

enum {
    /* Joining a row costs as much as this many rows in the kernel, which reads the whole window, */
    KERNEL_ROWS_PER_JOIN = 48,
    KERNEL_START = 512, /* and starting the kernel as much as this many. */
    /* Reading a batch in place starts the kernel twice, which pays from this many rows, */
    LEAST_ROWS_IN_PLACE = 2048,
    LEAST_WINDOWS_IN_PLACE = 4 /* and this many windows. */
};

lk_bounds lk_bounds_in(const lk_history *history, const lk_feed *feed, const lk_window *window) {
    const int64_t rows = history->held + history->added;
    if (history->planes[LK_PLANE_TIMES] == NULL) {
        return lk_row_bounds(window, rows);
    }
    lk_bounds bounds = feed->edges;
    bounds.rows = rows;
    bounds.times = bounds.at = history->planes[LK_PLANE_TIMES];
    bounds.starts = history->planes[LK_PLANE_STARTS];
    return bounds;
}

bool lk_needs_kernel(const lk_stream_job *job, const lk_history *history) {
    const lk_incremental *states = job->kernel->incremental;
    if (states == NULL || job->window->length.kind == LK_SPAN_NONE) {
        return states == NULL;
    }
    return states->only_expanding || job->in_place ||
           history->added * KERNEL_ROWS_PER_JOIN > history->held + KERNEL_START;
}

/* A recurrence needs no copy of a batch that is all its own, unless there are times to convert. */
static bool reads_in_place(const lk_stream_job *job, const lk_history *history) {
    const lk_incremental *states = job->kernel->incremental;
    return states != NULL && states->advance != NULL && history->added == job->call->rows &&
           !lk_call_has(job->call, LK_BY) && history->held > 0;
}

/* If the batch is one group's, no matrix, and far longer than a window of rows, add only those of
 * its rows whose windows may reach into the history. */
static void try_in_place(lk_stream_job *job, lk_history *history) {
    const int64_t rows = job->call->rows;
    if (rows >= LEAST_ROWS_IN_PLACE && !lk_call_has(job->call, LK_BY) && job->call->wide == NULL &&
        job->window->length.kind != LK_SPAN_NONE) {
        const lk_bounds bounds = lk_row_bounds(job->window, rows);
        const int64_t reach = bounds.length - bounds.lookahead;
        job->in_place = reach <= rows / LEAST_WINDOWS_IN_PLACE;
        history->added = job->in_place ? reach : rows;
    }
}

lk_status lk_prepare_windows(lk_stream_job *job, lk_history *history, const int64_t *rows) {
    const lk_call *call = job->call;
    const lk_layout *layout = &call->feed->layout;
    if (reads_in_place(job, history)) {
        return LK_OK;
    }
    if (rows == NULL) {
        try_in_place(job, history);
    }
    LK_TRY(lk_history_reserve(history, layout, call->error));
    LK_TRY(lk_history_add(history, layout, call, rows, call->error));
    if (layout->has[LK_PLANE_STARTS]) {
        const lk_column unit = {.type = layout->time_type, .tick = layout->tick};
        const lk_timeline added = {history->planes[LK_PLANE_TIMES] + history->held, history->added,
                                   rows};
        lk_fill_month_starts(call, &unit, job->window->length, 0, &added,
                             (int64_t *)history->planes[LK_PLANE_STARTS] + history->held);
    }
    if (lk_needs_kernel(job, history)) {
        return LK_OK;
    }
    if (job->window->length.kind != LK_SPAN_NONE) {
        return lk_reserve_stacks(history, job->kernel, call->error);
    }
    const lk_incremental *states = job->kernel->incremental;
    if (job->room == NULL && states->expand != NULL && history->added >= LK_LEAST_EXPANSION) {
        job->room = lk_alloc(1, states->room_size);
        return job->room == NULL ? LK_NO_MEMORY(call->error) : LK_OK;
    }
    return LK_OK;
}

/* As lk_call_check finds them, but also among the rows that are held. */
static bool has_extreme_weights(const lk_history *history) {
    const int64_t rows = history->held + history->added;
    const lk_column weights = lk_column_of(history->planes[LK_PLANE_WEIGHTS], rows);
    if (weights.values == NULL) {
        return false;
    }
    lk_call whole = lk_call_of(&weights, NULL, &weights, NULL, NULL);
    return lk_call_check(&whole, LK_NAN_PROPAGATE) != LK_OK || whole.extreme_weights;
}

/* The results from row `first` of the batch on, whose windows lie within it. */
static lk_status run_in_place(const lk_stream_job *job, int64_t first, const lk_destination *to,
                              lk_worker *worker) {
    const lk_series series = {.data = lk_call_sample(job->call, 0),
                              .bounds = lk_row_bounds(job->window, job->call->rows),
                              .results = job->call->rows,
                              .min_samples = to->min_samples,
                              .out = to->out,
                              .out_stride = 1,
                              .field_stride = to->field_stride};
    return lk_roll_from(job->kernel, &series, first, worker);
}

/* Replace the added rows, which are the batch's first, by as many of its last. */
static void keep_end_of_batch(const lk_stream_job *job, lk_history *history) {
    lk_call end = *job->call;
    for (int role = LK_X; role <= LK_WEIGHTS; role++) {
        lk_column *column = &end.inputs[role].column;
        *column = lk_column_slice(column, end.rows - history->added, history->added);
    }
    (void)lk_history_add(history, &end.feed->layout, &end, NULL, NULL); /* Only times can fail. */
}

lk_status lk_run_kernel(const lk_stream_job *job, const lk_history *history,
                        const lk_destination *to, lk_worker *worker) {
    LK_TRY(job->in_place ? run_in_place(job, history->added, to, worker) : LK_OK);
    const int64_t rows = history->held + history->added;
    uint8_t *bits = lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_TRANSPOSE], rows / 8 + 1, 1);
    if (bits == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    /* The held rows get no results, so their part of `out` need not exist. */
    const uintptr_t out = (uintptr_t)to->out - (uintptr_t)history->held * sizeof *to->out;
    const lk_series series = {.data = lk_history_sample(history, 0, rows, bits),
                              .bounds = lk_bounds_in(history, job->call->feed, job->window),
                              .results = rows,
                              .min_samples = to->min_samples,
                              .out = (double *)out, /* NOLINT(performance-no-int-to-ptr) */
                              .out_stride = 1,
                              .field_stride = to->field_stride};
    job->call->extreme_weights = has_extreme_weights(history);
    return lk_roll_from(job->kernel, &series, history->held, worker);
}

void lk_advance(lk_history *history, const lk_layout *layout, const lk_window_kernel *kernel,
                const lk_destination *to) {
    lk_destination next = *to;
    for (int64_t done = 0, count; done < history->added; done += count, next.out += count) {
        const int64_t first = history->held + done;
        count = first == 0 ? 1 : lk_min(LK_TIMED_ROWS_PER_ADVANCE, history->added - done);
        uint8_t bits[LK_TIMED_ROWS_PER_ADVANCE / 8 + 1];
        const lk_sample rows = lk_history_sample(history, first, count, bits);
        lk_column times = {NULL, count + 1, 1, .tick = layout->tick, .type = layout->time_type};
        int64_t twice[2];
        if (layout->has[LK_PLANE_TIMES]) {
            const double *own = history->planes[LK_PLANE_TIMES] + first;
            memcpy(&twice[0], own, sizeof *own);
            twice[1] = twice[0];
            times.values = first == 0 ? (const void *)twice : own - 1;
        }
        kernel->incremental->advance(kernel->context, history->state, &rows,
                                     times.values == NULL ? NULL : &times, &next);
    }
}

void lk_finish_windows(const lk_stream_job *job, lk_history *history, const lk_destination *to) {
    const lk_window_kernel *kernel = job->kernel;
    if (reads_in_place(job, history)) {
        const lk_sample rows = lk_call_sample(job->call, 0);
        kernel->incremental->advance(kernel->context, history->state, &rows, NULL, to);
        history->added = 0;
        return;
    }
    if (job->in_place) {
        keep_end_of_batch(job, history);
    }
    const int64_t last = history->held + history->added - 1;
    const lk_bounds bounds = lk_bounds_in(history, job->call->feed, job->window);
    int64_t first = last;
    if (lk_needs_kernel(job, history)) {
        int64_t end;
        lk_bounds_fill(&bounds, last, 1, &first, &end);
        lk_drop_stacks(history);
    } else if (kernel->incremental->advance != NULL) {
        lk_advance(history, &job->call->feed->layout, kernel, to);
    } else {
        const bool expands = job->room != NULL && !has_extreme_weights(history);
        first = lk_join_windows(history, kernel, &bounds, expands ? job->room : NULL, to);
    }
    lk_history_commit(history, &job->call->feed->layout, lk_min(first, last));
}
