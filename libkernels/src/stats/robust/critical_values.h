/* Intervals that are fixed multiples of a scale: the analytical and the pivotal ones. */
#ifndef LK_ROBUST_CRITICAL_VALUES_H
#define LK_ROBUST_CRITICAL_VALUES_H

#include "stats/robust/bootstrap.h"

/* Beyond this many values, a pivot is taken to be normal. */
enum { LK_LARGEST_SIMULATED = 200 };

/* A scale's se and ends are these times its estimate. A location's se, and how far its ends lie
 * from it, are these times the scaled MAD. */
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
