/* The least and the greatest value, as states that a stream joins row by row. */
#ifndef LK_STATS_ORDER_INCREMENTAL_H
#define LK_STATS_ORDER_INCREMENTAL_H

#include "driver/incremental.h"

extern const lk_incremental LK_INCREMENTAL_MIN;
extern const lk_incremental LK_INCREMENTAL_MAX;

#endif
