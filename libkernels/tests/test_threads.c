#include "check.h"
#include "core/error.h"
#include "core/system.h"
#include "core/threads.h"

enum { TASKS = 200 };

static atomic_int runs[TASKS];
static int polls_left;

static lk_status count_run(void *context, int64_t index, lk_worker *worker) {
    atomic_fetch_add(&runs[index], 1);
    const int64_t *first_bad = context;
    return index < *first_bad ? LK_OK : LK_INVALID(&worker->error, "task %d.", (int)index);
}

static lk_status run_all(void) {
    for (int i = 0; i < TASKS; i++) {
        atomic_store(&runs[i], 0);
    }
    const lk_status status = lk_parallel(TASKS, 1e9, count_run, &(int64_t){TASKS}, NULL);
    for (int i = 0; i < TASKS; i++) {
        CHECK(atomic_load(&runs[i]) == 1);
    }
    return status;
}

static void test_the_first_failure_is_reported(void) {
    for (int64_t first_bad = 0; first_bad < 40; first_bad++) {
        char wanted[32];
        lk_error error;
        (void)snprintf(wanted, sizeof wanted, "task %d.", (int)first_bad);
        CHECK_FAILS(lk_parallel(TASKS, 1e9, count_run, &first_bad, &error), LK_INVALID_ARGUMENT,
                    error, wanted);
    }
}

static int count_down(void) { return --polls_left <= 0; }

static lk_status wait_for_interrupt(void *context, int64_t index, lk_worker *worker) {
    for (int i = 0; i < *(const int *)context; i++) {
        lk_pause(0.01);
        LK_TRY(lk_poll(&worker->error));
    }
    (void)index;
    return LK_OK;
}

static void test_polling_stops_every_thread(void) {
    lk_error error;
    polls_left = 2;
    lk_set_poll(count_down);
    CHECK_FAILS(lk_parallel(4, 1e9, wait_for_interrupt, &(int){3000}, &error), LK_INTERRUPTED,
                error, "interrupted");
    CHECK(lk_set_embedded(1) == 0);
    CHECK(lk_parallel(2, 1e9, wait_for_interrupt, &(int){8}, NULL) == LK_OK);
    CHECK(lk_set_embedded(0) == 1);
    lk_set_poll(NULL);
}

static void test_sizes_that_overflow_are_refused(void) {
    lk_scratch scratch = {0};
    CHECK(lk_alloc(INT64_MAX, 8) == NULL && lk_alloc(-1, 8) == NULL);
    CHECK(lk_scratch_get(&scratch, INT64_MAX, 8) == NULL);
}

int main(void) {
    lk_error error;
    CHECK_FAILS(lk_set_threads(-1, &error), LK_INVALID_ARGUMENT, error, "use 1 to 1024");
    CHECK(lk_set_threads(0, NULL) == LK_OK && lk_threads() >= 1);
    CHECK(lk_set_threads(4, NULL) == LK_OK && lk_threads() == 4);
    check_under_failures(run_all);
    test_the_first_failure_is_reported();
    test_polling_stops_every_thread();
    test_sizes_that_overflow_are_refused();
    return check_status();
}
