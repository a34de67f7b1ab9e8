/* The table's rows for subsampling and for the expectation. */
#include "arrow/batch.h"
#include "arrow/named.h"
#include "arrow/subsample_export.h"
#include "core/options.h"
#include "core/threads.h"
#include "stats/subsample/expectation.h"
#include "stats/subsample/variance.h"

#include <stdio.h>

enum { SUBSAMPLE, EXPECTATION };

typedef struct options {
    lk_subsample_options given;
    char statistic[64];
    char source[2048]; /* All options as they were given. The statistic's are among them. */
} options;

#define OWN_OPTIONS "statistic block beta delta overlap shape level nan_policy"

static const lk_function FUNCTIONS[] = {{"subsample", LK_BUILDS, SUBSAMPLE,
                                         "x mask? coords_0? coords_1? coords_2?",
                                         OWN_OPTIONS " ..."},
                                        {"expectation", LK_REDUCES, EXPECTATION, "x y? weights?",
                                         "level nan_policy", "estimate se lower upper level"},
                                        {0}};

static lk_status read_statistic(const lk_option *option, const lk_json *value, void *field,
                                lk_error *error) {
    if (value->kind != LK_JSON_TEXT) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "a statistic's name", error);
    }
    (void)snprintf(field, 64, "%.60s", value->text);
    return LK_OK;
}

static lk_status read_block(const lk_option *option, const lk_json *value, void *field,
                            lk_error *error) {
    int64_t *block = field;
    const bool text = value->kind == LK_JSON_TEXT;
    if (text && (strcmp(value->text, "auto") == 0 || strcmp(value->text, "rate") == 0)) {
        *block = value->text[0] == 'a' ? LK_BLOCK_AUTO : LK_BLOCK_RATE;
        return LK_OK;
    }
    const lk_status status =
        text ? LK_INVALID_ARGUMENT : lk_read_integer(option, value, block, NULL);
    return status == LK_OK && *block >= 1
               ? LK_OK
               : lk_refuse_option(option, value, status == LK_OK ? LK_INVALID_ARGUMENT : status,
                                  "'auto', 'rate' or a whole number of sites, 1 or more", error);
}

/* Unlike other flags it may be null, which leaves it to the rule for the block. */
static lk_status read_overlap(const lk_option *option, const lk_json *value, void *field,
                              lk_error *error) {
    return lk_read_flag(option, value, field, error);
}

static const lk_option OPTIONS[] = {
    {"statistic", read_statistic, offsetof(options, statistic)},
    {"block", read_block, offsetof(options, given.block)},
    {"beta", lk_read_real, offsetof(options, given.beta)},
    {"delta", lk_read_real, offsetof(options, given.delta)},
    {"overlap", read_overlap, offsetof(options, given.overlap)},
    {"shape", lk_read_later_choice, offsetof(options, given.shape), "template square"},
    {"level", lk_read_real, offsetof(options, given.level)},
    {"nan_policy", lk_read_choice, offsetof(options, given.nan_policy), LK_NAN_POLICIES},
    {0}};

static void init(lk_plan *plan) {
    options *chosen = plan->options;
    lk_subsample_options_init(&chosen->given, sizeof chosen->given);
    (void)snprintf(chosen->statistic, sizeof chosen->statistic, "%s", chosen->given.statistic);
    if (plan->function->statistic == EXPECTATION) {
        chosen->given.nan_policy = LK_NAN_PROPAGATE;
    }
}

static lk_status check(lk_plan *plan, lk_error *error) {
    options *chosen = plan->options;
    if (plan->function->statistic == EXPECTATION) {
        return lk_check_level(chosen->given.level, error);
    }
    if (chosen->given.nan_policy == LK_NAN_PROPAGATE) {
        return LK_INVALID(error, "nan_policy is 'propagate'; use 'raise' or 'omit'");
    }
    lk_subsample_options checked;
    LK_TRY(lk_subsample_options_of(&chosen->given, &checked, error));
    const char *source = plan->source == NULL ? "{}" : plan->source;
    if (strlen(source) >= sizeof chosen->source) {
        return LK_INVALID(error, "the options take over %d bytes; leave out their padding",
                          (int)sizeof chosen->source - 1);
    }
    memcpy(chosen->source, source, strlen(source) + 1);
    lk_named named;
    const lk_status status = lk_named_of(chosen->statistic, source, OWN_OPTIONS, &named, error);
    lk_named_free(&named);
    return status;
}

static lk_status run(const lk_plan *plan, lk_call *call) {
    const lk_subsample_options *given = &((const options *)plan->options)->given;
    return lk_reduce_expectations(
        &(lk_expectation_options){.level = given->level, .nan_policy = given->nan_policy}, call);
}

/* Reading no rows checks every input's type. */
static lk_status describe(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          struct ArrowSchema *out, lk_error *error) {
    lk_batch batch;
    const lk_status status = lk_batch_import(plan, inputs, count, &batch, error);
    lk_batch_free(&batch);
    return status == LK_OK ? lk_subsample_schema(out, error) : status;
}

typedef struct job {
    const lk_subsample_options *given;
    lk_batch batch;
    lk_named named;
    lk_subsample_result **results; /* NULL for a sample that is too small. */
    lk_error *error;
} job;

/* A row whose mask is missing is outside. */
static lk_status read_mask(const lk_column *mask, int64_t rows, lk_subsample_options *given,
                           lk_worker *worker) {
    if (mask->length != rows) {
        return LK_INVALID(&worker->error, "mask has %lld rows but x has %lld; pass one for each",
                          (long long)mask->length, (long long)rows);
    }
    uint8_t *bytes = lk_scratch_get(&worker->scratch[0], rows, 1);
    LK_TRY(bytes == NULL ? LK_NO_MEMORY(&worker->error) : LK_OK);
    for (int64_t row = 0; row < rows; row++) {
        const double value = lk_column_present(mask, row) ? lk_column_real(mask, row) : 0;
        if (value != 0 && value != 1) {
            return LK_INVALID(&worker->error, "mask has %g at row %lld; use True and False", value,
                              (long long)row);
        }
        bytes[row] = value == 1;
    }
    given->mask = bytes;
    return LK_OK;
}

static lk_status subsample_one(const job *work, int64_t sample, lk_worker *worker) {
    lk_subsample_options given = *work->given;
    lk_column columns[LK_MAX_INPUTS];
    const lk_column *x = columns;
    const lk_column *mask = NULL;
    for (int64_t i = 0; i < work->batch.count; i++) {
        const char *name = work->batch.arguments[i].name;
        columns[i] = lk_grid_column(&work->batch.arguments[i], 1, sample);
        if (name[0] == 'c') {
            given.coords[name[strlen("coords_")] - '0'] = &columns[i];
        } else {
            *(name[0] == 'x' ? &x : &mask) = &columns[i];
        }
    }
    LK_TRY(mask == NULL ? LK_OK : read_mask(mask, x->length, &given, worker));
    lk_subsample_options checked;
    LK_TRY(lk_subsample_options_of(&given, &checked, &worker->error));
    return lk_subsample_with(x, &checked, &work->named.statistic, true, &work->results[sample],
                             &worker->error);
}

static lk_status subsample_task(void *context, int64_t sample, lk_worker *worker) {
    const job *work = context;
    if (work->batch.list_validity != NULL && !lk_bit(work->batch.list_validity, sample)) {
        return LK_OK;
    }
    const lk_status status = subsample_one(work, sample, worker);
    if (status == LK_INVALID_ARGUMENT && work->batch.samples > 1) {
        const lk_error cause = worker->error;
        return LK_INVALID(&worker->error, "in sample %lld, %.450s", (long long)sample,
                          cause.message);
    }
    return status;
}

static lk_status compute(job *work, const options *chosen, struct ArrowArray *out) {
    const int64_t samples = work->batch.samples;
    LK_TRY(lk_named_of(chosen->statistic, chosen->source, OWN_OPTIONS, &work->named, work->error));
    work->results = lk_alloc_zeroed(samples, sizeof(lk_subsample_result *));
    if (work->results == NULL) {
        return LK_NO_MEMORY(work->error);
    }
    const double nanoseconds =
        10.0 * (double)(work->batch.arguments->column.length + 200 * samples);
    LK_TRY(lk_parallel(samples, nanoseconds, subsample_task, work, work->error));
    return lk_subsample_export(work->results, samples, work->given->level, out, work->error);
}

static lk_status build(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                       struct ArrowArray *out, lk_error *error) {
    const options *chosen = plan->options;
    job work = {&chosen->given, .error = error};
    lk_status status = lk_batch_import(plan, inputs, count, &work.batch, error);
    if (status == LK_OK) {
        status = compute(&work, chosen, out);
    }
    for (int64_t i = 0; work.results != NULL && i < work.batch.samples; i++) {
        lk_subsample_free(work.results[i]);
    }
    lk_free(work.results);
    lk_named_free(&work.named);
    lk_batch_free(&work.batch);
    return status;
}

const lk_family LK_SUBSAMPLE_FAMILY = {FUNCTIONS, OPTIONS, sizeof(options), init,
                                       check,     run,     describe,        build};
