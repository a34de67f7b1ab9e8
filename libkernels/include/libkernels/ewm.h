/** Exponentially weighted moments.
 *
 * At row i, row j <= i has the weight weights[j] (1 - alpha)^(i - j), or with times
 * weights[j] 2^(-(t[i] - t[j]) / half_life). `weights` may be NULL. Set exactly one of the four
 * rates in `options`, which therefore may not be NULL:
 *
 *     lk_ewm_options options;
 *     lk_ewm_options_init(&options, sizeof options);
 *     options.span = 20;
 *     lk_ewm_std(&x, NULL, &options, out, &error);
 *
 * Each function writes one result for each row. A missing row repeats the result before it, unless
 * the function says otherwise. A NaN or an infinity never decays, so it is in every later result.
 * The statuses are those of moments.h. */
#ifndef LIBKERNELS_EWM_H
#define LIBKERNELS_EWM_H

#include "window.h"

#include "generated/ewm.h"

#endif
