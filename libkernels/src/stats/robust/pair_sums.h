/* Exact order statistics of the means of all pairs in one sample, or of the sums of all pairs from
 * two, in O(n) time and memory. The Hodges-Lehmann estimates and their intervals are these. */
#ifndef LK_ROBUST_PAIR_SUMS_H
#define LK_ROBUST_PAIR_SUMS_H

#include "core/isa.h"
#include "stats/robust/workspace.h"

/* Sorted samples of 1 to LK_MOST_PAIRED values, without NaN. If `b` is NULL, the pairs give
 * (a[i] + a[j]) / 2 for i <= j, which are the Walsh averages. Otherwise they give a[i] + b[j].
 * Opposite infinities add up to 0. */
typedef struct lk_pairs {
    const double *a;
    int64_t n_a;
    const double *b;
    int64_t n_b;
} lk_pairs;

#define LK_MOST_PAIRED (INT64_C(1) << 31)

/* The number of pairs i <= j among n values. */
static inline int64_t lk_triangle(int64_t n) { return n * (n + 1) / 2; }

static inline int64_t lk_count_pairs(lk_pairs pairs) {
    return pairs.b == NULL ? lk_triangle(pairs.n_a) : pairs.n_a * pairs.n_b;
}

/* Write the median to out[0] and, if `depth` > 0, the depth-th least and greatest to out[1] and
 * out[2]. It uses the scratch LK_SCRATCH_SELECT. */
LK_DECLARE_PER_ISA(void, lk_select_pairs,
                   (lk_pairs pairs, int64_t depth, double *out, lk_workspace *work));

/* Refuse a sample whose pairs are too many to count. */
lk_status lk_check_paired(int64_t n, lk_error *error);

#endif
