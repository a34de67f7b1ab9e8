/* Exponentially weighted moments, as linear recurrences.
 *
 * When a row enters, the earlier rows keep the share r of the total weight, and the row gets
 * s = 1 - r. With d its distance from the mean so far, the central moments become
 *
 *     M2' = r (M2 + s d^2)
 *     M3' = r (M3 - 3 s d M2 + s (r - s) d^3)
 *     M4' = r (M4 - 4 s d M3 + 6 s^2 d^2 M2 + s (1 - 3 r s) d^4)
 *
 * Each is linear once the lower ones are known, so each is one scan of simd/linear_scan.h.
 *
 * The mean itself is never carried, because near 1e9 it is only good to 1e-7. The state holds a
 * recent value, the pivot, and that value's deviation e from the mean. Then d = (x - pivot) + e,
 * and with x as the next pivot, e' = r d.
 *
 * Rows are taken a block at a time. shares_simd.c finds their shares, moments_simd.c runs the
 * recurrences, and rows_simd.c leaves out the rows that add nothing and then fills in their
 * results. */
#ifndef LK_MOMENTS_EXPONENTIAL_EWM_H
#define LK_MOMENTS_EXPONENTIAL_EWM_H

#include "core/isa.h"
#include "driver/recurrence.h"
#include "stats/moments/request.h"

/* Each is X(statistic, input columns, highest power that it needs). */
#define LK_EWM_STATISTICS(X)                                                                       \
    X(LK_OF_SUM, 1, 1)                                                                             \
    X(LK_OF_MEAN, 1, 1)                                                                            \
    X(LK_OF_VAR, 1, 2)                                                                             \
    X(LK_OF_STD, 1, 2)                                                                             \
    X(LK_OF_SKEW, 1, 3)                                                                            \
    X(LK_OF_KURTOSIS, 1, 4)                                                                        \
    X(LK_OF_ZSCORE, 1, 2)                                                                          \
    X(LK_OF_COV, 2, 2)                                                                             \
    X(LK_OF_CORR, 2, 2)

/* A statistic with its options, checked. */
typedef struct lk_ewm_request {
    lk_moment_statistic statistic;
    int columns;
    int order;
    lk_decay decay;
    bool adjust;
    bool ignore_missing;
    bool bias;
    bool sampling;
    double excess; /* Added to the excess kurtosis. */
    double min_samples;
} lk_ewm_request;

lk_status lk_ewm_request_of(lk_moment_statistic statistic, const lk_ewm_options *options,
                            lk_ewm_request *out, lk_error *error);

/* Whether the products of the moments reach the fourth power, which leaves them less range. */
static inline bool lk_ewm_is_quartic(int columns, int order) { return columns == 2 || order > 2; }

/* What is carried about the weights. Durations are in half-lives. */
typedef struct lk_ewm_weights {
    double rows;        /* That were not missing. */
    double total;       /* W, as it was after the last row that had weight. */
    double dof;         /* 1 - W2 / W^2, by which a variance is divided to remove its bias. */
    double lapse;       /* The decay from then to the last row that was not missing. */
    double idle;        /* The time from that row to the last. */
    double regular;     /* For how long rows have come one by one, with equal weights. */
    double pivot_share; /* The share that the pivot's row has left. */
} lk_ewm_weights;

/* What is carried about one column. The last four are in powers of `unit`. */
typedef struct lk_ewm_column {
    double pivot;
    double unit; /* A power of two near the spread, so that no power leaves the range. */
    double deviation;
    double m2;
    double m3;
    double m4;
} lk_ewm_column;

/* The state of lk_recurrence. Checkpoints hold these doubles, so the layout is fixed. */
typedef struct lk_ewm_state {
    lk_ewm_weights weights;
    lk_ewm_column columns[2];
    double cross;     /* The central moment of x y, in the product of the units. */
    double nonfinite; /* The sum of the values that were infinite or NaN. */
    double result;    /* That of the last row that had weight; for a z-score, the std. */
} lk_ewm_state;

enum { LK_EWM_BLOCK = 512 };

/* The rows of a block that have weight, side by side. */
typedef struct lk_ewm_block {
    int64_t count;
    const double *values[2];
    const double *weights; /* NULL if all are 1. */
    const double *steps;   /* From the last row that was not missing. NULL if all are one row. */
    const double *lapses;  /* The decay during rows of weight 0 before that. NULL if all are 0. */
    bool timed;
    /* Set by lk_ewm_share: */
    bool steady;               /* The shares have converged. Only item 0 of the next four is set. */
    double kept[LK_EWM_BLOCK]; /* r */
    double share[LK_EWM_BLOCK]; /* s */
    double total[LK_EWM_BLOCK];
    double dof[LK_EWM_BLOCK];
    const double *pivots[2]; /* After each row. */
    const double *gains;     /* e' = r e + gain (x - pivot) */
    /* Written by lk_ewm_scan: */
    double *results;
    double deviations[LK_EWM_BLOCK]; /* Only for a z-score: the pivot less the mean. */
    /* Room for what the pointers need. */
    double own_values[2][LK_EWM_BLOCK];
    double own_pivots[2][LK_EWM_BLOCK];
    double own_gains[LK_EWM_BLOCK];
} lk_ewm_block;

/* Work out the shares of a block that is not empty. Of the state, this moves on only the weights'
 * total, dof, regular and pivot_share. */
LK_DECLARE_PER_ISA(void, lk_ewm_share,
                   (const lk_ewm_request *request, lk_ewm_state *state, lk_ewm_block *block));

/* Then move the moments on through the block, and write its results. */
LK_DECLARE_PER_ISA(void, lk_ewm_scan,
                   (const lk_ewm_request *request, lk_ewm_state *state, lk_ewm_block *block));

/* The two functions of lk_recurrence, with a request as their context. */
LK_DECLARE_PER_ISA(void, lk_ewm_advance,
                   (const lk_ewm_request *request, lk_ewm_state *state, const lk_sample *rows,
                    const double *steps, double *out));
LK_DECLARE_PER_ISA(void, lk_ewm_compare,
                   (const lk_ewm_request *request, const lk_ewm_state *state, const lk_sample *rows,
                    double *out));

#endif
