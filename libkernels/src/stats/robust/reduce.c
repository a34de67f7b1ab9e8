#include "stats/robust/reduce.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/batches.h"

/* Short samples with missing rows are copied without them into a buffer of this many values. When
 * it is full, the batches are flushed and the buffer is reused. */
enum { MOST_GATHERED = 1 << 15 };

lk_status lk_estimate_samples(const void *estimators, const lk_call *call, int64_t first,
                              int64_t last, lk_worker *worker) {
    const lk_column *input = &call->inputs[LK_X].column;
    const bool gaps = input->validity != NULL || input->nan_is_missing;
    lk_batches batches;
    lk_batches_open(&batches, estimators, gaps ? 1 : input->stride, lk_call_samples(call), worker);
    const int64_t capacity =
        gaps ? lk_min(last - first, MOST_GATHERED / LK_LONGEST_BATCHED) * LK_LONGEST_BATCHED : 0;
    double *scratch = lk_workspace_scratch(&batches.work, LK_SCRATCH_SAMPLES, capacity);
    int64_t used = 0;
    for (int64_t index = first; index < last && batches.work.status == LK_OK; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        if (x.length > LK_LONGEST_BATCHED) {
            const lk_column sample = x; /* A copy, so that x can stay in registers. */
            LK_DISPATCH(lk_batches_estimate_long)(&batches, &sample, call->out + index);
        } else if (!gaps) {
            lk_batches_add(&batches, x.values, x.length, call->out + index);
        } else {
            if (used + x.length > capacity) {
                LK_TRY(lk_batches_flush_all(&batches));
                used = 0;
            }
            const lk_column sample = x;
            bool has_nan;
            const int64_t n = LK_DISPATCH(lk_gather_present)(&sample, scratch + used, &has_nan);
            lk_batches_add(&batches, scratch + used, n, call->out + index);
            used += n;
        }
    }
    return lk_batches_flush_all(&batches);
}

lk_status lk_reduce_estimators(const lk_estimator_set *estimators, lk_call *call) {
    LK_TRY(lk_call_check(call, estimators->options.nan_policy));
    return lk_reduce(call, lk_estimate_samples, estimators,
                     lk_estimator_set_nanoseconds(estimators));
}
