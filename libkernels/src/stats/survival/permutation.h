/* The studentised permutation test of two restricted means. */
#ifndef LK_SURVIVAL_PERMUTATION_H
#define LK_SURVIVAL_PERMUTATION_H

#include "core/isa.h"
#include "stats/survival/curves.h"

enum { LK_MAX_SHUFFLED = 10000000 };

/* Given a result with its estimate, se, tau and Wald's statistic, replace the p-value and limits.
 * `arms` are two curves of whole weights without delayed entry, in the order of their labels, and
 * the reference is arms[`swapped`]. An undefined statistic counts as infinite, as in a shuffle.
 *
 * If the test was chosen because there are few events, it is `automatic`, and differs in three
 * ways.
 *
 * Arms of unequal size get a test with equal tails. Their statistic is skewed, so a test of its
 * absolute value spends nearly all of its level on trials whose smaller arm has few events. Those
 * are the trials that come here, and the likelihood would add its own errors on the other side.
 *
 * Without an interval, shuffling stops once enough shuffles are as extreme as the data (Besag and
 * Clifford 1991). And in a large trial, a long run of subjects is assigned in one draw. */
lk_status lk_infer_by_permutation(const lk_curve *arms, bool swapped,
                                  const lk_survival_options *options, bool automatic,
                                  lk_inference *result, lk_worker *worker);

/* An event time up to tau in the pooled arms. Times are in units of tau. */
typedef struct lk_pooled_time {
    int64_t others; /* Subjects who leave after these events and before the next ones. */
    int64_t events;
    double width; /* To the next event time, or to tau. */
    double to_tau;
} lk_pooled_time;

typedef struct lk_pooled_arms {
    const lk_pooled_time *times; /* Latest first. */
    int64_t count;
    double first_time; /* The earliest event time. */
    double n;
    double first_arm; /* The size of the first arm. */
    uint64_t seed;
    bool akritas;
    bool by_runs; /* Assign a long run of subjects in one draw. */
} lk_pooled_arms;

/* One arm in each of LK_MAX_LANES shuffles. */
typedef struct lk_shuffled {
    double mean[LK_MAX_LANES];
    double lost[LK_MAX_LANES];
    double variance[LK_MAX_LANES];
    double events[LK_MAX_LANES];
} lk_shuffled;

/* Both arms of the shuffles from number `first` on. Every instruction set gives the same bits. */
LK_DECLARE_PER_ISA(void, lk_shuffle_arms,
                   (const lk_pooled_arms *pool, int64_t first, lk_shuffled *arms));

#endif
