/* A panel of estimators on each moving window. */
#ifndef LK_ROBUST_WINDOWS_WINDOWS_H
#define LK_ROBUST_WINDOWS_WINDOWS_H

#include "driver/roll.h"
#include "stats/robust/panel.h"

#include <libkernels/window.h>

/* The panel must outlive it. */
lk_roller lk_panel_roller(const lk_panel *panel);

lk_status lk_roll_panel(const lk_panel *panel, const lk_window *window, lk_call *call);

#endif
