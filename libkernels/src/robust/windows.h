/* A panel of estimators on each moving window. */
#ifndef LK_ROBUST_WINDOWS_H
#define LK_ROBUST_WINDOWS_H

#include "driver/call.h"
#include "robust/panel.h"

#include <libkernels/window.h>

lk_status lk_roll_panel(const lk_panel *panel, const lk_window *window, lk_call *call);

typedef struct lk_hampel_rule {
    double n_sigmas;
    double min_scale;
} lk_hampel_rule;

lk_status lk_hampel_check(lk_hampel_rule rule, lk_error *error);

/* The fields are median, scale, is_outlier and cleaned. */
lk_status lk_roll_hampel(lk_hampel_rule rule, int32_t nan_policy, const lk_window *window,
                         lk_call *call);

#endif
