#include "core/warning.h"

static _Thread_local lk_warnings pending;

void lk_warn(const char *text) {
    for (int i = 0; i < pending.count; i++) {
        if (pending.texts[i] == text) {
            return;
        }
    }
    if (pending.count < LK_MOST_WARNINGS) {
        pending.texts[pending.count++] = text;
    }
}

lk_warnings lk_take_warnings(void) {
    const lk_warnings taken = pending;
    pending.count = 0;
    return taken;
}

void lk_warn_all(const lk_warnings *warnings) {
    for (int i = 0; i < warnings->count; i++) {
        lk_warn(warnings->texts[i]);
    }
}

const char *lk_next_warning(void) {
    return pending.count == 0 ? NULL : pending.texts[--pending.count];
}
