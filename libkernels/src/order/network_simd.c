#include "order/network.h"

enum { RUN = 16 };

LK_INLINE void sort_in_registers(lk_vec *rows, int count) {
    lk_vec held[RUN];
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r++) {
        held[r] = rows[r];
    }
    lk_sort_few_rows(held, count);
    LK_UNROLL_FULLY
    for (int r = 0; r < count; r++) {
        rows[r] = held[r];
    }
}

/* Unrolling makes each length a constant, and so a network of its own. */
static void sort_run(lk_vec *rows, int64_t count) {
    LK_UNROLL_FULLY
    for (int length = RUN; length > 1; length--) {
        if (count == length) {
            sort_in_registers(rows, length);
        }
    }
}

/* Batcher's odd-even merge of the first `half` rows with the rest, which are no more. */
static void merge_runs(lk_vec *rows, int64_t half, int64_t count) {
    for (int64_t r = half; r < count; r++) {
        lk_compare_exchange(&rows[r - half], &rows[r]);
    }
    for (int64_t distance = half / 2; distance > 0; distance /= 2) {
        /* The rows that have the bit `distance`, each against the row `distance` later. */
        for (int64_t r = distance; r + distance < count; r = (r + 1) | distance) {
            lk_compare_exchange(&rows[r], &rows[r + distance]);
        }
    }
}

void LK_PER_ISA(lk_sort_rows)(lk_vec *rows, int64_t count) {
    for (int64_t first = 0; first < count; first += RUN) {
        sort_run(rows + first, lk_min(RUN, count - first));
    }
    for (int64_t half = RUN; half < count; half *= 2) {
        for (int64_t first = 0; first + half < count; first += 2 * half) {
            merge_runs(rows + first, half, lk_min(2 * half, count - first));
        }
    }
}
