/* The log-rank test and its Fleming-Harrington weighted forms, within strata. One sweep over the
 * pooled times of each stratum sums the observed and expected events and their covariance. */
#include "stats/survival/logrank.h"

#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/arms.h"
#include "stats/survival/logrank_score.h"
#include "stats/survival/options.h"

/* The index of `group` among `count` ascending groups, or where it would be inserted. */
static int64_t index_of(const lk_tally *listed, int64_t count, int64_t group) {
    int64_t low = 0;
    while (low < count) {
        const int64_t middle = low + (count - low) / 2;
        if (listed[middle].group < group) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* Start the tallies of a sample, which has room for one for each of its curves. */
static lk_status list_groups(const lk_fit *fit, int64_t sample, const lk_survival_options *options,
                             lk_tally *listed, lk_error *error) {
    int64_t groups[LK_MOST_ARMS + 1];
    int64_t count;
    LK_TRY(lk_list_arms(fit, sample, options, groups, &count, error));
    for (int64_t i = 0; i < fit->first[sample + 1] - fit->first[sample]; i++) {
        listed[i] = (lk_tally){.group = i < count ? groups[i] : -1};
    }
    return LK_OK;
}

/* Move the cursors past `time`, and sum the events and the risk set there. */
static void advance(lk_group_cursor *cursors, int64_t count, double time, double *events,
                    double *at_risk) {
    for (int64_t a = 0; a < count; a++) {
        lk_group_cursor *m = &cursors[a];
        m->proportion = m->events = 0;
        m->here = false;
        if (m->next < m->curve.n_times) {
            m->here = m->curve.time[m->next] <= time;
            m->proportion = m->curve.events[m->next] + lk_curve_survivors(&m->curve, m->next);
            m->events = m->curve.events[m->next] * (double)m->here;
            m->next += m->here;
        }
        *events += m->events;
        *at_risk += m->proportion;
    }
}

/* Add a time with events. `variance` is the factor of its hypergeometric covariance. */
static void add_events(lk_group_cursor *cursors, int64_t count, double events, double at_risk,
                       double weight, double variance, const lk_score *total) {
    for (int64_t a = count - 1; a >= 0; a--) {
        lk_group_cursor *m = &cursors[a];
        m->proportion /= at_risk;
        m->observed += weight * m->events;
        m->expected += weight * events * m->proportion;
        m->unweighted += events * m->proportion;
        m->excess += weight * (m->events - events * m->proportion);
        double *row = total->cross + m->index * total->groups;
        for (int64_t b = a + 1; b < count; b++) {
            row[cursors[b].index] += variance * m->proportion * cursors[b].proportion;
        }
    }
}

static lk_status sweep_stratum(lk_group_cursor *cursors, int64_t count,
                               const lk_survival_options *options, lk_score *total,
                               lk_error *error) {
    const bool weighted = options->rho != 0 || options->gamma != 0;
    const bool sampled = total->unit > 0;
    const int64_t times_between_polls = 1 + 0x400000 / (count * count);
    double survival = 1;
    double failure = 0;
    double previous = -1;
    for (int64_t until_poll = times_between_polls;; until_poll--) {
        double time = INFINITY;
        for (int64_t a = 0; a < count; a++) {
            const lk_group_cursor *m = &cursors[a];
            const double own = m->next < m->curve.n_times ? m->curve.time[m->next] : INFINITY;
            time = own < time ? own : time;
        }
        if (time == INFINITY) {
            return LK_OK;
        }
        total->near_ties |= time - previous < total->tolerance * time;
        previous = time;
        double events = 0;
        double at_risk = 0;
        advance(cursors, count, time, &events, &at_risk);
        if (until_poll <= 0) {
            LK_TRY(lk_poll(error));
            until_poll = times_between_polls;
        }
        double weight = 1;
        if (events > 0) {
            if (weighted) {
                weight = (options->rho == 0 ? 1 : pow(survival, options->rho)) *
                         (options->gamma == 0 ? 1 : pow(failure, options->gamma));
                failure += survival * (events / at_risk);
                survival *= (at_risk - events) / at_risk;
            }
            const double variance =
                at_risk > 1 && !sampled
                    ? weight * weight * events * ((at_risk - events) / (at_risk - 1))
                    : 0;
            add_events(cursors, count, events, at_risk, weight, variance, total);
        }
        if (sampled) {
            until_poll -= lk_score_add_jackknife(total, cursors, count, weight,
                                                 events > 0 ? events / at_risk : 0);
        }
    }
}

/* The same for two groups with rho = gamma = 0 and no sampling weights, with no branch that depends
 * on the data. */
static lk_status sweep_two_groups(lk_group_cursor *pair, lk_score *total, lk_error *error) {
    const lk_curve a = pair[0].curve;
    const lk_curve b = pair[1].curve;
    int64_t i = 0;
    int64_t j = 0;
    double observed[2] = {0, 0};
    double expected[2] = {0, 0};
    double excess = 0;
    double cross = 0;
    /* The bits of two close times differ by their gap in units of the last place. */
    const uint64_t rounding = (uint64_t)(total->tolerance * 0x1p52);
    bool near_ties = false;
    for (int64_t step = 1; i < a.n_times && j < b.n_times; step++) {
        const int64_t here[2] = {lk_to_bits(a.time[i]) <= lk_to_bits(b.time[j]),
                                 lk_to_bits(b.time[j]) <= lk_to_bits(a.time[i])};
        const int64_t gap = (int64_t)(lk_to_bits(a.time[i]) - lk_to_bits(b.time[j]));
        near_ties |= (uint64_t)(gap < 0 ? -gap : gap) - 1 < rounding;
        const double risks[2] = {a.events[i] + lk_curve_survivors(&a, i),
                                 b.events[j] + lk_curve_survivors(&b, j)};
        const double own[2] = {a.events[i] * (double)here[0], b.events[j] * (double)here[1]};
        const double events = own[0] + own[1];
        const double at_risk = risks[0] + risks[1];
        if (at_risk > 0) {
            const double proportions[2] = {risks[0] / at_risk, risks[1] / at_risk};
            observed[0] += own[0];
            observed[1] += own[1];
            expected[0] += events * proportions[0];
            expected[1] += events * proportions[1];
            excess += own[0] * proportions[1] - own[1] * proportions[0];
            cross += at_risk > 1 ? events * ((at_risk - events) / (at_risk - 1)) * proportions[0] *
                                       proportions[1]
                                 : 0;
        }
        i += here[0];
        j += here[1];
        LK_TRY(step % 0x400000 == 0 ? lk_poll(error) : LK_OK);
    }
    for (int side = 0; side < 2; side++) {
        lk_group_cursor *m = &pair[side];
        const int64_t alone_from = side == 0 ? i : j;
        double late = 0; /* Once a group is alone, its events are just as expected. */
        for (int64_t k = alone_from; k < m->curve.n_times; k++) {
            late += m->curve.events[k];
        }
        m->observed = observed[side] + late;
        m->expected = m->unweighted = expected[side] + late;
        m->excess = side == 0 ? excess : -excess;
    }
    total->cross[pair[0].index * total->groups + pair[1].index] += cross;
    total->near_ties |= near_ties;
    return LK_OK;
}

static lk_status add_stratum(const lk_fit *fit, int64_t first, int64_t count,
                             lk_group_cursor *cursors, const lk_survival_options *options,
                             lk_score *total, lk_worker *worker) {
    int64_t n_times = 0;
    double least = INFINITY;
    double greatest = 0;
    for (int64_t a = 0; a < count; a++) {
        const lk_curve *curve = &fit->curves[first + a];
        cursors[a] = (lk_group_cursor){
            .curve = *curve,
            .index = index_of(total->listed, total->groups, fit->view.group[first + a])};
        n_times += curve->n_times;
        least = fmin(least, curve->time[0]);
        greatest = fmax(greatest, lk_curve_last_time(curve));
    }
    total->tolerance = lk_rounding_tolerance(n_times, least, greatest);
    const bool sampled = lk_fit_is_sampled(fit);
    if (sampled && !lk_score_start_jackknife(cursors, count, &worker->scratch[2])) {
        return LK_NO_MEMORY(&worker->error);
    }
    const bool common = count == 2 && options->rho == 0 && options->gamma == 0 && !sampled;
    LK_TRY(common ? sweep_two_groups(cursors, total, &worker->error)
                  : sweep_stratum(cursors, count, options, total, &worker->error));
    for (int64_t a = 0; a < count; a++) {
        lk_logrank_group *totals = &total->listed[cursors[a].index].totals;
        totals->n += cursors[a].curve.n;
        totals->observed += cursors[a].observed;
        totals->expected += cursors[a].expected;
        total->excess[cursors[a].index] += cursors[a].excess / (sampled ? total->unit : 1);
        total->expected[cursors[a].index] +=
            cursors[a].unweighted * (cursors[a].curve.effective_n / cursors[a].curve.n);
    }
    return LK_OK;
}

/* The chi-square statistic, by Gaussian elimination of one group after another. Each pivot is taken
 * as the sum of the other entries of its row (Grassmann, Taksar and Heyman 1985), so nothing is
 * subtracted. A pivot is then 0 exactly when its group is the last of a set of groups that were at
 * risk together, so the rank needs no tolerance. Only the jackknife's entries
 * have both signs, and need one. */
static lk_inference eliminate(const lk_score *total) {
    const int64_t k = total->groups;
    lk_inference result = lk_inference_of(NAN, NAN);
    double statistic = 0;
    result.df = 0;
    for (int64_t a = 0; a < k; a++) {
        const double *row = total->cross + a * k;
        double pivot = 0;
        for (int64_t b = a + 1; b < k; b++) {
            pivot += row[b];
        }
        if (pivot <= row[a]) {
            continue;
        }
        statistic += total->excess[a] / pivot * total->excess[a];
        result.df++;
        for (int64_t b = a + 1; b < k; b++) {
            const double proportion = row[b] / pivot;
            total->excess[b] += proportion * total->excess[a];
            for (int64_t c = b + 1; c < k; c++) {
                total->cross[b * k + c] += proportion * row[c];
            }
        }
    }
    if (result.df > 0) {
        result.statistic = statistic;
        result.pvalue = lk_chi2_sf(statistic, result.df);
    }
    lk_add_note(&result, result.df == 0, LK_NOTE_NOT_COMPARABLE);
    return result;
}

typedef struct logrank_job {
    const lk_fit *fit;
    lk_survival_options options;
    lk_inference *out;
    lk_tally *listed;
} logrank_job;

static lk_status test_sample(void *context, int64_t sample, lk_worker *worker) {
    const logrank_job *job = context;
    const lk_fit *fit = job->fit;
    const int64_t first = fit->first[sample];
    const int64_t end = fit->first[sample + 1];
    lk_score total = {.listed = job->listed + first};
    while (first + total.groups < end && total.listed[total.groups].group >= 0) {
        total.groups++;
    }
    if (total.groups == 0) {
        lk_fill_missing(&job->out[sample], 1);
        return LK_OK;
    }
    const int64_t sums = total.groups * (total.groups + 3);
    lk_group_cursor *cursors = lk_scratch_get(&worker->scratch[0], total.groups, sizeof *cursors);
    total.excess = lk_scratch_get(&worker->scratch[1], sums, sizeof *total.excess);
    if (cursors == NULL || total.excess == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    memset(total.excess, 0, (size_t)sums * sizeof *total.excess);
    total.expected = total.excess + total.groups;
    total.residuals = total.expected + total.groups;
    total.cross = total.residuals + total.groups;
    int64_t caveats = 0;
    for (int64_t c = first; c < end; c++) {
        total.unit += lk_fit_is_sampled(fit) ? fit->curves[c].n : 0;
        caveats |= lk_caveats_of(fit, &fit->curves[c]);
    }
    for (int64_t start = first, stop; start < end; start = stop) {
        stop = lk_stratum_end(fit, start);
        LK_TRY(add_stratum(fit, start, stop - start, cursors, &job->options, &total, worker));
        LK_TRY(stop < end ? lk_poll(&worker->error) : LK_OK);
    }
    job->out[sample] = eliminate(&total);
    const double enough = lk_fit_is_sampled(fit) ? LK_ENOUGH_SAMPLED_EVENTS : LK_ENOUGH_EVENTS;
    for (int64_t a = 0; a < total.groups && job->out[sample].df > 0; a++) {
        caveats |= total.expected[a] < enough ? LK_CAVEAT_FEW_EVENTS : 0;
    }
    job->out[sample].note |= caveats | (total.near_ties ? LK_CAVEAT_NEAR_TIES : 0);
    return LK_OK;
}

lk_status lk_logrank_tallies(const lk_curves *curves, const lk_survival_options *options,
                             lk_inference *out, lk_tally *listed, lk_error *error) {
    logrank_job job = {.fit = lk_fit_of(curves), .out = out, .listed = listed};
    LK_TRY(lk_survival_begin(curves, true, options, out, &job.options, error));
    LK_TRY(lk_check_grouped(job.fit, error));
    if (job.fit->traits.fractional && !lk_fit_is_sampled(job.fit)) {
        return LK_INVALID(
            error,
            "the log-rank variance counts whole subjects, but these have fractional weights; if "
            "they are survey or propensity weights, pass weight_kind='sampling'");
    }
    for (int64_t s = 0; s < curves->samples; s++) {
        LK_TRY(list_groups(job.fit, s, &job.options, listed + job.fit->first[s], error));
    }
    const double n_times = (double)(job.fit->n_times + 20 * curves->count);
    return lk_for_each(curves->samples, 10 * n_times, test_sample, &job, error);
}

lk_status lk_logrank(const lk_curves *curves, const lk_survival_options *options, lk_inference *out,
                     lk_logrank_group *groups, lk_error *error) {
    lk_survival_options checked;
    LK_TRY(lk_survival_begin(curves, true, options, out, &checked, error));
    lk_tally *listed = lk_alloc(curves->count, sizeof *listed);
    const lk_status status = listed == NULL
                                 ? LK_NO_MEMORY(error)
                                 : lk_logrank_tallies(curves, &checked, out, listed, error);
    if (status == LK_OK && groups != NULL) {
        memset(groups, 0, (size_t)(curves->samples * curves->groups) * sizeof *groups);
        for (int64_t c = 0; c < curves->count; c++) {
            if (listed[c].group >= 0) {
                groups[curves->sample[c] * curves->groups + listed[c].group] = listed[c].totals;
            }
        }
    }
    lk_free(listed);
    return status;
}
