/* Small things that every file needs: compiler hints, integer helpers and the missing result. */
#ifndef LK_CORE_COMMON_H
#define LK_CORE_COMMON_H

#include <libkernels/base.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#if defined(__GNUC__)
#define LK_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define LK_PREFETCH(address) __builtin_prefetch(address)
#define LK_UNLIKELY(condition) __builtin_expect(condition, 0)
#else
#define LK_PRINTF(text, first)
#define LK_PREFETCH(address) ((void)(address))
#define LK_UNLIKELY(condition) (condition)
#endif

/* Tell the static analyser what callers in other files guarantee. It compiles to nothing. */
#if defined(__clang_analyzer__)
#define LK_ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#else
#define LK_ASSUME(condition) ((void)0)
#endif

/* Builds that only check the code define LK_QUICK_BUILD: instrumenting or emulating every inlined
 * copy of every kernel would take many minutes. */
#if defined(__GNUC__) && !defined(LK_QUICK_BUILD)
/* For a function whose constant arguments pick its code, and for the vector layer. */
#define LK_INLINE static inline __attribute__((always_inline))
#define LK_UNROLL _Pragma("GCC unroll 8")
#define LK_UNROLL_WIDE _Pragma("GCC unroll 32")
/* For a short loop that the compiler can turn into vector code only if it is not unrolled first. */
#define LK_KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define LK_INLINE static inline
#define LK_UNROLL
#define LK_UNROLL_WIDE
#define LK_KEEP_LOOP
#endif

/* Prefetch item[count]. That may lie past the end, where pointer arithmetic may not go. */
#define LK_PREFETCH_AT(item, count) /* NOLINTNEXTLINE(performance-no-int-to-ptr) */                \
    LK_PREFETCH((const void *)((uintptr_t)(item) + (uintptr_t)(count) * sizeof *(item)))

#define LK_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define LK_MISSING_BITS UINT64_C(0x7FF80000000007A2)

static inline double lk_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t lk_to_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The result for too few samples. An undefined result must be the plain NAN and never a NaN taken
 * from the input, which could carry this payload. */
static inline double lk_missing(void) { return lk_from_bits(LK_MISSING_BITS); }

static inline int64_t lk_min(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t lk_max(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t lk_clamp(int64_t value, int64_t low, int64_t high) {
    return lk_min(lk_max(value, low), high);
}

static inline int lk_popcount(uint64_t bits) { return __builtin_popcountll(bits); }

/* The position of the lowest bit that is set, which must exist. */
static inline int lk_trailing_zeros(uint64_t bits) { return __builtin_ctzll(bits); }

/* Unlike isdigit, in any locale and for any char. */
static inline bool lk_is_digit(char c) { return c >= '0' && c <= '9'; }

/* The rounding error of `sum`, the computed a + b (Knuth's two-sum). */
static inline double lk_two_sum_error(double a, double b, double sum) {
    const double rounded_b = sum - a;
    return (a - (sum - rounded_b)) + (b - rounded_b);
}

/* How far `to` lies above `from`, or 0. Equal infinities are 0 apart. */
static inline double lk_positive_diff(double from, double to) { return from < to ? to - from : 0; }

/* a / b rounded up, for a >= 0 and b > 0. */
static inline int64_t lk_ceil_div(int64_t a, int64_t b) { return a / b + (a % b != 0); }

#endif
