/* Part of variables.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_VARIABLES_H
#define LIBKERNELS_GENERATED_VARIABLES_H

#ifdef __cplusplus
extern "C" {
#endif

/** Fit y to several regressors by least squares, in each window.
 *
 * All fields are NaN where the regressors are collinear. The standard errors are the classical
 * ones, which assume independent errors of equal variance. With `at` there is no residual.
 *
 * `intercept`: False fits a plane through the origin, whose intercept is 0.
 *
 * Options: weight_kind, nan_policy. Fields of `out`: coefficients, se, intercept, intercept_se,
 * r_squared, residual_std, residual. */
LK_API lk_status lk_rolling_ols(const lk_column *y, const lk_matrix *x, const lk_column *weights,
                                const lk_window *window, int32_t intercept,
                                const lk_moment_options *options, double *out, lk_error *error);

/** Fit y to several regressors by exponentially weighted least squares, up to each row.
 *
 * All fields are NaN where the regressors are collinear. The standard errors are the classical
 * ones, which assume independent errors of equal variance. With `at` there is no residual.
 *
 * `intercept`: False fits a plane through the origin, whose intercept is 0.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * nan_policy. Fields of `out`: coefficients, se, intercept, intercept_se, r_squared,
 * residual_std, residual. */
LK_API lk_status lk_ewm_ols(const lk_column *y, const lk_matrix *x, const lk_column *weights,
                            int32_t intercept, const lk_ewm_options *options, double *out,
                            lk_error *error);

/** Compute the covariance matrix of each window.
 *
 * A cell is `rolling_cov` of its two columns, and the matrix is exactly symmetric. With `at`,
 * only the matrices at those times are stored.
 *
 * `pairwise`: Compute each cell from the rows that have its two columns, and not only from
 * those that have all. Such a matrix need not be positive semidefinite.
 *
 * Options: weight_kind, ddof, normalize_weights, nan_policy. */
LK_API lk_status lk_rolling_cov_matrix(const lk_matrix *x, const lk_column *weights,
                                       const lk_window *window, int32_t pairwise,
                                       const lk_moment_options *options, double *out,
                                       lk_error *error);

/** Compute the correlation matrix of each window.
 *
 * A cell is `rolling_corr` of its two columns, and the matrix is exactly symmetric. With `at`,
 * only the matrices at those times are stored.
 *
 * `pairwise`: Compute each cell from the rows that have its two columns, and not only from
 * those that have all. Such a matrix need not be positive semidefinite.
 *
 * Options: weight_kind, nan_policy. */
LK_API lk_status lk_rolling_corr_matrix(const lk_matrix *x, const lk_column *weights,
                                        const lk_window *window, int32_t pairwise,
                                        const lk_moment_options *options, double *out,
                                        lk_error *error);

/** Compute the exponentially weighted covariance matrix up to each row.
 *
 * A cell is `ewm_cov` of its two columns, and the matrix is exactly symmetric. With `at`, only
 * the matrices at those times are stored.
 *
 * `pairwise`: Compute each cell from the rows that have its two columns, and not only from
 * those that have all. Such a matrix need not be positive semidefinite.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * bias, nan_policy. */
LK_API lk_status lk_ewm_cov_matrix(const lk_matrix *x, const lk_column *weights, int32_t pairwise,
                                   const lk_ewm_options *options, double *out, lk_error *error);

/** Compute the exponentially weighted correlation matrix up to each row.
 *
 * A cell is `ewm_corr` of its two columns, and the matrix is exactly symmetric. With `at`, only
 * the matrices at those times are stored.
 *
 * `pairwise`: Compute each cell from the rows that have its two columns, and not only from
 * those that have all. Such a matrix need not be positive semidefinite.
 *
 * Options: half_life, span, com, alpha, weight_kind, adjust, ignore_missing, min_samples, ties,
 * nan_policy. */
LK_API lk_status lk_ewm_corr_matrix(const lk_matrix *x, const lk_column *weights, int32_t pairwise,
                                    const lk_ewm_options *options, double *out, lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
