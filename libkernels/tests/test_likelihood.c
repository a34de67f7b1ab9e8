/* The empirical likelihood solver, where it is hardest: next to the edge of what is feasible, and
 * with values and weights of very different sizes. */
#include "check.h"
#include "core/random.h"
#include "stats/survival/likelihood.h"

#ifndef TRIALS
#define TRIALS 300
#endif

enum { MOST = 40 };

typedef struct arm {
    double events[MOST];
    double survivors[MOST];
    double g[MOST + 1];
    double work[2 * MOST];
    double last; /* The weight of the tail. */
    lk_km_mean km;
} arm;

static double log_uniform(lk_random *random, double decades) {
    return pow(10, decades * (2 * lk_random_uniform(random) - 1));
}

/* g is >= 0, and its least value is 0. */
static void make_arm(lk_random *random, bool censored, arm *out) {
    const int64_t count = 1 + lk_random_below(random, lk_random_below(random, 2) ? 4 : MOST);
    const double weight_decades = (double)lk_random_below(random, 3) * 1.5;
    const double g_decades = (double[]){0.5, 3, 30}[lk_random_below(random, 3)];
    const int64_t shape = lk_random_below(random, 4);
    double later = out->last = log_uniform(random, weight_decades);
    for (int64_t i = count - 1; i >= 0; i--) {
        later +=
            censored && lk_random_below(random, 2) ? 5 * log_uniform(random, weight_decades) : 0;
        out->survivors[i] = later;
        later += out->events[i] = log_uniform(random, weight_decades);
    }
    for (int64_t i = 0; i <= count; i++) {
        const double before = i == 0 ? 0 : out->g[i - 1];
        const double growth = pow(10, g_decades * (double)i / (double)count);
        out->g[i] = shape == 0   ? log_uniform(random, g_decades)
                    : shape == 1 ? (double)(1 + lk_random_below(random, 3))
                    : shape == 2 ? before + log_uniform(random, g_decades)
                                 : before + growth;
    }
    out->g[shape < 2 ? lk_clamp(lk_random_below(random, count + 1), 0, MOST) : 0] = 0;
    out->km = (lk_km_mean){count, out->events, out->survivors, out->g, out->work, later};
    lk_km_mean_compute(&out->km);
}

/* Without censoring the statistic is Owen's: the greatest 2 sum w log(1 + s (g - null)) over s. The
 * search is on the log of t = 1 - s null, the factor of the value 0, which may be very small. */
static double owen_statistic(const arm *data, double null) {
    const int64_t count = data->km.count;
    double low = -700;
    double high = 0;
    double statistic = 0;
    for (int halving = 0; halving < 70; halving++) {
        const double middle = 0.5 * (low + high);
        const double t = exp(middle);
        const double s_null = -expm1(middle);
        double slope = 0;
        statistic = 0;
        for (int64_t i = 0; i <= count; i++) {
            const double weight = i < count ? data->events[i] : data->last;
            const double factor = t + s_null * (data->g[i] / null);
            slope += weight * (1 - data->g[i] / null) / factor;
            statistic += 2 * weight * log(factor);
        }
        *(slope > 0 ? &low : &high) = middle;
    }
    return statistic;
}

static double statistic_of(const lk_parameter *parameter, double null) {
    double statistic = NAN;
    CHECK(lk_likelihood_test(parameter, null, &statistic, NULL) == LK_OK);
    return statistic;
}

static const double FRACTIONS[] = {0.999, 0.9, 0.5, 1e-1, 1e-3, 1e-8, 1e-17, 1e-40, 1e-100, 1e-230};

static void test_without_censoring_it_is_owens(void) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        lk_random random = lk_random_stream(1, trial);
        arm data;
        make_arm(&random, false, &data);
        const lk_parameter mean = {.other = &data.km};
        for (int i = 0; i < LK_COUNT(FRACTIONS); i++) {
            const double null = FRACTIONS[i] * data.km.mean;
            const double wanted = owen_statistic(&data, null);
            /* Each of the definition's logarithms is off by its weight times rounding. */
            CHECK_NEAR(statistic_of(&mean, null), wanted, 1e-9 * wanted + 1e-15 * data.km.n);
        }
    }
}

static void test_the_statistic_rises_towards_each_edge(void) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        lk_random random = lk_random_stream(2, trial);
        arm data[2];
        make_arm(&random, true, &data[0]);
        make_arm(&random, true, &data[1]);
        const lk_km_mean *one = &data[0].km;
        const lk_parameter mean = {.other = one};
        const lk_parameter ratio = {one, &data[1].km, true};
        const double estimate = one->mean / data[1].km.mean;
        double before[4] = {0};
        for (int i = 0; i < LK_COUNT(FRACTIONS); i++) {
            const double high = one->greatest - FRACTIONS[i] * one->below_greatest;
            const double now[4] = {statistic_of(&mean, FRACTIONS[i] * one->mean),
                                   statistic_of(&mean, high),
                                   statistic_of(&ratio, estimate * fmax(FRACTIONS[i], 1e-100)),
                                   statistic_of(&ratio, estimate / fmax(FRACTIONS[i], 1e-100))};
            for (int k = 0; k < LK_COUNT(now); k++) {
                CHECK(now[k] >= before[k] * (1 - 1e-9));
                CHECK(isfinite(now[k]) == (k != 1 || high < one->greatest));
                before[k] = now[k];
            }
        }
        CHECK(statistic_of(&mean, 0) == INFINITY && statistic_of(&mean, -1) == INFINITY);
    }
}

/* The statistic crosses q^2 within `reach` of the limit, or the limit is as good as at the edge. */
static void check_limit(const lk_parameter *parameter, double q, double inside, double outside) {
    if (outside > 1e-150 && outside < 1e150) {
        CHECK(statistic_of(parameter, outside) >= q * q * (1 - 1e-9));
    }
    if (isfinite(inside) && inside != 0) {
        CHECK(statistic_of(parameter, inside) <= q * q * (1 + 1e-9));
    }
}

static void test_limits_are_where_the_statistic_crosses(void) {
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        lk_random random = lk_random_stream(3, trial);
        arm data[2];
        make_arm(&random, true, &data[0]);
        make_arm(&random, true, &data[1]);
        const double q = (double[]){0.1, 1.96, 6}[trial % 3];
        const lk_parameter parameters[] = {
            {&data[0].km}, {&data[0].km, &data[1].km, false}, {&data[0].km, &data[1].km, true}};
        for (int k = 0; k < LK_COUNT(parameters); k++) {
            double lower = NAN;
            double upper = NAN;
            CHECK(lk_likelihood_interval(&parameters[k], q, &lower, &upper, NULL) == LK_OK);
            CHECK(lower < upper);
            /* A difference is known to the rounding of the ranges, and a ratio to its own. */
            const double range = data[0].km.greatest + (k == 1 ? data[1].km.greatest : 0);
            const double below = k == 2 ? 1e-9 * lower : 1e-13 * range;
            const double above = k == 2 ? 1e-9 * upper : 1e-13 * range;
            if (lower + below < upper - above) {
                check_limit(&parameters[k], q, lower + below, lower - below);
                check_limit(&parameters[k], q, upper - above, upper + above);
            }
        }
    }
}

int main(void) {
    RUN(test_without_censoring_it_is_owens);
    RUN(test_the_statistic_rises_towards_each_edge);
    RUN(test_limits_are_where_the_statistic_crosses);
    return check_status();
}
