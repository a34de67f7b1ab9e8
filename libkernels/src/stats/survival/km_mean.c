#include "stats/survival/km_mean.h"

#include "stats/survival/jackknife.h"

/* Copy the event times before `end`, and `end` itself if `inclusive`, with g(t) = t. The tail mass
 * lies at `end`, unless the curve reaches 0 at one of those times: then it lies there, and the
 * result is true. */
static bool gather(const lk_curve *curve, double end, bool inclusive, double *buffer,
                   lk_km_mean *out) {
    const int64_t size = curve->points + 1;
    *out = (lk_km_mean){.events = buffer,
                        .survivors = buffer + size,
                        .g = buffer + 2 * size,
                        .work = buffer + 3 * size,
                        .n = curve->n,
                        .delayed = curve->delayed,
                        .effective_n = curve->effective_n,
                        .sampled = curve->spells != NULL ? curve : NULL};
    int64_t count = 0;
    double observed = 0;
    bool at_zero = false;
    int64_t k = 0;
    for (; k < curve->n_times && curve->time[k] <= end && !at_zero; k++) {
        const double events = curve->events[k];
        const double survivors = lk_curve_survivors(curve, k);
        const bool step = (events > 0) & (inclusive | (curve->time[k] < end));
        out->events[count] = events;
        out->survivors[count] = survivors;
        out->g[count] = curve->time[k];
        observed += events;
        at_zero = step & (survivors == 0);
        count += step & !at_zero;
    }
    if (!at_zero) {
        out->g[count] = end;
    }
    out->count = count;
    out->observed = observed;
    const double at_end =
        !inclusive && k > 0 && curve->time[k - 1] == end ? curve->events[k - 1] : 0;
    out->effective_events = (observed - at_end) * (curve->effective_n / curve->n);
    return at_zero;
}

static double *allocate_arrays(const lk_curve *curve, lk_scratch *scratch) {
    const int64_t jackknife = curve->spells != NULL ? lk_jackknife_scratch(curve) : 0;
    return lk_scratch_get(scratch, 5 * (curve->points + 1) + jackknife, sizeof(double));
}

/* Write the derivative of the mean of `g` by each hazard, times `scale`. It is the survival before
 * that time, times g there less its mean among those who outlive it. */
static void hazard_slopes(const lk_km_mean *km, const double *g, double scale, double *out) {
    double residual = 0;
    for (int64_t i = km->count - 1; i >= 0; i--) {
        residual += (g[i + 1] - g[i]) * scale;
        out[i] = -residual;
        residual *= km->survivors[i] / (km->events[i] + km->survivors[i]);
    }
    double survival = 1;
    for (int64_t i = 0; i < km->count; i++) {
        out[i] *= survival;
        survival *= km->survivors[i] / (km->events[i] + km->survivors[i]);
    }
}

static double jackknife_covariance(const lk_km_mean *km, const double *h, double scale) {
    double *g_slopes = km->work;
    double *h_slopes = h == km->g ? g_slopes : g_slopes + km->count;
    hazard_slopes(km, km->g, scale, g_slopes);
    if (h != km->g) {
        hazard_slopes(km, h, scale, h_slopes);
    }
    return lk_jackknife_covariance(km->sampled, g_slopes, h_slopes, km->count,
                                   km->work + 2 * km->count);
}

bool lk_km_mean_of_rmst(const lk_curve *curve, double tau, lk_scratch *scratch, lk_km_mean *out) {
    double *buffer = allocate_arrays(curve, scratch);
    if (buffer != NULL) {
        (void)gather(curve, tau, false, buffer, out);
        lk_km_mean_compute(out);
    }
    return buffer != NULL;
}

bool lk_km_mean_of_survival(const lk_curve *curve, double t, lk_scratch *scratch, lk_km_mean *out) {
    double *buffer = allocate_arrays(curve, scratch);
    if (buffer != NULL) {
        const bool at_zero = gather(curve, t, true, buffer, out);
        memset(out->g, 0, (size_t)out->count * sizeof *out->g);
        out->g[out->count] = !at_zero;
        lk_km_mean_compute(out);
    }
    return buffer != NULL;
}

bool lk_km_mean_of_values(const lk_curve *curve, const double *g, lk_scratch *scratch,
                          lk_km_mean *out) {
    double *buffer = allocate_arrays(curve, scratch);
    if (buffer != NULL) {
        (void)gather(curve, lk_curve_last_time(curve), false, buffer, out);
        memcpy(out->g, g, (size_t)(out->count + 1) * sizeof *g);
        lk_km_mean_compute(out);
    }
    return buffer != NULL;
}

/* One backward pass from the tail. `residual` is the advanced-time transform less g: how far the
 * mean of g among those who outlive a time lies above its value there. It and the variances are
 * conditional on reaching that time, and are in units of the range of g, so that their squares
 * neither overflow nor underflow. */
void lk_km_mean_compute(lk_km_mean *km) {
    const double *g = km->g;
    const double tail = g[km->count];
    double least = tail;
    double greatest = tail;
    for (int64_t i = 0; i < km->count; i++) {
        least = g[i] < least ? g[i] : least;
        greatest = g[i] > greatest ? g[i] : greatest;
    }
    const double range = fmax(greatest - least, 0x1p-1020);
    const double per_range = 1 / range;
    double above = tail - least;
    double below = greatest - tail;
    double residual = 0;
    double greenwood = 0;
    double akritas = 0;
    double mass = 1;
    for (int64_t i = km->count - 1; i >= 0; i--) {
        const double per_risk = 1 / (km->events[i] + km->survivors[i]);
        const double hazard = km->events[i] * per_risk;
        const double p_survive = km->survivors[i] * per_risk;
        residual += (g[i + 1] - g[i]) * per_range;
        const double term = residual * residual * hazard * per_risk;
        greenwood = p_survive * p_survive * greenwood + p_survive * term;
        akritas = p_survive * p_survive * akritas + term;
        above = hazard * (g[i] - least) + p_survive * above;
        below = hazard * (greatest - g[i]) + p_survive * below;
        residual *= p_survive;
        mass *= p_survive;
    }
    km->least = least;
    km->greatest = greatest;
    km->above_least = above;
    km->below_greatest = below;
    km->mean = above < below ? least + above : greatest - below;
    km->tail_mass = mass;
    km->se = range * sqrt(km->sampled ? jackknife_covariance(km, g, per_range) : greenwood);
    km->akritas_se = range * sqrt(akritas);
}

double lk_km_mean_se(const lk_km_mean *km, int32_t variance) {
    if (variance == LK_VARIANCE_SAS && km->se > 0) {
        const double m = km->observed;
        return m > 1 ? km->se * sqrt(m / (m - 1)) : NAN;
    }
    return variance == LK_VARIANCE_AKRITAS ? km->akritas_se : km->se;
}

double lk_km_mean_covariance(const lk_km_mean *km, const double *h) {
    double g_residual = 0;
    double h_residual = 0;
    double covariance = 0;
    for (int64_t i = km->count - 1; i >= 0; i--) {
        const double at_risk = km->events[i] + km->survivors[i];
        const double p_survive = km->survivors[i] / at_risk;
        g_residual += km->g[i + 1] - km->g[i];
        h_residual += h[i + 1] - h[i];
        const double term = g_residual * h_residual * (km->events[i] / at_risk / at_risk);
        covariance = p_survive * p_survive * covariance + p_survive * term;
        g_residual *= p_survive;
        h_residual *= p_survive;
    }
    covariance = km->sampled ? jackknife_covariance(km, h, 1) : covariance;
    return isnan(covariance) ? NAN : covariance;
}

void lk_km_mean_least_favorable(const lk_km_mean *km, double *out) {
    double residual = 0;
    for (int64_t i = km->count - 1; i >= 0; i--) {
        residual += km->g[i + 1] - km->g[i];
        out[i] = -residual;
        residual *= km->survivors[i] / (km->events[i] + km->survivors[i]);
    }
    double survival = 1;
    double later = 0; /* The mean of the direction among those still alive: 0 at the start. */
    for (int64_t i = 0; i < km->count; i++) {
        const double at_risk = km->events[i] + km->survivors[i];
        const double jump = out[i] * (km->n / at_risk * survival);
        later -= km->events[i] / at_risk * jump;
        out[i] = later + jump;
        survival *= km->survivors[i] / at_risk;
    }
    out[km->count] = later;
}
