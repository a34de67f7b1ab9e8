#include "driver/reduce.h"

#include "core/error.h"
#include "core/isa.h"

/* Long enough to hide the cost of handing a run out, and short enough to share the work evenly. */
static const double NANOSECONDS_PER_RUN = 100e3;

typedef struct reduction {
    const lk_call *call;
    lk_reducer reducer;
    const void *context;
    int64_t run;
} reduction;

static lk_status reduce_run(void *context, int64_t index, lk_worker *worker) {
    const reduction *job = context;
    const int64_t first = index * job->run;
    const int64_t last = lk_min(first + job->run, lk_call_samples(job->call));
    return job->reducer(job->context, job->call, first, last, worker);
}

lk_status lk_reduce(const lk_call *call, lk_reducer reducer, const void *context,
                    double nanoseconds_per_row) {
    const int64_t samples = lk_call_samples(call);
    if (samples == 0) {
        return LK_OK;
    }
    if (call->out == NULL) {
        return LK_INVALID(call->error, "out is NULL; pass room for the results");
    }
    const double total = nanoseconds_per_row * (double)(call->rows + samples);
    int64_t run = (int64_t)fmin(NANOSECONDS_PER_RUN / total * (double)samples + 1, (double)samples);
    if (run > 1 || call->inner > 1) {
        /* Whole vectors of samples, which also share the cache lines of a strided array. */
        run = lk_ceil_div(run, LK_MAX_LANES) * LK_MAX_LANES;
    }
    reduction job = {call, reducer, context, run};
    return lk_parallel(lk_ceil_div(samples, run), total, reduce_run, &job, call->error);
}
