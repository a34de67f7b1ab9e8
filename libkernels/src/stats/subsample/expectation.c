#include "stats/subsample/expectation.h"

#include "core/distributions.h"
#include "core/options.h"
#include "driver/generated/options.h"
#include "driver/reduce.h"
#include "stats/moments/finalize.h"
#include "stats/moments/summarise.h"
#include "stats/subsample/interval.h"

enum { ESTIMATE, SE, LOWER, UPPER, LEVEL, FIELDS };

typedef struct job {
    lk_request mean;
    lk_request std;
    double level;
} job;

/* x is summarised beside g(x), so that a row without x is skipped and a NaN in x is seen, whatever
 * g made of them. */
static lk_status reduce_samples(const void *context, const lk_call *call, int64_t first,
                                int64_t last, lk_worker *worker) {
    const job *work = context;
    const int of_g = lk_call_has(call, LK_Y);
    double df = NAN;
    double critical_value = NAN;
    for (int64_t index = first; index < last; index++) {
        const lk_sample sample = lk_call_sample(call, index);
        double state[LK_SMALL_STATE];
        double fields[FIELDS] = {[LEVEL] = work->level};
        lk_reading reading = {{1 + of_g, 2}, {of_g, of_g}, .out = &fields[ESTIMATE]};
        LK_TRY(lk_summarise(reading.form, &sample, state, &worker->error));
        lk_finalize(&work->mean, &reading, state);
        reading.out = &fields[SE];
        lk_finalize(&work->std, &reading, state);
        const double weight = state[LK_WEIGHT];
        const bool x_has_nan = weight > 0 && isnan(lk_center_of(state, 0).least);
        fields[ESTIMATE] = x_has_nan ? NAN : fields[ESTIMATE];
        fields[LOWER] = fields[UPPER] = fields[SE];
        if (!lk_is_missing(fields[SE])) {
            if (weight - 1 != df) {
                df = weight - 1;
                critical_value = lk_critical_value(work->level, df);
            }
            fields[SE] = x_has_nan ? NAN : fields[SE] / sqrt(weight);
            fields[LOWER] = lk_interval_end(fields[ESTIMATE], fields[SE], -critical_value);
            fields[UPPER] = lk_interval_end(fields[ESTIMATE], fields[SE], critical_value);
        }
        for (int field = 0; field < FIELDS; field++) {
            call->out[field * lk_call_samples(call) + index] = fields[field];
        }
    }
    return LK_OK;
}

lk_status lk_reduce_expectations(const lk_expectation_options *options, lk_call *call) {
    job work = {.level = options->level};
    LK_TRY(lk_request_of(&(lk_moment_spec){LK_OF_MEAN}, NULL, &work.mean, call->error));
    LK_TRY(lk_request_of(&(lk_moment_spec){LK_OF_STD}, NULL, &work.std, call->error));
    /* The policy is for the data. Dropping the rows at which g fails would bias the estimate. */
    lk_argument of_g = call->inputs[LK_Y];
    call->inputs[LK_Y].name = NULL;
    LK_TRY(lk_call_check(call, options->nan_policy));
    if (of_g.name != NULL) {
        const lk_argument *x = &call->inputs[LK_X];
        if (of_g.offsets == NULL && of_g.column.length == x->column.length) {
            of_g.offsets = x->offsets;
        }
        call->inputs[LK_Y] = of_g;
        LK_TRY(lk_call_check(call, LK_NAN_PROPAGATE));
    }
    return lk_reduce(call, reduce_samples, &work, 1);
}

static lk_status apply(double (*g)(void *, double), void *context, const lk_column *x, double *out,
                       lk_error *error) {
    for (int64_t row = 0; row < x->length; row++) {
        const double value = lk_column_real(x, row);
        out[row] = lk_column_present(x, row) && !isnan(value) ? g(context, value) : 0;
        LK_TRY(row % 1024 == 1023 ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_expectation(const lk_column *x, double (*g)(void *context, double value),
                         void *context, const lk_column *weights,
                         const lk_expectation_options *options, double *out, lk_error *error) {
    lk_expectation_options chosen;
    LK_TRY(lk_adopt_expectation_options(options, &chosen, error));
    LK_TRY(lk_check_level(chosen.level, error));
    lk_call call = lk_call_of(x, NULL, weights, out, error);
    if (g == NULL) {
        return lk_reduce_expectations(&chosen, &call);
    }
    LK_TRY(lk_call_check(&call, chosen.nan_policy));
    const lk_column *rows = &call.inputs[LK_X].column;
    double *values = lk_alloc(rows->length, sizeof *values);
    lk_status status =
        values == NULL ? LK_NO_MEMORY(error) : apply(g, context, rows, values, error);
    if (status == LK_OK) {
        const lk_column of_g = lk_column_of(values, rows->length);
        lk_call_set(&call, LK_Y, &of_g);
        status = lk_reduce_expectations(&chosen, &call);
    }
    lk_free(values);
    return status;
}
