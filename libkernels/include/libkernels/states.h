/** Mergeable moments: a summary of rows that can be updated, joined, stored and read.
 *
 * A call that fails leaves the state as it was. Calls that only read a state may run at the same
 * time; one that changes it needs it to itself. Every function that returns a status gives
 * LK_INVALID_ARGUMENT for a NULL state or output, and may give LK_OUT_OF_MEMORY. */
#ifndef LIBKERNELS_STATES_H
#define LIBKERNELS_STATES_H

#include "moments.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The moments of one column to some order, or the means and co-moments of several columns. */
typedef struct lk_moments lk_moments;

/** An empty state: of one column to `order` 1 to 32, or of up to 10,000 `columns` at order 2. Free
 * it with lk_moments_free. */
LK_API lk_status lk_moments_new(int64_t columns, int64_t order, lk_moments **out, lk_error *error);

/** The same with options, which the state remembers. A pairwise state has up to 3,000 columns. */
LK_API lk_status lk_moments_new_with(int64_t columns, int64_t order,
                                     const lk_state_options *options, lk_moments **out,
                                     lk_error *error);

/** A state of one column from sums that were computed elsewhere: of `count` rows whose weights are
 * counts and add up to `weight`. `centered_sums` has `order + 1` values, as
 * lk_moments_centered_sums gives them. `options` may be NULL.
 * @return LK_INVALID_ARGUMENT if no rows can have these sums. */
LK_API lk_status lk_moments_from_sums(int64_t count, double weight, double mean,
                                      const double *centered_sums, int64_t order,
                                      const lk_state_options *options, lk_moments **out,
                                      lk_error *error);

/** Fill `out`, of `size` bytes, with the options of a state. NULL gives the defaults. */
LK_API void lk_moments_options(const lk_moments *state, lk_state_options *out, size_t size);

/** Whether two states have the same shape, kind of weights and sums, bit for bit. */
LK_API int lk_moments_equal(const lk_moments *a, const lk_moments *b);

/** In place of an lk_nan_policy: the one that the state was made with. */
enum { LK_NAN_AS_STATE = -1 };

/** Free a state. NULL is allowed. */
LK_API void lk_moments_free(lk_moments *state);

/** Add rows. `x` points at as many columns as the state has, and `weights` may be NULL. A row is
 * skipped if any of its values is missing, but in a pairwise state only by that value's pairs.
 * `nan_policy` is an lk_nan_policy, or LK_NAN_AS_STATE. */
LK_API lk_status lk_moments_add(lk_moments *state, const lk_column *x, const lk_column *weights,
                                int32_t nan_policy, lk_error *error);

/** Take back rows that were added, as lk_moments_unjoin does. */
LK_API lk_status lk_moments_remove(lk_moments *state, const lk_column *x, const lk_column *weights,
                                   int32_t nan_policy, lk_error *error);

/** Remove some rows and add others, or do neither. */
LK_API lk_status lk_moments_replace(lk_moments *state, const lk_column *old_x,
                                    const lk_column *old_weights, const lk_column *new_x,
                                    const lk_column *new_weights, int32_t nan_policy,
                                    lk_error *error);

/** Add the rows of `other`, which must have the same columns, order and kind of weights. An empty
 * state takes the other's kind. The later of the two lk_nan_policy constants is kept. */
LK_API lk_status lk_moments_join(lk_moments *state, const lk_moments *other, lk_error *error);

/** Take back the rows of `part`.
 *
 * This subtracts, so what remains is only as precise as the sums were before: taking out a value
 * 10^d standard deviations away costs the moment of order k about k * d digits. The state keeps an
 * estimate of the error of each order. This call leaves a warning (see lk_next_warning) if the
 * weight, a mean or a variance has fewer than 6 digits left, and so does reading any statistic that
 * has fewer.
 *
 * @return LK_INVALID_ARGUMENT if `part` has more rows, weight or spread than the state, or if
 *         either holds a NaN or an infinity. */
LK_API lk_status lk_moments_unjoin(lk_moments *state, const lk_moments *part, lk_error *error);

/** The state's shape, its number of rows and their total weight. NULL gives 0. A pairwise state
 * counts the rows that have any value. */
LK_API int64_t lk_moments_columns(const lk_moments *state);
LK_API int64_t lk_moments_order(const lk_moments *state);
LK_API int64_t lk_moments_count(const lk_moments *state);
LK_API double lk_moments_weight(const lk_moments *state);

/** The number of rows behind each cell of the covariance matrix: `columns * columns` values. */
LK_API lk_status lk_moments_pair_counts(const lk_moments *state, double *out, lk_error *error);

/** The mean of each column. */
LK_API lk_status lk_moments_mean(const lk_moments *state, double *out, lk_error *error);

/** The centered sums S0 = W, S1 = 0, S2, ... of a state of one column: `order + 1` values. */
LK_API lk_status lk_moments_centered_sums(const lk_moments *state, double *out, lk_error *error);

/** As in moments.h, for a state of one column whose order is high enough. Weights are of the
 * state's kind unless the options state one. Counts cannot be read as sampling weights. */
LK_API lk_status lk_moments_var(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_std(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_skew(const lk_moments *state, const lk_moment_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_moments_kurtosis(const lk_moments *state, const lk_moment_options *options,
                                     double *out, lk_error *error);
LK_API lk_status lk_moments_moment(const lk_moments *state, int64_t order,
                                   const lk_moment_options *options, double *out, lk_error *error);

/** The covariance or correlation matrix: `columns * columns` values. */
LK_API lk_status lk_moments_cov(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_corr(const lk_moments *state, double *out, lk_error *error);

/** Write the state in the stored format, which every later release reads, if `capacity` bytes hold
 * it. Returns the size that it takes either way, or 0 for a NULL state. */
LK_API int64_t lk_moments_save(const lk_moments *state, uint8_t *bytes, int64_t capacity);

/** Make a state from stored bytes. Free it with lk_moments_free.
 * @return LK_INVALID_ARGUMENT if they are cut short, altered or from a newer release. */
LK_API lk_status lk_moments_load(const uint8_t *bytes, int64_t size, lk_moments **out,
                                 lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
