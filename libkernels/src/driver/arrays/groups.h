/* Groups of rows, beyond what arrays.h shows of them. */
#ifndef LK_DRIVER_ARRAYS_GROUPS_H
#define LK_DRIVER_ARRAYS_GROUPS_H

#include "core/common.h"

#include <libkernels/arrays.h>

/* The rows, group after group and ascending within each, and then those without a group. They are
 * sorted at the first request, and kept with the groups. */
lk_status lk_groups_order(const lk_groups *groups, const int64_t **order, lk_error *error);

#endif
