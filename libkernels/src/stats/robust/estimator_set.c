#include "stats/robust/estimator_set.h"

#include "core/error.h"
#include "driver/generated/options.h"

enum { MOST_STEPS = 10000, MOST_SELECTIONS = 6 };

lk_estimator_set lk_default_estimator_set(const lk_estimator_spec *specs, int count) {
    return (lk_estimator_set){specs, count, LK_DEFAULTS.robust};
}

static lk_status check_spec(lk_estimator_spec spec, lk_error *error) {
    if (spec.estimator == LK_ESTIMATOR_QUANTILE && !(spec.parameter >= 0 && spec.parameter <= 1)) {
        return LK_INVALID(error, "q is %g; use a probability from 0 to 1, such as 0.9 for 90%%",
                          spec.parameter);
    }
    if (spec.estimator == LK_ESTIMATOR_TRIMMED_MEAN &&
        !(spec.parameter >= 0 && spec.parameter < 0.5)) {
        return LK_INVALID(error,
                          "proportion is %g; it is cut from each end, so use 0 or more and less "
                          "than 0.5",
                          spec.parameter);
    }
    const bool biweight = spec.estimator == LK_ESTIMATOR_BIWEIGHT_LOC ||
                          spec.estimator == LK_ESTIMATOR_BIWEIGHT_SCALE;
    if ((biweight || spec.estimator == LK_ESTIMATOR_HUBER) &&
        !(spec.parameter >= 1e-3 && spec.parameter <= 1e12)) {
        return LK_INVALID(error, "%s is %g; use a number of scales from 0.001 to 1e12",
                          biweight ? "c" : "k", spec.parameter);
    }
    return LK_OK;
}

static lk_status check_options(const lk_robust_options *given, lk_error *error) {
    const struct {
        const char *name;
        double value;
        bool allowed;
        const char *wanted;
    } rules[] = {{"constant", given->constant, !(given->constant <= 0), "a finite number above 0"},
                 {"center", given->center, true, "a finite number"},
                 {"loc", given->loc, true, "a finite number"},
                 {"scale", given->scale, !(given->scale < 0), "a finite number, 0 or more"},
                 {"implosion_bound", given->implosion_bound, given->implosion_bound >= 0,
                  "a finite number, 0 or more"},
                 {"tol", given->tol, given->tol >= 0, "a finite number, 0 or more"},
                 {"max_iter", (double)given->max_iter,
                  given->max_iter >= 1 && given->max_iter <= MOST_STEPS, "1 to 10000"},
                 {"finite_correction", given->finite_correction,
                  given->finite_correction >= -1 && given->finite_correction <= 1,
                  "0, 1, or -1 for the default"}};
    for (int i = 0; i < LK_COUNT(rules); i++) {
        if (!rules[i].allowed || isinf(rules[i].value)) {
            return LK_INVALID(error, "%s is %g; use %s", rules[i].name, rules[i].value,
                              rules[i].wanted);
        }
    }
    return LK_OK;
}

lk_status lk_estimator_set_of(const lk_estimator_spec *specs, int count,
                              const lk_robust_options *options, lk_estimator_set *out,
                              lk_error *error) {
    lk_estimator_set estimators = lk_default_estimator_set(specs, count);
    LK_TRY(lk_adopt_robust_options(options, &estimators.options, error));
    LK_TRY(check_options(&estimators.options, error));
    for (int i = 0; i < count; i++) {
        LK_TRY(check_spec(specs[i], error));
    }
    *out = estimators;
    return LK_OK;
}

bool lk_estimator_set_sorts(const lk_estimator_set *estimators) {
    bool sorts = estimators->count > MOST_SELECTIONS;
    for (int i = 0; i < estimators->count; i++) {
        const int estimator = estimators->specs[i].estimator;
        sorts |= estimator == LK_ESTIMATOR_GMD || estimator == LK_ESTIMATOR_QN ||
                 estimator == LK_ESTIMATOR_SN || estimator == LK_ESTIMATOR_PSEUDOMEDIAN ||
                 lk_field_count(estimator) > 1;
    }
    return sorts;
}

bool lk_estimator_set_only_ranks(const lk_estimator_set *estimators) {
    bool only = true;
    for (int i = 0; i < estimators->count; i++) {
        const int estimator = estimators->specs[i].estimator;
        only &= estimator == LK_ESTIMATOR_MEDIAN || estimator == LK_ESTIMATOR_QUANTILE ||
                estimator == LK_ESTIMATOR_MAD_SCALED || estimator == LK_ESTIMATOR_IQR_SCALED;
    }
    return only;
}

double lk_estimator_set_nanoseconds(const lk_estimator_set *estimators) {
    double total = 1;
    for (int i = 0; i < estimators->count; i++) {
        const int estimator = estimators->specs[i].estimator;
        const bool heavy = estimator == LK_ESTIMATOR_QN || estimator == LK_ESTIMATOR_SN ||
                           estimator == LK_ESTIMATOR_ROB_LOC ||
                           estimator == LK_ESTIMATOR_ROB_SCALE ||
                           estimator == LK_ESTIMATOR_PSEUDOMEDIAN || lk_field_count(estimator) > 1;
        total += heavy ? 4 : 0.25;
    }
    return total;
}
