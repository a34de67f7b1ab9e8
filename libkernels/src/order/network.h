/* Sorting networks on whole vectors: every lane is sorted down the rows, without a branch. */
#ifndef LK_ORDER_NETWORK_H
#define LK_ORDER_NETWORK_H

#include "simd/vec.h"

#if defined(__clang__)
#define LK_UNROLL_FULLY _Pragma("clang loop unroll(full)")
#pragma clang diagnostic ignored "-Wpass-failed"
#elif defined(__GNUC__)
#define LK_UNROLL_FULLY _Pragma("GCC unroll 64")
#else
#define LK_UNROLL_FULLY
#endif

LK_INLINE void lk_compare_exchange(lk_vec *low, lk_vec *high) {
    const lk_vec least = lk_vec_min(*low, *high);
    *high = lk_vec_max(*low, *high);
    *low = least;
}

/* Batcher's odd-even merge sort for 16 rows, as one byte for each comparator, whose two hexadecimal
 * digits are the rows that it compares. */
static const uint8_t LK_NETWORK[63] = {
    0x01, 0x23, 0x45, 0x67, 0x89, 0xAB, 0xCD, 0xEF, 0x02, 0x13, 0x46, 0x57, 0x8A, 0x9B, 0xCE, 0xDF,
    0x12, 0x56, 0x9A, 0xDE, 0x04, 0x15, 0x26, 0x37, 0x8C, 0x9D, 0xAE, 0xBF, 0x24, 0x35, 0xAC, 0xBD,
    0x12, 0x34, 0x56, 0x9A, 0xBC, 0xDE, 0x08, 0x19, 0x2A, 0x3B, 0x4C, 0x5D, 0x6E, 0x7F, 0x48, 0x59,
    0x6A, 0x7B, 0x24, 0x35, 0x68, 0x79, 0xAC, 0xBD, 0x12, 0x34, 0x56, 0x78, 0x9A, 0xBC, 0xDE};

/* For a constant count <= 16. Absent rows act as infinities, so their comparators drop out. */
LK_INLINE void lk_sort_few_rows(lk_vec *rows, int count) {
    LK_UNROLL_FULLY
    for (int i = 0; i < LK_COUNT(LK_NETWORK); i++) {
        if ((LK_NETWORK[i] & 15) < count) {
            lk_compare_exchange(&rows[LK_NETWORK[i] >> 4], &rows[LK_NETWORK[i] & 15]);
        }
    }
}

/* For any count, though beyond a few hundred rows lk_sort_in_place on each lane is quicker. */
void LK_PER_ISA(lk_sort_rows)(lk_vec *rows, int64_t count);

#endif
