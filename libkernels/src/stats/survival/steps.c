#include "stats/survival/steps.h"

/* Take the event times up to `end`, or only before it unless `inclusive`, with the time as g. The
 * atom's g is `end`, or the time at which the curve reaches 0 if that is among them. Returns
 * whether it is. */
static bool gather(const lk_curve *curve, double end, bool inclusive, double *room, lk_steps *out) {
    const int64_t size = curve->points + 1;
    *out = (lk_steps){.events = room,
                      .rest = room + size,
                      .g = room + 2 * size,
                      .work = room + 3 * size,
                      .n = curve->n,
                      .delayed = curve->delayed};
    int64_t count = 0;
    double observed = 0;
    bool at_zero = false;
    for (int64_t k = 0; k < curve->knots && curve->time[k] <= end && !at_zero; k++) {
        const double events = curve->events[k];
        const double rest = lk_curve_rest(curve, k);
        const bool step = (events > 0) & (inclusive | (curve->time[k] < end));
        out->events[count] = events;
        out->rest[count] = rest;
        out->g[count] = curve->time[k];
        observed += events;
        at_zero = step & (rest == 0);
        count += step & !at_zero;
    }
    if (!at_zero) {
        out->g[count] = end;
    }
    out->count = count;
    out->observed = observed;
    return at_zero;
}

static double *room_for(const lk_curve *curve, lk_scratch *scratch) {
    return lk_scratch_get(scratch, curve->points + 1, 5 * sizeof(double));
}

bool lk_steps_of_rmst(const lk_curve *curve, double tau, lk_scratch *scratch, lk_steps *out) {
    double *room = room_for(curve, scratch);
    if (room != NULL) {
        (void)gather(curve, tau, false, room, out);
        lk_steps_integrate(out);
    }
    return room != NULL;
}

bool lk_steps_of_survival(const lk_curve *curve, double t, lk_scratch *scratch, lk_steps *out) {
    double *room = room_for(curve, scratch);
    if (room != NULL) {
        const bool at_zero = gather(curve, t, true, room, out);
        memset(out->g, 0, (size_t)out->count * sizeof *out->g);
        out->g[out->count] = !at_zero;
        lk_steps_integrate(out);
    }
    return room != NULL;
}

bool lk_steps_of_values(const lk_curve *curve, const double *g, lk_scratch *scratch,
                        lk_steps *out) {
    double *room = room_for(curve, scratch);
    if (room != NULL) {
        (void)gather(curve, lk_curve_last_time(curve), false, room, out);
        memcpy(out->g, g, (size_t)(out->count + 1) * sizeof *g);
        lk_steps_integrate(out);
    }
    return room != NULL;
}

/* One pass from the atom back. `ahead` is the advanced-time transform less g: how far the mean of g
 * among those who outlive a step lies above its value there. It and the variances are conditional
 * on reaching the step, and in units of the range of g, so that squares stay in range. */
void lk_steps_integrate(lk_steps *steps) {
    const double *g = steps->g;
    const double atom = g[steps->count];
    double least = atom;
    double greatest = atom;
    for (int64_t i = 0; i < steps->count; i++) {
        least = g[i] < least ? g[i] : least;
        greatest = g[i] > greatest ? g[i] : greatest;
    }
    const double range = fmax(greatest - least, 0x1p-1020);
    const double per_range = 1 / range;
    double above = atom - least;
    double below = greatest - atom;
    double ahead = 0;
    double greenwood = 0;
    double akritas = 0;
    double mass = 1;
    for (int64_t i = steps->count - 1; i >= 0; i--) {
        const double per_risk = 1 / (steps->events[i] + steps->rest[i]);
        const double hazard = steps->events[i] * per_risk;
        const double keep = steps->rest[i] * per_risk;
        ahead += (g[i + 1] - g[i]) * per_range;
        const double term = ahead * ahead * hazard * per_risk;
        greenwood = keep * keep * greenwood + keep * term;
        akritas = keep * keep * akritas + term;
        above = hazard * (g[i] - least) + keep * above;
        below = hazard * (greatest - g[i]) + keep * below;
        ahead *= keep;
        mass *= keep;
    }
    steps->least = least;
    steps->greatest = greatest;
    steps->above_least = above;
    steps->below_greatest = below;
    steps->mean = above < below ? least + above : greatest - below;
    steps->atom_mass = mass;
    steps->se = range * sqrt(greenwood);
    steps->akritas_se = range * sqrt(akritas);
}

double lk_steps_se(const lk_steps *steps, int32_t variance) {
    if (variance == LK_VARIANCE_SAS && steps->se > 0) {
        const double m = steps->observed;
        return m > 1 ? steps->se * sqrt(m / (m - 1)) : NAN;
    }
    return variance == LK_VARIANCE_AKRITAS ? steps->akritas_se : steps->se;
}

double lk_steps_covariance(const lk_steps *steps, const double *h) {
    double g_ahead = 0;
    double h_ahead = 0;
    double covariance = 0;
    for (int64_t i = steps->count - 1; i >= 0; i--) {
        const double at_risk = steps->events[i] + steps->rest[i];
        const double keep = steps->rest[i] / at_risk;
        g_ahead += steps->g[i + 1] - steps->g[i];
        h_ahead += h[i + 1] - h[i];
        const double term = g_ahead * h_ahead * (steps->events[i] / at_risk / at_risk);
        covariance = keep * keep * covariance + keep * term;
        g_ahead *= keep;
        h_ahead *= keep;
    }
    return isnan(covariance) ? NAN : covariance;
}

void lk_steps_least_favorable(const lk_steps *steps, double *out) {
    double ahead = 0;
    for (int64_t i = steps->count - 1; i >= 0; i--) {
        ahead += steps->g[i + 1] - steps->g[i];
        out[i] = -ahead;
        ahead *= steps->rest[i] / (steps->events[i] + steps->rest[i]);
    }
    double survival = 1;
    double later = 0; /* The mean of the direction among those still alive: 0 at the start. */
    for (int64_t i = 0; i < steps->count; i++) {
        const double at_risk = steps->events[i] + steps->rest[i];
        const double jump = out[i] * (steps->n / at_risk * survival);
        later -= steps->events[i] / at_risk * jump;
        out[i] = later + jump;
        survival *= steps->rest[i] / at_risk;
    }
    out[steps->count] = later;
}
