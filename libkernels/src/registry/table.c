#include "registry/table.h"

#include <stdio.h>

const lk_function *lk_function_named(const char *name, bool unlisted_too) {
    for (int i = 0; name != NULL && LK_FUNCTIONS[i].name != NULL; i++) {
        if ((unlisted_too || i < LK_LISTED_FUNCTIONS) && strcmp(LK_FUNCTIONS[i].name, name) == 0) {
            return &LK_FUNCTIONS[i];
        }
    }
    return NULL;
}

const lk_input *lk_input_named(const lk_function *function, const char *name) {
    for (const lk_input *input = function->inputs; input->info.name != NULL; input++) {
        if (input->info.several ? lk_is_column_of(name, input->info.name)
                                : strcmp(input->info.name, name) == 0) {
            return input;
        }
    }
    return NULL;
}

const lk_option *lk_option_named(const lk_function *function, const char *name) {
    for (const lk_option *option = function->options; option->info.name != NULL; option++) {
        if (strcmp(option->info.name, name) == 0) {
            return option;
        }
    }
    return NULL;
}

void lk_prose_add(lk_prose *list, const char *word, const char *quote, bool is_last) {
    const size_t used = strlen(list->text);
    const char *joint = used == 0 ? "" : is_last ? " or " : ", ";
    (void)snprintf(list->text + used, sizeof list->text - used, "%s%s%s%s", joint, quote, word,
                   quote);
}

const char *lk_function_name(int64_t index) {
    return index >= 0 && index < LK_LISTED_FUNCTIONS ? LK_FUNCTIONS[index].name : NULL;
}

lk_function_kind lk_function_kind_of(const char *function) {
    const lk_function *row = lk_function_named(function, false);
    return row == NULL ? LK_FUNCTION_UNKNOWN : row->kind;
}

const lk_input_info *lk_function_input(const char *function, int64_t index) {
    const lk_function *row = lk_function_named(function, false);
    for (int64_t i = 0; row != NULL && row->inputs[i].info.name != NULL; i++) {
        if (i == index) {
            return &row->inputs[i].info;
        }
    }
    return NULL;
}

const lk_option_info *lk_function_option(const char *function, int64_t index) {
    const lk_function *row = lk_function_named(function, false);
    for (int64_t i = 0; row != NULL && row->options[i].info.name != NULL; i++) {
        if (i == index) {
            return &row->options[i].info;
        }
    }
    return NULL;
}

const lk_field_info *lk_function_field(const char *function, int64_t index) {
    const lk_function *row = lk_function_named(function, false);
    for (int64_t i = 0; row != NULL && row->fields[i].info.name != NULL; i++) {
        if (i == index) {
            return &row->fields[i].info;
        }
    }
    return NULL;
}
