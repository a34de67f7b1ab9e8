/* The cumulative incidence of one cause at a time, and its area up to a horizon (Aalen and Johansen
 * 1978), with the infinitesimal jackknife's standard errors.
 *
 * Both are the mean of a payoff that a subject gets for an event of that cause: 1, or the time left
 * to tau. At each time a row at risk moves the estimate by S / R times a difference of expected
 * payoffs: that given what happens to it there, less that of all who are at risk. */
#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/causes.h"
#include "stats/survival/options.h"
#include "stats/survival/pointwise_interval.h"

typedef struct incidence_job {
    const lk_fit *fit;
    lk_survival_options options;
    lk_cohorts cohorts;
    double time;
    bool area;
    int64_t of;
    double *horizons; /* Of each sample, if tau was left out. */
    lk_inference *out;
} incidence_job;

/* The first `count` times of a table. Payoffs are in units of the greatest. */
typedef struct payoffs {
    const lk_all_causes *table;
    int64_t count;
    double tau;       /* For the area, and else NaN. */
    double *expected; /* [k]: among those who reach time k. It has one more, which is 0. */
    double *leverage; /* [k]: S / R, with R in units of the total weight. */
} payoffs;

static double payoff_at(const payoffs *p, int64_t k) {
    return isnan(p->tau) ? 1 : p->tau > 0 ? (p->tau - p->table->time[k]) / p->tau : 0;
}

/* Returns the survival after those times. */
static double expect(const payoffs *p) {
    const lk_all_causes *table = p->table;
    p->expected[p->count] = 0;
    for (int64_t k = p->count - 1; k >= 0; k--) {
        const double later = p->expected[k + 1];
        const double sum = table->own[k] * payoff_at(p, k) + table->survivors[k] * later;
        p->expected[k] =
            table->events[k] > 0 ? sum / (table->events[k] + table->survivors[k]) : later;
    }
    double survival = 1;
    for (int64_t k = 0; k < p->count; k++) {
        const double at_risk = table->events[k] + table->survivors[k];
        p->leverage[k] = table->events[k] > 0 ? survival * (table->n / at_risk) : 0;
        survival *= table->events[k] > 0 ? table->survivors[k] / at_risk : 1;
    }
    return survival;
}

/* For counts without delayed entry, the influences at different times are uncorrelated. */
static double variance_of_counts(const payoffs *p) {
    const lk_all_causes *table = p->table;
    double sum = 0;
    for (int64_t k = 0; k < p->count; k++) {
        const double of_cause = payoff_at(p, k) - p->expected[k];
        const double of_survivor = p->expected[k + 1] - p->expected[k];
        const double squares =
            table->own[k] * of_cause * of_cause +
            fmax(table->events[k] - table->own[k], 0) * p->expected[k] * p->expected[k] +
            table->survivors[k] * of_survivor * of_survivor;
        sum += (p->leverage[k] / table->n) * (p->leverage[k] / table->n * squares);
    }
    return sum;
}

/* `survived` is scratch for `count + 1` sums of a survivor's influence. */
static double variance_of_spells(const payoffs *p, int64_t cause, int64_t censoring,
                                 double *survived) {
    survived[0] = 0;
    for (int64_t k = 0; k < p->count; k++) {
        survived[k + 1] = survived[k] + p->leverage[k] * (p->expected[k + 1] - p->expected[k]);
    }
    double sum = 0;
    for (const lk_exit *row = p->table->exits; row < p->table->exits + p->table->n_exits; row++) {
        const bool fails = row->curve != censoring && row->last < p->count;
        double influence =
            survived[lk_min(row->last + !fails, p->count)] - survived[lk_min(row->first, p->count)];
        if (fails) {
            const double payoff = row->curve == cause ? payoff_at(p, row->last) : 0;
            influence += p->leverage[row->last] * (payoff - p->expected[row->last]);
        }
        sum += (row->weight * influence) * (row->weight * influence);
    }
    return sum;
}

static void set_limits(const incidence_job *job, double tau, lk_inference *out) {
    const double z = lk_critical_value(job->options.level, INFINITY);
    out->df = INFINITY;
    if (job->area || out->estimate == 0) {
        lk_wald_limits(false, z, out);
        out->lower = out->lower < 0 ? 0 : out->lower;
        out->upper = out->upper > tau ? tau : out->upper;
        return;
    }
    const double log_se = out->se / out->estimate;
    const lk_km_state state = {out->estimate, fmax(1 - out->estimate, 0), log_se * log_se};
    const lk_pointwise_interval limits =
        lk_pointwise_interval_at(&state, job->options.transform, z);
    out->lower = limits.lower;
    out->upper = limits.upper;
}

/* As lk_has_thin_start, for the events of any cause. */
static bool has_thin_start(const lk_all_causes *table, double end) {
    double thinnest = INFINITY;
    bool thin = false;
    for (int64_t k = 0; table->exits != NULL && !thin && k < table->n_times; k++) {
        const double at_risk = table->events[k] + table->survivors[k];
        thin = lk_outgrows_thin_start(at_risk * (table->effective_n / table->n),
                                      table->events[k] > 0 && table->time[k] <= end, &thinnest);
    }
    return thin;
}

static lk_status estimate_cohort(void *context, int64_t index, lk_worker *worker) {
    const incidence_job *job = context;
    const lk_fit *fit = job->fit;
    const lk_cohort *cohort = &job->cohorts.items[index];
    const int64_t sample = fit->view.sample[cohort->curves[0]];
    const double time = job->horizons != NULL ? job->horizons[sample] : job->time;
    lk_all_causes table;
    LK_TRY(lk_pool_causes(fit, cohort, &table, worker));
    int64_t cause = -1;
    for (int64_t i = 0; i < cohort->count; i++) {
        cause = fit->view.cause[cohort->curves[i]] == job->of ? cohort->curves[i] : cause;
    }
    lk_choose_cause(&table, cause < 0 ? &(lk_curve){0} : &fit->curves[cause]);
    payoffs p = {&table, 0, job->area ? time : NAN};
    double events = 0;
    for (; p.count < table.n_times && table.time[p.count] <= time; p.count++) {
        events += table.own[p.count];
    }
    p.expected = lk_scratch_get(&worker->scratch[2], p.count + 1, 3 * sizeof *p.expected);
    if (p.expected == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    p.leverage = p.expected + p.count + 1;
    const double survival = expect(&p);
    lk_inference *out = &job->out[lk_result_index(fit, cohort->curves[0])];
    if (!job->area && time > cohort->last_time && survival > 0) {
        *out = lk_inference_of(NAN, NAN);
        out->note = LK_NOTE_PAST_FOLLOW_UP | table.caveats;
        return LK_OK;
    }
    const double variance = table.exits == NULL ? variance_of_counts(&p)
                                                : variance_of_spells(&p, cause, cohort->censoring,
                                                                     p.leverage + p.count + 1);
    const double unit = job->area ? time : 1;
    *out = lk_inference_of(unit * p.expected[0], unit * sqrt(variance));
    out->tau = job->area ? time : NAN;
    set_limits(job, time, out);
    lk_add_note(out, cause < 0, LK_NOTE_NO_SUCH_CAUSE);
    lk_add_note(out, out->se == 0, LK_NOTE_NO_VARIATION);
    lk_add_note(out, has_thin_start(&table, time), LK_NOTE_THIN_START);
    const double enough = lk_fit_is_sampled(fit) ? LK_ENOUGH_SAMPLED_EVENTS : LK_ENOUGH_EVENTS;
    const bool few = out->se > 0 && events * (table.effective_n / table.n) < enough * (1 - 1e-9);
    out->note |= table.caveats | (few ? LK_CAVEAT_FEW_EVENTS : 0);
    return LK_OK;
}

/* Refuse a tau past the follow-up of a group, or find the default of each sample. */
static lk_status settle_horizons(incidence_job *job, lk_error *error) {
    const lk_fit *fit = job->fit;
    if (isnan(job->time)) {
        job->horizons = lk_alloc(fit->view.samples, sizeof *job->horizons);
        LK_TRY(job->horizons == NULL ? LK_NO_MEMORY(error) : LK_OK);
    }
    const lk_cohort *shortest = NULL;
    for (int64_t i = 0, previous = -1; i < job->cohorts.count; i++) {
        const lk_cohort *cohort = &job->cohorts.items[i];
        const int64_t sample = fit->view.sample[cohort->curves[0]];
        if (job->horizons != NULL) {
            job->horizons[sample] =
                fmin(sample == previous ? job->horizons[sample] : INFINITY, cohort->last_time);
        }
        previous = sample;
        const bool open_ended =
            cohort->censoring >= 0 &&
            lk_curve_last_time(&fit->curves[cohort->censoring]) == cohort->last_time;
        if (open_ended && !job->options.extend &&
            cohort->last_time < (shortest ? shortest->last_time : job->time)) {
            shortest = cohort;
        }
    }
    return shortest == NULL ? LK_OK
                            : lk_refuse_horizon(fit, shortest->censoring, job->time,
                                                shortest->last_time, &job->options, error);
}

static lk_status run(incidence_job *job, int64_t censored, const lk_survival_options *options,
                     lk_error *error) {
    const lk_curves *curves = (const lk_curves *)job->fit;
    LK_TRY(lk_incidence_begin(curves, censored, options, job->out, &job->options, error));
    LK_TRY(job->area ? lk_check_tau(job->time, error) : lk_check_survival_time(job->time, error));
    if (job->of < -1 || job->of >= curves->causes.length || (job->of >= 0 && job->of == censored)) {
        return LK_INVALID(error,
                          "of is %lld; use a row of the %lld causes other than censored, or -1",
                          (long long)job->of, (long long)curves->causes.length);
    }
    lk_status status = lk_find_cohorts(job->fit, censored, &job->cohorts, error);
    status = status == LK_OK && job->area ? settle_horizons(job, error) : status;
    if (status == LK_OK) {
        lk_fill_missing(job->out, curves->samples * curves->groups);
        const double n_times = (double)(job->fit->n_times + 20 * curves->count);
        status = lk_for_each(job->cohorts.count, 20 * n_times, estimate_cohort, job, error);
    }
    lk_free_cohorts(&job->cohorts);
    lk_free(job->horizons);
    return status;
}

lk_status lk_incidence_at(const lk_curves *curves, double t, int64_t of, int64_t censored,
                          const lk_survival_options *options, lk_inference *out, lk_error *error) {
    incidence_job job = {lk_fit_of(curves), .time = t, .of = of, .out = out};
    return run(&job, censored, options, error);
}

lk_status lk_time_lost(const lk_curves *curves, double tau, int64_t of, int64_t censored,
                       const lk_survival_options *options, lk_inference *out, lk_error *error) {
    incidence_job job = {lk_fit_of(curves), .time = tau, .area = true, .of = of, .out = out};
    return run(&job, censored, options, error);
}
