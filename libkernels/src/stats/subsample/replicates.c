#include "stats/subsample/replicates.h"

#include "core/error.h"
#include "core/system.h"
#include "core/threads.h"
#include "stats/subsample/means.h"
#include "stats/subsample/sums.h"

#include <libkernels/moments.h>

/* Blocks are gathered about this many values at a time, which fit in the L2 cache. */
enum { VALUES_PER_BATCH = 1 << 14, LONGEST_PLAIN_SUM = 1024 };

static const double NANOSECONDS_PER_VALUE = 2;
static const double SECONDS_BETWEEN_REPORTS = 0.1;

static lk_status stopped(const char *by, lk_error *error) {
    return LK_FAIL(error, LK_INTERRUPTED, "the call was stopped by its %s", by);
}

static lk_status reduce_by_caller(const void *context, const double *blocks, int64_t count,
                                  int64_t size, int64_t stride, double *out, lk_error *error) {
    const lk_subsample_options *options = context;
    (void)count; /* It is 1. */
    (void)stride;
    return options->function(options->context, blocks, size, out) == 0 ? LK_OK
                                                                       : stopped("function", error);
}

lk_statistic lk_statistic_of_caller(const lk_subsample_options *options, int64_t width) {
    return (lk_statistic){
        .reduce = reduce_by_caller, .context = options, .caller = options, .width = width};
}

static lk_status reduce_to_means(const void *context, const double *blocks, int64_t count,
                                 int64_t size, int64_t stride, double *out, lk_error *error) {
    (void)context;
    for (int64_t block = 0; block < count; block++) {
        const lk_column values = lk_column_of(blocks + block * stride, size);
        LK_TRY(lk_mean(&values, NULL, NULL, &out[block], error));
    }
    return LK_OK;
}

lk_statistic lk_statistic_of_mean(void) {
    return (lk_statistic){.reduce = reduce_to_means, .is_mean = true, .width = 1};
}

lk_status lk_full_sample_statistic(const lk_region *region, const lk_statistic *statistic,
                                   double *out, lk_error *error) {
    const lk_runs *sites = &region->sites;
    const int64_t first = sites->at[0].start;
    if (lk_run_end(sites->at[sites->count - 1]) - first == sites->total) {
        return statistic->reduce(statistic->context, region->values + first, 1, sites->total, 0,
                                 out, error);
    }
    double *values = lk_alloc(sites->total, sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(error);
    }
    lk_runs_gather(sites, region->values, values);
    const lk_status status =
        statistic->reduce(statistic->context, values, 1, sites->total, 0, out, error);
    lk_free(values);
    return status;
}

typedef struct job {
    const lk_region *region;
    const lk_blocks *blocks;
    const lk_statistic *statistic;
    double *out;
    int64_t batch;
    double last_report;
} job;

static lk_status report(job *work, int64_t done, lk_error *error) {
    const lk_subsample_options *options = work->statistic->caller;
    if (options == NULL || options->progress == NULL ||
        lk_seconds() - work->last_report < SECONDS_BETWEEN_REPORTS) {
        return LK_OK;
    }
    work->last_report = lk_seconds();
    const lk_blocks *blocks = work->blocks;
    return options->progress(options->context, blocks->side, done, blocks->corners.total) == 0
               ? LK_OK
               : stopped("progress function", error);
}

static lk_status reduce_blocks(const job *work, const double *values, int64_t count, int64_t stride,
                               double *out, lk_error *error) {
    const lk_statistic *statistic = work->statistic;
    const int64_t size = work->blocks->shape.total;
    if (statistic->is_mean && size <= LONGEST_PLAIN_SUM &&
        LK_DISPATCH(lk_block_means)(values, count, size, stride, out)) {
        return LK_OK;
    }
    return statistic->reduce(statistic->context, values, count, size, stride, out, error);
}

static int64_t corner_of(const lk_blocks *blocks, const lk_run *run, int64_t block) {
    return run->start + (block - run->before) * blocks->shift;
}

static lk_status reduce_batch(void *context, int64_t index, lk_worker *worker) {
    job *work = context;
    const lk_blocks *blocks = work->blocks;
    const int64_t first = index * work->batch;
    const int64_t count = lk_min(work->batch, blocks->corners.total - first);
    const lk_run *run = lk_runs_find(&blocks->corners, first);
    const double *values =
        work->region->values + corner_of(blocks, run, first) + blocks->shape.at[0].start;
    int64_t stride = blocks->shift;
    /* Blocks of a series without a gap among them are read where they lie. */
    if (blocks->shape.count > 1 || first + count > run->before + run->length) {
        stride = blocks->shape.total;
        double *gathered = lk_scratch_get(&worker->scratch[0], count * stride, sizeof *gathered);
        LK_TRY(gathered == NULL ? LK_NO_MEMORY(&worker->error) : LK_OK);
        for (int64_t i = first; i < first + count; i++) {
            run += i == run->before + run->length;
            lk_runs_gather(&blocks->shape, work->region->values + corner_of(blocks, run, i),
                           gathered + (i - first) * stride);
        }
        values = gathered;
    }
    double *out = work->out + first * work->statistic->width;
    LK_TRY(reduce_blocks(work, values, count, stride, out, &worker->error));
    return report(work, first + count, &worker->error);
}

static lk_status gather_and_reduce(job *work, lk_error *error) {
    const int64_t size = work->blocks->shape.total;
    const int64_t count = work->blocks->corners.total;
    double nanoseconds = 0; /* A time of 0 keeps a caller's function on the calling thread. */
    work->batch = 1;
    if (work->statistic->caller == NULL) {
        work->batch = lk_max(VALUES_PER_BATCH / size / LK_MAX_LANES * LK_MAX_LANES, 1);
        nanoseconds = NANOSECONDS_PER_VALUE * (double)size * (double)count;
    }
    return lk_parallel(lk_ceil_div(count, work->batch), nanoseconds, reduce_batch, work, error);
}

/* The blocks at every site of a series are its rolling windows. Each run also writes results for
 * its incomplete windows, past its own part of the output, and the next run overwrites those. */
static lk_status roll_series(const job *work, lk_error *error) {
    const lk_blocks *blocks = work->blocks;
    for (int64_t i = 0; i < blocks->corners.count; i++) {
        const lk_run run = blocks->corners.at[i];
        const lk_point rows = {{1, 1, run.length + blocks->side - 1}};
        LK_TRY(work->statistic->roll(work->statistic->context, work->region->values + run.start,
                                     rows, 2, blocks->side, work->out + run.before, error));
        LK_TRY(i % 64 == 63 ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_replicates(const lk_region *region, const lk_blocks *blocks,
                        const lk_statistic *statistic, double **out, lk_error *error) {
    *out = lk_alloc(blocks->corners.total + blocks->side + LK_SPARE_REPLICATES,
                    (size_t)statistic->width * sizeof **out);
    if (*out == NULL) {
        return LK_NO_MEMORY(error);
    }
    job work = {region, blocks, statistic, *out, .last_report = lk_seconds()};
    if (blocks->side == 1 && statistic->is_mean) {
        lk_runs_gather(&blocks->corners, region->values, *out);
        return LK_OK;
    }
    if (blocks->shift > 1 || statistic->roll == NULL) {
        return gather_and_reduce(&work, error);
    }
    if (region->dimensions == 1 && region->box.along[2] > 1) {
        return roll_series(&work, error);
    }
    return statistic->is_mean ? lk_overlapping_means(region, blocks, statistic, *out, error)
                              : gather_and_reduce(&work, error);
}
