/* The vector layer with one lane, in plain C. The other sets do the same in each of their lanes. */
#ifndef LK_SIMD_SCALAR_H
#define LK_SIMD_SCALAR_H

#include "core/common.h"

#define LK_LANES 1
#define LK_FUSED 0 /* Whether the mul_add operations round only once. */

typedef double lk_vec;
typedef bool lk_mask;

/* Memory needs no alignment. The `_part` forms touch only the first 0 <= count < LK_LANES lanes. */
LK_INLINE lk_vec lk_vec_splat(double value) { return value; }
LK_INLINE lk_vec lk_vec_load(const double *from) { return *from; }
LK_INLINE void lk_vec_store(double *to, lk_vec a) { *to = a; }
LK_INLINE lk_vec lk_vec_load_part(const double *from, int count) { return count > 0 ? *from : 0.0; }
LK_INLINE void lk_vec_store_part(double *to, lk_vec a, int count) {
    if (count > 0) {
        *to = a;
    }
}

/* Transposing moves: lane l of rows[r] is streams[l][at + r], for r < LK_LANES. */
LK_INLINE void lk_vec_load_transposed(const double *const *streams, int64_t at, lk_vec *rows) {
    rows[0] = streams[0][at];
}
LK_INLINE void lk_vec_store_transposed(double *const *streams, int64_t at, const lk_vec *rows) {
    streams[0][at] = rows[0];
}

LK_INLINE lk_vec lk_vec_add(lk_vec a, lk_vec b) { return a + b; }
LK_INLINE lk_vec lk_vec_sub(lk_vec a, lk_vec b) { return a - b; }
LK_INLINE lk_vec lk_vec_mul(lk_vec a, lk_vec b) { return a * b; }
LK_INLINE lk_vec lk_vec_div(lk_vec a, lk_vec b) { return a / b; }
LK_INLINE lk_vec lk_vec_mul_add(lk_vec a, lk_vec b, lk_vec c) { return a * b + c; }
LK_INLINE lk_vec lk_vec_neg_mul_add(lk_vec a, lk_vec b, lk_vec c) { return c - a * b; }
LK_INLINE lk_vec lk_vec_sqrt(lk_vec a) { return sqrt(a); }
LK_INLINE lk_vec lk_vec_abs(lk_vec a) { return fabs(a); }

/* If either is NaN, or both are zeros, the result may be either. */
LK_INLINE lk_vec lk_vec_min(lk_vec a, lk_vec b) { return a < b ? a : b; }
LK_INLINE lk_vec lk_vec_max(lk_vec a, lk_vec b) { return a > b ? a : b; }

/* The bits of `a` moved up by 52, so that the lowest ones become an exponent. */
LK_INLINE lk_vec lk_vec_bits_to_exponent(lk_vec a) { return lk_from_bits(lk_to_bits(a) << 52); }

/* Running sums: each lane plus all lanes before it, or plus all after it. */
LK_INLINE lk_vec lk_vec_prefix_sums(lk_vec a) { return a; }
LK_INLINE lk_vec lk_vec_suffix_sums(lk_vec a) { return a; }
LK_INLINE lk_vec lk_vec_splat_first(lk_vec a) { return a; }
LK_INLINE lk_vec lk_vec_splat_last(lk_vec a) { return a; }

LK_INLINE double lk_vec_reduce_add(lk_vec a) { return a; }
LK_INLINE double lk_vec_reduce_min(lk_vec a) { return a; }
LK_INLINE double lk_vec_reduce_max(lk_vec a) { return a; }

/* Comparisons with NaN are false, except for lk_vec_same_bits. */
LK_INLINE lk_mask lk_vec_lt(lk_vec a, lk_vec b) { return a < b; }
LK_INLINE lk_mask lk_vec_le(lk_vec a, lk_vec b) { return a <= b; }
LK_INLINE lk_mask lk_vec_eq(lk_vec a, lk_vec b) { return a == b; }
LK_INLINE lk_mask lk_vec_same_bits(lk_vec a, lk_vec b) { return lk_to_bits(a) == lk_to_bits(b); }

LK_INLINE lk_vec lk_vec_select(lk_mask mask, lk_vec yes, lk_vec no) { return mask ? yes : no; }
LK_INLINE lk_vec lk_vec_keep(lk_mask mask, lk_vec a) { return mask ? a : 0.0; }

LK_INLINE lk_mask lk_mask_and(lk_mask a, lk_mask b) { return a && b; }
LK_INLINE lk_mask lk_mask_or(lk_mask a, lk_mask b) { return a || b; }
LK_INLINE lk_mask lk_mask_and_not(lk_mask a, lk_mask b) { return a && !b; }

/* Bit l is lane l. Bits past the last lane are ignored. */
LK_INLINE unsigned lk_mask_bits(lk_mask a) { return a ? 1U : 0U; }
LK_INLINE lk_mask lk_mask_from_bits(unsigned bits) { return (bits & 1U) != 0; }

#endif
