/* Running a whole job: in place if kernels can read its arrays, and otherwise by copying a block at
 * a time. A *cell* is one position on the axes that are not reduced, and holds one sample. */
#include "driver/arrays/job.h"

#include "core/error.h"
#include "driver/arrays/groups.h"
#include "driver/window.h"

enum {
    /* Reductions of samples up to this length are as quick with any stride. */
    SHORT_SAMPLE = 48,
    /* Cells that fill a cache line, as float32. */
    CELLS_PER_LINE = 16,
    /* Neighbouring blocks of a long series overlap by a window. Each is at least this many windows
     * long, so that little is read twice. */
    WINDOWS_PER_BLOCK = 16,
    /* To span whole cache lines, a block may grow to this many usual blocks, or to one in
     * LARGEST_SHARE of the array if that is more. */
    MOST_GROWTH = 8,
    LARGEST_SHARE = 16
};

/* An lk_call numbers its samples by two loops. The strides of the output say how long each is. */
typedef struct grid {
    int64_t outer;
    int64_t inner;
} grid;

/* Find the strides of some cells in a grid, or return false if they do not form one. */
static bool fit_cells(const lk_axes *cells, grid sides, lk_argument *input) {
    const int64_t stride = lk_inner_stride(cells);
    if (cells->count == 1) {
        input->outer_stride = sides.outer == 1 ? 0 : stride * sides.inner;
        input->inner_stride = sides.inner == 1 ? 0 : stride;
        return true;
    }
    input->outer_stride = cells->strides[0];
    input->inner_stride = stride;
    return cells->count == 2 && cells->lengths[1] == sides.inner;
}

/* Describe the job as one lk_call on the caller's memory, or return false. */
static bool as_one_call(const lk_array_job *job, lk_call *call) {
    const lk_operand *out = &job->out;
    const lk_axes *cells = &job->inputs[LK_X].cells;
    if (job->groups != NULL || out->column.type != LK_FLOAT64 || job->cells == 0 ||
        job->results == 0 || (job->fields > 1 && job->field_stride != job->cells * job->results)) {
        return false;
    }
    const int64_t inner = job->results > 1   ? out->rows.strides[0]
                          : cells->count > 1 ? lk_inner_length(cells)
                                             : 1;
    if (inner < 1 || job->cells % inner != 0) {
        return false;
    }
    const grid sides = {job->cells / inner, inner};
    lk_argument results;
    bool fits = fit_cells(&out->cells, sides, &results) &&
                (sides.outer == 1 || results.outer_stride == job->results * inner) &&
                (sides.inner == 1 || results.inner_stride == 1);
    *call = (lk_call){.outer = sides.outer,
                      .inner = sides.inner,
                      .out = (double *)out->column.values,
                      .error = job->error};
    for (int role = 0; role < LK_ROLES && fits; role++) {
        const lk_operand *input = &job->inputs[role];
        if (!job->given[role]) {
            continue;
        }
        lk_argument *argument = &call->inputs[role];
        *argument = (lk_argument){LK_ROLE_NAMES[role], input->column};
        if (!lk_goes_with_at(job, (lk_role)role)) {
            argument->column.length = job->rows;
            argument->column.stride = input->rows.strides[0];
            fits = (job->holds_times[role] || input->column.type == LK_FLOAT64) &&
                   input->rows.count == 1 && (argument->column.stride != 0 || job->rows <= 1) &&
                   fit_cells(&input->cells, sides, argument);
        }
    }
    return fits;
}

/* The driver of windows transposes adjacent cells by itself, but that of reductions does not. */
static bool pays_to_transpose(const lk_array_job *job) {
    return !job->per_row && job->rows > SHORT_SAMPLE && lk_cells_are_adjacent(job);
}

bool lk_runs_in_place(const lk_array_job *job) {
    lk_call call;
    return !pays_to_transpose(job) && as_one_call(job, &call);
}

/* How a job is cut: into blocks of `cells` cells, and those into `pieces` of about `rows` rows. */
typedef struct cutting {
    const lk_array_job *job;
    int64_t cells;
    int64_t rows;
    int64_t pieces;
    lk_status (*visit)(const lk_array_job *job, lk_block block, lk_worker *worker);
} cutting;

static cutting cutting_of(const lk_array_job *job) {
    const int64_t longest = lk_max(lk_max(job->rows, job->results), 1);
    cutting cut = {job, lk_max(LK_BLOCK_ELEMENTS / longest, 1), longest, 1};
    /* The fewest rows that a piece can have: a group of the mean size, or some windows. */
    int64_t shortest = job->groups != NULL ? longest / lk_max(job->groups->count, 1) : longest;
    if (job->has_row_windows && job->groups == NULL) {
        const lk_bounds windows = lk_row_bounds(&job->options->window, job->rows);
        const int64_t reach = windows.length + lk_max(windows.lookahead, -windows.lookahead);
        shortest = lk_min(reach, longest / WINDOWS_PER_BLOCK + 1) * WINDOWS_PER_BLOCK;
    }
    /* Whole cache lines are worth a larger block, but not a copy of much of the array. */
    if (lk_cells_are_adjacent(job)) {
        const int64_t least = lk_max(shortest, 1);
        const int64_t affordable = lk_max(job->cells / LARGEST_SHARE * (longest / least),
                                          MOST_GROWTH * LK_BLOCK_ELEMENTS / least);
        cut.cells = lk_max(cut.cells, lk_min(CELLS_PER_LINE, affordable));
    }
    cut.cells -= cut.cells > CELLS_PER_LINE ? cut.cells % CELLS_PER_LINE : 0;
    cut.cells = lk_clamp(job->cells, 1, cut.cells);
    if (job->groups != NULL || job->has_row_windows) {
        cut.rows = lk_max(LK_BLOCK_ELEMENTS / cut.cells, shortest);
        cut.pieces = lk_max(lk_ceil_div(job->rows, cut.rows), 1);
    }
    return cut;
}

/* The first group that starts at or after a position in the groups' order. */
static int64_t first_group_from(const lk_groups *groups, int64_t position) {
    int64_t low = 0;
    int64_t high = groups->count;
    while (low < high) {
        const int64_t middle = low + (high - low) / 2;
        if (groups->offsets[middle] < position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static lk_status visit_block(void *context, int64_t index, lk_worker *worker) {
    const cutting *cut = context;
    const lk_array_job *job = cut->job;
    const int64_t first_cell = index / cut->pieces * cut->cells;
    const int64_t first = index % cut->pieces * cut->rows;
    lk_block block = {first_cell, lk_min(cut->cells, job->cells - first_cell), first,
                      lk_min(first + cut->rows, job->rows)};
    if (job->groups != NULL) {
        block.first = first_group_from(job->groups, block.first);
        block.last = first_group_from(job->groups, block.last);
    }
    /* The first block runs even if it is empty, so that bad options are always refused. */
    return block.first < block.last || job->groups == NULL || index == 0
               ? cut->visit(job, block, worker)
               : LK_OK;
}

/* Give the rows without a group their missing results. */
static void fill_ungrouped(const lk_array_job *job, const int64_t *order) {
    double missing[256];
    for (int i = 0; i < LK_COUNT(missing); i++) {
        missing[i] = lk_missing();
    }
    const int64_t start = job->groups->offsets[job->groups->count];
    for (int64_t first = start; first < job->rows; first += LK_COUNT(missing)) {
        /* With a pitch of 0, all cells read the same doubles. */
        const lk_patch patch = {
            0, job->cells, first, lk_min(first + LK_COUNT(missing), job->rows), order, .pitch = 0};
        for (int field = 0; field < job->fields; field++) {
            lk_store_patch(job, field, &patch, missing);
        }
    }
}

lk_status lk_run_job(const lk_array_job *job) {
    lk_call call;
    if (!pays_to_transpose(job) && as_one_call(job, &call)) {
        return job->run(job->variant, job->options, &call);
    }
    const int64_t *order = NULL;
    LK_TRY(job->groups == NULL ? LK_OK : lk_groups_order(job->groups, &order, job->error));
    cutting cut = cutting_of(job);
    const int64_t blocks = lk_max(lk_ceil_div(job->cells, cut.cells), 1) * cut.pieces;
    const double nanoseconds = 2 * (double)job->cells * (double)job->rows;
    if (job->checks_first && blocks > 1) {
        cut.visit = lk_check_block;
        LK_TRY(lk_parallel(blocks, nanoseconds / 2, visit_block, &cut, job->error));
    }
    cut.visit = lk_run_block;
    LK_TRY(lk_parallel(blocks, nanoseconds, visit_block, &cut, job->error));
    if (job->groups != NULL && job->per_row) {
        fill_ungrouped(job, order);
    }
    return LK_OK;
}
