#include "stats/moments/pairwise.h"

#include "core/error.h"
#include "core/threads.h"
#include "driver/scan.h"
#include "stats/moments/summarise.h"

/* The columns in which nothing is missing share their rows, so they are summarised together. */
typedef struct job {
    const lk_column *columns;
    const lk_column *weights;
    const lk_moments *out;
    lk_form of_complete;
    double *complete; /* Their state. */
    int *places;      /* Of each column among them, or -1. */
} job;

/* Copy columns i and j of a state of several to a state of two. */
static void extract_pair(lk_form form, const double *state, int i, int j, lk_moments *pair) {
    const int chosen[] = {i, j};
    memcpy(pair->state, state, LK_FIRST_CENTER * sizeof *state);
    for (int a = 0; a < 2; a++) {
        lk_set_center(pair->state, a, lk_center_of(state, chosen[a]));
        for (int b = 0; b <= a; b++) {
            pair->state[lk_product_at(pair->form, a, b)] =
                state[lk_product_at(form, chosen[a], chosen[b])];
        }
    }
}

static lk_status summarise_pairs_of(void *context, int64_t i, lk_worker *worker) {
    const job *work = context;
    for (int64_t j = 0; j <= i; j++) {
        lk_moments pair = lk_pair_of(work->out, i, j);
        if (work->places[i] >= 0 && work->places[j] >= 0) {
            extract_pair(work->of_complete, work->complete, work->places[i], work->places[j],
                         &pair);
            continue;
        }
        const lk_sample sample = {work->columns[i], work->columns[j], *work->weights};
        LK_TRY(lk_summarise(pair.form, &sample, pair.state, &worker->error));
        LK_TRY(lk_poll_if_long(sample.x.length, &worker->error));
    }
    return LK_OK;
}

/* The first part counts and weighs the rows that have any value, as rows of two zeros. */
static void tally(const job *work) {
    static const double ZEROS[LK_BLOCK_ROWS];
    const lk_moments total = lk_part_of(work->out, 0);
    for (int64_t first = 0; first < work->columns->length; first += LK_BLOCK_ROWS) {
        const int64_t n = lk_min(LK_BLOCK_ROWS, work->columns->length - first);
        uint8_t any[LK_BLOCK_ROWS / 8] = {0};
        for (int64_t row = 0; row < n; row++) {
            bool found = false;
            for (int j = 0; j < work->out->form.columns && !found; j++) {
                found = lk_column_present(&work->columns[j], first + row);
            }
            any[row >> 3] |= (uint8_t)(found << (row & 7));
        }
        const lk_column zeros = {ZEROS, n, 1, any};
        const lk_sample sample = {zeros, zeros, lk_column_slice(work->weights, first, n)};
        double state[LK_SMALL_STATE];
        lk_summarise_rows(total.form, NULL, &sample, 0, n, state);
        lk_state_join(total.form, total.state, state, total.state);
    }
}

static lk_status summarise(job *work, lk_column *complete, lk_error *error) {
    const int columns = work->out->form.columns;
    for (int j = 0; j < columns; j++) {
        const bool has_gaps = LK_DISPATCH(lk_any_missing)(&work->columns[j]);
        complete[work->of_complete.columns] = work->columns[j];
        work->places[j] = has_gaps ? -1 : work->of_complete.columns++;
    }
    if (work->of_complete.columns > 0) {
        work->complete = lk_alloc(lk_state_size(work->of_complete), sizeof(double));
        LK_TRY(work->complete == NULL ? LK_NO_MEMORY(error)
                                      : lk_summarise_columns(work->of_complete, complete,
                                                             work->weights, work->complete, error));
    }
    tally(work);
    const double pairs = (double)columns * (columns - work->of_complete.columns) / 2;
    return lk_parallel(columns, pairs * (double)work->columns->length, summarise_pairs_of, work,
                       error);
}

lk_status lk_summarise_pairwise(const lk_column *columns, const lk_column *weights,
                                const lk_moments *out, lk_error *error) {
    lk_column *complete = lk_alloc(out->form.columns, sizeof *complete + sizeof(int));
    if (complete == NULL) {
        return LK_NO_MEMORY(error);
    }
    job work = {columns,
                weights,
                out,
                {0, 2, .sampling = out->form.sampling},
                .places = (int *)(complete + out->form.columns)};
    const lk_status status = summarise(&work, complete, error);
    lk_free(work.complete);
    lk_free(complete);
    return status;
}
