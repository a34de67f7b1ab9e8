#include "stats/robust/weighted/weighted.h"

#include "core/error.h"
#include "core/text.h"

static lk_status refuse_fractions(const lk_call *call) {
    for (int64_t index = 0; index < lk_call_distinct(call, LK_WEIGHTS); index++) {
        const lk_column weights = lk_call_column(call, LK_WEIGHTS, index);
        for (int64_t row = 0; row < weights.length; row++) {
            const double weight = lk_column_real(&weights, row);
            if (weight >= 0 && weight < 0x1p52 && weight != (double)(int64_t)weight &&
                lk_column_present(&weights, row)) {
                const lk_number_text shown = lk_text_of_number(weight);
                const lk_place place = lk_call_place(call, index, row);
                return LK_INVALID(call->error,
                                  "weights has %s at %s, but counts of copies must be whole; for "
                                  "survey weights, volumes or shares, pass weight_kind='sampling'",
                                  shown.text, place.text);
            }
        }
    }
    return LK_OK;
}

static lk_status check_weighted(const lk_estimator_set *estimators, lk_call *call) {
    const lk_robust_options *options = &estimators->options;
    LK_TRY(lk_call_check(call, options->nan_policy));
    if (options->weight_kind != LK_WEIGHTS_SAMPLING) {
        return refuse_fractions(call);
    }
    return options->finite_correction > 0
               ? LK_INVALID(call->error, "finite_correction has no factors for sampling weights; "
                                         "leave it out")
               : LK_OK;
}

lk_status lk_reduce_weighted(const lk_estimator_set *estimators, lk_call *call) {
    if (!lk_estimator_set_only_ranks(estimators)) {
        return LK_INVALID(call->error, "this estimator takes no weights; use lk_median, "
                                       "lk_quantile, lk_mad_scaled or lk_iqr_scaled");
    }
    LK_TRY(check_weighted(estimators, call));
    return lk_reduce(call, LK_DISPATCH(lk_weighted_samples), estimators, 5.0 * estimators->count);
}

lk_status lk_roll_weighted(const lk_estimator_set *estimators, const lk_window *window,
                           lk_call *call) {
    const int estimator = estimators->specs->estimator;
    if (estimator != LK_ESTIMATOR_MEDIAN && estimator != LK_ESTIMATOR_QUANTILE) {
        return LK_INVALID(call->error, "this window takes no weights; use lk_rolling_median or "
                                       "lk_rolling_quantile");
    }
    LK_TRY(check_weighted(estimators, call));
    const lk_window_kernel kernel = {LK_DISPATCH(lk_weighted_windows), estimators,
                                     estimators->count, 50};
    return lk_roll(call, window, estimators->options.nan_policy, &kernel);
}
