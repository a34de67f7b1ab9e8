/* The linear recurrence v[t] = factor[t] v[t - 1] + term[t], for LK_LANES steps at a time. It is a
 * prefix scan inside the vector (Sklansky 1960), plus one multiply-add for the value carried in. */
#ifndef LK_SIMD_LINEAR_SCAN_H
#define LK_SIMD_LINEAR_SCAN_H

#include "simd/scan.h"

/* The last lane of `before`, and then all lanes of `a` but its last. */
LK_INLINE lk_vec lk_vec_shift_in(lk_vec before, lk_vec a) {
#if defined(LK_TARGET_AVX512)
    return _mm512_permutex2var_pd(before, _mm512_set_epi64(14, 13, 12, 11, 10, 9, 8, 7), a);
#elif defined(LK_TARGET_AVX2)
    return _mm256_shuffle_pd(_mm256_permute2f128_pd(before, a, 0x21), a, 5);
#elif defined(LK_TARGET_NEON)
    return vextq_f64(before, a, 1);
#else
    (void)a;
    return before;
#endif
}

enum { LK_SCAN_ROUNDS = LK_LANES == 8 ? 3 : LK_LANES / 2 };

/* What a scan needs of the factors. Several recurrences can share it. */
typedef struct lk_scan_factors {
    lk_vec of_round[3];
    lk_vec running; /* The product of the factors up to each lane. */
    lk_vec whole;   /* That of all of them, in every lane. */
} lk_scan_factors;

LK_INLINE lk_scan_factors lk_scan_factors_of(lk_vec factors) {
    static const unsigned upper_halves[] = {0xAA, 0xCC, 0xF0};
    lk_scan_factors out = {.running = factors};
    LK_UNROLL
    for (int round = 0; round < LK_SCAN_ROUNDS; round++) {
        const lk_mask upper = lk_mask_from_bits(upper_halves[round]);
        const lk_vec joined = lk_vec_mul(out.running, lk_vec_spread_up(out.running, 1 << round));
        out.of_round[round] = lk_vec_keep(upper, out.running);
        out.running = lk_vec_select(upper, joined, out.running);
    }
    out.whole = lk_vec_splat_last(out.running);
    return out;
}

/* The values of one vector of steps. Every lane of `*carry` holds the value before them, and is
 * left with the last. No lane depends on a later one. An infinity may turn into NaN. */
LK_INLINE lk_vec lk_linear_scan(const lk_scan_factors *factors, lk_vec terms, lk_vec *carry) {
    LK_UNROLL
    for (int round = 0; round < LK_SCAN_ROUNDS; round++) {
        terms =
            lk_vec_mul_add(factors->of_round[round], lk_vec_spread_up(terms, 1 << round), terms);
    }
    const lk_vec values = lk_vec_mul_add(factors->running, *carry, terms);
    *carry = lk_vec_mul_add(factors->whole, *carry, lk_vec_splat_last(terms));
    return values;
}

#endif
