#include "driver/matrix/pairs.h"

#include "core/error.h"
#include "driver/matrix/matrix.h"
#include "driver/scan.h"

enum {
    /* Results are computed this many at a time, or for this many windows' worth of rows. */
    RESULTS_AT_ONCE = 1024,
    WINDOWS_AT_ONCE = 10,
    /* The matrix is cut into square tiles, whose results should fit in this many doubles. */
    TILE_BUDGET = 1 << 21,
    NARROWEST_TILE = 4,
    ROWS_PER_ADVANCE = 512,
    /* What it costs to slide one pair of columns on by a row, and to start and finish a window that
     * is summed by itself. The unit is the product of one pair in one row of such a window. */
    COST_TO_SLIDE = 24,
    COST_OF_WINDOW = 200,
    FEWEST_COLUMNS_TO_SUM = 8
};

/* Some results of a series, whose rows have been copied to contiguous columns. */
typedef struct job {
    const lk_pairs *pairs;
    lk_series pair; /* All that the series of each pair have in common. */
    lk_column *columns;
    int64_t first; /* The first result that is wanted, as `pair` counts them. */
    int64_t count;
    int64_t pitch; /* Of the results of one pair. */
    int64_t tile;  /* The columns along a tile's side. */
    double *out;
    const lk_series *series;
} job;

/* The cells of columns `top` to `bottom` - 1 with columns `left` to `right` - 1. */
typedef struct tile {
    int64_t top;
    int64_t bottom;
    int64_t left;
    int64_t right;
} tile;

/* Write a tile's results, and their mirror images, a row of the matrix at a time. */
static void store_tile(const job *work, tile at, const double *results) {
    const int64_t across = work->series->field_stride;
    const int64_t down = work->pairs->width * across;
    const int64_t next_j = work->pitch;
    const int64_t next_i = (at.right - at.left) * next_j;
    for (int64_t r = 0; r < work->count; r++, results++) {
        double *matrix = work->out + r * work->series->out_stride;
        for (int64_t i = at.top; i < at.bottom; i++) {
            const double *from = results + (i - at.top) * next_i;
            for (int64_t j = at.left, end = lk_min(at.right, i + 1); j < end; j++, from += next_j) {
                matrix[i * down + j * across] = matrix[j * down + i * across] = *from;
            }
        }
    }
}

static lk_status roll_tile(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const lk_window_kernel *kernel = work->pairs->of_pair;
    const int64_t width = work->pairs->width;
    const int64_t top = index / lk_ceil_div(width, work->tile) * work->tile;
    const int64_t left = index % lk_ceil_div(width, work->tile) * work->tile;
    if (left > top) {
        return LK_OK;
    }
    const tile at = {top, lk_min(top + work->tile, width), left, lk_min(left + work->tile, width)};
    double *results = lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_TRANSPOSE],
                                     (at.bottom - top) * (at.right - left),
                                     (size_t)work->pitch * sizeof *results);
    if (results == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    for (int64_t i = top; i < at.bottom; i++) {
        lk_series series[LK_SERIES_PER_TASK];
        const int count = (int)(lk_min(at.right, i + 1) - left);
        for (int s = 0; s < count; s++) {
            series[s] = work->pair;
            series[s].data.x = work->columns[i];
            series[s].data.y = work->columns[left + s];
            series[s].out = results + ((i - top) * (at.right - left) + s) * work->pitch;
        }
        LK_TRY(kernel->roll(kernel->context, series, count, work->first, work->first + work->count,
                            worker));
    }
    store_tile(work, at, results + work->first);
    return LK_OK;
}

/* Whether the windows are so few that each is best summed by itself, as at the ends of months. */
static bool has_few_windows(const job *work) {
    const lk_bounds *bounds = &work->pair.bounds;
    if (!bounds->timed || work->pairs->pairwise || work->pairs->of_pair->of_all_columns == NULL ||
        work->pairs->width < FEWEST_COLUMNS_TO_SUM) {
        return false;
    }
    double cost = 0;
    for (int64_t k = 0; k < work->count; k++) {
        cost += (double)(bounds->table.hi[k] - bounds->table.lo[k] + COST_OF_WINDOW);
    }
    return cost < COST_TO_SLIDE * (double)bounds->rows;
}

static lk_status sum_window(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const lk_window_kernel *kernel = work->pairs->of_pair;
    const lk_bounds_table *table = &work->pair.bounds.table;
    const int64_t first = table->lo[index] - table->first_row;
    const int64_t rows = table->hi[index] - table->lo[index];
    const int width = (int)work->pairs->width;
    lk_column *columns =
        lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_TRANSPOSE], width, sizeof *columns);
    if (columns == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    for (int j = 0; j < width; j++) {
        columns[j] = lk_column_slice(&work->columns[j], first, rows);
    }
    const lk_column weights = lk_column_slice(&work->pair.data.weights, first, rows);
    const lk_destination to = {work->out + index * work->series->out_stride,
                               work->series->field_stride, work->series->min_samples};
    return kernel->of_all_columns(kernel->context, columns, width, &weights, &to, worker);
}

/* Describe a copy of the matrix. Unless deletion is pairwise, `bits` takes the complete rows. */
static void describe_columns(const job *work, const double *copy, int64_t pitch, int64_t rows,
                             uint8_t *bits) {
    bool any_missing = false;
    memset(bits, 0xFF, (size_t)rows / 8 + 1);
    for (int64_t j = 0; j < work->pairs->width; j++, copy += pitch) {
        lk_column *column = &work->columns[j];
        *column = lk_column_of(copy, rows);
        column->nan_is_missing = true;
        column->nan_is_missing = LK_DISPATCH(lk_any_missing)(column);
        if (column->nan_is_missing && !work->pairs->pairwise) {
            any_missing = true;
            for (int64_t row = 0; row < rows; row++) {
                bits[row >> 3] &= (uint8_t)~((unsigned)(isnan(copy[row]) != 0) << (row & 7));
            }
        }
    }
    for (int64_t j = 0; any_missing && j < work->pairs->width; j++) {
        work->columns[j].validity = bits;
    }
}

/* Make `work->pair` the `rows` rows from `start` on, with the windows of the results from `first`
 * on. Time windows get a table, for which `table` has room. */
static void slice_windows(job *work, int64_t first, int64_t start, int64_t rows, int64_t *table) {
    const lk_series *whole = work->series;
    lk_series *pair = &work->pair;
    *pair =
        (lk_series){.bounds = whole->bounds, .min_samples = whole->min_samples, .out_stride = 1};
    pair->data.weights = lk_column_slice(&whole->data.weights, start, rows);
    pair->results = pair->bounds.rows = rows;
    work->first = first - start;
    if (whole->bounds.timed) {
        lk_bounds_fill(&whole->bounds, first, work->count, table, table + work->count);
        pair->bounds.table = (lk_bounds_table){table, table + work->count, .first_row = start};
        pair->results = work->count;
        work->first = 0;
    }
    pair->field_stride = work->pitch = pair->results / 16 * 16 + 24; /* Odd in cache lines. */
}

static lk_status roll_range(const lk_pairs *pairs, const lk_series *series, int64_t first,
                            int64_t last, lk_worker *worker) {
    int64_t lo[2];
    int64_t hi[2];
    lk_bounds_fill(&series->bounds, first, 1, &lo[0], &hi[0]);
    lk_bounds_fill(&series->bounds, last - 1, 1, &lo[1], &hi[1]);
    /* A window of rows is found from the row of its result, so those rows are kept too. */
    const int64_t start = series->bounds.timed ? lo[0] : lk_min(lo[0], first);
    const int64_t rows = (series->bounds.timed ? hi[1] : lk_max(hi[1], last)) - start;
    const int64_t pitch = rows / 16 * 16 + 24;
    job work = {pairs, .count = last - first, .tile = LK_SERIES_PER_TASK,
                .out = series->out + first * series->out_stride, .series = series};
    work.columns = lk_scratch_get(&worker->scratch[0], pairs->width, sizeof *work.columns);
    double *copy = lk_scratch_get(&worker->scratch[1], pairs->width, (size_t)pitch * sizeof *copy);
    int64_t *table =
        lk_scratch_get(&worker->scratch[2], 2 * work.count + rows / 64 + 1, sizeof *table);
    if (work.columns == NULL || copy == NULL || table == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    const lk_sample sample = lk_sample_slice(&series->data, start, rows);
    lk_copy_columns(&sample, NULL, rows, copy, pitch);
    describe_columns(&work, copy, pitch, rows, (uint8_t *)(table + 2 * work.count));
    slice_windows(&work, first, start, rows, table);
    const double nanoseconds = pairs->kernel.nanoseconds_per_row * (double)rows;
    if (has_few_windows(&work)) {
        return lk_parallel(work.count, nanoseconds / 2, sum_window, &work, &worker->error);
    }
    while (work.tile > NARROWEST_TILE &&
           work.tile * work.tile * lk_max(work.pitch, rows) > TILE_BUDGET) {
        work.tile /= 2;
    }
    const int64_t tiles = lk_ceil_div(pairs->width, work.tile);
    return lk_parallel(tiles * tiles, nanoseconds, roll_tile, &work, &worker->error);
}

static lk_status roll(const void *context, const lk_series *series, int count, int64_t first,
                      int64_t last, lk_worker *worker) {
    for (const lk_series *one = series; one < series + count; one++) {
        const int64_t end = lk_min(last, one->results);
        for (int64_t from = first, to; from < end; from = to) {
            int64_t lo;
            int64_t hi;
            lk_bounds_fill(&one->bounds, from, 1, &lo, &hi);
            const int64_t window = one->bounds.timed ? hi - lo : one->bounds.length;
            const int64_t step = lk_max(RESULTS_AT_ONCE, WINDOWS_AT_ONCE * lk_min(window, end));
            to = one->bounds.expanding || end - from < step + step / 2 ? end : from + step;
            LK_TRY(from == first ? LK_OK : lk_poll(&worker->error));
            LK_TRY(roll_range(context, one, from, to, worker));
        }
    }
    return LK_OK;
}

/* Advance a pair whose statistic joins states, as an expanding window of a stream does. */
static void join_rows(const lk_window_kernel *kernel, double *state, const lk_sample *rows,
                      lk_destination to) {
    const lk_incremental *states = kernel->incremental;
    const bool weighted = lk_given(&rows->weights);
    for (int64_t k = 0; k < rows->x.length; k++, to.out++) {
        const double row[] = {lk_column_real(&rows->x, k), lk_column_real(&rows->y, k),
                              weighted ? lk_column_real(&rows->weights, k) : 1};
        if (!isnan(row[0]) && !isnan(row[1]) &&
            (!weighted || lk_column_present(&rows->weights, k))) {
            double own[LK_LARGEST_JOINED_STATE];
            states->of_row(kernel->context, row, own);
            states->join(kernel->context, state, own, state);
        }
        states->finalize(kernel->context, state, NULL, &to);
    }
}

/* Copy a column with NaN for its own missing rows, and for those that are NaN in `gaps`. */
static lk_column masked_copy(const lk_sample *rows, int64_t j, const double *gaps, double *to) {
    const lk_column column = lk_sample_column(rows, j);
    LK_DISPATCH(lk_copy_marked)(&column, INFINITY, to);
    for (int64_t k = 0; k < column.length; k++) {
        to[k] = isnan(gaps[k]) ? NAN : to[k];
    }
    return (lk_column){to, column.length, 1, .nan_is_missing = true};
}

static void advance_block(const lk_pairs *pairs, double *state, const lk_sample *rows,
                          const lk_column *times, const lk_destination *to) {
    const lk_window_kernel *kernel = pairs->of_pair;
    const size_t bytes = (size_t)rows->x.length * sizeof(double);
    double gaps[ROWS_PER_ADVANCE];
    double values[2][ROWS_PER_ADVANCE];
    memset(gaps, 0, bytes);
    for (int64_t j = 0; j < pairs->width && !pairs->pairwise; j++) {
        memcpy(gaps, masked_copy(rows, j, gaps, values[0]).values, bytes);
    }
    for (int64_t i = 0; i < pairs->width; i++) {
        lk_sample pair = {masked_copy(rows, i, gaps, values[0]), .weights = rows->weights};
        for (int64_t j = 0; j <= i; j++, state += kernel->incremental->state_size) {
            pair.y = masked_copy(rows, j, gaps, values[1]);
            lk_destination cell = *to;
            cell.out += (i * pairs->width + j) * to->field_stride;
            if (kernel->incremental->advance != NULL) {
                kernel->incremental->advance(kernel->context, state, &pair, times, &cell);
            } else {
                join_rows(kernel, state, &pair, cell);
            }
            memmove(to->out + (j * pairs->width + i) * to->field_stride, cell.out, bytes);
        }
    }
}

/* The state is that of each pair in turn. */
static void advance(const void *context, double *state, const lk_sample *rows,
                    const lk_column *times, const lk_destination *to) {
    for (int64_t first = 0; first < rows->x.length; first += ROWS_PER_ADVANCE) {
        const int64_t count = lk_min(ROWS_PER_ADVANCE, rows->x.length - first);
        const lk_sample part = lk_sample_slice(rows, first, count);
        const lk_column own_times = times ? lk_column_slice(times, first, count + 1) : part.x;
        lk_destination next = *to;
        next.out += first;
        advance_block(context, state, &part, times ? &own_times : NULL, &next);
    }
}

const lk_window_kernel *lk_for_all_pairs(const lk_call *call, const lk_window *window,
                                         const lk_window_kernel *of_pair, lk_pairs *storage) {
    const int64_t width = call->wide->width;
    const int64_t pairs = width * (width + 1) / 2;
    *storage = (lk_pairs){.of_pair = of_pair, .width = width, .pairwise = call->wide->pairwise};
    storage->kernel = (lk_window_kernel){.roll = roll,
                                         .context = storage,
                                         .fields = (int)(width * width),
                                         .nanoseconds_per_row =
                                             (double)pairs * (of_pair->nanoseconds_per_row + 2),
                                         .fields_are_adjacent = true};
    if (of_pair->incremental != NULL && lk_window_holds_all_so_far(window)) {
        storage->incremental = (lk_incremental){
            .state_size = (int)(pairs * of_pair->incremental->state_size), .advance = advance};
        storage->kernel.incremental = &storage->incremental;
    }
    return &storage->kernel;
}
