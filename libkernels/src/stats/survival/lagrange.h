/* The most likely curve when a multiplier lambda pulls its mean of g towards one end of g's range.
 *
 * With x the distance of g from that end, as a share of the range, that curve maximises the log
 * likelihood less lambda times the mean of x, which is called the gap. */
#ifndef LK_SURVIVAL_LAGRANGE_H
#define LK_SURVIVAL_LAGRANGE_H

#include "core/isa.h"
#include "stats/survival/steps.h"

typedef struct lk_pull {
    const lk_steps *steps; /* Its work arrays are this pull's. */
    double end;
    double scale; /* x = (g - end) * scale */
    /* The latest point, if lambda > 0: */
    double lambda;
    double gap;
    double slope;     /* d gap / d log lambda */
    double statistic; /* NaN until lk_pull_statistic has been asked. */
    bool bent;        /* Some point showed that the likelihood is not concave. */
    bool looked;      /* lk_pull_look_for_bends has run. */
    /* How that point is reached; see lagrange.c. */
    int64_t start;
    double seed;
    double growth; /* d log lambda / d log seed */
    double later_mass;
    double later_load;
} lk_pull;

/* For steps whose g is not constant. */
lk_pull lk_pull_of(const lk_steps *steps, bool upward);

/* Move to a point whose lambda is within the share `tolerance` >= 1e-8 of `target`. If there is
 * none to be found, lambda is left at 0. */
lk_status lk_pull_to(lk_pull *pull, double target, double tolerance, lk_error *error);

/* Move to the point at which the atom's probability times lambda is `seed`; false if there is none.
 * Seeds reach every stationary point, also where the likelihood is not concave. */
bool lk_pull_from(lk_pull *pull, double seed);

/* Set `bent` if delayed entry makes the likelihood bend anywhere, which a search for one lambda
 * could step over. It does nothing the second time, or to a pull without steps. */
lk_status lk_pull_look_for_bends(lk_pull *pull, lk_error *error);

/* -2 log of the likelihood ratio at the latest point. */
double lk_pull_statistic(lk_pull *pull);

/* That statistic for the hazards events / (events + left), where left = rest - push. Both `push`
 * and `left` are given, because either may be too small to be found from the other. */
LK_DECLARE_PER_ISA(double, lk_hazard_deviance,
                   (const double *events, const double *rest, const double *push,
                    const double *left, int64_t count));

#endif
