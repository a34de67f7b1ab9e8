/* Rolling moments, by every path, against plain sums over each window. */
#include "check.h"
#include "core/column.h"
#include "driver/partition.h"
#include "patterns.h"

#include <libkernels/libkernels.h>

/* Buffers are exactly as long as their data, so that the sanitizer sees any overrun. */
typedef struct series {
    lk_column x;
    lk_column y;
    lk_column weights;
    lk_column times;
    bool weighted;
    double *out;
} series;

enum { GAPS = 1, WEIGHTS = 2, STRIDED = 4, MODES = 8 };

static lk_column column_of(pattern kind, int64_t n, int64_t stride, double offset) {
    double *values = malloc((size_t)lk_max(n * stride, 1) * sizeof *values);
    pattern_fill(kind, values, n * stride);
    for (int64_t i = 0; i < n * stride; i++) {
        values[i] = isnan(offset) ? floor(fabs(values[i]) * 4) / 2 : values[i] + offset;
    }
    return (lk_column){.values = values, .length = n, .stride = stride};
}

static series series_of(pattern kind, int64_t n, int mode) {
    const int64_t stride = mode & STRIDED ? 2 : 1;
    series made = {column_of(kind, n, stride, 1e6),
                   column_of(SAWTOOTH, n, 1, 0),
                   column_of(RANDOM, n + 1, 1, NAN),
                   column_of(ASCENDING, n, 1, 0),
                   (mode & WEIGHTS) != 0,
                   malloc((size_t)lk_max(5 * n, 1) * sizeof(double))};
    made.weights.length = n;
    if (mode & GAPS) {
        uint8_t *bits = malloc((size_t)(n * stride + 7) / 8 + (n == 0));
        lk_random random = {7};
        for (int64_t i = 0; i < (n * stride + 7) / 8; i++) {
            const uint64_t drawn = lk_random_next(&random);
            bits[i] = i % 50 > 43 ? 0 : (uint8_t)(drawn | drawn >> 8 | drawn >> 16);
        }
        made.x.validity = bits;
    }
    return made;
}

static void free_series(series *data) {
    const void *blocks[] = {data->x.values,       data->x.validity,   data->y.values,
                            data->weights.values, data->times.values, data->out};
    for (int i = 0; i < LK_COUNT(blocks); i++) {
        free((void *)blocks[i]);
    }
}

typedef struct plain {
    double count, weight, mean, m2, m4, mxy, myy;
} plain;

static plain plain_moments(const series *data, int64_t lo, int64_t hi) {
    plain p = {0};
    double origin = 0;
    double centers[2] = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t i = lk_max(lo, 0); i < lk_min(hi, data->x.length); i++) {
            const bool present = lk_column_present(&data->x, i);
            const double w = !present ? 0 : data->weighted ? lk_column_real(&data->weights, i) : 1;
            p.count += pass == 0 && present;
            if (w == 0) {
                continue;
            }
            const double x = lk_column_real(&data->x, i);
            const double y = lk_column_real(&data->y, i);
            if (pass == 0) {
                origin = p.weight == 0 && isfinite(x) ? x : origin;
                p.weight += w;
                centers[0] += w * (x - origin);
                centers[1] += w * y;
            } else {
                const double dx = x - origin - centers[0] / p.weight;
                const double dy = y - centers[1] / p.weight;
                p.m2 += w * dx * dx / p.weight;
                p.m4 += w * dx * dx * dx * dx / p.weight;
                p.mxy += w * dx * dy / p.weight;
                p.myy += w * dy * dy / p.weight;
            }
        }
    }
    p.mean = origin + centers[0] / p.weight;
    return p;
}

static void check_one(const series *data, const double *got, int64_t i, plain p) {
    const int64_t n = data->x.length;
    const bool enough = p.count >= 2 && p.weight > 0;
    const double none = lk_missing();
    const double var = p.m2 * p.weight / (p.weight - 1);
    /* At most 1,024 terms are added in a row, and each addition rounds by 2^-53. */
    CHECK_NEAR(got[i], enough ? p.mean : none, 0x1p-43 * (fabs(p.mean) + sqrt(p.m2)));
    CHECK_NEAR(got[n + i], enough && p.weight > 1 ? var : none, 1e-12 * var);
    CHECK_NEAR(got[2 * n + i], enough ? p.m4 / p.m2 / p.m2 - 3 : none, 1e-10 * p.m4 / p.m2 / p.m2);
    CHECK_NEAR(got[3 * n + i], enough ? p.m4 : none, 1e-10 * p.m4);
    CHECK_NEAR(got[4 * n + i], enough && p.weight > 1 ? p.mxy * p.weight / (p.weight - 1) : none,
               1e-12 * sqrt(p.m2 * p.myy) * p.weight / (p.weight - 1) + 1e-300);
}

static lk_status roll_all(const series *data, const lk_window *window) {
    const lk_column *weights = data->weighted ? &data->weights : NULL;
    const int64_t n = data->x.length;
    double *out = data->out;
    lk_status status = lk_rolling_mean(&data->x, weights, window, NULL, out, NULL);
    status = status ? status : lk_rolling_var(&data->x, weights, window, NULL, out + n, NULL);
    status =
        status ? status : lk_rolling_kurtosis(&data->x, weights, window, NULL, out + 2 * n, NULL);
    status =
        status ? status : lk_rolling_moment(&data->x, weights, window, 4, NULL, out + 3 * n, NULL);
    return status ? status
                  : lk_rolling_cov(&data->x, &data->y, weights, window, NULL, out + 4 * n, NULL);
}

/* A `length` of 0 expands. Long windows are checked at a spread of rows. */
static lk_status check_windows(const series *data, int64_t length, int64_t ahead, bool timed) {
    lk_window window;
    lk_window_init(&window, sizeof window, length);
    window.length.kind = length == 0 ? LK_SPAN_NONE : LK_SPAN_INTEGER;
    window.lookahead = (lk_span){.integer = ahead, .kind = LK_SPAN_INTEGER};
    window.min_samples = 2;
    window.by = timed ? &data->times : NULL;
    const lk_status status = roll_all(data, &window);
    const int64_t n = data->x.length;
    const int64_t step = ((length == 0 ? n : length) * n / 20000) | 1;
    for (int64_t i = n - 1; status == LK_OK && i >= 0; i -= step) {
        const int64_t end = i + ahead + 1;
        check_one(data, data->out, i, plain_moments(data, length == 0 ? 0 : end - length, end));
    }
    return status;
}

static void test_every_short_length(void) {
    for (int64_t n = 0; n < 40; n++) {
        series data = series_of(RANDOM, n, (int)n % MODES);
        for (int64_t length = 2; length < n + 3; length += 3) {
            CHECK(check_windows(&data, length, n % 3 - 1, false) == LK_OK);
        }
        free_series(&data);
    }
}

static void test_every_path(void) {
    static const int64_t LENGTHS[] = {2, 5, 16, 17, 31, 32, 33, 64, 65, 129, 515, 1700, 0};
    static const pattern KINDS[] = {RANDOM, TWO_VALUES, WITH_INFINITIES, ALL_EQUAL, ORGAN_PIPE};
    for (int i = 0; i < LK_COUNT(LENGTHS) * MODES; i++) {
        const int64_t length = LENGTHS[i / MODES];
        const int64_t n = (i % 3 == 0 ? 2 : 10) * length + 300 + i;
        series data = series_of(KINDS[i % LK_COUNT(KINDS)], n, i % MODES);
        CHECK(check_windows(&data, length, i % 7 - 3, false) == LK_OK);
        CHECK(i % 2 || check_windows(&data, length, i % 7 - 3, true) == LK_OK);
        free_series(&data);
    }
}

/* Against the statistics of each window's rows, taken as a whole sample. */
static void test_high_orders_and_quantiles(void) {
    enum { N = 1500 };
    for (int mode = 0; mode < MODES; mode++) {
        series data = series_of(mode % 3 ? RANDOM : TWO_VALUES, N, mode);
        const lk_column *weights = data.weighted ? &data.weights : NULL;
        const int64_t length = 20 + 15 * mode;
        const int64_t order = 6 + 2 * (mode % 3 > 0);
        lk_window window;
        lk_window_init(&window, sizeof window, length);
        window.min_samples = 1;
        CHECK(lk_rolling_moment(&data.x, weights, &window, order, NULL, data.out, NULL) == LK_OK);
        CHECK(lk_rolling_approx_quantile(&data.x, weights, &window, 0.5, 3, NULL, data.out + N,
                                         NULL) == LK_OK);
        for (int64_t first = 0; first + length <= N; first += 37) {
            const lk_column x = lk_column_slice(&data.x, first, length);
            const lk_column own_weights = lk_column_slice(&data.weights, first, length);
            lk_moment_options options;
            lk_moment_options_init(&options, sizeof options);
            options.ddof = 0;
            double moment;
            double summary[5];
            CHECK(lk_moment(&x, weights ? &own_weights : NULL, order, NULL, &moment, NULL) ==
                  LK_OK);
            CHECK(lk_summary(&x, weights ? &own_weights : NULL, &options, summary, NULL) == LK_OK);
            CHECK_NEAR(data.out[first + length - 1], moment, 1e-10 * moment);
            if (summary[2] > 0) {
                CHECK_NEAR(data.out[N + first + length - 1],
                           summary[1] - summary[2] * summary[3] / 6, 1e-9);
            }
        }
        free_series(&data);
    }
}

static void test_long_windows_in_lanes(void) {
    for (int mode = 0; mode < STRIDED; mode++) {
        const int64_t length = 4300 + 700 * mode; /* Several groups of chunks. */
        series data = series_of(RANDOM, 18 * length, mode);
        CHECK(check_windows(&data, length, 0, false) == LK_OK);
        free_series(&data);
    }
}

/* Where a price changes just as a block does, the guard rejects a window or two. */
static void test_prices_that_seldom_change(void) {
    enum { N = 20000 };
    static const int64_t LENGTHS[] = {100, 300, 1100};
    lk_random random = {11};
    for (int i = 0; i < LK_COUNT(LENGTHS); i++) {
        const int64_t length = LENGTHS[i];
        series data = series_of(ALL_EQUAL, N, 0);
        double *prices = (double *)data.x.values;
        for (int64_t row = 1; row < N; row++) {
            const bool changes = lk_random_next(&random) % (uint64_t)(length / 2) == 0;
            prices[row] = prices[row - 1] + (changes ? 0.01 : 0);
        }
        CHECK(check_windows(&data, length, 0, false) == LK_OK);
        int64_t wrong = 0;
        for (int64_t row = length; row < N; row++) { /* The prices never fall. */
            const bool constant = prices[row - length + 1] == prices[row];
            wrong += constant ? data.out[N + row] != 0 : !(data.out[N + row] > 0);
            wrong += constant ? lk_to_bits(data.out[2 * N + row]) != lk_to_bits(NAN)
                              : !(data.out[2 * N + row] >= -2.001);
            wrong += isnan(data.out[3 * N + row]) != 0;
        }
        CHECK(wrong == 0);
        free_series(&data);
    }
}

/* The steps that a lane takes at once can begin in one tile of results, and end in the next. */
static void test_a_lone_rejection_at_the_start_of_a_tile(void) {
    enum { N = 5000, TWO_TILES = 1024 };
    series data = series_of(RANDOM, N, 0);
    for (int64_t row = 1; row < N; row += TWO_TILES) {
        ((double *)data.x.values)[row] = 1e200;
    }
    lk_window window;
    lk_window_init(&window, sizeof window, 2);
    CHECK(lk_rolling_std(&data.x, NULL, &window, NULL, data.out, NULL) == LK_OK);
    for (int64_t row = 1; row < N; row += TWO_TILES) {
        CHECK_NEAR(data.out[row], 1e200 / sqrt(2), 1e186);
    }
    free_series(&data);
}

/* Full windows of a long series, on either side of the fewest rows that a statistic needs. */
static void test_windows_with_too_few_rows(void) {
    enum { N = 600 };
    series data = series_of(RANDOM, N, 0);
    lk_moment_options options;
    lk_moment_options_init(&options, sizeof options);
    options.bias = 0;
    options.ddof = 5;
    for (int64_t length = 1; length < 13; length++) {
        lk_window window;
        lk_window_init(&window, sizeof window, length);
        const plain p = plain_moments(&data, N - length, N);
        const double n = (double)length;
        CHECK(lk_rolling_var(&data.x, NULL, &window, &options, data.out, NULL) == LK_OK);
        CHECK_NEAR(data.out[N - 1], n > 5 ? p.m2 * n / (n - 5) : lk_missing(), 1e-12 * p.m2);
        lk_moment_options unbiased = options;
        unbiased.ddof = 0;
        CHECK(lk_rolling_kurtosis(&data.x, NULL, &window, &unbiased, data.out, NULL) == LK_OK);
        const double excess =
            ((n + 1) * (p.m4 / p.m2 / p.m2 - 3) + 6) * (n - 1) / (n - 2) / (n - 3);
        CHECK_NEAR(data.out[N - 1], n > 3 ? excess : lk_missing(), 1e-10);
    }
    free_series(&data);
}

static void test_windows_since_the_last_report(void) {
    const lk_column x = {.values = (double[]){1, 2, 4, 8, 16}, .length = 5};
    const lk_column at = {.values = (double[]){16, 2, 5}, .length = 3};
    lk_window window;
    lk_window_init(&window, sizeof window, 0);
    window.length.kind = LK_SPAN_SINCE;
    window.by = &x;
    window.at = &at;
    double out[3];
    CHECK(lk_rolling_sum(&x, NULL, &window, NULL, out, NULL) == LK_OK);
    CHECK(out[0] == 24 && out[1] == 3 && out[2] == 4);
}

/* A program may set `ddof` for its variances, and pass the same options to a regression. */
static void test_a_regression_has_its_own_ddof(void) {
    const lk_column x = {.values = (double[]){-1, 0, 1}, .length = 3};
    const lk_column y = {.values = (double[]){1, -2, 1}, .length = 3};
    lk_window window;
    lk_window_init(&window, sizeof window, 3);
    lk_moment_options options;
    lk_moment_options_init(&options, sizeof options);
    options.ddof = 0;
    double out[5][3];
    CHECK(lk_rolling_regression(&x, &y, NULL, &window, &options, (double *)out, NULL) == LK_OK);
    CHECK_NEAR(out[2][2], sqrt(6), 1e-15);
    options.residual_ddof = 0;
    CHECK(lk_rolling_regression(&x, &y, NULL, &window, &options, (double *)out, NULL) == LK_OK);
    CHECK_NEAR(out[2][2], sqrt(2), 1e-15);
}

static series failing;
static int64_t failing_length;

static lk_status roll_failing(void) {
    return check_windows(&failing, failing_length, 0, failing.times.nan_is_missing);
}

static void test_allocations_may_fail(void) {
    for (int i = 0; i < 3; i++) {
        failing = series_of(WITH_INFINITIES, i == 1 ? 2500 : 1100, GAPS | STRIDED);
        failing_length = i == 1 ? 1700 : 70;
        failing.times.nan_is_missing = i == 2;
        check_under_failures(roll_failing);
        free_series(&failing);
    }
}

static lk_status roll_unsorted(void) {
    const lk_column x = {.values = (double[]){1, 2, 4, 8}, .length = 4, .validity = &(uint8_t){7}};
    const lk_column by = {.values = (double[]){3, NAN, 2, 2.5}, .length = 4};
    const lk_column at = {.values = (int64_t[]){3, 2}, .length = 2, .type = LK_INT64};
    lk_window window;
    lk_window_init(&window, sizeof window, 2);
    window.by = &by;
    window.at = &at;
    double out[2];
    const lk_status status = lk_rolling_sum(&x, NULL, &window, NULL, out, NULL);
    CHECK(status != LK_OK || (out[0] == 5 && out[1] == 4));
    return status;
}

static void test_threads_do_not_change_the_bits(void) {
    enum { N = 400000 };
    series data = series_of(RANDOM, N, GAPS);
    lk_window window;
    lk_window_init(&window, sizeof window, 100);
    window.min_samples = 2;
    for (int i = 0; i < 2; i++) {
        CHECK(lk_set_threads(1 + 2 * i, NULL) == LK_OK);
        CHECK(lk_rolling_skew(&data.x, NULL, &window, NULL, data.out + i * (N + 1), NULL) == LK_OK);
        CHECK(lk_moment(&data.x, NULL, 9, NULL, data.out + i * (N + 1) + N, NULL) == LK_OK);
    }
    int64_t different = 0;
    for (int64_t i = 0; i <= N; i++) {
        different += lk_to_bits(data.out[i]) != lk_to_bits(data.out[N + 1 + i]);
    }
    CHECK(different == 0);
    free_series(&data);
}

static void test_bad_structs_are_refused_before_any_output(void) {
    const double values[] = {1, 2};
    const lk_column x = {.values = values, .length = 2};
    double out[2] = {7, 7};
    lk_error error;
    lk_window fine;
    lk_window_init(&fine, sizeof fine, 2);
    const struct {
        lk_column column;
        const char *words;
    } columns[] = {{{.length = 2}, "values are NULL"},
                   {{values, -1}, "has length -1"},
                   {{values, 2, .type = 9}, "has type 9"},
                   {{values, 2, .type = LK_DURATION}, "tick of 0"}};
    for (int i = 0; i < LK_COUNT(columns); i++) {
        lk_window timed = fine;
        timed.by = &columns[i].column;
        CHECK(lk_rolling_sum(&x, NULL, &timed, NULL, out, &error) != LK_OK);
        CHECK(strstr(error.message, columns[i].words) != NULL);
    }
    const struct {
        lk_window window;
        const char *words;
    } windows[] = {{{0}, "fill it with lk_window_init"},
                   {{sizeof fine, {.kind = 9}}, "use an lk_span_kind"},
                   {{sizeof fine, .min_samples = -2}, "min_samples is -2"},
                   {{sizeof fine, .closed = 9}, "use an lk_closed"}};
    for (int i = 0; i < LK_COUNT(windows); i++) {
        CHECK_FAILS(lk_rolling_sum(&x, NULL, &windows[i].window, NULL, out, &error),
                    LK_INVALID_ARGUMENT, error, windows[i].words);
    }
    lk_moment_options options;
    lk_moment_options_init(&options, sizeof options);
    options.kind = 9;
    CHECK(lk_rolling_sum(&x, NULL, &fine, &options, out, NULL) == LK_INVALID_ARGUMENT);
    options.kind = 0;
    options.nan_policy = 9;
    CHECK(lk_mean(&x, NULL, &options, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_rolling_sum(&x, NULL, NULL, NULL, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_rolling_sum(NULL, NULL, &fine, NULL, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_rolling_sum(&x, NULL, &fine, NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_rolling_cov(&x, NULL, NULL, &fine, NULL, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_mean(&x, NULL, NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_parse_duration(NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(out[0] == 7 && out[1] == 7);
}

/* A program built against older headers passes a shorter struct. */
static void test_older_options_get_the_defaults(void) {
    const lk_column x = {.values = (double[]){-1, 1}, .length = 2};
    lk_moment_options options = {.fisher = 0};
    lk_moment_options_init(&options, offsetof(lk_moment_options, fisher));
    double out;
    CHECK(lk_kurtosis(&x, NULL, &options, &out, NULL) == LK_OK && out == -2 && !options.fisher);
}

static atomic_long rows_read;

static lk_status read_first_windows(const void *context, const lk_series *all, int count,
                                    int64_t first, int64_t last, lk_worker *worker) {
    (void)context;
    (void)worker;
    int64_t lo;
    int64_t hi;
    lk_bounds_fill(&all->bounds, first, 1, &lo, &hi);
    rows_read += count * (hi - lo + last - first);
    return LK_OK;
}

/* A burst of rows at one time, wherever it lies, in one series or in neighbouring columns. */
static void test_a_burst_is_not_read_over_and_over(void) {
    enum { ROWS = 200000, BURST = ROWS / 10 };
    static int64_t times[ROWS];
    static double values[2 * ROWS];
    static double out[2 * ROWS];
    const lk_window_kernel roller = {read_first_windows, NULL, 1, 1000};
    for (int64_t start = 0; start < ROWS; start += ROWS / 23) {
        for (int64_t i = 0; i < ROWS; i++) {
            times[i] = i < start || i >= start + BURST ? i : start;
        }
        lk_series pair[2];
        for (int s = 0; s < 2; s++) {
            pair[s] = (lk_series){.data = {{values + s, ROWS, 2}},
                                  .bounds = {ROWS, true, .times = times, .at = times},
                                  .results = ROWS,
                                  .out = out + s,
                                  .out_stride = 2};
        }
        for (int count = 1; count <= 2; count++) {
            rows_read = 0;
            lk_worker worker = {0};
            CHECK(lk_roll_partitioned(&roller, pair, count, &worker) == LK_OK);
            for (int slot = 0; slot < LK_COUNT(worker.scratch); slot++) {
                lk_scratch_free(&worker.scratch[slot]);
            }
            CHECK(rows_read >= count * ROWS && rows_read <= count * (ROWS + 2 * BURST));
        }
    }
}

int main(void) {
    test_a_burst_is_not_read_over_and_over();
    RUN(test_every_short_length);
    RUN(test_every_path);
    RUN(test_high_orders_and_quantiles);
    RUN(test_long_windows_in_lanes);
    RUN(test_prices_that_seldom_change);
    RUN(test_a_lone_rejection_at_the_start_of_a_tile);
    RUN(test_windows_with_too_few_rows);
    test_windows_since_the_last_report();
    test_a_regression_has_its_own_ddof();
    RUN(test_threads_do_not_change_the_bits);
    test_allocations_may_fail();
    check_under_failures(roll_unsorted);
    test_bad_structs_are_refused_before_any_output();
    test_older_options_get_the_defaults();
    return check_status();
}
