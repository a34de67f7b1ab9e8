/* The row bounds of windows. For time windows this is a merge of two sorted lists, the windows'
 * end points and the rows' times, at O(1) a result on average. */
#include "driver/bounds.h"

#include "order/sort.h"
#include "simd/vec.h"

enum {
    BATCH = 1024,                    /* Results whose end points are computed at once. */
    LIMITS = (LK_LANES + 3) / 4 * 4, /* End points that one step of the merge places. */
    TIMES_PER_STEP = 2 * LIMITS + 2, /* Times that it compares them with. */
    CURSORS = 4                      /* Independent merges that are interleaved. */
};

/* Real times are compared by their integer sort keys, so that one search serves both kinds. */
LK_INLINE int64_t key_at(const void *times, int64_t row, bool real) {
    return real ? lk_key_of(((const double *)times)[row]) : ((const int64_t *)times)[row];
}

static int64_t saturating_add(int64_t a, int64_t b) {
    return lk_clamp(a, INT64_MIN - lk_min(b, 0), INT64_MAX - lk_max(b, 0)) + b;
}

/* How far rounding may have put a real time from the end of the window at `time`. */
LK_INLINE double slack_at(double time, lk_edge edge) {
    const double end = fabs(time + edge.real);
    const double size = fabs(time) > end ? fabs(time) : end;
    const double slack = edge.epsilon * size + edge.least_slack;
    /* Whole numbers up to 2^53 have not been rounded, so they must stay apart. */
    const double most = size <= 0x1p53 && edge.most_slack > 0.25 ? 0.25 : edge.most_slack;
    return slack < most ? slack : most;
}

/* The greatest key that lies before the window, or for its upper edge the greatest inside it. */
LK_INLINE int64_t limit_of(const void *at, int64_t row, lk_edge edge, bool upper, bool real) {
    if (!real) {
        return saturating_add(key_at(at, row, false), edge.ticks - !upper);
    }
    const double time = ((const double *)at)[row];
    const bool equals_come_after = edge.open == upper;
    const double slack = slack_at(time, edge);
    const double end = time + (edge.real + (equals_come_after ? -slack : slack));
    /* A distance too small to move the time still says on which side of it the end is. */
    const bool before = end == time && edge.real != 0 ? edge.real < 0 : equals_come_after;
    return lk_key_of(end) - before;
}

/* The times that an edge is measured from. */
LK_INLINE const void *origins_of(const lk_bounds *bounds, bool upper) {
    return upper || bounds->starts == NULL ? bounds->at : bounds->starts;
}

/* Binary search: the first row from `low` to `high` whose key exceeds `limit`. */
LK_INLINE int64_t upper_bound(const void *times, int64_t low, int64_t high, int64_t limit,
                              bool real) {
    for (int64_t left = high - low; left > 0; left /= 2) {
        /* By a mask, since a branch would be mispredicted half of the time. */
        low += (left - left / 2) & -(int64_t)(key_at(times, low + left / 2, real) <= limit);
    }
    return low;
}

/* Galloping (exponential) search for the same row, from a `row` that is probably just before it. */
LK_INLINE int64_t gallop(const lk_bounds *bounds, int64_t row, int64_t limit, bool real) {
    int64_t step = 1;
    while (row + step <= bounds->rows && key_at(bounds->times, row + step - 1, real) <= limit) {
        row += step;
        step *= 2;
    }
    return upper_bound(bounds->times, row, lk_min(row + step - 1, bounds->rows), limit, real);
}

/* For each of LIMITS ascending limits, how many times are at most that, which is `row` or more.
 * Returns the last count.
 *
 * A plain merge would mispredict a branch for most rows. This compares the limits, as a vector,
 * with each of the next times, and searches only for those that lie beyond them all. */
LK_INLINE int64_t count_next(const lk_bounds *bounds, int64_t row, const int64_t *restrict limits,
                             int64_t *restrict out, bool real) {
    const void *times = bounds->times;
    const bool far_from_end = row + TIMES_PER_STEP <= bounds->rows;
    if (far_from_end) {
        LK_KEEP_LOOP
        for (int i = 0; i < LIMITS; i++) {
            int64_t passed = row;
            LK_UNROLL_WIDE
            for (int j = 0; j < TIMES_PER_STEP; j++) {
                passed += key_at(times, row + j, real) <= limits[i];
            }
            out[i] = passed;
        }
        if (limits[LIMITS - 1] < key_at(times, row + TIMES_PER_STEP - 1, real)) {
            return out[LIMITS - 1];
        }
    }
    const int64_t end = row + TIMES_PER_STEP;
    for (int i = 0; i < LIMITS; i++) {
        row = out[i] = far_from_end && out[i] < end
                           ? out[i]
                           : gallop(bounds, far_from_end ? lk_max(row, end) : row, limits[i], real);
    }
    return row;
}

/* The same for `count` limits. Each step depends on the one before, so several cursors, each on its
 * own part of the limits, are interleaved to hide that latency. Meanwhile the times of the next
 * batch are prefetched. */
LK_INLINE void merge(const lk_bounds *bounds, const int64_t *limits, int64_t count, int64_t *out,
                     const int64_t *next_at, bool real) {
    const int64_t per_cursor = count / (CURSORS * LIMITS) * LIMITS;
    int64_t rows[CURSORS] = {upper_bound(bounds->times, 0, bounds->rows, limits[0], real)};
    for (int i = 1; i < CURSORS; i++) {
        rows[i] = gallop(bounds, rows[i - 1], limits[i * per_cursor], real);
    }
    for (int64_t k = 0; k < per_cursor; k += LIMITS) {
        for (int i = 0; i < CURSORS; i++) {
            LK_PREFETCH_AT(next_at, i * per_cursor + k);
            rows[i] = count_next(bounds, rows[i], limits + i * per_cursor + k,
                                 out + i * per_cursor + k, real);
        }
    }
    for (int64_t k = CURSORS * per_cursor, row = rows[CURSORS - 1]; k < count; k++) {
        out[k] = row = gallop(bounds, row, limits[k], real);
    }
}

/* Whether the upper edge is the row's own time, as it is by default. */
static bool ends_at_own_time(const lk_bounds *bounds) {
    const lk_edge edge = bounds->upper;
    return !bounds->chosen_times && (bounds->real ? edge.real == 0 && !edge.open : edge.ticks == 0);
}

/* Whether any of `count` rows from `first` on shares its window with the row after it. */
LK_INLINE bool has_ties(const lk_bounds *bounds, int64_t first, int64_t count, bool real) {
    const int64_t last = bounds->ordered_ties ? first : lk_min(first + count, bounds->rows - 1);
    int64_t ties = 0;
    for (int64_t row = first; row < last; row++) {
        ties += key_at(bounds->times, row, real) == key_at(bounds->times, row + 1, real);
    }
    return ties > 0;
}

static void fill_consecutive(int64_t start, int64_t count, int64_t *out) {
    for (int64_t k = 0; k < count; k++) {
        out[k] = start + k;
    }
}

/* A window that ends at its row's own time ends with that row's run of ties. */
LK_INLINE void find_ends_of_ties(const lk_bounds *bounds, int64_t first, int64_t count,
                                 int64_t *out, bool real) {
    if (!has_ties(bounds, first, count, real)) {
        fill_consecutive(first + 1, count, out);
        return;
    }
    int64_t later = key_at(bounds->times, first + count - 1, real);
    int64_t end = gallop(bounds, first + count, later, real);
    for (int64_t k = count - 1; k >= 0; k--) {
        const int64_t key = key_at(bounds->times, first + k, real);
        /* By a mask, since a branch would be mispredicted wherever ties come and go. */
        end ^= (end ^ (first + k + 1)) & -(int64_t)(key != later);
        later = key;
        out[k] = end;
    }
}

LK_INLINE void fill_edge(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *out,
                         bool upper, bool real) {
    const lk_edge edge = upper ? bounds->upper : bounds->lower;
    if (upper && ends_at_own_time(bounds)) {
        find_ends_of_ties(bounds, first, count, out, real);
        return;
    }
    const void *at = origins_of(bounds, upper);
    int64_t limits[BATCH];
    for (int64_t done = 0; done < count; done += BATCH) {
        const int64_t batch = lk_min(BATCH, count - done);
        limits[0] = limit_of(at, first + done, edge, upper, real);
        for (int64_t k = 1; k < batch; k++) {
            limits[k] = limit_of(at, first + done + k, edge, upper, real);
        }
        merge(bounds, limits, batch, out + done, (const int64_t *)at + first + done + batch, real);
    }
}

LK_INLINE void fill_timed(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
                          int64_t *hi, bool real) {
    fill_edge(bounds, first, count, hi, true, real);
    if (bounds->expanding) {
        memset(lo, 0, (size_t)count * sizeof *lo);
        return;
    }
    fill_edge(bounds, first, count, lo, false, real);
    for (int64_t k = 0; k < count; k++) {
        lo[k] = lk_min(lo[k], hi[k]);
    }
}

static void copy_from_table(const int64_t *restrict from, int64_t first_row, int64_t count,
                            int64_t *restrict to) {
    for (int64_t k = 0; k < count; k++) {
        to[k] = from[k] - first_row;
    }
}

void LK_PER_ISA(lk_fill_bounds)(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
                                int64_t *hi) {
    const lk_bounds local = *bounds; /* Which the stores cannot alias. */
    if (count == 0) {
        return;
    }
    if (local.table.hi != NULL) {
        const int64_t index = first - local.table.first_result;
        const int64_t untied = lk_clamp(local.table.untied - index, 0, count);
        fill_consecutive(first + 1, untied, hi);
        copy_from_table(local.table.hi + index + untied, local.table.first_row, count - untied,
                        hi + untied);
        if (local.expanding) {
            memset(lo, 0, (size_t)count * sizeof *lo);
        } else {
            copy_from_table(local.table.lo + index, local.table.first_row, count, lo);
        }
    } else if (local.timed && local.real) {
        fill_timed(&local, first, count, lo, hi, true);
    } else if (local.timed) {
        fill_timed(&local, first, count, lo, hi, false);
    } else {
        for (int64_t k = 0; k < count; k++) {
            const int64_t end = first + k + local.lookahead + 1;
            lo[k] = local.expanding ? 0 : lk_clamp(end - local.length, 0, local.rows);
            hi[k] = lk_clamp(end, 0, local.rows);
        }
    }
}

/* Raise entries `from` to `to` - 1 to the running maximum. Sorted times never need that. */
static void force_ascending(int64_t *rows, int64_t from, int64_t to) {
    int64_t descents = 0;
    for (int64_t k = lk_max(from, 1); k < to; k++) {
        descents |= rows[k] - rows[k - 1];
    }
    for (int64_t k = lk_max(from, 1); descents < 0 && k < to; k++) {
        rows[k] = lk_max(rows[k], rows[k - 1]);
    }
}

LK_INLINE lk_bounds_table tabulate(const lk_bounds *bounds, int64_t first, int64_t count,
                                   int64_t *memory, bool real) {
    int64_t *hi = memory;
    int64_t *lo = memory + count; /* Not used for an expanding window. */
    int64_t untied = 0;
    for (int64_t done = 0; done < count; done += BATCH) {
        const int64_t end = lk_min(done + BATCH, count);
        if (untied == done && ends_at_own_time(bounds) &&
            !has_ties(bounds, first + done, end - done, real)) {
            untied = end;
        } else {
            fill_edge(bounds, first + done, end - done, hi + done, true, real);
            force_ascending(hi + untied, done - untied, end - untied);
        }
        if (!bounds->expanding) {
            fill_edge(bounds, first + done, end - done, lo + done, false, real);
            for (int64_t k = done; k < untied; k++) {
                lo[k] = lk_min(lo[k], first + k + 1);
            }
            for (int64_t k = lk_max(done, untied); k < end; k++) {
                lo[k] = lk_min(lo[k], hi[k]);
            }
            force_ascending(lo, done, end);
        }
    }
    return (lk_bounds_table){.lo = lo, .hi = hi, .first_result = first, .untied = untied};
}

lk_bounds_table LK_PER_ISA(lk_tabulate_bounds)(const lk_bounds *bounds, int64_t first,
                                               int64_t count, int64_t *memory) {
    const lk_bounds local = *bounds;
    return local.real ? tabulate(&local, first, count, memory, true)
                      : tabulate(&local, first, count, memory, false);
}

void LK_PER_ISA(lk_window_key_ranges)(const lk_bounds *bounds, int64_t count, int64_t *after,
                                      int64_t *through) {
    for (int64_t k = 0; k < count; k++) {
        after[k] = limit_of(origins_of(bounds, false), k, bounds->lower, false, bounds->real);
        through[k] = limit_of(bounds->at, k, bounds->upper, true, bounds->real);
    }
}
