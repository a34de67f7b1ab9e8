#include "stats/subsample/sums.h"

#include "simd/vec.h"

/* The sum is about the first value, so a common offset cancels and a constant stays exact. */
bool LK_PER_ISA(lk_block_means)(const double *values, int64_t count, int64_t size, int64_t stride,
                                double *out) {
    const int64_t in_full_vectors = size - size % LK_LANES;
    const lk_mask tail = lk_mask_upto(size - in_full_vectors);
    bool finite = true;
    for (int64_t block = 0; block < count; block++) {
        const double *from = values + block * stride;
        const lk_vec pivot = lk_vec_splat(*from);
        lk_vec sum = lk_vec_keep(
            tail,
            lk_vec_sub(lk_vec_load_upto(from + in_full_vectors, size - in_full_vectors), pivot));
        for (int64_t i = 0; i < in_full_vectors; i += LK_LANES) {
            sum = lk_vec_add(sum, lk_vec_sub(lk_vec_load(from + i), pivot));
        }
        out[block] = *from + lk_vec_reduce_add(sum) / (double)size;
        finite &= isfinite(out[block]) != 0;
    }
    return finite;
}

/* Averaging in pairs keeps a constant exact. */
LK_INLINE lk_vec mean_of_parts(const double *const *parts, int count, int64_t at, int64_t lanes) {
    const lk_vec half = lk_vec_splat(0.5);
    lk_vec means[LK_MOST_SUBBLOCKS];
    LK_UNROLL
    for (int p = 0; p < count; p++) {
        means[p] = lk_vec_load_upto(parts[p] + at, lanes);
    }
    LK_UNROLL
    for (int left = count / 2; left > 0; left /= 2) {
        LK_UNROLL
        for (int p = 0; p < left; p++) {
            means[p] = lk_vec_mul_add(means[p], half, lk_vec_mul(means[left + p], half));
        }
    }
    return means[0];
}

LK_INLINE void join_parts(const double *const *parts, int count, int64_t stride, int64_t n,
                          double *out) {
    int64_t i = 0;
    for (; stride == 1 && i + LK_LANES <= n; i += LK_LANES) {
        lk_vec_store(out + i, mean_of_parts(parts, count, i, LK_LANES));
    }
    for (; i < n; i++) {
        out[i] = lk_vec_lane(mean_of_parts(parts, count, i * stride, 1), 0);
    }
}

void LK_PER_ISA(lk_means_of_parts)(const double *const *parts, int count, int64_t stride, int64_t n,
                                   double *out) {
    if (count == 2) {
        join_parts(parts, 2, stride, n, out);
    } else if (count == 4) {
        join_parts(parts, 4, stride, n, out);
    } else {
        join_parts(parts, 8, stride, n, out);
    }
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
