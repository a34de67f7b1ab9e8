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

/* Transpose 8 by 8 in three rounds, each of which deinterleaves the even and odd lanes of pairs of
 * vectors. */
LK_INLINE void lk_avx512_transpose(const lk_vec *from, lk_vec *to) {
    const __m512i even = _mm512_set_epi64(14, 12, 10, 8, 6, 4, 2, 0);
    const __m512i odd = _mm512_set_epi64(15, 13, 11, 9, 7, 5, 3, 1);
    lk_vec rounds[2][8];
    LK_UNROLL
    for (int round = 0; round < 3; round++) {
        const lk_vec *before = round == 0 ? from : rounds[round - 1];
        lk_vec *after = round == 2 ? to : rounds[round];
        LK_UNROLL
        for (int64_t pair = 0; pair < 4; pair++) {
            after[pair] = _mm512_permutex2var_pd(before[2 * pair], even, before[2 * pair + 1]);
            after[pair + 4] = _mm512_permutex2var_pd(before[2 * pair], odd, before[2 * pair + 1]);
        }
    }
}
LK_INLINE void lk_vec_load_transposed(const double *const *streams, int64_t at, lk_vec *rows) {
    lk_vec runs[8];
    LK_UNROLL
    for (int lane = 0; lane < 8; lane++) {
        runs[lane] = lk_vec_load(streams[lane] + at);
    }
    lk_avx512_transpose(runs, rows);
}
LK_INLINE void lk_vec_store_transposed(double *const *streams, int64_t at, const lk_vec *rows) {
    lk_vec runs[8];
    lk_avx512_transpose(rows, runs);
    LK_UNROLL
    for (int lane = 0; lane < 8; lane++) {
        lk_vec_store(streams[lane] + at, runs[lane]);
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
