/* The studentised permutation test of two restricted means. */
#ifndef LK_SURVIVAL_PERMUTATION_H
#define LK_SURVIVAL_PERMUTATION_H

#include "core/isa.h"
#include "stats/survival/curves.h"

enum { LK_MAX_SHUFFLED = 10000000 };

/* Given a result with its estimate, se, tau and Wald's statistic, replace the p-value and limits.
 * `arms` are two curves of whole weights without delayed entry, in the order of their labels. */
lk_status lk_infer_by_permutation(const lk_curve *arms, const lk_survival_options *options,
                                  lk_inference *result, lk_worker *worker);

/* An event time up to tau in the pooled arms. Times are shares of tau. */
typedef struct lk_stop {
    int64_t others; /* Subjects who leave between the events here and those at the next stop. */
    int64_t events;
    double width; /* To the next stop, or tau. */
    double to_tau;
} lk_stop;

typedef struct lk_pool {
    const lk_stop *stops; /* Latest first. */
    int64_t count;
    double first_time; /* Of the earliest stop. */
    double n;
    double first_arm; /* Its size. */
    uint64_t seed;
    bool akritas;
} lk_pool;

/* One arm in each of LK_MAX_LANES shuffles. */
typedef struct lk_shuffled {
    double mean[LK_MAX_LANES];
    double lost[LK_MAX_LANES];
    double variance[LK_MAX_LANES];
    double events[LK_MAX_LANES];
} lk_shuffled;

/* Both arms of the shuffles from number `first` on. Every instruction set gives the same bits. */
LK_DECLARE_PER_ISA(void, lk_shuffle_arms, (const lk_pool *pool, int64_t first, lk_shuffled *arms));

#endif
