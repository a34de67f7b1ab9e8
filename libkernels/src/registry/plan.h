/* A plan: a function of the table with its options, read and checked. */
#ifndef LK_REGISTRY_PLAN_H
#define LK_REGISTRY_PLAN_H

#include "registry/table.h"

/* The inputs leave room for 50 covariates, each with the names of its categories. */
enum { LK_MAX_FIELDS = LK_MOST_REALS, LK_MAX_INPUTS = 112 };

typedef struct lk_field_name {
    char text[48];
} lk_field_name;

struct lk_plan {
    const lk_function *function;
    lk_options options;
    uint64_t given;         /* A bit for each of the function's options that the caller set. */
    struct lk_named *named; /* Its `statistic`, if the function has one. */
    int n_fields;
    lk_field fields[LK_MAX_FIELDS];
    lk_field_name names[LK_MAX_FIELDS]; /* For the fields whose names are not static. */
};

/* lk_plan_new for a row at hand. Unless `owner` is NULL, the options are shared with that function,
 * and those that it has are passed over. */
lk_status lk_plan_of(const lk_function *function, const char *options, const lk_function *owner,
                     lk_plan **out, lk_error *error);

/* Refuse inputs that the function does not have, that are given twice, or that it lacks. `inputs`
 * takes the declaration of each. */
lk_status lk_plan_find_inputs(const lk_plan *plan, const char *const *names, int64_t count,
                              const lk_input **inputs, lk_error *error);

/* lk_plan_call, with the settings that only Arrow has. `call` needs no result or statistic. */
lk_status lk_plan_build(const lk_plan *plan, lk_record_call call, lk_record **out);

#endif
