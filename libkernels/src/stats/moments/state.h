/* The summary of a set of rows that all moment statistics are read from, and how two are joined.
 *
 * A state is an array of doubles: the count, the total weight W, an lk_center for each column, and
 * the sums. For one column those are of the powers 1 to `order`; for several, of the products of
 * columns i and j <= i. No sum can overflow or underflow, because each is taken in the state's own
 * powers of two: weights times lk_share(W), and deviations divided by the column's lk_unit. */
#ifndef LK_MOMENTS_STATE_H
#define LK_MOMENTS_STATE_H

#include "core/common.h"

enum {
    LK_MAX_ORDER = 32,
    LK_SMALL_STATE = 6 + LK_MAX_ORDER /* Doubles that hold any state of one or two columns. */
};

typedef struct lk_form {
    int columns;
    int order;
    bool raw; /* The sums are about 0 rather than the mean, which is not kept. One column only. */
} lk_form;

enum { LK_ROWS, LK_WEIGHT, LK_FIRST_CENTER };

typedef struct lk_center {
    double mean;
    double mean_rest; /* What the mean has beyond its nearest double. */
    double least;     /* Bounds on the values of weight above 0. Both are NaN if one value is. */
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

/* The mean of values that are not all finite. */
static inline double lk_wild_mean(lk_center center) { return center.least + center.greatest; }

/* The power of two at or below `size`, kept where its reciprocal is a normal number too. */
static inline double lk_power_below(double size) {
    const int64_t exponent = (int64_t)(lk_to_bits(size) >> 52 & 0x7FF);
    return lk_from_bits((uint64_t)lk_clamp(exponent, 1, 2045) << 52);
}

static inline double lk_power_inverse(double power) {
    return lk_from_bits((UINT64_C(2046) << 52) - lk_to_bits(power));
}

static inline double lk_share(double weight) { return lk_power_inverse(lk_power_below(weight)); }

static inline double lk_unit(lk_form form, lk_center center) {
    const double reach = -center.least > center.greatest ? center.least : center.greatest;
    return lk_power_below(form.raw ? reach : center.greatest - center.least);
}

/* The state of `rows` rows that have no weight. */
void lk_state_clear(lk_form form, double rows, double *state);

/* The state of one row. */
void lk_state_of_row(lk_form form, const double *values, double weight, double *state);

/* The state of the rows of both. `out` may be `a` or `b`. */
void lk_state_join(lk_form form, const double *a, const double *b, double *out);

/* The state of the rows of `whole` that are not in `taken`, which has less weight. */
void lk_state_unjoin(lk_form form, const double *whole, const double *taken, double *out);

/* Turn sums[k] of d^k, for k = 0 to `order`, into the sums of (d + shift)^k. */
static inline void lk_shift_sums(double *sums, int order, double shift) {
    for (int first = 1; first <= order; first++) {
        /* Carried along: vector loads of what was just stored one place off would stall. */
        double lower = sums[first - 1];
        for (int k = first; k <= order; k++) {
            const double own = sums[k];
            sums[k] = own + shift * lower;
            lower = own;
        }
    }
}

#endif
