/* A function of the table as the statistic to subsample. */
#ifndef LK_ARROW_NAMED_H
#define LK_ARROW_NAMED_H

#include "arrow/table.h"
#include "stats/subsample/replicates.h"

/* It must stay where it is while `statistic` is in use. */
typedef struct lk_named {
    lk_statistic statistic;
    lk_plan *whole;
    lk_plan *rolling;   /* Or NULL. */
    lk_function sharpe; /* The row of `whole`, if the table has none. */
} lk_named;

/* Look up `name` and read its `options`, passing over those listed in `others`. Free it after a
 * failure too. */
lk_status lk_named_of(const char *name, const char *options, const char *others, lk_named *named,
                      lk_error *error);
void lk_named_free(lk_named *named);

#endif
