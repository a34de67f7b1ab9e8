/* Sets of sites of a grid, as runs along its last axis. A site is its index in C order.
 *
 * A region of millions of sites has a few thousand runs, so finding where its blocks fit costs next
 * to nothing, and a run is copied with one memcpy. */
#ifndef LK_SUBSAMPLE_RUNS_H
#define LK_SUBSAMPLE_RUNS_H

#include "core/common.h"

typedef struct lk_run {
    int64_t start;
    int64_t length;
    int64_t before; /* The lengths of all earlier runs together. */
} lk_run;

/* A set of sites in run-length encoding, in ascending order. Initialize it as {0}, and free it
 * after a failure too. */
typedef struct lk_runs {
    lk_run *at;
    int64_t count;
    int64_t capacity;
    int64_t total; /* The sum of their lengths. */
} lk_runs;

static inline int64_t lk_run_end(lk_run run) { return run.start + run.length; }

/* Append a run, unless its length is 0 or less. */
lk_status lk_runs_add(lk_runs *runs, int64_t start, int64_t length, lk_error *error);

/* The same, but the last run grows instead if the two touch and that one starts at or after
 * `line`. */
lk_status lk_runs_join(lk_runs *runs, int64_t start, int64_t length, int64_t line, lk_error *error);

/* Morphological erosion: keep each site s for which s + k * pitch is in the set for all 0 <= k <
 * side. */
lk_status lk_runs_erode(lk_runs *runs, int64_t pitch, int64_t side, lk_error *error);

/* Morphological dilation: add s + k * pitch for each site s and all 0 <= k < side. Runs may then
 * cross the ends of lines. */
lk_status lk_runs_dilate(lk_runs *runs, int64_t pitch, int64_t side, lk_error *error);

/* The run that holds member `rank` of the set, for 0 <= rank < total. */
const lk_run *lk_runs_find(const lk_runs *runs, int64_t rank);

/* Copy the values at the set's sites to `out`. */
void lk_runs_gather(const lk_runs *runs, const double *values, double *out);

void lk_runs_free(lk_runs *runs);

#endif
