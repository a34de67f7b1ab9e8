/* The recurrences of the moments, and their statistics. ewm.h has the method.
 *
 * A run of rows is scanned in the unit that the state has at its start. If a moment then turns out
 * to have left the safe range, the run is cut in two, and each half chooses its unit anew. A single
 * row always fits. */
#include "simd/linear_scan.h"
#include "simd/roots.h"
#include "stats/moments/exponential/ewm.h"

/* Compile-time constants that select the code of `scan`. */
typedef struct specialization {
    lk_moment_statistic statistic;
    int columns;
    int order;
    bool steady;
} specialization;

/* Where the values are constant, the moments decay towards subnormal numbers, which are slow. So
 * every step gets this added, in the column's unit, which stops the decay well before that. */
LK_INLINE double floor_of(int columns, int order) {
    return order == 1 ? 0x1p-900 : lk_ewm_is_quartic(columns, order) ? 0x1p-240 : 0x1p-480;
}

/* A spread (M2, or for a mean the deviation) below this is "faint": the floor could show in it, so
 * it is taken as 0. */
LK_INLINE double faint_below(int columns, int order) {
    return order == 1 ? 0x1p-800 : lk_ewm_is_quartic(columns, order) ? 0x1p-300 : 0x1p-780;
}

/* Above this, the product of two M2 could overflow. */
static const double GREATEST_QUARTIC_M2 = 0x1p300;

/* A column's moments at each of a vector of rows. */
typedef struct column_lanes {
    lk_vec pivot;
    lk_vec deviation;
    lk_vec m2;
    lk_vec m3;
    lk_vec m4;
} column_lanes;

/* All that a statistic is computed from. Faint spreads are 0 here. */
typedef struct moment_lanes {
    column_lanes columns[2];
    lk_vec cross;
    lk_vec total;
    lk_vec dof;
} moment_lanes;

LK_INLINE lk_vec known_if(lk_mask known, lk_vec value) {
    return lk_vec_select(known, value, lk_vec_splat(lk_missing()));
}

/* The corrections of scipy, for a sample of the size n = 1 / (1 - dof). */
LK_INLINE lk_vec shape_statistic(specialization of, const lk_ewm_request *request,
                                 const moment_lanes *m) {
    const column_lanes *x = m->columns;
    const lk_vec one = lk_vec_splat(1);
    const lk_vec inverse = lk_vec_div(one, x->m2);
    const lk_vec per_row = lk_vec_sub(one, m->dof);
    const lk_vec less_2 = lk_vec_neg_mul_add(per_row, lk_vec_splat(2), one);
    const lk_vec less_3 = lk_vec_neg_mul_add(per_row, lk_vec_splat(3), one);
    const lk_mask known = lk_vec_lt(lk_vec_splat(0x1p-22), of.order == 3 ? less_2 : less_3);
    if (of.order == 3) {
        const lk_vec skew = lk_vec_mul(lk_vec_mul(x->m3, inverse), lk_vec_sqrt(inverse));
        return request->bias
                   ? skew
                   : known_if(known, lk_vec_div(lk_vec_mul(skew, lk_vec_sqrt(m->dof)), less_2));
    }
    const lk_vec excess = lk_vec_mul_add(lk_vec_mul(x->m4, inverse), inverse, lk_vec_splat(-3));
    if (request->bias) {
        return lk_vec_add(excess, lk_vec_splat(request->excess));
    }
    const lk_vec corrected = lk_vec_mul_add(lk_vec_add(excess, lk_vec_splat(6)), per_row, excess);
    const lk_vec factor = lk_vec_div(m->dof, lk_vec_mul(less_2, less_3));
    return known_if(known, lk_vec_mul_add(corrected, factor, lk_vec_splat(request->excess)));
}

LK_INLINE lk_vec statistic_of(specialization of, const lk_ewm_request *request,
                              const moment_lanes *m, const lk_vec *units) {
    const column_lanes *x = m->columns;
    if (of.order == 1) {
        const lk_vec mean = lk_vec_neg_mul_add(x->deviation, units[0], x->pivot);
        return of.statistic == LK_OF_SUM ? lk_vec_mul(mean, m->total) : mean;
    }
    if (of.order > 2) {
        return shape_statistic(of, request, m);
    }
    if (of.statistic == LK_OF_CORR) {
        const lk_vec r = lk_vec_div_sqrt(m->cross, lk_vec_mul(x->m2, m->columns[1].m2));
        const lk_vec clipped = lk_vec_max(lk_vec_min(r, lk_vec_splat(1)), lk_vec_splat(-1));
        return lk_vec_select(lk_vec_is_number(r), clipped, lk_vec_splat(NAN));
    }
    const lk_vec moment = of.columns == 2 ? m->cross : x->m2;
    const lk_vec scaled = of.steady ? lk_vec_mul(moment, lk_vec_div(lk_vec_splat(1), m->dof))
                                    : lk_vec_div(moment, m->dof);
    const bool squared = of.statistic == LK_OF_VAR || of.statistic == LK_OF_COV;
    const lk_vec halfway =
        squared ? lk_vec_mul(scaled, units[of.columns - 1]) : lk_vec_sqrt(scaled);
    return known_if(lk_vec_lt(lk_vec_zero(), m->dof), lk_vec_mul(halfway, units[0]));
}

/* The shares of a vector of rows. */
typedef struct share_lanes {
    lk_scan_factors factors;
    lk_vec kept;
    lk_vec share;
    lk_vec gain;
} share_lanes;

/* Move a column on through a vector of rows that lie `step` from the pivots before them. Returns
 * their distances d from the means before them. */
LK_INLINE lk_vec move_column(int order, const share_lanes *by, lk_vec step, column_lanes *carry,
                             column_lanes *now) {
    const column_lanes before = *carry;
    now->deviation = lk_linear_scan(&by->factors, lk_vec_mul(by->gain, step), &carry->deviation);
    const lk_vec d = lk_vec_add(step, lk_vec_shift_in(before.deviation, now->deviation));
    const lk_vec both = lk_vec_mul(by->kept, by->share);
    const lk_vec weighted = lk_vec_mul(both, d);
    if (order >= 2) {
        now->m2 = lk_linear_scan(&by->factors, lk_vec_mul(weighted, d), &carry->m2);
    }
    if (order >= 3) {
        const lk_vec square = lk_vec_mul(d, d);
        const lk_vec m2 = lk_vec_shift_in(before.m2, now->m2);
        const lk_vec third = lk_vec_neg_mul_add(
            lk_vec_splat(3), m2, lk_vec_mul(lk_vec_sub(by->kept, by->share), square));
        now->m3 = lk_linear_scan(&by->factors, lk_vec_mul(weighted, third), &carry->m3);
        if (order >= 4) {
            const lk_vec of_square = lk_vec_neg_mul_add(lk_vec_splat(3), both, lk_vec_splat(1));
            const lk_vec even = lk_vec_mul_add(lk_vec_mul(lk_vec_splat(6), by->share), m2,
                                               lk_vec_mul(of_square, square));
            const lk_vec fourth = lk_vec_neg_mul_add(
                lk_vec_splat(4), lk_vec_shift_in(before.m3, now->m3), lk_vec_mul(even, d));
            now->m4 = lk_linear_scan(&by->factors, lk_vec_mul(weighted, fourth), &carry->m4);
        }
    }
    return d;
}

/* One attempt at rows `first` to `first + count - 1` of a block. */
typedef struct run {
    int64_t first;
    int64_t count;
    lk_ewm_column columns[2]; /* Before the rows, and then after them. */
    double cross;
    bool too_large;                            /* Or not finite. */
    bool any_faint;                            /* May be set when none is. */
    uint8_t faint[2][LK_EWM_BLOCK / LK_LANES]; /* For each column, a bit for each lane. */
} run;

/* Set the spreads that are faint to 0, and return the lanes of the others. */
LK_INLINE lk_mask drop_faint(specialization of, column_lanes *x) {
    const lk_mask clear = lk_vec_le(lk_vec_splat(faint_below(of.columns, of.order)),
                                    of.order == 1 ? lk_vec_abs(x->deviation) : x->m2);
    *x = (column_lanes){x->pivot, lk_vec_keep(clear, x->deviation), lk_vec_keep(clear, x->m2),
                        lk_vec_keep(clear, x->m3), lk_vec_keep(clear, x->m4)};
    return clear;
}

/* Keep the state after the last row of a run. `check` is finite unless something overflowed. */
LK_INLINE void end_run(specialization of, const moment_lanes *last, lk_vec check, run *at) {
    const int lane = (int)((at->count - 1) % LK_LANES);
    for (int i = 0; i < of.columns; i++) {
        const column_lanes *from = &last->columns[i];
        lk_ewm_column *to = &at->columns[i];
        const double deviation = lk_vec_lane(from->deviation, lane);
        to->pivot = lk_vec_lane(from->pivot, lane);
        to->deviation = fabs(deviation) < 0x1p40 * floor_of(of.columns, of.order) ? 0 : deviation;
        to->m2 = of.order >= 2 ? lk_vec_lane(from->m2, lane) : 0;
        to->m3 = of.order >= 3 ? lk_vec_lane(from->m3, lane) : 0;
        to->m4 = of.order >= 4 ? lk_vec_lane(from->m4, lane) : 0;
    }
    at->cross = of.columns == 2 ? lk_vec_lane(last->cross, lane) : 0;
    at->too_large = !lk_mask_all(lk_vec_is_finite(check));
}

LK_INLINE void scan(specialization of, const lk_ewm_request *given, lk_ewm_block *block, run *at) {
    const lk_ewm_request request = *given;
    const int64_t first = at->first;
    const int64_t count = at->count;
    const double *values[2] = {block->values[0] + first, block->values[of.columns - 1] + first};
    const double *pivots[2] = {block->pivots[0] + first, block->pivots[of.columns - 1] + first};
    const double *gains = block->gains + first;
    double *results = block->results + first;
    column_lanes carries[2];
    lk_vec cross = lk_vec_splat(at->cross);
    lk_vec units[2];
    lk_vec scales[2];
    LK_UNROLL
    for (int i = 0; i < of.columns; i++) {
        const lk_ewm_column *x = &at->columns[i];
        carries[i] = (column_lanes){lk_vec_splat(x->pivot), lk_vec_splat(x->deviation),
                                    lk_vec_splat(x->m2), lk_vec_splat(x->m3), lk_vec_splat(x->m4)};
        units[i] = lk_vec_splat(x->unit);
        scales[i] = lk_vec_splat(lk_power_inverse(x->unit));
    }
    if (of.columns == 2 && (at->columns[0].unit > 1) != (at->columns[1].unit > 1)) {
        units[0] = lk_vec_mul(units[0], units[1]); /* Either alone could leave the range. */
        units[1] = lk_vec_splat(1);
    }
    share_lanes by = {.kept = lk_vec_splat(block->kept[0]), .share = lk_vec_splat(block->share[0])};
    by.factors = lk_scan_factors_of(by.kept);
    by.gain = by.kept;
    moment_lanes now = {.total = lk_vec_splat(block->total[0]),
                        .dof = lk_vec_splat(request.bias ? 1 : block->dof[0])};
    lk_vec greatest_m2 = lk_vec_zero();
    unsigned all_clear = LK_ALL_LANES;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const int64_t left = count - k;
        if (!of.steady) {
            by.kept = lk_vec_load_upto(block->kept + first + k, left);
            by.share = lk_vec_load_upto(block->share + first + k, left);
            by.gain = lk_vec_load_upto(gains + k, left);
            by.factors = lk_scan_factors_of(by.kept);
            now.total = lk_vec_load_upto(block->total + first + k, left);
            now.dof = request.bias ? now.dof : lk_vec_load_upto(block->dof + first + k, left);
        }
        lk_vec distances[2] = {lk_vec_zero(), lk_vec_zero()};
        lk_mask both_clear = lk_mask_full();
        LK_UNROLL
        for (int i = 0; i < of.columns; i++) {
            column_lanes *x = &now.columns[i];
            const lk_vec value = lk_vec_load_upto(values[i] + k, left);
            LK_PREFETCH_AT(values[i], k + LK_EWM_BLOCK);
            x->pivot = of.steady ? value : lk_vec_load_upto(pivots[i] + k, left);
            lk_vec step = lk_vec_sub(value, lk_vec_shift_in(carries[i].pivot, x->pivot));
            if (LK_UNLIKELY(left < LK_LANES)) {
                step = lk_vec_keep(lk_mask_upto(left), step);
            }
            step = lk_vec_mul_add(step, scales[i], lk_vec_splat(floor_of(of.columns, of.order)));
            carries[i].pivot = x->pivot;
            distances[i] = move_column(of.order, &by, step, &carries[i], x);
            greatest_m2 = lk_vec_max(greatest_m2, x->m2);
            lk_mask clear = drop_faint(of, x);
            if (LK_UNLIKELY(left < LK_LANES)) { /* Lanes past the end need no check. */
                clear = lk_mask_or(clear, lk_mask_not(lk_mask_upto(left)));
            }
            both_clear = lk_mask_and(both_clear, clear);
            at->faint[i][(uint64_t)k / LK_LANES] = (uint8_t)~lk_mask_bits(clear);
            all_clear &= lk_mask_bits(clear);
        }
        if (of.columns == 2) {
            const lk_vec weighted = lk_vec_mul(lk_vec_mul(by.kept, by.share), distances[0]);
            now.cross =
                lk_vec_keep(both_clear, lk_linear_scan(&by.factors,
                                                       lk_vec_mul(weighted, distances[1]), &cross));
        }
        LK_PREFETCH_AT(results, k + LK_EWM_BLOCK);
        lk_vec_store_upto(results + k, statistic_of(of, &request, &now, units), left);
        if (of.statistic == LK_OF_ZSCORE) {
            lk_vec_store_upto(block->deviations + first + k,
                              lk_vec_mul(now.columns[0].deviation, units[0]), left);
        }
    }
    /* What overflows stays infinite or NaN in its carry, even where the factor is 0. */
    lk_vec check = lk_vec_zero();
    if (lk_ewm_is_quartic(of.columns, of.order)) {
        check = lk_vec_keep(lk_vec_lt(lk_vec_splat(GREATEST_QUARTIC_M2), greatest_m2),
                            lk_vec_splat(INFINITY));
    }
    LK_UNROLL
    for (int i = 0; i < of.columns; i++) {
        const column_lanes *x = &carries[i];
        check = lk_vec_add(lk_vec_add(check, x->deviation),
                           lk_vec_add(x->m2, lk_vec_add(x->m3, x->m4)));
    }
    at->any_faint = all_clear != LK_ALL_LANES;
    end_run(of, &now, check, at);
    lk_vec_zero_upper();
}

typedef void scanner(const lk_ewm_request *request, lk_ewm_block *block, run *at);

#define DEFINE_MODE(statistic, columns, order, steady)                                             \
    static void scan_##statistic##steady(const lk_ewm_request *request, lk_ewm_block *block,       \
                                         run *at) {                                                \
        scan((specialization){statistic, columns, order, steady}, request, block, at);             \
    }
#define DEFINE(...) DEFINE_MODE(__VA_ARGS__, 0) DEFINE_MODE(__VA_ARGS__, 1)
LK_EWM_STATISTICS(DEFINE)

#define LIST(statistic, ...) [statistic] = {scan_##statistic##0, scan_##statistic##1},
static scanner *const SCANNERS[][2] = {LK_EWM_STATISTICS(LIST)};

/* Whether each faint spread of a column is truly 0: no value has differed from its pivot since the
 * state last had no spread. */
static bool faint_only_where_constant(const lk_ewm_block *block, const run *at, int column,
                                      const lk_ewm_column *before) {
    const uint8_t *faint = at->faint[column];
    int64_t vectors = lk_ceil_div(at->count, LK_LANES);
    while (vectors > 0 && (faint[vectors - 1] & LK_ALL_LANES) == 0) {
        vectors--;
    }
    bool has_spread = before->m2 != 0 || before->deviation != 0;
    double pivot = before->pivot;
    const double *values = block->values[column] + at->first;
    lk_mask all_equal = lk_mask_full();
    for (int64_t k = 0; !has_spread && vectors * LK_LANES >= at->count && k < at->count;
         k += LK_LANES) {
        const lk_vec value = lk_vec_load_padded(values + k, at->count - k, pivot);
        all_equal = lk_mask_and(all_equal, lk_vec_eq(value, lk_vec_splat(pivot)));
        if (k + LK_LANES >= at->count && lk_mask_all(all_equal)) {
            return true;
        }
    }
    bool lost = false;
    for (uint64_t k = 0; k < (uint64_t)lk_min(vectors * LK_LANES, at->count); k++) {
        const int64_t row = at->first + (int64_t)k;
        has_spread =
            (has_spread | (values[k] != pivot)) & (block->kept[block->steady ? 0 : row] > 0);
        lost |= has_spread & (faint[k / LK_LANES] >> k % LK_LANES & 1);
        pivot = block->pivots[column][row];
    }
    return !lost;
}

static double larger(double a, double b) { return a > b ? a : b; }

/* Within a few percent: a third of the exponent. */
static double rough_cube_root(double value) {
    return lk_from_bits(lk_to_bits(fabs(value)) / 3 + lk_to_bits(1) / 3 * 2);
}

/* Give a column a unit that suits its spread and its next value, unless it has one. */
static void choose_unit(const lk_ewm_request *request, double next, lk_ewm_column *x,
                        double *cross) {
    x->unit = x->unit == 0 ? 1 : lk_floor_power_of_two(x->unit);
    double spread = larger(fabs(x->deviation), sqrt(x->m2));
    if (request->order > 2 && x->m2 != 0) {
        /* A fading spike leaves the highest moment far above M2, and both must stay in range. */
        const double root = request->order == 3 ? rough_cube_root(x->m3) : sqrt(sqrt(x->m4));
        spread = larger(spread, root * 0x1p-150);
    }
    const double step = fabs(next - x->pivot);
    const double scaled = larger(spread, step * lk_power_inverse(x->unit));
    if ((scaled > 0x1p-40 && scaled < 0x1p40) || (spread == 0 && step == 0)) {
        return;
    }
    const double size = larger(spread * x->unit, step);
    if (step == 0 && size < (request->statistic == LK_OF_VAR ? 0x1p-540 : 0x1p-1022)) {
        *x = (lk_ewm_column){.pivot = x->pivot, .unit = 1}; /* No result can show what is left. */
        *cross = 0;
        return;
    }
    const double unit = lk_floor_power_of_two(size);
    const int shift = ilogb(x->unit) - ilogb(unit);
    *x = (lk_ewm_column){x->pivot,
                         unit,
                         ldexp(x->deviation, shift),
                         ldexp(x->m2, 2 * shift),
                         ldexp(x->m3, 3 * shift),
                         ldexp(x->m4, 4 * shift)};
    *cross = ldexp(*cross, shift);
}

/* The results from an infinity or a NaN on. Only a sum or a mean can be infinite. */
static void fill_nonfinite(const lk_ewm_request *request, lk_ewm_state *state, lk_ewm_block *block,
                           int64_t first) {
    double sum = state->nonfinite;
    for (int64_t row = first; row < block->count; row++) {
        const double value = block->values[0][row];
        sum = isfinite(value) ? sum : sum + value;
        block->results[row] = request->order == 1 && isinf(sum) ? sum : NAN;
        block->deviations[row] = 0;
    }
    state->nonfinite = isinf(sum) ? sum : NAN;
}

void LK_PER_ISA(lk_ewm_scan)(const lk_ewm_request *request, lk_ewm_state *state,
                             lk_ewm_block *block) {
    run at;
    at.first = 0;
    at.count = block->count;
    while (at.first < block->count && state->nonfinite == 0) {
        for (int i = 0; i < request->columns; i++) {
            choose_unit(request, block->values[i][at.first], &state->columns[i], &state->cross);
        }
        memcpy(at.columns, state->columns, sizeof at.columns);
        at.cross = state->cross;
        SCANNERS[request->statistic][block->steady](request, block, &at);
        bool fits = !at.too_large;
        for (int i = 0; fits && at.any_faint && at.count > 1 && i < request->columns; i++) {
            fits = faint_only_where_constant(block, &at, i, &state->columns[i]);
        }
        if (fits) {
            memcpy(state->columns, at.columns, sizeof at.columns);
            state->cross = at.cross;
            at.first += at.count;
            at.count = lk_min(2 * at.count, block->count - at.first);
        } else if (at.count > 1) {
            at.count /= 2;
        } else {
            const double value = block->values[0][at.first];
            state->nonfinite = isinf(value) ? value : NAN;
        }
    }
    if (at.first < block->count) {
        fill_nonfinite(request, state, block, at.first);
    }
    state->result = block->results[block->count - 1];
}
