/* Counting in each lane how often a condition holds. */
#ifndef LK_SIMD_COUNT_H
#define LK_SIMD_COUNT_H

#include "simd/vec.h"

/* A counter is 2^52 plus its count. Doubles of that size are 1 apart, so adding 1 to their bits as
 * an integer adds 1 to their value, and a true lane of an AVX2 mask is the integer -1. */
LK_INLINE lk_vec lk_counter_zero(void) { return lk_vec_splat(0x1p52); }

LK_INLINE lk_vec lk_counter_add(lk_vec counter, lk_mask condition) {
#if defined(LK_TARGET_AVX2)
    return _mm256_castsi256_pd(
        _mm256_sub_epi64(_mm256_castpd_si256(counter), _mm256_castpd_si256(condition)));
#elif LK_LANES == 1
    return lk_from_bits(lk_to_bits(counter) + condition);
#else
    return lk_vec_select(condition, lk_vec_add(counter, lk_vec_splat(1)), counter);
#endif
}

LK_INLINE lk_vec lk_counter_value(lk_vec counter) { return lk_vec_sub(counter, lk_counter_zero()); }

#endif
