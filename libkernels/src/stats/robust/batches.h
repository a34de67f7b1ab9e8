/* Runs a set of estimators on many samples of any lengths.
 *
 * Short samples are batched by length: each is queued until there is one for every vector lane, and
 * the batch is then sorted and estimated with one sample in each lane. A long sample is estimated
 * at once, by itself. */
#ifndef LK_ROBUST_BATCHES_H
#define LK_ROBUST_BATCHES_H

#include "core/column.h"
#include "core/isa.h"
#include "stats/robust/estimator_set.h"
#include "stats/robust/workspace.h"

/* The queued samples of one length, and where the result of each goes. */
typedef struct lk_length_batch {
    const double *values[LK_MAX_LANES];
    double *out[LK_MAX_LANES];
} lk_length_batch;

typedef struct lk_batches {
    const lk_estimator_set *estimators;
    int64_t stride;       /* The distance between consecutive values of a short sample. */
    int64_t field_stride; /* The distance between a sample's consecutive results. */
    uint8_t queued[LK_LONGEST_BATCHED + 1];
    lk_length_batch of_length[LK_LONGEST_BATCHED + 1];
    lk_workspace work;
} lk_batches;

static inline void lk_batches_open(lk_batches *batches, const lk_estimator_set *estimators,
                                   int64_t stride, int64_t field_stride, lk_worker *worker) {
    batches->estimators = estimators;
    batches->stride = stride;
    batches->field_stride = field_stride;
    memset(batches->queued, 0, sizeof batches->queued);
    lk_workspace_open(&batches->work, worker);
}

/* Estimate the queued samples of length n, and empty their batch. */
LK_DECLARE_PER_ISA(void, lk_batches_flush, (lk_batches * batches, int64_t n));

/* Estimate a sample that is too long to be batched. If it may have missing rows, the batches must
 * have been opened with a stride of 1. */
LK_DECLARE_PER_ISA(void, lk_batches_estimate_long,
                   (lk_batches * batches, const lk_column *x, double *out));

/* Queue a short sample. Its values are not copied, so they must stay valid until its batch has been
 * flushed. */
static inline void lk_batches_add(lk_batches *batches, const double *values, int64_t n,
                                  double *out) {
    const int place = batches->queued[n]++;
    batches->of_length[n].values[place] = values;
    batches->of_length[n].out[place] = out;
    if (place == LK_MAX_LANES - 1) {
        LK_DISPATCH(lk_batches_flush)(batches, n);
    }
}

/* Estimate all queued samples, and return the first failure since lk_batches_open. */
static inline lk_status lk_batches_flush_all(lk_batches *batches) {
    for (int n = 0; n <= LK_LONGEST_BATCHED; n++) {
        if (batches->queued[n] > 0) {
            LK_DISPATCH(lk_batches_flush)(batches, n);
        }
    }
    return batches->work.status;
}

#endif
