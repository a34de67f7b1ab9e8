#include "driver/window.h"

#include "core/error.h"
#include "core/options.h"
#include "driver/generated/options.h"
#include "driver/starts.h"

#include <float.h>
#include <stdio.h>

/* Distances up to this can be added and halved without overflow. */
#define MAX_DISTANCE (INT64_MAX / 2)

void lk_window_init(lk_window *window, size_t size, int64_t length) {
    lk_window rows = LK_DEFAULTS.window;
    rows.length = (lk_span){.integer = length, .kind = LK_SPAN_INTEGER};
    lk_options_init(window, size, &rows, sizeof rows);
}

lk_status lk_window_adopt(const lk_window *given, lk_window *out, lk_error *error) {
    if (given == NULL) {
        return LK_INVALID(error, "window is NULL; fill one with lk_window_init");
    }
    LK_TRY(lk_adopt_window(given, out, error));
    return lk_window_check(out, error);
}

static double real_of(lk_span span) {
    if (span.kind == LK_SPAN_NONE || span.kind == LK_SPAN_SINCE) {
        return 0;
    }
    return span.kind == LK_SPAN_REAL || span.kind == LK_SPAN_MONTHS ? span.real
                                                                    : (double)span.integer;
}

static bool is_integer(lk_span span) {
    return span.kind != LK_SPAN_REAL || span.real == floor(span.real);
}

static int64_t integer_of(lk_span span) {
    if (span.kind == LK_SPAN_REAL) {
        return (int64_t)fmax(fmin(span.real, 0x1p62), -0x1p62);
    }
    return span.kind == LK_SPAN_NONE ? 0 : span.integer;
}

typedef struct span_text {
    char text[40];
} span_text;

static span_text text_of(lk_span span) {
    span_text out;
    if (span.kind == LK_SPAN_SINCE) {
        return (span_text){"'since'"};
    }
    if (span.kind == LK_SPAN_REAL || span.kind == LK_SPAN_MONTHS) {
        (void)snprintf(out.text, sizeof out.text, "%g%s", span.real,
                       span.kind == LK_SPAN_MONTHS ? "mo" : "");
        return out;
    }
    const bool duration = span.kind == LK_SPAN_NANOSECONDS;
    const bool seconds = duration && span.integer % 1000000000 == 0;
    (void)snprintf(out.text, sizeof out.text, "%lld%s",
                   (long long)(seconds ? span.integer / 1000000000 : span.integer),
                   seconds    ? "s"
                   : duration ? "ns"
                              : "");
    return out;
}

static lk_status check_span(lk_span span, const char *name, int32_t last_kind, lk_error *error) {
    if (span.kind < LK_SPAN_NONE || span.kind > last_kind) {
        return LK_INVALID(error, "%s has kind %d; use an lk_span_kind that suits it", name,
                          (int)span.kind);
    }
    if (!isfinite(real_of(span))) {
        return LK_INVALID(error, "%s is %g; use a finite number", name, span.real);
    }
    return LK_OK;
}

static lk_status check_months(const lk_window *window, lk_error *error) {
    const lk_span length = window->length;
    if (length.real != floor(length.real) || length.real > 1e6 || length.integer < 0) {
        return LK_INVALID(error,
                          "window has %g months and %lld nanoseconds; use whole months up to "
                          "a million, and no negative part",
                          length.real, (long long)length.integer);
    }
    if (window->center || real_of(window->lookahead) != 0) {
        return LK_INVALID(error, "a window of calendar months ends at its own time, so it takes no "
                                 "center or lookahead; use days, as in '30d'");
    }
    return LK_OK;
}

lk_status lk_window_check(const lk_window *window, lk_error *error) {
    const bool expanding = window->length.kind == LK_SPAN_NONE;
    LK_TRY(check_span(window->length, "window", LK_SPAN_SINCE, error));
    LK_TRY(check_span(window->lookahead, "lookahead", LK_SPAN_NANOSECONDS, error));
    const bool since = window->length.kind == LK_SPAN_SINCE;
    const double length = real_of(window->length);
    if (!expanding && !since && (length < 0 || (length == 0 && window->closed != LK_CLOSED_BOTH))) {
        return LK_INVALID(error, "window is %s; use a length above 0, or None to expand",
                          text_of(window->length).text);
    }
    if (window->min_samples < -1) {
        return LK_INVALID(error, "min_samples is %lld; use 0 or more",
                          (long long)window->min_samples);
    }
    if (window->closed < LK_CLOSED_RIGHT || window->closed > LK_CLOSED_NONE) {
        return LK_INVALID(error, "closed is %d; use an lk_closed", (int)window->closed);
    }
    if (window->center && expanding) {
        return LK_INVALID(error, "an expanding window has no center; give a window, or turn "
                                 "center off");
    }
    if (window->center && since) {
        return LK_INVALID(error, "window is 'since', which has no center; turn center off");
    }
    if (window->center && real_of(window->lookahead) != 0) {
        return LK_INVALID(error, "center sets the lookahead, but lookahead is %s; use one of them",
                          text_of(window->lookahead).text);
    }
    return window->length.kind == LK_SPAN_MONTHS ? check_months(window, error) : LK_OK;
}

static lk_status check_row_span(lk_span span, const char *name, lk_error *error) {
    if (span.kind == LK_SPAN_SINCE) {
        return LK_INVALID(error, "window is 'since', but the rows have no times; pass them as by, "
                                 "and the times to report at as at");
    }
    if (span.kind >= LK_SPAN_NANOSECONDS) {
        return LK_INVALID(error,
                          "%s is the duration %s, but the rows have no times; pass them as by, or "
                          "give a number of rows",
                          name, text_of(span).text);
    }
    if (!is_integer(span)) {
        return LK_INVALID(error, "%s is %g; use a whole number of rows, or pass times as by", name,
                          span.real);
    }
    return LK_OK;
}

static bool is_open_below(const lk_window *window) {
    return window->closed == LK_CLOSED_RIGHT || window->closed == LK_CLOSED_NONE;
}

static bool is_open_above(const lk_window *window) {
    return window->closed == LK_CLOSED_LEFT || window->closed == LK_CLOSED_NONE;
}

lk_status lk_window_check_rows(const lk_window *window, lk_error *error) {
    LK_TRY(check_row_span(window->length, "window", error));
    LK_TRY(check_row_span(window->lookahead, "lookahead", error));
    const bool both = window->closed == LK_CLOSED_BOTH;
    if (window->length.kind != LK_SPAN_NONE &&
        window->min_samples - both > integer_of(window->length)) {
        return LK_INVALID(
            error, "min_samples is %lld, but the window has %lld rows; use at most that",
            (long long)window->min_samples, (long long)integer_of(window->length) + both);
    }
    return LK_OK;
}

lk_bounds lk_row_bounds(const lk_window *window, int64_t rows) {
    const bool expanding = window->length.kind == LK_SPAN_NONE;
    const int64_t asked = integer_of(window->length);
    const int64_t end = window->center ? (asked - 1) / 2 : integer_of(window->lookahead);
    const int64_t length =
        asked - is_open_above(window) + (!is_open_below(window) && asked < INT64_MAX);
    if (length == 0 && !expanding) { /* Kernels need a length, so this window lies before row 0. */
        return (lk_bounds){.rows = rows, .length = 1, .lookahead = -rows};
    }
    const int64_t ahead = end - (is_open_above(window) && end > INT64_MIN);
    const int64_t upper = lk_clamp(ahead, -rows, rows);
    const bool from_the_start = expanding || ahead < -rows || length - rows > ahead;
    const int64_t lower = from_the_start ? -rows - 1 : lk_min(ahead - length, rows - 1);
    return (lk_bounds){
        .rows = rows, .expanding = expanding, .length = upper - lower, .lookahead = upper};
}

int64_t lk_min_samples(const lk_window *window, bool timed) {
    if (window->min_samples >= 0) {
        return window->min_samples;
    }
    return timed || window->length.kind == LK_SPAN_NONE ? 1 : lk_max(integer_of(window->length), 1);
}

/* A distance as its floor, and whether the floor is exact. */
typedef struct distance {
    int64_t whole;
    bool exact;
} distance;

static distance divided(distance from, int64_t divisor) {
    const int64_t rest = from.whole % divisor;
    return (distance){from.whole / divisor - (rest < 0), from.exact && rest == 0};
}

/* lookahead - length. */
static distance difference(lk_span lookahead, lk_span length) {
    if (is_integer(lookahead) && is_integer(length)) {
        return (distance){integer_of(lookahead) - integer_of(length), true};
    }
    const double value = real_of(lookahead) - real_of(length);
    return (distance){(int64_t)floor(value), value == floor(value)};
}

static lk_status check_time_span(lk_span span, const char *name, const lk_column *clock,
                                 const char *clock_name, lk_error *error) {
    const bool temporal = clock->type >= LK_DURATION;
    if (real_of(span) == 0) {
        return LK_OK;
    }
    if (span.kind == LK_SPAN_MONTHS && clock->type == LK_DURATION) {
        return LK_INVALID(error,
                          "%s is in calendar months, but %s holds durations, which have no "
                          "calendar; use days, as in '30d'",
                          name, clock_name);
    }
    if (temporal && span.kind < LK_SPAN_NANOSECONDS) {
        return LK_INVALID(error,
                          "%s is the number %s, but %s holds dates, times or durations; give a "
                          "duration such as '90s' or '7d'",
                          name, text_of(span).text, clock_name);
    }
    if (!temporal && span.kind >= LK_SPAN_NANOSECONDS) {
        return LK_INVALID(error,
                          "%s is the duration %s, but %s holds plain numbers; give a number in "
                          "their units, or convert them to datetimes",
                          name, text_of(span).text, clock_name);
    }
    if (clock->type != LK_FLOAT64 &&
        (integer_of(span) > MAX_DISTANCE || integer_of(span) < -MAX_DISTANCE)) {
        return LK_INVALID(
            error, "%s is %s; use less than 2^62 units (146 years), or window=None to expand", name,
            text_of(span).text);
    }
    return LK_OK;
}

/* The edges for real times. In doubles 0.4 - 0.3 is not 0.1, so each end gets some slack: the
 * rounding of two times, and a few roundings of the distance, which times computed as
 * start + k * step carry too. It is always a small part of the window. */
static void set_real_edges(const lk_window *window, bool open_below, bool open_above,
                           lk_bounds *out) {
    const double length = real_of(window->length);
    const double ahead = window->center ? length / 2 : real_of(window->lookahead);
    const double most = length > 0 ? length / 64 : INFINITY;
    const double of_distance = 32 * DBL_EPSILON;
    out->lower = (lk_edge){.real = ahead - length,
                           .open = open_below,
                           .epsilon = DBL_EPSILON,
                           .least_slack = of_distance * fmax(length, fabs(ahead)),
                           .most_slack = most};
    /* A window that ends at its own row has nothing rounded there, and sees no later time. */
    const double most_above = ahead != 0 ? fabs(ahead) / 64 : out->chosen_times ? INFINITY : 0;
    out->upper = (lk_edge){.real = ahead,
                           .open = open_above,
                           .epsilon = DBL_EPSILON,
                           .least_slack = of_distance * fabs(ahead),
                           .most_slack = fmin(most, most_above)};
}

lk_status lk_time_bounds(const lk_window *window, const lk_column *clock, const char *name,
                         bool chosen_times, lk_bounds *out, lk_error *error) {
    LK_TRY(check_time_span(window->length, "window", clock, name, error));
    LK_TRY(check_time_span(window->lookahead, "lookahead", clock, name, error));
    const bool open_below = is_open_below(window);
    const bool open_above = is_open_above(window);
    *out = (lk_bounds){.timed = true,
                       .expanding = window->length.kind == LK_SPAN_NONE,
                       .chosen_times = chosen_times,
                       .ordered_ties = window->ties == LK_TIES_ORDERED,
                       .real = clock->type == LK_FLOAT64};
    if (out->real) {
        set_real_edges(window, open_below, open_above, out);
        return LK_OK;
    }
    const lk_span zero = {0};
    lk_span length = window->length;
    if (lk_has_own_starts(length)) { /* They leave only what is less than a day. */
        length.integer = length.kind == LK_SPAN_MONTHS ? length.integer % LK_DAY : 0;
    }
    distance lower = difference(window->lookahead, length);
    distance upper = difference(window->center ? window->length : window->lookahead, zero);
    if (window->center) {
        lower = divided(lower, 2);
        upper = divided(upper, 2);
    }
    if (clock->type >= LK_DURATION) {
        lower = divided(lower, clock->tick);
        upper = divided(upper, clock->tick);
    }
    out->lower.ticks = lower.whole + (open_below || !lower.exact);
    out->upper.ticks = upper.whole - (open_above && upper.exact);
    return LK_OK;
}

bool lk_window_holds_all_so_far(const lk_window *window) {
    const lk_span ahead = window->lookahead;
    const bool shifted = ahead.kind == LK_SPAN_REAL
                             ? ahead.real != 0
                             : ahead.kind != LK_SPAN_NONE && ahead.integer != 0;
    return window->length.kind == LK_SPAN_NONE && !shifted &&
           (window->closed == LK_CLOSED_RIGHT || window->closed == LK_CLOSED_BOTH);
}
