/* Durations written as text. */
#include "core/error.h"
#include "driver/times.h"

#include <libkernels/window.h>

#define SECOND INT64_C(1000000000)

enum { MOST_MONTHS = 12 * 10000 };

/* A unit is `size` of what its kind of span counts. Its names are separated by spaces. */
typedef struct unit {
    const char *names;
    lk_span_kind kind;
    int64_t size;
} unit;

static const unit UNITS[] = {
    {"ns nanosecond nanoseconds", LK_SPAN_NANOSECONDS, 1},
    {"us microsecond microseconds", LK_SPAN_NANOSECONDS, 1000},
    {"ms millisecond milliseconds", LK_SPAN_NANOSECONDS, 1000000},
    {"s S sec second seconds", LK_SPAN_NANOSECONDS, SECOND},
    {"m T min minute minutes", LK_SPAN_NANOSECONDS, 60 * SECOND},
    {"h H hr hour hours", LK_SPAN_NANOSECONDS, 3600 * SECOND},
    {"d D day days", LK_SPAN_NANOSECONDS, LK_DAY},
    {"w W week weeks", LK_SPAN_NANOSECONDS, 7 * LK_DAY},
    {"mo month months", LK_SPAN_MONTHS, 1},
    {"q quarter quarters", LK_SPAN_MONTHS, 3},
    {"y year years", LK_SPAN_MONTHS, 12},
    {"i", LK_SPAN_INTEGER, 1},
    /* These mean minutes, or the ends or starts of months, to some and lengths to others. */
    {"M ME MS Q QE QS Y YE YS", LK_SPAN_NONE, 0}};

/* Read a unit's name, and the spaces around it. NULL if there is no such unit. */
static const unit *read_unit(const char **cursor) {
    const char *word = *cursor + strspn(*cursor, " ");
    const size_t length = strcspn(word, "0123456789 ");
    *cursor = word + length + strspn(word + length, " ");
    for (const unit *one = UNITS; one < UNITS + LK_COUNT(UNITS); one++) {
        for (const char *name = one->names; *name != '\0'; name += strspn(name, " ")) {
            if (strcspn(name, " ") == length && memcmp(name, word, length) == 0) {
                return one;
            }
            name += strcspn(name, " ");
        }
    }
    return NULL;
}

/* The number digits / scale, exactly. */
typedef struct decimal {
    int64_t digits;
    int64_t scale;
    bool fits;
} decimal;

static decimal read_decimal(const char **cursor) {
    decimal out = {0, 1, true};
    for (bool point = false;; ++*cursor) {
        if (**cursor == '.' && !point && lk_is_digit((*cursor)[1])) {
            point = true;
            continue;
        }
        if (!lk_is_digit(**cursor)) {
            return out;
        }
        const int digit = **cursor - '0';
        out.fits &= out.digits <= (INT64_MAX - digit) / 10 && out.scale <= INT64_MAX / 10;
        if (out.fits) {
            out.digits = out.digits * 10 + digit;
            out.scale *= point ? 10 : 1;
        }
    }
}

/* Read one number with its unit, and add it to the total for that kind of span. */
static lk_status read_term(const char *text, const char **cursor, int64_t *totals,
                           lk_span_kind *kind, lk_error *error) {
    const bool has_number = lk_is_digit(**cursor);
    const decimal number = read_decimal(cursor);
    const unit *found = read_unit(cursor);
    if (!has_number || found == NULL ||
        (*kind != LK_SPAN_NONE && (*kind == LK_SPAN_INTEGER || found->kind == LK_SPAN_INTEGER))) {
        return LK_INVALID(error,
                          "'%.80s' is not a duration; use numbers with the units ns, us, ms, s, m, "
                          "h, d, w, mo, q or y, as in '90s' or '1d12h'",
                          text);
    }
    if (found->kind == LK_SPAN_NONE) {
        return LK_INVALID(error,
                          "'%.80s' is ambiguous; write months as in '2mo', quarters as '2q', years "
                          "as '2y' and minutes as '2m'",
                          text);
    }
    const int64_t common = lk_greatest_common_divisor(found->size, number.scale);
    const int64_t count = number.digits / (number.scale / common);
    const int64_t most = found->kind == LK_SPAN_MONTHS ? MOST_MONTHS : INT64_MAX;
    if (!number.fits || count > (most - totals[found->kind]) / (found->size / common)) {
        return LK_INVALID(error, "'%.80s' is over %s; use a shorter duration", text,
                          found->kind == LK_SPAN_MONTHS ? "10,000 years"
                                                        : "292 years, or has too many digits");
    }
    if (number.digits % (number.scale / common) != 0) {
        return LK_INVALID(
            error, "'%.80s' is not a whole number of %s; round it, or use a smaller unit", text,
            found->kind == LK_SPAN_MONTHS    ? "months"
            : found->kind == LK_SPAN_INTEGER ? "steps"
                                             : "nanoseconds");
    }
    totals[found->kind] += count * (found->size / common);
    *kind = found->kind;
    return LK_OK;
}

lk_status lk_parse_duration(const char *text, lk_span *out, lk_error *error) {
    if (text == NULL || out == NULL) {
        return LK_INVALID(error,
                          "text or out is NULL; pass a duration, and an lk_span for the result");
    }
    const int64_t sign = *text == '-' ? -1 : 1;
    const char *cursor = text + (sign < 0);
    int64_t totals[LK_SPAN_MONTHS + 1] = {0};
    lk_span_kind last = LK_SPAN_NONE;
    do {
        LK_TRY(read_term(text, &cursor, totals, &last, error));
    } while (*cursor != '\0');
    const int64_t months = totals[LK_SPAN_MONTHS];
    *out = (lk_span){sign * (totals[LK_SPAN_NANOSECONDS] + totals[LK_SPAN_INTEGER]),
                     (double)(sign * months),
                     months > 0                ? LK_SPAN_MONTHS
                     : last == LK_SPAN_INTEGER ? LK_SPAN_INTEGER
                                               : LK_SPAN_NANOSECONDS};
    return LK_OK;
}

double lk_days_of(int64_t ticks, int64_t tick) {
    if (LK_DAY % tick != 0) {
        return (double)ticks * ((double)tick / (double)LK_DAY);
    }
    const int64_t per_day = LK_DAY / tick;
    const int64_t whole = ticks / per_day;
    return (double)whole + (double)(ticks % per_day) / (double)per_day;
}
