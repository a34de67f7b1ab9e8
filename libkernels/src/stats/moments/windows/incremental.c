#include "stats/moments/windows/incremental.h"

#include "stats/moments/finalize.h"
#include "stats/moments/summarise.h"
#include "stats/moments/windows/tile.h"

_Static_assert(LK_LARGEST_JOINED_STATE - LK_SMALL_STATE >= 0, "a state must fit");
_Static_assert(sizeof(lk_request) <= LK_LARGEST_KEPT_CONTEXT, "a request must fit");
_Static_assert(LK_TILE - LK_ROWS_PER_EXPANSION >= 0, "the windows must fit a tile");

static void of_row(const void *context, const double *row, double *state) {
    const lk_request *request = context;
    lk_state_of_row(request->form, NULL, row, row[2], state);
}

static void join(const void *context, const double *a, const double *b, double *out) {
    const lk_request *request = context;
    lk_state_join(request->form, a, b, out);
}

static void finalize(const void *context, const double *state, const double *own,
                     const lk_destination *to) {
    const lk_request *request = context;
    if (own == NULL && lk_compares_own_row(request->spec.statistic)) {
        *to->out = lk_missing();
        return;
    }
    const lk_reading reading = {request->form,   {0, 1},  own == NULL ? 0 : *own,
                                to->min_samples, to->out, to->field_stride};
    lk_finalize(request, &reading, state);
}

static void keep(const void *context, void *room) { memcpy(room, context, sizeof(lk_request)); }

typedef struct expansion_room {
    lk_tile tile;
    lk_tile_output output;
} expansion_room;

/* Sum the windows in a tile, as one call on all rows would. */
static bool expand(const void *context, const lk_expanding *work, const lk_destination *to) {
    static const int64_t STARTS[LK_ROWS_PER_EXPANSION] = {0};
    const lk_request *request = context;
    const double weight = work->before[LK_WEIGHT];
    if (weight != 0 && !(weight > 1e-30 && weight < 1e30)) {
        return false;
    }
    expansion_room *room = work->room;
    lk_tile *tile = &room->tile;
    const lk_series series = {.data = work->rows};
    const bool masked = request->form.sampling || work->rows.x.validity != NULL;
    lk_tile_start(tile, request->form, &series, masked, false);
    tile->earlier = work->before;
    /* So few rows need no queue of chunks, which is all that could fail. */
    (void)LK_DISPATCH(lk_sum_ranges)(tile, STARTS, work->ends, work->count, NULL);
    const double rows_before = masked ? 0 : work->before[LK_ROWS];
    for (int64_t k = 0; k < work->count; k++) {
        tile->planes[LK_COUNTS][k] += rows_before;
    }
    const bool compares = lk_compares_own_row(request->spec.statistic);
    room->output = (lk_tile_output){.own = compares ? work->own : NULL,
                                    .min_samples = to->min_samples,
                                    .out = to->out,
                                    .field_stride = to->field_stride};
    if (LK_DISPATCH(lk_finalize_tile)(request, tile, &room->output) > 0) {
        return false;
    }
    for (int64_t k = 0; compares && k < work->count; k++) {
        to->out[k] = lk_is_gap(work->own[k]) ? lk_missing() : to->out[k];
    }
    lk_summarise_rows(request->form, NULL, &work->rows, 0, work->rows.x.length, work->of_rows);
    return true;
}

const lk_incremental *lk_incremental_moments(const lk_request *request, lk_incremental *room) {
    const bool points_at_call = request->spec.statistic == LK_OF_APPROX_QUANTILE;
    /* The residuals of a nearly perfect fit need a second pass over the rows. */
    *room = (lk_incremental){(int)lk_state_size(request->form),
                             of_row,
                             join,
                             finalize,
                             .only_expanding = request->spec.statistic == LK_OF_REGRESSION,
                             .expand = request->spec.statistic < LK_OF_MOMENT ? expand : NULL,
                             .room_size = sizeof(expansion_room),
                             .keep = points_at_call ? NULL : keep};
    return lk_needs_origin(request->form) ? NULL : room;
}
