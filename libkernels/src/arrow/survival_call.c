#include "arrow/survival_call.h"

#include "arrow/numbers.h"
#include "arrow/source.h"
#include "core/error.h"
#include "stats/survival/integrand.h"
#include "stats/survival/messages.h"

static const lk_argument *argument_named(const lk_survival_call *call, const char *name) {
    const int64_t index = lk_input_index(call->inputs, call->batch.count, name);
    return index < 0 ? NULL : &call->batch.arguments[index];
}

static lk_status fit(lk_survival_call *call, int64_t count) {
    const struct ArrowSchema *event =
        call->inputs[lk_input_index(call->inputs, count, "event")].schema;
    if (event != NULL && lk_is_text(lk_value_type(event)->format)) {
        return LK_WRONG_TYPE(call->error,
                             "event holds text, but must be Boolean, or 1 for an event and 0 for "
                             "censoring; pass a comparison, such as event == 'dead'");
    }
    LK_TRY(lk_batch_import(call->plan, call->inputs, count, &call->batch, call->error));
    const lk_column *time = &argument_named(call, "time")->column;
    if (call->request->is_duration && time->type < LK_DURATION) {
        return LK_WRONG_TYPE(call->error,
                             "%s is a duration, but time holds numbers; give it in their unit",
                             call->plan->function->statistic == LK_OF_SURVIVAL_AT ? "t" : "tau");
    }
    lk_argument rows[LK_MAX_INPUTS];
    int64_t used = 0;
    for (int64_t i = 0; i < count; i++) {
        rows[used] = call->batch.arguments[i];
        used += strcmp(rows[used].name, "g") != 0 && strcmp(rows[used].name, "h") != 0;
    }
    return lk_kaplan_meier_many(rows, used, call->batch.samples, 1, call->request->nan_policy,
                                &call->curves, call->error);
}

/* Have messages call the groups by their names. */
static lk_status name_groups(lk_survival_call *call, lk_survival_options *options) {
    const char *const *names = call->group < 0 ? NULL : call->batch.columns[call->group]->names;
    const lk_column *labels = &call->curves->labels;
    if (names != NULL) {
        options->names = call->names = (const char **)lk_alloc(labels->length, sizeof *names);
        LK_TRY(call->names == NULL ? LK_NO_MEMORY(call->error) : LK_OK);
        for (int64_t i = 0; i < labels->length; i++) {
            call->names[i] = names[lk_column_integer(labels, i)];
        }
    }
    return LK_OK;
}

static bool is_reference(const lk_survival_call *call, int64_t group) {
    const lk_json *wanted = &call->request->reference;
    const lk_column *labels = &call->curves->labels;
    if (call->names != NULL) { /* Ordered categories that are numbers have names too. */
        return strcmp(call->names[group], wanted->text) == 0;
    }
    if (wanted->kind == LK_JSON_TEXT) {
        return false;
    }
    if (labels->type == LK_FLOAT64) {
        return lk_column_real(labels, group) == wanted->real;
    }
    const int64_t label = lk_column_integer(labels, group);
    return wanted->kind == LK_JSON_REAL ? (double)label == wanted->real : label == wanted->integer;
}

static lk_status find_reference(const lk_survival_call *call, lk_survival_options *options) {
    const lk_json *wanted = &call->request->reference;
    if (wanted->kind == LK_JSON_NULL || call->curves->count == 0) {
        return LK_OK;
    }
    lk_text arms = {""};
    for (int64_t group = 0; group < call->curves->groups; group++) {
        if (is_reference(call, group)) {
            options->reference = group;
            return LK_OK;
        }
        if (group <= LK_LISTED) {
            const lk_text name = lk_text_of_group(lk_fit_of(call->curves), options, group);
            lk_text_append(&arms, group, name.text);
        }
    }
    const char *quote = wanted->kind == LK_JSON_TEXT ? "'" : "";
    return LK_INVALID(call->error, "reference is %s%s%s, but the arms are %s; name one of them",
                      quote, wanted->text, quote, arms.text);
}

static lk_status find_integrands(lk_survival_call *call, int64_t points) {
    call->points = lk_alloc(points, 3 * sizeof *call->points);
    LK_TRY(call->points == NULL ? LK_NO_MEMORY(call->error)
                                : lk_curves_points(call->curves, call->points, call->error));
    for (int i = 1; i <= 2; i++) {
        const lk_argument *values = argument_named(call, i == 1 ? "g" : "h");
        if (values != NULL) {
            LK_TRY(lk_integrand_of_rows(call->curves, call->points, argument_named(call, "time"),
                                        *values, call->points + i * points, call->error));
        }
    }
    return LK_OK;
}

static lk_status make_room(lk_survival_call *call, int statistic, int64_t points) {
    const lk_curves *curves = call->curves;
    const int64_t numbers = statistic == LK_OF_KAPLAN_MEIER
                                ? call->plan->n_fields * curves->row_offsets[curves->count]
                            : statistic == LK_OF_KM_INTEGRAL ? points
                                                             : curves->samples;
    call->numbers = lk_alloc(numbers, sizeof *call->numbers);
    call->results = lk_alloc(curves->samples, sizeof *call->results);
    call->arms = lk_alloc(statistic == LK_OF_RMST_TEST ? curves->samples : 0, 2 * sizeof(lk_arm));
    call->tallies = lk_alloc(statistic == LK_OF_LOGRANK ? curves->count : 0, sizeof(lk_tally));
    return call->numbers && call->results && call->arms && call->tallies
               ? LK_OK
               : LK_NO_MEMORY(call->error);
}

static lk_status compute(lk_survival_call *call) {
    const lk_survival_request *request = call->request;
    const lk_curves *curves = call->curves;
    const int64_t points = curves->point_offsets[curves->count];
    const int statistic = call->plan->function->statistic;
    lk_survival_options options = request->options;
    lk_error *error = call->error;
    LK_TRY(name_groups(call, &options));
    LK_TRY(find_reference(call, &options));
    LK_TRY(argument_named(call, "g") == NULL ? LK_OK : find_integrands(call, points));
    LK_TRY(make_room(call, statistic, points));
    lk_inference *out = call->results;
    const double *g = call->points == NULL ? NULL : call->points + points;
    const double *h = g == NULL ? NULL : g + points;
    switch (statistic) {
    case LK_OF_KAPLAN_MEIER:
        return lk_curves_table(curves, &options, call->numbers, error);
    case LK_OF_SURVIVAL_AT:
        return lk_survival_at(curves, request->time, &options, out, error);
    case LK_OF_SURVIVAL_QUANTILE:
        return lk_survival_quantile(curves, request->p, &options, out, error);
    case LK_OF_KM_INTEGRAL:
        return lk_km_integral(curves, g, &options, out, call->numbers, error);
    case LK_OF_KM_COVARIANCE:
        return lk_km_covariance(curves, g, h, call->numbers, error);
    case LK_OF_HAZARD_INTEGRAL:
        return lk_hazard_integral(curves, g, &options, out, error);
    case LK_OF_RMST:
        return lk_rmst(curves, request->time, &options, out, error);
    case LK_OF_RMST_TEST:
        return lk_rmst_test(curves, request->time, &options, out, call->arms, error);
    default:
        return lk_logrank_tallies(curves, &options, out, call->tallies, error);
    }
}

lk_status lk_survival_run(const lk_plan *plan, const lk_arrow_argument *inputs, int64_t count,
                          lk_node out) {
    lk_survival_call call = {plan, plan->options, inputs,
                             .group = lk_input_index(inputs, count, "group"), .error = out.error};
    lk_status status = fit(&call, count);
    if (status == LK_OK) {
        status = compute(&call);
    }
    if (status == LK_OK) {
        out.length = call.batch.samples;
        status = lk_survival_export(&call, &out);
    }
    lk_batch_free(&call.batch);
    lk_curves_free(call.curves);
    lk_free((void *)call.names);
    lk_free(call.points);
    lk_free(call.results);
    lk_free(call.numbers);
    lk_free(call.arms);
    lk_free(call.tallies);
    return status;
}
