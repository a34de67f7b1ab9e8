#include "stats/survival/logrank.h"

#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/inference.h"
#include "stats/survival/options.h"

/* The covariance matrix has the square of this many entries, and each event visits half of them. */
enum { MAX_GROUPS = 1000 };

/* The place of `group` among `count` ascending groups, or where it would go. */
static int64_t place_of(const lk_tally *tallies, int64_t count, int64_t group) {
    int64_t low = 0;
    while (low < count) {
        const int64_t middle = low + (count - low) / 2;
        if (tallies[middle].group < group) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* List the groups of a sample in its tallies. */
static lk_status list_groups(const lk_fit *fit, int64_t sample, const lk_survival_options *options,
                             lk_tally *tallies, lk_error *error) {
    const int64_t first = fit->first[sample];
    const int64_t curves = fit->first[sample + 1] - first;
    int64_t count = 0;
    for (int64_t c = 0; c < curves && count <= MAX_GROUPS; c++) {
        const int64_t group = fit->view.group[first + c];
        const int64_t place = place_of(tallies, count, group);
        tallies[c].group = -1;
        if (place == count || tallies[place].group != group) {
            memmove(tallies + place + 1, tallies + place,
                    (size_t)(count++ - place) * sizeof *tallies);
            tallies[place] = (lk_tally){.group = group};
        }
    }
    if (count != 1 && count <= MAX_GROUPS) {
        return LK_OK;
    }
    const lk_place where = lk_place_of_sample(sample, fit->view.samples);
    if (count == 1) {
        const lk_text name = lk_text_of_group(fit, options, tallies[0].group);
        return lk_refuse_lone_arm(name.text, where.text, error);
    }
    return LK_INVALID(error,
                      "group has more than %d labels%s; if it is a measurement or an identifier, "
                      "cut it into a few classes",
                      MAX_GROUPS, where.text);
}

/* One group of a stratum, as time passes. */
typedef struct member {
    lk_curve curve;
    int64_t next; /* Its knot. */
    int64_t place;
    double share; /* Of those at risk. */
    double events;
    double observed;
    double expected;
    double excess; /* Their difference, summed on its own for its digits. */
} member;

/* The sums over the strata of one sample. The covariance of the excesses has -links[a][b] off its
 * diagonal, and its rows sum to 0. Only a < b is filled in. */
typedef struct score {
    int64_t groups;
    lk_tally *tallies;
    double *excess;
    double *links;
} score;

static lk_status walk_stratum(member *members, int64_t count, const lk_survival_options *options,
                              const score *total, lk_error *error) {
    const bool weighted = options->rho != 0 || options->gamma != 0;
    const int64_t times_between_polls = 1 + 0x400000 / (count * count);
    double survival = 1;
    double fallen = 0;
    for (int64_t until_poll = times_between_polls;; until_poll--) {
        double time = INFINITY;
        for (int64_t a = 0; a < count; a++) {
            const member *m = &members[a];
            const double own = m->next < m->curve.knots ? m->curve.time[m->next] : INFINITY;
            time = own < time ? own : time;
        }
        if (time == INFINITY) {
            return LK_OK;
        }
        double events = 0;
        double at_risk = 0;
        for (int64_t a = 0; a < count; a++) {
            member *m = &members[a];
            m->share = m->events = 0;
            if (m->next < m->curve.knots) {
                const int64_t here = m->curve.time[m->next] <= time;
                m->share = m->curve.events[m->next] + lk_curve_rest(&m->curve, m->next);
                m->events = m->curve.events[m->next] * (double)here;
                m->next += here;
            }
            events += m->events;
            at_risk += m->share;
        }
        if (until_poll == 0) {
            LK_TRY(lk_poll(error));
            until_poll = times_between_polls;
        }
        if (events == 0) {
            continue;
        }
        double weight = 1;
        if (weighted) {
            weight = (options->rho == 0 ? 1 : pow(survival, options->rho)) *
                     (options->gamma == 0 ? 1 : pow(fallen, options->gamma));
            fallen += survival * (events / at_risk);
            survival *= (at_risk - events) / at_risk;
        }
        const double spread =
            at_risk > 1 ? weight * weight * events * ((at_risk - events) / (at_risk - 1)) : 0;
        for (int64_t a = count - 1; a >= 0; a--) {
            member *m = &members[a];
            m->share /= at_risk;
            m->observed += weight * m->events;
            m->expected += weight * events * m->share;
            m->excess += weight * (m->events - events * m->share);
            double *row = total->links + m->place * total->groups;
            for (int64_t b = a + 1; b < count; b++) {
                row[members[b].place] += spread * m->share * members[b].share;
            }
        }
    }
}

/* The same for two groups without weights, with no branch that depends on the data. */
static lk_status walk_pair(member *pair, const score *total, lk_error *error) {
    const lk_curve a = pair[0].curve;
    const lk_curve b = pair[1].curve;
    int64_t i = 0;
    int64_t j = 0;
    double observed[2] = {0, 0};
    double expected[2] = {0, 0};
    double excess = 0;
    double link = 0;
    for (int64_t step = 1; i < a.knots && j < b.knots; step++) {
        const int64_t here[2] = {lk_to_bits(a.time[i]) <= lk_to_bits(b.time[j]),
                                 lk_to_bits(b.time[j]) <= lk_to_bits(a.time[i])};
        const double risks[2] = {a.events[i] + lk_curve_rest(&a, i),
                                 b.events[j] + lk_curve_rest(&b, j)};
        const double own[2] = {a.events[i] * (double)here[0], b.events[j] * (double)here[1]};
        const double events = own[0] + own[1];
        const double at_risk = risks[0] + risks[1];
        if (at_risk > 0) {
            const double shares[2] = {risks[0] / at_risk, risks[1] / at_risk};
            observed[0] += own[0];
            observed[1] += own[1];
            expected[0] += events * shares[0];
            expected[1] += events * shares[1];
            excess += own[0] * shares[1] - own[1] * shares[0];
            link += at_risk > 1
                        ? events * ((at_risk - events) / (at_risk - 1)) * shares[0] * shares[1]
                        : 0;
        }
        i += here[0];
        j += here[1];
        LK_TRY(step % 0x400000 == 0 ? lk_poll(error) : LK_OK);
    }
    for (int side = 0; side < 2; side++) {
        member *m = &pair[side];
        const int64_t alone_from = side == 0 ? i : j;
        double late = 0; /* Once a group is alone, its events are just as expected. */
        for (int64_t k = alone_from; k < m->curve.knots; k++) {
            late += m->curve.events[k];
        }
        m->observed = observed[side] + late;
        m->expected = expected[side] + late;
        m->excess = side == 0 ? excess : -excess;
    }
    total->links[pair[0].place * total->groups + pair[1].place] += link;
    return LK_OK;
}

static lk_status add_stratum(const lk_fit *fit, int64_t first, int64_t count, member *members,
                             const lk_survival_options *options, const score *total,
                             lk_error *error) {
    for (int64_t a = 0; a < count; a++) {
        members[a] =
            (member){.curve = fit->curves[first + a],
                     .place = place_of(total->tallies, total->groups, fit->view.group[first + a])};
    }
    const bool common = count == 2 && options->rho == 0 && options->gamma == 0;
    LK_TRY(common ? walk_pair(members, total, error)
                  : walk_stratum(members, count, options, total, error));
    for (int64_t a = 0; a < count; a++) {
        lk_logrank_group *totals = &total->tallies[members[a].place].totals;
        totals->n += members[a].curve.n;
        totals->observed += members[a].observed;
        totals->expected += members[a].expected;
        total->excess[members[a].place] += members[a].excess;
    }
    return LK_OK;
}

/* The quadratic form, by eliminating one group after another. Each pivot is taken as the sum of its
 * row's links (Grassmann, Taksar and Heyman 1985), so nothing is subtracted, and a pivot is 0 just
 * when its group is the last of a set that the strata link: the rank needs no tolerance. */
static lk_inference eliminate(const score *total) {
    const int64_t k = total->groups;
    lk_inference result = lk_inference_of(NAN, NAN);
    double statistic = 0;
    result.df = 0;
    for (int64_t a = 0; a < k; a++) {
        const double *row = total->links + a * k;
        double pivot = 0;
        for (int64_t b = a + 1; b < k; b++) {
            pivot += row[b];
        }
        if (pivot == 0) {
            continue;
        }
        statistic += total->excess[a] / pivot * total->excess[a];
        result.df++;
        for (int64_t b = a + 1; b < k; b++) {
            const double share = row[b] / pivot;
            total->excess[b] += share * total->excess[a];
            for (int64_t c = b + 1; c < k; c++) {
                total->links[b * k + c] += share * row[c];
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

typedef struct testing {
    const lk_fit *fit;
    lk_survival_options options;
    lk_inference *out;
    lk_tally *tallies;
} testing;

static lk_status test_sample(void *context, int64_t sample, lk_worker *worker) {
    const testing *job = context;
    const lk_fit *fit = job->fit;
    const int64_t first = fit->first[sample];
    const int64_t end = fit->first[sample + 1];
    score total = {.tallies = job->tallies + first};
    while (first + total.groups < end && total.tallies[total.groups].group >= 0) {
        total.groups++;
    }
    if (total.groups == 0) {
        lk_fill_missing(&job->out[sample], 1);
        return LK_OK;
    }
    const int64_t sums = total.groups * (total.groups + 1);
    member *members = lk_scratch_get(&worker->scratch[0], total.groups, sizeof *members);
    total.excess = lk_scratch_get(&worker->scratch[1], sums, sizeof *total.excess);
    if (members == NULL || total.excess == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    memset(total.excess, 0, (size_t)sums * sizeof *total.excess);
    total.links = total.excess + total.groups;
    for (int64_t start = first, stop = first; start < end; start = stop) {
        while (stop < end && fit->curves[stop].stratum == fit->curves[start].stratum) {
            stop++;
        }
        LK_TRY(
            add_stratum(fit, start, stop - start, members, &job->options, &total, &worker->error));
        LK_TRY(stop < end ? lk_poll(&worker->error) : LK_OK);
    }
    job->out[sample] = eliminate(&total);
    return LK_OK;
}

lk_status lk_logrank_tallies(const lk_curves *curves, const lk_survival_options *options,
                             lk_inference *out, lk_tally *tallies, lk_error *error) {
    testing job = {.fit = lk_fit_of(curves), .out = out, .tallies = tallies};
    LK_TRY(lk_survival_begin(curves, true, options, out, &job.options, error));
    LK_TRY(lk_check_grouped(job.fit, error));
    if (job.fit->traits.fractional) {
        return LK_INVALID(error, "the log-rank variance counts whole subjects, but these have "
                                 "fractional weights; use whole ones, or compare with rmst_test");
    }
    for (int64_t s = 0; s < curves->samples; s++) {
        LK_TRY(list_groups(job.fit, s, &job.options, tallies + job.fit->first[s], error));
    }
    const double knots = (double)(job.fit->knots + 20 * curves->count);
    return lk_for_each(curves->samples, 10 * knots, test_sample, &job, error);
}

lk_status lk_logrank(const lk_curves *curves, const lk_survival_options *options, lk_inference *out,
                     lk_logrank_group *groups, lk_error *error) {
    lk_survival_options checked;
    LK_TRY(lk_survival_begin(curves, true, options, out, &checked, error));
    lk_tally *tallies = lk_alloc(curves->count, sizeof *tallies);
    const lk_status status = tallies == NULL
                                 ? LK_NO_MEMORY(error)
                                 : lk_logrank_tallies(curves, &checked, out, tallies, error);
    if (status == LK_OK && groups != NULL) {
        memset(groups, 0, (size_t)(curves->samples * curves->groups) * sizeof *groups);
        for (int64_t c = 0; c < curves->count; c++) {
            if (tallies[c].group >= 0) {
                groups[curves->sample[c] * curves->groups + tallies[c].group] = tallies[c].totals;
            }
        }
    }
    lk_free(tallies);
    return status;
}
