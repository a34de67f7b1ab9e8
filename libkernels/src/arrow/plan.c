/* Plans: a row of the table with its options read, and how one runs on plain columns. */
#include "arrow/table.h"
#include "arrow/words.h"
#include "core/error.h"
#include "core/memory.h"
#include "driver/window.h"

#include <stdio.h>

static const char WINDOW_OPTIONS[] = "window! lookahead min_samples closed center";
static const char WINDOW_INPUTS[] = "by? deltas? at?";

/* A function's own list of inputs or options, and the window's after it if the function rolls. */
static lk_prose with_window(const lk_function *function, const char *own, const char *windows) {
    lk_prose list;
    (void)snprintf(list.text, sizeof list.text, "%s %s", own == NULL ? "" : own,
                   function->shape == LK_ROLLS ? windows : "");
    return list;
}

typedef struct reading {
    lk_plan *plan;
    lk_prose allowed;
    uint64_t given; /* A bit for each word of `allowed`. */
    const char *others;
    lk_error *error;
} reading;

static const lk_option *find_option(const lk_option *options, const char *name) {
    while (options->name != NULL && strcmp(options->name, name) != 0) {
        options++;
    }
    return options->name == NULL ? NULL : options;
}

static lk_status read_option(void *context, const char *key, const lk_json *value) {
    reading *state = context;
    lk_plan *plan = state->plan;
    const int index = lk_word_index(state->allowed.text, key);
    if (lk_word_index(state->others, key) >= 0 ||
        (index < 0 && lk_word_index(state->allowed.text, "...") >= 0)) {
        return LK_OK;
    }
    const lk_option *of_window =
        plan->function->shape == LK_ROLLS ? find_option(LK_WINDOW_OPTIONS, key) : NULL;
    const lk_option *option = of_window ? of_window : find_option(plan->family->options, key);
    if (index < 0 || option == NULL) {
        const lk_prose names = lk_words_in_prose(state->allowed.text, "");
        return LK_INVALID(state->error, "%s has no option '%.60s'; use %s", plan->function->name,
                          key, names.text[0] == '\0' ? "none" : names.text);
    }
    if (value->kind == LK_JSON_NULL && !option->nullable) {
        /* False would be a fair guess at what null means for a flag, and often not the default. */
        return option->read == lk_read_flag
                   ? lk_refuse_option(option, value, LK_INVALID_TYPE, "True or False", state->error)
                   : LK_OK;
    }
    state->given |= UINT64_C(1) << index;
    char *base = of_window ? (char *)&plan->window : (char *)plan->options;
    return option->read(option, value, base + option->offset, state->error);
}

static lk_status read_options(lk_plan *plan, const char *options, const char *others,
                              lk_error *error) {
    const lk_function *function = plan->function;
    reading state = {plan, with_window(function, function->options, WINDOW_OPTIONS), 0, others,
                     error};
    LK_TRY(options == NULL ? LK_OK : lk_json_members(options, read_option, &state, error));
    const char *list = state.allowed.text;
    lk_word word;
    for (int index = 0; lk_word_next(&list, &word); index++) {
        if (word.mark == '!' && (state.given >> index & 1) == 0) {
            return LK_WRONG_TYPE(error, "%s needs %s; give it a value", function->name, word.text);
        }
    }
    return function->shape == LK_ROLLS ? lk_window_check(&plan->window, error) : LK_OK;
}

lk_status lk_plan_add_field(lk_plan *plan, const char *name, lk_error *error) {
    if (plan->n_fields == LK_MAX_FIELDS) {
        return LK_INVALID(error, "%s gives at most %d results at once; ask for fewer",
                          plan->function->name, LK_MAX_FIELDS);
    }
    lk_field *field = &plan->fields[plan->n_fields++];
    (void)snprintf(field->name, sizeof field->name, "%.46s", name);
    return LK_OK;
}

static lk_status complete(lk_plan *plan, const char *options, const char *others, lk_error *error) {
    lk_window_init(&plan->window, sizeof plan->window, 1);
    plan->family->init(plan);
    LK_TRY(read_options(plan, options, others, error));
    const char *fields = plan->function->fields;
    lk_word word;
    while (lk_word_next(&fields, &word)) {
        LK_TRY(lk_plan_add_field(plan, word.text, error));
        plan->fields[plan->n_fields - 1].is_flag = word.mark == '?';
    }
    plan->source = options;
    const lk_status status = plan->family->check(plan, error);
    plan->source = NULL;
    LK_TRY(status);
    return plan->n_fields == 0 ? lk_plan_add_field(plan, "", error) : LK_OK;
}

lk_status lk_plan_new(const char *name, const char *options, lk_plan **out, lk_error *error) {
    const lk_family *family;
    const lk_function *function;
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the plan");
    }
    LK_TRY(lk_table_find(name, &family, &function, error));
    return lk_plan_of(family, function, options, NULL, out, error);
}

lk_status lk_plan_of(const lk_family *family, const lk_function *function, const char *options,
                     const char *others, lk_plan **out, lk_error *error) {
    lk_plan *plan = lk_alloc_zeroed(1, sizeof *plan + family->options_size);
    if (plan == NULL) {
        return LK_NO_MEMORY(error);
    }
    plan->options = plan->room;
    plan->family = family;
    plan->function = function;
    const lk_status status = complete(plan, options, others, error);
    if (status == LK_OK) {
        *out = plan;
    } else {
        lk_free(plan);
    }
    return status;
}

void lk_plan_free(lk_plan *plan) { lk_free(plan); }

const char *lk_plan_field(const lk_plan *plan, int64_t index) {
    return plan != NULL && index >= 0 && index < plan->n_fields ? plan->fields[index].name : NULL;
}

lk_status lk_plan_check_inputs(const lk_plan *plan, const char *const *names, int64_t count,
                               lk_error *error) {
    const lk_function *function = plan->function;
    if (count == 1 && names[0] != NULL && strcmp(names[0], "x") == 0 &&
        (strcmp(function->inputs, "x weights?") == 0 || strcmp(function->inputs, "x") == 0)) {
        return LK_OK; /* The common call, which on a few values would spend its time below. */
    }
    const lk_prose allowed = with_window(function, function->inputs, WINDOW_INPUTS);
    uint64_t given = 0;
    for (int64_t i = 0; i < count; i++) {
        const char *name = names[i] == NULL ? "" : names[i];
        const int index = lk_word_index(allowed.text, name);
        if (index < 0) {
            return LK_INVALID(error, "%s has no input '%.60s'; use %s", function->name, name,
                              lk_words_in_prose(allowed.text, "").text);
        }
        if (given >> index & 1) {
            return LK_INVALID(error, "%s is given twice; pass it once", name);
        }
        given |= UINT64_C(1) << index;
    }
    const char *list = allowed.text;
    lk_word word;
    for (int index = 0; lk_word_next(&list, &word); index++) {
        if (word.mark != '?' && (given >> index & 1) == 0) {
            return LK_INVALID(error, "%s is required; pass a column", word.text);
        }
    }
    return LK_OK;
}

lk_status lk_plan_run(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                      int64_t outer, int64_t inner, double *out, lk_error *error) {
    if (plan == NULL || arguments == NULL || n_arguments < 0 || n_arguments > LK_MAX_INPUTS) {
        return LK_INVALID(error, "a run needs a plan and at most %d arguments; pass both",
                          LK_MAX_INPUTS);
    }
    if (plan->function->shape == LK_BUILDS) {
        return LK_INVALID(error, "%s gives more than numbers; call it through lk_arrow_call",
                          plan->function->name);
    }
    const char *names[LK_MAX_INPUTS] = {0};
    for (int64_t i = 0; i < n_arguments; i++) {
        names[i] = arguments[i].name;
    }
    LK_TRY(lk_plan_check_inputs(plan, names, n_arguments, error));
    lk_call call = {.outer = outer, .inner = inner, .out = out, .error = error};
    for (int64_t i = 0; i < n_arguments; i++) {
        int role = 0;
        while (role < LK_ROLES - 1 && strcmp(names[i], LK_ROLE_NAMES[role]) != 0) {
            role++;
        }
        call.inputs[role] = arguments[i];
    }
    return plan->family->run(plan, &call);
}
