/* The options of the ensemble and the intervals: their defaults and their checks. */
#include "core/error.h"
#include "core/options.h"
#include "driver/generated/options.h"
#include "stats/robust/factors.h"
#include "stats/robust/intervals.h"

enum { MOST_RESAMPLES = 10000000 };

/* The simulation grows as the tails shrink. */
static const double GREATEST_PIVOTAL_LEVEL = 0.9999;

static lk_status check_method(lk_goal goal, const lk_interval_options *given, lk_error *error) {
    const bool location = goal == LK_GOAL_LOCATION_INTERVAL;
    if (given->method < LK_ESTIMATOR_AUTO || given->method > LK_ESTIMATOR_MEDIAN ||
        lk_is_scale(given->method) == location) {
        return LK_INVALID(error, "method is %d; use the lk_estimator of a %s", (int)given->method,
                          location ? "location" : "scale");
    }
    if (!(given->breakdown >= 0 && given->breakdown <= 0.5)) {
        return LK_INVALID(error, "breakdown is %g; use a proportion from 0 to 0.5",
                          given->breakdown);
    }
    if (given->breakdown > lk_breakdown(given->method)) {
        return LK_INVALID(error,
                          "breakdown is %g, but the method has a breakdown point of %g; use "
                          "method='qn' or 'auto'",
                          given->breakdown, lk_breakdown(given->method));
    }
    return given->threshold < 0
               ? LK_INVALID(error, "threshold is %lld; use 0 or more", (long long)given->threshold)
               : LK_OK;
}

static lk_status check_interval(const lk_interval_options *given, lk_error *error) {
    LK_TRY(lk_check_level(given->level, error));
    const bool simulates =
        given->interval == LK_INTERVAL_PIVOTAL || given->interval == LK_INTERVAL_AUTO;
    if (simulates && given->level > GREATEST_PIVOTAL_LEVEL) {
        return LK_INVALID(error,
                          "level is %.15g, too far out to simulate; use at most %g or, for a large "
                          "sample of normal data only, interval='analytical'",
                          given->level, GREATEST_PIVOTAL_LEVEL);
    }
    if (given->n_boot < 2 || given->n_boot > MOST_RESAMPLES) {
        return LK_INVALID(error, "n_boot is %lld; use 2 to %d", (long long)given->n_boot,
                          MOST_RESAMPLES);
    }
    return given->seed < LK_ROBSCALE_SEED
               ? LK_INVALID(error, "seed is %lld; use 0 or more, or -1 for robscale's resamples",
                            (long long)given->seed)
               : LK_OK;
}

lk_status lk_interval_request_of(lk_goal goal, const lk_interval_options *options,
                                 lk_interval_request *out, lk_error *error) {
    lk_interval_options given;
    LK_TRY(lk_adopt_interval_options(options, &given, error));
    if (goal == LK_GOAL_LOCATION_INTERVAL && given.method == LK_ESTIMATOR_AUTO) {
        given.method = LK_ESTIMATOR_ROB_LOC;
    }
    LK_TRY(check_method(goal, &given, error));
    LK_TRY(check_interval(&given, error));
    *out = (lk_interval_request){goal, given};
    return LK_OK;
}
