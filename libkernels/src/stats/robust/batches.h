/* Estimating many samples of any lengths.
 *
 * A short sample waits on the tray for its length. A full tray is sorted and estimated with one
 * sample in each lane. A long sample is estimated at once, by itself. */
#ifndef LK_ROBUST_BATCHES_H
#define LK_ROBUST_BATCHES_H

#include "core/column.h"
#include "core/isa.h"
#include "stats/robust/estimator_set.h"
#include "stats/robust/workspace.h"

enum { LK_LONGEST_BATCHED = 64 };

typedef struct lk_length_batch {
    const double *values[LK_MAX_LANES];
    double *out[LK_MAX_LANES];
} lk_length_batch;

typedef struct lk_batches {
    const lk_estimator_set *estimators;
    int64_t stride;       /* From one value of a short sample to the next. */
    int64_t field_stride; /* From a sample's result for one ask to that for the next. */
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

/* Estimate the samples that wait on the tray of length n. */
LK_DECLARE_PER_ISA(void, lk_batches_flush, (lk_batches * batches, int64_t n));

/* Estimate a sample too long for a tray. If rows may be missing, the trays' stride must be 1. */
LK_DECLARE_PER_ISA(void, lk_batches_estimate_long,
                   (lk_batches * batches, const lk_column *x, double *out));

/* Queue a short sample, whose values must stay where they are until it has been served. */
static inline void lk_batches_add(lk_batches *batches, const double *values, int64_t n,
                                  double *out) {
    const int place = batches->queued[n]++;
    batches->of_length[n].values[place] = values;
    batches->of_length[n].out[place] = out;
    if (place == LK_MAX_LANES - 1) {
        LK_DISPATCH(lk_batches_flush)(batches, n);
    }
}

/* Serve all that wait, and return the first failure since the trays were opened. */
static inline lk_status lk_batches_flush_all(lk_batches *batches) {
    for (int n = 0; n <= LK_LONGEST_BATCHED; n++) {
        if (batches->queued[n] > 0) {
            LK_DISPATCH(lk_batches_flush)(batches, n);
        }
    }
    return batches->work.status;
}

#endif
