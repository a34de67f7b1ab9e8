#include "registry/json.h"

#include "core/error.h"

#include <stdio.h>
#include <stdlib.h>

/* Each reader moves the cursor past what it read, and returns false if that is not there. */

static void skip_space(const char **cursor) { *cursor += strspn(*cursor, " \t\r\n"); }

static bool take(const char **cursor, const char *word) {
    skip_space(cursor);
    const size_t length = strlen(word);
    if (strncmp(*cursor, word, length) != 0) {
        return false;
    }
    *cursor += length;
    return true;
}

/* The four hexadecimal digits after a backslash and u, or -1. */
static long read_code_unit(const char **cursor) {
    char digits[5] = "";
    if (strncmp(*cursor, "\\u", 2) != 0 || strspn(*cursor + 2, "0123456789abcdefABCDEF") < 4) {
        return -1;
    }
    memcpy(digits, *cursor + 2, 4);
    *cursor += 6;
    return strtol(digits, NULL, 16);
}

/* Write what the escape at the cursor stands for, in UTF-8. Returns its bytes; 0 if it is bad. */
static size_t read_escape(const char **cursor, char *out) {
    static const char LETTERS[] = "\"\\/bfnrt";
    const char *letter = (*cursor)[1] == '\0' ? NULL : strchr(LETTERS, (*cursor)[1]);
    if (letter != NULL) {
        *out = "\"\\/\b\f\n\r\t"[letter - LETTERS];
        *cursor += 2;
        return 1;
    }
    long code = read_code_unit(cursor);
    if (code >> 10 == 0xD800 >> 10) {
        const long low = read_code_unit(cursor);
        code = low >> 10 == 0xDC00 >> 10 ? 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00) : -1;
    }
    if (code <= 0) {
        return 0;
    }
    const size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        out[i] = (char)(0x80 | (code & 0x3F));
    }
    out[0] = (char)(size == 1 ? code : (0xF00 >> size & 0xFF) | code);
    return size;
}

static bool read_text(const char **cursor, char *text) {
    if (!take(cursor, "\"")) {
        return false;
    }
    size_t length = 0;
    while (**cursor != '"') {
        char bytes[4] = {**cursor};
        const bool escaped = **cursor == '\\';
        const size_t size = escaped ? read_escape(cursor, bytes) : **cursor != '\0';
        if (size == 0 || length + size >= LK_JSON_MAX_TEXT) {
            return false;
        }
        memcpy(text + length, bytes, size);
        length += size;
        *cursor += !escaped;
    }
    text[length] = '\0';
    ++*cursor;
    return true;
}

static bool read_exponent(const char **cursor, long *exponent) {
    const bool negative = **cursor == '-';
    *cursor += negative || **cursor == '+';
    const char *start = *cursor;
    long size = 0;
    for (; lk_is_digit(**cursor); ++*cursor) {
        size = size < 100000 ? size * 10 + (**cursor - '0') : size;
    }
    *exponent += negative ? -size : size;
    return *cursor != start;
}

/* strtod takes its decimal point from the locale, so it is handed digits and an exponent alone. */
static bool read_number(const char **cursor, lk_json *value) {
    enum { MAX_DIGITS = 400 };
    char digits[MAX_DIGITS + 24];
    const bool negative = **cursor == '-';
    const char *at = *cursor + negative;
    int count = 0;
    long exponent = 0;
    bool whole = true;
    uint64_t magnitude = 0;
    for (bool fraction = false; lk_is_digit(*at) || (*at == '.' && !fraction && count > 0); at++) {
        if (*at == '.') {
            fraction = true;
            whole = false;
            continue;
        }
        if (count == MAX_DIGITS) {
            return false;
        }
        digits[count++] = *at;
        exponent -= fraction;
        whole = whole && magnitude <= (uint64_t)(INT64_MAX - (*at - '0')) / 10;
        magnitude = magnitude * 10 + (uint64_t)(*at - '0');
    }
    if (*at == 'e' || *at == 'E') {
        at++;
        whole = false;
        count = read_exponent(&at, &exponent) ? count : 0;
    }
    if (count == 0) {
        return false;
    }
    (void)snprintf(digits + count, sizeof digits - (size_t)count, "e%ld", exponent);
    value->kind = whole ? LK_JSON_INTEGER : LK_JSON_REAL;
    value->integer = whole ? (int64_t)magnitude * (negative ? -1 : 1) : 0;
    value->real = strtod(digits, NULL) * (negative ? -1 : 1);
    *cursor = at;
    return true;
}

static void quote_source(lk_json *value, const char *start, const char *end) {
    const size_t length = (size_t)lk_min(end - start, 60);
    memcpy(value->text, start, length);
    value->text[length] = '\0';
}

static bool read_scalar(const char **cursor, lk_json *value) {
    static const struct {
        const char *word;
        lk_json_kind kind;
        double real;
    } WORDS[] = {{"null", LK_JSON_NULL, 0},
                 {"false", LK_JSON_FLAG, 0},
                 {"true", LK_JSON_FLAG, 1},
                 {"NaN", LK_JSON_REAL, NAN},
                 {"Infinity", LK_JSON_REAL, INFINITY},
                 {"-Infinity", LK_JSON_REAL, -INFINITY}};
    skip_space(cursor);
    const char *start = *cursor;
    *value = (lk_json){.kind = LK_JSON_TEXT};
    if (*start == '"') {
        return read_text(cursor, value->text);
    }
    bool found = false;
    for (int i = 0; i < LK_COUNT(WORDS) && !found; i++) {
        found = take(cursor, WORDS[i].word);
        value->kind = WORDS[i].kind;
        value->real = WORDS[i].real;
        value->integer = WORDS[i].real == 1;
    }
    found = found || read_number(cursor, value);
    quote_source(value, start, *cursor);
    return found;
}

static bool read_value(const char **cursor, lk_json *value) {
    if (!take(cursor, "[")) {
        return read_scalar(cursor, value);
    }
    const char *items = *cursor;
    if (!take(cursor, "]")) {
        do {
            if (!read_scalar(cursor, value)) {
                return false;
            }
        } while (take(cursor, ","));
        if (!take(cursor, "]")) {
            return false;
        }
    }
    *value = (lk_json){.kind = LK_JSON_LIST, .items = items};
    quote_source(value, items - 1, *cursor);
    return true;
}

bool lk_json_value(const char *text, lk_json *value) { return read_value(&text, value); }

bool lk_json_next(lk_json *list, lk_json *item) {
    (void)take(&list->items, ",");
    return read_scalar(&list->items, item);
}

lk_status lk_json_members(const char *object,
                          lk_status (*visit)(void *context, const char *key, const lk_json *value),
                          void *context, lk_error *error) {
    const char *cursor = object;
    bool sound = take(&cursor, "{");
    if (sound && !take(&cursor, "}")) {
        do {
            char key[LK_JSON_MAX_TEXT];
            lk_json value;
            sound = read_text(&cursor, key) && take(&cursor, ":") && read_value(&cursor, &value);
            LK_TRY(sound ? visit(context, key, &value) : LK_OK);
        } while (sound && take(&cursor, ","));
        sound = sound && take(&cursor, "}");
    }
    skip_space(&cursor);
    if (!sound || *cursor != '\0') {
        return LK_INVALID(error,
                          "the options cannot be read at byte %lld; write a flat JSON object with "
                          "short strings, such as {\"window\": 20}",
                          (long long)(cursor - object));
    }
    return LK_OK;
}
