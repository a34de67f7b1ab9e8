/* Part of robust.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_ROBUST_H
#define LIBKERNELS_GENERATED_ROBUST_H

#ifdef __cplusplus
extern "C" {
#endif

/** The seven from LK_ESTIMATOR_SD_C4 to LK_ESTIMATOR_ROB_SCALE are the members of the ensemble.
 * For a location, LK_ESTIMATOR_AUTO is LK_ESTIMATOR_ROB_LOC. */
typedef enum lk_estimator {
    LK_ESTIMATOR_AUTO = 0,
    LK_ESTIMATOR_ENSEMBLE = 1,
    LK_ESTIMATOR_SD_C4 = 2,
    LK_ESTIMATOR_GMD = 3,
    LK_ESTIMATOR_MAD_SCALED = 4,
    LK_ESTIMATOR_IQR_SCALED = 5,
    LK_ESTIMATOR_SN = 6,
    LK_ESTIMATOR_QN = 7,
    LK_ESTIMATOR_ROB_SCALE = 8,
    LK_ESTIMATOR_ADM = 9,
    LK_ESTIMATOR_ROB_LOC = 10,
    LK_ESTIMATOR_MEDIAN = 11,
} lk_estimator;

/** What lk_rob_scale gives when its equation has no root. */
typedef enum lk_fallback {
    LK_FALLBACK_ADM = 0,
    LK_FALLBACK_NAN = 1,
} lk_fallback;

/** The options of the estimators, whole or rolling. Each reads those that apply to it. */
typedef struct lk_robust_options {
    size_t size;
    /** The multiplier. The default makes the result estimate the std of normal data. Default:
     * NAN. */
    double constant;
    /** A known center, in place of the median. Default: NAN. */
    double center;
    /** A known center for `rob_scale`, in place of the median. Default: NAN. */
    double loc;
    /** A known scale for `rob_loc`, in place of `mad_scaled`. Default: NAN. */
    double scale;
    /** Fall back also if `mad_scaled` is no more than this, in the units of the data. Default:
     * 0.0. */
    double implosion_bound;
    /** Stop after a Newton step this small, in units of the scale. Default: 1.49e-08. */
    double tol;
    /** The most Newton steps, 1 to 10,000. Default: 80. */
    int64_t max_iter;
    /** Multiply also by the factor that removes the bias in normal samples of this size.
     * Default: -1. -1 does so for Qn and Sn only. */
    int32_t finite_correction;
    /** The result where there is no root. One outlier ruins `adm`. An lk_fallback. Default:
     * LK_FALLBACK_ADM. */
    int32_t fallback;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
    /** For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
     * `weight_kind` sampling weights. A row of weight 0 is left out. May be NULL. */
    const lk_column *weights;
    /** Counts, the default, give exactly the result of the repeated rows. With sampling weights
     * (survey, area, volume), whose scale has no effect, a quantile is the first value at which
     * the share of the weight reaches q, or the middle of two values if the share there is
     * exactly q. An lk_weight_kind. Default: 0. */
    int32_t weight_kind;
} lk_robust_options;

LK_API void lk_robust_options_init(lk_robust_options *options, size_t size);

/** How a confidence interval is found. */
typedef enum lk_interval {
    /** Exact for normal data. Up to n = 200 it inverts a simulation, which the process remembers
     * for each n and level. */
    LK_INTERVAL_PIVOTAL = 0,
    /** From the variance in large samples. */
    LK_INTERVAL_ANALYTICAL = 1,
    /** From the bootstrap. */
    LK_INTERVAL_PERCENTILE = 2,
    /** The same, corrected for bias and skew. */
    LK_INTERVAL_BCA = 3,
    /** Pivotal and, from 20 values, widened to hold one that assumes no distribution. */
    LK_INTERVAL_AUTO = 4,
} lk_interval;

/** The options of the ensemble and the intervals. Estimators run with their own defaults. */
typedef struct lk_interval_options {
    size_t size;
    /** The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals.
     * Default: 0.95. */
    double level;
    /** The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the
     * members that do, and `"auto"` uses `qn` in place of `gmd`. Default: 0.0. */
    double breakdown;
    /** `"auto"` uses the ensemble on fewer values than this. Default: 20. */
    int64_t threshold;
    /** The number of bootstrap resamples, 2 to 10,000,000. Default: 200. */
    int64_t n_boot;
    /** Picks the resamples: 0 or more. `"robscale"` draws them as that R package does, and the
     * result then depends on the order of the values. Default: 0. -1 stands for that. */
    int64_t seed;
    /** The estimator. `"auto"` chooses by the size of the sample. An lk_estimator. Default:
     * LK_ESTIMATOR_AUTO. */
    int32_t method;
    /** `"pivotal"` is exact for normal data, and `"analytical"` for large normal samples.
     * `"percentile"` and `"bca"` are the bootstrap's. `"auto"` is pivotal and, from 20 values,
     * widened to hold an interval that assumes no distribution. An lk_interval. Default:
     * LK_INTERVAL_AUTO. */
    int32_t interval;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_interval_options;

LK_API void lk_interval_options_init(lk_interval_options *options, size_t size);

/** Compute the median.
 *
 * It survives 50% outliers, and has 64% of the mean's efficiency on normal data. It takes O(n)
 * time.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_median(const lk_column *x, const lk_robust_options *options, double *out,
                           lk_error *error);

/** Compute exact quantiles.
 *
 * They are interpolated linearly at the rank (n - 1) q, as NumPy does by default. One takes
 * O(n) time.
 *
 * `q`: 0 to 1.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_quantile(const lk_column *x, double q, const lk_robust_options *options,
                             double *out, lk_error *error);

/** Compute the mean without the least and the greatest values.
 *
 * It drops `floor(proportion * n)` values at each end, and survives that many outliers. It
 * takes O(n) time.
 *
 * `proportion`: How much to drop at each end: 0 or more, and below 0.5.
 *
 * Options: nan_policy. */
LK_API lk_status lk_trimmed_mean(const lk_column *x, double proportion,
                                 const lk_robust_options *options, double *out, lk_error *error);

/** Estimate scale by the standard deviation over c4(n), which makes it unbiased.
 *
 * It is the most efficient scale on normal data, and one outlier ruins it. It takes O(n) time.
 *
 * Options: nan_policy. */
LK_API lk_status lk_sd_c4(const lk_column *x, const lk_robust_options *options, double *out,
                          lk_error *error);

/** Estimate scale by Gini's mean difference: the mean distance between two values.
 *
 * The multiplier is sqrt(pi) / 2. It is 98% efficient on normal data. It is sometimes said to
 * resist 29% outliers, but one outlier ruins it: use `qn` if there may be any. It takes O(n log
 * n) time, and n doubles of scratch.
 *
 * Options: constant, nan_policy. */
LK_API lk_status lk_gmd(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);

/** Estimate scale by the mean distance from the median.
 *
 * The multiplier is sqrt(pi / 2). It is 88% efficient on normal data, and one outlier ruins it.
 * It takes O(n) time.
 *
 * Options: center, constant, finite_correction, nan_policy. */
LK_API lk_status lk_adm(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);

/** Estimate scale by the median distance from the median.
 *
 * The multiplier is 1.4826. It survives 50% outliers and is 37% efficient on normal data. It is
 * 0 if more than half of the values are equal. It takes O(n) time.
 *
 * Options: center, constant, finite_correction, weight_kind, nan_policy. */
LK_API lk_status lk_mad_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);

/** Estimate scale by the distance between the quartiles.
 *
 * The multiplier is 0.7413. It survives 25% outliers and is 37% efficient on normal data. It
 * takes O(n) time.
 *
 * Options: constant, finite_correction, weight_kind, nan_policy. */
LK_API lk_status lk_iqr_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);

/** Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.
 *
 * It is 2.2191 times the h (h - 1) / 2-th smallest distance between two values, where h =
 * floor(n / 2) + 1. It survives 50% outliers, is 82% efficient on normal data, and does not
 * assume symmetry. It is 0 if a quarter of all pairs are ties, as on coarsely rounded data. It
 * takes O(n log n) time and 1.5 n doubles of scratch, and refuses more than 2^32 values, whose
 * pairs cannot be counted.
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_qn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);

/** Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.
 *
 * It is 1.1926 times the low median, over the values, of the high median of a value's distances
 * to all. It survives 50% outliers, is 58% efficient on normal data, and does not assume
 * symmetry. It takes O(n log n) time, and 2 n doubles of scratch.
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_sn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);

/** Estimate location by the logistic M-estimator, which is made for very small samples.
 *
 * It is the root t of `sum(tanh((x - t) / (2 * s))) = 0`, where s is `mad_scaled`. It survives
 * 50% outliers and is 98% efficient on normal data. It is the median if s is 0 or there are
 * fewer than 4 values (3 with `scale`). It takes O(n) time.
 *
 * Options: scale, max_iter, tol, nan_policy. */
LK_API lk_status lk_rob_loc(const lk_column *x, const lk_robust_options *options, double *out,
                            lk_error *error);

/** Estimate scale by the logistic M-estimator, which is made for very small samples.
 *
 * It is the root s of `mean(tanh((x - m) / (0.7479 * s)) ** 2) = 1 / 2`, where m is the median.
 * It survives 50% outliers and is 55% efficient on normal data. It is `mad_scaled` if there are
 * fewer than 4 values (3 with `loc`). If half of the values equal m there is no root, and it is
 * the `fallback`. It takes O(n) time.
 *
 * Options: loc, fallback, implosion_bound, finite_correction, max_iter, tol, nan_policy. */
LK_API lk_status lk_rob_scale(const lk_column *x, const lk_robust_options *options, double *out,
                              lk_error *error);

/** Estimate scale by a method that suits the size of the sample.
 *
 * Small samples get an ensemble: the mean of `sd_c4`, `gmd`, `mad_scaled`, `iqr_scaled`, `sn`,
 * `qn` and `rob_scale`, each weighted by the inverse variance of its positive bootstrap
 * replicates. That takes `n_boot` times as long as they do. Larger samples get `gmd`. One
 * outlier ruins `gmd`, so pass `breakdown=0.5` if there may be any. It warns if outliers drive
 * the result, or if ties make it 0.
 *
 * Options: method, threshold, breakdown, n_boot, seed, nan_policy. */
LK_API lk_status lk_scale_robust(const lk_column *x, const lk_interval_options *options,
                                 double *out, lk_error *error);

/** Estimate location, with a confidence interval.
 *
 * The default interval holds its level on normal data at any size and, from 20 values, on
 * skewed and heavy-tailed data. It warns if ties leave it no width.
 *
 * Options: method, level, interval, n_boot, seed, nan_policy. Fields of `out`: estimate, se,
 * lower, upper, level. */
LK_API lk_status lk_location_interval(const lk_column *x, const lk_interval_options *options,
                                      double *out, lk_error *error);

/** Compute `median` of each window.
 *
 * A row costs O(log window).
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_median(const lk_column *x, const lk_window *window,
                                   const lk_robust_options *options, double *out, lk_error *error);

/** Compute `quantile` of each window.
 *
 * A row costs O(log window).
 *
 * `q`: 0 to 1.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_quantile(const lk_column *x, const lk_window *window, double q,
                                     const lk_robust_options *options, double *out,
                                     lk_error *error);

/** Compute `mad_scaled` of each window.
 *
 * A row costs O(log window).
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_rolling_mad_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);

/** Compute `iqr_scaled` of each window.
 *
 * A row costs O(log window).
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_rolling_iqr_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);

/** Compute `adm` of each window.
 *
 * A row costs O(window). One outlier ruins every window that holds it.
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_rolling_adm(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);

/** Compute `gmd` of each window.
 *
 * A row costs O(window). One outlier ruins every window that holds it.
 *
 * Options: constant, nan_policy. */
LK_API lk_status lk_rolling_gmd(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);

/** Compute `qn` of each window.
 *
 * A row costs O(window).
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_rolling_qn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);

/** Compute `sn` of each window.
 *
 * A row costs O(window).
 *
 * Options: constant, finite_correction, nan_policy. */
LK_API lk_status lk_rolling_sn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);

/** Compute `rob_loc` of each window.
 *
 * A row costs O(window).
 *
 * Options: scale, max_iter, tol, nan_policy. */
LK_API lk_status lk_rolling_rob_loc(const lk_column *x, const lk_window *window,
                                    const lk_robust_options *options, double *out, lk_error *error);

/** Compute `rob_scale` of each window.
 *
 * A row costs O(window).
 *
 * Options: loc, fallback, implosion_bound, finite_correction, max_iter, tol, nan_policy. */
LK_API lk_status lk_rolling_rob_scale(const lk_column *x, const lk_window *window,
                                      const lk_robust_options *options, double *out,
                                      lk_error *error);

/** Flag the values that are far from their window's median, and replace them by it.
 *
 * A value is an outlier if `abs(x - median) > n_sigmas * max(mad_scaled, min_scale)`. On
 * rounded readings the MAD is often 0, and then every change is flagged, with a warning: set
 * `min_scale` to the sensor's resolution. A value that cannot be judged, for want of a scale,
 * is left as it is. A NaN makes `cleaned` NaN in all of its windows, unless `nan_policy` omits
 * it. A row costs O(log window).
 *
 * The usual window is centered and has `min_samples` 1. It cannot have `at`.
 *
 * `n_sigmas`: How many scales from the median make an outlier.
 *
 * `min_scale`: The least scale to judge by, in the units of the data.
 *
 * Options: nan_policy. Fields of `out`: median, scale, is_outlier, cleaned. */
LK_API lk_status lk_hampel(const lk_column *x, const lk_window *window, double n_sigmas,
                           double min_scale, const lk_robust_options *options, double *out,
                           lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
