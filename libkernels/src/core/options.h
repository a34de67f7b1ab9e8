/* Options structs that carry their size, and the checks that several families share. */
#ifndef LK_CORE_OPTIONS_H
#define LK_CORE_OPTIONS_H

#include "core/error.h"

/* The body of an `_init` function: copy as much of `defaults` as the caller's struct holds. */
void lk_options_init(void *options, size_t size, const void *defaults, size_t known_size);

/* Lay the caller's options, which may be NULL or from an older release, over `defaults`. */
lk_status lk_options_adopt(void *defaults, size_t known_size, const void *given, const char *name,
                           lk_error *error);

/* Refuse a `value` that is not of the enum `type`, whose constants run from 0 to `last`. */
lk_status lk_check_choice(const char *name, int32_t value, int32_t last, const char *type,
                          lk_error *error);

lk_status lk_check_level(double level, lk_error *error);

#endif
