/* The state of a block of rows by the corrected two-pass algorithm. The first pass finds the bounds
 * and an approximate mean, and the second sums the powers about that mean and corrects it. */
#include "simd/vec.h"
#include "stats/moments/summarise.h"

typedef struct block {
    const lk_center *origin;
    const double *weights;
    int64_t n;
    double weight_scale;
    double scaled_weight;
} block;

/* The weights of the rows from `row` on, which are 0 past the end. Here and below, `full` says that
 * the vector lies entirely within the block. */
LK_INLINE lk_vec weights_at(const block *rows, int64_t row, bool weighted, bool full) {
    if (weighted) {
        return full ? lk_vec_load(rows->weights + row)
                    : lk_vec_load_upto(rows->weights + row, rows->n - row);
    }
    return full ? lk_vec_splat(1) : lk_vec_keep(lk_mask_upto(rows->n - row), lk_vec_splat(1));
}

LK_INLINE lk_vec values_at(const block *rows, const double *x, int64_t row, bool full) {
    return full ? lk_vec_load_once(x + row) : lk_vec_load_upto(x + row, rows->n - row);
}

/* Run STEP(row, chain, full) over a block. Independent chains of sums hide the latency of an
 * addition: two, or MOST_CHAINS where a step has little else to do. */
enum { MOST_CHAINS = 4 };
#define FOR_EACH_VECTOR(n, STEP) FOR_EACH_IN_CHAINS(n, 2, STEP)
#define FOR_EACH_IN_CHAINS(n, chains, STEP)                                                        \
    do {                                                                                           \
        int64_t row_ = 0;                                                                          \
        for (; row_ + (chains) * LK_LANES <= (n); row_ += (chains) * LK_LANES) {                   \
            LK_UNROLL                                                                              \
            for (int chain_ = 0; chain_ < (chains); chain_++) {                                    \
                STEP(row_ + chain_ * LK_LANES, chain_, true);                                      \
            }                                                                                      \
        }                                                                                          \
        for (; row_ < (n); row_ += LK_LANES) {                                                     \
            STEP(row_, 0, false);                                                                  \
        }                                                                                          \
    } while (0)

LK_INLINE double total_of(lk_vec first, lk_vec second) {
    return lk_vec_reduce_add(lk_vec_add(first, second));
}

/* Each pass prefetches half of the next block, so that memory is busy during both. */
LK_INLINE void prefetch_half(const double *x, int pass, int64_t row, int chain) {
    if (chain * LK_LANES % 16 == 0) { /* Once for every two cache lines that are read. */
        LK_PREFETCH_AT(x, LK_BLOCK_ROWS + pass * LK_BLOCK_ROWS / 2 + (row >> 1));
    }
}

static double total_weight(const block *rows) {
    lk_vec sums[2] = {lk_vec_zero(), lk_vec_zero()};
#define STEP(row, chain, full)                                                                     \
    sums[chain] = lk_vec_add(sums[chain], weights_at(rows, row, true, full))
    FOR_EACH_VECTOR(rows->n, STEP);
#undef STEP
    return total_of(sums[0], sums[1]);
}

LK_INLINE lk_vec add_squared_weights(const block *rows, int64_t row, bool full, lk_vec sum) {
    const lk_vec scaled =
        lk_vec_mul(weights_at(rows, row, true, full), lk_vec_splat(rows->weight_scale));
    return lk_vec_mul_add(scaled, scaled, sum);
}

static double squared_weights(const block *rows) {
    if (rows->weights == NULL) {
        return rows->scaled_weight * rows->weight_scale;
    }
    lk_vec sums[2] = {lk_vec_zero(), lk_vec_zero()};
#define STEP(row, chain, full) sums[chain] = add_squared_weights(rows, row, full, sums[chain])
    FOR_EACH_VECTOR(rows->n, STEP);
#undef STEP
    return total_of(sums[0], sums[1]);
}

typedef struct bounds_and_sum {
    lk_vec least;
    lk_vec greatest;
    lk_vec sum;
} bounds_and_sum;

LK_INLINE void bounds_step(const block *rows, const double *x, int64_t row, bool weighted,
                           bool full, bounds_and_sum *so_far) {
    const lk_vec value = values_at(rows, x, row, full);
    if (full && !weighted) {
        *so_far =
            (bounds_and_sum){lk_vec_min(so_far->least, value), lk_vec_max(so_far->greatest, value),
                             lk_vec_add(so_far->sum, value)};
        return;
    }
    const lk_vec weight = weights_at(rows, row, weighted, full);
    const lk_mask counts = lk_vec_lt(lk_vec_zero(), weight);
    *so_far = (bounds_and_sum){
        lk_vec_min(so_far->least, lk_vec_select(counts, value, so_far->least)),
        lk_vec_max(so_far->greatest, lk_vec_select(counts, value, so_far->greatest)),
        lk_vec_mul_add(weight, lk_vec_keep(counts, value), so_far->sum)};
}

static bool holds_nan(const block *rows, const double *x) {
    for (int64_t row = 0; row < rows->n; row++) {
        if (isnan(x[row]) && (rows->weights == NULL || rows->weights[row] > 0)) {
            return true;
        }
    }
    return false;
}

/* The bounds of the values, and an approximate mean that lies between them. */
LK_INLINE lk_center first_pass(const block *rows, const double *x, bool weighted) {
    const bounds_and_sum start = {lk_vec_splat(INFINITY), lk_vec_splat(-INFINITY), lk_vec_zero()};
    bounds_and_sum found[MOST_CHAINS] = {start, start, start, start};
#define STEP(row, chain, full)                                                                     \
    prefetch_half(x, 0, row, chain), bounds_step(rows, x, row, weighted, full, &found[chain])
    FOR_EACH_IN_CHAINS(rows->n, MOST_CHAINS, STEP);
#undef STEP
    LK_UNROLL
    for (int i = 0; i < 2; i++) {
        found[i] = (bounds_and_sum){lk_vec_min(found[i].least, found[i + 2].least),
                                    lk_vec_max(found[i].greatest, found[i + 2].greatest),
                                    lk_vec_add(found[i].sum, found[i + 2].sum)};
    }
    const double mean =
        total_of(found[0].sum, found[1].sum) * rows->weight_scale / rows->scaled_weight;
    if (isnan(mean) && holds_nan(rows, x)) {
        return (lk_center){NAN, 0, NAN, NAN};
    }
    const double least = lk_vec_reduce_min(lk_vec_min(found[0].least, found[1].least));
    const double greatest = lk_vec_reduce_max(lk_vec_max(found[0].greatest, found[1].greatest));
    return (lk_center){mean >= least ? (mean <= greatest ? mean : greatest) : least, 0, least,
                       greatest};
}

/* Maps x to (x - origin) / unit. Both are scaled before the subtraction, so that it cannot
 * overflow. */
typedef struct scaling {
    lk_vec inverse;
    lk_vec minus_origin;
    lk_vec origin_low; /* Only high orders need it. */
} scaling;

LK_INLINE scaling scaling_of(lk_center origin, double unit) {
    const double inverse = lk_power_inverse(unit);
    return (scaling){lk_vec_splat(inverse), lk_vec_splat(-origin.mean * inverse),
                     lk_vec_splat(origin.mean_low * inverse)};
}

LK_INLINE lk_vec deviations_at(const block *rows, const double *x, scaling by, int64_t row,
                               bool weighted, bool full, bool with_low) {
    lk_vec all = lk_vec_mul_add(values_at(rows, x, row, full), by.inverse, by.minus_origin);
    all = with_low ? lk_vec_sub(all, by.origin_low) : all;
    return full && !weighted
               ? all
               : lk_vec_keep(lk_vec_lt(lk_vec_zero(), weights_at(rows, row, weighted, full)), all);
}

LK_INLINE lk_vec weigh(const block *rows, lk_vec term, int64_t row, bool weighted, bool full) {
    return weighted ? lk_vec_mul(term, lk_vec_mul(weights_at(rows, row, true, full),
                                                  lk_vec_splat(rows->weight_scale)))
                    : term;
}

LK_INLINE void power_step(const block *rows, const double *x, scaling by, int order, int64_t row,
                          bool weighted, bool full, lk_vec *sums) {
    const lk_vec deviation =
        deviations_at(rows, x, by, row, weighted, full, order > LK_MAX_JOINED_ORDER);
    lk_vec term = weigh(rows, deviation, row, weighted, full);
    sums[0] = lk_vec_add(sums[0], term);
    LK_UNROLL
    for (int k = 1; k < order; k++) {
        sums[k] = lk_vec_mul_add(term, deviation, sums[k]);
        term = lk_vec_mul(term, deviation);
    }
}

LK_INLINE void sum_powers_of(const block *rows, const double *x, scaling by, int order,
                             bool weighted, double *out) {
    const int chains = order == 2 ? MOST_CHAINS : 2;
    lk_vec sums[MOST_CHAINS][LK_MAX_ORDER];
    LK_UNROLL
    for (int k = 0; k < order; k++) {
        sums[0][k] = sums[1][k] = sums[chains - 2][k] = sums[chains - 1][k] = lk_vec_zero();
    }
#define STEP(row, chain, full)                                                                     \
    prefetch_half(x, 1, row, chain),                                                               \
        power_step(rows, x, by, order, row, weighted, full, sums[chain])
    FOR_EACH_IN_CHAINS(rows->n, chains, STEP);
#undef STEP
    out[0] = rows->scaled_weight;
    LK_UNROLL
    for (int k = 0; k < order; k++) {
        for (int i = 2; i < chains; i++) {
            sums[i - 2][k] = lk_vec_add(sums[i - 2][k], sums[i][k]);
        }
        out[k + 1] = total_of(sums[0][k], sums[1][k]) * (weighted ? 1 : rows->weight_scale);
    }
}

/* out[k] for k = 0 to `order`, and at least to 2. */
LK_INLINE void sum_powers(const block *rows, const double *x, scaling by, int order, bool weighted,
                          double *out) {
    if (order <= 2) {
        sum_powers_of(rows, x, by, 2, weighted, out);
    } else if (order <= 4) {
        sum_powers_of(rows, x, by, 4, weighted, out);
    } else if (order <= LK_MAX_JOINED_ORDER) { /* NOLINT(bugprone-branch-clone) */
        sum_powers_of(rows, x, by, order, weighted, out);
    } else { /* The same call, compiled for orders that subtract the origin's low part. */
        sum_powers_of(rows, x, by, order, weighted, out);
    }
}

/* Find a column's center and, in `sums`, its powers about that. */
LK_INLINE lk_center center_column(lk_form form, const block *rows, const double *x, bool weighted,
                                  double *sums) {
    lk_center center = first_pass(rows, x, weighted);
    center = form.raw ? lk_raw_center(rows->origin, center.least, center.greatest) : center;
    if (!lk_center_is_finite(center) || lk_has_no_deviations(form, center)) {
        memset(sums, 0, (size_t)(form.order + 1) * sizeof *sums);
        return center;
    }
    const double unit = lk_unit(form, center);
    for (int passes = 1;; passes++) {
        sum_powers(rows, x, scaling_of(center, unit), form.order, weighted, sums);
        if (form.raw) {
            return center;
        }
        /* If the approximate mean is far off compared with the spread, shifting the sums would
         * cancel digits, so they are taken again about the better mean. */
        const double correction = sums[1] / rows->scaled_weight;
        const double better = (center.mean * lk_power_inverse(unit) + correction) * unit;
        if (correction * sums[1] <= sums[2] * 0x1p-20 || better == center.mean ||
            passes == LK_MAX_PASSES) {
            lk_shift_sums(sums, form.order, -correction);
            sums[1] = 0;
            center.mean_low = lk_two_sum_error(center.mean, correction * unit, better);
            center.mean = better;
            return center;
        }
        center.mean = better;
    }
}

LK_INLINE double sum_products(lk_form form, const block *rows, const double *const *columns,
                              const double *state, int i, int j, bool weighted) {
    const lk_center centers[2] = {lk_center_of(state, i), lk_center_of(state, j)};
    scaling by[2];
    double lows[2];
    for (int k = 0; k < 2; k++) {
        if (!lk_center_is_finite(centers[k]) || centers[k].least == centers[k].greatest) {
            return 0;
        }
        by[k] = scaling_of(centers[k], lk_unit(form, centers[k]));
        lows[k] = centers[k].mean_low * lk_power_inverse(lk_unit(form, centers[k]));
    }
    lk_vec sums[2] = {lk_vec_zero(), lk_vec_zero()};
#define STEP(row, chain, full)                                                                     \
    sums[chain] = lk_vec_mul_add(                                                                  \
        weigh(rows, deviations_at(rows, columns[i], by[0], row, weighted, full, false), row,       \
              weighted, full),                                                                     \
        deviations_at(rows, columns[j], by[1], row, weighted, full, false), sums[chain])
    FOR_EACH_VECTOR(rows->n, STEP);
#undef STEP
    return total_of(sums[0], sums[1]) * (weighted ? 1 : rows->weight_scale) -
           rows->scaled_weight * lows[0] * lows[1];
}

LK_INLINE void summarise(lk_form form, const block *rows, const double *const *columns,
                         bool weighted, double *state) {
    double sums[LK_MAX_ORDER + 1];
    for (int i = 0; i < form.columns; i++) {
        lk_set_center(state, i, center_column(form, rows, columns[i], weighted, sums));
        if (form.columns == 1) {
            memcpy(state + lk_sums_start(form), sums + 1, (size_t)form.order * sizeof *sums);
            return;
        }
        /* The squares too, so that a column's correlation with itself is exactly 1. */
        for (int j = 0; j <= i; j++) {
            state[lk_product_at(form, i, j)] =
                sum_products(form, rows, columns, state, i, j, weighted);
        }
    }
}

/* Start the state of a block with its rows and weights. Without any weight, that finishes it. */
LK_INLINE block start_state(lk_form form, const lk_center *origin, const double *weights, int64_t n,
                            double *state) {
    block rows = {origin, weights, n};
    const double weight = weights == NULL ? (double)n : total_weight(&rows);
    rows.weight_scale = lk_weight_scale(weight);
    rows.scaled_weight = weight * rows.weight_scale;
    state[LK_ROWS] = (double)n;
    state[LK_WEIGHT] = weight;
    state[LK_SQUARED_WEIGHTS] = form.sampling ? squared_weights(&rows) : 0;
    if (weight == 0) {
        lk_state_clear(form, (double)n, state);
    }
    return rows;
}

void LK_PER_ISA(lk_summarise_contiguous)(lk_form form, const lk_center *origin,
                                         const double *const *columns, const double *weights,
                                         int64_t n, double *state) {
    const block rows = start_state(form, origin, weights, n, state);
    if (weights == NULL) {
        summarise(form, &rows, columns, false, state);
    } else if (state[LK_WEIGHT] > 0) {
        summarise(form, &rows, columns, true, state);
    }
}

/* Replace a column by its deviations in its unit, or by zeros if nothing reads their sums. */
LK_INLINE lk_center to_deviations(const block *rows, double *x, bool weighted) {
    const lk_form form = {2, 2};
    double sums[3];
    const lk_center center = center_column(form, rows, x, weighted, sums);
    const bool varies = lk_center_is_finite(center) && center.least < center.greatest;
    const scaling by = scaling_of(center, lk_unit(form, center));
#define STEP(row, chain, full)                                                                     \
    lk_vec_store(x + (row),                                                                        \
                 varies ? deviations_at(rows, x, by, row, weighted, full, true) : lk_vec_zero())
    FOR_EACH_VECTOR(rows->n, STEP);
#undef STEP
    return center;
}

void LK_PER_ISA(lk_summarise_planes)(lk_form form, const lk_planes *planes, double *weights,
                                     double *state) {
    const block rows = start_state(form, NULL, weights, planes->rows, state);
    if (state[LK_WEIGHT] == 0) {
        return;
    }
    for (int i = 0; i < form.columns; i++) {
        double *x = planes->values + i * planes->pitch;
        lk_set_center(state, i,
                      weights ? to_deviations(&rows, x, true) : to_deviations(&rows, x, false));
    }
    for (int64_t row = 0; weights != NULL && row < rows.n; row += LK_LANES) {
        lk_vec_store(weights + row, weigh(&rows, lk_vec_splat(1), row, true, false));
    }
    LK_PER_ISA(lk_sum_products)(planes, weights, state + lk_sums_start(form));
    for (int64_t at = lk_sums_start(form); weights == NULL && at < lk_state_size(form); at++) {
        state[at] *= rows.weight_scale;
    }
}
