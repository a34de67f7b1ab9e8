#include "stats/robust/bootstrap.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/random.h"
#include "order/sort.h"
#include "stats/robust/diagnostics.h"
#include "stats/robust/factors.h"

/* On more values, the jackknife leaves out random groups, so that its time stays linear. */
enum { MOST_JACKKNIFED = 1000 };

/* The floor under a member's variance, relative to the square of the sample's spread. */
static const double LEAST_VARIANCE = 1e-30;

static bool is_included(double replicate, bool only_positive) {
    return !only_positive || (replicate > 0 && replicate < INFINITY);
}

/* The sums of squared and cubed deviations from the mean. Deviations are measured in a `unit` that
 * prevents overflow and underflow. Equal values give exactly 0. */
typedef struct deviations {
    int64_t count;
    double unit;
    double squares;
    double cubes;
} deviations;

static deviations deviations_of(const double *values, int64_t n, bool only_positive) {
    double least = INFINITY;
    double greatest = -INFINITY;
    deviations found = {0};
    for (int64_t i = 0; i < n; i++) {
        if (is_included(values[i], only_positive)) {
            least = values[i] < least ? values[i] : least;
            greatest = values[i] > greatest ? values[i] : greatest;
            found.count++;
        }
    }
    found.unit = greatest > least ? greatest - least : 1;
    double mean = 0;
    for (int64_t i = 0; i < n; i++) {
        mean += is_included(values[i], only_positive) ? (values[i] - least) / found.unit : 0;
    }
    mean /= (double)found.count;
    for (int64_t i = 0; i < n; i++) {
        const double d =
            is_included(values[i], only_positive) ? (values[i] - least) / found.unit - mean : 0;
        found.squares += d * d;
        found.cubes += d * d * d;
    }
    return found;
}

static double standard_deviation(deviations found) {
    return found.unit * sqrt(found.squares / (double)(found.count - 1));
}

static void choose_members(lk_bootstrap *boot, int method, double breakdown) {
    for (int estimator = LK_ESTIMATOR_SD_C4; estimator <= LK_ESTIMATOR_ROB_SCALE; estimator++) {
        if (method == LK_ESTIMATOR_ENSEMBLE && lk_breakdown(estimator) >= breakdown) {
            boot->specs[boot->members++] = (lk_estimator_spec){estimator};
        }
    }
    if (method != LK_ESTIMATOR_ENSEMBLE) {
        boot->specs[boot->members++] = (lk_estimator_spec){method};
    }
}

/* The least positive estimate, which no outlier can inflate. */
static double spread_of(const lk_bootstrap *boot) {
    double spread = INFINITY;
    for (int m = 0; m < boot->members; m++) {
        spread = boot->estimates[m] > 0 ? fmin(spread, boot->estimates[m]) : spread;
    }
    return spread;
}

/* Whether at least half of the sorted values equal their median. */
static bool half_are_tied(const double *sorted, int64_t n) {
    int64_t ties = 0;
    for (int64_t i = 0; i < n; i++) {
        ties += sorted[i] == sorted[n / 2];
    }
    return sorted[(n - 1) / 2] == sorted[n / 2] && 2 * ties >= n;
}

/* Ties disqualify a member in two ways. They can make it 0, which says nothing about the scale and
 * would drag the ensemble to 0, since its positive replicates hardly vary. And they can make the
 * M-scale fall back on the ADM, which would follow an outlier in spite of `breakdown`.
 *
 * If no member earns a weight, as on a constant sample, all the finite ones but such an ADM count
 * alike. */
static void set_weights(lk_bootstrap *boot, double breakdown) {
    const double *sorted = boot->values;
    const int64_t n = boot->n;
    const double spread = spread_of(boot);
    /* The M-scale is the last member. */
    const int members =
        boot->members - (boot->members > 1 && breakdown > 0 && half_are_tied(sorted, n));
    double total = 0;
    for (int m = 0; m < members && members > 1; m++) {
        const deviations found =
            deviations_of(boot->replicates + m * boot->n_boot, boot->n_boot, true);
        const bool repeats_mad = boot->specs[m].estimator == LK_ESTIMATOR_ROB_SCALE && n < 4;
        if (found.count >= 2 && !repeats_mad && isfinite(boot->estimates[m]) &&
            !lk_has_imploded(boot->estimates[m], sorted[n / 2], sorted[n - 1] - sorted[0])) {
            const double relative = standard_deviation(found) / spread;
            boot->weights[m] = 1 / fmax(relative * relative, LEAST_VARIANCE);
            total += boot->weights[m];
        }
    }
    if (total == 0) {
        for (int m = 0; m < members; m++) {
            boot->weights[m] = isfinite(boot->estimates[m]) != 0;
            total += boot->weights[m];
        }
    }
    for (int m = 0; m < members; m++) {
        boot->weights[m] = total > 0 ? boot->weights[m] / total : 1.0 / members;
    }
}

/* Fill the last row of the table with the weighted mean of the members' rows. A member without
 * weight is skipped, so that an infinite one does not give NaN. */
static void combine(const lk_bootstrap *boot, double *table, int64_t count) {
    for (int64_t r = 0; r < count; r++) {
        double sum = 0;
        for (int m = 0; m < boot->members; m++) {
            sum += boot->weights[m] > 0 ? boot->weights[m] * table[m * count + r] : 0;
        }
        table[boot->members * count + r] = isnan(sum) ? NAN : sum;
    }
}

lk_status lk_bootstrap_of(double *values, int64_t n, int method, const lk_interval_options *options,
                          lk_bootstrap *out, lk_worker *worker) {
    lk_error *error = &worker->error;
    *out = (lk_bootstrap){.n_boot = options->n_boot, .values = values, .n = n};
    choose_members(out, method, options->breakdown);
    out->replicates =
        lk_scratch_get(&worker->scratch[1], (out->members + 1) * out->n_boot, sizeof(double));
    if (out->replicates == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_estimator_set estimators = lk_default_estimator_set(out->specs, out->members);
    const bool as_given = options->seed == LK_ROBSCALE_SEED;
    LK_TRY(as_given ? LK_OK : lk_sort(values, n, error));
    LK_TRY(lk_replicate(&estimators, (lk_source){LK_DRAW_RESAMPLE, values, n, options->seed},
                        out->n_boot, out->replicates, error));
    LK_TRY(as_given ? lk_sort(values, n, error) : LK_OK);
    LK_TRY(lk_replicate(&estimators, (lk_source){LK_DRAW_JACKKNIFE, values, n}, 1, out->estimates,
                        error));
    set_weights(out, options->breakdown);
    combine(out, out->estimates, 1);
    combine(out, out->replicates, out->n_boot);
    return LK_OK;
}

static lk_status shuffle(double *values, int64_t n, lk_error *error) {
    lk_random random = lk_random_stream(0, (uint64_t)n);
    for (int64_t i = 1; i < n; i++) {
        const int64_t other = lk_random_below(&random, i + 1);
        const double value = values[i];
        values[i] = values[other];
        values[other] = value;
        LK_TRY(i % (1 << 20) == 0 ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

/* The acceleration is a sixth of the skewness of the jackknife's influence values. The influence of
 * a random group is the sum of its values' influences, so leaving out groups estimates the same
 * number. */
lk_status lk_bootstrap_accelerate(lk_bootstrap *boot, lk_worker *worker) {
    const int64_t group = lk_ceil_div(boot->n, MOST_JACKKNIFED);
    const int64_t count = boot->n / group;
    double *table = lk_scratch_get(&worker->scratch[2], (boot->members + 1) * count, sizeof *table);
    if (table == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    LK_TRY(group > 1 ? shuffle(boot->values, boot->n, &worker->error) : LK_OK);
    const lk_estimator_set estimators = lk_default_estimator_set(boot->specs, boot->members);
    const lk_source source = {LK_DRAW_JACKKNIFE, boot->values, boot->n, .left_out = group};
    LK_TRY(lk_replicate(&estimators, source, count, table, &worker->error));
    combine(boot, table, count);
    for (int row = 0; row <= boot->members; row++) {
        const deviations found = deviations_of(table + row * count, count, false);
        const double acceleration = -found.cubes / (6 * found.squares * sqrt(found.squares));
        boot->accelerations[row] = isfinite(acceleration) ? acceleration : 0;
    }
    return LK_OK;
}

/* The replicate at a probability. The 1e-8 keeps a level such as 0.9, whose tail rounds to just
 * under 0.05, on the intended replicate. */
static double replicate_at(const double *sorted, int64_t count, double probability) {
    return sorted[lk_clamp((int64_t)((double)count * probability + 1e-8), 0, count - 1)];
}

/* The probability at which BCa reads the replicates, for the normal quantile z. Beyond the pole of
 * the formula it is 0 or 1, so that the limit is the outermost replicate on that side. */
static double bca_probability(double bias, double acceleration, double z) {
    const double denominator = 1 - acceleration * (bias + z);
    return denominator > 0 ? lk_normal_cdf(bias + (bias + z) / denominator) : bias + z > 0;
}

lk_status lk_bootstrap_interval(lk_bootstrap *boot, int row, double level, int interval, double *se,
                                lk_limits *limits, lk_error *error) {
    const int64_t count = boot->n_boot;
    double *replicates = boot->replicates + row * count;
    const double weight_of_tie = interval == LK_INTERVAL_AUTO ? 0.5 : 0;
    double below = 0;
    for (int64_t r = 0; r < count; r++) {
        /* A NaN means that infinite outliers made up most of the resample. */
        replicates[r] = isnan(replicates[r]) ? INFINITY : replicates[r];
        below += replicates[r] == boot->estimates[row] ? weight_of_tie
                                                       : replicates[r] < boot->estimates[row];
    }
    LK_TRY(lk_sort(replicates, count, error));
    const double tail = (1 - level) / 2;
    lk_limits probabilities = {tail, 1 - tail};
    if (interval != LK_INTERVAL_PERCENTILE) {
        const double clipped = fmin(fmax(below, 0.5), (double)count - 0.5);
        const double bias = lk_normal_quantile(clipped / (double)count);
        const double z = lk_normal_quantile(tail);
        probabilities = (lk_limits){bca_probability(bias, boot->accelerations[row], z),
                                    bca_probability(bias, boot->accelerations[row], -z)};
    }
    const double spread = standard_deviation(deviations_of(replicates, count, false));
    *se = isnan(spread) ? INFINITY : spread;
    *limits = (lk_limits){replicate_at(replicates, count, probabilities.lower),
                          replicate_at(replicates, count, probabilities.upper)};
    if (isnan(boot->estimates[row])) {
        *se = limits->lower = limits->upper = NAN;
    }
    return LK_OK;
}
