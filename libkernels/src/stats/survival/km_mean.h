/* The mean of a function g under one Kaplan-Meier curve, and its variance. The restricted mean and
 * the survival at a time are special cases.
 *
 * The curve is read as a discrete distribution: a mass at each event time, and a tail mass for
 * everyone who outlives them all. Each function takes one or two passes over the event times. */
#ifndef LK_SURVIVAL_KM_MEAN_H
#define LK_SURVIVAL_KM_MEAN_H

#include "stats/survival/curves.h"

typedef struct lk_km_mean {
    int64_t count;
    double *events;    /* Positive. */
    double *survivors; /* At risk without the event; positive. */
    double *g;         /* `count` + 1 values; the last is that of the tail. */
    double *work;      /* Scratch for the Lagrange solver (2 * `count` values), or the jackknife. */
    double n;
    double observed; /* Events within the range of the integral. */
    bool delayed;
    /* With sampling weights, the next two are scaled to Kish's effective size. */
    double effective_n;
    double effective_events; /* Those that move the mean, which events at tau do not. */
    const lk_curve *sampled; /* The curve if it has sampling weights, and else NULL. */
    /* Set by lk_km_mean_compute: */
    double least; /* Of g. */
    double greatest;
    double mean;
    double above_least; /* The mean's distance from each, free of cancellation. */
    double below_greatest;
    double tail_mass;
    double se; /* Greenwood's, or with sampling weights the jackknife's. */
    double akritas_se;
} lk_km_mean;

/* Each of the next three takes its arrays from `scratch` and computes the mean. They return false
 * if out of memory. */

/* g is the time, cut off at tau. */
bool lk_km_mean_of_rmst(const lk_curve *curve, double tau, lk_scratch *scratch, lk_km_mean *out);

/* g is 1 after t, and else 0. */
bool lk_km_mean_of_survival(const lk_curve *curve, double t, lk_scratch *scratch, lk_km_mean *out);

/* g is given at the curve's points, and the tail mass lies at the last time. */
bool lk_km_mean_of_values(const lk_curve *curve, const double *g, lk_scratch *scratch,
                          lk_km_mean *out);

/* Compute the mean and its standard errors. Call it again after changing g. */
void lk_km_mean_compute(lk_km_mean *km);

/* The standard error of the kind that an lk_variance names, or NaN if that is undefined. */
double lk_km_mean_se(const lk_km_mean *km, int32_t variance);

/* The covariance of the means of g and of `h`, which is given at the same points. */
double lk_km_mean_covariance(const lk_km_mean *km, const double *h);

/* Write the least favourable direction at each event time and at the tail. */
void lk_km_mean_least_favorable(const lk_km_mean *km, double *out);

#endif
