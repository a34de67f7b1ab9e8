/* From an estimate to its test and interval: what the survival statistics share. */
#ifndef LK_SURVIVAL_INFERENCE_H
#define LK_SURVIVAL_INFERENCE_H

#include "stats/survival/likelihood.h"
#include "stats/survival/messages.h"

/* A result with nothing else filled in yet. */
lk_inference lk_inference_of(double estimate, double se);

void lk_fill_missing(lk_inference *out, int64_t count);

/* The index of a curve's result, in an array with one for every sample and group. */
static inline int64_t lk_result_index(const lk_fit *fit, int64_t curve) {
    return fit->view.sample[curve] * fit->view.groups + fit->view.group[curve];
}

/* Replace the default or automatic method by `method`, and the default calibration by the method's.
 */
void lk_resolve_method(lk_survival_options *options, lk_test_method method);

/* Whether a mean rests on too few events for the tests that rely on large samples. `other_n` is the
 * size of the arm that it is compared with, or 0. */
bool lk_has_few_events(const lk_km_mean *km, double other_n);

/* The fewest events with which those tests hold their level. */
enum { LK_ENOUGH_EVENTS = 10 };

/* The same with sampling weights, whose variance is itself estimated from a few heavy rows. */
enum { LK_ENOUGH_SAMPLED_EVENTS = 30 };

/* Beside a much larger arm Wald's statistic is skewed. The errors of its two tails cancel, but a
 * one-sided test needs more events in the small arm; see docs/papers/trial-level.md. */
static inline bool lk_is_too_skewed(const lk_survival_options *options, double events, double n,
                                    double other_n) {
    return options->method == LK_TEST_WALD && options->alternative != LK_ALTERNATIVE_TWO_SIDED &&
           other_n > 2 * n && events < 3 * LK_ENOUGH_EVENTS;
}

/* With delayed entry, an event among few at risk moves all later survival, however many enter
 * afterwards. Pass each time's effective number at risk, in order, until this returns true.
 * `thinnest` starts as INFINITY. The thresholds are from docs/papers/survival-level.md. */
static inline bool lk_outgrows_thin_start(double at_risk, bool event, double *thinnest) {
    *thinnest = event && at_risk < *thinnest ? at_risk : *thinnest;
    const double least = *thinnest * (1 + 1e-9);
    return (least < 30 && at_risk > 1.5 * least) || (least < 100 && at_risk > 3 * least);
}

/* Whether that happens to an event of the curve up to `end`. */
bool lk_has_thin_start(const lk_curve *curve, double end);

/* Set the reason in the result's note if it applies, unless there is one already. */
static inline void lk_add_note(lk_inference *result, bool applies, lk_note note) {
    if (applies && result->note % LK_CAVEAT_NEAR_TIES == LK_NOTE_NONE) {
        result->note |= note;
    }
}

/* Given the result's estimate, se and df, fill in the test of `null` and the interval at `level`,
 * unless they are NaN. Wald's work on the log scale if `ratio`. */
void lk_infer_by_wald(bool ratio, double null, double level, lk_inference *result);
lk_status lk_infer_by_likelihood(const lk_parameter *parameter, double null, double level,
                                 lk_inference *result, lk_error *error);

/* The value of the contrast of two arms that is tested: by default that of no effect. */
static inline double lk_null_of(const lk_survival_options *options) {
    return isnan(options->null) ? options->contrast != LK_CONTRAST_DIFFERENCE : options->null;
}

/* Wald's limits, `q` standard errors out. */
void lk_wald_limits(bool ratio, double q, lk_inference *result);

/* The whole result for the mean of one curve. The options' method has been resolved. */
lk_status lk_infer_mean(const lk_km_mean *km, const lk_survival_options *options, lk_inference *out,
                        lk_error *error);

/* A rough cost of the method for each distinct time, to decide whether threads pay. */
static inline double lk_nanoseconds_per_time(const lk_survival_options *options) {
    return options->method != LK_TEST_EL ? 10 : isnan(options->level) ? 50 : 200;
}

/* The horizon for a sample that has curves: `tau`, or if that is NaN their smallest last time. */
double lk_horizon(const lk_fit *fit, int64_t sample, double tau);

/* The option `extend` of a function that does not offer it, so that no message advises it. */
enum { LK_CANNOT_EXTEND = INT32_MIN };

/* Refuse `tau`, since the follow-up of a curve's group ends at `allowed`. */
lk_status lk_refuse_horizon(const lk_fit *fit, int64_t curve, double tau, double allowed,
                            const lk_survival_options *options, lk_error *error);

/* Refuse a tau that some curve does not reach. */
lk_status lk_check_horizons(const lk_fit *fit, double tau, const lk_survival_options *options,
                            lk_error *error);

#endif
