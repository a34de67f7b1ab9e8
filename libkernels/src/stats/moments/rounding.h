/* A running estimate of a public state's rounding errors, so that it can warn when a statistic has
 * few digits left.
 *
 * Removing rows subtracts, and joining states of a high order cancels too. Each such step leaves in
 * the k-th sum an error of about one rounding of its largest terms. That error stays for ever, and
 * when the mean later moves it spreads to the higher sums, as a row at the old mean would. So for
 * each column the state keeps the errors made so far in each order, added in quadrature, and how
 * far below and above the present mean they were made.
 *
 * The array holds the error of the weight, and the root of that of the squared weights. Then it
 * has, for each column, the two distances and the errors of orders 1 and up. Distances and
 * deviations are in the column's lk_unit, and weights are not scaled. */
#ifndef LK_MOMENTS_ROUNDING_H
#define LK_MOMENTS_ROUNDING_H

#include "stats/moments/mergeable.h"

/* Set the history and errors of `out` to those of joining b to a (`sign` is 1) or taking it out
 * (-1). Call it before the sums change. `out` may be `a` or `b`. */
void lk_combine_errors(const lk_moments *a, const lk_moments *b, double sign, lk_moments *out);

/* The same for a removal that leaves `rows` rows, and no weight but for rounding. */
void lk_errors_without_weight(const lk_moments *all, const lk_moments *part, double rows,
                              lk_moments *out);

/* Call it when a removal has left one row, whose higher sums are exactly 0. */
void lk_errors_of_one_row(lk_moments *moments);

/* Warn if a removal has left the weight, a mean or a variance with fewer than 6 digits. */
void lk_judge_removal(const lk_moments *moments);

/* Warn if a statistic that needs the sums up to `order` has fewer than 6 digits. */
void lk_judge_reading(const lk_moments *moments, int order);

/* A state of order 1 that was made from a given mean knows no least and greatest value. It takes
 * this bound and its negative, which lie far out and which no rounding error is ascribed to. */
double lk_unknown_bound(double mean);

#endif
