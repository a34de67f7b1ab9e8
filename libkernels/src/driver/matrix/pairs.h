/* A symmetric matrix for each window, from the kernel of a statistic of two columns.
 *
 * That kernel runs once for each pair of columns, on windows that are worked out once. So a cell of
 * the matrix has all the accuracy and the options of the statistic, and equals its mirror image
 * exactly. Field i * width + j of a result is the cell of columns i and j.
 *
 * If the windows are few and the statistic offers it, each is summed by itself for all columns. */
#ifndef LK_DRIVER_MATRIX_PAIRS_H
#define LK_DRIVER_MATRIX_PAIRS_H

#include "driver/incremental.h"
#include "driver/roll.h"

typedef struct lk_pairs {
    lk_window_kernel kernel;
    lk_incremental incremental;
    const lk_window_kernel *of_pair;
    int64_t width;
    bool pairwise;
} lk_pairs;

/* The kernel for all pairs of the call's columns. It lives in `storage`. */
const lk_window_kernel *lk_for_all_pairs(const lk_call *call, const lk_window *window,
                                         const lk_window_kernel *of_pair, lk_pairs *storage);

#endif
