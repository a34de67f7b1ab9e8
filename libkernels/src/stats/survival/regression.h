/* The regression of the restricted survival time on the arm and on covariates. */
#ifndef LK_SURVIVAL_REGRESSION_H
#define LK_SURVIVAL_REGRESSION_H

#include "stats/survival/arms.h"
#include "stats/survival/subjects.h"

enum { LK_MOST_TERMS = 200 };

/* The sources of terms that are no covariates. Those are numbered from 0. */
enum { LK_TERM_INTERCEPT = -2, LK_TERM_ARM = -1 };

typedef struct lk_term {
    int source;
    double level;    /* For the arm a row of the labels, for a category its number, and else NaN. */
    double baseline; /* The level that it is compared with. */
    lk_inference result;
} lk_term;

/* The terms of one sample, which has none if it has no rows. */
typedef struct lk_terms {
    lk_term *items;
    int64_t count;
} lk_terms;

typedef struct lk_regression {
    const lk_study *study;
    const lk_fit *fit; /* The curves of the same rows. */
    lk_survival_options options;
    double tau;
    bool categorical[LK_MOST_COLUMNS];
    lk_terms *out; /* For each sample. It starts as zeros, and the caller frees the items. */
} lk_regression;

lk_status lk_regress(lk_regression *job, lk_error *error);

/* The rows of one sample, in order of arm and then of their time cut off at tau. */
typedef struct lk_design {
    int64_t n;
    int64_t p;
    double *x;       /* n rows of p terms. Numeric covariates are centered. */
    double *centers; /* What was subtracted from each term. */
    double *y;       /* The time cut off at tau, in units of tau. */
    double *weight;  /* In units of `total_weight`. */
    bool *complete;  /* Whether y is known: the row is an event, or reaches tau. */
    int64_t *time;   /* Keys that are equal where the times are. */
    int64_t *arm;
    double total_weight;
    int64_t note; /* Why the sample is too small for these terms, or 0. */
} lk_design;

/* Read a sample, and list its terms in `job->out`. The design lies in the worker's first three
 * scratches. */
lk_status lk_design_of(const lk_regression *job, int64_t sample, double tau, lk_design *out,
                       lk_worker *worker);

#endif
