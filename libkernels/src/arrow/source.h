/* An Arrow input as a schema and chunks, and a walk over the rows that it holds. */
#ifndef LK_ARROW_SOURCE_H
#define LK_ARROW_SOURCE_H

#include "core/common.h"

#include <libkernels/arrow.h>

/* What a stream gave. Start it as {0}. */
typedef struct lk_drained {
    struct ArrowSchema schema;
    struct ArrowArray *arrays;
    const struct ArrowArray **chunks;
    int64_t count;
} lk_drained;

/* Check the shape of `*input`. If it is a stream, read its schema and, if `with_chunks`, its
 * chunks into `drained`, and point `*input` at those. Free `drained` after a failure too. */
lk_status lk_drain(lk_arrow_argument *input, bool with_chunks, lk_drained *drained,
                   lk_error *error);
void lk_drained_free(lk_drained *drained);

/* The type of a list's items, or NULL if `schema` is not a list. */
const struct ArrowSchema *lk_list_items(const struct ArrowSchema *schema);

/* The type of an input's rows, which for a list are its items; and that of their values, which
 * differs if they are the indices of a dictionary. */
const struct ArrowSchema *lk_row_type(const struct ArrowSchema *schema);
const struct ArrowSchema *lk_value_type(const struct ArrowSchema *schema);

/* Say that a chunk of the input `name` is not what its schema describes. */
lk_status lk_refuse_chunk(const char *name, lk_error *error);

/* Whether the row at `position`, which includes the array's offset, is not null. */
bool lk_arrow_valid(const struct ArrowArray *array, int64_t position);

/* How the rows of a drained input divide into samples. */
typedef struct lk_layout {
    int64_t rows;      /* Not counting any that lie under a null list. */
    int64_t runs;      /* How many times lk_visit_rows calls its visitor. */
    int64_t lists;     /* Or -1 if the input is not a list column. */
    int64_t *offsets;  /* `lists + 1` row numbers, or NULL. */
    uint8_t *validity; /* A bit for each list, or NULL if none is null. */
} lk_layout;

/* Free the layout after a failure too. */
lk_status lk_layout_of(const lk_arrow_argument *input, lk_layout *layout, lk_error *error);
void lk_layout_free(lk_layout *layout);

/* `count` rows of `array` from `position` on, which includes its offset, are the input's rows from
 * `row` on. For a list column, `array` holds the items. */
typedef lk_status (*lk_row_visitor)(void *context, const struct ArrowArray *array, int64_t position,
                                    int64_t count, int64_t row);

/* Visit all rows of an input that has passed lk_layout_of, in the longest runs possible. */
lk_status lk_visit_rows(const lk_arrow_argument *input, lk_row_visitor visit, void *context);

#endif
