/* A function of the table as the statistic to subsample. */
#ifndef LK_REGISTRY_NAMED_H
#define LK_REGISTRY_NAMED_H

#include "registry/plan.h"
#include "stats/subsample/replicates.h"

typedef struct lk_named {
    lk_statistic statistic;
    lk_plan *plan;
    const lk_function *rolling; /* The same over moving windows, or NULL. */
} lk_named;

/* Look up `name` and read its options, as lk_plan_of does. */
lk_status lk_named_new(const char *name, const char *options, const lk_function *owner,
                       lk_named **out, lk_error *error);

/* NULL is allowed. */
void lk_named_free(lk_named *named);

#endif
