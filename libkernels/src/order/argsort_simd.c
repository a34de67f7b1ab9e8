/* A stable argsort by way of the vector sort of doubles.
 *
 * Each row becomes one double whose bits are the leading digits of its key and then its row number.
 * Rows that agree in those digits are sorted again by the digits that follow.
 *
 * Keys that change meanwhile give some permutation of the rows: the digits are masked, so every
 * packed value stays finite, and each level of the recursion has fewer digits than the last. */
#include "order/sort.h"

#include "core/error.h"
#include "core/threads.h"
#include "simd/vec.h"

/* Setting the bit above the payload makes any payload a positive, normal, finite double. */
enum { PAYLOAD_BITS = 61, ROWS_BETWEEN_POLLS = 1 << 20 };

static int bit_length(uint64_t value) {
    return value == 0 ? 0 : 1 + (63 & ~__builtin_clzll(value));
}

/* Pack n >= 2 rows: those in `order`, or the first n if that is NULL, when the compiler turns both
 * loops into vector code. Returns the bits dropped from the keys, or -1 if they ascend already. */
LK_INLINE int pack(const int64_t *keys, const int64_t *order, int64_t n, int row_bits,
                   int most_key_bits, double *packed) {
    int64_t least = keys[order ? order[0] : 0];
    int64_t greatest = least;
    int64_t descents = 0;
    for (int64_t i = 1; i < n; i++) {
        const int64_t key = keys[order ? order[i] : i];
        descents += key < keys[order ? order[i - 1] : i - 1];
        least = lk_min(least, key);
        greatest = lk_max(greatest, key);
    }
    if (descents == 0) {
        return -1;
    }
    const int key_bits =
        (int)lk_min(bit_length((uint64_t)greatest - (uint64_t)least), most_key_bits);
    const int dropped = (int)lk_max(key_bits + row_bits - PAYLOAD_BITS, 0);
    const uint64_t top_bit = UINT64_C(1) << PAYLOAD_BITS;
    for (int64_t i = 0; i < n; i++) {
        const int64_t row = order ? order[i] : i;
        const uint64_t digits = ((uint64_t)keys[row] - (uint64_t)least) >> dropped;
        const uint64_t payload = (digits << row_bits | (uint64_t)row) & (top_bit - 1);
        packed[i] = lk_from_bits(top_bit | payload);
    }
    return dropped;
}

/* Sort `order`, which ascends, by key. `all_rows` says that it is 0 to n - 1. */
/* NOLINTNEXTLINE(misc-no-recursion): each level uses up PAYLOAD_BITS - row_bits of the keys. */
static lk_status sort_rows(const int64_t *keys, int64_t *order, bool all_rows, double *packed,
                           int64_t n, int row_bits, int most_key_bits, lk_error *error) {
    const int dropped = all_rows ? pack(keys, NULL, n, row_bits, most_key_bits, packed)
                                 : pack(keys, order, n, row_bits, most_key_bits, packed);
    if (dropped < 0) {
        return LK_OK;
    }
    LK_TRY(lk_sort(packed, n, error));
    const uint64_t row_mask = (UINT64_C(1) << row_bits) - 1;
    int64_t tied_prefixes = 0;
    order[0] = (int64_t)(lk_to_bits(packed[0]) & row_mask);
    for (int64_t i = 1; i < n; i++) {
        order[i] = (int64_t)(lk_to_bits(packed[i]) & row_mask);
        tied_prefixes += (lk_to_bits(packed[i]) ^ lk_to_bits(packed[i - 1])) <= row_mask;
    }
    int64_t polled = 0;
    for (int64_t i = 1; i < n && dropped > 0 && tied_prefixes > 0; i++) {
        const int64_t start = i - 1;
        const uint64_t last_with_prefix = lk_to_bits(packed[start]) | row_mask;
        if (lk_to_bits(packed[i]) > last_with_prefix) {
            continue;
        }
        while (i < n && lk_to_bits(packed[i]) <= last_with_prefix) {
            i++;
        }
        LK_TRY(sort_rows(keys, order + start, false, packed + start, i - start, row_bits, dropped,
                         error));
        if (i - polled > ROWS_BETWEEN_POLLS) {
            polled = i;
            LK_TRY(lk_poll(error));
        }
    }
    return LK_OK;
}

lk_status LK_PER_ISA(lk_order_by_keys)(const int64_t *keys, int64_t n, int64_t *order,
                                       lk_error *error) {
    double few[256];
    double *packed = n <= LK_COUNT(few) ? few : lk_alloc(n, sizeof *packed);
    if (packed == NULL) {
        return LK_NO_MEMORY(error);
    }
    for (int64_t i = 0; i < n; i++) {
        order[i] = i;
    }
    const lk_status status =
        n < 2 ? LK_OK
              : sort_rows(keys, order, true, packed, n, bit_length((uint64_t)n - 1), 64, error);
    if (packed != few) {
        lk_free(packed);
    }
    return status;
}
