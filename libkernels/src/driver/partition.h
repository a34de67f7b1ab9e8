/* Cutting the work on ordered series into pieces, for the threads and for the cache. */
#ifndef LK_DRIVER_PARTITION_H
#define LK_DRIVER_PARTITION_H

#include "driver/roll.h"

/* The results that make a piece of work long enough to hide the cost of handing it out. */
int64_t lk_shortest_task(const lk_window_kernel *roller);

/* Compute all results of `count` series, at most LK_SERIES_PER_TASK. */
lk_status lk_roll_partitioned(const lk_window_kernel *roller, const lk_series *series, int count,
                              lk_worker *worker);

#endif
