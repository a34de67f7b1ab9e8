/* What is asked of each sample: one or more estimators, which share a sort and their options. */
#ifndef LK_ROBUST_PANEL_H
#define LK_ROBUST_PANEL_H

#include "core/common.h"

#include <libkernels/robust.h>

/* These two need a share, so lk_estimator does not offer them. */
enum { LK_ESTIMATOR_QUANTILE = LK_ESTIMATOR_MEDIAN + 1, LK_ESTIMATOR_TRIMMED_MEAN };

typedef struct lk_ask {
    int estimator;
    double share; /* The quantile's q, or the proportion to trim. */
} lk_ask;

typedef struct lk_panel {
    const lk_ask *asks;
    int count;
    lk_robust_options options;
} lk_panel;

/* Check the asks, which the panel borrows, and the caller's options, which may be NULL. */
lk_status lk_panel_of(const lk_ask *asks, int count, const lk_robust_options *options,
                      lk_panel *out, lk_error *error);

/* With the default options. */
lk_panel lk_plain_panel(const lk_ask *asks, int count);

/* Whether sorting a long sample is better than selecting from it. */
bool lk_panel_sorts(const lk_panel *panel);

/* Whether every estimator reads only a few order statistics. */
bool lk_panel_only_ranks(const lk_panel *panel);

/* A rough cost for each value of a sample. */
double lk_panel_nanoseconds(const lk_panel *panel);

static inline bool lk_is_scale(int estimator) { return estimator < LK_ESTIMATOR_ROB_LOC; }

static inline bool lk_panel_is_quantile(const lk_panel *panel) {
    return panel->count == 1 && (panel->asks->estimator == LK_ESTIMATOR_MEDIAN ||
                                 panel->asks->estimator == LK_ESTIMATOR_QUANTILE);
}

static inline double lk_quantile_of(lk_ask ask) {
    return ask.estimator == LK_ESTIMATOR_MEDIAN ? 0.5 : ask.share;
}

/* Fewer values give a missing result. */
static inline int64_t lk_least_values(int estimator) { return lk_is_scale(estimator) ? 2 : 1; }

#endif
