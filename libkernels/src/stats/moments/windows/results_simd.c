/* Computing a tile's results from its sums about pivots. */
#include "stats/moments/finalize.h"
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
} specialization;

LK_INLINE int finalize_tile(specialization of, const lk_request *request, const lk_tile *tile,
                            lk_tile_output *output) {
    const lk_vec length = lk_vec_splat((double)tile->length);
    const lk_vec min_samples = lk_vec_splat((double)output->min_samples);
    const bool counted = !of.uniform && tile->length == 0;
    const bool weighted = !of.uniform && lk_given(&tile->data->weights);
    const bool in_range = output->in_range;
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
        s.enough = lk_vec_le(min_samples, s.count);
        lk_vec powers[LK_TILE_ORDER];
        LK_UNROLL
        for (int i = 0; i < of.order + 3 * (of.columns - 1); i++) {
            powers[i] = lk_vec_load(tile->planes[LK_POWERS + i] + k);
        }
        for (int i = 0; i < of.columns && of.order > 1; i++) {
            s.base[i] = lk_vec_load(tile->planes[LK_PIVOTS + i] + k);
        }
        const unsigned lanes =
            lk_mask_bits(center_sums(powers, of.columns, of.order, in_range, &s));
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

/* Compute one window of LK_OF_MOMENT or LK_OF_APPROX_QUANTILE. Returns false if its sums are
 * ill-conditioned or out of range. */
static bool finalize_window(const lk_request *request, const lk_tile *tile,
                            const lk_tile_output *output, int64_t k) {
    const int order = tile->form.order;
    const double count = tile->length > 0 ? (double)tile->length : tile->planes[LK_COUNTS][k];
    double sums[LK_TILE_ORDER + 1] = {
        lk_given(&tile->data->weights) ? tile->planes[LK_WEIGHTS_SUM][k] : count};
    for (int power = 1; power <= order; power++) {
        sums[power] = tile->planes[LK_POWERS + power - 1][k];
    }
    const double squares = sums[2];
    const double highest = sums[order - order % 2];
    const double offset = tile->form.raw ? 0 : sums[1] / sums[0];
    lk_shift_sums(sums, order, -offset);
    sums[1] = tile->form.raw ? sums[1] : 0;
    /* The range is narrower than that of guard.h, so that the sixth power cannot overflow. */
    const bool accepted = squares >= 1e-50 && squares <= 1e50 &&
                          squares <= MAX_CANCELLATION * sums[2] &&
                          highest <= 4096 * sums[order - order % 2];
    if (!accepted && !(output->in_range && squares == 0) && sums[0] > 0 &&
        count >= (double)output->min_samples) {
        return false;
    }
    const lk_reading reading = {tile->form, .min_samples = output->min_samples,
                                .out = output->out + k, .field_stride = output->field_stride};
    lk_finalize_powers(request, &reading, count, tile->planes[LK_PIVOTS][k] + offset, sums);
    return true;
}

int LK_PER_ISA(lk_finalize_tile)(const lk_request *request, const lk_tile *tile,
                                 lk_tile_output *output) {
    const bool uniform = tile->length > 0 && !lk_given(&tile->data->weights);
    const bool defaults = request->options.bias && !request->options.normalize_weights;
    switch (request->spec.statistic) {
#define CASE(...)                                                                                  \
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
        break;
    }
    int count = 0;
    for (int64_t k = 0; k < tile->windows; k++) {
        if (!finalize_window(request, tile, output, k)) {
            output->rejected[count++] = (int16_t)k;
        }
    }
    return count;
}
