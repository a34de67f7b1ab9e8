/* Computes a set of estimators on each sample of a call. */
#ifndef LK_ROBUST_REDUCE_H
#define LK_ROBUST_REDUCE_H

#include "driver/reduce.h"
#include "stats/robust/estimator_set.h"

/* An lk_reducer whose context is an lk_estimator_set. */
lk_status lk_estimate_samples(const void *estimators, const lk_call *call, int64_t first,
                              int64_t last, lk_worker *worker);

lk_status lk_reduce_estimators(const lk_estimator_set *estimators, lk_call *call);

#endif
