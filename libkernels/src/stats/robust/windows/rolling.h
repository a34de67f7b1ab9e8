/* Computes a set of estimators on each moving window. */
#ifndef LK_ROBUST_WINDOWS_ROLLING_H
#define LK_ROBUST_WINDOWS_ROLLING_H

#include "driver/roll.h"
#include "stats/robust/estimator_set.h"

#include <libkernels/window.h>

/* The set of estimators must outlive the result. */
lk_window_kernel lk_estimator_set_roller(const lk_estimator_set *estimators);

lk_status lk_roll_estimators(const lk_estimator_set *estimators, const lk_window *window,
                             lk_call *call);

#endif
