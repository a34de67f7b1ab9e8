/* What the window kernels of this family share: reading the rows, and the rules for missing values.
 *
 * A task's results are divided into chunks, each a few windows long, so that a kernel may spend
 * O(rows) on preparing a chunk and still cost O(1) for each result. A kernel sees the chunk's rows
 * as plain doubles, and goes through its results in batches that stay in the first-level cache. */
#ifndef LK_STATS_ORDER_CHUNK_H
#define LK_STATS_ORDER_CHUNK_H

#include "driver/generated/options.h"
#include "driver/roll.h"

/* Results `first` to `last` - 1 of a series. Rows are counted from the first that they cover. */
typedef struct lk_chunk {
    const lk_series *series;
    int64_t first;
    int64_t last;
    int64_t start;      /* The row of the series that is row 0 here. */
    int64_t rows;       /* From there to the end of the last window. */
    int64_t last_start; /* Where the last window starts. */
    /* If not 0, result first + k covers this many rows from row k on, and there are at least
     * LK_MAX_LANES results. */
    int64_t sliding_length;
    /* The rest is set by lk_chunk_read. */
    const double *values;
    /* For r <= rows, how many rows before r hold a number (an infinity is one), and how many are
     * not missing. Both are NULL if every row holds a number. */
    const double *numbers_before;
    const double *present_before;
} lk_chunk;

typedef struct lk_chunk_kernel {
    /* Compute and store the chunk's results. It may use slot 1 of the worker's scratch. */
    lk_status (*compute)(lk_chunk *chunk, const void *options, lk_worker *worker);
    const void *options;
    double nanoseconds_per_row;
    const char *needs_own_row; /* These two are as in lk_window_kernel. */
    const lk_incremental *incremental;
} lk_chunk_kernel;

/* Run a kernel on every window of a call, by way of lk_roll. */
lk_status lk_roll_chunks(const lk_chunk_kernel *kernel, const lk_options *options, lk_call *call);

/* Set the chunk's counts, and its values, with `filler` for each row that is missing or NaN. It
 * copies the rows, to slot 0 of the scratch, only if they have gaps or are not contiguous. */
LK_DECLARE_PER_ISA(lk_status, lk_chunk_read, (lk_chunk * chunk, double filler, lk_worker *worker));

enum { LK_BATCH = 512, LK_BATCH_PADDED = LK_BATCH + 2 * LK_MAX_LANES };

/* Consecutive results of a chunk. The arrays are padded, so that loops may use whole vectors. */
typedef struct lk_window_batch {
    int64_t first; /* In the series. */
    int64_t count;
    int64_t lo[LK_BATCH_PADDED]; /* Window k is the chunk's rows lo[k] to hi[k] - 1. These two */
    int64_t hi[LK_BATCH_PADDED]; /* are not set if the chunk has a sliding_length. */
    double numbers[LK_BATCH_PADDED]; /* Rows of each window that hold a number. */
    double present[LK_BATCH_PADDED]; /* Rows of each window that are not missing. */
    double results[LK_BATCH_PADDED];
} lk_window_batch;

/* Describe the windows of the batch that starts at result `first`. */
LK_DECLARE_PER_ISA(void, lk_batch_start,
                   (const lk_chunk *chunk, int64_t first, lk_window_batch *batch));

/* Make a result missing if its window has fewer than min_samples rows that are not missing, and
 * otherwise NaN if the window holds a NaN, or fewer than `least` numbers. */
LK_DECLARE_PER_ISA(void, lk_batch_finalize,
                   (const lk_chunk *chunk, int64_t least, lk_window_batch *batch));

/* Copy the batch's results to the output. Now and then it also polls for an interrupt. */
lk_status lk_batch_store(const lk_chunk *chunk, const lk_window_batch *batch, lk_error *error);

static inline int64_t lk_batch_lo(const lk_chunk *chunk, const lk_window_batch *batch, int64_t k) {
    return chunk->sliding_length > 0 ? batch->first - chunk->first + k : batch->lo[k];
}

static inline int64_t lk_batch_hi(const lk_chunk *chunk, const lk_window_batch *batch, int64_t k) {
    return chunk->sliding_length > 0 ? lk_batch_lo(chunk, batch, k) + chunk->sliding_length
                                     : batch->hi[k];
}

#endif
