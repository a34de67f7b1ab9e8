/* One quantile of each window, from its set of ranks. The loop that must go row by row does nothing
 * else: positions are worked out before it, and the interpolation after it, on vectors. */
#include "stats/robust/ranks.h"
#include "stats/robust/windows/ranked.h"

enum { BATCH = 256, BATCHES_BETWEEN_POLLS = 1024 };

typedef struct batch {
    int64_t count;
    int64_t lo[BATCH];
    int64_t hi[BATCH];
    int64_t rank[BATCH]; /* -1 for a missing result. */
    double fraction[BATCH];
    double low[BATCH];
    double high[BATCH];
} batch;

typedef struct window_state {
    int64_t lo;
    int64_t hi;
    lk_cursor cursor;
} window_state;

/* Move one edge of the window, adding or removing the rows that it passes. It mostly moves by one
 * row, or by none at a missing row, and those two cases need no branch. */
LK_INLINE void move_edge(lk_ranked rows, int64_t from, int64_t to, int64_t change,
                         lk_cursor *cursor) {
    lk_rank_set_change(rows.set, rows.ranks[from], change & -(int64_t)(from < to), cursor, 1);
    while (++from < to) {
        lk_rank_set_change(rows.set, rows.ranks[from], change, cursor, 1);
    }
}

LK_INLINE void read_window(bool interpolates, lk_ranked rows, lk_cursor *cursor, int64_t rank,
                           int64_t n, batch *windows, int64_t k) {
    int64_t place = lk_rank_set_find(rows.set, cursor, rank);
    windows->low[k] = rows.sorted[place];
    if (interpolates) {
        const uint64_t later = rows.set.words[cursor->word] >> (place & 63) >> 1;
        lk_cursor ahead = *cursor;
        place = later != 0 ? place + 1 + lk_trailing_zeros(later)
                           : lk_rank_set_find(rows.set, &ahead, lk_min(rank + 1, n - 1));
        windows->high[k] = rows.sorted[place];
    }
}

/* Read the order statistics of a batch of windows. `slides` promises that each window is the
 * previous one moved by one row. */
LK_INLINE window_state advance_as(bool interpolates, bool slides, lk_ranked rows, window_state at,
                                  batch *windows) {
    const int64_t count = windows->count;
    for (int64_t k = 0; k < (slides ? 1 : count); k++) {
        move_edge(rows, at.hi, windows->hi[k], 1, &at.cursor);
        move_edge(rows, at.lo, windows->lo[k], -1, &at.cursor);
        at.lo = windows->lo[k];
        at.hi = windows->hi[k];
        if (windows->rank[k] >= 0) {
            read_window(interpolates, rows, &at.cursor, windows->rank[k], at.hi - at.lo, windows,
                        k);
        }
    }
    const int64_t rank = windows->rank[0];
    const int64_t n = at.hi - at.lo;
    for (int64_t k = 1; slides && k < count; k++) {
        lk_rank_set_change(rows.set, rows.ranks[at.hi++], 1, &at.cursor, 1);
        lk_rank_set_change(rows.set, rows.ranks[at.lo++], -1, &at.cursor, 1);
        read_window(interpolates, rows, &at.cursor, rank, n, windows, k);
    }
    return at;
}

static window_state advance(lk_ranked rows, window_state at, batch *windows, double q,
                            int64_t least) {
    const int64_t count = windows->count;
    const int64_t lo = windows->lo[0];
    const int64_t hi = windows->hi[0];
    int64_t fractional = 0;
    int64_t uneven = hi - lo < least;
    for (int64_t k = 0; k < count; k++) {
        const int64_t n = windows->hi[k] - windows->lo[k];
        const lk_position position = lk_position_of(q, n);
        windows->rank[k] = n < least ? -1 : position.rank;
        windows->fraction[k] = position.fraction;
        fractional += position.fraction != 0;
        uneven |= (windows->lo[k] ^ (lo + k)) | (n ^ (hi - lo));
    }
    if (uneven != 0) {
        return fractional > 0 ? advance_as(true, false, rows, at, windows)
                              : advance_as(false, false, rows, at, windows);
    }
    return fractional > 0 ? advance_as(true, true, rows, at, windows)
                          : advance_as(false, true, rows, at, windows);
}

static void write_results(batch *windows, double *out, int64_t stride) {
    const int64_t count = windows->count;
    for (int64_t k = 0; k < count; k += LK_LANES) {
        const lk_vec found =
            lk_interpolate_each(lk_vec_load(windows->low + k), lk_vec_load(windows->high + k),
                                lk_vec_load(windows->fraction + k));
        lk_vec_store(windows->low + k, lk_canonical(found));
    }
    for (int64_t k = 0; k < count; k++) {
        const double found = windows->low[k];
        out[k * stride] = windows->rank[k] < 0 ? lk_missing() : found;
    }
}

void LK_PER_ISA(lk_roll_quantile)(const lk_window_chunk *chunk, double q, lk_workspace *work) {
    const lk_series *series = chunk->series;
    const lk_ranked rows = LK_PER_ISA(lk_rank_chunk)(chunk, work);
    batch windows = {0};
    window_state at = {0};
    int64_t first = chunk->first;
    for (int64_t done = 1; first < chunk->last && work->status == LK_OK; first += BATCH, done++) {
        windows.count = lk_min(BATCH, chunk->last - first);
        lk_window_chunk_bounds(chunk, first, windows.count, windows.lo, windows.hi);
        at = advance(rows, at, &windows, q, lk_max(series->min_samples, 1));
        write_results(&windows, series->out + first * series->out_stride, series->out_stride);
        if (done % BATCHES_BETWEEN_POLLS == 0) {
            lk_workspace_poll(work);
        }
    }
}
