/* A stream: a plan, and the feed that its function runs on. */
#ifndef LK_REGISTRY_STREAM_H
#define LK_REGISTRY_STREAM_H

#include "driver/stream/feed.h"
#include "registry/plan.h"

#include <stdatomic.h>

struct lk_stream {
    lk_plan *plan;
    lk_feed feed;
    atomic_uintptr_t user; /* The thread whose turn it is, or 0. */
    char options[];        /* The plan's, as they were given. */
};

/* Wait for this thread's turn. False if it has it already, as when a poll function calls back. */
bool lk_stream_lock(lk_stream *stream);
void lk_stream_unlock(lk_stream *stream);

#endif
