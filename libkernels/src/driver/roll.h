/* The driver for statistics over moving windows.
 *
 * It checks the window, puts the rows of each sample in time order, and partitions the work into
 * tasks. A kernel then sees only series whose windows are ranges of rows that never move backwards.
 *
 * That holds even if another thread changes the times during the call. The values are a different
 * matter: a kernel reads them where they lie, so no index or loop may rely on two reads of a value
 * agreeing. */
#ifndef LK_DRIVER_ROLL_H
#define LK_DRIVER_ROLL_H

#include "core/threads.h"
#include "driver/call.h"
#include "driver/incremental.h"
#include "driver/window.h"

/* One sample in time order, with its windows and the destination of its results. */
typedef struct lk_series {
    lk_sample data;
    lk_bounds bounds;
    int64_t results; /* How many there are: one for each row, or for each chosen time in `at`. */
    /* A window with fewer values than this gets a missing result. A kernel must not assume that it
     * is at most the window's length: closed="none" takes a row off every window. */
    int64_t min_samples;
    double *out; /* Field f of result i is out[f * field_stride + i * out_stride]. */
    int64_t out_stride;
    int64_t field_stride;
} lk_series;

/* What a statistic gives the driver. */
typedef struct lk_window_kernel {
    /* Compute results `first` to `last` - 1 of each of `count` series, or as many of them as a
     * series has. `count` is at most LK_SERIES_PER_TASK. Slots 0 to 2 of the worker's scratch are
     * the kernel's. */
    lk_status (*roll)(const void *context, const lk_series *series, int count, int64_t first,
                      int64_t last, lk_worker *worker);
    const void *context;
    int fields;
    double nanoseconds_per_row; /* A rough cost, which sizes the tasks. */
    /* NULL, unless each result compares its own row with the window, as a z-score does. Then `at`
     * is refused, and this is the function's name for the message. */
    const char *needs_own_row;
    /* NULL, or a way for a stream to take one row at a time without reading the whole window. */
    const lk_incremental *incremental;
    bool fields_are_adjacent; /* The caller gets one result after another, not field after field. */
    /* NULL, or for a statistic of two columns a way to its matrix for one window, from the rows
     * that have all `width` columns. It pays if the windows are few (see matrix/pairs.h). */
    lk_status (*of_all_columns)(const void *context, const lk_column *columns, int width,
                                const lk_column *weights, const lk_destination *to,
                                lk_worker *worker);
} lk_window_kernel;

enum { LK_SERIES_PER_TASK = 32 };

/* The slots of a worker's scratch that the driver uses. */
enum { LK_DRIVER_SLOT_TRANSPOSE = 3, LK_DRIVER_SLOT_BOUNDS, LK_DRIVER_SLOT_REPEATS };

/* Add the window's columns of times to the inputs of `call`, check both, and run `kernel`. */
lk_status lk_roll(lk_call *call, const lk_window *window, int32_t nan_policy,
                  const lk_window_kernel *kernel);

#endif
