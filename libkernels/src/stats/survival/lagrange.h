/* The Lagrange solver: the most likely curve when a multiplier lambda moves its mean of g towards
 * one end of the range of g.
 *
 * Let x be the distance of g from that end, divided by the range. The solution maximises the log
 * likelihood less lambda times the mean of x. That mean is the field `distance`. */
#ifndef LK_SURVIVAL_LAGRANGE_H
#define LK_SURVIVAL_LAGRANGE_H

#include "core/isa.h"
#include "stats/survival/km_mean.h"

typedef struct lk_lagrange {
    const lk_km_mean *km; /* The solver writes to its `work` array. */
    double end;
    double scale; /* x = (g - end) * scale */
    /* The latest solution, if lambda > 0: */
    double lambda;
    double distance;
    double slope;           /* d distance / d log lambda */
    double statistic;       /* NaN until lk_lagrange_statistic has been called. */
    bool non_concave;       /* Set once a solution has shown it. */
    bool concavity_checked; /* lk_lagrange_check_concavity has run. */
    /* The state of the shooting method that reached it; see lagrange.c. */
    int64_t start;
    double start_mass;
    double growth; /* d log lambda / d log start_mass */
    double later_mass;
    double later_moment;
} lk_lagrange;

/* A solver that moves the mean up or down. g must not be constant. */
lk_lagrange lk_lagrange_of(const lk_km_mean *km, bool upward);

/* Find a solution whose lambda is `target`, to a relative `tolerance` >= 1e-8. If none can be
 * found, lambda is left at 0. */
lk_status lk_lagrange_solve(lk_lagrange *solver, double target, double tolerance, lk_error *error);

/* Find the solution in which lambda times the tail's probability is `start_mass`; false if there is
 * none. This parameter reaches every stationary point, also where the likelihood is not concave. */
bool lk_lagrange_shoot(lk_lagrange *solver, double start_mass);

/* Scan a grid of solutions, and set `non_concave` if delayed entry makes the likelihood so
 * anywhere. A search for one lambda could step over such a region. It does nothing the second time,
 * or to a solver without a curve. */
lk_status lk_lagrange_check_concavity(lk_lagrange *solver, lk_error *error);

/* -2 log of the likelihood ratio of the latest solution. */
double lk_lagrange_statistic(lk_lagrange *solver);

/* That statistic for the hazards events / (events + adjusted), where adjusted = survivors -
 * multiplier. Both are passed, because either may be too small to be found from the other. */
LK_DECLARE_PER_ISA(double, lk_hazard_deviance,
                   (const double *events, const double *survivors, const double *multiplier,
                    const double *adjusted, int64_t count));

#endif
