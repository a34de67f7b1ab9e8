/* One call of a statistic on any number of samples: its inputs, checked once for every family. */
#ifndef LK_DRIVER_CALL_H
#define LK_DRIVER_CALL_H

#include "driver/grid.h"

typedef enum lk_role {
    LK_X,
    LK_Y,
    LK_WEIGHTS,
    LK_BY,
    LK_DELTAS,
    LK_AT,
    LK_WINDOW_STARTS,
    LK_GROUP, /* Only for a function of a matrix, whose driver takes it out of the call. */
    LK_ROLES
} lk_role;

extern const char *const LK_ROLE_NAMES[LK_ROLES];

/* Where a call lies in a larger one, of which it is one block (see arrays/job.h). */
typedef struct lk_whole {
    int64_t samples; /* In the larger call, as are its cells. */
    int64_t cells;
    int64_t first_cell;
    int64_t groups; /* The block's samples in each of its cells. */
    int64_t first_row;
    const int64_t *order; /* NULL, or the row that each position from `first_row` on stands for. */
} lk_whole;

/* The columns of an x that is a matrix (see matrix/matrix.h). */
typedef struct lk_wide {
    int64_t width;
    const lk_column *columns;
    /* If those are NULL, a copy of them, `pitch` apart. It has NaN for a missing value, and an
     * infinity for a NaN. */
    const double *copy;
    int64_t pitch;
    bool paired;   /* The statistic is one of two columns, and is wanted for each pair, */
    bool pairwise; /* from all rows that have both. */
} lk_wide;

typedef struct lk_call {
    lk_argument inputs[LK_ROLES]; /* One that was not given has no name. */
    int64_t outer;
    int64_t inner;
    double *out; /* Laid out as lk_plan_run says. */
    lk_error *error;
    bool unpaired;         /* y is a sample of its own, of any length. The statistic sets this. */
    const lk_whole *whole; /* NULL unless the call is a block. */
    bool only_checks;      /* The results are not wanted, but only any refusal. */
    struct lk_feed *feed;  /* NULL, or the stream whose next rows these are. */
    const lk_wide *wide;   /* NULL unless x is a matrix. */
    /* Set by lk_call_check: */
    int64_t rows;         /* In all samples together. */
    bool extreme_weights; /* Some weight is so large or small that plain sums could leave range. */
} lk_call;

/* The data of one sample. A column that was not given has a stride of 0. */
typedef struct lk_sample {
    lk_column x;
    lk_column y;
    lk_column weights;
    const lk_wide *wide; /* NULL unless x stands for a matrix, */
    int64_t first_row;   /* from this of its rows on. */
} lk_sample;

static inline bool lk_given(const lk_column *column) { return column->stride != 0; }

static inline lk_sample lk_sample_slice(const lk_sample *sample, int64_t first, int64_t length) {
    return (lk_sample){
        lk_column_slice(&sample->x, first, length), lk_column_slice(&sample->y, first, length),
        lk_column_slice(&sample->weights, first, length), sample->wide, sample->first_row + first};
}

/* Column j of a sample whose x is a matrix. */
static inline lk_column lk_sample_column(const lk_sample *sample, int64_t j) {
    const lk_wide *wide = sample->wide;
    const lk_column whole =
        wide->columns != NULL
            ? wide->columns[j]
            : (lk_column){wide->copy + j * wide->pitch, .stride = 1, .nan_is_missing = true};
    return lk_column_slice(&whole, sample->first_row, sample->x.length);
}

static inline bool lk_call_has(const lk_call *call, lk_role role) {
    return call->inputs[role].name != NULL;
}

static inline int64_t lk_call_samples(const lk_call *call) { return call->outer * call->inner; }

/* The same in all that the user asked for, of which this call may be one block. */
static inline int64_t lk_call_all_samples(const lk_call *call) {
    return call->whole == NULL ? lk_call_samples(call) : call->whole->samples;
}

/* How many of an input's samples can differ: one if all share its column. */
static inline int64_t lk_call_distinct(const lk_call *call, lk_role role) {
    const lk_argument *input = &call->inputs[role];
    const bool shared = !input->offsets && input->outer_stride == 0 && input->inner_stride == 0;
    return lk_min(lk_call_samples(call), shared ? 1 : INT64_MAX);
}

/* A call on one sample, for the typed entry points. Any column may be NULL. */
lk_call lk_call_of(const lk_column *x, const lk_column *y, const lk_column *weights, double *out,
                   lk_error *error);

/* Give every sample this column, unless it is NULL. */
void lk_call_set(lk_call *call, lk_role role, const lk_column *column);

/* Refuse bad columns, lengths that differ, bad weights and, if the policy says so, NaN. Afterwards
 * a NaN that is not missing propagates. */
lk_status lk_call_check(lk_call *call, int32_t nan_policy);

/* Sample `index` of one input. */
static inline lk_column lk_call_column(const lk_call *call, lk_role role, int64_t index) {
    return lk_grid_column(&call->inputs[role], call->inner, index);
}

lk_sample lk_call_sample(const lk_call *call, int64_t index);

/* Rows of one input in the samples before `index`. */
static inline int64_t lk_call_rows_before(const lk_call *call, lk_role role, int64_t index) {
    return lk_grid_rows_before(&call->inputs[role], index);
}

/* A row of a sample, as the user counts them. */
lk_place lk_call_place(const lk_call *call, int64_t sample, int64_t row);

#endif
