/* The sums of products of many columns, blocked for the registers and the caches as BLAS's syrk is.
 */
#ifndef LK_MOMENTS_PRODUCTS_H
#define LK_MOMENTS_PRODUCTS_H

#include "core/isa.h"

/* Columns of `rows` values, `pitch` apart. Each has zeros from there to the end of its vector. */
typedef struct lk_planes {
    double *values;
    int64_t pitch;
    int64_t rows;
    int columns;
} lk_planes;

/* Write the sum of weight * column i * column j for each j <= i, row by row. `weights` is NULL, or
 * padded as the columns are. Every sum is added up in the same order. */
LK_DECLARE_PER_ISA(void, lk_sum_products,
                   (const lk_planes *planes, const double *weights, double *triangle));

#endif
