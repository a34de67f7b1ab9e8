/* The declared functions of this family: `subsample` on each sample of a call, and `expectation`.
 */
#include "core/memory.h"
#include "core/options.h"
#include "core/threads.h"
#include "driver/generated/kernels.h"
#include "stats/subsample/expectation.h"
#include "stats/subsample/joint.h"
#include "stats/subsample/variance.h"

lk_status lk_check_expectation(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_level(options->expectation.level, error);
}

lk_status lk_run_expectation(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    return lk_reduce_expectations(&options->expectation, call);
}

lk_status lk_check_subsample(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    lk_subsample_options checked;
    return lk_subsample_options_of(&options->subsample, &checked, error);
}

enum { X, Y, WEIGHTS, MASK, COORDS, COLUMNS = COORDS + LK_AXES };

typedef struct job {
    const lk_record_call *call;
    lk_argument columns[COLUMNS]; /* One that was not given has no name. */
    lk_subsample_options options;
    lk_statistic statistic;
    int64_t samples;
    int64_t rows; /* Of the result: one for each value of the statistic in each sample. */
    lk_subsample_result **results; /* NULL for a sample that is null or too small. */
} job;

/* Turn a mask of doubles into bytes. A row whose mask is missing is outside. */
static lk_status read_mask(const lk_column *mask, const uint8_t **out, lk_worker *worker) {
    uint8_t *bytes = lk_scratch_get(&worker->scratch[0], mask->length, 1);
    LK_TRY(bytes == NULL ? LK_NO_MEMORY(&worker->error) : LK_OK);
    for (int64_t row = 0; row < mask->length; row++) {
        const double value = lk_column_present(mask, row) ? lk_column_real(mask, row) : 0;
        if (value != 0 && value != 1) {
            return LK_INVALID(&worker->error, "mask has %g at row %lld; use True and False", value,
                              (long long)row);
        }
        bytes[row] = value == 1;
    }
    *out = bytes;
    return LK_OK;
}

/* Where x only numbers the rows of the input `columns`, those too have a say in the block size. */
static lk_status heed_columns(const lk_record_call *call, const lk_column *x,
                              const lk_subsample_options *options, lk_statistic *statistic,
                              lk_error *error) {
    const lk_argument *given = lk_record_input(call, "columns");
    if (given == NULL || x->length == 0) {
        return LK_OK;
    }
    lk_column all;
    LK_TRY(lk_column_adopt(&given->column, "columns", false, &all, error));
    if (all.length % x->length != 0) {
        return LK_INVALID(error, "columns does not hold whole columns; pass them end to end");
    }
    for (int64_t first = 0; first < all.length && all.length > x->length; first += x->length) {
        const lk_column column = lk_column_slice(&all, first, x->length);
        LK_TRY(lk_outlast_spells(x, &column, options, &statistic->least_side, error));
    }
    return LK_OK;
}

static lk_status subsample_one(const job *work, int64_t sample, lk_worker *worker) {
    lk_subsample_options given = work->options;
    lk_column columns[COLUMNS];
    for (int i = 0; i < COLUMNS; i++) {
        columns[i] = lk_grid_column(&work->columns[i], work->call->inner, sample);
        if (i >= COORDS && work->columns[i].name != NULL) {
            given.coords[i - COORDS] = &columns[i];
        }
    }
    if (work->columns[MASK].name != NULL) {
        if (columns[MASK].length != columns[X].length) {
            return LK_INVALID(&worker->error,
                              "mask has %lld rows but x has %lld; pass one for each",
                              (long long)columns[MASK].length, (long long)columns[X].length);
        }
        given.mask = columns[MASK].values;
        LK_TRY(columns[MASK].type == LK_BOOLEAN ? LK_OK
                                                : read_mask(&columns[MASK], &given.mask, worker));
    }
    given.weights = work->columns[WEIGHTS].name == NULL ? NULL : &columns[WEIGHTS];
    lk_subsample_options checked;
    LK_TRY(lk_subsample_options_of(&given, &checked, &worker->error));
    lk_statistic statistic = work->statistic;
    LK_TRY(heed_columns(work->call, &columns[X], &checked, &statistic, &worker->error));
    return lk_subsample_columns(&columns[X], 1 + (work->columns[Y].name != NULL), &checked,
                                &statistic, work->call->lenient,
                                &work->results[sample * work->statistic.width], &worker->error);
}

static lk_status subsample_task(void *context, int64_t sample, lk_worker *worker) {
    const job *work = context;
    if (lk_record_sample_is_null(work->call, sample)) {
        return LK_OK;
    }
    const lk_status status = subsample_one(work, sample, worker);
    if (status == LK_INVALID_ARGUMENT && work->samples > 1) {
        const lk_error cause = worker->error;
        return LK_INVALID(&worker->error, "in sample %lld, %.450s", (long long)sample,
                          cause.message);
    }
    return status;
}

static lk_status take_columns(job *work) {
    static const char *const NAMES[COLUMNS] = {"x",        "y",        "weights", "mask",
                                               "coords_0", "coords_1", "coords_2"};
    const lk_record_call *call = work->call;
    LK_TRY(lk_grid_check(lk_record_input(call, "x"), call->outer, call->inner, call->error));
    for (int i = 0; i < COLUMNS; i++) {
        const lk_argument *given = lk_record_input(call, NAMES[i]);
        if (given == NULL) {
            continue;
        }
        lk_argument *column = &work->columns[i];
        const bool bytes = i == MASK && given->column.type == LK_BOOLEAN;
        *column = *given;
        column->column.type = bytes ? LK_FLOAT64 : given->column.type; /* For the check alone. */
        LK_TRY(lk_grid_adopt(column, i >= COORDS, NULL, call->outer, call->inner, call->error));
        if (bytes && (!lk_column_is_plain(&column->column) || given->offsets != NULL ||
                      given->outer_stride != 0 || given->inner_stride != 0)) {
            return LK_WRONG_TYPE(call->error, "a mask of LK_BOOLEAN must be one plain column for "
                                              "all samples; pass LK_FLOAT64");
        }
        column->column.type = given->column.type;
    }
    return LK_OK;
}

static lk_status take_grid(job *work) {
    const lk_argument *given = lk_record_input(work->call, "grid");
    lk_error *error = work->call->error;
    lk_column sides = {.type = LK_INT64};
    LK_TRY(given == NULL ? LK_OK : lk_column_adopt(&given->column, "grid", true, &sides, error));
    if (sides.type != LK_INT64 || sides.length > LK_AXES) {
        return LK_INVALID(error, "grid is not a shape; pass up to 3 sides, as LK_INT64");
    }
    for (int64_t axis = 0; axis < sides.length; axis++) {
        work->options.grid[axis] = lk_column_integer(&sides, axis);
    }
    return LK_OK;
}

static lk_status take_width(const lk_record_call *call, int64_t *width) {
    const lk_argument *given = lk_record_input(call, "width");
    lk_column column = {&(int64_t){1}, 1, 1, .type = LK_INT64};
    LK_TRY(given == NULL ? LK_OK
                         : lk_column_adopt(&given->column, "width", true, &column, call->error));
    if (column.type != LK_INT64 || column.length != 1) {
        return LK_INVALID(call->error, "width is not a count; pass one LK_INT64");
    }
    *width = lk_column_integer(&column, 0);
    if (*width > 1 && call->outer * call->inner != 1) {
        return LK_INVALID(call->error,
                          "a statistic with several values takes one sample at a time");
    }
    return lk_check_width(*width, call->error);
}

/* Write the fields of a sample that are one number each. */
static void write_numbers(const job *work, int64_t sample) {
    const lk_subsample_result *found = work->results[sample];
    const lk_subsample_result r = found == NULL ? (lk_subsample_result){0} : *found;
    const struct {
        const char *name;
        double value;
    } numbers[] = {{"estimate", r.estimate},
                   {"se", r.se},
                   {"lower", r.lower},
                   {"upper", r.upper},
                   {"level", work->options.level},
                   {"df", r.df},
                   {"asymptotic_var", r.asymptotic_var},
                   {"block", (double)r.block},
                   {"block_size", (double)r.block_size},
                   {"n_blocks", (double)r.n_blocks}};
    _Static_assert(LK_COUNT(numbers) <= LK_SPARE_REPLICATES, "they share the replicates' block");
    for (int i = 0; i < LK_COUNT(numbers); i++) {
        lk_record_numbers(work->call->result, numbers[i].name)[sample] =
            found == NULL ? lk_missing() : numbers[i].value;
    }
}

static lk_status write_results(const job *work) {
    lk_record *record = work->call->result;
    lk_error *error = work->call->error;
    LK_TRY(lk_record_add_offsets(record, work->rows, error));
    record->validity = lk_alloc_zeroed(work->rows / 8 + 1, 1);
    LK_TRY(record->validity == NULL ? LK_NO_MEMORY(error) : LK_OK);
    for (int64_t i = 0; i < work->rows; i++) {
        const lk_subsample_result *found = work->results[i];
        record->offsets[i + 1] = record->offsets[i] + (found == NULL ? 0 : found->n_blocks);
        record->validity[i >> 3] |= (uint8_t)((found != NULL) << (i & 7));
    }
    /* One sample's replicates can be as long as its data, so the record takes over their block. */
    const bool in_place = work->rows == 1 && work->results[0] != NULL;
    if (in_place) {
        record->numbers = (double *)work->results[0]->replicates;
        work->results[0]->replicates = NULL;
    }
    LK_TRY(lk_record_allocate(record, work->rows, error));
    double *replicates = lk_record_numbers(record, "replicates");
    lk_bytes *warnings = lk_record_texts(record, "warning");
    for (int64_t i = 0; i < work->rows; i++) {
        const lk_subsample_result *found = work->results[i];
        if (found != NULL) {
            memmove(replicates + record->offsets[i], in_place ? record->numbers : found->replicates,
                    (size_t)found->n_blocks * sizeof *replicates);
            warnings[i] = lk_bytes_of_text(found->warning);
        }
        write_numbers(work, i);
    }
    return LK_OK;
}

lk_status lk_build_subsample(const lk_options *options, const lk_record_call *call) {
    job work = {call, .options = options->subsample, .statistic = *call->statistic};
    LK_TRY(take_columns(&work));
    LK_TRY(take_grid(&work));
    work.samples = call->outer * call->inner;
    double nanoseconds =
        10.0 * ((double)work.columns[X].column.length + 200.0 * (double)work.samples);
    const lk_argument *function = lk_record_input(call, "function");
    if (function != NULL) {
        const lk_callback *callback = function->column.values;
        work.options.function = callback->function;
        work.options.progress = callback->progress;
        work.options.context = callback->context;
        int64_t width;
        LK_TRY(take_width(call, &width));
        work.statistic = lk_statistic_of_caller(&work.options, width);
        nanoseconds = 0; /* So that it stays on the calling thread. */
    }
    LK_TRY(lk_check_statistic(&work.statistic, 1 + (work.columns[Y].name != NULL),
                              work.columns[WEIGHTS].name != NULL, call->error));
    work.rows = work.samples * work.statistic.width;
    work.results =
        (lk_subsample_result **)lk_alloc_zeroed(work.rows, sizeof(lk_subsample_result *));
    LK_TRY(work.results == NULL ? LK_NO_MEMORY(call->error) : LK_OK);
    lk_status status = lk_parallel(work.samples, nanoseconds, subsample_task, &work, call->error);
    if (status == LK_OK) {
        status = write_results(&work);
    }
    for (int64_t i = 0; i < work.rows; i++) {
        lk_subsample_free(work.results[i]);
    }
    lk_free((void *)work.results);
    return status;
}
