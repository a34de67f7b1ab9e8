/* From sums about a pivot to centered sums, and the guard that says which to trust. For kernels. */
#ifndef LK_MOMENTS_GUARD_H
#define LK_MOMENTS_GUARD_H

#include "stats/moments/formulas.h"

#include <float.h>

/* The most that centering may shrink the sum of squares. The sums' own error is a few units in the
 * last place, and is larger where fewer lanes share the rows. */
static const double MOST_SHRINKAGE = LK_LANES >= 4 ? 32 : 16;

/* With the sum of squares in this range, and plain weights, no sum up to the fourth power and no
 * step of a formula overflows or loses digits to underflow. */
static const double LEAST_SQUARES = 1e-90;
static const double GREATEST_SQUARES = 1e90;

LK_INLINE lk_mask between(lk_vec value, double low, double high) {
    return lk_mask_and(lk_vec_le(lk_vec_splat(low), value), lk_vec_le(value, lk_vec_splat(high)));
}

/* Center one column's squares. Among tame values, squares of 0 mean a constant window. */
LK_INLINE lk_mask center_squares(const lk_vec *powers, int column, bool tame, lk_sums *s,
                                 lk_vec *squares) {
    const lk_vec first = powers[2 * column];
    const lk_vec second = powers[2 * column + 1];
    s->offset[column] = lk_divided(s, first, s->weight);
    *squares = lk_vec_neg_mul_add(s->offset[column], first, second);
    /* One comparison checks the shrinkage and the range, above which the scale overflows. */
    const double scale = DBL_MAX / GREATEST_SQUARES;
    const lk_vec needed = lk_vec_mul_add(second, lk_vec_splat(scale),
                                         lk_vec_splat(scale * MOST_SHRINKAGE * LEAST_SQUARES));
    const lk_mask sound =
        lk_vec_lt(needed, lk_vec_mul(*squares, lk_vec_splat(scale * MOST_SHRINKAGE)));
    return tame ? lk_mask_or(sound, lk_vec_eq(second, lk_vec_zero())) : sound;
}

/* Complete `s`, which has its count, weight, `enough` and pivots, and return the lanes that are
 * doubtful. Values are `tame` if no finite one is beyond 1e100, or between 0 and 1e-100. */
LK_INLINE lk_mask center_sums(const lk_vec *powers, int columns, int order, bool tame, lk_sums *s) {
    s->total = powers[0];
    lk_mask numbers = lk_vec_is_number(powers[0]);
    lk_mask sound;
    if (order == 1) {
        s->offset[0] = lk_divided(s, powers[0], s->weight);
        s->base[0] = lk_vec_splat(-0.0);
        /* In a smaller total, products of weights and values may have underflowed. */
        sound = between(lk_vec_abs(powers[0]), tame ? 0 : 1e-200, DBL_MAX);
    } else {
        sound = center_squares(powers, 0, tame, s, &s->s2);
    }
    const lk_vec offset = s->offset[0];
    if (columns == 2) {
        sound = lk_mask_and(sound, center_squares(powers, 1, tame, s, &s->syy));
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
    /* Among tame values, a sum is NaN only if the window's own values make it so. */
    return lk_mask_and_not(lk_has_weight(s),
                           tame ? lk_mask_or(sound, lk_mask_not(numbers)) : sound);
}

#endif
