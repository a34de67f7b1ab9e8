/* The rows of a pairwise state: each pair of columns is summarised from the rows that have both. */
#ifndef LK_MOMENTS_PAIRWISE_H
#define LK_MOMENTS_PAIRWISE_H

#include "stats/moments/mergeable.h"

/* Fill an empty pairwise state from checked columns. `weights` need not be given. */
lk_status lk_summarise_pairwise(const lk_column *columns, const lk_column *weights,
                                const lk_moments *out, lk_error *error);

#endif
