#include "driver/reduce.h"

#include "core/error.h"
#include "core/isa.h"

/* Long enough to hide the cost of scheduling a task, and short enough to share the work evenly. */
static const double NANOSECONDS_PER_TASK = 100e3;

typedef struct reduction {
    const lk_call *call;
    lk_reducer reducer;
    const void *context;
    int64_t batch_size;
} reduction;

static lk_status reduce_batch(void *context, int64_t index, lk_worker *worker) {
    const reduction *job = context;
    const int64_t first = index * job->batch_size;
    const int64_t last = lk_min(first + job->batch_size, lk_call_samples(job->call));
    return job->reducer(job->context, job->call, first, last, worker);
}

lk_status lk_reduce(const lk_call *call, lk_reducer reducer, const void *context,
                    double nanoseconds_per_row) {
    const int64_t samples = lk_call_samples(call);
    if (samples == 0 || call->only_checks) {
        return LK_OK;
    }
    if (call->out == NULL) {
        return LK_INVALID(call->error, "out is NULL; pass a buffer for the results");
    }
    const double total = nanoseconds_per_row * (double)(call->rows + samples);
    int64_t batch_size =
        (int64_t)fmin(NANOSECONDS_PER_TASK / total * (double)samples + 1, (double)samples);
    if (batch_size > 1 || call->inner > 1) {
        /* Round up to whole vectors of samples, which also share the cache lines of a strided
         * array. */
        batch_size = lk_ceil_div(batch_size, LK_MAX_LANES) * LK_MAX_LANES;
    }
    reduction job = {call, reducer, context, batch_size};
    return lk_parallel(lk_ceil_div(samples, batch_size), total, reduce_batch, &job, call->error);
}
