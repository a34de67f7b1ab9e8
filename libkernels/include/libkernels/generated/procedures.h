/* Part of procedures.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_PROCEDURES_H
#define LIBKERNELS_GENERATED_PROCEDURES_H

#ifdef __cplusplus
extern "C" {
#endif

/** An estimator of location, with its default options. */
typedef enum lk_location {
    LK_LOCATION_MEDIAN = 0,
    LK_LOCATION_MEAN = 1,
    LK_LOCATION_TRIMMED_MEAN = 2,
    LK_LOCATION_ROB_LOC = 3,
    LK_LOCATION_BIWEIGHT_LOC = 4,
    LK_LOCATION_HUBER = 5,
    LK_LOCATION_HODGES_LEHMANN = 6,
} lk_location;

/** An estimator of scale, with its default options. */
typedef enum lk_scale {
    LK_SCALE_MAD_SCALED = 0,
    LK_SCALE_STD = 1,
    LK_SCALE_SD_C4 = 2,
    LK_SCALE_GMD = 3,
    LK_SCALE_ADM = 4,
    LK_SCALE_IQR_SCALED = 5,
    LK_SCALE_QN = 6,
    LK_SCALE_SN = 7,
    LK_SCALE_ROB_SCALE = 8,
    LK_SCALE_BIWEIGHT_SCALE = 9,
    LK_SCALE_HUBER = 10,
} lk_scale;

/** The options of lk_sigma_clip. */
typedef struct lk_clip_options {
    size_t size;
    /** How many scales from the center a value may lie. Default: 3.0. */
    double n_sigmas;
    /** In its place below the center. It may be infinite. Default: NAN. */
    double sigma_lower;
    /** The same above the center. Default: NAN. */
    double sigma_upper;
    /** The most rounds. None sets no limit. Default: 5. -1 stands for None. */
    int64_t max_iter;
    /** The center. An lk_location. Default: LK_LOCATION_MEDIAN. */
    int32_t center;
    /** The scale. The std has ddof 0, and the scaled MAD is astropy's `mad_std`. An lk_scale.
     * Default: LK_SCALE_STD. */
    int32_t scale;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_clip_options;

LK_API void lk_clip_options_init(lk_clip_options *options, size_t size);

/** The options of lk_hodges_lehmann. */
typedef struct lk_hodges_lehmann_options {
    size_t size;
    /** The confidence level of the interval, between 0 and 1. Default: 0.95. */
    double level;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_hodges_lehmann_options;

LK_API void lk_hodges_lehmann_options_init(lk_hodges_lehmann_options *options, size_t size);

/** The options of lk_robust_zscore. */
typedef struct lk_zscore_options {
    size_t size;
    /** The estimator of location. An lk_location. Default: LK_LOCATION_MEDIAN. */
    int32_t location;
    /** The estimator of scale. An lk_scale. Default: LK_SCALE_MAD_SCALED. */
    int32_t scale;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_zscore_options;

LK_API void lk_zscore_options_init(lk_zscore_options *options, size_t size);

/** Estimate location and scale together, by Algorithm A of ISO 13528 (Huber's proposal 2).
 *
 * The values are clipped to `location +- k * scale`. The location is then their mean, and the
 * scale their standard deviation times a constant, which for k = 1.5 is the standard's 1.134
 * before rounding. The result is the exact limit of that iteration, found in O(n log n) time.
 *
 * It survives about 26% outliers, and warns if more drive it. It also warns if over half of the
 * values are tied: the standard's start is then 0, so it gives the limit from a positive start,
 * whose scale is 0 from about two thirds.
 *
 * `k`: Where the values are clipped, in scales: 0.001 to 1e12.
 *
 * Options: nan_policy. Fields of `out`: location, scale. */
LK_API lk_status lk_huber(const lk_column *x, double k, const lk_robust_options *options,
                          double *out, lk_error *error);

/** Estimate location by Tukey's biweight, as astropy's `biweight_location` does.
 *
 * It is the mean with the weights `(1 - u**2)**2`, where `u = (x - median) / (c * MAD)`, of the
 * values with `abs(u) < 1`. If the MAD is 0, it is the median. It survives 50% outliers, and
 * takes O(n) time.
 *
 * `c`: Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
 *
 * Options: center, nan_policy. */
LK_API lk_status lk_biweight_loc(const lk_column *x, double c, const lk_robust_options *options,
                                 double *out, lk_error *error);

/** Estimate scale by the root of the biweight midvariance, as astropy does.
 *
 * With d and u as for `biweight_loc`, it is `sqrt(n * sum(d**2 * (1 - u**2)**4))` over
 * `abs(sum((1 - u**2) * (1 - 5 * u**2)))`. It has no constant, and is about 1% above the std of
 * normal data. It is 0 if the MAD is. It survives 50% outliers, and takes O(n) time.
 *
 * `c`: Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
 *
 * Options: center, nan_policy. */
LK_API lk_status lk_biweight_scale(const lk_column *x, double c, const lk_robust_options *options,
                                   double *out, lk_error *error);

/** Drop outliers round by round, and describe the rest, as astropy's `sigma_clipped_stats` does.
 *
 * Infinities are dropped first. Each round then drops the values that are more than `n_sigmas`
 * scales from the center of those left, until none is. It takes O(n log n) time.
 *
 * Among 7 values or fewer, an outlier inflates the std so much that the default never drops it.
 * It warns if it sees such a value; `scale="mad_scaled"` does drop it.
 *
 * Options: n_sigmas, center, scale, max_iter, sigma_lower, sigma_upper, nan_policy. Fields of
 * `out`: mean, median, std, count, lower, upper. */
LK_API lk_status lk_sigma_clip(const lk_column *x, const lk_clip_options *options, double *out,
                               lk_error *error);

/** Estimate the pseudomedian of x, or its shift from y, with a distribution-free interval.
 *
 * For one sample it is the median of the means of all pairs, each value with itself too. For
 * two it is the median of all differences `x[i] - y[j]`. For paired data, pass their
 * differences as one sample. It survives 29% outliers, and takes O(n log n) time and O(n)
 * memory.
 *
 * The interval inverts Wilcoxon's test, as R's `wilcox.test` does: exactly below 50 values, and
 * from there by the normal approximation. It assumes that one sample is symmetric, or that two
 * have the same shape. Ties only make it cover more often. If the values are too few for
 * `level`, the result's `level` is the one that they reach.
 *
 * Options: level, nan_policy. Fields of `out`: estimate, se, lower, upper, level. */
LK_API lk_status lk_hodges_lehmann(const lk_column *x, const lk_column *y,
                                   const lk_hodges_lehmann_options *options, double *out,
                                   lk_error *error);

/** Compute `(x - location) / scale` for each row, from estimates on its whole sample.
 *
 * With `"huber"` for both, these are the z-scores of ISO 13528. If ties make the scale 0, the
 * sample's scores are NaN, with a warning. Those of a sample of one value are missing.
 *
 * Options: location, scale, nan_policy. */
LK_API lk_status lk_robust_zscore(const lk_column *x, const lk_zscore_options *options, double *out,
                                  lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
