#include "stats/robust/reduce.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/batches.h"
#include "stats/robust/diagnostics.h"

/* Short samples with missing rows are copied without them into a buffer of this many values. When
 * it is full, the batches are flushed and the buffer is reused. */
enum { MOST_GATHERED = 1 << 15 };

static lk_status check_fallback(const lk_call *call, lk_sample_range range, lk_worker *worker) {
    bool warned = false;
    for (int64_t index = range.first; index < range.last && !warned; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        const double scale = range.out[index - range.first];
        LK_TRY(lk_warn_of_fallback(&x, scale, lk_call_all_samples(call), &warned, worker));
    }
    return LK_OK;
}

static lk_status check_breakdown(const lk_estimator_set *estimators, const lk_call *call,
                                 lk_sample_range range, lk_worker *worker) {
    const double *scales = range.out + range.stride;
    for (int i = 0; estimators->specs[i].estimator != LK_ESTIMATOR_HUBER; i++) {
        scales += range.stride;
    }
    bool warned = false;
    for (int64_t index = range.first; index < range.last && !warned; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        const double scale = scales[index - range.first];
        LK_TRY(lk_warn_of_breakdown(&x, scale, lk_call_all_samples(call), &warned, worker));
    }
    return LK_OK;
}

/* Whether the samples may have missing rows. Short lists are searched all at once, which costs far
 * less than copying each without them. */
static bool may_have_gaps(const lk_argument *input, lk_sample_range range) {
    if (input->column.validity == NULL && !input->column.nan_is_missing) {
        return false;
    }
    if (input->offsets == NULL || input->column.stride != 1) {
        return true;
    }
    const int64_t first = input->offsets[range.first];
    const lk_column all =
        lk_column_slice(&input->column, first, input->offsets[range.last] - first);
    return all.length > (range.last - range.first) * LK_LONGEST_BATCHED ||
           LK_DISPATCH(lk_any_missing)(&all);
}

lk_status lk_estimate_samples(const lk_estimator_set *estimators, const lk_call *call,
                              lk_sample_range range, lk_worker *worker) {
    const int64_t first = range.first;
    const int64_t last = range.last;
    const lk_column *input = &call->inputs[LK_X].column;
    const bool gaps = may_have_gaps(&call->inputs[LK_X], range);
    lk_batches batches;
    lk_batches_open(&batches, estimators, gaps ? 1 : input->stride, range.stride, worker);
    const int64_t capacity =
        gaps ? lk_min(last - first, MOST_GATHERED / LK_LONGEST_BATCHED) * LK_LONGEST_BATCHED : 0;
    double *scratch = lk_workspace_scratch(&batches.work, LK_SCRATCH_SAMPLES, capacity);
    int64_t used = 0;
    for (int64_t index = first; index < last && batches.work.status == LK_OK; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        double *out = range.out + (index - first);
        if (x.length > LK_LONGEST_BATCHED) {
            const lk_column sample = x; /* A copy, so that x can stay in registers. */
            LK_DISPATCH(lk_batches_estimate_long)(&batches, &sample, out);
        } else if (!gaps) {
            lk_batches_add(&batches, x.values, x.length, out);
        } else {
            if (used + x.length > capacity) {
                LK_TRY(lk_batches_flush_all(&batches));
                used = 0;
            }
            const lk_column sample = x;
            bool has_nan;
            const int64_t n = LK_DISPATCH(lk_gather_present)(&sample, scratch + used, &has_nan);
            lk_batches_add(&batches, scratch + used, n, out);
            used += n;
        }
    }
    LK_TRY(lk_batches_flush_all(&batches));
    LK_TRY(batches.work.inflated ? check_breakdown(estimators, call, range, worker) : LK_OK);
    return batches.work.fell_back ? check_fallback(call, range, worker) : LK_OK;
}

static lk_status reduce_samples(const void *context, const lk_call *call, int64_t first,
                                int64_t last, lk_worker *worker) {
    const lk_estimator_set *estimators = context;
    const lk_sample_range range = {first, last, call->out + first, lk_call_samples(call)};
    LK_TRY(lk_estimate_samples(estimators, call, range, worker));
    if (lk_ties_can_zero(estimators->specs->estimator)) {
        for (int64_t index = first; index < last; index++) {
            if (call->out[index] == 0) {
                const lk_column x = lk_call_column(call, LK_X, index);
                if (lk_warn_of_ties(&x, 0, false)) {
                    break;
                }
            }
        }
    }
    return LK_OK;
}

lk_status lk_reduce_estimators(const lk_estimator_set *estimators, lk_call *call) {
    LK_TRY(lk_call_check(call, estimators->options.nan_policy));
    return lk_reduce(call, reduce_samples, estimators, lk_estimator_set_nanoseconds(estimators));
}
