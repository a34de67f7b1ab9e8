#include "stats/moments/reduce.h"

#include "core/error.h"
#include "driver/reduce.h"
#include "stats/moments/finalize.h"
#include "stats/moments/short.h"
#include "stats/moments/summarise.h"

#include <limits.h>

static lk_status reduce_samples(const void *context, const lk_call *call, int64_t first,
                                int64_t last, lk_worker *worker) {
    const lk_request *request = context;
    lk_reading reading = {request->form, {0, 1}, .field_stride = lk_call_samples(call)};
    const bool in_lanes = request->spec.statistic < LK_OF_MOMENT && request->fields == 1 &&
                          request->form.columns == 1 && !lk_call_has(call, LK_WEIGHTS);
    unsigned pending = UINT_MAX;
    for (int64_t index = first; index < last; index++) {
        const int64_t lane = (index - first) % LK_MAX_LANES;
        if (in_lanes && lane == 0) {
            pending = LK_DISPATCH(lk_finalize_short)(request, call, index,
                                                     (int)lk_min(last - index, LK_MAX_LANES));
        }
        if ((pending >> lane & 1) == 0) {
            continue;
        }
        const lk_sample sample = lk_call_sample(call, index);
        double state[LK_SMALL_STATE];
        LK_TRY(lk_summarise(request->form, &sample, state, &worker->error));
        reading.out = call->out + index;
        lk_finalize(request, &reading, state);
    }
    return LK_OK;
}

lk_status lk_check_columns(const lk_request *request, const lk_call *call) {
    return request->form.columns == 2 && !lk_call_has(call, LK_Y)
               ? LK_INVALID(call->error, "y is required; pass a column")
               : LK_OK;
}

lk_status lk_reduce_moments(const lk_request *request, lk_call *call) {
    LK_TRY(lk_check_columns(request, call));
    LK_TRY(lk_call_check(call, request->options.nan_policy));
    return lk_reduce(call, reduce_samples, request, 0.1 * (double)lk_state_size(request->form));
}
