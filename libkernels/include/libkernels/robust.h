/** Robust location and scale: of a whole sample, with intervals, and over moving windows.
 *
 * Every scale estimates the standard deviation of normal data, and is missing (see lk_is_missing)
 * for fewer than 2 values; a location is missing for none. Infinity is a value. Equal infinities
 * are 0 apart, and a scale about an infinite median is NaN. The breakdown point is the proportion
 * of outliers that an estimator survives. Where ties, outliers or heavy tails make a result
 * mislead, the call leaves a text for lk_next_warning.
 *
 * A sample of up to 64 rows needs no heap memory. Every function gives LK_OK; LK_INVALID_ARGUMENT
 * for a bad option, or NaN under LK_NAN_RAISE; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; or
 * LK_INTERRUPTED. A bootstrap takes heap memory at any n. A rolling function's scratch is
 * O(window), or O(n) if the times are unsorted or given as `deltas`. */
#ifndef LIBKERNELS_ROBUST_H
#define LIBKERNELS_ROBUST_H

#include "window.h"

#include "generated/robust.h"

#include "generated/procedures.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The multiplier that makes the raw value of a single scale estimator unbiased for normal samples
 * of n >= 2 values. For the limit in large samples, pass INT64_MAX.
 * @return LK_OK; LK_INVALID_ARGUMENT. */
LK_API lk_status lk_consistency_constant(lk_estimator method, int64_t n, double *out,
                                         lk_error *error);

/** lk_scale_robust with an interval. `out` takes 5 numbers: estimate, se, lower, upper and level.
 *
 * `components` is NULL, or takes 6 numbers for each of the ensemble's 7 members in the order of
 * lk_estimator: estimate, weight, the analytical interval and the bootstrap interval. They are
 * missing where the ensemble was not used. */
LK_API lk_status lk_scale_interval(const lk_column *x, const lk_interval_options *options,
                                   double *out, double *components, lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
