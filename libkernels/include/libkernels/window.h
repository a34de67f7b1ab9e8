/** The moving window that every rolling statistic takes. */
#ifndef LIBKERNELS_WINDOW_H
#define LIBKERNELS_WINDOW_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lk_span_kind {
    LK_SPAN_NONE = 0,       /**< No limit as a length, and zero as a lookahead. */
    LK_SPAN_INTEGER = 1,    /**< `integer` rows, or units of numeric times. */
    LK_SPAN_REAL = 2,       /**< `real` units of numeric times. */
    LK_SPAN_NANOSECONDS = 3 /**< `integer` nanoseconds, for temporal times. */
} lk_span_kind;

/** A distance along the rows or along the times. */
typedef struct lk_span {
    int64_t integer;
    double real;
    int32_t kind; /**< An lk_span_kind. */
} lk_span;

/** Which ends of a time window belong to it. */
typedef enum lk_closed {
    LK_CLOSED_RIGHT = 0,
    LK_CLOSED_LEFT = 1,
    LK_CLOSED_BOTH = 2,
    LK_CLOSED_NONE = 3
} lk_closed;

/** Without times, row i covers the rows j with i - length + lookahead < j <= i + lookahead. With
 * times t, it covers t[i] - length + lookahead < t[j] <= t[i] + lookahead, with the ends chosen by
 * `closed`. Integer and temporal times are compared exactly. They may be tied or unsorted; a row
 * whose time is missing, NaN or INT64_MIN (NumPy's NaT) is in no window, and its result is missing.
 *
 * A rolling function writes one result for each row of `at`, or else of the data. */
typedef struct lk_window {
    size_t size;
    lk_span length;          /**< LK_SPAN_NONE is an expanding window. */
    lk_span lookahead;       /**< May be negative. */
    int64_t min_samples;     /**< Fewer rows that are not missing give a missing result. -1 is
                                  `length` for row windows, and 1 for the others. */
    const lk_column *by;     /**< The rows' times, or NULL. */
    const lk_column *deltas; /**< In place of `by`: positive steps that add up to the times. */
    const lk_column *at;     /**< The times to report at, in place of the rows' own, or NULL. */
    int32_t closed;          /**< An lk_closed. */
    int32_t center;          /**< Nonzero sets the lookahead to (length - 1) / 2 rows, rounded
                                  down, or to length / 2 in time. */
} lk_window;

/** Fill `window`, of `size` bytes, with the window of the last `length` rows. */
LK_API void lk_window_init(lk_window *window, size_t size, int64_t length);

/** Read a duration such as "90s", "1d12h" or "-500ms". The units are ns, us, ms, s, m or min, h, d
 * or D (24 hours) and w.
 * @return LK_OK; LK_INVALID_ARGUMENT for other text, calendar units, or more than 292 years. */
LK_API lk_status lk_parse_duration(const char *text, lk_span *out, lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
