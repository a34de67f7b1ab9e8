/* Moments and cumulants of any order up to LK_TILE_ORDER, and approximate quantiles, from a tile's
 * sums about pivots. */
#include "driver/option_types.h"
#include "stats/moments/cumulants.h"
#include "stats/moments/finalize.h"
#include "stats/moments/guard.h"
#include "stats/moments/windows/tile.h"

/* Centering the sum of the sixth or eighth powers may cancel terms this many times as large. Twice
 * that, times the error of the sums, is below the 1e-10 that moments are promised to. */
static const double MAX_HIGH_CANCELLATION = 1 << 15;

/* What is made of the centered sums. */
typedef enum product {
    PLAIN_MOMENTS, /* Central or raw ones. */
    OTHER_MOMENTS,
    QUANTILES
} product;

/* The size of the terms that add up to the centered sum of an even `order`. Those of the even
 * powers are never negative, and make up at least half of it. */
LK_INLINE lk_vec size_of_terms(const lk_vec *sums, int order, lk_vec offset) {
    const lk_vec square = lk_vec_mul(offset, offset);
    lk_vec size = sums[0];
    double choose = 1; /* C(order, k) */
    LK_UNROLL
    for (int k = 2; k <= order; k += 2) {
        choose = choose * (order - k + 2) * (order - k + 1) / (k * (k - 1));
        size = lk_vec_mul_add(size, square, lk_vec_mul(lk_vec_splat(choose), sums[k]));
    }
    return size;
}

/* Move sums[0] to sums[order] by `offset`, as lk_shift_sums does, and return the lanes in which
 * they are accurate. `inverse` is 1 / sums[0]. */
LK_INLINE lk_mask center(lk_vec *sums, int order, lk_vec offset, lk_vec inverse) {
    const lk_vec squares = sums[2];
    lk_vec sizes[LK_TILE_ORDER + 1];
    LK_UNROLL
    for (int k = 6; k <= order; k += 2) {
        sizes[k] = size_of_terms(sums, k, offset);
    }
    LK_UNROLL
    for (int first = 1; first <= order; first++) {
        LK_UNROLL
        for (int k = order; k >= first; k--) {
            sums[k] = lk_vec_neg_mul_add(offset, sums[k - 1], sums[k]);
        }
    }
    /* With a variance in this range, its fourth power is far from both ends of the doubles. */
    lk_mask accepted =
        lk_mask_and(between(lk_vec_mul(sums[2], inverse), 1e-60, 1e60),
                    lk_vec_le(squares, lk_vec_mul(sums[2], lk_vec_splat(MAX_CANCELLATION))));
    LK_UNROLL
    for (int k = 6; k <= order; k += 2) {
        const lk_vec allowed = lk_vec_mul(sums[k], lk_vec_splat(MAX_HIGH_CANCELLATION));
        accepted = lk_mask_and(accepted, lk_mask_and(lk_vec_le(sizes[k], allowed),
                                                     lk_vec_le(sizes[k], lk_vec_splat(1e250))));
    }
    return accepted;
}

/* Of the lanes that `center` does not accept, those whose results are right all the same: constant
 * windows, and those that an infinity or a NaN makes NaN. `first` and `second` are their sums. */
LK_INLINE lk_mask is_harmless(const lk_request *request, bool in_range, lk_vec pivot, lk_vec first,
                              lk_vec second) {
    const lk_mask constant = lk_vec_eq(second, lk_vec_zero());
    if (!in_range) {
        return lk_mask_and(constant, lk_vec_le(lk_vec_splat(COARSE_PIVOT), lk_vec_abs(pivot)));
    }
    const bool shows_infinities = request->form.raw || request->reports_mean;
    return shows_infinities ? constant : lk_mask_or(constant, lk_mask_not(lk_vec_is_finite(first)));
}

/* Turn centered sums into central moments, or into cumulants. */
LK_INLINE void divide_by_weight(lk_vec *values, int order, lk_vec inverse, bool cumulants) {
    lk_vec moments[LK_TILE_ORDER + 1];
    LK_UNROLL
    for (int k = 2; k <= order; k++) {
        values[k] = moments[k] = lk_vec_mul(values[k], inverse);
    }
    if (cumulants) {
        lk_cumulants_of(moments, order, values);
    }
}

LK_INLINE void standardize(lk_vec *values, int order, lk_vec std) {
    const lk_vec inverse = lk_vec_div(lk_vec_splat(1), std);
    lk_vec power = inverse;
    LK_UNROLL
    for (int k = 1; k <= order; k++) {
        values[k] = lk_vec_mul(values[k], power);
        power = lk_vec_mul(power, inverse);
    }
}

/* Where the results of one vector of windows go. */
typedef struct destination {
    double *out;
    int64_t field_stride;
    int64_t windows; /* Those that are left, which may be fewer than the lanes. */
    int fields;
} destination;

LK_INLINE void write_moments(product made, int order, const lk_request *request, const lk_sums *s,
                             const lk_settings *settings, lk_vec *values, lk_vec inverse,
                             destination to) {
    const int32_t kind = request->options.kind;
    lk_mask known = lk_has_weight(s);
    if (made == OTHER_MOMENTS) {
        divide_by_weight(values, order, inverse, kind >= LK_CUMULANT);
        values[1] = kind >= LK_CUMULANT ? lk_mean_of(s, 0) : values[1];
        if (lk_is_standardized(kind)) {
            standardize(values, order, lk_std_of(s, settings));
            known = lk_size_exceeds(s, settings, settings->ddof);
        }
    }
    /* Only this copy is indexed by a variable, so that the rest can stay in registers. */
    lk_vec by_order[LK_TILE_ORDER + 1];
    LK_UNROLL
    for (int k = 1; k <= order; k++) {
        by_order[k] = values[k];
    }
    for (int i = 0; i < to.fields; i++) {
        lk_vec value = by_order[request->spec.orders[i]];
        value = made == PLAIN_MOMENTS ? lk_vec_div_by(value, s->weight, inverse) : value;
        lk_vec_store_upto(to.out + i * to.field_stride, lk_result(known, value), to.windows);
    }
}

/* Returns the lanes in which an expansion has broken down. */
LK_INLINE lk_mask write_quantiles(int order, int wanted_order, const lk_expansion *expansions,
                                  const lk_sums *s, lk_vec *values, lk_vec inverse,
                                  destination to) {
    divide_by_weight(values, order, inverse, true);
    const lk_vec std = lk_vec_sqrt(values[2]);
    /* Every quantile of a constant is that constant. */
    const lk_mask varies = lk_vec_lt(lk_vec_zero(), values[2]);
    standardize(values, order, std);
    const int used = wanted_order < order ? wanted_order : order;
    lk_mask fails = lk_mask_from_bits(0);
    for (int i = 0; i < to.fields; i++) {
        const lk_vec w = lk_vec_keep(varies, lk_expand(&expansions[i], values, used));
        fails = lk_mask_or(fails, lk_expansion_fails(&expansions[i], values, used, w, s->count));
        lk_vec_store_upto(to.out + i * to.field_stride,
                          lk_result(lk_has_weight(s), lk_vec_mul_add(std, w, lk_mean_of(s, 0))),
                          to.windows);
    }
    return lk_mask_and(fails, lk_has_weight(s));
}

LK_INLINE int finalize(product made, int order, bool uniform, const lk_request *request,
                       const lk_tile *tile, lk_tile_output *output) {
    const lk_vec length = lk_vec_splat((double)tile->length);
    const lk_vec inverse_length = lk_vec_splat(uniform ? 1 / (double)tile->length : 0);
    const lk_vec min_samples = lk_vec_splat((double)output->min_samples);
    const bool counted = !uniform && tile->length == 0;
    const bool weighted = !uniform && lk_given(&tile->data->weights);
    const bool sampling = made == OTHER_MOMENTS && weighted && request->form.sampling;
    const bool raw = made == PLAIN_MOMENTS && request->form.raw;
    lk_settings settings = lk_settings_of(&request->options);
    settings.normalize = weighted && settings.normalize;
    lk_expansion expansions[LK_MOST_REALS];
    for (int i = 0; made == QUANTILES && i < request->fields; i++) {
        expansions[i] = lk_expansion_of(request->spec.q[i], request->z[i]);
    }
    destination to = {output->out, output->field_stride, tile->windows, request->fields};
    int rejections = 0;
    bool broke_down = false;
    for (int64_t k = 0; to.windows > 0; k += LK_LANES, to.windows -= LK_LANES) {
        lk_sums s = {.uniform = uniform, .sampling = sampling};
        s.count = counted ? lk_vec_load(tile->planes[LK_COUNTS] + k) : length;
        s.weight = weighted ? lk_vec_load(tile->planes[LK_WEIGHTS_SUM] + k) : s.count;
        s.squared_weights =
            sampling ? lk_vec_load(tile->planes[LK_SQUARED_WEIGHTS_SUM] + k) : s.weight;
        s.enough = lk_vec_le(min_samples, s.count);
        s.base[0] = lk_vec_load(tile->planes[LK_PIVOTS] + k);
        lk_vec sums[LK_TILE_ORDER + 1];
        sums[0] = s.weight;
        LK_UNROLL
        for (int power = 1; power <= order; power++) {
            sums[power] = lk_vec_load(tile->planes[LK_POWERS + power - 1] + k);
        }
        const lk_vec first = sums[1];
        const lk_vec second = sums[2];
        const lk_vec inverse = uniform ? inverse_length : lk_vec_div(lk_vec_splat(1), s.weight);
        s.offset[0] = raw ? lk_vec_zero() : lk_vec_mul(first, inverse);
        lk_mask accepted = center(sums, order, s.offset[0], inverse);
        /* The first central moment is exactly 0, or else NaN. */
        sums[1] = raw ? first : lk_vec_sub(first, first);
        s.s2 = sums[2];
        if (made == OTHER_MOMENTS && weighted && request->reports_mean) {
            /* Weights can make the mean tiny next to its distance from the pivot. */
            const lk_vec allowed = lk_vec_mul(lk_vec_abs(lk_mean_of(&s, 0)), lk_vec_splat(4096));
            accepted = lk_mask_and(accepted, lk_vec_le(lk_vec_abs(s.offset[0]), allowed));
        }
        lk_mask rejected = lk_mask_and_not(lk_has_weight(&s), accepted);
        if (LK_UNLIKELY(lk_mask_any(rejected))) {
            rejected = lk_mask_and_not(
                rejected, is_harmless(request, output->in_range, s.base[0], first, second));
            unsigned lanes = lk_mask_bits(lk_mask_and(rejected, lk_mask_upto(to.windows)));
            for (; lanes != 0; lanes &= lanes - 1) {
                output->rejected[rejections++] = (int16_t)(k + lk_trailing_zeros(lanes));
            }
        }
        to.out = output->out + k;
        if (made != QUANTILES) {
            write_moments(made, order, request, &s, &settings, sums, inverse, to);
            continue;
        }
        const lk_mask fails =
            write_quantiles(order, request->form.order, expansions, &s, sums, inverse, to);
        if (LK_UNLIKELY(lk_mask_any(fails))) {
            broke_down |= lk_mask_any(
                lk_mask_and_not(lk_mask_and(fails, lk_mask_upto(to.windows)), rejected));
        }
    }
    if (broke_down) {
        lk_warn_of_expansion();
    }
    return rejections;
}

int LK_PER_ISA(lk_finalize_powers)(const lk_request *request, const lk_tile *tile,
                                   lk_tile_output *output) {
    const bool uniform = tile->length > 0 && !lk_given(&tile->data->weights);
    const product wanted = request->spec.statistic == LK_OF_APPROX_QUANTILE ? QUANTILES
                           : request->options.kind <= LK_RAW                ? PLAIN_MOMENTS
                                                                            : OTHER_MOMENTS;
#define CASE(made, order)                                                                          \
    if (wanted == (made) && lk_summed_order(request) == (order)) {                                 \
        return uniform ? finalize(made, order, true, request, tile, output)                        \
                       : finalize(made, order, false, request, tile, output);                      \
    }
    CASE(PLAIN_MOMENTS, 4)
    CASE(PLAIN_MOMENTS, 6)
    CASE(PLAIN_MOMENTS, 8)
    CASE(OTHER_MOMENTS, 4)
    CASE(OTHER_MOMENTS, 6)
    CASE(OTHER_MOMENTS, 8)
    CASE(QUANTILES, 4)
    CASE(QUANTILES, 6)
#undef CASE
    return 0;
}
