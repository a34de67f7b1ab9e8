/* Making the life table of one group from its rows. */
#ifndef LK_SURVIVAL_TABULATE_H
#define LK_SURVIVAL_TABULATE_H

#include "stats/survival/subjects.h"

/* Rows of weight 1 without delayed entry are packed into one double each, so that a plain sort does
 * all the work. It holds the bits of the time, and the event in one more bit. That bit is taken
 * from the exponent, so a time must be 0 or lie between these two bounds. */
#define LK_MIN_PACKED_TIME 0x1p-500
#define LK_MAX_PACKED_TIME 0x1p500

/* Time 0 is packed as a value just below the least time, and no packed row is subnormal. */
static inline uint64_t lk_packed_origin(void) { return lk_to_bits(LK_MIN_PACKED_TIME / 2); }

/* Any time gives a number that can be sorted, even one that another thread has just overwritten. */
static inline double lk_pack_row(double time, bool event) {
    const double bounded = time < LK_MAX_PACKED_TIME ? time : LK_MAX_PACKED_TIME;
    const double positive = bounded < LK_MIN_PACKED_TIME ? 0.75 * LK_MIN_PACKED_TIME : bounded;
    return lk_from_bits((lk_to_bits(positive) - lk_packed_origin()) << 1 | (uint64_t)event);
}

/* Make the table from `count` packed rows in the curve's `time` column, and summarize it. */
lk_status lk_tabulate_packed(int64_t count, lk_curve *curve, lk_error *error);

/* The same for any `count` rows of `subjects`. With delayed entry the curve must have storage for
 * two times per row. If it has storage for spells, one per row, they are listed too, and a
 * row of weight w is w rows of weight 1 if the weights are `copies`. */
lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           bool copies, lk_scratch *scratch, lk_curve *curve, lk_error *error);

/* For rows that are no longer as they were when they were checked. */
lk_status lk_refuse_changed_rows(lk_error *error);

#endif
