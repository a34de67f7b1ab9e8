/* Arrow's numeric and temporal types, and how their values become doubles or exact times. */
#ifndef LK_ARROW_NUMBERS_H
#define LK_ARROW_NUMBERS_H

#include "core/text.h"

#include <libkernels/arrow.h>

typedef struct lk_number_type {
    char storage; /* Arrow's letter for the stored values; 'd' is a decimal, and 'B' a bool8. */
    lk_type type; /* LK_INT64 for integers and Booleans. */
    int64_t tick;
    int scale; /* Of a decimal, as is */
    int bytes; /* its width. */
    bool is_unsigned;
} lk_number_type;

/* Read a format string, of the input called `name`. Temporal types pass only if `as_times`. */
lk_status lk_number_type_of(const char *format, const char *name, bool as_times,
                            lk_number_type *out, lk_error *error);

/* Likewise, the type of an input's values, within any list or dictionary. */
lk_status lk_value_type_of(const lk_arrow_argument *input, bool as_times, lk_number_type *out,
                           lk_error *error);

/* Likewise, the format of a dictionary's indices. */
lk_status lk_index_type_of(const char *format, const char *name, lk_number_type *out,
                           lk_error *error);

bool lk_is_text(const char *format);

/* Whether an array, which may be NULL, has the buffers of this type. */
bool lk_has_values(const lk_number_type *type, const struct ArrowArray *array);

/* Convert `count` values from `position` on. An unsigned integer beyond INT64_MAX wraps. */
void lk_read_reals(const lk_number_type *type, const void *values, int64_t position, int64_t count,
                   double *out);
void lk_read_integers(const lk_number_type *type, const void *values, int64_t position,
                      int64_t count, int64_t *out);
lk_number_text lk_read_as_text(const lk_number_type *type, const void *values, int64_t position);

/* Store a value that lk_read_integers gave. The bits of Booleans must start out as 0. */
void lk_write_integer(const lk_number_type *type, int64_t value, int64_t position, void *values);

#endif
