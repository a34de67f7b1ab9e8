/* The fallback: the state of any window, by joining states. It is accurate for every order, weight
 * and magnitude, and costs a few joins for each window, which is tens of times more than the fast
 * paths. */
#ifndef LK_MOMENTS_WINDOWS_FALLBACK_H
#define LK_MOMENTS_WINDOWS_FALLBACK_H

#include "stats/moments/windows/queue.h"

/* A long window is split into single rows up to a chunk boundary (`tail`), complete chunks, and the
 * single rows after them (`head`). Memory thus stays far below one state for each row. */
typedef struct lk_fallback {
    lk_queue tail;
    lk_queue chunks;
    lk_queue head;
    lk_form form;
    const lk_sample *data;
    bool expanding;
    bool has_origin;
    lk_origin origin;
    int64_t run;      /* How many windows in a row have each followed closely on the last. */
    int64_t last_end; /* Where the last window ended. */
} lk_fallback;

/* Call the first before any other function, and the second after the last. */
void lk_fallback_init(lk_fallback *fallback);
void lk_fallback_free(lk_fallback *fallback);

/* Begin a new series. */
void lk_fallback_start(lk_fallback *fallback, lk_form form, const lk_sample *data, bool expanding);

/* The state of rows `lo` to `hi` - 1.
 *
 * High orders are summed about an origin (see origin.h). Moving it costs one pass over the window,
 * and happens whenever the window's mean has drifted by 3 / order standard deviations. */
lk_status lk_fallback_state(lk_fallback *fallback, int64_t lo, int64_t hi, double *state,
                            lk_error *error);

/* For rows `lo` to `hi` - 1 of two columns, whose state is `state`: if their fit is nearly perfect,
 * set `*found` and write the state of x and the residuals. The fallback must serve nothing else. */
lk_status lk_fallback_residuals(lk_fallback *fallback, int64_t lo, int64_t hi, const double *state,
                                double *residuals, bool *found, lk_error *error);

#endif
