/* One block of a job: copying its inputs, running the statistic, and copying its results. */
#include "core/error.h"
#include "driver/arrays/convert.h"
#include "driver/arrays/groups.h"
#include "driver/arrays/job.h"
#include "driver/window.h"

/* What to do with each tile of a patch, whose first element is at index `at` of the doubles. */
typedef void visitor(const void *context, const lk_run *outer, const lk_run *inner, int64_t at);

LK_INLINE void for_each_tile(const lk_operand *operand, const lk_patch *patch, visitor *visit,
                             const void *context) {
    const int64_t last_cell = patch->first_cell + patch->cells;
    lk_run cells;
    lk_run rows;
    for (int64_t cell = patch->first_cell; cell < last_cell; cell += cells.count) {
        cells = lk_axes_run(&operand->cells, NULL, cell, last_cell);
        for (int64_t row = patch->first; row < patch->last; row += rows.count) {
            rows = lk_axes_run(&operand->rows, patch->order, row, patch->last);
            const int64_t cells_before = cell - patch->first_cell;
            const int64_t rows_before = row - patch->first;
            if (patch->by_rows) {
                visit(context, &rows, &cells, rows_before * patch->pitch + cells_before);
            } else {
                visit(context, &cells, &rows, cells_before * patch->pitch + rows_before);
            }
        }
    }
}

typedef struct copying {
    lk_column array;
    int64_t pitch;
    double *doubles;
    uint8_t *bits;
} copying;

static void load_tile(const void *context, const lk_run *outer, const lk_run *inner, int64_t at) {
    const copying *copy = context;
    LK_DISPATCH(lk_load_tile)(copy->array.values, copy->array.type, outer, inner,
                              copy->doubles + at, copy->pitch);
}

static void store_tile(const void *context, const lk_run *outer, const lk_run *inner, int64_t at) {
    const copying *copy = context;
    LK_DISPATCH(lk_store_tile)((void *)copy->array.values, copy->array.type, outer, inner,
                               copy->doubles + at, copy->pitch);
}

/* Copy the validity to `bits`, which are all 0 so far. */
static void copy_bits(const void *context, const lk_run *outer, const lk_run *inner, int64_t at) {
    const copying copy = *(const copying *)context;
    const lk_run line = *inner;
    for (int64_t a = 0; a < outer->count; a++, at += copy.pitch) {
        const int64_t start = copy.array.validity_offset + lk_run_offset(outer, a);
        for (int64_t b = 0; b < line.count; b++) {
            const bool valid = lk_bit(copy.array.validity, start + lk_run_offset(&line, b));
            copy.bits[(at + b) >> 3] |= (uint8_t)(valid << ((at + b) & 7));
        }
    }
}

static void mark_missing(const void *context, const lk_run *outer, const lk_run *inner,
                         int64_t at) {
    const copying copy = *(const copying *)context;
    const lk_run line = *inner;
    const double marks[] = {NAN, copy.array.nan_is_missing ? NAN : INFINITY};
    for (int64_t a = 0; a < outer->count; a++, at += copy.pitch) {
        const int64_t start = copy.array.validity_offset + lk_run_offset(outer, a);
        for (int64_t b = 0; b < line.count; b++) {
            const bool valid = copy.array.validity == NULL ||
                               lk_bit(copy.array.validity, start + lk_run_offset(&line, b));
            /* Masks are often too irregular for a branch. */
            const uint64_t bits = lk_to_bits(copy.doubles[at + b]);
            const uint64_t kept = -(uint64_t)(valid & !isnan(copy.doubles[at + b]));
            copy.doubles[at + b] = lk_from_bits((bits & kept) | (lk_to_bits(marks[valid]) & ~kept));
        }
    }
}

void lk_load_patch(const lk_array_job *job, lk_role role, const lk_patch *patch, double *to) {
    copying copy = {job->inputs[role].column, patch->pitch, to};
    copy.array.type = job->holds_times[role] ? LK_FLOAT64 : copy.array.type;
    for_each_tile(&job->inputs[role], patch, load_tile, &copy);
}

void lk_load_marked_patch(const lk_array_job *job, lk_role role, const lk_patch *patch,
                          bool nan_is_missing, double *to) {
    lk_load_patch(job, role, patch, to);
    copying copy = {job->inputs[role].column, patch->pitch, to};
    copy.array.nan_is_missing = nan_is_missing;
    if (copy.array.validity != NULL || !nan_is_missing) {
        for_each_tile(&job->inputs[role], patch, mark_missing, &copy);
    }
}

void lk_store_patch(const lk_array_job *job, int field, const lk_patch *patch, const double *from) {
    copying copy = {job->out.column, patch->pitch, (double *)from};
    copy.array.values = (const char *)copy.array.values +
                        field * job->field_stride * lk_number_size(copy.array.type);
    for_each_tile(&job->out, patch, store_tile, &copy);
}

/* The patch of the inputs that a block's results depend on. */
static lk_status patch_of(const lk_array_job *job, lk_block block, lk_patch *patch,
                          lk_error *error) {
    *patch = (lk_patch){block.first_cell, block.cells, block.first, block.last};
    if (job->groups != NULL) {
        patch->first = job->groups->offsets[block.first];
        patch->last = job->groups->offsets[block.last];
        LK_TRY(lk_groups_order(job->groups, &patch->order, error));
    } else if (job->has_row_windows) {
        const lk_bounds windows = lk_row_bounds(&job->options->window, job->rows);
        patch->first =
            lk_clamp(block.first + windows.lookahead + 1 - windows.length, 0, block.first);
        patch->last = lk_clamp(block.last + windows.lookahead, block.last, job->rows);
    }
    /* Transposed cells start where cache lines do. Cells that are a multiple of 1 KiB apart would
     * compete for the same sets of the cache. */
    int64_t rows = patch->last - patch->first;
    if (job->groups == NULL && rows > 32 && lk_cells_are_adjacent(job)) {
        rows = lk_ceil_div(rows, 8) * 8;
    }
    patch->pitch = rows + (job->groups == NULL && rows % 128 == 0 ? 8 : 0);
    return LK_OK;
}

/* Whether an input is the same for all cells of a patch. With groups, no input can be shared. */
static bool is_shared(const lk_array_job *job, lk_role role, const lk_patch *patch) {
    return job->groups == NULL && (patch->cells == 1 || lk_axes_repeat(&job->inputs[role].cells));
}

/* Whether the kernel can read its rows where they lie. */
static bool needs_no_copy(const lk_array_job *job, lk_role role, const lk_patch *patch) {
    const lk_operand *input = &job->inputs[role];
    return lk_goes_with_at(job, role) ||
           (is_shared(job, role, patch) && input->rows.count == 1 && input->rows.strides[0] != 0 &&
            (job->holds_times[role] || input->column.type == LK_FLOAT64));
}

/* The doubles that hold a copy of an input, with its validity after them. */
static int64_t room_for(const lk_array_job *job, lk_role role, const lk_patch *patch) {
    if (!job->given[role] || needs_no_copy(job, role, patch)) {
        return 0;
    }
    const int64_t values = patch->pitch * (is_shared(job, role, patch) ? 1 : patch->cells);
    return lk_ceil_div(values + values / 64 + 1, 8) * 8;
}

static lk_argument stage_input(const lk_array_job *job, lk_role role, lk_patch patch,
                               double *room) {
    const lk_operand *input = &job->inputs[role];
    lk_argument staged = {LK_ROLE_NAMES[role], input->column};
    lk_column *column = &staged.column;
    const int64_t rows = patch.last - patch.first;
    if (lk_goes_with_at(job, role)) {
        return staged;
    }
    if (needs_no_copy(job, role, &patch)) {
        const int64_t cell =
            patch.cells == 0 ? 0
                             : lk_axes_run(&input->cells, NULL, patch.first_cell, job->cells).first;
        column->stride = input->rows.strides[0];
        *column = lk_column_moved(*column, cell + patch.first * column->stride, rows);
        return staged;
    }
    const bool shared = is_shared(job, role, &patch);
    patch.cells = shared ? lk_min(patch.cells, 1) : patch.cells;
    lk_load_patch(job, role, &patch, room);
    staged.outer_stride = shared ? 0 : patch.pitch;
    column->values = room;
    column->length = job->groups == NULL ? rows : rows * patch.cells;
    column->stride = 1;
    column->type = job->holds_times[role] ? column->type : LK_FLOAT64;
    if (column->validity != NULL) {
        const int64_t values = patch.pitch * patch.cells;
        const copying copy = {input->column, patch.pitch, .bits = (uint8_t *)(room + values)};
        memset(copy.bits, 0, (size_t)values / 8 + 1);
        for_each_tile(input, &patch, copy_bits, &copy);
        column->validity = copy.bits;
        column->validity_offset = 0;
    }
    return staged;
}

/* Where each group of each cell starts in the copies. NULL if memory runs out. */
static int64_t *offsets_of(const lk_array_job *job, lk_block block, const lk_patch *patch,
                           lk_worker *worker) {
    const int64_t groups = block.last - block.first;
    const int64_t *starts = job->groups->offsets + block.first;
    int64_t *offsets =
        lk_scratch_get(&worker->scratch[1], block.cells * groups + 1, sizeof *offsets);
    for (int64_t cell = 0; offsets != NULL && cell < block.cells; cell++) {
        for (int64_t group = 0; group < groups; group++) {
            offsets[cell * groups + group] = cell * patch->pitch + starts[group] - patch->first;
        }
    }
    if (offsets != NULL) {
        offsets[block.cells * groups] = block.cells * patch->pitch;
    }
    return offsets;
}

lk_status lk_stage_block(const lk_array_job *job, lk_block block, lk_staged *staged,
                         lk_worker *worker) {
    lk_patch patch;
    LK_TRY(patch_of(job, block, &patch, &worker->error));
    const bool grouped = job->groups != NULL;
    int64_t total = 0;
    for (int role = 0; role < LK_ROLES; role++) {
        total += room_for(job, (lk_role)role, &patch);
    }
    double *room = lk_scratch_get(&worker->scratch[0], total, sizeof *room);
    const int64_t *offsets = grouped ? offsets_of(job, block, &patch, worker) : NULL;
    if (room == NULL || (grouped && offsets == NULL)) {
        return LK_NO_MEMORY(&worker->error);
    }
    staged->rows = patch.last - patch.first;
    staged->whole = (lk_whole){.samples = job->cells * (grouped ? job->groups->count : 1),
                               .cells = job->cells,
                               .first_cell = block.first_cell,
                               .groups = grouped ? block.last - block.first : 1,
                               .first_row = patch.first,
                               .order = patch.order};
    staged->call = (lk_call){.outer = block.cells * staged->whole.groups,
                             .inner = 1,
                             .error = &worker->error,
                             .whole = &staged->whole};
    for (int role = 0; role < LK_ROLES; role++) {
        if (job->given[role]) {
            staged->call.inputs[role] = stage_input(job, (lk_role)role, patch, room);
            staged->call.inputs[role].offsets = offsets;
            room += room_for(job, (lk_role)role, &patch);
        }
    }
    return LK_OK;
}

/* Stage a block and run it. `results` takes their number in each cell and field. */
static lk_status compute(const lk_array_job *job, lk_block block, bool only_checks,
                         lk_staged *staged, int64_t *results, lk_worker *worker) {
    LK_TRY(lk_stage_block(job, block, staged, worker));
    *results = !job->per_row       ? staged->whole.groups
               : job->given[LK_AT] ? job->results
                                   : staged->rows;
    double *out = lk_scratch_get(&worker->scratch[2], block.cells * *results,
                                 (size_t)job->fields * sizeof *out);
    if (out == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    staged->call.out = out;
    staged->call.only_checks = only_checks;
    return job->run(job->variant, job->options, &staged->call);
}

lk_status lk_check_block(const lk_array_job *job, lk_block block, lk_worker *worker) {
    lk_staged staged;
    int64_t results;
    return compute(job, block, true, &staged, &results, worker);
}

lk_status lk_run_block(const lk_array_job *job, lk_block block, lk_worker *worker) {
    lk_staged staged;
    int64_t results;
    LK_TRY(compute(job, block, false, &staged, &results, worker));
    lk_patch patch = {block.first_cell, block.cells, 0, results, .pitch = results};
    const double *from = staged.call.out;
    if (job->groups != NULL) {
        patch.first = job->per_row ? staged.whole.first_row : block.first;
        patch.last = patch.first + results;
        patch.order = job->per_row ? staged.whole.order : NULL;
    } else if (job->has_row_windows) {
        patch.first = block.first;
        patch.last = block.last;
        from += block.first - staged.whole.first_row;
    }
    for (int field = 0; field < job->fields && block.cells * results > 0; field++) {
        lk_store_patch(job, field, &patch, from + field * block.cells * results);
    }
    return LK_OK;
}
