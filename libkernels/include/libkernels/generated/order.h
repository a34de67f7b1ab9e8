/* Part of order.h, which is the one to include.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LIBKERNELS_GENERATED_ORDER_H
#define LIBKERNELS_GENERATED_ORDER_H

#ifdef __cplusplus
extern "C" {
#endif

/** Which of their ranks equal values get. */
typedef enum lk_rank_method {
    LK_RANK_AVERAGE = 0,
    LK_RANK_MIN = 1,
    LK_RANK_MAX = 2,
} lk_rank_method;

/** The options of the extremes, counts and ranks. Each reads those that apply to it. */
typedef struct lk_order_options {
    size_t size;
    /** Whether equal values get the average of their ranks, the least or the greatest. An
     * lk_rank_method. Default: LK_RANK_AVERAGE. */
    int32_t method;
    /** Divide the rank by the number of values, which gives at most 1. Default: 0. */
    int32_t pct;
    /** Whether a NaN gives NaN, is skipped, or is refused. An lk_nan_policy. Default:
     * LK_NAN_PROPAGATE. */
    int32_t nan_policy;
} lk_order_options;

LK_API void lk_order_options_init(lk_order_options *options, size_t size);

/** Find the least value of each window.
 *
 * A row costs O(1) time, whatever the window and the order of the values.
 *
 * Options: nan_policy. */
LK_API lk_status lk_rolling_min(const lk_column *x, const lk_window *window,
                                const lk_order_options *options, double *out, lk_error *error);

/** Find the greatest value of each window.
 *
 * A row costs O(1) time, whatever the window and the order of the values.
 *
 * Options: nan_policy. */
LK_API lk_status lk_rolling_max(const lk_column *x, const lk_window *window,
                                const lk_order_options *options, double *out, lk_error *error);

/** Count the rows from each window's least value to the window's last row.
 *
 * It is 0 if the last row is the least. Of equal values the latest counts. Missing rows are
 * counted too, and with times the rows are counted in time order.
 *
 * Options: nan_policy. */
LK_API lk_status lk_rolling_argmin(const lk_column *x, const lk_window *window,
                                   const lk_order_options *options, double *out, lk_error *error);

/** Count the rows from each window's greatest value to the window's last row.
 *
 * It is 0 if the last row is the greatest. Of equal values the latest counts. Missing rows are
 * counted too, and with times the rows are counted in time order.
 *
 * Options: nan_policy. */
LK_API lk_status lk_rolling_argmax(const lk_column *x, const lk_window *window,
                                   const lk_order_options *options, double *out, lk_error *error);

/** Count the values of each window that are neither missing nor NaN.
 *
 * Here `min_samples` counts all rows of the window, so one that holds only missing values gives
 * 0.
 *
 * Options: nan_policy. */
LK_API lk_status lk_rolling_count(const lk_column *x, const lk_window *window,
                                  const lk_order_options *options, double *out, lk_error *error);

/** Rank each row's value among the values of its window, from 1 for the least.
 *
 * A row that lies outside its own window, as with `closed="left"`, is ranked as if it were
 * added to it. A missing row has a missing rank, and `at` is refused. A row costs O(log window)
 * time.
 *
 * Options: method, pct, nan_policy. */
LK_API lk_status lk_rolling_rank(const lk_column *x, const lk_window *window,
                                 const lk_order_options *options, double *out, lk_error *error);

#ifdef __cplusplus
}
#endif

#endif
