/* The score of the log-rank test and its covariance, while they are being summed. */
#ifndef LK_SURVIVAL_LOGRANK_SCORE_H
#define LK_SURVIVAL_LOGRANK_SCORE_H

#include "stats/survival/logrank.h"

/* One group of a stratum, during the sweep over the pooled times. */
typedef struct lk_group_cursor {
    lk_curve curve;
    int64_t next;      /* The index of its next time. */
    int64_t index;     /* Among the groups of the sample. */
    bool here;         /* The latest pooled time is one of its own. */
    double proportion; /* Its part of the pooled risk set. */
    double events;
    double observed;
    double expected;
    double excess;     /* Observed less expected, summed separately to avoid cancellation. */
    double unweighted; /* The expected events without the weights of rho and gamma. */
    /* With sampling weights: */
    int64_t next_spell;
    double compensator; /* The sum so far of weight * pooled hazard * proportion. */
    double *history;    /* With delayed entry, every group's compensator at each of its times. */
} lk_group_cursor;

/* The sums over the strata of one sample. The covariance matrix of the excesses has -cross[a][b]
 * off its diagonal, and its rows sum to 0. Only a < b is filled in. cross[a][a] is the size below
 * which the pivot of group a is put down to rounding. */
typedef struct lk_score {
    int64_t groups;
    lk_tally *listed;
    double *excess;
    double *cross;
    double *expected;  /* Unweighted, and for sampling weights scaled to the effective size. */
    double *residuals; /* Scratch for one spell's influence on each excess. */
    double unit; /* With sampling weights their total, in units of which all is summed; else 0. */
    double tolerance; /* Times closer than this fraction differ only by rounding. */
    bool near_ties;
} lk_score;

/* Give a stratum's cursors their `history`, from `scratch`. False if out of memory. */
bool lk_score_start_jackknife(lk_group_cursor *cursors, int64_t count, lk_scratch *scratch);

/* Move the jackknife past a pooled time, which has this `weight` in the test and this pooled
 * `hazard`, and add the spells that end there to the covariance. Returns how many those are. */
int64_t lk_score_add_jackknife(lk_score *total, lk_group_cursor *cursors, int64_t count,
                               double weight, double hazard);

#endif
