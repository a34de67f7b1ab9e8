/* Cutting the work on ordered series into pieces, for the threads and for the cache. */
#ifndef LK_DRIVER_PIECES_H
#define LK_DRIVER_PIECES_H

#include "driver/roll.h"

/* The results that make a piece of work long enough to hide the cost of handing it out. */
int64_t lk_least_piece(const lk_roller *roller);

/* Compute all results of `count` series, at most LK_SERIES_PER_PIECE. */
lk_status lk_roll_pieces(const lk_roller *roller, const lk_series *series, int count,
                         lk_worker *worker);

#endif
