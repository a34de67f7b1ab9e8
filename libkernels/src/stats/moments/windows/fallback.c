#include "stats/moments/windows/fallback.h"

#include "core/error.h"
#include "stats/moments/summarise.h"

/* Up to this many rows, summing a window afresh is quicker than the joins. */
enum { FEW_ROWS = 64 };

void lk_careful_start(lk_careful *careful, lk_form form, const lk_sample *data, bool expanding) {
    lk_queue_start(&careful->tail, form, data, 1, expanding);
    lk_queue_start(&careful->chunks, form, data, LK_CHUNK, expanding);
    lk_queue_start(&careful->head, form, data, 1, true);
}

lk_status lk_careful_state(lk_careful *careful, int64_t lo, int64_t hi, double *state,
                           lk_error *error) {
    const lk_form form = careful->tail.form;
    if (hi - lo <= FEW_ROWS) {
        lk_summarise_rows(form, careful->tail.data, lo, hi - lo, state);
        return LK_OK;
    }
    /* Windows whose length wavers around a chunk's would otherwise keep restarting the queues. */
    const bool cut = careful->chunks.end > lo / LK_CHUNK || hi - lo > 2 * LK_CHUNK;
    const int64_t first = lk_ceil_div(lo, LK_CHUNK);
    const int64_t last = hi / LK_CHUNK;
    if (!cut || first > last) {
        return lk_queue_state(&careful->tail, lo, hi, state, error);
    }
    double part[LK_SMALL_STATE];
    LK_TRY(lk_queue_state(&careful->tail, lo, first * LK_CHUNK, state, error));
    LK_TRY(lk_queue_state(&careful->chunks, first, last, part, error));
    lk_state_join(form, state, part, state);
    LK_TRY(lk_queue_state(&careful->head, last * LK_CHUNK, hi, part, error));
    lk_state_join(form, state, part, state);
    return LK_OK;
}
