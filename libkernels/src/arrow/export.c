#include "arrow/export.h"

#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"
#include "driver/scan.h"

#include <stdatomic.h>

void lk_schema_release(struct ArrowSchema *schema) {
    if (schema->release != NULL) {
        schema->release(schema);
    }
}

void lk_array_release(struct ArrowArray *array) {
    if (array->release != NULL) {
        array->release(array);
    }
}

static void release_schema(struct ArrowSchema *schema) {
    for (int64_t i = 0; i < schema->n_children; i++) {
        lk_schema_release(schema->children[i]);
    }
    lk_free(schema->private_data);
    schema->release = NULL;
}

lk_status lk_schema_new(struct ArrowSchema *schema, const char *format, const char *name,
                        int64_t n_children, lk_error *error) {
    const size_t format_size = strlen(format) + 1;
    const size_t name_size = strlen(name) + 1;
    const size_t child_size = sizeof(struct ArrowSchema) + sizeof(struct ArrowSchema *);
    struct ArrowSchema *children =
        lk_alloc_zeroed(1, (size_t)n_children * child_size + format_size + name_size);
    if (children == NULL) {
        return LK_NO_MEMORY(error);
    }
    struct ArrowSchema **pointers = (struct ArrowSchema **)(children + n_children);
    char *text = (char *)(pointers + n_children);
    for (int64_t i = 0; i < n_children; i++) {
        pointers[i] = &children[i];
    }
    *schema = (struct ArrowSchema){.format = memcpy(text, format, format_size),
                                   .name = memcpy(text + format_size, name, name_size),
                                   .flags = ARROW_FLAG_NULLABLE,
                                   .n_children = n_children,
                                   .children = pointers,
                                   .release = release_schema,
                                   .private_data = children};
    return LK_OK;
}

struct lk_shared_block {
    atomic_int holders;
    void *block;
};

typedef struct array_parts {
    const void *buffers[3];
    void *owned[3];
    lk_shared_block *shared;
    struct ArrowArray children[]; /* Then the pointers to them. */
} array_parts;

void lk_shared_let_go(lk_shared_block *shared) {
    if (shared != NULL && atomic_fetch_sub(&shared->holders, 1) == 1) {
        lk_free(shared->block);
        lk_free(shared);
    }
}

static void release_array(struct ArrowArray *array) {
    array_parts *parts = array->private_data;
    for (int64_t i = 0; i < array->n_children; i++) {
        lk_array_release(array->children[i]);
    }
    for (int i = 0; i < LK_COUNT(parts->owned); i++) {
        lk_free(parts->owned[i]);
    }
    lk_shared_let_go(parts->shared);
    lk_free(parts);
    array->release = NULL;
}

lk_status lk_array_new(struct ArrowArray *array, int64_t length, int n_buffers, int64_t n_children,
                       lk_error *error) {
    const size_t child_size = sizeof(struct ArrowArray) + sizeof(struct ArrowArray *);
    array_parts *parts = lk_alloc_zeroed(1, sizeof *parts + (size_t)n_children * child_size);
    if (parts == NULL) {
        return LK_NO_MEMORY(error);
    }
    struct ArrowArray **pointers = (struct ArrowArray **)(parts->children + n_children);
    for (int64_t i = 0; i < n_children; i++) {
        pointers[i] = &parts->children[i];
    }
    *array = (struct ArrowArray){.length = length,
                                 .n_buffers = n_buffers,
                                 .n_children = n_children,
                                 .buffers = parts->buffers,
                                 .children = pointers,
                                 .release = release_array,
                                 .private_data = parts};
    return LK_OK;
}

void *lk_array_buffer(struct ArrowArray *array, int index, int64_t count, size_t item_size) {
    array_parts *parts = array->private_data;
    parts->buffers[index] = parts->owned[index] = lk_alloc(count, item_size);
    return parts->owned[index];
}

lk_status lk_array_validity(struct ArrowArray *array, const uint8_t *bits, lk_error *error) {
    if (bits == NULL) {
        return LK_OK;
    }
    const int64_t bytes = lk_ceil_div(array->length, 8);
    uint8_t *copy = lk_array_buffer(array, 0, bytes, 1);
    if (copy == NULL) {
        return LK_NO_MEMORY(error);
    }
    memcpy(copy, bits, (size_t)bytes);
    for (int64_t i = 0; i < array->length; i++) {
        array->null_count += !lk_bit(bits, i);
    }
    return LK_OK;
}

lk_status lk_list_new(struct ArrowArray *array, int64_t length, const int64_t *offsets,
                      const uint8_t *validity, lk_error *error) {
    LK_TRY(lk_array_new(array, length, 2, 1, error));
    int64_t *copy = lk_array_buffer(array, 1, length + 1, sizeof *copy);
    if (copy == NULL) {
        return LK_NO_MEMORY(error);
    }
    memcpy(copy, offsets, (size_t)(length + 1) * sizeof *copy);
    return lk_array_validity(array, validity, error);
}

lk_status lk_array_mark_missing(struct ArrowArray *array, const double *results, lk_error *error) {
    uint8_t *validity = lk_array_buffer(array, 0, lk_ceil_div(array->length, 8), 1);
    if (validity == NULL) {
        return LK_NO_MEMORY(error);
    }
    array->null_count = LK_DISPATCH(lk_validity_of)(results, array->length, validity);
    array->buffers[0] = array->null_count == 0 ? NULL : validity;
    return LK_OK;
}

lk_shared_block *lk_shared_new(void *block) {
    lk_shared_block *shared = lk_alloc(1, sizeof *shared);
    if (shared != NULL) {
        atomic_init(&shared->holders, 1);
        shared->block = block;
    }
    return shared;
}

void lk_array_share(struct ArrowArray *array, lk_shared_block *shared, const void *values) {
    atomic_fetch_add(&shared->holders, 1);
    ((array_parts *)array->private_data)->shared = shared;
    array->buffers[1] = values;
}
