/* Empirical likelihood for the mean of one curve, or a contrast of the means of two.
 *
 * The parameter is the mean of `other` less that of `reference` or, if `ratio`, over it. For one
 * curve `reference` is NULL. A ratio needs g >= 0. Each function gives NaN if it finds no clear
 * maximum, which takes weights of absurd range, or delayed entry with a null at the very edge. */
#ifndef LK_SURVIVAL_LIKELIHOOD_H
#define LK_SURVIVAL_LIKELIHOOD_H

#include "stats/survival/km_mean.h"

typedef struct lk_parameter {
    const lk_km_mean *other;
    const lk_km_mean *reference;
    bool ratio;
} lk_parameter;

/* -2 log of the likelihood ratio for parameter = null; infinite if no curves can meet that. */
lk_status lk_likelihood_test(const lk_parameter *parameter, double null, double *statistic,
                             lk_error *error);

/* Wilks' interval: the values whose statistic is at most q^2. A ratio's means must be positive. */
lk_status lk_likelihood_interval(const lk_parameter *parameter, double q, double *lower,
                                 double *upper, lk_error *error);

#endif
