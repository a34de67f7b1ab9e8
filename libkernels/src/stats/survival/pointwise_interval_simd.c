#include "simd/vec.h"
#include "stats/survival/pointwise_interval.h"

/* 1 + y / (first (first + 1)) + ..., which is the series of cosh x for `first` = 1 and that of sinh
 * x / x for 2, at y = x^2. For x up to LK_SMALL_LOG_MARGIN it is exact to rounding. */
LK_INLINE lk_vec series(lk_vec y, int first) {
    lk_vec sum = lk_vec_splat(1);
    LK_UNROLL
    for (int k = first + 8; k >= first; k -= 2) {
        const lk_vec ratio = lk_vec_mul(y, lk_vec_splat(1.0 / (k * (k + 1))));
        sum = lk_vec_add(lk_vec_splat(1), lk_vec_mul(ratio, sum));
    }
    return sum;
}

void LK_PER_ISA(lk_narrow_log_intervals)(const double *survival, double z, int64_t count,
                                         double *se, double *lower, double *upper) {
    for (int64_t i = 0; i < count; i += LK_LANES) {
        const int64_t left = count - i;
        const lk_vec s = lk_vec_load_upto(survival + i, left);
        const lk_vec log_se = lk_vec_sqrt(lk_vec_load_upto(se + i, left));
        const lk_vec x = lk_vec_mul(lk_vec_splat(z), log_se);
        const lk_vec even = series(lk_vec_mul(x, x), 1);
        const lk_vec odd = lk_vec_mul(x, series(lk_vec_mul(x, x), 2));
        const lk_vec high = lk_vec_mul(s, lk_vec_add(even, odd));
        lk_vec_store_upto(se + i, lk_vec_mul(s, log_se), left);
        lk_vec_store_upto(lower + i, lk_vec_mul(s, lk_vec_sub(even, odd)), left);
        lk_vec_store_upto(upper + i, lk_vec_min(high, lk_vec_splat(1)), left);
    }
}
