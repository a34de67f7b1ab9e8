/* Sums about a fixed origin, for results that joining centered states cannot give accurately.
 *
 * A join moves both parts' sums to the new mean, which can multiply the rounding error of the k-th
 * sum by up to 3^k. So moments of high order are summed about one origin near the mean, in raw
 * states that join by plain addition, and are centered once at the end. Likewise the residuals of a
 * nearly perfect fit are a small difference of large sums, so they are summed about a line near the
 * fitted one. If the origin turns out to be too far off, the caller sums again about a better one.
 */
#ifndef LK_MOMENTS_ORIGIN_H
#define LK_MOMENTS_ORIGIN_H

#include "stats/moments/state.h"

enum {
    /* Up to this order, joins keep a moment within 1e-10 of that of the absolute deviations. */
    LK_MAX_JOINED_ORDER = 10,
    /* Each pass gains 15 digits of the mean, and doubles span less than 24 times that. */
    LK_MAX_PASSES = 24
};

/* A fit is nearly perfect if it leaves less than this part of the variance of y unexplained. The
 * residuals' sum of squares then has fewer than 6 digits when it is taken as a difference. */
#define LK_NEARLY_PERFECT_FIT 0x1p-26

/* For a raw state of one column, the origin is the mean in `x`. For two columns it is the line with
 * this slope through both means, and each y is replaced by its residual from that line. */
typedef struct lk_origin {
    lk_center x;
    lk_center y;
    double slope;
} lk_origin;

static inline bool lk_needs_origin(lk_form form) {
    return form.order > LK_MAX_JOINED_ORDER && !form.raw;
}

static inline lk_form lk_raw_form(lk_form form) {
    form.raw = true;
    return form;
}

/* Center a raw state that was summed about `origin`, in place. Returns false if the origin was too
 * far from the mean for the sums to be accurate, and then moves it to the mean. */
bool lk_center_state(lk_form form, double *state, lk_origin *origin);

/* How far y lies above the origin's line, with no cancellation. */
double lk_residual(const lk_origin *line, double x, double y);

/* Whether the state of two columns has a nearly perfect fit. If so, `line` is set to that fit. */
bool lk_fits_nearly_perfectly(lk_form form, const double *state, lk_origin *line);

/* Whether `residuals`, the state of the same rows as `state` about a line, gives the residuals'
 * sum of squares accurately. If that is 0 but for rounding, it is made exactly 0. */
bool lk_accept_residuals(lk_form form, const double *state, double *residuals);

#endif
