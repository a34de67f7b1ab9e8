#include "stats/robust/intervals.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/critical_values.h"
#include "stats/robust/reduce.h"

typedef struct job {
    lk_interval_request request;
    lk_estimator_spec specs[2];
    lk_estimator_set estimators; /* The single estimator and, for a location, the scaled MAD. */
    lk_critical_values critical[LK_LARGEST_SIMULATED + 1]; /* By sample size. */
} job;

/* Where one sample's results go. */
typedef struct fields {
    double *first;
    int64_t stride;
} fields;

enum { ESTIMATE, SE, LOWER, UPPER, LEVEL };

static void put(fields out, int field, double value) {
    out.first[field * out.stride] = isnan(value) && !lk_is_missing(value) ? NAN : value;
}

static int single_method(const lk_interval_options *options) {
    if (options->method > LK_ESTIMATOR_ENSEMBLE) {
        return options->method;
    }
    return options->breakdown > 0 ? LK_ESTIMATOR_QN : LK_ESTIMATOR_GMD;
}

static int method_for(const lk_interval_options *options, int64_t n) {
    const bool small = options->method == LK_ESTIMATOR_AUTO && n < options->threshold;
    return small || options->method == LK_ESTIMATOR_ENSEMBLE ? LK_ESTIMATOR_ENSEMBLE
                                                             : single_method(options);
}

static bool uses_critical_values(const lk_interval_request *request) {
    return request->goal != LK_GOAL_SCALE && request->options.interval <= LK_INTERVAL_ANALYTICAL;
}

static int64_t count_present(const lk_column *x) {
    if (!LK_DISPATCH(lk_any_missing)(x)) {
        return x->length;
    }
    int64_t count = 0;
    for (int64_t row = 0; row < x->length; row++) {
        count += lk_column_present(x, row);
    }
    return count;
}

static lk_status critical_values_of(const lk_interval_options *options, int64_t n,
                                    lk_critical_values *out, lk_error *error) {
    if (options->interval == LK_INTERVAL_PIVOTAL) {
        return lk_pivotal_critical_values(method_for(options, n), n, options, out, error);
    }
    *out = lk_analytical_critical_values(method_for(options, n), n, options);
    return LK_OK;
}

/* Find the critical values once for each sample size in the call. This is done before the samples
 * are divided among the threads, so that each simulation can use all of them. */
static lk_status prepare_critical_values(job *all, const lk_call *call) {
    bool known[LK_LARGEST_SIMULATED + 1] = {true, true};
    for (int64_t index = 0; index < lk_call_samples(call); index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        const int64_t n = count_present(&x);
        if (n <= LK_LARGEST_SIMULATED && !known[n]) {
            known[n] = true;
            LK_TRY(critical_values_of(&all->request.options, n, &all->critical[n], call->error));
        }
        LK_TRY(n > LK_LARGEST_SIMULATED || index % 4096 == 4095 ? lk_poll(call->error) : LK_OK);
    }
    return LK_OK;
}

static lk_status put_components(lk_bootstrap *boot, const lk_interval_options *options, fields out,
                                lk_error *error) {
    for (int m = 0; m < boot->members; m++) {
        const int estimator = boot->specs[m].estimator;
        const double estimate = boot->estimates[m];
        const lk_limits analytical =
            lk_analytical_critical_values(estimator, boot->n, options).limits;
        double se;
        lk_limits limits;
        LK_TRY(lk_bootstrap_interval(boot, m, options, &se, &limits, error));
        const double row[LK_MEMBER_FIELDS] = {estimate,
                                              boot->weights[m],
                                              estimate * analytical.lower,
                                              estimate * analytical.upper,
                                              limits.lower,
                                              limits.upper};
        const int first = LK_INTERVAL_FIELDS + (estimator - LK_ESTIMATOR_SD_C4) * LK_MEMBER_FIELDS;
        for (int i = 0; i < LK_MEMBER_FIELDS; i++) {
            put(out, first + i, row[i]);
        }
    }
    return LK_OK;
}

/* All that needs resampling: the ensemble's estimate and components, and a bootstrap interval. */
static lk_status put_resampled(const lk_interval_request *request, const lk_column *x, int method,
                               fields out, lk_worker *worker) {
    const lk_interval_options *options = &request->options;
    const bool wants_interval = request->goal != LK_GOAL_SCALE;
    double *values = lk_scratch_get(&worker->scratch[0], x->length, sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    bool has_nan;
    const int64_t n = LK_DISPATCH(lk_gather_present)(x, values, &has_nan);
    if (has_nan) {
        for (int field = ESTIMATE; field <= (wants_interval ? UPPER : ESTIMATE); field++) {
            put(out, field, NAN);
        }
        return LK_OK;
    }
    lk_bootstrap boot;
    LK_TRY(lk_bootstrap_of(values, n, method, options, &boot, worker));
    if (method == LK_ESTIMATOR_ENSEMBLE) {
        put(out, ESTIMATE, boot.estimates[boot.members]);
    }
    if (!wants_interval) {
        return LK_OK;
    }
    LK_TRY(options->interval == LK_INTERVAL_BCA ? lk_bootstrap_accelerate(&boot, worker) : LK_OK);
    if (!uses_critical_values(request)) {
        double se;
        lk_limits limits;
        LK_TRY(lk_bootstrap_interval(&boot, boot.members, options, &se, &limits, &worker->error));
        put(out, SE, se);
        put(out, LOWER, limits.lower);
        put(out, UPPER, limits.upper);
    }
    return method == LK_ESTIMATOR_ENSEMBLE ? put_components(&boot, options, out, &worker->error)
                                           : LK_OK;
}

/* Compute the remaining fields of one sample. The single estimator's value is already in the first
 * field and, for a location, the scaled MAD is in the second. */
static lk_status finish_sample(const job *all, const lk_column *x, fields out, lk_worker *worker) {
    const lk_interval_request *request = &all->request;
    const bool location = request->goal == LK_GOAL_LOCATION_INTERVAL;
    const double mad = location ? out.first[out.stride] : 0;
    const int64_t n = count_present(x);
    if (request->goal != LK_GOAL_SCALE) {
        const int count =
            LK_INTERVAL_FIELDS + (lk_has_components(request) ? LK_MEMBERS * LK_MEMBER_FIELDS : 0);
        for (int field = SE; field < count; field++) {
            out.first[field * out.stride] = field == LEVEL ? request->options.level : lk_missing();
        }
    }
    if (n < 2) {
        return LK_OK;
    }
    const int method = method_for(&request->options, n);
    if (method == LK_ESTIMATOR_ENSEMBLE ||
        (request->goal != LK_GOAL_SCALE && !uses_critical_values(request))) {
        LK_TRY(put_resampled(request, x, method, out, worker));
        LK_TRY(lk_poll(&worker->error));
    }
    if (uses_critical_values(request)) {
        lk_critical_values critical;
        if (n <= LK_LARGEST_SIMULATED) {
            critical = all->critical[n];
        } else {
            LK_TRY(critical_values_of(&request->options, n, &critical, &worker->error));
        }
        const double origin = location ? *out.first : 0;
        const double scale = location ? mad : *out.first;
        put(out, SE, critical.se * scale);
        put(out, LOWER, origin + critical.limits.lower * scale);
        put(out, UPPER, origin + critical.limits.upper * scale);
    }
    return LK_OK;
}

static lk_status infer_samples(const void *context, const lk_call *call, int64_t first,
                               int64_t last, lk_worker *worker) {
    const job *all = context;
    LK_TRY(lk_estimate_samples(&all->estimators, call, first, last, worker));
    for (int64_t index = first; index < last; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        LK_TRY(finish_sample(all, &x, (fields){call->out + index, lk_call_samples(call)}, worker));
    }
    return LK_OK;
}

lk_status lk_reduce_intervals(const lk_interval_request *request, lk_call *call) {
    const lk_interval_options *options = &request->options;
    LK_TRY(lk_call_check(call, options->nan_policy));
    job all = {*request, {{single_method(options)}, {LK_ESTIMATOR_MAD_SCALED}}};
    all.estimators =
        lk_default_estimator_set(all.specs, request->goal == LK_GOAL_LOCATION_INTERVAL ? 2 : 1);
    LK_TRY(uses_critical_values(request) && call->out != NULL ? prepare_critical_values(&all, call)
                                                              : LK_OK);
    const int64_t typical = call->rows / lk_max(lk_call_samples(call), 1);
    const bool resamples = method_for(options, typical) == LK_ESTIMATOR_ENSEMBLE ||
                           (request->goal != LK_GOAL_SCALE && !uses_critical_values(request));
    const double nanoseconds = resamples ? 10 * (double)options->n_boot
                                         : 2 + lk_estimator_set_nanoseconds(&all.estimators);
    return lk_reduce(call, infer_samples, &all, nanoseconds);
}
