/* Hampel's filter, which flags the values that lie far from their window's median, in units of its
 * scaled MAD. */
#ifndef LK_ROBUST_WINDOWS_HAMPEL_H
#define LK_ROBUST_WINDOWS_HAMPEL_H

#include "driver/call.h"

#include <libkernels/window.h>

typedef struct lk_hampel_rule {
    double n_sigmas;
    double min_scale;
} lk_hampel_rule;

lk_status lk_hampel_check(lk_hampel_rule rule, lk_error *error);

/* The fields are median, scale, is_outlier and cleaned. */
lk_status lk_roll_hampel(lk_hampel_rule rule, int32_t nan_policy, const lk_window *window,
                         lk_call *call);

#endif
