/* Computes a set of estimators on each sample of a call. */
#ifndef LK_ROBUST_REDUCE_H
#define LK_ROBUST_REDUCE_H

#include "driver/reduce.h"
#include "stats/robust/estimator_set.h"

/* Samples `first` to `last` - 1 of a call, and where their results go: field f of
 * sample s to out[f * stride + s - first]. */
typedef struct lk_sample_range {
    int64_t first;
    int64_t last;
    double *out;
    int64_t stride;
} lk_sample_range;

/* Estimate a range of samples. Warn if outliers drive an M-scale that should have resisted them. */
lk_status lk_estimate_samples(const lk_estimator_set *estimators, const lk_call *call,
                              lk_sample_range range, lk_worker *worker);

lk_status lk_reduce_estimators(const lk_estimator_set *estimators, lk_call *call);

#endif
