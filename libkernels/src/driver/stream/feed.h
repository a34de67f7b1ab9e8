/* The driver for rows that arrive over time.
 *
 * A stream runs its function on each batch as any call would, with the call's `feed` set. lk_roll
 * then hands the checked batch and the statistic's kernel to this driver, which adds the rows to
 * their groups' histories and computes their windows there. So no statistic has code for streams.
 */
#ifndef LK_DRIVER_STREAM_FEED_H
#define LK_DRIVER_STREAM_FEED_H

#include "driver/roll.h"
#include "driver/stream/history.h"

/* What ticks.c keeps of an update. The kernel points at the last two, or is all 0. */
typedef struct lk_tick_setup {
    lk_window window;
    lk_window_kernel kernel;
    lk_incremental states;
    double context[LK_LARGEST_KEPT_CONTEXT / sizeof(double)];
} lk_tick_setup;

/* Start it as {0}. Once it has had rows, it must not move. */
typedef struct lk_feed {
    bool started; /* It has had rows, which fixed the layout. */
    bool grouped;
    lk_layout layout;
    lk_history **groups; /* NULL for a group without rows. */
    int64_t n_groups;
    bool has_edges;
    lk_bounds edges; /* Of a time window, in the layout's unit. */
    lk_tick_setup for_ticks;
    /* For one update: */
    const lk_column *group; /* NULL, or the checked numbers of the rows' groups. */
    bool reached;           /* The function has come to this driver. */
} lk_feed;

/* Compute the results of a checked call on one sample, and add its rows to `call->feed`. After a
 * failure the feed is as it was. */
lk_status lk_feed_rows(lk_call *call, const lk_window *window, const lk_window_kernel *kernel);

/* The history of a group, which is made if it has none. NULL if memory runs out. */
lk_history *lk_feed_history(lk_feed *feed, int64_t group);

/* Free its memory, and leave it as it started. */
void lk_feed_clear(lk_feed *feed);

#endif
