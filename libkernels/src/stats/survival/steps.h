/* The mean of a function g under one curve, and its variance.
 *
 * The curve is read as steps, at each of which a share of those at risk has the event, and one
 * final atom for everyone who outlives them all. */
#ifndef LK_SURVIVAL_STEPS_H
#define LK_SURVIVAL_STEPS_H

#include "stats/survival/curves.h"

typedef struct lk_steps {
    int64_t count;
    double *events; /* Positive. */
    double *rest;   /* At risk without the event; positive. */
    double *g;      /* `count` + 1 values; the last is the atom's. */
    double *work;   /* Room for 2 * `count` values, for the likelihood. */
    double n;
    double observed; /* Events within the range of the integral. */
    bool delayed;
    /* Set by lk_steps_integrate: */
    double least; /* Of g. */
    double greatest;
    double mean;
    double above_least; /* The mean's distance from each, free of cancellation. */
    double below_greatest;
    double atom_mass;
    double se; /* Greenwood's. */
    double akritas_se;
} lk_steps;

/* Each of these takes its arrays from `scratch`, and integrates. False if out of memory. */

/* g is the time, cut off at tau. */
bool lk_steps_of_rmst(const lk_curve *curve, double tau, lk_scratch *scratch, lk_steps *out);

/* g is 1 after t, and else 0. */
bool lk_steps_of_survival(const lk_curve *curve, double t, lk_scratch *scratch, lk_steps *out);

/* g is given at the curve's points, and the last time is the atom. */
bool lk_steps_of_values(const lk_curve *curve, const double *g, lk_scratch *scratch, lk_steps *out);

/* Call it again after changing g. */
void lk_steps_integrate(lk_steps *steps);

/* By an lk_variance. NaN if that is undefined. */
double lk_steps_se(const lk_steps *steps, int32_t variance);

/* Greenwood's covariance of the means of the steps' g and of `h`, given at the same points. */
double lk_steps_covariance(const lk_steps *steps, const double *h);

/* Write the least favourable direction at the steps and the atom. */
void lk_steps_least_favorable(const lk_steps *steps, double *out);

#endif
