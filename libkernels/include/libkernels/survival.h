/** Survival analysis of right-censored times.
 *
 * lk_kaplan_meier reduces the rows to a table of distinct times, once. Every statistic then reads
 * that table, and two tables merge. One lk_curves may hold many samples, such as the trials of a
 * power study, and each sample has a curve for each of its groups.
 *
 * Times are tied only when equal, and a row censored at t is at risk at t. Durations are read as
 * days. Unless a function says otherwise it takes time and scratch linear in the table, and returns
 * LK_OK, LK_INVALID_ARGUMENT, LK_OUT_OF_MEMORY or LK_INTERRUPTED. A refusal that depends on the
 * data, such as a tau past follow-up, comes before any output is written. */
#ifndef LIBKERNELS_SURVIVAL_H
#define LIBKERNELS_SURVIVAL_H

#include "plan.h"

#include "generated/survival.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Fitted curves, in order of sample and then group. They are immutable. Only the library makes
 * this struct, and it may gain fields. */
typedef struct lk_curves {
    int64_t samples;
    int64_t groups;               /**< Over all samples; 1 if no `group` was given. */
    lk_column labels;             /**< The groups' labels, ascending; no rows if none were given. */
    int64_t count;                /**< Curves: a group without rows in a sample has none there. */
    const int64_t *sample;        /**< Of each curve. */
    const int64_t *group;         /**< Of each curve, as a row of `labels`. */
    const int64_t *row_offsets;   /**< `count + 1` bounds of the curves in lk_curves_table. */
    const int64_t *point_offsets; /**< Likewise in lk_curves_points. */
    int32_t durations;            /**< Nonzero if the times were durations, and so are in days. */
    int32_t weight_kind;          /**< An lk_weight_kind. */
    int64_t note;                 /**< 0, or for lk_survival_note why the table needs care. */
    /** With competing risks, the labels of `cause`, ascending, and each curve's as a row of them. A
     * sample then has a curve for each cause and group, in that order. Else no rows, and NULL. */
    lk_column causes;
    const int64_t *cause;
} lk_curves;

/** Fit one sample, in O(n log n) time and O(n) memory. Free the result with lk_curves_free.
 *
 * `time` holds finite numbers or durations >= 0, and `event` is 1 for an event and 0 for a censored
 * row, as LK_FLOAT64 or LK_INT64. A row that is missing in any column, or has weight 0, is skipped.
 *
 * @return also LK_INVALID_TYPE. */
LK_API lk_status lk_kaplan_meier(const lk_column *time, const lk_column *event,
                                 const lk_fit_options *options, lk_curves **out, lk_error *error);

/** Fit `outer * inner` samples, on threads. The arguments are named "time", "event" and, if wanted,
 * "group", "strata", "weights" and "entry". `nan_policy` is an lk_nan_policy, as above. To state
 * the kind of the weights, call "kaplan_meier" through lk_plan_call. */
LK_API lk_status lk_kaplan_meier_many(const lk_argument *arguments, int64_t n_arguments,
                                      int64_t outer, int64_t inner, int32_t nan_policy,
                                      lk_curves **out, lk_error *error);

/** Free curves. NULL is allowed. */
LK_API void lk_curves_free(lk_curves *curves);

/** The curves of the rows of `a` and `b` together, sample by sample.
 *
 * Groups are matched by their labels. If `a_labels` and `b_labels` are not NULL, they give each
 * group of `a` and of `b` a new label first, and groups that get the same one are pooled. */
LK_API lk_status lk_curves_merge(const lk_curves *a, const int64_t *a_labels, const lk_curves *b,
                                 const int64_t *b_labels, lk_curves **out, lk_error *error);

/** Write the curves in a portable form that every later release reads. Returns the bytes that it
 * takes, and writes them only if `capacity` has room; 0 if `curves` is NULL or has strata. */
LK_API size_t lk_curves_to_bytes(const lk_curves *curves, void *bytes, size_t capacity);

/** Read what lk_curves_to_bytes wrote. Damaged bytes, and a newer format, are refused. */
LK_API lk_status lk_curves_from_bytes(const void *bytes, size_t size, lk_curves **out,
                                      lk_error *error);

/** An estimate and its test. What was not asked for, or is undefined, is NaN. A sample without rows
 * gives missing values. */
typedef struct lk_inference {
    double estimate;
    double se; /**< Of the estimate itself, whatever the scale of the interval. */
    double lower;
    double upper;
    double statistic; /**< Wald's z, or -2 log of the likelihood ratio. */
    double pvalue;    /**< Two-sided, unless the option `alternative` says otherwise. */
    double df;        /**< Of the t distribution that calibrates; infinite for the normal. */
    double tau;
    int64_t note; /**< 0, or for lk_survival_note why a value is NaN or needs care. */
} lk_inference;

/** The text of a result's `note`; NULL for 0 and for a number that is no note. */
LK_API const char *lk_survival_note(int64_t note);

/** The table of all curves, with a row for each distinct time. Options: level, transform.
 *
 * `out` takes nine columns of `row_offsets[count]` rows, one after another: time, at risk, events,
 * censored, survival, its standard error, lower and upper limits, and the Nelson-Aalen
 * cumulative hazard. Where the survival is 0, its error and limits are NaN. */
LK_API lk_status lk_curves_table(const lk_curves *curves, const lk_survival_options *options,
                                 double *out, lk_error *error);

/** The times at which an integrand is needed: each curve's event times, and its last time. `out`
 * takes `point_offsets[count]` of them. */
LK_API lk_status lk_curves_points(const lk_curves *curves, double *out, lk_error *error);

/* The functions from here to lk_rmst give `samples * groups` results, sample by sample. */

/** The weight at risk at `t`, which with delayed entry the table does not tell between its rows.
 * It takes curves of competing risks too. */
LK_API lk_status lk_at_risk(const lk_curves *curves, double t, double *out, lk_error *error);

/** The probability of surviving beyond `t`; NaN past the last time, unless the curve has reached 0.
 * Options: method, transform, level. */
LK_API lk_status lk_survival_at(const lk_curves *curves, double t,
                                const lk_survival_options *options, lk_inference *out,
                                lk_error *error);

/** The first time at which the survival is at most 1 - p, or the middle of a step on which it
 * equals that; NaN if there is none. The limits apply the same rule to the pointwise
 * intervals, and `se` is NaN.
 * Options: transform, level. */
LK_API lk_status lk_survival_quantile(const lk_curves *curves, double p,
                                      const lk_survival_options *options, lk_inference *out,
                                      lk_error *error);

/** The mean of g(T) under the curve, its last time counted as an event.
 *
 * `g` holds the integrand at lk_curves_points, within +-1e300. `least_favorable` is NULL, or takes
 * at those points the direction in which the mean is hardest to estimate.
 * Options: method, calibration, variance, null, level. */
LK_API lk_status lk_km_integral(const lk_curves *curves, const double *g,
                                const lk_survival_options *options, lk_inference *out,
                                double *least_favorable, lk_error *error);

/** Greenwood's covariance of the integrals of `g` and `h`. */
LK_API lk_status lk_km_covariance(const lk_curves *curves, const double *g, const double *h,
                                  double *out, lk_error *error);

/** The integral of `g` against the Nelson-Aalen cumulative hazard. Options: level. */
LK_API lk_status lk_hazard_integral(const lk_curves *curves, const double *g,
                                    const lk_survival_options *options, lk_inference *out,
                                    lk_error *error);

/** The restricted mean survival time: the area under the curve from 0 to `tau`.
 *
 * A `tau` of NaN is the smallest of the last times of the sample's curves. One past the last time
 * of a curve is refused, unless that curve has reached 0 or `extend` is set. A null that no curve
 * on these event times can meet has an infinite likelihood ratio statistic, and p = 0.
 * Options: method, calibration, variance, null, level, extend. */
LK_API lk_status lk_rmst(const lk_curves *curves, double tau, const lk_survival_options *options,
                         lk_inference *out, lk_error *error);

typedef struct lk_arm {
    int64_t group; /**< A row of the curves' `labels`; -1 in a sample without rows. */
    double n;
    double events;   /**< Up to tau. */
    double estimate; /**< The restricted mean, with its error and limits as lk_rmst gives them. */
    double se;
    double lower;
    double upper;
} lk_arm;

/** Where the results of each sample lie in the output of the next three functions.
 *
 * Those compare each sample's arms with its reference. A sample must have two arms, and has one
 * result, unless the option `each_arm` is set: then it has one for each arm but the reference, in
 * order, for up to 1000 arms. A sample without rows has one result, which is missing. `out` takes
 * the `samples + 1` bounds. Options: each_arm. */
LK_API lk_status lk_comparison_offsets(const lk_curves *curves, const lk_survival_options *options,
                                       int64_t *out, lk_error *error);

/** Compare the restricted means of the arms of each sample.
 *
 * `arms` is NULL, or takes two for each result in `out`, the reference first.
 * Ratios are tested on the log scale. A permutation test takes time in proportion to `n_resamples`
 * times the subjects, and needs whole weights, at most 1e7 in all, and no delayed entry.
 * By default it is used for the samples in which an arm has few events, and their `df` is NaN.
 * With strata, each arm's means are averaged over them, and the test is Wald's; if one lacks an
 * arm, the result is NaN and has a note. Options: those of lk_rmst, contrast, alternative,
 * reference, each_arm, n_resamples, seed. */
LK_API lk_status lk_rmst_test(const lk_curves *curves, double tau,
                              const lk_survival_options *options, lk_inference *out, lk_arm *arms,
                              lk_error *error);

/** Compare the arms' probabilities of surviving beyond `t`, by Wald's test.
 *
 * The outputs and strata are as for lk_rmst_test, with `t` in place of tau.
 * Options: contrast (the difference or the ratio), alternative, null, level, reference, each_arm,
 * and for the limits of the single arms transform. */
LK_API lk_status lk_survival_test(const lk_curves *curves, double t,
                                  const lk_survival_options *options, lk_inference *out,
                                  lk_arm *arms, lk_error *error);

/** The hazard ratios of up to 100 arms against the reference, from one Cox model of them all.
 *
 * Each stratum has its own baseline hazard. The test and the interval are Wald's, on the log scale.
 * If the likelihood has no maximum, the estimate is 0, infinite or NaN, and has a note. `arms` gets
 * only `group`, `n` and all `events`. Options: ties, alternative, null, level, reference, each_arm.
 */
LK_API lk_status lk_hazard_ratio(const lk_curves *curves, const lk_survival_options *options,
                                 lk_inference *out, lk_arm *arms, lk_error *error);

/** Regress min(T, tau) on the arm and on up to 50 columns of numbers, in one sample.
 *
 * `*n_terms` says how many results `out` has room for, and takes the number written: the intercept,
 * each arm of `fit_options` but the reference, and then the covariates. For the two ratios they are
 * on the log scale. Strata and delayed entry are refused. For many samples, categories and the
 * terms' names, call "rmst_regression" through lk_plan_call. It takes O(n log n) time.
 * Options: contrast, level, reference. */
LK_API lk_status lk_rmst_regression(const lk_column *time, const lk_column *event,
                                    const lk_column *covariates, int64_t n_covariates, double tau,
                                    const lk_fit_options *fit_options,
                                    const lk_survival_options *options, lk_inference *out,
                                    int64_t *n_terms, lk_error *error);

typedef struct lk_logrank_group {
    double n;
    double observed; /**< Events, each times its weight. */
    double expected;
} lk_logrank_group;

/** The log-rank test that 2 to 1000 groups have the same hazard in each stratum.
 *
 * `out` takes a result for each sample, with a chi-square `statistic` on `df` degrees of freedom.
 * `groups` is NULL, or takes `samples * groups` entries. Counts must be whole. The time for each
 * event grows with the square of the number of groups. Options: rho, gamma. */
LK_API lk_status lk_logrank(const lk_curves *curves, const lk_survival_options *options,
                            lk_inference *out, lk_logrank_group *groups, lk_error *error);

/** Fit one sample with competing risks, as lk_kaplan_meier does. lk_kaplan_meier_many does so for
 * many if it is given "cause" in place of "event".
 *
 * `cause` holds a label for each row: one for censoring and the others for causes, up to 100 in
 * all. Strata are refused. The curves can be stored, and are read by lk_at_risk and the functions
 * below. Their `censored` and `of` are rows of the curves' `causes`, or -1 for a label that no row
 * has. */
LK_API lk_status lk_cumulative_incidence(const lk_column *time, const lk_column *cause,
                                         const lk_fit_options *options, lk_curves **out,
                                         lk_error *error);

/** lk_curves_merge for such curves. The causes may be given new labels in the same way. */
LK_API lk_status lk_incidence_merge(const lk_curves *a, const int64_t *a_labels,
                                    const int64_t *a_causes, const lk_curves *b,
                                    const int64_t *b_labels, const int64_t *b_causes,
                                    lk_curves **out, lk_error *error);

/** The `count + 1` bounds of the curves in lk_incidence_table. A curve has a row for each time of
 * its cause and for the last time of its group, and that of the censored rows has none. */
LK_API lk_status lk_incidence_offsets(const lk_curves *curves, int64_t censored, int64_t *out,
                                      lk_error *error);

/** The Aalen-Johansen estimates of all curves. Options: level, transform.
 *
 * `out` takes seven columns, one after another: time, at risk, events of the cause, its cumulative
 * incidence, the infinitesimal jackknife's standard error, and the lower and upper limits. */
LK_API lk_status lk_incidence_table(const lk_curves *curves, int64_t censored,
                                    const lk_survival_options *options, double *out,
                                    lk_error *error);

/** The probability of an event of the cause `of` by `t`: `samples * groups` results. It is NaN past
 * the last time, unless nobody is left. Options: level, transform. */
LK_API lk_status lk_incidence_at(const lk_curves *curves, double t, int64_t of, int64_t censored,
                                 const lk_survival_options *options, lk_inference *out,
                                 lk_error *error);

/** The area under that curve up to `tau`, which is as for lk_rmst. Options: level, extend. */
LK_API lk_status lk_time_lost(const lk_curves *curves, double tau, int64_t of, int64_t censored,
                              const lk_survival_options *options, lk_inference *out,
                              lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
