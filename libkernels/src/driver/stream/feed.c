/* An update does all that can fail first, on rows that are not yet part of any history. */
#include "driver/stream/feed.h"

#include "core/error.h"
#include "driver/stream/layout.h"
#include "driver/stream/ticks.h"
#include "driver/stream/windows.h"
#include "driver/times.h"

#include <libkernels/stream.h>

/* The rows of a call, listed by group. */
typedef struct batch {
    lk_stream_job job;
    lk_history **touched;
    int64_t n_touched;
    const int64_t *rows; /* Those of each touched history in turn. NULL if one has them all. */
    double *results;     /* In the same order. */
    lk_history *only;
    void *block;
} batch;

lk_history *lk_feed_history(lk_feed *feed, int64_t group) {
    if (group >= feed->n_groups) {
        const int64_t count = lk_max(group + 1, 2 * feed->n_groups);
        lk_history **grown =
            (lk_history **)lk_grow((void *)feed->groups, feed->n_groups, count, sizeof *grown);
        if (grown == NULL) {
            return NULL;
        }
        feed->groups = grown;
        while (feed->n_groups < count) {
            grown[feed->n_groups++] = NULL;
        }
    }
    if (feed->groups[group] == NULL) {
        feed->groups[group] = lk_history_new(&feed->layout);
    }
    return feed->groups[group];
}

void lk_feed_clear(lk_feed *feed) {
    for (int64_t group = 0; group < feed->n_groups; group++) {
        lk_history_free(feed->groups[group]);
    }
    lk_free((void *)feed->groups);
    *feed = (lk_feed){0};
}

static bool is_skipped(const lk_call *call, int64_t row) {
    const lk_column *group = call->feed->group;
    return (lk_call_has(call, LK_BY) && !lk_has_time(&call->inputs[LK_BY].column, row)) ||
           (group != NULL && !lk_column_present(group, row));
}

static lk_status find_owner(const lk_call *call, int64_t row, lk_history **out) {
    lk_feed *feed = call->feed;
    const int64_t group = feed->group == NULL ? 0 : lk_column_integer(feed->group, row);
    if (group < 0 || group >= LK_STREAM_GROUPS) {
        return LK_INVALID(call->error, "group has %lld at row %lld; number the groups from 0 to %d",
                          (long long)group, (long long)row, LK_STREAM_GROUPS - 1);
    }
    *out = lk_feed_history(feed, group);
    return *out == NULL ? LK_NO_MEMORY(call->error) : LK_OK;
}

static bool has_one_owner(const lk_call *call) {
    bool found = call->feed->group == NULL || call->rows == 1;
    const bool may_skip =
        call->feed->group != NULL ||
        (lk_call_has(call, LK_BY) && !lk_are_plain_times(&call->inputs[LK_BY].column));
    for (int64_t row = 0; found && may_skip && row < call->rows; row++) {
        found = !is_skipped(call, row);
    }
    return found;
}

/* A counting sort, whose cost does not depend on the groups that the batch lacks. */
static lk_status list_by_group(batch *work) {
    const lk_call *call = work->job.call;
    const int64_t count = call->rows;
    const int fields = work->job.kernel->fields;
    int64_t *rows = work->block = lk_alloc(count, (size_t)(3 + fields) * sizeof *rows);
    if (rows == NULL) {
        return LK_NO_MEMORY(call->error);
    }
    work->rows = rows;
    work->results = (double *)(rows + 3 * count);
    work->touched = (lk_history **)(rows + count);
    lk_history **owners = (lk_history **)(rows + 2 * count);
    for (int64_t row = 0; row < count; row++) {
        owners[row] = NULL;
        if (is_skipped(call, row)) {
            for (int field = 0; field < fields; field++) {
                call->out[field * count + row] = lk_missing();
            }
            continue;
        }
        LK_TRY(find_owner(call, row, &owners[row]));
        if (owners[row]->added++ == 0) {
            work->touched[work->n_touched++] = owners[row];
        }
    }
    for (int64_t i = 0, end = 0; i < work->n_touched; i++) {
        work->touched[i]->first_added = end += work->touched[i]->added;
    }
    for (int64_t row = count - 1; row >= 0; row--) {
        if (owners[row] != NULL) {
            rows[--owners[row]->first_added] = row;
        }
    }
    return LK_OK;
}

static lk_status list_rows(batch *work) {
    const lk_call *call = work->job.call;
    if (!has_one_owner(call)) {
        return list_by_group(work);
    }
    LK_TRY(find_owner(call, 0, &work->only));
    work->only->added = call->rows;
    work->only->first_added = 0;
    work->touched = &work->only;
    work->n_touched = 1;
    work->results = call->out;
    return LK_OK;
}

static lk_destination destination_of(const batch *work, const lk_history *history) {
    return (lk_destination){work->results + history->first_added, work->job.call->rows,
                            work->job.min_samples};
}

static lk_status run_kernel(void *context, int64_t index, lk_worker *worker) {
    const batch *work = context;
    const lk_history *history = work->touched[index];
    const lk_destination to = destination_of(work, history);
    return lk_needs_kernel(&work->job, history) ? lk_run_kernel(&work->job, history, &to, worker)
                                                : LK_OK;
}

static lk_status prepare(batch *work) {
    LK_TRY(list_rows(work));
    bool needs_kernel = false;
    for (int64_t i = 0; i < work->n_touched; i++) {
        lk_history *history = work->touched[i];
        LK_TRY(lk_prepare_windows(&work->job, history,
                                  work->rows == NULL ? NULL : work->rows + history->first_added));
        needs_kernel |= lk_needs_kernel(&work->job, history);
    }
    /* With no cost, the groups run in turn, and any threads work within a long one. */
    return needs_kernel ? lk_parallel(work->n_touched, 0, run_kernel, work, work->job.call->error)
                        : LK_OK;
}

static void finish(const batch *work) {
    const lk_call *call = work->job.call;
    int64_t listed = 0;
    for (int64_t i = 0; i < work->n_touched; i++) {
        const lk_destination to = destination_of(work, work->touched[i]);
        listed += work->touched[i]->added;
        lk_finish_windows(&work->job, work->touched[i], &to);
    }
    for (int field = 0; work->rows != NULL && field < work->job.kernel->fields; field++) {
        for (int64_t k = 0; k < listed; k++) {
            call->out[field * call->rows + work->rows[k]] = work->results[field * call->rows + k];
        }
    }
}

lk_status lk_feed_rows(lk_call *call, const lk_window *window, const lk_window_kernel *kernel) {
    lk_feed *feed = call->feed;
    feed->reached = true;
    if (call->rows == 0) {
        return LK_OK;
    }
    if (call->out == NULL) {
        return LK_INVALID(call->error, "out is NULL; pass a buffer for the results");
    }
    const lk_layout before = feed->layout;
    batch work = {{call, window, kernel, lk_min_samples(window, lk_call_has(call, LK_BY))}};
    lk_status status = lk_adapt_layout(call, window, kernel);
    status = status == LK_OK ? prepare(&work) : status;
    if (status == LK_OK) {
        finish(&work);
        feed->started = true;
        lk_keep_for_ticks(feed, window, kernel);
    } else if (feed->started) {
        for (int64_t i = 0; i < work.n_touched; i++) {
            work.touched[i]->added = 0;
        }
        lk_restore_layout(feed, &before);
    } else {
        lk_feed_clear(feed);
    }
    lk_free(work.job.room);
    lk_free(work.block);
    return status;
}
