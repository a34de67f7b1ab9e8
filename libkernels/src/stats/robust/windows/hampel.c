#include "stats/robust/windows/hampel.h"

#include "core/error.h"
#include "core/warning.h"
#include "driver/repeats.h"
#include "stats/robust/windows/rolling.h"

static const char NO_SCALE[] =
    "some values were flagged in windows whose MAD is 0, where any change counts as an outlier; "
    "set min_scale to the resolution of the readings";

lk_status lk_hampel_check(lk_hampel_rule rule, lk_error *error) {
    const bool bad_sigmas = !(rule.n_sigmas >= 0 && isfinite(rule.n_sigmas));
    if (bad_sigmas || !(rule.min_scale >= 0 && isfinite(rule.min_scale))) {
        return LK_INVALID(error, "%s is %g; use a finite number, 0 or more",
                          bad_sigmas ? "n_sigmas" : "min_scale",
                          bad_sigmas ? rule.n_sigmas : rule.min_scale);
    }
    return LK_OK;
}

static void flag_outliers(lk_hampel_rule rule, const lk_series *series, int64_t first,
                          int64_t last) {
    const int64_t stride = series->field_stride;
    bool flagged_by_ties = false;
    for (int64_t i = first; i < last; i++) {
        double *out = series->out + i * series->out_stride;
        const double median = out[0];
        const double scale = out[stride];
        const double x = lk_column_real(&series->data.x, i);
        const bool present = lk_column_present(&series->data.x, i);
        const double least = scale < rule.min_scale ? rule.min_scale : scale;
        const bool outlier = fabs(x - median) > rule.n_sigmas * least;
        const bool has_nan = isnan(x) || (isnan(median) && lk_to_bits(median) != LK_MISSING_BITS);
        out[2 * stride] = present && !isnan(scale) ? outlier : lk_missing();
        out[3 * stride] = !present ? lk_missing() : has_nan ? NAN : outlier ? median : x;
        flagged_by_ties |= least == 0 && present && outlier;
    }
    if (flagged_by_ties) {
        lk_warn(NO_SCALE);
    }
}

typedef struct filter {
    lk_window_kernel estimates;
    lk_hampel_rule rule;
} filter;

static lk_status roll_piece(const void *context, const lk_series *series, int count, int64_t first,
                            int64_t last, lk_worker *worker) {
    const filter *job = context;
    for (const lk_series *one = series; one < series + count; one++) {
        LK_TRY(lk_roll_without_repeats(&job->estimates, one, 1, first, last, worker));
        flag_outliers(job->rule, one, first, lk_min(last, one->results));
    }
    return LK_OK;
}

lk_status lk_roll_hampel(lk_hampel_rule rule, int32_t nan_policy, const lk_window *window,
                         lk_call *call) {
    static const lk_estimator_spec specs[] = {{LK_ESTIMATOR_MEDIAN}, {LK_ESTIMATOR_MAD_SCALED}};
    const lk_estimator_set estimators = lk_default_estimator_set(specs, LK_COUNT(specs));
    const filter job = {lk_estimator_set_roller(&estimators), rule};
    const lk_window_kernel roller = {roll_piece, &job, 4, job.estimates.nanoseconds_per_row,
                                     "hampel"};
    return lk_roll(call, window, nan_policy, &roller);
}
