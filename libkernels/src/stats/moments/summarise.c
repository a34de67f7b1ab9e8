#include "stats/moments/summarise.h"

#include "core/error.h"
#include "core/threads.h"
#include "driver/scan.h"

enum { STRETCHES_PER_TASK = 128 };

static bool lies_ready(const lk_column *column) {
    return column->stride == 1 && !LK_DISPATCH(lk_any_missing)(column);
}

/* The state of a stretch of rows. `room` holds `n` values for each column and for the weights, and
 * `plain` a pointer for each. */
static void summarise_stretch(lk_form form, const lk_column *columns, const lk_column *weights,
                              int64_t first, int64_t n, double *room, const double **plain,
                              double *state) {
    const int inputs = form.columns + lk_given(weights);
    bool ready = true;
    plain[form.columns] = NULL;
    for (int i = 0; i < inputs; i++) {
        const lk_column rows = lk_column_slice(i < form.columns ? &columns[i] : weights, first, n);
        ready = ready && (lk_column_is_plain(&rows) || lies_ready(&rows));
        plain[i] = rows.values;
    }
    int64_t kept = n;
    if (!ready && inputs == 1) {
        const lk_column rows = lk_column_slice(columns, first, n);
        bool has_nan;
        kept = LK_DISPATCH(lk_gather_present)(&rows, room, &has_nan);
        plain[0] = room;
    } else if (!ready) {
        kept = 0;
        for (int64_t row = first; row < first + n; row++) {
            bool present = true;
            for (int i = 0; i < inputs; i++) {
                const lk_column *column = i < form.columns ? &columns[i] : weights;
                room[i * n + kept] = lk_column_real(column, row);
                present &= lk_column_present(column, row);
                plain[i] = room + i * n;
            }
            kept += present;
        }
    }
    if (kept == 0) {
        lk_state_clear(form, 0, state);
    } else {
        LK_DISPATCH(lk_summarise_plain)(form, plain, plain[form.columns], kept, state);
    }
}

void lk_summarise_rows(lk_form form, const lk_sample *sample, int64_t first, int64_t n,
                       double *state) {
    const lk_column columns[2] = {sample->x, sample->y};
    const double *plain[3];
    double room[3 * LK_STRETCH];
    summarise_stretch(form, columns, &sample->weights, first, n, room, plain, state);
}

typedef struct job {
    lk_form form;
    const lk_column *columns;
    const lk_column *weights;
    int64_t rows_per_task;
    double *states; /* One for each task. */
} job;

/* States are joined as in counting in binary, so that rounding grows with the log of the rows. */
static lk_status summarise_task(void *context, int64_t index, lk_worker *worker) {
    const job *work = context;
    const lk_form form = work->form;
    const int64_t size = lk_state_size(form);
    const int64_t first = index * work->rows_per_task;
    const int64_t last = lk_min(first + work->rows_per_task, work->columns->length);
    int levels = 1;
    while ((int64_t)LK_STRETCH << (levels - 1) < last - first) {
        levels++;
    }
    const int64_t longest = lk_min(LK_STRETCH, last - first);
    double *stack = lk_scratch_get(&worker->scratch[0], levels * size, sizeof *stack);
    double *room = lk_scratch_get(&worker->scratch[1], (form.columns + 1) * longest, sizeof *room);
    const double **plain = lk_scratch_get(&worker->scratch[2], form.columns + 1, sizeof *plain);
    if (stack == NULL || room == NULL || plain == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    double *top = stack;
    for (int64_t row = first, done = 1; row < last; row += LK_STRETCH, done++, top += size) {
        LK_TRY(form.columns > 8 ? lk_poll(&worker->error) : LK_OK);
        summarise_stretch(form, work->columns, work->weights, row, lk_min(LK_STRETCH, last - row),
                          room, plain, top);
        const bool final = row + LK_STRETCH >= last;
        for (int64_t bits = done; top > stack && (final || bits % 2 == 0); bits /= 2) {
            top -= size;
            lk_state_join(form, top, top + size, top);
        }
    }
    memcpy(work->states + index * size, stack, (size_t)size * sizeof *stack);
    return LK_OK;
}

lk_status lk_summarise_columns(lk_form form, const lk_column *columns, const lk_column *weights,
                               double *state, lk_error *error) {
    const int64_t rows = columns->length;
    const int64_t size = lk_state_size(form);
    job work = {form, columns, weights, STRETCHES_PER_TASK * LK_STRETCH, state};
    const int64_t tasks = lk_ceil_div(rows, work.rows_per_task);
    lk_state_clear(form, 0, state);
    if (tasks > 1) {
        work.states = lk_alloc(tasks * size, sizeof *state);
        LK_TRY(work.states == NULL ? LK_NO_MEMORY(error) : LK_OK);
    }
    const double nanoseconds = 0.03 * (double)size * (double)rows;
    const lk_status status = lk_parallel(tasks, nanoseconds, summarise_task, &work, error);
    if (tasks <= 1) {
        return status;
    }
    for (int64_t gap = 1; gap < tasks && status == LK_OK; gap *= 2) {
        for (int64_t i = 0; i + gap < tasks; i += 2 * gap) {
            double *left = work.states + i * size;
            lk_state_join(form, left, left + gap * size, 2 * gap < tasks ? left : state);
        }
    }
    lk_free(work.states);
    return status;
}

lk_status lk_summarise(lk_form form, const lk_sample *sample, double *state, lk_error *error) {
    if (sample->x.length <= LK_STRETCH) {
        lk_summarise_rows(form, sample, 0, sample->x.length, state);
        return LK_OK;
    }
    const lk_column columns[2] = {sample->x, sample->y};
    return lk_summarise_columns(form, columns, &sample->weights, state, error);
}
