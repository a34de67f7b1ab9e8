/* From the window that a caller asks for to the bounds that the kernels use. */
#ifndef LK_DRIVER_WINDOW_H
#define LK_DRIVER_WINDOW_H

#include "driver/bounds.h"

#include <libkernels/window.h>

/* Copy the caller's window, with defaults for the fields that its struct lacks, and check it. */
lk_status lk_window_adopt(const lk_window *given, lk_window *out, lk_error *error);

/* Refuse what is wrong with a window whatever the data. */
lk_status lk_window_check(const lk_window *window, lk_error *error);

/* Refuse what is wrong with a window that has no times. */
lk_status lk_window_check_rows(const lk_window *window, lk_error *error);

/* The bounds of a checked row window on a series of `rows`. */
lk_bounds lk_row_bounds(const lk_window *window, int64_t rows);

/* The edges of a window on times of the type and tick of `clock`, which messages call `name`. The
 * caller sets the rows and the times. `chosen_times` says that the call has `at`. */
lk_status lk_time_bounds(const lk_window *window, const lk_column *clock, const char *name,
                         bool chosen_times, lk_bounds *out, lk_error *error);

/* Whether the window, with ordered ties, holds each row and all before it. */
bool lk_window_holds_all_so_far(const lk_window *window);

/* The window's min_samples with its default filled in. */
int64_t lk_min_samples(const lk_window *window, bool timed);

#endif
