/* The bootstrap of one sample. It gives the weights of the ensemble's members, and the percentile
 * and BCa (bias-corrected and accelerated) intervals. */
#ifndef LK_ROBUST_BOOTSTRAP_H
#define LK_ROBUST_BOOTSTRAP_H

#include "stats/robust/replicates.h"

enum { LK_MEMBERS = LK_ESTIMATOR_ROB_SCALE - LK_ESTIMATOR_SD_C4 + 1 };

typedef struct lk_limits {
    double lower;
    double upper;
} lk_limits;

/* A single estimator is treated as an ensemble of one member. Each array has an entry for each
 * member, followed by one for their weighted mean. In `replicates` that entry is a row of `n_boot`
 * values. */
typedef struct lk_bootstrap {
    lk_estimator_spec specs[LK_MEMBERS];
    int members;
    double weights[LK_MEMBERS];
    double estimates[LK_MEMBERS + 1];
    double accelerations[LK_MEMBERS + 1];
    double *replicates;
    int64_t n_boot;
    double *values;
    int64_t n;
} lk_bootstrap;

/* Bootstrap n >= 2 values, none of them NaN, and rearrange them on the way. `method` must not be
 * LK_ESTIMATOR_AUTO. The result points into slots 1 and 2 of the worker's scratch memory. */
lk_status lk_bootstrap_of(double *values, int64_t n, int method, const lk_interval_options *options,
                          lk_bootstrap *out, lk_worker *worker);

/* Find the accelerations, which BCa needs, by the jackknife. */
lk_status lk_bootstrap_accelerate(lk_bootstrap *boot, lk_worker *worker);

/* The standard error and the interval from one row of replicates, which is sorted in place.
 * `interval` is LK_INTERVAL_PERCENTILE, LK_INTERVAL_BCA, or LK_INTERVAL_AUTO for a BCa in which a
 * replicate that equals the estimate counts as half below it. On tied data most replicates do, and
 * plain BCa mistakes that for bias. */
lk_status lk_bootstrap_interval(lk_bootstrap *boot, int row, double level, int interval, double *se,
                                lk_limits *limits, lk_error *error);

#endif
