/* The public state, and the checked ways of changing one. */
#ifndef LK_MOMENTS_MERGEABLE_H
#define LK_MOMENTS_MERGEABLE_H

#include "stats/moments/request.h"

#include <libkernels/states.h>

/* The worst that has happened to the sums. */
typedef enum lk_history {
    LK_ACCURATE,    /* Nothing that costs digits, so `errors` is all 0. */
    LK_HIGH_JOINS,  /* States of a high order were joined. */
    LK_SUBTRACTIONS /* Rows were removed. */
} lk_history;

struct lk_moments {
    lk_form form;
    int32_t nan_policy;
    uint32_t schema;
    lk_history history;
    double *state;  /* As state.h describes. */
    double *errors; /* As rounding.h describes. They follow the state in memory. */
};

static inline int64_t lk_errors_size(lk_form form) {
    return 2 + (int64_t)form.columns * (2 + form.order);
}

/* A pairwise state consists of parts, one after another in memory, which are states of two columns.
 * The first has only the count and weight of the rows that have any value. Then comes one for the
 * columns i and j <= i, row by row. Any other state is its own single part. */
static inline int64_t lk_part_count(lk_form form) {
    return form.pairwise ? 1 + (int64_t)form.columns * (form.columns + 1) / 2 : 1;
}

static inline lk_form lk_part_form(lk_form form) {
    return form.pairwise ? (lk_form){2, 2, .sampling = form.sampling} : form;
}

static inline int64_t lk_part_size(lk_form form) {
    return lk_state_size(lk_part_form(form)) + lk_errors_size(lk_part_form(form));
}

/* A view of one part. All have the history of the whole. */
static inline lk_moments lk_part_of(const lk_moments *whole, int64_t index) {
    lk_moments part = *whole;
    part.form = lk_part_form(whole->form);
    part.state += index * lk_part_size(whole->form);
    part.errors += index * lk_part_size(whole->form);
    return part;
}

static inline lk_moments lk_pair_of(const lk_moments *whole, int64_t i, int64_t j) {
    return lk_part_of(whole, 1 + i * (i + 1) / 2 + j);
}

/* The doubles that a public state needs, and the most for one column. */
static inline int64_t lk_moments_size(lk_form form) {
    return lk_part_count(form) * lk_part_size(form);
}

enum { LK_SMALL_MOMENTS = LK_SMALL_STATE + 4 + LK_MAX_ORDER };

/* An empty state with default options, kept in `memory`. */
lk_moments lk_moments_in(lk_form form, double *memory);

/* Refuse a request that cannot be read from a state of this form. Otherwise give it the state's
 * kind of weights, unless it states its own. */
lk_status lk_fit_request(lk_request *request, lk_form form, lk_error *error);

#endif
