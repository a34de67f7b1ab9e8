/* The state of a moving range of a series, in amortised constant time and with no subtraction.
 *
 * The series is cut in chunks of `chunk` rows. The queue is two stacks (Tangwongsan, Hirzel and
 * Schneider 2017): for its older chunks it keeps the state from each to the last of them, and for
 * the newer ones a running state. A range is one of the former joined to the latter. */
#ifndef LK_MOMENTS_WINDOWS_QUEUE_H
#define LK_MOMENTS_WINDOWS_QUEUE_H

#include "core/memory.h"
#include "driver/call.h"
#include "stats/moments/origin.h"

enum { LK_CHUNK = 512 };

typedef struct lk_queue {
    lk_form form;
    const lk_origin *origin; /* What the rows are summed about, or NULL. */
    const lk_sample *data;
    int64_t chunk;
    bool only_grows; /* Ranges keep their start, so the chunks' own states are not needed. */
    int64_t base;    /* The chunk that `states` starts with. */
    int64_t split;   /* The first of the newer chunks. */
    int64_t end;
    double newer[LK_SMALL_STATE];
    double *states;
    int64_t capacity; /* In doubles. */
} lk_queue;

/* Call the first before any other function, and the second after the last. */
static inline void lk_queue_init(lk_queue *queue) {
    queue->states = NULL;
    queue->capacity = 0;
}

static inline void lk_queue_free(lk_queue *queue) { lk_free(queue->states); }

/* Empty the queue for a new series. It keeps its memory. */
void lk_queue_start(lk_queue *queue, lk_form form, const lk_origin *origin, const lk_sample *data,
                    int64_t chunk, bool only_grows);

/* The state of chunks `first` to `last` - 1. A range that moves backwards starts afresh. */
lk_status lk_queue_state(lk_queue *queue, int64_t first, int64_t last, double *state,
                         lk_error *error);

#endif
