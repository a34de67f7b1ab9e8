/* Wald's comparison of two arms whose estimates are averaged over the strata: the stratified test
 * of restricted means, and the test of survival at a landmark.
 *
 * Each stratum has its proportion of all subjects as its weight, in every arm (direct
 * standardization). The weights count as fixed. */
#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/arms.h"
#include "stats/survival/options.h"
#include "stats/survival/pointwise_interval.h"

/* Greenwood's variance of m subjects is too small by about one part in m. Below this mean size of
 * an arm in a stratum, that lifts the level of the test; see docs/papers/trial-level.md. */
enum { ENOUGH_IN_A_STRATUM = 20 };

typedef struct averaged_arm {
    lk_km_mean total;       /* Without arrays. */
    double lost;            /* tau less the mean, free of cancellation. */
    double survivors;       /* The effective number who are known to outlive the landmark. */
    double variance_weight; /* The sum of the strata's weight^2 / size, */
    double bias_weight;     /* and of weight^2 / size^2. */
    bool thin_start;
    int64_t note;
} averaged_arm;

static double known_survivors(const lk_curve *curve, double t) {
    const int64_t k = lk_curve_search(curve, t);
    return k == curve->n_times
               ? 0
               : lk_curve_survivors(curve, k) + (curve->time[k] > t ? curve->events[k] : 0);
}

static void add_stratum(const lk_curve *curve, const lk_km_mean *km, double weight, double time,
                        int32_t variance, averaged_arm *arm) {
    lk_km_mean *total = &arm->total;
    total->mean += weight * km->mean;
    total->se = hypot(total->se, weight * lk_km_mean_se(km, variance));
    total->tail_mass += weight * km->tail_mass;
    total->n += km->n;
    total->observed += km->observed;
    total->effective_n += km->effective_n;
    total->effective_events += km->effective_events;
    total->sampled = km->sampled;
    arm->lost += weight * (time - km->greatest + km->below_greatest);
    arm->survivors += known_survivors(curve, time) * (km->effective_n / km->n);
    arm->variance_weight += weight * weight / km->effective_n;
    arm->bias_weight += weight * weight / km->effective_n / km->effective_n;
}

static lk_status average_arm(const lk_comparison *job, int64_t sample, int64_t group, double time,
                             bool landmark, averaged_arm *arm, lk_worker *worker) {
    const lk_fit *fit = job->fit;
    *arm = (averaged_arm){0};
    double everyone = 0;
    for (int64_t c = fit->first[sample]; c < fit->first[sample + 1]; c++) {
        everyone += fit->curves[c].n;
    }
    int64_t reason = LK_NOTE_NONE;
    bool all_alike =
        true; /* The weights add up to 1 only roughly, which must not move such a mean. */
    double first_mean = NAN;
    for (int64_t start = fit->first[sample], stop; start < fit->first[sample + 1]; start = stop) {
        stop = lk_stratum_end(fit, start);
        const int64_t own = lk_curve_of_group(fit, start, stop, group);
        if (own < 0) {
            reason = LK_NOTE_STRATUM_LACKS_ARM;
            continue;
        }
        const lk_curve *curve = &fit->curves[own];
        if (landmark && time > lk_curve_last_time(curve) && !curve->ends_at_zero &&
            reason == LK_NOTE_NONE) {
            reason = LK_NOTE_PAST_FOLLOW_UP;
        }
        double size = 0;
        for (int64_t c = start; c < stop; c++) {
            size += fit->curves[c].n;
        }
        lk_km_mean km;
        if (!(landmark ? lk_km_mean_of_survival : lk_km_mean_of_rmst)(curve, time,
                                                                      &worker->scratch[0], &km)) {
            return LK_NO_MEMORY(&worker->error);
        }
        add_stratum(curve, &km, size / everyone, time, job->options.variance, arm);
        first_mean = isnan(first_mean) ? km.mean : first_mean;
        all_alike &= km.mean == first_mean;
        arm->thin_start |= lk_has_thin_start(curve, time);
        arm->note |= lk_caveats_of(fit, curve);
    }
    arm->total.mean = all_alike ? first_mean : arm->total.mean;
    if (reason != LK_NOTE_NONE) {
        arm->total.mean = arm->total.se = arm->lost = NAN;
        arm->note |= reason;
    }
    return LK_OK;
}

static lk_arm describe(const lk_km_mean *total, int64_t group, bool landmark,
                       const lk_survival_options *options) {
    lk_inference own = lk_inference_of(total->mean, total->se);
    if (landmark && own.estimate > 0) {
        const double log_se = own.se / own.estimate;
        const lk_km_state state = {own.estimate, fmax(1 - own.estimate, 0), log_se * log_se};
        const lk_pointwise_interval limits = lk_pointwise_interval_at(
            &state, options->transform, lk_critical_value(options->level, INFINITY));
        own.lower = limits.lower;
        own.upper = limits.upper;
    } else if (!landmark) {
        const bool normal = options->calibration == LK_CALIBRATION_NORMAL;
        lk_wald_limits(
            false, lk_critical_value(options->level, normal ? INFINITY : total->effective_n - 1),
            &own);
    }
    return (lk_arm){group, total->n, total->observed, own.estimate, own.se, own.lower, own.upper};
}

static lk_status compare(const lk_comparison *job, int64_t index, bool landmark,
                         lk_worker *worker) {
    const lk_pair *pair = &job->pairs[index];
    if (pair->groups[0] < 0) {
        return LK_OK;
    }
    const double time = lk_horizon(job->fit, pair->sample, job->time);
    averaged_arm arms[2];
    lk_km_mean means[2];
    for (int a = 0; a < 2; a++) {
        LK_TRY(average_arm(job, pair->sample, pair->groups[a], time, landmark, &arms[a], worker));
        means[a] = arms[a].total;
        if (job->arms != NULL) {
            job->arms[2 * index + a] =
                describe(&means[a], pair->groups[a], landmark, &job->options);
        }
        means[a].mean =
            job->options.contrast == LK_CONTRAST_RMTL_RATIO ? arms[a].lost : means[a].mean;
    }
    lk_inference *out = &job->out[index];
    if (isnan(means[0].mean) || isnan(means[1].mean)) {
        *out = lk_inference_of(NAN, NAN);
        out->tau = time;
        out->note = arms[!isnan(means[0].mean)].note;
        return LK_OK;
    }
    lk_survival_options options = job->options;
    options.variance = LK_VARIANCE_GREENWOOD; /* The means have the chosen one in its place. */
    *out = lk_estimate_contrast(means, &options);
    out->tau = time;
    if (landmark && out->note == LK_NOTE_RATIO_OF_ZERO) {
        out->note = LK_NOTE_AT_ZERO;
    }
    lk_infer_by_wald(options.contrast != LK_CONTRAST_DIFFERENCE, lk_null_of(&options),
                     lk_two_sided_level(&options), out);
    lk_apply_alternative(&options, false, out);
    lk_add_note(out, means[0].se == 0 || means[1].se == 0,
                landmark ? LK_NOTE_ARM_AT_BOUND : LK_NOTE_ARM_WITHOUT_EVENTS);
    const bool has_strata =
        lk_stratum_end(job->fit, job->fit->first[pair->sample]) < job->fit->first[pair->sample + 1];
    for (int a = 0; a < 2; a++) {
        const bool few = lk_has_few_events(&means[a], means[1 - a].effective_n) ||
                         lk_is_too_skewed(&options, means[a].effective_events, means[a].effective_n,
                                          means[1 - a].effective_n) ||
                         (landmark && arms[a].survivors < LK_ENOUGH_EVENTS);
        const bool small =
            ENOUGH_IN_A_STRATUM * arms[a].bias_weight > arms[a].variance_weight * (1 + 1e-9);
        lk_add_note(out, has_strata && small, LK_NOTE_SMALL_STRATA);
        lk_add_note(out, arms[a].thin_start, LK_NOTE_THIN_START);
        out->note |= arms[a].note | (few ? LK_CAVEAT_FEW_EVENTS : 0);
    }
    return LK_OK;
}

lk_status lk_compare_stratified_rmst(void *comparison, int64_t pair, lk_worker *worker) {
    return compare(comparison, pair, false, worker);
}

static lk_status compare_at_landmark(void *comparison, int64_t pair, lk_worker *worker) {
    return compare(comparison, pair, true, worker);
}

static lk_status compare_pairs(lk_comparison *job, lk_error *error) {
    const double n_times = (double)(job->fit->n_times + 20 * job->fit->view.count);
    return lk_for_each(job->count, 10 * n_times, compare_at_landmark, job, error);
}

lk_status lk_survival_test(const lk_curves *curves, double t, const lk_survival_options *options,
                           lk_inference *out, lk_arm *arms, lk_error *error) {
    lk_comparison job = {.fit = lk_fit_of(curves), .time = t, .out = out, .arms = arms};
    LK_TRY(lk_survival_begin(curves, true, options, out, &job.options, error));
    LK_TRY(lk_check_survival_time(t, error));
    if (job.options.contrast == LK_CONTRAST_RMTL_RATIO) {
        return LK_INVALID(
            error,
            "contrast is 'rmtl_ratio', which is of restricted means; use 'difference' or 'ratio'");
    }
    job.options.method = LK_TEST_WALD;
    job.options.calibration = LK_CALIBRATION_NORMAL;
    job.options.variance = LK_VARIANCE_GREENWOOD;
    LK_TRY(lk_check_contrast(&job.options, error));
    return lk_compare_arms(&job, compare_pairs, error);
}
