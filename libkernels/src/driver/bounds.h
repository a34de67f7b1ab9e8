/* Which rows each window of a series covers. */
#ifndef LK_DRIVER_BOUNDS_H
#define LK_DRIVER_BOUNDS_H

#include "core/isa.h"

/* One end of a time window, as a signed offset from the time of the result. */
typedef struct lk_edge {
    int64_t ticks; /* For integer times. The end belongs to the window. */
    double real;   /* For real times. */
    bool open;     /* For real times: the end does not belong to the window. */
    /* A real time counts as equal to the end if it is within `epsilon` times their magnitude plus
     * `least_slack` of it, but never if it is further than `most_slack`. */
    double epsilon;
    double least_slack;
    double most_slack;
} lk_edge;

/* The bounds of some results, worked out once. Result i covers the rows from
 * lo[i - first_result] - first_row up to hi[i - first_result] - first_row. */
typedef struct lk_bounds_table {
    const int64_t *lo; /* Not read for an expanding window. */
    const int64_t *hi; /* NULL if there is no table. */
    int64_t first_result;
    int64_t first_row;
    /* This many results at the start end with their own row, as they do on times without ties. They
     * have no entry in `hi`, which saves an expanding window all of its table. */
    int64_t untied;
} lk_bounds_table;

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
    bool chosen_times;  /* The caller gave `at`. Otherwise that is `times`. */
    const void *starts; /* Unless NULL, the lower edge is measured from these in place of `at`. */
    bool ordered_ties;  /* A window that ends at its row's own time ends with that row. */
    bool real;
    lk_edge lower;
    lk_edge upper;
    /* If there is one, it replaces the times. Kernels get time windows only in this form, since the
     * times may be the caller's memory, and two searches of them need not agree. */
    lk_bounds_table table;
} lk_bounds;

/* Result first + k covers the rows lo[k] <= j < hi[k], for k < count. Always lo[k] <= hi[k], and
 * neither ever decreases. Without a table, a call on times costs a few binary searches, and may
 * break that order if the times change. */
LK_DECLARE_PER_ISA(void, lk_fill_bounds,
                   (const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
                    int64_t *hi));

/* Make the table for `count` time windows from result `first` on. It is in order whatever the times
 * hold. `memory` has `count` items for an expanding window, and otherwise twice as many. */
LK_DECLARE_PER_ISA(lk_bounds_table, lk_tabulate_bounds,
                   (const lk_bounds *bounds, int64_t first, int64_t count, int64_t *memory));

/* For windows that do not expand, the times that windows 0 to `count` - 1 cover, as sort keys:
 * after[k] < key <= through[k]. */
LK_DECLARE_PER_ISA(void, lk_window_key_ranges,
                   (const lk_bounds *bounds, int64_t count, int64_t *after, int64_t *through));

static inline void lk_bounds_fill(const lk_bounds *bounds, int64_t first, int64_t count,
                                  int64_t *lo, int64_t *hi) {
    LK_DISPATCH(lk_fill_bounds)(bounds, first, count, lo, hi);
}

#endif
