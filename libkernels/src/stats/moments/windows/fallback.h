/* The state of any window, by joining centered states. It is right for every order, weight and
 * magnitude, and costs a few joins for each window. */
#ifndef LK_MOMENTS_WINDOWS_FALLBACK_H
#define LK_MOMENTS_WINDOWS_FALLBACK_H

#include "stats/moments/windows/queue.h"

/* A long window is some rows, whole chunks and more rows, so memory stays far below its length. */
typedef struct lk_careful {
    lk_queue tail;
    lk_queue chunks;
    lk_queue head;
} lk_careful;

void lk_careful_start(lk_careful *careful, lk_form form, const lk_sample *data, bool expanding);

/* The state of rows `lo` to `hi` - 1. */
lk_status lk_careful_state(lk_careful *careful, int64_t lo, int64_t hi, double *state,
                           lk_error *error);

#endif
