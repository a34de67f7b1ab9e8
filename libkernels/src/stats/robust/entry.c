/* The typed entry points of the robust estimators. */
#include "core/error.h"
#include "stats/robust/intervals.h"
#include "stats/robust/reduce.h"
#include "stats/robust/windows/hampel.h"
#include "stats/robust/windows/rolling.h"

static lk_status reduce(lk_estimator_spec spec, const lk_column *x,
                        const lk_robust_options *options, double *out, lk_error *error) {
    lk_estimator_set estimators;
    LK_TRY(lk_estimator_set_of(&spec, 1, options, &estimators, error));
    lk_call call = lk_call_of(x, NULL, NULL, out, error);
    return lk_reduce_estimators(&estimators, &call);
}

#define OF_SAMPLE(name, estimator)                                                                 \
    lk_status name(const lk_column *x, const lk_robust_options *options, double *out,              \
                   lk_error *error) {                                                              \
        return reduce((lk_estimator_spec){estimator}, x, options, out, error);                     \
    }

OF_SAMPLE(lk_median, LK_ESTIMATOR_MEDIAN)
OF_SAMPLE(lk_sd_c4, LK_ESTIMATOR_SD_C4)
OF_SAMPLE(lk_gmd, LK_ESTIMATOR_GMD)
OF_SAMPLE(lk_adm, LK_ESTIMATOR_ADM)
OF_SAMPLE(lk_mad_scaled, LK_ESTIMATOR_MAD_SCALED)
OF_SAMPLE(lk_iqr_scaled, LK_ESTIMATOR_IQR_SCALED)
OF_SAMPLE(lk_qn, LK_ESTIMATOR_QN)
OF_SAMPLE(lk_sn, LK_ESTIMATOR_SN)
OF_SAMPLE(lk_rob_loc, LK_ESTIMATOR_ROB_LOC)
OF_SAMPLE(lk_rob_scale, LK_ESTIMATOR_ROB_SCALE)

lk_status lk_quantile(const lk_column *x, double q, const lk_robust_options *options, double *out,
                      lk_error *error) {
    return reduce((lk_estimator_spec){LK_ESTIMATOR_QUANTILE, q}, x, options, out, error);
}

lk_status lk_trimmed_mean(const lk_column *x, double proportion, const lk_robust_options *options,
                          double *out, lk_error *error) {
    return reduce((lk_estimator_spec){LK_ESTIMATOR_TRIMMED_MEAN, proportion}, x, options, out,
                  error);
}

static lk_status infer(lk_goal goal, const lk_column *x, const lk_interval_options *options,
                       double *out, lk_error *error) {
    lk_interval_request request;
    LK_TRY(lk_interval_request_of(goal, options, &request, error));
    lk_call call = lk_call_of(x, NULL, NULL, out, error);
    return lk_reduce_intervals(&request, &call);
}

lk_status lk_scale_robust(const lk_column *x, const lk_interval_options *options, double *out,
                          lk_error *error) {
    return infer(LK_GOAL_SCALE, x, options, out, error);
}

lk_status lk_scale_interval(const lk_column *x, const lk_interval_options *options, double *out,
                            double *components, lk_error *error) {
    double all[LK_INTERVAL_FIELDS + LK_MEMBERS * LK_MEMBER_FIELDS];
    for (int i = 0; i < LK_COUNT(all); i++) {
        all[i] = lk_missing();
    }
    LK_TRY(infer(LK_GOAL_SCALE_INTERVAL, x, options, out == NULL ? NULL : all, error));
    if (out != NULL) {
        memcpy(out, all, LK_INTERVAL_FIELDS * sizeof *out);
    }
    if (components != NULL) {
        memcpy(components, all + LK_INTERVAL_FIELDS, sizeof *all * LK_MEMBERS * LK_MEMBER_FIELDS);
    }
    return LK_OK;
}

lk_status lk_location_interval(const lk_column *x, const lk_interval_options *options, double *out,
                               lk_error *error) {
    return infer(LK_GOAL_LOCATION_INTERVAL, x, options, out, error);
}

static lk_status roll(lk_estimator_spec spec, const lk_column *x, const lk_window *window,
                      const lk_robust_options *options, double *out, lk_error *error) {
    lk_estimator_set estimators;
    LK_TRY(lk_estimator_set_of(&spec, 1, options, &estimators, error));
    lk_call call = lk_call_of(x, NULL, NULL, out, error);
    return lk_roll_estimators(&estimators, window, &call);
}

#define OF_WINDOWS(name, estimator)                                                                \
    lk_status name(const lk_column *x, const lk_window *window, const lk_robust_options *options,  \
                   double *out, lk_error *error) {                                                 \
        return roll((lk_estimator_spec){estimator}, x, window, options, out, error);               \
    }

OF_WINDOWS(lk_rolling_median, LK_ESTIMATOR_MEDIAN)
OF_WINDOWS(lk_rolling_mad_scaled, LK_ESTIMATOR_MAD_SCALED)
OF_WINDOWS(lk_rolling_iqr_scaled, LK_ESTIMATOR_IQR_SCALED)
OF_WINDOWS(lk_rolling_adm, LK_ESTIMATOR_ADM)
OF_WINDOWS(lk_rolling_gmd, LK_ESTIMATOR_GMD)
OF_WINDOWS(lk_rolling_qn, LK_ESTIMATOR_QN)
OF_WINDOWS(lk_rolling_sn, LK_ESTIMATOR_SN)
OF_WINDOWS(lk_rolling_rob_loc, LK_ESTIMATOR_ROB_LOC)
OF_WINDOWS(lk_rolling_rob_scale, LK_ESTIMATOR_ROB_SCALE)

lk_status lk_rolling_quantile(const lk_column *x, const lk_window *window, double q,
                              const lk_robust_options *options, double *out, lk_error *error) {
    return roll((lk_estimator_spec){LK_ESTIMATOR_QUANTILE, q}, x, window, options, out, error);
}

lk_status lk_hampel(const lk_column *x, const lk_window *window, double n_sigmas, double min_scale,
                    const lk_robust_options *options, double *out, lk_error *error) {
    const lk_hampel_rule rule = {n_sigmas, min_scale};
    lk_estimator_set checked;
    LK_TRY(lk_estimator_set_of(NULL, 0, options, &checked, error));
    LK_TRY(lk_hampel_check(rule, error));
    lk_call call = lk_call_of(x, NULL, NULL, out, error);
    return lk_roll_hampel(rule, checked.options.nan_policy, window, &call);
}
