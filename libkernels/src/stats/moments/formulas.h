/* Each statistic's formula, from centered sums. It is written once, on vectors: rolling kernels use
 * it on many windows at a time, and plain code, where a vector has one lane, on one state. */
#ifndef LK_MOMENTS_FORMULAS_H
#define LK_MOMENTS_FORMULAS_H

#include "simd/vec.h"
#include "stats/moments/request.h"

/* The centered sums of one sample or window in each lane. If `scaled`, they are scaled as in
 * state.h: weights are multiplied by `weight_scale`, and deviations divided by `unit`. */
typedef struct lk_sums {
    lk_vec count;
    lk_vec weight;
    lk_vec squared_weights; /* Set only if `sampling`. */
    lk_vec weight_scale;
    lk_vec total;   /* The weighted sum of the values, with no scaling. */
    lk_vec base[2]; /* A column's mean is base + offset. */
    lk_vec offset[2];
    lk_vec unit[2];
    lk_vec s2; /* sk is the weighted sum of (x - mean)^k. */
    lk_vec s3;
    lk_vec s4;
    lk_vec sxy;
    lk_vec syy;
    lk_vec own;     /* The row's own value, for a z-score and the like. */
    lk_mask enough; /* There are at least min_samples rows. */
    bool uniform;   /* Count and weight are above 0, and the same from one call to the next. */
    bool no_nan;    /* The guard has accepted the sums, so none is NaN. */
    bool scaled;    /* The weight scale and the units may differ from 1. */
    bool sampling;  /* The weights are sampling weights. */
} lk_sums;

/* What corrects skewness and excess kurtosis for their bias in a sample of some size. */
typedef struct lk_corrections {
    lk_vec skew;
    lk_vec kurtosis[3];
} lk_corrections;

/* The options, ready for vectors. */
typedef struct lk_settings {
    lk_vec ddof;
    lk_vec excess;  /* Added to the excess kurtosis. */
    bool normalize; /* The weights are scaled to add up to lk_normalized_size. */
    bool bias;
    /* NULL, or those of the one size that all samples have, which is enough for the statistic. */
    const lk_corrections *of_fixed_size;
} lk_settings;

LK_INLINE lk_settings lk_settings_of(const lk_moment_options *options) {
    return (lk_settings){lk_vec_splat(options->ddof), lk_vec_splat(options->fisher ? 0 : 3),
                         options->normalize_weights || options->weight_kind == LK_WEIGHTS_SAMPLING,
                         options->bias != 0};
}

LK_INLINE lk_vec lk_rescaled(const lk_sums *s, lk_vec value, lk_vec factor) {
    return s->scaled ? lk_vec_mul(value, factor) : value;
}

LK_INLINE lk_vec lk_scaled_weight(const lk_sums *s) {
    return lk_rescaled(s, s->weight, s->weight_scale);
}

/* The number of rows or, for sampling weights, Kish's effective sample size. */
LK_INLINE lk_vec lk_normalized_size(const lk_sums *s) {
    const lk_vec weight = lk_scaled_weight(s);
    return s->sampling ? lk_vec_div(lk_vec_mul(weight, weight), s->squared_weights) : s->count;
}

/* The sample size that degrees of freedom are taken from. */
LK_INLINE lk_vec lk_sample_size(const lk_sums *s, const lk_settings *o) {
    return o->normalize ? lk_normalized_size(s) : s->weight;
}

/* Whether there are enough rows, and their total weight is above 0. */
LK_INLINE lk_mask lk_has_weight(const lk_sums *s) {
    return s->uniform ? s->enough : lk_mask_and(s->enough, lk_vec_lt(lk_vec_zero(), s->weight));
}

/* Whether the sample size exceeds `least` by more than a float32's rounding. Without that margin,
 * weights that were scaled to add up to 1 could leave 1e-16 degrees of freedom to divide by. */
LK_INLINE lk_mask lk_size_exceeds(const lk_sums *s, const lk_settings *o, lk_vec least) {
    if (o->of_fixed_size != NULL) {
        return lk_mask_full();
    }
    const lk_vec margin = lk_vec_mul(least, lk_vec_splat(1 + 0x1p-22));
    return lk_mask_and(lk_has_weight(s), lk_vec_lt(margin, lk_sample_size(s, o)));
}

/* A divisor that does not change has its reciprocal taken once, outside the caller's loop. */
LK_INLINE lk_vec lk_divided(const lk_sums *s, lk_vec sum, lk_vec divisor) {
    return s->uniform ? lk_vec_div_by(sum, divisor, lk_vec_div(lk_vec_splat(1), divisor))
                      : lk_vec_div(sum, divisor);
}

/* A centered sum divided by its degrees of freedom. */
LK_INLINE lk_vec lk_divide_by_dof(const lk_sums *s, const lk_settings *o, lk_vec sum, lk_vec ddof) {
    const lk_vec dof = lk_vec_sub(lk_sample_size(s, o), ddof);
    return lk_divided(s, sum,
                      o->normalize
                          ? lk_vec_div(lk_vec_mul(lk_scaled_weight(s), dof), lk_normalized_size(s))
                          : lk_rescaled(s, dof, s->weight_scale));
}

LK_INLINE lk_vec lk_mean_of(const lk_sums *s, int column) {
    return lk_vec_add(s->base[column], s->offset[column]);
}

LK_INLINE lk_vec lk_std_of(const lk_sums *s, const lk_settings *o) {
    return lk_rescaled(s, lk_vec_sqrt(lk_divide_by_dof(s, o, s->s2, o->ddof)), s->unit[0]);
}

LK_INLINE lk_vec lk_biased_skew(const lk_sums *s) {
    const lk_vec inverse = lk_vec_div(lk_vec_splat(1), s->s2);
    return lk_vec_mul(lk_vec_mul(s->s3, inverse),
                      lk_vec_sqrt(lk_vec_mul(lk_scaled_weight(s), inverse)));
}

LK_INLINE lk_vec lk_biased_excess(const lk_sums *s) {
    if (!s->scaled) {
        /* The guard keeps the square in range. Without its sign, 0 / 0 is the standard NaN. */
        const lk_vec ratio = lk_vec_abs(lk_vec_div(s->s4, lk_vec_mul(s->s2, s->s2)));
        return lk_vec_mul_add(ratio, lk_scaled_weight(s), lk_vec_splat(-3));
    }
    const lk_vec inverse = lk_vec_div(lk_vec_splat(1), s->s2);
    return lk_vec_mul_add(lk_vec_mul(s->s4, inverse), lk_vec_mul(lk_scaled_weight(s), inverse),
                          lk_vec_splat(-3));
}

/* (n - a) / (n - b). Products of these cannot overflow, however large n is. */
LK_INLINE lk_vec lk_shifted_ratio(lk_vec n, double a, double b) {
    return lk_vec_div(lk_vec_sub(n, lk_vec_splat(a)), lk_vec_sub(n, lk_vec_splat(b)));
}

LK_INLINE lk_corrections lk_corrections_for(lk_vec n) {
    return (lk_corrections){
        lk_vec_sqrt(lk_vec_mul(lk_shifted_ratio(n, 0, 2), lk_shifted_ratio(n, 1, 2))),
        {lk_shifted_ratio(n, -1, 3), lk_vec_div(lk_vec_splat(6), lk_vec_sub(n, lk_vec_splat(3))),
         lk_shifted_ratio(n, 1, 2)}};
}

LK_INLINE lk_corrections lk_corrections_of(const lk_sums *s, const lk_settings *o) {
    return o->of_fixed_size != NULL ? *o->of_fixed_size : lk_corrections_for(lk_sample_size(s, o));
}

/* The value where it is `known`, and the missing result elsewhere. A NaN from the input could carry
 * the payload that means missing, so every NaN is replaced by the standard one. */
LK_INLINE lk_vec lk_result(lk_mask known, lk_vec value) {
    const lk_vec plain = lk_vec_select(lk_vec_is_number(value), value, lk_vec_splat(NAN));
    return lk_vec_select(known, plain, lk_vec_splat(lk_missing()));
}

/* The same for a value that can be NaN only if a sum is. */
LK_INLINE lk_vec lk_result_of_sums(const lk_sums *s, lk_mask known, lk_vec value) {
    return s->no_nan ? lk_vec_select(known, value, lk_vec_splat(lk_missing()))
                     : lk_result(known, value);
}

LK_INLINE lk_vec lk_skew_result(const lk_sums *s, const lk_settings *o) {
    if (o->bias) {
        return lk_result(lk_has_weight(s), lk_biased_skew(s));
    }
    const lk_vec factor = lk_corrections_of(s, o).skew;
    return lk_result(lk_size_exceeds(s, o, lk_vec_splat(2)), lk_vec_mul(lk_biased_skew(s), factor));
}

LK_INLINE lk_vec lk_kurtosis_result(const lk_sums *s, const lk_settings *o) {
    if (o->bias) {
        return lk_result_of_sums(s, lk_has_weight(s), lk_vec_add(lk_biased_excess(s), o->excess));
    }
    const lk_corrections by = lk_corrections_of(s, o);
    const lk_vec corrected = lk_vec_mul_add(lk_biased_excess(s), by.kurtosis[0], by.kurtosis[1]);
    return lk_result_of_sums(s, lk_size_exceeds(s, o, lk_vec_splat(3)),
                             lk_vec_mul_add(corrected, by.kurtosis[2], o->excess));
}

/* The standard error of the Sharpe ratio (Mertens 2002). Its variance is never negative in exact
 * arithmetic, so clipping it at 0 removes only rounding error. */
LK_INLINE lk_vec lk_sharpe_se_of(const lk_sums *s, const lk_settings *o, lk_vec ratio) {
    const lk_vec kurtosis_term =
        lk_vec_mul(lk_vec_add(lk_biased_excess(s), lk_vec_splat(2)), lk_vec_splat(0.25));
    const lk_vec slope = lk_vec_sub(lk_vec_mul(kurtosis_term, ratio), lk_biased_skew(s));
    const lk_vec variance = lk_vec_mul_add(slope, ratio, lk_vec_splat(1));
    const lk_vec clipped = lk_vec_keep(lk_mask_not(lk_vec_lt(variance, lk_vec_zero())), variance);
    return lk_vec_sqrt(lk_vec_div(clipped, lk_sample_size(s, o)));
}

LK_INLINE lk_vec lk_corr_of(const lk_sums *s) {
    const lk_vec product = lk_vec_mul(s->s2, s->syy);
    lk_vec spread = lk_vec_sqrt(product);
    if (s->scaled) { /* Weights that differ vastly can make the product underflow. */
        spread = lk_vec_select(lk_vec_lt(product, lk_vec_splat(1e-290)),
                               lk_vec_mul(lk_vec_sqrt(s->s2), lk_vec_sqrt(s->syy)), spread);
    }
    const lk_vec r = lk_vec_div(s->sxy, spread);
    const lk_vec clipped = lk_vec_max(lk_vec_min(r, lk_vec_splat(1)), lk_vec_splat(-1));
    return lk_vec_select(lk_vec_is_number(r), clipped, r);
}

LK_INLINE void lk_regression_results(const lk_sums *s, const lk_settings *o, lk_vec *out) {
    const lk_vec gradient = lk_vec_div(s->sxy, s->s2);
    const lk_vec slope_unit = lk_vec_div(s->unit[1], s->unit[0]);
    const lk_vec unexplained = lk_vec_neg_mul_add(gradient, s->sxy, s->syy);
    const lk_vec residual =
        lk_vec_keep(lk_mask_not(lk_vec_lt(unexplained, lk_vec_zero())), unexplained);
    const lk_vec residual_var = lk_vec_div(residual, lk_vec_sub(lk_sample_size(s, o), o->ddof));
    const lk_vec mean_x = s->scaled ? lk_vec_div(lk_mean_of(s, 0), s->unit[0]) : lk_mean_of(s, 0);
    const lk_vec slope_var = lk_vec_div(residual_var, s->s2);
    const lk_vec intercept_var = lk_vec_mul_add(lk_vec_mul(slope_var, mean_x), mean_x,
                                                lk_vec_div(residual_var, lk_scaled_weight(s)));
    const lk_vec predicted = lk_rescaled(s, lk_vec_mul(gradient, mean_x), s->unit[1]);
    const lk_mask has_dof = lk_size_exceeds(s, o, o->ddof);
    out[0] = lk_result(lk_has_weight(s), lk_rescaled(s, gradient, slope_unit));
    out[1] = lk_result(lk_has_weight(s), lk_vec_sub(lk_mean_of(s, 1), predicted));
    out[2] =
        lk_result(has_dof, lk_rescaled(s, lk_vec_sqrt(lk_divide_by_dof(s, o, residual, o->ddof)),
                                       s->unit[1]));
    out[3] = lk_result(has_dof, lk_rescaled(s, lk_vec_sqrt(slope_var), slope_unit));
    out[4] = lk_result(has_dof, lk_rescaled(s, lk_vec_sqrt(intercept_var), s->unit[1]));
}

/* The statistics that are the standard deviation, or divide by it. */
LK_INLINE lk_vec lk_statistic_from_std(lk_moment_statistic statistic, const lk_sums *s,
                                       const lk_settings *o, lk_vec centered) {
    const lk_vec std = lk_std_of(s, o);
    const lk_vec ratio = lk_vec_div(lk_mean_of(s, 0), std);
    switch (statistic) {
    case LK_OF_SCALED:
        return lk_vec_div(s->own, std);
    case LK_OF_ZSCORE:
        return lk_vec_div(centered, std);
    case LK_OF_SHARPE:
        return ratio;
    case LK_OF_SHARPE_SE:
        return lk_sharpe_se_of(s, o, ratio);
    case LK_OF_TSTAT:
        return lk_vec_mul(ratio, lk_vec_sqrt(lk_sample_size(s, o)));
    default:
        return std;
    }
}

/* Compute the result fields of one of LK_VECTOR_STATISTICS. */
LK_INLINE void lk_finalize_sums(lk_moment_statistic statistic, const lk_sums *s,
                                const lk_settings *o, lk_vec *out) {
    const lk_mask has_dof = lk_size_exceeds(s, o, o->ddof);
    const lk_vec centered = lk_vec_sub(lk_vec_sub(s->own, s->base[0]), s->offset[0]);
    switch (statistic) {
    case LK_OF_SUM:
        out[0] = lk_result_of_sums(s, s->enough, s->total);
        break;
    case LK_OF_MEAN:
        out[0] = lk_result_of_sums(s, lk_has_weight(s), lk_mean_of(s, 0));
        break;
    case LK_OF_VAR:
    case LK_OF_COV: {
        const bool pair = statistic == LK_OF_COV;
        const lk_vec scaled = lk_divide_by_dof(s, o, pair ? s->sxy : s->s2, o->ddof);
        out[0] = lk_result_of_sums(
            s, has_dof, lk_rescaled(s, lk_rescaled(s, scaled, s->unit[0]), s->unit[pair]));
        break;
    }
    case LK_OF_SKEW:
        out[0] = lk_skew_result(s, o);
        break;
    case LK_OF_KURTOSIS:
        out[0] = lk_kurtosis_result(s, o);
        break;
    case LK_OF_SUMMARY:
        out[0] = s->count;
        out[1] = lk_result(lk_has_weight(s), lk_mean_of(s, 0));
        out[2] = lk_result(has_dof, lk_std_of(s, o));
        out[3] = lk_skew_result(s, o);
        out[4] = lk_kurtosis_result(s, o);
        break;
    case LK_OF_CENTERED:
        out[0] = lk_result(lk_has_weight(s), centered);
        break;
    case LK_OF_CORR:
        out[0] = lk_result(lk_has_weight(s), lk_corr_of(s));
        break;
    case LK_OF_REGRESSION:
        lk_regression_results(s, o, out);
        break;
    default:
        out[0] = lk_result(has_dof, lk_statistic_from_std(statistic, s, o, centered));
    }
}

#endif
