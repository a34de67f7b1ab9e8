/* Counter-based random numbers: stream `index` of a seed is the same on any thread, in any order.
 * The generator is SplitMix64 (Steele, Lea and Flood 2014). */
#ifndef LK_CORE_RANDOM_H
#define LK_CORE_RANDOM_H

#include "core/common.h"

typedef struct lk_random {
    uint64_t counter;
} lk_random;

static inline uint64_t lk_random_next(lk_random *random) {
    random->counter += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t bits = random->counter;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

static inline lk_random lk_random_stream(uint64_t seed, uint64_t index) {
    lk_random by_seed = {seed};
    lk_random by_index = {lk_random_next(&by_seed) + index};
    return (lk_random){lk_random_next(&by_index)};
}

/* Uniform on the open interval (0, 1). */
static inline double lk_random_uniform(lk_random *random) {
    return ((double)(int64_t)(lk_random_next(random) >> 12) + 0.5) * 0x1p-52;
}

/* Uniform on 0 to n - 1, with a bias below n / 2^52. */
static inline int64_t lk_random_below(lk_random *random, int64_t n) {
    return lk_min((int64_t)(lk_random_uniform(random) * (double)n), n - 1);
}

#endif
