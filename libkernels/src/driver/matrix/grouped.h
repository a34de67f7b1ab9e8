/* A function of a matrix on groups of rows. They are copied to lie end to end, as lists do. */
#ifndef LK_DRIVER_MATRIX_GROUPED_H
#define LK_DRIVER_MATRIX_GROUPED_H

#include "driver/matrix/matrix.h"

/* Run a call that has the input `group`, and whose matrix has been checked. */
lk_status lk_run_on_groups(const lk_matrix_function *function, lk_call *call);

#endif
