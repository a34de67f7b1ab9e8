/* From the rows of one group to its curve. */
#ifndef LK_SURVIVAL_TABULATE_H
#define LK_SURVIVAL_TABULATE_H

#include "stats/survival/subjects.h"

/* Rows of weight 1 that are at risk from the start are sorted as marks: doubles that hold the bits
 * of the time, and the event in one more bit. That bit is taken from the exponent, so a time must
 * be 0 or lie between these two. */
#define LK_LEAST_MARKED 0x1p-500
#define LK_GREATEST_MARKED 0x1p500

/* Time 0 takes the place below the least, and no mark is subnormal. */
static inline uint64_t lk_mark_origin(void) { return lk_to_bits(LK_LEAST_MARKED / 2); }

static inline double lk_mark_of(double time, int64_t event) {
    const double placed = time < LK_LEAST_MARKED ? 0.75 * LK_LEAST_MARKED : time;
    return lk_from_bits((lk_to_bits(placed) - lk_mark_origin()) << 1 | (uint64_t)event);
}

/* The curve's `time` holds `count` marks. It comes out summarized. */
lk_status lk_tabulate_marks(int64_t count, lk_curve *curve, lk_error *error);

/* Any `count` rows of `subjects`, likewise. With delayed entry the curve has room for two knots a
 * row. */
lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           lk_scratch *scratch, lk_curve *curve, lk_error *error);

#endif
