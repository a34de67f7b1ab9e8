/* Subsampling a statistic of several columns, or of one with weights.
 *
 * The region's values are then row numbers. So the columns are cut into the same blocks, by the
 * same code as a single one, and each block looks up its rows. */
#ifndef LK_SUBSAMPLE_JOINT_H
#define LK_SUBSAMPLE_JOINT_H

#include "stats/subsample/replicates.h"

/* As lk_subsample_with, for `count` columns and the weights in the options. A row is in the region
 * if it has all of them. */
lk_status lk_subsample_columns(const lk_column *columns, int64_t count,
                               const lk_subsample_options *options, const lk_statistic *statistic,
                               bool lenient, lk_subsample_result **out, lk_error *error);

/* Refuse a named statistic that does not take `count` columns, or the weights. */
lk_status lk_check_statistic(const lk_statistic *statistic, int64_t count, bool weighted,
                             lk_error *error);

/* Raise `least_side` to the block that the mean of a column's absolute deviations needs, if the
 * block is chosen from the data. A correlation or a slope on a short block is blind to how volatile
 * that block is, so its variance seems settled long before blocks span calm and wild spells.
 * `sites` has the column's length, and tells by its missing rows which lie outside the region. */
lk_status lk_outlast_spells(const lk_column *sites, const lk_column *column,
                            const lk_subsample_options *options, int64_t *least_side,
                            lk_error *error);

#endif
