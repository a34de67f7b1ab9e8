/* Part of ewm.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_EWM_H
#define LIBKERNELS_GENERATED_EWM_H

#ifdef __cplusplus
extern "C" {
#endif

/** The options of all exponentially weighted statistics. Each reads those that apply to it. */
typedef struct lk_ewm_options {
    size_t size;
    /** The number of rows or, with `by` or `deltas`, the length of time in which a weight
     * halves. Give exactly one of `half_life`, `span`, `com` and `alpha`. */
    lk_span half_life;
    /** By rows: alpha = 2 / (span + 1), for a span of 1 or more. Default: NAN. */
    double span;
    /** By rows: alpha = 1 / (1 + com), for a center of mass of 0 or more. Default: NAN. */
    double com;
    /** By rows: each row takes this part off all earlier weights. Default: NAN. */
    double alpha;
    /** The rows' times: numbers, dates, datetimes or durations, in any order. May be NULL. */
    const lk_column *by;
    /** In place of `by`: positive steps that add up to the times. May be NULL. */
    const lk_column *deltas;
    /** The result is missing until this many rows have not been missing. Default: 1. */
    int64_t min_samples;
    /** False gives the recursive form, in which a row takes the share alpha of the weight, or by
     * time the share 1 - 2^(-step / half_life). Default: 1. */
    int32_t adjust;
    /** Do not let a missing row age the rows before it. Time passes in any case. Default: 0. */
    int32_t ignore_missing;
    /** False corrects for the effective size of the sample, as in pandas. Default: -1. That is
     * true for the skew and the kurtosis, and false for the others. */
    int32_t bias;
    /** Subtract 3 from the kurtosis, so that the normal distribution has 0. Default: 1. */
    int32_t fisher;
    /** Counts are copies of a row, and are assumed by default. Sampling weights (survey,
     * propensity, area, volume) say only how much a row matters, so that their scale has no
     * effect. An lk_weight_kind. Default: 0. */
    int32_t weight_kind;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
    /** Whether rows of one time share a window, or each ends its own and sees no later row, as
     * in pandas and on a live feed. An lk_ties. Default: LK_TIES_SHARED. */
    int32_t ties;
    /** The times at which to report, in place of each row's own. May be NULL. */
    const lk_column *at;
} lk_ewm_options;

LK_API void lk_ewm_options_init(lk_ewm_options *options, size_t size);

/** Compute the exponentially weighted sum up to each row.
 *
 * It goes on decaying at a missing row, unless `ignore_missing`. `adjust=False` is refused.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * nan_policy. */
LK_API lk_status lk_ewm_sum(const lk_column *x, const lk_column *weights,
                            const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted mean up to each row.
 *
 * A missing row repeats the result before it. A NaN or an infinity never decays.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * nan_policy. */
LK_API lk_status lk_ewm_mean(const lk_column *x, const lk_column *weights,
                             const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted variance up to each row.
 *
 * An offset or a shift of level costs no digits, and constant values give exactly 0.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_var(const lk_column *x, const lk_column *weights,
                            const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted standard deviation up to each row.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_std(const lk_column *x, const lk_column *weights,
                            const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted skewness up to each row.
 *
 * Constant values give NaN.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_skew(const lk_column *x, const lk_column *weights,
                             const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted kurtosis up to each row.
 *
 * Constant values give NaN.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * fisher, bias, nan_policy. */
LK_API lk_status lk_ewm_kurtosis(const lk_column *x, const lk_column *weights,
                                 const lk_ewm_options *options, double *out, lk_error *error);

/** Compute (x - mean) / std, with the exponentially weighted mean and std up to each row.
 *
 * Both include the row itself. A missing row has a missing result.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_zscore(const lk_column *x, const lk_column *weights,
                               const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted covariance of x and y up to each row.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                            const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted correlation of x and y up to each row.
 *
 * It never leaves [-1, 1], and is NaN if either is constant.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * nan_policy. */
LK_API lk_status lk_ewm_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                             const lk_ewm_options *options, double *out, lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
