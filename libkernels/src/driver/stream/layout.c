#include "driver/stream/layout.h"

#include "core/error.h"
#include "driver/starts.h"

static lk_status check_input(const char *name, bool had, bool has, lk_error *error) {
    return had == has ? LK_OK
                      : LK_INVALID(error,
                                   "%s is %s, but the stream's earlier rows had %s; pass the same "
                                   "inputs every time",
                                   name, has ? "given" : "not given", had ? "it" : "none");
}

static lk_status check_inputs(const lk_feed *feed, const lk_layout *given, lk_error *error) {
    static const char *const NAMES[] = {"x", "y", "weights", "by"};
    for (int plane = 0; plane < LK_COUNT(NAMES); plane++) {
        LK_TRY(check_input(NAMES[plane], feed->layout.has[plane], given->has[plane], error));
    }
    LK_TRY(check_input("group", feed->grouped, feed->group != NULL, error));
    if (feed->layout.width != given->width) {
        return LK_INVALID(error,
                          "x has %lld columns, but the stream's earlier rows had %lld; pass the "
                          "same columns every time",
                          (long long)given->width, (long long)feed->layout.width);
    }
    if (feed->layout.carried != given->carried ||
        feed->layout.has[LK_PLANE_STARTS] != given->has[LK_PLANE_STARTS]) {
        return LK_INVALID(error, "the stream's checkpoint does not suit its function; start anew");
    }
    return LK_OK;
}

static bool have_same_unit(const lk_layout *a, const lk_layout *b) {
    return a->time_type == b->time_type && a->tick == b->tick;
}

static void convert_times(lk_feed *feed, const lk_layout *to) {
    for (int64_t group = 0; group < feed->n_groups; group++) {
        if (feed->groups[group] != NULL) {
            lk_history_convert(feed->groups[group], &feed->layout, to);
        }
    }
    feed->layout = *to;
    feed->has_edges = false;
}

void lk_restore_layout(lk_feed *feed, const lk_layout *before) {
    if (!have_same_unit(&feed->layout, before)) {
        convert_times(feed, before);
    }
}

/* Bring the held times to a type and tick that holds those of `given` too. */
static lk_status refine_times(lk_feed *feed, lk_layout given, lk_error *error) {
    const lk_layout *own = &feed->layout;
    if (given.time_type < LK_DURATION && own->time_type < LK_DURATION) {
        given.time_type = LK_FLOAT64;
    } else if (given.time_type == own->time_type) {
        given.tick = lk_greatest_common_divisor(given.tick, own->tick);
    } else {
        return LK_WRONG_TYPE(error, "by holds %s, but the stream's earlier rows had %s; convert it",
                             LK_TIME_TYPE_NAMES[given.time_type],
                             LK_TIME_TYPE_NAMES[own->time_type]);
    }
    if (have_same_unit(&given, own)) {
        return LK_OK;
    }
    for (int64_t group = 0; group < feed->n_groups; group++) {
        if (feed->groups[group] != NULL && !lk_history_fits(feed->groups[group], own, &given)) {
            return LK_INVALID(error,
                              "by has a type or unit in which the stream's earlier times are "
                              "too large to compare exactly; give all times the same");
        }
    }
    convert_times(feed, &given);
    return LK_OK;
}

static lk_layout layout_of(const lk_call *call, const lk_window *window,
                           const lk_incremental *states) {
    const bool calendar = window->length.kind == LK_SPAN_MONTHS;
    lk_layout out = {{true, lk_call_has(call, LK_Y), lk_call_has(call, LK_WEIGHTS),
                      lk_call_has(call, LK_BY), calendar}};
    const lk_column *by = &call->inputs[LK_BY].column;
    out.time_type = by->type;
    out.width = call->wide == NULL ? 0 : call->wide->width;
    if (by->type >= LK_DURATION) {
        out.tick = calendar ? lk_greatest_common_divisor(by->tick, LK_DAY) : by->tick;
    }
    if (states != NULL && window->length.kind == LK_SPAN_NONE) {
        out.carried = (int64_t)states->state_size * (states->advance != NULL ? 1 : 2);
    }
    return out;
}

lk_status lk_adapt_layout(const lk_call *call, const lk_window *window,
                          const lk_window_kernel *kernel) {
    lk_feed *feed = call->feed;
    const lk_layout given = layout_of(call, window, kernel->incremental);
    if (!feed->started) {
        feed->layout = given;
        feed->grouped = feed->group != NULL;
    }
    LK_TRY(check_inputs(feed, &given, call->error));
    if (!given.has[LK_PLANE_TIMES]) {
        return lk_window_check_rows(window, call->error);
    }
    LK_TRY(have_same_unit(&given, &feed->layout) ? LK_OK : refine_times(feed, given, call->error));
    if (!feed->has_edges) {
        const lk_column unit = {.type = feed->layout.time_type, .tick = feed->layout.tick};
        LK_TRY(lk_time_bounds(window, &unit, "by", false, &feed->edges, call->error));
        feed->edges.ordered_ties = feed->has_edges = true;
    }
    return lk_check_starts(call, window->length, LK_BY, call->error);
}
