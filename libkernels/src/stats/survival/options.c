#include "stats/survival/options.h"

#include "core/options.h"
#include "core/text.h"
#include "driver/generated/options.h"
#include "driver/grid.h"

enum { MAX_RESAMPLES = 10000000 };

lk_status lk_check_survival_nan_policy(int32_t nan_policy, lk_error *error) {
    if (nan_policy == LK_NAN_PROPAGATE) {
        return LK_INVALID(error, "nan_policy is 'propagate', which survival functions do not have; "
                                 "use 'raise' or 'omit'");
    }
    if (nan_policy != LK_NAN_OMIT && nan_policy != LK_NAN_RAISE) {
        return LK_INVALID(error, "nan_policy is %d; use an lk_nan_policy", (int)nan_policy);
    }
    return LK_OK;
}

static lk_status refuse_number(const char *name, double value, const char *advice,
                               lk_error *error) {
    const lk_number_text shown = lk_text_of_number(value);
    return LK_INVALID(error, "%s is %s; %s", name, shown.text, advice);
}

lk_status lk_check_survival_options(const lk_survival_options *options, lk_error *error) {
    LK_TRY(isnan(options->level) ? LK_OK : lk_check_level(options->level, error));
    if (options->alternative != LK_ALTERNATIVE_TWO_SIDED && options->level <= 0.5) {
        return refuse_number("level", options->level, "use more than 0.5 for a one-sided interval",
                             error);
    }
    if (isinf(options->null)) {
        return refuse_number("null", options->null, "use a finite number", error);
    }
    if (!(options->rho >= 0 && options->rho < INFINITY)) {
        return refuse_number("rho", options->rho, "use a finite number >= 0", error);
    }
    if (!(options->gamma >= 0 && options->gamma < INFINITY)) {
        return refuse_number("gamma", options->gamma, "use a finite number >= 0", error);
    }
    if (options->n_resamples < 1 || options->n_resamples > MAX_RESAMPLES) {
        return LK_INVALID(error, "n_resamples is %lld; use 1 to %d",
                          (long long)options->n_resamples, MAX_RESAMPLES);
    }
    return LK_OK;
}

lk_status lk_check_not_permutation(const lk_survival_options *options, lk_error *error) {
    if (options->method == LK_TEST_PERMUTATION) {
        return LK_INVALID(error, "method is 'permutation', which needs two arms; use 'wald' or "
                                 "'el', or compare arms with rmst_test");
    }
    return LK_OK;
}

lk_status lk_check_contrast(const lk_survival_options *options, lk_error *error) {
    if (options->contrast != LK_CONTRAST_DIFFERENCE && options->null <= 0) {
        return refuse_number("null", options->null,
                             "a ratio is positive, so use 1 to test for no effect", error);
    }
    if (options->method == LK_TEST_PERMUTATION && options->calibration != LK_CALIBRATION_DEFAULT) {
        return LK_INVALID(error, "calibration was given, but a permutation test calibrates itself; "
                                 "leave it out");
    }
    return LK_OK;
}

lk_status lk_check_tau(double tau, lk_error *error) {
    if (tau <= 0 || isinf(tau)) {
        return refuse_number("tau", tau, "use a finite time > 0, or leave it out for the largest",
                             error);
    }
    return LK_OK;
}

lk_status lk_check_survival_time(double t, lk_error *error) {
    return t >= 0 && t < INFINITY ? LK_OK : refuse_number("t", t, "use a finite time >= 0", error);
}

lk_status lk_check_survival_probability(double p, lk_error *error) {
    return p > 0 && p <= 1
               ? LK_OK
               : refuse_number("p", p, "use a probability above 0 and up to 1: 0.5 is the median",
                               error);
}

static lk_status begin(const lk_curves *curves, const lk_survival_options *given, const void *out,
                       lk_survival_options *options, lk_error *error) {
    LK_TRY(lk_adopt_survival_options(given, options, error));
    if (curves == NULL) {
        return LK_INVALID(error, "curves is NULL; pass what lk_kaplan_meier gave");
    }
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass an array for the results");
    }
    return lk_check_survival_options(options, error);
}

lk_status lk_survival_begin(const lk_curves *curves, bool stratified,
                            const lk_survival_options *given, const void *out,
                            lk_survival_options *options, lk_error *error) {
    LK_TRY(begin(curves, given, out, options, error));
    if (lk_fit_of(curves)->traits.stratified && !stratified) {
        return LK_INVALID(error,
                          "these curves have strata, which only comparisons of arms use; fit "
                          "them again without");
    }
    if (lk_fit_of(curves)->traits.competing) {
        return LK_INVALID(error,
                          "these curves are of competing risks; fit them with lk_kaplan_meier");
    }
    return LK_OK;
}

lk_status lk_incidence_begin(const lk_curves *curves, int64_t censored,
                             const lk_survival_options *given, const void *out,
                             lk_survival_options *options, lk_error *error) {
    LK_TRY(begin(curves, given, out, options, error));
    if (!lk_fit_of(curves)->traits.competing) {
        return LK_INVALID(error,
                          "these curves have no causes; fit them with lk_cumulative_incidence");
    }
    if (censored < -1 || censored >= curves->causes.length) {
        return LK_INVALID(error, "censored is %lld; use a row of the %lld causes, or -1",
                          (long long)censored, (long long)curves->causes.length);
    }
    return LK_OK;
}
