#include "stats/survival/pointwise_interval.h"

#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/inference.h"
#include "stats/survival/jackknife.h"
#include "stats/survival/options.h"

#include <float.h>

lk_status lk_sampled_log_variances(const lk_curve *curve, lk_worker *worker, const double **out) {
    *out = curve->spells == NULL ? NULL : lk_jackknife_log_variances(curve, &worker->scratch[0]);
    return curve->spells != NULL && *out == NULL ? LK_NO_MEMORY(&worker->error) : LK_OK;
}

lk_pointwise_interval lk_pointwise_interval_at(const lk_km_state *state, int32_t transform,
                                               double z) {
    const double s = state->survival;
    if (s == 0) {
        return (lk_pointwise_interval){NAN, NAN, NAN};
    }
    const double log_se = sqrt(state->log_variance);
    const double se = s * log_se;
    if (isnan(z) || state->failure == 0) {
        return (lk_pointwise_interval){se, isnan(z) ? NAN : 1, isnan(z) ? NAN : 1};
    }
    switch (transform) {
    case LK_TRANSFORM_LINEAR:
        return (lk_pointwise_interval){se, fmax(s - z * se, 0), fmin(s + z * se, 1)};
    case LK_TRANSFORM_LOG: {
        const double factor = exp(z * log_se);
        return (lk_pointwise_interval){se, s / factor, s * factor < 1 ? s * factor : 1};
    }
    case LK_TRANSFORM_LOG_LOG: {
        const double log_s = s > 0.5 ? log1p(-state->failure) : log(s);
        const double factor = exp(-z * log_se / log_s);
        return (lk_pointwise_interval){se, exp(log_s * factor), exp(log_s / factor)};
    }
    case LK_TRANSFORM_LOGIT: {
        const double factor = exp(z * log_se / state->failure);
        return (lk_pointwise_interval){se, s / (s + state->failure * factor),
                                       s / (s + state->failure / factor)};
    }
    default: {
        const double right_angle = 1.57079632679489661923;
        const double angle = atan2(sqrt(s), sqrt(state->failure));
        const double margin = 0.5 * z * log_se * sqrt(s / state->failure);
        const double low = sin(fmax(angle - margin, 0));
        const double high = sin(fmin(angle + margin, right_angle));
        return (lk_pointwise_interval){se, low * low, high * high};
    }
    }
}

typedef struct table_job {
    const lk_fit *fit;
    int32_t transform;
    double z;
    double p;
    void *out;
} table_job;

/* On entry, `count` rows of the table hold the variance of log survival in the column LK_KM_SE, and
 * 1 - survival in the column LK_KM_LOWER. Replace those by the standard error and the limits. */
static void finalize_intervals(const table_job *job, double *out, int64_t rows, int64_t count) {
    const double *survival = out + LK_KM_SURVIVAL * rows;
    double *se = out + LK_KM_SE * rows;
    double *lower = out + LK_KM_LOWER * rows;
    double *upper = out + LK_KM_UPPER * rows;
    /* Greenwood's variance only grows, so the last row has the widest interval. */
    if (job->transform == LK_TRANSFORM_LOG && !lk_fit_is_sampled(job->fit) && count > 0 &&
        survival[count - 1] > 0 && job->z * sqrt(se[count - 1]) <= LK_SMALL_LOG_MARGIN) {
        LK_DISPATCH(lk_narrow_log_intervals)(survival, job->z, count, se, lower, upper);
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        const lk_pointwise_interval interval = lk_pointwise_interval_at(
            &(lk_km_state){survival[i], lower[i], se[i]}, job->transform, job->z);
        se[i] = interval.se;
        lower[i] = interval.lower;
        upper[i] = interval.upper;
    }
}

static lk_status write_rows(void *context, int64_t index, lk_worker *worker) {
    enum { TILE = 256 };
    const table_job *job = context;
    const lk_curve curve = job->fit->curves[index];
    const int64_t rows = job->fit->view.row_offsets[job->fit->view.count];
    double *out = (double *)job->out + job->fit->view.row_offsets[index];
    lk_km_state state = lk_km_start();
    const double *sampled;
    LK_TRY(lk_sampled_log_variances(&curve, worker, &sampled));
    for (int64_t first = 0; first < curve.n_times; first += TILE) {
        double *tile = out;
        const int64_t end = lk_min(first + TILE, curve.n_times);
        for (int64_t start = first, stop; start < end; start = stop + 1) {
            /* A time at which subjects only enter is no row. */
            for (stop = curve.rows == curve.n_times ? end : start;
                 stop < end && lk_curve_is_row(&curve, stop); stop++) {
            }
            LK_DISPATCH(lk_km_advance_rows)(&curve, start, stop - start, &state, out, rows);
            if (sampled != NULL) {
                memcpy(out + LK_KM_SE * rows, sampled + start,
                       (size_t)(stop - start) * sizeof *out);
            }
            out += stop - start;
        }
        finalize_intervals(job, tile, rows, out - tile);
        LK_TRY(first % 0x40000 == 0x40000 - TILE ? lk_poll(&worker->error) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_curves_table(const lk_curves *curves, const lk_survival_options *options, double *out,
                          lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_survival_begin(curves, false, options, out, &chosen, error));
    table_job job = {lk_fit_of(curves), chosen.transform, lk_critical_value(chosen.level, INFINITY),
                     .out = out};
    return lk_for_each(curves->count, 15 * (double)job.fit->n_times, write_rows, &job, error);
}

lk_status lk_at_risk(const lk_curves *curves, double t, double *out, lk_error *error) {
    lk_survival_options unused;
    LK_TRY(curves != NULL && lk_fit_of(curves)->traits.competing
               ? lk_incidence_begin(curves, -1, NULL, out, &unused, error)
               : lk_survival_begin(curves, false, NULL, out, &unused, error));
    LK_TRY(lk_check_survival_time(t, error));
    memset(out, 0, (size_t)(curves->samples * curves->groups) * sizeof *out);
    const lk_fit *fit = lk_fit_of(curves);
    for (int64_t c = 0; c < curves->count; c++) {
        const lk_curve *curve = &fit->curves[c];
        const int64_t k = lk_curve_search(curve, t);
        if (k < curve->n_times) {
            out[lk_result_index(fit, c)] += curve->events[k] + lk_curve_survivors(curve, k);
        }
    }
    return LK_OK;
}

/* The search along one curve for the time at which it falls to a level. */
typedef struct crossing {
    double time;   /* NaN until it is reached. */
    bool on_level; /* The curve has stayed on the level since `time`. */
} crossing;

static void update_crossing(crossing *found, double time, double value, double level,
                            double tolerance) {
    if (found->on_level) {
        found->time = 0.5 * found->time + 0.5 * time;
        found->on_level = false;
    } else if (isnan(found->time) && value <= level + tolerance) {
        found->time = time;
        found->on_level = value >= level - tolerance && value > 0;
    }
}

static lk_status find_quantile(void *context, int64_t index, lk_worker *worker) {
    const table_job *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    const double level = 1 - job->p;
    crossing found[3] = {{NAN}, {NAN}, {NAN}};
    lk_km_state state = lk_km_start();
    const double *sampled;
    LK_TRY(lk_sampled_log_variances(curve, worker, &sampled));
    double rounding = job->p < 1 ? DBL_EPSILON / 2 : 0; /* Of p, and then of each factor. */
    for (int64_t k = 0; k < curve->n_times; k++) {
        LK_TRY(k % 0x40000 == 0x3FFFF ? lk_poll(&worker->error) : LK_OK);
        if (curve->events[k] == 0) {
            continue;
        }
        lk_km_advance(&state, curve->events[k], lk_curve_survivors(curve, k));
        state.log_variance = sampled != NULL ? sampled[k] : state.log_variance;
        rounding += 2 * DBL_EPSILON * level;
        const lk_pointwise_interval interval =
            lk_pointwise_interval_at(&state, job->transform, job->z);
        /* A curve at 0 has no interval, but its lower limit cannot be higher. */
        const double lower = state.survival == 0 && !isnan(job->z) ? 0 : interval.lower;
        update_crossing(&found[0], curve->time[k], state.survival, level, rounding);
        update_crossing(&found[1], curve->time[k], lower, level, rounding);
        update_crossing(&found[2], curve->time[k], interval.upper, level, rounding);
    }
    for (int i = 0; i < LK_COUNT(found); i++) {
        update_crossing(&found[i], lk_curve_last_time(curve), NAN, level, 0);
    }
    lk_inference *out = (lk_inference *)job->out + lk_result_index(job->fit, index);
    *out = lk_inference_of(found[0].time, NAN);
    out->lower = found[1].time;
    out->upper = found[2].time;
    out->note = isnan(found[0].time) ? LK_NOTE_NOT_REACHED : LK_NOTE_NONE;
    lk_add_note(out, lk_has_thin_start(curve, found[0].time), LK_NOTE_THIN_START);
    out->note |= lk_caveats_of(job->fit, curve);
    return LK_OK;
}

lk_status lk_survival_quantile(const lk_curves *curves, double p,
                               const lk_survival_options *options, lk_inference *out,
                               lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_survival_begin(curves, false, options, out, &chosen, error));
    LK_TRY(lk_check_survival_probability(p, error));
    table_job job = {lk_fit_of(curves), chosen.transform, lk_critical_value(chosen.level, INFINITY),
                     p, out};
    lk_fill_missing(out, curves->samples * curves->groups);
    return lk_for_each(curves->count, 15 * (double)job.fit->n_times, find_quantile, &job, error);
}
