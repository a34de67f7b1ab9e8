/* Each statistic's formula, from centered sums. It is written once, on vectors: rolling kernels use
 * it on many windows at a time, and plain code, where a vector has one lane, on one state. */
#ifndef LK_MOMENTS_FORMULAS_H
#define LK_MOMENTS_FORMULAS_H

#include "simd/vec.h"
#include "stats/moments/request.h"

/* The sums are in the terms of state.h: of weights times `share`, and deviations over `unit`. */
typedef struct lk_sums {
    lk_vec count;
    lk_vec weight;
    lk_vec share;
    lk_vec total;   /* Of the values, with no scaling. */
    lk_vec base[2]; /* A column's mean is base + offset. */
    lk_vec offset[2];
    lk_vec unit[2];
    lk_vec s2; /* Of x. */
    lk_vec s3;
    lk_vec s4;
    lk_vec sxy;
    lk_vec syy;
    lk_vec own;     /* The value that is compared with the rest. */
    lk_mask enough; /* There are at least min_samples rows. */
    bool uniform;   /* Count and weight are the same from one call to the next. */
    bool sound;     /* No sum is NaN. */
    bool scaled;    /* Share and units may differ from 1. */
} lk_sums;

/* The options, ready for vectors. */
typedef struct lk_settings {
    lk_vec ddof;
    lk_vec excess; /* Added to the excess kurtosis. */
    bool normalize;
    bool bias;
} lk_settings;

LK_INLINE lk_settings lk_settings_of(const lk_moment_options *options) {
    return (lk_settings){lk_vec_splat(options->ddof), lk_vec_splat(options->fisher ? 0 : 3),
                         options->normalize_weights != 0, options->bias != 0};
}

/* The sample size that degrees of freedom are taken from. */
LK_INLINE lk_vec lk_size_of(const lk_sums *s, const lk_settings *o) {
    return o->normalize ? s->count : s->weight;
}

LK_INLINE lk_mask lk_has_weight(const lk_sums *s) {
    return lk_mask_and(s->enough, lk_vec_lt(lk_vec_zero(), s->weight));
}

/* Whether the size exceeds `least` by more than a float32's rounding. Weights that were scaled to
 * add up to 1 thus never leave a sliver of a degree of freedom to divide by. */
LK_INLINE lk_mask lk_size_exceeds(const lk_sums *s, const lk_settings *o, lk_vec least) {
    const lk_vec margin = lk_vec_mul(least, lk_vec_splat(1 + 0x1p-22));
    return lk_mask_and(lk_has_weight(s), lk_vec_lt(margin, lk_size_of(s, o)));
}

LK_INLINE lk_vec lk_rescaled(const lk_sums *s, lk_vec value, lk_vec factor) {
    return s->scaled ? lk_vec_mul(value, factor) : value;
}

LK_INLINE lk_vec lk_mass_of(const lk_sums *s) { return lk_rescaled(s, s->weight, s->share); }

/* A divisor that does not change has its reciprocal taken once, outside the caller's loop. */
LK_INLINE lk_vec lk_divided(const lk_sums *s, lk_vec sum, lk_vec divisor) {
    return s->uniform ? lk_vec_div_by(sum, divisor, lk_vec_div(lk_vec_splat(1), divisor))
                      : lk_vec_div(sum, divisor);
}

/* A sum over its degrees of freedom. */
LK_INLINE lk_vec lk_per_freedom(const lk_sums *s, const lk_settings *o, lk_vec sum, lk_vec ddof) {
    const lk_vec freedom = lk_vec_sub(lk_size_of(s, o), ddof);
    return lk_divided(s, sum,
                      o->normalize ? lk_vec_div(lk_vec_mul(lk_mass_of(s), freedom), s->count)
                                   : lk_rescaled(s, freedom, s->share));
}

LK_INLINE lk_vec lk_mean_of(const lk_sums *s, int column) {
    return lk_vec_add(s->base[column], s->offset[column]);
}

LK_INLINE lk_vec lk_std_of(const lk_sums *s, const lk_settings *o) {
    return lk_rescaled(s, lk_vec_sqrt(lk_per_freedom(s, o, s->s2, o->ddof)), s->unit[0]);
}

LK_INLINE lk_vec lk_plain_skew(const lk_sums *s) {
    const lk_vec inverse = lk_vec_div(lk_vec_splat(1), s->s2);
    return lk_vec_mul(lk_vec_mul(s->s3, inverse), lk_vec_sqrt(lk_vec_mul(lk_mass_of(s), inverse)));
}

LK_INLINE lk_vec lk_plain_excess(const lk_sums *s) {
    const lk_vec inverse = lk_vec_div(lk_vec_splat(1), s->s2);
    return lk_vec_mul_add(lk_vec_mul(s->s4, inverse), lk_vec_mul(lk_mass_of(s), inverse),
                          lk_vec_splat(-3));
}

/* (n - a) / (n - b), in which a vast n cannot overflow. */
LK_INLINE lk_vec lk_ratio_less(lk_vec n, double a, double b) {
    return lk_vec_div(lk_vec_sub(n, lk_vec_splat(a)), lk_vec_sub(n, lk_vec_splat(b)));
}

/* A NaN from the input could carry the payload that means missing, so every NaN is replaced. */
LK_INLINE lk_vec lk_result(lk_mask known, lk_vec value) {
    const lk_vec plain = lk_vec_select(lk_vec_is_number(value), value, lk_vec_splat(NAN));
    return lk_vec_select(known, plain, lk_vec_splat(lk_missing()));
}

/* The same for a value that can be NaN only if a sum is. */
LK_INLINE lk_vec lk_result_of_sums(const lk_sums *s, lk_mask known, lk_vec value) {
    return s->sound ? lk_vec_select(known, value, lk_vec_splat(lk_missing()))
                    : lk_result(known, value);
}

LK_INLINE lk_vec lk_skew_result(const lk_sums *s, const lk_settings *o) {
    if (o->bias) {
        return lk_result(lk_has_weight(s), lk_plain_skew(s));
    }
    const lk_vec n = lk_size_of(s, o);
    const lk_vec factor = lk_vec_sqrt(lk_vec_mul(lk_ratio_less(n, 0, 2), lk_ratio_less(n, 1, 2)));
    return lk_result(lk_size_exceeds(s, o, lk_vec_splat(2)), lk_vec_mul(lk_plain_skew(s), factor));
}

LK_INLINE lk_vec lk_kurtosis_result(const lk_sums *s, const lk_settings *o) {
    if (o->bias) {
        return lk_result(lk_has_weight(s), lk_vec_add(lk_plain_excess(s), o->excess));
    }
    const lk_vec n = lk_size_of(s, o);
    const lk_vec lifted =
        lk_vec_mul_add(lk_plain_excess(s), lk_ratio_less(n, -1, 3),
                       lk_vec_div(lk_vec_splat(6), lk_vec_sub(n, lk_vec_splat(3))));
    return lk_result(lk_size_exceeds(s, o, lk_vec_splat(3)),
                     lk_vec_mul_add(lifted, lk_ratio_less(n, 1, 2), o->excess));
}

/* Mertens (2002). The variance is a square in exact arithmetic, so only rounding is clipped. */
LK_INLINE lk_vec lk_sharpe_se_of(const lk_sums *s, const lk_settings *o, lk_vec ratio) {
    const lk_vec tails =
        lk_vec_mul(lk_vec_add(lk_plain_excess(s), lk_vec_splat(2)), lk_vec_splat(0.25));
    const lk_vec slope = lk_vec_sub(lk_vec_mul(tails, ratio), lk_plain_skew(s));
    const lk_vec variance = lk_vec_mul_add(slope, ratio, lk_vec_splat(1));
    const lk_vec clipped = lk_vec_keep(lk_mask_not(lk_vec_lt(variance, lk_vec_zero())), variance);
    return lk_vec_sqrt(lk_vec_div(clipped, lk_size_of(s, o)));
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
    const lk_vec two = lk_vec_splat(2);
    const lk_vec gradient = lk_vec_div(s->sxy, s->s2);
    const lk_vec slope_unit = lk_vec_div(s->unit[1], s->unit[0]);
    const lk_vec left = lk_vec_neg_mul_add(gradient, s->sxy, s->syy);
    const lk_vec residual = lk_vec_keep(lk_mask_not(lk_vec_lt(left, lk_vec_zero())), left);
    const lk_vec each = lk_vec_div(residual, lk_vec_sub(lk_size_of(s, o), two));
    const lk_vec mean_x = s->scaled ? lk_vec_div(lk_mean_of(s, 0), s->unit[0]) : lk_mean_of(s, 0);
    const lk_vec slope_var = lk_vec_div(each, s->s2);
    const lk_vec intercept_var =
        lk_vec_mul_add(lk_vec_mul(slope_var, mean_x), mean_x, lk_vec_div(each, lk_mass_of(s)));
    const lk_vec rise = lk_rescaled(s, lk_vec_mul(gradient, mean_x), s->unit[1]);
    const lk_mask spare = lk_size_exceeds(s, o, two);
    out[0] = lk_result(lk_has_weight(s), lk_rescaled(s, gradient, slope_unit));
    out[1] = lk_result(lk_has_weight(s), lk_vec_sub(lk_mean_of(s, 1), rise));
    out[2] = lk_result(
        spare, lk_rescaled(s, lk_vec_sqrt(lk_per_freedom(s, o, residual, two)), s->unit[1]));
    out[3] = lk_result(spare, lk_rescaled(s, lk_vec_sqrt(slope_var), slope_unit));
    out[4] = lk_result(spare, lk_rescaled(s, lk_vec_sqrt(intercept_var), s->unit[1]));
}

/* What a statistic that needs the variance is, given the std. */
LK_INLINE lk_vec lk_against_std(lk_moment_statistic statistic, const lk_sums *s,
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
        return lk_vec_mul(ratio, lk_vec_sqrt(lk_size_of(s, o)));
    default:
        return std;
    }
}

/* The fields of one of LK_PLAIN_STATISTICS. */
LK_INLINE void lk_finish(lk_moment_statistic statistic, const lk_sums *s, const lk_settings *o,
                         lk_vec *out) {
    const lk_mask has_freedom = lk_size_exceeds(s, o, o->ddof);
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
        const lk_vec scaled = lk_per_freedom(s, o, pair ? s->sxy : s->s2, o->ddof);
        out[0] = lk_result_of_sums(
            s, has_freedom, lk_rescaled(s, lk_rescaled(s, scaled, s->unit[0]), s->unit[pair]));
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
        out[2] = lk_result(has_freedom, lk_std_of(s, o));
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
        out[0] = lk_result(has_freedom, lk_against_std(statistic, s, o, centered));
    }
}

#endif
