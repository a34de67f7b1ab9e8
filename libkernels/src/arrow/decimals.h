/* Arrow's decimals and Polars' 128-bit integers, as doubles. */
#ifndef LK_ARROW_DECIMALS_H
#define LK_ARROW_DECIMALS_H

#include "arrow/numbers.h"

/* The double that is nearest to the decimal in `bytes`. */
double lk_real_of_decimal(const lk_number_type *type, const uint8_t *bytes);

/* A decimal's digits as a whole number, without the zeros that end its fraction, and rounded. Below
 * 2^52, no two decimals with that many places have the same double. */
double lk_significand_of_decimal(const lk_number_type *type, const uint8_t *bytes);

#endif
