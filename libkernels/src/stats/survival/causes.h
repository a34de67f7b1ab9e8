/* Competing risks in one group: its life table over all causes, from the curves of the single ones.
 */
#ifndef LK_SURVIVAL_CAUSES_H
#define LK_SURVIVAL_CAUSES_H

#include "stats/survival/inference.h"

enum { LK_MOST_CAUSES = 100 };

/* The curves of one group of one sample: one for each cause that it has, and for censoring. */
typedef struct lk_cohort {
    const int64_t *curves; /* Their indexes in the fit, in order of cause. */
    int64_t count;
    int64_t censoring; /* The index in the fit of that of the censored rows, or -1. */
    double last_time;
} lk_cohort;

typedef struct lk_cohorts {
    lk_cohort *items; /* In order of sample and group. */
    int64_t count;
    int64_t *order; /* What their `curves` point into. */
} lk_cohorts;

/* `censored` is a row of the causes, or -1. Free the result after a failure too. */
lk_status lk_find_cohorts(const lk_fit *fit, int64_t censored, lk_cohorts *out, lk_error *error);
void lk_free_cohorts(lk_cohorts *cohorts);

/* A spell, with its times as indexes in the table over all causes. */
typedef struct lk_exit {
    int64_t first;
    int64_t last;
    int64_t curve;
    double weight; /* Its norm, in units of the total weight. */
} lk_exit;

typedef struct lk_all_causes {
    int64_t n_times;
    double *time;
    double *events;    /* Of any cause. */
    double *survivors; /* At risk without an event. */
    double *own;       /* The events of one cause; see lk_choose_cause. */
    lk_exit *exits;    /* NULL if the fit has no spells. */
    int64_t n_exits;
    double n;
    double effective_n;
    int64_t caveats;
} lk_all_causes;

/* Make the table, in the worker's first two scratches. It takes time in proportion to the times
 * and the causes. */
lk_status lk_pool_causes(const lk_fit *fit, const lk_cohort *cohort, lk_all_causes *out,
                         lk_worker *worker);

/* Fill in `own` from the curve of a cause. */
void lk_choose_cause(const lk_all_causes *table, const lk_curve *curve);

#endif
