/* The fastest path, for long runs of row windows of full length. The series is cut into one segment
 * for each vector lane, and each lane slides along its own segment.
 *
 * A segment is cut into blocks as long as the window, so that a window is a suffix of one block
 * plus a prefix of the next, about a pivot at their boundary. That is the method of van Herk and
 * Gil-Werman, as in tile.h, but here no sum crosses lanes, and the results come straight from the
 * registers. */
#ifndef LK_MOMENTS_WINDOWS_LANES_H
#define LK_MOMENTS_WINDOWS_LANES_H

#include "stats/moments/windows/tile.h"

enum {
    LK_LANE_CHUNK = 64, /* Rows that are summed on their own, which keeps the error small. */
    LK_MAX_LANE_WINDOW = 1 << 17 /* Tiles are as quick for longer ones, and need less memory. */
};

/* The NaN that marks, in its first field, a result that the guard rejected. */
#define LK_REJECTED_BITS UINT64_C(0x7FF80000000D00B7)

typedef struct lk_lanes {
    const lk_request *request;
    lk_sample rows; /* Window k is the `length` rows from row k. */
    lk_column own;  /* A row for each window, of which there are 256 or more. */
    bool masked;    /* Some rows may be missing, or there are too few for some field. */
    int64_t length;
    int64_t min_samples;
    double *out;
    int64_t field_stride;
    double *scratch; /* From lk_alloc. */
    bool *suspect;   /* For every LK_TILE results; set if the guard may have rejected one. */
    /* LK_OF_MOMENT and LK_OF_APPROX_QUANTILE are finished as tiles are. Their sums pass through
     * this started tile, and their results through this output, with LK_TILE places for each field.
     */
    lk_tile *tile;
    lk_tile_output *output;
} lk_lanes;

/* The number of doubles in `scratch`: a block of each column, and the sums of each chunk. */
static inline int64_t lk_lanes_scratch_size(const lk_lanes *run) {
    const int columns = 1 + lk_given(&run->rows.y) + lk_given(&run->rows.weights);
    return LK_MAX_LANES * (columns * (run->length + LK_LANE_CHUNK) +
                           LK_MAX_TERMS * (run->length / LK_LANE_CHUNK + 1));
}

/* Write all results. */
LK_DECLARE_PER_ISA(void, lk_roll_lanes, (const lk_lanes *run));

/* List the indexes of the rejected ones among `count` results, and return how many there are. */
LK_DECLARE_PER_ISA(int, lk_list_rejected, (const double *results, int64_t count, int16_t *list));

#endif
