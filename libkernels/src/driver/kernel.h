/* What a family supplies for each statistic: the functions that its declaration names.
 *
 * `variant` is the declaration's own, for a function that serves several statistics. The options
 * have the right types, but their ranges are for the family to check. */
#ifndef LK_DRIVER_KERNEL_H
#define LK_DRIVER_KERNEL_H

#include "core/isa.h"
#include "driver/call.h"
#include "driver/generated/options.h"
#include "driver/record.h"

/* Check the options and the call, and compute a statistic that gives numbers. */
typedef lk_status lk_runner(int variant, const lk_options *options, lk_call *call);

/* Declare the copies of a runner that is vector code, and define `name` to pick among them. */
#define LK_DECLARE_RUNNER_PER_ISA(name)                                                            \
    lk_runner name##_scalar, name##_neon, name##_avx2, name##_avx512;                              \
    static inline lk_status name(int variant, const lk_options *options, lk_call *call) {          \
        return LK_DISPATCH(name)(variant, options, call);                                          \
    }                                                                                              \
    lk_runner name##_scalar /* Repeated, to take the semicolon. */

/* Compute a job on arrays in a quicker way than block by block, and set `*done`; or leave it. */
struct lk_array_job;
typedef lk_status lk_shortcut(const struct lk_array_job *job, bool *done);

/* Compute a statistic that gives records. The options have passed its checker. */
typedef lk_status lk_builder(const lk_options *options, const lk_record_call *call);

/* Refuse bad options when a plan is made, before there are any data. */
typedef lk_status lk_checker(int variant, const lk_options *options, lk_error *error);

/* Whether a field is part of the result. */
typedef bool lk_condition(const lk_options *options);

#endif
