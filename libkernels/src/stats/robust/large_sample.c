#include "stats/robust/large_sample.h"

#include "core/distributions.h"
#include "core/error.h"
#include "driver/scan.h"
#include "order/sort.h"
#include "stats/robust/factors.h"

#include <libkernels/moments.h>

/* Values are sorted before they are resampled, so that their order does not matter, unless they are
 * so many that the sort would cost far more than the rest. */
enum { SMALLEST_RESAMPLE = 1000, MOST_SORTED = 100000 };

/* The degrees of freedom from which a standard error is trusted. */
static const double RELIABLE_DF = 50;

/* The median's distribution-free interval lies between two order statistics, whose ranks come from
 * the normal approximation to the binomial. */
static lk_status median_interval(const lk_column *x, int64_t n, double level, lk_uncertainty *out,
                                 lk_error *error) {
    const double z = -lk_normal_quantile((1 - level) / 2);
    const double ranks = z * sqrt((double)n) / 2;
    const double reach = fmin(ranks / (double)(n - 1), 0.5);
    LK_TRY(lk_quantile(x, 0.5 - reach, NULL, &out->limits.lower, error));
    LK_TRY(lk_quantile(x, 0.5 + reach, NULL, &out->limits.upper, error));
    out->se = (out->limits.upper - out->limits.lower) / (2 * z);
    return LK_OK;
}

/* Copy the values of x that are not missing to slot 0 of the worker's scratch. */
static lk_status gather(const lk_column *x, double **values, int64_t *n, lk_worker *worker) {
    *values = lk_scratch_get(&worker->scratch[0], x->length, sizeof **values);
    if (*values == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    bool has_nan;
    *n = LK_DISPATCH(lk_gather_present)(x, *values, &has_nan);
    /* Only data that change during the call can have NaN here, after a finite estimate. */
    *n = has_nan ? 0 : *n;
    return LK_OK;
}

/* Replace each value by its influence on the logarithm of a scale, plus any constant. */
static lk_status to_influences(double *values, int64_t n, int method, double scale,
                               lk_error *error) {
    const lk_column x = lk_column_of(values, n);
    double center;
    if (method == LK_ESTIMATOR_SD_C4) {
        LK_TRY(lk_mean(&x, NULL, NULL, &center, error));
        for (int64_t i = 0; i < n; i++) {
            const double z = (values[i] - center) / scale;
            values[i] = z * z / 2;
        }
    } else if (method == LK_ESTIMATOR_ADM) {
        LK_TRY(lk_median(&x, NULL, &center, error));
        for (int64_t i = 0; i < n; i++) {
            values[i] = fabs(values[i] - center) / scale * LK_ADM_AT_NORMAL;
        }
    } else {
        /* It is twice the value's mean distance from the others. A step up to rank i moves away
         * from i values, and towards n - i. */
        LK_TRY(lk_sort(values, n, error));
        const double factor = 2 * LK_GMD_AT_NORMAL / (double)(n - 1);
        double previous = values[0];
        double influence = 0;
        for (int64_t i = 0; i < n; i++) {
            influence += (values[i] - previous) / scale * factor * (double)(2 * i - n);
            previous = values[i];
            values[i] = influence;
        }
    }
    return LK_OK;
}

/* What the influence values say about the distribution of an estimate. */
typedef struct influence_summary {
    double relative_se;
    double acceleration;
    double df; /* Of the standard error, by Satterthwaite's approximation. */
} influence_summary;

static lk_status summarize_influences(const lk_column *x, int method, double scale,
                                      influence_summary *out, lk_worker *worker) {
    lk_error *error = &worker->error;
    double *values;
    int64_t count;
    LK_TRY(gather(x, &values, &count, worker));
    *out = (influence_summary){NAN, NAN, NAN};
    if (count < 2 || scale == 0) {
        return LK_OK;
    }
    LK_TRY(to_influences(values, count, method, scale, error));
    const lk_column influences = lk_column_of(values, count);
    enum { STD = 2, SKEW, EXCESS, FIELDS };
    double summary[FIELDS];
    LK_TRY(lk_summary(&influences, NULL, NULL, summary, error));
    const double n = (double)count;
    *out = (influence_summary){summary[STD] / sqrt(n), summary[SKEW] / (6 * sqrt(n)),
                               fmin(2 * n / fmax(summary[EXCESS] + 2, 0), n - 1)};
    return LK_OK;
}

/* The quadratic ABC interval (approximate bootstrap confidence; DiCiccio and Efron), which is BCa
 * without resampling. Heavy tails make the standard error itself uncertain, so it takes Student's
 * quantiles in place of the normal's. */
static lk_status influence_interval(const lk_column *x, int method, double scale, double level,
                                    lk_uncertainty *out, lk_worker *worker) {
    influence_summary found;
    LK_TRY(summarize_influences(x, method, scale, &found, worker));
    const double t = lk_critical_value(level, found.df);
    double limits[2];
    for (int side = 0; side < 2; side++) {
        const double w = found.acceleration + (side == 0 ? -t : t);
        /* The formula has a pole at 1, and turns back at -1. */
        const double bend = fmax(fmin(found.acceleration * w, 0.5), -0.5);
        const double ratio = 1 + found.relative_se * w / ((1 - bend) * (1 - bend));
        limits[side] = scale * (ratio < 0 ? 0 : ratio);
    }
    *out = (lk_uncertainty){scale * found.relative_se, {limits[0], limits[1]}};
    return LK_OK;
}

/* On rounded data an order statistic jumps between a few values, and the jumps do not shrink as n
 * grows; only their chance does. So if the sorted replicates are tied around their middle, take in
 * those within `z` standard deviations of it by rank, and three Monte Carlo errors more. */
static void include_jumps(const double *sorted, int64_t count, double sd, double z, double factor,
                          lk_limits *limits) {
    const int64_t middle = count / 2;
    const int64_t run = count / 20;
    if (run > 0 && fmin(sorted[middle + run] - sorted[middle],
                        sorted[middle] - sorted[middle - run]) <= 1e-6 * sd) {
        const double tail = lk_normal_sf(z + 3 * 1.25 / sqrt((double)count));
        const int64_t outside = (int64_t)(tail * (double)count);
        limits->lower = fmin(limits->lower, factor * sorted[outside]);
        limits->upper = fmax(limits->upper, factor * sorted[count - 1 - outside]);
    }
}

/* The m-out-of-n bootstrap: the standard error on resamples of m values, times sqrt(m / n). It
 * suits estimators that resist outliers, because it may never draw a rare value. */
static lk_status resampled_interval(const lk_column *x, int method, double estimate,
                                    const lk_interval_options *options, lk_uncertainty *out,
                                    lk_worker *worker) {
    lk_error *error = &worker->error;
    /* A long, plain sample is not sorted, so it is drawn from where it lies. */
    double *copy = NULL;
    int64_t n = x->length;
    LK_TRY(n > MOST_SORTED && lk_column_is_plain(x) ? LK_OK : gather(x, &copy, &n, worker));
    const int64_t m = lk_max(SMALLEST_RESAMPLE, (int64_t)sqrt((double)n));
    if (n < m) {
        return LK_OK;
    }
    double *replicates = lk_scratch_get(&worker->scratch[1], options->n_boot, sizeof *replicates);
    if (replicates == NULL) {
        return LK_NO_MEMORY(error);
    }
    LK_TRY(n <= MOST_SORTED ? lk_sort(copy, n, error) : LK_OK);
    const lk_estimator_spec spec = {method};
    const lk_estimator_set estimators = lk_default_estimator_set(&spec, 1);
    const lk_source source = {LK_DRAW_RESAMPLE, copy != NULL ? copy : x->values, n, options->seed,
                              n - m};
    LK_TRY(lk_replicate(&estimators, source, options->n_boot, replicates, error));
    double sd;
    LK_TRY(lk_std(&(lk_column){replicates, options->n_boot}, NULL, NULL, &sd, error));
    if (isnan(sd)) { /* Infinite outliers have taken over a resample. */
        *out = (lk_uncertainty){INFINITY, {lk_is_scale(method) ? 0 : -INFINITY, INFINITY}};
        return LK_OK;
    }
    const double shrink = sqrt((double)m / (double)n);
    const double t = lk_critical_value(options->level, (double)(options->n_boot - 1));
    *out = (lk_uncertainty){sd * shrink, {estimate - t * sd * shrink, estimate + t * sd * shrink}};
    if (lk_is_scale(method)) {
        const double factor = lk_multiplier(method, n, &estimators.options) /
                              lk_multiplier(method, m, &estimators.options);
        LK_TRY(lk_sort(replicates, options->n_boot, error));
        include_jumps(replicates, options->n_boot, sd, t * shrink, factor, &out->limits);
        out->limits.lower = fmax(out->limits.lower, 0);
    }
    return LK_OK;
}

lk_status lk_large_sample_interval(const lk_column *x, int64_t n, int method, double estimate,
                                   const lk_interval_options *options, lk_uncertainty *out,
                                   lk_worker *worker) {
    *out = (lk_uncertainty){NAN, {NAN, NAN}};
    if (method == LK_ESTIMATOR_MEDIAN) {
        return median_interval(x, n, options->level, out, &worker->error);
    }
    return lk_has_direct_interval(method)
               ? influence_interval(x, method, estimate, options->level, out, worker)
               : resampled_interval(x, method, estimate, options, out, worker);
}

lk_status lk_sd_error_is_reliable(const lk_column *x, double sd, bool *reliable,
                                  lk_worker *worker) {
    influence_summary found;
    LK_TRY(summarize_influences(x, LK_ESTIMATOR_SD_C4, sd, &found, worker));
    *reliable = found.df >= RELIABLE_DF;
    return LK_OK;
}
