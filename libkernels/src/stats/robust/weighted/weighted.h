/* Medians, quantiles, the MAD and the IQR with weights: of whole samples, and over windows. */
#ifndef LK_ROBUST_WEIGHTED_H
#define LK_ROBUST_WEIGHTED_H

#include "driver/reduce.h"
#include "driver/roll.h"
#include "stats/robust/estimator_set.h"

/* Check a call that has weights, and run estimators for which lk_estimator_set_only_ranks holds. */
lk_status lk_reduce_weighted(const lk_estimator_set *estimators, lk_call *call);

/* The same for rolling quantiles. */
lk_status lk_roll_weighted(const lk_estimator_set *estimators, const lk_window *window,
                           lk_call *call);

/* Their kernels, whose context is the estimators. */
LK_DECLARE_PER_ISA(lk_status, lk_weighted_samples,
                   (const void *context, const lk_call *call, int64_t first, int64_t last,
                    lk_worker *worker));
LK_DECLARE_PER_ISA(lk_status, lk_weighted_windows,
                   (const void *context, const lk_series *series, int count, int64_t first,
                    int64_t last, lk_worker *worker));

#endif
