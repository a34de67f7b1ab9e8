/* The windows of a history's added rows, by joining states: O(1) for a row, and no subtraction. */
#ifndef LK_DRIVER_STREAM_JOINS_H
#define LK_DRIVER_STREAM_JOINS_H

#include "driver/roll.h"
#include "driver/stream/history.h"

/* Fewer expanding windows than this are quicker without `expand`. */
enum { LK_LEAST_EXPANSION = 16 };

/* Make the room that lk_join_windows needs for windows that do not expand. */
lk_status lk_reserve_stacks(lk_history *history, const lk_window_kernel *kernel, lk_error *error);

/* Forget the joined states, once the rows have been passed by other means. */
void lk_drop_stacks(lk_history *history);

/* Compute the results of the added rows. Returns the first row to keep, which the caller must pass
 * to lk_history_commit. `room` is NULL, or what the statistic's `expand` needs. */
int64_t lk_join_windows(lk_history *history, const lk_window_kernel *kernel,
                        const lk_bounds *bounds, void *room, const lk_destination *to);

#endif
