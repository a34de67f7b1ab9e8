/* The regression of min(T, tau) by inverse probability of censoring weights (Tian, Zhao and Wei
 * 2014).
 *
 * Censoring may differ between the arms, but must not depend on the covariates. The variance is a
 * sandwich whose influences allow for the estimated censoring curves. Their sums over risk sets are
 * running sums here, so after the sort all takes linear time. */
#include "stats/survival/regression.h"

#include "core/error.h"
#include "driver/generated/options.h"
#include "stats/survival/cholesky.h"
#include "stats/survival/options.h"

enum { MOST_STEPS = 100 };

/* Outer products are summed this many rows at a time. */
enum { BLOCK = 64 };

/* A term is collinear if less than this part of its sum of squares is its own. */
static const double COLLINEAR = 1e-11;

typedef struct model {
    lk_design design;
    int32_t contrast;
    double *ipcw;    /* 1 / G(y) for a complete row, and else 0. */
    double *at_risk; /* The weight of the arm's rows from this one on. */
    double *mean;    /* Fitted. */
    double *beta;
    double *step;
    double *tail;       /* U: the sum of the terms of the equations over a risk set. */
    double *censored;   /* The sum of U / R^2 over the censored rows so far. */
    double *influences; /* Of a block of rows. */
    double *slope;      /* The derivative of the equations, and then its Cholesky factor. */
    double *products;   /* Of the influences. */
    lk_error *error;
} model;

static bool has_log_link(const model *m) { return m->contrast != LK_CONTRAST_DIFFERENCE; }

static double outcome_of(const model *m, int64_t i) {
    return m->contrast == LK_CONTRAST_RMTL_RATIO ? 1 - m->design.y[i] : m->design.y[i];
}

static double dot(const double *a, const double *b, int64_t n) {
    double sum = 0;
    for (int64_t j = 0; j < n; j++) {
        sum += a[j] * b[j];
    }
    return sum;
}

static bool starts_arm(const lk_design *d, int64_t i) {
    return i == 0 || d->arm[i] != d->arm[i - 1];
}

/* The end of the rows of one arm that are tied with row `start`. */
static int64_t end_of_ties(const lk_design *d, int64_t start) {
    int64_t stop = start + 1;
    while (stop < d->n && d->time[stop] == d->time[start] && !starts_arm(d, stop)) {
        stop++;
    }
    return stop;
}

static void weigh_by_censoring(const model *m) {
    const lk_design *d = &m->design;
    for (int64_t i = d->n - 1; i >= 0; i--) {
        m->at_risk[i] =
            d->weight[i] + (i + 1 == d->n || starts_arm(d, i + 1) ? 0 : m->at_risk[i + 1]);
    }
    double inverse = 1;
    for (int64_t start = 0, stop; start < d->n; start = stop) {
        stop = end_of_ties(d, start);
        double uncensored = stop == d->n || starts_arm(d, stop) ? 0 : m->at_risk[stop];
        for (int64_t i = stop - 1; i >= start; i--) {
            uncensored += d->weight[i] * (double)d->complete[i];
        }
        inverse = (starts_arm(d, start) ? 1 : inverse) *
                  (uncensored > 0 ? m->at_risk[start] / uncensored : 1);
        for (int64_t i = start; i < stop; i++) {
            m->ipcw[i] = inverse * (double)d->complete[i];
        }
    }
}

/* `value` for a complete row, and else 0 even if it is infinite. A branch would be mispredicted. */
static double if_complete(const lk_design *d, int64_t i, double value) {
    return lk_from_bits(lk_to_bits(value) & (0 - (uint64_t)d->complete[i]));
}

/* Sum the derivative of the equations: over the complete rows with their weights for censoring if
 * `weighted`, and else over all. */
static lk_status sum_slope(const model *m, bool weighted) {
    const lk_design *d = &m->design;
    memset(m->slope, 0, (size_t)(d->p * d->p) * sizeof *m->slope);
    for (int64_t first = 0; first < d->n; first += BLOCK) {
        const int64_t count = lk_min(BLOCK, d->n - first);
        double weights[BLOCK];
        for (int64_t i = first; i < first + count; i++) {
            const double weight = d->weight[i] * (has_log_link(m) ? m->mean[i] : 1);
            weights[i - first] = weighted ? if_complete(d, i, weight * m->ipcw[i]) : weight;
        }
        LK_DISPATCH(lk_add_outer_products)(m->slope, d->p, weights, d->x + first * d->p, count);
        LK_TRY(first % 0x1000 == 0x1000 - BLOCK ? lk_poll(m->error) : LK_OK);
    }
    return LK_OK;
}

static double residual_of(const model *m, int64_t i) {
    return if_complete(&m->design, i, m->ipcw[i] * (outcome_of(m, i) - m->mean[i]));
}

/* Add the terms of the equations of some rows to `sum`, times `sign`. */
static void add_equations(const model *m, int64_t start, int64_t stop, double sign,
                          double *restrict sum) {
    const lk_design *d = &m->design;
    for (int64_t i = start; i < stop; i++) {
        const double weight = sign * d->weight[i] * residual_of(m, i);
        for (int64_t j = 0; j < d->p; j++) {
            sum[j] += weight * d->x[i * d->p + j];
        }
    }
}

/* Take one step of Newton's method, and return the most that it moved the predictor of a complete
 * row. A step that would raise a mean more than e^2 times is cut short. */
static double take_step(const model *m) {
    const lk_design *d = &m->design;
    memset(m->step, 0, (size_t)d->p * sizeof *m->step);
    add_equations(m, 0, d->n, 1, m->step);
    lk_cholesky_solve(m->slope, d->p, m->step);
    double lowest = 0;
    double highest = 0;
    for (int64_t i = 0; has_log_link(m) && i < d->n; i++) {
        const double change = dot(d->x + i * d->p, m->step, d->p) * (double)d->complete[i];
        lowest = change < lowest ? change : lowest;
        highest = change > highest ? change : highest;
    }
    for (int64_t j = 0; j < d->p; j++) {
        m->beta[j] += (highest > 2 ? 2 / highest : 1) * m->step[j];
    }
    for (int64_t i = 0; i < d->n; i++) {
        const double predictor = dot(d->x + i * d->p, m->beta, d->p);
        m->mean[i] = has_log_link(m) ? exp(predictor) : predictor;
    }
    return fmax(highest, -lowest);
}

/* Start from the intercept alone, and set the collinear terms to 0. `rank` takes the number of the
 * others. */
static lk_status start_fit(const model *m, lk_term *terms, int64_t *rank) {
    const lk_design *d = &m->design;
    double sum = 0;
    double weight = 0;
    for (int64_t i = 0; i < d->n; i++) {
        sum += d->weight[i] * m->ipcw[i] * outcome_of(m, i);
        weight += d->weight[i] * m->ipcw[i];
    }
    bool constant = true; /* Then the fit must be exact, and not leave rounding errors to test. */
    double first = NAN;
    for (int64_t i = 0; i < d->n && constant; i++) {
        first = isnan(first) && d->complete[i] ? outcome_of(m, i) : first;
        constant = !d->complete[i] || outcome_of(m, i) == first;
    }
    const double mean = constant ? first : sum / weight;
    m->beta[0] = has_log_link(m) ? log(mean) : mean;
    for (int64_t i = 0; i < d->n; i++) {
        m->mean[i] = mean;
    }
    LK_TRY(sum_slope(m, true));
    *rank = lk_cholesky(m->slope, d->p, COLLINEAR);
    for (int64_t j = 0; j < d->p; j++) {
        terms[j].result = lk_inference_of(m->slope[j * d->p + j] > 0 ? 0 : NAN, NAN);
        for (int64_t i = 0; isnan(terms[j].result.estimate) && i < d->n; i++) {
            d->x[i * d->p + j] = 0;
        }
    }
    return LK_OK;
}

static lk_status solve(const model *m, int64_t rank, bool *solved) {
    if (!has_log_link(m)) {
        (void)take_step(m);
        (void)take_step(m); /* This one corrects the rounding errors of the first. */
        *solved = rank > 0;
        return LK_OK;
    }
    *solved = false;
    for (int steps = 0; rank > 0 && steps < MOST_STEPS; steps++) {
        if (take_step(m) < 1e-7) { /* The error that remains is about the square of that. */
            *solved = true;
            break;
        }
        LK_TRY(sum_slope(m, true));
        if (lk_cholesky(m->slope, m->design.p, COLLINEAR) < rank) {
            break;
        }
    }
    return LK_OK;
}

/* Sum the products of the rows' influences on the equations. */
static lk_status sum_influences(const model *m, bool sampled) {
    const lk_design *d = &m->design;
    const int64_t p = d->p;
    double weights[BLOCK];
    for (int64_t start = 0, stop; start < d->n; start = stop) {
        if (starts_arm(d, start)) {
            for (stop = start + 1; stop < d->n && !starts_arm(d, stop); stop++) {
            }
            memset(m->tail, 0, (size_t)p * sizeof *m->tail);
            memset(m->censored, 0, (size_t)p * sizeof *m->censored);
            add_equations(m, start, stop, 1, m->tail);
        }
        stop = end_of_ties(d, start);
        const double per_risk = 1 / m->at_risk[start];
        double lost = 0;
        for (int64_t i = start; i < stop; i++) {
            lost += d->weight[i] * (double)!d->complete[i];
        }
        for (int64_t j = 0; j < p; j++) {
            m->censored[j] += lost * per_risk * per_risk * m->tail[j];
        }
        for (int64_t i = start; i < stop; i++) {
            const double residual = residual_of(m, i);
            const double handed_on = per_risk * (double)!d->complete[i];
            const int64_t k = i % BLOCK;
            double *restrict influence = m->influences + k * p;
            for (int64_t j = 0; j < p; j++) {
                influence[j] = residual * d->x[i * p + j] + handed_on * m->tail[j] - m->censored[j];
            }
            weights[k] = d->weight[i] * (sampled ? d->weight[i] : 1 / d->total_weight);
            if (k + 1 == BLOCK || i + 1 == d->n) {
                LK_DISPATCH(lk_add_outer_products)(m->products, p, weights, m->influences, k + 1);
            }
            LK_TRY(i % 0x1000 == 0xFFF ? lk_poll(m->error) : LK_OK);
        }
        add_equations(m, start, stop, -1, m->tail);
    }
    return LK_OK;
}

/* The result of term j, in the units of the input. */
static lk_inference infer(const model *m, int64_t j, double tau, double level) {
    const lk_design *d = &m->design;
    for (int64_t k = 0; k < d->p; k++) {
        m->step[k] = k == j ? 1 : j == 0 ? -d->centers[k] : 0;
    }
    const double unit = has_log_link(m) ? 1 : tau;
    const double estimate =
        unit * dot(m->step, m->beta, d->p) + (has_log_link(m) && j == 0 ? log(tau) : 0);
    lk_cholesky_solve(m->slope, d->p, m->step);
    lk_inference result =
        lk_inference_of(estimate, unit * sqrt(lk_quadratic_form(m->products, d->p, m->step)));
    result.df = INFINITY;
    lk_infer_by_wald(false, 0, level, &result);
    return result;
}

static bool allocate(model *m, lk_scratch *scratch) {
    const int64_t n = m->design.n;
    const int64_t p = m->design.p;
    m->beta = lk_scratch_get(scratch, p * (2 * p + 4 + BLOCK) + 3 * n, sizeof *m->beta);
    if (m->beta != NULL) {
        memset(m->beta, 0, (size_t)(p * (2 * p + 4)) * sizeof *m->beta);
        m->step = m->beta + p;
        m->tail = m->step + p;
        m->censored = m->tail + p;
        m->slope = m->censored + p;
        m->products = m->slope + p * p;
        m->influences = m->products + p * p;
        m->ipcw = m->influences + BLOCK * p;
        m->at_risk = m->ipcw + n;
        m->mean = m->at_risk + n;
    }
    return m->beta != NULL;
}

static lk_status fit_sample(void *context, int64_t sample, lk_worker *worker) {
    const lk_regression *job = context;
    const lk_fit *fit = job->fit;
    if (fit->first[sample] == fit->first[sample + 1]) {
        return LK_OK;
    }
    const double tau = lk_horizon(fit, sample, job->tau);
    model m = {.contrast = job->options.contrast, .error = &worker->error};
    LK_TRY(lk_design_of(job, sample, tau, &m.design, worker));
    LK_TRY(allocate(&m, &worker->scratch[3]) ? LK_OK : LK_NO_MEMORY(m.error));
    lk_term *terms = job->out[sample].items;
    int64_t rank;
    bool solved;
    weigh_by_censoring(&m);
    LK_TRY(start_fit(&m, terms, &rank));
    LK_TRY(solve(&m, rank, &solved));
    bool overflows = false; /* The fitted mean of a censored outlier can. */
    if (solved) {
        LK_TRY(sum_influences(&m, lk_fit_is_sampled(fit)));
        LK_TRY(sum_slope(&m, false));
        solved = lk_cholesky(m.slope, m.design.p, COLLINEAR / 1000) == rank;
        overflows = !solved && m.design.note == LK_NOTE_LONG_TAILED_COVARIATE;
    }
    int64_t note = m.design.note;
    if (!overflows && (!solved || rank < m.design.p)) {
        note = (note & LK_CAVEAT_FEW_EVENTS) | (solved ? LK_NOTE_COLLINEAR : LK_NOTE_NO_MAXIMUM);
    }
    for (int64_t c = fit->first[sample]; c < fit->first[sample + 1]; c++) {
        note |= lk_caveats_of(fit, &fit->curves[c]);
    }
    for (int64_t j = 0; j < m.design.p; j++) {
        lk_inference *result = &terms[j].result;
        *result = solved && !isnan(result->estimate) ? infer(&m, j, tau, job->options.level)
                                                     : lk_inference_of(NAN, NAN);
        result->tau = tau;
        result->note = note;
        lk_add_note(result, result->se == 0, LK_NOTE_NO_VARIATION);
    }
    return LK_OK;
}

lk_status lk_regress(lk_regression *job, lk_error *error) {
    const lk_fit *fit = job->fit;
    if (lk_study_has(job->study, LK_IN_ENTRY) || fit->traits.stratified) {
        return LK_INVALID(
            error, "%s",
            fit->traits.stratified
                ? "rmst_regression takes no strata; pass them as covariates"
                : "entry was given, but the censoring weights of rmst_regression do not allow for "
                  "delayed entry; compare arms with rmst_test, which takes entry and strata");
    }
    job->options.extend = LK_CANNOT_EXTEND;
    LK_TRY(lk_check_horizons(fit, job->tau, &job->options, error));
    const int64_t reference = job->options.reference;
    for (int64_t s = 0; fit->traits.grouped && s < fit->view.samples; s++) {
        int64_t groups[LK_MOST_ARMS + 1];
        int64_t count;
        LK_TRY(lk_list_arms(fit, s, &job->options, groups, &count, error));
        if (count > 0 && reference != -1 &&
            lk_curve_of_group(fit, fit->first[s], fit->first[s + 1], reference) < 0) {
            const lk_place where = lk_place_of_sample(s, fit->view.samples);
            return LK_INVALID(error, "the reference arm has no rows%s; name another", where.text);
        }
    }
    const double rows = (double)lk_study_rows_before(job->study, fit->view.samples);
    return lk_for_each(fit->view.samples, 100 * rows + 1000 * (double)fit->view.samples, fit_sample,
                       job, error);
}

lk_status lk_rmst_regression(const lk_column *time, const lk_column *event,
                             const lk_column *covariates, int64_t n_covariates, double tau,
                             const lk_fit_options *fit_options, const lk_survival_options *options,
                             lk_inference *out, int64_t *n_terms, lk_error *error) {
    lk_fit_options rows;
    LK_TRY(lk_adopt_fit_options(fit_options, &rows, error));
    if (n_covariates < 0 || n_covariates > LK_MOST_COLUMNS ||
        (covariates == NULL && n_covariates > 0) || n_terms == NULL) {
        return LK_INVALID(error, "a regression needs 0 to %d covariates, and n_terms; pass both",
                          LK_MOST_COLUMNS);
    }
    lk_argument arguments[LK_SUBJECT_INPUTS + LK_MOST_COLUMNS];
    int64_t count = lk_list_inputs(time, "event", event, &rows, arguments);
    for (int64_t i = 0; i < n_covariates; i++) {
        arguments[count++] = (lk_argument){"covariates", covariates[i]};
    }
    lk_study study;
    lk_curves *curves = NULL;
    LK_TRY(lk_study_adopt(arguments, count, 1, 1, rows.nan_policy, &study, error));
    LK_TRY(
        lk_fit_curves(arguments, count, 1, 1, rows.nan_policy, rows.weight_kind, &curves, error));
    lk_terms terms = {0};
    lk_regression job = {&study, lk_fit_of(curves), .tau = tau, .out = &terms};
    lk_status status = lk_survival_begin(curves, true, options, out, &job.options, error);
    status = status == LK_OK ? lk_regress(&job, error) : status;
    if (status == LK_OK && terms.count > *n_terms) {
        status = LK_INVALID(error,
                            "the model has %lld terms, but n_terms is %lld; make room for them all",
                            (long long)terms.count, (long long)*n_terms);
    }
    if (status == LK_OK) {
        *n_terms = terms.count;
        for (int64_t j = 0; j < terms.count; j++) {
            out[j] = terms.items[j].result;
        }
    }
    lk_free(terms.items);
    lk_curves_free(curves);
    return status;
}
