/* The consistency constants and finite-sample factors, which make each scale estimate the standard
 * deviation of normal data. */
#ifndef LK_ROBUST_FACTORS_H
#define LK_ROBUST_FACTORS_H

#include "stats/robust/estimator_set.h"

/* 1 / z(3/4), with z the normal quantile; sqrt(pi / 2); and sqrt(pi) / 2. */
#define LK_MAD_AT_NORMAL 1.482602218505602
#define LK_ADM_AT_NORMAL 1.2533141373155003
#define LK_GMD_AT_NORMAL 0.886226925452758

/* What a scale's raw value on n >= 2 values is multiplied by: its constant, and its finite-sample
 * factor if that is on. */
double lk_multiplier(int estimator, int64_t n, const lk_robust_options *options);

/* The asymptotic efficiency on normal data, relative to the standard deviation or the mean. */
double lk_efficiency(int estimator);

/* The breakdown point of a scale: the proportion of outliers that it survives. */
double lk_breakdown(int estimator);

#endif
