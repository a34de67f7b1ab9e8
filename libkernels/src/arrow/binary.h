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

/* Copies `value` to `row`, which stays null if it has no data. Rows are given in order. */
void lk_binary_copy(struct ArrowArray *array, int64_t row, lk_bytes value);

#endif
