/* Partitioning the results of sorted series into tasks, for the threads and for the cache. */
#ifndef LK_DRIVER_PARTITION_H
#define LK_DRIVER_PARTITION_H

#include "driver/roll.h"

/* The least number of results for which a task outweighs the cost of scheduling it. */
int64_t lk_shortest_task(const lk_window_kernel *kernel);

/* Compute all results of `count` series, at most LK_SERIES_PER_TASK. */
lk_status lk_roll_partitioned(const lk_window_kernel *kernel, const lk_series *series, int count,
                              lk_worker *worker);

/* Compute the results of one series from `first` on. */
lk_status lk_roll_from(const lk_window_kernel *kernel, const lk_series *series, int64_t first,
                       lk_worker *worker);

#endif
