/* The results of the rows that an update adds to one history, by the quickest of three ways: the
 * statistic's kernel for windows, joins of its states, or its recurrence. */
#ifndef LK_DRIVER_STREAM_WINDOWS_H
#define LK_DRIVER_STREAM_WINDOWS_H

#include "driver/stream/feed.h"

typedef struct lk_stream_job {
    lk_call *call;
    const lk_window *window;
    const lk_window_kernel *kernel;
    int64_t min_samples;
    bool in_place; /* The kernel reads the batch where it lies. Only its two ends are copied. */
    void *room;    /* NULL, or that of lk_expanding. The job's owner frees it. */
} lk_stream_job;

/* The windows of a history's held and added rows. */
lk_bounds lk_bounds_in(const lk_history *history, const lk_feed *feed, const lk_window *window);

/* Add the rows as lk_history_add does, and make the room that finishing needs. */
lk_status lk_prepare_windows(lk_stream_job *job, lk_history *history, const int64_t *rows);

/* Whether the results must then come from lk_run_kernel, which may fail but changes no history. */
bool lk_needs_kernel(const lk_stream_job *job, const lk_history *history);
lk_status lk_run_kernel(const lk_stream_job *job, const lk_history *history,
                        const lk_destination *to, lk_worker *worker);

/* Compute the results of the added rows by the statistic's recurrence. */
void lk_advance(lk_history *history, const lk_layout *layout, const lk_window_kernel *kernel,
                const lk_destination *to);

/* Compute the results if the kernel has not, and commit the rows. */
void lk_finish_windows(const lk_stream_job *job, lk_history *history, const lk_destination *to);

#endif
