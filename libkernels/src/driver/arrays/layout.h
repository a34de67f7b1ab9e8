/* Where the elements of an array lie.
 *
 * The axes of a call are of two kinds. Those along which a sample extends number its *rows*. The
 * others number the *cells*, each of which holds one sample, as the grid cells of a climate cube
 * each hold a time series. The element for a cell and a row is at the sum of their offsets. */
#ifndef LK_DRIVER_ARRAYS_LAYOUT_H
#define LK_DRIVER_ARRAYS_LAYOUT_H

#include "core/common.h"

enum { LK_MAX_AXES = 64 };

/* Some axes of one array, the innermost last. There is always at least one. */
typedef struct lk_axes {
    int count;
    int64_t lengths[LK_MAX_AXES];
    int64_t strides[LK_MAX_AXES];
} lk_axes;

/* An input or the output of a call. The column's length and stride are not used. */
typedef struct lk_operand {
    lk_column column;
    lk_axes cells;
    lk_axes rows;
} lk_operand;

/* `count` offsets along one axis: first + i * stride, or with a list first + list[i] * stride. */
typedef struct lk_run {
    int64_t first;
    int64_t stride;
    int64_t count;
    const int64_t *list;
} lk_run;

static inline int64_t lk_run_offset(const lk_run *run, int64_t i) {
    return run->first + (run->list == NULL ? i : run->list[i]) * run->stride;
}

static inline bool lk_run_is_contiguous(const lk_run *run) {
    return run->list == NULL && run->stride == 1;
}

/* Start with a single position. */
static inline void lk_axes_init(lk_axes *axes) {
    axes->count = 1;
    axes->lengths[0] = 1;
    axes->strides[0] = 0;
}

/* Add an inner axis. It is merged with the one before if their offsets form a single progression.
 */
void lk_axes_append(lk_axes *axes, int64_t length, int64_t stride);

static inline int64_t lk_inner_stride(const lk_axes *axes) {
    return axes->strides[axes->count - 1];
}

static inline int64_t lk_inner_length(const lk_axes *axes) {
    return axes->lengths[axes->count - 1];
}

/* Whether all positions are the same element. */
static inline bool lk_axes_repeat(const lk_axes *axes) {
    return axes->count == 1 && axes->strides[0] == 0;
}

/* The longest run of the positions `from` to `to` - 1 that starts at `from`, for from < to. Unless
 * `order` is NULL, position k stands for order[k]. */
lk_run lk_axes_run(const lk_axes *axes, const int64_t *order, int64_t from, int64_t to);

#endif
