/* From rows with coordinates to a grid. */
#ifndef LK_SUBSAMPLE_LATTICE_H
#define LK_SUBSAMPLE_LATTICE_H

#include "stats/subsample/region.h"

/* Find the lattice on which the options' coords put those `rows` of x, none of which is NaN. Give
 * its three `sides`, and its `values` with NaN where no row is. Free those after a failure too. */
lk_status lk_place_rows(const lk_column *x, const lk_runs *rows,
                        const lk_subsample_options *options, int64_t *sides, double **values,
                        lk_error *error);

#endif
