#include "stats/robust/reduce.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/batches.h"

/* Short samples with gaps are gathered until they fill this many values, and then served. */
enum { MOST_GATHERED = 1 << 15 };

lk_status lk_estimate_samples(const void *panel, const lk_call *call, int64_t first, int64_t last,
                              lk_worker *worker) {
    const lk_column *whole = &call->inputs[LK_X].column;
    const bool gaps = whole->validity != NULL || whole->nan_is_missing;
    lk_trays trays;
    lk_trays_open(&trays, panel, gaps ? 1 : whole->stride, lk_call_samples(call), worker);
    const int64_t capacity =
        gaps ? lk_min(last - first, MOST_GATHERED / LK_LONGEST_ON_TRAY) * LK_LONGEST_ON_TRAY : 0;
    double *room = lk_room(&trays.work, LK_ROOM_SAMPLES, capacity);
    int64_t used = 0;
    for (int64_t index = first; index < last && trays.work.status == LK_OK; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        if (x.length > LK_LONGEST_ON_TRAY) {
            const lk_column sample = x; /* So that the short samples' stay in registers. */
            LK_DISPATCH(lk_trays_serve_long)(&trays, &sample, call->out + index);
        } else if (!gaps) {
            lk_trays_add(&trays, x.values, x.length, call->out + index);
        } else {
            if (used + x.length > capacity) {
                LK_TRY(lk_trays_finish(&trays));
                used = 0;
            }
            const lk_column sample = x;
            bool has_nan;
            const int64_t n = LK_DISPATCH(lk_gather_present)(&sample, room + used, &has_nan);
            lk_trays_add(&trays, room + used, n, call->out + index);
            used += n;
        }
    }
    return lk_trays_finish(&trays);
}

lk_status lk_reduce_estimators(const lk_estimator_set *panel, lk_call *call) {
    LK_TRY(lk_call_check(call, panel->options.nan_policy));
    return lk_reduce(call, lk_estimate_samples, panel, lk_estimator_set_nanoseconds(panel));
}
