/* The fallback: the state of any window, by joining centered states. It is accurate for every
 * order, weight and magnitude, and costs a few joins for each window, which is tens of times more
 * than the fast paths. */
#ifndef LK_MOMENTS_WINDOWS_FALLBACK_H
#define LK_MOMENTS_WINDOWS_FALLBACK_H

#include "stats/moments/windows/queue.h"

/* A long window is split into single rows up to a chunk boundary (`tail`), complete chunks, and the
 * single rows after them (`head`). Memory thus stays far below one state for each row. */
typedef struct lk_fallback {
    lk_queue tail;
    lk_queue chunks;
    lk_queue head;
} lk_fallback;

void lk_fallback_start(lk_fallback *fallback, lk_form form, const lk_sample *data, bool expanding);

/* The state of rows `lo` to `hi` - 1. */
lk_status lk_fallback_state(lk_fallback *fallback, int64_t lo, int64_t hi, double *state,
                            lk_error *error);

#endif
