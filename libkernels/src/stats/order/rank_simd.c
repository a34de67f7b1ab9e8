/* The rank of each row's value among the values of its window.
 *
 * Every kind of rank follows from two counts: the window's values below the row's own, and those
 * at most equal to it. Short sliding windows compare every pair, for a vector of results at once.
 * Other windows sort the chunk once and keep the window in a tree of counts, at O(log window) for
 * each row. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "driver/scan.h"
#include "order/count_tree.h"
#include "order/sort.h"
#include "simd/count.h"
#include "stats/order/chunk.h"

enum {
    /* Up to this length, comparing every pair is quicker than the tree. */
    LONGEST_BY_PAIRS = LK_LANES == 1 ? 48 : 24 * LK_LANES + 64,
    VECTORS = 4,           /* Of results that are compared at once. */
    PREFETCH_DISTANCE = 16 /* In rows. */
};

/* For each result of a batch: its own value, and the two counts. */
typedef struct comparison {
    double own[LK_BATCH_PADDED];
    double below[LK_BATCH_PADDED];
    double at_most[LK_BATCH_PADDED];
} comparison;

/* Result k of `count` >= VECTORS * LK_LANES has the `length` values from values[k] on. */
static void compare_pairs(const double *values, int64_t length, int64_t count, comparison *out) {
    for (int64_t next = 0; next < count; next += VECTORS * LK_LANES) {
        const int64_t k = lk_min(next, count - VECTORS * LK_LANES); /* The last step overlaps. */
        lk_vec own[VECTORS];
        lk_vec below[VECTORS];
        lk_vec at_most[VECTORS];
        LK_UNROLL
        for (int v = 0; v < VECTORS; v++) {
            own[v] = lk_vec_load(out->own + k + v * LK_LANES);
            below[v] = at_most[v] = lk_counter_zero();
        }
        for (int64_t j = 0; j < length; j++) {
            LK_UNROLL
            for (int v = 0; v < VECTORS; v++) {
                const lk_vec other = lk_vec_load(values + k + j + v * LK_LANES);
                below[v] = lk_counter_add(below[v], lk_vec_lt(other, own[v]));
                at_most[v] = lk_counter_add(at_most[v], lk_vec_le(other, own[v]));
            }
        }
        LK_UNROLL
        for (int v = 0; v < VECTORS; v++) {
            lk_vec_store(out->below + k + v * LK_LANES, lk_counter_value(below[v]));
            lk_vec_store(out->at_most + k + v * LK_LANES, lk_counter_value(at_most[v]));
        }
    }
}

/* The rows of a chunk as dense ranks, and those of the current window as a multiset of them. */
typedef struct ranked_window {
    const int64_t *ranks; /* Of each row. Gaps rank after every number, so nothing counts them. */
    const int64_t *keys;  /* The sort key of each rank. */
    int64_t distinct;
    lk_count_tree tree;
    int64_t lo;
    int64_t hi;
} ranked_window;

static lk_status rank_chunk(const lk_chunk *chunk, ranked_window *window, lk_worker *worker) {
    const int64_t rows = chunk->rows;
    const int64_t tree_size = lk_count_tree_size(rows);
    double *memory = lk_scratch_get(&worker->scratch[1], tree_size + 2 * rows, sizeof *memory);
    if (memory == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    int64_t *ranks = (int64_t *)(memory + tree_size);
    int64_t *order = ranks + rows;
    for (int64_t row = 0; row < rows; row++) {
        ranks[row] = lk_key_of(chunk->values[row]);
    }
    LK_TRY(lk_argsort(ranks, rows, order, &worker->error));
    /* In place, each row's key becomes its rank, and the order becomes the distinct keys. */
    int64_t rank = -1;
    int64_t previous = INT64_MIN;
    for (int64_t k = 0; k < rows; k++) {
        const int64_t row = order[k];
        LK_PREFETCH(ranks + order[lk_min(k + PREFETCH_DISTANCE, rows - 1)]);
        rank += ranks[row] != previous;
        order[rank] = previous = ranks[row];
        ranks[row] = rank;
    }
    *window = (ranked_window){.ranks = ranks, .keys = order, .distinct = rank + 1};
    lk_count_tree_init(&window->tree, memory, window->distinct);
    return LK_OK;
}

/* How many of the distinct keys are less than `key`. */
static int64_t lower_bound(const ranked_window *window, int64_t key) {
    int64_t low = 0;
    for (int64_t high = window->distinct; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        const bool less = window->keys[middle] < key;
        low = less ? middle + 1 : low;
        high = less ? high : middle;
    }
    return low;
}

static void compare_by_tree(const lk_chunk *chunk, const lk_window_batch *batch,
                            ranked_window *window, comparison *out) {
    const lk_count_tree tree = window->tree;
    const int64_t *ranks = window->ranks;
    int64_t lo = window->lo;
    int64_t hi = window->hi;
    for (int64_t k = 0; k < batch->count; k++) {
        for (const int64_t end = lk_batch_hi(chunk, batch, k); hi < end; hi++) {
            lk_count_tree_prefetch(&tree, ranks[lk_min(hi + PREFETCH_DISTANCE, chunk->rows - 1)]);
            lk_count_tree_update(&tree, ranks[hi], true);
        }
        for (const int64_t end = lk_batch_lo(chunk, batch, k); lo < end; lo++) {
            lk_count_tree_prefetch(&tree, ranks[lk_min(lo + PREFETCH_DISTANCE, chunk->rows - 1)]);
            lk_count_tree_update(&tree, ranks[lo], false);
        }
        const int64_t row = batch->first + k - chunk->start;
        int64_t rank;
        bool found = true;
        if (row >= 0 && row < chunk->rows) {
            rank = ranks[row];
        } else {
            const int64_t key = lk_key_of(out->own[k]);
            rank = lower_bound(window, key);
            found = rank < window->distinct && window->keys[rank] == key;
        }
        out->below[k] = lk_count_tree_below(&tree, rank);
        out->at_most[k] = lk_count_tree_below(&tree, rank + found);
    }
    window->lo = lo;
    window->hi = hi;
}

/* A row that lies outside its own window is ranked as if it were added to the window. */
static void write_ranks(const lk_chunk *chunk, lk_order_options rule, const comparison *counts,
                        lk_window_batch *batch) {
    const double weight = rule.method == LK_RANK_MIN ? 0 : rule.method == LK_RANK_MAX ? 1 : 0.5;
    const int64_t count = batch->count;
    for (int64_t k = 0; k < count; k++) {
        const int64_t row = batch->first + k - chunk->start;
        const int64_t lo = lk_batch_lo(chunk, batch, k);
        const int64_t hi = lk_batch_hi(chunk, batch, k);
        const double added = row < lo || row >= hi;
        const double lowest = counts->below[k] + 1;
        const double rank = lowest + weight * (counts->at_most[k] + added - lowest);
        batch->results[k] = rule.pct ? rank / (batch->numbers[k] + added) : rank;
    }
}

/* A row that is missing has a missing rank, and one that is NaN has the rank NaN. */
static void mark_own_gaps(const lk_column *own, const double *values, lk_window_batch *batch) {
    for (int64_t k = 0; k < batch->count; k++) {
        if (LK_UNLIKELY(isnan(values[k])) && lk_to_bits(batch->results[k]) != LK_MISSING_BITS) {
            batch->results[k] = lk_column_present(own, k) ? NAN : lk_missing();
        }
    }
}

static lk_status find_ranks(lk_chunk *chunk, const void *rule, lk_worker *worker) {
    LK_TRY(LK_PER_ISA(lk_chunk_read)(chunk, NAN, worker));
    const int64_t length = chunk->sliding_length;
    const int64_t fewest = VECTORS * LK_LANES;
    const bool by_pairs =
        length > 0 && length <= LONGEST_BY_PAIRS && chunk->last - chunk->first >= fewest;
    ranked_window window;
    LK_TRY(by_pairs ? LK_OK : rank_chunk(chunk, &window, worker));
    lk_window_batch batch;
    comparison counts;
    for (int64_t next = chunk->first; next < chunk->last; next += LK_BATCH) {
        const int64_t first = by_pairs ? lk_min(next, chunk->last - fewest) : next;
        LK_PER_ISA(lk_batch_start)(chunk, first, &batch);
        const lk_column own = lk_column_slice(&chunk->series->data.x, first, batch.count);
        LK_PER_ISA(lk_copy_marked)(&own, NAN, counts.own);
        if (by_pairs) {
            compare_pairs(chunk->values + (first - chunk->first), length, batch.count, &counts);
        } else {
            compare_by_tree(chunk, &batch, &window, &counts);
        }
        write_ranks(chunk, *(const lk_order_options *)rule, &counts, &batch);
        LK_PER_ISA(lk_batch_finalize)(chunk, 0, &batch);
        mark_own_gaps(&own, counts.own, &batch);
        LK_TRY(lk_batch_store(chunk, &batch, &worker->error));
    }
    return LK_OK;
}

lk_status LK_PER_ISA(lk_run_rolling_rank)(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    const lk_chunk_kernel kernel = {.compute = find_ranks,
                                    .options = &options->order_statistics,
                                    .nanoseconds_per_row = 10,
                                    .needs_own_row = "rolling_rank"};
    return lk_roll_chunks(&kernel, options, call);
}
