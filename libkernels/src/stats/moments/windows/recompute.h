/* Computing again the windows that the guard rejected.
 *
 * The fallback can compute any window, but slowly. One infinity or huge value can have every later
 * window rejected, and those are not ill-conditioned. So once the fallback meets such a window, the
 * next rejected ones are first retried in a tile, with their values scaled by a power of two and
 * their infinities and NaNs accounted for separately. Whether to retry, and at what scale, depends
 * only on earlier windows, so no result depends on a later row. */
#ifndef LK_MOMENTS_WINDOWS_RECOMPUTE_H
#define LK_MOMENTS_WINDOWS_RECOMPUTE_H

#include "driver/roll.h"
#include "stats/moments/windows/fallback.h"
#include "stats/moments/windows/tile.h"

typedef struct lk_recompute {
    const lk_request *request;
    const lk_series *series;
    const lk_tile *first_tile; /* That of the first attempt, whose settings a retry copies. */
    lk_fallback fallback;
    lk_fallback residuals;
    int64_t searched;       /* Rows before this one have been searched for values out of range. */
    int64_t in_range_from;  /* None was found from this row on. */
    bool retries;           /* The last window of the fallback was one that a retry can compute. */
    double scales[2];       /* The factors for x and y that bring that window into range. */
    struct lk_retry *retry; /* Allocated when it is first needed. */
    bool retry_started;     /* It has been set up for this series. */
} lk_recompute;

/* Call the first before any other function, and the second after the last. */
void lk_recompute_init(lk_recompute *work, const lk_request *request, const lk_tile *first_tile);
void lk_recompute_free(lk_recompute *work);

/* Begin a new series. Its windows must then come in order. */
void lk_recompute_start(lk_recompute *work, const lk_series *series);

/* Whether the values of rows `first` to `last` - 1 are known to be in range, as guard.h defines it.
 * No row is searched twice. */
bool lk_rows_in_range(lk_recompute *work, int64_t first, int64_t last);

/* Of `count` windows, where window k has rows lo[k] to hi[k] - 1, write the results of the
 * `rejections` that `output` lists. */
lk_status lk_recompute_windows(lk_recompute *work, const int64_t *lo, const int64_t *hi,
                               int64_t count, const lk_tile_output *output, int rejections,
                               lk_error *error);

#endif
