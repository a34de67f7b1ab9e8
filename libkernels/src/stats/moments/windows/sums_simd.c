/* The power sums of a tile of windows. tile.h has the method. */
#include "core/error.h"
#include "stats/moments/windows/views.h"

enum {
    MAX_DIRECT = 2 * LK_LANES,     /* Windows up to this long are quicker summed one by one. */
    MAX_SHARED_ROWS = 2 * LK_CHUNK /* More shared rows than this come from the queue of chunks. */
};

typedef double (*planes)[LK_PLANE_LENGTH];

LK_INLINE void store_pivot(variant v, planes out, int64_t k, pivot about) {
    if (v.order > 1) {
        lk_vec_store(out[LK_PIVOTS] + k, about.x);
    }
    if (v.pair) {
        lk_vec_store(out[LK_PIVOTS + 1] + k, about.y);
    }
}

/* Suffix sums: out[term][at + k] is `start` plus the terms of rows k to count - 1, for k <= count.
 * If `in_tile`, each term goes to its plane of the tile; otherwise term t goes to out[t]. */
LK_INLINE void sum_suffixes(variant v, view rows, int64_t count, pivot about, const lk_vec *start,
                            planes out, bool in_tile, int64_t at) {
    lk_vec carry[LK_MAX_TERMS];
    lk_vec terms[LK_MAX_TERMS];
    int64_t row = count - count % LK_LANES;
    terms_upto(v, rows, row, count, about, terms);
    EACH_TERM(t, v) { carry[t] = start[t]; }
    for (;;) {
        EACH_TERM(t, v) {
            const lk_vec local = lk_vec_suffix_sums(terms[t]);
            lk_vec_store(out[in_tile ? plane_of(v, t) : t] + at + row, lk_vec_add(local, carry[t]));
            carry[t] = lk_vec_add(carry[t], lk_vec_splat_first(local));
        }
        if (row == 0) {
            return;
        }
        row -= LK_LANES;
        terms_at(v, rows, row, about, terms);
    }
}

/* Prefix sums of the terms of rows 0 to k, for k < count. If `in_tile`, they are added to the
 * tile's planes at `at + k`; otherwise term t is stored at out[t][at + k]. */
LK_INLINE void sum_prefixes(variant v, view rows, int64_t count, pivot about, planes out,
                            bool in_tile, int64_t at) {
    lk_vec carry[LK_MAX_TERMS];
    lk_vec terms[LK_MAX_TERMS];
    clear(v, carry);
    for (int64_t row = 0; row < count; row += LK_LANES) {
        terms_at(v, rows, row, about, terms);
        EACH_TERM(t, v) {
            double *to = out[in_tile ? plane_of(v, t) : t] + at + row;
            const lk_vec local = lk_vec_prefix_sums(terms[t]);
            const lk_vec sums = lk_vec_add(local, carry[t]);
            lk_vec_store(to, in_tile ? lk_vec_add(sums, lk_vec_load(to)) : sums);
            carry[t] = lk_vec_add(carry[t], lk_vec_splat_last(local));
        }
        if (in_tile) {
            store_pivot(v, out, at + row, about);
        }
    }
}

/* Add the terms of rows `first` to `last` - 1 to every lane of `sums`. */
LK_INLINE void add_rows(variant v, lk_tile *tile, int64_t first, int64_t last, pivot about,
                        lk_vec *sums) {
    if (first == last) {
        return;
    }
    const view rows = view_of(tile, first, last);
    const int64_t count = last - first;
    lk_vec partial[LK_MAX_TERMS];
    lk_vec terms[LK_MAX_TERMS];
    terms_upto(v, rows, count - count % LK_LANES, count, about, partial);
    for (int64_t row = 0; row + LK_LANES <= count; row += LK_LANES) {
        terms_at(v, rows, row, about, terms);
        EACH_TERM(t, v) { partial[t] = lk_vec_add(partial[t], terms[t]); }
    }
    EACH_TERM(t, v) { sums[t] = lk_vec_add(sums[t], lk_vec_splat(lk_vec_reduce_add(partial[t]))); }
}

/* Convert a state's sums to those that the kernels keep: with only the tile's scaling, and about
 * the doubles nearest to its means. */
static void unscale(const lk_tile *tile, const double *state, double *powers) {
    const lk_form form = tile->form;
    const double weight = state[LK_WEIGHT];
    const double weight_unit = lk_floor_power_of_two(weight);
    const lk_center centers[2] = {lk_center_of(state, 0), lk_center_of(state, form.columns - 1)};
    const double units[2] = {lk_unit(form, centers[0]) * tile->scales[0],
                             lk_unit(form, centers[1]) * tile->scales[1]};
    const double lows[2] = {centers[0].mean_low * tile->scales[0],
                            centers[1].mean_low * tile->scales[1]};
    for (int i = 0; i < form.columns; i++) {
        double sums[LK_TILE_ORDER + 1] = {weight};
        double factor = weight_unit;
        /* Multiplying by the tiny unit of a constant column would be slow, and give 0. */
        const bool spread = form.raw || centers[i].least < centers[i].greatest;
        for (int k = 1; spread && k <= form.order; k++) {
            factor *= units[i];
            const int64_t at = k == 2 ? lk_product_at(form, i, i) : lk_sums_start(form) + k - 1;
            sums[k] = k == 1 && !form.raw ? 0 : state[at] * factor;
        }
        lk_shift_sums(sums, form.order, lows[i]);
        sums[1] = lk_center_is_finite(centers[i]) ? sums[1] : lk_nonfinite_mean(centers[i]);
        sums[2] = lk_center_is_finite(centers[i]) ? sums[2] : NAN;
        memcpy(powers + 2 * i, sums + 1, (size_t)form.order * sizeof *sums);
    }
    if (form.columns == 2) {
        powers[4] = state[lk_product_at(form, 1, 0)] * units[0] * units[1] * weight_unit +
                    weight * lows[0] * lows[1];
    }
}

/* The rows of a run of neighbouring windows, which together cover rows `first` to `last` - 1. All
 * of them contain rows `shared` to `split` - 1. */
typedef struct run {
    int64_t first;
    int64_t shared;
    int64_t split;
    int64_t last;
} run;

/* Choose the run's pivot, and sum the rows that all of its windows share. If those are many, the
 * complete chunks among them come from the queue, and their mean is the pivot. */
LK_INLINE lk_status sum_shared(variant v, lk_tile *tile, run rows, pivot *about, lk_vec *sums,
                               lk_error *error) {
    int64_t chunks_first = rows.split;
    int64_t chunks_last = rows.split;
    bool chosen = v.order == 1 || tile->form.raw;
    *about = no_pivot();
    clear(v, sums);
    double of_chunks[LK_SMALL_STATE];
    const double *state = tile->earlier;
    if (rows.split - rows.shared > MAX_SHARED_ROWS) {
        chunks_first = lk_ceil_div(rows.shared, LK_CHUNK) * LK_CHUNK;
        chunks_last = rows.split - rows.split % LK_CHUNK;
        LK_TRY(lk_queue_state(&tile->chunks, chunks_first / LK_CHUNK, chunks_last / LK_CHUNK,
                              of_chunks, error));
        state = of_chunks;
    }
    if (state != NULL) {
        double powers[LK_MAX_TERMS] = {0};
        unscale(tile, state, powers);
        powers[powers_of(v)] = state[LK_WEIGHT];
        const double weight_unit = lk_floor_power_of_two(state[LK_WEIGHT]);
        if (v.sampling) {
            powers[powers_of(v) + 1] = state[LK_SQUARED_WEIGHTS] * weight_unit * weight_unit;
        }
        powers[powers_of(v) + v.weighted + v.sampling] = state[LK_ROWS];
        EACH_TERM(t, v) { sums[t] = lk_vec_splat(powers[t]); }
        const double x = lk_center_of(state, 0).mean * tile->scales[0];
        const double y = lk_center_of(state, v.pair).mean * tile->scales[1];
        if (!chosen && state[LK_WEIGHT] > 0) {
            *about = (pivot){lk_vec_splat(isfinite(x) ? x : 0), lk_vec_splat(isfinite(y) ? y : 0)};
            chosen = true;
        }
    }
    if (!chosen) {
        const int64_t from = lk_max(rows.first, rows.split - MAX_SHARED_ROWS - LK_TILE);
        const int64_t to = from == rows.first ? rows.last : rows.split;
        const view near = view_of(tile, from, to);
        *about = rows.split - rows.first >= MIN_ROWS_FOR_MEDIAN
                     ? pivot_before(v, near, rows.split - from, to - from, true)
                     : pivot_before(v, near, rows.split - from, to - from, false);
    }
    for (int side = 0; side < 2; side++) {
        add_rows(v, tile, side ? chunks_last : rows.shared, side ? rows.split : chunks_first,
                 *about, sums);
    }
    return LK_OK;
}

/* A pivot for the window in each lane: its last row that is present or, with weights, its heaviest
 * row. Of more than six rows, only the last three are compared. */
LK_INLINE pivot pivot_of_each(variant v, view rows, int64_t length) {
    loaded best = load_rows(v, rows, length - 1, lk_mask_full());
    best.weight = lk_vec_keep(best.has_weight, best.weight);
    for (int64_t row = length - 2; (v.masked || v.weighted) && row >= 0; row--) {
        const loaded next = load_rows(v, rows, row, lk_mask_full());
        const lk_mask better =
            v.weighted ? lk_mask_and(next.has_weight, lk_vec_lt(best.weight, next.weight))
                       : lk_mask_and_not(next.has_weight, best.has_weight);
        best.x = lk_vec_select(better, next.x, best.x);
        best.y = lk_vec_select(better, next.y, best.y);
        best.weight = lk_vec_select(better, next.weight, best.weight);
        best.has_weight = lk_mask_or(best.has_weight, next.has_weight);
        if (v.weighted ? row + 3 <= length && length > 6
                       : row + 3 <= length && lk_mask_all(best.has_weight)) {
            break;
        }
    }
    return (pivot){lk_vec_keep(lk_vec_is_finite(best.x), best.x),
                   lk_vec_keep(lk_vec_is_finite(best.y), best.y)};
}

/* Sum each window from its own rows, with one window in each lane. */
LK_INLINE void sum_directly(variant v, lk_tile *tile, view rows, int64_t length) {
    const bool about_zero = v.order == 1 || tile->form.raw;
    const int64_t windows = tile->windows;
    for (int64_t k = 0; k < windows; k += LK_LANES) {
        const view from = view_from(v, rows, k);
        const pivot about = about_zero ? no_pivot() : pivot_of_each(v, from, length);
        lk_vec sums[LK_MAX_TERMS];
        lk_vec terms[LK_MAX_TERMS];
        terms_at(v, from, 0, about, sums);
        for (int64_t row = 1; row < length; row++) {
            terms_at(v, from, row, about, terms);
            EACH_TERM(t, v) { sums[t] = lk_vec_add(sums[t], terms[t]); }
        }
        EACH_TERM(t, v) { lk_vec_store(tile->planes[plane_of(v, t)] + k, sums[t]); }
        store_pivot(v, tile->planes, k, about);
    }
}

/* Sum runs of `step` windows. A run is nearly as long as the window, so the suffix sums include the
 * few rows that its windows share. */
LK_INLINE void sum_in_runs(variant v, lk_tile *tile, view rows, int64_t length, int64_t step,
                           bool median) {
    const bool about_zero = v.order == 1 || tile->form.raw;
    const int64_t windows = tile->windows;
    lk_vec zeros[LK_MAX_TERMS];
    clear(v, zeros);
    for (int64_t k = 0; k < windows; k += step) {
        const view from = view_from(v, rows, k);
        const int64_t count = lk_min(step, windows - k);
        const pivot about =
            about_zero ? no_pivot() : pivot_before(v, from, length, length + count - 1, median);
        sum_suffixes(v, from, length - 1, about, zeros, tile->planes, true, k);
        sum_prefixes(v, view_from(v, from, length - 1), count, about, tile->planes, true, k);
    }
}

LK_INLINE lk_status sum_sliding(variant v, lk_tile *tile, int64_t start, int64_t length,
                                int64_t max_windows, lk_error *error) {
    const bool median = length >= MIN_ROWS_FOR_MEDIAN;
    const int64_t run_length = median ? (length - 2) / LK_LANES * LK_LANES : length;
    const int64_t step = length <= MAX_DIRECT ? LK_TILE : lk_min(run_length, LK_TILE);
    tile->windows = lk_min(max_windows, LK_TILE / step * step);
    tile->length = v.masked ? 0 : length;
    const int64_t end = start + tile->windows + length - 1;
    const view rows = view_of(tile, start, end - start <= LK_STAGED_ROWS ? end : start);
    if (length <= MAX_DIRECT) {
        sum_directly(v, tile, rows, length);
    } else if (!median) {
        sum_in_runs(v, tile, rows, length, step, false);
    } else if (run_length <= LK_TILE) {
        sum_in_runs(v, tile, rows, length, step, true);
    } else {
        /* The first window's last row is the first of the prefixes. */
        const run span = {start, start + tile->windows, start + length - 1, end};
        pivot about;
        lk_vec shared[LK_MAX_TERMS];
        LK_TRY(sum_shared(v, tile, span, &about, shared, error));
        sum_suffixes(v, view_of(tile, start, span.shared), tile->windows, about, shared,
                     tile->planes, true, 0);
        sum_prefixes(v, view_of(tile, span.split, end), tile->windows, about, tile->planes, true,
                     0);
    }
    return LK_OK;
}

/* One past the last window that can join a run that starts with window `k`. */
LK_INLINE int64_t end_of_run(const int64_t *lo, const int64_t *hi, int64_t k, int64_t count) {
    const int64_t shared = hi[k] - lo[k] >= MIN_ROWS_FOR_MEDIAN ? 3 : hi[k] > lo[k];
    const int64_t lo_limit = lk_min(hi[k] - shared, lo[k] + LK_TILE);
    const int64_t hi_limit = hi[k] + (shared == 0 ? 0 : LK_TILE);
    int64_t last = k;
    for (int64_t step = shared == 3 ? LK_TILE / 2 : 4; step > 0; step /= 2) {
        while (last + step < count && lo[last + step] <= lo_limit && hi[last + step] <= hi_limit) {
            last += step;
        }
    }
    return last + 1;
}

/* Whether each window is the one before with a row more, as expanding ones are. */
LK_INLINE bool only_grow(const int64_t *lo, const int64_t *hi, int64_t count) {
    if (lo[count - 1] != lo[0] || hi[count - 1] != hi[0] + count - 1) {
        return false;
    }
    int64_t differences = 0;
    for (int64_t k = 1; k < count; k++) {
        differences |= hi[k] - hi[k - 1] - 1;
    }
    return differences == 0;
}

/* Each window from `first` to `end` - 1 is one of the run's suffixes plus one of its prefixes. */
LK_INLINE void join_scans(variant v, lk_tile *tile, const int64_t *lo, const int64_t *hi,
                          int64_t first, int64_t end) {
    const int64_t first_row = lo[first];
    const int64_t split = hi[first];
    for (int64_t k = first; k < end; k++) {
        const int64_t suffix = lo[k] - first_row;
        const int64_t prefix = hi[k] - split + LK_MAX_LANES - 1;
        EACH_TERM(t, v) {
            tile->planes[plane_of(v, t)][k] = tile->scans[0][t][suffix] + tile->scans[1][t][prefix];
        }
    }
}

LK_INLINE lk_status sum_ranges(variant v, lk_tile *tile, const int64_t *lo, const int64_t *hi,
                               int64_t count, lk_error *error) {
    tile->windows = count;
    tile->length = 0;
    if (hi[count - 1] - lo[0] <= LK_STAGED_ROWS) {
        (void)view_of(tile, lo[0], hi[count - 1]);
    }
    for (int64_t first = 0, end; first < count; first = end) {
        end = end_of_run(lo, hi, first, count);
        run span = {lo[first], lo[end - 1], hi[first], hi[end - 1]};
        /* A few shared rows cost less as part of the suffixes. */
        if (span.split - span.shared <= 2 * LK_LANES) {
            span.shared = span.split;
        }
        pivot about;
        lk_vec shared[LK_MAX_TERMS];
        LK_TRY(sum_shared(v, tile, span, &about, shared, error));
        sum_suffixes(v, view_of(tile, span.first, span.shared), span.shared - span.first, about,
                     shared, tile->scans[0], false, 0);
        sum_prefixes(v, view_of(tile, span.split, span.last), span.last - span.split, about,
                     tile->scans[1], false, LK_MAX_LANES);
        EACH_TERM(t, v) { tile->scans[1][t][LK_MAX_LANES - 1] = 0; }
        if (only_grow(lo + first, hi + first, end - first)) {
            for (int64_t k = 0; k < end - first; k += LK_LANES) {
                EACH_TERM(t, v) {
                    lk_vec_store(tile->planes[plane_of(v, t)] + first + k,
                                 lk_vec_add(lk_vec_splat(tile->scans[0][t][0]),
                                            lk_vec_load(tile->scans[1][t] + LK_MAX_LANES - 1 + k)));
                }
            }
        } else {
            join_scans(v, tile, lo, hi, first, end);
        }
        for (int64_t k = first; k < end; k += LK_LANES) {
            store_pivot(v, tile->planes, k, about);
        }
    }
    /* A count is put in the last bits of 2^52, since AVX2 cannot convert 64-bit integers. */
    for (int64_t k = 0; !v.masked && k < count; k++) {
        tile->planes[LK_COUNTS][k] =
            lk_from_bits(lk_to_bits(0x1p52) + (uint64_t)(hi[k] - lo[k])) - 0x1p52;
    }
    /* The last vector is read in full, so its spare lanes must be initialised. */
    for (int plane = 0; plane < LK_POWERS + powers_of(v); plane++) {
        lk_vec_store(tile->planes[plane] + count, lk_vec_zero());
    }
    return LK_OK;
}

/* Each variant is a function of its own, which keeps the compiler's work and stack frames small. */
#define FOR_EACH_VARIANT(X)                                                                        \
    FOR_EACH_MODE(X, 1, 0)                                                                         \
    FOR_EACH_MODE(X, 2, 0)                                                                         \
    FOR_EACH_MODE(X, 3, 0) FOR_EACH_MODE(X, 4, 0) FOR_EACH_MODE(X, 2, 1) FOR_EACH_MODE(X, 8, 0)

#define DEFINE(o, p, m, w, s)                                                                      \
    static lk_status sliding_##o##p##m##w##s(lk_tile *tile, int64_t start, int64_t length,         \
                                             int64_t max_windows, lk_error *error) {               \
        return sum_sliding((variant){o, p, m, w, s}, tile, start, length, max_windows, error);     \
    }                                                                                              \
    static lk_status ranges_##o##p##m##w##s(lk_tile *tile, const int64_t *lo, const int64_t *hi,   \
                                            int64_t count, lk_error *error) {                      \
        return sum_ranges((variant){o, p, m, w, s}, tile, lo, hi, count, error);                   \
    }
FOR_EACH_VARIANT(DEFINE)

static const struct {
    lk_status (*sliding)(lk_tile *, int64_t, int64_t, int64_t, lk_error *);
    lk_status (*ranges)(lk_tile *, const int64_t *, const int64_t *, int64_t, lk_error *);
} KERNELS[] = {
#define LIST(o, p, m, w, s) {sliding_##o##p##m##w##s, ranges_##o##p##m##w##s},
    FOR_EACH_VARIANT(LIST)};

/* The list has orders 1 to 4, then pairs, and then the highest order. */
static int kernel_of(const lk_tile *tile) {
    const int place = tile->form.columns == 2 ? 4 : (int)lk_min(tile->form.order - 1, 5);
    return MODES * place +
           mode_of(tile->masked, lk_given(&tile->data->weights), tile->form.sampling);
}

lk_status LK_PER_ISA(lk_sum_sliding)(lk_tile *tile, int64_t start, int64_t length,
                                     int64_t max_windows, lk_error *error) {
    return KERNELS[kernel_of(tile)].sliding(tile, start, length, max_windows, error);
}

lk_status LK_PER_ISA(lk_sum_ranges)(lk_tile *tile, const int64_t *lo, const int64_t *hi,
                                    int64_t count, lk_error *error) {
    return KERNELS[kernel_of(tile)].ranges(tile, lo, hi, count, error);
}
