/* The two-sample test of restricted mean survival times: their difference or ratio, with a p-value
 * and an interval by Wald's method, empirical likelihood or permutation. */
#include "core/error.h"
#include "core/warning.h"
#include "stats/survival/inference.h"
#include "stats/survival/options.h"
#include "stats/survival/permutation.h"

static lk_status refuse_arms(const lk_fit *fit, int64_t sample, const lk_survival_options *options,
                             lk_error *error) {
    const int64_t first = fit->first[sample];
    const int64_t count = fit->first[sample + 1] - first;
    const lk_place where = lk_place_of_sample(sample, fit->view.samples);
    lk_text list = {""};
    for (int64_t i = 0; i < count && i <= LK_LISTED; i++) {
        const lk_text name = lk_text_of_group(fit, options, fit->view.group[first + i]);
        lk_text_append(&list, i, name.text);
    }
    if (count == 1) {
        return lk_refuse_lone_arm(list.text, where.text, error);
    }
    if (count == 2) {
        const lk_text name = lk_text_of_group(fit, options, options->reference);
        return LK_INVALID(error, "reference is %s, but the arms%s are %s; name one of them",
                          name.text, where.text, list.text);
    }
    return LK_INVALID(error,
                      "group has %lld arms%s (%s), but two are needed; keep the rows of two of "
                      "them, or compare all with logrank",
                      (long long)count, where.text, list.text);
}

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

static lk_status check_arms(const lk_fit *fit, const lk_survival_options *options,
                            lk_error *error) {
    LK_TRY(lk_check_grouped(fit, error));
    const int64_t reference = options->reference;
    if (reference < -1 || reference >= fit->view.groups) {
        return LK_INVALID(error, "reference is %lld; use a row of the %lld labels, or -1",
                          (long long)reference, (long long)fit->view.groups);
    }
    for (int64_t s = 0; s < fit->view.samples; s++) {
        const int64_t count = fit->first[s + 1] - fit->first[s];
        const int64_t *groups = fit->view.group + fit->first[s];
        if (count == 0) {
            continue;
        }
        if (count != 2 || (reference >= 0 && reference != groups[0] && reference != groups[1])) {
            return refuse_arms(fit, s, options, error);
        }
        if (options->method == LK_TEST_PERMUTATION && !can_shuffle(fit->curves + fit->first[s])) {
            return refuse_shuffling(fit->curves + fit->first[s], error);
        }
    }
    return LK_OK;
}

typedef struct comparison {
    const lk_fit *fit;
    lk_survival_options options; /* With the method for samples that have enough events. */
    bool automatic;              /* The others get the permutation test, if possible. */
    bool calibrated; /* The caller chose a calibration, which that test does not have. */
    double tau;
    lk_inference *out;
    lk_arm *arms;
} comparison;

static lk_status describe_arm(const lk_km_mean *km, int64_t group, lk_survival_options options,
                              lk_arm *out, lk_error *error) {
    lk_inference own;
    options.null = NAN;
    LK_TRY(lk_infer_mean(km, &options, &own, error));
    *out = (lk_arm){group, km->n, km->observed, own.estimate, own.se, own.lower, own.upper};
    return LK_OK;
}

/* The degrees of freedom of the calibration. `se` holds each arm's contribution to the standard
 * error of the contrast, for the Welch-Satterthwaite formula. */
static double degrees_of_freedom(const lk_km_mean *arms, const double *se, int32_t calibration) {
    if (calibration == LK_CALIBRATION_NORMAL) {
        return INFINITY;
    }
    const double n[2] = {arms[0].effective_n, arms[1].effective_n};
    double df = n[0] + n[1] - 2;
    const double total = hypot(se[0], se[1]);
    if (calibration == LK_CALIBRATION_WELCH && total != 0) {
        double sum = 0;
        for (int a = 0; a < 2; a++) {
            const double proportion = (se[a] / total) * (se[a] / total);
            sum += proportion == 0 ? 0 : n[a] > 1 ? proportion * proportion / (n[a] - 1) : NAN;
        }
        df = 1 / sum;
    }
    return df > 0 ? df : NAN;
}

/* The estimate, its standard error and its degrees of freedom. The reference is arms[0]. */
static lk_inference estimate_contrast(const lk_km_mean *arms, const lk_survival_options *options) {
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    double se[2];
    for (int a = 0; a < 2; a++) {
        se[a] = lk_km_mean_se(&arms[a], options->variance);
        se[a] = ratio && se[a] != 0 ? se[a] / arms[a].mean : se[a];
    }
    const double estimate = ratio ? arms[1].mean / arms[0].mean : arms[1].mean - arms[0].mean;
    const bool of_zero = ratio && !(estimate > 0 && estimate < INFINITY);
    lk_inference result =
        lk_inference_of(estimate, of_zero ? NAN : hypot(se[0], se[1]) * (ratio ? estimate : 1));
    result.df = degrees_of_freedom(arms, se, options->calibration);
    lk_add_note(&result, of_zero, LK_NOTE_RATIO_OF_ZERO);
    lk_add_note(&result, result.se == 0, LK_NOTE_NO_VARIATION);
    lk_add_note(&result, isnan(result.se), LK_NOTE_ONE_EVENT);
    lk_add_note(&result, isnan(result.df), LK_NOTE_NO_DF);
    return result;
}

static lk_status infer_contrast(const lk_curve *curves, const lk_km_mean *arms,
                                const lk_survival_options *options, lk_inference *out,
                                lk_worker *worker) {
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    const double null = lk_null_of(options);
    if (options->method == LK_TEST_EL) {
        const lk_parameter contrast = {&arms[1], &arms[0], ratio};
        return lk_infer_by_likelihood(&contrast, isnan(out->estimate) ? NAN : null,
                                      out->note == LK_NOTE_RATIO_OF_ZERO ? NAN : options->level,
                                      out, &worker->error);
    }
    lk_infer_by_wald(ratio, null, options->level, out);
    if (options->method != LK_TEST_PERMUTATION) {
        return LK_OK;
    }
    out->df = NAN;
    return isnan(out->statistic)
               ? LK_OK
               : lk_infer_by_permutation(curves, false, options, false, out, worker);
}

/* The automatic method for a sample with few events: the permutation test, or where that is ruled
 * out the likelihood with a warning. */
static lk_status infer_from_few_events(const comparison *job, const lk_curve *curves, bool swapped,
                                       const lk_km_mean *arms, lk_inference *out,
                                       lk_worker *worker) {
    const lk_survival_options *options = &job->options;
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
    return infer_contrast(curves, arms, options, out, worker);
}

static lk_status compare_sample(void *context, int64_t sample, lk_worker *worker) {
    const comparison *job = context;
    const lk_fit *fit = job->fit;
    const int64_t first = fit->first[sample];
    lk_inference *out = &job->out[sample];
    if (first == fit->first[sample + 1]) {
        const double none = lk_missing();
        for (int a = 0; job->arms != NULL && a < 2; a++) {
            job->arms[2 * sample + a] = (lk_arm){-1, none, none, none, none, none, none};
        }
        lk_fill_missing(out, 1);
        return LK_OK;
    }
    const double tau = lk_horizon(fit, sample, job->tau);
    const int swapped = fit->view.group[first + 1] == job->options.reference;
    lk_km_mean arms[2];
    for (int a = 0; a < 2; a++) {
        const int64_t c = first + (a ^ swapped);
        if (!lk_km_mean_of_rmst(&fit->curves[c], tau, &worker->scratch[a], &arms[a])) {
            return LK_NO_MEMORY(&worker->error);
        }
        if (job->arms != NULL) {
            LK_TRY(describe_arm(&arms[a], fit->view.group[c], job->options,
                                &job->arms[2 * sample + a], &worker->error));
        }
        if (job->options.contrast == LK_CONTRAST_RMTL_RATIO) {
            for (int64_t i = 0; i <= arms[a].count; i++) {
                arms[a].g[i] = tau - arms[a].g[i];
            }
            lk_km_mean_compute(&arms[a]);
        }
    }
    *out = estimate_contrast(arms, &job->options);
    out->tau = tau;
    const lk_curve *curves = &fit->curves[first];
    const bool few = lk_has_few_events(&arms[0], arms[1].effective_n) ||
                     lk_has_few_events(&arms[1], arms[0].effective_n);
    LK_TRY(few && job->automatic ? infer_from_few_events(job, curves, swapped, arms, out, worker)
                                 : infer_contrast(curves, arms, &job->options, out, worker));
    if (few && job->options.method != LK_TEST_PERMUTATION && !(out->note & LK_CAVEAT_PERMUTED)) {
        out->note |= LK_CAVEAT_FEW_EVENTS;
    }
    out->note |= lk_caveats_of(fit, &curves[0]) | lk_caveats_of(fit, &curves[1]);
    lk_add_note(out, arms[0].se == 0 || arms[1].se == 0, LK_NOTE_ARM_WITHOUT_EVENTS);
    return LK_OK;
}

/* A rough cost of all samples, to decide whether threads pay. */
static double nanoseconds_for(const comparison *job) {
    const lk_fit *fit = job->fit;
    const double resamples = (double)job->options.n_resamples;
    const double n_times = (double)(fit->n_times + 20 * fit->view.count);
    double total = n_times * (job->options.method == LK_TEST_PERMUTATION
                                  ? 2 * resamples
                                  : lk_nanoseconds_per_time(&job->options));
    for (int64_t c = 0; job->automatic && c < fit->view.count; c++) {
        total += fit->curves[c].points <= LK_ENOUGH_EVENTS ? 20 * resamples : 0;
    }
    return total;
}

lk_status lk_rmst_test(const lk_curves *curves, double tau, const lk_survival_options *options,
                       lk_inference *out, lk_arm *arms, lk_error *error) {
    comparison job = {.fit = lk_fit_of(curves), .tau = tau, .out = out, .arms = arms};
    LK_TRY(lk_survival_begin(curves, false, options, out, &job.options, error));
    LK_TRY(lk_check_contrast(&job.options, error));
    LK_TRY(lk_check_sampling_options(job.fit, &job.options, error));
    const bool sampled = lk_fit_is_sampled(job.fit);
    job.automatic =
        !sampled && (job.options.method == LK_TEST_DEFAULT || job.options.method == LK_TEST_AUTO);
    job.calibrated = job.options.calibration != LK_CALIBRATION_DEFAULT;
    lk_resolve_method(&job.options, sampled ? LK_TEST_WALD : LK_TEST_EL);
    LK_TRY(check_arms(job.fit, &job.options, error));
    LK_TRY(lk_check_horizons(job.fit, tau, &job.options, error));
    return lk_for_each(curves->samples, nanoseconds_for(&job), compare_sample, &job, error);
}
