#include "driver/pieces.h"

#include "core/error.h"
#include "driver/scan.h"

static const double NANOSECONDS_PER_PIECE = 100e3;

enum {
    /* A piece starts by reading a whole window, so it holds many windows' worth of results. */
    WINDOWS_PER_PIECE = 32,
    /* Neighbouring columns of an array are turned into rows about this many results at a time, */
    TURNED_RESULTS = 1024,
    /* unless their windows span more rows than this. */
    MOST_TURNED_ROWS = 1 << 16
};

typedef struct job {
    const lk_roller *roller;
    const lk_series *series;
    int count;
    int64_t results;
    int64_t longest_window;
    int64_t piece;
} job;

int64_t lk_least_piece(const lk_roller *roller) {
    return lk_max((int64_t)(NANOSECONDS_PER_PIECE / roller->nanoseconds_per_row), 1);
}

/* Exact for row windows, and judged from a few results for time windows. */
static int64_t longest_window(const lk_series *series) {
    enum { PROBES = 8 };
    if (!series->bounds.timed) {
        return lk_min(series->bounds.length, series->bounds.rows);
    }
    int64_t longest = 0;
    for (int probe = 1; probe <= PROBES && series->results > 0; probe++) {
        int64_t lo;
        int64_t hi;
        lk_bounds_fill(&series->bounds, (series->results - 1) * probe / PROBES, 1, &lo, &hi);
        longest = lk_max(longest, hi - lo);
    }
    return longest;
}

/* Whether the series are neighbouring columns of one array, with the same windows. Read one at a
 * time, each would use a single value of every cache line. */
static bool side_by_side(const lk_series *series, int count) {
    const lk_column *x = &series->data.x;
    bool found = count > 1 && x->stride != 1 && x->validity == NULL && x->length > 0 &&
                 series->bounds.at == series->bounds.times;
    for (int s = 1; s < count && found; s++) {
        found = series[s].data.x.values == (const double *)x->values + s &&
                series[s].out == series->out + s && series[s].data.x.length == x->length &&
                series[s].bounds.times == series->bounds.times &&
                series[s].bounds.at == series->bounds.at;
    }
    return found;
}

/* The series cut down to `rows` rows from `start`, with their results. */
static lk_series part_of(const lk_series *whole, int64_t start, int64_t rows) {
    lk_series part = *whole;
    part.data = lk_sample_slice(&whole->data, start, rows);
    part.results = part.bounds.rows = rows;
    if (part.bounds.timed) {
        part.bounds.at = part.bounds.times = (const int64_t *)whole->bounds.times + start;
    }
    return part;
}

static lk_status roll_turned(const job *work, int64_t first, int64_t last, lk_worker *worker) {
    const lk_roller *roller = work->roller;
    const lk_series *lead = work->series;
    int64_t lo[2];
    int64_t hi[2];
    lk_bounds_fill(&lead->bounds, first, 1, &lo[0], &hi[0]);
    lk_bounds_fill(&lead->bounds, last - 1, 1, &lo[1], &hi[1]);
    const int64_t start = lk_min(lo[0], first);
    const int64_t rows = lk_max(hi[1], last) - start;
    if (rows > MOST_TURNED_ROWS) {
        return roller->roll(roller->context, lead, work->count, first, last, worker);
    }
    const int64_t pitch = (rows / 8 + 1) * 8 | 8; /* An odd number of cache lines. */
    const int64_t plane = pitch * work->count;
    double *values =
        lk_scratch_get(&worker->scratch[3], plane * (1 + roller->fields), sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    const lk_column source = lk_column_slice(&lead->data.x, start, rows);
    LK_DISPATCH(lk_transpose)(source.values, source.stride, values, pitch, rows, work->count);
    lk_series parts[LK_SERIES_PER_PIECE];
    for (int s = 0; s < work->count; s++) {
        parts[s] = part_of(&lead[s], start, rows);
        parts[s].data.x.values = values + s * pitch;
        parts[s].data.x.stride = parts[s].out_stride = 1;
        parts[s].out = values + plane + s * pitch;
        parts[s].field_stride = plane;
    }
    LK_TRY(roller->roll(roller->context, parts, work->count, first - start, last - start, worker));
    for (int field = 0; field < roller->fields; field++) {
        LK_DISPATCH(lk_transpose)(parts->out + field * plane + (first - start), pitch,
                                  lead->out + field * lead->field_stride + first * lead->out_stride,
                                  lead->out_stride, work->count, last - first);
    }
    return LK_OK;
}

static lk_status roll_piece(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const int64_t first = index * work->piece;
    const int64_t last = lk_min(first + work->piece, work->results);
    if (!side_by_side(work->series, work->count)) {
        return work->roller->roll(work->roller->context, work->series, work->count, first, last,
                                  worker);
    }
    const int64_t step = lk_max(TURNED_RESULTS, 4 * work->longest_window);
    for (int64_t from = first; from < last; from += step) {
        LK_TRY(roll_turned(work, from, lk_min(from + step, last), worker));
    }
    return LK_OK;
}

lk_status lk_roll_pieces(const lk_roller *roller, const lk_series *series, int count,
                         lk_worker *worker) {
    job work = {.roller = roller, .series = series, .count = count};
    int longest = 0;
    double total = 0;
    for (int s = 0; s < count; s++) {
        longest = series[s].results > series[longest].results ? s : longest;
        total += (double)series[s].results;
    }
    work.results = series[longest].results;
    if (work.results == 0) {
        return LK_OK;
    }
    work.longest_window = longest_window(&series[longest]);
    work.piece = lk_max(lk_least_piece(roller), WINDOWS_PER_PIECE * work.longest_window);
    const int64_t pieces = lk_ceil_div(work.results, work.piece);
    if (pieces == 1) {
        return roll_piece(&work, 0, worker);
    }
    return lk_parallel(pieces, total * roller->nanoseconds_per_row, roll_piece, &work,
                       &worker->error);
}
