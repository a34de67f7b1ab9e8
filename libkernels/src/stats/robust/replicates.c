#include "stats/robust/replicates.h"

#include "core/random.h"
#include "stats/robust/batches.h"

enum { VALUES_PER_TASK = 1 << 13, VALUES_BETWEEN_POLLS = 1 << 20 };

/* robscale's generator: Marsaglia's 32-bit xorshift, whose state is scaled to an index. */
static int64_t next_of_robscale(uint32_t *state, int64_t n) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    const uint64_t low = (uint64_t)*state * (uint32_t)n >> 32;
    return (int64_t)(low + *state * ((uint64_t)n >> 32));
}

/* Marsaglia's polar method. */
static void draw_normal(lk_random random, int64_t n, double *out) {
    for (int64_t i = 0; i < n;) {
        const double u = 2 * lk_random_uniform(&random) - 1;
        const double v = 2 * lk_random_uniform(&random) - 1;
        const double square = u * u + v * v;
        if (square < 1) {
            const double factor = sqrt(-2 * log(square) / square);
            out[lk_min(i + 1, n - 1)] = v * factor;
            out[i] = u * factor;
            i += 2;
        }
    }
}

void lk_draw_replicate(const lk_source *source, int64_t r, double *out, lk_workspace *work) {
    const double *values = source->values;
    const int64_t n = source->n;
    lk_random random = lk_random_stream((uint64_t)source->seed, (uint64_t)r);
    if (source->draw == LK_DRAW_NORMAL) {
        draw_normal(random, n, out);
        return;
    }
    if (source->draw == LK_DRAW_JACKKNIFE) {
        const int64_t gap = r * source->left_out;
        memcpy(out, values, (size_t)gap * sizeof *out);
        memcpy(out + gap, values + gap + source->left_out,
               (size_t)(n - gap - source->left_out) * sizeof *out);
        return;
    }
    const bool as_robscale = source->seed == LK_ROBSCALE_SEED;
    uint32_t state = (uint32_t)(12345 + r);
    const int64_t size = n - source->left_out;
    for (int64_t i = 0; i < size && work->status == LK_OK;) {
        for (const int64_t end = lk_min(i + VALUES_BETWEEN_POLLS, size); i < end; i++) {
            out[i] =
                values[as_robscale ? next_of_robscale(&state, n) : lk_random_below(&random, n)];
        }
        if (i < size) {
            lk_workspace_poll(work);
        }
    }
}

typedef struct replication {
    const lk_estimator_set *estimators;
    lk_source source;
    int64_t count;
    int64_t per_task;
    double *out;
} replication;

static lk_status replicate_some(void *context, int64_t index, lk_worker *worker) {
    const replication *job = context;
    const int64_t n = job->source.n - job->source.left_out;
    const bool batched = n <= LK_LONGEST_BATCHED;
    lk_batches batches;
    lk_batches_open(&batches, job->estimators, 1, job->count, worker);
    double *scratch =
        lk_workspace_scratch(&batches.work, LK_SCRATCH_SAMPLES, batched ? n * LK_MAX_LANES : n);
    const int64_t last = lk_min((index + 1) * job->per_task, job->count);
    for (int64_t r = index * job->per_task; r < last && batches.work.status == LK_OK; r++) {
        double *values = batched ? scratch + batches.queued[n] * n : scratch;
        lk_draw_replicate(&job->source, r, values, &batches.work);
        if (batched) {
            lk_batches_add(&batches, values, n, job->out + r);
        } else {
            const lk_column sample = lk_column_of(values, n);
            LK_DISPATCH(lk_batches_estimate_long)(&batches, &sample, job->out + r);
        }
    }
    return lk_batches_flush_all(&batches);
}

lk_status lk_replicate(const lk_estimator_set *estimators, lk_source source, int64_t count,
                       double *out, lk_error *error) {
    const int64_t size = source.n - source.left_out;
    const int64_t vectors = VALUES_PER_TASK / LK_MAX_LANES / size;
    replication job = {estimators, source, count, lk_max(vectors * LK_MAX_LANES, 1), out};
    const double each = (double)size * (2 + lk_estimator_set_nanoseconds(estimators));
    return lk_parallel(lk_ceil_div(count, job.per_task), each * (double)count, replicate_some, &job,
                       error);
}
