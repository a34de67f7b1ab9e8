/* The terms that rolling sums add up, and the rows that they come from. For kernels. */
#ifndef LK_MOMENTS_WINDOWS_TERMS_H
#define LK_MOMENTS_WINDOWS_TERMS_H

#include "simd/vec.h"
#include "stats/moments/windows/tile.h"

/* From this many rows on, the pivot is a median of three. In a shorter window no row can lie many
 * standard deviations from the mean, so any row will do. */
enum { MIN_ROWS_FOR_MEDIAN = 32 };

/* Which sums a kernel takes. It is always a compile-time constant, so that each combination gets
 * its own code. */
typedef struct variant {
    int order;
    bool pair;
    bool masked;
    bool weighted;
    bool sampling;
} variant;

/* A kernel has one mode for each kind of rows. Each is X(..., masked, weighted, sampling). */
#define FOR_EACH_MODE(X, ...)                                                                      \
    X(__VA_ARGS__, 0, 0, 0)                                                                        \
    X(__VA_ARGS__, 0, 1, 0) X(__VA_ARGS__, 1, 0, 0) X(__VA_ARGS__, 1, 1, 0) X(__VA_ARGS__, 1, 1, 1)

enum { MODES = 5 };

static inline int mode_of(bool masked, bool weighted, bool sampling) {
    return 2 * masked + weighted + sampling;
}

/* The terms are the powers, then the weight if there are weights, then its square if they are
 * sampling weights, and last the count if rows can be missing. */
LK_INLINE int powers_of(variant v) { return v.pair ? 5 : v.order; }
LK_INLINE int terms_of(variant v) { return powers_of(v) + v.weighted + v.sampling + v.masked; }
LK_INLINE int plane_of(variant v, int term) {
    if (term < powers_of(v)) {
        return LK_POWERS + term;
    }
    if (term == powers_of(v) + 1 && v.sampling) {
        return LK_SQUARED_WEIGHTS_SUM;
    }
    return term == powers_of(v) && v.weighted ? LK_WEIGHTS_SUM : LK_COUNTS;
}

#define EACH_TERM(t, v)                                                                            \
    LK_UNROLL_WIDE for (int t = 0; t < terms_of(v); t++) /* NOLINT(bugprone-macro-parentheses) */

/* Contiguous rows, which may be read for one vector past the last. If the variant is masked, NaN
 * marks a missing row, and a NaN that is not missing has been replaced by an infinity. */
typedef struct view {
    const double *x;
    const double *y;
    const double *weights;
} view;

/* The values that deviations are taken from. */
typedef struct pivot {
    lk_vec x;
    lk_vec y;
} pivot;

LK_INLINE pivot no_pivot(void) { return (pivot){lk_vec_zero(), lk_vec_zero()}; }

LK_INLINE void clear(variant v, lk_vec *sums) {
    EACH_TERM(t, v) { sums[t] = lk_vec_zero(); }
}

/* Whether the kernels can read a column without copying it first. */
static inline bool is_readable_in_place(const lk_column *column, bool masked) {
    return column->stride == 1 && (!masked || (column->validity == NULL && column->nan_is_missing));
}

LK_INLINE view view_from(variant v, view rows, int64_t row) {
    return (view){rows.x + row, v.pair ? rows.y + row : NULL,
                  v.weighted ? rows.weights + row : NULL};
}

/* A vector of rows. `present` marks those that are not missing, and `has_weight` those among them
 * whose weight is above 0. */
typedef struct loaded {
    lk_vec x;
    lk_vec y;
    lk_vec weight;
    lk_mask present;
    lk_mask has_weight;
} loaded;

LK_INLINE loaded load_rows(variant v, view rows, int64_t row, lk_mask within) {
    loaded at = {lk_vec_load(rows.x + row), v.pair ? lk_vec_load(rows.y + row) : lk_vec_zero(),
                 v.weighted ? lk_vec_load(rows.weights + row) : lk_vec_splat(1), within, within};
    if (v.masked) {
        at.present = lk_mask_and(within, lk_vec_is_number(at.x));
        at.present = v.pair ? lk_mask_and(at.present, lk_vec_is_number(at.y)) : at.present;
        at.present = v.weighted ? lk_mask_and(at.present, lk_vec_is_number(at.weight)) : at.present;
    }
    at.has_weight =
        v.weighted ? lk_mask_and(at.present, lk_vec_lt(lk_vec_zero(), at.weight)) : at.present;
    return at;
}

/* A term is left[t], times right[t] if it is a product. Keeping the factors apart lets the caller
 * add it with a fused multiply-add. */
typedef struct factors {
    lk_vec left[LK_MAX_TERMS];
    lk_vec right[LK_MAX_TERMS];
} factors;

LK_INLINE bool is_product(variant v, int term) {
    return term < powers_of(v) && term != 0 && !(v.pair && term == 2);
}

/* The terms of a vector of rows. Unless `full`, lanes outside `within` get 0. */
LK_INLINE factors factors_within(variant v, view rows, int64_t row, pivot about, bool full,
                                 lk_mask within) {
    const loaded at = load_rows(v, rows, row, within);
    const bool all = full && !v.masked && !v.weighted;
    lk_vec dx = v.order == 1 ? at.x : lk_vec_sub(at.x, about.x);
    dx = all ? dx : lk_vec_keep(at.has_weight, dx);
    const lk_vec weight = full && !v.masked ? at.weight : lk_vec_keep(at.has_weight, at.weight);
    factors of;
    of.left[0] = v.weighted ? lk_vec_mul(weight, dx) : dx;
    LK_UNROLL
    for (int k = 1; k < v.order; k++) {
        /* Without weights, the fourth power is the square of the second, which saves a product. */
        const bool squared = k == 3 && !v.weighted;
        of.left[k] = k == 1    ? of.left[0]
                     : squared ? of.left[2]
                               : lk_vec_mul(of.left[k - 1], of.right[k - 1]);
        of.right[k] = squared ? of.left[2] : dx;
    }
    if (v.pair) {
        const lk_vec dy =
            all ? lk_vec_sub(at.y, about.y) : lk_vec_keep(at.has_weight, lk_vec_sub(at.y, about.y));
        of.left[2] = of.left[3] = v.weighted ? lk_vec_mul(weight, dy) : dy;
        of.left[4] = of.left[0];
        of.right[3] = of.right[4] = dy;
    }
    if (v.weighted) {
        of.left[powers_of(v)] = weight;
    }
    if (v.sampling) {
        of.left[powers_of(v) + 1] = lk_vec_mul(weight, weight);
    }
    if (v.masked) {
        of.left[terms_of(v) - 1] = lk_vec_keep(at.present, lk_vec_splat(1));
    }
    return of;
}

LK_INLINE void terms_within(variant v, view rows, int64_t row, pivot about, bool full,
                            lk_mask within, lk_vec *terms) {
    const factors of = factors_within(v, rows, row, about, full, within);
    EACH_TERM(t, v) {
        terms[t] = is_product(v, t) ? lk_vec_mul(of.left[t], of.right[t]) : of.left[t];
    }
}

LK_INLINE void terms_at(variant v, view rows, int64_t row, pivot about, lk_vec *terms) {
    terms_within(v, rows, row, about, true, lk_mask_full(), terms);
}

LK_INLINE void terms_upto(variant v, view rows, int64_t row, int64_t end, pivot about,
                          lk_vec *terms) {
    terms_within(v, rows, row, about, false, lk_mask_upto(end - row), terms);
}

#endif
