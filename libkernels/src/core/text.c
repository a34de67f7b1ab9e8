#include "core/text.h"

#include <stdio.h>
#include <stdlib.h>

lk_number_text lk_text_of_number(double value) {
    lk_number_text shown;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(shown.text, sizeof shown.text, "%.*g", digits, value);
        if (strtod(shown.text, NULL) == value) {
            break;
        }
    }
    return shown;
}

lk_number_text lk_text_of_integer(int64_t value) {
    lk_number_text shown;
    (void)snprintf(shown.text, sizeof shown.text, "%lld", (long long)value);
    return shown;
}
