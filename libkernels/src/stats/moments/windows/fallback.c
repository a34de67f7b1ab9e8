#include "stats/moments/windows/fallback.h"

#include "core/error.h"
#include "stats/moments/summarise.h"

enum {
    FEW_ROWS = 64, /* Up to this many, summing a window afresh is quicker than the joins. */
    /* A queue starts with a join for every row, which pays only in a run of this many windows, */
    LONG_RUN = 64,
    LONGEST_STEP = 8 /* each of which ends at most this many rows after the last. */
};

void lk_fallback_init(lk_fallback *fallback) {
    lk_queue_init(&fallback->tail);
    lk_queue_init(&fallback->chunks);
    lk_queue_init(&fallback->head);
}

void lk_fallback_free(lk_fallback *fallback) {
    lk_queue_free(&fallback->tail);
    lk_queue_free(&fallback->chunks);
    lk_queue_free(&fallback->head);
}

/* Empty the queues, whose states are then summed about the current origin if there is one. */
static void restart(lk_fallback *fallback) {
    const lk_form form =
        lk_needs_origin(fallback->form) ? lk_raw_form(fallback->form) : fallback->form;
    const lk_origin *origin = fallback->has_origin ? &fallback->origin : NULL;
    lk_queue_start(&fallback->tail, form, origin, fallback->data, 1, fallback->expanding);
    lk_queue_start(&fallback->chunks, form, origin, fallback->data, LK_CHUNK, fallback->expanding);
    lk_queue_start(&fallback->head, form, origin, fallback->data, 1, true);
}

void lk_fallback_start(lk_fallback *fallback, lk_form form, const lk_sample *data, bool expanding) {
    fallback->form = form;
    fallback->data = data;
    fallback->expanding = expanding;
    fallback->has_origin = false;
    fallback->run = fallback->last_end = 0;
    restart(fallback);
}

/* The state of at most LK_BLOCK_ROWS rows, from a queue of single rows or else summed afresh. */
static lk_status state_of_rows(lk_fallback *fallback, lk_queue *queue, int64_t lo, int64_t hi,
                               double *state, lk_error *error) {
    if (fallback->run >= LONG_RUN) {
        return lk_queue_state(queue, lo, hi, state, error);
    }
    lk_summarise_rows(queue->form, queue->origin, fallback->data, lo, hi - lo, state);
    return LK_OK;
}

static lk_status join_window(lk_fallback *fallback, int64_t lo, int64_t hi, double *state,
                             lk_error *error) {
    const lk_form form = fallback->tail.form;
    if (hi - lo <= FEW_ROWS) {
        lk_summarise_rows(form, fallback->tail.origin, fallback->data, lo, hi - lo, state);
        return LK_OK;
    }
    fallback->run = hi - fallback->last_end <= LONGEST_STEP ? fallback->run + 1 : 0;
    fallback->last_end = hi;
    /* Once chunks are in use they stay in use. Otherwise windows whose length varies around the
     * threshold would keep restarting the queues. */
    const bool cut = fallback->chunks.end > lo / LK_CHUNK || hi - lo > LK_BLOCK_ROWS;
    const int64_t first = lk_ceil_div(lo, LK_CHUNK);
    const int64_t last = hi / LK_CHUNK;
    if (!cut || first > last) {
        return state_of_rows(fallback, &fallback->tail, lo, hi, state, error);
    }
    double part[LK_SMALL_STATE];
    LK_TRY(state_of_rows(fallback, &fallback->tail, lo, first * LK_CHUNK, state, error));
    LK_TRY(lk_queue_state(&fallback->chunks, first, last, part, error));
    lk_state_join(form, state, part, state);
    LK_TRY(state_of_rows(fallback, &fallback->head, last * LK_CHUNK, hi, part, error));
    lk_state_join(form, state, part, state);
    return LK_OK;
}

lk_status lk_fallback_state(lk_fallback *fallback, int64_t lo, int64_t hi, double *state,
                            lk_error *error) {
    if (!lk_needs_origin(fallback->form)) {
        return join_window(fallback, lo, hi, state, error);
    }
    if (hi - lo <= FEW_ROWS) {
        lk_summarise_rows(fallback->form, NULL, fallback->data, lo, hi - lo, state);
        return LK_OK;
    }
    for (int pass = 0; pass < LK_MAX_PASSES; pass++) {
        LK_TRY(join_window(fallback, lo, hi, state, error));
        if (lk_center_state(fallback->form, state, &fallback->origin)) {
            break;
        }
        fallback->has_origin = true;
        restart(fallback);
    }
    return LK_OK;
}

lk_status lk_fallback_residuals(lk_fallback *fallback, int64_t lo, int64_t hi, const double *state,
                                double *residuals, bool *found, lk_error *error) {
    lk_origin line;
    *found = false;
    if (!lk_fits_nearly_perfectly(fallback->form, state, &line)) {
        return LK_OK;
    }
    if (fallback->has_origin) {
        LK_TRY(join_window(fallback, lo, hi, residuals, error));
        *found = lk_accept_residuals(fallback->form, state, residuals);
    }
    if (!*found) {
        fallback->origin = line;
        fallback->has_origin = true;
        restart(fallback);
        LK_TRY(join_window(fallback, lo, hi, residuals, error));
        *found = lk_accept_residuals(fallback->form, state, residuals);
    }
    return LK_OK;
}
