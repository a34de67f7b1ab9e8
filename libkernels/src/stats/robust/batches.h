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

enum { LK_LONGEST_ON_TRAY = 64 };

typedef struct lk_tray {
    const double *values[LK_MAX_LANES];
    double *out[LK_MAX_LANES];
} lk_tray;

typedef struct lk_trays {
    const lk_estimator_set *panel;
    int64_t stride;       /* From one value of a short sample to the next. */
    int64_t field_stride; /* From a sample's result for one ask to that for the next. */
    uint8_t waiting[LK_LONGEST_ON_TRAY + 1];
    lk_tray of_length[LK_LONGEST_ON_TRAY + 1];
    lk_workspace work;
} lk_trays;

static inline void lk_trays_open(lk_trays *trays, const lk_estimator_set *panel, int64_t stride,
                                 int64_t field_stride, lk_worker *worker) {
    trays->panel = panel;
    trays->stride = stride;
    trays->field_stride = field_stride;
    memset(trays->waiting, 0, sizeof trays->waiting);
    lk_workspace_open(&trays->work, worker);
}

/* Estimate the samples that wait on the tray of length n. */
LK_DECLARE_PER_ISA(void, lk_trays_serve, (lk_trays * trays, int64_t n));

/* Estimate a sample too long for a tray. If rows may be missing, the trays' stride must be 1. */
LK_DECLARE_PER_ISA(void, lk_trays_serve_long, (lk_trays * trays, const lk_column *x, double *out));

/* Queue a short sample, whose values must stay where they are until it has been served. */
static inline void lk_trays_add(lk_trays *trays, const double *values, int64_t n, double *out) {
    const int place = trays->waiting[n]++;
    trays->of_length[n].values[place] = values;
    trays->of_length[n].out[place] = out;
    if (place == LK_MAX_LANES - 1) {
        LK_DISPATCH(lk_trays_serve)(trays, n);
    }
}

/* Serve all that wait, and return the first failure since the trays were opened. */
static inline lk_status lk_trays_finish(lk_trays *trays) {
    for (int n = 0; n <= LK_LONGEST_ON_TRAY; n++) {
        if (trays->waiting[n] > 0) {
            LK_DISPATCH(lk_trays_serve)(trays, n);
        }
    }
    return trays->work.status;
}

#endif
