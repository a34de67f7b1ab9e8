/* Computes scale_robust, scale_interval or location_interval for each sample of a call. */
#ifndef LK_ROBUST_INTERVALS_H
#define LK_ROBUST_INTERVALS_H

#include "driver/call.h"
#include "stats/robust/bootstrap.h"

typedef enum lk_goal { LK_GOAL_SCALE, LK_GOAL_SCALE_INTERVAL, LK_GOAL_LOCATION_INTERVAL } lk_goal;

/* The number of fields of an interval, and the number that follow for each member of the ensemble
 * if the result has components. */
enum { LK_INTERVAL_FIELDS = 5, LK_MEMBER_FIELDS = 6 };

typedef struct lk_interval_request {
    lk_goal goal;
    lk_interval_options options;
} lk_interval_request;

/* Check the caller's options, which may be NULL. */
lk_status lk_interval_request_of(lk_goal goal, const lk_interval_options *options,
                                 lk_interval_request *out, lk_error *error);

static inline bool lk_has_components(const lk_interval_request *request) {
    return request->goal == LK_GOAL_SCALE_INTERVAL &&
           request->options.method <= LK_ESTIMATOR_ENSEMBLE;
}

lk_status lk_reduce_intervals(const lk_interval_request *request, lk_call *call);

#endif
