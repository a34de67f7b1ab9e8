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

void lk_options_init(void *options, size_t size, const void *defaults, size_t known_size) {
    if (options == NULL || size < sizeof size) {
        return;
    }
    memset(options, 0, size);
    memcpy(options, defaults, size < known_size ? size : known_size);
    memcpy(options, &size, sizeof size);
}

lk_status lk_options_adopt(void *defaults, size_t known_size, const void *given, const char *name,
                           lk_error *error) {
    if (given == NULL) {
        return LK_OK;
    }
    size_t size;
    memcpy(&size, given, sizeof size);
    if (size <= sizeof size || size > known_size) {
        return LK_INVALID(error,
                          "%s has size %llu, but this library's has %llu; fill it with %s_init, "
                          "and link a library at least as new as the headers",
                          name, (unsigned long long)size, (unsigned long long)known_size, name);
    }
    memcpy(defaults, given, size);
    memcpy(defaults, &known_size, sizeof known_size);
    return LK_OK;
}

int lk_is_missing(double result) { return lk_to_bits(result) == LK_MISSING_BITS; }

const char *lk_version(void) { return LK_VERSION; }
