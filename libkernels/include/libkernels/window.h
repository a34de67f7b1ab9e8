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

#ifdef __cplusplus
}
#endif

#include "generated/window.h"

#ifdef __cplusplus
extern "C" {
#endif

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
