/* A walk over the distinct times of several curves together. */
#ifndef LK_SURVIVAL_POOLED_H
#define LK_SURVIVAL_POOLED_H

#include "stats/survival/curves.h"

/* One curve during the walk. Start it as {curve}. */
typedef struct lk_cursor {
    const lk_curve *curve;
    int64_t next; /* The index of its next time. */
    /* At the latest pooled time: */
    bool here; /* That is one of its own. */
    double events;
    double survivors; /* At risk without an event. */
} lk_cursor;

/* Move to the next pooled time and return it, or INFINITY after the last. Which curves have that
 * time is as good as random, so nothing branches on it. */
LK_INLINE double lk_next_pooled_time(lk_cursor *cursors, int64_t count) {
    double time = INFINITY;
    for (int64_t a = 0; a < count; a++) {
        const lk_cursor *own = &cursors[a];
        const double next =
            own->next < own->curve->n_times ? own->curve->time[own->next] : INFINITY;
        time = next < time ? next : time;
    }
    for (int64_t a = 0; a < count; a++) {
        lk_cursor *own = &cursors[a];
        const int64_t k = own->next;
        if (k == own->curve->n_times) {
            *own = (lk_cursor){own->curve, k};
            continue;
        }
        const bool here = own->curve->time[k] <= time;
        const double events = own->curve->events[k];
        own->here = here;
        own->events = lk_from_bits(lk_to_bits(events) & (0 - (uint64_t)here));
        own->survivors = lk_curve_survivors(own->curve, k) + (events - own->events);
        own->next = k + here;
    }
    return time;
}

#endif
