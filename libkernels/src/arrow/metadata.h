/* What an Arrow field's metadata says about the meaning of its values. */
#ifndef LK_ARROW_METADATA_H
#define LK_ARROW_METADATA_H

#include "core/common.h"

#include <libkernels/arrow.h>

/* Whether a dictionary's entries are in an order that the user gave them. */
bool lk_is_ordered(const struct ArrowSchema *schema);

/* Whether this is the extension type arrow.bool8, in which any byte but 0 is true. */
bool lk_is_bool8(const struct ArrowSchema *schema);

/* Refuse an input with an extension type whose values may mean something else than the numbers that
 * store them, at any level of its lists and dictionaries. */
lk_status lk_check_extensions(const lk_arrow_argument *input, lk_error *error);

#endif
