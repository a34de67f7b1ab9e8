#include "registry/named.h"

#include "core/error.h"
#include "core/memory.h"
#include "stats/subsample/joint.h"
#include "stats/subsample/variance.h"

#include <stdio.h>

/* Whether the function needs one column and gives one number. An effective size grows with the
 * sample, so that of a block says nothing of it. */
static bool is_statistic(const lk_function *function) {
    bool alone = strcmp(function->name, "effective_size") != 0;
    for (const lk_input *input = function->inputs + 1; input->info.name != NULL; input++) {
        alone = alone && !input->info.required;
    }
    return alone && function->kind == LK_FUNCTION_REDUCES && function->fields->info.name[0] == '\0';
}

static bool is_of_two_columns(const lk_function *function) {
    return strcmp(function->name, "cov") == 0 || strcmp(function->name, "corr") == 0 ||
           strcmp(function->name, "slope") == 0;
}

/* An unlisted function may give the single estimate of a listed one of the same name. */
static const lk_function *statistic_named(const char *name) {
    for (const lk_function *function = LK_FUNCTIONS; function->name != NULL; function++) {
        if (strcmp(function->name, name) == 0 &&
            (is_statistic(function) || is_of_two_columns(function))) {
            return function;
        }
    }
    return NULL;
}

static lk_status refuse_name(const char *name, lk_error *error) {
    lk_prose names = {""};
    for (const lk_function *function = LK_FUNCTIONS; function->name != NULL; function++) {
        if (is_statistic(function)) {
            lk_prose_add(&names, function->name, "", false);
        }
    }
    return LK_INVALID(error, "statistic is '%.60s'; use %.380s or a function", name, names.text);
}

/* The function rolling_NAME, if there is one and it has all the options that the plan was given. */
static const lk_function *rolling_form(const lk_plan *plan) {
    char name[64];
    (void)snprintf(name, sizeof name, "rolling_%.50s", plan->function->name);
    const lk_function *rolling = lk_function_named(name, false);
    const lk_option *options = plan->function->options;
    for (int i = 0; rolling != NULL && options[i].info.name != NULL; i++) {
        const lk_option *twin = lk_option_named(rolling, options[i].info.name);
        if ((plan->given >> i & 1) && (twin == NULL || twin->offset != options[i].offset)) {
            return NULL;
        }
    }
    return rolling;
}

static lk_status reduce(const void *context, const double *blocks, int64_t count, int64_t size,
                        int64_t stride, double *out, lk_error *error) {
    const lk_argument x = {"x", lk_column_of(blocks, size), .outer_stride = stride};
    return lk_plan_run(((const lk_named *)context)->plan, &x, 1, count, 1, out, error);
}

/* Of several fields, the first is the statistic. */
static lk_status reduce_columns(const void *context, const double *values, bool weighted,
                                int64_t count, int64_t size, double *out, lk_error *error) {
    const lk_named *named = context;
    const char *const names[] = {"x", named->statistic.columns == 2 ? "y" : "weights", "weights"};
    const int given = named->statistic.columns + weighted;
    lk_argument arguments[LK_COUNT(names)];
    for (int i = 0; i < LK_COUNT(names) && i < given; i++) {
        arguments[i] = (lk_argument){names[i], lk_column_of(values + i * count * size, size),
                                     .outer_stride = size};
    }
    double *fields = lk_alloc(count * named->plan->n_fields, sizeof *fields);
    LK_TRY(fields == NULL ? LK_NO_MEMORY(error) : LK_OK);
    const lk_status status = lk_plan_run(named->plan, arguments, given, count, 1, fields, error);
    if (status == LK_OK) {
        memcpy(out, fields, (size_t)count * sizeof *out);
    }
    lk_free(fields);
    return status;
}

static lk_status roll(const void *context, const double *values, lk_point grid, int axis,
                      int64_t window, double *out, lk_error *error) {
    const lk_named *named = context;
    const int64_t rows = grid.along[axis];
    const int64_t inner = lk_pitch(grid, axis);
    lk_call call = {
        .outer = lk_volume(grid) / (rows * inner), .inner = inner, .out = out, .error = error};
    call.inputs[LK_X] = (lk_argument){"x", {values, rows, inner}, rows * inner, 1};
    lk_options options = named->plan->options;
    lk_window_init(&options.window, sizeof options.window, window);
    options.window.lookahead = (lk_span){.integer = window - 1, .kind = LK_SPAN_INTEGER};
    return named->rolling->run(named->rolling->variant, &options, &call);
}

lk_status lk_named_new(const char *name, const char *options, const lk_function *owner,
                       lk_named **out, lk_error *error) {
    const lk_function *function = statistic_named(name);
    if (function == NULL) {
        return refuse_name(name, error);
    }
    lk_plan *plan = NULL;
    LK_TRY(lk_plan_of(function, options, owner, &plan, error));
    const bool several = plan->fields[0].info.name[0] != '\0' && !is_of_two_columns(function);
    lk_named *named = several ? NULL : lk_alloc(1, sizeof *named);
    if (named == NULL) {
        lk_plan_free(plan);
        return several
                   ? LK_INVALID(error, "%s gives several results with these options; ask for one",
                                name)
                   : LK_NO_MEMORY(error);
    }
    const lk_function *rolling = rolling_form(plan);
    *named = (lk_named){{.reduce = reduce,
                         .roll = rolling ? roll : NULL,
                         .context = named,
                         .is_mean = strcmp(name, "mean") == 0,
                         .width = 1,
                         .reduce_columns = reduce_columns,
                         .name = function->name,
                         .columns = 1 + is_of_two_columns(function),
                         .takes_weights = lk_input_named(function, "weights") != NULL},
                        plan,
                        rolling};
    *out = named;
    return LK_OK;
}

void lk_named_free(lk_named *named) {
    if (named != NULL) {
        lk_plan_free(named->plan);
        lk_free(named);
    }
}

/* The typed entry points are here, above their family, because they take a name. */
lk_status lk_subsample_joint(const lk_column *columns, int64_t n_columns, int64_t width,
                             const lk_subsample_options *options, lk_subsample_result **out,
                             lk_error *error) {
    lk_subsample_options chosen;
    LK_TRY(lk_subsample_options_of(options, &chosen, error));
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the result");
    }
    LK_TRY(lk_check_width(width, error));
    if (n_columns < 1 || (columns == NULL && n_columns > 1)) {
        return LK_INVALID(error, "there are no columns; pass 1 or more");
    }
    if (width > 1 && chosen.function == NULL) {
        return LK_INVALID(error, "a named statistic has one value; pass a width of 1");
    }
    lk_named *named = NULL;
    if (chosen.function == NULL) {
        LK_TRY(lk_named_new(chosen.statistic == NULL ? "" : chosen.statistic,
                            chosen.statistic_options, NULL, &named, error));
    }
    const lk_statistic statistic =
        named ? named->statistic : lk_statistic_of_caller(&chosen, width);
    const lk_status status =
        lk_subsample_columns(columns, n_columns, &chosen, &statistic, false, out, error);
    lk_named_free(named);
    return status;
}

lk_status lk_subsample(const lk_column *x, const lk_subsample_options *options,
                       lk_subsample_result **out, lk_error *error) {
    return lk_subsample_joint(x, 1, 1, options, out, error);
}
