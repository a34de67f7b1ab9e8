/* The variance of a statistic from its replicates, at a given side or at one found from the data.
 */
#ifndef LK_SUBSAMPLE_VARIANCE_H
#define LK_SUBSAMPLE_VARIANCE_H

#include "stats/subsample/replicates.h"

/* Merge the caller's options with the defaults, and check all that do not depend on the data. */
lk_status lk_subsample_options_of(const lk_subsample_options *given, lk_subsample_options *out,
                                  lk_error *error);

/* The most values that a statistic may have. */
enum { LK_WIDEST_STATISTIC = 2000 };

lk_status lk_check_width(int64_t width, lk_error *error);

/* Subsample x under checked options, with a result for each value of the statistic. If `lenient`,
 * data that are too few for a rule to find two blocks in, or that have no value at all, give a
 * result of NULL and are no error. */
lk_status lk_subsample_with(const lk_column *x, const lk_subsample_options *options,
                            const lk_statistic *statistic, bool lenient, lk_subsample_result **out,
                            lk_error *error);

#endif
