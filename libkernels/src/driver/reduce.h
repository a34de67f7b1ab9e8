/* The driver for statistics that reduce each sample to a few numbers. */
#ifndef LK_DRIVER_REDUCE_H
#define LK_DRIVER_REDUCE_H

#include "core/threads.h"
#include "driver/call.h"

/* Compute samples `first` to `last` - 1. Field f of sample s goes to
 * call->out[f * lk_call_samples(call) + s]. */
typedef lk_status (*lk_reducer)(const void *context, const lk_call *call, int64_t first,
                                int64_t last, lk_worker *worker);

/* Hand the samples of a checked call to `reducer` in batches, on threads if that pays. A lone
 * sample stays on the calling thread, where the reducer may start threads of its own. */
lk_status lk_reduce(const lk_call *call, lk_reducer reducer, const void *context,
                    double nanoseconds_per_row);

#endif
