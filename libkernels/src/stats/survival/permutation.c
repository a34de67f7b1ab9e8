#include "stats/survival/permutation.h"

#include "core/error.h"
#include "order/sort.h"
#include "stats/survival/inference.h"

/* A shuffle whose statistic equals the observed one but for rounding must count as extreme. */
static const double TIE = 1e-9;

static lk_pooled_arms pool_arms(const lk_curve *arms, double tau, lk_pooled_time *times) {
    lk_pooled_arms pool = {.times = times, .n = arms[0].n + arms[1].n, .first_arm = arms[0].n};
    int64_t next[2] = {arms[0].n_times - 1, arms[1].n_times - 1};
    double later = tau;
    double others = 0;
    while (next[0] >= 0 || next[1] >= 0) {
        const double time = fmax(next[0] < 0 ? -1 : arms[0].time[next[0]],
                                 next[1] < 0 ? -1 : arms[1].time[next[1]]);
        double events = 0;
        for (int a = 0; a < 2; a++) {
            if (next[a] >= 0 && arms[a].time[next[a]] == time) {
                *(time <= tau ? &events : &others) += arms[a].events[next[a]];
                others += arms[a].censored[next[a]--];
            }
        }
        if (events > 0) {
            times[pool.count++] = (lk_pooled_time){(int64_t)others, (int64_t)events,
                                                   (later - time) / tau, (tau - time) / tau};
            others = 0;
            later = time;
        }
    }
    pool.first_time = later / tau;
    return pool;
}

/* The absolute value of Wald's statistic in one shuffle. One that is undefined counts as extreme,
 * which errs towards a larger p-value. */
static double studentize(const lk_shuffled *arms, int lane, const lk_survival_options *options) {
    double values[2];
    double variance = 0;
    for (int a = 0; a < 2; a++) {
        const bool lost = options->contrast != LK_CONTRAST_RATIO;
        const double value = lost ? arms[a].lost[lane] : arms[a].mean[lane];
        const double m = arms[a].events[lane];
        double own = arms[a].variance[lane];
        own *= options->variance == LK_VARIANCE_SAS && own > 0 ? m / (m - 1) : 1;
        const bool plain = options->contrast == LK_CONTRAST_DIFFERENCE;
        variance += plain ? own : own / value / value;
        values[a] = value;
    }
    const double distance = options->contrast == LK_CONTRAST_DIFFERENCE
                                ? fabs(values[1] - values[0])
                                : fabs(log(values[1] / values[0]));
    if (!(variance < INFINITY && distance < INFINITY)) {
        return INFINITY;
    }
    return distance == 0 ? 0 : distance / sqrt(variance);
}

typedef struct shuffling {
    lk_pooled_arms pool;
    const lk_survival_options *options;
    double *statistics;
} shuffling;

static lk_status shuffle_block(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const shuffling *job = context;
    const int64_t first = index * LK_MAX_LANES;
    lk_shuffled arms[2];
    LK_DISPATCH(lk_shuffle_arms)(&job->pool, first, arms);
    for (int lane = 0; lane < LK_MAX_LANES && first + lane < job->options->n_resamples; lane++) {
        job->statistics[first + lane] = studentize(arms, lane, job->options);
    }
    return LK_OK;
}

lk_status lk_infer_by_permutation(const lk_curve *arms, const lk_survival_options *options,
                                  lk_inference *result, lk_worker *worker) {
    const int64_t resamples = options->n_resamples;
    lk_pooled_time *times =
        lk_scratch_get(&worker->scratch[2], arms[0].points + arms[1].points, sizeof *times);
    double *statistics = lk_scratch_get(&worker->scratch[3], resamples, sizeof *statistics);
    if (times == NULL || statistics == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    shuffling job = {pool_arms(arms, result->tau, times), options, statistics};
    job.pool.seed = (uint64_t)options->seed;
    job.pool.akritas = options->variance == LK_VARIANCE_AKRITAS;
    LK_TRY(lk_for_each(lk_ceil_div(resamples, LK_MAX_LANES),
                       2 * (job.pool.n + 20) * (double)resamples, shuffle_block, &job,
                       &worker->error));
    const double threshold = fabs(result->statistic) * (1 - TIE) - TIE;
    int64_t as_extreme = 0;
    for (int64_t i = 0; i < resamples; i++) {
        as_extreme += statistics[i] >= threshold;
    }
    result->pvalue = (double)(1 + as_extreme) / (double)(1 + resamples);
    if (!isnan(options->level)) {
        /* A null is kept, at p > 1 - level, while this many shuffles are as extreme. */
        const double expected = (1 - options->level) * (double)(1 + resamples);
        const int64_t needed = lk_min((int64_t)(expected * (1 + TIE)), resamples);
        LK_TRY(lk_sort(statistics, resamples, &worker->error));
        lk_wald_limits(options->contrast != LK_CONTRAST_DIFFERENCE,
                       needed == 0 ? INFINITY : statistics[resamples - needed], result);
    }
    return LK_OK;
}
