/* A moving window is a queue of two stacks (Tangwongsan, Hirzel and Schneider 2017). Slot 0 of
 * `stacks` is the state of the newer rows, from `split` to `joined` - 1, and slot k that of the k
 * rows before `split`. A window joins one of the latter to the former. These states follow from the
 * rows and the two positions, so a checkpoint need not hold them to resume with the same bits.
 *
 * An expanding window has joined all rows before `joined`. Its `state` is that of the last `split`
 * of them, and then that of the rest. Whole blocks go into the second, so that its rounding errors
 * grow with the number of blocks and not of rows. */
#include "driver/stream/joins.h"

#include "core/error.h"

enum { BLOCK = 32768 }; /* A billion rows make as many blocks as each has rows. */

lk_status lk_reserve_stacks(lk_history *history, const lk_window_kernel *kernel, lk_error *error) {
    const int64_t needed = history->held + history->added + 1;
    if (needed <= history->stacks_capacity && needed > history->stacks_capacity / 8) {
        return LK_OK;
    }
    const int64_t capacity = needed + needed / 4;
    double *stacks = lk_alloc(capacity, (size_t)kernel->incremental->state_size * sizeof *stacks);
    if (stacks == NULL) {
        return LK_NO_MEMORY(error);
    }
    lk_free(history->stacks);
    history->stacks = stacks;
    history->stacks_capacity = capacity;
    history->stacks_are_filled = false;
    return LK_OK;
}

void lk_drop_stacks(lk_history *history) {
    lk_free(history->stacks);
    history->stacks = NULL;
    history->stacks_capacity = history->split = history->joined = 0;
}

/* Join a row to `state`, as its last or else as its first, and write that to `out`. */
static void join_row(const lk_history *history, const lk_window_kernel *kernel, int64_t row,
                     bool last, const double *state, double *out) {
    const lk_incremental *states = kernel->incremental;
    const double *y = history->planes[LK_PLANE_Y];
    const double *weights = history->planes[LK_PLANE_WEIGHTS];
    const double values[] = {history->planes[LK_PLANE_X][row], y == NULL ? 0 : y[row],
                             weights == NULL ? 1 : weights[row]};
    if (lk_is_gap(values[0])) {
        memmove(out, state, (size_t)states->state_size * sizeof *out);
        return;
    }
    double own[LK_LARGEST_JOINED_STATE];
    states->of_row(kernel->context, values, own);
    states->join(kernel->context, last ? state : own, last ? own : state, out);
}

/* Fill the older stack with the rows from `first` to `split` - 1, and empty the newer. */
static void fill_older(lk_history *history, const lk_window_kernel *kernel, int64_t first) {
    const int size = kernel->incremental->state_size;
    double *state = history->stacks;
    memset(state, 0, (size_t)size * sizeof *state);
    for (int64_t row = history->split - 1; row >= first; row--, state += size) {
        join_row(history, kernel, row, false, state, state + size);
    }
    history->joined = history->split;
    history->stacks_are_filled = true;
}

static void moving_state(lk_history *history, const lk_window_kernel *kernel, int64_t lo,
                         int64_t hi, double *out) {
    const bool flips = lo > history->split;
    history->split = flips ? hi : history->split;
    if (flips || !history->stacks_are_filled) {
        fill_older(history, kernel, lo);
    }
    double *newer = history->stacks;
    for (; history->joined < hi; history->joined++) {
        join_row(history, kernel, history->joined, true, newer, newer);
    }
    const lk_incremental *states = kernel->incremental;
    if (lo == history->split) {
        memcpy(out, newer, (size_t)states->state_size * sizeof *out);
    } else {
        states->join(kernel->context, newer + (history->split - lo) * states->state_size, newer,
                     out);
    }
}

/* Count `rows` more in the recent state of an expanding window, which has joined them. */
static void count_recent(lk_history *history, const lk_window_kernel *kernel, int64_t rows) {
    const lk_incremental *states = kernel->incremental;
    double *recent = history->state;
    double *earlier = recent + states->state_size;
    history->joined += rows;
    history->split += rows;
    if (history->split >= BLOCK) {
        states->join(kernel->context, earlier, recent, earlier);
        memset(recent, 0, (size_t)states->state_size * sizeof *recent);
        history->split = 0;
    }
}

static void expanding_state(lk_history *history, const lk_window_kernel *kernel, int64_t hi,
                            double *out) {
    const lk_incremental *states = kernel->incremental;
    double *recent = history->state;
    while (history->joined < hi) {
        join_row(history, kernel, history->joined, true, recent, recent);
        count_recent(history, kernel, 1);
    }
    states->join(kernel->context, recent + states->state_size, recent, out);
}

/* Try to compute `count` expanding windows at once, from that of row `first` on. */
static bool expand(lk_history *history, const lk_window_kernel *kernel, int64_t first,
                   const int64_t *hi, int64_t count, void *room, const lk_destination *to) {
    const int64_t joined = history->joined;
    const int64_t rows = hi[count - 1] - joined;
    if (count < LK_LEAST_EXPANSION || hi[0] < joined || rows < 1 || rows > LK_ROWS_PER_EXPANSION) {
        return false;
    }
    int64_t ends[LK_ROWS_PER_EXPANSION];
    for (int64_t k = 0; k < count; k++) {
        ends[k] = hi[k] - joined;
    }
    double before[LK_LARGEST_JOINED_STATE];
    double of_rows[LK_LARGEST_JOINED_STATE];
    uint8_t bits[LK_ROWS_PER_EXPANSION / 8 + 1];
    expanding_state(history, kernel, joined, before);
    const lk_expanding work = {.before = before,
                               .rows = lk_history_sample(history, joined, rows, bits),
                               .ends = ends,
                               .own = history->planes[LK_PLANE_X] + first,
                               .count = count,
                               .of_rows = of_rows,
                               .room = room};
    if (!kernel->incremental->expand(kernel->context, &work, to)) {
        return false;
    }
    kernel->incremental->join(kernel->context, history->state, of_rows, history->state);
    count_recent(history, kernel, rows);
    return true;
}

int64_t lk_join_windows(lk_history *history, const lk_window_kernel *kernel,
                        const lk_bounds *bounds, void *room, const lk_destination *to) {
    int64_t lo[LK_ROWS_PER_EXPANSION];
    int64_t hi[LK_ROWS_PER_EXPANSION];
    int64_t start = 0;
    for (int64_t done = 0; done < history->added; done += LK_ROWS_PER_EXPANSION) {
        const int64_t row = history->held + done;
        const int64_t count = lk_min(LK_ROWS_PER_EXPANSION, history->added - done);
        lk_destination next = {to->out + done, to->field_stride, to->min_samples};
        lk_bounds_fill(bounds, row, count, lo, hi);
        if (room != NULL && expand(history, kernel, row, hi, count, room, &next)) {
            continue;
        }
        for (int64_t k = 0; k < count; k++, next.out++) {
            double state[LK_LARGEST_JOINED_STATE];
            const int64_t end = lk_max(hi[k], history->joined);
            start = lk_max(start, lo[k]);
            if (bounds->expanding) {
                expanding_state(history, kernel, end, state);
            } else {
                moving_state(history, kernel, start, end, state);
            }
            const double *own = history->planes[LK_PLANE_X] + row + k;
            kernel->incremental->finalize(kernel->context, state, lk_is_gap(*own) ? NULL : own,
                                          &next);
        }
    }
    const int64_t last = history->held + history->added - 1;
    const int64_t first = lk_min(bounds->expanding ? history->joined : start, last);
    history->joined -= first;
    history->split -= bounds->expanding ? 0 : first;
    /* A row that is kept only for its time is in neither stack. */
    history->stacks_are_filled &= first == start;
    return first;
}
