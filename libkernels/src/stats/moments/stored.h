/* A state as bytes. docs/moments.md has the specification. */
#ifndef LK_MOMENTS_STORED_H
#define LK_MOMENTS_STORED_H

#include "stats/moments/state.h"

enum { LK_MAX_COLUMNS = 10000 };

/* Refuse columns and orders that a state cannot have. */
lk_status lk_form_of(int64_t columns, int64_t order, lk_form *out, lk_error *error);

int64_t lk_stored_size(lk_form form);
void lk_store(lk_form form, const double *state, uint8_t *bytes);

/* Check the bytes, and report the shape of the state that they hold. */
lk_status lk_stored_form(const uint8_t *bytes, int64_t size, lk_form *out, lk_error *error);

/* Read bytes that have passed lk_stored_form. It fails if no rows can have that state. */
lk_status lk_restore(lk_form form, const uint8_t *bytes, double *state, lk_error *error);

#endif
