/* The whole curves of cumulative incidence, with the infinitesimal jackknife's standard errors.
 *
 * With S the survival from all causes, and g and h the hazards of one cause and of all, each time
 * adds S g to the incidence F and multiplies S by 1 - h. */
#include "core/distributions.h"
#include "core/error.h"
#include "stats/survival/causes.h"
#include "stats/survival/options.h"
#include "stats/survival/pointwise_interval.h"

enum { TIME, AT_RISK, EVENTS, INCIDENCE, SE, LOWER, UPPER };

typedef struct table_job {
    const lk_fit *fit;
    lk_cohorts cohorts;
    int32_t transform;
    double z;
    const int64_t *offsets;
    double *out;
} table_job;

/* Sums over some spells of w^2 times 1, a, b, a^2, a b and b^2. */
typedef struct moments {
    double sums[6];
} moments;

static moments moments_of(double weight, double a, double b) {
    const double w = weight * weight;
    return (moments){{w, w * a, w * b, w * a * a, w * a * b, w * b * b}};
}

static void add_moments(moments *to, const moments *more) {
    for (int i = 0; i < LK_COUNT(to->sums); i++) {
        to->sums[i] += more->sums[i];
    }
}

/* The sum of w^2 (c - (a - F b))^2. */
static double sum_of_squares(const moments *m, double c, double incidence) {
    const double *s = m->sums;
    return c * (c * s[0] - 2 * (s[1] - incidence * s[2])) +
           (s[3] - incidence * (2 * s[4] - incidence * s[5]));
}

/* The curve at one time. A row's influence on any later F is a - F b, with a and b summed over its
 * times at risk. These are the sums of a row that has survived all earlier times. */
typedef struct stage {
    double a;
    double b;
    double leverage; /* S / R, and 1 / R, with R in units of the total weight. */
    double per_risk;
    double hazard;    /* Of the cause. */
    double incidence; /* After this time. */
} stage;

static void list_stages(const lk_all_causes *table, stage *stages) {
    double survival = 1;
    double incidence = 0;
    stages[0] = (stage){0};
    for (int64_t k = 0; k < table->n_times; k++) {
        stage *now = &stages[k];
        const double at_risk = table->events[k] + table->survivors[k];
        const bool moves = table->events[k] > 0 && survival > 0;
        now->per_risk = moves ? table->n / at_risk : 0;
        now->leverage = survival * now->per_risk;
        now->hazard = moves ? table->own[k] / at_risk : 0;
        now->incidence = incidence += survival * now->hazard;
        const double odds =
            moves && table->survivors[k] > 0 ? table->events[k] / table->survivors[k] : 0;
        now[1] = (stage){now->a - now->leverage * now->hazard - now->per_risk * incidence * odds,
                         now->b - now->per_risk * odds};
        survival *= moves ? table->survivors[k] / at_risk : 1;
    }
}

/* The variance at each time, from the spells. Those still at risk are summed by a segment tree, as
 * in jackknife.c, so that none is ever subtracted. NULL if out of memory. */
static const double *variances_of_spells(const lk_all_causes *table, int64_t cause,
                                         int64_t censoring, lk_worker *worker) {
    const int64_t n = table->n_times;
    stage *stages = lk_scratch_get(&worker->scratch[2], n + 1, sizeof *stages + sizeof(double));
    moments *tree = lk_scratch_get(&worker->scratch[3], n, 3 * sizeof *tree);
    if (stages == NULL || tree == NULL) {
        return NULL;
    }
    double *variances = (double *)(stages + n + 1);
    moments *left = tree + 2 * n;
    memset(tree, 0, (size_t)(3 * n) * sizeof *tree);
    list_stages(table, stages);
    for (const lk_exit *row = table->exits; row < table->exits + table->n_exits; row++) {
        const stage *start = &stages[row->first];
        const stage *end = &stages[row->last + (row->curve == censoring)];
        double a = end->a - start->a;
        double b = end->b - start->b;
        if (row->curve != censoring) {
            a += end->leverage * ((row->curve == cause) - end->hazard) +
                 end->per_risk * end->incidence;
            b += end->per_risk;
        }
        const moments at_exit = moments_of(row->weight, a, b);
        const moments at_entry = moments_of(row->weight, start->a, start->b);
        add_moments(&left[row->last], &at_exit);
        for (int64_t low = n + row->first, high = n + row->last; low < high;
             low = (low + 1) / 2, high /= 2) {
            if (low & 1) {
                add_moments(&tree[low], &at_entry);
            }
            if (high & 1) {
                add_moments(&tree[high - 1], &at_entry);
            }
        }
    }
    for (int64_t node = 2; node < 2 * n; node++) {
        add_moments(&tree[node], &tree[node / 2]);
    }
    moments gone = {{0}};
    for (int64_t k = 0; k < n; k++) {
        const double incidence = stages[k].incidence;
        add_moments(&gone, &left[k]);
        variances[k] =
            sum_of_squares(&gone, 0, incidence) +
            sum_of_squares(&tree[n + k], stages[k + 1].a - incidence * stages[k + 1].b, incidence);
    }
    return variances;
}

/* On entry, `count` rows hold the variance in the column SE, and 1 - F in the column LOWER. */
static void finalize_intervals(const table_job *job, double *out, int64_t rows, int64_t count) {
    double *incidence = out + INCIDENCE * rows;
    double *se = out + SE * rows;
    double *lower = out + LOWER * rows;
    double *upper = out + UPPER * rows;
    const double widest = (LK_SMALL_LOG_MARGIN / job->z) * (LK_SMALL_LOG_MARGIN / job->z);
    bool narrow = job->transform == LK_TRANSFORM_LOG;
    for (int64_t i = 0; i < count; i++) {
        incidence[i] = lower[i] > 0 && incidence[i] < 1 ? incidence[i] : 1;
        se[i] = (lower[i] > 0 && se[i] > 0 ? se[i] : 0) / (incidence[i] * incidence[i]);
        narrow &= se[i] <= widest;
    }
    if (narrow) {
        LK_DISPATCH(lk_narrow_log_intervals)(incidence, job->z, count, se, lower, upper);
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        const lk_pointwise_interval interval = lk_pointwise_interval_at(
            &(lk_km_state){incidence[i], lower[i], se[i]}, job->transform, job->z);
        const double none = isnan(job->z) ? NAN : 0;
        se[i] = incidence[i] > 0 ? interval.se : 0;
        lower[i] = incidence[i] > 0 ? interval.lower : none;
        upper[i] = incidence[i] > 0 ? interval.upper : none;
    }
}

/* Without spells, the influences at different times are uncorrelated, and the covariance of S and F
 * is carried from one time to the next. */
static void write_rows(const table_job *job, const lk_all_causes *given, const double *variances,
                       int64_t curve) {
    enum { TILE = 256 };
    const lk_all_causes table = *given;
    const int64_t rows = job->offsets[job->fit->view.count];
    double *out = job->out + job->offsets[curve];
    double survival = 1;
    double incidence = 0;
    double others = 0;
    double var_s = 0;
    double covariance = 0;
    double var_f = 0;
    for (int64_t first = 0; first < table.n_times; first += TILE) {
        double *tile = out;
        for (int64_t k = first; k < lk_min(first + TILE, table.n_times); k++) {
            const double at_risk = table.events[k] + table.survivors[k];
            const double per_risk = at_risk > 0 ? 1 / at_risk : 0;
            const double p = at_risk > 0 ? table.survivors[k] / at_risk : 1;
            const double g = table.own[k] * per_risk;
            const double other = (table.events[k] - table.own[k]) * per_risk;
            const double fresh = survival * survival * per_risk;
            var_f += g * (2 * covariance + g * var_s + fresh * (p + other));
            covariance = p * (covariance + g * (var_s - fresh));
            var_s = p * (p * var_s + fresh * (g + other));
            incidence += survival * g;
            others += survival * other;
            survival *= p;
            /* A time without an event of this cause is overwritten, since a branch on that would be
             * mispredicted. The last time is a row, so this stays in bounds. */
            out[TIME * rows] = table.time[k];
            out[AT_RISK * rows] = at_risk;
            out[EVENTS * rows] = table.own[k];
            out[INCIDENCE * rows] = incidence;
            out[SE * rows] = variances != NULL ? variances[k] : var_f;
            out[LOWER * rows] = survival + others;
            out += (table.own[k] > 0) | (k == table.n_times - 1);
        }
        finalize_intervals(job, tile, rows, out - tile);
    }
}

static lk_status write_cohort(void *context, int64_t index, lk_worker *worker) {
    const table_job *job = context;
    const lk_cohort *cohort = &job->cohorts.items[index];
    lk_all_causes table;
    LK_TRY(lk_pool_causes(job->fit, cohort, &table, worker));
    for (const int64_t *curve = cohort->curves; curve < cohort->curves + cohort->count; curve++) {
        if (*curve == cohort->censoring) {
            continue;
        }
        lk_choose_cause(&table, &job->fit->curves[*curve]);
        const double *variances =
            table.exits == NULL ? NULL
                                : variances_of_spells(&table, *curve, cohort->censoring, worker);
        if (table.exits != NULL && variances == NULL) {
            return LK_NO_MEMORY(&worker->error);
        }
        write_rows(job, &table, variances, *curve);
        LK_TRY(lk_poll_if_long(table.n_times, &worker->error));
    }
    return LK_OK;
}

static void count_rows(const lk_fit *fit, const lk_cohorts *cohorts, int64_t *offsets) {
    offsets[0] = 0;
    for (const lk_cohort *cohort = cohorts->items; cohort < cohorts->items + cohorts->count;
         cohort++) {
        for (int64_t i = 0; i < cohort->count; i++) {
            const int64_t c = cohort->curves[i];
            const bool ends_early = lk_curve_last_time(&fit->curves[c]) < cohort->last_time;
            offsets[c + 1] = c == cohort->censoring ? 0 : fit->curves[c].rows + ends_early;
        }
    }
    for (int64_t c = 0; c < fit->view.count; c++) {
        offsets[c + 1] += offsets[c];
    }
}

lk_status lk_incidence_offsets(const lk_curves *curves, int64_t censored, int64_t *out,
                               lk_error *error) {
    lk_survival_options unused;
    LK_TRY(lk_incidence_begin(curves, censored, NULL, out, &unused, error));
    lk_cohorts cohorts;
    const lk_status status = lk_find_cohorts(lk_fit_of(curves), censored, &cohorts, error);
    if (status == LK_OK) {
        count_rows(lk_fit_of(curves), &cohorts, out);
    }
    lk_free_cohorts(&cohorts);
    return status;
}

lk_status lk_incidence_table(const lk_curves *curves, int64_t censored,
                             const lk_survival_options *options, double *out, lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_incidence_begin(curves, censored, options, out, &chosen, error));
    int64_t *offsets = lk_alloc(curves->count + 1, sizeof *offsets);
    table_job job = {lk_fit_of(curves), {0},
                     chosen.transform,  lk_critical_value(chosen.level, INFINITY),
                     offsets,           out};
    lk_status status = offsets == NULL ? LK_NO_MEMORY(error)
                                       : lk_find_cohorts(job.fit, censored, &job.cohorts, error);
    if (status == LK_OK) {
        count_rows(job.fit, &job.cohorts, offsets);
        status = lk_for_each(job.cohorts.count, 30 * (double)job.fit->n_times, write_cohort, &job,
                             error);
    }
    lk_free_cohorts(&job.cohorts);
    lk_free(offsets);
    return status;
}
