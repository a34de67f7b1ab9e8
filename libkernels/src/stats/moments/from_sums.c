/* Making a public state from centered sums that were computed elsewhere. */
#include "core/error.h"
#include "stats/moments/mergeable.h"
#include "stats/moments/rounding.h"

#include <float.h>

/* Sums may have been rounded to float32, or printed with as few digits. */
static const double TOLERANCE = 1e-5;

static lk_status check_sizes(int64_t count, double weight, const double *sums, lk_error *error) {
    if (count < 0 || count > INT64_C(1) << 62) {
        return LK_INVALID(error, "count is %lld; pass the number of rows, 0 to 2^62",
                          (long long)count);
    }
    if (!(weight >= 0 && weight <= DBL_MAX) || (count == 0 && weight > 0)) {
        return LK_INVALID(error,
                          "weight is %g for %lld rows; pass the sum of their weights, which "
                          "without weights is the count",
                          weight, (long long)count);
    }
    if (!(fabs(sums[0] - weight) <= TOLERANCE * weight)) {
        return LK_INVALID(error,
                          "centered_sums starts with %g, but weight is %g; pass the sums of "
                          "(x - mean)^k from k = 0 on, which are the weight, 0, and so on",
                          sums[0], weight);
    }
    return LK_OK;
}

static lk_status impossible(int k, const double *sums, const char *why, lk_error *error) {
    return LK_INVALID(error,
                      "centered_sums[%d] is %g, %s; pass the weighted sum of (x - mean)^k at "
                      "each index k",
                      k, sums[k], why);
}

/* Refuse sums that no rows can have. */
static lk_status check_sums(int64_t count, double mean, const double *sums, int order,
                            lk_error *error) {
    const double spread = order >= 2 && sums[2] > 0 ? sqrt(sums[0]) * sqrt(sums[2]) : 0;
    if (!(fabs(sums[1]) <= TOLERANCE * (spread + sums[0] * fabs(mean)))) {
        return impossible(1, sums, "but deviations from the mean add up to 0", error);
    }
    for (int k = 2; k <= order; k++) {
        if (!isfinite(sums[k]) || (k % 2 == 0 && sums[k] < 0)) {
            return impossible(k, sums, isfinite(sums[k]) ? "but its power is even" : "not finite",
                              error);
        }
        if (sums[k] != 0 && (count == 1 || sums[0] == 0 || sums[2] == 0)) {
            return impossible(k, sums, "but these rows have no spread", error);
        }
    }
    /* By the inequality of Cauchy and Schwarz, two even sums bound the one midway between them. */
    for (int k = 4; k <= order; k += 2) {
        for (int gap = 1; gap <= 2; gap++) {
            if (fabs(sums[k - gap]) > (1 + TOLERANCE) * sqrt(sums[k - 2 * gap]) * sqrt(sums[k])) {
                return impossible(k, sums, "too small for the sums before it", error);
            }
        }
    }
    return LK_OK;
}

/* The sums do not tell the least and the greatest value. These bounds hold every row that has a
 * millionth of the mean weight or more, since one farther out would alone exceed an even sum. */
static lk_center center_from(int64_t count, double mean, const double *sums, int order) {
    const int even = order - order % 2;
    if (!isfinite(mean) || count == 1 || (even > 0 && sums[2] == 0)) {
        return (lk_center){mean, 0, mean, mean};
    }
    if (even == 0) {
        const double bound = lk_unknown_bound(mean);
        return (lk_center){mean, 0, -bound, bound};
    }
    const double radius =
        exp2((log2(sums[even]) - log2(sums[0]) + log2((double)count) + 20) / even);
    return (lk_center){mean, 0, fmax(nextafter(mean - radius, -INFINITY), -DBL_MAX),
                       fmin(nextafter(mean + radius, INFINITY), DBL_MAX)};
}

static lk_status fill(lk_moments *made, int64_t count, double weight, double mean,
                      const double *sums, lk_error *error) {
    const lk_form form = made->form;
    if (form.sampling) {
        return LK_INVALID(error, "sampling weights need the sum of their squares too; build the "
                                 "state from the rows");
    }
    LK_TRY(check_sizes(count, weight, sums, error));
    /* Rows that hold an infinity or a NaN have no sums to read. */
    const bool has_sums = weight == 0 || isfinite(mean);
    LK_TRY(has_sums ? check_sums(count, weight == 0 ? 0 : mean, sums, form.order, error) : LK_OK);
    lk_state_clear(form, (double)count, made->state);
    if (weight == 0) {
        return LK_OK;
    }
    const lk_center center = center_from(count, mean, sums, form.order);
    made->state[LK_WEIGHT] = weight;
    lk_set_center(made->state, 0, center);
    const int unit = ilogb(lk_unit(form, center));
    const int weight_scale = ilogb(lk_weight_scale(weight));
    for (int k = 2; has_sums && k <= form.order; k++) {
        made->state[lk_sums_start(form) + k - 1] = ldexp(sums[k], weight_scale - k * unit);
    }
    return LK_OK;
}

lk_status lk_moments_from_sums(int64_t count, double weight, double mean,
                               const double *centered_sums, int64_t order,
                               const lk_state_options *options, lk_moments **out, lk_error *error) {
    if (centered_sums == NULL || out == NULL) {
        return LK_INVALID(error, "centered_sums or out is NULL; pass both");
    }
    lk_moments *made;
    LK_TRY(lk_moments_new_with(1, order, options, &made, error));
    const lk_status status = fill(made, count, weight, mean, centered_sums, error);
    if (status == LK_OK) {
        *out = made;
    } else {
        lk_moments_free(made);
    }
    return status;
}
