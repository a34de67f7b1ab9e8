/* One call of a survival function by name: what its table reads, and what builds its result. */
#ifndef LK_ARROW_SURVIVAL_CALL_H
#define LK_ARROW_SURVIVAL_CALL_H

#include "arrow/batch.h"
#include "arrow/nodes.h"
#include "stats/survival/logrank.h"

typedef enum lk_survival_statistic {
    LK_OF_KAPLAN_MEIER,
    LK_OF_SURVIVAL_AT,
    LK_OF_SURVIVAL_QUANTILE,
    LK_OF_KM_INTEGRAL,
    LK_OF_KM_COVARIANCE,
    LK_OF_HAZARD_INTEGRAL,
    LK_OF_RMST,
    LK_OF_RMST_TEST,
    LK_OF_LOGRANK
} lk_survival_statistic;

typedef struct lk_survival_request {
    lk_survival_options options;
    int32_t nan_policy;
    double time;      /* t or tau, or NaN. */
    bool is_duration; /* It was given as one, and is in days. */
    double p;
    lk_json reference; /* A label, or null. */
} lk_survival_request;

/* An array that the statistic does not need stays NULL. */
typedef struct lk_survival_call {
    const lk_plan *plan;
    const lk_survival_request *request;
    const lk_arrow_argument *inputs;
    lk_batch batch;
    int64_t group; /* Its place among the inputs, or -1. */
    lk_curves *curves;
    const char **names; /* Of the curves' labels. */
    double *points;     /* The curves' points, then g and h at those. */
    lk_inference *results;
    double *numbers; /* The table, the least favourable directions, or the covariances. */
    lk_arm *arms;
    lk_tally *tallies;
    lk_error *error;
} lk_survival_call;

/* Compute a row of the survival family, and make its result in `out`, whose length it sets. */
lk_status lk_survival_run(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          lk_node out);

/* Make the result of a call that has been computed. */
lk_status lk_survival_export(const lk_survival_call *call, const lk_node *out);

#endif
