/* A panel of estimators on each sample of a call. */
#ifndef LK_ROBUST_WHOLE_H
#define LK_ROBUST_WHOLE_H

#include "driver/call.h"
#include "robust/panel.h"

lk_status lk_reduce_panel(const lk_panel *panel, lk_call *call);

#endif
