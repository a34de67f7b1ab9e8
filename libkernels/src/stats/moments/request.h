/* A request: one moment statistic with its options, checked. */
#ifndef LK_MOMENTS_REQUEST_H
#define LK_MOMENTS_REQUEST_H

#include "stats/moments/state.h"

#include <libkernels/moments.h>

/* The statistics whose formulas are written on vectors, in formulas.h. Each is X(statistic, input
 * columns, highest power that it needs, result fields). */
#define LK_VECTOR_STATISTICS(X)                                                                    \
    X(LK_OF_SUM, 1, 1, 1)                                                                          \
    X(LK_OF_MEAN, 1, 1, 1)                                                                         \
    X(LK_OF_VAR, 1, 2, 1)                                                                          \
    X(LK_OF_STD, 1, 2, 1)                                                                          \
    X(LK_OF_SKEW, 1, 3, 1)                                                                         \
    X(LK_OF_KURTOSIS, 1, 4, 1)                                                                     \
    X(LK_OF_SUMMARY, 1, 4, 5)                                                                      \
    X(LK_OF_CENTERED, 1, 2, 1)                                                                     \
    X(LK_OF_SCALED, 1, 2, 1)                                                                       \
    X(LK_OF_ZSCORE, 1, 2, 1)                                                                       \
    X(LK_OF_SHARPE, 1, 2, 1)                                                                       \
    X(LK_OF_SHARPE_SE, 1, 4, 1)                                                                    \
    X(LK_OF_TSTAT, 1, 2, 1)                                                                        \
    X(LK_OF_COV, 2, 2, 1)                                                                          \
    X(LK_OF_CORR, 2, 2, 1)                                                                         \
    X(LK_OF_REGRESSION, 2, 2, 5)

typedef enum lk_moment_statistic {
#define LK_NAME(statistic, columns, order, fields) statistic,
    LK_VECTOR_STATISTICS(LK_NAME)
#undef LK_NAME
        LK_OF_MOMENT,
    LK_OF_APPROX_QUANTILE
} lk_moment_statistic;

enum { LK_MAX_VECTOR_FIELDS = 5 };

typedef struct lk_moment_spec {
    lk_moment_statistic statistic;
    int n_orders; /* For LK_OF_MOMENT, a field each. LK_OF_APPROX_QUANTILE has one. */
    int64_t orders[LK_MAX_ORDER];
    int n_quantiles; /* For LK_OF_APPROX_QUANTILE, a field each. */
    const double *q; /* It must outlive the request. */
} lk_moment_spec;

typedef struct lk_request {
    lk_moment_spec spec;
    lk_moment_options options;
    lk_form form; /* The shape of the state that it is computed from. */
    int fields;
    bool reports_mean; /* It asks for the first cumulant. */
    const double *z;   /* The normal quantile of each q, which lk_roll_moments supplies. */
} lk_request;

lk_status lk_request_of(const lk_moment_spec *spec, const lk_moment_options *options,
                        lk_request *out, lk_error *error);

/* Change the lk_weight_kind of a request. */
lk_status lk_set_weight_kind(lk_request *request, int32_t kind, lk_error *error);

static inline bool lk_is_standardized(int32_t kind) {
    return kind == LK_STANDARDIZED || kind == LK_STANDARDIZED_CUMULANT;
}

/* Whether any options make the statistic depend on the size of the sample. */
static inline bool lk_may_depend_on_size(lk_moment_statistic statistic) {
    return statistic != LK_OF_SUM && statistic != LK_OF_MEAN && statistic != LK_OF_CENTERED &&
           statistic != LK_OF_CORR && statistic != LK_OF_APPROX_QUANTILE;
}

/* Whether the statistic compares each row's own value with that row's window, as a z-score does. */
static inline bool lk_compares_own_row(lk_moment_statistic statistic) {
    return statistic == LK_OF_CENTERED || statistic == LK_OF_SCALED || statistic == LK_OF_ZSCORE;
}

#endif
