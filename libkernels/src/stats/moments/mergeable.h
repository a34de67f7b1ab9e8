/* The public state, and the checked ways of changing one. */
#ifndef LK_MOMENTS_MERGEABLE_H
#define LK_MOMENTS_MERGEABLE_H

#include "stats/moments/state.h"

#include <libkernels/states.h>

struct lk_moments {
    lk_form form;
    double state[];
};

/* Refuse to join states of different shapes, or whose totals would overflow. */
lk_status lk_check_joinable(lk_form form, const double *state, lk_form other_form,
                            const double *other, lk_error *error);

#endif
