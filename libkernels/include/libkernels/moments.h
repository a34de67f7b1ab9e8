/** Moments of whole samples, and over the moving windows of window.h.
 *
 * `weights` may be NULL. They are finite and >= 0, and a row of weight 0 counts as a row and adds
 * nothing else. By default they are counts: a weight of 3 equals three copies. With
 * LK_WEIGHTS_SAMPLING they are first scaled to add up to Kish's effective sample size, (sum w)^2 /
 * sum w^2, except in a sum. Below, W is the total weight, n the number of rows, Sk the weighted sum
 * of (x - mean)^k, and Mk = Sk / W.
 *
 * Too few samples give a missing result (see lk_is_missing), and an undefined one is NaN. Every
 * function takes O(n) time and gives LK_OK; LK_INVALID_ARGUMENT for a bad option, lengths that
 * differ, a bad weight, or NaN under LK_NAN_RAISE; LK_INVALID_TYPE; LK_OUT_OF_MEMORY; or
 * LK_INTERRUPTED.
 *
 * In a rolling function a value affects only the windows that hold it, and the cost per row does
 * not grow with the window. Scratch is O(window), or O(n) if the times are unsorted, partly missing
 * or given as `deltas`. */
#ifndef LIBKERNELS_MOMENTS_H
#define LIBKERNELS_MOMENTS_H

#include "window.h"

#include "generated/moments.h"

#endif
