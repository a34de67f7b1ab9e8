/* Rolling extremes, counts and ranks, by every path, against a plain look at each window. */
#include "check.h"
#include "core/column.h"
#include "patterns.h"

#include <libkernels/libkernels.h>

typedef lk_status function(const lk_column *, const lk_window *, const lk_order_options *, double *,
                           lk_error *);

enum { MIN, MAX, ARGMIN, ARGMAX, COUNT, RANK, STATISTICS };
static function *const FUNCTIONS[STATISTICS] = {lk_rolling_min,    lk_rolling_max,
                                                lk_rolling_argmin, lk_rolling_argmax,
                                                lk_rolling_count,  lk_rolling_rank};

/* The statistics of the rows `lo` to `last`, with a min_samples of 1. */
static void plain_statistics(const lk_column *x, int64_t lo, int64_t last, double *out) {
    const double own = lk_column_real(x, last);
    const double start[STATISTICS] = {INFINITY, -INFINITY, 0, 0, 0, 0.5};
    memcpy(out, start, sizeof start);
    for (int64_t row = lo; row <= last; row++) {
        const double value = lk_column_real(x, row);
        if (!lk_column_present(x, row)) {
            continue;
        }
        out[ARGMIN] = value <= out[MIN] ? (double)(last - row) : out[ARGMIN];
        out[ARGMAX] = value >= out[MAX] ? (double)(last - row) : out[ARGMAX];
        out[MIN] = fmin(out[MIN], value);
        out[MAX] = fmax(out[MAX], value);
        out[COUNT] += 1;
        out[RANK] += value < own ? 1 : value == own ? 0.5 : 0;
    }
    for (int i = MIN; out[COUNT] == 0 && i <= ARGMAX; i++) {
        out[i] = lk_missing();
    }
    out[RANK] = lk_column_present(x, last) ? out[RANK] : lk_missing();
}

enum { GAPS = 1, STRIDED = 2, TIMED = 4, MODES = 8 };

/* Buffers are exactly as long as their data, so that the sanitizer sees any overrun. */
static lk_status check_windows(pattern kind, int64_t n, int64_t length, int mode) {
    const int64_t stride = mode & STRIDED ? 2 : 1;
    double *values = malloc((size_t)(n * stride) * sizeof *values);
    double *times = malloc((size_t)n * sizeof *times);
    double *out[STATISTICS];
    pattern_fill(kind, values, n * stride);
    pattern_fill(ASCENDING, times, n);
    for (int64_t row = 0; (mode & GAPS) && row < n; row++) {
        values[row * stride] = row % 7 == 3 || row % 200 > 180 ? NAN : values[row * stride];
    }
    const lk_column x = {values, n, stride, .nan_is_missing = true};
    const lk_column by = {times, n};
    lk_window window;
    lk_window_init(&window, sizeof window, length);
    window.min_samples = 1;
    window.by = mode & TIMED ? &by : NULL;
    lk_status status = LK_OK;
    for (int i = 0; i < STATISTICS; i++) {
        out[i] = malloc((size_t)n * sizeof(double));
        status = status ? status : FUNCTIONS[i](&x, &window, NULL, out[i], NULL);
    }
    for (int64_t row = n - 1; status == LK_OK && row >= 0; row -= (length * n / 100000) | 1) {
        double wanted[STATISTICS];
        plain_statistics(&x, lk_max(row - length + 1, 0), row, wanted);
        for (int i = 0; i < STATISTICS; i++) {
            CHECK_NEAR(out[i][row], wanted[i], 0);
        }
    }
    for (int i = 0; i < STATISTICS; i++) {
        free(out[i]);
    }
    free(values);
    free(times);
    return status;
}

static void test_every_short_length(void) {
    for (int64_t n = 1; n < 80; n++) {
        for (int64_t length = 1; length < n + 2; length++) {
            CHECK(check_windows(ROUNDED, n, length, (n + length) % 5 == 0) == LK_OK);
        }
    }
}

static void test_every_path(void) {
    static const int64_t LENGTHS[] = {3, 4, 9, 10, 31, 32, 48, 49, 160, 161, 256, 257, 1500};
    for (int i = 0; i < LK_COUNT(LENGTHS) * MODES; i++) {
        const int64_t n = i % 3 == 0 ? 7000 + i : 600 + 7 * i;
        CHECK(check_windows((pattern)(i % PATTERNS), n, LENGTHS[i / MODES], i % MODES) == LK_OK);
    }
}

static lk_status roll_by_rows(void) { return check_windows(RANDOM, 900, 300, GAPS); }
static lk_status roll_by_time(void) { return check_windows(RANDOM, 900, 20, STRIDED | TIMED); }

int main(void) {
    RUN(test_every_short_length);
    RUN(test_every_path);
    check_under_failures(roll_by_rows);
    check_under_failures(roll_by_time);
    return check_status();
}
