/* Warnings about the data: a call succeeds, but its result may mislead. */
#ifndef LK_CORE_WARNING_H
#define LK_CORE_WARNING_H

#include "core/common.h"

enum { LK_MOST_WARNINGS = 8 };

typedef struct lk_warnings {
    const char *texts[LK_MOST_WARNINGS];
    int count;
} lk_warnings;

/* Leave a warning for lk_next_warning. `text` is a static string that names the cause and the fix.
 * It is kept once, however many samples raise it, and a task's reaches the thread of its call. */
void lk_warn(const char *text);

/* Remove and return all of this thread's warnings. */
lk_warnings lk_take_warnings(void);

/* Leave each of `warnings` on this thread. */
void lk_warn_all(const lk_warnings *warnings);

#endif
