/* Places rows that have coordinates on a regular grid. */
#ifndef LK_SUBSAMPLE_LATTICE_H
#define LK_SUBSAMPLE_LATTICE_H

#include "stats/subsample/region.h"

/* Infer the lattice from the options' coords at the given `rows` of x, none of which is NaN.
 * Returns its three `sides`, and its `values` with NaN at the sites that have no row. The caller
 * frees `values`, after a failure too. */
lk_status lk_place_rows(const lk_column *x, const lk_runs *rows,
                        const lk_subsample_options *options, int64_t *sides, double **values,
                        lk_error *error);

#endif
