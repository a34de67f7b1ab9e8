/* The t interval that both estimators of this family give. */
#ifndef LK_SUBSAMPLE_INTERVAL_H
#define LK_SUBSAMPLE_INTERVAL_H

#include "core/common.h"

/* One limit of the interval, `reach` standard errors from the estimate. Any NaN is replaced by the
 * plain one, because the payload of an input's NaN could mark it as missing. */
static inline double lk_interval_end(double estimate, double se, double reach) {
    const double end = se == 0 ? estimate : estimate + reach * se;
    return isnan(end) ? NAN : end;
}

#endif
