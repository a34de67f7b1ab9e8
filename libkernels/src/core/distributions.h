/* The normal, chi-square and t distributions.
 *
 * `_sf` is the upper tail, computed directly, so each tail keeps its relative accuracy until it
 * underflows. `_quantile` inverts `_cdf` and `_isf` inverts `_sf`; the normal and t are symmetric,
 * so theirs is minus the quantile. Degrees of freedom are any positive number, and for t may be
 * infinite. An argument out of range gives NAN. Nothing here keeps state. */
#ifndef LK_CORE_DISTRIBUTIONS_H
#define LK_CORE_DISTRIBUTIONS_H

#include "core/common.h"

double lk_normal_cdf(double x);
double lk_normal_sf(double x);
double lk_normal_quantile(double p);

double lk_chi2_sf(double x, double df);
double lk_chi2_quantile(double p, double df);
double lk_chi2_isf(double p, double df);

double lk_t_sf(double x, double df);
double lk_t_quantile(double p, double df);

/* How many standard errors a two-sided t interval reaches to each side. NaN if either is. */
double lk_critical_value(double level, double df);

/* gamma(a + 1/2) / (gamma(a) sqrt(a)) for a > 0. At a = (n - 1) / 2 it is the constant c4(n). */
double lk_gamma_half_ratio(double a);

#endif
