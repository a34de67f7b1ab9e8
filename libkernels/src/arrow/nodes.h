/* Building a nested Arrow result, its schema and its array in step, so that they cannot disagree.
 * As in export.h, one release of each root frees everything after a failure. */
#ifndef LK_ARROW_NODES_H
#define LK_ARROW_NODES_H

#include "arrow/export.h"

/* A column that is yet to be made, or has been. */
typedef struct lk_node {
    struct ArrowSchema *schema;
    struct ArrowArray *array;
    const char *name;
    int64_t length;
    lk_error *error;
} lk_node;

/* A struct, and then each of its fields. */
lk_status lk_node_struct(const lk_node *node, int64_t n_fields);
lk_node lk_node_field(const lk_node *node, int64_t index, const char *name);

/* A large list, as lk_list_new makes one. `items` is then to be made. */
lk_status lk_node_list(const lk_node *node, const int64_t *offsets, const uint8_t *validity,
                       lk_node *items);

/* Doubles that lie `step` bytes apart. Missing results become nulls. */
lk_status lk_node_numbers(const lk_node *node, const double *first, size_t step);

/* Text, from a function that gives that of each row, or NULL for a null. */
typedef const char *lk_text_source(const void *context, int64_t row, int64_t *size);
lk_status lk_node_texts(const lk_node *node, lk_text_source *source, const void *context);

/* Labels, in the type that `input` had before it was imported as `labels`; categories come out as
 * text. Row i is row rows[i] of `values`, which holds some of the imported values. */
typedef struct lk_labelling {
    const lk_arrow_argument *input;
    const lk_arrow_column *labels;
    const lk_column *values;
    const int64_t *rows;
} lk_labelling;
lk_status lk_node_labels(const lk_node *node, const lk_labelling *labelling);

#endif
