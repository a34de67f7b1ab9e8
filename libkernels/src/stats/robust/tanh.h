/* The hyperbolic tangent on vectors, from one exponential and one division. */
#ifndef LK_ROBUST_TANH_H
#define LK_ROBUST_TANH_H

#include "simd/vec.h"

/* Each is good to a few ulp of itself, so sums keep their digits where tanh is all but 1. */
typedef struct lk_tanh {
    lk_vec value;
    lk_vec rest;  /* 1 - tanh */
    lk_vec slope; /* 1 - tanh^2 */
} lk_tanh;

/* Up to here exp(-2 a) is a normal double. */
#define LK_TANH_LIMIT 350.0

/* exp(r) - 1 for |r| <= log(2) / 2, by its series. Odd and even terms are two short chains. */
LK_INLINE lk_vec lk_expm1_near_zero(lk_vec r) {
    static const double inverse_factorials[] = {1.0 / 2,        1.0 / 6,         1.0 / 24,
                                                1.0 / 120,      1.0 / 720,       1.0 / 5040,
                                                1.0 / 40320,    1.0 / 362880,    1.0 / 3628800,
                                                1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    const lk_vec square = lk_vec_mul(r, r);
    lk_vec even = lk_vec_splat(inverse_factorials[10]);
    lk_vec odd = lk_vec_splat(inverse_factorials[11]);
    LK_UNROLL
    for (int i = 8; i >= 0; i -= 2) {
        even = lk_vec_mul_add(even, square, lk_vec_splat(inverse_factorials[i]));
        odd = lk_vec_mul_add(odd, square, lk_vec_splat(inverse_factorials[i + 1]));
    }
    return lk_vec_mul_add(lk_vec_mul_add(odd, r, even), square, r);
}

/* For 0 <= a <= LK_TANH_LIMIT. With e = exp(-2 a), tanh is (1 - e) / (1 + e). */
LK_INLINE lk_tanh lk_tanh_of(lk_vec a) {
    /* Adding this rounds to an integer k, and leaves the exponent field of 2^k in the lowest
     * bits. */
    const lk_vec rounder = lk_vec_splat(0x1.8p52 + 1023);
    const lk_vec one = lk_vec_splat(1);
    const lk_vec y = lk_vec_mul(a, lk_vec_splat(-2));
    const lk_vec rounded = lk_vec_mul_add(y, lk_vec_splat(0x1.71547652b82fep0), rounder);
    const lk_vec k = lk_vec_sub(rounded, rounder);
    /* y - k log(2), with log(2) in two parts so that the first product is exact. */
    const lk_vec rough = lk_vec_neg_mul_add(k, lk_vec_splat(0x1.62e42feep-1), y);
    const lk_vec grown =
        lk_expm1_near_zero(lk_vec_neg_mul_add(k, lk_vec_splat(0x1.a39ef35793c76p-33), rough));
    const lk_vec power = lk_vec_bits_to_exponent(rounded);
    const lk_vec e = lk_vec_mul_add(power, grown, power);
    const lk_vec one_less_e = lk_vec_neg_mul_add(power, grown, lk_vec_sub(one, power));
    const lk_vec inverse = lk_vec_div(one, lk_vec_add(one, e));
    const lk_vec doubled = lk_vec_add(inverse, inverse);
    const lk_vec rest = lk_vec_mul(e, doubled);
    return (lk_tanh){lk_vec_mul(one_less_e, inverse), rest, lk_vec_mul(rest, doubled)};
}

#endif
