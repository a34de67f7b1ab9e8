/* Computing a window once when several consecutive results have it, as rows of one time do. */
#ifndef LK_DRIVER_REPEATS_H
#define LK_DRIVER_REPEATS_H

#include "driver/roll.h"

/* Run a kernel that does not need each result's own row, with the arguments of its `roll`. If that
 * saves time, the kernel sees only the distinct windows, and their results are copied. */
lk_status lk_roll_without_repeats(const lk_window_kernel *kernel, const lk_series *series,
                                  int count, int64_t first, int64_t last, lk_worker *worker);

#endif
