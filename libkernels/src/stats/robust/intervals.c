#include "stats/robust/intervals.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/warning.h"
#include "driver/scan.h"
#include "stats/robust/critical_values.h"
#include "stats/robust/diagnostics.h"
#include "stats/robust/factors.h"
#include "stats/robust/large_sample.h"
#include "stats/robust/reduce.h"

/* LK_INTERVAL_AUTO is pivotal below the first size. Up to the second it can afford a bootstrap. */
enum { LEAST_TO_WIDEN = 20, MOST_BOOTSTRAPPED = 1000 };

/* The estimators run in batches on this many samples, which are then finished one by one. */
enum { SAMPLES_AT_ONCE = 256 };

static const char TOO_FEW[] =
    "analytical and bootstrap intervals are too short on fewer than 20 values; use "
    "interval='auto'";

typedef struct job {
    lk_interval_request request;
    lk_estimator_spec specs[2]; /* The single estimator and, where it is needed, the scaled MAD. */
    lk_estimator_set estimators;
    int64_t all_samples; /* Those of every block, among which the warnings share their level. */
    lk_critical_values critical[LK_LARGEST_SIMULATED + 1]; /* By sample size. */
} job;

typedef struct sample {
    lk_column x;
    int64_t n; /* Its values that are not missing. */
    int method;
    double single; /* The single estimator's value, which an ensemble replaces. */
    double mad;
} sample;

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
    return request->goal != LK_GOAL_SCALE && request->options.interval != LK_INTERVAL_PERCENTILE &&
           request->options.interval != LK_INTERVAL_BCA;
}

/* Whether the pivotal interval is widened to take in one that does not assume normal data. */
static bool widens(const lk_interval_request *request, int64_t n) {
    return request->goal != LK_GOAL_SCALE && request->options.interval == LK_INTERVAL_AUTO &&
           n >= LEAST_TO_WIDEN;
}

/* The analytical interval of sd_c4 is the chi-square's, which holds at any size. */
static bool needs_large_sample(int interval, int method) {
    return interval == LK_INTERVAL_PERCENTILE || interval == LK_INTERVAL_BCA ||
           (interval == LK_INTERVAL_ANALYTICAL && method != LK_ESTIMATOR_SD_C4);
}

static bool bootstraps(const lk_interval_request *request, int64_t n) {
    const int method = method_for(&request->options, n);
    return method == LK_ESTIMATOR_ENSEMBLE ||
           (request->goal != LK_GOAL_SCALE && !uses_critical_values(request)) ||
           (widens(request, n) && n <= MOST_BOOTSTRAPPED && !lk_has_direct_interval(method));
}

/* Whether the caller left the choice of a scale to us, and outliers can drive it. The ensemble
 * keeps the IQR up to a `breakdown` of 0.25, and one outlier in four values is enough for that. */
static bool checks_outliers(const lk_interval_options *options, int method) {
    const double most = method == LK_ESTIMATOR_ENSEMBLE ? lk_breakdown(LK_ESTIMATOR_IQR_SCALED) : 0;
    return options->method <= LK_ESTIMATOR_ENSEMBLE && options->breakdown <= most;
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
    if (options->interval != LK_INTERVAL_ANALYTICAL) {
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
    const int interval =
        options->interval == LK_INTERVAL_BCA ? LK_INTERVAL_BCA : LK_INTERVAL_PERCENTILE;
    for (int m = 0; m < boot->members; m++) {
        const int estimator = boot->specs[m].estimator;
        const double estimate = boot->estimates[m];
        const lk_limits analytical =
            lk_analytical_critical_values(estimator, boot->n, options).limits;
        double se;
        lk_limits limits;
        LK_TRY(lk_bootstrap_interval(boot, m, options->level, interval, &se, &limits, error));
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

/* Compute all that needs the bootstrap: the ensemble's estimate and components, and an interval if
 * it is asked for or widens the pivotal one. */
static lk_status bootstrap(const lk_interval_request *request, const sample *one, fields out,
                           lk_uncertainty *found, lk_worker *worker) {
    const lk_interval_options *options = &request->options;
    lk_error *error = &worker->error;
    double *values = lk_scratch_get(&worker->scratch[0], one->x.length, sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(error);
    }
    bool has_nan;
    const int64_t n = LK_DISPATCH(lk_gather_present)(&one->x, values, &has_nan);
    if (has_nan || n < 2) {
        put(out, ESTIMATE, NAN);
        return LK_OK;
    }
    lk_bootstrap boot;
    LK_TRY(lk_bootstrap_of(values, n, one->method, options, &boot, worker));
    if (one->method == LK_ESTIMATOR_ENSEMBLE) {
        put(out, ESTIMATE, boot.estimates[boot.members]);
    }
    if (request->goal == LK_GOAL_SCALE) {
        return LK_OK;
    }
    const bool bca = options->interval == LK_INTERVAL_BCA || widens(request, n);
    LK_TRY(bca ? lk_bootstrap_accelerate(&boot, worker) : LK_OK);
    if (bca || options->interval == LK_INTERVAL_PERCENTILE) {
        LK_TRY(lk_bootstrap_interval(&boot, boot.members, options->level, options->interval,
                                     &found->se, &found->limits, error));
    }
    if (widens(request, n)) {
        /* One resample that outliers have taken over would ruin the replicates' standard deviation,
         * so the standard error is read from the width of their middle 95%. */
        lk_limits middle;
        LK_TRY(lk_bootstrap_interval(&boot, boot.members, 0.95, LK_INTERVAL_PERCENTILE, &found->se,
                                     &middle, error));
        found->se = (middle.upper - middle.lower) / (2 * lk_normal_quantile(0.975));
    }
    return one->method == LK_ESTIMATOR_ENSEMBLE ? put_components(&boot, options, out, error)
                                                : LK_OK;
}

/* The pivotal or analytical interval. */
static lk_status normal_theory(const job *all, const sample *one, double estimate,
                               lk_uncertainty *out, lk_error *error) {
    lk_critical_values critical;
    if (one->n <= LK_LARGEST_SIMULATED) {
        critical = all->critical[one->n];
    } else {
        LK_TRY(critical_values_of(&all->request.options, one->n, &critical, error));
    }
    const bool location = all->request.goal == LK_GOAL_LOCATION_INTERVAL;
    const double origin = location ? estimate : 0;
    const double scale = location ? one->mad : estimate;
    *out = (lk_uncertainty){
        critical.se * scale,
        {origin + critical.limits.lower * scale, origin + critical.limits.upper * scale}};
    return LK_OK;
}

/* `found` has the bootstrap's interval if there is one, and NaN otherwise. */
static lk_status put_interval(const job *all, const sample *one, lk_uncertainty found, fields out,
                              lk_worker *worker) {
    const lk_interval_request *request = &all->request;
    const double estimate = *out.first;
    if (widens(request, one->n) && !bootstraps(request, one->n) && isfinite(estimate)) {
        LK_TRY(lk_large_sample_interval(&one->x, one->n, one->method, estimate, &request->options,
                                        &found, worker));
    }
    if (uses_critical_values(request)) {
        lk_uncertainty normal;
        LK_TRY(normal_theory(all, one, estimate, &normal, &worker->error));
        found = (lk_uncertainty){fmax(normal.se, found.se),
                                 {fmin(normal.limits.lower, found.limits.lower),
                                  fmax(normal.limits.upper, found.limits.upper)}};
    }
    put(out, SE, found.se);
    put(out, LOWER, found.limits.lower);
    put(out, UPPER, found.limits.upper);
    lk_warn_of_no_width(estimate, found.limits.lower, found.limits.upper);
    if (one->n < LEAST_TO_WIDEN && needs_large_sample(request->options.interval, one->method)) {
        lk_warn(TOO_FEW);
    }
    return LK_OK;
}

/* The tests for ties and outliers read the sample again, so a cheap one comes before each. */
static lk_status check_scale(const job *all, const sample *one, double scale, lk_worker *worker) {
    const lk_interval_request *request = &all->request;
    const double size =
        fmax(fabs(lk_column_real(&one->x, 0)), fabs(lk_column_real(&one->x, one->x.length - 1)));
    if (lk_has_imploded(scale, isnan(size) ? INFINITY : size, INFINITY)) {
        (void)lk_warn_of_ties(&one->x, scale, true);
    }
    if (checks_outliers(&request->options, one->method) && scale > 1.2 * one->mad) {
        LK_TRY(lk_warn_of_outliers(&one->x, scale, all->all_samples, worker));
    }
    /* Heavy tails ruin the normal-theory intervals of the scales that do not resist outliers, and
     * any interval of the standard deviation. */
    const bool assumes_normal = uses_critical_values(request) && !widens(request, one->n);
    const bool at_risk =
        one->method == LK_ESTIMATOR_SD_C4 || (assumes_normal && lk_breakdown(one->method) == 0);
    return request->goal == LK_GOAL_SCALE_INTERVAL && at_risk
               ? lk_warn_of_heavy_tails(&one->x, one->n, assumes_normal, all->all_samples, worker)
               : LK_OK;
}

static lk_status finish_sample(const job *all, const sample *one, fields out, lk_worker *worker) {
    const lk_interval_request *request = &all->request;
    put(out, ESTIMATE, one->single);
    if (request->goal != LK_GOAL_SCALE) {
        const int count =
            LK_INTERVAL_FIELDS + (lk_has_components(request) ? LK_MEMBERS * LK_MEMBER_FIELDS : 0);
        for (int field = SE; field < count; field++) {
            out.first[field * out.stride] = field == LEVEL ? request->options.level : lk_missing();
        }
    }
    if (one->n < 2) {
        return LK_OK;
    }
    lk_uncertainty found = {NAN, {NAN, NAN}};
    if (bootstraps(request, one->n)) {
        LK_TRY(bootstrap(request, one, out, &found, worker));
        LK_TRY(lk_poll(&worker->error));
    }
    LK_TRY(request->goal == LK_GOAL_SCALE ? LK_OK : put_interval(all, one, found, out, worker));
    return request->goal == LK_GOAL_LOCATION_INTERVAL ? LK_OK
                                                      : check_scale(all, one, *out.first, worker);
}

static lk_status infer_samples(const void *context, const lk_call *call, int64_t first,
                               int64_t last, lk_worker *worker) {
    const job *all = context;
    double statistics[2 * SAMPLES_AT_ONCE];
    for (; first < last; first += SAMPLES_AT_ONCE) {
        const lk_sample_range range = {first, lk_min(first + SAMPLES_AT_ONCE, last), statistics,
                                       SAMPLES_AT_ONCE};
        LK_TRY(lk_estimate_samples(&all->estimators, call, range, worker));
        for (int64_t index = first; index < range.last; index++) {
            sample one = {lk_call_column(call, LK_X, index)};
            one.n = count_present(&one.x);
            one.method = method_for(&all->request.options, one.n);
            one.single = statistics[index - first];
            one.mad = all->estimators.count > 1 ? statistics[range.stride + index - first] : NAN;
            const fields out = {call->out + index, lk_call_samples(call)};
            LK_TRY(finish_sample(all, &one, out, worker));
        }
    }
    return LK_OK;
}

lk_status lk_reduce_intervals(const lk_interval_request *request, lk_call *call) {
    const lk_interval_options *options = &request->options;
    LK_TRY(lk_call_check(call, options->nan_policy));
    job all = {*request,
               {{single_method(options)}, {LK_ESTIMATOR_MAD_SCALED}},
               .all_samples = lk_call_all_samples(call)};
    const bool needs_mad = request->goal == LK_GOAL_LOCATION_INTERVAL ||
                           checks_outliers(options, LK_ESTIMATOR_ENSEMBLE);
    all.estimators = lk_default_estimator_set(all.specs, 1 + needs_mad);
    LK_TRY(uses_critical_values(request) && call->out != NULL ? prepare_critical_values(&all, call)
                                                              : LK_OK);
    const int64_t typical = call->rows / lk_max(lk_call_samples(call), 1);
    const double nanoseconds =
        bootstraps(request, typical)
            ? 10 * (double)options->n_boot
            : (widens(request, typical) ? 20 : 2) + lk_estimator_set_nanoseconds(&all.estimators);
    return lk_reduce(call, infer_samples, &all, nanoseconds);
}
