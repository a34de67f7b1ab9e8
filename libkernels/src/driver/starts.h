/* Windows that do not have one length: calendar months, and the time since the last report. Their
 * lower edge is measured from a start of their own. */
#ifndef LK_DRIVER_STARTS_H
#define LK_DRIVER_STARTS_H

#include "driver/times.h"

#include <libkernels/window.h>

static inline bool lk_has_own_starts(lk_span length) {
    return length.kind == LK_SPAN_MONTHS || length.kind == LK_SPAN_SINCE;
}

/* Refuse a call that lacks what such a window needs. `reported` is the role of the times that have
 * a window each. */
lk_status lk_check_starts(const lk_call *call, lk_span length, lk_role reported, lk_error *error);

/* A time on a wall clock, moved back by a calendar window's months and whole days. A day that the
 * month lacks becomes its last. `tick` divides a day. */
int64_t lk_months_before(int64_t time, int64_t tick, lk_span length);

/* Allocate and fill `reports->starts` for one sample, if the window has its own starts. */
lk_status lk_find_starts(const lk_call *call, const lk_clock *clock, lk_span length, int64_t sample,
                         lk_timeline *reports, lk_error *error);

#endif
