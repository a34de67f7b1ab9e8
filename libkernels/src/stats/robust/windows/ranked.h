/* The values of a chunk, sorted once. A window is then represented by the set of its values' ranks,
 * and a row enters or leaves it in O(1) time. */
#ifndef LK_ROBUST_WINDOWS_RANKED_H
#define LK_ROBUST_WINDOWS_RANKED_H

#include "order/rank_set.h"
#include "simd/vec.h"
#include "stats/robust/windows/chunk.h"

typedef struct lk_ranked {
    lk_rank_set set;      /* Empty to start with. */
    const int64_t *ranks; /* The rank of each value, then a 0. NULL after a failure. */
    const double *sorted; /* Padded, so that it can be read up to a multiple of 64. */
    double *spare;        /* Scratch memory for all values and one more vector. */
} lk_ranked;

lk_ranked LK_PER_ISA(lk_rank_chunk)(const lk_window_chunk *chunk, lk_workspace *work);

#endif
