/* The table of functions. Everything that calls a statistic by name is generic over it. Its rows
 * are generated from the declarations in libkernels/spec. */
#ifndef LK_REGISTRY_TABLE_H
#define LK_REGISTRY_TABLE_H

#include "driver/kernel.h"
#include "registry/json.h"

typedef struct lk_input {
    lk_input_info info;
    lk_role role; /* Its place in an lk_call, unless the function gives records. */
} lk_input;

typedef struct lk_option lk_option;

/* Check the type of `value` and store it in `field`. The value is null only where that is the
 * option's default, or the option is `nullable`. */
typedef lk_status lk_option_reader(const lk_option *option, const lk_json *value, void *field,
                                   lk_error *error);

struct lk_option {
    lk_option_info info;
    lk_option_reader *read;
    size_t offset;         /* Of its field in lk_options. */
    const int32_t *values; /* The constant for each of its choices. */
    const char *listed_as; /* Given a list, the result has a field LISTED_AS_ITEM for each item. */
    bool nullable;         /* Null is a value of its own, and does not ask for the default. */
};

typedef struct lk_field {
    lk_field_info info;
    const char *only_with; /* NULL, or the input without which the result lacks it. */
    lk_condition *only_if; /* NULL, or likewise for the options. */
} lk_field;

/* Each of the three arrays ends with an item that has no name. */
typedef struct lk_function {
    const char *name;
    const lk_input *inputs; /* The first leads: the others must match its rows. */
    const lk_option *options;
    const lk_field *fields;
    lk_function_kind kind;
    int variant;
    lk_checker *check; /* May be NULL. */
    lk_runner *run;    /* One of these two is set. */
    lk_builder *build;
    /* The names, between spaces, of what has the unit of the data. NULL if it takes no durations.
     */
    const char *fields_in_unit;
    const char *options_in_unit;
    lk_shortcut *shortcut;  /* May be NULL. */
    bool passes_options_on; /* Those that it does not have are for its `statistic`. */
} lk_function;

/* It ends with a row that has no name. Rows after the listed ones serve only as a `statistic`. */
extern const lk_function LK_FUNCTIONS[];
extern const int LK_LISTED_FUNCTIONS;

/* The function, or its input or option, of this name; NULL if there is none. */
const lk_function *lk_function_named(const char *name, bool unlisted_too);
const lk_input *lk_input_named(const lk_function *function, const char *name);
const lk_option *lk_option_named(const lk_function *function, const char *name);

/* A list for a message: "a, b or c". Start it as {""}. */
typedef struct lk_prose {
    char text[400];
} lk_prose;

/* Add a word between two `quote`s. */
void lk_prose_add(lk_prose *list, const char *word, const char *quote, bool is_last);

#endif
