/* The logistic M-estimators (Rousseeuw and Verboven 2002), by Newton's method within a bracket.
 *
 * Both are solved in units of the starting scale, so that neither the data's units nor an offset
 * changes a step. A lane that has converged is left alone, so it does not depend on the others. */
#include "stats/robust/samples.h"

#include <float.h>

/* Makes the M-scale estimate the standard deviation of normal data. */
static const double SCALE_TUNING = 0.37394112142347236;

/* The state of a search for the root of a decreasing function, which lies between `low` and
 * `high`. */
typedef struct search {
    lk_vec at;
    lk_vec low;
    lk_vec high;
    lk_vec last_move;
    lk_mask active;
} search;

LK_INLINE search search_from(double start, double low, lk_mask active) {
    const lk_vec far = lk_vec_splat(INFINITY);
    return (search){lk_vec_splat(start), lk_vec_splat(low), far, far, active};
}

/* Take Newton's step, unless it leaves the bracket or the steps are not shrinking. In that case
 * bisect the bracket or, while one of its ends is infinite, take a doubling step towards that
 * end. */
LK_INLINE void advance(search *root, lk_vec value, lk_vec step, lk_vec tolerance) {
    const lk_mask rises = lk_vec_lt(lk_vec_zero(), value);
    root->low = lk_vec_select(rises, root->at, root->low);
    root->high = lk_vec_select(rises, root->high, root->at);
    const lk_vec middle = lk_vec_mul(lk_vec_add(root->low, root->high), lk_vec_splat(0.5));
    const lk_vec stride = lk_vec_max(lk_vec_abs(root->at), lk_vec_splat(1));
    const lk_vec onward =
        lk_vec_select(rises, lk_vec_add(root->at, stride), lk_vec_sub(root->at, stride));
    const lk_vec newton = lk_vec_add(root->at, step);
    const lk_mask inside = lk_mask_and(lk_vec_lt(root->low, newton), lk_vec_lt(newton, root->high));
    const lk_mask shrinks =
        lk_vec_le(lk_vec_abs(step), lk_vec_mul(root->last_move, lk_vec_splat(0.75)));
    const lk_mask arrives = lk_vec_le(lk_vec_abs(step), tolerance);
    const lk_vec next = lk_vec_select(lk_mask_or(arrives, lk_mask_and(inside, shrinks)), newton,
                                      lk_vec_select(lk_vec_is_finite(middle), middle, onward));
    root->active = lk_mask_and_not(root->active, lk_vec_eq(value, lk_vec_zero()));
    root->last_move = lk_vec_abs(lk_vec_sub(next, root->at));
    root->at = lk_vec_select(root->active, next, root->at);
    root->active = lk_mask_and(root->active, lk_vec_lt(tolerance, root->last_move));
}

LK_INLINE bool should_continue(const search *root, int64_t steps, const lk_samples *samples,
                               const lk_robust_options *options) {
    return lk_mask_any(root->active) && steps < options->max_iter && samples->work->status == LK_OK;
}

LK_INLINE lk_vec tolerance_of(const lk_robust_options *options) {
    return lk_vec_splat(options->tol > 4 * DBL_EPSILON ? options->tol : 4 * DBL_EPSILON);
}

lk_vec LK_PER_ISA(lk_solve_location)(const lk_samples *samples, lk_vec center, lk_vec scale,
                                     lk_mask active, const lk_robust_options *options) {
    const lk_vec two = lk_vec_splat(2);
    const lk_vec unit = lk_safe_scaling(center, scale);
    lk_summand with = {unit, lk_vec_mul(center, unit),
                       lk_finite_reciprocal(lk_vec_mul(lk_vec_mul(scale, unit), two))};
    search root = search_from(0, -INFINITY, active);
    for (int64_t steps = 0; should_continue(&root, steps, samples, options); steps++) {
        with.b = lk_vec_mul(root.at, lk_vec_splat(0.5));
        const lk_totals sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_LOCATION, &with);
        const lk_vec value = lk_vec_add(sums.of[0], sums.of[1]);
        advance(&root, value, lk_vec_div(lk_vec_mul(value, two), sums.of[2]),
                tolerance_of(options));
    }
    return lk_vec_select(active, lk_vec_mul_add(root.at, scale, center), center);
}

lk_vec LK_PER_ISA(lk_solve_scale)(const lk_samples *samples, lk_vec center, lk_vec scale,
                                  lk_mask active, const lk_robust_options *options) {
    const lk_vec unit = lk_safe_scaling(center, scale);
    const lk_vec width = lk_vec_mul(lk_vec_mul(scale, unit), lk_vec_splat(2 * SCALE_TUNING));
    const lk_vec half = lk_vec_splat((double)samples->n / 2);
    lk_summand with = {unit, lk_vec_mul(center, unit)};
    search root = search_from(1, 0, active);
    for (int64_t steps = 0; should_continue(&root, steps, samples, options); steps++) {
        with.a = lk_finite_reciprocal(lk_vec_mul(width, root.at));
        const lk_totals sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_SCALE, &with);
        const lk_vec value = lk_vec_add(sums.of[0], lk_vec_sub(sums.of[1], half));
        const lk_vec step =
            lk_vec_div(lk_vec_mul(value, root.at), lk_vec_add(sums.of[2], sums.of[2]));
        advance(&root, value, step, lk_vec_mul(root.at, tolerance_of(options)));
    }
    return lk_vec_mul(root.at, scale);
}
