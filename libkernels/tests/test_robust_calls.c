/* The robust family's windows against its whole samples, and every entry point under failures. */
#include "check.h"
#include "patterns.h"

#include <libkernels/libkernels.h>
#include <stdlib.h>

enum { ROWS = 40000, FIELDS = 47 };

typedef lk_status estimator(const lk_column *, const lk_robust_options *, double *, lk_error *);
typedef lk_status roller(const lk_column *, const lk_window *, const lk_robust_options *, double *,
                         lk_error *);

static const struct {
    estimator *reduce;
    roller *rolling;
} PAIRS[] = {{lk_median, lk_rolling_median},
             {lk_mad_scaled, lk_rolling_mad_scaled},
             {lk_iqr_scaled, lk_rolling_iqr_scaled},
             {lk_adm, lk_rolling_adm},
             {lk_gmd, lk_rolling_gmd},
             {lk_qn, lk_rolling_qn},
             {lk_sn, lk_rolling_sn},
             {lk_rob_loc, lk_rolling_rob_loc},
             {lk_rob_scale, lk_rolling_rob_scale},
             {lk_sd_c4}};
enum { RANKED_PAIRS = 3, ROLLING_PAIRS = 9 };

static double data[ROWS];
static double out[ROWS];
static lk_error error;

static lk_window window_of(int64_t length) {
    lk_window window;
    lk_window_init(&window, sizeof window, length);
    window.min_samples = 0;
    return window;
}

/* The buffer is exactly as long as the data, so that the sanitizer sees any overrun. */
static void check_windows(int pair, int64_t n, int64_t length, bool omit) {
    double *values = malloc((size_t)n * sizeof *values);
    memcpy(values, data, (size_t)n * sizeof *values);
    const lk_window window = window_of(length);
    CHECK(PAIRS[pair].rolling(&(lk_column){values, n, .nan_is_missing = omit}, &window, NULL, out,
                              &error) == LK_OK);
    for (int64_t i = n - 1; i >= 0; i -= 1 + length / 8) {
        const int64_t first = lk_max(i + 1 - length, 0);
        const lk_column part = {values + first, i + 1 - first, .nan_is_missing = omit};
        double wanted;
        CHECK(PAIRS[pair].reduce(&part, NULL, &wanted, &error) == LK_OK);
        CHECK_NEAR(out[i], wanted, pair < RANKED_PAIRS ? 0 : 1e-12 * (1 + fabs(wanted)));
    }
    free(values);
}

static void windows_equal_their_samples(void) {
    const int64_t lengths[] = {1, 4, 13, 30, 65, 140, 257};
    for (int kind = 0; kind < PATTERNS; kind++) {
        for (int i = 0; i < LK_COUNT(lengths); i++) {
            const int64_t n = 3 * lengths[i] + 40 + kind;
            const int gaps = (kind + i) % 4;
            pattern_fill((pattern)kind, data, n);
            for (int64_t row = 7; gaps >= 2 && row < n; row += gaps == 2 ? 1 + row % 5 : n / 2) {
                data[row] = NAN;
            }
            for (int pair = 0; pair < RANKED_PAIRS; pair++) {
                check_windows(pair, n, lengths[i], gaps == 2);
            }
            check_windows(RANKED_PAIRS + (kind + i) % (ROLLING_PAIRS - RANKED_PAIRS), n, lengths[i],
                          gaps == 2);
        }
    }
}

/* The window's values lie at both ends of the ranks, so its cursors leap the gap at every row. */
static void cursors_cross_gaps(void) {
    enum { N = 6000 };
    pattern_fill(RANDOM, data, N);
    for (int64_t i = 0; i < N / 3; i++) {
        data[i] += i % 2 ? 100 : -100;
    }
    for (int pair = 0; pair < RANKED_PAIRS; pair++) {
        check_windows(pair, N, 1501, false);
        check_windows(pair, N, 1500, false);
    }
}

static void adm_about_a_known_center(void) {
    enum { N = 700, LENGTH = 150 };
    const double centers[] = {-1e3, 0.25, 1e3};
    const lk_window window = window_of(LENGTH);
    lk_robust_options options;
    lk_robust_options_init(&options, sizeof options);
    options.constant = 1;
    pattern_fill(RANDOM, data, N);
    for (int c = 0; c < LK_COUNT(centers); c++) {
        options.center = centers[c];
        CHECK(lk_rolling_adm(&(lk_column){data, N}, &window, &options, out, &error) == LK_OK);
        for (int64_t i = LENGTH; i < N; i++) {
            double sum = 0;
            for (int64_t row = i + 1 - LENGTH; row <= i; row++) {
                sum += fabs(data[row] - centers[c]);
            }
            CHECK_NEAR(out[i], sum / LENGTH, 1e-13 * out[i]);
        }
    }
}

/* A call that writes to `out`, and its results when nothing fails. */
static struct {
    lk_status (*call)(void);
    int which;
    double wanted[FIELDS];
} current;

static lk_status attempt(void) {
    memset(out, 0, sizeof current.wanted);
    const lk_status status = current.call();
    for (int i = 0; i < FIELDS && status == LK_OK; i++) {
        CHECK_NEAR(out[i], current.wanted[i], 0);
    }
    return status;
}

static void under_failures(lk_status (*call)(void), int which) {
    current.call = call;
    current.which = which;
    memset(out, 0, sizeof current.wanted);
    CHECK(lk_set_threads(1, NULL) == LK_OK && call() == LK_OK);
    memcpy(current.wanted, out, sizeof current.wanted);
    CHECK(lk_set_threads(2, NULL) == LK_OK);
    check_under_failures(attempt);
}

static lk_status of_sample(void) {
    const lk_column x = {data, 5000, .stride = 1 + current.which % 2};
    return PAIRS[current.which].reduce(&x, NULL, out, &error);
}

static lk_status of_windows(void) {
    lk_window window = window_of(180);
    window.center = 1;
    return PAIRS[current.which].rolling(&(lk_column){data, 600, 2}, &window, NULL, out, &error);
}

static lk_status with_a_proportion(void) {
    const lk_column x = {data, 2000, 2};
    const lk_window window = window_of(20);
    switch (current.which) {
    case 0:
        return lk_quantile(&x, 0.3, NULL, out, &error);
    case 1:
        return lk_trimmed_mean(&x, 0.2, NULL, out, &error);
    case 2:
        return lk_rolling_quantile(&x, &window, 0.3, NULL, out, &error);
    default:
        return lk_hampel(&x, &window, 3, 0, NULL, out, &error);
    }
}

static lk_interval_options few_resamples(int interval) {
    lk_interval_options options;
    lk_interval_options_init(&options, sizeof options);
    CHECK(options.interval == LK_INTERVAL_AUTO);
    options.n_boot = 4;
    options.interval = interval;
    return options;
}

static lk_status with_an_interval(void) {
    const lk_interval_options options = few_resamples(current.which);
    const lk_column x = {data, 7};
    lk_status status = lk_scale_interval(&x, &options, out, out + 5, &error);
    status = status != LK_OK ? status : lk_scale_robust(&x, &options, out + 4, &error);
    return status != LK_OK
               ? status
               : lk_location_interval(&(lk_column){data, 600}, &options, out + 5, &error);
}

/* A sample too long for the plain bootstrap, with an outlier that sets off the diagnostics. */
static lk_status with_the_default_interval(void) {
    static double values[1100];
    memcpy(values, data, sizeof values);
    values[5] = 1e6;
    const lk_column x = {values, LK_COUNT(values)};
    lk_interval_options options = few_resamples(LK_INTERVAL_AUTO);
    options.method = current.which + (current.which > 0); /* All but the ensemble. */
    return options.method >= LK_ESTIMATOR_ROB_LOC
               ? lk_location_interval(&x, &options, out, &error)
               : lk_scale_interval(&x, &options, out, NULL, &error);
}

/* Each level is new, so that its simulation is not remembered. */
static lk_status with_a_new_pivot(void) {
    static int calls;
    lk_interval_options options = few_resamples(LK_INTERVAL_PIVOTAL);
    options.level = 0.9 + 1e-9 * calls++;
    options.method = LK_ESTIMATOR_MEDIAN;
    const lk_status status = lk_location_interval(&(lk_column){data, 2}, &options, out, &error);
    /* Two values give Student's interval on 1 degree of freedom. */
    CHECK(status != LK_OK || fabs((out[3] - out[2]) / fabs(data[1] - data[0]) - 6.314) < 0.4);
    return status;
}

static lk_status by_name(void) {
    static const char *const calls[][2] = {
        {"qn"},
        {"quantile", "{\"q\": [0.1, 0.9]}"},
        {"scale_interval",
         "{\"method\": \"ensemble\", \"n_boot\": 4, \"interval\": \"analytical\"}"},
        {"rolling_mad_scaled", "{\"window\": 20, \"min_samples\": 1}"},
        {"hampel", "{\"window\": 20}"}};
    const lk_arrow_argument x = {"x", .column = &(lk_column){data, 100}};
    struct ArrowSchema schema;
    struct ArrowArray array;
    const lk_status status = lk_arrow_call(calls[current.which][0], calls[current.which][1], &x, 1,
                                           &schema, &array, &error);
    if (status == LK_OK) {
        const struct ArrowArray *last = &array;
        while (last->n_children > 0) {
            last = last->children[last->n_children - 1];
        }
        out[0] = ((const double *)last->buffers[1])[last->length - 1];
        CHECK(isfinite(out[0]));
        schema.release(&schema);
        array.release(&array);
    }
    return status;
}

/* Enough short samples with missing rows to be gathered on the heap, and to fill that buffer. */
static lk_status in_a_batch(void) {
    lk_plan *plan = NULL;
    lk_status status = lk_plan_new("median", "{\"nan_policy\": \"omit\"}", &plan, &error);
    const lk_argument x = {"x", {data, 60}, 60};
    status = status != LK_OK ? status : lk_plan_run(plan, &x, 1, ROWS / 60, 1, out, &error);
    lk_plan_free(plan);
    return status;
}

static lk_status of_procedure(void) {
    const lk_column x = {data, 5000, 2};
    const lk_column y = {data + 10000, 1003};
    switch (current.which) {
    case 0:
        return lk_huber(&x, 1.5, NULL, out, &error);
    case 1:
        return lk_biweight_loc(&x, 6, NULL, out, &error);
    case 2:
        return lk_biweight_scale(&x, 9, NULL, out, &error);
    case 3:
        return lk_sigma_clip(&x, NULL, out, &error);
    case 4:
        return lk_robust_zscore(&x, NULL, out, &error);
    default:
        return lk_hodges_lehmann(&x, current.which == 5 ? NULL : &y, NULL, out, &error);
    }
}

static lk_status with_weights(void) {
    static double counts[6001];
    for (int i = 0; i < LK_COUNT(counts); i++) {
        counts[i] = i % 3;
    }
    const lk_column x = {data, LK_COUNT(counts), 1 + current.which % 2};
    lk_robust_options options;
    lk_robust_options_init(&options, sizeof options);
    options.weights = &(lk_column){counts, LK_COUNT(counts)};
    lk_window window = window_of(1500);
    window.center = 1;
    return current.which < RANKED_PAIRS ? PAIRS[current.which].reduce(&x, &options, out, &error)
                                        : lk_rolling_median(&x, &window, &options, out, &error);
}

static void every_entry_point_survives_failures(void) {
    pattern_fill(RANDOM, data, ROWS);
    const struct {
        lk_status (*call)(void);
        int count;
    } calls[] = {{of_sample, LK_COUNT(PAIRS)},
                 {of_windows, ROLLING_PAIRS},
                 {of_procedure, 7},
                 {with_weights, RANKED_PAIRS + 1},
                 {with_a_proportion, 4},
                 {with_an_interval, 5},
                 {with_the_default_interval, LK_ESTIMATOR_MEDIAN},
                 {by_name, 5},
                 {in_a_batch, 1}};
    for (int i = 0; i < LK_COUNT(calls); i++) {
        for (int which = 0; which < calls[i].count; which++) {
            under_failures(calls[i].call, which);
        }
    }
    check_under_failures(with_a_new_pivot);
}

static int stop(void) { return 1; }

/* Left to run, each would take many seconds. */
static void long_calls_can_be_stopped(void) {
    const lk_column x = {data, ROWS};
    const lk_window window = window_of(ROWS / 2);
    lk_interval_options options = few_resamples(LK_INTERVAL_BCA);
    options.n_boot = 100000;
    lk_set_poll(stop);
    CHECK(lk_rolling_qn(&x, &window, NULL, out, &error) == LK_INTERRUPTED);
    CHECK(lk_scale_interval(&x, &options, out, NULL, &error) == LK_INTERRUPTED);
    lk_set_poll(NULL);
}

/* A stack has no room to spare, so that a sanitizer sees any read beyond it. */
static void check_stack(const lk_plan *median, int64_t depth, int64_t pixels) {
    float *stack = malloc((size_t)(depth * pixels) * sizeof *stack);
    if (!CHECK(stack != NULL)) {
        return;
    }
    for (int64_t i = 0; i < depth * pixels; i++) {
        data[i] = stack[i] = (float)(i * 7919 % 1009);
    }
    const int64_t shape[] = {depth, pixels};
    const int64_t strides[] = {pixels, 1};
    const lk_array x = {"x", {.values = stack, .type = LK_FLOAT32}, strides};
    lk_array_call call;
    lk_array_call_init(&call, sizeof call);
    call.n_axes = 2;
    call.shape = shape;
    call.inputs = &x;
    call.n_inputs = 1;
    call.out = out;
    CHECK(lk_plan_apply(median, &call, &error) == LK_OK);
    for (int64_t pixel = 0; pixel < pixels; pixel++) {
        double alone;
        CHECK(lk_median(&(lk_column){data + pixel, depth, pixels}, NULL, &alone, &error) == LK_OK);
        CHECK(out[pixel] == alone);
    }
    free(stack);
}

static void pixels_equal_their_samples(void) {
    const int64_t sides[] = {7, 8, 9, 33, 67, 131};
    lk_plan *median = NULL;
    CHECK(lk_plan_new("median", NULL, &median, &error) == LK_OK);
    for (int i = 0; i < LK_COUNT(sides) * LK_COUNT(sides); i++) {
        check_stack(median, sides[i / LK_COUNT(sides)], sides[i % LK_COUNT(sides)]);
    }
    lk_plan_free(median);
}

int main(void) {
    RUN(windows_equal_their_samples);
    RUN(cursors_cross_gaps);
    RUN(adm_about_a_known_center);
    every_entry_point_survives_failures();
    long_calls_can_be_stopped();
    RUN(pixels_equal_their_samples); /* It overwrites the data. */
    return check_status();
}
