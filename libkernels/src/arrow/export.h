/* Building Arrow schemas and arrays for a consumer to release.
 *
 * A node is releasable from the moment it is made, with whatever has been added to it, so after a
 * failure one release of the root frees everything. Children start out released. */
#ifndef LK_ARROW_EXPORT_H
#define LK_ARROW_EXPORT_H

#include "core/common.h"

#include <libkernels/arrow.h>

/* A nullable field. `format` and `name` are copied. */
lk_status lk_schema_new(struct ArrowSchema *schema, const char *format, const char *name,
                        int64_t n_children, lk_error *error);

/* `n_buffers` is at most 3, and they start as NULL. */
lk_status lk_array_new(struct ArrowArray *array, int64_t length, int n_buffers, int64_t n_children,
                       lk_error *error);

/* Allocate buffer `index`, which the array then owns. NULL if memory ran out. */
void *lk_array_buffer(struct ArrowArray *array, int index, int64_t count, size_t item_size);

/* Give an array a copy of the validity bitmap `bits`, unless that is NULL. */
lk_status lk_array_validity(struct ArrowArray *array, const uint8_t *bits, lk_error *error);

/* Make a null of each row whose result is missing. */
lk_status lk_array_mark_missing(struct ArrowArray *array, const double *results, lk_error *error);

/* A large list with one child yet to be made, and a copy of `length + 1` offsets. */
lk_status lk_list_new(struct ArrowArray *array, int64_t length, const int64_t *offsets,
                      const uint8_t *validity, lk_error *error);

/* Release a node unless it is released already. */
void lk_schema_release(struct ArrowSchema *schema);
void lk_array_release(struct ArrowArray *array);

/* A block of memory that several arrays point into, and that a consumer may release in any order.
 */
typedef struct lk_shared_block lk_shared_block;

/* Take over `block`, from lk_alloc, unless this fails and returns NULL. The caller is its first
 * holder, and the last holder to let go frees it. */
lk_shared_block *lk_shared_new(void *block);
void lk_shared_let_go(lk_shared_block *shared);

/* Make `values`, which lie in `shared`, the array's buffer 1. */
void lk_array_share(struct ArrowArray *array, lk_shared_block *shared, const void *values);

#endif
