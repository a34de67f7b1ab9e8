/* An integrand that is given as a column, with its value at the time of each row. */
#ifndef LK_SURVIVAL_INTEGRAND_H
#define LK_SURVIVAL_INTEGRAND_H

#include "stats/survival/curves.h"

/* Write its values at the `points` of curves without groups that were fitted to `time`. A point
 * at which no row has a value gets NaN, and rows that share a time must agree. If `time` has lists,
 * `values` may also be one flat column for the rows of them all. */
lk_status lk_integrand_of_rows(const lk_curves *curves, const double *points,
                               const lk_argument *time, lk_argument values, double *out,
                               lk_error *error);

#endif
