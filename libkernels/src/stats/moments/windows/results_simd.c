/* Computing a tile's results from its sums about pivots. */
#include "stats/moments/guard.h"
#include "stats/moments/windows/tile.h"

bool LK_PER_ISA(lk_any_out_of_range)(const lk_column *column) {
    const lk_column from = *column;
    lk_mask outside = lk_mask_from_bits(0);
    for (int64_t row = 0; row < from.length; row += from.stride == 1 ? LK_LANES : 1) {
        const lk_vec size =
            lk_vec_abs(from.stride == 1
                           ? lk_vec_load_upto((const double *)from.values + row, from.length - row)
                           : lk_vec_splat(lk_column_real(&from, row)));
        const lk_mask tiny =
            lk_mask_and(lk_vec_lt(lk_vec_zero(), size), lk_vec_lt(size, lk_vec_splat(1e-100)));
        const lk_mask huge =
            lk_mask_and(lk_vec_lt(lk_vec_splat(1e100), size), lk_vec_is_finite(size));
        outside = lk_mask_or(outside, lk_mask_or(tiny, huge));
    }
    return lk_mask_any(outside);
}

static int list_rejected(unsigned lanes, int64_t k, int64_t windows, int16_t *list, int count) {
    for (int lane = 0; lane < LK_LANES && k + lane < windows; lane++) {
        if (lanes >> lane & 1) {
            list[count++] = (int16_t)(k + lane);
        }
    }
    return count;
}

/* Compile-time constants that select the code of finalize_tile. */
typedef struct specialization {
    lk_moment_statistic statistic;
    int columns;
    int order;
    int fields;
    bool uniform;
    bool defaults; /* The options that branch have their default values. */
    bool general;  /* The weights may be extreme, or the tile may be a retry. */
} specialization;

/* The lanes in which extreme weights may have taken a sum out of range. Small weights are harmless
 * in themselves: the guard accepts only sums far above any term that underflowed. */
LK_INLINE lk_mask rejects_weights(specialization of, const lk_vec *powers, const lk_sums *s) {
    lk_mask accepted = between(s->weight, 1e-30, 1e40);
    if (of.order >= 3) {
        accepted = lk_mask_and(
            accepted, between(lk_vec_abs(powers[of.order - 1]), 0, of.order == 3 ? 1e150 : 1e210));
    }
    return lk_mask_and_not(lk_has_weight(s), accepted);
}

/* Undo the scaling of a retry's sums, and fill in its windows that hold an infinity or a NaN.
 * Returns the lanes that are rejected after that. */
LK_INLINE lk_mask adjust_retry(specialization of, const lk_tile *tile, lk_vec nonfinite_means,
                               lk_mask rejected, lk_sums *s) {
    for (int i = 0; i < of.columns && of.order > 1; i++) {
        if (tile->scales[i] != 1) {
            const lk_mask too_small = lk_vec_lt(i == 0 ? s->s2 : s->syy, s->weight);
            rejected = lk_mask_or(rejected, lk_mask_and(too_small, lk_has_weight(s)));
            s->unit[i] = lk_vec_splat(lk_power_inverse(tile->scales[i]));
            s->base[i] = lk_vec_mul(s->base[i], s->unit[i]);
            s->offset[i] = lk_vec_mul(s->offset[i], s->unit[i]);
            /* Near the largest double, the distance from the pivot to the mean can overflow. */
            rejected = lk_mask_or(
                rejected, lk_mask_and_not(lk_has_weight(s), lk_vec_is_finite(lk_mean_of(s, i))));
        }
    }
    if (of.statistic == LK_OF_COV && tile->scales[1] > 1) {
        /* The covariance is multiplied by x's unit first, and must not overflow before y's. */
        const lk_vec halfway = lk_vec_mul(lk_vec_div(s->sxy, s->weight), s->unit[0]);
        rejected = lk_mask_or(rejected, lk_vec_lt(lk_vec_splat(1e300), lk_vec_abs(halfway)));
    }
    const lk_mask nonfinite = lk_mask_not(lk_vec_is_finite(nonfinite_means));
    s->base[0] = lk_vec_select(nonfinite, lk_vec_zero(), s->base[0]);
    set_nonfinite(nonfinite, nonfinite_means, of.columns, of.order, s);
    return lk_mask_and_not(rejected, nonfinite);
}

LK_INLINE int finalize_tile(specialization of, const lk_request *request, const lk_tile *tile,
                            lk_tile_output *output) {
    const lk_vec length = lk_vec_splat((double)tile->length);
    const lk_vec min_samples = lk_vec_splat((double)output->min_samples);
    const bool counted = !of.uniform && tile->length == 0;
    const bool weighted = !of.uniform && lk_given(&tile->data->weights);
    const known_values known = {output->in_range, shows_the_mean(of.statistic) && tile->masked &&
                                                      !tile->data->x.nan_is_missing};
    lk_settings settings = lk_settings_of(&request->options);
    settings.normalize = !of.defaults && settings.normalize;
    settings.bias = of.defaults || settings.bias;
    const int64_t windows = tile->windows;
    const int64_t field_stride = output->field_stride;
    const double *own = output->own;
    double *out = output->out;
    uint8_t rejected_lanes[LK_TILE / LK_LANES];
    unsigned any = 0;
    for (int64_t k = 0; k < windows; k += LK_LANES) {
        lk_sums s = {.uniform = of.uniform};
        s.count = counted ? lk_vec_load(tile->planes[LK_COUNTS] + k) : length;
        s.weight = weighted ? lk_vec_load(tile->planes[LK_WEIGHTS_SUM] + k) : s.count;
        s.sampling = !of.defaults && tile->form.sampling;
        s.squared_weights =
            s.sampling ? lk_vec_load(tile->planes[LK_SQUARED_WEIGHTS_SUM] + k) : s.weight;
        s.enough = lk_vec_le(min_samples, s.count);
        lk_vec powers[LK_TILE_ORDER];
        LK_UNROLL
        for (int i = 0; i < of.order + 3 * (of.columns - 1); i++) {
            powers[i] = lk_vec_load(tile->planes[LK_POWERS + i] + k);
        }
        for (int i = 0; i < of.columns && of.order > 1; i++) {
            s.base[i] = lk_vec_load(tile->planes[LK_PIVOTS + i] + k);
        }
        if (of.defaults) {
            save_a_division(of.statistic, &s);
        }
        lk_mask rejected = center_sums(powers, of.columns, of.order, known, &s);
        rejected = lk_mask_or(rejected, rejects_statistic(of.statistic, &s, &settings));
        if (of.general) {
            s.scaled = true;
            s.weight_scale = s.unit[0] = s.unit[1] = lk_vec_splat(1);
            if (tile->extreme_weights) {
                rejected = lk_mask_or(rejected, rejects_weights(of, powers, &s));
            }
            if (output->nonfinite_means != NULL) {
                const lk_vec means = lk_vec_load_upto(output->nonfinite_means + k, windows - k);
                rejected = adjust_retry(of, tile, means, rejected, &s);
            }
        }
        const unsigned lanes = lk_mask_bits(rejected);
        rejected_lanes[k / LK_LANES] = (uint8_t)lanes;
        any |= lanes;
        if (lk_compares_own_row(of.statistic)) {
            s.own = lk_vec_load_upto(own + k, windows - k);
        }
        lk_vec fields[LK_MAX_VECTOR_FIELDS];
        lk_finalize_sums(of.statistic, &s, &settings, fields);
        LK_UNROLL
        for (int f = 0; f < of.fields; f++) {
            lk_vec_store_upto(out + f * field_stride + k, fields[f], windows - k);
        }
    }
    int count = 0;
    for (int64_t k = 0; any != 0 && k < windows; k += LK_LANES) {
        count = list_rejected(rejected_lanes[k / LK_LANES], k, windows, output->rejected, count);
    }
    return count;
}

int LK_PER_ISA(lk_finalize_tile)(const lk_request *request, const lk_tile *tile,
                                 lk_tile_output *output) {
    const bool uniform = tile->length > 0 && !lk_given(&tile->data->weights);
    const bool defaults =
        request->options.bias && !request->options.normalize_weights && !tile->form.sampling;
    switch (request->spec.statistic) {
#define CASE(...)                                                                                  \
    if (tile->extreme_weights || output->nonfinite_means != NULL) {                                \
        return finalize_tile((specialization){__VA_ARGS__, false, false, true}, request, tile,     \
                             output);                                                              \
    }                                                                                              \
    if (uniform && defaults) {                                                                     \
        return finalize_tile((specialization){__VA_ARGS__, true, true}, request, tile, output);    \
    }                                                                                              \
    if (defaults) {                                                                                \
        return finalize_tile((specialization){__VA_ARGS__, false, true}, request, tile, output);   \
    }                                                                                              \
    return finalize_tile((specialization){__VA_ARGS__, false, false}, request, tile, output);
#define LABELLED(statistic, ...)                                                                   \
    case statistic:                                                                                \
        CASE(statistic, __VA_ARGS__)
        LK_VECTOR_STATISTICS(LABELLED)
    default:
        return LK_PER_ISA(lk_finalize_powers)(request, tile, output);
    }
}
