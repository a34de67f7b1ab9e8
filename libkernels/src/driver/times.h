/* The times of a rolling call: checked, brought to one unit, and put in order. */
#ifndef LK_DRIVER_TIMES_H
#define LK_DRIVER_TIMES_H

#include "driver/bounds.h"
#include "driver/call.h"

/* The type and unit in which all times of a call are compared. */
typedef struct lk_clock {
    lk_role role;           /* LK_BY or LK_DELTAS. */
    lk_column unit;         /* Its type and tick are those in which times are compared. */
    bool ordered[LK_ROLES]; /* Every sample of this input is sorted, and usable without a copy. */
} lk_clock;

/* Refuse times that are infinite, out of range or of unlike types, and steps that are not
 * positive. The call has passed lk_call_check, and has `by` or `deltas`. */
lk_status lk_clock_of(const lk_call *call, lk_clock *clock, lk_error *error);

/* The times of one sample that are not missing, ascending. */
typedef struct lk_timeline {
    const void *times;
    int64_t count;
    const int64_t *rows; /* The row that each came from; NULL if no row has moved. */
    void *block;         /* For lk_free. */
} lk_timeline;

/* The caller frees `out->block`, after a failure too. `windows` may be NULL; otherwise it has the
 * edges and the `at` of the `window_count` windows that the call needs, and times that have to be
 * copied may be left out if they are in none of them. */
lk_status lk_timeline_of(const lk_call *call, const lk_clock *clock, lk_role role, int64_t sample,
                         const lk_bounds *windows, int64_t window_count, lk_timeline *out,
                         lk_error *error);

/* A duration of `ticks` units of `tick` nanoseconds, in days. Equal durations give equal results
 * whatever their units. */
double lk_days_of(int64_t ticks, int64_t tick);

#endif
