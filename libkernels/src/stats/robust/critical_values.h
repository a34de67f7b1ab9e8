/* Critical values for the analytical and the pivotal intervals, whose limits are fixed multiples of
 * a scale estimate. */
#ifndef LK_ROBUST_CRITICAL_VALUES_H
#define LK_ROBUST_CRITICAL_VALUES_H

#include "stats/robust/bootstrap.h"

/* Above this sample size, a pivot is taken to be normal and is not simulated. */
enum { LK_LARGEST_SIMULATED = 200 };

/* For a scale, multiply these by the estimate to get its standard error and limits. For a location,
 * multiply them by the scaled MAD to get its standard error and the offsets of its limits. */
typedef struct lk_critical_values {
    double se;
    lk_limits limits;
} lk_critical_values;

/* For n >= 2 and a `method` other than LK_ESTIMATOR_AUTO. */
lk_critical_values lk_analytical_critical_values(int method, int64_t n,
                                                 const lk_interval_options *options);
lk_status lk_pivotal_critical_values(int method, int64_t n, const lk_interval_options *options,
                                     lk_critical_values *out, lk_error *error);

#endif
