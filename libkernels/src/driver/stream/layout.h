/* Which inputs a stream takes, and the type and unit of its times. */
#ifndef LK_DRIVER_STREAM_LAYOUT_H
#define LK_DRIVER_STREAM_LAYOUT_H

#include "driver/stream/feed.h"

/* Refuse a batch whose inputs differ from the earlier ones or do not suit the window. Otherwise set
 * the feed's layout and edges. If the batch has finer times, those that are held are converted. */
lk_status lk_adapt_layout(const lk_call *call, const lk_window *window,
                          const lk_window_kernel *kernel);

/* Undo that conversion, if there was one. */
void lk_restore_layout(lk_feed *feed, const lk_layout *before);

#endif
