#include "stats/moments/windows/fallback.h"

#include "core/error.h"
#include "stats/moments/summarise.h"

/* Up to this many rows, summing a window afresh is quicker than the joins. */
enum { FEW_ROWS = 64 };

void lk_fallback_start(lk_fallback *fallback, lk_form form, const lk_sample *data, bool expanding) {
    lk_queue_start(&fallback->tail, form, data, 1, expanding);
    lk_queue_start(&fallback->chunks, form, data, LK_CHUNK, expanding);
    lk_queue_start(&fallback->head, form, data, 1, true);
}

lk_status lk_fallback_state(lk_fallback *fallback, int64_t lo, int64_t hi, double *state,
                            lk_error *error) {
    const lk_form form = fallback->tail.form;
    if (hi - lo <= FEW_ROWS) {
        lk_summarise_rows(form, fallback->tail.data, lo, hi - lo, state);
        return LK_OK;
    }
    /* Once chunks are in use they stay in use. Otherwise windows whose length varies around the
     * threshold would keep restarting the queues. */
    const bool cut = fallback->chunks.end > lo / LK_CHUNK || hi - lo > 2 * LK_CHUNK;
    const int64_t first = lk_ceil_div(lo, LK_CHUNK);
    const int64_t last = hi / LK_CHUNK;
    if (!cut || first > last) {
        return lk_queue_state(&fallback->tail, lo, hi, state, error);
    }
    double part[LK_SMALL_STATE];
    LK_TRY(lk_queue_state(&fallback->tail, lo, first * LK_CHUNK, state, error));
    LK_TRY(lk_queue_state(&fallback->chunks, first, last, part, error));
    lk_state_join(form, state, part, state);
    LK_TRY(lk_queue_state(&fallback->head, last * LK_CHUNK, hi, part, error));
    lk_state_join(form, state, part, state);
    return LK_OK;
}
