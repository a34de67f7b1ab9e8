#include "core/memory.h"

#include <stdlib.h>
#if defined(__linux__)
#include <sys/mman.h>
#endif

enum { ALIGNMENT = 64 };

bool (*lk_inject_failure)(void) = NULL;

/* Faulting in a large block page by page costs more than most kernels that then fill it. */
static void prefer_huge_pages(char *block, size_t size) {
#if defined(MADV_HUGEPAGE)
    const size_t page = (size_t)1 << 16; /* A multiple of every common page size. */
    if (size >= (size_t)1 << 22) {
        const size_t skipped = page - (uintptr_t)block % page;
        (void)madvise(block + skipped, size - skipped, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)size;
#endif
}

static bool fits(int64_t count, size_t item_size) {
    return count >= 0 && (item_size == 0 || (uint64_t)count <= PTRDIFF_MAX / 2 / item_size);
}

/* Aligned by hand, since Windows has no aligned_alloc. The byte before the block says how far. */
void *lk_alloc(int64_t count, size_t item_size) {
    if (!fits(count, item_size) || (lk_inject_failure != NULL && lk_inject_failure())) {
        return NULL;
    }
    const size_t size = (size_t)count * item_size;
    char *start = malloc(size + ALIGNMENT);
    if (start == NULL) {
        return NULL;
    }
    const size_t shift = ALIGNMENT - (uintptr_t)start % ALIGNMENT;
    start[shift - 1] = (char)shift;
    prefer_huge_pages(start + shift, size);
    return start + shift;
}

void *lk_alloc_zeroed(int64_t count, size_t item_size) {
    void *block = lk_alloc(count, item_size);
    return block == NULL ? NULL : memset(block, 0, (size_t)count * item_size);
}

void lk_free(void *block) {
    if (block != NULL) {
        char *aligned = block;
        free(aligned - aligned[-1]);
    }
}

void *lk_grow(void *block, int64_t used, int64_t count, size_t item_size) {
    void *larger = lk_alloc(count, item_size);
    if (larger != NULL && block != NULL) {
        memcpy(larger, block, (size_t)used * item_size);
        lk_free(block);
    }
    return larger;
}

void *lk_scratch_get(lk_scratch *scratch, int64_t count, size_t item_size) {
    if (!fits(count, item_size)) {
        return NULL;
    }
    const size_t size = (size_t)count * item_size;
    if (scratch->block == NULL || size > scratch->size) {
        /* Growing by half at least keeps a slowly rising demand from reallocating every time. */
        const size_t grown = scratch->size + scratch->size / 2;
        lk_free(scratch->block);
        scratch->size = size > grown ? size : grown;
        scratch->block = lk_alloc((int64_t)scratch->size, 1);
    }
    return scratch->block;
}

void lk_scratch_free(lk_scratch *scratch) {
    lk_free(scratch->block);
    *scratch = (lk_scratch){0};
}
