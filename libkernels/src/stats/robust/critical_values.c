/* On normal samples of one size, estimate / sigma has one distribution, and so has
 * (location - mu) / scaled MAD. A pivotal interval inverts its simulated quantiles. */
#include "stats/robust/critical_values.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/random.h"
#include "order/sort.h"
#include "stats/robust/factors.h"

#include <stdatomic.h>

enum {
    SIMULATIONS = 20000,
    ENSEMBLE_SIMULATIONS = 4000,
    /* More resamples would change the weights too little to move the pivot. */
    MOST_SIMULATED_RESAMPLES = 200,
    CACHE_SLOTS = 2048
};

/* No caller can pass this seed, so no resample uses the random stream of a simulated sample. */
static const int64_t SIMULATION_SEED = INT64_MIN;

/* The efficiency at the normal. The ensemble's figures are measured by bench/paper_robust.py. */
static double efficiency_of(int method, double breakdown) {
    if (method != LK_ESTIMATOR_ENSEMBLE) {
        return lk_efficiency(method);
    }
    return breakdown == 0 ? 0.80 : breakdown <= lk_breakdown(LK_ESTIMATOR_IQR_SCALED) ? 0.60 : 0.64;
}

static lk_limits chi_square_limits(int64_t n, double tail) {
    const double df = (double)(n - 1);
    return (lk_limits){sqrt(df / lk_chi2_isf(tail, df)), sqrt(df / lk_chi2_quantile(tail, df))};
}

lk_critical_values lk_analytical_critical_values(int method, int64_t n,
                                                 const lk_interval_options *options) {
    const double tail = (1 - options->level) / 2;
    const double z = -lk_normal_quantile(tail);
    const double information = (double)n * efficiency_of(method, options->breakdown);
    if (!lk_is_scale(method)) {
        const double se = 1 / sqrt(information);
        return (lk_critical_values){se, {-z * se, z * se}};
    }
    const double se = 1 / sqrt(2 * information);
    return (lk_critical_values){se, method == LK_ESTIMATOR_SD_C4
                                        ? chi_square_limits(n, tail)
                                        : (lk_limits){1 - z * se, 1 + z * se}};
}

/* All that a simulation depends on. The caller's seed is no part of it. */
typedef struct setting {
    int method;
    int64_t n;
    double level;
    double breakdown;
    int64_t n_boot;
    bool as_robscale;
    lk_isa_id isa; /* The instruction set affects the last bits. */
} setting;

typedef struct simulation {
    const setting *of;
    double *pivots;
} simulation;

static lk_status simulate_ensemble(void *context, int64_t index, lk_worker *worker) {
    const simulation *job = context;
    const lk_interval_options options = {.breakdown = job->of->breakdown,
                                         .n_boot = job->of->n_boot,
                                         .seed = job->of->as_robscale ? LK_ROBSCALE_SEED : index};
    const lk_source normal = {LK_DRAW_NORMAL, NULL, job->of->n, SIMULATION_SEED};
    double values[LK_LARGEST_SIMULATED];
    lk_draw_replicate(&normal, index, values, NULL);
    lk_bootstrap boot;
    LK_TRY(lk_bootstrap_of(values, normal.n, LK_ESTIMATOR_ENSEMBLE, &options, &boot, worker));
    job->pivots[index] = boot.estimates[boot.members];
    return LK_OK;
}

/* Simulate `count` pivots and sort them. `pivots` must hold twice that many doubles. */
static lk_status simulate_pivots(const setting *of, int64_t count, double *pivots,
                                 lk_error *error) {
    const bool location = !lk_is_scale(of->method);
    if (of->method == LK_ESTIMATOR_ENSEMBLE) {
        simulation job = {of, pivots};
        const double nanoseconds = 15.0 * (double)(count * of->n * of->n_boot);
        LK_TRY(lk_parallel(count, nanoseconds, simulate_ensemble, &job, error));
    } else {
        const lk_estimator_spec specs[] = {{of->method}, {LK_ESTIMATOR_MAD_SCALED}};
        const lk_estimator_set estimators = lk_default_estimator_set(specs, 1 + location);
        const lk_source normal = {LK_DRAW_NORMAL, NULL, of->n, SIMULATION_SEED};
        LK_TRY(lk_replicate(&estimators, normal, count, pivots, error));
    }
    for (int64_t r = 0; location && r < count; r++) {
        pivots[r] = fabs(pivots[r]) / pivots[count + r];
    }
    return lk_sort(pivots, count, error);
}

static lk_status simulate(const setting *of, lk_limits *limits, lk_error *error) {
    const double tail = (1 - of->level) / 2;
    /* Above a level of 0.99, more samples keep as many in each tail. */
    const int usual = of->method == LK_ESTIMATOR_ENSEMBLE ? ENSEMBLE_SIMULATIONS : SIMULATIONS;
    const int64_t count = (int64_t)(usual * fmax(1, 0.005 / tail));
    double *pivots = lk_alloc(2 * count, sizeof *pivots);
    if (pivots == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_status status = simulate_pivots(of, count, pivots, error);
    const int64_t outside = lk_min((int64_t)((double)count * tail), count / 2 - 1);
    if (status == LK_OK && lk_is_scale(of->method)) {
        *limits = (lk_limits){1 / pivots[count - 1 - outside], 1 / pivots[outside]};
    } else if (status == LK_OK) {
        *limits = (lk_limits){-pivots[count - 1 - 2 * outside], pivots[count - 1 - 2 * outside]};
    }
    lk_free(pivots);
    return status;
}

/* Simulated limits are cached, because callers such as Polars make one call for each group. No
 * thread waits for a slot: one that finds it busy simulates for itself, and gets the same bits. So
 * the cache cannot deadlock after `fork`. */
typedef struct cache_entry {
    atomic_bool busy;
    setting of;
    lk_limits limits;
} cache_entry;

static cache_entry cache[CACHE_SLOTS];

static bool same_setting(const setting *a, const setting *b) {
    return a->method == b->method && a->n == b->n && a->level == b->level &&
           a->breakdown == b->breakdown && a->n_boot == b->n_boot &&
           a->as_robscale == b->as_robscale && a->isa == b->isa;
}

/* Settings that differ only in n get consecutive slots, so the samples of one call never evict each
 * other. */
static cache_entry *cache_entry_for(const setting *of) {
    const uint64_t counted =
        (uint64_t)((of->n_boot * 2 + of->as_robscale) * 16 + of->method) * 4 + of->isa;
    lk_random hash = lk_random_stream(lk_to_bits(of->level + 4 * of->breakdown), counted);
    return &cache[(lk_random_next(&hash) + (uint64_t)of->n) % CACHE_SLOTS];
}

static lk_status cached_or_simulated(const setting *of, lk_limits *limits, lk_error *error) {
    cache_entry *slot = cache_entry_for(of);
    if (!atomic_exchange(&slot->busy, true)) {
        const bool known = same_setting(&slot->of, of);
        *limits = slot->limits;
        atomic_store(&slot->busy, false);
        if (known) {
            return LK_OK;
        }
    }
    LK_TRY(simulate(of, limits, error));
    if (!atomic_exchange(&slot->busy, true)) {
        slot->of = *of;
        slot->limits = *limits;
        atomic_store(&slot->busy, false);
    }
    return LK_OK;
}

lk_status lk_pivotal_critical_values(int method, int64_t n, const lk_interval_options *options,
                                     lk_critical_values *out, lk_error *error) {
    *out = lk_analytical_critical_values(method, n, options);
    if (method == LK_ESTIMATOR_SD_C4) {
        const double c4 = lk_gamma_half_ratio((double)(n - 1) / 2);
        out->limits = (lk_limits){c4 * out->limits.lower, c4 * out->limits.upper};
        return LK_OK;
    }
    if (n > LK_LARGEST_SIMULATED) {
        if (lk_is_scale(method)) {
            out->limits = (lk_limits){exp(out->limits.lower - 1), exp(out->limits.upper - 1)};
        }
        return LK_OK;
    }
    setting of = {method, n, options->level, .isa = lk_active_isa()};
    if (method == LK_ESTIMATOR_ENSEMBLE) {
        of.breakdown = options->breakdown;
        of.n_boot = lk_min(options->n_boot, MOST_SIMULATED_RESAMPLES);
        of.as_robscale = options->seed == LK_ROBSCALE_SEED;
    }
    return cached_or_simulated(&of, &out->limits, error);
}
