/* Variances under sampling weights, by the infinitesimal jackknife: the sum over the rows of
 * (w d estimate / d w)^2. They are those of R's survfit(robust = TRUE).
 *
 * An estimate depends on a row only through the hazards h = events / at risk. If its derivative by
 * the hazard at some time is s, then its derivative by the weight of a row that is at risk there is
 * s (1 - h) / at risk if the row has its event there, and -s h / at risk otherwise. Prefix sums of
 * those terms give each spell's total at once. */
#ifndef LK_SURVIVAL_JACKKNIFE_H
#define LK_SURVIVAL_JACKKNIFE_H

#include "stats/survival/curves.h"

/* The doubles of scratch that lk_jackknife_covariance needs. */
static inline int64_t lk_jackknife_scratch(const lk_curve *curve) {
    return 4 * (curve->n_times + 1);
}

/* The covariance of two estimates, in linear time. `a` and `b` hold their derivatives by the
 * hazards at the first `count` event times, and those by later hazards are 0. They may be the same
 * array. */
double lk_jackknife_covariance(const lk_curve *curve, const double *a, const double *b,
                               int64_t count, double *scratch);

/* The variance of log survival at each time of the curve, in `scratch`; NULL if out of memory. It
 * takes linear time, or with delayed entry O(n log n). It has no meaning once the curve is at 0. */
const double *lk_jackknife_log_variances(const lk_curve *curve, lk_scratch *scratch);

#endif
