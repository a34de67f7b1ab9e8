#include "stats/survival/pointwise_interval.h"

#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/inference.h"
#include "stats/survival/options.h"

#include <float.h>

lk_band lk_band_at(const lk_walk *walk, int32_t transform, double z) {
    const double s = walk->survival;
    if (s == 0) {
        return (lk_band){NAN, NAN, NAN};
    }
    const double spread = sqrt(walk->greenwood);
    const double se = s * spread;
    if (isnan(z) || walk->fallen == 0) {
        return (lk_band){se, isnan(z) ? NAN : 1, isnan(z) ? NAN : 1};
    }
    switch (transform) {
    case LK_TRANSFORM_LINEAR:
        return (lk_band){se, fmax(s - z * se, 0), fmin(s + z * se, 1)};
    case LK_TRANSFORM_LOG: {
        const double factor = exp(z * spread);
        return (lk_band){se, s / factor, s * factor < 1 ? s * factor : 1};
    }
    case LK_TRANSFORM_LOG_LOG: {
        const double log_s = s > 0.5 ? log1p(-walk->fallen) : log(s);
        const double factor = exp(-z * spread / log_s);
        return (lk_band){se, exp(log_s * factor), exp(log_s / factor)};
    }
    case LK_TRANSFORM_LOGIT: {
        const double factor = exp(z * spread / walk->fallen);
        return (lk_band){se, s / (s + walk->fallen * factor), s / (s + walk->fallen / factor)};
    }
    default: {
        const double right_angle = 1.57079632679489661923;
        const double angle = atan2(sqrt(s), sqrt(walk->fallen));
        const double margin = 0.5 * z * spread * sqrt(s / walk->fallen);
        const double low = sin(fmax(angle - margin, 0));
        const double high = sin(fmin(angle + margin, right_angle));
        return (lk_band){se, low * low, high * high};
    }
    }
}

typedef struct reading {
    const lk_fit *fit;
    int32_t transform;
    double z;
    double p;
    void *out;
} reading;

enum { TIME, AT_RISK, EVENTS, CENSORED, SURVIVAL, SE, LOWER, UPPER, HAZARD };

/* `count` rows of the table hold the walk's variance as their error, and its fall as their lower
 * limit. Replace those. */
static void finish_bands(const reading *job, double *out, int64_t rows, int64_t count) {
    const double *survival = out + SURVIVAL * rows;
    double *se = out + SE * rows;
    double *lower = out + LOWER * rows;
    double *upper = out + UPPER * rows;
    if (job->transform == LK_TRANSFORM_LOG && count > 0 && survival[count - 1] > 0 &&
        job->z * sqrt(se[count - 1]) <= LK_NARROW_BAND) { /* The variance only grows. */
        LK_DISPATCH(lk_narrow_log_bands)(survival, job->z, count, se, lower, upper);
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        const lk_band band =
            lk_band_at(&(lk_walk){survival[i], lower[i], se[i]}, job->transform, job->z);
        se[i] = band.se;
        lower[i] = band.lower;
        upper[i] = band.upper;
    }
}

static lk_status write_rows(void *context, int64_t index, lk_worker *worker) {
    enum { TILE = 256 };
    const reading *job = context;
    const lk_curve curve = job->fit->curves[index];
    const int64_t rows = job->fit->view.row_offsets[job->fit->view.count];
    double *out = (double *)job->out + job->fit->view.row_offsets[index];
    lk_walk walk = lk_walk_start();
    for (int64_t first = 0; first < curve.knots; first += TILE) {
        double *tile = out;
        for (int64_t k = first; k < lk_min(first + TILE, curve.knots); k++) {
            if (!lk_curve_is_row(&curve, k)) {
                continue;
            }
            /* Events come at random, so skipping this without one would cost more than it saves. */
            const double rest = lk_curve_rest(&curve, k);
            lk_walk_on(&walk, curve.events[k], rest);
            out[TIME * rows] = curve.time[k];
            out[AT_RISK * rows] = curve.events[k] + rest;
            out[EVENTS * rows] = curve.events[k];
            out[CENSORED * rows] = curve.censored[k];
            out[SURVIVAL * rows] = walk.survival;
            out[SE * rows] = walk.greenwood;
            out[LOWER * rows] = walk.fallen;
            out[HAZARD * rows] = walk.hazard;
            out++;
        }
        finish_bands(job, tile, rows, out - tile);
        LK_TRY(first % 0x40000 == 0x40000 - TILE ? lk_poll(&worker->error) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_curves_table(const lk_curves *curves, const lk_survival_options *options, double *out,
                          lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_survival_begin(curves, false, options, out, &chosen, error));
    reading job = {lk_fit_of(curves), chosen.transform, lk_critical_value(chosen.level, INFINITY),
                   .out = out};
    return lk_for_each(curves->count, 15 * (double)job.fit->knots, write_rows, &job, error);
}

lk_status lk_at_risk(const lk_curves *curves, double t, double *out, lk_error *error) {
    lk_survival_options unused;
    LK_TRY(lk_survival_begin(curves, false, NULL, out, &unused, error));
    LK_TRY(lk_check_survival_time(t, error));
    memset(out, 0, (size_t)(curves->samples * curves->groups) * sizeof *out);
    const lk_fit *fit = lk_fit_of(curves);
    for (int64_t c = 0; c < curves->count; c++) {
        const lk_curve *curve = &fit->curves[c];
        int64_t k = 0;
        while (k < curve->knots && curve->time[k] < t) {
            k++;
        }
        if (k < curve->knots) {
            out[lk_result_place(fit, c)] = curve->events[k] + lk_curve_rest(curve, k);
        }
    }
    return LK_OK;
}

/* The search along one curve for the time at which it falls to a level. */
typedef struct crossing {
    double time;   /* NaN until it is reached. */
    bool on_level; /* The curve has stayed on the level since `time`. */
} crossing;

static void cross(crossing *found, double time, double value, double level, double tolerance) {
    if (found->on_level) {
        found->time = 0.5 * found->time + 0.5 * time;
        found->on_level = false;
    } else if (isnan(found->time) && value <= level + tolerance) {
        found->time = time;
        found->on_level = value >= level - tolerance && value > 0;
    }
}

static lk_status find_quantile(void *context, int64_t index, lk_worker *worker) {
    const reading *job = context;
    const lk_curve *curve = &job->fit->curves[index];
    const double level = 1 - job->p;
    crossing found[3] = {{NAN}, {NAN}, {NAN}};
    lk_walk walk = lk_walk_start();
    double rounding = job->p < 1 ? DBL_EPSILON / 2 : 0; /* Of p, and then of each factor. */
    for (int64_t k = 0; k < curve->knots; k++) {
        LK_TRY(k % 0x40000 == 0x3FFFF ? lk_poll(&worker->error) : LK_OK);
        if (curve->events[k] == 0) {
            continue;
        }
        lk_walk_on(&walk, curve->events[k], lk_curve_rest(curve, k));
        rounding += 2 * DBL_EPSILON * level;
        const lk_band band = lk_band_at(&walk, job->transform, job->z);
        /* A curve at 0 has no band, but its lower limit cannot be higher. */
        const double lower = walk.survival == 0 && !isnan(job->z) ? 0 : band.lower;
        cross(&found[0], curve->time[k], walk.survival, level, rounding);
        cross(&found[1], curve->time[k], lower, level, rounding);
        cross(&found[2], curve->time[k], band.upper, level, rounding);
    }
    for (int i = 0; i < LK_COUNT(found); i++) {
        cross(&found[i], lk_curve_last_time(curve), NAN, level, 0);
    }
    lk_inference *out = (lk_inference *)job->out + lk_result_place(job->fit, index);
    *out = lk_inference_of(found[0].time, NAN);
    out->lower = found[1].time;
    out->upper = found[2].time;
    out->note = isnan(found[0].time) ? LK_NOTE_NOT_REACHED : LK_NOTE_NONE;
    return LK_OK;
}

lk_status lk_survival_quantile(const lk_curves *curves, double p,
                               const lk_survival_options *options, lk_inference *out,
                               lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_survival_begin(curves, false, options, out, &chosen, error));
    LK_TRY(lk_check_survival_probability(p, error));
    reading job = {lk_fit_of(curves), chosen.transform, lk_critical_value(chosen.level, INFINITY),
                   p, out};
    lk_fill_missing(out, curves->samples * curves->groups);
    return lk_for_each(curves->count, 15 * (double)job.fit->knots, find_quantile, &job, error);
}
