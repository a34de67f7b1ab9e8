/* Which rows each window of a series covers. */
#ifndef LK_DRIVER_BOUNDS_H
#define LK_DRIVER_BOUNDS_H

#include "core/isa.h"

/* One end of a time window, as a signed offset from the time of the result. */
typedef struct lk_edge {
    int64_t ticks; /* For integer times. The end belongs to the window. */
    double real;   /* For real times. */
    bool open;     /* For real times: the end does not belong to the window. */
} lk_edge;

typedef struct lk_bounds {
    int64_t rows;
    bool timed;
    bool expanding; /* Every window starts at row 0. */
    /* A row window: result i covers i + lookahead - length < j <= i + lookahead, as far as those
     * rows exist. Both are clamped to a small multiple of `rows`, which leaves the windows
     * unchanged and rules out overflow. */
    int64_t length;
    int64_t lookahead;
    /* A time window. Both arrays ascend, and hold doubles if `real`, else int64_t. */
    const void *times;
    const void *at;
    bool real;
    lk_edge lower;
    lk_edge upper;
} lk_bounds;

/* Result first + k covers the rows lo[k] <= j < hi[k], for k < count. Always lo[k] <= hi[k], and
 * neither ever decreases. A call costs a few binary searches, so ask for hundreds at a time. */
LK_DECLARE_PER_ISA(void, lk_fill_bounds,
                   (const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
                    int64_t *hi));

static inline void lk_bounds_fill(const lk_bounds *bounds, int64_t first, int64_t count,
                                  int64_t *lo, int64_t *hi) {
    LK_DISPATCH(lk_fill_bounds)(bounds, first, count, lo, hi);
}

#endif
