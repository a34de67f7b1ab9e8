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

void LK_PER_ISA(lk_km_advance_rows)(const lk_curve *curve, int64_t first, int64_t count,
                                    lk_km_state *state, double *out, int64_t rows) {
    const lk_curve own = *curve;
    double *survival = out + LK_KM_SURVIVAL * rows;
    double *variance = out + LK_KM_SE * rows;
    double *hazard = out + LK_KM_HAZARD * rows;
    for (int64_t i = 0; i < count; i += LK_LANES) {
        const int64_t left = count - i;
        const int64_t k = first + i;
        const lk_vec events = lk_vec_load_upto(own.events + k, left);
        const lk_vec censored = lk_vec_load_upto(own.censored + k, left);
        const lk_vec survivors = lk_vec_add(censored, lk_vec_load_upto(own.remaining + k, left));
        const lk_vec at_risk = lk_vec_add(events, survivors);
        const lk_vec step = lk_vec_div(events, at_risk);
        lk_vec_store_upto(out + LK_KM_TIME * rows + i, lk_vec_load_upto(own.time + k, left), left);
        lk_vec_store_upto(out + LK_KM_AT_RISK * rows + i, at_risk, left);
        lk_vec_store_upto(out + LK_KM_EVENTS * rows + i, events, left);
        lk_vec_store_upto(out + LK_KM_CENSORED * rows + i, censored, left);
        lk_vec_store_upto(survival + i, lk_vec_div(survivors, at_risk), left);
        lk_vec_store_upto(variance + i, lk_vec_div(step, survivors), left);
        lk_vec_store_upto(hazard + i, step, left);
    }
    lk_km_state now = *state;
    const bool more = first + 2 * count <= own.rows;
    for (int64_t i = 0; i < count; i++) {
        if (more && i % 8 == 0) { /* Memory would be idle while these sums wait for each other. */
            for (int column = 0; column <= LK_KM_HAZARD; column++) {
                LK_PREFETCH(out + column * rows + count + i);
            }
            LK_PREFETCH(own.time + first + count + i);
            LK_PREFETCH(own.events + first + count + i);
            LK_PREFETCH(own.censored + first + count + i);
            LK_PREFETCH(own.remaining + first + count + i);
        }
        out[LK_KM_LOWER * rows + i] = now.failure += now.survival * hazard[i];
        survival[i] = now.survival *= survival[i];
        variance[i] = now.log_variance += variance[i];
        hazard[i] = now.hazard += hazard[i];
    }
    *state = now;
}
