/* From the declared robust functions to their sets of estimators, requests and drivers. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/robust/intervals.h"
#include "stats/robust/reduce.h"
#include "stats/robust/weighted/weighted.h"
#include "stats/robust/windows/hampel.h"
#include "stats/robust/windows/rolling.h"

/* One estimator, or one for each of several quantiles. */
typedef struct estimators {
    lk_estimator_set set;
    lk_estimator_spec specs[LK_MOST_REALS];
} estimators;

static double parameter_of(int estimator, const lk_options *options, int index) {
    switch (estimator) {
    case LK_ESTIMATOR_QUANTILE:
        return options->quantiles.values[index];
    case LK_ESTIMATOR_TRIMMED_MEAN:
        return options->proportion;
    case LK_ESTIMATOR_BIWEIGHT_LOC:
    case LK_ESTIMATOR_BIWEIGHT_SCALE:
        return options->c;
    case LK_ESTIMATOR_HUBER:
        return options->k;
    default:
        return 0;
    }
}

static lk_status estimators_for(int estimator, const lk_options *options, estimators *out,
                                lk_error *error) {
    const bool quantiles = estimator == LK_ESTIMATOR_QUANTILE;
    const int count = quantiles ? options->quantiles.count : 1;
    for (int i = 0; i < count; i++) {
        out->specs[i] = (lk_estimator_spec){estimator, parameter_of(estimator, options, i)};
    }
    return lk_estimator_set_of(out->specs, count, &options->robust, &out->set, error);
}

lk_status lk_check_estimators(int variant, const lk_options *options, lk_error *error) {
    estimators chosen;
    return estimators_for(variant, options, &chosen, error);
}

lk_status lk_run_estimators(int variant, const lk_options *options, lk_call *call) {
    estimators chosen;
    LK_TRY(estimators_for(variant, options, &chosen, call->error));
    lk_call_set(call, LK_WEIGHTS, options->robust.weights); /* The typed functions' way to them. */
    return lk_call_has(call, LK_WEIGHTS) ? lk_reduce_weighted(&chosen.set, call)
                                         : lk_reduce_estimators(&chosen.set, call);
}

lk_status lk_run_rolling_estimators(int variant, const lk_options *options, lk_call *call) {
    estimators chosen;
    LK_TRY(estimators_for(variant, options, &chosen, call->error));
    lk_call_set(call, LK_WEIGHTS, options->robust.weights);
    return lk_call_has(call, LK_WEIGHTS) ? lk_roll_weighted(&chosen.set, &options->window, call)
                                         : lk_roll_estimators(&chosen.set, &options->window, call);
}

lk_status lk_check_sigma_clip(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    const lk_clip_options *rule = &options->clip;
    const char *const names[] = {"n_sigmas", "sigma_lower", "sigma_upper"};
    const double sigmas[] = {rule->n_sigmas, rule->sigma_lower, rule->sigma_upper};
    for (int i = 0; i < LK_COUNT(sigmas); i++) {
        if (sigmas[i] <= 0 || (i == 0 && isnan(sigmas[i]))) {
            return LK_INVALID(error, "%s is %g; use a number above 0", names[i], sigmas[i]);
        }
    }
    if (rule->max_iter == 0 || rule->max_iter < -1) {
        return LK_INVALID(error, "max_iter is %lld; use 1 or more, or None for no limit",
                          (long long)rule->max_iter);
    }
    if (rule->center > LK_LOCATION_MEAN || rule->scale > LK_SCALE_STD) {
        return LK_INVALID(error, "sigma_clip has no such center or scale; use the median or the "
                                 "mean, and the std or the scaled MAD");
    }
    return LK_OK;
}

lk_status lk_run_sigma_clip(int variant, const lk_options *options, lk_call *call) {
    LK_TRY(lk_check_sigma_clip(variant, options, call->error));
    lk_clip_options rule = options->clip;
    rule.sigma_lower = isnan(rule.sigma_lower) ? rule.n_sigmas : rule.sigma_lower;
    rule.sigma_upper = isnan(rule.sigma_upper) ? rule.n_sigmas : rule.sigma_upper;
    const lk_estimator_spec spec = {LK_ESTIMATOR_SIGMA_CLIP};
    lk_estimator_set set = lk_default_estimator_set(&spec, 1);
    set.options.nan_policy = rule.nan_policy;
    set.clip = &rule;
    return lk_reduce_estimators(&set, call);
}

lk_status lk_check_hampel(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_hampel_check((lk_hampel_rule){options->n_sigmas, options->min_scale}, error);
}

lk_status lk_run_hampel(int variant, const lk_options *options, lk_call *call) {
    const lk_hampel_rule rule = {options->n_sigmas, options->min_scale};
    LK_TRY(lk_check_hampel(variant, options, call->error));
    if (options->robust.weights != NULL) {
        return LK_INVALID(call->error, "hampel takes no weights; leave them NULL");
    }
    return lk_roll_hampel(rule, options->robust.nan_policy, &options->window, call);
}

lk_status lk_check_intervals(int variant, const lk_options *options, lk_error *error) {
    lk_interval_request request;
    return lk_interval_request_of((lk_goal)variant, &options->interval, &request, error);
}

lk_status lk_run_intervals(int variant, const lk_options *options, lk_call *call) {
    lk_interval_request request;
    LK_TRY(lk_interval_request_of((lk_goal)variant, &options->interval, &request, call->error));
    return lk_reduce_intervals(&request, call);
}

bool lk_uses_components(const lk_options *options) {
    return lk_has_components(&(lk_interval_request){LK_GOAL_SCALE_INTERVAL, options->interval});
}

/* This entry point is not generated, since it hands its components to a second output. */
lk_status lk_scale_interval(const lk_column *x, const lk_interval_options *options, double *out,
                            double *components, lk_error *error) {
    double all[LK_INTERVAL_FIELDS + LK_MEMBERS * LK_MEMBER_FIELDS];
    for (int i = 0; i < LK_COUNT(all); i++) {
        all[i] = lk_missing();
    }
    lk_interval_request request;
    LK_TRY(lk_interval_request_of(LK_GOAL_SCALE_INTERVAL, options, &request, error));
    lk_call call = lk_call_of(x, NULL, NULL, out == NULL ? NULL : all, error);
    LK_TRY(lk_reduce_intervals(&request, &call));
    if (out != NULL) {
        memcpy(out, all, LK_INTERVAL_FIELDS * sizeof *out);
    }
    if (components != NULL) {
        memcpy(components, all + LK_INTERVAL_FIELDS, sizeof *all * LK_MEMBERS * LK_MEMBER_FIELDS);
    }
    return LK_OK;
}
