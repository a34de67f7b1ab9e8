#include "interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

/* The signals that each of the two handlers has had, and their counts when this thread began. */
static atomic_uint seen_by_polars, seen_by_python;
static _Thread_local unsigned polars_at_start, python_at_start;

static int (*_Atomic stops_python)(void);

#if defined(SA_SIGINFO)
#include <pthread.h>

/* Polars' handler takes details and Python's does not, which tells them apart. */
static void (*_Atomic of_polars)(int, siginfo_t *, void *);
static void (*_Atomic of_python)(int);

static void pass_on_to_polars(int number, siginfo_t *details, void *context) {
    atomic_fetch_add(&seen_by_polars, 1);
    atomic_load (&of_polars)(number, details, context);
}

static void pass_on_to_python(int number) {
    atomic_fetch_add(&seen_by_python, 1);
    atomic_load (&of_python)(number);
}

/* Stand in front of the current handler. Only the first of each kind is ever passed on to: a later
 * one might itself pass the signal on to ours, and so go round for ever. */
static void chain_to_handler(void) {
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN ||
        action.sa_handler == SIG_DFL) {
        return;
    }
    if ((action.sa_flags & SA_SIGINFO) != 0) {
        if (of_polars != NULL || of_python != NULL) {
            return;
        }
        of_polars = action.sa_sigaction;
        action.sa_sigaction = pass_on_to_polars;
    } else {
        if (stops_python == NULL || (of_python != NULL && of_python != action.sa_handler)) {
            return;
        }
        of_python = action.sa_handler;
        action.sa_handler = pass_on_to_python;
    }
    (void)sigaction(SIGINT, &action, NULL);
}

/* The handler can change at any time. Looking is a system call, which would slow down a query with
 * a call for each small group, so it is done at most once a millisecond. */
static void listen_for_signal(void) {
    static atomic_llong last_look;
    static atomic_flag looking = ATOMIC_FLAG_INIT;
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    const long long millisecond = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    if (last_look != millisecond && !atomic_flag_test_and_set(&looking)) {
        last_look = millisecond;
        chain_to_handler();
        atomic_flag_clear(&looking);
    }
}

static void *ask_python(void *answer) {
    *(int *)answer = atomic_load(&stops_python)();
    return NULL;
}

/* Polars may call the plugin on Python's main thread. There the callback would run the program's
 * handler, and any exception from that would be lost, so another thread asks. If the answer is yes,
 * a second call on this thread takes a pending KeyboardInterrupt, which the callback postpones. */
static int python_will_stop(void) {
    int answer = 0;
    pthread_t asker;
    if (pthread_create(&asker, NULL, ask_python, &answer) == 0) {
        (void)pthread_join(asker, NULL);
    }
    return answer != 0 && atomic_load(&stops_python)() != 0;
}
#else
static void listen_for_signal(void) {}
static int python_will_stop(void) { return 0; }
#endif

void watch_for_interrupt(void) {
    listen_for_signal();
    polars_at_start = seen_by_polars;
    python_at_start = seen_by_python;
}

int was_interrupted(void) {
    listen_for_signal();
    const unsigned seen = seen_by_python;
    if (seen != python_at_start && python_will_stop() == 0) {
        python_at_start = seen;
    }
    return seen != python_at_start || seen_by_polars != polars_at_start;
}

void judge_interrupts_by(int (*stops)(void)) { stops_python = stops; }
