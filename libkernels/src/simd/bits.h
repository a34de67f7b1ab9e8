/* Finding the k-th set bit of a word. */
#ifndef LK_SIMD_BITS_H
#define LK_SIMD_BITS_H

#include "simd/vec.h"

/* How many of the bytes of `sums`, which are below 128, are at most k. */
LK_INLINE int lk_bytes_upto(uint64_t sums, uint64_t k) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    return lk_popcount(((k * each | each << 7) - sums) & each << 7);
}

/* The position of set bit k, counted from 0, which must exist. `fast_pdep` is lk_has_fast_pdep().
 * Without that instruction this is a broadword select (Vigna 2008): running counts by byte, and
 * then by bit. */
LK_INLINE int lk_select_bit(uint64_t bits, uint64_t k, bool fast_pdep) {
#if defined(__x86_64__) && LK_LANES > 1
    if (fast_pdep) {
        uint64_t one;
        /* NOLINTNEXTLINE(portability-no-assembler): the intrinsic needs a flag for the file. */
        __asm__ volatile("pdep %2, %1, %0" : "=r"(one) : "r"(UINT64_C(1) << k), "r"(bits));
        return lk_trailing_zeros(one);
    }
#endif
    (void)fast_pdep;
    const uint64_t each = UINT64_C(0x0101010101010101);
    uint64_t sums = bits - (bits >> 1 & 0x55 * each);
    sums = (sums & 0x33 * each) + (sums >> 2 & 0x33 * each);
    sums = ((sums + (sums >> 4)) & 0x0F * each) * each;
    const int shift = 8 * lk_bytes_upto(sums, k);
    const uint64_t spread = (bits >> shift & 0xFF) * each & UINT64_C(0x8040201008040201);
    const uint64_t ones = (spread + 0x7F * each) >> 7 & each;
    return shift + lk_bytes_upto(ones * each, k - (sums << 8 >> shift & 0xFF));
}

#endif
