/** Extremes, counts and ranks in the moving windows of window.h.
 *
 * Infinity is a value, and the two zeros are equal. Too few samples give a missing result (see
 * lk_is_missing). Every function gives LK_OK; LK_INVALID_ARGUMENT for a bad option, lengths that
 * differ, or NaN under LK_NAN_RAISE; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; or LK_INTERRUPTED. Scratch
 * is O(window), or O(n) if the times are unsorted, partly missing or given as `deltas`. */
#ifndef LIBKERNELS_ORDER_H
#define LIBKERNELS_ORDER_H

#include "window.h"

#include "generated/order.h"

#endif
