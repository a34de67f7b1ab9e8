/* A chunk of consecutive windows, and the three algorithms that estimate one. All three give the
 * same bits for the same window. */
#ifndef LK_ROBUST_WINDOWS_CHUNK_H
#define LK_ROBUST_WINDOWS_CHUNK_H

#include "driver/roll.h"
#include "stats/robust/batches.h"

/* Results `first` to `last` - 1 of a series, and the rows that their windows cover. */
typedef struct lk_window_chunk {
    const lk_series *series;
    int64_t first;
    int64_t last;
    int64_t start; /* The first row. */
    int64_t rows;
    int64_t window;       /* The rows in the last window. */
    const double *values; /* The `count` values of the rows that are not missing. */
    int64_t count;
    const double *before; /* How many values precede row `start + r`; NULL if none is missing. */
    bool has_nan;
} lk_window_chunk;

/* Like lk_bounds_fill, but the bounds are indices into the chunk's `values`. */
static inline void lk_window_chunk_bounds(const lk_window_chunk *chunk, int64_t first,
                                          int64_t count, int64_t *lo, int64_t *hi) {
    const int64_t start = chunk->start;
    const double *before = chunk->before;
    lk_bounds_fill(&chunk->series->bounds, first, count, lo, hi);
    for (int64_t k = 0; k < count; k++) {
        lo[k] = before == NULL ? lo[k] - start : (int64_t)before[lo[k] - start];
        hi[k] = before == NULL ? hi[k] - start : (int64_t)before[hi[k] - start];
    }
}

/* Windows this short are quicker to sort than to rank. */
enum { LK_SHORT_WINDOW = 12 };

/* Keeping a window sorted in a vector lane costs O(window) a step. For windows longer than this
 * many rows times the number of lanes, a set of ranks is quicker. */
enum { LK_ROWS_PER_LANE = 27, LK_LONGEST_SORTED_IN_LANES = LK_ROWS_PER_LANE * LK_MAX_LANES };

/* The general algorithm, for any estimators and any windows. */
LK_DECLARE_PER_ISA(void, lk_roll_by_rank, (const lk_window_chunk *chunk, lk_batches *batches));

/* A quicker one for a single quantile, if the chunk has no NaN. */
LK_DECLARE_PER_ISA(void, lk_roll_quantile,
                   (const lk_window_chunk *chunk, double q, lk_workspace *work));

/* The quickest for short windows of a fixed number of rows, without missing rows or NaN. Returns
 * false, and does nothing, if another algorithm would be quicker. */
LK_DECLARE_PER_ISA(bool, lk_roll_in_lanes, (const lk_window_chunk *chunk, lk_batches *batches));

#endif
