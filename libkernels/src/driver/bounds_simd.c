/* The row bounds of windows. For time windows this is a merge of two sorted lists, the windows'
 * end points and the rows' times, at O(1) a result on average. */
#include "driver/bounds.h"

#include "order/sort.h"
#include "simd/vec.h"

enum {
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

/* Binary search: the first row from `low` to `high` whose key exceeds `limit`. */
LK_INLINE int64_t upper_bound(const void *times, int64_t low, int64_t high, int64_t limit,
                              bool real) {
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        const bool within = key_at(times, middle, real) <= limit;
        low = within ? middle + 1 : low;
        high = within ? high : middle;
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
 * own part of the limits, are interleaved to hide that latency. */
LK_INLINE void merge(const lk_bounds *bounds, const int64_t *limits, int64_t count, int64_t *out,
                     bool real) {
    const int64_t per_cursor = count / (CURSORS * LIMITS) * LIMITS;
    int64_t rows[CURSORS] = {upper_bound(bounds->times, 0, bounds->rows, limits[0], real)};
    for (int i = 1; i < CURSORS; i++) {
        rows[i] = gallop(bounds, rows[i - 1], limits[i * per_cursor], real);
    }
    for (int64_t k = 0; k < per_cursor; k += LIMITS) {
        for (int i = 0; i < CURSORS; i++) {
            rows[i] = count_next(bounds, rows[i], limits + i * per_cursor + k,
                                 out + i * per_cursor + k, real);
        }
    }
    for (int64_t k = CURSORS * per_cursor, row = rows[CURSORS - 1]; k < count; k++) {
        out[k] = row = gallop(bounds, row, limits[k], real);
    }
}

/* The common upper edge, at the row's own time, is the end of the row's run of ties. */
LK_INLINE void find_ends_of_ties(const lk_bounds *bounds, int64_t first, int64_t count,
                                 int64_t *out, bool real) {
    int64_t ties = 0;
    for (int64_t k = 0; k < count - 1; k++) {
        ties +=
            key_at(bounds->times, first + k, real) == key_at(bounds->times, first + k + 1, real);
        out[k] = first + k + 1;
    }
    int64_t later = key_at(bounds->times, first + count - 1, real);
    int64_t end = gallop(bounds, first + count, later, real);
    for (int64_t k = count - 1; k >= (ties > 0 ? 0 : count - 1); k--) {
        const int64_t key = key_at(bounds->times, first + k, real);
        /* By a mask, since a branch would be mispredicted wherever ties come and go. */
        end ^= (end ^ (first + k + 1)) & -(int64_t)(key != later);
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
        find_ends_of_ties(bounds, first, count, out, real);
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

void LK_PER_ISA(lk_fill_bounds)(const lk_bounds *bounds, int64_t first, int64_t count, int64_t *lo,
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
