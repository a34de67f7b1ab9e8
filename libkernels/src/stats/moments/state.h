/* The state of a set of rows: the centered sums that every moment statistic is computed from. Two
 * states can be joined into the state of all their rows, in time that does not depend on the number
 * of rows.
 *
 * A state is an array of doubles: the number of rows, their total weight W, the sum of the squared
 * weights, an lk_center for each column, and then the sums. With one column these are the weighted
 * sums of (x - mean)^k, for k = 1 to `order`. With several, they are the weighted sums of the
 * products of the deviations of columns i and j <= i.
 *
 * No sum can overflow or underflow, because each state scales its terms by powers of two, which is
 * exact. Weights are multiplied by lk_weight_scale(W), and deviations are divided by their column's
 * lk_unit. */
#ifndef LK_MOMENTS_STATE_H
#define LK_MOMENTS_STATE_H

#include "core/common.h"

enum {
    LK_MAX_ORDER = 32,
    LK_SMALL_STATE = 7 + LK_MAX_ORDER /* Doubles that hold any state of one or two columns. */
};

/* The shape of a state, which fixes its size and the meaning of its entries. */
typedef struct lk_form {
    int columns;
    int order;
    bool raw;      /* For one column: the sums are about a fixed origin, which `mean` then holds. */
    bool sampling; /* The weights are sampling weights. Only then is LK_SQUARED_WEIGHTS valid. */
    bool pairwise; /* Only for a public state, which then consists of parts: see mergeable.h. */
} lk_form;

enum { LK_ROWS, LK_WEIGHT, LK_SQUARED_WEIGHTS, LK_FIRST_CENTER };

/* A column's mean, as the sum of two doubles, and bounds on its values. */
typedef struct lk_center {
    double mean;
    double mean_low; /* The exact mean less `mean`, which is the double nearest to it. */
    double least;    /* Bounds on the values of weight above 0. Both are NaN if one value is. */
    double greatest;
} lk_center;

static inline int64_t lk_sums_start(lk_form form) { return LK_FIRST_CENTER + 4 * form.columns; }

static inline int64_t lk_state_size(lk_form form) {
    const int64_t columns = form.columns;
    return lk_sums_start(form) + (columns == 1 ? form.order : columns * (columns + 1) / 2);
}

/* Where the sum of products of columns i and j is. */
static inline int64_t lk_product_at(lk_form form, int64_t i, int64_t j) {
    const int64_t high = lk_max(i, j);
    return lk_sums_start(form) + (form.columns == 1 ? 1 : high * (high + 1) / 2 + lk_min(i, j));
}

static inline lk_center lk_center_of(const double *state, int64_t column) {
    const double *at = state + LK_FIRST_CENTER + 4 * column;
    return (lk_center){at[0], at[1], at[2], at[3]};
}

static inline void lk_set_center(double *state, int64_t column, lk_center center) {
    memcpy(state + LK_FIRST_CENTER + 4 * column, &center, sizeof center);
}

static inline bool lk_center_is_finite(lk_center center) {
    return isfinite(center.least) && isfinite(center.greatest);
}

/* The mean of values that include an infinity or a NaN: that infinity, or NaN. */
static inline double lk_nonfinite_mean(lk_center center) { return center.least + center.greatest; }

/* The power of two at or below |size|, clamped so that it and its reciprocal are normal numbers. */
static inline double lk_floor_power_of_two(double size) {
    const int64_t exponent = (int64_t)(lk_to_bits(size) >> 52 & 0x7FF);
    return lk_from_bits((uint64_t)lk_clamp(exponent, 1, 2045) << 52);
}

/* The reciprocal of such a power of two, without a division. */
static inline double lk_power_inverse(double power) {
    return lk_from_bits((UINT64_C(2046) << 52) - lk_to_bits(power));
}

/* The factor that brings a total weight into [1, 2). */
static inline double lk_weight_scale(double weight) {
    return lk_power_inverse(lk_floor_power_of_two(weight));
}

/* The power of two that a column's deviations are measured in: about the range of its values. */
static inline double lk_unit(lk_form form, lk_center center) {
    if (!form.raw) {
        return lk_floor_power_of_two(center.greatest - center.least);
    }
    const double below = center.mean - center.least;
    const double above = center.greatest - center.mean;
    return lk_floor_power_of_two((below > above ? below : above) + fabs(center.mean_low));
}

/* The state of `rows` rows that have no weight. */
void lk_state_clear(lk_form form, double rows, double *state);

/* The center of a raw state whose values have these bounds. `origin` may be NULL, for 0. */
static inline lk_center lk_raw_center(const lk_center *origin, double least, double greatest) {
    if (origin == NULL) {
        return (lk_center){0, 0, least, greatest};
    }
    /* A far smaller low part would make a unit in which the origin itself overflows. */
    const bool matters = fabs(origin->mean_low) > 0x1p-900 * fabs(origin->mean);
    return (lk_center){origin->mean, matters ? origin->mean_low : 0, least, greatest};
}

/* Whether every deviation from the mean, or from the origin, is 0. */
static inline bool lk_has_no_deviations(lk_form form, lk_center center) {
    return center.least == center.greatest &&
           (!form.raw || (center.least == center.mean && center.mean_low == 0));
}

/* The state of one row. `origin` is as for lk_raw_center. */
void lk_state_of_row(lk_form form, const lk_center *origin, const double *values, double weight,
                     double *state);

/* The state of the rows of both. `out` may be `a` or `b`. */
void lk_state_join(lk_form form, const double *a, const double *b, double *out);

/* The state of the rows of `all` that are not in `taken`, which must have less weight. */
void lk_state_unjoin(lk_form form, const double *all, const double *taken, double *out);

/* One column of a join. For each part, `ratio` is its unit over the result's, and `shift` is its
 * mean less the result's, in the result's unit. */
typedef struct lk_joined_column {
    lk_center center;
    double ratio[2];
    double shift[2];
} lk_joined_column;

/* That column if b is joined to a (`sign` is 1) or taken out of it (-1). Both must have weight. */
lk_joined_column lk_join_column(lk_form form, const double *a, const double *b, double sign,
                                int column);

/* Convert sums[k] of d^k, for k = 0 to `order`, into the sums of (d + shift)^k. This is the
 * binomial expansion by Horner's rule (a Taylor shift), in O(order^2) time. */
static inline void lk_shift_sums(double *sums, int order, double shift) {
    for (int first = 1; first <= order; first++) {
        /* The lower sum is kept in a register. Otherwise the compiler loads vectors that overlap
         * those it has just stored, and the processor stalls. */
        double lower = sums[first - 1];
        for (int k = first; k <= order; k++) {
            const double own = sums[k];
            sums[k] = own + shift * lower;
            lower = own;
        }
    }
}

#endif
