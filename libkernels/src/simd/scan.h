/* The shuffles of a parallel prefix scan across the lanes (Sklansky 1960), for any idempotent
 * operation such as the maximum.
 *
 * `half` is a constant power of 2 below LK_LANES, and the lanes form groups of twice that many.
 *
 * lk_vec_spread_up(a, half)     each group's upper half takes the last lane of its lower half
 * lk_vec_spread_down(a, half)   each group's lower half takes the first lane of its upper half
 *
 * The other half of each group keeps its values. */
#ifndef LK_SIMD_SCAN_H
#define LK_SIMD_SCAN_H

#include "simd/vec.h"

#if defined(LK_TARGET_AVX512)

LK_INLINE lk_vec lk_vec_spread_up(lk_vec a, int half) {
    return half == 1   ? _mm512_unpacklo_pd(a, a)
           : half == 2 ? _mm512_permutexvar_pd(_mm512_set_epi64(5, 5, 5, 4, 1, 1, 1, 0), a)
                       : _mm512_permutexvar_pd(_mm512_set_epi64(3, 3, 3, 3, 3, 2, 1, 0), a);
}

LK_INLINE lk_vec lk_vec_spread_down(lk_vec a, int half) {
    return half == 1   ? _mm512_unpackhi_pd(a, a)
           : half == 2 ? _mm512_permutexvar_pd(_mm512_set_epi64(7, 6, 6, 6, 3, 2, 2, 2), a)
                       : _mm512_permutexvar_pd(_mm512_set_epi64(7, 6, 5, 4, 4, 4, 4, 4), a);
}

#elif defined(LK_TARGET_AVX2)

LK_INLINE lk_vec lk_vec_spread_up(lk_vec a, int half) {
    return half == 1 ? _mm256_unpacklo_pd(a, a) : _mm256_permute4x64_pd(a, 0x54);
}

LK_INLINE lk_vec lk_vec_spread_down(lk_vec a, int half) {
    return half == 1 ? _mm256_unpackhi_pd(a, a) : _mm256_permute4x64_pd(a, 0xEA);
}

#else

LK_INLINE lk_vec lk_vec_spread_up(lk_vec a, int half) {
    (void)half;
    return lk_vec_splat_first(a);
}

LK_INLINE lk_vec lk_vec_spread_down(lk_vec a, int half) {
    (void)half;
    return lk_vec_splat_last(a);
}

#endif

#endif
