#include "stats/moments/windows/queue.h"

#include "core/error.h"
#include "core/threads.h"
#include "stats/moments/summarise.h"

static void empty_at(lk_queue *queue, int64_t chunk) {
    queue->base = queue->split = queue->end = chunk;
    lk_state_clear(queue->form, 0, queue->newer);
}

void lk_queue_start(lk_queue *queue, lk_form form, const lk_origin *origin, const lk_sample *data,
                    int64_t chunk, bool only_grows) {
    queue->form = form;
    queue->origin = origin;
    queue->data = data;
    queue->chunk = chunk;
    queue->only_grows = only_grows;
    queue->base = queue->split = queue->end = -1;
}

static void state_of_row(const lk_queue *queue, int64_t row, double *state) {
    const lk_column *const columns[] = {&queue->data->x, &queue->data->y, &queue->data->weights};
    double values[] = {0, 0, 1};
    for (int i = 0; i < LK_COUNT(columns); i++) {
        if (lk_given(columns[i]) && !lk_column_present(columns[i], row)) {
            lk_state_clear(queue->form, 0, state);
            return;
        }
        values[i] = lk_given(columns[i]) ? lk_column_real(columns[i], row) : values[i];
    }
    const lk_origin *origin = queue->origin;
    if (origin != NULL && queue->form.columns == 2) {
        values[1] = lk_residual(origin, values[0], values[1]);
    }
    lk_state_of_row(queue->form, origin == NULL ? NULL : &origin->x, values, values[2], state);
}

static lk_status reserve(lk_queue *queue, int64_t wanted, int64_t used, lk_error *error) {
    if (wanted <= queue->capacity) {
        return LK_OK;
    }
    double *grown = lk_grow(queue->states, used, 2 * wanted, sizeof *grown);
    if (grown == NULL) {
        return LK_NO_MEMORY(error);
    }
    queue->states = grown;
    queue->capacity = 2 * wanted;
    return LK_OK;
}

static lk_status push_until(lk_queue *queue, int64_t last, lk_error *error) {
    const int64_t size = lk_state_size(queue->form);
    const int64_t kept = queue->only_grows ? 0 : size;
    LK_TRY(reserve(queue, (last - queue->base) * kept + size, (queue->end - queue->base) * kept,
                   error));
    for (; queue->end < last; queue->end++) {
        double *state = queue->states + (queue->end - queue->base) * kept;
        if (queue->chunk == 1) {
            state_of_row(queue, queue->end, state);
        } else {
            LK_TRY(queue->end % 1024 == 1023 ? lk_poll(error) : LK_OK);
            lk_summarise_rows(queue->form, queue->origin, queue->data, queue->end * queue->chunk,
                              queue->chunk, state);
        }
        lk_state_join(queue->form, queue->newer, state, queue->newer);
    }
    return LK_OK;
}

/* Move the newer chunks from `first` on to the stack of older ones, by joining them from the last
 * backwards. */
static void flip(lk_queue *queue, int64_t first) {
    const int64_t size = lk_state_size(queue->form);
    const int64_t count = queue->end - first;
    memmove(queue->states, queue->states + (first - queue->base) * size,
            (size_t)(count * size) * sizeof *queue->states);
    for (int64_t i = count - 2; i >= 0; i--) {
        double *state = queue->states + i * size;
        lk_state_join(queue->form, state, state + size, state);
    }
    empty_at(queue, queue->end);
    queue->base = first;
}

lk_status lk_queue_state(lk_queue *queue, int64_t first, int64_t last, double *state,
                         lk_error *error) {
    const bool moved_on = queue->only_grows && first > queue->base;
    if (first >= queue->end || first < queue->base || last < queue->end || moved_on) {
        empty_at(queue, first);
    }
    if (first > queue->split) {
        flip(queue, first);
    }
    LK_TRY(push_until(queue, last, error));
    const int64_t size = lk_state_size(queue->form);
    if (first == queue->split) {
        memcpy(state, queue->newer, (size_t)size * sizeof *state);
    } else {
        lk_state_join(queue->form, queue->states + (first - queue->base) * size, queue->newer,
                      state);
    }
    return LK_OK;
}
