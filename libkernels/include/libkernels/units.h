/** Data that have a unit, such as durations. A binding converts them to numbers, and converts back
 * those results that have the same unit. lk_arrow_call does so by itself. */
#ifndef LIBKERNELS_UNITS_H
#define LIBKERNELS_UNITS_H

#include "plan.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Check that each of a plan's results has either the unit of the data or none.
 * @return LK_OK; LK_INVALID_TYPE for a function such as `var`, or if an option is set to a number
 *         whose unit would be unknown. */
LK_API lk_status lk_plan_check_durations(const lk_plan *plan, lk_error *error);

/** For a plan that passes that check: nonzero if its field `index` has the unit of the data. */
LK_API int lk_plan_field_has_unit(const lk_plan *plan, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
