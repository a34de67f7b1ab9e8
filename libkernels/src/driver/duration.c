/* Durations written as text. */
#include "core/error.h"
#include "driver/times.h"

#include <libkernels/window.h>

#define SECOND INT64_C(1000000000)

/* A unit of 0 nanoseconds has no fixed length. */
static const struct {
    const char *name;
    int64_t nanoseconds;
} UNITS[] = {{"ns", 1},
             {"us", 1000},
             {"ms", 1000000},
             {"s", SECOND},
             {"m", 60 * SECOND},
             {"min", 60 * SECOND},
             {"h", 3600 * SECOND},
             {"d", 86400 * SECOND},
             {"D", 86400 * SECOND},
             {"w", 7 * 86400 * SECOND},
             {"mo", 0},
             {"q", 0},
             {"y", 0},
             {"M", 0},
             {"Y", 0}};

/* Read a unit's name, and return its index in UNITS or -1. */
static int read_unit(const char **cursor) {
    const size_t length = strcspn(*cursor, "0123456789");
    for (int i = 0; i < LK_COUNT(UNITS); i++) {
        if (strlen(UNITS[i].name) == length && memcmp(UNITS[i].name, *cursor, length) == 0) {
            *cursor += length;
            return i;
        }
    }
    return -1;
}

lk_status lk_parse_duration(const char *text, lk_span *out, lk_error *error) {
    if (text == NULL || out == NULL) {
        return LK_INVALID(error,
                          "text or out is NULL; pass a duration, and an lk_span for the result");
    }
    const char *cursor = text + (*text == '-');
    int64_t total = 0;
    do {
        const char *start = cursor;
        int64_t count = 0;
        bool fits = true;
        for (; lk_is_digit(*cursor); cursor++) {
            fits = fits && count <= (INT64_MAX - (*cursor - '0')) / 10;
            count = fits ? count * 10 + (*cursor - '0') : 0;
        }
        const int unit = cursor == start ? -1 : read_unit(&cursor);
        if (unit < 0) {
            return LK_INVALID(error,
                              "'%.80s' is not a duration; use whole numbers with the units ns, us, "
                              "ms, s, m, h, d or w, as in '90s' or '1d12h'",
                              text);
        }
        if (UNITS[unit].nanoseconds == 0) {
            return LK_INVALID(error,
                              "'%.80s' is in calendar units, which have no fixed length; use days, "
                              "as in '30d' or '365d'",
                              text);
        }
        if (!fits || count > (INT64_MAX - total) / UNITS[unit].nanoseconds) {
            return LK_INVALID(error, "'%.80s' is over 292 years; use a shorter duration", text);
        }
        total += count * UNITS[unit].nanoseconds;
    } while (*cursor != '\0');
    *out = (lk_span){.integer = *text == '-' ? -total : total, .kind = LK_SPAN_NANOSECONDS};
    return LK_OK;
}

double lk_days_of(int64_t ticks, int64_t tick) {
    const int64_t day = INT64_C(86400000000000);
    if (day % tick != 0) {
        return (double)ticks * ((double)tick / (double)day);
    }
    const int64_t per_day = day / tick;
    const int64_t whole = ticks / per_day;
    return (double)whole + (double)(ticks % per_day) / (double)per_day;
}
