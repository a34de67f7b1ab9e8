/* Each estimator's formula, for both layouts of samples. */
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"

LK_INLINE lk_vec quantile(const lk_samples *samples, double q) {
    return LK_PER_ISA(lk_value_at)(samples, lk_position_of(q, samples->n));
}

LK_INLINE lk_vec median_or(const lk_samples *samples, double given) {
    return isnan(given) ? quantile(samples, 0.5) : lk_vec_splat(given);
}

LK_INLINE lk_vec times(lk_vec a, double factor) { return lk_vec_mul(a, lk_vec_splat(factor)); }

/* The mean from a sum of values that were multiplied by `unit`. */
LK_INLINE lk_vec mean_of(lk_vec sum, double count, lk_vec unit) {
    return lk_vec_div(lk_vec_div(sum, lk_vec_splat(count)), unit);
}

/* Sum the values strictly between the smallest and the largest kept value, and add as many copies
 * of those two as are kept. The sum is taken about the point of that range nearest to 0, so that a
 * large offset costs no digits. */
static lk_vec trimmed_mean(const lk_samples *samples, double proportion) {
    const int64_t n = samples->n;
    const int64_t cut = lk_min((int64_t)(proportion * (double)n), (n - 1) / 2);
    const lk_vec ends[2] = {LK_PER_ISA(lk_value_at)(samples, (lk_position){cut}),
                            LK_PER_ISA(lk_value_at)(samples, (lk_position){n - 1 - cut})};
    const lk_vec unit = lk_safe_scaling(ends[0], ends[1]);
    const lk_vec origin = lk_vec_min(lk_vec_max(ends[0], lk_vec_zero()), ends[1]);
    const lk_summand with = {unit, lk_vec_mul(origin, unit), ends[0], ends[1]};
    const lk_totals sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_TRIMMED, &with);
    lk_vec sum = sums.of[0];
    for (int end = 0; end < 2; end++) {
        const lk_vec kept = lk_vec_sub(sums.of[1 + end], lk_vec_splat((double)cut));
        sum = lk_vec_mul_add(kept, lk_vec_sub(lk_vec_mul(ends[end], unit), with.origin), sum);
    }
    return lk_vec_select(lk_vec_eq(ends[0], ends[1]), ends[0],
                         lk_vec_add(origin, mean_of(sum, (double)(n - 2 * cut), unit)));
}

/* Two passes. The second also corrects for the rounding of the mean. */
static lk_vec standard_deviation(const lk_samples *samples) {
    const lk_vec n = lk_vec_splat((double)samples->n);
    const lk_vec unit = lk_safe_scaling(samples->least, samples->greatest);
    lk_summand with = {unit, lk_vec_mul(samples->least, unit)};
    lk_totals sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_POWERS, &with);
    with.origin = lk_vec_add(with.origin, lk_vec_div(sums.of[0], n));
    sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_POWERS, &with);
    const lk_vec squares = lk_vec_neg_mul_add(sums.of[0], lk_vec_div(sums.of[0], n), sums.of[1]);
    return lk_vec_div(lk_vec_sqrt(lk_vec_div(squares, lk_vec_sub(n, lk_vec_splat(1)))), unit);
}

/* The value at rank i is the greater in i pairs and the lesser in n - 1 - i. About the middle value
 * no term is negative, so an offset cannot cancel digits. */
static lk_vec mean_difference(const lk_samples *samples) {
    const double n = (double)samples->n;
    const lk_vec unit = lk_safe_scaling(samples->least, samples->greatest);
    const lk_vec middle = LK_PER_ISA(lk_value_at)(samples, (lk_position){samples->n / 2});
    const lk_summand with = {unit, lk_vec_mul(middle, unit), lk_vec_splat(n - 1)};
    const lk_vec sum = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_PAIRS, &with).of[0];
    return lk_vec_select(lk_vec_is_finite(sum), mean_of(sum, n * (n - 1) / 2, unit),
                         lk_vec_rise(samples->least, samples->greatest));
}

static lk_vec mean_distance(const lk_samples *samples, lk_vec center) {
    const lk_vec size = lk_vec_max(lk_vec_abs(samples->least), lk_vec_abs(samples->greatest));
    const lk_vec unit = lk_safe_scaling(size, center);
    const lk_summand with = {unit, lk_vec_mul(center, unit)};
    const lk_vec sum = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_DISTANCE, &with).of[0];
    return mean_of(sum, (double)samples->n, unit);
}

LK_INLINE lk_vec scaled_mad(const lk_samples *samples, lk_vec center) {
    return times(LK_PER_ISA(lk_median_distance)(samples, center), LK_MAD_AT_NORMAL);
}

/* The M-estimators need 3 values, or 4 if the other parameter (the scale for a location, and the
 * reverse) is NaN and must be estimated too. */
LK_INLINE bool can_iterate(const lk_samples *samples, double other) {
    return samples->n >= (isnan(other) ? 4 : 3);
}

static lk_vec m_location(const lk_samples *samples, const lk_robust_options *options) {
    const lk_vec center = quantile(samples, 0.5);
    if (!can_iterate(samples, options->scale)) {
        return center;
    }
    const lk_vec scale =
        isnan(options->scale) ? scaled_mad(samples, center) : lk_vec_splat(options->scale);
    const lk_mask finite = lk_mask_and(lk_vec_is_finite(center), lk_vec_is_finite(scale));
    return LK_PER_ISA(lk_solve_location)(
        samples, center, scale, lk_mask_and(finite, lk_vec_lt(lk_vec_zero(), scale)), options);
}

static lk_vec m_scale(const lk_samples *samples, const lk_robust_options *options) {
    const lk_vec center = median_or(samples, options->loc);
    lk_vec scale = scaled_mad(samples, center);
    const lk_summand with = {lk_vec_splat(1), center};
    const lk_vec ties = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_DISTANCE, &with).of[1];
    const lk_mask imploded = lk_mask_or(lk_vec_le(scale, lk_vec_splat(options->implosion_bound)),
                                        lk_vec_le(lk_vec_splat((double)samples->n / 2), ties));
    if (can_iterate(samples, options->loc)) {
        const lk_mask active = lk_mask_and_not(lk_vec_is_finite(scale), imploded);
        scale = LK_PER_ISA(lk_solve_scale)(samples, center, scale, active, options);
    }
    if (!lk_mask_any(imploded)) {
        return scale;
    }
    samples->work->fell_back |= options->fallback == LK_FALLBACK_ADM;
    const lk_vec fallback = options->fallback == LK_FALLBACK_ADM
                                ? times(mean_distance(samples, center), LK_ADM_AT_NORMAL)
                                : lk_vec_splat(NAN);
    return lk_vec_select(imploded, fallback, scale);
}

/* Tukey's biweight, as the single step from the median that astropy takes (Beers, Flynn and
 * Gebhardt 1990). Where the MAD is 0 or infinite, they are the center and the MAD. */
static lk_vec biweight(const lk_samples *samples, lk_estimator_spec spec, double known_center) {
    const bool location = spec.estimator == LK_ESTIMATOR_BIWEIGHT_LOC;
    const lk_vec median = quantile(samples, 0.5);
    const lk_vec mad = LK_PER_ISA(lk_median_distance)(samples, median);
    const lk_vec center = isnan(known_center) ? median : lk_vec_splat(known_center);
    const lk_vec unit = lk_safe_scaling(center, mad);
    const lk_summand with = {unit, lk_vec_mul(center, unit),
                             lk_finite_reciprocal(lk_vec_mul(mad, unit)),
                             lk_vec_splat(1 / spec.parameter)};
    const lk_totals sums = LK_PER_ISA(lk_sum_terms)(
        samples, location ? LK_TERM_BIWEIGHT_LOCATION : LK_TERM_BIWEIGHT_SCALE, &with);
    const lk_mask usual = lk_mask_and(lk_vec_lt(lk_vec_zero(), mad), lk_vec_is_finite(mad));
    if (location) {
        return lk_vec_select(usual, lk_vec_mul_add(lk_vec_div(sums.of[0], sums.of[1]), mad, center),
                             center);
    }
    const lk_vec ratio =
        lk_vec_div(lk_vec_sqrt(times(sums.of[0], (double)samples->n)), lk_vec_abs(sums.of[1]));
    return lk_vec_select(usual, lk_vec_mul(ratio, mad), mad);
}

LK_INLINE lk_vec raw_value(const lk_samples *samples, lk_estimator_spec spec,
                           const lk_robust_options *options) {
    switch (spec.estimator) {
    case LK_ESTIMATOR_MEDIAN:
        return quantile(samples, 0.5);
    case LK_ESTIMATOR_QUANTILE:
        return quantile(samples, spec.parameter);
    case LK_ESTIMATOR_TRIMMED_MEAN:
        return trimmed_mean(samples, spec.parameter);
    case LK_ESTIMATOR_ROB_LOC:
        return m_location(samples, options);
    case LK_ESTIMATOR_BIWEIGHT_LOC:
    case LK_ESTIMATOR_BIWEIGHT_SCALE:
        return biweight(samples, spec, options->center);
    case LK_ESTIMATOR_PSEUDOMEDIAN:
        return LK_PER_ISA(lk_pseudomedian)(samples);
    case LK_ESTIMATOR_STD:
    case LK_ESTIMATOR_SD_C4:
        return standard_deviation(samples);
    case LK_ESTIMATOR_GMD:
        return mean_difference(samples);
    case LK_ESTIMATOR_ADM:
        return mean_distance(samples, median_or(samples, options->center));
    case LK_ESTIMATOR_MAD_SCALED:
        return LK_PER_ISA(lk_median_distance)(samples, median_or(samples, options->center));
    case LK_ESTIMATOR_IQR_SCALED:
        return lk_vec_sub(quantile(samples, 0.75), quantile(samples, 0.25));
    case LK_ESTIMATOR_QN:
        return LK_PER_ISA(lk_raw_qn)(samples);
    case LK_ESTIMATOR_SN:
        return LK_PER_ISA(lk_raw_sn)(samples);
    default:
        return m_scale(samples, options);
    }
}

lk_vec LK_PER_ISA(lk_estimate)(const lk_samples *samples, lk_estimator_spec spec,
                               const lk_robust_options *options) {
    lk_vec_zero_upper();
    const double multiplier =
        lk_is_scale(spec.estimator) ? lk_multiplier(spec.estimator, samples->n, options) : 1;
    return lk_canonical(times(raw_value(samples, spec, options), multiplier));
}
