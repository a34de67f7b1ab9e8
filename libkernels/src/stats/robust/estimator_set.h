/* A set of estimators to compute on each sample. They share their options, and one sort of the
 * sample. */
#ifndef LK_ROBUST_ESTIMATOR_SET_H
#define LK_ROBUST_ESTIMATOR_SET_H

#include "core/common.h"

#include <libkernels/robust.h>

/* These have no interval of the kinds in lk_interval, so the public lk_estimator omits them. */
enum {
    LK_ESTIMATOR_QUANTILE = LK_ESTIMATOR_MEDIAN + 1,
    LK_ESTIMATOR_TRIMMED_MEAN,
    LK_ESTIMATOR_BIWEIGHT_LOC,
    LK_ESTIMATOR_PSEUDOMEDIAN,
    LK_ESTIMATOR_BIWEIGHT_SCALE,
    LK_ESTIMATOR_STD,
    LK_ESTIMATOR_HUBER,     /* Two fields: the location and the scale. */
    LK_ESTIMATOR_SIGMA_CLIP /* The fields of lk_sigma_clip. */
};

/* Samples of up to this many values share a vector, one in each lane. */
enum { LK_LONGEST_BATCHED = 64 };

enum { LK_CLIP_COUNT = 3, LK_CLIP_FIELDS = 6 };

typedef struct lk_estimator_spec {
    int estimator;
    double parameter; /* The quantile's q, the proportion to trim, or a tuning constant. */
} lk_estimator_spec;

typedef struct lk_estimator_set {
    const lk_estimator_spec *specs;
    int count;
    lk_robust_options options;
    const lk_clip_options *clip; /* For LK_ESTIMATOR_SIGMA_CLIP, with both of its sides set. */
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

static inline bool lk_is_scale(int estimator) {
    return estimator < LK_ESTIMATOR_ROB_LOC || estimator == LK_ESTIMATOR_BIWEIGHT_SCALE ||
           estimator == LK_ESTIMATOR_STD;
}

/* The results of a set's estimators follow one another, and each has this many. */
static inline int lk_field_count(int estimator) {
    return estimator == LK_ESTIMATOR_SIGMA_CLIP ? LK_CLIP_FIELDS
                                                : 1 + (estimator == LK_ESTIMATOR_HUBER);
}

static inline bool lk_estimator_set_is_quantile(const lk_estimator_set *estimators) {
    return estimators->count == 1 && (estimators->specs->estimator == LK_ESTIMATOR_MEDIAN ||
                                      estimators->specs->estimator == LK_ESTIMATOR_QUANTILE);
}

static inline double lk_quantile_of(lk_estimator_spec spec) {
    return spec.estimator == LK_ESTIMATOR_MEDIAN ? 0.5 : spec.parameter;
}

/* A sample with fewer values than this gives a missing result. */
static inline int64_t lk_min_sample_size(int estimator) { return lk_is_scale(estimator) ? 2 : 1; }

#endif
