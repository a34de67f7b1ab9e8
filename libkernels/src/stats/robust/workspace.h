/* The memory and the threads that estimators of one sample work with. */
#ifndef LK_ROBUST_WORKSPACE_H
#define LK_ROBUST_WORKSPACE_H

#include "core/threads.h"

/* What each room holds, so that a function knows which its callers still need. */
typedef enum lk_scratch_use {
    LK_SCRATCH_COPY,    /* The sample, gathered or sorted; or a stretch of windows, ranked. */
    LK_SCRATCH_SELECT,  /* Candidates for an order statistic, or the distances of Qn and Sn. */
    LK_SCRATCH_SAMPLES, /* Many samples or windows that wait their turn. */
    LK_SCRATCH_USES
} lk_scratch_use;

enum { LK_STACK_SCRATCH = 512, LK_MOST_PARTS = 64 };

/* The first failure stays in `status`. After it, long steps are skipped and results mean nothing,
 * so that an estimator reads as its formula and the caller checks once. */
typedef struct lk_workspace {
    lk_worker *worker;
    lk_status status;
    double small[LK_SCRATCH_USES][LK_STACK_SCRATCH];
} lk_workspace;

static inline void lk_workspace_open(lk_workspace *work, lk_worker *worker) {
    work->worker = worker;
    work->status = LK_OK;
}

/* Room for `count` doubles, on the stack if they are few. NULL after any failure. */
double *lk_workspace_scratch(lk_workspace *work, lk_scratch_use use, int64_t count);

/* Ask whether the host wants the call to stop. */
void lk_workspace_poll(lk_workspace *work);

/* Rows `first` to `last` - 1. Every part but the last is a multiple of LK_MAX_LANES long. */
typedef void lk_part_function(void *context, int index, int64_t first, int64_t last);

/* Cut n rows into at most LK_MOST_PARTS parts, in a way that depends on n alone, and run them, on
 * threads if that pays. Returns how many there are, or 0 after any failure. */
int lk_for_each_part(lk_workspace *work, int64_t n, double nanoseconds_per_row,
                     lk_part_function *part, void *context);

#endif
