/* Run-time choice among the copies of a kernel.
 *
 * A file named *_simd.c is compiled once per instruction set. It defines LK_PER_ISA(name), its
 * header declares the copies with LK_DECLARE_PER_ISA, and plain code calls LK_DISPATCH(name)(...).
 * One kernel calls another directly, as LK_PER_ISA(name)(...). */
#ifndef LK_CORE_ISA_H
#define LK_CORE_ISA_H

#include "core/common.h"

typedef enum lk_isa_id { LK_ISA_SCALAR, LK_ISA_NEON, LK_ISA_AVX2, LK_ISA_AVX512 } lk_isa_id;

/* The most lanes that any instruction set has. */
enum { LK_MAX_LANES = 8 };

lk_isa_id lk_active_isa(void);

/* Whether the processor has the instruction pdep, and takes only a few cycles for it. */
bool lk_has_fast_pdep(void);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of a declaration. */
#define LK_DECLARE_PER_ISA(result, name, parameters)                                               \
    result name##_scalar parameters;                                                               \
    result name##_neon parameters;                                                                 \
    result name##_avx2 parameters;                                                                 \
    result name##_avx512 parameters
/* NOLINTEND(bugprone-macro-parentheses) */

#if defined(LK_HAVE_X86)
#define LK_DISPATCH(name)                                                                          \
    (lk_active_isa() == LK_ISA_AVX2     ? name##_avx2                                              \
     : lk_active_isa() == LK_ISA_AVX512 ? name##_avx512                                            \
                                        : name##_scalar)
#elif defined(LK_EMULATE_AVX512)
#define LK_DISPATCH(name) (lk_active_isa() == LK_ISA_AVX512 ? name##_avx512 : name##_scalar)
#elif defined(LK_HAVE_NEON)
#define LK_DISPATCH(name) (lk_active_isa() == LK_ISA_NEON ? name##_neon : name##_scalar)
#else
#define LK_DISPATCH(name) name##_scalar
#endif

#endif
