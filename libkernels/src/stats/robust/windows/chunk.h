/* The ways to estimate a run of windows. All give the same bits for the same window. */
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
    const double *values; /* Those of the rows that are not missing. */
    int64_t count;
    const double *before; /* How many values precede row `start + r`; NULL if none is missing. */
    bool has_nan;
} lk_window_chunk;

/* As lk_bounds_fill, but among the stretch's values. */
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

/* A step in lanes costs O(window), and beyond this many rows for each lane, ranks are quicker. */
enum { LK_ROWS_PER_LANE = 27, LK_LONGEST_SORTED_IN_LANES = LK_ROWS_PER_LANE * LK_MAX_LANES };

/* Any windows. */
LK_DECLARE_PER_ISA(void, lk_roll_by_rank, (const lk_window_chunk *chunk, lk_batches *batches));

/* One quantile of windows without NaN. */
LK_DECLARE_PER_ISA(void, lk_roll_quantile,
                   (const lk_window_chunk *chunk, double q, lk_workspace *work));

/* Full row windows without gaps or NaN. False, with nothing done, if another way is quicker. */
LK_DECLARE_PER_ISA(bool, lk_roll_in_lanes, (const lk_window_chunk *chunk, lk_batches *batches));

#endif
