/* The Kaplan-Meier curve and its pointwise band, knot by knot. */
#ifndef LK_SURVIVAL_POINTWISE_INTERVAL_H
#define LK_SURVIVAL_POINTWISE_INTERVAL_H

#include "core/isa.h"
#include "stats/survival/curves.h"

typedef struct lk_walk {
    double survival;
    double fallen;    /* 1 - survival, summed on its own so that it keeps its digits when small. */
    double greenwood; /* The variance of log survival. */
    double hazard;    /* Nelson-Aalen's. */
} lk_walk;

static inline lk_walk lk_walk_start(void) { return (lk_walk){.survival = 1}; }

/* Pass a knot at which something leaves. */
static inline void lk_walk_on(lk_walk *walk, double events, double rest) {
    const double hazard = events / (events + rest);
    walk->fallen += walk->survival * hazard;
    walk->survival *= rest / (events + rest);
    walk->greenwood += hazard / rest;
    walk->hazard += hazard;
}

typedef struct lk_band {
    double se;
    double lower;
    double upper;
} lk_band;

/* Wald's limits, `z` standard errors out on the scale of `transform`. A `z` of NaN skips them. */
lk_band lk_band_at(const lk_walk *walk, int32_t transform, double z);

/* The same on the log scale, for rows in which `z` standard errors of log survival are at most
 * this, as nearly all of a long table's are. `se` starts out as that variance. */
#define LK_NARROW_BAND 0.125
LK_DECLARE_PER_ISA(void, lk_narrow_log_bands,
                   (const double *survival, double z, int64_t count, double *se, double *lower,
                    double *upper));

#endif
