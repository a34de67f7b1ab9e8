/* A weighted quantile for either kind of weights, from searches in the cumulative weight. */
#ifndef LK_ROBUST_WEIGHTED_QUANTILE_H
#define LK_ROBUST_WEIGHTED_QUANTILE_H

#include "stats/robust/ranks.h"

#include <float.h>

/* A value, and the weight of all values up to it. That may leave out some of its ties. */
typedef struct lk_crossing {
    double value;
    double through;
} lk_crossing;

/* Find the first value at which the cumulative weight exceeds `target` >= 0, or else the last value
 * that has any weight. */
typedef lk_crossing lk_find_crossing(const void *sample, double target);

/* A share of the weight this close to q is exactly q. That covers the rounding of the weights and
 * of their sums, so that ten weights of 0.1 act as ten of 1 do. */
#define LK_SAME_SHARE 0x1p-47

/* A subnormal product would be rounded too coarsely for that margin, so it is rounded down. */
LK_INLINE double lk_share_of(double total, double share) {
    return total < 0x1p52 * DBL_MIN ? floor(share * (total / DBL_TRUE_MIN)) * DBL_TRUE_MIN
                                    : share * total;
}

/* `total` is the sample's weight, which must be above 0. */
LK_INLINE double lk_weighted_quantile(lk_find_crossing *find, const void *sample, double total,
                                      double q, bool sampling) {
    double targets[2];
    double fraction = 0.5;
    if (!sampling) { /* As lk_position_of, for any total. */
        const double place = (total - 1) * q;
        targets[0] = floor(place);
        targets[1] = targets[0] + 1;
        fraction = place - targets[0];
    } else if (q == 0 || q == 1) {
        return find(sample, q == 0 ? 0 : INFINITY).value;
    } else {
        targets[0] = q > LK_SAME_SHARE ? lk_share_of(total, q - LK_SAME_SHARE) : 0;
        targets[1] = lk_share_of(total, q + LK_SAME_SHARE);
    }
    const lk_crossing low = find(sample, targets[0]);
    if (fraction == 0 || low.through > targets[1]) {
        return low.value;
    }
    const double high = find(sample, targets[1]).value;
    return lk_vec_lane(lk_interpolate(lk_vec_splat(low.value), lk_vec_splat(high), fraction), 0);
}

LK_INLINE double lk_canonical_real(double result) { return isnan(result) ? NAN : result + 0.0; }

#endif
