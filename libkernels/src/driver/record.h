/* A call whose result holds more than a fixed set of numbers, and how that result is filled in.
 *
 * The result comes with its fields declared. The statistic says how many rows and list items there
 * are, and then writes each field by its name. */
#ifndef LK_DRIVER_RECORD_H
#define LK_DRIVER_RECORD_H

#include "driver/grid.h"

/* What lies behind an lk_plan_result. It owns all that is not const. */
typedef struct lk_record {
    lk_plan_result view;
    lk_result_field *fields;
    double *numbers;
    lk_bytes *texts;
    int64_t *offsets;        /* All listed fields share them. */
    int64_t *sample_offsets; /* See lk_record_list_rows. */
    uint8_t *validity;       /* NULL, or a bit for each row, without which its lists are null. */
    uint8_t *bytes;          /* What `texts` point into, unless they are static. */
    struct lk_curves *curves;
    int64_t width; /* Of the matrix, if a field has a rank. */
} lk_record;

typedef struct lk_record_call {
    const lk_argument *arguments; /* Each is declared by the function, and is of its kind. */
    int64_t count;
    int64_t outer;
    int64_t inner;
    const uint8_t *validity; /* NULL, or a bit for each sample: 0 for a null list. */
    bool lenient; /* A sample that is too small gives a missing result, and not an error. */
    const struct lk_statistic *statistic; /* The one that the option `statistic` names. */
    lk_record *result;
    lk_error *error;
} lk_record_call;

/* The input `name`, or NULL if it was not given. */
const lk_argument *lk_record_input(const lk_record_call *call, const char *name);

/* Whether `name` is that of `input`, or of one of its several columns, as "strata/site" is. */
static inline bool lk_is_column_of(const char *name, const char *input) {
    const size_t length = strlen(input);
    return strncmp(name, input, length) == 0 && (name[length] == '\0' || name[length] == '/');
}

static inline bool lk_record_sample_is_null(const lk_record_call *call, int64_t sample) {
    return call->validity != NULL && !lk_bit(call->validity, sample);
}

/* For a result with lists, first allocate their `rows + 1` bounds, all 0, and then fill them in. */
lk_status lk_record_add_offsets(lk_record *record, int64_t rows, lk_error *error);

/* For a result with a list of rows for each sample: allocate the `samples + 1` bounds, all 0. */
lk_status lk_record_list_rows(lk_record *record, int64_t samples, lk_error *error);

/* Allocate the values of all fields. Texts start as missing, and numbers are not yet set. If
 * the record has been given a block of `numbers`, it uses that, which must be large enough. */
lk_status lk_record_allocate(lk_record *record, int64_t rows, lk_error *error);

/* The values of the field `name`, or NULL if the result has none of that name. */
double *lk_record_numbers(const lk_record *record, const char *name);
lk_bytes *lk_record_texts(const lk_record *record, const char *name);

/* Fill the field `name`, if there is one, from doubles that lie `step` bytes apart. */
void lk_record_copy(const lk_record *record, const char *name, const double *first, size_t step);

/* A static string, or NULL, as the value of a text field. */
static inline lk_bytes lk_bytes_of_text(const char *text) {
    return (lk_bytes){(const uint8_t *)text, text == NULL ? 0 : (int64_t)strlen(text)};
}

/* The numbers in one result of a field, for a matrix of `width` columns. */
static inline int64_t lk_field_items(const lk_field_info *field, int64_t width) {
    return (field->rank > 0 ? width : 1) * (field->rank > 1 ? width : 1);
}

static inline bool lk_field_has_numbers(const lk_field_info *field) {
    return field->type != LK_FIELD_TEXT && field->type != LK_FIELD_BYTES;
}

#endif
