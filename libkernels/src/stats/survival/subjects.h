/* The input of a fit: checking its columns, and reading the rows of one sample. */
#ifndef LK_SURVIVAL_SUBJECTS_H
#define LK_SURVIVAL_SUBJECTS_H

#include "driver/grid.h"
#include "driver/times.h"
#include "stats/survival/curves.h"

/* With this bound, a product of two total weights cannot overflow. */
#define LK_GREATEST_WEIGHT 1e100

/* The most columns of strata, or of covariates. */
enum { LK_MOST_COLUMNS = 50 };

/* The input `cause` takes the place of the strata, and then there is no event. */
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
    /* One that was not given has no name. After the fixed ones come the covariates, or else the
     * strata's columns from the second on. */
    lk_argument inputs[LK_SUBJECT_INPUTS + LK_MOST_COLUMNS];
    int n_inputs;
    bool has_covariates;
    bool competing;
    int64_t outer;
    int64_t inner;
} lk_study;

static inline bool lk_study_has(const lk_study *study, lk_subject_input input) {
    return study->inputs[input].name != NULL;
}

/* The columns of a typed entry point as named inputs: up to LK_SUBJECT_INPUTS. Returns how many. */
int64_t lk_list_inputs(const lk_column *time, const char *outcome_name, const lk_column *outcome,
                       const lk_fit_options *options, lk_argument *out);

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
    const bool *event;
    const int64_t *group; /* Labels, as keys. */
    const int64_t *stratum;
    const double *covariates[LK_MOST_COLUMNS];
    const int64_t *kept; /* Their rows in the sample, or NULL if none was skipped. */
    bool fractional;
    bool packable; /* Every time is within the range of lk_pack_row. */
} lk_subjects;

/* Read and check one sample. The arrays are the caller's own if those will do, and else in
 * `scratch`. */
lk_status lk_subjects_read(const lk_study *study, int64_t sample, lk_scratch *scratch,
                           lk_subjects *out, lk_error *error);

/* Replace each key by its rank among the distinct keys, from 0. `order` takes the rows in order of
 * their keys. */
lk_status lk_rank_keys(int64_t *keys, int64_t n, int64_t *order, lk_error *error);

#endif
