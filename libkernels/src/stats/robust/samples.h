/* The two layouts of samples that the estimators run on, and the steps that estimators are built
 * from.
 *
 * Short samples of one length are sorted, one in each vector lane, and every step gives a result
 * for each lane. A long sample fills the vectors by itself, and its result is repeated in all
 * lanes. No sample is empty. A sample may hold NaN, and leave `least` and `greatest` unset, only if
 * it is read through lk_select alone. */
#ifndef LK_ROBUST_SAMPLES_H
#define LK_ROBUST_SAMPLES_H

#include "stats/robust/estimator_set.h"
#include "stats/robust/ranks.h"
#include "stats/robust/workspace.h"

#include <float.h>

typedef struct lk_samples {
    lk_vec least;
    lk_vec greatest;
    const lk_vec *rows;   /* Row r has each lane's r-th smallest value. NULL if long. */
    const double *values; /* The values of a long sample. */
    int64_t n;
    bool sorted;
    int lanes; /* The lanes that hold a sample. The others repeat one of those. */
    lk_workspace *work;
} lk_samples;

LK_INLINE lk_samples lk_samples_in_lanes(const lk_vec *rows, int64_t n, int lanes,
                                         lk_workspace *work) {
    return (lk_samples){rows[0], rows[n - (n > 0)], rows, NULL, n, true, lanes, work};
}

LK_INLINE lk_samples lk_sorted_sample(const double *values, int64_t n, lk_workspace *work) {
    return (lk_samples){
        lk_vec_splat(values[0]), lk_vec_splat(values[n - 1]), NULL, values, n, true, 1, work};
}

/* The values of one lane's sample: those of a long one, or else a copy in `buffer`. */
LK_INLINE const double *lk_values_of_lane(const lk_samples *samples, int lane, double *buffer) {
    if (samples->rows == NULL) {
        return samples->values;
    }
    for (int64_t r = 0; r < samples->n; r++) {
        buffer[r] = ((const double *)samples->rows)[r * LK_LANES + lane];
    }
    return buffer;
}

/* Compute an estimator that has one field. The samples must have at least lk_min_sample_size
 * values. */
lk_vec LK_PER_ISA(lk_estimate)(const lk_samples *samples, lk_estimator_spec spec,
                               const lk_robust_options *options);

/* The value at a position among the sorted values. */
lk_vec LK_PER_ISA(lk_value_at)(const lk_samples *samples, lk_position at);

/* The median distance from `center`; NaN unless that is finite. */
lk_vec LK_PER_ISA(lk_median_distance)(const lk_samples *samples, lk_vec center);

/* Qn and Sn of sorted samples, without their constants. */
lk_vec LK_PER_ISA(lk_raw_qn)(const lk_samples *samples);
lk_vec LK_PER_ISA(lk_raw_sn)(const lk_samples *samples);

/* The Hodges-Lehmann estimate of sorted samples. */
lk_vec LK_PER_ISA(lk_pseudomedian)(const lk_samples *samples);

/* The estimators that have several fields, for sorted samples. They leave alone a field for which
 * the samples are too small. */
void LK_PER_ISA(lk_solve_huber)(const lk_samples *samples, double k, lk_vec *fields);
void LK_PER_ISA(lk_clip)(const lk_samples *samples, const lk_clip_options *rule, lk_vec *fields);

/* Qn and Sn of one sorted sample. */
double LK_PER_ISA(lk_qn_of_sorted)(const double *sorted, int64_t n, lk_workspace *work);
double LK_PER_ISA(lk_sn_of_sorted)(const double *sorted, int64_t n, lk_workspace *work);

/* The quantile at a position among n unsorted values or, if `center` is not NaN, among their
 * distances from it. The result is NaN if any value is. */
double LK_PER_ISA(lk_select)(const double *values, int64_t n, double center, lk_position at,
                             lk_workspace *work);

/* The value at a rank among n values, which may be rearranged. It uses none of the workspace's
 * scratch buffers, so `values` may be one of them. */
double LK_PER_ISA(lk_select_destructive)(double *values, int64_t n, int64_t rank,
                                         lk_workspace *work);

/* The kinds of sums that lk_sum_terms computes. Each lists up to three terms, in which d = x * unit
 * - origin, and the other names are fields of lk_summand. */
typedef enum lk_term {
    LK_TERM_POWERS,            /* d; d^2 */
    LK_TERM_DISTANCE,          /* |d|; whether d is 0 */
    LK_TERM_PAIRS,             /* d (2 rank - a) */
    LK_TERM_TRIMMED,           /* d if a < x < b; whether x <= a; whether x >= b */
    LK_TERM_KEPT,              /* d and d^2, if a <= x <= b */
    LK_TERM_BIWEIGHT_LOCATION, /* z v^2; v^2; at z = d a and v = 1 - (z b)^2, if that is above 0 */
    LK_TERM_BIWEIGHT_SCALE,    /* z^2 v^4; v (5 v - 4); likewise */
    LK_TERM_LOCATION, /* tanh(u) at u = d a - b, as a remainder; its integer part; sech^2(u) */
    LK_TERM_SCALE     /* tanh^2(u) at u = d a, likewise; u tanh(u) sech^2(u) */
} lk_term;

typedef struct lk_summand {
    lk_vec unit;
    lk_vec origin;
    lk_vec a;
    lk_vec b;
} lk_summand;

typedef struct lk_totals {
    lk_vec of[3];
} lk_totals;

lk_totals LK_PER_ISA(lk_sum_terms)(const lk_samples *samples, lk_term term,
                                   const lk_summand *summand);

/* A power of two that scales values as large as a and b so that their sums and squares neither
 * overflow nor underflow. */
LK_INLINE lk_vec lk_safe_scaling(lk_vec a, lk_vec b) {
    const lk_vec size = lk_vec_max(lk_vec_abs(a), lk_vec_abs(b));
    return lk_vec_select(lk_vec_lt(lk_vec_splat(0x1p400), size), lk_vec_splat(0x1p-600),
                         lk_vec_select(lk_vec_lt(size, lk_vec_splat(0x1p-400)),
                                       lk_vec_splat(0x1p600), lk_vec_splat(1)));
}

/* Even where the width is too small to have a reciprocal, a value at the center must give 0. */
LK_INLINE lk_vec lk_finite_reciprocal(lk_vec width) {
    return lk_vec_min(lk_vec_div(lk_vec_splat(1), width), lk_vec_splat(DBL_MAX));
}

/* Solve for the M-estimates, starting from a center and a scale. Lanes outside `active` return
 * their starting value. */
lk_vec LK_PER_ISA(lk_solve_location)(const lk_samples *samples, lk_vec center, lk_vec scale,
                                     lk_mask active, const lk_robust_options *options);
lk_vec LK_PER_ISA(lk_solve_scale)(const lk_samples *samples, lk_vec center, lk_vec scale,
                                  lk_mask active, const lk_robust_options *options);

#endif
