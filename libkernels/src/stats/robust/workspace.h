/* The scratch memory, error status and threads that the estimators of one sample use. */
#ifndef LK_ROBUST_WORKSPACE_H
#define LK_ROBUST_WORKSPACE_H

#include "core/threads.h"

/* Each scratch buffer has a fixed use, so that a function does not overwrite one that its callers
 * still need. */
typedef enum lk_scratch_use {
    LK_SCRATCH_COPY,    /* A gathered or sorted sample, or the ranks of a chunk of rows. */
    LK_SCRATCH_SELECT,  /* Candidates for an order statistic, or the distances of Qn and Sn. */
    LK_SCRATCH_SAMPLES, /* Samples or windows that are queued in batches. */
    LK_SCRATCH_USES
} lk_scratch_use;

enum { LK_STACK_SCRATCH = 512, LK_MOST_PARTS = 64 };

/* The first failure is kept in `status`. After it, long steps are skipped and results are
 * meaningless. So an estimator needs no error handling of its own, and its caller checks once at
 * the end. */
typedef struct lk_workspace {
    lk_worker *worker;
    lk_status status;
    bool fell_back; /* Some M-scale had no root, and is the ADM, which does not resist outliers. */
    bool inflated;  /* Some scale of Huber's is so far above the MAD that outliers may drive it. */
    double small[LK_SCRATCH_USES][LK_STACK_SCRATCH];
} lk_workspace;

static inline void lk_workspace_open(lk_workspace *work, lk_worker *worker) {
    work->worker = worker;
    work->status = LK_OK;
    work->fell_back = false;
    work->inflated = false;
}

/* A buffer of `count` doubles, which is on the stack if they are few. It is valid until the next
 * request for the same use. Returns NULL after any failure. */
double *lk_workspace_scratch(lk_workspace *work, lk_scratch_use use, int64_t count);

/* Check for an interrupt, such as Ctrl-C, and record it in `status`. */
void lk_workspace_poll(lk_workspace *work);

/* Process rows `first` to `last` - 1. The length of every part but the last is a multiple of
 * LK_MAX_LANES. */
typedef void lk_part_function(void *context, int index, int64_t first, int64_t last);

/* Cut n rows into at most LK_MOST_PARTS parts, in a way that depends on n alone, and run them, on
 * threads if that pays. Returns how many there are, or 0 after any failure. */
int lk_for_each_part(lk_workspace *work, int64_t n, double nanoseconds_per_row,
                     lk_part_function *part, void *context);

#endif
