/* The share of the total weight that each row gets as it enters. It does not depend on the values.
 */
#include "simd/linear_scan.h"
#include "stats/moments/exponential/ewm.h"

/* After this many regular half-lives, the total weight has reached its limit to the last bit. */
static const double CONVERGED = 56;

/* A row becomes the pivot unless its share is this much below the pivot's. Such a row can lie so
 * many standard deviations out that the mean would be rounded away in its deviation. */
static const double TOO_LIGHT = 0x1p-10;

/* A smaller share is taken as 0, because the moments would underflow in it. */
static double least_share(const lk_ewm_request *request) {
    return lk_ewm_is_quartic(request->columns, request->order) ? 0x1p-200 : 0x1p-600;
}

/* 2^-t for t >= 0, and in `*rest` 1 - 2^-t, both to full relative precision. */
LK_INLINE lk_vec decay_over(lk_vec t, lk_vec *rest) {
    /* The Taylor series of 2^f - 1: (ln 2)^k / k!, from k = 13 down to 1. */
    static const double series[] = {
        1.3691488853904128e-12, 2.5678435993488206e-11, 4.4455382718708116e-10,
        7.054911620801123e-09,  1.01780860092397e-07,   1.321548679014431e-06,
        1.5252733804059841e-05, 0.0001540353039338161,  0.0013333558146428443,
        0.009618129107628477,   0.05550410866482158,    0.24022650695910072,
        0.6931471805599453};
    const lk_vec one = lk_vec_splat(1);
    const lk_vec rounder = lk_vec_splat(0x1.8p52 + 1023); /* Leaves an exponent in the last bits. */
    const lk_mask remembered = lk_vec_lt(t, lk_vec_splat(1000));
    const lk_vec within = lk_vec_keep(remembered, t);
    const lk_vec rounded = lk_vec_sub(rounder, within);
    const lk_vec fraction = lk_vec_sub(lk_vec_sub(rounder, rounded), within);
    const lk_vec power = lk_vec_keep(remembered, lk_vec_bits_to_exponent(rounded));
    lk_vec sum = lk_vec_splat(series[0]);
    LK_UNROLL_WIDE
    for (int k = 1; k < LK_COUNT(series); k++) {
        sum = lk_vec_mul_add(sum, fraction, lk_vec_splat(series[k]));
    }
    sum = lk_vec_mul(sum, fraction);
    *rest = lk_vec_neg_mul_add(power, sum, lk_vec_sub(one, power));
    return lk_vec_mul_add(power, sum, power);
}

/* Put the factor by which each row decays the earlier weights in `kept`, and the weight that it
 * enters with in `share`. */
static void weigh(const lk_ewm_request *request, lk_ewm_block *block) {
    const int64_t count = block->count;
    const lk_vec alpha = lk_vec_splat(request->decay.alpha);
    const lk_vec one_row = lk_vec_splat(request->decay.factor);
    const double *steps = block->steps;
    const double *lapses = block->lapses;
    const double *weights = block->weights;
    const bool adjust = request->adjust;
    const bool renormalizes = !adjust && !block->timed && steps != NULL;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        lk_vec own = alpha;
        lk_vec factor = steps ? decay_over(lk_vec_load_upto(steps + k, count - k), &own) : one_row;
        if (renormalizes) { /* As in pandas, a row after a gap still enters with alpha. */
            const lk_vec both = lk_vec_add(factor, alpha);
            own = lk_vec_div(alpha, both);
            factor = lk_vec_div(factor, both);
        }
        own = adjust ? lk_vec_splat(1) : own;
        if (lapses != NULL) {
            lk_vec unused;
            factor =
                lk_vec_mul(factor, decay_over(lk_vec_load_upto(lapses + k, count - k), &unused));
        }
        own = weights ? lk_vec_mul(own, lk_vec_load_padded(weights + k, count - k, 1)) : own;
        lk_vec_store(block->kept + k, factor);
        lk_vec_store(block->share + k, own);
    }
}

/* Turn those into shares of the running total. `light` says for each vector of rows whether one
 * is too light for a pivot. Returns whether any is. */
static bool divide_by_totals(const lk_ewm_request *request, const lk_ewm_weights *before,
                             lk_ewm_block *block, bool *light) {
    const int64_t count = block->count;
    const lk_vec least = lk_vec_splat(least_share(request));
    const bool weighted = block->weights != NULL;
    lk_vec carry = lk_vec_splat(before->total);
    lk_vec last_shares = lk_vec_splat(before->pivot_share);
    bool any_light = false;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const lk_vec factor = lk_vec_load(block->kept + k);
        const lk_vec own = lk_vec_load(block->share + k);
        const lk_scan_factors factors = lk_scan_factors_of(factor);
        const lk_vec first = carry;
        const lk_vec total = lk_linear_scan(&factors, own, &carry);
        const lk_vec earlier = lk_vec_mul(factor, lk_vec_shift_in(first, total));
        /* With weights, the total may be too small to have a reciprocal. */
        const lk_vec inverse = lk_vec_div(weighted ? own : lk_vec_splat(1), total);
        lk_vec kept = weighted ? lk_vec_div(earlier, total) : lk_vec_mul(earlier, inverse);
        lk_vec share = weighted ? inverse : lk_vec_mul(own, inverse);
        kept = lk_vec_keep(lk_vec_le(least, kept), kept);
        share = lk_vec_keep(lk_vec_le(least, share), share);
        const lk_vec of_pivot = lk_vec_mul(kept, lk_vec_shift_in(last_shares, share));
        const lk_mask below = lk_vec_le(share, lk_vec_mul(of_pivot, lk_vec_splat(TOO_LIGHT)));
        any_light |= *light++ = lk_mask_any(lk_mask_and(below, lk_mask_upto(count - k)));
        last_shares = share;
        lk_vec_store(block->kept + k, kept);
        lk_vec_store(block->share + k, share);
        lk_vec_store(block->total + k, total);
    }
    return any_light;
}

/* 1 - W2 / W^2 has the recurrence U' = r^2 U + 2 r s, in which nothing cancels. A row that counts
 * as w copies adds s^2 (1 - 1 / w). Returns the last. */
static double find_dof(const lk_ewm_request *request, double before, lk_ewm_block *block) {
    const int64_t count = block->count;
    const double *copies = request->sampling ? NULL : block->weights;
    const lk_vec one = lk_vec_splat(1);
    lk_vec carry = lk_vec_splat(before);
    lk_vec dof = carry;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const lk_vec kept = lk_vec_load(block->kept + k);
        const lk_vec share = lk_vec_load(block->share + k);
        const lk_scan_factors factors = lk_scan_factors_of(lk_vec_mul(kept, kept));
        const lk_vec weight = copies ? lk_vec_load_padded(copies + k, count - k, 1) : one;
        lk_vec per_share = lk_vec_add(kept, kept);
        if (copies != NULL) {
            per_share = lk_vec_add(per_share, lk_vec_sub(share, lk_vec_div(share, weight)));
        }
        dof = lk_linear_scan(&factors, lk_vec_mul(per_share, share), &carry);
        /* Fractions of a copy do cancel, so they get the margin of lk_size_exceeds. */
        const lk_mask noise =
            lk_mask_and(lk_vec_lt(weight, one), lk_vec_lt(dof, lk_vec_splat(0x1p-22)));
        lk_vec_store(block->dof + k, lk_vec_keep(lk_mask_not(noise), dof));
    }
    return lk_vec_lane(dof, (int)((count - 1) % LK_LANES));
}

/* Let the pivot stay where it is at each row that is too light to take it over. */
static void choose_pivots(const lk_ewm_request *request, lk_ewm_state *state, lk_ewm_block *block,
                          const bool *light) {
    const int columns = request->columns == 2 ? 2 : 1;
    double pivots[2] = {state->columns[0].pivot, state->columns[1].pivot};
    double pivot_share = state->weights.pivot_share;
    bool moves = true;
    for (int64_t k = 0; k < block->count; k++) {
        if (k % LK_LANES == 0 && k + LK_LANES <= block->count && moves && !light[k / LK_LANES]) {
            /* Each row of this vector takes the pivot over. */
            lk_vec_store(block->own_gains + k, lk_vec_load(block->kept + k));
            for (int i = 0; i < columns; i++) {
                const lk_vec values = lk_vec_load(block->values[i] + k);
                lk_vec_store(block->own_pivots[i] + k, values);
                lk_vec_store(block->own_values[i] + k, values);
                pivots[i] = block->values[i][k + LK_LANES - 1];
            }
            k += LK_LANES - 1;
            pivot_share = block->share[k];
            continue;
        }
        const double share = block->share[k];
        pivot_share *= block->kept[k];
        moves = share > pivot_share * TOO_LIGHT;
        pivot_share = moves ? share : pivot_share;
        block->own_gains[k] = moves ? block->kept[k] : -share;
        for (int i = 0; i < columns; i++) {
            const double value = block->values[i][k];
            block->own_pivots[i][k] = pivots[i] = moves ? value : pivots[i];
            block->own_values[i][k] = share > 0 ? value : pivots[i];
        }
    }
    for (int i = 0; i < columns; i++) {
        block->values[i] = block->own_values[i];
        block->pivots[i] = block->own_pivots[i];
    }
    block->gains = block->own_gains;
    state->weights.pivot_share = pivot_share;
}

void LK_PER_ISA(lk_ewm_share)(const lk_ewm_request *request, lk_ewm_state *state,
                              lk_ewm_block *block) {
    LK_ASSUME(block->count > 0 && block->count <= LK_EWM_BLOCK && request->columns <= 2);
    lk_ewm_weights *weights = &state->weights;
    const lk_decay *decay = &request->decay;
    const bool regular = block->steps == NULL && block->lapses == NULL && block->weights == NULL;
    block->steady = regular && weights->regular >= CONVERGED;
    block->pivots[0] = block->values[0];
    block->pivots[1] = block->values[1];
    block->gains = block->kept;
    if (block->steady) {
        const double kept = decay->factor < least_share(request) ? 0 : decay->factor;
        block->kept[0] = kept;
        block->share[0] = weights->pivot_share = 1 - kept;
        block->total[0] = weights->total = request->adjust ? 1 / decay->alpha : 1;
        block->dof[0] = weights->dof = 2 * kept / (1 + kept);
        return;
    }
    weights->regular = regular ? weights->regular + (double)block->count * decay->half_lives : 0;
    const int64_t last = lk_clamp(block->count - 1, 0, LK_EWM_BLOCK - 1);
    weigh(request, block);
    bool light[LK_EWM_BLOCK / LK_LANES];
    if (divide_by_totals(request, weights, block, light)) {
        choose_pivots(request, state, block, light);
    } else {
        weights->pivot_share = block->share[last];
    }
    weights->total = block->total[last];
    weights->dof = request->bias ? 1 : find_dof(request, weights->dof, block);
}
