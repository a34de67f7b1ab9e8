/* The statistics that integrate a function against one curve. */
#include "core/distributions.h"
#include "core/error.h"
#include "core/warning.h"
#include "stats/survival/inference.h"
#include "stats/survival/jackknife.h"
#include "stats/survival/options.h"
#include "stats/survival/pointwise_interval.h"

/* With this bound, the difference of two values cannot overflow. */
static const double GREATEST_INTEGRAND = 1e300;

typedef struct integration {
    const lk_fit *fit;
    lk_survival_options options;
    double time; /* t or tau. */
    const double *g;
    const double *h;
    lk_inference *out;
    double *numbers; /* The least favourable direction, covariances, or the tau of each sample. */
    lk_task task;
} integration;

static lk_status begin(const lk_curves *curves, const lk_survival_options *options, const void *out,
                       lk_test_method method, integration *job, lk_error *error) {
    *job = (integration){.fit = lk_fit_of(curves)};
    LK_TRY(lk_survival_begin(curves, false, options, out, &job->options, error));
    LK_TRY(lk_check_not_permutation(&job->options, error));
    if (method == LK_TEST_EL && lk_fit_is_sampled(job->fit)) {
        /* The frontends pass their default by name, so it cannot be told from a choice. */
        job->options.method = LK_TEST_WALD;
    }
    lk_resolve_method(&job->options, method);
    return lk_check_sampling_options(job->fit, &job->options, error);
}

static lk_status run_on_curve(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    LK_TRY(job->task(context, index, worker));
    if (job->out != NULL) {
        job->out[lk_result_index(job->fit, index)].note |=
            lk_caveats_of(job->fit, &job->fit->curves[index]);
    }
    return LK_OK;
}

static lk_status run(integration *job, lk_task task, lk_inference *out, lk_error *error) {
    const lk_curves *curves = &job->fit->view;
    job->out = out;
    job->task = task;
    lk_fill_missing(out, out == NULL ? 0 : curves->samples * curves->groups);
    const double n_times = (double)(job->fit->n_times + 20 * curves->count);
    return lk_for_each(curves->count, lk_nanoseconds_per_time(&job->options) * n_times,
                       run_on_curve, job, error);
}

lk_status lk_curves_points(const lk_curves *curves, double *out, lk_error *error) {
    lk_survival_options unused;
    LK_TRY(lk_survival_begin(curves, false, NULL, out, &unused, error));
    for (int64_t c = 0; c < curves->count; c++) {
        const lk_curve *curve = &lk_fit_of(curves)->curves[c];
        for (int64_t k = 0; k < curve->n_times; k++) {
            *out = curve->time[k]; /* The last time is a point, so this is in bounds. */
            out += lk_curve_is_point(curve, k);
        }
    }
    return LK_OK;
}

/* A last time without events matters only if it is `counted` as an event. */
static lk_status check_integrand(const lk_fit *fit, const char *name, const double *values,
                                 bool counted, lk_error *error) {
    if (values == NULL) {
        return LK_INVALID(error, "%s is NULL; pass its values at lk_curves_points", name);
    }
    for (int64_t c = 0; c < fit->view.count; c++) {
        const lk_curve *curve = &fit->curves[c];
        for (int64_t k = 0; k < curve->n_times; k++) {
            const bool point = lk_curve_is_point(curve, k);
            if (!(fabs(*values) <= GREATEST_INTEGRAND) &&
                (counted ? point : curve->events[k] > 0)) {
                const lk_number_text value = lk_text_of_number(isnan(*values) ? NAN : *values);
                const lk_number_text time = lk_text_of_number(curve->time[k]);
                const lk_place where = lk_place_of_sample(curve->sample, fit->view.samples);
                return LK_INVALID(error,
                                  "%s is %s at time %s%s; it must be finite, and within 1e300, "
                                  "wherever the curve falls, so bound or rescale it",
                                  name, value.text, time.text, where.text);
            }
            values += point;
        }
    }
    return LK_OK;
}

/* Whether time `k`, the first after `t`, has events, and would be `t` itself but for rounding. */
static bool misses_events_by_rounding(const lk_curve *curve, int64_t k, double t) {
    const double tolerance =
        lk_rounding_tolerance(curve->n_times, curve->time[0], lk_curve_last_time(curve));
    return k < curve->n_times && curve->events[k] > 0 && curve->time[k] - t < tolerance * t;
}

static lk_status survival_of(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    lk_inference *out = &job->out[lk_result_index(job->fit, index)];
    if (job->time > lk_curve_last_time(curve) && !curve->ends_at_zero) {
        *out = lk_inference_of(NAN, NAN);
        out->note = LK_NOTE_PAST_FOLLOW_UP;
        return LK_OK;
    }
    lk_km_state state = lk_km_start();
    int64_t k = 0;
    for (; k < curve->n_times && curve->time[k] <= job->time; k++) {
        if (lk_curve_is_row(curve, k)) {
            lk_km_advance(&state, curve->events[k], lk_curve_survivors(curve, k));
        }
    }
    const double *sampled;
    LK_TRY(lk_sampled_log_variances(curve, worker, &sampled));
    state.log_variance = sampled != NULL && k > 0 ? sampled[k - 1] : state.log_variance;
    const double z = lk_critical_value(job->options.level, INFINITY);
    const lk_pointwise_interval interval =
        lk_pointwise_interval_at(&state, job->options.transform, z);
    *out = lk_inference_of(state.survival, interval.se);
    lk_add_note(out, state.survival == 0, LK_NOTE_AT_ZERO);
    lk_add_note(out, interval.se == 0, LK_NOTE_NO_VARIATION);
    lk_add_note(out, lk_has_thin_start(curve, job->time), LK_NOTE_THIN_START);
    out->note |= misses_events_by_rounding(curve, k, job->time) ? LK_CAVEAT_NEAR_TIES : 0;
    out->df = INFINITY;
    if (job->options.method != LK_TEST_EL || !(interval.se > 0)) {
        out->lower = interval.lower;
        out->upper = interval.upper;
        return LK_OK;
    }
    lk_km_mean km;
    if (!lk_km_mean_of_survival(curve, job->time, &worker->scratch[0], &km)) {
        return LK_NO_MEMORY(&worker->error);
    }
    const lk_parameter survival = {.other = &km};
    return lk_infer_by_likelihood(&survival, NAN, job->options.level, out, &worker->error);
}

lk_status lk_survival_at(const lk_curves *curves, double t, const lk_survival_options *options,
                         lk_inference *out, lk_error *error) {
    integration job;
    LK_TRY(begin(curves, options, out, LK_TEST_WALD, &job, error));
    LK_TRY(lk_check_survival_time(t, error));
    job.time = t;
    return run(&job, survival_of, out, error);
}

static lk_status integral_of(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    const int64_t first = job->fit->view.point_offsets[index];
    lk_km_mean km;
    if (!lk_km_mean_of_values(curve, job->g + first, &worker->scratch[0], &km)) {
        return LK_NO_MEMORY(&worker->error);
    }
    if (job->numbers != NULL) {
        lk_km_mean_least_favorable(&km, job->numbers + first);
        /* With delayed entry there can be events after the curve has reached 0. */
        for (int64_t i = km.count + 1; i < curve->points; i++) {
            job->numbers[first + i] = NAN;
        }
    }
    lk_inference *out = &job->out[lk_result_index(job->fit, index)];
    LK_TRY(lk_infer_mean(&km, &job->options, out, &worker->error));
    /* If g has stopped changing, it does not matter where the survivors' events are put. */
    const int64_t last = curve->n_times - 1;
    const double outliving =
        km.tail_mass * (curve->censored[last] / (curve->censored[last] + curve->events[last]));
    const bool changing = km.count > 0 && km.g[km.count] != km.g[km.count - 1];
    lk_add_note(out, !curve->ends_at_zero && outliving > 0.1 && changing,
                LK_NOTE_TAIL_AT_LAST_TIME);
    lk_add_note(out, lk_has_thin_start(curve, INFINITY), LK_NOTE_THIN_START);
    out->note |= lk_has_few_events(&km, 0) ? LK_CAVEAT_FEW_EVENTS : 0;
    return LK_OK;
}

lk_status lk_km_integral(const lk_curves *curves, const double *g,
                         const lk_survival_options *options, lk_inference *out,
                         double *least_favorable, lk_error *error) {
    integration job;
    LK_TRY(begin(curves, options, out, LK_TEST_WALD, &job, error));
    LK_TRY(check_integrand(job.fit, "g", g, true, error));
    job.g = g;
    job.numbers = least_favorable;
    return run(&job, integral_of, out, error);
}

static lk_status covariance_of(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    const int64_t first = job->fit->view.point_offsets[index];
    lk_km_mean km;
    if (!lk_km_mean_of_values(&job->fit->curves[index], job->g + first, &worker->scratch[0], &km)) {
        return LK_NO_MEMORY(&worker->error);
    }
    job->numbers[lk_result_index(job->fit, index)] = lk_km_mean_covariance(&km, job->h + first);
    return LK_OK;
}

lk_status lk_km_covariance(const lk_curves *curves, const double *g, const double *h, double *out,
                           lk_error *error) {
    integration job;
    LK_TRY(begin(curves, NULL, out, LK_TEST_WALD, &job, error));
    LK_TRY(check_integrand(job.fit, "g", g, true, error));
    LK_TRY(check_integrand(job.fit, "h", h, true, error));
    job.g = g;
    job.h = h;
    job.numbers = out;
    for (int64_t i = 0; i < curves->samples * curves->groups; i++) {
        out[i] = lk_missing();
    }
    if (curves->note != LK_NOTE_NONE) { /* A bare number has no note. */
        lk_warn(lk_survival_note(curves->note));
    }
    return run(&job, covariance_of, NULL, error);
}

static lk_status hazard_integral_of(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    const double *g = job->g + job->fit->view.point_offsets[index];
    const int64_t count = curve->points - (curve->events[curve->n_times - 1] == 0);
    double unit = 0x1p-1020; /* Keeps the squares in range. */
    for (int64_t i = 0; i < count; i++) {
        unit = fabs(g[i]) > unit ? fabs(g[i]) : unit;
    }
    double sum = 0;
    double variance = 0;
    for (int64_t k = 0, i = 0; k < curve->n_times; k++) {
        if (curve->events[k] > 0) {
            const double at_risk = curve->events[k] + lk_curve_survivors(curve, k);
            const double hazard = curve->events[k] / at_risk;
            const double scaled = g[i] / unit;
            sum += g[i++] * hazard;
            variance += scaled * scaled * (hazard / at_risk);
        }
    }
    if (curve->spells != NULL) {
        double *slopes = lk_scratch_get(&worker->scratch[0], count + lk_jackknife_scratch(curve),
                                        sizeof *slopes);
        if (slopes == NULL) {
            return LK_NO_MEMORY(&worker->error);
        }
        for (int64_t i = 0; i < count; i++) {
            slopes[i] = g[i] / unit;
        }
        variance = lk_jackknife_covariance(curve, slopes, slopes, count, slopes + count);
    }
    lk_inference *out = &job->out[lk_result_index(job->fit, index)];
    *out = lk_inference_of(sum, unit * sqrt(variance));
    out->df = INFINITY;
    lk_add_note(out, out->se == 0, LK_NOTE_NO_VARIATION);
    lk_infer_by_wald(false, NAN, job->options.level, out);
    return LK_OK;
}

lk_status lk_hazard_integral(const lk_curves *curves, const double *g,
                             const lk_survival_options *options, lk_inference *out,
                             lk_error *error) {
    integration job;
    LK_TRY(begin(curves, options, out, LK_TEST_WALD, &job, error));
    LK_TRY(check_integrand(job.fit, "g", g, false, error));
    job.g = g;
    return run(&job, hazard_integral_of, out, error);
}

static lk_status rmst_of(void *context, int64_t index, lk_worker *worker) {
    const integration *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    const double tau = job->numbers != NULL ? job->numbers[curve->sample] : job->time;
    lk_inference *out = &job->out[lk_result_index(job->fit, index)];
    lk_km_mean km;
    if (!lk_km_mean_of_rmst(curve, tau, &worker->scratch[0], &km)) {
        return LK_NO_MEMORY(&worker->error);
    }
    LK_TRY(lk_infer_mean(&km, &job->options, out, &worker->error));
    out->tau = tau;
    lk_add_note(out, lk_has_thin_start(curve, tau), LK_NOTE_THIN_START);
    out->note |= lk_has_few_events(&km, 0) ? LK_CAVEAT_FEW_EVENTS : 0;
    return LK_OK;
}

lk_status lk_rmst(const lk_curves *curves, double tau, const lk_survival_options *options,
                  lk_inference *out, lk_error *error) {
    integration job;
    LK_TRY(begin(curves, options, out, LK_TEST_EL, &job, error));
    LK_TRY(lk_check_horizons(job.fit, tau, &job.options, error));
    job.time = tau;
    if (isnan(tau)) {
        job.numbers = lk_alloc(curves->samples, sizeof *job.numbers);
        if (job.numbers == NULL) {
            return LK_NO_MEMORY(error);
        }
        for (int64_t s = 0; s < curves->samples; s++) {
            job.numbers[s] = lk_horizon(job.fit, s, tau);
        }
    }
    const lk_status status = run(&job, rmst_of, out, error);
    lk_free(job.numbers);
    return status;
}
