/* Moment statistics over moving windows. */
#ifndef LK_MOMENTS_WINDOWS_ROLLING_H
#define LK_MOMENTS_WINDOWS_ROLLING_H

#include "driver/call.h"
#include "stats/moments/request.h"

#include <libkernels/window.h>

/* Check the call and the window, and compute the requested statistic of each window of each
 * sample. */
lk_status lk_roll_moments(const lk_request *request, const lk_window *window, lk_call *call);

#endif
