#include "interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_uint interrupts;
static _Thread_local unsigned interrupts_at_start;

#if defined(SA_SIGINFO)
static struct sigaction of_polars;

static void count_and_pass_on(int number, siginfo_t *details, void *context) {
    atomic_fetch_add(&interrupts, 1);
    of_polars.sa_sigaction(number, details, context);
}

/* Polars' handler takes details and Python's does not. A program that has replaced Polars' has its
 * own plans for the signal, so the query runs on as one without a plugin would. */
static void listen_beside_polars(void) {
    if (sigaction(SIGINT, NULL, &of_polars) == 0 && (of_polars.sa_flags & SA_SIGINFO) != 0 &&
        of_polars.sa_handler != SIG_IGN && of_polars.sa_handler != SIG_DFL) {
        struct sigaction ours = of_polars;
        ours.sa_sigaction = count_and_pass_on;
        (void)sigaction(SIGINT, &ours, NULL);
    }
}
#else
static void listen_beside_polars(void) {}
#endif

void watch_for_interrupt(void) {
    static atomic_flag tried = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&tried)) {
        listen_beside_polars();
    }
    interrupts_at_start = atomic_load(&interrupts);
}

int was_interrupted(void) { return atomic_load(&interrupts) != interrupts_at_start; }
