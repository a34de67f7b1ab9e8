/* Fork-join parallelism, and polling for interrupts. No thread outlives a call, so `fork` is safe.
 */
#ifndef LK_CORE_THREADS_H
#define LK_CORE_THREADS_H

#include "core/memory.h"

/* What one thread keeps from task to task. A task that fails writes its message to `error`. */
typedef struct lk_worker {
    lk_scratch scratch[6];
    lk_error error;
} lk_worker;

typedef lk_status (*lk_task)(void *context, int64_t index, lk_worker *worker);

/* Run tasks 0 to `count` - 1, on threads if `nanoseconds`, a rough guess at their total time, pays
 * for starting them. Cut the tasks without regard to the thread count, so that the bits do not
 * depend on it. A call from inside a task of a threaded run stays on its thread. If threads cannot
 * be started, the caller does the work. Returns the failure of the first task that failed. */
lk_status lk_parallel(int64_t count, double nanoseconds, lk_task task, void *context,
                      lk_error *error);

/* LK_INTERRUPTED if the host wants the call to stop. lk_parallel asks between tasks; a task that
 * can run for more than a tenth of a second asks too. It costs one reading of the clock. */
lk_status lk_poll(lk_error *error);

/* Run `task` on each of `count` small items, in batches that are worth scheduling. */
lk_status lk_for_each(int64_t count, double nanoseconds, lk_task task, void *context,
                      lk_error *error);

/* Poll after a pass over `rows` rows, unless it was too short to pay for reading the clock. */
static inline lk_status lk_poll_if_long(int64_t rows, lk_error *error) {
    return rows > 4096 ? lk_poll(error) : LK_OK;
}

#endif
