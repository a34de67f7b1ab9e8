/* Computes any estimators on any windows, from the set of each window's ranks. Short windows are
 * batched by length instead. */
#include "simd/shuffle.h"
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"
#include "stats/robust/windows/ranked.h"
#include "stats/robust/windows/segment_tree.h"

enum { BATCH = 512, VALUES_BETWEEN_POLLS = 1 << 16, CURSORS = 3, ROWS_AHEAD = 4 };

/* What the estimators need of a window: all its values, the segment tree, or a few order
 * statistics. Each constant is also the number of cursors that must be kept up to date. */
typedef enum access { EVERY_VALUE = 0, SUMS_OF_GAPS = 1, FEW_RANKS = CURSORS } access;

typedef struct window {
    lk_ranked rows; /* Without ranks until a window needs them. */
    int64_t lo;
    int64_t hi;
    int64_t last_nan;
    int64_t crossover; /* The previous window's crossover; see nearest.h. */
    lk_cursor cursors[CURSORS];
    lk_segment_tree tree;
} window;

LK_INLINE void change(window *current, access needs, const lk_window_chunk *chunk, int64_t row,
                      int64_t by) {
    lk_rank_set_change(current->rows.set, current->rows.ranks[row], by, current->cursors,
                       (int)needs);
    if (needs == SUMS_OF_GAPS) {
        lk_segment_tree_prefetch(&current->tree,
                                 current->rows.ranks[lk_min(row + ROWS_AHEAD, chunk->count)]);
        lk_segment_tree_update(&current->tree, current->rows.ranks[row]);
    }
}

LK_INLINE void move_to(window *current, access needs, const lk_window_chunk *chunk, int64_t lo,
                       int64_t hi) {
    for (const int64_t end = lk_min(lo, current->hi); current->lo < end; current->lo++) {
        change(current, needs, chunk, current->lo, -1);
    }
    current->lo = lo;
    for (current->hi = lk_max(current->hi, lo); current->hi < hi; current->hi++) {
        change(current, needs, chunk, current->hi, 1);
        if (chunk->has_nan && isnan(chunk->values[current->hi])) {
            current->last_nan = current->hi;
        }
    }
}

LK_INLINE double value_at(window *current, int cursor, int64_t k) {
    return current->rows.sorted[lk_rank_set_find(current->rows.set, &current->cursors[cursor], k)];
}

LK_INLINE double interpolate(double low, double high, double fraction) {
    return lk_vec_lane(lk_interpolate(lk_vec_splat(low), lk_vec_splat(high), fraction), 0);
}

LK_INLINE double quantile(window *current, int cursor, double q) {
    const lk_position at = lk_position_of(q, current->hi - current->lo);
    const double low = value_at(current, cursor, at.rank);
    return at.fraction == 0 ? low
                            : interpolate(low, value_at(current, cursor, at.rank + 1), at.fraction);
}

/* How far below and above the center value k lies; infinite if there is no such value. */
LK_INLINE double distance_below(window *current, int64_t k, double center) {
    return k < 0 ? INFINITY : lk_positive_diff(value_at(current, 1, k), center);
}

LK_INLINE double distance_above(window *current, int64_t k, double center) {
    return k >= current->hi - current->lo ? INFINITY
                                          : lk_positive_diff(center, value_at(current, 2, k));
}

/* The median distance from the center, as in nearest.h. The crossover moves little between windows,
 * so it is found by galloping search from the previous one. */
LK_INLINE double median_distance(window *current, double center) {
    const int64_t n = current->hi - current->lo;
    const lk_position at = lk_position_of(0.5, n);
    int64_t before = -1; /* The crossover is known to lie after this start. */
    int64_t crossover = n - at.rank;
    double below = INFINITY;
    double above = INFINITY;
    for (int64_t start = lk_min(current->crossover, crossover - 1), stride = 1;
         before + 1 < crossover; stride *= 2) {
        const double down = distance_below(current, start, center);
        const double up = distance_above(current, start + at.rank, center);
        if (up >= down) {
            crossover = start;
            above = up;
            start = lk_max(start - stride, before + (crossover - before) / 2);
        } else {
            before = start;
            below = down;
            start = lk_min(start + stride, before + (crossover - before + 1) / 2);
        }
        stride = lk_min(stride, n);
    }
    current->crossover = crossover;
    const double low = above < below ? above : below;
    if (at.fraction == 0) {
        return low;
    }
    /* The next nearest value adjoins the run, on one side or the other. */
    const double down = above < below ? below : distance_below(current, before - 1, center);
    const double up =
        above < below ? distance_above(current, crossover + at.rank + 1, center) : above;
    return interpolate(low, fmax(low, fmin(down, up)), at.fraction);
}

LK_INLINE double from_ranks(window *current, lk_estimator_spec spec,
                            const lk_robust_options *options) {
    double raw;
    if (spec.estimator == LK_ESTIMATOR_IQR_SCALED) {
        raw = quantile(current, 1, 0.75) - quantile(current, 0, 0.25);
    } else if (spec.estimator == LK_ESTIMATOR_MAD_SCALED) {
        const double center = isnan(options->center) ? quantile(current, 0, 0.5) : options->center;
        raw = isfinite(center) ? median_distance(current, center) : NAN;
    } else {
        return quantile(current, 0, lk_quantile_of(spec));
    }
    return raw * lk_multiplier(spec.estimator, current->hi - current->lo, options);
}

/* Copy the window's values, in sorted order, to `rows.spare`, and return their number. */
LK_INLINE int64_t unpack(const window *current) {
    double *values = current->rows.spare;
    const double *end = values + (current->hi - current->lo);
    for (int64_t word = 0; values < end; word++) {
        const uint64_t members = current->rows.set.words[word];
        if (members == 0) {
            continue;
        }
        LK_UNROLL
        for (int bit = 0; bit < 64; bit += LK_LANES) {
            const unsigned bits = (unsigned)(members >> bit) & LK_ALL_LANES;
            lk_vec_store(values, lk_vec_partition(
                                     lk_vec_load(current->rows.sorted + word * 64 + bit), bits));
            values += lk_lane_count(bits);
        }
    }
    return current->hi - current->lo;
}

/* The ADM or Gini's mean difference. False if finite values overflow the sums. */
LK_INLINE bool from_tree(window *current, lk_estimator_spec spec, const lk_robust_options *options,
                         double *out) {
    const lk_segment_sums all = lk_segment_tree_root(&current->tree);
    double raw = all.pairs / (all.count * (all.count - 1) / 2);
    if (spec.estimator == LK_ESTIMATOR_ADM) {
        const double center = isnan(options->center) ? quantile(current, 0, 0.5) : options->center;
        raw = isfinite(center) ? lk_segment_tree_distance(&current->tree, center) / all.count : NAN;
    }
    raw /= current->tree.unit;
    *out = raw * lk_multiplier(spec.estimator, current->hi - current->lo, options);
    return isfinite(raw) || isinf(all.least) || isinf(all.greatest);
}

/* Write the results of the current window. Returns roughly how many values it read, which paces the
 * checks for an interrupt. */
LK_INLINE int64_t estimate(window *current, access needs, lk_batches *batches, double *out) {
    const lk_estimator_set *estimators = batches->estimators;
    int64_t unpacked = 0;
    for (int field = 0; field < estimators->count; field++) {
        const lk_estimator_spec spec = estimators->specs[field];
        const bool no_nan = current->last_nan < current->lo;
        double found = NAN;
        if (no_nan && needs == FEW_RANKS) {
            found = from_ranks(current, spec, &estimators->options);
        } else if (no_nan && (needs == EVERY_VALUE ||
                              !from_tree(current, spec, &estimators->options, &found))) {
            unpacked = unpacked == 0 ? unpack(current) : unpacked;
            const lk_samples sample =
                lk_sorted_sample(current->rows.spare, unpacked, &batches->work);
            found = lk_vec_lane(LK_PER_ISA(lk_estimate)(&sample, spec, &estimators->options), 0);
        }
        out[field * batches->field_stride] = isnan(found) ? NAN : found + 0.0;
    }
    return unpacked + 1;
}

LK_INLINE bool open_window(window *current, access needs, const lk_window_chunk *chunk,
                           lk_workspace *work) {
    current->rows = LK_PER_ISA(lk_rank_chunk)(chunk, work);
    if (needs != SUMS_OF_GAPS || current->rows.ranks == NULL) {
        return current->rows.ranks != NULL;
    }
    const int64_t wanted = lk_max(lk_segment_tree_size(chunk->count), LK_STACK_SCRATCH + 1);
    double *cells = lk_workspace_scratch(work, LK_SCRATCH_SELECT, wanted);
    if (cells != NULL) {
        current->tree = lk_empty_segment_tree(current->rows.set.words, current->rows.sorted,
                                              chunk->count, cells);
    }
    return cells != NULL;
}

LK_INLINE void roll_as(access needs, const lk_window_chunk *given, lk_batches *batches) {
    const lk_window_chunk chunk = *given;
    const lk_series series = *chunk.series;
    const int64_t longest_batched = needs == FEW_RANKS ? LK_SHORT_WINDOW : LK_LONGEST_BATCHED;
    lk_workspace *work = &batches->work;
    window current = {.last_nan = -1};
    int64_t unpolled = 0;
    for (int64_t first = chunk.first; first < chunk.last; first += BATCH) {
        const int64_t count = lk_min(BATCH, chunk.last - first);
        int64_t los[BATCH];
        int64_t his[BATCH];
        lk_window_chunk_bounds(&chunk, first, count, los, his);
        for (int64_t k = 0; k < count; k++) {
            double *out = series.out + (first + k) * series.out_stride;
            const int64_t lo = los[k];
            const int64_t hi = his[k];
            if (hi - lo < series.min_samples) {
                for (int field = 0; field < batches->estimators->count; field++) {
                    out[field * series.field_stride] = lk_missing();
                }
                continue;
            }
            if (hi - lo <= longest_batched) {
                lk_batches_add(batches, chunk.values + lo, hi - lo, out);
                continue;
            }
            if (current.rows.ranks == NULL && !open_window(&current, needs, given, work)) {
                return;
            }
            move_to(&current, needs, &chunk, lo, hi);
            unpolled += estimate(&current, needs, batches, out);
            if (unpolled > VALUES_BETWEEN_POLLS) {
                unpolled = 0;
                lk_workspace_poll(work);
                if (work->status != LK_OK) {
                    return;
                }
            }
        }
    }
}

void LK_PER_ISA(lk_roll_by_rank)(const lk_window_chunk *chunk, lk_batches *batches) {
    const lk_estimator_set *estimators = batches->estimators;
    const int estimator = estimators->count == 1 ? estimators->specs->estimator : -1;
    if (lk_estimator_set_only_ranks(estimators)) {
        roll_as(FEW_RANKS, chunk, batches);
    } else if (estimator == LK_ESTIMATOR_ADM || estimator == LK_ESTIMATOR_GMD) {
        roll_as(SUMS_OF_GAPS, chunk, batches);
    } else {
        roll_as(EVERY_VALUE, chunk, batches);
    }
    lk_vec_zero_upper();
}
