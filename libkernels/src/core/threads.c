#include "core/threads.h"

#include "core/error.h"
#include "core/system.h"
#include "core/warning.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { MAX_THREADS = 1024 };

/* Starting and joining a thread takes 30 to 100 microseconds. */
static const double NANOSECONDS_PER_THREAD = 150e3;
static const double SECONDS_BETWEEN_POLLS = 0.1;

typedef struct team {
    lk_task task;
    void *context;
    int64_t count;
    atomic_int_least64_t next;
    atomic_bool failed;
    atomic_bool interrupted;
    atomic_int helpers_at_work;
} team;

typedef struct member {
    lk_thread thread;
    team *team;
    lk_worker worker;
    lk_status status;
    int64_t failed_task;
    lk_warnings warnings;
} member;

typedef int (*poll_function)(void);

static atomic_int thread_limit;
static _Atomic(poll_function) host_poll;

static _Thread_local struct {
    team *team;  /* The threaded run that this thread is working for. */
    bool helper; /* Started by us, so the host's poll function must not run here. */
    bool embedded;
    poll_function poll;
    double last_poll;
} self;

int lk_threads(void) {
    int limit = atomic_load_explicit(&thread_limit, memory_order_relaxed);
    if (limit == 0) {
        const char *text = getenv("LK_THREADS");
        const long wanted = text == NULL ? 0 : strtol(text, NULL, 10);
        limit = (int)lk_clamp(wanted > 0 ? wanted : lk_processor_count(), 1, MAX_THREADS);
        int unset = 0;
        (void)atomic_compare_exchange_strong(&thread_limit, &unset, limit);
    }
    return limit;
}

lk_status lk_set_threads(int64_t n, lk_error *error) {
    if (n < 0 || n > MAX_THREADS) {
        return LK_INVALID(error, "the thread count is %lld; use 1 to %d, or 0 for the default",
                          (long long)n, MAX_THREADS);
    }
    atomic_store(&thread_limit, (int)n);
    return LK_OK;
}

void lk_set_poll(int (*poll)(void)) { atomic_store(&host_poll, poll); }

void lk_set_thread_poll(int (*poll)(void)) { self.poll = poll; }

int lk_set_embedded(int on) {
    const bool before = self.embedded;
    self.embedded = on != 0;
    return before;
}

static bool host_wants_to_stop(void) {
    poll_function poll = self.poll;
    if (poll == NULL && !self.helper && !self.embedded) {
        poll = atomic_load_explicit(&host_poll, memory_order_relaxed);
    }
    if (poll == NULL) {
        return false;
    }
    const double now = lk_seconds();
    if (now - self.last_poll < SECONDS_BETWEEN_POLLS) {
        return false;
    }
    self.last_poll = now;
    return poll() != 0;
}

lk_status lk_poll(lk_error *error) {
    if (!(self.team != NULL && atomic_load(&self.team->interrupted)) && !host_wants_to_stop()) {
        return LK_OK;
    }
    if (self.team != NULL) {
        atomic_store(&self.team->interrupted, true);
    }
    return LK_FAIL(error, LK_INTERRUPTED, "interrupted");
}

/* Tasks are handed out in order and every one that is taken runs, so the first failure is found
 * whatever the timing. */
static void work(member *me) {
    team *all = me->team;
    while (me->status == LK_OK && !atomic_load_explicit(&all->failed, memory_order_relaxed)) {
        me->failed_task = atomic_fetch_add_explicit(&all->next, 1, memory_order_relaxed);
        if (me->failed_task >= all->count) {
            break;
        }
        me->status = me->failed_task == 0 ? LK_OK : lk_poll(&me->worker.error);
        if (me->status == LK_OK) {
            me->status = all->task(all->context, me->failed_task, &me->worker);
        }
    }
    if (me->status != LK_OK) {
        atomic_store(&all->failed, true);
    }
    for (int i = 0; i < LK_COUNT(me->worker.scratch); i++) {
        lk_scratch_free(&me->worker.scratch[i]);
    }
}

static void help(void *argument) {
    member *me = argument;
    self.team = me->team;
    self.helper = true;
    work(me);
    me->warnings = lk_take_warnings();
    atomic_fetch_sub(&me->team->helpers_at_work, 1);
}

/* Only the calling thread may poll, so it keeps watch while the helpers finish long tasks. */
static void watch_helpers(member *caller) {
    const double start = lk_seconds();
    while (atomic_load(&caller->team->helpers_at_work) > 0) {
        const double waited = lk_seconds() - start;
        lk_pause(waited < 1e-3 ? 0.0 : fmin(waited / 16, 0.01));
        if (caller->status != LK_INTERRUPTED && lk_poll(&caller->worker.error) != LK_OK) {
            caller->status = LK_INTERRUPTED;
        }
    }
}

static void work_with_helpers(member *caller, member *helpers, int wanted) {
    int started = 0;
    for (; started < wanted; started++) {
        helpers[started].team = caller->team;
        atomic_fetch_add(&caller->team->helpers_at_work, 1);
        if (!lk_thread_start(&helpers[started].thread, help, &helpers[started])) {
            atomic_fetch_sub(&caller->team->helpers_at_work, 1);
            break;
        }
    }
    self.team = caller->team;
    work(caller);
    watch_helpers(caller);
    self.team = NULL;
    for (int i = 0; i < started; i++) {
        lk_thread_join(&helpers[i].thread);
        lk_warn_all(&helpers[i].warnings);
        const bool earlier =
            caller->status == LK_OK || helpers[i].failed_task < caller->failed_task;
        if (helpers[i].status != LK_OK && earlier && caller->status != LK_INTERRUPTED) {
            caller->status = helpers[i].status;
            caller->failed_task = helpers[i].failed_task;
            caller->worker.error = helpers[i].worker.error;
        }
    }
}

lk_status lk_parallel(int64_t count, double nanoseconds, lk_task task, void *context,
                      lk_error *error) {
    team all = {.task = task, .context = context, .count = count};
    member caller = {.team = &all};
    int threads = 1;
    if (count > 1 && !self.embedded && self.team == NULL) {
        const double affordable = fmin(nanoseconds / NANOSECONDS_PER_THREAD, (double)count);
        threads = (int)fmin(affordable, lk_threads());
    }
    member *helpers = threads > 1 ? lk_alloc_zeroed(threads - 1, sizeof *helpers) : NULL;
    if (helpers != NULL) {
        work_with_helpers(&caller, helpers, threads - 1);
        lk_free(helpers);
    } else {
        work(&caller);
    }
    if (caller.status != LK_OK && error != NULL) {
        *error = caller.worker.error;
    }
    return caller.status;
}

typedef struct batch {
    lk_task task;
    void *context;
    int64_t count;
    int64_t run;
} batch;

static lk_status run_batch(void *context, int64_t index, lk_worker *worker) {
    const batch *job = context;
    const int64_t last = lk_min((index + 1) * job->run, job->count);
    for (int64_t i = index * job->run; i < last; i++) {
        LK_TRY(job->task(job->context, i, worker));
    }
    return LK_OK;
}

lk_status lk_for_each(int64_t count, double nanoseconds, lk_task task, void *context,
                      lk_error *error) {
    const double nanoseconds_per_run = 100e3;
    const double run = fmin(nanoseconds_per_run / (nanoseconds + 1), 1) * (double)count;
    batch job = {task, context, count, (int64_t)run + 1};
    return lk_parallel(lk_ceil_div(count, job.run), nanoseconds, run_batch, &job, error);
}
