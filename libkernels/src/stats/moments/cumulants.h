/* Cumulants, and the quantiles that follow from them. Like formulas.h, this is written on vectors,
 * for windows and for single states alike. */
#ifndef LK_MOMENTS_CUMULANTS_H
#define LK_MOMENTS_CUMULANTS_H

#include "simd/vec.h"

/* Turn central moments, from the second on, into cumulants. */
LK_INLINE void lk_cumulants_of(const lk_vec *moments, int order, lk_vec *cumulants) {
    LK_UNROLL
    for (int r = 2; r <= order; r++) {
        double choose = r - 1; /* C(r - 1, j - 1) */
        lk_vec rest = moments[r];
        LK_UNROLL
        for (int j = 2; j <= r - 2; j++) {
            choose = choose * (r - j) / j;
            rest = lk_vec_neg_mul_add(lk_vec_mul(lk_vec_splat(choose), moments[j]),
                                      cumulants[r - j], rest);
        }
        cumulants[r] = rest;
    }
}

/* The expansion of Cornish and Fisher (1938) for one probability. It is a polynomial in the
 * standardized cumulants of orders 3 to 6, which are called a, b, c and d. Each member up to `aaaa`
 * is the coefficient of the product that it is named after. */
typedef struct lk_expansion {
    double one, a, b, aa, c, ab, aaa, d, bb, ac, aab, aaaa;
    /* By Cantelli's inequality, no standardized distribution has this quantile outside these. */
    double least, greatest;
} lk_expansion;

/* `z` is the normal quantile of `q`. */
static inline lk_expansion lk_expansion_of(double q, double z) {
    const double y = z * z;
    const double odds = sqrt(q / (1 - q));
    return (lk_expansion){.one = z,
                          .a = (y - 1) / 6,
                          .b = z * (y - 3) / 24,
                          .aa = -z * (2 * y - 5) / 36,
                          .c = ((y - 6) * y + 3) / 120,
                          .ab = -((y - 5) * y + 2) / 24,
                          .aaa = ((12 * y - 53) * y + 17) / 324,
                          .d = z * ((y - 10) * y + 15) / 720,
                          .bb = -z * ((3 * y - 24) * y + 29) / 384,
                          .ac = -z * ((2 * y - 17) * y + 21) / 180,
                          .aab = z * ((14 * y - 103) * y + 107) / 288,
                          .aaaa = -z * ((252 * y - 1688) * y + 1511) / 7776,
                          .least = -1 / odds,
                          .greatest = odds};
}

LK_INLINE lk_vec lk_add_term(lk_vec sum, double coefficient, lk_vec product) {
    return lk_vec_mul_add(lk_vec_splat(coefficient), product, sum);
}

/* How many standard deviations the quantile lies above the mean, from the standardized cumulants
 * g[3] to g[order]. */
LK_INLINE lk_vec lk_expand(const lk_expansion *of, const lk_vec *g, int order) {
    lk_vec sum = lk_vec_splat(of->one);
    if (order < 3) {
        return sum;
    }
    const lk_vec aa = lk_vec_mul(g[3], g[3]);
    sum = lk_add_term(sum, of->a, g[3]);
    if (order >= 4) {
        sum = lk_add_term(lk_add_term(sum, of->b, g[4]), of->aa, aa);
    }
    if (order >= 5) {
        sum = lk_add_term(sum, of->c, g[5]);
        sum = lk_add_term(sum, of->ab, lk_vec_mul(g[3], g[4]));
        sum = lk_add_term(sum, of->aaa, lk_vec_mul(aa, g[3]));
    }
    if (order >= 6) {
        sum = lk_add_term(sum, of->d, g[6]);
        sum = lk_add_term(sum, of->bb, lk_vec_mul(g[4], g[4]));
        sum = lk_add_term(sum, of->ac, lk_vec_mul(g[3], g[5]));
        sum = lk_add_term(sum, of->aab, lk_vec_mul(aa, g[4]));
        sum = lk_add_term(sum, of->aaaa, lk_vec_mul(aa, aa));
    }
    return sum;
}

/* The lanes in which the expansion has broken down in giving `w`. Above an excess kurtosis of 10 it
 * is often a standard deviation off. Cantelli's bounds get a margin of 1500 / rows^2, for the few
 * short windows of normal data that cross them by chance. */
LK_INLINE lk_mask lk_expansion_fails(const lk_expansion *of, const lk_vec *g, int order, lk_vec w,
                                     lk_vec rows) {
    const lk_vec beyond = lk_vec_max(lk_vec_sub(w, lk_vec_splat(of->greatest)),
                                     lk_vec_sub(lk_vec_splat(of->least), w));
    const lk_mask outside =
        lk_vec_lt(lk_vec_splat(1500), lk_vec_mul(beyond, lk_vec_mul(rows, rows)));
    return order >= 4 ? lk_mask_or(outside, lk_vec_lt(lk_vec_splat(10), g[4])) : outside;
}

#endif
