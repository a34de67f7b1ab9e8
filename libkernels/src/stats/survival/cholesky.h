/* Small symmetric systems of equations. A matrix has `n` rows, and only its lower triangle is used.
 */
#ifndef LK_SURVIVAL_CHOLESKY_H
#define LK_SURVIVAL_CHOLESKY_H

#include "core/isa.h"

/* Replace a positive semidefinite matrix by its Cholesky factor. A row whose pivot is at most
 * `tolerance` times its diagonal entry follows from the rows before it, and gets a diagonal of 0.
 * Returns the rank. */
int64_t lk_cholesky(double *matrix, int64_t n, double tolerance);

/* Solve the system in place. The unknowns of the dependent rows are 0. */
void lk_cholesky_solve(const double *factor, int64_t n, double *x);

/* Add `weight` times x x'. */
LK_INLINE void lk_add_outer_product(double *restrict matrix, int64_t n, double weight,
                                    const double *restrict x) {
    for (int64_t i = 0; i < n; i++) {
        const double scaled = weight * x[i];
        for (int64_t j = 0; j <= i; j++) {
            matrix[i * n + j] += scaled * x[j];
        }
    }
}

/* The same for `count` rows of `x`, each with its weight. It may write above the diagonal. */
LK_DECLARE_PER_ISA(void, lk_add_outer_products,
                   (double *matrix, int64_t n, const double *weights, const double *x,
                    int64_t count));

/* x' M x, for a positive semidefinite M: never negative. */
double lk_quadratic_form(const double *matrix, int64_t n, const double *x);

#endif
