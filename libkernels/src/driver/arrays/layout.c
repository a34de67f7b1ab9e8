#include "driver/arrays/layout.h"

void lk_axes_append(lk_axes *axes, int64_t length, int64_t stride) {
    if (length == 1) {
        return;
    }
    const int last = axes->count - 1;
    if (axes->lengths[last] <= 1 || length == 0 || axes->strides[last] == length * stride) {
        axes->lengths[last] *= length;
        axes->strides[last] = stride;
    } else {
        axes->lengths[axes->count] = length;
        axes->strides[axes->count++] = stride;
    }
}

static int64_t offset_of(const lk_axes *axes, int64_t position) {
    int64_t offset = 0;
    for (int axis = axes->count - 1; axis > 0; axis--) {
        offset += position % axes->lengths[axis] * axes->strides[axis];
        position /= axes->lengths[axis];
    }
    return offset + position * axes->strides[0];
}

lk_run lk_axes_run(const lk_axes *axes, const int64_t *order, int64_t from, int64_t to) {
    const int64_t stride = lk_inner_stride(axes);
    if (axes->count == 1) {
        return order == NULL ? (lk_run){from * stride, stride, to - from}
                             : (lk_run){0, stride, to - from, order + from};
    }
    /* Listed positions share a run as long as they follow each other along the innermost axis. */
    const int64_t start = order == NULL ? from : order[from];
    const int64_t most = lk_min(to - from, lk_inner_length(axes) - start % lk_inner_length(axes));
    int64_t count = order == NULL ? most : 1;
    while (count < most && order[from + count] == start + count) {
        count++;
    }
    return (lk_run){offset_of(axes, start), stride, count};
}
