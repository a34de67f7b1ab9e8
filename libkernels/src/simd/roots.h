/* Dividing by a square root, which otherwise keeps the divider busy twice. */
#ifndef LK_SIMD_ROOTS_H
#define LK_SIMD_ROOTS_H

#include "simd/vec.h"

/* a / sqrt(b) to within two roundings, for a normal b. If b is 0, the result is not finite. */
LK_INLINE lk_vec lk_vec_div_sqrt(lk_vec a, lk_vec b) {
#if defined(LK_TARGET_AVX512) && !defined(LK_EMULATE_AVX512)
    /* The estimate has 14 bits. The series of (1 - e)^(-1/2) up to e^3 makes that 54. */
    const lk_vec rough = _mm512_rsqrt14_pd(b);
    const lk_vec e = lk_vec_neg_mul_add(lk_vec_mul(b, rough), rough, lk_vec_splat(1));
    const lk_vec series = lk_vec_mul_add(
        lk_vec_mul_add(e, lk_vec_splat(0.3125), lk_vec_splat(0.375)), e, lk_vec_splat(0.5));
    const lk_vec quotient = lk_vec_mul(a, rough);
    return lk_vec_mul_add(lk_vec_mul(quotient, e), series, quotient);
#else
    return lk_vec_div(a, lk_vec_sqrt(b));
#endif
}

#endif
