/* Hazard ratios of arms against a reference: Cox's model with the arm as its only factor.
 *
 * The partial likelihood then depends only on each arm's events and risk set at each time, so every
 * step of Newton's method is one walk over the life tables. Weights are in units of their total. */
#include "core/error.h"
#include "stats/survival/arms.h"
#include "stats/survival/cholesky.h"
#include "stats/survival/options.h"
#include "stats/survival/pooled.h"

enum { MOST_ARMS = 100, MOST_STEPS = 200, MOST_TIED_EVENTS = 100000000 };

/* What the walk over one stratum keeps for each of its arms, beside the cursor. */
typedef struct member {
    int64_t arm;
    double surviving; /* Its survivors and its events, times its relative hazard. */
    double failing;
    /* For the variance under sampling weights: */
    int64_t next_spell;
    double compensator; /* The sum so far of the baseline hazard times its part of the risk set. */
    double at_event;    /* What a row's event adds to that at this time, as Efron spreads it. */
    double part;        /* Its mean part of the risk set at this time. */
    double *history;    /* With delayed entry, every member's compensator at each of its times. */
} member;

/* One sample. Arm 0 is the reference, and arm a is that of the sample's pair a - 1. */
typedef struct model {
    const lk_comparison *job;
    const lk_pair *pairs;
    int64_t arms;
    double unit;
    /* reaches[a * arms + b]: a chain of events leads from a to b, each in an arm while the next is
     * at risk. The likelihood has a maximum in the arms that reach the reference and that it
     * reaches, and the others drop out of it in the limit. */
    bool *reaches;
    double *beta; /* Log hazard ratios. */
    double *hazard;
    double *score;
    double *step;
    double *information;
    double *residual_products; /* Of the score residuals, if they are being summed; else NULL. */
    double *residuals;
    double log_likelihood;
    bool near_ties;
    lk_cursor *cursors;
    member *members;
    int64_t count; /* Of those two. */
    lk_worker *worker;
} model;

static bool is_estimable(const model *m, int64_t arm) {
    return m->reaches[arm] && m->reaches[arm * m->arms];
}

static int64_t group_of(const model *m, int64_t arm) {
    return arm == 0 ? m->pairs->groups[0] : m->pairs[arm - 1].groups[1];
}

/* Start a walk over a stratum: of all its arms, or of the estimable ones. */
static void start_walk(model *m, int64_t start, int64_t stop, bool all) {
    m->count = 0;
    for (int64_t arm = 0; arm < m->arms; arm++) {
        const int64_t curve = lk_curve_of_group(m->job->fit, start, stop, group_of(m, arm));
        if (curve >= 0 && (all || is_estimable(m, arm))) {
            m->cursors[m->count] = (lk_cursor){&m->job->fit->curves[curve]};
            m->members[m->count++] = (member){arm};
        }
    }
}

static lk_status link_arms(model *m) {
    int64_t n_times = 0;
    double least = INFINITY;
    double greatest = 0;
    for (int64_t i = 0; i < m->count; i++) {
        n_times += m->cursors[i].curve->n_times;
        least = fmin(least, m->cursors[i].curve->time[0]);
        greatest = fmax(greatest, lk_curve_last_time(m->cursors[i].curve));
    }
    const double tolerance = lk_rounding_tolerance(n_times, least, greatest);
    double previous = -1;
    for (int64_t visited = 1;; visited++) {
        const double time = lk_next_pooled_time(m->cursors, m->count);
        if (time == INFINITY) {
            return LK_OK;
        }
        m->near_ties |= time - previous < tolerance * time;
        previous = time;
        for (int64_t i = 0; i < m->count; i++) {
            bool *row = m->reaches + m->members[i].arm * m->arms;
            for (int64_t j = 0; m->cursors[i].events > 0 && j < m->count; j++) {
                row[m->members[j].arm] |= m->cursors[j].events + m->cursors[j].survivors > 0;
            }
        }
        LK_TRY(visited % 0x4000 == 0 ? lk_poll(&m->worker->error) : LK_OK);
    }
}

/* Efron takes d tied events one after another, and leaves the fraction f = 1, (d - 1) / d, ..., 1 /
 * d of each in the risk set. These are means over those d risk sets, whose total hazard is D. */
typedef struct tie_means {
    double log_total;
    double first[2];  /* Of 1 / D and f / D. */
    double second[3]; /* Of 1 / D^2, f / D^2 and f^2 / D^2. */
} tie_means;

static void add_risk_set(double surviving, double failing, double f, double share, tie_means *to) {
    const double inverse = 1 / (surviving + f * failing);
    to->log_total -= share * log(inverse);
    to->first[0] += share * inverse;
    to->first[1] += share * f * inverse;
    to->second[0] += share * inverse * inverse;
    to->second[1] += share * f * inverse * inverse;
    to->second[2] += share * f * f * inverse * inverse;
}

/* `surviving` and `failing` add up to 1. Count weights can tie millions of events, so their risk
 * sets are taken in runs of n. Across a run f changes by under 1%, and then Gauss's three-point
 * rule for sums is exact to rounding. */
static tie_means average_ties(double surviving, double failing, int64_t ties) {
    tie_means sums = {0, {1, 1}, {1, 1, 1}};
    if (ties == 1) {
        return sums;
    }
    const double d = (double)ties;
    for (int64_t left = ties - 1; left > 0;) {
        const int64_t run = left / 128;
        if (run < 3) {
            add_risk_set(surviving, failing, (double)left-- / d, 1, &sums);
            continue;
        }
        const double n = (double)run;
        const double middle = (double)left - (n - 1) / 2;
        const double reach = sqrt((3 * n * n - 7) / 20);
        const double outer = n * (n * n - 1) / (24 * reach * reach);
        add_risk_set(surviving, failing, (middle + reach) / d, outer, &sums);
        add_risk_set(surviving, failing, middle / d, n - 2 * outer, &sums);
        add_risk_set(surviving, failing, (middle - reach) / d, outer, &sums);
        left -= run;
    }
    return (tie_means){sums.log_total / d,
                       {sums.first[0] / d, sums.first[1] / d},
                       {sums.second[0] / d, sums.second[1] / d, sums.second[2] / d}};
}

/* The number of tied events, which weigh `events` in all. Counts are copies of rows. */
static int64_t count_ties(model *m, double events) {
    if (m->job->options.ties == LK_TIES_BRESLOW) {
        return 1;
    }
    double rows = 0;
    for (int64_t i = 0; lk_fit_is_sampled(m->job->fit) && i < m->count; i++) {
        const lk_curve *curve = m->cursors[i].curve;
        for (int64_t s = m->members[i].next_spell; m->cursors[i].here && s < curve->n_spells &&
                                                   curve->spells[s].last < m->cursors[i].next;
             s++) {
            rows += curve->spells[s].event ? curve->spells[s].rows : 0;
        }
    }
    const double ties = lk_fit_is_sampled(m->job->fit) ? rows : events * (1 - 1e-12);
    return ties <= 1 ? 1 : (int64_t)ceil(fmin(ties, MOST_TIED_EVENTS));
}

/* Add one time to the likelihood, the score and the information. */
static void add_events(model *m, double events) {
    member *members = m->members;
    double surviving = 0;
    double failing = 0;
    for (int64_t i = 0; i < m->count; i++) {
        surviving += members[i].surviving = m->hazard[members[i].arm] * m->cursors[i].survivors;
        failing += members[i].failing = m->hazard[members[i].arm] * m->cursors[i].events;
    }
    const double total = surviving + failing;
    const double weight = events / m->unit;
    const tie_means means = average_ties(surviving / total, failing / total, count_ties(m, events));
    m->log_likelihood -= weight * (log(total / m->unit) + means.log_total);
    for (int64_t i = 0; i < m->count; i++) {
        member *own = &members[i];
        const double s = own->surviving /= total;
        const double f = own->failing /= total;
        const double observed = m->cursors[i].events / m->unit;
        own->part = s * means.first[0] + f * means.first[1];
        m->log_likelihood += observed * m->beta[own->arm];
        m->score[own->arm] += observed - weight * own->part;
        const double with_survivors = weight * (s * means.second[0] + f * means.second[1]);
        const double with_failures = weight * (s * means.second[1] + f * means.second[2]);
        /* The rows of the information sum to 0, which gives its diagonal without subtraction. */
        for (int64_t j = 0; j < i; j++) {
            const double product =
                with_survivors * members[j].surviving + with_failures * members[j].failing;
            m->information[own->arm * m->arms + members[j].arm] -= product;
            m->information[own->arm * (m->arms + 1)] += product;
            m->information[members[j].arm * (m->arms + 1)] += product;
        }
        if (m->residual_products != NULL) {
            own->compensator += with_survivors * (m->unit / total);
            own->at_event = (with_failures - with_survivors) * (m->unit / total);
        }
    }
}

/* Add the product of a spell's score residuals, which sum to 0 over the arms. */
static void add_spell(model *m, int64_t own, const lk_spell *spell) {
    const member *members = m->members;
    const double *history = spell->first > 0 ? members[own].history : NULL;
    memset(m->residuals, 0, (size_t)m->arms * sizeof *m->residuals);
    for (int64_t i = 0; i < m->count; i++) {
        const double at_entry = history != NULL ? history[(spell->first - 1) * m->count + i] : 0;
        const double exposure =
            members[i].compensator - at_entry + (spell->event ? members[i].at_event : 0);
        const double residual =
            m->hazard[members[own].arm] * exposure - (spell->event ? members[i].part : 0);
        if (i != own) {
            m->residuals[members[i].arm] = residual;
            m->residuals[members[own].arm] -= residual;
        }
    }
    const double weight = spell->norm / m->unit;
    lk_add_outer_product(m->residual_products, m->arms, weight * weight, m->residuals);
}

/* Move past the spells that end at this time. */
static void pass_spells(model *m) {
    for (int64_t i = 0; i < m->count; i++) {
        member *own = &m->members[i];
        const lk_curve *curve = m->cursors[i].curve;
        const int64_t k = m->cursors[i].next - 1;
        for (int64_t j = 0; m->cursors[i].here && own->history != NULL && j < m->count; j++) {
            own->history[k * m->count + j] = m->members[j].compensator;
        }
        for (; own->next_spell < curve->n_spells && curve->spells[own->next_spell].last == k;
             own->next_spell++) {
            if (m->residual_products != NULL) {
                add_spell(m, i, &curve->spells[own->next_spell]);
            }
        }
    }
}

static bool keep_histories(model *m) {
    int64_t n_times = 0;
    for (int64_t i = 0; i < m->count; i++) {
        n_times += lk_curve_has_entries(m->cursors[i].curve) ? m->cursors[i].curve->n_times : 0;
    }
    double *history =
        lk_scratch_get(&m->worker->scratch[3], n_times, (size_t)m->count * sizeof *history);
    for (int64_t i = 0; history != NULL && i < m->count; i++) {
        if (lk_curve_has_entries(m->cursors[i].curve)) {
            m->members[i].history = history;
            history += m->cursors[i].curve->n_times * m->count;
        }
    }
    return history != NULL;
}

static lk_status add_stratum(model *m) {
    const bool sampled = lk_fit_is_sampled(m->job->fit);
    if (m->residual_products != NULL && !keep_histories(m)) {
        return LK_NO_MEMORY(&m->worker->error);
    }
    for (int64_t visited = 1; lk_next_pooled_time(m->cursors, m->count) < INFINITY; visited++) {
        double events = 0;
        for (int64_t i = 0; i < m->count; i++) {
            events += m->cursors[i].events;
        }
        if (events > 0) {
            add_events(m, events);
        }
        if (sampled) {
            pass_spells(m);
        }
        LK_TRY(visited % 0x1000 == 0 ? lk_poll(&m->worker->error) : LK_OK);
    }
    return LK_OK;
}

static lk_status walk_strata(model *m, bool all, lk_status (*walk)(model *)) {
    const int64_t *bounds = m->job->fit->first + m->pairs->sample;
    for (int64_t start = bounds[0], stop; start < bounds[1]; start = stop) {
        stop = lk_stratum_end(m->job->fit, start);
        start_walk(m, start, stop, all);
        LK_TRY(m->count > 1 ? walk(m) : LK_OK);
    }
    return lk_poll_if_long(m->job->fit->n_times, &m->worker->error);
}

static lk_status find_estimable(model *m) {
    const int64_t k = m->arms;
    memset(m->reaches, 0, (size_t)(k * k) * sizeof *m->reaches);
    m->reaches[0] = true;
    LK_TRY(walk_strata(m, true, link_arms));
    for (int64_t via = 0; via < k; via++) {
        for (int64_t cell = 0; cell < k * k; cell++) {
            m->reaches[cell] |= m->reaches[cell / k * k + via] && m->reaches[via * k + cell % k];
        }
    }
    return LK_OK;
}

/* Find the likelihood and the score at `beta`, and the Cholesky factor of the information. */
static lk_status evaluate(model *m) {
    const int64_t k = m->arms;
    m->log_likelihood = 0;
    memset(m->score, 0, (size_t)k * sizeof *m->score);
    memset(m->information, 0, (size_t)(k * k) * sizeof *m->information);
    for (int64_t arm = 0; arm < k; arm++) {
        m->hazard[arm] = exp(m->beta[arm]);
    }
    LK_TRY(walk_strata(m, false, add_stratum));
    m->information[0] = 0; /* The reference is held fixed. */
    (void)lk_cholesky(m->information, k, 1e-14);
    return LK_OK;
}

/* Newton's method. A step is cut to a few units, and halved until the likelihood rises. */
static lk_status maximize(model *m, bool *converged) {
    LK_TRY(evaluate(m));
    for (int steps = 0; steps < MOST_STEPS;) {
        memcpy(m->step, m->score, (size_t)m->arms * sizeof *m->step);
        lk_cholesky_solve(m->information, m->arms, m->step);
        double longest = 0;
        for (int64_t arm = 0; arm < m->arms; arm++) {
            longest = fmax(longest, fabs(m->step[arm]));
        }
        *converged = longest < 1e-10;
        const double before = m->log_likelihood - 1e-9 * fabs(m->log_likelihood);
        double length = fmin(1, 5 / longest);
        double taken = 0;
        do {
            for (int64_t arm = 0; arm < m->arms; arm++) {
                m->beta[arm] += (length - taken) * m->step[arm];
            }
            if (*converged) {
                return LK_OK;
            }
            LK_TRY(evaluate(m));
            taken = length;
            length /= 2;
        } while (++steps < MOST_STEPS && longest > 1e-3 && !(m->log_likelihood >= before));
    }
    return LK_OK;
}

/* The totals of an arm. What needs care in it is added to `caveats`. */
static lk_arm tally(const model *m, int64_t arm, int64_t *caveats) {
    const lk_fit *fit = m->job->fit;
    lk_arm total = {group_of(m, arm), 0, 0, NAN, NAN, NAN, NAN};
    double effective = 0;
    for (int64_t c = fit->first[m->pairs->sample]; c < fit->first[m->pairs->sample + 1]; c++) {
        const lk_curve *curve = &fit->curves[c];
        if (fit->view.group[c] != total.group) {
            continue;
        }
        double events = 0;
        for (int64_t k = 0; k < curve->n_times; k++) {
            events += curve->events[k];
        }
        total.n += curve->n;
        total.events += events;
        effective += events * (curve->effective_n / curve->n);
        *caveats |= lk_caveats_of(fit, curve);
    }
    const double enough = lk_fit_is_sampled(fit) ? LK_ENOUGH_SAMPLED_EVENTS : LK_ENOUGH_EVENTS;
    *caveats |= effective < enough * (1 - 1e-9) ? LK_CAVEAT_FEW_EVENTS : 0;
    return total;
}

static lk_inference infer(model *m, int64_t arm, bool converged) {
    const lk_survival_options *options = &m->job->options;
    const bool higher = m->reaches[arm * m->arms];
    if (!is_estimable(m, arm)) {
        lk_inference limit = lk_inference_of(higher ? INFINITY : m->reaches[arm] ? 0 : NAN, NAN);
        limit.note =
            isnan(limit.estimate) ? LK_NOTE_NEVER_AT_RISK_TOGETHER : LK_NOTE_INFINITE_HAZARD_RATIO;
        return limit;
    }
    if (!converged || m->information[arm * (m->arms + 1)] == 0) {
        lk_inference unsolved = lk_inference_of(NAN, NAN);
        unsolved.note = LK_NOTE_NO_CONVERGENCE;
        return unsolved;
    }
    double *column = m->step; /* Of the inverse of the information. */
    memset(column, 0, (size_t)m->arms * sizeof *column);
    column[arm] = 1;
    lk_cholesky_solve(m->information, m->arms, column);
    const double variance = m->residual_products != NULL
                                ? lk_quadratic_form(m->residual_products, m->arms, column)
                                : column[arm] / m->unit;
    const double ratio = exp(m->beta[arm]);
    lk_inference result = lk_inference_of(ratio, ratio * sqrt(variance));
    result.df = INFINITY;
    lk_infer_by_wald(true, lk_null_of(options), lk_two_sided_level(options), &result);
    lk_apply_alternative(options, false, &result);
    lk_add_note(&result, result.se == 0, LK_NOTE_NO_VARIATION);
    return result;
}

static lk_status fit_sample(void *context, int64_t sample, lk_worker *worker) {
    const lk_comparison *job = context;
    const int64_t first = job->offsets[sample];
    const int64_t k = job->offsets[sample + 1] - first + 1;
    model m = {job, job->pairs + first, k, .worker = worker};
    if (m.pairs->groups[0] < 0) {
        return LK_OK;
    }
    m.beta = lk_scratch_get(&worker->scratch[0], k * (3 * k + 5), sizeof *m.beta);
    m.cursors = lk_scratch_get(&worker->scratch[1], k, sizeof *m.cursors);
    m.members = lk_scratch_get(&worker->scratch[2], k, sizeof *m.members);
    if (m.beta == NULL || m.cursors == NULL || m.members == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    memset(m.beta, 0, (size_t)(k * (3 * k + 5)) * sizeof *m.beta);
    m.hazard = m.beta + k;
    m.score = m.hazard + k;
    m.step = m.score + k;
    m.residuals = m.step + k;
    m.information = m.residuals + k;
    m.reaches = (bool *)(m.information + 2 * k * k);
    for (int64_t c = job->fit->first[sample]; c < job->fit->first[sample + 1]; c++) {
        m.unit += job->fit->curves[c].n;
    }
    bool converged = false;
    LK_TRY(find_estimable(&m));
    LK_TRY(maximize(&m, &converged));
    if (lk_fit_is_sampled(job->fit)) {
        m.residual_products = m.information + k * k;
        LK_TRY(evaluate(&m));
    }
    int64_t of_reference = m.near_ties ? LK_CAVEAT_NEAR_TIES : 0;
    const lk_arm reference = tally(&m, 0, &of_reference);
    for (int64_t arm = 1, index = first; arm < k; arm++, index++) {
        job->out[index] = infer(&m, arm, converged);
        job->out[index].note |= of_reference;
        const lk_arm other = tally(&m, arm, &job->out[index].note);
        const bool skewed =
            !lk_fit_is_sampled(job->fit) &&
            (lk_is_too_skewed(&job->options, other.events, other.n, reference.n) ||
             lk_is_too_skewed(&job->options, reference.events, reference.n, other.n));
        job->out[index].note |= skewed ? LK_CAVEAT_FEW_EVENTS : 0;
        if (job->arms != NULL) {
            job->arms[2 * index] = reference;
            job->arms[2 * index + 1] = other;
        }
    }
    return LK_OK;
}

static lk_status fit_samples(lk_comparison *job, lk_error *error) {
    const lk_fit *fit = job->fit;
    for (int64_t s = 0; s < fit->view.samples; s++) {
        double events = 0;
        for (int64_t c = fit->first[s]; c < fit->first[s + 1]; c++) {
            for (int64_t k = 0; !lk_fit_is_sampled(fit) && k < fit->curves[c].n_times; k++) {
                events += fit->curves[c].events[k];
            }
        }
        const bool many_arms = job->offsets[s + 1] - job->offsets[s] >= MOST_ARMS;
        if (many_arms ||
            (events > (double)MOST_TIED_EVENTS && job->options.ties == LK_TIES_EFRON)) {
            const lk_place where = lk_place_of_sample(s, fit->view.samples);
            return many_arms ? LK_INVALID(error,
                                          "group has more than %d labels%s; if it is a measurement "
                                          "or an identifier, cut it into a few classes",
                                          MOST_ARMS, where.text)
                             : LK_INVALID(error,
                                          "the weights count more than 1e8 events%s, which "
                                          "ties='efron' would take one by one; use ties='breslow', "
                                          "or weight_kind='sampling' if they are not counts",
                                          where.text);
        }
    }
    const double n_times = (double)(fit->n_times + 20 * fit->view.count);
    return lk_for_each(fit->view.samples, 100 * n_times, fit_sample, job, error);
}

lk_status lk_hazard_ratio(const lk_curves *curves, const lk_survival_options *options,
                          lk_inference *out, lk_arm *arms, lk_error *error) {
    lk_comparison job = {.fit = lk_fit_of(curves), .out = out, .arms = arms};
    LK_TRY(lk_survival_begin(curves, true, options, out, &job.options, error));
    job.options.contrast = LK_CONTRAST_RATIO;
    job.options.method = LK_TEST_WALD;
    LK_TRY(lk_check_contrast(&job.options, error));
    return lk_compare_arms(&job, fit_samples, error);
}
