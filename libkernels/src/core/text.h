/* Numbers as text. */
#ifndef LK_CORE_TEXT_H
#define LK_CORE_TEXT_H

#include "core/common.h"

typedef struct lk_number_text {
    char text[32];
} lk_number_text;

/* The fewest digits that read back as `value`, so that a limit in a message can be pasted. */
lk_number_text lk_text_of_number(double value);

lk_number_text lk_text_of_integer(int64_t value);

#endif
