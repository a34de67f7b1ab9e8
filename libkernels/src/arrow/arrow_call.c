/* A function of the table, from Arrow inputs to an Arrow result. */
#include "arrow/batch.h"
#include "arrow/export.h"
#include "arrow/result.h"
#include "arrow/source.h"
#include "core/error.h"
#include "core/memory.h"

/* One call, with all that it must free. */
typedef struct request {
    lk_plan *plan;
    int64_t count;
    lk_arrow_argument inputs[LK_MAX_INPUTS];
    lk_drained drained[LK_MAX_INPUTS];
    lk_column no_rows[LK_MAX_INPUTS]; /* Stand in for plain columns, if only types are wanted. */
    lk_batch batch;
    lk_record *result;
    int64_t *offsets;
    struct ArrowSchema schema;
    struct ArrowArray array;
    lk_error *error;
} request;

/* Results for the rows of lists are lists again: with one for each row of `at`, or else of x. */
static lk_status find_lists(request *job, const lk_record_call *call, lk_arrow_form *form) {
    const lk_function *function = job->plan->function;
    if (job->result->sample_offsets != NULL) {
        form->lists = job->batch.samples;
        form->offsets = job->result->sample_offsets;
        return LK_OK;
    }
    if (job->batch.lists < 0 ||
        (function->kind != LK_FUNCTION_ROLLS && function->kind != LK_FUNCTION_MAPS)) {
        return LK_OK;
    }
    const lk_argument *at = lk_record_input(call, "at");
    const lk_argument *reported = at ? at : lk_record_input(call, function->inputs->info.name);
    form->lists = job->batch.lists;
    form->offsets = job->offsets = lk_alloc(form->lists + 1, sizeof *job->offsets);
    LK_TRY(job->offsets == NULL ? LK_NO_MEMORY(job->error) : LK_OK);
    for (int64_t i = 0; i <= form->lists; i++) {
        job->offsets[i] = lk_grid_rows_before(reported, i);
    }
    return LK_OK;
}

/* Without chunks the function still runs, on no rows. That checks every type, and gives the schema
 * that a real run would. */
static lk_status serve(request *job, const lk_arrow_argument *arguments, bool with_chunks) {
    const char *names[LK_MAX_INPUTS] = {0};
    const lk_input *declared[LK_MAX_INPUTS];
    for (int64_t i = 0; i < job->count; i++) {
        job->inputs[i] = arguments[i];
        names[i] = arguments[i].name;
    }
    LK_TRY(lk_plan_find_inputs(job->plan, names, job->count, declared, job->error));
    for (int64_t i = 0; i < job->count; i++) {
        lk_arrow_argument *input = &job->inputs[i];
        LK_TRY(lk_drain(input, with_chunks, &job->drained[i], job->error));
        if (!with_chunks && input->column != NULL) {
            job->no_rows[i] = lk_column_moved(*input->column, 0, 0);
            input->column = &job->no_rows[i];
        }
    }
    const lk_batch *batch = &job->batch;
    LK_TRY(lk_batch_import(job->plan, job->inputs, declared, job->count, &job->batch, job->error));
    const lk_record_call call = {batch->arguments,     batch->count,    batch->samples,     1,
                                 batch->list_validity, .lenient = true, .error = job->error};
    LK_TRY(lk_plan_build(job->plan, call, &job->result));
    lk_arrow_form form = {
        .validity = batch->list_validity, .durations = batch->durations, .plan = job->plan};
    if (batch->group >= 0) {
        form.group_type = job->inputs[batch->group].schema;
        form.group = batch->columns[batch->group];
    }
    for (int64_t i = 0; i < job->count; i++) {
        if (strcmp(names[i], "cause") == 0) {
            form.cause_type = job->inputs[i].schema;
            form.cause = batch->columns[i];
        }
    }
    LK_TRY(find_lists(job, &call, &form));
    return lk_export_result(job->result, &form, &job->schema, &job->array, job->error);
}

static lk_status call(const char *name, const char *options, const lk_arrow_argument *arguments,
                      int64_t n_arguments, struct ArrowSchema *out_schema,
                      struct ArrowArray *out_array, lk_error *error) {
    if (arguments == NULL || n_arguments < 0 || n_arguments > LK_MAX_INPUTS || out_schema == NULL) {
        return LK_INVALID(error, "a call needs at most %d arguments and an out_schema; pass both",
                          LK_MAX_INPUTS);
    }
    request job = {.count = n_arguments, .error = error};
    LK_TRY(lk_plan_new(name, options, &job.plan, error));
    const lk_status status = serve(&job, arguments, out_array != NULL);
    if (status == LK_OK) {
        *out_schema = job.schema;
    } else {
        lk_schema_release(&job.schema);
    }
    if (status == LK_OK && out_array != NULL) {
        *out_array = job.array;
    } else {
        lk_array_release(&job.array);
    }
    lk_plan_result_free((lk_plan_result *)job.result);
    lk_free(job.offsets);
    lk_batch_free(&job.batch);
    for (int64_t i = 0; i < n_arguments; i++) {
        lk_drained_free(&job.drained[i]);
    }
    lk_plan_free(job.plan);
    return status;
}

lk_status lk_arrow_call(const char *name, const char *options, const lk_arrow_argument *arguments,
                        int64_t n_arguments, struct ArrowSchema *out_schema,
                        struct ArrowArray *out_array, lk_error *error) {
    if (out_array == NULL) {
        return LK_INVALID(error, "out_array is NULL; pass room for the result");
    }
    return call(name, options, arguments, n_arguments, out_schema, out_array, error);
}

lk_status lk_arrow_schema(const char *name, const char *options, const lk_arrow_argument *arguments,
                          int64_t n_arguments, struct ArrowSchema *out_schema, lk_error *error) {
    return call(name, options, arguments, n_arguments, out_schema, NULL, error);
}
