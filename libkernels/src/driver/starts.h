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

/* Move each of a sample's `reports`, which have the type and tick of `unit`, back by a calendar
 * window's months and whole days. The tick divides a day. */
void lk_fill_month_starts(const lk_call *call, const lk_column *unit, lk_span length,
                          int64_t sample, const lk_timeline *reports, int64_t *starts);

/* Allocate and fill `reports->starts` for one sample, if the window has its own starts. */
lk_status lk_find_starts(const lk_call *call, const lk_clock *clock, lk_span length, int64_t sample,
                         lk_timeline *reports, lk_error *error);

#endif
