/* Any estimators on any windows, from the window's set of ranks. Short windows go on trays. */
#include "simd/shuffle.h"
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"
#include "stats/robust/windows/ranked.h"
#include "stats/robust/windows/segment_tree.h"

enum { BATCH = 512, VALUES_BETWEEN_POLLS = 1 << 16, CURSORS = 3, ROWS_AHEAD = 4 };

/* How much of a window the panel reads. Each is also the number of cursors that must be kept. */
typedef enum reading { EVERY_VALUE = 0, SUMS_OF_GAPS = 1, FEW_RANKS = CURSORS } reading;

typedef struct window {
    lk_ranked rows; /* Without ranks until a window needs them. */
    int64_t lo;
    int64_t hi;
    int64_t last_nan;
    int64_t turn; /* Where the run of values nearest to the median last started. */
    lk_cursor cursors[CURSORS];
    lk_spans spans;
} window;

LK_INLINE void change(window *now, reading reads, const lk_stretch *stretch, int64_t row,
                      int64_t by) {
    lk_rank_set_change(now->rows.set, now->rows.ranks[row], by, now->cursors, (int)reads);
    if (reads == SUMS_OF_GAPS) {
        lk_spans_expect(&now->spans, now->rows.ranks[lk_min(row + ROWS_AHEAD, stretch->count)]);
        lk_spans_update(&now->spans, now->rows.ranks[row]);
    }
}

LK_INLINE void move_to(window *now, reading reads, const lk_stretch *stretch, int64_t lo,
                       int64_t hi) {
    for (const int64_t end = lk_min(lo, now->hi); now->lo < end; now->lo++) {
        change(now, reads, stretch, now->lo, -1);
    }
    now->lo = lo;
    for (now->hi = lk_max(now->hi, lo); now->hi < hi; now->hi++) {
        change(now, reads, stretch, now->hi, 1);
        if (stretch->has_nan && isnan(stretch->values[now->hi])) {
            now->last_nan = now->hi;
        }
    }
}

LK_INLINE double value_at(window *now, int cursor, int64_t k) {
    return now->rows.sorted[lk_rank_set_find(now->rows.set, &now->cursors[cursor], k)];
}

LK_INLINE double between(double low, double high, double beyond) {
    return lk_vec_lane(lk_between(lk_vec_splat(low), lk_vec_splat(high), beyond), 0);
}

LK_INLINE double quantile(window *now, int cursor, double q) {
    const lk_position at = lk_position_of(q, now->hi - now->lo);
    const double low = value_at(now, cursor, at.rank);
    return at.beyond == 0 ? low : between(low, value_at(now, cursor, at.rank + 1), at.beyond);
}

/* How far below and above the center value k lies; infinite if there is no such value. */
LK_INLINE double reach_down(window *now, int64_t k, double center) {
    return k < 0 ? INFINITY : lk_positive_diff(value_at(now, 1, k), center);
}

LK_INLINE double reach_up(window *now, int64_t k, double center) {
    return k >= now->hi - now->lo ? INFINITY : lk_positive_diff(center, value_at(now, 2, k));
}

/* As in nearest.h, but the search for the turn strides out from where it last was. */
LK_INLINE double median_distance(window *now, double center) {
    const int64_t n = now->hi - now->lo;
    const lk_position at = lk_position_of(0.5, n);
    int64_t before = -1; /* The last start known to lean down, and the first known to lean up. */
    int64_t turn = n - at.rank;
    double below = INFINITY;
    double above = INFINITY;
    for (int64_t start = lk_min(now->turn, turn - 1), stride = 1; before + 1 < turn; stride *= 2) {
        const double down = reach_down(now, start, center);
        const double up = reach_up(now, start + at.rank, center);
        if (up >= down) {
            turn = start;
            above = up;
            start = lk_max(start - stride, before + (turn - before) / 2);
        } else {
            before = start;
            below = down;
            start = lk_min(start + stride, before + (turn - before + 1) / 2);
        }
        stride = lk_min(stride, n);
    }
    now->turn = turn;
    const double low = above < below ? above : below;
    if (at.beyond == 0) {
        return low;
    }
    /* The next nearest value adjoins the run, on one side or the other. */
    const double down = above < below ? below : reach_down(now, before - 1, center);
    const double up = above < below ? reach_up(now, turn + at.rank + 1, center) : above;
    return between(low, fmax(low, fmin(down, up)), at.beyond);
}

LK_INLINE double from_ranks(window *now, lk_estimator_spec ask, const lk_robust_options *options) {
    double raw;
    if (ask.estimator == LK_ESTIMATOR_IQR_SCALED) {
        raw = quantile(now, 1, 0.75) - quantile(now, 0, 0.25);
    } else if (ask.estimator == LK_ESTIMATOR_MAD_SCALED) {
        const double center = isnan(options->center) ? quantile(now, 0, 0.5) : options->center;
        raw = isfinite(center) ? median_distance(now, center) : NAN;
    } else {
        return quantile(now, 0, lk_quantile_of(ask));
    }
    return raw * lk_multiplier(ask.estimator, now->hi - now->lo, options);
}

LK_INLINE int64_t unpack(const window *now) {
    double *values = now->rows.spare;
    const double *end = values + (now->hi - now->lo);
    for (int64_t word = 0; values < end; word++) {
        const uint64_t members = now->rows.set.words[word];
        if (members == 0) {
            continue;
        }
        LK_UNROLL
        for (int bit = 0; bit < 64; bit += LK_LANES) {
            const unsigned bits = (unsigned)(members >> bit) & LK_ALL_LANES;
            lk_vec_store(values,
                         lk_vec_partition(lk_vec_load(now->rows.sorted + word * 64 + bit), bits));
            values += lk_lane_count(bits);
        }
    }
    return now->hi - now->lo;
}

/* The ADM or Gini's mean difference. False if finite values overflow the sums. */
LK_INLINE bool from_spans(window *now, lk_estimator_spec ask, const lk_robust_options *options,
                          double *out) {
    const lk_span_sums all = lk_spans_whole(&now->spans);
    double raw = all.pairs / (all.count * (all.count - 1) / 2);
    if (ask.estimator == LK_ESTIMATOR_ADM) {
        const double center = isnan(options->center) ? quantile(now, 0, 0.5) : options->center;
        raw = isfinite(center) ? lk_spans_distance(&now->spans, center) / all.count : NAN;
    }
    *out = raw * lk_multiplier(ask.estimator, now->hi - now->lo, options);
    return isfinite(raw) || isinf(all.least) || isinf(all.greatest);
}

/* Returns a count of the values that it read. */
LK_INLINE int64_t estimate(window *now, reading reads, lk_trays *trays, double *out) {
    const lk_estimator_set *panel = trays->panel;
    int64_t unpacked = 0;
    for (int field = 0; field < panel->count; field++) {
        const lk_estimator_spec ask = panel->asks[field];
        const bool clean = now->last_nan < now->lo;
        double found = NAN;
        if (clean && reads == FEW_RANKS) {
            found = from_ranks(now, ask, &panel->options);
        } else if (clean &&
                   (reads == EVERY_VALUE || !from_spans(now, ask, &panel->options, &found))) {
            unpacked = unpacked == 0 ? unpack(now) : unpacked;
            const lk_samples sample = lk_sorted_sample(now->rows.spare, unpacked, &trays->work);
            found = lk_vec_lane(LK_PER_ISA(lk_estimate)(&sample, ask, &panel->options), 0);
        }
        out[field * trays->field_stride] = isnan(found) ? NAN : found + 0.0;
    }
    return unpacked + 1;
}

LK_INLINE bool open_window(window *now, reading reads, const lk_stretch *stretch,
                           lk_workspace *work) {
    now->rows = LK_PER_ISA(lk_rank_stretch)(stretch, work);
    if (reads != SUMS_OF_GAPS || now->rows.ranks == NULL) {
        return now->rows.ranks != NULL;
    }
    const int64_t wanted = lk_max(lk_spans_cells(stretch->count), LK_SMALL_ROOM + 1);
    double *cells = lk_room(work, LK_ROOM_SELECT, wanted);
    if (cells != NULL) {
        now->spans = lk_empty_spans(now->rows.set.words, now->rows.sorted, stretch->count, cells);
    }
    return cells != NULL;
}

LK_INLINE void roll_as(reading reads, const lk_stretch *given, lk_trays *trays) {
    const lk_stretch stretch = *given;
    const lk_series series = *stretch.series;
    const int64_t longest_on_tray = reads == FEW_RANKS ? LK_SHORT_WINDOW : LK_LONGEST_ON_TRAY;
    lk_workspace *work = &trays->work;
    window now = {.last_nan = -1};
    int64_t unpolled = 0;
    for (int64_t first = stretch.first; first < stretch.last; first += BATCH) {
        const int64_t count = lk_min(BATCH, stretch.last - first);
        int64_t los[BATCH];
        int64_t his[BATCH];
        lk_stretch_bounds(&stretch, first, count, los, his);
        for (int64_t k = 0; k < count; k++) {
            double *out = series.out + (first + k) * series.out_stride;
            const int64_t lo = los[k];
            const int64_t hi = his[k];
            if (hi - lo < series.min_samples) {
                for (int field = 0; field < trays->panel->count; field++) {
                    out[field * series.field_stride] = lk_missing();
                }
                continue;
            }
            if (hi - lo <= longest_on_tray) {
                lk_trays_add(trays, stretch.values + lo, hi - lo, out);
                continue;
            }
            if (now.rows.ranks == NULL && !open_window(&now, reads, given, work)) {
                return;
            }
            move_to(&now, reads, &stretch, lo, hi);
            unpolled += estimate(&now, reads, trays, out);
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

void LK_PER_ISA(lk_roll_by_rank)(const lk_stretch *stretch, lk_trays *trays) {
    const lk_estimator_set *panel = trays->panel;
    const int estimator = panel->count == 1 ? panel->asks->estimator : -1;
    if (lk_estimator_set_only_ranks(panel)) {
        roll_as(FEW_RANKS, stretch, trays);
    } else if (estimator == LK_ESTIMATOR_ADM || estimator == LK_ESTIMATOR_GMD) {
        roll_as(SUMS_OF_GAPS, stretch, trays);
    } else {
        roll_as(EVERY_VALUE, stretch, trays);
    }
    lk_vec_zero_upper();
}
