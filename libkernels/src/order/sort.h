/* Sorting. A zero may come out with the sign of another zero. With a NaN among the doubles the
 * result is meaningless, but the sort still ends in O(n log n) and stays within the array. */
#ifndef LK_ORDER_SORT_H
#define LK_ORDER_SORT_H

#include "core/isa.h"

/* Sort in place, in O(n log n) time whatever the input. It neither allocates nor polls. */
LK_DECLARE_PER_ISA(void, lk_sort_in_place, (double *values, int64_t n));

/* The same for any size: a long sort uses threads and can be interrupted. */
lk_status lk_sort(double *values, int64_t n, lk_error *error);

/* Fill `order` with the rows in ascending order of their keys. Tied rows keep their order. */
LK_DECLARE_PER_ISA(lk_status, lk_order_by_keys,
                   (const int64_t *keys, int64_t n, int64_t *order, lk_error *error));

static inline lk_status lk_argsort(const int64_t *keys, int64_t n, int64_t *order,
                                   lk_error *error) {
    return LK_DISPATCH(lk_order_by_keys)(keys, n, order, error);
}

/* A key that orders as the double does. Both zeros have the key 0. */
static inline int64_t lk_key_of(double value) {
    const int64_t magnitude = (int64_t)(lk_to_bits(value) & INT64_MAX);
    return value < 0 ? -magnitude : magnitude;
}

static inline double lk_value_of_key(int64_t key) {
    return key < 0 ? -lk_from_bits((uint64_t)-key) : lk_from_bits((uint64_t)key);
}

#endif
