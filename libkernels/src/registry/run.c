/* Running a plan: binding its inputs by their declared kinds, and making its result. */
#include "core/error.h"
#include "core/memory.h"
#include "core/system.h"
#include "driver/matrix/matrix.h"
#include "registry/named.h"
#include "registry/plan.h"

/* A result of fewer bytes is not worth asking the system about. */
static const double SURELY_FITS = 0x1p26;

static lk_status refuse_name(const lk_function *function, const char *name, lk_error *error) {
    lk_prose names = {""};
    for (const lk_input *input = function->inputs; input->info.name != NULL; input++) {
        lk_prose_add(&names, input->info.name, "", input[1].info.name == NULL);
    }
    return LK_INVALID(error, "%s has no input '%.60s'; use %.380s", function->name, name,
                      names.text);
}

lk_status lk_plan_find_inputs(const lk_plan *plan, const char *const *names, int64_t count,
                              const lk_input **inputs, lk_error *error) {
    const lk_input *declared = plan->function->inputs;
    uint64_t given = 0;
    bool fitted = false;
    for (int64_t i = 0; i < count; i++) {
        const char *name = names[i] == NULL ? "" : names[i];
        inputs[i] = lk_input_named(plan->function, name);
        if (inputs[i] == NULL) {
            return refuse_name(plan->function, name, error);
        }
        for (int64_t j = 0; (given >> (inputs[i] - declared) & 1) && j < i; j++) {
            if (names[j] != NULL && strcmp(names[j], name) == 0) {
                return LK_INVALID(error, "%.80s is given twice; pass it once", name);
            }
        }
        given |= UINT64_C(1) << (inputs[i] - declared);
        fitted |= inputs[i]->info.kind == LK_INPUT_CURVES;
    }
    for (int i = 0; declared[i].info.name != NULL; i++) {
        const lk_input_info *input = &declared[i].info;
        const bool in_curves = fitted && input->kind != LK_INPUT_INTEGRAND &&
                               input->kind != LK_INPUT_NAMES && input->kind != LK_INPUT_CURVES;
        if (given >> i & 1 ? in_curves : input->required && !input->several && !in_curves) {
            return in_curves ? LK_INVALID(error,
                                          "%s and curves are both given; pass the rows or "
                                          "their curves",
                                          input->name)
                             : LK_INVALID(error, "%s is required; pass a column", input->name);
        }
    }
    return LK_OK;
}

/* The drivers check columns of numbers and times as they read them. The other types end here, so
 * that a kernel may take for granted what they point at. */
static lk_status check_kind(const lk_input_info *input, const lk_argument *given, lk_error *error) {
    const lk_column *column = &given->column;
    const bool takes_bytes = input->kind == LK_INPUT_BYTES || input->kind == LK_INPUT_NAMES;
    const bool takes_callback = input->kind == LK_INPUT_STATISTIC ||
                                (input->kind == LK_INPUT_INTEGRAND && column->type == LK_CALLBACK);
    if (takes_bytes) {
        const bool side_by_side = (column->stride == 0 || column->stride == 1) &&
                                  given->outer_stride == 0 && given->inner_stride == 0;
        const bool sound = column->length == 0 || (column->length > 0 && column->values != NULL);
        return column->type == LK_BYTES && side_by_side && sound
                   ? LK_OK
                   : LK_WRONG_TYPE(error, "%s does not hold bytes; pass LK_BYTES without strides",
                                   input->name);
    }
    if (takes_callback && (column->type != LK_CALLBACK || column->values == NULL ||
                           ((const lk_callback *)column->values)->function == NULL)) {
        return LK_WRONG_TYPE(error, "%s is not a function; pass an LK_CALLBACK", input->name);
    }
    if (input->kind == LK_INPUT_CURVES && (column->type != LK_CURVES || column->values == NULL)) {
        return LK_WRONG_TYPE(error, "%s is not of type LK_CURVES; pass fitted curves", input->name);
    }
    return LK_OK;
}

static lk_status check_arguments(const lk_plan *plan, const lk_argument *arguments, int64_t count,
                                 const lk_input **inputs, lk_error *error) {
    if (plan == NULL || arguments == NULL || count < 0 || count > LK_MAX_INPUTS) {
        return LK_INVALID(error, "a run needs a plan and at most %d arguments; pass both",
                          LK_MAX_INPUTS);
    }
    const char *names[LK_MAX_INPUTS];
    names[0] = NULL;
    for (int64_t i = 0; i < count; i++) {
        names[i] = arguments[i].name;
    }
    LK_TRY(lk_plan_find_inputs(plan, names, count, inputs, error));
    for (int64_t i = 0; i < count; i++) {
        LK_TRY(check_kind(&inputs[i]->info, &arguments[i], error));
    }
    return LK_OK;
}

lk_status lk_plan_run(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                      int64_t outer, int64_t inner, double *out, lk_error *error) {
    const lk_input *inputs[LK_MAX_INPUTS];
    if (plan != NULL && plan->function->kind == LK_FUNCTION_RECORDS) {
        return LK_INVALID(error, "%s gives more than numbers; call it through lk_plan_call",
                          plan->function->name);
    }
    LK_TRY(check_arguments(plan, arguments, n_arguments, inputs, error));
    lk_call call = {.outer = outer, .inner = inner, .out = out, .error = error};
    for (int64_t i = 0; i < n_arguments; i++) {
        call.inputs[inputs[i]->role] = arguments[i];
    }
    return plan->function->run(plan->function->variant, &plan->options, &call);
}

lk_status lk_plan_output_size(const lk_plan *plan, int64_t results, int64_t width, int64_t *out,
                              lk_error *error) {
    if (plan == NULL || out == NULL || results < 0 || width < 0) {
        return LK_INVALID(error, "a size needs a plan, out and counts of 0 or more; pass them");
    }
    lk_matrix matrix; /* Only its width is checked. */
    const lk_column x = {&(lk_matrix){&(lk_column){0}, width}, .type = LK_MATRIX};
    LK_TRY(plan->fields->info.rank == 0 ? LK_OK : lk_matrix_of(&x, &matrix, error));
    int64_t each = 0;
    for (int i = 0; i < plan->n_fields; i++) {
        each += lk_field_items(&plan->fields[i].info, width);
    }
    const double bytes = (double)results * (double)each * sizeof(double);
    const double limit = bytes < SURELY_FITS ? SURELY_FITS : lk_memory_limit();
    if (bytes > limit) {
        return LK_FAIL(error, LK_OUT_OF_MEMORY,
                       "%lld results of %lld numbers each take %.3g GB, but there are only %.3g GB "
                       "of memory; use at to report only at chosen times, with the rows' times or "
                       "numbers as by",
                       (long long)results, (long long)each, bytes * 1e-9, limit * 1e-9);
    }
    *out = results * each;
    return LK_OK;
}

/* A result with the plan's fields, and no values yet. */
static lk_record *new_record(const lk_plan *plan, const lk_record_call *call) {
    const size_t each = sizeof(lk_result_field) + sizeof(lk_result_field *);
    lk_record *record = lk_alloc_zeroed(1, sizeof *record + (size_t)plan->n_fields * each);
    if (record == NULL) {
        return NULL;
    }
    record->fields = (lk_result_field *)(record + 1);
    const lk_result_field **pointers = (const lk_result_field **)(record->fields + plan->n_fields);
    record->view.fields = pointers;
    const lk_argument *curves = lk_record_input(call, "curves");
    const bool has_labels = curves && ((const lk_curves *)curves->column.values)->labels.length > 0;
    for (const lk_field *field = plan->fields; field < plan->fields + plan->n_fields; field++) {
        if (field->only_with == NULL || has_labels || lk_record_input(call, field->only_with)) {
            const int64_t index = record->view.n_fields++;
            record->fields[index].info = &field->info;
            pointers[index] = &record->fields[index];
        }
    }
    return record;
}

/* Run a function that gives numbers into a result of its own. */
static lk_status build_numbers(const lk_plan *plan, const lk_record_call *call) {
    const lk_argument *at = lk_record_input(call, "at");
    lk_argument reported = *(at ? at : lk_record_input(call, plan->function->inputs->info.name));
    reported.column.type = LK_FLOAT64; /* Only its rows are counted here. */
    LK_TRY(lk_grid_check(&reported, call->outer, call->inner, call->error));
    LK_TRY(lk_grid_adopt(&reported, false, NULL, call->outer, call->inner, call->error));
    const int64_t samples = call->outer * call->inner;
    const int64_t rows = plan->function->kind == LK_FUNCTION_REDUCES
                             ? samples
                             : lk_grid_rows_before(&reported, samples);
    if (plan->fields->info.rank > 0) {
        lk_matrix matrix;
        int64_t size;
        LK_TRY(lk_matrix_of(&lk_record_input(call, "x")->column, &matrix, call->error));
        LK_TRY(lk_plan_output_size(plan, rows, matrix.width, &size, call->error));
        call->result->width = matrix.width;
    }
    LK_TRY(lk_record_allocate(call->result, rows, call->error));
    return lk_plan_run(plan, call->arguments, call->count, call->outer, call->inner,
                       call->result->numbers, call->error);
}

lk_status lk_plan_build(const lk_plan *plan, lk_record_call call, lk_record **out) {
    const lk_input *inputs[LK_MAX_INPUTS];
    LK_TRY(check_arguments(plan, call.arguments, call.count, inputs, call.error));
    call.statistic = plan->named == NULL ? NULL : &plan->named->statistic;
    call.result = new_record(plan, &call);
    if (call.result == NULL) {
        return LK_NO_MEMORY(call.error);
    }
    lk_builder *build = plan->function->build;
    const lk_status status = build ? build(&plan->options, &call) : build_numbers(plan, &call);
    if (status == LK_OK) {
        *out = call.result;
    } else {
        lk_plan_result_free(&call.result->view);
    }
    return status;
}

lk_status lk_plan_call(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                       int64_t outer, int64_t inner, lk_plan_result **out, lk_error *error) {
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the result");
    }
    const lk_record_call call = {
        arguments, n_arguments, outer, inner, .lenient = outer != 1 || inner != 1, .error = error};
    lk_record *record = NULL;
    LK_TRY(lk_plan_build(plan, call, &record));
    *out = &record->view;
    return LK_OK;
}

void lk_plan_result_free(lk_plan_result *result) {
    lk_record *record = (lk_record *)result;
    if (record != NULL) {
        lk_free(record->numbers);
        lk_free(record->texts);
        lk_free(record->offsets);
        lk_free(record->sample_offsets);
        lk_free(record->validity);
        lk_free(record->bytes);
        lk_curves_free(record->curves);
        lk_free(record);
    }
}
