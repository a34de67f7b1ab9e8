#include "core/isa.h"

#include "core/error.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const NAMES[] = {"scalar", "neon", "avx2", "avx512"};

enum { FAST_PDEP = 1 << 8 }; /* A bit beyond those of the sets. */

#if defined(LK_HAVE_X86) && defined(__x86_64__)
#include <cpuid.h>

/* The processor must have the instructions, and the system must save their registers. */
static unsigned detect_vector_sets(void) {
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    const unsigned basics = bit_OSXSAVE | bit_AVX | bit_FMA | bit_POPCNT;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basics) != basics) {
        return 0;
    }
    /* AMD's families before Zen 3 take hundreds of cycles for pdep. Intel's family is 6. */
    const unsigned family = (a >> 8 & 0xFU) + (a >> 20 & 0xFFU);
    const bool slow_pdep = family >= 0xF && family < 0x19;
    unsigned saved = 0;
    /* NOLINTNEXTLINE(portability-no-assembler): the intrinsic needs a flag for the whole file. */
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if ((saved & 0x6U) != 0x6U || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2)) {
        return 0;
    }
    const unsigned wide = bit_AVX512F | bit_AVX512DQ;
    const bool has_wide = (saved & 0xE0U) == 0xE0U && (b & wide) == wide;
    return 1U << LK_ISA_AVX2 | (has_wide ? 1U << LK_ISA_AVX512 : 0) |
           ((b & bit_BMI2) && !slow_pdep ? FAST_PDEP : 0);
}
#elif defined(LK_HAVE_NEON)
static unsigned detect_vector_sets(void) { return 1U << LK_ISA_NEON; }
#else
static unsigned detect_vector_sets(void) { return 0; }
#endif

/* A bit for each usable set. Threads that race here all store the same value. */
static unsigned available(void) {
    static atomic_uint known;
    unsigned sets = atomic_load_explicit(&known, memory_order_relaxed);
    if (sets == 0) {
        sets = 1U << LK_ISA_SCALAR | detect_vector_sets();
#if defined(LK_EMULATE_AVX512)
        sets |= 1U << LK_ISA_AVX512;
#endif
        atomic_store_explicit(&known, sets, memory_order_relaxed);
    }
    return sets;
}

bool lk_has_fast_pdep(void) { return (available() & FAST_PDEP) != 0; }

static int find(const char *name) {
    for (int id = 0; name != NULL && id < LK_COUNT(NAMES); id++) {
        if ((available() >> id & 1U) && strcmp(name, NAMES[id]) == 0) {
            return id;
        }
    }
    return -1;
}

static atomic_int active = -1;

static int choose(void) {
    int chosen = find(getenv("LK_ISA"));
    for (int id = LK_COUNT(NAMES) - 1; chosen < 0; id--) {
        chosen = (available() >> id & 1U) ? id : -1;
    }
    int current = -1;
    return atomic_compare_exchange_strong(&active, &current, chosen) ? chosen : current;
}

lk_isa_id lk_active_isa(void) {
    const int id = atomic_load_explicit(&active, memory_order_relaxed);
    return (lk_isa_id)(id >= 0 ? id : choose());
}

const char *lk_isa(void) { return NAMES[lk_active_isa()]; }

const char *lk_available_isa(int index) {
    for (int id = 0; index >= 0 && id < LK_COUNT(NAMES); id++) {
        if ((available() >> id & 1U) && index-- == 0) {
            return NAMES[id];
        }
    }
    return NULL;
}

lk_status lk_set_isa(const char *name, lk_error *error) {
    const int id = find(name);
    if (id < 0) {
        char names[64] = "scalar";
        for (int i = 1; lk_available_isa(i) != NULL; i++) {
            const size_t used = strlen(names);
            (void)snprintf(names + used, sizeof names - used, ", %s", lk_available_isa(i));
        }
        return LK_INVALID(error,
                          "this machine cannot run the instruction set '%.40s'; use one of %s",
                          name == NULL ? "" : name, names);
    }
    atomic_store(&active, id);
    return LK_OK;
}
