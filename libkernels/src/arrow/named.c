#include "arrow/named.h"

#include "arrow/words.h"
#include "core/error.h"
#include "core/memory.h"
#include "stats/subsample/variance.h"

#include <stdio.h>

/* Whether the row takes one column and gives one number. */
static bool is_statistic(const lk_function *row) {
    const char *inputs = row->inputs;
    lk_word word;
    bool alone = lk_word_next(&inputs, &word) && strcmp(word.text, "x") == 0;
    while (lk_word_next(&inputs, &word)) {
        alone = alone && word.mark == '?';
    }
    return alone && row->shape == LK_REDUCES && row->fields == NULL;
}

static lk_status refuse_name(const char *name, lk_error *error) {
    char names[sizeof(lk_prose)] = "";
    for (int64_t i = 0; lk_function_name(i) != NULL; i++) {
        const lk_family *family;
        const lk_function *row;
        const size_t used = strlen(names);
        if (lk_table_find(lk_function_name(i), &family, &row, NULL) == LK_OK && is_statistic(row)) {
            (void)snprintf(names + used, sizeof names - used, "%s, ", row->name);
        }
    }
    return LK_INVALID(error, "statistic is '%.60s'; use %ssharpe or a function", name, names);
}

/* Plan the row rolling_NAME, or leave `*out` alone if there is none that takes these options. With
 * `as_whole` its family is run on whole samples instead. */
static lk_status plan_rolling(const char *name, const char *options, const char *others,
                              bool as_whole, lk_function *row, lk_plan **out, lk_error *error) {
    char rolling[64];
    const lk_family *family;
    const lk_function *found;
    (void)snprintf(rolling, sizeof rolling, "rolling_%.50s", name);
    LK_TRY(lk_table_find(rolling, &family, &found, error));
    *row = *found;
    row->name = name;
    row->shape = LK_REDUCES; /* So that no option is taken for the window's. */
    LK_TRY(lk_plan_of(family, row, options, others, out, error));
    (*out)->function = as_whole ? row : found;
    return LK_OK;
}

static lk_status reduce(const void *context, const double *blocks, int64_t count, int64_t size,
                        int64_t stride, double *out, lk_error *error) {
    const lk_argument x = {"x", lk_column_of(blocks, size), .outer_stride = stride};
    return lk_plan_run(((const lk_named *)context)->whole, &x, 1, count, 1, out, error);
}

static lk_status roll(const void *context, const double *values, lk_point grid, int axis,
                      int64_t window, double *out, lk_error *error) {
    const int64_t rows = grid.along[axis];
    const int64_t inner = lk_pitch(grid, axis);
    const lk_argument x = {"x", {values, rows, inner}, rows * inner, 1};
    lk_plan plan = *((const lk_named *)context)->rolling;
    lk_window_init(&plan.window, sizeof plan.window, window);
    plan.window.lookahead = (lk_span){.integer = window - 1, .kind = LK_SPAN_INTEGER};
    return lk_plan_run(&plan, &x, 1, lk_volume(grid) / (rows * inner), inner, out, error);
}

lk_status lk_named_of(const char *name, const char *options, const char *others, lk_named *named,
                      lk_error *error) {
    *named = (lk_named){.statistic = {reduce, NULL, named, strcmp(name, "mean") == 0}};
    const lk_family *family;
    const lk_function *row;
    if (strcmp(name, "sharpe") == 0) { /* The table has it for windows alone. */
        LK_TRY(plan_rolling(name, options, others, true, &named->sharpe, &named->whole, error));
    } else if (lk_table_find(name, &family, &row, NULL) == LK_OK && is_statistic(row)) {
        LK_TRY(lk_plan_of(family, row, options, others, &named->whole, error));
    } else {
        return refuse_name(name, error);
    }
    if (named->whole->fields[0].name[0] != '\0') {
        return LK_INVALID(error, "%s gives several results with these options; ask for one", name);
    }
    lk_function twin;
    const lk_status status =
        plan_rolling(name, options, others, false, &twin, &named->rolling, NULL);
    named->statistic.roll = status == LK_OK ? roll : NULL;
    return status == LK_OUT_OF_MEMORY ? LK_NO_MEMORY(error) : LK_OK;
}

void lk_named_free(lk_named *named) {
    lk_plan_free(named->whole);
    lk_plan_free(named->rolling);
}

/* The typed entry point is here, above its family, because it takes a name. */
lk_status lk_subsample(const lk_column *x, const lk_subsample_options *options,
                       lk_subsample_result **out, lk_error *error) {
    lk_subsample_options chosen;
    LK_TRY(lk_subsample_options_of(options, &chosen, error));
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the result");
    }
    lk_named named = {lk_statistic_of_caller(&chosen)};
    lk_status status = LK_OK;
    if (chosen.function == NULL) {
        status = lk_named_of(chosen.statistic == NULL ? "" : chosen.statistic,
                             chosen.statistic_options, NULL, &named, error);
    }
    if (status == LK_OK) {
        status = lk_subsample_with(x, &chosen, &named.statistic, false, out, error);
    }
    lk_named_free(&named);
    return status;
}
