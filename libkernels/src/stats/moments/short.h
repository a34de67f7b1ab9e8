/* The fast path for many short samples without weights, which puts one sample in each lane. */
#ifndef LK_MOMENTS_SHORT_H
#define LK_MOMENTS_SHORT_H

#include "core/isa.h"
#include "driver/call.h"
#include "stats/moments/request.h"

/* Compute a statistic of one column and one field for `count` <= LK_MAX_LANES samples from `first`
 * on. Returns a bit for each sample that the caller must still compute, because it is too long or
 * the guard rejected it. */
LK_DECLARE_PER_ISA(unsigned, lk_finalize_short,
                   (const lk_request *request, const lk_call *call, int64_t first, int count));

#endif
