/* The private layout of lk_curves: the life table of each group, from which every survival
 * statistic is computed. */
#ifndef LK_SURVIVAL_CURVES_H
#define LK_SURVIVAL_CURVES_H

#include "core/threads.h"

#include <libkernels/survival.h>

/* The rows of a curve that are at risk over the same times and end in the same way. The variance
 * under sampling weights depends on the squares of the weights, and with delayed entry on which
 * entry goes with which exit. The life table tells neither. */
typedef struct lk_spell {
    int64_t first; /* The indexes of the first and the last time at which they are at risk. */
    int64_t last;
    bool event;
    double norm; /* The square root of the sum of their squared weights. */
    double rows; /* How many they are, which Efron's correction for ties depends on. */
} lk_spell;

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
    int64_t first_row; /* In its sample, by which a message can point at its stratum. */
    /* If the fit has spells: distinct, and in order of `last`, `event` and `first`. */
    lk_spell *spells;
    int64_t n_spells;
    bool fractional; /* Some weight in its sample is not a whole number. */
    /* Set by lk_curve_summarize: */
    int64_t rows;
    int64_t points;
    double n;
    double effective_n; /* Kish's with sampling weights, and else n. */
    bool ends_at_zero;
    bool near_ties; /* Two times differ only by rounding. */
    bool delayed;   /* Some rows enter late. */
} lk_curve;

/* Properties of a whole fit. merge.c says how those of two fits combine.
 *
 * With competing risks, the rows of each label of `cause` make a curve of their own, with that
 * label in place of a stratum. They all count as events there, even the censored ones. */
typedef struct lk_fit_traits {
    bool grouped;
    bool real_labels;
    bool stratified;
    bool competing;
    bool real_causes;
    bool durations;
    bool fractional; /* Some weight is not a whole number. */
    bool has_spells; /* With sampling weights, or with competing risks and delayed entry. */
    int32_t weight_kind;
} lk_fit_traits;

typedef struct lk_fit {
    lk_curves view;
    lk_fit_traits traits;
    lk_curve *curves; /* In order of sample, stratum and group. */
    int64_t *first;   /* `samples + 1` bounds of each sample's curves. */
    int64_t n_times;  /* In all curves. */
    int64_t capacity; /* Of each of the four columns of `storage`. */
    double *storage;
    lk_spell *spells; /* Those of all curves; NULL if it has none. */
    int64_t spell_capacity;
    int64_t n_spells;
    int64_t *index; /* The arrays of `view`, and `first`. */
} lk_fit;

static inline const lk_fit *lk_fit_of(const lk_curves *curves) { return (const lk_fit *)curves; }

static inline bool lk_fit_is_sampled(const lk_fit *fit) {
    return fit->traits.weight_kind == LK_WEIGHTS_SAMPLING;
}

/* Allocate a fit with storage for `capacity` times and, if it has them, `spells` spells, but
 * no curves yet; NULL if out of memory. Free it by passing its `view` to lk_curves_free. */
lk_fit *lk_fit_new(int64_t samples, int64_t capacity, int64_t spells, lk_fit_traits traits);

/* lk_kaplan_meier_many, with an lk_weight_kind. */
lk_status lk_fit_curves(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                        int64_t inner, int32_t nan_policy, int32_t weight_kind, lk_curves **out,
                        lk_error *error);

/* Point the columns of a curve at the fit's storage, from entry `offset` on. */
void lk_curve_attach(lk_curve *curve, const lk_fit *fit, int64_t offset);

void lk_curve_summarize(lk_curve *curve);

/* The largest gap that is put down to rounding, among `count` distinct times from `least` to
 * `greatest`, as a fraction of the time. */
double lk_rounding_tolerance(int64_t count, double least, double greatest);

bool lk_curve_has_near_ties(const lk_curve *curve);

/* Sort a curve's spells, and combine those that are alike. It takes linear time. */
lk_status lk_curve_combine_spells(lk_curve *curve, lk_error *error);

/* Fill in the view, once `curves` holds `count` summarized curves in order. */
lk_status lk_fit_finalize(lk_fit *fit, int64_t count, lk_error *error);

/* Whether `a` comes before `b` in a fit. */
bool lk_curve_precedes(const lk_curve *a, const lk_curve *b);

/* Sort curves by sample, stratum and group. `order` takes their old places, in the new order. */
lk_status lk_curves_order(const lk_curve *curves, int64_t count, int64_t *order, lk_error *error);

/* The end of the run of curves that share the sample and the stratum of curve `start`. */
int64_t lk_stratum_end(const lk_fit *fit, int64_t start);

/* Whether some spell starts after the curve's first time. */
bool lk_curve_has_entries(const lk_curve *curve);

/* The index of the curve's first time that is not before `t`, or `n_times`. */
int64_t lk_curve_search(const lk_curve *curve, double t);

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
