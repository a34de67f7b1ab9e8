/* The result of a plan as an Arrow array, with its schema. */
#ifndef LK_ARROW_RESULT_H
#define LK_ARROW_RESULT_H

#include "driver/record.h"

#include <libkernels/arrow.h>

/* What the result itself does not say about its Arrow type. */
typedef struct lk_arrow_form {
    int64_t lists; /* If `offsets` are given, this many lists hold all of the rows. */
    const int64_t *offsets;
    const uint8_t *validity; /* Of those lists, or of those in each row. May be NULL. */
    /* Labels come out in the type that the input `group` had, and categories as text. */
    const struct ArrowSchema *group_type;
    const lk_arrow_column *group;
    /* NULL, or the format of those fields of `plan` that have the unit of the data. */
    const char *durations;
    const lk_plan *plan;
    const struct ArrowSchema *cause_type; /* Likewise for the input and the field `cause`. */
    const lk_arrow_column *cause;
} lk_arrow_form;

/* One field without a name is a plain column. Others make a struct, in which "a/b" is the member b
 * of a struct a. A listed field is a large list, but a struct whose members are all listed is a
 * list of structs. Missing values become nulls.
 *
 * The array takes over the record's numbers. Release it and the schema after a failure too. */
lk_status lk_export_result(lk_record *record, const lk_arrow_form *form, struct ArrowSchema *schema,
                           struct ArrowArray *array, lk_error *error);

#endif
