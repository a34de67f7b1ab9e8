/* Moment statistics of whole samples. */
#ifndef LK_MOMENTS_REDUCE_H
#define LK_MOMENTS_REDUCE_H

#include "driver/call.h"
#include "stats/moments/request.h"

/* Check the call, and compute the requested statistic of each of its samples. */
lk_status lk_reduce_moments(const lk_request *request, lk_call *call);

/* Refuse a call that lacks the second column that the request needs. */
lk_status lk_check_columns(const lk_request *request, const lk_call *call);

#endif
