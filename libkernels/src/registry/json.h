/* A reader for flat JSON objects, which is how options cross language borders. */
#ifndef LK_REGISTRY_JSON_H
#define LK_REGISTRY_JSON_H

#include "core/common.h"

typedef enum lk_json_kind {
    LK_JSON_NULL,
    LK_JSON_FLAG,    /* `integer` is 0 or 1. */
    LK_JSON_INTEGER, /* Both `integer` and `real` are set. */
    LK_JSON_REAL,    /* Also NaN, Infinity, and integers beyond 64 bits. */
    LK_JSON_TEXT,
    LK_JSON_LIST /* Of any of the above. */
} lk_json_kind;

enum { LK_JSON_MAX_TEXT = 256 };

typedef struct lk_json {
    lk_json_kind kind;
    int64_t integer;
    double real;
    char text[LK_JSON_MAX_TEXT]; /* The text; for other kinds, the start of their source. */
    const char *items;           /* Where a list's next item is. */
} lk_json;

/* Call `visit` on each member of `object`, in order. */
lk_status lk_json_members(const char *object,
                          lk_status (*visit)(void *context, const char *key, const lk_json *value),
                          void *context, lk_error *error);

/* Read a value that stands by itself. False if it is not JSON. */
bool lk_json_value(const char *text, lk_json *value);

/* Take the next item from (a copy of) a list. False after the last. */
bool lk_json_next(lk_json *list, lk_json *item);

#endif
