/* What the libFuzzer targets share. A target fails by crashing. */
#ifndef FUZZ_H
#define FUZZ_H

#include <libkernels/libkernels.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(int holds) {
    if (!holds) {
        abort();
    }
}

/* The input as a string in a block of its own size, so that any overrun is seen. */
static inline char *text_of(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    require(text != NULL);
    return memcpy(text, data, size);
}

#endif
