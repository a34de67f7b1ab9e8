/* Making a plan. This is the only reader of options by name. */
#include "registry/plan.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/window.h"
#include "registry/named.h"
#include "registry/readers.h"

#include <stdio.h>

typedef struct reading {
    lk_plan *plan;
    const lk_function *owner;
    lk_error *error;
} reading;

static lk_status refuse_key(const lk_function *function, const char *key, lk_error *error) {
    lk_prose names = {""};
    for (const lk_option *option = function->options; option->info.name != NULL; option++) {
        lk_prose_add(&names, option->info.name, "", option[1].info.name == NULL);
    }
    return LK_INVALID(error, "%s has no option '%.60s'; use %.380s", function->name, key,
                      names.text[0] == '\0' ? "none" : names.text);
}

/* Give the result a field for each item of a list that its reader has accepted. An integer names
 * its field by its value, and another number as the caller wrote it. */
static lk_status name_items(lk_plan *plan, const lk_option *option, const lk_json *value,
                            lk_error *error) {
    const lk_integers *integers = (const lk_integers *)((char *)&plan->options + option->offset);
    lk_json list = *value;
    lk_json item;
    for (plan->n_fields = 0; lk_json_next(&list, &item); plan->n_fields++) {
        const int last = plan->n_fields;
        char *name = plan->names[last].text;
        if (option->read == lk_read_integer_list) {
            (void)snprintf(item.text, sizeof item.text, "%lld", (long long)integers->values[last]);
        }
        (void)snprintf(name, sizeof(lk_field_name), "%.20s_%.21s", option->listed_as, item.text);
        plan->fields[last] = (lk_field){{name}};
        for (int i = 0; i < last; i++) {
            if (strcmp(plan->names[i].text, name) == 0) {
                return lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "different values",
                                        error);
            }
        }
    }
    return LK_OK;
}

static lk_status read_option(void *context, const char *key, const lk_json *value) {
    const reading *state = context;
    lk_plan *plan = state->plan;
    const lk_function *function = plan->function;
    const lk_option *option = lk_option_named(function, key);
    if (state->owner != NULL && lk_option_named(state->owner, key) != NULL) {
        return LK_OK;
    }
    if (option == NULL) {
        return function->passes_options_on ? LK_OK : refuse_key(function, key, state->error);
    }
    if (value->kind == LK_JSON_NULL && !option->nullable) {
        /* Null asks for the default. For a flag, False would be as fair a guess. */
        const bool ambiguous =
            option->read == lk_read_flag && strcmp(option->info.default_json, "null") != 0;
        return ambiguous
                   ? lk_refuse_option(option, value, LK_INVALID_TYPE, "True or False", state->error)
                   : LK_OK;
    }
    plan->given |= UINT64_C(1) << (option - function->options);
    LK_TRY(option->read(option, value, (char *)&plan->options + option->offset, state->error));
    if (option->listed_as != NULL) {
        plan->n_fields = 0; /* A key that is repeated replaces its earlier list. */
    }
    return option->listed_as != NULL && value->kind == LK_JSON_LIST
               ? name_items(plan, option, value, state->error)
               : LK_OK;
}

static lk_status read_options(lk_plan *plan, const char *options, const lk_function *owner,
                              lk_error *error) {
    const lk_function *function = plan->function;
    reading state = {plan, owner, error};
    plan->options = LK_DEFAULTS;
    LK_TRY(options == NULL ? LK_OK : lk_json_members(options, read_option, &state, error));
    for (int i = 0; function->options[i].info.name != NULL; i++) {
        const lk_option *option = &function->options[i];
        lk_json value;
        if (plan->given >> i & 1) {
            continue;
        }
        if (option->info.default_json == NULL ||
            !lk_json_value(option->info.default_json, &value)) {
            return LK_WRONG_TYPE(error, "%s needs %s; give it a value", function->name,
                                 option->info.name);
        }
        LK_TRY(option->read(option, &value, (char *)&plan->options + option->offset, error));
    }
    return LK_OK;
}

/* Whether a field is a member of a list of structs, such as "arms/n". */
static bool is_in_list_of_structs(const lk_field *field) {
    return field->info.listed && strchr(field->info.name, '/') != NULL;
}

static void add_declared_fields(lk_plan *plan) {
    for (const lk_field *field = plan->function->fields; field->info.name != NULL; field++) {
        if (field->only_if == NULL || field->only_if(&plan->options)) {
            const char *name = field->info.name;
            if (is_in_list_of_structs(field)) { /* lk_plan_field gives the list's name. */
                (void)snprintf(plan->names[plan->n_fields].text, sizeof(lk_field_name), "%.*s",
                               (int)strcspn(name, "/"), name);
            }
            plan->fields[plan->n_fields++] = *field;
        }
    }
}

static lk_status complete(lk_plan *plan, const char *options, const lk_function *owner,
                          lk_error *error) {
    const lk_function *function = plan->function;
    LK_TRY(read_options(plan, options, owner, error));
    if (function->kind == LK_FUNCTION_ROLLS) {
        LK_TRY(lk_window_check(&plan->options.window, error));
    }
    LK_TRY(function->check ? function->check(function->variant, &plan->options, error) : LK_OK);
    if (plan->n_fields == 0) {
        add_declared_fields(plan);
    }
    return function->passes_options_on
               ? lk_named_new(plan->options.statistic.text, options, function, &plan->named, error)
               : LK_OK;
}

lk_status lk_plan_of(const lk_function *function, const char *options, const lk_function *owner,
                     lk_plan **out, lk_error *error) {
    lk_plan *plan = lk_alloc_zeroed(1, sizeof *plan);
    if (plan == NULL) {
        return LK_NO_MEMORY(error);
    }
    plan->function = function;
    const lk_status status = complete(plan, options, owner, error);
    if (status == LK_OK) {
        *out = plan;
    } else {
        lk_plan_free(plan);
    }
    return status;
}

lk_status lk_plan_new(const char *name, const char *options, lk_plan **out, lk_error *error) {
    const lk_function *function = lk_function_named(name, false);
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the plan");
    }
    if (function == NULL) {
        return LK_INVALID(error, "there is no function '%.80s'; lk_function_name lists them",
                          name == NULL ? "" : name);
    }
    return lk_plan_of(function, options, NULL, out, error);
}

void lk_plan_free(lk_plan *plan) {
    if (plan != NULL) {
        lk_named_free(plan->named);
        lk_free(plan->options.times.list);
        lk_free(plan);
    }
}

const char *lk_plan_field(const lk_plan *plan, int64_t index) {
    const char *previous = NULL;
    for (int i = 0, shown = 0; plan != NULL && i < plan->n_fields; i++) {
        const lk_field *field = &plan->fields[i];
        const char *name = is_in_list_of_structs(field) ? plan->names[i].text : field->info.name;
        const bool is_new = previous == NULL || strcmp(previous, name) != 0;
        if (is_new && field->only_with == NULL && shown++ == index) {
            return name;
        }
        previous = name;
    }
    return NULL;
}
