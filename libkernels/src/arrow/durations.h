/* Durations as data. They are computed on in nanoseconds if they have that unit, and otherwise in
 * microseconds, so that a mean of whole seconds keeps its fraction. */
#ifndef LK_ARROW_DURATIONS_H
#define LK_ARROW_DURATIONS_H

#include "arrow/import.h"

/* The Arrow format of the durations that an input gives, or NULL if it holds something else. */
const char *lk_duration_format(const lk_arrow_argument *input);

/* As doubles in the unit of that format. */
lk_importer lk_import_durations;

/* Fill a new array of two buffers with results, rounded to whole ticks. NaN becomes null. */
lk_status lk_export_durations(const double *results, struct ArrowArray *array, lk_error *error);

#endif
