/* The moments' states, as a stream joins them row by row. */
#ifndef LK_MOMENTS_WINDOWS_INCREMENTAL_H
#define LK_MOMENTS_WINDOWS_INCREMENTAL_H

#include "driver/incremental.h"
#include "stats/moments/request.h"

/* Fill `room` and return it, or return NULL if joins are not accurate enough for the request. The
 * context of the window kernel must start with the request. */
const lk_incremental *lk_incremental_moments(const lk_request *request, lk_incremental *room);

#endif
