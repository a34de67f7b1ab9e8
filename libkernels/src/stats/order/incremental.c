#include "stats/order/incremental.h"

/* A state is the number of rows, and their extreme, which is NaN if any of them is. */
enum { ROWS, EXTREME, STATE_SIZE };

static void of_row(const void *context, const double *row, double *state) {
    (void)context;
    state[ROWS] = 1;
    state[EXTREME] = row[0] + 0.0; /* Both zeros give +0. */
}

static void join(const double *a, const double *b, bool b_is_further, double *out) {
    const bool takes_b = a[ROWS] == 0 || (b[ROWS] != 0 && (b_is_further || isnan(b[EXTREME])));
    out[EXTREME] = takes_b ? b[EXTREME] : a[EXTREME];
    out[ROWS] = a[ROWS] + b[ROWS];
}

static void join_least(const void *context, const double *a, const double *b, double *out) {
    (void)context;
    join(a, b, b[EXTREME] < a[EXTREME], out);
}

static void join_greatest(const void *context, const double *a, const double *b, double *out) {
    (void)context;
    join(a, b, b[EXTREME] > a[EXTREME], out);
}

static void finalize(const void *context, const double *state, const double *own,
                     const lk_destination *to) {
    (void)context;
    (void)own;
    *to->out = state[ROWS] < (double)to->min_samples ? lk_missing()
               : state[ROWS] == 0                    ? NAN
                                                     : state[EXTREME];
}

/* Nothing here reads its context. */
static void keep(const void *context, void *room) {
    (void)context;
    (void)room;
}

const lk_incremental LK_INCREMENTAL_MIN = {STATE_SIZE, of_row, join_least, finalize, .keep = keep};
const lk_incremental LK_INCREMENTAL_MAX = {STATE_SIZE, of_row, join_greatest, finalize,
                                           .keep = keep};
