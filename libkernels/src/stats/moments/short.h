/* Many short samples without weights: one in each lane. */
#ifndef LK_MOMENTS_SHORT_H
#define LK_MOMENTS_SHORT_H

#include "core/isa.h"
#include "driver/call.h"
#include "stats/moments/request.h"

/* Answer a plain statistic of one column for `count` <= LK_MAX_LANES samples from `first` on.
 * Returns a bit for each that it left unanswered, because it is long or the guard doubts it. */
LK_DECLARE_PER_ISA(unsigned, lk_finalize_short,
                   (const lk_request *request, const lk_call *call, int64_t first, int count));

#endif
