#include "stats/survival/cholesky.h"

int64_t lk_cholesky(double *matrix, int64_t n, double tolerance) {
    int64_t rank = 0;
    for (int64_t i = 0; i < n; i++) {
        double *row = matrix + i * n;
        for (int64_t j = 0; j <= i; j++) {
            const double *earlier = matrix + j * n;
            double rest = row[j];
            for (int64_t k = 0; k < j; k++) {
                rest -= row[k] * earlier[k];
            }
            if (j < i) {
                row[j] = earlier[j] > 0 ? rest / earlier[j] : 0;
            } else {
                row[i] = rest > tolerance * row[i] ? sqrt(rest) : 0;
            }
        }
        rank += row[i] > 0;
    }
    return rank;
}

void lk_cholesky_solve(const double *factor, int64_t n, double *x) {
    for (int64_t i = 0; i < n; i++) {
        for (int64_t k = 0; k < i; k++) {
            x[i] -= factor[i * n + k] * x[k];
        }
        x[i] = factor[i * n + i] > 0 ? x[i] / factor[i * n + i] : 0;
    }
    for (int64_t i = n - 1; i >= 0; i--) {
        for (int64_t k = i + 1; k < n; k++) {
            x[i] -= factor[k * n + i] * x[k];
        }
        x[i] = factor[i * n + i] > 0 ? x[i] / factor[i * n + i] : 0;
    }
}

double lk_quadratic_form(const double *matrix, int64_t n, const double *x) {
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j <= i; j++) {
            sum += (j < i ? 2 : 1) * x[i] * matrix[i * n + j] * x[j];
        }
    }
    return sum < 0 ? 0 : sum;
}
