#include "driver/stream/ticks.h"

#include "driver/stream/joins.h"
#include "driver/stream/windows.h"

/* A row's cells are those of the history's planes, and then the number of its group. */
enum { GROUP = LK_PLANE_TIMES + 1, CELLS };

/* A weight above this is left to the checks of the general way. */
static const double GREATEST_WEIGHT = 1e30;

typedef union cell {
    double real;
    int64_t integer;
} cell;

void lk_keep_for_ticks(lk_feed *feed, const lk_window *window, const lk_window_kernel *kernel) {
    const lk_incremental *states = kernel->incremental;
    lk_tick_setup *kept = &feed->for_ticks;
    if (kept->kernel.incremental != NULL || states == NULL || states->keep == NULL ||
        feed->layout.has[LK_PLANE_STARTS] || feed->layout.width > 0 ||
        (states->only_expanding && window->length.kind != LK_SPAN_NONE)) {
        return;
    }
    kept->window = *window;
    kept->states = *states;
    kept->kernel = (lk_window_kernel){.context = kept->context, .incremental = &kept->states};
    states->keep(kernel->context, kept->context);
}

static bool takes(const lk_feed *feed, int index) {
    return index == GROUP ? feed->grouped : feed->layout.has[index];
}

static bool read_cell(const lk_layout *layout, int index, const lk_argument *given, cell *out) {
    const lk_column *column = &given->column;
    const int32_t type = index == GROUP            ? LK_INT64
                         : index == LK_PLANE_TIMES ? layout->time_type
                                                   : LK_FLOAT64;
    if (given->offsets != NULL || column->length != 1 || column->values == NULL ||
        column->validity != NULL || column->type != type ||
        (type >= LK_DURATION && column->tick != layout->tick)) {
        return false;
    }
    memcpy(out, column->values, sizeof *out);
    if (index == LK_PLANE_WEIGHTS) {
        return out->real >= 0 && out->real <= GREATEST_WEIGHT;
    }
    return type == LK_FLOAT64 ? isfinite(out->real) : out->integer != INT64_MIN;
}

/* Whether the arguments are the stream's inputs, each once and with one plain number. */
static bool read_row(const lk_feed *feed, const lk_argument *arguments, int64_t count, cell *row) {
    static const char *const NAMES[CELLS] = {"x", "y", "weights", "by", "group"};
    const lk_argument *const end = arguments + count;
    for (int index = 0; index < CELLS; index++) {
        if (!takes(feed, index)) {
            continue;
        }
        const lk_argument *given = arguments;
        while (given < end && (given->name == NULL || strcmp(given->name, NAMES[index]) != 0)) {
            given++;
        }
        if (given == end || !read_cell(&feed->layout, index, given, &row[index])) {
            return false;
        }
        count--;
    }
    return count == 0;
}

static bool is_in_order(const lk_feed *feed, const lk_history *history, cell time) {
    cell last;
    memcpy(&last, history->planes[LK_PLANE_TIMES] + history->held - 1, sizeof last);
    return feed->layout.time_type == LK_FLOAT64 ? time.real >= last.real
                                                : time.integer >= last.integer;
}

bool lk_feed_tick(lk_feed *feed, const lk_argument *arguments, int64_t count, double *out) {
    const lk_tick_setup *kept = &feed->for_ticks;
    const lk_layout *layout = &feed->layout;
    const bool timed = layout->has[LK_PLANE_TIMES];
    cell row[CELLS] = {[GROUP] = {.integer = 0}};
    if (kept->kernel.incremental == NULL || out == NULL || (timed && !feed->has_edges) ||
        !read_row(feed, arguments, count, row)) {
        return false;
    }
    const int64_t group = row[GROUP].integer;
    lk_history *history = group >= 0 && group < feed->n_groups ? feed->groups[group] : NULL;
    if (history == NULL || history->held == 0 ||
        (timed && !is_in_order(feed, history, row[LK_PLANE_TIMES]))) {
        return false;
    }
    history->added = 1;
    if (lk_history_reserve(history, layout, NULL) != LK_OK ||
        (layout->carried == 0 && lk_reserve_stacks(history, &kept->kernel, NULL) != LK_OK)) {
        history->added = 0;
        return false;
    }
    for (int plane = 0; plane < GROUP; plane++) {
        if (layout->has[plane]) {
            memcpy(history->planes[plane] + history->held, &row[plane], sizeof *row);
        }
    }
    const lk_destination to = {out, 1, lk_min_samples(&kept->window, timed)};
    int64_t first = history->held;
    if (kept->states.advance != NULL) {
        lk_advance(history, layout, &kept->kernel, &to);
    } else {
        const lk_bounds bounds = lk_bounds_in(history, feed, &kept->window);
        first = lk_join_windows(history, &kept->kernel, &bounds, NULL, &to);
    }
    lk_history_commit(history, layout, first);
    return true;
}
