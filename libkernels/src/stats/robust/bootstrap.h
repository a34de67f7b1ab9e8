/* The bootstrap of one sample: the ensemble's weights, and percentile and BCa intervals. */
#ifndef LK_ROBUST_BOOTSTRAP_H
#define LK_ROBUST_BOOTSTRAP_H

#include "stats/robust/replicates.h"

enum { LK_MEMBERS = LK_ESTIMATOR_ROB_SCALE - LK_ESTIMATOR_SD_C4 + 1 };

typedef struct lk_limits {
    double lower;
    double upper;
} lk_limits;

/* A single estimator is an ensemble of one. Arrays have a plane for each member, and then one for
 * their weighted mean. */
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

/* Resample the n >= 2 values, none NaN, which it rearranges. `method` is not LK_ESTIMATOR_AUTO. The
 * result lives in slots 1 and 2 of the worker's scratch. */
lk_status lk_bootstrap_of(double *values, int64_t n, int method, const lk_interval_options *options,
                          lk_bootstrap *out, lk_worker *worker);

/* Find the accelerations, which BCa needs, by the jackknife. */
lk_status lk_bootstrap_accelerate(lk_bootstrap *boot, lk_worker *worker);

/* The standard error and the interval of one plane, whose replicates it sorts. */
lk_status lk_bootstrap_interval(lk_bootstrap *boot, int row, const lk_interval_options *options,
                                double *se, lk_limits *limits, lk_error *error);

#endif
