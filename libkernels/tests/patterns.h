/* Named inputs that trouble sorts and selections, and a plain sort to compare with. */
#ifndef LK_TESTS_PATTERNS_H
#define LK_TESTS_PATTERNS_H

#include "core/random.h"

#include <stdlib.h>

typedef enum pattern {
    RANDOM,
    ASCENDING,
    DESCENDING,
    ALL_EQUAL,
    TWO_VALUES,
    ORGAN_PIPE,
    ROUNDED,
    SAWTOOTH,
    WIDE_RANGE,
    WITH_INFINITIES,
    PATTERNS
} pattern;

static inline double pattern_value(pattern kind, int64_t i, int64_t n, lk_random *random) {
    const double u = lk_random_uniform(random);
    const double logistic = log(u / (1 - u));
    switch (kind) {
    case ASCENDING:
        return (double)i;
    case DESCENDING:
        return -0.1 * (double)i;
    case ALL_EQUAL:
        return 0.1;
    case TWO_VALUES:
        return u < 0.5 ? -1.5 : 2.5;
    case ORGAN_PIPE:
        return (double)lk_min(i, n - i);
    case ROUNDED:
        return 20 + 0.1 * round(3 * logistic);
    case SAWTOOTH:
        return (double)(i % 16) + 1e-3 * u;
    case WIDE_RANGE:
        return (i % 2 ? -1 : 1) * exp(200 * u - 100);
    case WITH_INFINITIES:
        return fabs(logistic) > 2.5 ? logistic * INFINITY : logistic;
    default:
        return logistic;
    }
}

static inline void pattern_fill(pattern kind, double *values, int64_t n) {
    lk_random random = lk_random_stream((uint64_t)n, kind);
    for (int64_t i = 0; i < n; i++) {
        values[i] = pattern_value(kind, i, n, &random);
    }
}

static inline int plain_compare(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static inline void plain_sort(double *values, int64_t n) {
    qsort(values, (size_t)n, sizeof *values, plain_compare);
}

#endif
