/* The general path of the rolling moments. It sums the powers for a tile of a few hundred windows,
 * and then computes their statistics, in constant time for each window.
 *
 * The method is van Herk's (1992) and Gil and Werman's (1993), applied to sums. Neighbouring
 * windows overlap, so each of a run of them is a suffix of the rows before a split plus a prefix of
 * the rows after it. Its sums are then one suffix sum plus one prefix sum, and nothing is ever
 * subtracted.
 *
 * The powers are taken about a pivot from the overlap, which keeps the cancellation small when they
 * are centered. Where it is not small, or a power may have overflowed or underflowed, guard.h
 * rejects the window, and fallback.h computes it again. */
#ifndef LK_MOMENTS_WINDOWS_TILE_H
#define LK_MOMENTS_WINDOWS_TILE_H

#include "core/isa.h"
#include "driver/roll.h"
#include "stats/moments/request.h"
#include "stats/moments/windows/queue.h"

enum {
    LK_TILE = 512,                  /* Windows in a tile, at most. */
    LK_PLANE_LENGTH = LK_TILE + 40, /* A run may write a few vectors past its last window. */
    LK_TILE_ORDER = 8,              /* The highest order that tiles serve. */
    LK_STAGED_ROWS = 4 * LK_TILE,   /* Rows that can be copied for the kernels at once. */
    LK_MAX_TERMS = LK_TILE_ORDER + 3
};

/* A scale other than 1 brings the range of a window's values to about LK_SCALED_RANGE. Scaled
 * values below LK_NEGLIGIBLE are taken as 0, because their powers would be subnormal numbers, which
 * are slow. So that this cannot matter, a window whose scaled variance is below 1 is rejected. */
#define LK_SCALED_RANGE 0x1p60
#define LK_NEGLIGIBLE 0x1p-160

/* A tile has one array, or plane, for each of these quantities, with an entry for each window. The
 * powers are the sums of d, d^2, ... with d = x - pivot, or for two columns of dx, dx^2, dy, dy^2
 * and dx dy. */
enum {
    LK_COUNTS,
    LK_WEIGHTS_SUM,
    LK_SQUARED_WEIGHTS_SUM,
    LK_PIVOTS,
    LK_POWERS = LK_PIVOTS + 2,
    LK_PLANES = LK_POWERS + LK_TILE_ORDER
};

typedef struct lk_tile {
    double planes[LK_PLANES][LK_PLANE_LENGTH];
    double scans[2][LK_MAX_TERMS][LK_PLANE_LENGTH];
    double staged[3][LK_STAGED_ROWS + 2 * LK_MAX_LANES];
    int64_t staged_first;
    int64_t staged_last;
    lk_form form; /* Order 1, 2, 3, 4 or 8. */
    const lk_sample *data;
    bool masked;          /* Some rows may be missing. Sampling weights have only this variant. */
    bool extreme_weights; /* As lk_call_check found. */
    double scales[2];     /* Powers of two that x and y are multiplied by. */
    lk_queue chunks;
    /* NULL, or the state of a stream's rows before row 0, which lk_sum_ranges adds to all windows.
     * These must then span at most LK_TILE rows, and unless masked their counts leave those out. */
    const double *earlier;
    int64_t windows;
    int64_t length; /* The rows in every window; 0 if LK_COUNTS has each one's own. */
} lk_tile;

/* Begin a new series. */
static inline void lk_tile_start(lk_tile *tile, lk_form form, const lk_series *series, bool masked,
                                 bool extreme_weights) {
    tile->form = form;
    tile->data = &series->data;
    tile->masked = masked;
    tile->earlier = NULL;
    tile->extreme_weights = extreme_weights;
    tile->scales[0] = tile->scales[1] = 1;
    tile->staged_first = tile->staged_last = -1;
    lk_queue_start(&tile->chunks, form, NULL, &series->data, LK_CHUNK, series->bounds.expanding);
}

/* Sum up to `max_windows` windows of `length` rows. The first starts at row `start`, and each next
 * one a row later. It sets tile->windows to the number that it summed. */
LK_DECLARE_PER_ISA(lk_status, lk_sum_sliding,
                   (lk_tile * tile, int64_t start, int64_t length, int64_t max_windows,
                    lk_error *error));

/* Sum the windows of rows lo[k] to hi[k] - 1, for k < count <= LK_TILE. */
LK_DECLARE_PER_ISA(lk_status, lk_sum_ranges,
                   (lk_tile * tile, const int64_t *lo, const int64_t *hi, int64_t count,
                    lk_error *error));

/* Where the results of a tile go, and what is needed to compute them from its sums. */
typedef struct lk_tile_output {
    const double *own; /* For each window, the value that is compared with it. */
    int64_t min_samples;
    bool in_range; /* Every finite value is 0, or between 1e-100 and 1e100 in magnitude. */
    /* For a retry: each window's mean if it holds an infinity or a NaN, or else 0. Otherwise NULL,
     * and the tile's scales must be 1. */
    const double *nonfinite_means;
    double *out;
    int64_t field_stride;
    int16_t rejected[LK_TILE]; /* The windows that the fallback must compute. */
} lk_tile_output;

/* Write the results of a summed tile, and return how many windows the guard rejected. */
LK_DECLARE_PER_ISA(int, lk_finalize_tile,
                   (const lk_request *request, const lk_tile *tile, lk_tile_output *output));

/* The same for LK_OF_MOMENT and LK_OF_APPROX_QUANTILE. Of the tile it reads only the planes, up to
 * the power lk_summed_order, and their `windows` and `length`, and which columns the data have. */
LK_DECLARE_PER_ISA(int, lk_finalize_powers,
                   (const lk_request *request, const lk_tile *tile, lk_tile_output *output));

/* The guard judges the sums by their even powers, so an odd order needs the next one too. */
static inline int lk_summed_order(const lk_request *request) {
    return (int)lk_max(request->form.order + request->form.order % 2, 4);
}

/* Whether a column has a finite value other than 0 whose magnitude is below 1e-100 or above
 * 1e100. */
LK_DECLARE_PER_ISA(bool, lk_any_out_of_range, (const lk_column *column));

#endif
