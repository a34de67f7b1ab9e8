/* Weighted quantiles over moving windows, in O(log w) time for each row.
 *
 * A chunk of rows, a few windows long, is sorted once. A segment tree over those ranks holds the
 * weights of the rows in the window. Each sum is computed again from its two parts, so nothing is
 * subtracted, and a huge weight leaves no trace. */
#include "core/error.h"
#include "order/sort.h"
#include "stats/robust/weighted/quantile.h"
#include "stats/robust/weighted/weighted.h"

enum { SHORTEST_CHUNK = 64, WINDOWS_PER_CHUNK = 2, WINDOWS_AT_ONCE = 256 };

/* What a row has in place of a weight, if it is missing or is a NaN that has weight. */
enum { IS_MISSING = -1, IS_NAN = -2 };

typedef struct chunk {
    int64_t start;   /* The first of its rows, */
    int64_t end;     /* and where they end. */
    int64_t leaves;  /* A power of two. */
    double *tree;    /* Node i has the parts 2 i and 2 i + 1. Rank r is node leaves + r. */
    double *sorted;  /* The value at each rank. */
    double *weights; /* Those of the rows from `start` on, as are the ranks. */
    int64_t *ranks;
    int64_t lo; /* The window's rows. */
    int64_t hi;
    int64_t present; /* Those of them that are not missing. */
    int64_t nans;
} chunk;

static void read_rows(chunk *it, const lk_sample *data, int64_t *keys) {
    for (int64_t row = it->start; row < it->end; row++) {
        const double value = lk_column_real(&data->x, row);
        const double weight = lk_column_real(&data->weights, row);
        const bool present =
            lk_column_present(&data->x, row) && lk_column_present(&data->weights, row);
        keys[row - it->start] = isnan(value) ? 0 : lk_key_of(value);
        it->weights[row - it->start] = !present                     ? IS_MISSING
                                       : isnan(value) && weight > 0 ? IS_NAN
                                                                    : weight;
    }
}

/* Start a chunk with an empty window, for one of `length` rows that starts at `start`. No window
 * reaches past `limit`. */
static lk_status open_chunk(chunk *it, const lk_sample *data, int64_t start, int64_t length,
                            int64_t limit, lk_worker *worker) {
    int64_t leaves = SHORTEST_CHUNK;
    while (leaves < lk_min(WINDOWS_PER_CHUNK * length, limit - start)) {
        leaves *= 2;
    }
    const int64_t rows = lk_min(leaves, limit - start);
    double *reals = lk_scratch_get(&worker->scratch[0], 2 * leaves + 2 * rows, sizeof *reals);
    int64_t *keys = lk_scratch_get(&worker->scratch[1], 2 * rows + 1, sizeof *keys);
    if (reals == NULL || keys == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    int64_t *order = keys + rows;
    double *sorted = reals + 2 * leaves;
    *it = (chunk){start, start + rows, leaves, reals, sorted, sorted + rows, keys, start, start};
    read_rows(it, data, keys);
    LK_TRY(lk_argsort(keys, rows, order, &worker->error));
    for (int64_t rank = 0; rank < rows; rank++) {
        sorted[rank] = lk_value_of_key(keys[order[rank]]);
        it->ranks[order[rank]] = rank; /* In place of its key. */
    }
    memset(it->tree, 0, (size_t)(2 * leaves) * sizeof *it->tree);
    return LK_OK;
}

/* Add a row to the window if `change` is 1, or take it out if -1. */
LK_INLINE void change_row(chunk *it, int64_t row, int change) {
    const double weight = it->weights[row - it->start];
    it->present += weight == IS_MISSING ? 0 : change;
    it->nans += weight == IS_NAN ? change : 0;
    if (weight > 0) {
        double sum = change > 0 ? weight : 0;
        int64_t node = it->leaves + it->ranks[row - it->start];
        for (; node > 1; node >>= 1) {
            it->tree[node] = sum;
            sum += it->tree[node ^ 1];
        }
        it->tree[1] = sum;
    }
}

static void move_window(chunk *it, int64_t lo, int64_t hi) {
    for (; it->lo < lk_min(lo, it->hi); it->lo++) {
        change_row(it, it->lo, -1);
    }
    it->lo = lo;
    for (it->hi = lk_max(it->hi, lo); it->hi < hi; it->hi++) {
        change_row(it, it->hi, 1);
    }
}

/* The descent never enters a part without weight, whatever the rounding. */
static lk_crossing find(const void *context, double target) {
    const chunk *it = context;
    int64_t node = 1;
    double below = 0;
    while (node < it->leaves) {
        const double left = it->tree[2 * node];
        const int right = (below + left <= target) & (it->tree[2 * node + 1] > 0);
        below += left * right;
        node = 2 * node + right;
    }
    return (lk_crossing){it->sorted[node - it->leaves], below + it->tree[node]};
}

static void write_quantiles(const chunk *it, const lk_estimator_set *estimators,
                            const lk_series *series, int64_t result) {
    const bool sampling = estimators->options.weight_kind == LK_WEIGHTS_SAMPLING;
    const bool enough = it->present >= series->min_samples && (it->nans > 0 || it->tree[1] > 0);
    for (int field = 0; field < estimators->count; field++) {
        const double q = lk_quantile_of(estimators->specs[field]);
        series->out[field * series->field_stride + result * series->out_stride] =
            !enough ? lk_missing()
            : it->nans > 0
                ? NAN
                : lk_canonical_real(lk_weighted_quantile(find, it, it->tree[1], q, sampling));
    }
}

static lk_status roll_series(const lk_estimator_set *estimators, const lk_series *series,
                             int64_t first, int64_t last, lk_worker *worker) {
    int64_t lo[WINDOWS_AT_ONCE];
    int64_t hi[WINDOWS_AT_ONCE];
    int64_t limit;
    lk_bounds_fill(&series->bounds, last - 1, 1, lo, &limit);
    chunk it = {0};
    for (; first < last; first += WINDOWS_AT_ONCE) {
        const int64_t count = lk_min(WINDOWS_AT_ONCE, last - first);
        lk_bounds_fill(&series->bounds, first, count, lo, hi);
        for (int64_t k = 0; k < count; k++) {
            if (it.tree == NULL || hi[k] > it.end) {
                LK_TRY(open_chunk(&it, &series->data, lo[k], hi[k] - lo[k], limit, worker));
            }
            move_window(&it, lo[k], hi[k]);
            write_quantiles(&it, estimators, series, first + k);
        }
        LK_TRY(lk_poll_if_long(it.leaves, &worker->error));
    }
    return LK_OK;
}

lk_status LK_PER_ISA(lk_weighted_windows)(const void *context, const lk_series *series, int count,
                                          int64_t first, int64_t last, lk_worker *worker) {
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        LK_TRY(first < end ? roll_series(context, one, first, end, worker) : LK_OK);
    }
    return LK_OK;
}
