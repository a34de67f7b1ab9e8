/* The design matrix of a regression. The arm and each categorical covariate get an indicator for
 * every level that the sample has, except the reference or the first. */
#include "core/error.h"
#include "order/sort.h"
#include "stats/survival/regression.h"
#include "stats/survival/tabulate.h"

/* The sandwich variance is too small unless each term has this many events, and this many rows
 * whose time is known; see docs/papers/trial-level.md. */
enum { EVENTS_PER_TERM = 10, COMPLETE_ROWS_PER_TERM = 25 };

/* That of a numeric covariate needs this many events in all, and this many such rows, or with
 * sampling weights twice as many rows. */
enum { EVENTS_FOR_SLOPES = 30, COMPLETE_ROWS_FOR_SLOPES = 150 };

typedef struct builder {
    const lk_regression *job;
    int64_t sample;
    double tau;
    lk_subjects rows;
    int64_t *order;
    int64_t *keys;
    lk_term terms[LK_MOST_TERMS];
    int64_t levels[LK_MOST_TERMS];       /* Of each indicator, as a rank. */
    const int64_t *ranks[LK_MOST_TERMS]; /* For an indicator, each row's level; else NULL. */
    int64_t count;
    double fewest_events; /* In any level. */
    lk_error *error;
} builder;

static double weight_of(const builder *b, int64_t row) {
    return b->rows.weight != NULL ? b->rows.weight[row] : 1;
}

/* The weight of a row's event, if that moves the restricted mean. */
static double events_of(const builder *b, int64_t row) {
    return weight_of(b, row) * (double)(b->rows.event[row] & (b->rows.time[row] < b->tau));
}

static lk_status add_term(builder *b, int source, double level, const int64_t *ranks,
                          int64_t rank) {
    if (b->count == LK_MOST_TERMS) {
        const char *name =
            source < 0 ? "group" : b->job->study->inputs[LK_SUBJECT_INPUTS + source].name;
        return LK_INVALID(
            b->error,
            "%.80s takes the model past %d terms, with one for each category; if it is an "
            "identifier leave it out, and if it is a measurement pass it as numbers",
            name, LK_MOST_TERMS);
    }
    b->ranks[b->count] = ranks;
    b->levels[b->count] = rank;
    b->terms[b->count++] = (lk_term){source, level};
    return LK_OK;
}

/* Add the indicators of a factor, whose keys are replaced by their ranks. */
static lk_status add_factor(builder *b, int source, int64_t *keys) {
    const lk_fit *fit = b->job->fit;
    const int64_t first = fit->first[b->sample];
    const int64_t end = fit->first[b->sample + 1];
    const int64_t reference = b->job->options.reference;
    const int64_t baseline = source == LK_TERM_ARM && reference >= 0
                                 ? lk_curve_of_group(fit, first, end, reference) - first
                                 : 0;
    LK_TRY(lk_rank_keys(keys, b->rows.n, b->order, b->error));
    const int64_t first_term = b->count;
    double baseline_level = NAN;
    for (int64_t i = 0, rank = 0; i < b->rows.n; rank++) {
        if (source == LK_TERM_ARM && first + rank == end) {
            return lk_refuse_changed_rows(b->error);
        }
        const double level = source == LK_TERM_ARM ? (double)fit->view.group[first + rank]
                                                   : b->rows.covariates[source][b->order[i]];
        baseline_level = rank == baseline ? level : baseline_level;
        LK_TRY(rank == baseline ? LK_OK : add_term(b, source, level, keys, rank));
        double events = 0;
        for (; i < b->rows.n && keys[b->order[i]] == rank; i++) {
            events += events_of(b, b->order[i]);
        }
        b->fewest_events = fmin(b->fewest_events, events);
    }
    for (int64_t j = first_term; j < b->count; j++) {
        b->terms[j].baseline = baseline_level;
    }
    return LK_OK;
}

/* `factors` has room for the ranks of the arms, and then for those of each categorical covariate.
 */
static lk_status list_terms(builder *b, int64_t *factors) {
    const int64_t n = b->rows.n;
    LK_TRY(add_term(b, LK_TERM_INTERCEPT, NAN, NULL, 0));
    if (b->rows.group == NULL) {
        memset(factors, 0, (size_t)n * sizeof *factors);
    } else {
        memcpy(factors, b->rows.group, (size_t)n * sizeof *factors);
        LK_TRY(add_factor(b, LK_TERM_ARM, factors));
    }
    for (int source = 0; source < b->job->study->n_inputs - LK_SUBJECT_INPUTS; source++) {
        if (!b->job->categorical[source]) {
            LK_TRY(add_term(b, source, NAN, NULL, 0));
            continue;
        }
        factors += n;
        for (int64_t i = 0; i < n; i++) {
            factors[i] = lk_key_of(b->rows.covariates[source][i]);
        }
        LK_TRY(add_factor(b, source, factors));
    }
    return LK_OK;
}

/* Put the rows in `order`: by arm, and within it by time. */
static lk_status sort_rows(builder *b, const int64_t *arms, int64_t *by_time) {
    const int64_t n = b->rows.n;
    for (int64_t i = 0; i < n; i++) {
        b->keys[i] = lk_key_of(b->rows.time[i] < b->tau ? b->rows.time[i] : b->tau);
    }
    LK_TRY(lk_argsort(b->keys, n, by_time, b->error));
    int64_t starts[LK_MOST_TERMS + 2] = {0};
    for (int64_t i = 0; i < n; i++) {
        starts[arms[i] + 1]++;
    }
    for (int arm = 0; arm <= LK_MOST_TERMS; arm++) {
        starts[arm + 1] += starts[arm];
    }
    for (int64_t i = 0; i < n; i++) {
        b->order[starts[arms[by_time[i]]]++] = by_time[i];
    }
    return LK_OK;
}

static void fill_outcomes(const builder *b, const int64_t *arms, lk_design *out) {
    for (int64_t i = 0; i < out->n; i++) {
        out->total_weight += weight_of(b, i);
    }
    for (int64_t i = 0; i < out->n; i++) {
        const int64_t row = b->order[i];
        const double time = lk_value_of_key(b->keys[row]);
        out->time[i] = b->keys[row];
        out->arm[i] = arms[row];
        out->y[i] = b->tau > 0 ? time / b->tau : 0;
        out->complete[i] = b->rows.event[row] | (time == b->tau);
        out->weight[i] = weight_of(b, row) / out->total_weight;
    }
}

/* The values of term j if it is a numeric covariate, and else NULL. */
static const double *values_of(const builder *b, int64_t j) {
    return j > 0 && b->ranks[j] == NULL ? b->rows.covariates[b->terms[j].source] : NULL;
}

/* Find the mean of a covariate, and return its kurtosis, which is NaN if it is constant. */
static double find_center(const builder *b, const double *values, double total_weight,
                          double *center) {
    double sum = 0;
    double widest = 0;
    for (int64_t i = 0; i < b->rows.n; i++) {
        const double distance = values[i] - values[0];
        sum += weight_of(b, i) * distance;
        widest = fabs(distance) > widest ? fabs(distance) : widest;
    }
    const double mean = *center = values[0] + sum / total_weight;
    const double scale = 1 / widest; /* Fourth powers would leave the range of doubles. */
    double second = 0;
    double fourth = 0;
    for (int64_t i = 0; i < b->rows.n; i++) {
        const double z = (values[i] - mean) * scale;
        second += weight_of(b, i) * (z * z);
        fourth += weight_of(b, i) * (z * z) * (z * z);
    }
    return fourth / second * (total_weight / second);
}

/* Why the sample is too small for its terms, or 0. `kurtosis` is the greatest of any numeric
 * covariate, or 0 if there is none. */
static int64_t judge_size(const builder *b, const lk_design *d, double kurtosis) {
    double events = 0;
    double complete = 0;
    double squares = 0;
    const int64_t horizon = lk_key_of(b->tau);
    for (int64_t i = 0; i < d->n; i++) {
        events += d->weight[i] * (double)(d->complete[i] & (d->time[i] < horizon));
        complete += d->weight[i] * (double)d->complete[i];
        squares += d->weight[i] * d->weight[i];
    }
    const bool sampled = lk_fit_is_sampled(b->job->fit);
    const double effective_n = (sampled ? 1 / squares : d->total_weight) * (1 + 1e-9);
    events *= effective_n;
    complete *= effective_n;
    const bool few =
        events < EVENTS_PER_TERM * (double)d->p || complete < COMPLETE_ROWS_PER_TERM * (double)d->p;
    if (few || b->fewest_events == 0) {
        return (b->fewest_events == 0 ? LK_NOTE_LEVEL_WITHOUT_EVENTS : 0) |
               (few ? LK_CAVEAT_FEW_EVENTS : 0);
    }
    if (b->fewest_events / d->total_weight * effective_n <
        (sampled ? LK_ENOUGH_SAMPLED_EVENTS : LK_ENOUGH_EVENTS)) {
        return LK_NOTE_SPARSE_LEVEL;
    }
    /* A slope rests on about 1 / kurtosis of the rows, and the thresholds are for normal data. */
    const double ample =
        fmin(complete / COMPLETE_ROWS_FOR_SLOPES / (1 + sampled), events / EVENTS_FOR_SLOPES);
    if (kurtosis == 0 || ample >= fmax(1, kurtosis / 3)) {
        return LK_NOTE_NONE;
    }
    return kurtosis > 5 ? LK_NOTE_LONG_TAILED_COVARIATE : LK_NOTE_FEW_ROWS_FOR_SLOPES;
}

static lk_status fill_terms(const builder *b, const lk_design *out) {
    const int64_t p = out->p;
    const double *values[LK_MOST_TERMS];
    for (int64_t j = 1; j < p; j++) {
        values[j] = values_of(b, j);
    }
    for (int64_t i = 0; i < out->n; i++) {
        const int64_t row = b->order[i];
        double *x = out->x + i * p;
        x[0] = 1;
        for (int64_t j = 1; j < p; j++) {
            x[j] = values[j] != NULL ? values[j][row] - out->centers[j]
                                     : (double)(b->ranks[j][row] == b->levels[j]);
        }
        LK_TRY(i % 0x10000 == 0xFFFF ? lk_poll(b->error) : LK_OK);
    }
    return LK_OK;
}

lk_status lk_design_of(const lk_regression *job, int64_t sample, double tau, lk_design *out,
                       lk_worker *worker) {
    builder b = {job, sample, tau, .fewest_events = INFINITY, .error = &worker->error};
    LK_TRY(lk_subjects_read(job->study, sample, &worker->scratch[0], &b.rows, b.error));
    const int64_t n = b.rows.n;
    LK_TRY(n == 0 ? lk_refuse_changed_rows(b.error) : LK_OK);
    size_t columns = 4;
    for (int i = 0; i < LK_MOST_COLUMNS; i++) {
        columns += job->categorical[i];
    }
    b.order = lk_scratch_get(&worker->scratch[1], n, columns * sizeof *b.order);
    LK_TRY(b.order == NULL ? LK_NO_MEMORY(b.error) : LK_OK);
    b.keys = b.order + n;
    int64_t *arms = b.keys + 2 * n;
    LK_TRY(list_terms(&b, arms));
    LK_TRY(sort_rows(&b, arms, b.keys + n));

    const int64_t p = b.count;
    lk_terms *terms = &job->out[sample];
    *terms = (lk_terms){lk_alloc(p, sizeof *terms->items), p};
    *out = (lk_design){
        n, p, lk_scratch_get(&worker->scratch[2], n + 1, (size_t)(p + 5) * sizeof(double))};
    if (terms->items == NULL || out->x == NULL) {
        return LK_NO_MEMORY(b.error);
    }
    memcpy(terms->items, b.terms, (size_t)p * sizeof *b.terms);
    out->centers = out->x + n * p;
    out->y = out->centers + p;
    out->weight = out->y + n;
    out->time = (int64_t *)(out->weight + n);
    out->arm = out->time + n;
    out->complete = (bool *)(out->arm + n);
    fill_outcomes(&b, arms, out);
    double kurtosis = 0;
    for (int64_t j = 0; j < p; j++) {
        const double *values = values_of(&b, j);
        out->centers[j] = 0;
        if (values != NULL) {
            kurtosis = fmax(kurtosis, find_center(&b, values, out->total_weight, &out->centers[j]));
        }
    }
    out->note = judge_size(&b, out, kurtosis);
    return fill_terms(&b, out);
}
