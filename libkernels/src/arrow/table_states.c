/* The table's rows for stored states: making, merging and reading a column of them. */
#include "arrow/batch.h"
#include "arrow/binary.h"
#include "arrow/export.h"
#include "arrow/source.h"
#include "core/error.h"
#include "core/memory.h"
#include "stats/moments/finalize.h"
#include "stats/moments/mergeable.h"
#include "stats/moments/stored.h"
#include "stats/moments/summarise.h"

enum { MAKE, MERGE, READ };

typedef struct options {
    int64_t order;
    lk_moment_options given;
    lk_form form;
    lk_request summary;
} options;

static const lk_function FUNCTIONS[] = {
    {"moments_state", LK_BUILDS, MAKE, "x weights?", "order nan_policy"},
    {"merge_states", LK_BUILDS, MERGE, "x"},
    {"state_summary", LK_BUILDS, READ, "x", "ddof fisher bias normalize_weights",
     "count mean std skew kurtosis"},
    {0}};

static const lk_option OPTIONS[] = {
    {"order", lk_read_integer, offsetof(options, order)},
    {"ddof", lk_read_real, offsetof(options, given.ddof)},
    {"normalize_weights", lk_read_flag, offsetof(options, given.normalize_weights)},
    {"bias", lk_read_flag, offsetof(options, given.bias)},
    {"fisher", lk_read_flag, offsetof(options, given.fisher)},
    {"nan_policy", lk_read_choice, offsetof(options, given.nan_policy), LK_NAN_POLICIES},
    {0}};

static void init(lk_plan *plan) {
    options *chosen = plan->options;
    chosen->order = 4;
    lk_moment_options_init(&chosen->given, sizeof chosen->given);
}

static lk_status check(lk_plan *plan, lk_error *error) {
    options *chosen = plan->options;
    LK_TRY(lk_form_of(1, chosen->order, &chosen->form, error));
    return lk_request_of(&(lk_moment_spec){LK_OF_SUMMARY}, &chosen->given, &chosen->summary, error);
}

/* The format of the values of an input that may be a list column. */
static const char *leaf_format(const lk_arrow_argument *input) {
    const struct ArrowSchema *items = lk_list_items(input->schema);
    return items ? items->format : input->schema ? input->schema->format : "g";
}

static lk_status describe(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          struct ArrowSchema *out, lk_error *error) {
    (void)count;
    const char *format = leaf_format(inputs);
    if (plan->function->statistic != MAKE && strcmp(format, "z") != 0 && strcmp(format, "Z") != 0 &&
        strcmp(format, "vz") != 0 && strcmp(format, "n") != 0) {
        return LK_WRONG_TYPE(error, "x does not hold bytes; pass states from moments_state");
    }
    if (plan->function->statistic != READ) {
        return lk_schema_new(out, "Z", "", 0, error);
    }
    if (lk_list_items(inputs->schema) == NULL) {
        return lk_fields_schema(plan->fields, plan->n_fields, "", out, error);
    }
    LK_TRY(lk_schema_new(out, "+L", "", 1, error));
    return lk_fields_schema(plan->fields, plan->n_fields, "item", out->children[0], error);
}

static lk_status make_states(const options *chosen, const lk_batch *batch, struct ArrowArray *out,
                             lk_error *error) {
    lk_call call = {.outer = batch->samples, .inner = 1, .error = error};
    for (int64_t i = 0; i < batch->count; i++) {
        call.inputs[batch->arguments[i].name[0] == 'x' ? LK_X : LK_WEIGHTS] = batch->arguments[i];
    }
    LK_TRY(lk_call_check(&call, chosen->given.nan_policy));
    const int64_t size = lk_stored_size(chosen->form);
    LK_TRY(lk_binary_new(out, batch->samples, batch->samples * size, error));
    for (int64_t i = 0; i < batch->samples; i++) {
        const bool valid = batch->list_validity == NULL || lk_bit(batch->list_validity, i);
        uint8_t *bytes = lk_binary_append(out, i, valid ? size : 0);
        const lk_sample sample = lk_call_sample(&call, i);
        double state[LK_SMALL_STATE];
        if (valid) {
            LK_TRY(lk_summarise(chosen->form, &sample, state, error));
            lk_store(chosen->form, state, bytes);
        }
    }
    return LK_OK;
}

/* A column of stored states. A null has a size of -1. */
typedef struct stored_column {
    const char *format;
    lk_layout layout;
    lk_bytes *rows;
    int64_t total_size;
    lk_error *error;
} stored_column;

static lk_status find_bytes(void *context, const struct ArrowArray *array, int64_t position,
                            int64_t count, int64_t row) {
    stored_column *column = context;
    for (int64_t i = 0; i < count; i++) {
        lk_bytes *bytes = &column->rows[row + i];
        *bytes = (lk_bytes){.size = -1};
        if (column->format[0] != 'n' && lk_arrow_valid(array, position + i) &&
            !lk_bytes_at(column->format, array, position + i, bytes)) {
            return LK_INVALID(column->error, "a chunk of x does not match its schema; pass valid "
                                             "Arrow arrays");
        }
        column->total_size += lk_max(bytes->size, 0);
    }
    return LK_OK;
}

static lk_status restore_row(const stored_column *column, int64_t row, lk_form *form,
                             double *state) {
    const lk_bytes bytes = column->rows[row];
    lk_error cause;
    lk_status status = lk_stored_form(bytes.data, bytes.size, form, &cause);
    if (status == LK_OK) {
        status = form->columns == 1
                     ? lk_restore(*form, bytes.data, state, &cause)
                     : LK_INVALID(&cause, "the state is of several columns; open it as Comoments");
    }
    return status == LK_OK ? LK_OK
                           : LK_INVALID(column->error, "at row %lld of x, %.400s", (long long)row,
                                        cause.message);
}

static lk_status merge_states(const stored_column *column, struct ArrowArray *out) {
    const lk_layout *layout = &column->layout;
    const int64_t samples = layout->lists < 0 ? 1 : layout->lists;
    const int64_t largest = lk_stored_size((lk_form){1, LK_MAX_ORDER});
    LK_TRY(
        lk_binary_new(out, samples, lk_min(column->total_size, samples * largest), column->error));
    for (int64_t i = 0, row = 0; i < samples; i++) {
        lk_form form = {0};
        double merged[LK_SMALL_STATE];
        for (; row < (layout->lists < 0 ? layout->rows : layout->offsets[i + 1]); row++) {
            lk_form next_form;
            double next[LK_SMALL_STATE];
            if (column->rows[row].size >= 0 && form.columns == 0) {
                LK_TRY(restore_row(column, row, &form, merged));
            } else if (column->rows[row].size >= 0) {
                LK_TRY(restore_row(column, row, &next_form, next));
                LK_TRY(lk_check_joinable(form, merged, next_form, next, column->error));
                lk_state_join(form, merged, next, merged);
            }
        }
        uint8_t *bytes = lk_binary_append(out, i, form.columns == 0 ? 0 : lk_stored_size(form));
        if (form.columns != 0) {
            lk_store(form, merged, bytes);
        }
    }
    return LK_OK;
}

static lk_status read_states(const lk_plan *plan, const stored_column *column,
                             struct ArrowArray *out) {
    const lk_layout *layout = &column->layout;
    if (layout->lists >= 0) {
        LK_TRY(lk_list_new(out, layout->lists, layout->offsets, layout->validity, column->error));
        out = out->children[0];
    }
    double *planes = lk_alloc(layout->rows, (size_t)plan->n_fields * sizeof *planes);
    lk_status status = planes == NULL ? LK_NO_MEMORY(column->error) : LK_OK;
    for (int64_t row = 0; row < layout->rows && status == LK_OK; row++) {
        lk_reading reading = {.form.order = -1, .out = planes + row, .field_stride = layout->rows};
        double state[LK_SMALL_STATE];
        if (column->rows[row].size >= 0) {
            status = restore_row(column, row, &reading.form, state);
        }
        if (column->rows[row].size >= 0 && status == LK_OK) {
            lk_finalize(&((const options *)plan->options)->summary, &reading, state);
        }
        /* Field k of a summary needs order k. */
        for (int field = reading.form.order + 1; field < plan->n_fields; field++) {
            reading.out[field * layout->rows] = lk_missing();
        }
    }
    if (status != LK_OK) {
        lk_free(planes);
        return status;
    }
    return lk_fields_array(plan->fields, plan->n_fields, planes, layout->rows, out, column->error);
}

static lk_status use_states(const lk_plan *plan, const lk_arrow_argument *input,
                            stored_column *column, struct ArrowArray *out) {
    LK_TRY(lk_layout_of(input, &column->layout, column->error));
    column->rows = lk_alloc(column->layout.rows, sizeof *column->rows);
    LK_TRY(column->rows ? lk_visit_rows(input, find_bytes, column) : LK_NO_MEMORY(column->error));
    return plan->function->statistic == MERGE ? merge_states(column, out)
                                              : read_states(plan, column, out);
}

static lk_status build(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                       struct ArrowArray *out, lk_error *error) {
    if (plan->function->statistic == MAKE) {
        lk_batch batch;
        lk_status status = lk_batch_import(plan, inputs, count, &batch, error);
        if (status == LK_OK) {
            status = make_states((const options *)plan->options, &batch, out, error);
        }
        lk_batch_free(&batch);
        return status;
    }
    stored_column column = {.format = leaf_format(inputs), .error = error};
    const lk_status status = use_states(plan, inputs, &column, out);
    lk_layout_free(&column.layout);
    lk_free(column.rows);
    return status;
}

const lk_family LK_STATE_FAMILY = {
    FUNCTIONS, OPTIONS, sizeof(options), init, check, .describe = describe, .build = build};
