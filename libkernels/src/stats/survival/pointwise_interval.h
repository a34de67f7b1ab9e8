/* The Kaplan-Meier curve and its pointwise confidence intervals, one time after another. */
#ifndef LK_SURVIVAL_POINTWISE_INTERVAL_H
#define LK_SURVIVAL_POINTWISE_INTERVAL_H

#include "core/isa.h"
#include "stats/survival/curves.h"

typedef struct lk_km_state {
    double survival;
    double failure; /* 1 - survival, summed on its own so that it keeps its digits when small. */
    double log_variance; /* Of log survival: Greenwood's, unless the jackknife's replaces it. */
    double hazard;       /* Nelson-Aalen's. */
} lk_km_state;

static inline lk_km_state lk_km_start(void) { return (lk_km_state){.survival = 1}; }

/* Move past a time at which some subject leaves. */
static inline void lk_km_advance(lk_km_state *state, double events, double survivors) {
    const double hazard = events / (events + survivors);
    state->failure += state->survival * hazard;
    state->survival *= survivors / (events + survivors);
    state->log_variance += hazard / survivors;
    state->hazard += hazard;
}

/* The columns of lk_curves_table. */
enum {
    LK_KM_TIME,
    LK_KM_AT_RISK,
    LK_KM_EVENTS,
    LK_KM_CENSORED,
    LK_KM_SURVIVAL,
    LK_KM_SE,
    LK_KM_LOWER,
    LK_KM_UPPER,
    LK_KM_HAZARD
};

/* Write `count` times of a curve, from `first` on, as rows of that table, whose columns are `rows`
 * apart. It is lk_km_advance with its divisions vectorised. The column LK_KM_SE takes the state's
 * `log_variance`, and LK_KM_LOWER its `failure`. */
LK_DECLARE_PER_ISA(void, lk_km_advance_rows,
                   (const lk_curve *curve, int64_t first, int64_t count, lk_km_state *state,
                    double *out, int64_t rows));

/* With sampling weights, find the jackknife's variance of log survival at each time, in the
 * worker's first scratch. Otherwise set `*out` to NULL. */
lk_status lk_sampled_log_variances(const lk_curve *curve, lk_worker *worker, const double **out);

typedef struct lk_pointwise_interval {
    double se;
    double lower;
    double upper;
} lk_pointwise_interval;

/* Wald's limits, `z` standard errors out on the scale of `transform`. A `z` of NaN skips them. */
lk_pointwise_interval lk_pointwise_interval_at(const lk_km_state *state, int32_t transform,
                                               double z);

/* The same on the log scale, vectorised, for rows in which `z` standard errors of log survival are
 * at most this margin, as nearly all rows of a long table are. On entry `se` holds the variance of
 * log survival. */
#define LK_SMALL_LOG_MARGIN 0.125
LK_DECLARE_PER_ISA(void, lk_narrow_log_intervals,
                   (const double *survival, double z, int64_t count, double *se, double *lower,
                    double *upper));

#endif
