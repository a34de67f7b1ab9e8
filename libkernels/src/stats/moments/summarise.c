#include "stats/moments/summarise.h"

#include "core/error.h"
#include "core/threads.h"
#include "driver/scan.h"

enum { BLOCKS_PER_TASK = 128, FEWEST_BLOCKED_COLUMNS = 6 };

static bool is_dense(const lk_column *column) {
    return column->stride == 1 && !LK_DISPATCH(lk_any_missing)(column);
}

/* How far apart copies of n rows lie. For the blocked kernel it is odd in cache lines. */
static int64_t pitch_for(lk_form form, int64_t n) {
    return form.columns < FEWEST_BLOCKED_COLUMNS ? n : n / 16 * 16 + 24;
}

/* Clear the bits of the missing rows of a column, whose values have been copied to `copy`. Returns
 * whether it has any. */
static bool mark_missing(const lk_column *rows, const double *copy, uint8_t *complete) {
    const lk_column source =
        rows->validity ? *rows
                       : (lk_column){copy, rows->length, 1, .nan_is_missing = rows->nan_is_missing};
    const bool any = LK_DISPATCH(lk_any_missing)(&source);
    for (int64_t row = 0; any && row < source.length; row += 64) {
        const lk_column part = lk_column_slice(&source, row, lk_min(64, source.length - row));
        const uint64_t present = LK_DISPATCH(lk_present_bits)(&part);
        for (int byte = 0; byte < 8; byte++) {
            complete[row / 8 + byte] &= (uint8_t)(present >> 8 * byte);
        }
    }
    return any;
}

/* Copy the rows of a block that have all columns and any weight, and return their number. */
static int64_t gather_complete(lk_form form, const lk_column *columns, const lk_column *weights,
                               int64_t first, int64_t n, double *to) {
    const int64_t pitch = pitch_for(form, n);
    const int inputs = form.columns + lk_given(weights);
    const int transposed = lk_columns_are_adjacent(columns, form.columns) ? form.columns : 0;
    if (transposed > 0) {
        LK_DISPATCH(lk_transpose)(lk_column_slice(columns, first, n).values, columns->stride, to,
                                  pitch, n, transposed);
    }
    uint8_t complete[LK_BLOCK_ROWS / 8];
    memset(complete, 0xFF, sizeof complete);
    bool any_missing = false;
    for (int i = 0; i < inputs; i++) {
        const lk_column rows = lk_column_slice(i < form.columns ? &columns[i] : weights, first, n);
        double *copy = to + i * pitch;
        if (rows.stride == 1) {
            memcpy(copy, rows.values, (size_t)n * sizeof *copy);
        }
        for (int64_t row = 0; rows.stride != 1 && i >= transposed && row < n; row++) {
            copy[row] = lk_column_real(&rows, row);
        }
        any_missing |= mark_missing(&rows, copy, complete);
    }
    int64_t kept = n;
    for (int i = 0; any_missing && i < inputs; i++) {
        bool has_nan;
        double *copy = to + i * pitch;
        kept = LK_DISPATCH(lk_gather_present)(&(lk_column){copy, n, 1, complete}, copy, &has_nan);
    }
    return kept;
}

/* The state of one block, whose rows are first copied if they are strided or some are missing.
 * `scratch` has space for a copy of each column and of the weights. */
static void summarise_block(lk_form form, const lk_origin *origin, const lk_column *columns,
                            const lk_column *weights, int64_t first, int64_t n, double *scratch,
                            double *state) {
    const int inputs = form.columns + lk_given(weights);
    const int64_t pitch = pitch_for(form, n);
    const bool blocked = form.columns >= FEWEST_BLOCKED_COLUMNS;
    const double *contiguous[FEWEST_BLOCKED_COLUMNS] = {NULL};
    bool in_place = !blocked;
    for (int i = 0; in_place && i < inputs; i++) {
        const lk_column rows = lk_column_slice(i < form.columns ? &columns[i] : weights, first, n);
        in_place = lk_column_is_plain(&rows) || is_dense(&rows);
        contiguous[i] = rows.values;
    }
    int64_t kept = n;
    if (!in_place && inputs == 1) {
        const lk_column rows = lk_column_slice(columns, first, n);
        bool has_nan;
        kept = LK_DISPATCH(lk_gather_present)(&rows, scratch, &has_nan);
    } else if (!in_place) {
        kept = gather_complete(form, columns, weights, first, n, scratch);
    }
    for (int i = 0; !in_place && !blocked && i < inputs; i++) {
        contiguous[i] = scratch + i * pitch;
    }
    if (origin != NULL && form.columns == 2) {
        for (int64_t row = 0; row < kept; row++) {
            scratch[pitch + row] = lk_residual(origin, contiguous[0][row], contiguous[1][row]);
        }
        contiguous[1] = scratch + pitch;
    }
    if (kept == 0) {
        lk_state_clear(form, 0, state);
    } else if (blocked) {
        LK_DISPATCH(lk_summarise_planes)(form, &(lk_planes){scratch, pitch, kept, form.columns},
                                         lk_given(weights) ? scratch + form.columns * pitch : NULL,
                                         state);
    } else {
        LK_DISPATCH(lk_summarise_contiguous)(form, origin == NULL ? NULL : &origin->x, contiguous,
                                             lk_given(weights) ? contiguous[inputs - 1] : NULL,
                                             kept, state);
    }
}

static void summarise_rows(lk_form form, const lk_origin *origin, const lk_sample *sample,
                           int64_t first, int64_t n, double *state) {
    const lk_column columns[2] = {sample->x, sample->y};
    form.columns = form.columns == 1 ? 1 : 2; /* So the paths for more are compiled away. */
    double scratch[3 * LK_BLOCK_ROWS];
    summarise_block(form, origin, columns, &sample->weights, first, n, scratch, state);
}

/* The mean of at most one block of rows, as a first origin for high orders. */
static lk_origin mean_of_rows(const lk_sample *sample, int64_t first, int64_t n) {
    double state[LK_SMALL_STATE];
    summarise_rows((lk_form){1, 2}, NULL, sample, first, n, state);
    const lk_center center = lk_center_of(state, 0);
    return lk_center_is_finite(center) ? (lk_origin){center} : (lk_origin){0};
}

void lk_summarise_rows(lk_form form, const lk_origin *origin, const lk_sample *sample,
                       int64_t first, int64_t n, double *state) {
    if (!lk_needs_origin(form)) {
        summarise_rows(form, origin, sample, first, n, state);
        return;
    }
    /* This origin is the mean itself, so there is no need to try another. */
    lk_origin mean = mean_of_rows(sample, first, n);
    summarise_rows(lk_raw_form(form), &mean, sample, first, n, state);
    (void)lk_center_state(form, state, &mean);
}

typedef struct job {
    lk_form form;
    const lk_origin *origin;
    const lk_column *columns;
    const lk_column *weights;
    int64_t rows_per_task;
    double *states; /* One for each task. */
} job;

/* Pairwise summation: a stack holds one state for each set bit in the number of blocks done, so
 * rounding error grows only with the logarithm of the number of rows. */
static lk_status summarise_task(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const lk_form form = work->form;
    const int64_t size = lk_state_size(form);
    const int64_t first = index * work->rows_per_task;
    const int64_t last = lk_min(first + work->rows_per_task, work->columns->length);
    int levels = 1;
    while ((int64_t)LK_BLOCK_ROWS << (levels - 1) < last - first) {
        levels++;
    }
    const int64_t pitch = pitch_for(form, lk_min(LK_BLOCK_ROWS, last - first));
    double *stack = lk_scratch_get(&worker->scratch[0], levels * size, sizeof *stack);
    double *scratch =
        lk_scratch_get(&worker->scratch[1], (form.columns + 1) * pitch, sizeof *scratch);
    if (stack == NULL || scratch == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    double *top = stack;
    for (int64_t row = first, done = 1; row < last; row += LK_BLOCK_ROWS, done++, top += size) {
        LK_TRY(form.columns > 8 ? lk_poll(&worker->error) : LK_OK);
        summarise_block(form, work->origin, work->columns, work->weights, row,
                        lk_min(LK_BLOCK_ROWS, last - row), scratch, top);
        const bool final = row + LK_BLOCK_ROWS >= last;
        for (int64_t bits = done; top > stack && (final || bits % 2 == 0); bits /= 2) {
            top -= size;
            lk_state_join(form, top, top + size, top);
        }
    }
    memcpy(work->states + index * size, stack, (size_t)size * sizeof *stack);
    return LK_OK;
}

static lk_status summarise_blocks(lk_form form, const lk_origin *origin, const lk_column *columns,
                                  const lk_column *weights, double *state, lk_error *error) {
    const int64_t rows = columns->length;
    const int64_t size = lk_state_size(form);
    job work = {form, origin, columns, weights, BLOCKS_PER_TASK * LK_BLOCK_ROWS, state};
    const int64_t tasks = lk_ceil_div(rows, work.rows_per_task);
    lk_state_clear(form, 0, state);
    if (tasks > 1) {
        work.states = lk_alloc(tasks * size, sizeof *state);
        LK_TRY(work.states == NULL ? LK_NO_MEMORY(error) : LK_OK);
    }
    const double nanoseconds = 0.03 * (double)size * (double)rows;
    const lk_status status = lk_parallel(tasks, nanoseconds, summarise_task, &work, error);
    if (tasks <= 1) {
        return status;
    }
    for (int64_t gap = 1; gap < tasks && status == LK_OK; gap *= 2) {
        for (int64_t i = 0; i + gap < tasks; i += 2 * gap) {
            double *left = work.states + i * size;
            lk_state_join(form, left, left + gap * size, 2 * gap < tasks ? left : state);
        }
    }
    lk_free(work.states);
    return status;
}

lk_status lk_summarise_columns(lk_form form, const lk_column *columns, const lk_column *weights,
                               double *state, lk_error *error) {
    return summarise_blocks(form, NULL, columns, weights, state, error);
}

lk_status lk_summarise(lk_form form, const lk_sample *sample, double *state, lk_error *error) {
    if (sample->x.length <= LK_BLOCK_ROWS) {
        lk_summarise_rows(form, NULL, sample, 0, sample->x.length, state);
        return LK_OK;
    }
    const lk_column columns[2] = {sample->x, sample->y};
    if (!lk_needs_origin(form)) {
        return summarise_blocks(form, NULL, columns, &sample->weights, state, error);
    }
    /* One pass is enough unless the first block's mean is far from that of all rows. */
    lk_origin origin = mean_of_rows(sample, 0, LK_BLOCK_ROWS);
    for (int pass = 0; pass < LK_MAX_PASSES; pass++) {
        LK_TRY(
            summarise_blocks(lk_raw_form(form), &origin, columns, &sample->weights, state, error));
        if (lk_center_state(form, state, &origin)) {
            break;
        }
    }
    return LK_OK;
}
