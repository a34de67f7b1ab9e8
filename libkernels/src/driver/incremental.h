/* What a statistic may give the driver of streams, beside its kernel for windows.
 *
 * Without it a stream keeps each window's rows, and runs that kernel on them. With it a row costs
 * O(1) even if it comes alone, and an expanding window keeps no rows. A state is an array of
 * doubles, all 0 for no rows. Checkpoints hold states as they are, so their layout is a stored
 * format, and any bits must be safe to use. Nothing here fails or allocates. */
#ifndef LK_DRIVER_INCREMENTAL_H
#define LK_DRIVER_INCREMENTAL_H

#include "driver/call.h"

enum {
    LK_LARGEST_JOINED_STATE = 64,
    LK_LARGEST_KEPT_CONTEXT = 512,
    LK_ROWS_PER_EXPANSION = 512,
    LK_TIMED_ROWS_PER_ADVANCE = 2048
};

/* Whether an x that a stream holds is that of a missing row. */
static inline bool lk_is_gap(double x) { return lk_to_bits(x) == LK_MISSING_BITS; }

/* Where the results of some rows go: field f of row i is out[f * field_stride + i]. */
typedef struct lk_destination {
    double *out;
    int64_t field_stride;
    int64_t min_samples;
} lk_destination;

/* Some expanding windows. Window k holds the rows of the state `before`, and the first ends[k] of
 * `rows`. There are 1 to LK_ROWS_PER_EXPANSION of both, and no weight of a row is extreme. */
typedef struct lk_expanding {
    const double *before;
    lk_sample rows; /* Only x has a validity, and only if a row is missing. */
    const int64_t *ends;
    const double *own; /* The x of each result's row. */
    int64_t count;
    double *of_rows; /* Takes the state of `rows` alone. */
    void *room;
} lk_expanding;

/* Each function takes the context of the window kernel. */
typedef struct lk_incremental {
    int state_size;

    /* Either states can be joined. `row` is x, y and the weight, of which none is missing. `out`
     * may be `a` or `b`. `own` is the x of the result's row, or NULL if that row is missing. */
    void (*of_row)(const void *context, const double *row, double *state);
    void (*join)(const void *context, const double *a, const double *b, double *out);
    void (*finalize)(const void *context, const double *state, const double *own,
                     const lk_destination *to);
    bool only_expanding; /* Other windows are more accurate from their rows. */
    /* NULL, or a quicker way for many expanding windows, with `room_size` bytes to work in. Where
     * it would be less accurate it returns false, and their states are joined after all. */
    bool (*expand)(const void *context, const lk_expanding *work, const lk_destination *to);
    size_t room_size;

    /* Or the statistic is a recurrence, which goes on from `state` through the rows. `times` is
     * NULL, or has the time of the row before them and then theirs, contiguous and ascending. The
     * very first row is its own predecessor, and the rows are at most LK_TIMED_ROWS_PER_ADVANCE. */
    void (*advance)(const void *context, double *state, const lk_sample *rows,
                    const lk_column *times, const lk_destination *to);

    /* NULL, or write a context for the functions above that outlives the call, so that single rows
     * need not set one up. `room` has LK_LARGEST_KEPT_CONTEXT bytes, and does not move. */
    void (*keep)(const void *context, void *room);
} lk_incremental;

#endif
