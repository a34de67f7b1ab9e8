/* The t interval that both estimators of this family give. */
#ifndef LK_SUBSAMPLE_INTERVAL_H
#define LK_SUBSAMPLE_INTERVAL_H

#include "core/distributions.h"
#include "core/error.h"

static inline lk_status lk_check_interval_level(double level, lk_error *error) {
    return level > 0 && level < 1
               ? LK_OK
               : LK_INVALID(error,
                            "level is %g; use a probability above 0 and below 1, such as 0.95",
                            level);
}

/* How many standard errors the interval reaches to each side. */
static inline double lk_interval_reach(double level, double df) {
    return -lk_t_quantile(0.5 * (1 - level), df);
}

/* One end of the interval. A NaN is the plain one, since that of an input could mean missing. */
static inline double lk_interval_end(double estimate, double se, double reach) {
    const double end = se == 0 ? estimate : estimate + reach * se;
    return isnan(end) ? NAN : end;
}

#endif
