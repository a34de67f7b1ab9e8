/* The times of a rolling call: checked, brought to one unit, and put in order. */
#ifndef LK_DRIVER_TIMES_H
#define LK_DRIVER_TIMES_H

#include "driver/bounds.h"
#include "driver/call.h"

#define LK_DAY INT64_C(86400000000000) /* In nanoseconds. */

static inline int64_t lk_greatest_common_divisor(int64_t a, int64_t b) {
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Whether a row of a column of times has one. */
static inline bool lk_has_time(const lk_column *column, int64_t row) {
    return lk_column_present(column, row) &&
           (column->type == LK_FLOAT64 ? !isnan(lk_column_real(column, row))
                                       : lk_column_integer(column, row) != INT64_MIN);
}

/* What messages call times of each lk_type from LK_FLOAT64 on. */
extern const char *const LK_TIME_TYPE_NAMES[LK_INSTANT + 1];

/* The type and unit in which all times of a call are compared. */
typedef struct lk_clock {
    lk_role role;           /* LK_BY or LK_DELTAS. */
    lk_column unit;         /* Its type and tick are those in which times are compared. */
    bool ordered[LK_ROLES]; /* Every sample of this input is sorted, and usable without a copy. */
} lk_clock;

/* Refuse times that are infinite, out of range or of unlike types, and steps that are not
 * positive. The call has passed lk_call_check, and has `by` or `deltas`. For a `calendar`
 * window, a day is a whole number of ticks. */
lk_status lk_clock_of(const lk_call *call, bool calendar, lk_clock *clock, lk_error *error);

/* The times of one sample that are not missing, ascending. */
typedef struct lk_timeline {
    const void *times;
    int64_t count;
    const int64_t *rows; /* The row that each came from; NULL if no row has moved. */
    void *block;         /* For lk_free. */
    void *starts;        /* As in lk_bounds, and for lk_free too. */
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
