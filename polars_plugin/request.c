#include "request.h"

#include <string.h>

typedef struct cursor {
    const uint8_t *at;
    size_t left;
} cursor;

static bool skip(cursor *rest, size_t count) {
    if (count > rest->left) {
        return false;
    }
    rest->at += count;
    rest->left -= count;
    return true;
}

static bool take(cursor *rest, const char *bytes) {
    const size_t count = strlen(bytes);
    return count <= rest->left && memcmp(rest->at, bytes, count) == 0 && skip(rest, count);
}

/* Narrow the cursor to the payload of a pickle of protocol 5. */
static bool find_payload(cursor *rest) {
    if (!take(rest, "\x80\x05") || (take(rest, "\x95") && !skip(rest, 8)) ||
        !take(rest, "}\x94\x8c\x01o\x94")) {
        return false;
    }
    const size_t width = take(rest, "C") ? 1 : take(rest, "B") ? 4 : 0;
    const uint8_t *digits = rest->at;
    if (width == 0 || !skip(rest, width)) {
        return false;
    }
    size_t size = 0;
    for (size_t i = 0; i < width; i++) {
        size |= (size_t)digits[i] << 8 * i;
    }
    const bool whole = size <= rest->left;
    rest->left = size;
    return whole;
}

static const char *next_text(cursor *rest) {
    const char *text = (const char *)rest->at;
    const char *end = memchr(text, '\0', rest->left);
    return end != NULL && skip(rest, (size_t)(end - text) + 1) ? text : NULL;
}

bool read_request(const uint8_t *pickle, size_t size, request *out) {
    cursor rest = {pickle, size};
    if (!find_payload(&rest)) {
        return false;
    }
    out->form = next_text(&rest);
    out->function = next_text(&rest);
    out->options = next_text(&rest);
    for (out->n_inputs = 0; out->n_inputs < MOST_INPUTS; out->n_inputs++) {
        out->inputs[out->n_inputs] = next_text(&rest);
        if (out->inputs[out->n_inputs] == NULL) {
            break;
        }
    }
    return out->n_inputs > 0 && rest.left == 0;
}
