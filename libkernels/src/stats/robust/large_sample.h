/* Intervals that hold for any distribution in large samples, at a few times the estimate's cost. */
#ifndef LK_ROBUST_LARGE_SAMPLE_H
#define LK_ROBUST_LARGE_SAMPLE_H

#include "core/column.h"
#include "stats/robust/bootstrap.h"

typedef struct lk_uncertainty {
    double se;
    lk_limits limits;
} lk_uncertainty;

/* Whether lk_large_sample_interval has a formula for this estimator, and does not resample. */
static inline bool lk_has_direct_interval(int method) {
    return method == LK_ESTIMATOR_MEDIAN || method == LK_ESTIMATOR_SD_C4 ||
           method == LK_ESTIMATOR_GMD || method == LK_ESTIMATOR_ADM;
}

/* The interval of a single estimator, whose finite `estimate` on the n values of x is given. Unless
 * the estimator has a direct interval, n must exceed 1,000. The result is NaN where it cannot be
 * computed. It uses slots 0 and 1 of the worker's scratch memory. */
lk_status lk_large_sample_interval(const lk_column *x, int64_t n, int method, double estimate,
                                   const lk_interval_options *options, lk_uncertainty *out,
                                   lk_worker *worker);

/* Whether enough values contribute to the standard error of `sd`, the sd_c4 of x, for it to be
 * trusted. If the tails are so heavy that the fourth moment is infinite, that never happens. */
lk_status lk_sd_error_is_reliable(const lk_column *x, double sd, bool *reliable, lk_worker *worker);

#endif
