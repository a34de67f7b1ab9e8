/* Arrow's columns of bytes, in and out. */
#ifndef LK_ARROW_BINARY_H
#define LK_ARROW_BINARY_H

#include "core/common.h"

#include <libkernels/arrow.h>

/* The value at `position`, which includes the offset, of an array whose `format` is a binary or
 * string type, plain, large or a view. False if the array does not have that type's buffers. */
bool lk_bytes_at(const char *format, const struct ArrowArray *array, int64_t position,
                 lk_bytes *out);

/* A large binary array with `capacity` bytes of room, whose rows start out null. */
lk_status lk_binary_new(struct ArrowArray *array, int64_t length, int64_t capacity,
                        lk_error *error);

/* Rows are given in order. Returns where the `size` bytes of `row` go; a size of 0 leaves it null.
 */
uint8_t *lk_binary_append(struct ArrowArray *array, int64_t row, int64_t size);

/* Likewise, with a copy of `value`, which is null only if it has no data. */
void lk_binary_copy(struct ArrowArray *array, int64_t row, lk_bytes value);

#endif
