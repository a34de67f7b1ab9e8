/* What an lk_curves holds, and how one is put together. */
#ifndef LK_SURVIVAL_CURVES_H
#define LK_SURVIVAL_CURVES_H

#include "core/threads.h"

#include <libkernels/survival.h>

/* The distinct times of one group, ascending. The weight at risk at a knot is events + censored +
 * through, so no risk set is ever found by subtraction. With delayed entry the entry times are
 * knots too, so that the risk set is constant up to each knot from the one before, and merging only
 * adds. A knot at which nothing leaves is not a row of the table. The last always is. */
typedef struct lk_curve {
    double *time;
    double *events;
    double *censored;
    double *through; /* At risk at the knot, and still there afterwards. */
    int64_t knots;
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

/* What curves must share to be merged, and `fractional`, which merging passes on. */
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
    int64_t knots;    /* In all curves. */
    int64_t capacity; /* Of each of the four columns of `storage`. */
    double *storage;
    int64_t *index; /* The arrays of `view`, and `first`. */
} lk_fit;

static inline const lk_fit *lk_fit_of(const lk_curves *curves) { return (const lk_fit *)curves; }

/* Room for `capacity` knots, and no curves yet; NULL if there is none. Free it by its `view`. */
lk_fit *lk_fit_new(int64_t samples, int64_t capacity, lk_fit_traits traits);

/* Point a curve at the storage from knot `offset` on. */
void lk_curve_place(lk_curve *curve, const lk_fit *fit, int64_t offset);

void lk_curve_summarize(lk_curve *curve);

/* Fill in the view, once `curves` holds `count` summarized curves in order. */
lk_status lk_fit_finish(lk_fit *fit, int64_t count, lk_error *error);

/* Sort curves by sample, stratum and group. `order` takes their old places, in the new order. */
lk_status lk_curves_order(const lk_curve *curves, int64_t count, int64_t *order, lk_error *error);

/* Weight at risk at a knot that does not have the event there. */
static inline double lk_curve_rest(const lk_curve *curve, int64_t knot) {
    return curve->censored[knot] + curve->through[knot];
}

static inline bool lk_curve_is_row(const lk_curve *curve, int64_t knot) {
    return curve->events[knot] + curve->censored[knot] > 0;
}

static inline bool lk_curve_is_point(const lk_curve *curve, int64_t knot) {
    return curve->events[knot] > 0 || knot == curve->knots - 1;
}

static inline double lk_curve_last_time(const lk_curve *curve) {
    return curve->time[curve->knots - 1];
}

#endif
