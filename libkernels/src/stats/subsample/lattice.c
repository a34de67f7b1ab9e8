#include "stats/subsample/lattice.h"

#include "core/error.h"
#include "core/threads.h"
#include "order/sort.h"

/* How far a coordinate may lie from a site, in steps of the lattice. It admits coordinates that
 * were rounded, or kept as float32. */
static const double TOLERANCE = 0.02;

/* A box may have this many sites for each row, and this many more. */
enum { SITES_PER_ROW = 32, SPARE_SITES = 1 << 16 };

typedef struct axis {
    lk_column column;
    int64_t base; /* Subtracted from integers and times first, to keep their steps exact. */
    double origin;
    double step;
    double side;
} axis;

typedef struct lattice {
    axis axes[LK_AXES];
    int dimensions;
    int64_t *rows; /* Those that have a value and all coordinates. */
    int64_t count;
    double *scratch; /* Two numbers for each of them. */
    lk_error *error;
} lattice;

static lk_status poll_sometimes(const lattice *job, int64_t index) {
    return index % (1 << 20) == 0 && index > 0 ? lk_poll(job->error) : LK_OK;
}

static double coordinate(const axis *along, int64_t row) {
    if (along->column.type == LK_FLOAT64) {
        return lk_column_real(&along->column, row);
    }
    const int64_t value = lk_column_integer(&along->column, row);
    const uint64_t above = (uint64_t)value - (uint64_t)along->base;
    return value >= along->base ? (double)above : -(double)(0 - above);
}

static double steps_to(const axis *along, int64_t row) {
    return (coordinate(along, row) - along->origin) / along->step;
}

static bool is_near_integer(double steps) { return fabs(steps - floor(steps + 0.5)) <= TOLERANCE; }

static lk_status adopt_columns(lattice *job, int64_t rows, const lk_subsample_options *options) {
    for (; job->dimensions < LK_AXES && options->coords[job->dimensions]; job->dimensions++) {
        lk_column *column = &job->axes[job->dimensions].column;
        LK_TRY(
            lk_column_adopt(options->coords[job->dimensions], "coords", true, column, job->error));
        column->nan_is_missing |= options->nan_policy == LK_NAN_OMIT && column->type == LK_FLOAT64;
        if (column->length != rows) {
            return LK_INVALID(job->error,
                              "coords has %lld rows but x has %lld; pass one for each value",
                              (long long)column->length, (long long)rows);
        }
    }
    return LK_OK;
}

static lk_status keep_if_located(lattice *job, int64_t row) {
    for (const axis *along = job->axes; along < job->axes + job->dimensions; along++) {
        const lk_column *column = &along->column;
        if (!lk_column_present(column, row) ||
            (column->type != LK_FLOAT64 && lk_column_integer(column, row) == INT64_MIN)) {
            return LK_OK;
        }
    }
    for (const axis *along = job->axes; along < job->axes + job->dimensions; along++) {
        const double value = coordinate(along, row);
        if (!(fabs(value) < 1e300)) {
            return LK_INVALID(job->error, "coords has %g at row %lld; %s",
                              isnan(value) ? NAN : value, (long long)row,
                              isnan(value) ? "correct it, or skip its row with nan_policy='omit'"
                                           : "use finite coordinates, below 1e300");
        }
    }
    job->rows[job->count++] = row;
    return poll_sometimes(job, job->count);
}

/* The end of the group of sorted gaps that are alike from `first` on. */
static int64_t end_of_alike(const double *gaps, int64_t count, int64_t first) {
    int64_t end = first;
    while (end < count && gaps[end] <= gaps[first] * (1 + 2 * TOLERANCE)) {
        end++;
    }
    return end;
}

/* The smallest gap that is common. Were it simply the smallest, one mistyped coordinate would make
 * a finer lattice on which no two sites are neighbours. */
static double usual_gap(const double *gaps, int64_t count) {
    int64_t most = 0;
    for (int64_t first = 0, end; first < count; first = end) {
        end = end_of_alike(gaps, count, first);
        most = lk_max(most, end - first);
    }
    const int64_t enough = lk_min(most, lk_max(3, most / 2));
    int64_t first = 0;
    int64_t end = end_of_alike(gaps, count, first);
    while (end - first < enough) {
        first = end;
        end = end_of_alike(gaps, count, first);
    }
    double excess = 0;
    for (int64_t i = first; i < end; i++) {
        excess += gaps[i] - gaps[first];
    }
    return gaps[first] + excess / (double)(end - first);
}

/* Refine the origin and the step. If every gap is an integer number of steps, the two extreme
 * coordinates give the best fit. Otherwise the origin is put at a gap of one step, so that the
 * error names the stray row and not a good one. */
static void fit_steps(axis *along, const double *sorted, int64_t count) {
    double steps = 0;
    bool even = true;
    for (int64_t i = count - 1; i > 0; i--) {
        const double gap = (sorted[i] - sorted[i - 1]) / along->step;
        steps += floor(gap + 0.5);
        even = even && (is_near_integer(gap) || gap > 1e6);
        along->origin = fabs(gap - 1) <= 2 * TOLERANCE ? sorted[i - 1] : along->origin;
    }
    along->side = steps + 1;
    if (even) {
        along->origin = sorted[0];
        along->step = (sorted[count - 1] - sorted[0]) / steps;
    }
}

static lk_status fit_axis(const lattice *job, axis *along) {
    const int64_t count = job->count;
    double *sorted = job->scratch;
    double *gaps = sorted + count;
    if (along->column.type != LK_FLOAT64) {
        along->base = lk_column_integer(&along->column, job->rows[0]);
    }
    for (int64_t i = 0; i < count; i++) {
        sorted[i] = coordinate(along, job->rows[i]);
    }
    LK_TRY(lk_sort(sorted, count, job->error));
    /* 0.1 + 0.2 and 0.3 are one place. */
    const double rounding = 0x1p-48 * fmax(fabs(sorted[count / 8]), fabs(sorted[count * 7 / 8]));
    int64_t n_gaps = 0;
    for (int64_t i = 1; i < count; i++) {
        gaps[n_gaps] = sorted[i] - sorted[i - 1];
        n_gaps += gaps[n_gaps] > rounding;
    }
    along->origin = sorted[0];
    along->step = INFINITY;
    along->side = 1;
    if (n_gaps > 0) {
        LK_TRY(lk_sort(gaps, n_gaps, job->error));
        along->step = usual_gap(gaps, n_gaps);
        fit_steps(along, sorted, count);
    }
    return LK_OK;
}

static lk_status check_box(const lattice *job, int64_t *sides) {
    double sites = 1;
    for (int i = 0; i < job->dimensions; i++) {
        sites *= job->axes[i].side;
    }
    if (!(sites <= (double)(SITES_PER_ROW * job->count + SPARE_SITES))) {
        return LK_INVALID(job->error,
                          "coords span a bounding box of %.6g sites for only %lld rows; remove "
                          "stray rows, and round the rest to the lattice that they lie on",
                          sites, (long long)job->count);
    }
    for (int i = 0; i < job->dimensions; i++) {
        sides[i] = (int64_t)job->axes[i].side;
    }
    return LK_OK;
}

static lk_status find_site(const lattice *job, int64_t row, int64_t *site) {
    *site = 0;
    for (int i = 0; i < job->dimensions; i++) {
        const axis *along = &job->axes[i];
        const double steps = steps_to(along, row);
        if (!is_near_integer(steps)) {
            return LK_INVALID(job->error,
                              "row %lld of coords is off the lattice: in column %d it lies %.3g of "
                              "a step from the nearest site, where a step is %g; correct it, or "
                              "for a series that is unevenly spaced, such as months, sort the rows "
                              "and leave coords out",
                              (long long)row, i, fabs(steps - floor(steps + 0.5)), along->step);
        }
        /* Only an axis with a stray row, which is refused, can give a place outside the box. */
        const int64_t side = (int64_t)along->side;
        *site = *site * side + lk_clamp((int64_t)(steps + 0.5), 0, side - 1);
    }
    return LK_OK;
}

static lk_status refuse_repeat(const lattice *job, const int64_t *sites, int64_t later) {
    int64_t earlier = 0;
    while (sites[earlier] != sites[later]) {
        earlier++;
    }
    return LK_INVALID(job->error,
                      "row %lld of coords repeats row %lld; pass one value for each site, such as "
                      "the mean of its rows",
                      (long long)job->rows[later], (long long)job->rows[earlier]);
}

static lk_status fill(const lattice *job, const lk_column *x, const int64_t *sides,
                      double **values) {
    int64_t *sites = (int64_t *)job->scratch;
    for (int64_t i = 0; i < job->count; i++) {
        LK_TRY(find_site(job, job->rows[i], &sites[i]));
        LK_TRY(poll_sometimes(job, i));
    }
    const int64_t volume = sides[0] * sides[1] * sides[2];
    double *grid = *values = lk_alloc(volume, sizeof *grid);
    if (grid == NULL) {
        return LK_NO_MEMORY(job->error);
    }
    for (int64_t site = 0; site < volume; site++) {
        grid[site] = NAN;
    }
    for (int64_t i = 0; i < job->count; i++) {
        LK_TRY(isnan(grid[sites[i]]) ? poll_sometimes(job, i) : refuse_repeat(job, sites, i));
        grid[sites[i]] = lk_column_real(x, job->rows[i]);
    }
    return LK_OK;
}

static lk_status place(lattice *job, const lk_column *x, const lk_runs *rows, int64_t *sides,
                       double **values) {
    for (int64_t i = 0; i < rows->count; i++) {
        for (int64_t row = rows->at[i].start; row < lk_run_end(rows->at[i]); row++) {
            LK_TRY(keep_if_located(job, row));
        }
    }
    job->dimensions = job->count == 0 ? 0 : job->dimensions;
    for (int i = 0; i < job->dimensions; i++) {
        LK_TRY(fit_axis(job, &job->axes[i]));
    }
    sides[0] = sides[1] = sides[2] = 1;
    LK_TRY(check_box(job, sides));
    return fill(job, x, sides, values);
}

lk_status lk_place_rows(const lk_column *x, const lk_runs *rows,
                        const lk_subsample_options *options, int64_t *sides, double **values,
                        lk_error *error) {
    lattice job = {.error = error};
    LK_TRY(adopt_columns(&job, x->length, options));
    job.rows = lk_alloc(rows->total, sizeof *job.rows);
    job.scratch = lk_alloc(rows->total, 2 * sizeof *job.scratch);
    const lk_status status = job.rows == NULL || job.scratch == NULL
                                 ? LK_NO_MEMORY(error)
                                 : place(&job, x, rows, sides, values);
    lk_free(job.rows);
    lk_free(job.scratch);
    return status;
}
