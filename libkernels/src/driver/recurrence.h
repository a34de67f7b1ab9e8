/* The driver for exponentially weighted statistics, which carry a few numbers from row to row.
 *
 * To the window driver they are expanding windows, so it supplies the order of time, axes, groups
 * and threads. This one adds the rate of decay, and walks each series from its first row. */
#ifndef LK_DRIVER_RECURRENCE_H
#define LK_DRIVER_RECURRENCE_H

#include "driver/call.h"

#include <libkernels/ewm.h>

/* After this many half-lives no double has anything left. */
#define LK_FORGOTTEN 2000.0

/* How weights decay from one row to the next, if the rows have no times. */
typedef struct lk_decay {
    double alpha;
    double factor;     /* 1 - alpha */
    double half_lives; /* -log2(factor), but at most LK_FORGOTTEN. */
} lk_decay;

/* Check the options that do not depend on the data, and work out the decay by rows. */
lk_status lk_decay_of(const lk_ewm_options *options, lk_decay *out, lk_error *error);

enum { LK_LARGEST_RECURRENCE_CONTEXT = 256 };

/* What a statistic gives the driver. */
typedef struct lk_recurrence {
    /* Go on from `state` through the rows, and leave the state after them. Field f of row i goes to
     * out[f * field_stride + i]. `steps` is NULL by rows, and by time has each row's distance from
     * the one before, in half-lives. It cannot fail, whatever the state holds. */
    void (*advance)(const void *context, double *state, const lk_sample *rows, const double *steps,
                    double *out, int64_t field_stride);
    /* NULL, unless results compare a row with the state. It then gives them for rows that the state
     * already holds, as tied times need. */
    void (*compare)(const void *context, const double *state, const lk_sample *rows, double *out,
                    int64_t field_stride);
    const void *context; /* It holds no pointer, so that a stream can keep a copy. */
    size_t context_size; /* At most LK_LARGEST_RECURRENCE_CONTEXT. */
    int fields;
    int state_size; /* In doubles. They hold no pointer or time, and are 0 before the first row. */
    double nanoseconds_per_row;
} lk_recurrence;

/* Check the call, whose inputs the times of `options` join, and run the recurrence on each sample.
 * The options have passed lk_decay_of. */
lk_status lk_recur(lk_call *call, const lk_ewm_options *options, const lk_recurrence *recurrence);

#endif
