#include "core/system.h"

#include "core/memory.h"

/* Kernels keep their tiles on the stack, and musl's default is only 128 KiB. */
enum { STACK_BYTES = 2 << 20 };

#if defined(_WIN32)
#include <windows.h>

static DWORD WINAPI enter(void *argument) {
    const lk_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

static bool create(lk_thread *thread) {
    thread->handle = CreateThread(NULL, STACK_BYTES, enter, thread, 0, NULL);
    return thread->handle != NULL;
}

void lk_thread_join(lk_thread *thread) {
    (void)WaitForSingleObject(thread->handle, INFINITE);
    (void)CloseHandle(thread->handle);
}

long lk_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (long)system.dwNumberOfProcessors;
}

double lk_memory_limit(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    return GlobalMemoryStatusEx(&memory) ? (double)memory.ullTotalPhys : 0x1p47;
}

double lk_seconds(void) { return (double)GetTickCount64() * 1e-3; }

void lk_pause(double seconds) { Sleep((DWORD)(seconds * 1e3)); }

#else
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static void *enter(void *argument) {
    const lk_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

static bool create(lk_thread *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    const bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                         pthread_create(&thread->handle, &attributes, enter, thread) == 0;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

void lk_thread_join(lk_thread *thread) { (void)pthread_join(thread->handle, NULL); }

long lk_processor_count(void) {
#if defined(__linux__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return CPU_COUNT(&allowed);
    }
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

/* The number that a file starts with, or infinity. */
static double limit_in(const char *path) {
    FILE *file = fopen(path, "r");
    char line[32];
    const bool read = file != NULL && fgets(line, sizeof line, file) != NULL;
    if (file != NULL) {
        (void)fclose(file);
    }
    return read && lk_is_digit(line[0]) ? strtod(line, NULL) : INFINITY;
}

double lk_memory_limit(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double limit = physical > 1 ? physical : 0x1p47;
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0) {
        limit = fmin(limit, (double)addresses.rlim_cur);
    }
    /* A container on Linux has one of these, by the version of its control groups. */
    limit = fmin(limit, limit_in("/sys/fs/cgroup/memory.max"));
    return fmin(limit, limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
}

double lk_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void lk_pause(double seconds) {
    if (seconds > 0) {
        (void)nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
    } else {
        (void)sched_yield();
    }
}
#endif

bool lk_thread_start(lk_thread *thread, void (*run)(void *), void *argument) {
    thread->run = run;
    thread->argument = argument;
    return !(lk_inject_failure != NULL && lk_inject_failure()) && create(thread);
}
