#include "stats/survival/inference.h"

#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/options.h"

lk_inference lk_inference_of(double estimate, double se) {
    return (lk_inference){
        isnan(estimate) ? NAN : estimate, isnan(se) ? NAN : se, NAN, NAN, NAN, NAN, NAN, NAN};
}

void lk_fill_missing(lk_inference *out, int64_t count) {
    const double none = lk_missing();
    for (int64_t i = 0; i < count; i++) {
        out[i] = (lk_inference){none, none, none, none, none, none, none, none};
    }
}

void lk_resolve_method(lk_survival_options *options, lk_test_method method) {
    if (options->method == LK_TEST_DEFAULT || options->method == LK_TEST_AUTO) {
        options->method = (int32_t)method;
    }
    if (options->calibration == LK_CALIBRATION_DEFAULT) {
        options->calibration =
            options->method == LK_TEST_EL ? LK_CALIBRATION_T : LK_CALIBRATION_NORMAL;
    }
}

/* The thresholds come from simulation; see docs/papers/survival-level.md. When nearly everyone has
 * the event the horizon no longer cuts off the skew of the lifetimes, and more events are needed.
 * An arm of a similar size cancels part of that skew, but a much larger one does not. */
bool lk_has_few_events(const lk_km_mean *km, double other_n) {
    const double usual = km->sampled != NULL ? LK_ENOUGH_SAMPLED_EVENTS : LK_ENOUGH_EVENTS;
    const double needed = km->tail_mass >= 0.15 ? usual : other_n > 2 * km->effective_n ? 50 : 30;
    return km->effective_events < needed * (1 - 1e-9);
}

bool lk_has_thin_start(const lk_curve *curve, double end) {
    double thinnest = INFINITY;
    bool thin = false;
    for (int64_t k = 0; curve->delayed && !thin && k < curve->n_times; k++) {
        const double at_risk = curve->events[k] + lk_curve_survivors(curve, k);
        thin = lk_outgrows_thin_start(at_risk * (curve->effective_n / curve->n),
                                      curve->events[k] > 0 && curve->time[k] <= end, &thinnest);
    }
    return thin;
}

static double two_sided(double z, double df) {
    return z == 0 ? 1 : isinf(z) ? 0 : 2 * lk_t_sf(fabs(z), df);
}

void lk_wald_limits(bool ratio, double q, lk_inference *result) {
    const double estimate = result->estimate;
    const double margin = result->se == 0 && !isnan(q) ? 0 : q * result->se;
    if (!isnan(margin)) {
        result->lower = ratio ? estimate * exp(-margin / estimate) : estimate - margin;
        result->upper = ratio ? estimate * exp(margin / estimate) : estimate + margin;
    }
}

void lk_infer_by_wald(bool ratio, double null, double level, lk_inference *result) {
    const double estimate = result->estimate;
    if (!isnan(null) && result->se > 0) {
        result->statistic = ratio ? (log(estimate) - log(null)) / (result->se / estimate)
                                  : (estimate - null) / result->se;
        result->pvalue = two_sided(result->statistic, result->df);
    }
    lk_wald_limits(ratio, lk_critical_value(level, result->df), result);
}

lk_status lk_infer_by_likelihood(const lk_parameter *parameter, double null, double level,
                                 lk_inference *result, lk_error *error) {
    bool solved = true;
    if (!isnan(null)) {
        LK_TRY(lk_likelihood_test(parameter, null, &result->statistic, error));
        result->pvalue = two_sided(sqrt(result->statistic), result->df);
        solved = !isnan(result->statistic);
    }
    const double q = lk_critical_value(level, result->df);
    if (!isnan(q)) {
        LK_TRY(lk_likelihood_interval(parameter, q, &result->lower, &result->upper, error));
        solved &= !isnan(result->lower) && !isnan(result->upper);
        /* The limits are found from the ends of the range, and may round past the estimate. */
        result->lower = result->lower > result->estimate ? result->estimate : result->lower;
        result->upper = result->upper < result->estimate ? result->estimate : result->upper;
    } else if (!isnan(level) && result->se == 0) {
        result->lower = result->upper = result->estimate;
    }
    lk_add_note(result, !solved, LK_NOTE_UNSOLVED);
    lk_add_note(result, isinf(result->statistic), LK_NOTE_INFEASIBLE);
    return LK_OK;
}

lk_status lk_infer_mean(const lk_km_mean *km, const lk_survival_options *options, lk_inference *out,
                        lk_error *error) {
    *out = lk_inference_of(km->mean, lk_km_mean_se(km, options->variance));
    out->df = options->calibration == LK_CALIBRATION_NORMAL ? INFINITY
              : km->effective_n > 1 + 1e-12                 ? km->effective_n - 1
                                                            : NAN;
    lk_add_note(out, out->se == 0, LK_NOTE_NO_VARIATION);
    lk_add_note(out, isnan(out->se), LK_NOTE_ONE_EVENT);
    lk_add_note(out, isnan(out->df), LK_NOTE_NO_DF);
    if (options->method == LK_TEST_EL) {
        const lk_parameter mean = {.other = km};
        return lk_infer_by_likelihood(&mean, options->null, options->level, out, error);
    }
    lk_infer_by_wald(false, options->null, options->level, out);
    return LK_OK;
}

double lk_horizon(const lk_fit *fit, int64_t sample, double tau) {
    double least = INFINITY;
    for (int64_t c = fit->first[sample]; isnan(tau) && c < fit->first[sample + 1]; c++) {
        least = fmin(least, lk_curve_last_time(&fit->curves[c]));
    }
    return isnan(tau) ? least : tau;
}

lk_status lk_refuse_horizon(const lk_fit *fit, int64_t curve, double tau, double allowed,
                            const lk_survival_options *options, lk_error *error) {
    const lk_text arm = fit->traits.grouped ? lk_text_of_group(fit, options, fit->view.group[curve])
                                            : (lk_text){""};
    const lk_number_text asked = lk_text_of_number(tau);
    const lk_number_text most = lk_text_of_number(allowed);
    const lk_text where = lk_place_of_curve(fit, curve);
    const char *unit = fit->traits.durations ? " days" : "";
    return LK_INVALID(error,
                      "tau is %s%s, past the end of follow-up%s%s%s, where the curve is unknown; "
                      "use a tau of at most %s%s%s",
                      asked.text, unit, fit->traits.grouped ? " of arm " : "", arm.text, where.text,
                      most.text, unit,
                      options->extend == LK_CANNOT_EXTEND
                          ? ""
                          : ", or extend=True to assume that no further event occurs");
}

lk_status lk_check_horizons(const lk_fit *fit, double tau, const lk_survival_options *options,
                            lk_error *error) {
    LK_TRY(lk_check_tau(tau, error));
    const bool extends = options->extend != 0 && options->extend != LK_CANNOT_EXTEND;
    for (int64_t s = 0; !extends && s < fit->view.samples; s++) {
        int64_t shortest = -1;
        double allowed = tau;
        for (int64_t c = fit->first[s]; c < fit->first[s + 1]; c++) {
            if (!fit->curves[c].ends_at_zero && lk_curve_last_time(&fit->curves[c]) < allowed) {
                allowed = lk_curve_last_time(&fit->curves[c]);
                shortest = c;
            }
        }
        LK_TRY(shortest < 0 ? LK_OK
                            : lk_refuse_horizon(fit, shortest, tau, allowed, options, error));
    }
    return LK_OK;
}
