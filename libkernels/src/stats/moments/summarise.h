/* Computing the state of a sample. Blocks of rows are summarised by the two-pass algorithm, and
 * their states are joined pairwise. */
#ifndef LK_MOMENTS_SUMMARISE_H
#define LK_MOMENTS_SUMMARISE_H

#include "core/isa.h"
#include "driver/call.h"
#include "stats/moments/origin.h"
#include "stats/moments/products.h"

/* The most rows in a block. One column of a block fits in the L1 cache, for the second pass. */
enum { LK_BLOCK_ROWS = 1024 };

/* The state of 0 < n <= LK_BLOCK_ROWS rows, none of them missing. `weights` may be NULL,
 * and `origin` is as for lk_raw_center. */
LK_DECLARE_PER_ISA(void, lk_summarise_contiguous,
                   (lk_form form, const lk_center *origin, const double *const *columns,
                    const double *weights, int64_t n, double *state));

/* The same for many columns, by the blocked kernel. It overwrites them, and their weights. Each has
 * room up to the end of its last vector. */
LK_DECLARE_PER_ISA(void, lk_summarise_planes,
                   (lk_form form, const lk_planes *planes, double *weights, double *state));

/* The state of rows `first` to `first + n - 1` of one or two columns, for n <= LK_BLOCK_ROWS. It is
 * summed about `origin` unless that is NULL. */
void lk_summarise_rows(lk_form form, const lk_origin *origin, const lk_sample *sample,
                       int64_t first, int64_t n, double *state);

/* The state of a whole sample of one or two columns. A long one uses threads. */
lk_status lk_summarise(lk_form form, const lk_sample *sample, double *state, lk_error *error);

/* The same for any number of checked columns. `weights` need not be given. */
lk_status lk_summarise_columns(lk_form form, const lk_column *columns, const lk_column *weights,
                               double *state, lk_error *error);

#endif
