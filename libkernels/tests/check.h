/* The C tests' harness. A test program's `main` RUNs its cases and returns check_status(). */
#ifndef LK_TESTS_CHECK_H
#define LK_TESTS_CHECK_H

#include "core/memory.h"

#include <stdatomic.h>
#include <stdio.h>

static int check_failures;

static inline bool check_that(bool holds, const char *text, const char *file, int line) {
    if (!holds && check_failures++ < 20) {
        printf("%s:%d: on %s: %s\n", file, line, lk_isa(), text);
    }
    return holds;
}

/* NaN matches NaN, and missing matches only missing. */
static inline bool check_near(double got, double wanted, double tolerance, const char *file,
                              int line) {
    const bool holds = isnan(wanted) ? isnan(got) && lk_is_missing(got) == lk_is_missing(wanted)
                                     : got == wanted || fabs(got - wanted) <= tolerance;
    char text[96] = "";
    if (!holds) {
        (void)snprintf(text, sizeof text, "got %.17g, wanted %.17g", got, wanted);
    }
    return check_that(holds, text, file, line);
}

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, wanted, tolerance) check_near(got, wanted, tolerance, __FILE__, __LINE__)

/* `call` fails with `status`, and the message that it leaves in `error` holds `words`. */
#define CHECK_FAILS(call, status, error, words)                                                    \
    CHECK((call) == (status) && strstr((error).message, words) != NULL)

/* Run a case once on each instruction set. */
static inline void check_run(void (*test)(void)) {
    for (int i = 0; lk_available_isa(i) != NULL; i++) {
        CHECK(lk_set_isa(lk_available_isa(i), NULL) == LK_OK);
        test();
    }
}
#define RUN(test) check_run(test)

static atomic_long check_countdown;
static bool check_keep_failing;

static inline bool check_should_fail(void) {
    const long left = atomic_fetch_sub(&check_countdown, 1);
    return left == 0 || (left < 0 && check_keep_failing);
}

/* Fail the first allocation or thread creation of `attempt`, then the second, and so on until it
 * needs no more: once each, then for good. `attempt` checks its own results when it succeeds, and
 * that nothing changed when it fails. The sanitizer build finds any leak. */
static inline void check_under_failures(lk_status (*attempt)(void)) {
    for (int pass = 0; pass < 2; pass++) {
        check_keep_failing = pass == 1;
        for (long failing = 0;; failing++) {
            atomic_store(&check_countdown, failing);
            lk_inject_failure = check_should_fail;
            const lk_status status = attempt();
            lk_inject_failure = NULL;
            const bool injected = atomic_load(&check_countdown) < 0;
            CHECK(status == LK_OK || (injected && status == LK_OUT_OF_MEMORY));
            if (!injected) {
                break;
            }
        }
    }
}

static inline int check_status(void) { return check_failures != 0; }

#endif
