/* The two ways to estimate a run of windows. Both give the same bits for the same window. */
#ifndef LK_ROBUST_STRETCH_H
#define LK_ROBUST_STRETCH_H

#include "driver/roll.h"
#include "robust/trays.h"

/* Results `first` to `last` - 1 of a series, and the rows that their windows cover. */
typedef struct lk_stretch {
    const lk_series *series;
    int64_t first;
    int64_t last;
    int64_t start;        /* The first row. */
    const double *values; /* Those of the rows that are not missing. */
    int64_t count;
    const double *before; /* How many values precede row `start + r`; NULL if none is missing. */
    bool has_nan;
} lk_stretch;

/* A step in lanes costs O(window), and beyond this many rows for each lane, ranks are quicker. */
enum { LK_ROWS_PER_LANE = 32, LK_LONGEST_IN_LANES = LK_ROWS_PER_LANE * LK_MAX_LANES };

/* Any windows. */
LK_DECLARE_PER_ISA(void, lk_roll_by_rank, (const lk_stretch *stretch, lk_trays *trays));

/* Full row windows without gaps or NaN. False, with nothing done, if the other way is quicker. */
LK_DECLARE_PER_ISA(bool, lk_roll_in_lanes, (const lk_stretch *stretch, lk_trays *trays));

#endif
