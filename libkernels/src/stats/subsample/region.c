#include "stats/subsample/region.h"

#include "core/error.h"
#include "core/threads.h"
#include "driver/scan.h"
#include "stats/subsample/lattice.h"

/* Rows are scanned in chunks, which are still in the cache for the second pass. */
enum { CHUNK = 512, ROWS_BETWEEN_POLLS = 1 << 20 };

typedef struct scan {
    lk_column x;
    const uint8_t *mask;
    lk_point grid;
    lk_runs *sites;
    lk_error *error;
} scan;

static lk_status refuse_nan(const scan *job, int64_t site) {
    static const char FIX[] = "and nan_policy is 'raise'; remove it, or leave it out of the region "
                              "with nan_policy='omit' or a mask";
    const lk_point place = lk_place_of(job->grid, site);
    const long long at[] = {place.along[0], place.along[1], place.along[2]};
    if (job->grid.along[0] > 1) {
        return LK_INVALID(job->error, "x has NaN at [%lld, %lld, %lld] %s", at[0], at[1], at[2],
                          FIX);
    }
    return job->grid.along[1] > 1
               ? LK_INVALID(job->error, "x has NaN at [%lld, %lld] %s", at[1], at[2], FIX)
               : LK_INVALID(job->error, "x has NaN at row %lld %s", at[2], FIX);
}

/* Add the rows that have a value, among some that the mask lets through. */
static lk_status add_present(const scan *job, int64_t line, int64_t first, int64_t length) {
    const lk_column rows = lk_column_slice(&job->x, first, length);
    const int64_t nan =
        rows.nan_is_missing ? -1 : LK_DISPATCH(lk_find_outside)(&rows, -INFINITY, INFINITY);
    if (nan >= 0) {
        return refuse_nan(job, first + nan);
    }
    if (lk_column_is_plain(&rows) || !LK_DISPATCH(lk_any_missing)(&rows)) {
        return lk_runs_join(job->sites, first, length, line, job->error);
    }
    for (int64_t row = 0; row < length; row++) {
        const int64_t start = row;
        while (row < length && lk_column_present(&rows, row)) {
            row++;
        }
        if (row > start) {
            LK_TRY(lk_runs_join(job->sites, first + start, row - start, line, job->error));
        }
    }
    return LK_OK;
}

static lk_status add_chunk(const scan *job, int64_t line, int64_t first, int64_t last) {
    if (job->mask == NULL) {
        return add_present(job, line, first, last - first);
    }
    for (int64_t row = first; row < last; row++) {
        if (job->mask[row] != 0) {
            const uint8_t *outside = memchr(job->mask + row, 0, (size_t)(last - row));
            const int64_t end = outside == NULL ? last : outside - job->mask;
            LK_TRY(add_present(job, line, row, end - row));
            row = end;
        }
    }
    return LK_OK;
}

static lk_status find_sites(const scan *job) {
    const int64_t width = job->grid.along[2];
    int64_t next_poll = ROWS_BETWEEN_POLLS;
    for (int64_t line = 0; line < job->x.length; line += width) {
        for (int64_t first = line; first < line + width; first += CHUNK) {
            LK_TRY(add_chunk(job, line, first, lk_min(first + CHUNK, line + width)));
            if (first >= next_poll) {
                next_poll += ROWS_BETWEEN_POLLS;
                LK_TRY(lk_poll(job->error));
            }
        }
    }
    return LK_OK;
}

/* Sides of 1 move to the front, so that a column vector is a series and its runs are long. */
static lk_point squeezed(const int64_t *sides) {
    lk_point grid = {{1, 1, 1}};
    for (int from = LK_AXES - 1, to = LK_AXES - 1; from >= 0; from--) {
        if (sides[from] > 1) {
            grid.along[to--] = sides[from];
        }
    }
    return grid;
}

static lk_status grid_of(const lk_subsample_options *options, int64_t rows, lk_point *grid,
                         lk_error *error) {
    const int64_t *sides = options->grid;
    if (sides[0] == 0 && sides[1] == 0 && sides[2] == 0) {
        *grid = (lk_point){{1, 1, lk_max(rows, 1)}};
        return LK_OK;
    }
    if (options->coords[0] != NULL) {
        return LK_INVALID(error, "x is a grid and has coords too; pass one value for each row of "
                                 "coords, or a grid alone");
    }
    int64_t rest = rows;
    for (int axis = 0; axis < LK_AXES; axis++) {
        const int64_t side = sides[axis] == 0 ? 1 : sides[axis];
        rest = side > 0 && rest % side == 0 ? rest / side : 0;
    }
    if (rest != 1) {
        return LK_INVALID(error,
                          "grid is {%lld, %lld, %lld} but x has %lld rows; give sides whose "
                          "product is its length",
                          (long long)sides[0], (long long)sides[1], (long long)sides[2],
                          (long long)rows);
    }
    *grid = squeezed(sides);
    return LK_OK;
}

static void find_box(lk_region *region) {
    lk_point last = {{0}};
    region->origin = region->grid;
    for (int64_t i = 0; i < region->sites.count; i++) {
        const lk_run run = region->sites.at[i];
        const lk_point place = lk_place_of(region->grid, run.start);
        for (int axis = 0; axis < LK_AXES; axis++) {
            const int64_t reach = place.along[axis] + (axis == 2 ? run.length - 1 : 0);
            region->origin.along[axis] = lk_min(region->origin.along[axis], place.along[axis]);
            last.along[axis] = lk_max(last.along[axis], reach);
        }
    }
    for (int axis = 0; axis < LK_AXES; axis++) {
        region->box.along[axis] = last.along[axis] - region->origin.along[axis] + 1;
        region->dimensions += region->box.along[axis] > 1;
    }
    region->dimensions += region->dimensions == 0;
}

lk_status lk_region_of(const lk_column *x, const lk_subsample_options *options, lk_region *region,
                       lk_error *error) {
    *region = (lk_region){0};
    scan job = {.mask = options->mask, .sites = &region->sites, .error = error};
    LK_TRY(lk_column_adopt(x, "x", false, &job.x, error));
    job.x.nan_is_missing |= options->nan_policy == LK_NAN_OMIT;
    LK_TRY(grid_of(options, job.x.length, &job.grid, error));
    LK_TRY(find_sites(&job));
    if (options->coords[0] != NULL) {
        int64_t sides[LK_AXES];
        LK_TRY(lk_place_rows(&job.x, &region->sites, options, sides, &region->owned, error));
        lk_runs_free(&region->sites);
        job.grid = squeezed(sides);
        job.x = lk_column_of(region->owned, lk_volume(job.grid));
        job.x.nan_is_missing = true;
        job.mask = NULL;
        LK_TRY(find_sites(&job));
    } else if (job.x.stride != 1) {
        region->owned = lk_alloc(job.x.length, sizeof *region->owned);
        LK_TRY(region->owned == NULL ? LK_NO_MEMORY(error) : LK_OK);
        LK_DISPATCH(lk_copy_marked)(&job.x, NAN, region->owned);
    }
    region->values = region->owned != NULL ? region->owned : job.x.values;
    region->grid = job.grid;
    find_box(region);
    return LK_OK;
}

lk_status lk_region_close_gaps(lk_region *region, lk_error *error) {
    const int64_t n = region->sites.total;
    double *values = lk_alloc(n, sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(error);
    }
    lk_runs_gather(&region->sites, region->values, values);
    lk_region_free(region);
    const lk_point sides = {{1, 1, n}};
    *region = (lk_region){values, values, .grid = sides, .box = sides, .dimensions = 1};
    return lk_runs_add(&region->sites, 0, n, error);
}

void lk_region_free(lk_region *region) {
    lk_runs_free(&region->sites);
    lk_free(region->owned);
}
