/* A duration that is accepted reads the same when written in nanoseconds. */
#include "fuzz.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    lk_span span;
    lk_error error;
    if (lk_parse_duration(text, &span, &error) == LK_OK) {
        char plain[32];
        lk_span again;
        (void)snprintf(plain, sizeof plain, "%lldns", (long long)span.integer);
        require(lk_parse_duration(plain, &again, &error) == LK_OK && again.integer == span.integer);
    }
    free(text);
    return 0;
}
