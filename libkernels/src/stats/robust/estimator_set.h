/* A set of estimators to compute on each sample. They share their options, and one sort of the
 * sample. */
#ifndef LK_ROBUST_ESTIMATOR_SET_H
#define LK_ROBUST_ESTIMATOR_SET_H

#include "core/common.h"

#include <libkernels/robust.h>

/* These two take a parameter, so the public lk_estimator does not list them. */
enum { LK_ESTIMATOR_QUANTILE = LK_ESTIMATOR_MEDIAN + 1, LK_ESTIMATOR_TRIMMED_MEAN };

typedef struct lk_estimator_spec {
    int estimator;
    double fraction; /* The quantile's q, or the proportion to trim. */
} lk_estimator_spec;

typedef struct lk_estimator_set {
    const lk_estimator_spec *specs;
    int count;
    lk_robust_options options;
} lk_estimator_set;

/* Check the specs and the caller's options, which may be NULL. The set borrows `specs`, which must
 * outlive it. */
lk_status lk_estimator_set_of(const lk_estimator_spec *specs, int count,
                              const lk_robust_options *options, lk_estimator_set *out,
                              lk_error *error);

/* A set with the default options. Nothing is checked. */
lk_estimator_set lk_default_estimator_set(const lk_estimator_spec *specs, int count);

/* Whether sorting a long sample is better than selecting from it. */
bool lk_estimator_set_sorts(const lk_estimator_set *estimators);

/* Whether every estimator reads only a few order statistics. */
bool lk_estimator_set_only_ranks(const lk_estimator_set *estimators);

/* A rough time for each value of a sample, from which the drivers decide whether to use threads. */
double lk_estimator_set_nanoseconds(const lk_estimator_set *estimators);

static inline bool lk_is_scale(int estimator) { return estimator < LK_ESTIMATOR_ROB_LOC; }

static inline bool lk_estimator_set_is_quantile(const lk_estimator_set *estimators) {
    return estimators->count == 1 && (estimators->specs->estimator == LK_ESTIMATOR_MEDIAN ||
                                      estimators->specs->estimator == LK_ESTIMATOR_QUANTILE);
}

static inline double lk_quantile_of(lk_estimator_spec spec) {
    return spec.estimator == LK_ESTIMATOR_MEDIAN ? 0.5 : spec.fraction;
}

/* A sample with fewer values than this gives a missing result. */
static inline int64_t lk_min_sample_size(int estimator) { return lk_is_scale(estimator) ? 2 : 1; }

#endif
