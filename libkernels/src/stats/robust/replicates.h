/* Computes a set of estimators on many generated samples: bootstrap resamples, jackknife samples or
 * simulated normal ones. */
#ifndef LK_ROBUST_REPLICATES_H
#define LK_ROBUST_REPLICATES_H

#include "stats/robust/estimator_set.h"
#include "stats/robust/workspace.h"

enum { LK_ROBSCALE_SEED = -1 };

typedef enum lk_draw {
    LK_DRAW_RESAMPLE,  /* With replacement, by `seed`. */
    LK_DRAW_JACKKNIFE, /* Replicate r lacks the `left_out` values from r * left_out on. */
    LK_DRAW_NORMAL     /* Standard normal values. */
} lk_draw;

typedef struct lk_source {
    lk_draw draw;
    const double *values;
    int64_t n;
    int64_t seed;
    int64_t left_out;
} lk_source;

/* Write replicate r, which is `n - left_out` values. */
void lk_draw_replicate(const lk_source *source, int64_t r, double *out, lk_workspace *work);

/* Estimate `count` replicates. The result of estimator e on replicate r goes to out[e * count +
 * r]. */
lk_status lk_replicate(const lk_estimator_set *estimators, lk_source source, int64_t count,
                       double *out, lk_error *error);

#endif
