#include "core/options.h"

#include "core/text.h"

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

lk_status lk_check_choice(const char *name, int32_t value, int32_t last, const char *type,
                          lk_error *error) {
    return value >= 0 && value <= last
               ? LK_OK
               : LK_INVALID(error, "%s is %d; use an %s", name, (int)value, type);
}

lk_status lk_check_level(double level, lk_error *error) {
    if (level > 0 && level < 1) {
        return LK_OK;
    }
    const lk_number_text shown = lk_text_of_number(level);
    return LK_INVALID(error, "level is %s; use a probability between 0 and 1, such as 0.95",
                      shown.text);
}
