/* Each value's distance from a location of its sample, in units of a scale. */
#include "core/error.h"
#include "core/warning.h"
#include "driver/generated/kernels.h"
#include "stats/robust/reduce.h"

#include <float.h>

/* The estimators run in batches on this many samples, whose scores are then written. */
enum { SAMPLES_AT_ONCE = 256, MOST_FIELDS = 3 };

static const char NO_SCALE[] =
    "a scale is 0, so the z-scores of its sample are NaN: too many values are tied; use readings "
    "with more digits or, if the values differ and there are no outliers, scale='gmd'";

static const double HUBER_K = 1.5;

static lk_estimator_spec location_spec(int location) {
    const lk_estimator_spec specs[] = {
        [LK_LOCATION_MEDIAN] = {LK_ESTIMATOR_MEDIAN},
        [LK_LOCATION_MEAN] = {LK_ESTIMATOR_TRIMMED_MEAN, 0},
        [LK_LOCATION_TRIMMED_MEAN] = {LK_ESTIMATOR_TRIMMED_MEAN, 0.1},
        [LK_LOCATION_ROB_LOC] = {LK_ESTIMATOR_ROB_LOC},
        [LK_LOCATION_BIWEIGHT_LOC] = {LK_ESTIMATOR_BIWEIGHT_LOC, 6},
        [LK_LOCATION_HUBER] = {LK_ESTIMATOR_HUBER, HUBER_K},
        [LK_LOCATION_HODGES_LEHMANN] = {LK_ESTIMATOR_PSEUDOMEDIAN}};
    return specs[location];
}

static lk_estimator_spec scale_spec(int scale) {
    const lk_estimator_spec specs[] = {[LK_SCALE_MAD_SCALED] = {LK_ESTIMATOR_MAD_SCALED},
                                       [LK_SCALE_STD] = {LK_ESTIMATOR_STD},
                                       [LK_SCALE_SD_C4] = {LK_ESTIMATOR_SD_C4},
                                       [LK_SCALE_GMD] = {LK_ESTIMATOR_GMD},
                                       [LK_SCALE_ADM] = {LK_ESTIMATOR_ADM},
                                       [LK_SCALE_IQR_SCALED] = {LK_ESTIMATOR_IQR_SCALED},
                                       [LK_SCALE_QN] = {LK_ESTIMATOR_QN},
                                       [LK_SCALE_SN] = {LK_ESTIMATOR_SN},
                                       [LK_SCALE_ROB_SCALE] = {LK_ESTIMATOR_ROB_SCALE},
                                       [LK_SCALE_BIWEIGHT_SCALE] = {LK_ESTIMATOR_BIWEIGHT_SCALE, 9},
                                       [LK_SCALE_HUBER] = {LK_ESTIMATOR_HUBER, HUBER_K}};
    return specs[scale];
}

typedef struct job {
    lk_estimator_set estimators;
    int64_t location_field;
    int64_t scale_field;
} job;

static void write_scores(const lk_call *call, int64_t index, double location, double scale) {
    const lk_column x = lk_call_column(call, LK_X, index);
    const int64_t within = index % call->inner;
    double *out = call->out + lk_call_rows_before(call, LK_X, index - within) + within;
    const double undefined = lk_is_missing(scale) ? lk_missing() : NAN;
    /* Values that differ only by rounding are ties too. */
    if (isfinite(location) && scale <= 2 * DBL_EPSILON * fabs(location)) {
        lk_warn(NO_SCALE);
        scale = NAN;
    }
    for (int64_t row = 0; row < x.length; row++) {
        const double value = lk_column_real(&x, row);
        const double z = isinf(value - location) ? (value / 2 - location / 2) / (scale / 2)
                                                 : (value - location) / scale;
        out[row * call->inner] = !lk_column_present(&x, row) ? lk_missing()
                                 : isnan(z)                  ? undefined
                                                             : z;
    }
}

static lk_status score_samples(const void *context, const lk_call *call, int64_t first,
                               int64_t last, lk_worker *worker) {
    const job *all = context;
    double found[MOST_FIELDS * SAMPLES_AT_ONCE];
    for (; first < last; first += SAMPLES_AT_ONCE) {
        const lk_sample_range range = {first, lk_min(first + SAMPLES_AT_ONCE, last), found,
                                       SAMPLES_AT_ONCE};
        LK_TRY(lk_estimate_samples(&all->estimators, call, range, worker));
        for (int64_t i = 0; i < range.last - first; i++) {
            write_scores(call, first + i, found[all->location_field * range.stride + i],
                         found[all->scale_field * range.stride + i]);
        }
    }
    return LK_OK;
}

lk_status lk_run_robust_zscore(int variant, const lk_options *options, lk_call *call) {
    (void)variant;
    LK_TRY(lk_call_check(call, options->zscore.nan_policy));
    const lk_estimator_spec specs[] = {scale_spec(options->zscore.scale),
                                       location_spec(options->zscore.location)};
    const int scale_fields = lk_field_count(specs[0].estimator);
    const bool together = specs[0].estimator == specs[1].estimator; /* Huber's gives both. */
    const job all = {lk_default_estimator_set(specs, 2 - together), together ? 0 : scale_fields,
                     scale_fields - 1};
    return call->rows == 0 ? LK_OK
                           : lk_reduce(call, score_samples, &all,
                                       2 + lk_estimator_set_nanoseconds(&all.estimators));
}
