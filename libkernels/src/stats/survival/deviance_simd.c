#include "simd/vec.h"
#include "stats/survival/lagrange.h"

/* x - log(1 + x), which is never negative. `ratio` is 1 + x, known better when it is near 0. */
LK_INLINE lk_vec log_deficit(lk_vec x, lk_vec ratio) {
    /* With y = x / (2 + x), it is x y - 2 (y^3 / 3 + y^5 / 5 + ...), and nothing cancels. */
    static const double SERIES[] = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11, 2.0 / 13,
                                    2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23, 2.0 / 25};
    const lk_vec y = lk_vec_div(x, lk_vec_add(lk_vec_splat(2), x));
    const lk_vec square = lk_vec_mul(y, y);
    lk_vec sum = lk_vec_zero();
    for (int k = LK_COUNT(SERIES) - 1; k >= 0; k--) {
        sum = lk_vec_mul_add(sum, square, lk_vec_splat(SERIES[k]));
    }
    const lk_vec deficit = lk_vec_mul(y, lk_vec_neg_mul_add(sum, square, x));
    const unsigned far = ~lk_mask_bits(lk_vec_le(square, lk_vec_splat(1.0 / 16))) & LK_ALL_LANES;
    if (far == 0) {
        return deficit;
    }
    double deficits[LK_LANES];
    double ratios[LK_LANES];
    lk_vec_store(deficits, deficit);
    lk_vec_store(ratios, ratio);
    for (int lane = 0; lane < LK_LANES; lane++) {
        if (far >> lane & 1) {
            deficits[lane] = ratios[lane] - 1 - log(ratios[lane]);
        }
    }
    return lk_vec_load(deficits);
}

/* Each time adds -events log(h / h0) - survivors log((1 - h) / (1 - h0)), where h0 is the estimated
 * hazard and h the constrained one. The linear parts of the two logarithms cancel exactly. Leaving
 * them out makes every term positive, so a small statistic keeps its digits at any n. */
double LK_PER_ISA(lk_hazard_deviance)(const double *events, const double *survivors,
                                      const double *multiplier, const double *adjusted,
                                      int64_t count) {
    const lk_vec one = lk_vec_splat(1);
    lk_vec sum = lk_vec_zero();
    for (int64_t i = 0; i < count; i += LK_LANES) {
        const lk_mask inside = lk_mask_upto(count - i);
        const lk_vec d = lk_vec_load_upto(events + i, count - i);
        const lk_vec r = lk_vec_select(inside, lk_vec_load_upto(survivors + i, count - i), one);
        const lk_vec q = lk_vec_select(inside, lk_vec_load_upto(adjusted + i, count - i), one);
        const lk_vec per_risk = lk_vec_div(one, lk_vec_add(d, q));
        const lk_vec per_survivor = lk_vec_div(one, r);
        const lk_vec rise = lk_vec_mul(lk_vec_load_upto(multiplier + i, count - i), per_risk);
        const lk_vec fall =
            lk_vec_sub(lk_vec_zero(), lk_vec_mul(rise, lk_vec_mul(d, per_survivor)));
        const lk_vec hazard_ratio = lk_vec_mul(lk_vec_add(d, r), per_risk);
        const lk_vec survival_ratio = lk_vec_mul(hazard_ratio, lk_vec_mul(q, per_survivor));
        sum = lk_vec_mul_add(d, log_deficit(rise, hazard_ratio), sum);
        sum = lk_vec_mul_add(r, log_deficit(fall, survival_ratio), sum);
    }
    return 2 * lk_vec_reduce_add(sum);
}
