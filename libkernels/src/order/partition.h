/* The step that quicksort and quickselect share. Values must not be NaN. */
#ifndef LK_ORDER_PARTITION_H
#define LK_ORDER_PARTITION_H

#include "core/isa.h"

/* Nothing before `low` exceeds anything after it, and likewise for `high`. The values from `low`
 * up to `high` are equal, and so already where a sort would put them. */
typedef struct lk_split {
    int64_t low;
    int64_t high;
} lk_split;

/* Rearrange more than 8 vectors' worth of values about a pivot near their median. Both sides are
 * shorter than the whole. */
LK_DECLARE_PER_ISA(lk_split, lk_partition, (double *values, int64_t n));

/* Rearrange the values so that values[rank] is where a sort would put it, with nothing greater
 * before it and nothing less after it. O(n) on average, and O(n log n) at worst. */
LK_DECLARE_PER_ISA(void, lk_select_in_place, (double *values, int64_t n, int64_t rank));

/* Sort without partitioning: the fallback of introsort (Musser 1997), for inputs that defeat the
 * choice of pivots. */
void lk_heapsort(double *values, int64_t n);

/* The depth of partitioning at which heapsort takes over. */
static inline int lk_depth_limit(int64_t n) {
    int limit = 4;
    for (; n > 1; n >>= 1) {
        limit += 2;
    }
    return limit;
}

#endif
