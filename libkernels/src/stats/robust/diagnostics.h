/* Detects the samples on which a scale or its interval misleads: ties, outliers and heavy tails.
 *
 * A call warns once for all its samples. So each test is given the number of `samples` and divides
 * its level by it (Bonferroni), and a call on many normal samples raises a false alarm no more
 * often than a call on one. */
#ifndef LK_ROBUST_DIAGNOSTICS_H
#define LK_ROBUST_DIAGNOSTICS_H

#include "driver/roll.h"
#include "stats/robust/estimator_set.h"

/* Whether ties can make a scale 0 on values that are not all equal. */
static inline bool lk_ties_can_zero(int estimator) {
    return (estimator >= LK_ESTIMATOR_MAD_SCALED && estimator <= LK_ESTIMATOR_QN) ||
           estimator == LK_ESTIMATOR_BIWEIGHT_SCALE;
}

/* Whether a scale is 0, or is only the rounding error between values that are meant to be tied.
 * `range` is the distance between the sample's extremes. */
static inline bool lk_has_imploded(double scale, double median, double range) {
    return scale == 0 || (scale <= 1e-12 * fabs(median) && scale <= 1e-6 * range);
}

/* Warn, and return true, if `scale` has imploded although the values of x differ. It reads a few
 * hundred of them. If those are all equal and it is `thorough`, it reads the rest too. */
bool lk_warn_of_ties(const lk_column *x, double scale, bool thorough);

/* Give that warning without a test. */
void lk_warn_of_zero_scale(void);

/* Warn if an interval about a finite estimate has no width beyond rounding. */
void lk_warn_of_no_width(double estimate, double lower, double upper);

/* Warn if x has outliers, and the default `scale` is far above the scale of its other values. It
 * sorts a copy of x in slot 0 of the worker's scratch memory. */
lk_status lk_warn_of_outliers(const lk_column *x, double scale, int64_t samples, lk_worker *worker);

/* The same for an M-scale that may have fallen back on the ADM. */
lk_status lk_warn_of_fallback(const lk_column *x, double scale, int64_t samples, bool *warned,
                              lk_worker *worker);

/* And for Huber's scale, which too many outliers break down. */
lk_status lk_warn_of_breakdown(const lk_column *x, double scale, int64_t samples, bool *warned,
                               lk_worker *worker);

/* The warnings of lk_warn_of_ties and lk_warn_of_fallback, for results `first` to `last` - 1 of a
 * rolling scale. */
void lk_warn_of_tied_windows(const lk_series *series, int64_t first, int64_t last);
lk_status lk_warn_of_fallback_in_windows(const lk_series *series, int64_t first, int64_t last,
                                         lk_worker *worker);

/* Warn if the n values of x have heavier tails than normal data. Unless the interval
 * `assumes_normal` data, it is that of sd_c4, and is spared if its standard error is reliable. */
lk_status lk_warn_of_heavy_tails(const lk_column *x, int64_t n, bool assumes_normal,
                                 int64_t samples, lk_worker *worker);

#endif
