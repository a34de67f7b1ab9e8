#include "stats/survival/permutation.h"

#include "core/error.h"
#include "order/sort.h"
#include "stats/survival/arms.h"

/* A shuffle whose statistic equals the observed one but for rounding must count as extreme. */
static const double TIE = 1e-9;

enum {
    ENOUGH_EXTREME = 100, /* Stopping at this many leaves the p-value a relative error of 10%. */
    LARGE_TRIAL = 2000
};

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

/* Wald's statistic in one shuffle, for the second arm against the first. One that is undefined is
 * infinite, which errs towards a larger p-value. */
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
    const bool second_is_less =
        options->contrast == LK_CONTRAST_DIFFERENCE ? values[1] > values[0] : values[1] < values[0];
    const double size = !(variance < INFINITY && distance < INFINITY) ? INFINITY
                        : distance == 0                               ? 0
                                                                      : distance / sqrt(variance);
    return second_is_less ? -size : size;
}

typedef struct shuffling {
    lk_pooled_arms pool;
    const lk_survival_options *options;
    double sign; /* What turns a statistic to the side that is tested, or 0 to test its size. */
    double *statistics;
    int64_t done; /* Shuffles in the earlier batches: a multiple of LK_MAX_LANES. */
} shuffling;

static lk_status shuffle_block(void *context, int64_t index, lk_worker *worker) {
    (void)worker;
    const shuffling *job = context;
    const int64_t first = job->done + index * LK_MAX_LANES;
    lk_shuffled arms[2];
    LK_DISPATCH(lk_shuffle_arms)(&job->pool, first, arms);
    for (int lane = 0; lane < LK_MAX_LANES && first + lane < job->options->n_resamples; lane++) {
        const double statistic = studentize(arms, lane, job->options);
        job->statistics[first + lane] = job->sign == 0 ? fabs(statistic) : job->sign * statistic;
    }
    return LK_OK;
}

/* Shuffle until `enough` are as extreme as `observed`, or all are done. The batches grow, and the
 * shuffles are counted in order, so the p-value depends neither on them nor on the threads. */
static lk_status find_pvalue(shuffling *job, double observed, int64_t enough, double *pvalue,
                             lk_error *error) {
    const int64_t resamples = job->options->n_resamples;
    const double threshold = observed * (observed > 0 ? 1 - TIE : 1 + TIE) - TIE;
    int64_t as_extreme = 0;
    while (job->done < resamples) {
        const int64_t wanted = lk_min(lk_max(enough, job->done / 4), resamples - job->done);
        const int64_t blocks = lk_ceil_div(wanted, LK_MAX_LANES);
        LK_TRY(lk_for_each(blocks, 2 * (job->pool.n + 20) * (double)wanted, shuffle_block, job,
                           error));
        const int64_t end = lk_min(job->done + blocks * LK_MAX_LANES, resamples);
        for (; job->done < end; job->done++) {
            as_extreme += job->statistics[job->done] >= threshold;
            if (as_extreme == enough) {
                *pvalue = (double)enough / (double)(job->done + 1);
                return LK_OK;
            }
        }
    }
    *pvalue = (double)(1 + as_extreme) / (double)(1 + resamples);
    return LK_OK;
}

/* Set the limits from the sorted statistics. `above` tells whether the side that is tested lies
 * above the null. */
static void set_limits(const shuffling *job, bool above, lk_inference *result) {
    const lk_survival_options *options = job->options;
    const int64_t resamples = options->n_resamples;
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    /* A null is kept, at p > 1 - level, while this many shuffles are as extreme. */
    const double expected =
        (1 - lk_two_sided_level(options)) * (double)(1 + resamples) / (job->sign == 0 ? 1 : 2);
    const int64_t needed = lk_min((int64_t)(expected * (1 + TIE)), resamples);
    const double towards_null = needed == 0 ? INFINITY : job->statistics[resamples - needed];
    const double away = needed == 0 || job->sign == 0 ? towards_null : -job->statistics[needed - 1];
    lk_inference other_side = *result;
    lk_wald_limits(ratio, fmax(above ? towards_null : away, 0), result);
    lk_wald_limits(ratio, fmax(above ? away : towards_null, 0), &other_side);
    result->upper = other_side.upper;
    /* With few events many shuffles tie with the data, and a limit falls on the null itself.
     * Rounding must not then put a null that the test keeps outside the interval. */
    if (result->se > 0 && result->pvalue > (1 - options->level) * (1 + TIE)) {
        result->lower = fmin(result->lower, lk_null_of(options));
        result->upper = fmax(result->upper, lk_null_of(options));
    }
}

lk_status lk_infer_by_permutation(const lk_curve *arms, bool swapped,
                                  const lk_survival_options *options, bool automatic,
                                  lk_inference *result, lk_worker *worker) {
    const int64_t resamples = options->n_resamples;
    lk_pooled_time *times =
        lk_scratch_get(&worker->scratch[2], arms[0].points + arms[1].points, sizeof *times);
    double *statistics = lk_scratch_get(&worker->scratch[3], resamples, sizeof *statistics);
    if (times == NULL || statistics == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    const bool above = result->estimate > lk_null_of(options);
    const bool one_sided = options->alternative != LK_ALTERNATIVE_TWO_SIDED;
    const bool equal_tails = !one_sided && automatic && arms[0].n != arms[1].n;
    const bool tests_above = one_sided ? options->alternative == LK_ALTERNATIVE_GREATER : above;
    const double sign = !equal_tails && !one_sided ? 0 : tests_above != swapped ? 1 : -1;
    shuffling job = {pool_arms(arms, result->tau, times), options, sign, statistics};
    job.pool.seed = (uint64_t)options->seed;
    job.pool.akritas = options->variance == LK_VARIANCE_AKRITAS;
    job.pool.by_runs = automatic && job.pool.n > LARGE_TRIAL;
    const double size = isnan(result->statistic) ? INFINITY : fabs(result->statistic);
    const double observed = above == tests_above ? size : -size;
    const int64_t enough = automatic && isnan(options->level) ? ENOUGH_EXTREME : resamples + 1;
    LK_TRY(find_pvalue(&job, observed, enough, &result->pvalue, &worker->error));
    if (equal_tails) {
        result->pvalue = observed == 0 ? 1 : fmin(2 * result->pvalue, 1);
    }
    if (!isnan(options->level)) {
        LK_TRY(lk_sort(statistics, resamples, &worker->error));
        set_limits(&job, tests_above, result);
    }
    return LK_OK;
}
