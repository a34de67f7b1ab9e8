#include "stats/subsample/cumulative.h"

#include "core/error.h"
#include "core/threads.h"
#include "order/sort.h"
#include "stats/subsample/sums.h"

/* The most typical deviations that a value may lie from the center. It bounds the digits that
 * subtraction can lose. */
static const double FARTHEST = 1e3;

/* A task takes some lines, one strip of columns at a time. The blocks of a line read nearly the
 * same sums as those of the line before, which are then still in the cache. */
enum { PROBES = 63, LINES_PER_TASK = 32, STRIP = 64 };

typedef struct job {
    const lk_region *region;
    const lk_blocks *blocks;
    double center;
    double *sums;  /* Its lines are one longer than the grid's. */
    int64_t *ends; /* The start and end of each run of the shape, as offsets into `sums`. */
    double *out;
} job;

static int64_t among_sums(const lk_region *region, int64_t site) {
    return site + site / region->grid.along[2];
}

/* The median of some sites, and their median distance from it. */
static double find_center(const lk_region *region, double *deviation) {
    double probes[PROBES];
    for (int i = 0; i < PROBES; i++) {
        const int64_t rank = (region->sites.total - 1) * i / (PROBES - 1);
        const lk_run *run = lk_runs_find(&region->sites, rank);
        probes[i] = region->values[run->start + rank - run->before];
    }
    LK_DISPATCH(lk_sort_in_place)(probes, PROBES);
    const double center = isfinite(probes[PROBES / 2]) ? probes[PROBES / 2] : 0;
    /* Ties with the center are left out, or counts and indicators would have no deviation. */
    int others = 0;
    for (int i = 0; i < PROBES; i++) {
        probes[others] = fabs(probes[i] - center);
        others += probes[others] > 0;
    }
    LK_DISPATCH(lk_sort_in_place)(probes, others);
    *deviation = others == 0 ? 0 : probes[others / 2];
    return center;
}

static lk_status add_lines(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const lk_runs *corners = &work->blocks->corners;
    const lk_runs *shape = &work->blocks->shape;
    const int64_t width = work->region->grid.along[2];
    for (int64_t strip = 0; strip < width; strip += STRIP) {
        for (int64_t i = index * LINES_PER_TASK;
             i < lk_min((index + 1) * LINES_PER_TASK, corners->count); i++) {
            const lk_run run = corners->at[i];
            const int64_t first = lk_max(strip - run.start % width, 0);
            const int64_t last = lk_min(strip + STRIP - run.start % width, run.length);
            if (first < last) {
                LK_DISPATCH(lk_means_of_runs)(
                    work->sums + among_sums(work->region, run.start) + first, work->ends,
                    shape->count, work->center, (double)shape->total, last - first,
                    work->out + run.before + first);
            }
        }
        LK_TRY(lk_poll(&worker->error));
    }
    return LK_OK;
}

static lk_status compute(job *work, bool *done, lk_error *error) {
    const lk_region *region = work->region;
    const lk_blocks *blocks = work->blocks;
    double deviation;
    work->center = find_center(region, &deviation);
    const double limit = fmin(FARTHEST * deviation, 1e280);
    for (int64_t i = 0; i < region->sites.count; i++) {
        const lk_run run = region->sites.at[i];
        double *sums = work->sums + among_sums(region, run.start);
        if (LK_DISPATCH(lk_cumulate)(region->values + run.start, run.length, work->center, sums) >
            limit) {
            return LK_OK;
        }
        LK_TRY(i % 64 == 63 ? lk_poll(error) : LK_OK);
    }
    for (int64_t i = 0; i < blocks->shape.count; i++) {
        work->ends[2 * i] = among_sums(region, blocks->shape.at[i].start);
        work->ends[2 * i + 1] = work->ends[2 * i] + blocks->shape.at[i].length;
    }
    *done = true;
    const double nanoseconds = 0.2 * (double)blocks->shape.count * (double)blocks->corners.total;
    return lk_parallel(lk_ceil_div(blocks->corners.count, LINES_PER_TASK), nanoseconds, add_lines,
                       work, error);
}

lk_status lk_means_by_differences(const lk_region *region, const lk_blocks *blocks, double *out,
                                  bool *done, lk_error *error) {
    job work = {region, blocks, .out = out};
    *done = false;
    work.sums = lk_alloc(among_sums(region, lk_volume(region->grid)), sizeof *work.sums);
    work.ends = lk_alloc(2 * blocks->shape.count, sizeof *work.ends);
    const lk_status status =
        work.sums == NULL || work.ends == NULL ? LK_NO_MEMORY(error) : compute(&work, done, error);
    lk_free(work.sums);
    lk_free(work.ends);
    return status;
}
