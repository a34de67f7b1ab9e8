/* Choosing a shortcut, and cutting its work into tasks. */
#include "stats/moments/arrays/shortcuts.h"

#include "core/error.h"
#include "driver/window.h"
#include "stats/moments/finalize.h"
#include "stats/moments/summarise.h"

enum {
    /* With fewer rows in a group, its sums would take more memory than a sorted copy. */
    MIN_ROWS_PER_GROUP = 8,
    RESULTS_PER_STRIP = 4096,
    /* Strips are made narrower, down to MIN_STRIP, until there are this many for the threads. */
    WANTED_STRIPS = 8,
    MIN_STRIP = 256
};

typedef struct tasks {
    const lk_request *request;
    const lk_array_job *job;
    lk_strip_kernel *kernel;
    int64_t strips; /* In each run of adjacent cells. */
    int64_t pieces; /* Of the rows of a cell. */
    double *states;
} tasks;

static double nanoseconds_for(const lk_array_job *job) {
    return 0.5 * (double)job->cells * (double)job->rows;
}

lk_status lk_redo_cells(const lk_array_job *job, lk_block strip, const bool *rejected,
                        lk_worker *worker) {
    const int64_t most = lk_max(LK_BLOCK_ELEMENTS / lk_max(job->rows, 1), 1);
    for (int64_t cell = 0; cell < strip.cells; cell++) {
        lk_block run = {strip.first_cell + cell, 0, strip.first, strip.last};
        while (cell + run.cells < strip.cells && rejected[cell + run.cells] && run.cells < most) {
            run.cells++;
        }
        if (run.cells > 0) {
            LK_TRY(lk_poll_if_long(job->rows, &worker->error));
            LK_TRY(lk_run_block(job, run, worker));
            cell += run.cells - 1;
        }
    }
    return LK_OK;
}

static lk_status run_strip(void *context, int64_t index, lk_worker *worker) {
    const tasks *all = context;
    const lk_array_job *job = all->job;
    const int64_t adjacent = lk_inner_length(&job->inputs[LK_X].cells);
    const int64_t run = index / all->pieces / all->strips;
    const int64_t strip = index / all->pieces % all->strips;
    /* Strips start at multiples of 16 cells, and so where cache lines do. */
    const int64_t width = lk_ceil_div(adjacent / 16, all->strips) * 16;
    const int64_t from = lk_min(strip * width, adjacent / 16 * 16);
    const int64_t to = from + width + 16 > adjacent ? adjacent : from + width;
    lk_block block = {run * adjacent + from, to - from, 0, job->rows};
    if (job->groups != NULL) {
        block.last = job->groups->count;
    } else if (job->per_row) {
        block.first = index % all->pieces * RESULTS_PER_STRIP;
        block.last = lk_min(block.first + RESULTS_PER_STRIP, job->rows);
    }
    const bool taken_by_the_last = strip > 0 && from + 16 > adjacent;
    return taken_by_the_last ? LK_OK : all->kernel(all->request, job, block, worker);
}

static lk_status run_strips(const lk_request *request, const lk_array_job *job,
                            lk_strip_kernel *kernel, int64_t widest) {
    const int64_t adjacent = lk_inner_length(&job->inputs[LK_X].cells);
    const int64_t width = lk_clamp(job->cells / WANTED_STRIPS, MIN_STRIP, widest);
    tasks all = {request, job, kernel, lk_ceil_div(adjacent, width),
                 job->per_row ? lk_ceil_div(job->rows, RESULTS_PER_STRIP) : 1};
    return lk_for_each(job->cells / adjacent * all.strips * all.pieces, nanoseconds_for(job),
                       run_strip, &all, job->error);
}

/* Whether the one-pass sums can serve at all. They cannot check the data before they write. */
static bool suits_sums(const lk_request *request, const lk_array_job *job) {
    return request->spec.statistic < LK_OF_MOMENT && request->options.nan_policy != LK_NAN_RAISE &&
           !job->checks_first && job->cells > 0 && job->rows > 0;
}

static bool suits_strips(const lk_request *request, const lk_array_job *job) {
    return suits_sums(request, job) && lk_cells_are_adjacent(job) && !job->given[LK_Y] &&
           !job->given[LK_WEIGHTS];
}

static lk_status run_groups(void *context, int64_t cell, lk_worker *worker) {
    const tasks *all = context;
    return lk_reduce_groups(all->request, all->job, cell, worker);
}

static lk_status summarise_piece(void *context, int64_t index, lk_worker *worker) {
    const tasks *all = context;
    const int64_t first = index % all->pieces * LK_BLOCK_ELEMENTS;
    const lk_block block = {index / all->pieces, 1, first,
                            lk_min(first + LK_BLOCK_ELEMENTS, all->job->rows)};
    lk_staged staged;
    LK_TRY(lk_stage_block(all->job, block, &staged, worker));
    LK_TRY(lk_call_check(&staged.call, all->request->options.nan_policy));
    const lk_sample sample = lk_call_sample(&staged.call, 0);
    return lk_summarise(all->request->form, &sample,
                        all->states + index * lk_state_size(all->request->form), &worker->error);
}

/* Reduce long samples a piece at a time and join the states, so that no sample is copied whole. */
static lk_status reduce_in_pieces(const lk_request *request, const lk_array_job *job) {
    const int64_t size = lk_state_size(request->form);
    tasks all = {request, job, .pieces = lk_ceil_div(job->rows, LK_BLOCK_ELEMENTS)};
    all.states = lk_alloc(job->cells * all.pieces, (size_t)size * sizeof *all.states);
    if (all.states == NULL) {
        return LK_NO_MEMORY(job->error);
    }
    const lk_status status = lk_parallel(job->cells * all.pieces, 2 * nanoseconds_for(job),
                                         summarise_piece, &all, job->error);
    for (int64_t cell = 0; cell < job->cells && status == LK_OK; cell++) {
        double *states = all.states + cell * all.pieces * size;
        for (int64_t gap = 1; gap < all.pieces; gap *= 2) {
            for (int64_t i = 0; i + gap < all.pieces; i += 2 * gap) {
                double *left = states + i * size;
                lk_state_join(request->form, left, left + gap * size, left);
            }
        }
        double results[LK_MAX_ORDER];
        const lk_reading reading = {request->form, {0, 1}, .out = results, .field_stride = 1};
        lk_finalize(request, &reading, states);
        for (int field = 0; field < job->fields; field++) {
            lk_store_patch(job, field, &(lk_patch){cell, 1, 0, 1}, &results[field]);
        }
    }
    lk_free(all.states);
    return status;
}

lk_status lk_reduce_moment_arrays(const lk_request *request, const lk_array_job *job, bool *done) {
    const bool adjacent = lk_cells_are_adjacent(job);
    /* Sums about a pivot give no exact total, and only joins of low orders keep their digits. */
    const lk_moment_statistic statistic = request->spec.statistic;
    if (statistic == LK_OF_SUM || statistic == LK_OF_REGRESSION || lk_needs_origin(request->form)) {
        return LK_OK;
    }
    *done = true;
    if (suits_strips(request, job)) {
        return run_strips(request, job, LK_DISPATCH(lk_reduce_strip), LK_REDUCED_STRIP);
    }
    if (job->groups != NULL && suits_sums(request, job) && !adjacent &&
        job->groups->count <= job->rows / MIN_ROWS_PER_GROUP) {
        tasks all = {request, job};
        return lk_for_each(job->cells, 4 * nanoseconds_for(job), run_groups, &all, job->error);
    }
    if (job->groups == NULL && job->cells > 0 && job->rows > 2 * LK_BLOCK_ELEMENTS &&
        (!adjacent || job->cells < 128) && !lk_runs_in_place(job)) {
        return reduce_in_pieces(request, job);
    }
    *done = false;
    return LK_OK;
}

lk_status lk_roll_moment_arrays(const lk_request *request, const lk_array_job *job, bool *done) {
    const lk_window *window = &job->options->window;
    if (!job->has_row_windows || job->groups != NULL || request->spec.statistic > LK_OF_STD ||
        !suits_strips(request, job)) {
        return LK_OK;
    }
    LK_TRY(lk_window_check_rows(window, job->error));
    const int64_t length = lk_row_bounds(window, job->rows).length;
    *done = length >= 1 && length <= lk_min(LK_MAX_STRIP_WINDOW, job->rows);
    return *done ? run_strips(request, job, LK_DISPATCH(lk_roll_strip), LK_ROLLED_STRIP) : LK_OK;
}
