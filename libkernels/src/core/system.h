/* The few things that the library asks of the operating system. */
#ifndef LK_CORE_SYSTEM_H
#define LK_CORE_SYSTEM_H

#include "core/common.h"

#if !defined(_WIN32)
#include <pthread.h>
#endif

typedef struct lk_thread {
#if defined(_WIN32)
    void *handle;
#else
    pthread_t handle;
#endif
    void (*run)(void *);
    void *argument;
} lk_thread;

/* `thread` must stay where it is until it has been joined. */
bool lk_thread_start(lk_thread *thread, void (*run)(void *), void *argument);
void lk_thread_join(lk_thread *thread);

long lk_processor_count(void);

/* The most bytes that this process can use: the least of the memory and the limits set on it. */
double lk_memory_limit(void);

/* A monotonic clock. */
double lk_seconds(void);

/* Sleep for less than a second; 0 only yields the processor. */
void lk_pause(double seconds);

#endif
