/* The results of a regression, from the decomposition L D L' of the sums of products of its
 * variables. As formulas.h, it is written on vectors, which in plain code have one lane. */
#ifndef LK_MOMENTS_REGRESSION_FIT_H
#define LK_MOMENTS_REGRESSION_FIT_H

#include "simd/vec.h"
#include "stats/moments/regression/ols.h"

/* A regressor is collinear if what the others leave of it is as small as this part of its level,
 * since rounding the data alone can do that. */
#define LK_ROUNDING_NOISE 0x1p-49

/* Without an intercept, the sums are about 0 and so are the means. */
typedef struct lk_fit {
    lk_vec total; /* The sum of squares of y. */
    lk_vec inverse_weight;
    lk_vec size; /* What the degrees of freedom are taken from. */
    /* A packed triangle. It has L below the diagonal, and on it 1 / D for each regressor and the
     * residual sum of squares for y. */
    lk_vec *triangle;
    const lk_vec *means;
    const lk_vec *own;    /* The result's own row, less the means. */
    lk_vec *inverse_sums; /* It takes the diagonal of the inverse of the regressors' sums. */
} lk_fit;

/* Replace L by its inverse, whose last row is minus the coefficients. */
LK_INLINE void lk_invert_triangle(int regressors, lk_vec *triangle) {
    for (int i = 1; i <= regressors; i++) {
        lk_vec *row = triangle + lk_triangle(i);
        for (int j = 0; j < i; j++) {
            lk_vec sum = lk_vec_sub(lk_vec_zero(), row[j]);
            for (int l = j + 1; l < i; l++) {
                sum = lk_vec_neg_mul_add(row[l], triangle[lk_triangle(l) + j], sum);
            }
            row[j] = sum;
        }
    }
}

/* Item i of the inverse of L times `values`: what the earlier variables leave of variable i. */
LK_INLINE lk_vec lk_unexplained(const lk_vec *inverse, int i, const lk_vec *values) {
    lk_vec sum = values[i]; /* NOLINT(clang-analyzer-security.ArrayBound): i >= 0. */
    for (int j = 0; j < i; j++) {
        sum = lk_vec_mul_add(inverse[lk_triangle(i) + j], values[j], sum);
    }
    return sum;
}

/* Write all fields. Those that need degrees of freedom are missing without any. */
LK_INLINE void lk_fit_fields(int regressors, bool intercept, const lk_fit *fit, lk_vec *fields) {
    const lk_vec *inverse = fit->triangle;
    lk_invert_triangle(regressors, fit->triangle);
    const lk_vec *last_row = inverse + lk_triangle(regressors);
    const lk_vec terms = lk_vec_splat(regressors + intercept);
    /* The margin is that of lk_size_exceeds. */
    const lk_mask has_dof = lk_vec_lt(lk_vec_mul(terms, lk_vec_splat(1 + 0x1p-22)), fit->size);
    const lk_vec missing = lk_vec_splat(lk_missing());
    const lk_vec variance = lk_vec_div(last_row[regressors], lk_vec_sub(fit->size, terms));
    lk_vec at_origin = intercept ? fit->inverse_weight : lk_vec_zero();
    for (int j = 0; j < regressors; j++) {
        lk_vec sum = inverse[lk_triangle(j) + j];
        const lk_vec distance = lk_unexplained(inverse, j, fit->means);
        at_origin = lk_vec_mul_add(lk_vec_mul(distance, sum), distance, at_origin);
        for (int i = j + 1; i < regressors; i++) {
            const lk_vec *row = inverse + lk_triangle(i);
            sum = lk_vec_mul_add(lk_vec_mul(row[j], row[i]), row[j], sum);
        }
        fit->inverse_sums[j] = sum;
        fields[j] = lk_vec_sub(lk_vec_zero(), last_row[j]);
        fields[regressors + j] =
            lk_vec_select(has_dof, lk_vec_sqrt(lk_vec_mul(variance, sum)), missing);
    }
    lk_vec *scalars = fields + regressors + regressors;
    const lk_vec row_variance = lk_vec_mul(variance, lk_vec_mul(fit->size, fit->inverse_weight));
    scalars[LK_OLS_INTERCEPT] = lk_unexplained(inverse, regressors, fit->means);
    scalars[LK_OLS_INTERCEPT_SE] =
        lk_vec_select(has_dof, lk_vec_sqrt(lk_vec_mul(variance, at_origin)), missing);
    scalars[LK_OLS_R_SQUARED] =
        lk_vec_sub(lk_vec_splat(1), lk_vec_div(last_row[regressors], fit->total));
    scalars[LK_OLS_RESIDUAL_STD] = lk_vec_select(has_dof, lk_vec_sqrt(row_variance), missing);
    scalars[LK_OLS_RESIDUAL] = lk_unexplained(inverse, regressors, fit->own);
}

#endif
