/* Least squares on several regressors, in moving windows and with exponential weights.
 *
 * windows_simd.c sums each window's products and solves its normal equations, one window in each
 * lane. That squares the condition number, so a guard rejects the windows that would lose digits.
 * Those, and all exponentially weighted fits, come from the triangular factors of factor.c. Both
 * ways end in the formulas of fit.h. */
#ifndef LK_MOMENTS_REGRESSION_OLS_H
#define LK_MOMENTS_REGRESSION_OLS_H

#include "driver/recurrence.h"
#include "driver/roll.h"

/* The variables are the regressors, and then y. */
enum { LK_MAX_REGRESSORS = 32, LK_MAX_VARIABLES = LK_MAX_REGRESSORS + 1 };

/* The fields that follow the coefficients and their standard errors. */
enum {
    LK_OLS_INTERCEPT,
    LK_OLS_INTERCEPT_SE,
    LK_OLS_R_SQUARED,
    LK_OLS_RESIDUAL_STD,
    LK_OLS_RESIDUAL,
    LK_OLS_SCALARS,
    LK_MAX_OLS_FIELDS = 2 * LK_MAX_REGRESSORS + LK_OLS_SCALARS
};

typedef struct lk_ols_request {
    int regressors;
    bool intercept;
    bool sampling;
    bool has_own_rows; /* Each result belongs to a row, and not to a chosen time. */
    /* For exponential weights: */
    bool decays;
    lk_decay decay;
    bool adjust;
    bool ignore_missing;
    int64_t min_samples;
} lk_ols_request;

static inline int lk_ols_fields(int regressors) { return 2 * regressors + LK_OLS_SCALARS; }

/* Where row i of a packed lower triangle starts, and so the size of one with i rows. */
static inline int lk_triangle(int i) { return i * (i + 1) / 2; }

/* Rows as contiguous planes: each variable, then the weights, and then 1 for a row that is not
 * missing. A missing row has 0 in the last two. */
typedef struct lk_ols_rows {
    double *planes;
    int64_t pitch;
    int64_t first; /* The row of the sample at which the planes start. */
} lk_ols_rows;

enum { LK_OLS_WEIGHTS, LK_OLS_PRESENT, LK_OLS_EXTRA_PLANES };

static inline const double *lk_ols_plane(const lk_ols_rows *rows, int plane, int64_t row) {
    return rows->planes + plane * rows->pitch + (row - rows->first);
}

/* Fill the planes with `count` rows of the sample. A NaN that is not missing becomes infinite. */
LK_DECLARE_PER_ISA(void, lk_ols_load,
                   (const lk_sample *sample, int64_t count, const lk_ols_rows *to));

/* The `roll` of an lk_window_kernel, with a request as its context. */
LK_DECLARE_PER_ISA(lk_status, lk_ols_roll,
                   (const void *context, const lk_series *series, int count, int64_t first,
                    int64_t last, lk_worker *worker));

/* The doubles in a factor: the state of some rows, which is all 0 for none. Checkpoints hold it. */
int lk_factor_size(int regressors);

/* Add a row to a factor, or all rows of another. */
void lk_factor_add(const lk_ols_request *request, double *factor, const lk_ols_rows *rows,
                   int64_t row);
void lk_factor_join(const lk_ols_request *request, double *factor, const double *other);

/* Write the fit of a factor, with the residual of `row` unless `rows` is NULL. */
void lk_factor_finalize(const lk_ols_request *request, const double *factor, int64_t min_samples,
                        const lk_ols_rows *rows, int64_t row, double *out, int64_t field_stride);

/* The two functions of lk_recurrence, with a request as their context and a factor as the state. */
void lk_ols_advance(const void *context, double *factor, const lk_sample *sample,
                    const double *steps, double *out, int64_t field_stride);
void lk_ols_compare(const void *context, const double *factor, const lk_sample *sample, double *out,
                    int64_t field_stride);

#endif
