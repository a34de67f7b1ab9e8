/* Loading a vector of doubles from float32. For files named *_simd.c. */
#ifndef LK_SIMD_FLOAT32_H
#define LK_SIMD_FLOAT32_H

#include "simd/vec.h"

LK_INLINE lk_vec lk_vec_load_float32(const float *from) {
#if defined(LK_TARGET_AVX512) && !defined(LK_EMULATE_AVX512)
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
#elif defined(LK_TARGET_AVX2)
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#elif defined(LK_TARGET_NEON)
    return vcvt_f64_f32(vld1_f32(from));
#else
    double lanes[LK_LANES];
    for (int lane = 0; lane < LK_LANES; lane++) {
        lanes[lane] = from[lane];
    }
    return lk_vec_load(lanes);
#endif
}

#endif
