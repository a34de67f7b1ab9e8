/* From a tile's sums about pivots to its results, and the guard that says which to trust. */
#include "moments/answer.h"
#include "moments/finish.h"
#include "rolling/tile.h"

/* The most that centering may shrink the sum of squares. The sums' own error is a few units in the
 * last place, and is larger where fewer lanes share the rows. */
static const double MOST_SHRINKAGE = LK_LANES >= 4 ? 32 : 16;

/* With the sum of squares in this range, and plain weights, no sum up to the fourth power and no
 * step of a formula overflows or loses digits to underflow. */
static const double LEAST_SQUARES = 1e-90;
static const double GREATEST_SQUARES = 1e90;

bool LK_PER_ISA(lk_any_wild)(const lk_column *column) {
    const lk_column from = *column;
    lk_mask wild = lk_mask_from_bits(0);
    for (int64_t row = 0; row < from.length; row += from.stride == 1 ? LK_LANES : 1) {
        const lk_vec size =
            lk_vec_abs(from.stride == 1
                           ? lk_vec_load_upto((const double *)from.values + row, from.length - row)
                           : lk_vec_splat(lk_column_real(&from, row)));
        const lk_mask tiny =
            lk_mask_and(lk_vec_lt(lk_vec_zero(), size), lk_vec_lt(size, lk_vec_splat(1e-100)));
        const lk_mask vast =
            lk_mask_and(lk_vec_lt(lk_vec_splat(1e100), size), lk_vec_is_finite(size));
        wild = lk_mask_or(wild, lk_mask_or(tiny, vast));
    }
    return lk_mask_any(wild);
}

LK_INLINE lk_mask between(lk_vec value, double low, double high) {
    return lk_mask_and(lk_vec_le(lk_vec_splat(low), value), lk_vec_le(value, lk_vec_splat(high)));
}

/* What stays the same for all windows of a tile. */
typedef struct judging {
    const double (*planes)[LK_PITCH];
    const double *weights;
    lk_vec length;
    lk_vec min_samples;
    lk_vec least_total; /* Below this, products of weights and values may have underflowed. */
    lk_mask tame;
    bool counted;
} judging;

LK_INLINE judging judging_of(const lk_tile *tile, const lk_verdict *verdict) {
    const bool weighted = lk_given(&tile->data->weights);
    return (judging){tile->planes,
                     weighted ? tile->planes[LK_WEIGHTS_SUM] : NULL,
                     lk_vec_splat((double)tile->length),
                     lk_vec_splat((double)verdict->min_samples),
                     lk_vec_splat(verdict->tame ? 0 : 1e-200),
                     lk_mask_from_bits(verdict->tame ? LK_ALL_LANES : 0),
                     tile->length == 0};
}

LK_INLINE lk_vec plane_at(const judging *tile, int plane, int64_t k) {
    return lk_vec_load(tile->planes[plane] + k);
}

/* Center one column's squares. Among tame values, squares of 0 mean a constant window. */
LK_INLINE lk_mask center_squares(const judging *tile, int column, int64_t k, lk_sums *s,
                                 lk_vec *squares) {
    const lk_vec first = plane_at(tile, LK_POWERS + 2 * column, k);
    const lk_vec second = plane_at(tile, LK_POWERS + 2 * column + 1, k);
    s->base[column] = plane_at(tile, LK_PIVOTS + column, k);
    s->offset[column] = lk_divided(s, first, s->weight);
    *squares = lk_vec_neg_mul_add(s->offset[column], first, second);
    const lk_mask kept = lk_vec_le(second, lk_vec_mul(*squares, lk_vec_splat(MOST_SHRINKAGE)));
    return lk_mask_or(lk_mask_and(kept, between(second, LEAST_SQUARES, GREATEST_SQUARES)),
                      lk_mask_and(tile->tame, lk_vec_eq(second, lk_vec_zero())));
}

/* Fill in the sums of the windows from `k` on, and return the lanes that are doubtful. */
LK_INLINE lk_mask center_sums(const judging *tile, int columns, int order, int64_t k, lk_sums *s) {
    const lk_vec first = plane_at(tile, LK_POWERS, k);
    s->count = s->uniform || !tile->counted ? tile->length : plane_at(tile, LK_COUNTS, k);
    s->weight = s->uniform || tile->weights == NULL ? s->count : lk_vec_load(tile->weights + k);
    s->enough = lk_vec_le(tile->min_samples, s->count);
    s->total = first;
    /* Among tame values, a sum is NaN only if the window's own values make it so. */
    lk_mask numbers = lk_vec_is_number(first);
    lk_mask sound;
    if (order == 1) {
        s->offset[0] = lk_divided(s, first, s->weight);
        s->base[0] = lk_vec_splat(-0.0);
        sound =
            lk_mask_and(lk_vec_is_finite(first), lk_vec_le(tile->least_total, lk_vec_abs(first)));
    } else {
        sound = center_squares(tile, 0, k, s, &s->s2);
    }
    const lk_vec offset = s->offset[0];
    if (columns == 2) {
        const lk_vec first_y = plane_at(tile, LK_POWERS + 2, k);
        sound = lk_mask_and(sound, center_squares(tile, 1, k, s, &s->syy));
        numbers = lk_mask_and(numbers, lk_vec_is_number(first_y));
        s->sxy = lk_vec_neg_mul_add(offset, first_y, plane_at(tile, LK_POWERS + 4, k));
    } else if (order >= 3) {
        /* Each step of Horner's rule on the binomial expansion about the mean. */
        const lk_vec once = lk_vec_neg_mul_add(offset, plane_at(tile, LK_POWERS + 1, k),
                                               plane_at(tile, LK_POWERS + 2, k));
        const lk_vec twice = lk_vec_neg_mul_add(offset, s->s2, once);
        s->s3 = lk_vec_neg_mul_add(offset, s->s2, twice);
        if (order >= 4) {
            const lk_vec lower = lk_vec_add(lk_vec_add(plane_at(tile, LK_POWERS + 2, k), once),
                                            lk_vec_add(twice, s->s3));
            s->s4 = lk_vec_neg_mul_add(offset, lower, plane_at(tile, LK_POWERS + 3, k));
        }
    }
    const lk_mask settled = lk_mask_or(sound, lk_mask_and_not(tile->tame, numbers));
    return lk_mask_and_not(lk_has_weight(s), settled);
}

static int list_doubts(unsigned lanes, int64_t k, int64_t windows, int16_t *list, int count) {
    for (int lane = 0; lane < LK_LANES && k + lane < windows; lane++) {
        if (lanes >> lane & 1) {
            list[count++] = (int16_t)(k + lane);
        }
    }
    return count;
}

typedef struct shape {
    lk_moment_statistic statistic;
    int columns;
    int order;
    int fields;
    bool uniform;
    bool usual; /* The options that branch have their default values. */
} shape;

LK_INLINE int finish_tile(shape of, const lk_request *request, const lk_tile *tile,
                          lk_verdict *verdict) {
    const judging sums = judging_of(tile, verdict);
    lk_settings settings = lk_settings_of(&request->options);
    settings.normalize = !of.usual && settings.normalize;
    settings.bias = of.usual || settings.bias;
    const int64_t windows = tile->windows;
    const int64_t field_stride = verdict->field_stride;
    const double *own = verdict->own;
    double *out = verdict->out;
    uint8_t doubts[LK_TILE / LK_LANES];
    unsigned any = 0;
    for (int64_t k = 0; k < windows; k += LK_LANES) {
        lk_sums s = {.uniform = of.uniform};
        const unsigned lanes = lk_mask_bits(center_sums(&sums, of.columns, of.order, k, &s));
        doubts[k / LK_LANES] = (uint8_t)lanes;
        any |= lanes;
        if (lk_compares_own_row(of.statistic)) {
            s.own = lk_vec_load_upto(own + k, windows - k);
        }
        lk_vec fields[LK_MOST_PLAIN_FIELDS];
        lk_finish(of.statistic, &s, &settings, fields);
        LK_UNROLL
        for (int f = 0; f < of.fields; f++) {
            lk_vec_store_upto(out + f * field_stride + k, fields[f], windows - k);
        }
    }
    int count = 0;
    for (int64_t k = 0; any != 0 && k < windows; k += LK_LANES) {
        count = list_doubts(doubts[k / LK_LANES], k, windows, verdict->doubtful, count);
    }
    return count;
}

/* Moments of chosen orders and kinds, one window at a time. False if the window is doubtful. */
static bool finish_window(const lk_request *request, const lk_tile *tile, const lk_verdict *verdict,
                          int64_t k) {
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
    /* The range is narrower than above, to make room for the sixth power. */
    const bool sound = squares >= 1e-50 && squares <= 1e50 && squares <= MOST_SHRINKAGE * sums[2] &&
                       highest <= 4096 * sums[order - order % 2];
    if (!sound && !(verdict->tame && squares == 0) && sums[0] > 0 &&
        count >= (double)verdict->min_samples) {
        return false;
    }
    const lk_reading reading = {tile->form, .min_samples = verdict->min_samples,
                                .out = verdict->out + k, .field_stride = verdict->field_stride};
    lk_answer_from_sums(request, &reading, count, tile->planes[LK_PIVOTS][k] + offset, sums);
    return true;
}

int LK_PER_ISA(lk_finish_tile)(const lk_request *request, const lk_tile *tile,
                               lk_verdict *verdict) {
    const bool uniform = tile->length > 0 && !lk_given(&tile->data->weights);
    const bool usual = request->options.bias && !request->options.normalize_weights;
    switch (request->question.statistic) {
#define CASE(...)                                                                                  \
    if (uniform && usual) {                                                                        \
        return finish_tile((shape){__VA_ARGS__, true, true}, request, tile, verdict);              \
    }                                                                                              \
    if (usual) {                                                                                   \
        return finish_tile((shape){__VA_ARGS__, false, true}, request, tile, verdict);             \
    }                                                                                              \
    return finish_tile((shape){__VA_ARGS__, false, false}, request, tile, verdict);
#define LABELLED(statistic, ...)                                                                   \
    case statistic:                                                                                \
        CASE(statistic, __VA_ARGS__)
        LK_PLAIN_STATISTICS(LABELLED)
    default:
        break;
    }
    int count = 0;
    for (int64_t k = 0; k < tile->windows; k++) {
        if (!finish_window(request, tile, verdict, k)) {
            verdict->doubtful[count++] = (int16_t)k;
        }
    }
    return count;
}
