/* The robust estimators of whole samples, against plain counts and sorts. */
#include "check.h"
#include "patterns.h"
#include "stats/robust/tanh.h"

#include <float.h>
#include <libkernels/robust.h>

enum { LONG = 70001 };

typedef lk_status estimator(const lk_column *, const lk_robust_options *, double *, lk_error *);

static estimator *const ESTIMATORS[] = {lk_median,     lk_sd_c4, lk_gmd, lk_adm,     lk_mad_scaled,
                                        lk_iqr_scaled, lk_qn,    lk_sn,  lk_rob_loc, lk_rob_scale};

static double data[LONG];
static double sorted[LONG];
static double spare[LONG];
static lk_error error;

static lk_robust_options raw(void) {
    lk_robust_options options;
    lk_robust_options_init(&options, sizeof options);
    options.constant = 1;
    options.finite_correction = 0;
    return options;
}

/* The buffer is exactly as long as the data, so that the sanitizer sees any overrun. */
static double estimate(estimator *function, int64_t n, lk_robust_options options) {
    double *values = malloc((size_t)n * sizeof *values);
    memcpy(values, data, (size_t)n * sizeof *values);
    double found = -1;
    CHECK(function(&(lk_column){values, n}, &options, &found, &error) == LK_OK);
    free(values);
    return found;
}

static double plain_median(double *values, int64_t n) {
    plain_sort(values, n);
    return values[(n - 1) / 2] / 2 + values[n / 2] / 2;
}

static double distance(double low, double high) { return low == high ? 0 : high - low; }

/* Within a limit: the pairs, and the values that have more than half of all values. */
typedef struct near {
    int64_t pairs;
    int64_t crowded;
} near;

static near count_near(int64_t n, double limit) {
    near found = {0};
    for (int64_t i = 0, first = 0, last = 0; i < n && limit >= 0; i++) {
        while (distance(sorted[first], sorted[i]) > limit) {
            first++;
        }
        while (last < n && (last <= i || distance(sorted[i], sorted[last]) <= limit)) {
            last++;
        }
        found.pairs += i - first;
        found.crowded += last - first > n / 2;
    }
    return found;
}

static void check_order_statistics(int64_t n) {
    memcpy(sorted, data, (size_t)n * sizeof *data);
    const double median = plain_median(sorted, n);
    CHECK_NEAR(estimate(lk_median, n, raw()), isnan(median) ? NAN : median, 0);
    for (int64_t i = 0; i < n; i++) {
        spare[i] = fabs(data[i] - median);
    }
    CHECK_NEAR(estimate(lk_mad_scaled, n, raw()), isfinite(median) ? plain_median(spare, n) : NAN,
               0);
    const int64_t k = (n / 2 + 1) * (n / 2) / 2;
    const double qn = estimate(lk_qn, n, raw());
    CHECK(count_near(n, qn).pairs >= k && count_near(n, nextafter(qn, -1)).pairs < k);
    const double sn = estimate(lk_sn, n, raw());
    CHECK(count_near(n, sn).crowded >= (n + 1) / 2 &&
          count_near(n, nextafter(sn, -1)).crowded < (n + 1) / 2);
}

static void order_statistics_are_exact(void) {
    for (int kind = 0; kind < PATTERNS; kind++) {
        for (int64_t n = 2; n < 6000; n += n < 100 ? 1 : n / 3) {
            pattern_fill((pattern)kind, data, n);
            check_order_statistics(n);
        }
    }
    const pattern kinds[] = {RANDOM, ROUNDED, ORGAN_PIPE};
    for (int i = 0; i < LK_COUNT(kinds); i++) {
        pattern_fill(kinds[i], data, LONG - i);
        check_order_statistics(LONG - i);
    }
}

/* The rows that the selection will draw are made unlike the rest: all high, all low, or spread so
 * widely that everything falls between them. */
static void a_misleading_random_sample_only_costs_time(void) {
    enum { N = 8000, DRAWN = 200 };
    for (int trick = 0; trick < 3; trick++) {
        pattern_fill(RANDOM, data, N);
        lk_random random = {N};
        for (int i = 0; i < DRAWN; i++) {
            data[lk_random_below(&random, N)] =
                (trick == 0 || (trick == 2 && i % 2) ? 1 : -1) * (100.0 + i);
        }
        check_order_statistics(N);
    }
    /* The bracket ends exactly between the two middle values, on either side. */
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < N; i++) {
            data[i] = 1 - side;
        }
        lk_random random = {N};
        for (int changed = 0; changed < N / 2;) {
            double *value = &data[lk_random_below(&random, N)];
            changed += *value != side;
            *value = side;
        }
        CHECK(estimate(lk_median, N, raw()) == 0.5);
    }
}

/* The secant stalls on these: a gap at Qn's rank, and ties among more distances than it holds. */
static void qn_across_gaps_and_ties(void) {
    for (int64_t n = 300; n < LONG; n = 3 * n + 1) {
        for (int kind = 0; kind < 4; kind++) {
            pattern_fill(RANDOM, data, n);
            for (int64_t i = 0; i < n; i++) {
                const double made[] = {i % 2 ? 1e-9 * data[i] : 5 + 1e3 * data[i],
                                       data[i] + (i % 5 < 2 ? 1e12 : 0),
                                       data[i] + 1e3 * (double)(i % 4), round(1e4 * data[i]) / 1e4};
                data[i] = made[kind];
            }
            check_order_statistics(n);
        }
    }
}

/* Selection makes no pass of its own for NaN, so each of its steps must notice one. */
static void selection_notices_any_nan(void) {
    lk_robust_options centered = raw();
    centered.center = 0;
    for (int64_t n = 101; n < LONG; n = 9 * n - 4) {
        lk_random random = {(uint64_t)n};
        const int64_t places[] = {0, n / 3, n - 1, lk_random_below(&random, n)};
        for (int i = 0; i < LK_COUNT(places); i++) {
            pattern_fill(i % 2 ? TWO_VALUES : RANDOM, data, n);
            data[places[i]] = lk_missing();
            CHECK_NEAR(estimate(lk_median, n, raw()), NAN, 0);
            CHECK_NEAR(estimate(lk_iqr_scaled, n, raw()), NAN, 0);
            CHECK_NEAR(estimate(lk_mad_scaled, n, centered), NAN, 0);
        }
    }
}

/* Fewer ties than Qn's rank, all among the least distances; and distances that overflow. */
static void qn_at_the_edges_of_its_search(void) {
    for (int64_t n = 90; n < 400; n += 7) {
        pattern_fill(RANDOM, data, n);
        for (int64_t i = 0; i < n / 2; i++) {
            data[i] = 0.25;
        }
        check_order_statistics(n);
        for (int64_t i = 0; i < n; i++) {
            data[i] = (double)(i % 3 - 1) * 1.7e308 + (double)i * 1e300;
        }
        check_order_statistics(n);
    }
}

static void tanh_is_good_to_a_few_ulp(void) {
    lk_robust_options one_step = raw();
    one_step.scale = 0.5;
    one_step.max_iter = 1;
    lk_random random = {1};
    for (int i = 0; i < 5000; i++) {
        const double u = lk_random_uniform(&random);
        const double a = i % 3 == 0 ? exp(-300 * u) : i % 3 == 1 ? 3 * u : LK_TANH_LIMIT * u * u;
        const long double e = expl(-2.0L * a);
        const double value = (double)tanhl(a);
        const double slope = (double)(4 * e / ((1 + e) * (1 + e)));
        const lk_tanh found = lk_tanh_of(a);
        CHECK_NEAR(found.value / value, 1, 3 * DBL_EPSILON);
        CHECK_NEAR(found.rest / (double)(2 * e / (1 + e)), 1, 3 * DBL_EPSILON);
        CHECK_NEAR(found.slope / slope, 1, 4 * DBL_EPSILON);
        /* That was the scalar form. The vector ones show in one Newton step. */
        data[0] = data[1] = 0;
        data[2] = a;
        CHECK_NEAR(estimate(lk_rob_loc, 3, one_step) / (value / (2 + slope)), 1, 4 * DBL_EPSILON);
    }
}

static void m_estimates_solve_their_equations(void) {
    for (int64_t n = 5; n <= LONG; n = 3 * n + 2) {
        pattern_fill(n % 4 == 1 ? RANDOM : SAWTOOTH, data, n);
        const double median = estimate(lk_median, n, raw());
        const double mad = 1.482602218505602 * estimate(lk_mad_scaled, n, raw());
        const double location = estimate(lk_rob_loc, n, raw());
        const double scale = estimate(lk_rob_scale, n, raw());
        double sum = 0;
        double squares = 0;
        for (int64_t i = 0; i < n; i++) {
            sum += tanh((data[i] - location) / (2 * mad));
            squares += pow(tanh((data[i] - median) / (2 * 0.37394112142347236 * scale)), 2);
        }
        CHECK_NEAR(sum / (double)n, 0, 1e-13);
        CHECK_NEAR(squares / (double)n, 0.5, 1e-12);
    }
}

/* On 0, 1, ..., n - 1 the sums have closed forms. */
static void sums_span_their_parts(void) {
    const double n = LONG;
    pattern_fill(ASCENDING, data, LONG);
    CHECK_NEAR(estimate(lk_gmd, LONG, raw()), (n + 1) / 3, 1e-10);
    CHECK_NEAR(estimate(lk_adm, LONG, raw()), (n * n - 1) / (4 * n), 1e-10);
    CHECK_NEAR(estimate(lk_sd_c4, LONG, raw()), sqrt(n * (n + 1) / 12) / (1 - 0.25 / n), 1e-5);
    data[LONG - 1] = NAN;
    for (int i = 0; i < LK_COUNT(ESTIMATORS); i++) {
        CHECK_NEAR(estimate(ESTIMATORS[i], LONG, raw()), NAN, 0);
    }
}

static bool always(void) { return true; }

static void short_samples_need_no_heap(void) {
    pattern_fill(RANDOM, data, 128);
    lk_inject_failure = always;
    for (int i = 0; i < LK_COUNT(ESTIMATORS); i++) {
        for (int64_t n = 0; n <= 64; n += 8) {
            const lk_column x = {data, n, .stride = 2, .nan_is_missing = n % 16 == 0};
            double found;
            CHECK(ESTIMATORS[i](&x, NULL, &found, &error) == LK_OK &&
                  lk_is_missing(found) == (n == 0));
        }
    }
    lk_inject_failure = NULL;
}

static void threads_change_no_bit(void) {
    enum { N = 600000 };
    double *values = malloc(N * sizeof *values);
    pattern_fill(RANDOM, values, N);
    for (int i = 0; i < LK_COUNT(ESTIMATORS); i++) {
        const lk_column x = {values, ESTIMATORS[i] == lk_sn ? N : N / 4};
        double found[2];
        for (int run = 0; run < 2; run++) {
            CHECK(lk_set_threads(1 + 2 * run, NULL) == LK_OK);
            CHECK(ESTIMATORS[i](&x, NULL, &found[run], &error) == LK_OK);
        }
        CHECK(found[0] == found[1] && isfinite(found[0]));
    }
    free(values);
}

static void bad_arguments_are_refused(void) {
    const lk_column x = {data, 5};
    double out = 7;
    lk_robust_options options = raw();
    options.fallback = 2;
    CHECK_FAILS(lk_rob_scale(&x, &options, &out, &error), LK_INVALID_ARGUMENT, error, "fallback");
    options = raw();
    options.finite_correction = 2;
    CHECK_FAILS(lk_qn(&x, &options, &out, &error), LK_INVALID_ARGUMENT, error, "finite_correction");
    CHECK_FAILS(lk_quantile(&x, NAN, NULL, &out, &error), LK_INVALID_ARGUMENT, error, "q is");
    CHECK_FAILS(lk_median(NULL, NULL, &out, &error), LK_INVALID_ARGUMENT, error, "x is required");
    CHECK_FAILS(lk_median(&x, NULL, NULL, &error), LK_INVALID_ARGUMENT, error, "out is NULL");
    CHECK_FAILS(lk_scale_interval(&x, NULL, NULL, NULL, &error), LK_INVALID_ARGUMENT, error,
                "out is NULL");
    CHECK_FAILS(lk_consistency_constant(LK_ESTIMATOR_MEDIAN, 5, &out, &error), LK_INVALID_ARGUMENT,
                error, "method");
    CHECK_FAILS(lk_consistency_constant(LK_ESTIMATOR_QN, 5, NULL, &error), LK_INVALID_ARGUMENT,
                error, "out is NULL");
    lk_interval_options wanted;
    lk_interval_options_init(&wanted, sizeof wanted);
    wanted.interval = LK_INTERVAL_AUTO + 1;
    CHECK_FAILS(lk_location_interval(&x, &wanted, &out, &error), LK_INVALID_ARGUMENT, error,
                "interval");
    CHECK(out == 7);
}

int main(void) {
    RUN(order_statistics_are_exact);
    RUN(a_misleading_random_sample_only_costs_time);
    RUN(qn_across_gaps_and_ties);
    RUN(selection_notices_any_nan);
    RUN(qn_at_the_edges_of_its_search);
    RUN(tanh_is_good_to_a_few_ulp);
    RUN(m_estimates_solve_their_equations);
    RUN(sums_span_their_parts);
    RUN(short_samples_need_no_heap);
    threads_change_no_bit();
    bad_arguments_are_refused();
    return check_status();
}
