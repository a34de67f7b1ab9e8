#include "driver/partition.h"

#include "core/error.h"
#include "driver/repeats.h"
#include "driver/scan.h"

static const double NANOSECONDS_PER_TASK = 100e3;

enum {
    /* A task starts by reading a whole window, so it holds many windows' worth of results. */
    WINDOWS_PER_TASK = 32,
    /* Neighbouring columns of an array are transposed about this many results at a time, */
    TRANSPOSED_RESULTS = 1024,
    WINDOWS_PER_TRANSPOSE = 4,
    /* unless their windows span more rows than this. */
    MOST_TRANSPOSED_ROWS = 1 << 16,
    /* The bounds of time windows are tabulated about this many at a time, to stay in the cache. */
    TABULATED_RESULTS = 8192,
    /* Windows at chosen times may lie far apart. A kernel prepares all rows from its first window
     * to its last, so it is restarted after a gap of more rows than this, */
    LONGEST_GAP = 256,
    /* and when those rows exceed both this number and this many windows. */
    ROWS_PER_CALL = 1 << 14,
    WINDOWS_PER_CALL = 8
};

typedef struct job {
    const lk_window_kernel *kernel;
    const lk_series *series;
    int count;
    int64_t results;
    const int64_t *cuts; /* The first result of each task, and then where the last ends. */
} job;

int64_t lk_shortest_task(const lk_window_kernel *kernel) {
    return lk_max((int64_t)(NANOSECONDS_PER_TASK / kernel->nanoseconds_per_row), 1);
}

/* The most rows that any series must read to start at `result`. */
static int64_t window_at(const job *work, int64_t result) {
    int64_t longest = 0;
    for (const lk_series *one = work->series; one < work->series + work->count; one++) {
        const lk_bounds *bounds = &one->bounds;
        int64_t lo = 0;
        int64_t hi = bounds->timed ? bounds->rows : lk_min(bounds->length, bounds->rows);
        if (result < one->results) {
            if (bounds->timed && !bounds->expanding) {
                lk_bounds_fill(bounds, result, 1, &lo, &hi);
            }
            longest = lk_max(longest, hi - lo);
        }
    }
    return longest;
}

/* The end of a range of results from `first` that is at least `least` and `windows` windows long.
 * Each range is sized by its own first window, so a burst of rows is never read over and over. */
static int64_t cut_after(const job *work, int64_t first, int64_t least, int64_t windows) {
    return work->results - first <= least
               ? work->results
               : lk_min(first + lk_max(least, windows * window_at(work, first)), work->results);
}

/* Whether the series are neighbouring columns of one array, with the same windows. Read one at a
 * time, each would use a single value of every cache line. */
static bool are_adjacent_columns(const lk_series *series, int count) {
    const lk_column *x = &series->data.x;
    bool found = count > 1 && x->stride != 1 && x->validity == NULL && x->length > 0 &&
                 !series->bounds.chosen_times;
    for (int s = 1; s < count && found; s++) {
        found = series[s].data.x.values == (const double *)x->values + s &&
                series[s].out == series->out + s && series[s].data.x.length == x->length &&
                series[s].bounds.times == series->bounds.times &&
                series[s].bounds.at == series->bounds.at;
    }
    return found;
}

/* The slice of a series that has `rows` rows from `start`, with their results. */
static lk_series slice_of(const lk_series *whole, int64_t start, int64_t rows) {
    lk_series part = *whole;
    part.data = lk_sample_slice(&whole->data, start, rows);
    part.results = part.bounds.rows = rows;
    part.bounds.table.first_result -= start;
    part.bounds.table.first_row += start;
    return part;
}

static lk_status call_kernel(const lk_window_kernel *kernel, const lk_series *series, int count,
                             int64_t first, int64_t last, lk_worker *worker) {
    return kernel->needs_own_row != NULL
               ? kernel->roll(kernel->context, series, count, first, last, worker)
               : lk_roll_without_repeats(kernel, series, count, first, last, worker);
}

/* Copy neighbouring columns to contiguous scratch, run the kernel there, and copy its results back.
 */
static lk_status roll_transposed(const job *work, int64_t first, int64_t last, lk_worker *worker) {
    const lk_window_kernel *kernel = work->kernel;
    const lk_series *lead = work->series;
    int64_t lo[2];
    int64_t hi[2];
    lk_bounds_fill(&lead->bounds, first, 1, &lo[0], &hi[0]);
    lk_bounds_fill(&lead->bounds, last - 1, 1, &lo[1], &hi[1]);
    const int64_t start = lk_min(lo[0], first);
    const int64_t rows = lk_max(hi[1], last) - start;
    if (rows > MOST_TRANSPOSED_ROWS) {
        return call_kernel(kernel, lead, work->count, first, last, worker);
    }
    const int64_t pitch = (rows / 8 + 1) * 8 | 8; /* Odd in cache lines, against aliasing. */
    const int64_t plane = pitch * work->count;
    double *values = lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_TRANSPOSE],
                                    plane * (1 + kernel->fields), sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    const lk_column source = lk_column_slice(&lead->data.x, start, rows);
    LK_DISPATCH(lk_transpose)(source.values, source.stride, values, pitch, rows, work->count);
    lk_series parts[LK_SERIES_PER_TASK];
    for (int s = 0; s < work->count; s++) {
        parts[s] = slice_of(&lead[s], start, rows);
        parts[s].data.x.values = values + s * pitch;
        parts[s].data.x.stride = parts[s].out_stride = 1;
        parts[s].out = values + plane + s * pitch;
        parts[s].field_stride = plane;
    }
    LK_TRY(call_kernel(kernel, parts, work->count, first - start, last - start, worker));
    for (int field = 0; field < kernel->fields; field++) {
        LK_DISPATCH(lk_transpose)(parts->out + field * plane + (first - start), pitch,
                                  lead->out + field * lead->field_stride + first * lead->out_stride,
                                  lead->out_stride, work->count, last - first);
    }
    return LK_OK;
}

/* Results `first` to `last` - 1 of series that have row windows, or a table of their bounds. */
static lk_status roll_range(const job *work, int64_t first, int64_t last, lk_worker *worker) {
    if (!are_adjacent_columns(work->series, work->count)) {
        return call_kernel(work->kernel, work->series, work->count, first, last, worker);
    }
    for (int64_t from = first, to; from < last; from = to) {
        to = lk_min(cut_after(work, from, TRANSPOSED_RESULTS, WINDOWS_PER_TRANSPOSE), last);
        LK_TRY(roll_transposed(work, from, to, worker));
    }
    return LK_OK;
}

/* The same for windows at chosen times, in runs of those that lie close together. */
static lk_status roll_in_clusters(const job *work, int64_t first, int64_t last, lk_worker *worker) {
    const int64_t *lo = work->series->bounds.table.lo;
    const int64_t *hi = work->series->bounds.table.hi;
    int64_t unpolled_rows = 0;
    for (int64_t from = 0, to = 1; first + from < last; from = to++) {
        const int64_t most = lk_max(ROWS_PER_CALL, WINDOWS_PER_CALL * (hi[from] - lo[from]));
        while (first + to < last && lo[to] - hi[to - 1] <= LONGEST_GAP &&
               hi[to] - lo[from] <= most) {
            to++;
        }
        LK_TRY(roll_range(work, first + from, first + to, worker));
        unpolled_rows += hi[to - 1] - lo[from];
        if (unpolled_rows > ROWS_PER_CALL) {
            unpolled_rows = 0;
            LK_TRY(lk_poll(&worker->error));
        }
    }
    return LK_OK;
}

/* The same for series with the same time windows, whose bounds it tabulates. */
static lk_status roll_by_time(const job *work, int64_t first, int64_t last, lk_worker *worker) {
    const lk_bounds *bounds = &work->series->bounds;
    const bool may_have_gaps = bounds->chosen_times && !bounds->expanding;
    lk_series tabulated[LK_SERIES_PER_TASK];
    memcpy(tabulated, work->series, (size_t)work->count * sizeof *tabulated);
    const job part = {work->kernel, tabulated, work->count, work->results};
    for (int64_t from = first, to; from < last; from = to) {
        LK_TRY(from == first ? LK_OK : lk_poll(&worker->error));
        to = lk_min(cut_after(work, from, TABULATED_RESULTS, WINDOWS_PER_TASK), last);
        int64_t *memory = lk_scratch_get(&worker->scratch[LK_DRIVER_SLOT_BOUNDS],
                                         (to - from) * (2 - bounds->expanding), sizeof *memory);
        if (memory == NULL) {
            return LK_NO_MEMORY(&worker->error);
        }
        const lk_bounds_table table =
            LK_DISPATCH(lk_tabulate_bounds)(bounds, from, to - from, memory);
        for (int s = 0; s < work->count; s++) {
            tabulated[s].bounds.table = table;
        }
        LK_TRY((may_have_gaps ? roll_in_clusters : roll_range)(&part, from, to, worker));
    }
    return LK_OK;
}

static bool have_same_times(const lk_series *a, const lk_series *b) {
    return a->bounds.times == b->bounds.times && a->bounds.at == b->bounds.at &&
           a->bounds.rows == b->bounds.rows && a->results == b->results;
}

static lk_status run_task(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const int64_t first = work->cuts[index];
    const int64_t last = work->cuts[index + 1];
    if (!work->series->bounds.timed) {
        return roll_range(work, first, last, worker);
    }
    for (int s = 0; s < work->count;) {
        job alike = {work->kernel, &work->series[s], 1, work->series[s].results};
        for (s++; s < work->count && have_same_times(alike.series, &work->series[s]); s++) {
            alike.count++;
        }
        LK_TRY(roll_by_time(&alike, first, lk_min(last, alike.results), worker));
    }
    return LK_OK;
}

static lk_status partition(const lk_window_kernel *kernel, const lk_series *series, int count,
                           int64_t first, lk_worker *worker) {
    job work = {.kernel = kernel, .series = series, .count = count};
    double total = 0;
    for (int s = 0; s < count; s++) {
        work.results = lk_max(work.results, series[s].results);
        total += (double)(series[s].results - first);
    }
    const int64_t least = lk_shortest_task(kernel);
    if (cut_after(&work, first, least, WINDOWS_PER_TASK) == work.results) {
        const int64_t whole[] = {first, work.results};
        work.cuts = whole;
        return work.results == 0 ? LK_OK : run_task(&work, 0, worker);
    }
    int64_t *cuts = lk_alloc(work.results / least + 2, sizeof *cuts);
    if (cuts == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    int64_t tasks = 0;
    for (cuts[0] = first; cuts[tasks] < work.results; tasks++) {
        cuts[tasks + 1] = cut_after(&work, cuts[tasks], least, WINDOWS_PER_TASK);
    }
    work.cuts = cuts;
    const lk_status status =
        lk_parallel(tasks, total * kernel->nanoseconds_per_row, run_task, &work, &worker->error);
    lk_free(cuts);
    return status;
}

lk_status lk_roll_partitioned(const lk_window_kernel *kernel, const lk_series *series, int count,
                              lk_worker *worker) {
    return partition(kernel, series, count, 0, worker);
}

lk_status lk_roll_from(const lk_window_kernel *kernel, const lk_series *series, int64_t first,
                       lk_worker *worker) {
    return partition(kernel, series, 1, first, worker);
}
