#include "stats/subsample/runs.h"

#include "core/error.h"
#include "core/threads.h"

lk_status lk_runs_add(lk_runs *runs, int64_t start, int64_t length, lk_error *error) {
    if (length <= 0) {
        return LK_OK;
    }
    if (runs->count == runs->capacity) {
        const int64_t capacity = 2 * runs->capacity + 16;
        lk_run *grown = lk_grow(runs->at, runs->count, capacity, sizeof *grown);
        if (grown == NULL) {
            return LK_NO_MEMORY(error);
        }
        runs->at = grown;
        runs->capacity = capacity;
    }
    runs->at[runs->count++] = (lk_run){start, length, runs->total};
    runs->total += length;
    /* Every long pass over runs also adds runs, so this is the only check for an interrupt that
     * they need. */
    return runs->count % 65536 == 0 ? lk_poll(error) : LK_OK;
}

lk_status lk_runs_join(lk_runs *runs, int64_t start, int64_t length, int64_t line,
                       lk_error *error) {
    lk_run *last = runs->count == 0 ? NULL : &runs->at[runs->count - 1];
    if (last == NULL || last->start < line || lk_run_end(*last) < start) {
        return lk_runs_add(runs, start, length, error);
    }
    last->length = lk_max(last->length, start + length - last->start);
    runs->total = last->before + last->length;
    return LK_OK;
}

/* The sites s of `runs` for which s + distance is in it too. */
static lk_status meet_shifted(const lk_runs *runs, int64_t distance, lk_runs *out,
                              lk_error *error) {
    for (int64_t i = 0, j = 0; i < runs->count && j < runs->count;) {
        const int64_t start = lk_max(runs->at[i].start, runs->at[j].start - distance);
        const int64_t own_end = lk_run_end(runs->at[i]);
        const int64_t shifted_end = lk_run_end(runs->at[j]) - distance;
        LK_TRY(lk_runs_add(out, start, lk_min(own_end, shifted_end) - start, error));
        i += own_end <= shifted_end;
        j += shifted_end <= own_end;
    }
    return LK_OK;
}

/* The sites s of `runs`, and each s + distance. */
static lk_status add_shifted(const lk_runs *runs, int64_t distance, lk_runs *out, lk_error *error) {
    for (int64_t i = 0, j = 0; j < runs->count;) {
        const bool own = i < runs->count && runs->at[i].start <= runs->at[j].start + distance;
        const lk_run next = runs->at[own ? i++ : j++];
        LK_TRY(lk_runs_join(out, next.start + (own ? 0 : distance), next.length, 0, error));
    }
    return LK_OK;
}

/* Each pass doubles the reach, so a side of l takes log l of them. */
static lk_status sweep(lk_status (*pass)(const lk_runs *, int64_t, lk_runs *, lk_error *),
                       lk_runs *runs, int64_t pitch, int64_t side, lk_error *error) {
    lk_runs spare = {0};
    lk_status status = LK_OK;
    for (int64_t reach = 1; reach < side && status == LK_OK; reach *= 2) {
        lk_runs next = {.at = spare.at, .capacity = spare.capacity};
        status = pass(runs, lk_min(reach, side - reach) * pitch, &next, error);
        spare = *runs;
        *runs = next;
    }
    lk_runs_free(&spare);
    return status;
}

lk_status lk_runs_erode(lk_runs *runs, int64_t pitch, int64_t side, lk_error *error) {
    return sweep(meet_shifted, runs, pitch, side, error);
}

lk_status lk_runs_dilate(lk_runs *runs, int64_t pitch, int64_t side, lk_error *error) {
    return sweep(add_shifted, runs, pitch, side, error);
}

const lk_run *lk_runs_find(const lk_runs *runs, int64_t rank) {
    int64_t low = 0;
    for (int64_t high = runs->count; high - low > 1;) {
        const int64_t middle = low + (high - low) / 2;
        *(runs->at[middle].before <= rank ? &low : &high) = middle;
    }
    return &runs->at[low];
}

void lk_runs_gather(const lk_runs *runs, const double *values, double *out) {
    for (const lk_run *run = runs->at; run < runs->at + runs->count; run++) {
        memcpy(out + run->before, values + run->start, (size_t)run->length * sizeof *out);
    }
}

void lk_runs_free(lk_runs *runs) {
    lk_free(runs->at);
    *runs = (lk_runs){0};
}
