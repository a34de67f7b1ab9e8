/* A function of the table, from Arrow inputs to an Arrow result. */
#include "arrow/batch.h"
#include "arrow/export.h"
#include "arrow/source.h"
#include "core/error.h"
#include "core/memory.h"

typedef struct request {
    lk_plan *plan;
    lk_arrow_argument inputs[LK_MAX_INPUTS];
    lk_drained drained[LK_MAX_INPUTS];
    lk_arrow_argument empty[LK_MAX_INPUTS]; /* The inputs without their rows, to check types. */
    lk_column no_rows[LK_MAX_INPUTS];
    int64_t count;
    struct ArrowSchema schema;
    struct ArrowArray array;
    lk_error *error;
} request;

static lk_status describe(request *job) {
    const lk_plan *plan = job->plan;
    if (plan->function->shape == LK_BUILDS) {
        return plan->family->describe(plan, job->empty, job->count, &job->schema, job->error);
    }
    const struct ArrowSchema *x = lk_leading_input(plan, job->inputs, job->count)->schema;
    if (plan->function->shape == LK_REDUCES || lk_list_items(x) == NULL) {
        return lk_fields_schema(plan->fields, plan->n_fields, "", &job->schema, job->error);
    }
    LK_TRY(lk_schema_new(&job->schema, "+L", "", 1, job->error));
    return lk_fields_schema(plan->fields, plan->n_fields, "item", job->schema.children[0],
                            job->error);
}

/* Make the list that holds a rolling function's results: one for each row of `reported`. */
static lk_status make_lists(request *job, const lk_batch *batch, const lk_argument *reported) {
    if (reported->offsets != NULL) {
        return lk_list_new(&job->array, batch->lists, reported->offsets, batch->list_validity,
                           job->error);
    }
    int64_t *offsets = lk_alloc(batch->lists + 1, sizeof *offsets);
    if (offsets == NULL) {
        return LK_NO_MEMORY(job->error);
    }
    for (int64_t i = 0; i <= batch->lists; i++) {
        offsets[i] = i * reported->column.length;
    }
    const lk_status status =
        lk_list_new(&job->array, batch->lists, offsets, batch->list_validity, job->error);
    lk_free(offsets);
    return status;
}

static lk_status compute(request *job, const lk_batch *batch) {
    const lk_plan *plan = job->plan;
    struct ArrowArray *target = &job->array;
    int64_t length = batch->samples;
    if (plan->function->shape == LK_ROLLS) {
        const int64_t at = lk_input_index(job->inputs, job->count, "at");
        const lk_argument *reported =
            &batch->arguments[at >= 0 ? at : lk_input_index(job->inputs, job->count, "x")];
        length = reported->column.length * (reported->offsets == NULL ? batch->samples : 1);
        if (batch->lists >= 0) {
            LK_TRY(make_lists(job, batch, reported));
            target = job->array.children[0];
        }
    }
    double *planes = lk_alloc(length, (size_t)plan->n_fields * sizeof *planes);
    if (planes == NULL) {
        return LK_NO_MEMORY(job->error);
    }
    const lk_status status =
        lk_plan_run(plan, batch->arguments, batch->count, batch->samples, 1, planes, job->error);
    if (status != LK_OK) {
        lk_free(planes);
        return status;
    }
    return lk_fields_array(plan->fields, plan->n_fields, planes, length, target, job->error);
}

/* Without chunks the numeric functions still run, on no rows, which checks every type. */
static lk_status serve(request *job, const lk_arrow_argument *arguments, bool with_chunks) {
    const char *names[LK_MAX_INPUTS] = {0};
    for (int64_t i = 0; i < job->count; i++) {
        job->inputs[i] = arguments[i];
        names[i] = arguments[i].name;
    }
    LK_TRY(lk_plan_check_inputs(job->plan, names, job->count, job->error));
    for (int64_t i = 0; i < job->count; i++) {
        LK_TRY(lk_drain(&job->inputs[i], with_chunks, &job->drained[i], job->error));
        const lk_arrow_argument *input = &job->inputs[i];
        job->empty[i] = (lk_arrow_argument){input->name, input->schema};
        if (input->column != NULL) {
            job->no_rows[i] = lk_column_moved(*input->column, 0, 0);
            job->empty[i].column = &job->no_rows[i];
        }
    }
    LK_TRY(describe(job));
    if (job->plan->function->shape == LK_BUILDS) {
        return with_chunks ? job->plan->family->build(job->plan, job->inputs, job->count,
                                                      &job->array, job->error)
                           : LK_OK;
    }
    lk_batch batch;
    lk_status status = lk_batch_import(job->plan, with_chunks ? job->inputs : job->empty,
                                       job->count, &batch, job->error);
    if (status == LK_OK) {
        status = compute(job, &batch);
    }
    lk_batch_free(&batch);
    return status;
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
