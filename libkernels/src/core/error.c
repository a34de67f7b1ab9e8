#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void lk_write_error(lk_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list values;
    va_start(values, format);
    (void)vsnprintf(error->message, sizeof error->message, format, values);
    va_end(values);
}

int lk_is_missing(double result) { return lk_to_bits(result) == LK_MISSING_BITS; }

const char *lk_version(void) { return LK_VERSION; }
