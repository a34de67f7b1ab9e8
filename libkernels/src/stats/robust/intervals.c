#include "stats/robust/intervals.h"

#include "core/error.h"
#include "driver/scan.h"
#include "stats/robust/critical_values.h"
#include "stats/robust/reduce.h"

typedef struct job {
    lk_interval_request asked;
    lk_estimator_spec asks[2];
    lk_estimator_set panel; /* The single estimator and, for a location, the scaled MAD. */
    lk_margins margins[LK_MOST_SIMULATED + 1]; /* For the sizes that the call has. */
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

static bool has_margins(const lk_interval_request *asked) {
    return asked->goal != LK_GOAL_SCALE && asked->options.interval <= LK_INTERVAL_ANALYTICAL;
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

static lk_status margins_of(const lk_interval_options *options, int64_t n, lk_margins *out,
                            lk_error *error) {
    if (options->interval == LK_INTERVAL_PIVOTAL) {
        return lk_pivotal_margins(method_for(options, n), n, options, out, error);
    }
    *out = lk_analytical_margins(method_for(options, n), n, options);
    return LK_OK;
}

/* Once for each size, before the samples are shared out, so that a simulation has all threads. */
static lk_status prepare_margins(job *all, const lk_call *call) {
    bool known[LK_MOST_SIMULATED + 1] = {true, true};
    for (int64_t index = 0; index < lk_call_samples(call); index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        const int64_t n = count_present(&x);
        if (n <= LK_MOST_SIMULATED && !known[n]) {
            known[n] = true;
            LK_TRY(margins_of(&all->asked.options, n, &all->margins[n], call->error));
        }
        LK_TRY(n > LK_MOST_SIMULATED || index % 4096 == 4095 ? lk_poll(call->error) : LK_OK);
    }
    return LK_OK;
}

static lk_status put_components(lk_bootstrap *boot, const lk_interval_options *options, fields out,
                                lk_error *error) {
    for (int m = 0; m < boot->members; m++) {
        const int estimator = boot->asks[m].estimator;
        const double estimate = boot->estimates[m];
        const lk_ends analytical = lk_analytical_margins(estimator, boot->n, options).ends;
        double se;
        lk_ends ends;
        LK_TRY(lk_bootstrap_interval(boot, m, options, &se, &ends, error));
        const double row[LK_MEMBER_FIELDS] = {
            estimate,   boot->weights[m], estimate * analytical.lower, estimate * analytical.upper,
            ends.lower, ends.upper};
        const int first = LK_INTERVAL_FIELDS + (estimator - LK_ESTIMATOR_SD_C4) * LK_MEMBER_FIELDS;
        for (int i = 0; i < LK_MEMBER_FIELDS; i++) {
            put(out, first + i, row[i]);
        }
    }
    return LK_OK;
}

/* All that needs resampling: the ensemble's estimate and components, and a bootstrap interval. */
static lk_status put_resampled(const lk_interval_request *asked, const lk_column *x, int method,
                               fields out, lk_worker *worker) {
    const lk_interval_options *options = &asked->options;
    const bool wants_interval = asked->goal != LK_GOAL_SCALE;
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
    if (!has_margins(asked)) {
        double se;
        lk_ends ends;
        LK_TRY(lk_bootstrap_interval(&boot, boot.members, options, &se, &ends, &worker->error));
        put(out, SE, se);
        put(out, LOWER, ends.lower);
        put(out, UPPER, ends.upper);
    }
    return method == LK_ESTIMATOR_ENSEMBLE ? put_components(&boot, options, out, &worker->error)
                                           : LK_OK;
}

/* The single estimate is in place, and for a location the scaled MAD is in the field after it. */
static lk_status finish_sample(const job *all, const lk_column *x, fields out, lk_worker *worker) {
    const lk_interval_request *asked = &all->asked;
    const bool location = asked->goal == LK_GOAL_LOCATION_INTERVAL;
    const double mad = location ? out.first[out.stride] : 0;
    const int64_t n = count_present(x);
    if (asked->goal != LK_GOAL_SCALE) {
        const int count =
            LK_INTERVAL_FIELDS + (lk_has_components(asked) ? LK_MEMBERS * LK_MEMBER_FIELDS : 0);
        for (int field = SE; field < count; field++) {
            out.first[field * out.stride] = field == LEVEL ? asked->options.level : lk_missing();
        }
    }
    if (n < 2) {
        return LK_OK;
    }
    const int method = method_for(&asked->options, n);
    if (method == LK_ESTIMATOR_ENSEMBLE || (asked->goal != LK_GOAL_SCALE && !has_margins(asked))) {
        LK_TRY(put_resampled(asked, x, method, out, worker));
        LK_TRY(lk_poll(&worker->error));
    }
    if (has_margins(asked)) {
        lk_margins margins;
        if (n <= LK_MOST_SIMULATED) {
            margins = all->margins[n];
        } else {
            LK_TRY(margins_of(&asked->options, n, &margins, &worker->error));
        }
        const double origin = location ? *out.first : 0;
        const double scale = location ? mad : *out.first;
        put(out, SE, margins.se * scale);
        put(out, LOWER, origin + margins.ends.lower * scale);
        put(out, UPPER, origin + margins.ends.upper * scale);
    }
    return LK_OK;
}

static lk_status infer_samples(const void *context, const lk_call *call, int64_t first,
                               int64_t last, lk_worker *worker) {
    const job *all = context;
    LK_TRY(lk_estimate_samples(&all->panel, call, first, last, worker));
    for (int64_t index = first; index < last; index++) {
        const lk_column x = lk_call_column(call, LK_X, index);
        LK_TRY(finish_sample(all, &x, (fields){call->out + index, lk_call_samples(call)}, worker));
    }
    return LK_OK;
}

lk_status lk_reduce_intervals(const lk_interval_request *inquiry, lk_call *call) {
    const lk_interval_options *options = &inquiry->options;
    LK_TRY(lk_call_check(call, options->nan_policy));
    job all = {*inquiry, {{single_method(options)}, {LK_ESTIMATOR_MAD_SCALED}}};
    all.panel =
        lk_default_estimator_set(all.asks, inquiry->goal == LK_GOAL_LOCATION_INTERVAL ? 2 : 1);
    LK_TRY(has_margins(inquiry) && call->out != NULL ? prepare_margins(&all, call) : LK_OK);
    const int64_t typical = call->rows / lk_max(lk_call_samples(call), 1);
    const bool resamples = method_for(options, typical) == LK_ESTIMATOR_ENSEMBLE ||
                           (inquiry->goal != LK_GOAL_SCALE && !has_margins(inquiry));
    const double nanoseconds =
        resamples ? 10 * (double)options->n_boot : 2 + lk_estimator_set_nanoseconds(&all.panel);
    return lk_reduce(call, infer_samples, &all, nanoseconds);
}
