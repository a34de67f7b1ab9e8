/* The vector layer for AVX2 with FMA. scalar.h documents the operations. */
#ifndef LK_SIMD_AVX2_H
#define LK_SIMD_AVX2_H

#include "core/common.h"

#include <immintrin.h>

#define LK_LANES 4
#define LK_FUSED 1

typedef __m256d lk_vec;
typedef __m256d lk_mask;

LK_INLINE lk_vec lk_vec_splat(double value) { return _mm256_set1_pd(value); }
LK_INLINE lk_vec lk_vec_load(const double *from) { return _mm256_loadu_pd(from); }
LK_INLINE void lk_vec_store(double *to, lk_vec a) { _mm256_storeu_pd(to, a); }

/* Plain moves: masked stores are microcoded on AMD, and emulators fault on masked loads. */
LK_INLINE lk_vec lk_vec_load_part(const double *from, int count) {
    return _mm256_set_pd(0.0, count > 2 ? from[2] : 0.0, count > 1 ? from[1] : 0.0,
                         count > 0 ? from[0] : 0.0);
}
LK_INLINE void lk_vec_store_part(double *to, lk_vec a, int count) {
    const __m128d low = _mm256_castpd256_pd128(a);
    if (count > 1) {
        _mm_storeu_pd(to, low);
    } else if (count > 0) {
        _mm_store_sd(to, low);
    }
    if (count > 2) {
        _mm_store_sd(to + 2, _mm256_extractf128_pd(a, 1));
    }
}

/* Half-vector moves do the exchange between halves in the load and store units, for free. */
LK_INLINE lk_vec lk_avx2_load_halves(const double *low, const double *high) {
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}
LK_INLINE void lk_vec_load_transposed(const double *const *streams, int64_t at, lk_vec *rows) {
    LK_UNROLL
    for (int r = 0; r < 4; r += 2) {
        const lk_vec even = lk_avx2_load_halves(streams[0] + at + r, streams[2] + at + r);
        const lk_vec odd = lk_avx2_load_halves(streams[1] + at + r, streams[3] + at + r);
        rows[r] = _mm256_unpacklo_pd(even, odd);
        rows[r + 1] = _mm256_unpackhi_pd(even, odd);
    }
}
LK_INLINE void lk_vec_store_transposed(double *const *streams, int64_t at, const lk_vec *rows) {
    const lk_vec even_first = _mm256_unpacklo_pd(rows[0], rows[1]);
    const lk_vec odd_first = _mm256_unpackhi_pd(rows[0], rows[1]);
    const lk_vec even_last = _mm256_unpacklo_pd(rows[2], rows[3]);
    const lk_vec odd_last = _mm256_unpackhi_pd(rows[2], rows[3]);
    lk_vec_store(streams[0] + at, _mm256_permute2f128_pd(even_first, even_last, 0x20));
    lk_vec_store(streams[1] + at, _mm256_permute2f128_pd(odd_first, odd_last, 0x20));
    lk_vec_store(streams[2] + at, _mm256_permute2f128_pd(even_first, even_last, 0x31));
    lk_vec_store(streams[3] + at, _mm256_permute2f128_pd(odd_first, odd_last, 0x31));
}

LK_INLINE lk_vec lk_vec_add(lk_vec a, lk_vec b) { return _mm256_add_pd(a, b); }
LK_INLINE lk_vec lk_vec_sub(lk_vec a, lk_vec b) { return _mm256_sub_pd(a, b); }
LK_INLINE lk_vec lk_vec_mul(lk_vec a, lk_vec b) { return _mm256_mul_pd(a, b); }
LK_INLINE lk_vec lk_vec_div(lk_vec a, lk_vec b) { return _mm256_div_pd(a, b); }
LK_INLINE lk_vec lk_vec_mul_add(lk_vec a, lk_vec b, lk_vec c) { return _mm256_fmadd_pd(a, b, c); }
LK_INLINE lk_vec lk_vec_neg_mul_add(lk_vec a, lk_vec b, lk_vec c) {
    return _mm256_fnmadd_pd(a, b, c);
}
LK_INLINE lk_vec lk_vec_sqrt(lk_vec a) { return _mm256_sqrt_pd(a); }
LK_INLINE lk_vec lk_vec_abs(lk_vec a) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a); }
LK_INLINE lk_vec lk_vec_min(lk_vec a, lk_vec b) { return _mm256_min_pd(a, b); }
LK_INLINE lk_vec lk_vec_max(lk_vec a, lk_vec b) { return _mm256_max_pd(a, b); }
LK_INLINE lk_vec lk_vec_bits_to_exponent(lk_vec a) {
    return _mm256_castsi256_pd(_mm256_slli_epi64(_mm256_castpd_si256(a), 52));
}

LK_INLINE lk_vec lk_vec_prefix_sums(lk_vec a) {
    const lk_vec pairs = _mm256_add_pd(a, _mm256_unpacklo_pd(_mm256_setzero_pd(), a));
    const lk_vec totals = _mm256_unpackhi_pd(pairs, pairs);
    return _mm256_add_pd(pairs, _mm256_permute2f128_pd(totals, totals, 0x08));
}
LK_INLINE lk_vec lk_vec_suffix_sums(lk_vec a) {
    const lk_vec pairs = _mm256_add_pd(a, _mm256_unpackhi_pd(a, _mm256_setzero_pd()));
    const lk_vec totals = _mm256_unpacklo_pd(pairs, pairs);
    return _mm256_add_pd(pairs, _mm256_permute2f128_pd(totals, totals, 0x81));
}
LK_INLINE lk_vec lk_vec_splat_first(lk_vec a) { return _mm256_permute4x64_pd(a, 0x00); }
LK_INLINE lk_vec lk_vec_splat_last(lk_vec a) { return _mm256_permute4x64_pd(a, 0xFF); }

LK_INLINE double lk_vec_reduce_add(lk_vec a) {
    const __m128d pair = _mm_add_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
    return _mm_cvtsd_f64(_mm_add_sd(pair, _mm_unpackhi_pd(pair, pair)));
}
LK_INLINE double lk_vec_reduce_min(lk_vec a) {
    const __m128d pair = _mm_min_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
    return _mm_cvtsd_f64(_mm_min_sd(pair, _mm_unpackhi_pd(pair, pair)));
}
LK_INLINE double lk_vec_reduce_max(lk_vec a) {
    const __m128d pair = _mm_max_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
    return _mm_cvtsd_f64(_mm_max_sd(pair, _mm_unpackhi_pd(pair, pair)));
}

LK_INLINE lk_mask lk_vec_lt(lk_vec a, lk_vec b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
LK_INLINE lk_mask lk_vec_le(lk_vec a, lk_vec b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
LK_INLINE lk_mask lk_vec_eq(lk_vec a, lk_vec b) { return _mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
LK_INLINE lk_mask lk_vec_same_bits(lk_vec a, lk_vec b) {
    return _mm256_castsi256_pd(_mm256_cmpeq_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)));
}

LK_INLINE lk_vec lk_vec_select(lk_mask mask, lk_vec yes, lk_vec no) {
    return _mm256_blendv_pd(no, yes, mask);
}
LK_INLINE lk_vec lk_vec_keep(lk_mask mask, lk_vec a) { return _mm256_and_pd(mask, a); }

LK_INLINE lk_mask lk_mask_and(lk_mask a, lk_mask b) { return _mm256_and_pd(a, b); }
LK_INLINE lk_mask lk_mask_or(lk_mask a, lk_mask b) { return _mm256_or_pd(a, b); }
LK_INLINE lk_mask lk_mask_and_not(lk_mask a, lk_mask b) { return _mm256_andnot_pd(b, a); }
LK_INLINE unsigned lk_mask_bits(lk_mask a) { return (unsigned)_mm256_movemask_pd(a); }
LK_INLINE lk_mask lk_mask_from_bits(unsigned bits) {
    const __m256i lanes = _mm256_set_epi64x(8, 4, 2, 1);
    const __m256i chosen = _mm256_and_si256(_mm256_set1_epi64x(bits), lanes);
    return _mm256_castsi256_pd(_mm256_cmpeq_epi64(chosen, lanes));
}

#endif
