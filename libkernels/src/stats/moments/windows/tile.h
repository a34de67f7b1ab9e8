/* The general path: power sums of a few hundred windows at a time, and the statistics from them.
 *
 * Neighbouring windows overlap. Each of a run of them is a suffix of the rows before a split, plus
 * a prefix of the rows after it, so its sums are one suffix sum plus one prefix sum and nothing is
 * ever subtracted. The powers are taken about a pivot from the overlap, which keeps the
 * cancellation in the centered sums small. Where it is not small, or a power may have left the
 * range, the result is marked doubtful, and fallback.h computes it again. */
#ifndef LK_MOMENTS_WINDOWS_TILE_H
#define LK_MOMENTS_WINDOWS_TILE_H

#include "core/isa.h"
#include "stats/moments/request.h"
#include "stats/moments/windows/queue.h"

enum {
    LK_TILE = 512,           /* Windows in a tile, at most. */
    LK_PITCH = LK_TILE + 40, /* A run may write a few vectors past its last window. */
    LK_TILE_ORDER = 6,       /* The highest order that tiles serve. */
    LK_STAGE = 4 * LK_TILE,  /* Rows that can be copied for the kernels at once. */
    LK_MOST_TERMS = LK_TILE_ORDER + 2
};

/* A tile's planes. The sums are of d, d^2, ... with d = x - pivot, or for two columns of dx, dx^2,
 * dy, dy^2 and dx dy. */
enum {
    LK_COUNTS,
    LK_WEIGHTS_SUM,
    LK_PIVOTS,
    LK_POWERS = LK_PIVOTS + 2,
    LK_PLANES = LK_POWERS + LK_TILE_ORDER
};

typedef struct lk_tile {
    double planes[LK_PLANES][LK_PITCH];
    double scans[2][LK_MOST_TERMS][LK_PITCH];
    double staged[3][LK_STAGE + 2 * LK_MAX_LANES];
    int64_t staged_first;
    int64_t staged_last;
    lk_form form; /* Order 1, 2, 3, 4 or 6. */
    const lk_sample *data;
    bool masked; /* Some rows may be missing. */
    lk_queue chunks;
    int64_t windows;
    int64_t length; /* The rows in every window; 0 if LK_COUNTS has each one's own. */
} lk_tile;

/* Sum up to `most` windows of `length` rows, the first of which starts at row `start`, and each
 * next one a row later. It sets how many it took. */
LK_DECLARE_PER_ISA(lk_status, lk_sum_sliding,
                   (lk_tile * tile, int64_t start, int64_t length, int64_t most, lk_error *error));

/* Sum the windows of rows lo[k] to hi[k] - 1, for k < count <= LK_TILE. */
LK_DECLARE_PER_ISA(lk_status, lk_sum_ranges,
                   (lk_tile * tile, const int64_t *lo, const int64_t *hi, int64_t count,
                    lk_error *error));

typedef struct lk_verdict {
    const double *own; /* For each window, the value that is compared with it. */
    int64_t min_samples;
    bool tame; /* No finite value in the windows is beyond 1e100, or between 0 and 1e-100. */
    double *out;
    int64_t field_stride;
    int16_t doubtful[LK_TILE]; /* The windows whose results cannot be trusted. */
} lk_verdict;

/* Write the results of a summed tile, and return how many are doubtful. */
LK_DECLARE_PER_ISA(int, lk_finish_tile,
                   (const lk_request *request, const lk_tile *tile, lk_verdict *verdict));

/* Whether a column has a value that is not tame. */
LK_DECLARE_PER_ISA(bool, lk_any_wild, (const lk_column *column));

#endif
