/* Moments of arrays and groups, computed where the data lie.
 *
 * The shortcuts sum powers about a pivot in one pass. Whatever the guard of guard.h rejects, they
 * hand to lk_run_block, so they need not deal with infinities, extreme values or bad weights. */
#ifndef LK_MOMENTS_ARRAYS_SHORTCUTS_H
#define LK_MOMENTS_ARRAYS_SHORTCUTS_H

#include "core/isa.h"
#include "driver/arrays/job.h"
#include "stats/moments/request.h"

enum {
    /* The most cells in a strip: a row of them is long enough for the processor to prefetch, and
     * their sums or their windows stay in the cache. */
    LK_REDUCED_STRIP = 1024,
    LK_ROLLED_STRIP = 256,
    /* A longer window would need its sums taken in chunks, to stay as accurate. */
    LK_MAX_STRIP_WINDOW = 128
};

/* The two lk_shortcuts of the family, once the options have become a request. */
lk_status lk_reduce_moment_arrays(const lk_request *request, const lk_array_job *job, bool *done);
lk_status lk_roll_moment_arrays(const lk_request *request, const lk_array_job *job, bool *done);

/* Compute a *strip*: a block of at least LK_MAX_LANES cells that are adjacent in x, so that a
 * vector holds one row of several cells. There is no other input. They use slot 3 of the scratch.
 */
typedef lk_status lk_strip_kernel(const lk_request *request, const lk_array_job *job,
                                  lk_block strip, lk_worker *worker);
LK_DECLARE_PER_ISA(lk_status, lk_reduce_strip,
                   (const lk_request *request, const lk_array_job *job, lk_block strip,
                    lk_worker *worker));
LK_DECLARE_PER_ISA(lk_status, lk_roll_strip,
                   (const lk_request *request, const lk_array_job *job, lk_block strip,
                    lk_worker *worker));

/* Hand each run of the strip's cells that are `rejected` to lk_run_block. */
lk_status lk_redo_cells(const lk_array_job *job, lk_block strip, const bool *rejected,
                        lk_worker *worker);

/* Reduce all groups of one cell, in the order in which its rows come. */
lk_status lk_reduce_groups(const lk_request *request, const lk_array_job *job, int64_t cell,
                           lk_worker *worker);

/* Whether NaN marks a missing element of an input. */
static inline bool lk_omits_nan(const lk_request *request, const lk_array_job *job, lk_role role) {
    return job->inputs[role].column.nan_is_missing || request->options.nan_policy == LK_NAN_OMIT;
}

/* Convert a patch of an input so that NaN marks the missing elements, if it has a validity. */
static inline void lk_load_for_sums(const lk_request *request, const lk_array_job *job,
                                    lk_role role, const lk_patch *patch, double *to) {
    const bool has_validity = job->inputs[role].column.validity != NULL;
    lk_load_marked_patch(job, role, patch, !has_validity || lk_omits_nan(request, job, role), to);
}

/* Whether a NaN that such a patch holds is a true one, which spoils its sample. */
static inline bool lk_nan_spoils(const lk_request *request, const lk_array_job *job, lk_role role) {
    return job->inputs[role].column.validity == NULL && !lk_omits_nan(request, job, role);
}

#endif
