/* The kernels behind the means of blocks. */
#ifndef LK_SUBSAMPLE_SUMS_H
#define LK_SUBSAMPLE_SUMS_H

#include "core/isa.h"

/* The means of `count` blocks of `size` values, which start `stride` apart. Returns whether all are
 * finite: if not, a sum may have overflowed. Rounding grows with `size`, so it is for short blocks.
 */
LK_DECLARE_PER_ISA(bool, lk_block_means,
                   (const double *values, int64_t count, int64_t size, int64_t stride,
                    double *out));

enum { LK_MOST_SUBBLOCKS = 8 };

/* For i < n, out[i] is the mean of parts[p][i * stride] over p < count, which is 2, 4 or 8. It
 * cannot overflow. `out` may overlap the parts if it starts before them, or with them. */
LK_DECLARE_PER_ISA(void, lk_means_of_parts,
                   (const double *const *parts, int count, int64_t stride, int64_t n, double *out));

/* out[i] is the sum of values[j] - center over j < i, for 0 <= i <= n. Returns the largest size of
 * a term. */
LK_DECLARE_PER_ISA(double, lk_cumulate,
                   (const double *values, int64_t n, double center, double *out));

/* For i < n, out[i] = center + the sum over r < runs of (sums[i + ends[2 r + 1]] - sums[i +
 * ends[2 r]]), divided by `size`. */
LK_DECLARE_PER_ISA(void, lk_means_of_runs,
                   (const double *sums, const int64_t *ends, int64_t runs, double center,
                    double size, int64_t n, double *out));

#endif
