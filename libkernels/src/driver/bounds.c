#include "driver/bounds.h"

#include "order/sort.h"

enum { WALKERS = 4 };

/* Real times are compared by their keys, so that one search serves both kinds. */
LK_INLINE int64_t key_at(const void *times, int64_t row, bool real) {
    return real ? lk_key_of(((const double *)times)[row]) : ((const int64_t *)times)[row];
}

static int64_t saturating_add(int64_t a, int64_t b) {
    if (b > 0 ? a > INT64_MAX - b : a < INT64_MIN - b) {
        return b > 0 ? INT64_MAX : INT64_MIN;
    }
    return a + b;
}

/* The greatest key that lies before the window, or for its upper edge the greatest inside it. */
LK_INLINE int64_t limit_of(const void *at, int64_t row, lk_edge edge, bool upper, bool real) {
    if (!real) {
        return saturating_add(key_at(at, row, false), edge.ticks - !upper);
    }
    const double time = ((const double *)at)[row];
    const double end = time + edge.real;
    /* A distance too small to move the time still says on which side of it the end is. */
    const bool before = end == time && edge.real != 0 ? edge.real < 0 : edge.open == upper;
    return lk_key_of(end) - before;
}

LK_INLINE int64_t count_upto(const void *times, int64_t low, int64_t high, int64_t limit,
                             bool real) {
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        const bool within = key_at(times, middle, real) <= limit;
        low = within ? middle + 1 : low;
        high = within ? high : middle;
    }
    return low;
}

/* The same from a row that is probably near the answer. */
LK_INLINE int64_t gallop(const lk_bounds *bounds, int64_t row, int64_t limit, bool real) {
    int64_t step = 1;
    while (row + step <= bounds->rows && key_at(bounds->times, row + step - 1, real) <= limit) {
        row += step;
        step *= 2;
    }
    return count_upto(bounds->times, row, lk_min(row + step - 1, bounds->rows), limit, real);
}

/* For each of `count` ascending limits, how many times are at most that.
 *
 * This is a merge without branches, each step of which waits for the last. Several walkers, each
 * on its own share of the limits, fill the wait. They go on for as long as none can overrun. */
LK_INLINE void merge(const lk_bounds *bounds, const int64_t *limits, int64_t count, int64_t *out,
                     bool real) {
    const void *times = bounds->times;
    int64_t next[WALKERS];
    int64_t row[WALKERS];
    LK_UNROLL
    for (int i = 0; i < WALKERS; i++) {
        next[i] = count * i / WALKERS;
        row[i] = i == 0 ? count_upto(times, 0, bounds->rows, limits[0], real)
                        : gallop(bounds, row[i - 1], limits[next[i]], real);
    }
    const bool dense = row[WALKERS - 1] - row[0] <= 4 * count;
    for (int64_t budget = dense ? 4 * count : 0; budget > 0;) {
        int64_t steps = bounds->rows - row[WALKERS - 1];
        LK_UNROLL
        for (int i = 0; i < WALKERS; i++) {
            steps = lk_min(lk_min(steps, bounds->rows - row[i]), count - next[i]);
        }
        if (steps < 2) {
            break;
        }
        budget -= steps;
        for (; steps > 0; steps--) {
            LK_UNROLL
            for (int i = 0; i < WALKERS; i++) {
                const int64_t passed = key_at(times, row[i], real) <= limits[next[i]];
                out[next[i]] = row[i];
                row[i] += passed;
                next[i] += 1 - passed;
            }
        }
    }
    LK_UNROLL
    for (int i = 0; i < WALKERS; i++) {
        /* A walker that ran into the next share has left a result there unfinished. */
        const int64_t end = lk_clamp(next[i] + 1, count * (i + 1) / WALKERS, count);
        for (int64_t k = next[i]; k < end; k++) {
            out[k] = row[i] = gallop(bounds, row[i], limits[k], real);
        }
    }
}

/* The common upper edge, at the row's own time, is the end of the row's run of ties. */
LK_INLINE void end_ties(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *out,
                        bool real) {
    int64_t later = key_at(bounds->times, first + count - 1, real);
    int64_t end = gallop(bounds, first + count, later, real);
    for (int64_t k = count - 1; k >= 0; k--) {
        const int64_t key = key_at(bounds->times, first + k, real);
        end = key == later ? end : first + k + 1;
        later = key;
        out[k] = end;
    }
}

LK_INLINE void fill_edge(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *out,
                         bool upper, bool real) {
    enum { BATCH = 512 };
    const lk_edge edge = upper ? bounds->upper : bounds->lower;
    if (upper && bounds->at == bounds->times &&
        (real ? edge.real == 0 && !edge.open : edge.ticks == 0)) {
        end_ties(bounds, first, count, out, real);
        return;
    }
    int64_t limits[BATCH];
    for (int64_t done = 0; done < count; done += BATCH) {
        const int64_t batch = lk_min(BATCH, count - done);
        limits[0] = limit_of(bounds->at, first + done, edge, upper, real);
        for (int64_t k = 1; k < batch; k++) {
            limits[k] = limit_of(bounds->at, first + done + k, edge, upper, real);
        }
        merge(bounds, limits, batch, out + done, real);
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

void lk_bounds_fill(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
                    int64_t *hi) {
    const lk_bounds local = *bounds; /* Which the stores cannot alias. */
    if (count == 0) {
        return;
    }
    if (local.timed && local.real) {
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
