/* Sums of outer products, with a few rows of the result held in registers at a time.
 *
 * Nothing is fused and each entry is summed in order of the rows, so every instruction set gives
 * the same bits. */
#include "simd/vec.h"
#include "stats/survival/cholesky.h"

enum { HEIGHT = 4 };

/* Add to the entries from row `top` and column `left` on. */
static void add_tile(double *matrix, int64_t n, int64_t top, int64_t left, const double *weights,
                     const double *x, int64_t count) {
    lk_vec sums[HEIGHT];
    int64_t rows[HEIGHT];
    LK_UNROLL
    for (int i = 0; i < HEIGHT; i++) {
        sums[i] = lk_vec_zero();
        rows[i] = lk_min(top + i, n - 1);
    }
    for (int64_t k = 0; k < count; k++, x += n) {
        const lk_vec scaled =
            lk_vec_mul(lk_vec_splat(weights[k]), lk_vec_load_upto(x + left, n - left));
        LK_UNROLL
        for (int i = 0; i < HEIGHT; i++) {
            sums[i] = lk_vec_add(sums[i], lk_vec_mul(scaled, lk_vec_splat(x[rows[i]])));
        }
    }
    LK_UNROLL
    for (int i = 0; i < HEIGHT; i++) {
        if (top + i < n) {
            double *to = matrix + (top + i) * n + left;
            lk_vec_store_upto(to, lk_vec_add(lk_vec_load_upto(to, n - left), sums[i]), n - left);
        }
    }
}

void LK_PER_ISA(lk_add_outer_products)(double *matrix, int64_t n, const double *weights,
                                       const double *x, int64_t count) {
    for (int64_t left = 0; left < n; left += LK_LANES) {
        for (int64_t top = left; top < n; top += HEIGHT) {
            add_tile(matrix, n, top, left, weights, x, count);
        }
    }
}
