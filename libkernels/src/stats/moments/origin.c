#include "stats/moments/origin.h"

bool lk_center_state(lk_form form, double *state, lk_origin *origin) {
    double *powers = state + lk_sums_start(form);
    lk_center center = lk_center_of(state, 0);
    if (!lk_center_is_finite(center) || center.least == center.greatest) {
        lk_set_center(state, 0, (lk_center){center.least, 0, center.least, center.greatest});
        memset(powers, 0, (size_t)form.order * sizeof *powers);
        return true;
    }
    const double raw_unit = lk_unit(lk_raw_form(form), center);
    double sums[LK_MAX_ORDER + 1] = {state[LK_WEIGHT] * lk_weight_scale(state[LK_WEIGHT])};
    memcpy(sums + 1, powers, (size_t)form.order * sizeof *powers);
    const double offset = sums[1] / sums[0];
    lk_shift_sums(sums, form.order, -offset);
    sums[1] = 0;

    /* The mean is found in the raw unit, in which its distance from the origin cannot overflow. */
    const double start = center.mean * lk_power_inverse(raw_unit);
    const double step = center.mean_low * lk_power_inverse(raw_unit) + offset;
    center.mean = (start + step) * raw_unit;
    center.mean_low = lk_two_sum_error(start, step, start + step) * raw_unit;
    lk_set_center(state, 0, center);

    const double ratio = raw_unit * lk_power_inverse(lk_unit(form, center));
    double factor = 1;
    for (int k = 1; k <= form.order; k++) {
        factor *= ratio;
        powers[k - 1] = sums[k] * factor;
    }
    /* Within 3 / order standard deviations, the shift multiplies errors by at most e^6. */
    const double distance = offset * form.order / 3;
    if (distance * distance * sums[0] <= sums[2]) {
        return true;
    }
    origin->x = center;
    return false;
}

double lk_residual(const lk_origin *line, double x, double y) {
    const double dx = x - line->x.mean;
    const double dy = y - line->y.mean;
    const double dx_low = lk_two_sum_error(x, -line->x.mean, dx) - line->x.mean_low;
    const double dy_low = lk_two_sum_error(y, -line->y.mean, dy) - line->y.mean_low;
    return fma(-line->slope, dx, dy) + fma(-line->slope, dx_low, dy_low);
}

/* The variance of y, and the part of it that x does not explain, in the square of y's unit. */
typedef struct fit {
    double variance;
    double unexplained;
    double slope; /* In the units of the two columns. */
} fit;

static fit fit_of(lk_form form, const double *state) {
    const double weight = state[LK_WEIGHT] * lk_weight_scale(state[LK_WEIGHT]);
    const double sxy = state[lk_product_at(form, 1, 0)];
    const double syy = state[lk_product_at(form, 1, 1)];
    const double slope = sxy / state[lk_product_at(form, 0, 0)];
    return (fit){syy / weight, (syy - slope * sxy) / weight, slope};
}

bool lk_fits_nearly_perfectly(lk_form form, const double *state, lk_origin *line) {
    const fit found = fit_of(form, state);
    const lk_center x = lk_center_of(state, 0);
    const lk_center y = lk_center_of(state, 1);
    const double slope = found.slope * (lk_unit(form, y) / lk_unit(form, x));
    *line = (lk_origin){x, y, slope};
    return lk_center_is_finite(x) && lk_center_is_finite(y) && isnormal(slope) &&
           found.unexplained < LK_NEARLY_PERFECT_FIT * found.variance;
}

bool lk_accept_residuals(lk_form form, const double *state, double *residuals) {
    const lk_center center = lk_center_of(residuals, 1);
    const fit found = fit_of(form, residuals);
    /* Everything is compared in the unit of the original y. */
    const double inverse = lk_power_inverse(lk_unit(form, lk_center_of(state, 1)));
    const double ratio = center.least < center.greatest ? lk_unit(form, center) * inverse : 0;
    const double variance = found.variance * ratio * ratio;
    const double unexplained = found.unexplained * ratio * ratio;
    const double squared_mean = center.mean * inverse * (center.mean * inverse);
    if (!lk_center_is_finite(center)) {
        return false;
    }
    /* Each residual is rounded relative to its own size, so a large mean costs digits too. */
    if (unexplained > LK_NEARLY_PERFECT_FIT * variance + 0x1p-60 * squared_mean) {
        return true;
    }
    /* No line of doubles fits much better than this, so the rows lie on a line. */
    if (variance + squared_mean <= 0x1p-80 * fit_of(form, state).variance) {
        residuals[lk_product_at(form, 1, 0)] = residuals[lk_product_at(form, 1, 1)] = 0;
        return true;
    }
    return false;
}
