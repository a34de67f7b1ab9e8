/* The two-sample test of restricted mean survival times: their difference or ratio, with a p-value
 * and an interval by Wald's method, empirical likelihood or permutation. */
#include "core/error.h"
#include "core/warning.h"
#include "stats/survival/arms.h"
#include "stats/survival/options.h"
#include "stats/survival/permutation.h"

static bool can_shuffle(const lk_curve *arms) {
    return !arms[0].fractional && !arms[0].delayed && !arms[1].delayed &&
           arms[0].n + arms[1].n <= (double)LK_MAX_SHUFFLED;
}

static lk_status refuse_shuffling(const lk_curve *arms, lk_error *error) {
    if (arms[0].fractional || arms[0].delayed || arms[1].delayed) {
        return LK_INVALID(error,
                          "a permutation test shuffles whole subjects who are at risk from the "
                          "start, but these have %s; use method='el' or 'wald', whose note says if "
                          "there are too few events for them",
                          arms[0].fractional ? "fractional weights" : "delayed entry");
    }
    return LK_INVALID(error,
                      "a permutation test shuffles at most %d subjects, and these are %.0f; use "
                      "method='el' or 'wald', whose note says if there are too few events for them",
                      LK_MAX_SHUFFLED, arms[0].n + arms[1].n);
}

typedef struct comparison {
    lk_comparison common; /* Its options have the method for samples with enough events. */
    bool automatic;       /* The others get the permutation test, if possible. */
    bool calibrated;      /* The caller chose a calibration, which that test does not have. */
} comparison;

/* The curves of a pair without strata, in the order of their labels. Returns whether the reference
 * is the second. */
static bool curves_of(const lk_fit *fit, const lk_pair *pair, lk_curve *out) {
    const bool swapped = pair->groups[0] > pair->groups[1];
    const int64_t *bounds = fit->first + pair->sample;
    for (int a = 0; a < 2; a++) {
        out[a ^ swapped] =
            fit->curves[lk_curve_of_group(fit, bounds[0], bounds[1], pair->groups[a])];
    }
    return swapped;
}

static lk_status describe_arm(const lk_km_mean *km, int64_t group, lk_survival_options options,
                              lk_arm *out, lk_error *error) {
    lk_inference own;
    options.null = NAN;
    LK_TRY(lk_infer_mean(km, &options, &own, error));
    *out = (lk_arm){group, km->n, km->observed, own.estimate, own.se, own.lower, own.upper};
    return LK_OK;
}

static lk_status infer_contrast(const lk_curve *curves, bool swapped, const lk_km_mean *arms,
                                const lk_survival_options *options, lk_inference *out,
                                lk_worker *worker) {
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    const double null = lk_null_of(options);
    if (options->method == LK_TEST_EL) {
        const lk_parameter contrast = {&arms[1], &arms[0], ratio};
        return lk_infer_by_likelihood(
            &contrast, isnan(out->estimate) ? NAN : null,
            out->note == LK_NOTE_RATIO_OF_ZERO ? NAN : lk_two_sided_level(options), out,
            &worker->error);
    }
    lk_infer_by_wald(ratio, null, lk_two_sided_level(options), out);
    if (options->method != LK_TEST_PERMUTATION) {
        return LK_OK;
    }
    out->df = NAN;
    return isnan(out->statistic)
               ? LK_OK
               : lk_infer_by_permutation(curves, swapped, options, false, out, worker);
}

/* The automatic method for a sample with few events: the permutation test, or where that is ruled
 * out the likelihood with a warning. */
static lk_status infer_from_few_events(const comparison *job, const lk_curve *curves, bool swapped,
                                       const lk_km_mean *arms, lk_inference *out,
                                       lk_worker *worker) {
    const lk_survival_options *options = &job->common.options;
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    const double null = lk_null_of(options);
    const bool alike = arms[0].se == 0 && arms[1].se == 0 && arms[0].mean == arms[1].mean;
    /* Without a standard error, shuffles can test only that the arms do not differ at all. */
    const bool testable = out->se > 0 || (null == ratio && !alike);
    if (testable && !job->calibrated && can_shuffle(curves)) {
        out->df = INFINITY;
        lk_infer_by_wald(ratio, null, NAN, out);
        out->df = NAN;
        out->note = (out->note == LK_NOTE_NO_DF ? LK_NOTE_NONE : out->note) | LK_CAVEAT_PERMUTED;
        return lk_infer_by_permutation(curves, swapped, options, true, out, worker);
    }
    if (!alike || null != ratio) { /* Otherwise p is 1, as by any method. */
        lk_warn("rmst_test: an arm has too few events for empirical likelihood, so its p-value may "
                "be far too small, but the permutation test cannot replace it here; that needs "
                "whole weights, at most 1e7 subjects, no delayed entry and no calibration");
    }
    return infer_contrast(curves, swapped, arms, options, out, worker);
}

static lk_status compare_pair(void *context, int64_t index, lk_worker *worker) {
    const comparison *job = context;
    const lk_survival_options *options = &job->common.options;
    const lk_fit *fit = job->common.fit;
    const lk_pair *pair = &job->common.pairs[index];
    if (pair->groups[0] < 0) {
        return LK_OK;
    }
    const double tau = lk_horizon(fit, pair->sample, job->common.time);
    lk_curve curves[2];
    const bool swapped = curves_of(fit, pair, curves);
    lk_km_mean arms[2];
    for (int a = 0; a < 2; a++) {
        if (!lk_km_mean_of_rmst(&curves[a ^ swapped], tau, &worker->scratch[a], &arms[a])) {
            return LK_NO_MEMORY(&worker->error);
        }
        if (job->common.arms != NULL) {
            LK_TRY(describe_arm(&arms[a], pair->groups[a], *options,
                                &job->common.arms[2 * index + a], &worker->error));
        }
        if (options->contrast == LK_CONTRAST_RMTL_RATIO) {
            for (int64_t i = 0; i <= arms[a].count; i++) {
                arms[a].g[i] = tau - arms[a].g[i];
            }
            lk_km_mean_compute(&arms[a]);
        }
    }
    lk_inference *out = &job->common.out[index];
    *out = lk_estimate_contrast(arms, options);
    out->tau = tau;
    const bool few = lk_has_few_events(&arms[0], arms[1].effective_n) ||
                     lk_has_few_events(&arms[1], arms[0].effective_n);
    LK_TRY(few && job->automatic ? infer_from_few_events(job, curves, swapped, arms, out, worker)
                                 : infer_contrast(curves, swapped, arms, options, out, worker));
    const bool shuffled =
        options->method == LK_TEST_PERMUTATION || (out->note & LK_CAVEAT_PERMUTED);
    lk_apply_alternative(options, shuffled, out);
    out->note |= few && !shuffled ? LK_CAVEAT_FEW_EVENTS : 0;
    for (int a = 0; a < 2; a++) {
        const bool skewed = lk_is_too_skewed(options, arms[a].effective_events, arms[a].effective_n,
                                             arms[1 - a].effective_n);
        out->note |= skewed ? LK_CAVEAT_FEW_EVENTS : 0;
    }
    out->note |= lk_caveats_of(fit, &curves[0]) | lk_caveats_of(fit, &curves[1]);
    lk_add_note(out, arms[0].se == 0 || arms[1].se == 0, LK_NOTE_ARM_WITHOUT_EVENTS);
    lk_add_note(out, lk_has_thin_start(&curves[0], tau) || lk_has_thin_start(&curves[1], tau),
                LK_NOTE_THIN_START);
    return LK_OK;
}

/* A rough cost of all samples, to decide whether threads pay. */
static double nanoseconds_for(const comparison *job) {
    const lk_fit *fit = job->common.fit;
    const lk_survival_options *options = &job->common.options;
    const double resamples = (double)options->n_resamples;
    const double n_times = (double)(fit->n_times + 20 * fit->view.count);
    double total =
        n_times *
        (options->method == LK_TEST_PERMUTATION ? 2 * resamples : lk_nanoseconds_per_time(options));
    for (int64_t c = 0; job->automatic && c < fit->view.count; c++) {
        total += fit->curves[c].points <= LK_ENOUGH_EVENTS ? 20 * resamples : 0;
    }
    return total;
}

static lk_status compare_pairs(lk_comparison *common, lk_error *error) {
    const lk_fit *fit = common->fit;
    for (int64_t i = 0; common->options.method == LK_TEST_PERMUTATION && i < common->count; i++) {
        lk_curve curves[2];
        if (common->pairs[i].groups[0] >= 0) {
            (void)curves_of(fit, &common->pairs[i], curves);
            LK_TRY(can_shuffle(curves) ? LK_OK : refuse_shuffling(curves, error));
        }
    }
    LK_TRY(lk_check_horizons(fit, common->time, &common->options, error));
    return lk_for_each(common->count, nanoseconds_for((comparison *)common),
                       fit->traits.stratified ? lk_compare_stratified_rmst : compare_pair, common,
                       error);
}

lk_status lk_rmst_test(const lk_curves *curves, double tau, const lk_survival_options *options,
                       lk_inference *out, lk_arm *arms, lk_error *error) {
    comparison job = {{.fit = lk_fit_of(curves), .time = tau, .out = out, .arms = arms}};
    lk_survival_options *chosen = &job.common.options;
    LK_TRY(lk_survival_begin(curves, true, options, out, chosen, error));
    LK_TRY(lk_check_contrast(chosen, error));
    LK_TRY(lk_check_sampling_options(job.common.fit, chosen, error));
    const bool stratified = job.common.fit->traits.stratified;
    if (stratified && (chosen->method == LK_TEST_EL || chosen->method == LK_TEST_PERMUTATION)) {
        return LK_INVALID(error, "method is '%s', which does not take strata; use method='wald'",
                          chosen->method == LK_TEST_EL ? "el" : "permutation");
    }
    const bool wald_only = stratified || lk_fit_is_sampled(job.common.fit);
    job.automatic =
        !wald_only && (chosen->method == LK_TEST_DEFAULT || chosen->method == LK_TEST_AUTO);
    job.calibrated = chosen->calibration != LK_CALIBRATION_DEFAULT;
    lk_resolve_method(chosen, wald_only ? LK_TEST_WALD : LK_TEST_EL);
    return lk_compare_arms(&job.common, compare_pairs, error);
}
