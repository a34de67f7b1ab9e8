/* The table of functions. Everything that calls a statistic by name is generic over it.
 *
 * A family (table_NAME.c) lists its functions and says how their options are read and how they run.
 * table.c lists the families. */
#ifndef LK_ARROW_TABLE_H
#define LK_ARROW_TABLE_H

#include "arrow/json.h"
#include "driver/call.h"

#include <libkernels/arrow.h>
#include <libkernels/window.h>

typedef struct lk_option lk_option;

/* Check the type of `value` and store it in `field`. A null never arrives here: it leaves the
 * default in place, unless the option is `nullable`. Ranges are for the family's own check. */
typedef lk_status lk_option_reader(const lk_option *option, const lk_json *value, void *field,
                                   lk_error *error);

struct lk_option {
    const char *name;
    lk_option_reader *read;
    size_t offset;       /* Of its field in the family's options. */
    const char *choices; /* For lk_read_choice: the words, between spaces, in their enum's order. */
    bool nullable;
};

lk_option_reader lk_read_flag;         /* int32_t */
lk_option_reader lk_read_choice;       /* int32_t */
lk_option_reader lk_read_integer;      /* int64_t */
lk_option_reader lk_read_real;         /* double, never NaN: that is free to mean "not given". */
lk_option_reader lk_read_later_choice; /* For an enum whose first value has no word. */

extern const lk_option LK_WINDOW_OPTIONS[];

#define LK_NAN_POLICIES "propagate omit raise"

/* Fail with "NAME is VALUE; use WANTED". */
lk_status lk_refuse_option(const lk_option *option, const lk_json *value, lk_status status,
                           const char *wanted, lk_error *error);

typedef enum lk_shape {
    LK_REDUCES, /* Numbers for each sample, by the family's `run`. */
    LK_ROLLS,   /* Numbers for each window, likewise. Takes the window's options and inputs too. */
    LK_BUILDS   /* Any Arrow value for each sample, by the family's `describe` and `build`. */
} lk_shape;

/* Lists are words between spaces. */
typedef struct lk_function {
    const char *name;
    lk_shape shape;
    int statistic;       /* For the family's own use. */
    const char *inputs;  /* A trailing ? marks an optional one. */
    const char *options; /* A trailing ! marks a required one. The word ... lets through all
 others, for the family's check to read from plan->source. */
    const char *fields;  /* NULL for one plain number. A trailing ? marks a Boolean. */
} lk_function;

typedef struct lk_family {
    const lk_function *functions; /* Ends with a row that has no name. */
    const lk_option *options;     /* Likewise. */
    size_t options_size;
    /* Set the defaults in plan->options, which start as zeros, and perhaps in plan->window. */
    void (*init)(lk_plan *plan);
    /* Check the options once they are read. It may add fields if the row has none. */
    lk_status (*check)(lk_plan *plan, lk_error *error);
    /* Check the call and compute. */
    lk_status (*run)(const lk_plan *plan, lk_call *call);
    /* The type of one sample's result. The arguments have no rows. */
    lk_status (*describe)(const lk_plan *plan, const lk_arrow_argument *arguments,
                          int64_t n_arguments, struct ArrowSchema *out, lk_error *error);
    /* One result for each list, or one in all if the inputs are not lists. Streams have been read
     * into chunks. */
    lk_status (*build)(const lk_plan *plan, const lk_arrow_argument *arguments, int64_t n_arguments,
                       struct ArrowArray *out, lk_error *error);
} lk_family;

enum { LK_MAX_FIELDS = 128, LK_MAX_INPUTS = 8 };

typedef struct lk_field {
    char name[47]; /* Neighbours named "a/b" and "a/c" are exported as a struct "a". */
    bool is_flag;  /* Computed as 0 or 1, and exported as a Boolean. */
} lk_field;

struct lk_plan {
    const lk_family *family;
    const lk_function *function;
    lk_window window;
    int n_fields;
    lk_field fields[LK_MAX_FIELDS];
    const char *source; /* The options as they were given. Set only during the family's check. */
    void *options;      /* The family's struct, which lies in `room`. */
    max_align_t room[];
};

/* lk_plan_new for a row at hand, which need not be in the table. The options listed in `others`
 * are for another reader, and are passed over. */
lk_status lk_plan_of(const lk_family *family, const lk_function *function, const char *options,
                     const char *others, lk_plan **out, lk_error *error);

lk_status lk_plan_add_field(lk_plan *plan, const char *name, lk_error *error);

/* Refuse inputs that the function does not have, that are given twice, or that it lacks. */
lk_status lk_plan_check_inputs(const lk_plan *plan, const char *const *names, int64_t count,
                               lk_error *error);

/* Find the function `name`. */
lk_status lk_table_find(const char *name, const lk_family **family, const lk_function **function,
                        lk_error *error);

#endif
