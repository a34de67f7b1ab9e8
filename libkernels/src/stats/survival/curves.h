/* The private layout of lk_curves: the life table of each group, from which every survival
 * statistic is computed. */
#ifndef LK_SURVIVAL_CURVES_H
#define LK_SURVIVAL_CURVES_H

#include "core/threads.h"

#include <libkernels/survival.h>

/* The life table of one group, with an entry for each distinct time in ascending order.
 *
 * The weight at risk at a time is events + censored + remaining, so no risk set is ever found by
 * subtraction. With delayed entry the entry times are listed too. The risk set is then constant
 * from just after one listed time up to the next, and merging two tables only adds.
 *
 * A "row" is a time at which some subject leaves, and only rows are shown to the user. A "point" is
 * a time at which an integrand is needed: an event time, or the last time. The last time is always
 * both. */
typedef struct lk_curve {
    double *time;
    double *events;
    double *censored;
    double *remaining; /* At risk at this time, and still under observation afterwards. */
    int64_t n_times;
    int64_t sample;
    int64_t stratum; /* Labels, as keys: integers as they are, and doubles by lk_key_of. */
    int64_t group;
    /* Set by lk_curve_summarize: */
    int64_t rows;
    int64_t points;
    double n;
    bool ends_at_zero;
    bool delayed; /* Some rows enter late. */
} lk_curve;

/* Properties of a whole fit. Two fits can be merged only if they agree on these, except for
 * `fractional`, which the result has if either does. */
typedef struct lk_fit_traits {
    bool grouped;
    bool real_labels;
    bool stratified;
    bool durations;
    bool fractional; /* Some weight is not a whole number. */
} lk_fit_traits;

typedef struct lk_fit {
    lk_curves view;
    lk_fit_traits traits;
    lk_curve *curves; /* In order of sample, stratum and group. */
    int64_t *first;   /* `samples + 1` bounds of each sample's curves. */
    int64_t n_times;  /* In all curves. */
    int64_t capacity; /* Of each of the four columns of `storage`. */
    double *storage;
    int64_t *index; /* The arrays of `view`, and `first`. */
} lk_fit;

static inline const lk_fit *lk_fit_of(const lk_curves *curves) { return (const lk_fit *)curves; }

/* Allocate a fit with storage for `capacity` times and no curves yet; NULL if out of memory. Free
 * it by passing its `view` to lk_curves_free. */
lk_fit *lk_fit_new(int64_t samples, int64_t capacity, lk_fit_traits traits);

/* Point the columns of a curve at the fit's storage, from entry `offset` on. */
void lk_curve_attach(lk_curve *curve, const lk_fit *fit, int64_t offset);

void lk_curve_summarize(lk_curve *curve);

/* Fill in the view, once `curves` holds `count` summarized curves in order. */
lk_status lk_fit_finalize(lk_fit *fit, int64_t count, lk_error *error);

/* Sort curves by sample, stratum and group. `order` takes their old places, in the new order. */
lk_status lk_curves_order(const lk_curve *curves, int64_t count, int64_t *order, lk_error *error);

/* The weight that is at risk at a time and does not have the event there. */
static inline double lk_curve_survivors(const lk_curve *curve, int64_t index) {
    return curve->censored[index] + curve->remaining[index];
}

static inline bool lk_curve_is_row(const lk_curve *curve, int64_t index) {
    return curve->events[index] + curve->censored[index] > 0;
}

static inline bool lk_curve_is_point(const lk_curve *curve, int64_t index) {
    return curve->events[index] > 0 || index == curve->n_times - 1;
}

static inline double lk_curve_last_time(const lk_curve *curve) {
    return curve->time[curve->n_times - 1];
}

#endif
