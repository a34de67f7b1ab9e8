#include "order/sort.h"

#include "core/error.h"
#include "core/threads.h"
#include "order/partition.h"

/* A piece this long sorts in a small fraction of a second on any instruction set. */
enum { LONGEST_PIECE = 1 << 21, SHORTEST_TO_SHARE = 1 << 17 };

static const double NANOSECONDS_TO_PARTITION = 0.3;
static const double NANOSECONDS_TO_SORT = 3;

static void sift_down(double *heap, int64_t n, int64_t place, double value) {
    for (int64_t child = 2 * place + 1; child < n; child = 2 * place + 1) {
        child += child + 1 < n && heap[child] < heap[child + 1];
        if (heap[child] <= value) {
            break;
        }
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = value;
}

void lk_heapsort(double *values, int64_t n) {
    for (int64_t place = n / 2 - 1; place >= 0; place--) {
        sift_down(values, n, place, values[place]);
    }
    for (int64_t last = n - 1; last > 0; last--) {
        const double value = values[last];
        values[last] = values[0];
        sift_down(values, last, 0, value);
    }
}

typedef struct piece {
    double *values;
    int64_t n;
} piece;

/* Pieces still to split fill the table from its start, and those ready to sort from its end. */
typedef struct pieces {
    piece *table;
    int64_t open;
} pieces;

static lk_status split_piece(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const pieces *all = context;
    const piece whole = all->table[index];
    const lk_split split = LK_DISPATCH(lk_partition)(whole.values, whole.n);
    all->table[index].n = split.low;
    all->table[all->open + index] = (piece){whole.values + split.high, whole.n - split.high};
    return LK_OK;
}

static lk_status sort_piece(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const piece *mine = (const piece *)context + index;
    LK_DISPATCH(lk_sort_in_place)(mine->values, mine->n);
    return LK_OK;
}

lk_status lk_sort(double *values, int64_t n, lk_error *error) {
    if (n < SHORTEST_TO_SHARE) {
        LK_DISPATCH(lk_sort_in_place)(values, n);
        return LK_OK;
    }
    const int64_t longest = lk_min(n / 12, LONGEST_PIECE);
    /* A round adds at most n / longest pieces. */
    const int64_t room = (n / longest + 1) * (lk_depth_limit(n) + 2);
    pieces all = {lk_alloc(room, sizeof(piece)), 1};
    if (all.table == NULL) {
        return LK_NO_MEMORY(error);
    }
    all.table[0] = (piece){values, n};
    int64_t ready = room;
    int64_t open_rows = n;
    lk_status status = LK_OK;
    for (int depth = lk_depth_limit(n); all.open > 0 && status == LK_OK; depth--) {
        status = lk_parallel(all.open, NANOSECONDS_TO_PARTITION * (double)open_rows, split_piece,
                             &all, error);
        const int64_t made = status == LK_OK ? 2 * all.open : 0;
        all.open = 0;
        open_rows = 0;
        for (int64_t i = 0; i < made; i++) {
            const piece next = all.table[i];
            const bool open = next.n > longest && depth > 1;
            all.table[open ? all.open++ : --ready] = next;
            open_rows += open ? next.n : 0;
        }
    }
    if (status == LK_OK) {
        status = lk_parallel(room - ready, NANOSECONDS_TO_SORT * (double)n, sort_piece,
                             all.table + ready, error);
    }
    lk_free(all.table);
    return status;
}
