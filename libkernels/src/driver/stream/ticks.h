/* A short way for one plain row. Setting up a call takes longer than computing a row's result, so a
 * feed keeps what its last update set up. The results are those of the general way, to the bit. */
#ifndef LK_DRIVER_STREAM_TICKS_H
#define LK_DRIVER_STREAM_TICKS_H

#include "driver/stream/feed.h"

/* Keep a copy of the window and the kernel of an update that succeeded, if ticks can use them. */
void lk_keep_for_ticks(lk_feed *feed, const lk_window *window, const lk_window_kernel *kernel);

/* Add a row, and write its results. `arguments` are those of lk_stream_update, unchecked. False,
 * with nothing changed, if they are anything but finite numbers of a known group: the general way
 * then serves or refuses them. */
bool lk_feed_tick(lk_feed *feed, const lk_argument *arguments, int64_t count, double *out);

#endif
