#include "subsample/sums.h"

#include "simd/vec.h"

/* The sum is about the first value, so a common offset cancels and a constant stays exact. */
bool LK_PER_ISA(lk_block_means)(const double *values, int64_t count, int64_t size, int64_t stride,
                                double *out) {
    const int64_t whole = size - size % LK_LANES;
    const lk_mask tail = lk_mask_upto(size - whole);
    bool finite = true;
    for (int64_t block = 0; block < count; block++) {
        const double *from = values + block * stride;
        const lk_vec pivot = lk_vec_splat(*from);
        lk_vec sum =
            lk_vec_keep(tail, lk_vec_sub(lk_vec_load_upto(from + whole, size - whole), pivot));
        for (int64_t i = 0; i < whole; i += LK_LANES) {
            sum = lk_vec_add(sum, lk_vec_sub(lk_vec_load(from + i), pivot));
        }
        out[block] = *from + lk_vec_reduce_add(sum) / (double)size;
        finite &= isfinite(out[block]) != 0;
    }
    return finite;
}

double LK_PER_ISA(lk_cumulate)(const double *values, int64_t n, double center, double *out) {
    lk_vec total = lk_vec_zero();
    lk_vec largest = lk_vec_zero();
    *out = 0;
    for (int64_t i = 0; i < n; i += LK_LANES) {
        const lk_vec terms =
            lk_vec_keep(lk_mask_upto(n - i),
                        lk_vec_sub(lk_vec_load_upto(values + i, n - i), lk_vec_splat(center)));
        const lk_vec sums = lk_vec_add(total, lk_vec_prefix_sums(terms));
        lk_vec_store_upto(out + i + 1, sums, n - i);
        total = lk_vec_splat_last(sums);
        largest = lk_vec_max(largest, lk_vec_abs(terms));
    }
    return lk_vec_reduce_max(largest);
}

/* `vectors` of neighbouring blocks, whose totals stay in registers. The last has `lanes` of them.
 */
LK_INLINE void add_runs(const double *sums, const int64_t *ends, int64_t runs, double center,
                        double size, int vectors, int64_t lanes, double *out) {
    lk_vec totals[8];
    LK_UNROLL
    for (int v = 0; v < vectors; v++) {
        totals[v] = lk_vec_zero();
    }
    for (const int64_t *run = ends; run < ends + 2 * runs; run += 2) {
        LK_UNROLL
        for (int v = 0; v < vectors; v++) {
            const lk_vec after = lk_vec_load_upto(sums + run[1] + v * LK_LANES, lanes);
            const lk_vec before = lk_vec_load_upto(sums + run[0] + v * LK_LANES, lanes);
            totals[v] = lk_vec_add(totals[v], lk_vec_sub(after, before));
        }
    }
    LK_UNROLL
    for (int v = 0; v < vectors; v++) {
        const lk_vec mean =
            lk_vec_add(lk_vec_splat(center), lk_vec_div(totals[v], lk_vec_splat(size)));
        lk_vec_store_upto(out + v * LK_LANES, mean, lanes);
    }
}

void LK_PER_ISA(lk_means_of_runs)(const double *sums, const int64_t *ends, int64_t runs,
                                  double center, double size, int64_t n, double *out) {
    int64_t i = 0;
    for (; i + 8 * LK_LANES <= n; i += 8 * LK_LANES) {
        add_runs(sums + i, ends, runs, center, size, 8, LK_LANES, out + i);
    }
    for (; i < n; i += LK_LANES) {
        add_runs(sums + i, ends, runs, center, size, 1, n - i, out + i);
    }
}
