/** The moving window that every rolling statistic takes. */
#ifndef LIBKERNELS_WINDOW_H
#define LIBKERNELS_WINDOW_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lk_span_kind {
    LK_SPAN_NONE = 0,        /**< No limit as a length, and zero as a lookahead. */
    LK_SPAN_INTEGER = 1,     /**< `integer` rows, or units of numeric times. */
    LK_SPAN_REAL = 2,        /**< `real` units of numeric times. */
    LK_SPAN_NANOSECONDS = 3, /**< `integer` nanoseconds, for temporal times. */
    /** Only as a window's length: `real` whole calendar months, and then `integer` nanoseconds. */
    LK_SPAN_MONTHS = 4,
    LK_SPAN_SINCE = 5 /**< Only as a window's length: back to the time before in `at`. */
} lk_span_kind;

/** A distance along the rows or along the times. */
typedef struct lk_span {
    int64_t integer;
    double real;
    int32_t kind; /**< An lk_span_kind. */
} lk_span;

#ifdef __cplusplus
}
#endif

#include "generated/window.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Fill `window`, of `size` bytes, with the window of the last `length` rows. */
LK_API void lk_window_init(lk_window *window, size_t size, int64_t length);

/** Read a duration such as "90s", "1d12h", "1.5 hours" or "-500ms". The units are ns, us, ms, s, m,
 * h, d (24 hours) and w, or their names; mo, q and y give LK_SPAN_MONTHS, and i LK_SPAN_INTEGER.
 * @return LK_OK; LK_INVALID_ARGUMENT for other text, or a fixed length of more than 292 years. */
LK_API lk_status lk_parse_duration(const char *text, lk_span *out, lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
