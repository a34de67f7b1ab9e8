#include "stats/robust/windows/ranked.h"

#include "order/sort.h"

enum { VALUES_BETWEEN_POLLS = 1 << 20 };

lk_ranked LK_PER_ISA(lk_rank_chunk)(const lk_window_chunk *chunk, lk_workspace *work) {
    const double *values = chunk->values;
    const int64_t count = chunk->count;
    const int64_t padded = count + 64;
    /* Part of this buffer holds integers, so it must come from the heap: the one on the stack is
     * declared as doubles. */
    const int64_t cells = lk_max(3 * padded + lk_rank_set_cells(count), LK_STACK_SCRATCH + 1);
    double *sorted = lk_workspace_scratch(work, LK_SCRATCH_COPY, cells);
    if (sorted == NULL) {
        return (lk_ranked){0};
    }
    int64_t *ranks = (int64_t *)(sorted + padded);
    int64_t *order = ranks + padded;
    for (int64_t i = 0; i < count; i++) {
        ranks[i] = lk_key_of(values[i]); /* NaN sorts last. */
    }
    work->status = lk_argsort(ranks, count, order, &work->worker->error);
    for (int64_t k = 0; k < count && work->status == LK_OK;) {
        for (const int64_t end = lk_min(k + VALUES_BETWEEN_POLLS, count); k < end; k++) {
            const int64_t row = order[k];
            sorted[k] = values[row];
            ranks[row] = k;
        }
        if (k < count) {
            lk_workspace_poll(work);
        }
    }
    ranks[count] = 0;
    memset(sorted + count, 0, 64 * sizeof *sorted);
    return (lk_ranked){lk_empty_rank_set(order + padded, count),
                       work->status == LK_OK ? ranks : NULL, sorted, (double *)order};
}
