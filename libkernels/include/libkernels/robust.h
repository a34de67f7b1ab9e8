/** Robust location and scale: of a whole sample, with intervals, and over moving windows.
 *
 * Every scale estimates the standard deviation of normal data, and is missing (see lk_is_missing)
 * for fewer than 2 values; a location is missing for none. Infinity is a value. Equal infinities
 * are 0 apart, and a scale about an infinite median is NaN. The breakdown point is the share of
 * outliers that an estimator survives.
 *
 * A sample of up to 64 rows needs no heap memory. Every function gives LK_OK; LK_INVALID_ARGUMENT
 * for a bad option, or NaN under LK_NAN_RAISE; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; or
 * LK_INTERRUPTED. */
#ifndef LIBKERNELS_ROBUST_H
#define LIBKERNELS_ROBUST_H

#include "window.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The seven from LK_ESTIMATOR_SD_C4 to LK_ESTIMATOR_ROB_SCALE are the members of the ensemble. */
typedef enum lk_estimator {
    LK_ESTIMATOR_AUTO = 0, /**< See lk_scale_robust. For a location it is LK_ESTIMATOR_ROB_LOC. */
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
    LK_ESTIMATOR_MEDIAN = 11
} lk_estimator;

/** What lk_rob_scale gives when its equation has no root. */
typedef enum lk_fallback { LK_FALLBACK_ADM = 0, LK_FALLBACK_NAN = 1 } lk_fallback;

/** The options of the estimators, whole or rolling. Each reads those that apply to it. */
typedef struct lk_robust_options {
    size_t size;
    double constant;        /**< Replaces the multiplier for normal data. Default NaN: none. */
    double center;          /**< For the MAD and ADM, in place of the median. Default NaN: none. */
    double loc;             /**< The same for lk_rob_scale. */
    double scale;           /**< For lk_rob_loc, in place of the scaled MAD. Default NaN: none. */
    double implosion_bound; /**< lk_rob_scale falls back if the scaled MAD is no more. Default 0. */
    double tol;             /**< Newton's method stops at this step, in units of the scale. Default
                                 1.49e-8. */
    int64_t max_iter;       /**< Or after this many steps: 1 to 10,000. Default 80. */
    int32_t finite_correction; /**< 1 makes a scale unbiased for normal samples of the size at hand,
                                    and 0 does not. -1, the default, is 1 for Qn and Sn only. */
    int32_t fallback;          /**< An lk_fallback. */
    int32_t nan_policy;        /**< An lk_nan_policy. */
} lk_robust_options;

LK_API void lk_robust_options_init(lk_robust_options *options, size_t size);

/** The middle value, or the mean of the middle two. Breakdown 50%; O(n) time. */
LK_API lk_status lk_median(const lk_column *x, const lk_robust_options *options, double *out,
                           lk_error *error);

/** The quantile 0 <= q <= 1, interpolated linearly at rank (n - 1) q. O(n) time. */
LK_API lk_status lk_quantile(const lk_column *x, double q, const lk_robust_options *options,
                             double *out, lk_error *error);

/** The mean without the floor(proportion n) values at each end, for 0 <= proportion < 0.5. O(n)
 * time. */
LK_API lk_status lk_trimmed_mean(const lk_column *x, double proportion,
                                 const lk_robust_options *options, double *out, lk_error *error);

/** The standard deviation over c4(n), which makes it unbiased. Breakdown 0; O(n) time. */
LK_API lk_status lk_sd_c4(const lk_column *x, const lk_robust_options *options, double *out,
                          lk_error *error);

/** Gini's mean difference: sqrt(pi) / 2 times the mean distance over all pairs. Breakdown 0: one
 * outlier ruins it. O(n log n) time, n doubles of scratch. */
LK_API lk_status lk_gmd(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);

/** sqrt(pi / 2) times the mean distance from the median. Breakdown 0; O(n) time. */
LK_API lk_status lk_adm(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);

/** 1.4826 times the median distance from the median. Breakdown 50%; O(n) time. */
LK_API lk_status lk_mad_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);

/** 0.7413 times the distance between the quartiles. Breakdown 25%; O(n) time. */
LK_API lk_status lk_iqr_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);

/** Rousseeuw and Croux's Qn: 2.2191 times the h (h - 1) / 2-th smallest distance over all pairs,
 * where h = n / 2 + 1. Breakdown 50%; O(n log n) time, 1.5 n doubles of scratch.
 * @return Also LK_INVALID_ARGUMENT for more than 2^32 values, whose pairs cannot be counted. */
LK_API lk_status lk_qn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);

/** Rousseeuw and Croux's Sn: 1.1926 times the low median, over the values, of the high median of a
 * value's distances to all. Breakdown 50%; O(n log n) time, 2 n doubles of scratch. */
LK_API lk_status lk_sn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);

/** The logistic M-estimate of location: the root t of sum tanh((x - t) / (2 s)) = 0, where s is the
 * scaled MAD or `scale`. It is the median if s is 0 or n < 4 (3 with `scale`). Breakdown 50%; O(n)
 * time. */
LK_API lk_status lk_rob_loc(const lk_column *x, const lk_robust_options *options, double *out,
                            lk_error *error);

/** The logistic M-estimate of scale: the root s of mean tanh^2((x - m) / (0.7479 s)) = 1/2, where m
 * is the median or `loc`. It is the `fallback` if half of the values equal m or the scaled MAD is
 * within `implosion_bound`, and else the scaled MAD if n < 4 (3 with `loc`). Breakdown 50%; O(n)
 * time. */
LK_API lk_status lk_rob_scale(const lk_column *x, const lk_robust_options *options, double *out,
                              lk_error *error);

/** The multiplier that makes the raw value of a single scale estimator unbiased for normal samples
 * of n >= 2 values. For the limit in large samples, pass INT64_MAX.
 * @return LK_OK; LK_INVALID_ARGUMENT. */
LK_API lk_status lk_consistency_constant(lk_estimator method, int64_t n, double *out,
                                         lk_error *error);

typedef enum lk_interval {
    LK_INTERVAL_PIVOTAL = 0,    /**< Exact for normal data. Up to n = 200 it inverts a simulation,
                                   which the process remembers for each n and level. */
    LK_INTERVAL_ANALYTICAL = 1, /**< From the variance in large normal samples. */
    LK_INTERVAL_PERCENTILE = 2, /**< From the bootstrap; too short in small samples. */
    LK_INTERVAL_BCA = 3         /**< The same, corrected for bias and skew. */
} lk_interval;

/** The options of the ensemble and the intervals. Estimators run with their own defaults. */
typedef struct lk_interval_options {
    size_t size;
    double level; /**< Between 0 and 1, and at most 0.9999 if pivotal. Default 0.95. */
    double
        breakdown; /**< The share of outliers that a scale must survive: 0, the default, to 0.5. */
    int64_t threshold;  /**< See lk_scale_robust. Default 20. */
    int64_t n_boot;     /**< Resamples: 2 to 10,000,000. Default 200. */
    int64_t seed;       /**< 0, the default, or more. -1 resamples as the R package robscale does,
                             and the result then depends on the order of the rows. */
    int32_t method;     /**< An lk_estimator. */
    int32_t interval;   /**< An lk_interval. */
    int32_t nan_policy; /**< An lk_nan_policy. */
} lk_interval_options;

LK_API void lk_interval_options_init(lk_interval_options *options, size_t size);

/** The scale by `method`. The ensemble is the mean of those of its members that survive
 * `breakdown`, each weighted by the inverse variance of its positive bootstrap replicates.
 * LK_ESTIMATOR_AUTO is the ensemble on fewer than `threshold` values, and otherwise lk_gmd or, if
 * `breakdown` is above 0, lk_qn. A bootstrap takes `n_boot` times the time, and heap memory at any
 * n. */
LK_API lk_status lk_scale_robust(const lk_column *x, const lk_interval_options *options,
                                 double *out, lk_error *error);

/** lk_scale_robust with an interval. `out` takes 5 numbers: estimate, se, lower, upper and level.
 *
 * `components` is NULL, or takes 6 numbers for each of the ensemble's 7 members in the order of
 * lk_estimator: estimate, weight, the analytical interval and the bootstrap interval. They are
 * missing where the ensemble was not used. */
LK_API lk_status lk_scale_interval(const lk_column *x, const lk_interval_options *options,
                                   double *out, double *components, lk_error *error);

/** lk_rob_loc or lk_median with an interval. `out` takes 5 numbers, as for lk_scale_interval. */
LK_API lk_status lk_location_interval(const lk_column *x, const lk_interval_options *options,
                                      double *out, lk_error *error);

/** lk_median of each window, at O(log window) a row. Each rolling function writes one result for
 * each row, or for each of `at`; window.h has the windows. Scratch is O(window), or O(n) if the
 * times are unsorted or given as `deltas`, or `at` is sparse. */
LK_API lk_status lk_rolling_median(const lk_column *x, const lk_window *window,
                                   const lk_robust_options *options, double *out, lk_error *error);

/** lk_quantile of each window, at O(log window) a row. */
LK_API lk_status lk_rolling_quantile(const lk_column *x, const lk_window *window, double q,
                                     const lk_robust_options *options, double *out,
                                     lk_error *error);

/** lk_mad_scaled of each window, at O(log window) a row. */
LK_API lk_status lk_rolling_mad_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);

/** lk_iqr_scaled of each window, at O(log window) a row. */
LK_API lk_status lk_rolling_iqr_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);

/** lk_adm of each window, at O(window) a row. */
LK_API lk_status lk_rolling_adm(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);

/** lk_gmd of each window, at O(window) a row. */
LK_API lk_status lk_rolling_gmd(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);

/** lk_qn of each window, at O(window) a row. */
LK_API lk_status lk_rolling_qn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);

/** lk_sn of each window, at O(window) a row. */
LK_API lk_status lk_rolling_sn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);

/** lk_rob_loc of each window, at O(window) a row. */
LK_API lk_status lk_rolling_rob_loc(const lk_column *x, const lk_window *window,
                                    const lk_robust_options *options, double *out, lk_error *error);

/** lk_rob_scale of each window, at O(window) a row. */
LK_API lk_status lk_rolling_rob_scale(const lk_column *x, const lk_window *window,
                                      const lk_robust_options *options, double *out,
                                      lk_error *error);

/** Hampel's filter, at O(log window) a row. Four arrays, one after another: the window's median;
 * its scaled MAD; 1 if |x - median| > n_sigmas max(scaled MAD, min_scale), else 0, and missing if x
 * is, or there is no scale; and x with the median in place of those outliers, or NaN if that is
 * NaN. The usual call has `n_sigmas` 3 and a window with `center` and `min_samples` 1. It refuses
 * `at`. */
LK_API lk_status lk_hampel(const lk_column *x, const lk_window *window, double n_sigmas,
                           double min_scale, const lk_robust_options *options, double *out,
                           lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
