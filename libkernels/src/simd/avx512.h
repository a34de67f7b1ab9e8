/* The vector layer for AVX-512 F and DQ. scalar.h documents the operations. */
#ifndef LK_SIMD_AVX512_H
#define LK_SIMD_AVX512_H

#include "core/common.h"

#if defined(LK_EMULATE_AVX512)
#include "emulated_avx512.h"
#else
#include <immintrin.h>
#endif

#define LK_LANES 8
#define LK_FUSED 1

typedef __m512d lk_vec;
typedef __mmask8 lk_mask;

LK_INLINE lk_vec lk_vec_splat(double value) { return _mm512_set1_pd(value); }
LK_INLINE lk_vec lk_vec_load(const double *from) { return _mm512_loadu_pd(from); }
LK_INLINE void lk_vec_store(double *to, lk_vec a) { _mm512_storeu_pd(to, a); }
LK_INLINE lk_vec lk_vec_load_part(const double *from, int count) {
    return _mm512_maskz_loadu_pd((lk_mask)((1U << count) - 1), from);
}
LK_INLINE void lk_vec_store_part(double *to, lk_vec a, int count) {
    _mm512_mask_storeu_pd(to, (lk_mask)((1U << count) - 1), a);
}

/* Transpose 4 by 4 in each half of four vectors. */
LK_INLINE void lk_avx512_transpose_halves(const lk_vec *from, lk_vec *to) {
    const __m512i first = _mm512_set_epi64(13, 12, 5, 4, 9, 8, 1, 0);
    const __m512i last = _mm512_set_epi64(15, 14, 7, 6, 11, 10, 3, 2);
    const lk_vec even[] = {_mm512_unpacklo_pd(from[0], from[1]),
                           _mm512_unpacklo_pd(from[2], from[3])};
    const lk_vec odd[] = {_mm512_unpackhi_pd(from[0], from[1]),
                          _mm512_unpackhi_pd(from[2], from[3])};
    to[0] = _mm512_permutex2var_pd(even[0], first, even[1]);
    to[1] = _mm512_permutex2var_pd(odd[0], first, odd[1]);
    to[2] = _mm512_permutex2var_pd(even[0], last, even[1]);
    to[3] = _mm512_permutex2var_pd(odd[0], last, odd[1]);
}

/* Half-vector moves do the exchange between halves in the load and store units. */
LK_INLINE void lk_vec_load_transposed(const double *const *streams, int64_t at, lk_vec *rows) {
    LK_UNROLL
    for (int r = 0; r < 8; r += 4) {
        lk_vec runs[4];
        LK_UNROLL
        for (int lane = 0; lane < 4; lane++) {
            const lk_vec low = _mm512_castpd256_pd512(_mm256_loadu_pd(streams[lane] + at + r));
            runs[lane] = _mm512_insertf64x4(low, _mm256_loadu_pd(streams[lane + 4] + at + r), 1);
        }
        lk_avx512_transpose_halves(runs, rows + r);
    }
}
LK_INLINE void lk_vec_store_transposed(double *const *streams, int64_t at, const lk_vec *rows) {
    lk_vec runs[8];
    lk_avx512_transpose_halves(rows, runs);
    lk_avx512_transpose_halves(rows + 4, runs + 4);
    LK_UNROLL
    for (int lane = 0; lane < 4; lane++) {
        _mm256_storeu_pd(streams[lane] + at, _mm512_castpd512_pd256(runs[lane]));
        _mm256_storeu_pd(streams[lane] + at + 4, _mm512_castpd512_pd256(runs[lane + 4]));
        _mm256_storeu_pd(streams[lane + 4] + at, _mm512_extractf64x4_pd(runs[lane], 1));
        _mm256_storeu_pd(streams[lane + 4] + at + 4, _mm512_extractf64x4_pd(runs[lane + 4], 1));
    }
}

LK_INLINE lk_vec lk_vec_add(lk_vec a, lk_vec b) { return _mm512_add_pd(a, b); }
LK_INLINE lk_vec lk_vec_sub(lk_vec a, lk_vec b) { return _mm512_sub_pd(a, b); }
LK_INLINE lk_vec lk_vec_mul(lk_vec a, lk_vec b) { return _mm512_mul_pd(a, b); }
LK_INLINE lk_vec lk_vec_div(lk_vec a, lk_vec b) { return _mm512_div_pd(a, b); }
LK_INLINE lk_vec lk_vec_mul_add(lk_vec a, lk_vec b, lk_vec c) { return _mm512_fmadd_pd(a, b, c); }
LK_INLINE lk_vec lk_vec_neg_mul_add(lk_vec a, lk_vec b, lk_vec c) {
    return _mm512_fnmadd_pd(a, b, c);
}
LK_INLINE lk_vec lk_vec_sqrt(lk_vec a) { return _mm512_sqrt_pd(a); }
LK_INLINE lk_vec lk_vec_abs(lk_vec a) { return _mm512_abs_pd(a); }
LK_INLINE lk_vec lk_vec_min(lk_vec a, lk_vec b) { return _mm512_min_pd(a, b); }
LK_INLINE lk_vec lk_vec_max(lk_vec a, lk_vec b) { return _mm512_max_pd(a, b); }
LK_INLINE lk_vec lk_vec_bits_to_exponent(lk_vec a) {
    return _mm512_castsi512_pd(_mm512_slli_epi64(_mm512_castpd_si512(a), 52));
}

/* Add to the lanes in `mask` the lanes that `from` names. */
LK_INLINE lk_vec lk_avx512_add_from(lk_vec a, lk_mask mask, __m512i from) {
    return _mm512_mask_add_pd(a, mask, a, _mm512_permutexvar_pd(from, a));
}
LK_INLINE lk_vec lk_vec_prefix_sums(lk_vec a) {
    a = _mm512_mask_add_pd(a, 0xAA, a, _mm512_unpacklo_pd(a, a));
    a = lk_avx512_add_from(a, 0xCC, _mm512_set_epi64(5, 5, 0, 0, 1, 1, 0, 0));
    return lk_avx512_add_from(a, 0xF0, _mm512_set1_epi64(3));
}
LK_INLINE lk_vec lk_vec_suffix_sums(lk_vec a) {
    a = _mm512_mask_add_pd(a, 0x55, a, _mm512_unpackhi_pd(a, a));
    a = lk_avx512_add_from(a, 0x33, _mm512_set_epi64(0, 0, 6, 6, 0, 0, 2, 2));
    return lk_avx512_add_from(a, 0x0F, _mm512_set1_epi64(4));
}
LK_INLINE lk_vec lk_vec_splat_first(lk_vec a) {
    return _mm512_permutexvar_pd(_mm512_set1_epi64(0), a);
}
LK_INLINE lk_vec lk_vec_splat_last(lk_vec a) {
    return _mm512_permutexvar_pd(_mm512_set1_epi64(7), a);
}

LK_INLINE double lk_vec_reduce_add(lk_vec a) { return _mm512_reduce_add_pd(a); }
LK_INLINE double lk_vec_reduce_min(lk_vec a) { return _mm512_reduce_min_pd(a); }
LK_INLINE double lk_vec_reduce_max(lk_vec a) { return _mm512_reduce_max_pd(a); }

LK_INLINE lk_mask lk_vec_lt(lk_vec a, lk_vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
LK_INLINE lk_mask lk_vec_le(lk_vec a, lk_vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
LK_INLINE lk_mask lk_vec_eq(lk_vec a, lk_vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
LK_INLINE lk_mask lk_vec_same_bits(lk_vec a, lk_vec b) {
    return _mm512_cmpeq_epi64_mask(_mm512_castpd_si512(a), _mm512_castpd_si512(b));
}

LK_INLINE lk_vec lk_vec_select(lk_mask mask, lk_vec yes, lk_vec no) {
    return _mm512_mask_blend_pd(mask, no, yes);
}
LK_INLINE lk_vec lk_vec_keep(lk_mask mask, lk_vec a) { return _mm512_maskz_mov_pd(mask, a); }

LK_INLINE lk_mask lk_mask_and(lk_mask a, lk_mask b) { return (lk_mask)(a & b); }
LK_INLINE lk_mask lk_mask_or(lk_mask a, lk_mask b) { return (lk_mask)(a | b); }
LK_INLINE lk_mask lk_mask_and_not(lk_mask a, lk_mask b) { return (lk_mask)(a & ~b); }
LK_INLINE unsigned lk_mask_bits(lk_mask a) { return a; }
LK_INLINE lk_mask lk_mask_from_bits(unsigned bits) { return (lk_mask)bits; }

#endif
