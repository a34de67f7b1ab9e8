/* All of the library's heap memory comes from here, so that tests can make any allocation fail. */
#ifndef LK_CORE_MEMORY_H
#define LK_CORE_MEMORY_H

#include "core/common.h"

/* Allocate `count` items, aligned for any vector. NULL if that overflows or memory runs out;
 * a count of 0 succeeds. */
void *lk_alloc(int64_t count, size_t item_size);
void *lk_alloc_zeroed(int64_t count, size_t item_size);
void lk_free(void *block);

/* Move the first `used` items of `block`, which may be NULL, to a new block of `count`. If that
 * fails, it returns NULL and keeps `block`. */
void *lk_grow(void *block, int64_t used, int64_t count, size_t item_size);

/* A buffer that is reused from one task to the next. Start it as {0}. */
typedef struct lk_scratch {
    void *block;
    size_t size;
} lk_scratch;

/* At least `count` items, or NULL. Earlier contents do not survive. */
void *lk_scratch_get(lk_scratch *scratch, int64_t count, size_t item_size);
void lk_scratch_free(lk_scratch *scratch);

/* Tests set this to a function that says whether the next allocation or thread creation fails. */
extern bool (*lk_inject_failure)(void);

#endif
