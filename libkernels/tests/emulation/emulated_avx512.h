/* AVX-512 on any processor, for tests: SIMDe 0.8.2 or later, with lane loops in place of the
 * intrinsics that it lacks or renders unfaithfully. It checks logic, and says nothing of speed. */
#ifndef LK_TESTS_EMULATED_AVX512_H
#define LK_TESTS_EMULATED_AVX512_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <math.h>
#include <simde/x86/avx512.h>

typedef simde__mmask8 lk_emulated_mask;
#define __mmask8 lk_emulated_mask

/* SIMDe's masked moves touch all 64 bytes. */
static inline __m512d emulated_masked_load(__mmask8 mask, const double *from) {
    double lanes[8];
    for (int i = 0; i < 8; i++) {
        lanes[i] = (mask >> i & 1) ? from[i] : 0.0;
    }
    return _mm512_loadu_pd(lanes);
}

static inline void emulated_masked_store(double *to, __mmask8 mask, __m512d a) {
    double lanes[8];
    _mm512_storeu_pd(lanes, a);
    for (int i = 0; i < 8; i++) {
        if (mask >> i & 1) {
            to[i] = lanes[i];
        }
    }
}

/* SIMDe's multiply-add is not always fused. */
static inline __m512d emulated_fused(double sign, __m512d a, __m512d b, __m512d c) {
    double lanes[3][8];
    _mm512_storeu_pd(lanes[0], a);
    _mm512_storeu_pd(lanes[1], b);
    _mm512_storeu_pd(lanes[2], c);
    for (int i = 0; i < 8; i++) {
        lanes[2][i] = fma(sign * lanes[0][i], lanes[1][i], lanes[2][i]);
    }
    return _mm512_loadu_pd(lanes[2]);
}

/* SIMDe's absolute value keeps the sign of a NaN and of a zero. */
static inline __m512d emulated_abs(__m512d a) { return _mm512_andnot_pd(_mm512_set1_pd(-0.0), a); }

static inline double emulated_sum(__m512d a) {
    double v[8];
    _mm512_storeu_pd(v, a);
    return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

#undef _mm512_maskz_loadu_pd
#undef _mm512_mask_storeu_pd
#undef _mm512_fmadd_pd
#undef _mm512_fnmadd_pd
#undef _mm512_abs_pd
#undef _mm512_reduce_add_pd
#define _mm512_maskz_loadu_pd emulated_masked_load
#define _mm512_mask_storeu_pd emulated_masked_store
#define _mm512_fmadd_pd(a, b, c) emulated_fused(1.0, a, b, c)
#define _mm512_fnmadd_pd(a, b, c) emulated_fused(-1.0, a, b, c)
#define _mm512_abs_pd emulated_abs
#define _mm512_reduce_add_pd emulated_sum

#endif
