#include "driver/starts.h"

#include "core/error.h"
#include "core/memory.h"

#include <float.h>

lk_status lk_check_starts(const lk_call *call, lk_span length, lk_role reported, lk_error *error) {
    if (length.kind == LK_SPAN_SINCE && reported != LK_AT) {
        return LK_INVALID(error, "window is 'since', which runs from one time of at to the next; "
                                 "pass those times as at");
    }
    const lk_column *times = &call->inputs[reported].column;
    const lk_column *starts = &call->inputs[LK_WINDOW_STARTS].column;
    if (length.kind == LK_SPAN_MONTHS && times->type == LK_INSTANT &&
        !(lk_call_has(call, LK_WINDOW_STARTS) && starts->type == LK_INSTANT &&
          starts->tick == times->tick)) {
        return LK_INVALID(error,
                          "window is in calendar months, but the rules of the zone of %s are not "
                          "known here; pass the times of its wall clock, or in C window_starts",
                          LK_ROLE_NAMES[reported]);
    }
    return LK_OK;
}

static int64_t floor_div(int64_t a, int64_t b) { return a / b - (a % b < 0); }

/* Months are numbered from March of the year 0, so that a leap day is the last of its year. */
enum { DAYS_TO_1970 = 719468 };

/* The first day of a month of the Gregorian calendar, in days since 1970. */
static int64_t first_day_of(int64_t month) {
    static const int DAYS_SINCE_MARCH[] = {0, 31, 61, 92, 122, 153, 184, 214, 245, 275, 306, 337};
    const int64_t year = floor_div(month, 12);
    const int64_t leap_days = floor_div(year, 4) - floor_div(year, 100) + floor_div(year, 400);
    return 365 * year + leap_days + DAYS_SINCE_MARCH[month - 12 * year] - DAYS_TO_1970;
}

static int64_t month_of(int64_t day) {
    /* 400 years have 4,800 months and 146,097 days, so this is off by at most one. */
    const int64_t guess = floor_div((day + DAYS_TO_1970) * 4800, 146097);
    return guess - (first_day_of(guess) > day) + (first_day_of(guess + 1) <= day);
}

/* How many ticks a window that ends on `day` goes back, or INT64_MAX if they are too many. A day
 * that the earlier month lacks becomes its last. */
static int64_t ticks_back(int64_t day, int64_t per_day, lk_span length) {
    day %= 146097; /* The calendar repeats. */
    const int64_t month = month_of(day);
    const int64_t earlier = month - (int64_t)length.real;
    const int64_t moved =
        lk_min(first_day_of(earlier) + (day - first_day_of(month)), first_day_of(earlier + 1) - 1);
    const int64_t days = day - moved + length.integer / LK_DAY;
    return days > INT64_MAX / per_day ? INT64_MAX : days * per_day;
}

static int64_t moved_back(int64_t time, int64_t ticks) {
    return ticks == INT64_MAX || time < INT64_MIN + ticks ? INT64_MIN : time - ticks;
}

/* The times of one day all go back equally far. */
static void fill_by_calendar(const int64_t *times, int64_t count, int64_t tick, lk_span length,
                             int64_t *starts) {
    const int64_t per_day = LK_DAY / tick;
    uint64_t midnight = 0;
    int64_t back = 0;
    for (int64_t k = 0; k < count; k++) {
        const int64_t time = times[k];
        if (k == 0 || (uint64_t)time - midnight >= (uint64_t)per_day) {
            const int64_t day = floor_div(time, per_day);
            midnight = (uint64_t)day * (uint64_t)per_day;
            back = ticks_back(day, per_day, length);
        }
        starts[k] = moved_back(time, back);
    }
}

static void copy_given(const lk_column *given, int64_t tick, const lk_timeline *reports,
                       int64_t *starts) {
    const int64_t factor = given->tick / tick;
    for (int64_t k = 0; k < reports->count; k++) {
        const int64_t row = reports->rows == NULL ? k : reports->rows[k];
        const int64_t start = lk_has_time(given, row) ? lk_column_integer(given, row) : INT64_MIN;
        starts[k] = lk_clamp(start, INT64_MIN / factor, INT64_MAX / factor) * factor;
    }
}

void lk_fill_month_starts(const lk_call *call, const lk_column *unit, lk_span length,
                          int64_t sample, const lk_timeline *reports, int64_t *starts) {
    if (unit->type == LK_INSTANT) {
        const lk_column given = lk_call_column(call, LK_WINDOW_STARTS, sample);
        copy_given(&given, unit->tick, reports, starts);
    } else {
        fill_by_calendar(reports->times, reports->count, unit->tick, length, starts);
    }
    /* A month before 30 March at 9:00 is earlier than a month before 29 March at 10:00. As in
     * Polars, a row that has left the window does not come back. */
    for (int64_t k = 1; k < reports->count; k++) {
        starts[k] = lk_max(starts[k], starts[k - 1]);
    }
}

lk_status lk_find_starts(const lk_call *call, const lk_clock *clock, lk_span length, int64_t sample,
                         lk_timeline *reports, lk_error *error) {
    if (!lk_has_own_starts(length) || reports->count == 0) {
        return LK_OK;
    }
    int64_t *starts = reports->starts = lk_alloc(reports->count, sizeof *starts);
    if (starts == NULL) {
        return LK_NO_MEMORY(error);
    }
    if (length.kind == LK_SPAN_SINCE) {
        const double earliest = -DBL_MAX;
        starts[0] = INT64_MIN;
        if (clock->unit.type == LK_FLOAT64) {
            memcpy(starts, &earliest, sizeof earliest);
        }
        memcpy(starts + 1, reports->times, (size_t)(reports->count - 1) * sizeof *starts);
        return LK_OK;
    }
    lk_fill_month_starts(call, &clock->unit, length, sample, reports, starts);
    return LK_OK;
}
