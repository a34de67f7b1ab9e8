/* The parallel sort, which partitions a long array and sorts the parts on threads; and heapsort. */
#include "order/sort.h"

#include "core/error.h"
#include "core/threads.h"
#include "order/partition.h"

/* A part this long sorts in a small fraction of a second on any instruction set. */
enum { LONGEST_PART = 1 << 21, SHORTEST_FOR_THREADS = 1 << 17 };

static const double NANOSECONDS_TO_PARTITION = 0.3;
static const double NANOSECONDS_TO_SORT = 3;

static void sift_down(double *heap, int64_t n, int64_t node, double value) {
    for (int64_t child = 2 * node + 1; child < n; child = 2 * node + 1) {
        child += child + 1 < n && heap[child] < heap[child + 1];
        if (heap[child] <= value) {
            break;
        }
        heap[node] = heap[child];
        node = child;
    }
    heap[node] = value;
}

void lk_heapsort(double *values, int64_t n) {
    for (int64_t node = n / 2 - 1; node >= 0; node--) {
        sift_down(values, n, node, values[node]);
    }
    for (int64_t last = n - 1; last > 0; last--) {
        const double value = values[last];
        values[last] = values[0];
        sift_down(values, last, 0, value);
    }
}

typedef struct part {
    double *values;
    int64_t n;
} part;

/* Parts still to split fill the table from its start, and those ready to sort from its end. */
typedef struct part_table {
    part *table;
    int64_t open;
} part_table;

static lk_status split_part(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const part_table *all = context;
    const part whole = all->table[index];
    const lk_split split = LK_DISPATCH(lk_partition)(whole.values, whole.n);
    all->table[index].n = split.low;
    all->table[all->open + index] = (part){whole.values + split.high, whole.n - split.high};
    return LK_OK;
}

static lk_status sort_part(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const part *mine = (const part *)context + index;
    LK_DISPATCH(lk_sort_in_place)(mine->values, mine->n);
    return LK_OK;
}

lk_status lk_sort(double *values, int64_t n, lk_error *error) {
    if (n < SHORTEST_FOR_THREADS) {
        LK_DISPATCH(lk_sort_in_place)(values, n);
        return LK_OK;
    }
    const int64_t longest = lk_min(n / 12, LONGEST_PART);
    /* A round adds at most n / longest parts. */
    const int64_t capacity = (n / longest + 1) * (lk_depth_limit(n) + 2);
    part_table all = {lk_alloc(capacity, sizeof(part)), 1};
    if (all.table == NULL) {
        return LK_NO_MEMORY(error);
    }
    all.table[0] = (part){values, n};
    int64_t ready = capacity;
    int64_t open_rows = n;
    lk_status status = LK_OK;
    for (int depth = lk_depth_limit(n); all.open > 0 && status == LK_OK; depth--) {
        status = lk_parallel(all.open, NANOSECONDS_TO_PARTITION * (double)open_rows, split_part,
                             &all, error);
        const int64_t made = status == LK_OK ? 2 * all.open : 0;
        all.open = 0;
        open_rows = 0;
        for (int64_t i = 0; i < made; i++) {
            const part next = all.table[i];
            const bool open = next.n > longest && depth > 1;
            all.table[open ? all.open++ : --ready] = next;
            open_rows += open ? next.n : 0;
        }
    }
    if (status == LK_OK) {
        status = lk_parallel(capacity - ready, NANOSECONDS_TO_SORT * (double)n, sort_part,
                             all.table + ready, error);
    }
    lk_free(all.table);
    return status;
}
