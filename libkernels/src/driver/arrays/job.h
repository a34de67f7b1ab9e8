/* The driver for arrays and groups.
 *
 * Kernels take columns of doubles. So a call on other arrays is cut into blocks that fit the cache.
 * Each block is copied to contiguous doubles, with the rows of a group next to each other, and goes
 * through the statistic's usual lk_runner. Its results are then copied to their places. Thus every
 * statistic serves every array. A family may add an lk_shortcut for the cases that it can compute
 * where the data lie, and can hand any block of those back to lk_run_block. */
#ifndef LK_DRIVER_ARRAYS_JOB_H
#define LK_DRIVER_ARRAYS_JOB_H

#include "core/isa.h"
#include "core/threads.h"
#include "driver/arrays/layout.h"
#include "driver/kernel.h"

/* The elements of one input in a block, unless a single sample has more. */
enum { LK_BLOCK_ELEMENTS = 1 << 15 };

/* A checked call on arrays. */
typedef struct lk_array_job {
    lk_runner *run;
    int variant;
    const lk_options *options;
    int fields;
    bool per_row;         /* There is a result for each row, or each time of `at`. */
    bool has_row_windows; /* And `options->window` says which few rows that result depends on. */
    bool given[LK_ROLES];
    bool holds_times[LK_ROLES];
    lk_operand inputs[LK_ROLES];
    lk_operand out; /* Its rows are the `results` of a cell. */
    int64_t field_stride;
    int64_t cells;
    int64_t rows;    /* In each cell. */
    int64_t results; /* For each cell and field. */
    const lk_groups *groups;
    bool checks_first; /* The data may be refused, and `out` must then be untouched. */
    lk_error *error;
} lk_array_job;

/* Some cells, and in each of them the groups `first` to `last` - 1 if the job has groups, or else
 * those rows. A reduction or a window of time needs all the rows. */
typedef struct lk_block {
    int64_t first_cell;
    int64_t cells;
    int64_t first;
    int64_t last;
} lk_block;

/* A block as a call on columns of doubles. The call points into this struct. */
typedef struct lk_staged {
    lk_call call;
    lk_whole whole;
    int64_t rows; /* Of each cell, with any that its windows need beyond those of the block. */
} lk_staged;

/* Whether an input is one plain column with a row for each chosen time, and not for each of x. */
static inline bool lk_goes_with_at(const lk_array_job *job, lk_role role) {
    return role >= LK_AT && job->given[LK_AT];
}

/* Whether x has enough cells side by side to fill a vector. */
static inline bool lk_cells_are_adjacent(const lk_array_job *job) {
    const lk_axes *cells = &job->inputs[LK_X].cells;
    return lk_inner_stride(cells) == 1 && lk_inner_length(cells) >= LK_MAX_LANES;
}

/* Run a job that has no shortcut. */
lk_status lk_run_job(const lk_array_job *job);

/* Whether kernels can read and write the whole job where it lies, and at their full speed. */
bool lk_runs_in_place(const lk_array_job *job);

/* Copy a block's inputs to slots 0 and 1 of the worker's scratch. */
lk_status lk_stage_block(const lk_array_job *job, lk_block block, lk_staged *staged,
                         lk_worker *worker);

/* Stage a block, compute its results in slot 2, and store them. */
lk_status lk_run_block(const lk_array_job *job, lk_block block, lk_worker *worker);

/* Only stage it, and refuse what the statistic would refuse. */
lk_status lk_check_block(const lk_array_job *job, lk_block block, lk_worker *worker);

/* Some cells, and the rows from `first` to `last` - 1 of each, in this `order` unless it is NULL.
 * As doubles, neighbouring rows are adjacent and cells are `pitch` apart; or, if the patch is
 * `by_rows`, the other way round. */
typedef struct lk_patch {
    int64_t first_cell;
    int64_t cells;
    int64_t first;
    int64_t last;
    const int64_t *order;
    int64_t pitch;
    bool by_rows;
} lk_patch;

/* Convert a patch of an input. Its validity is not read. */
void lk_load_patch(const lk_array_job *job, lk_role role, const lk_patch *patch, double *to);

/* The same, with NaN for each missing element. Unless NaN counts as missing too, an element that is
 * NaN itself becomes an infinity. */
void lk_load_marked_patch(const lk_array_job *job, lk_role role, const lk_patch *patch,
                          bool nan_is_missing, double *to);

/* Write a patch of one field of the output. */
void lk_store_patch(const lk_array_job *job, int field, const lk_patch *patch, const double *from);

#endif
