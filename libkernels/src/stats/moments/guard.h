/* Centering sums of powers that were taken about a pivot, and the guard against cancellation.
 *
 * The fast kernels sum powers of x - pivot, where the pivot is some value near the data (the
 * shifted-data algorithm). Moving those sums to the mean subtracts, and loses digits if the pivot
 * lies many standard deviations from the mean. The guard rejects sums that are ill-conditioned in
 * that way, or that may have overflowed or underflowed. The caller then computes the result again
 * by a slower method that is always accurate. For files named *_simd.c. */
#ifndef LK_MOMENTS_GUARD_H
#define LK_MOMENTS_GUARD_H

#include "stats/moments/formulas.h"

#include <float.h>

/* The largest factor by which centering may shrink the sum of squares. It multiplies the error of
 * the sums, which is a few units in the last place, and larger where fewer lanes divide the rows
 * between them. */
static const double MAX_CANCELLATION = LK_LANES >= 4 ? 32 : 16;

/* If the sum of squares is in this range, and the weights are not extreme, then no sum up to the
 * fourth power and no step of a formula overflows or loses digits to underflow. */
static const double MIN_SUM_OF_SQUARES = 1e-90;
static const double MAX_SUM_OF_SQUARES = 1e90;

LK_INLINE lk_mask between(lk_vec value, double low, double high) {
    return lk_mask_and(lk_vec_le(lk_vec_splat(low), value), lk_vec_le(value, lk_vec_splat(high)));
}

/* Center one column's sum of squares, and return the lanes in which the result is accurate. If the
 * values are known to be in range, a sum of 0 cannot be an underflow, so the window is constant. */
LK_INLINE lk_mask center_squares(const lk_vec *powers, int column, bool in_range, lk_sums *s,
                                 lk_vec *squares) {
    const lk_vec first = powers[2 * column];
    const lk_vec second = powers[2 * column + 1];
    s->offset[column] = lk_divided(s, first, s->weight);
    *squares = lk_vec_neg_mul_add(s->offset[column], first, second);
    /* One comparison checks both the cancellation and the range: multiplied by `scale`, a sum above
     * the range overflows to infinity. */
    const double scale = DBL_MAX / MAX_SUM_OF_SQUARES;
    const lk_vec needed = lk_vec_mul_add(
        second, lk_vec_splat(scale), lk_vec_splat(scale * MAX_CANCELLATION * MIN_SUM_OF_SQUARES));
    const lk_mask accepted =
        lk_vec_lt(needed, lk_vec_mul(*squares, lk_vec_splat(scale * MAX_CANCELLATION)));
    return in_range ? lk_mask_or(accepted, lk_vec_eq(second, lk_vec_zero())) : accepted;
}

/* Fill in the centered sums of `s`, which already has its count, weight, `enough` and pivots, and
 * return the lanes that the guard rejects. `in_range` says that every finite value is 0 or has a
 * magnitude between 1e-100 and 1e100. */
LK_INLINE lk_mask center_sums(const lk_vec *powers, int columns, int order, bool in_range,
                              lk_sums *s) {
    s->total = powers[0];
    lk_mask numbers = lk_vec_is_number(powers[0]);
    lk_mask accepted;
    if (order == 1) {
        s->offset[0] = lk_divided(s, powers[0], s->weight);
        s->base[0] = lk_vec_splat(-0.0);
        /* In a smaller total, products of weights and values may have underflowed. */
        accepted = between(lk_vec_abs(powers[0]), in_range ? 0 : 1e-200, DBL_MAX);
    } else {
        accepted = center_squares(powers, 0, in_range, s, &s->s2);
    }
    const lk_vec offset = s->offset[0];
    if (columns == 2) {
        accepted = lk_mask_and(accepted, center_squares(powers, 1, in_range, s, &s->syy));
        numbers = lk_mask_and(numbers, lk_vec_is_number(powers[2]));
        s->sxy = lk_vec_neg_mul_add(offset, powers[2], powers[4]);
    } else if (order >= 3) {
        /* Each step of Horner's rule on the binomial expansion about the mean. */
        const lk_vec once = lk_vec_neg_mul_add(offset, powers[1], powers[2]);
        const lk_vec twice = lk_vec_neg_mul_add(offset, s->s2, once);
        s->s3 = lk_vec_neg_mul_add(offset, s->s2, twice);
        if (order >= 4) {
            const lk_vec lower = lk_vec_add(lk_vec_add(powers[2], once), lk_vec_add(twice, s->s3));
            s->s4 = lk_vec_neg_mul_add(offset, lower, powers[3]);
        }
    }
    /* Values in range cannot overflow, so a sum is then NaN only if the window holds a NaN or an
     * infinity, and NaN is the right result. */
    return lk_mask_and_not(lk_has_weight(s),
                           in_range ? lk_mask_or(accepted, lk_mask_not(numbers)) : accepted);
}

#endif
