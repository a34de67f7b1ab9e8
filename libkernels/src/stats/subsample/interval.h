/* The t interval that both estimators of this family give. */
#ifndef LK_SUBSAMPLE_INTERVAL_H
#define LK_SUBSAMPLE_INTERVAL_H

#include "core/common.h"

/* One end of the interval. A NaN is the plain one, since that of an input could mean missing. */
static inline double lk_interval_end(double estimate, double se, double reach) {
    const double end = se == 0 ? estimate : estimate + reach * se;
    return isnan(end) ? NAN : end;
}

#endif
