/* The last step of a moment statistic: computing the requested result from one state. */
#ifndef LK_MOMENTS_FINALIZE_H
#define LK_MOMENTS_FINALIZE_H

#include "stats/moments/request.h"

/* How to interpret the state, and where the result goes. */
typedef struct lk_reading {
    lk_form form;   /* It may have more orders and columns than the request needs. */
    int columns[2]; /* The columns of the state that serve as x and y. */
    double own;     /* The row's own value, if the statistic compares it with its window. */
    int64_t min_samples;
    double *out;
    int64_t field_stride;
} lk_reading;

void lk_finalize(const lk_request *request, const lk_reading *reading, const double *state);

/* Write a covariance or a correlation for each pair of the state's columns, as fields row by row.
 */
void lk_finalize_matrix(const lk_request *request, const lk_reading *reading, const double *state);

/* Warn that the Cornish-Fisher expansion has broken down. */
void lk_warn_of_expansion(void);

#endif
