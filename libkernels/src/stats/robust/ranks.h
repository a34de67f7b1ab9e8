/* Linear interpolation between order statistics, shared by whole samples and windows. */
#ifndef LK_ROBUST_RANKS_H
#define LK_ROBUST_RANKS_H

#include "simd/vec.h"

/* A quantile lies `fraction` of the way from the value at `rank` to the next value. */
typedef struct lk_position {
    int64_t rank;
    double fraction;
} lk_position;

LK_INLINE lk_position lk_position_of(double q, int64_t n) {
    const double place = (double)(n - 1) * q;
    const int64_t rank = (int64_t)place;
    return (lk_position){rank, place - (double)rank};
}

/* Interpolate in each lane. It rounds as NumPy's median and quantile do. Where their formula
 * overflows or meets an infinity, it falls back on a weighted sum of the two values. */
LK_INLINE lk_vec lk_interpolate_each(lk_vec low, lk_vec high, lk_vec fraction) {
    const lk_vec half = lk_vec_splat(0.5);
    const lk_vec gap = lk_vec_sub(high, low);
    const lk_vec complement = lk_vec_sub(lk_vec_splat(1), fraction);
    const lk_vec from_nearer =
        lk_vec_select(lk_vec_lt(fraction, half), lk_vec_add(low, lk_vec_mul(gap, fraction)),
                      lk_vec_sub(high, lk_vec_mul(gap, complement)));
    const lk_vec usual = lk_vec_select(lk_vec_eq(fraction, half),
                                       lk_vec_mul(lk_vec_add(low, high), half), from_nearer);
    const lk_vec fallback = lk_vec_add(lk_vec_mul(low, complement), lk_vec_mul(high, fraction));
    return lk_vec_select(lk_vec_eq(fraction, lk_vec_zero()), low,
                         lk_vec_select(lk_vec_is_finite(usual), usual, fallback));
}

LK_INLINE lk_vec lk_interpolate(lk_vec low, lk_vec high, double fraction) {
    return fraction == 0 ? low : lk_interpolate_each(low, high, lk_vec_splat(fraction));
}

/* lk_positive_diff in each lane. */
LK_INLINE lk_vec lk_vec_rise(lk_vec from, lk_vec to) {
    return lk_vec_keep(lk_vec_lt(from, to), lk_vec_sub(to, from));
}

/* Replace any NaN by the plain one, which cannot be mistaken for a missing result, and -0 by 0. */
LK_INLINE lk_vec lk_canonical(lk_vec result) {
    return lk_vec_select(lk_vec_is_number(result), lk_vec_add(result, lk_vec_zero()),
                         lk_vec_splat(NAN));
}

#endif
