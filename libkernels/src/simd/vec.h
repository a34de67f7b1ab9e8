/* The vector layer, for files named *_simd.c. The build picks the instruction set.
 *
 * lk_vec holds LK_LANES doubles, and lk_mask one truth value for each. scalar.h documents the
 * operations that every set provides; this file adds those that are built from them. */
#ifndef LK_SIMD_VEC_H
#define LK_SIMD_VEC_H

#include "core/isa.h"

#if defined(LK_TARGET_AVX512)
#include "simd/avx512.h"
#define LK_PER_ISA(name) name##_avx512
#elif defined(LK_TARGET_AVX2)
#include "simd/avx2.h"
#define LK_PER_ISA(name) name##_avx2
#elif defined(LK_TARGET_NEON)
#include "simd/neon.h"
#define LK_PER_ISA(name) name##_neon
#else
#include "simd/scalar.h"
#define LK_PER_ISA(name) name##_scalar
#endif

#define LK_ALL_LANES ((1U << LK_LANES) - 1)

/* Call it on the way from code that passes vectors around to plain code. GCC 12 can leave the upper
 * halves of the registers in use there, and plain code then stalls for a hundred cycles. */
LK_INLINE void lk_vec_zero_upper(void) {
#if defined(LK_TARGET_AVX2) || (defined(LK_TARGET_AVX512) && !defined(LK_EMULATE_AVX512))
    _mm256_zeroupper();
#endif
}

LK_INLINE lk_vec lk_vec_zero(void) { return lk_vec_splat(0.0); }
LK_INLINE lk_mask lk_vec_is_number(lk_vec a) { return lk_vec_eq(a, a); }
LK_INLINE lk_mask lk_vec_is_finite(lk_vec a) {
    return lk_vec_lt(lk_vec_abs(a), lk_vec_splat(INFINITY));
}
LK_INLINE bool lk_mask_any(lk_mask a) { return lk_mask_bits(a) != 0; }
LK_INLINE bool lk_mask_all(lk_mask a) { return lk_mask_bits(a) == LK_ALL_LANES; }
LK_INLINE lk_mask lk_mask_full(void) { return lk_mask_from_bits(LK_ALL_LANES); }
LK_INLINE lk_mask lk_mask_not(lk_mask a) { return lk_mask_and_not(lk_mask_full(), a); }

/* The median of three. */
LK_INLINE lk_vec lk_vec_median3(lk_vec a, lk_vec b, lk_vec c) {
    return lk_vec_max(lk_vec_min(a, b), lk_vec_min(lk_vec_max(a, b), c));
}

/* True in the first `count` lanes, for count >= 0. */
LK_INLINE lk_mask lk_mask_upto(int64_t count) {
    return lk_mask_from_bits(count >= LK_LANES ? LK_ALL_LANES : (1U << count) - 1);
}

/* start, start + 1, ... */
LK_INLINE lk_vec lk_vec_iota(double start) {
    static const double steps[LK_MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return lk_vec_add(lk_vec_splat(start), lk_vec_load(steps));
}

/* Load a vector that several instructions use. GCC would have each of them read the memory again,
 * which is slow where a caller's vectors straddle cache lines. */
LK_INLINE lk_vec lk_vec_load_once(const double *from) {
    lk_vec values = lk_vec_load(from);
#if defined(LK_TARGET_AVX2) || (defined(LK_TARGET_AVX512) && !defined(LK_EMULATE_AVX512))
    __asm__("" : "+v"(values)); /* NOLINT(portability-no-assembler): it has no instruction. */
#endif
    return values;
}

/* The first `count` lanes, for count >= 0. The others are not read, and load as 0. */
LK_INLINE lk_vec lk_vec_load_upto(const double *from, int64_t count) {
    return count >= LK_LANES ? lk_vec_load(from) : lk_vec_load_part(from, (int)count);
}

/* The same, with `filler` in the other lanes. */
LK_INLINE lk_vec lk_vec_load_padded(const double *from, int64_t count, double filler) {
    return count >= LK_LANES
               ? lk_vec_load(from)
               : lk_vec_select(lk_mask_upto(count), lk_vec_load_part(from, (int)count),
                               lk_vec_splat(filler));
}

LK_INLINE void lk_vec_store_upto(double *to, lk_vec a, int64_t count) {
    if (count >= LK_LANES) {
        lk_vec_store(to, a);
    } else {
        lk_vec_store_part(to, a, (int)count);
    }
}

LK_INLINE double lk_vec_lane(lk_vec a, int lane) {
    double lanes[LK_LANES];
    lk_vec_store(lanes, a);
    return lanes[lane];
}

/* a / divisor, given its reciprocal, for finite a. One fused correction (Markstein 1990) makes the
 * product round as the quotient does, at a fraction of a division's cost. */
LK_INLINE lk_vec lk_vec_div_by(lk_vec a, lk_vec divisor, lk_vec reciprocal) {
#if LK_FUSED
    const lk_vec rough = lk_vec_mul(a, reciprocal);
    return lk_vec_mul_add(lk_vec_neg_mul_add(rough, divisor, a), reciprocal, rough);
#else
    (void)reciprocal;
    return lk_vec_div(a, divisor);
#endif
}

#endif
