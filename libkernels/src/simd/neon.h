/* The vector layer for 64-bit Arm. scalar.h documents the operations. */
#ifndef LK_SIMD_NEON_H
#define LK_SIMD_NEON_H

#include "core/common.h"

#include <arm_neon.h>

#define LK_LANES 2
#define LK_FUSED 1

typedef float64x2_t lk_vec;
typedef uint64x2_t lk_mask;

LK_INLINE lk_vec lk_vec_splat(double value) { return vdupq_n_f64(value); }
LK_INLINE lk_vec lk_vec_load(const double *from) { return vld1q_f64(from); }
LK_INLINE void lk_vec_store(double *to, lk_vec a) { vst1q_f64(to, a); }
LK_INLINE lk_vec lk_vec_load_part(const double *from, int count) {
    return vsetq_lane_f64(count > 0 ? *from : 0.0, vdupq_n_f64(0.0), 0);
}
LK_INLINE void lk_vec_store_part(double *to, lk_vec a, int count) {
    if (count > 0) {
        *to = vgetq_lane_f64(a, 0);
    }
}

LK_INLINE void lk_vec_load_transposed(const double *const *streams, int64_t at, lk_vec *rows) {
    const lk_vec first = lk_vec_load(streams[0] + at);
    const lk_vec second = lk_vec_load(streams[1] + at);
    rows[0] = vzip1q_f64(first, second);
    rows[1] = vzip2q_f64(first, second);
}
LK_INLINE void lk_vec_store_transposed(double *const *streams, int64_t at, const lk_vec *rows) {
    const lk_vec first = vzip1q_f64(rows[0], rows[1]);
    const lk_vec second = vzip2q_f64(rows[0], rows[1]);
    lk_vec_store(streams[0] + at, first);
    lk_vec_store(streams[1] + at, second);
}

LK_INLINE lk_vec lk_vec_add(lk_vec a, lk_vec b) { return vaddq_f64(a, b); }
LK_INLINE lk_vec lk_vec_sub(lk_vec a, lk_vec b) { return vsubq_f64(a, b); }
LK_INLINE lk_vec lk_vec_mul(lk_vec a, lk_vec b) { return vmulq_f64(a, b); }
LK_INLINE lk_vec lk_vec_div(lk_vec a, lk_vec b) { return vdivq_f64(a, b); }
LK_INLINE lk_vec lk_vec_mul_add(lk_vec a, lk_vec b, lk_vec c) { return vfmaq_f64(c, a, b); }
LK_INLINE lk_vec lk_vec_neg_mul_add(lk_vec a, lk_vec b, lk_vec c) { return vfmsq_f64(c, a, b); }
LK_INLINE lk_vec lk_vec_sqrt(lk_vec a) { return vsqrtq_f64(a); }
LK_INLINE lk_vec lk_vec_abs(lk_vec a) { return vabsq_f64(a); }
LK_INLINE lk_vec lk_vec_min(lk_vec a, lk_vec b) { return vminq_f64(a, b); }
LK_INLINE lk_vec lk_vec_max(lk_vec a, lk_vec b) { return vmaxq_f64(a, b); }
LK_INLINE lk_vec lk_vec_bits_to_exponent(lk_vec a) {
    return vreinterpretq_f64_u64(vshlq_n_u64(vreinterpretq_u64_f64(a), 52));
}

LK_INLINE lk_vec lk_vec_prefix_sums(lk_vec a) {
    return vaddq_f64(a, vzip1q_f64(vdupq_n_f64(0), a));
}
LK_INLINE lk_vec lk_vec_suffix_sums(lk_vec a) {
    return vaddq_f64(a, vzip2q_f64(a, vdupq_n_f64(0)));
}
LK_INLINE lk_vec lk_vec_splat_first(lk_vec a) { return vdupq_laneq_f64(a, 0); }
LK_INLINE lk_vec lk_vec_splat_last(lk_vec a) { return vdupq_laneq_f64(a, 1); }

LK_INLINE double lk_vec_reduce_add(lk_vec a) { return vaddvq_f64(a); }
LK_INLINE double lk_vec_reduce_min(lk_vec a) { return vminvq_f64(a); }
LK_INLINE double lk_vec_reduce_max(lk_vec a) { return vmaxvq_f64(a); }

LK_INLINE lk_mask lk_vec_lt(lk_vec a, lk_vec b) { return vcltq_f64(a, b); }
LK_INLINE lk_mask lk_vec_le(lk_vec a, lk_vec b) { return vcleq_f64(a, b); }
LK_INLINE lk_mask lk_vec_eq(lk_vec a, lk_vec b) { return vceqq_f64(a, b); }
LK_INLINE lk_mask lk_vec_same_bits(lk_vec a, lk_vec b) {
    return vceqq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b));
}

LK_INLINE lk_vec lk_vec_select(lk_mask mask, lk_vec yes, lk_vec no) {
    return vbslq_f64(mask, yes, no);
}
LK_INLINE lk_vec lk_vec_keep(lk_mask mask, lk_vec a) {
    return vreinterpretq_f64_u64(vandq_u64(mask, vreinterpretq_u64_f64(a)));
}

LK_INLINE lk_mask lk_mask_and(lk_mask a, lk_mask b) { return vandq_u64(a, b); }
LK_INLINE lk_mask lk_mask_or(lk_mask a, lk_mask b) { return vorrq_u64(a, b); }
LK_INLINE lk_mask lk_mask_and_not(lk_mask a, lk_mask b) { return vbicq_u64(a, b); }

LK_INLINE uint64x2_t lk_neon_lane_bits(void) { return vsetq_lane_u64(2, vdupq_n_u64(1), 1); }
LK_INLINE unsigned lk_mask_bits(lk_mask a) {
    return (unsigned)vaddvq_u64(vandq_u64(a, lk_neon_lane_bits()));
}
LK_INLINE lk_mask lk_mask_from_bits(unsigned bits) {
    return vtstq_u64(vdupq_n_u64(bits), lk_neon_lane_bits());
}

#endif
