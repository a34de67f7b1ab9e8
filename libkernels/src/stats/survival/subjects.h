/* The input of a fit: checking its columns, and reading the rows of one sample. */
#ifndef LK_SURVIVAL_SUBJECTS_H
#define LK_SURVIVAL_SUBJECTS_H

#include "driver/grid.h"
#include "driver/times.h"
#include "stats/survival/curves.h"

/* With this bound, a product of two total weights cannot overflow. */
#define LK_GREATEST_WEIGHT 1e100

typedef enum lk_subject_input {
    LK_IN_TIME,
    LK_IN_EVENT,
    LK_IN_GROUP,
    LK_IN_STRATA,
    LK_IN_WEIGHTS,
    LK_IN_ENTRY,
    LK_SUBJECT_INPUTS
} lk_subject_input;

typedef struct lk_study {
    lk_argument inputs[LK_SUBJECT_INPUTS]; /* One that was not given has no name. */
    int64_t outer;
    int64_t inner;
} lk_study;

static inline bool lk_study_has(const lk_study *study, lk_subject_input input) {
    return study->inputs[input].name != NULL;
}

/* Check names, types and lengths. Values are checked as they are read. */
lk_status lk_study_adopt(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                         int64_t inner, int32_t nan_policy, lk_study *out, lk_error *error);

/* Rows in the samples before `sample`. */
static inline int64_t lk_study_rows_before(const lk_study *study, int64_t sample) {
    return lk_grid_rows_before(&study->inputs[LK_IN_TIME], sample);
}

/* A row of a column of numbers, or of durations in days. */
LK_INLINE double lk_subject_number(const lk_column *column, int64_t row) {
    if (column->type == LK_FLOAT64) {
        return lk_column_real(column, row);
    }
    const int64_t integer = lk_column_integer(column, row);
    return column->type == LK_INT64 ? (double)integer : lk_days_of(integer, column->tick);
}

/* The rows of a sample that count. An array for an input that was not given is NULL. A time may be
 * a zero of either sign. */
typedef struct lk_subjects {
    int64_t n;
    const double *time;
    const double *entry;
    const double *weight;
    const double *event;
    const int64_t *group; /* Labels, as keys. */
    const int64_t *stratum;
    bool fractional;
} lk_subjects;

/* Read and check one sample. The arrays are the caller's own if those will do, and else in
 * `scratch`. */
lk_status lk_subjects_read(const lk_study *study, int64_t sample, lk_scratch *scratch,
                           lk_subjects *out, lk_error *error);

#endif
