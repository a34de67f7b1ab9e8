#include "stats/robust/workspace.h"

#include "core/error.h"
#include "core/isa.h"

enum { SHORTEST_PART = 1 << 15 };

double *lk_workspace_scratch(lk_workspace *work, lk_scratch_use use, int64_t count) {
    if (work->status != LK_OK) {
        return NULL;
    }
    if (count <= LK_STACK_SCRATCH) {
        return work->small[use];
    }
    double *scratch = lk_scratch_get(&work->worker->scratch[use], count, sizeof *scratch);
    if (scratch == NULL) {
        work->status = LK_NO_MEMORY(&work->worker->error);
    }
    return scratch;
}

void lk_workspace_poll(lk_workspace *work) {
    if (work->status == LK_OK) {
        work->status = lk_poll(&work->worker->error);
    }
}

typedef struct partition {
    lk_part_function *part;
    void *context;
    int64_t n;
    int64_t length;
} partition;

static lk_status run_part(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const partition *cut = context;
    const int64_t first = index * cut->length;
    cut->part(cut->context, (int)index, first, lk_min(first + cut->length, cut->n));
    return LK_OK;
}

int lk_for_each_part(lk_workspace *work, int64_t n, double nanoseconds_per_row,
                     lk_part_function *part, void *context) {
    if (work->status != LK_OK) {
        return 0;
    }
    if (n <= SHORTEST_PART) {
        part(context, 0, 0, n);
        return 1;
    }
    const int64_t even = lk_ceil_div(n, LK_MOST_PARTS * LK_MAX_LANES) * LK_MAX_LANES;
    partition cut = {part, context, n, lk_max(even, SHORTEST_PART)};
    const int64_t parts = lk_ceil_div(n, cut.length);
    work->status =
        lk_parallel(parts, nanoseconds_per_row * (double)n, run_part, &cut, &work->worker->error);
    return work->status == LK_OK ? (int)parts : 0;
}
