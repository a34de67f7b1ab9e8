/* A state as bytes. docs/moments.md has the specification. */
#ifndef LK_MOMENTS_STORED_H
#define LK_MOMENTS_STORED_H

#include "stats/moments/mergeable.h"

enum { LK_MAX_COLUMNS = 10000, LK_MAX_PAIRWISE_COLUMNS = 3000 };

/* Refuse columns and orders that a state cannot have. */
lk_status lk_form_of(int64_t columns, int64_t order, lk_form *out, lk_error *error);

/* Make a form of several columns pairwise, unless it has too many. */
lk_status lk_make_pairwise(lk_form *form, lk_error *error);

int64_t lk_stored_size(const lk_moments *moments);
void lk_store(const lk_moments *moments, uint8_t *bytes);

/* The most bytes that a state of this form can take. */
int64_t lk_largest_stored_size(lk_form form);

/* Check the bytes, and report the shape of the state that they hold. */
lk_status lk_stored_form(const uint8_t *bytes, int64_t size, lk_form *out, lk_error *error);

/* Read bytes that have passed lk_stored_form into an empty state of that form. It fails if no rows
 * can have that state. */
lk_status lk_restore(const uint8_t *bytes, lk_moments *moments, lk_error *error);

#endif
