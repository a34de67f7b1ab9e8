/* Columns of stored states: making a state of each sample, merging them, and reading them. */
#include "core/error.h"
#include "core/memory.h"
#include "driver/generated/kernels.h"
#include "stats/moments/finalize.h"
#include "stats/moments/rounding.h"
#include "stats/moments/stored.h"
#include "stats/moments/summarise.h"

lk_status lk_check_moments_state(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    lk_form form;
    return lk_form_of(1, options->order, &form, error);
}

/* A result of `samples` missing states, and `size` bytes for them to point into. */
static lk_status allocate_states(const lk_record_call *call, int64_t samples, int64_t size) {
    LK_TRY(lk_record_allocate(call->result, samples, call->error));
    call->result->bytes = lk_alloc(size, 1);
    return call->result->bytes == NULL ? LK_NO_MEMORY(call->error) : LK_OK;
}

/* Store the state of a sample at `*next`, and move that on. */
static void store(const lk_record_call *call, int64_t sample, const lk_moments *moments,
                  uint8_t **next) {
    lk_store(moments, *next);
    call->result->texts[sample] = (lk_bytes){*next, lk_stored_size(moments)};
    *next += lk_stored_size(moments);
}

lk_status lk_build_moments_state(const lk_options *options, const lk_record_call *call) {
    const lk_argument *weights = lk_record_input(call, "weights");
    lk_call rows = {.outer = call->outer, .inner = call->inner, .error = call->error};
    rows.inputs[LK_X] = *lk_record_input(call, "x");
    rows.inputs[LK_WEIGHTS] = weights == NULL ? (lk_argument){0} : *weights;
    lk_form form;
    LK_TRY(lk_form_of(1, options->order, &form, call->error));
    LK_TRY(lk_call_check(&rows, options->moments.nan_policy));
    const int64_t samples = lk_call_samples(&rows);
    form.sampling = options->moments.weight_kind == LK_WEIGHTS_SAMPLING;
    double memory[LK_SMALL_MOMENTS];
    lk_moments moments = lk_moments_in(form, memory);
    moments.nan_policy = options->moments.nan_policy;
    LK_TRY(samples > INT64_MAX / lk_stored_size(&moments)
               ? LK_NO_MEMORY(call->error)
               : allocate_states(call, samples, samples * lk_stored_size(&moments)));
    uint8_t *next = call->result->bytes;
    for (int64_t i = 0; i < samples; i++) {
        const lk_sample sample = lk_call_sample(&rows, i);
        if (!lk_record_sample_is_null(call, i)) {
            LK_TRY(lk_summarise(form, &sample, moments.state, call->error));
            store(call, i, &moments, &next);
        }
    }
    return LK_OK;
}

/* Check how a column of states divides into samples. Without offsets it must be a single one. */
static lk_status check_samples(const lk_argument *states, int64_t outer, int64_t inner,
                               lk_error *error) {
    lk_argument rows = *states;
    rows.column.type = LK_FLOAT64; /* Only its offsets are checked. */
    LK_TRY(lk_grid_check(&rows, outer, inner, error));
    LK_TRY(lk_grid_adopt(&rows, false, NULL, outer, inner, error));
    return states->offsets != NULL || outer * inner == 1
               ? LK_OK
               : LK_INVALID(error, "x has several samples of states but no offsets; give those");
}

/* The row of the column at which a sample starts, or with the number of samples, all end. */
static int64_t first_row(const lk_argument *states, int64_t sample) {
    return states->offsets != NULL ? states->offsets[sample] : sample * states->column.length;
}

static lk_bytes state_at(const lk_argument *states, int64_t row) {
    return ((const lk_bytes *)states->column.values)[row];
}

/* Open the state of a row, in `memory` of LK_SMALL_MOMENTS doubles. */
static lk_status restore(const lk_argument *states, int64_t row, double *memory, lk_moments *out,
                         lk_error *error) {
    const lk_bytes bytes = state_at(states, row);
    lk_error cause;
    lk_form form;
    lk_status status = lk_stored_form(bytes.data, bytes.size, &form, &cause);
    if (status == LK_OK && form.columns != 1) {
        status = LK_INVALID(&cause, "the state is of several columns; open it as Comoments");
    } else if (status == LK_OK) {
        *out = lk_moments_in(form, memory);
        status = lk_restore(bytes.data, out, &cause);
    }
    return status == LK_OK
               ? LK_OK
               : LK_INVALID(error, "at row %lld of x, %.400s", (long long)row, cause.message);
}

lk_status lk_build_merged_states(const lk_options *options, const lk_record_call *call) {
    (void)options;
    const lk_argument *states = lk_record_input(call, "x");
    LK_TRY(check_samples(states, call->outer, call->inner, call->error));
    const int64_t samples = call->outer;
    /* A merged state may have gained its errors, but is shorter than any two of its parts. */
    int64_t size = 0;
    const int64_t largest = lk_largest_stored_size((lk_form){1, LK_MAX_ORDER, .sampling = true});
    for (int64_t row = first_row(states, 0); row < first_row(states, samples); row++) {
        size += state_at(states, row).data ? lk_clamp(state_at(states, row).size, 0, largest) : 0;
    }
    LK_TRY(allocate_states(call, samples, lk_min(size, samples * largest)));
    uint8_t *next = call->result->bytes;
    for (int64_t i = 0; i < samples; i++) {
        double memory[2][LK_SMALL_MOMENTS];
        lk_moments merged = {0};
        for (int64_t row = first_row(states, i); row < first_row(states, i + 1); row++) {
            lk_moments other;
            if (state_at(states, row).data != NULL && merged.state == NULL) {
                LK_TRY(restore(states, row, memory[0], &merged, call->error));
            } else if (state_at(states, row).data != NULL) {
                LK_TRY(restore(states, row, memory[1], &other, call->error));
                LK_TRY(lk_moments_join(&merged, &other, call->error));
            }
        }
        if (merged.state != NULL) {
            store(call, i, &merged, &next);
        }
    }
    return LK_OK;
}

lk_status lk_run_state_summary(int variant, const lk_options *options, lk_call *call) {
    const lk_argument *states = &call->inputs[LK_X];
    lk_request request;
    LK_TRY(lk_request_of(&(lk_moment_spec){(lk_moment_statistic)variant}, &options->moments,
                         &request, call->error));
    LK_TRY(check_samples(states, call->outer, call->inner, call->error));
    const int64_t first = first_row(states, 0);
    const int64_t rows = first_row(states, call->outer) - first;
    if (rows > 0 && call->out == NULL) {
        return LK_INVALID(call->error, "out is NULL; pass room for the results");
    }
    for (int64_t row = 0; row < rows; row++) {
        lk_reading reading = {.form.order = -1, .out = call->out + row, .field_stride = rows};
        if (state_at(states, first + row).data != NULL) {
            double memory[LK_SMALL_MOMENTS];
            lk_moments moments;
            lk_request own = request;
            LK_TRY(restore(states, first + row, memory, &moments, call->error));
            LK_TRY(lk_fit_request(&own, moments.form, call->error));
            lk_judge_reading(&moments, request.form.order);
            reading.form = moments.form;
            lk_finalize(&own, &reading, moments.state);
        }
        /* Field k of a summary needs order k. */
        for (int field = reading.form.order + 1; field < request.fields; field++) {
            reading.out[field * rows] = lk_missing();
        }
    }
    return LK_OK;
}
