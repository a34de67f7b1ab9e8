/* From the rows of one group to its curve. */
#ifndef LK_SURVIVAL_TABULATE_H
#define LK_SURVIVAL_TABULATE_H

#include "survival/subjects.h"

/* Rows of weight 1 that are at risk from the start. `times` holds the censored rows and then the
 * events; it is reordered. The curve has room for a knot for each row. */
lk_status lk_tabulate_plain(double *times, int64_t censored, int64_t events, lk_curve *curve,
                            lk_error *error);

/* Any `count` rows of `subjects`. With delayed entry the curve has room for two knots a row. */
lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           lk_scratch *scratch, lk_curve *curve, lk_error *error);

#endif
