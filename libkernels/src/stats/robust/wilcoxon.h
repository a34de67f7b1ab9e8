/* The critical values of Wilcoxon's signed-rank and rank-sum tests. */
#ifndef LK_ROBUST_WILCOXON_H
#define LK_ROBUST_WILCOXON_H

#include "core/common.h"

/* Samples below this size get the exact distribution, as in R. */
enum { LK_LEAST_APPROXIMATED = 50 };

/* The depth at which the sorted pairs give an interval of at least this level: for one sample of n
 * values if m is 0, and otherwise for two. It is 1 if the samples are too small for the level. */
int64_t lk_wilcoxon_depth(int64_t n, int64_t m, double level);

/* The level of the interval of depth 1, which holds all pairs. */
double lk_wilcoxon_highest_level(int64_t n, int64_t m);

/* How many standard deviations of the test's statistic that depth lies from its mean. */
double lk_wilcoxon_reach(int64_t n, int64_t m, int64_t depth);

#endif
