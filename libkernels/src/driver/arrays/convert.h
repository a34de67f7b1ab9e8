/* Copying between arrays of any type and layout, and contiguous doubles.
 *
 * A tile is the elements at the sums of the offsets of two runs. As doubles, element (a, b) of the
 * runs `outer` and `inner` is at a * pitch + b. */
#ifndef LK_DRIVER_ARRAYS_CONVERT_H
#define LK_DRIVER_ARRAYS_CONVERT_H

#include "core/isa.h"
#include "driver/arrays/layout.h"

/* The types that numbers can have, each as X(lk_type, C type). */
#define LK_NUMBER_TYPES(X)                                                                         \
    X(LK_FLOAT64, double)                                                                          \
    X(LK_FLOAT32, float)                                                                           \
    X(LK_INT64, int64_t)                                                                           \
    X(LK_INT32, int32_t)                                                                           \
    X(LK_INT16, int16_t)                                                                           \
    X(LK_INT8, int8_t)                                                                             \
    X(LK_UINT64, uint64_t)                                                                         \
    X(LK_UINT32, uint32_t)                                                                         \
    X(LK_UINT16, uint16_t)                                                                         \
    X(LK_UINT8, uint8_t)                                                                           \
    X(LK_BOOLEAN, uint8_t)

/* The bytes in an element of one of those types, or 0 for any other. */
static inline int64_t lk_number_size(int32_t type) {
#define LK_SIZE_IF(name, c_type) type == (name) ? (int64_t)sizeof(c_type):
    return LK_NUMBER_TYPES(LK_SIZE_IF) 0;
#undef LK_SIZE_IF
}

#define LK_MISSING_FLOAT32_BITS UINT32_C(0x7FC007A2)

/* Read a tile of `values`, which are numbers of this type. With LK_FLOAT64 all bits are kept, so
 * that it serves for 64-bit times too. */
LK_DECLARE_PER_ISA(void, lk_load_tile,
                   (const void *values, int32_t type, const lk_run *outer, const lk_run *inner,
                    double *to, int64_t pitch));

/* Write a tile of results, whose type is LK_FLOAT64 or LK_FLOAT32. Missing ones stay so. */
LK_DECLARE_PER_ISA(void, lk_store_tile,
                   (void *values, int32_t type, const lk_run *outer, const lk_run *inner,
                    const double *from, int64_t pitch));

/* The least and the greatest value of a checked column of 64-bit integers or times. Returns false
 * if all of its rows are missing. */
LK_DECLARE_PER_ISA(bool, lk_integer_bounds, (const lk_column *column, int64_t *bounds));

#endif
