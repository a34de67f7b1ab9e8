/* The rows of a stretch, sorted once. A window is then the set of its rows' ranks, which a row
 * joins or leaves in O(1). */
#ifndef LK_ROBUST_WINDOWS_RANKED_H
#define LK_ROBUST_WINDOWS_RANKED_H

#include "order/rank_set.h"
#include "simd/vec.h"
#include "stats/robust/windows/chunk.h"

typedef struct lk_ranked {
    lk_rank_set set;      /* Empty to start with. */
    const int64_t *ranks; /* Of each value, and a 0 after the last. NULL after a failure. */
    const double *sorted; /* With room to read on to a multiple of 64. */
    double *spare;        /* Room for all values, and a vector more. */
} lk_ranked;

lk_ranked LK_PER_ISA(lk_rank_chunk)(const lk_window_chunk *chunk, lk_workspace *work);

#endif
