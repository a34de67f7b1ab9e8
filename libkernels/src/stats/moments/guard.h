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
#include "stats/moments/origin.h"

#include <float.h>

/* The largest factor by which centering may shrink the sum of squares. It multiplies the error of
 * the sums, which is a few units in the last place, and larger where fewer lanes divide the rows
 * between them. */
static const double MAX_CANCELLATION = LK_LANES >= 4 ? 32 : 16;

/* If the sum of squares is in this range, and the weights are within 1e-30 to 1e40, then no sum up
 * to the fourth power and no step of a formula overflows or loses digits to underflow. */
static const double MIN_SUM_OF_SQUARES = 1e-90;
static const double MAX_SUM_OF_SQUARES = 1e90;

LK_INLINE lk_mask between(lk_vec value, double low, double high) {
    return lk_mask_and(lk_vec_le(lk_vec_splat(low), value), lk_vec_le(value, lk_vec_splat(high)));
}

/* What is known about the values of the windows. */
typedef struct known_values {
    bool in_range;        /* Every finite one is 0, or between 1e-100 and 1e100 in magnitude. */
    bool nan_as_infinity; /* NaNs were read as infinities, so infinite sums must be redone. */
    bool lasting_pivots;  /* Many calls in a row have the same pivots, so they are worth a look. */
} known_values;

/* About a pivot of this size or more, any deviation is 0 or above 1e-27. With weights that are not
 * extreme, a sum of squares is then 0 or far from underflow. */
static const double COARSE_PIVOT = 1e-10;

/* A variance is (W * second - first^2) / (W * dof) for a total weight W, with one division where
 * centering first takes two. To that end, scale the weights of `s` by W. That keeps the sums far
 * from the ends of the range, if the weights are not extreme. */
LK_INLINE void save_a_division(lk_moment_statistic statistic, lk_sums *s) {
    if ((statistic == LK_OF_VAR || statistic == LK_OF_STD) && !s->sampling) {
        s->scaled = true;
        s->weight_scale = s->weight;
        s->unit[0] = lk_vec_splat(1);
    }
}

/* Center one column's sum of squares, and return the lanes in which the result is accurate. If the
 * values are known to be in range, a sum of 0 cannot be an underflow, so the window is constant. */
LK_INLINE lk_mask center_squares(const lk_vec *powers, int column, known_values known, lk_sums *s,
                                 lk_vec *squares) {
    const lk_vec first = powers[2 * column];
    const lk_vec second = lk_rescaled(s, powers[2 * column + 1], s->weight_scale);
    s->offset[column] = lk_divided(s, first, s->weight);
    /* The sums are scaled here only by save_a_division. */
    *squares = lk_vec_neg_mul_add(s->scaled ? first : s->offset[column], first, second);
    /* One comparison checks both the cancellation and the range: multiplied by `scale`, a sum above
     * the range overflows to infinity. */
    const double scale = DBL_MAX / MAX_SUM_OF_SQUARES;
    lk_vec least = lk_vec_splat(scale * MAX_CANCELLATION * MIN_SUM_OF_SQUARES);
    if (known.lasting_pivots) { /* A bound below 0 accepts constant windows too. */
        const lk_mask coarse = lk_vec_le(lk_vec_splat(COARSE_PIVOT), lk_vec_abs(s->base[column]));
        least = lk_vec_select(coarse, lk_vec_splat(-1), least);
    }
    const lk_vec needed = lk_vec_mul_add(second, lk_vec_splat(scale), least);
    const lk_mask accepted =
        lk_vec_lt(needed, lk_vec_mul(*squares, lk_vec_splat(scale * MAX_CANCELLATION)));
    return known.in_range ? lk_mask_or(accepted, lk_vec_eq(second, lk_vec_zero())) : accepted;
}

/* Give the lanes `where` the sums of a window that holds an infinity or a NaN, and has this mean.
 */
LK_INLINE void set_nonfinite(lk_mask where, lk_vec mean, int columns, int order, lk_sums *s) {
    s->total = lk_vec_select(where, mean, s->total);
    s->offset[0] = lk_vec_select(where, mean, s->offset[0]);
    if (order >= 2) {
        s->s2 = lk_vec_select(where, lk_vec_splat(NAN), s->s2);
    }
    if (columns == 2) {
        s->sxy = lk_vec_select(where, lk_vec_splat(NAN), s->sxy);
    }
}

/* Fill in the centered sums of `s`, which already has its count, weight, `enough` and pivots, and
 * return the lanes that the guard rejects. With x and y as deviations from the pivots, `powers` has
 * the sums of x, x^2, x^3 and x^4, or for two columns those of x, x^2, y, y^2 and xy. */
LK_INLINE lk_mask center_sums(const lk_vec *powers, int columns, int order, known_values known,
                              lk_sums *s) {
    const bool in_range = known.in_range;
    s->total = powers[0];
    lk_mask accepted;
    if (order == 1) {
        s->offset[0] = lk_divided(s, powers[0], s->weight);
        s->base[0] = lk_vec_splat(-0.0);
        /* In a smaller total, products of weights and values may have underflowed. */
        accepted = between(lk_vec_abs(powers[0]), in_range ? 0 : 1e-200, DBL_MAX);
    } else {
        accepted = center_squares(powers, 0, known, s, &s->s2);
    }
    const lk_vec offset = s->offset[0];
    if (columns == 2) {
        accepted = lk_mask_and(accepted, center_squares(powers, 1, known, s, &s->syy));
        s->sxy = lk_vec_neg_mul_add(offset, powers[2], powers[4]);
    } else if (order >= 3) {
        /* Each step of Horner's rule on the binomial expansion about the mean. */
        const lk_vec once = lk_vec_neg_mul_add(offset, powers[1], powers[2]);
        const lk_vec twice = lk_vec_neg_mul_add(offset, s->s2, once);
        s->s3 = lk_vec_neg_mul_add(offset, s->s2, twice);
        if (order >= 4) {
            /* p4 - 4 m p3 + 6 m^2 p2 - 3 m^3 p1, where s2 is p2 - m p1. */
            const lk_vec lowest = lk_vec_mul(offset, lk_vec_add(powers[1], s->s2));
            const lk_vec lower = lk_vec_neg_mul_add(lk_vec_splat(0.75), lowest, powers[2]);
            s->s4 = lk_vec_neg_mul_add(lk_vec_mul(offset, lk_vec_splat(4)), lower, powers[3]);
        }
    }
    if (in_range) {
        /* Values in range cannot overflow, so their sum is finite unless one of them is not. */
        const lk_vec sum = columns == 2 ? lk_vec_add(powers[0], powers[2]) : powers[0];
        const lk_mask nonfinite =
            lk_mask_not(known.nan_as_infinity ? lk_vec_is_number(sum) : lk_vec_is_finite(sum));
        set_nonfinite(nonfinite, sum, columns, order, s);
        accepted = lk_mask_or(accepted, nonfinite);
    }
    return lk_mask_and_not(lk_has_weight(s), accepted);
}

/* The lanes whose centered sums are accurate, but not accurate enough for this statistic. */
LK_INLINE lk_mask rejects_statistic(lk_moment_statistic statistic, const lk_sums *s,
                                    const lk_settings *o) {
    if (statistic == LK_OF_SUMMARY) {
        /* The mean is rounded relative to its distance from the pivot, and must be accurate
         * relative to the mean of |x|. That is at least |mean|, and by Hoelder's inequality at
         * least std / sqrt(kurtosis) / 2. */
        const lk_vec inverse = lk_vec_div(lk_vec_splat(1), s->s2);
        const lk_vec per_variance = lk_vec_mul(lk_scaled_weight(s), inverse);
        const lk_vec kurtosis = lk_vec_mul(lk_vec_mul(s->s4, inverse), per_variance);
        const lk_vec distance = lk_vec_mul(s->offset[0], s->offset[0]);
        const lk_vec mean = lk_vec_mul(lk_mean_of(s, 0), lk_vec_splat(32));
        return lk_mask_and(
            lk_vec_lt(lk_vec_splat(4096), lk_vec_mul(lk_vec_mul(distance, per_variance), kurtosis)),
            lk_vec_lt(lk_vec_mul(mean, mean), distance));
    }
    if (statistic == LK_OF_REGRESSION) {
        const lk_vec unexplained = lk_vec_neg_mul_add(lk_vec_div(s->sxy, s->s2), s->sxy, s->syy);
        return lk_mask_and(
            lk_vec_lt(unexplained, lk_vec_mul(s->syy, lk_vec_splat(LK_NEARLY_PERFECT_FIT))),
            lk_size_exceeds(s, o, o->ddof));
    }
    return lk_mask_from_bits(0);
}

/* Whether a result includes the mean or the sum. Only those tell a window that holds an infinity
 * from one that holds a NaN: all other moments are NaN for both. */
LK_INLINE bool shows_the_mean(lk_moment_statistic statistic) {
    return statistic == LK_OF_SUM || statistic == LK_OF_MEAN || statistic == LK_OF_SUMMARY ||
           statistic == LK_OF_CENTERED;
}

#endif
