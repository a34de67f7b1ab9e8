/* Part of survival.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_SURVIVAL_H
#define LIBKERNELS_GENERATED_SURVIVAL_H

#ifdef __cplusplus
extern "C" {
#endif

/** The optional inputs of a fit. Each column may be NULL. Weights go up to 1e100, and curves
 * with strata serve only the comparisons of groups. */
typedef struct lk_fit_options {
    size_t size;
    /** Each row's arm: text, categories or numbers. May be NULL. */
    const lk_column *group;
    /** Labels. Groups are compared only within a stratum. May be NULL. */
    const lk_column *strata;
    /** Replication weights, finite and >= 0: a weight of 3 equals three copies of the row. May
     * be NULL. */
    const lk_column *weights;
    /** Delayed entry: a row is at risk for entry < t <= time. May be NULL. */
    const lk_column *entry;
    /** Whether a NaN is refused or its row is skipped. Missing rows are always skipped. An
     * lk_nan_policy. Default: LK_NAN_RAISE. */
    int32_t nan_policy;
    /** Never read: older programs may leave anything here. */
    int32_t padding;
    /** Counts are copies of a row, and are assumed by default. Sampling weights (survey,
     * propensity, area, volume) say only how much a row matters, so that their scale has no
     * effect. An lk_weight_kind. Default: 0. */
    int32_t weight_kind;
} lk_fit_options;

LK_API void lk_fit_options_init(lk_fit_options *options, size_t size);

/** The scale on which the pointwise interval for the survival S is symmetric. */
typedef enum lk_transform {
    LK_TRANSFORM_LINEAR = 0,
    LK_TRANSFORM_LOG = 1,
    /** log(-log S) */
    LK_TRANSFORM_LOG_LOG = 2,
    LK_TRANSFORM_LOGIT = 3,
    /** arcsin(sqrt(S)) */
    LK_TRANSFORM_ARCSIN = 4,
} lk_transform;

/** How a test and its interval are found. */
typedef enum lk_test_method {
    /** Automatic for lk_rmst_test, empirical likelihood for lk_rmst, and else Wald. */
    LK_TEST_DEFAULT = 0,
    LK_TEST_WALD = 1,
    /** The empirical likelihood ratio, with Wilks' interval. */
    LK_TEST_EL = 2,
    /** Studentised; for lk_rmst_test alone. */
    LK_TEST_PERMUTATION = 3,
    /** Empirical likelihood, or the permutation test if an arm has few events. */
    LK_TEST_AUTO = 4,
} lk_test_method;

/** The distribution with which a statistic is compared. */
typedef enum lk_calibration {
    /** t for empirical likelihood; normal for Wald. */
    LK_CALIBRATION_DEFAULT = 0,
    /** Chi-square, for empirical likelihood. */
    LK_CALIBRATION_NORMAL = 1,
    /** n - 1, or n0 + n1 - 2, degrees of freedom. */
    LK_CALIBRATION_T = 2,
    /** Welch-Satterthwaite, with n - 1 for each arm. */
    LK_CALIBRATION_WELCH = 3,
} lk_calibration;

/** With R at risk and d events, the weight of each event time in an integral's variance. */
typedef enum lk_variance {
    /** d / (R (R - d)) */
    LK_VARIANCE_GREENWOOD = 0,
    /** Greenwood's times m / (m - 1), for m events to tau. */
    LK_VARIANCE_SAS = 1,
    /** d / (R - d)^2 */
    LK_VARIANCE_AKRITAS = 2,
} lk_variance;

/** How the restricted mean of the other arm is compared with that of the reference. */
typedef enum lk_contrast {
    LK_CONTRAST_DIFFERENCE = 0,
    LK_CONTRAST_RATIO = 1,
    /** Of the times lost, tau - RMST. */
    LK_CONTRAST_RMTL_RATIO = 2,
} lk_contrast;

/** The side of the null on which a contrast is suspected to lie. */
typedef enum lk_alternative {
    LK_ALTERNATIVE_TWO_SIDED = 0,
    LK_ALTERNATIVE_GREATER = 1,
    LK_ALTERNATIVE_LESS = 2,
} lk_alternative;

/** How Cox's partial likelihood deals with events at the same time. */
typedef enum lk_tie_method {
    LK_TIES_EFRON = 0,
    LK_TIES_BRESLOW = 1,
} lk_tie_method;

/** Each function reads the options that its comment names. */
typedef struct lk_survival_options {
    size_t size;
    /** The confidence level. None skips the interval. Default: 0.95. NaN stands for None. */
    double level;
    /** The value to test. For two arms the default is no effect; otherwise nothing is tested.
     * Default: NAN. */
    double null;
    /** Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before
     * it. Default: 0. */
    double rho;
    /** A positive `rho` stresses early differences, and `gamma` late ones. Default: 0. */
    double gamma;
    /** A row of the curves' `labels`; -1, the default, is the first. */
    int64_t reference;
    /** Shuffles of the permutation test, 1 to 1e7. Default: 9999. */
    int64_t n_resamples;
    /** Seeds the shuffles. Default: 0. */
    int64_t seed;
    /** NULL, or for messages the text of each of `labels`. */
    const char *const *names;
    /** The scale on which Wald's interval for the survival is symmetric. An lk_transform.
     * Default: LK_TRANSFORM_LOG. */
    int32_t transform;
    /** Wald's test and interval, or the empirical likelihood ratio with Wilks' interval. An
     * lk_test_method. Default: LK_TEST_DEFAULT. */
    int32_t method;
    /** The distribution of the statistic. The default is "t" for empirical likelihood and
     * "normal" for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom. An
     * lk_calibration. Default: 0. */
    int32_t calibration;
    /** The SAS variance is Greenwood's times m / (m - 1) for m events. Akritas' is the plug-in
     * form of the advanced-time variance. An lk_variance. Default: LK_VARIANCE_GREENWOOD. */
    int32_t variance;
    /** The difference is the other arm's restricted mean minus the reference's, and the ratio is
     * it divided by the reference's. "rmtl_ratio" is the ratio of their times lost, tau - RMST.
     * An lk_contrast. Default: LK_CONTRAST_DIFFERENCE. */
    int32_t contrast;
    /** Carry a curve on flat from its last time to `tau`, and do not refuse. Default: 0. */
    int32_t extend;
    /** A one-sided test asks whether the contrast is greater, or less, than the null. Its
     * interval is open on that side. An lk_alternative. Default: LK_ALTERNATIVE_TWO_SIDED. */
    int32_t alternative;
    /** The approximation for tied events. Efron's is the default of R, and Breslow's that of
     * SAS. An lk_tie_method. Default: LK_TIES_EFRON. */
    int32_t ties;
    /** Give a result for each arm against the reference, however many there are. Without it a
     * third arm is refused, except on plain columns in Python. Default: 0. */
    int32_t each_arm;
} lk_survival_options;

LK_API void lk_survival_options_init(lk_survival_options *options, size_t size);

#ifdef __cplusplus
}
#endif

#endif
