/* Which arms a comparison sets against each other, and what its results have in common. */
#ifndef LK_SURVIVAL_ARMS_H
#define LK_SURVIVAL_ARMS_H

#include "stats/survival/inference.h"

enum { LK_MOST_ARMS = 1000 };

/* List the groups that a sample has, in order, as rows of the labels. `groups` takes up to
 * LK_MOST_ARMS + 1. One alone, or more than that limit, are refused. */
lk_status lk_list_arms(const lk_fit *fit, int64_t sample, const lk_survival_options *options,
                       int64_t *groups, int64_t *count, lk_error *error);

/* One arm against the reference. Both are -1 in a sample without rows. */
typedef struct lk_pair {
    int64_t sample;
    int64_t groups[2]; /* Rows of the labels, the reference first. */
} lk_pair;

/* One call that compares arms. */
typedef struct lk_comparison {
    const lk_fit *fit;
    lk_survival_options options;
    double time; /* t or tau. */
    int64_t count;
    const lk_pair *pairs;
    const int64_t *offsets; /* `samples + 1` bounds of each sample's pairs. */
    lk_inference *out;      /* For each pair. */
    lk_arm *arms;           /* NULL, or two for each pair. */
} lk_comparison;

/* List the pairs of `job`, or refuse its arms, and call `run`. That need not write the results of
 * samples without rows, which are missing. */
lk_status lk_compare_arms(lk_comparison *job, lk_status (*run)(lk_comparison *, lk_error *),
                          lk_error *error);

/* The curve of `group` among those from `start` to `stop`, which share a stratum; or -1. */
int64_t lk_curve_of_group(const lk_fit *fit, int64_t start, int64_t stop, int64_t group);

/* The contrast of two means, its standard error and its degrees of freedom. The reference is first.
 */
lk_inference lk_estimate_contrast(const lk_km_mean *arms, const lk_survival_options *options);

/* The level of the two-sided interval of which one limit is the bound that the options ask for. */
static inline double lk_two_sided_level(const lk_survival_options *options) {
    return options->alternative == LK_ALTERNATIVE_TWO_SIDED ? options->level
                                                            : 2 * options->level - 1;
}

/* For a one-sided test, open one side of such an interval. Unless the p-value is that of shuffles,
 * which is one-sided already, convert it too. */
void lk_apply_alternative(const lk_survival_options *options, bool shuffled, lk_inference *result);

/* Wald's test of restricted means that are averaged over the strata: a task for each pair. */
lk_status lk_compare_stratified_rmst(void *comparison, int64_t pair, lk_worker *worker);

/* Refuse the first stratum that lacks an arm of its sample. */
lk_status lk_refuse_incomplete_strata(const lk_fit *fit, const lk_survival_options *options,
                                      lk_error *error);

#endif
