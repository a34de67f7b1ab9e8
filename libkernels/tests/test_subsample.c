/* Subsampling and the expectation as a C program uses them. */
#include "check.h"
#include "core/random.h"
#include "core/system.h"

#include <libkernels/libkernels.h>

enum { SIDE = 24, SITES = SIDE * SIDE };

static double field[SITES];
static double lines[SITES];
static int64_t columns[SITES];
static uint8_t inside[SITES];
static const lk_column X = {.values = field, .length = SITES};
static const lk_column LINES = {.values = lines, .length = SITES};
static const lk_column COLUMNS = {.values = columns, .length = SITES, .type = LK_INT64};
static lk_error error;

/* Noise on a square that lacks a corner. */
static void make_field(void) {
    lk_random random = lk_random_stream(0, 0);
    for (int site = 0; site < SITES; site++) {
        const int line = site / SIDE;
        field[site] = lk_random_uniform(&random);
        lines[site] = 0.1 * line;
        columns[site] = 5 * (site % SIDE) - 40;
        inside[site] = line + site % SIDE > 9;
    }
}

static lk_subsample_options with_block(int64_t block) {
    lk_subsample_options options;
    lk_subsample_options_init(&options, sizeof options);
    options.block = block;
    return options;
}

static lk_subsample_options on_region(int64_t block) {
    lk_subsample_options options = with_block(block);
    options.grid[0] = options.grid[1] = SIDE;
    options.mask = inside;
    return options;
}

static int plain_mean(void *context, const double *values, int64_t n, double *out) {
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        sum += values[i];
    }
    *out = sum / (double)n;
    return context != NULL && --*(int *)context == 0;
}

static void a_case_worked_by_hand(void) {
    const double values[] = {0, -1, 2, -1, 1, -1, 3, -1, 5, -1, 7, -1, 10};
    lk_subsample_options options = with_block(2);
    lk_subsample_result *found = NULL;
    if (CHECK(lk_subsample(&(lk_column){values, 7, 2}, &options, &found, &error) == LK_OK)) {
        CHECK(found->n_blocks == 3 && found->replicates[1] == 2 && found->replicates[2] == 6);
        CHECK_NEAR(found->estimate, 4, 1e-15);
        CHECK_NEAR(found->asymptotic_var, 28.0 / 3, 1e-14);
        CHECK_NEAR(found->lower, 4 - 4.302652729749464 * sqrt(4.0 / 3), 1e-12);
        CHECK(strstr(found->warning, "fewer than 10") != NULL);
    }
    lk_subsample_free(found);
    lk_subsample_free(NULL);
}

/* The named mean has a fast path for each kind of block, and a function pointer has none. */
static void compare_with_plain_mean(lk_subsample_options options) {
    lk_subsample_result *named = NULL;
    lk_subsample_result *plain = NULL;
    const lk_status status = lk_subsample(&X, &options, &named, &error);
    options.function = plain_mean;
    if (CHECK(status == LK_OK && lk_subsample(&X, &options, &plain, &error) == LK_OK) &&
        CHECK(named->n_blocks == plain->n_blocks)) {
        for (int64_t i = 0; i < named->n_blocks; i++) {
            CHECK_NEAR(named->replicates[i], plain->replicates[i], 1e-14 * plain->replicates[i]);
        }
    }
    lk_subsample_free(named);
    lk_subsample_free(plain);
}

static void every_fast_path_gives_the_plain_mean(void) {
    const int64_t grids[][3] = {{0}, {SIDE, SIDE}, {6, 96}, {8, 8, 9}};
    const double ordinary = field[300];
    for (int variant = 0; variant < 8 * LK_COUNT(grids); variant++) {
        lk_subsample_options options = on_region(3);
        memcpy(options.grid, grids[variant / 8], sizeof options.grid);
        options.overlap = variant % 2;
        options.shape = variant / 2 % 2 ? LK_SHAPE_SQUARE : LK_SHAPE_TEMPLATE;
        field[300] = variant / 4 % 2 ? 1e13 : ordinary;
        if (variant / 8 != 2 || options.shape == LK_SHAPE_SQUARE) {
            compare_with_plain_mean(options);
        }
    }
    field[300] = ordinary;
}

static int impatient(void *context, int64_t block, int64_t done, int64_t total) {
    (void)context;
    CHECK(block == 8 && done >= 1 && done <= total && total == SITES / 8);
    return 1;
}

static int slow_mean(void *context, const double *values, int64_t n, double *out) {
    lk_pause(0.03);
    return plain_mean(context, values, n, out);
}

static void callbacks_can_stop_the_call(void) {
    int calls_left = 5;
    lk_subsample_options options = with_block(8);
    lk_subsample_result *found = NULL;
    options.function = plain_mean;
    options.context = &calls_left;
    CHECK_FAILS(lk_subsample(&X, &options, &found, &error), LK_INTERRUPTED, error, "its function");
    CHECK(calls_left == 0 && found == NULL);
    options.function = slow_mean;
    options.progress = impatient;
    CHECK_FAILS(lk_subsample(&X, &options, &found, &error), LK_INTERRUPTED, error, "progress");
}

#define REFUSES(change, words)                                                                     \
    do {                                                                                           \
        lk_subsample_options options = with_block(4);                                              \
        options.change;                                                                            \
        CHECK_FAILS(lk_subsample(&X, &options, &found, &error), LK_INVALID_ARGUMENT, error,        \
                    words);                                                                        \
    } while (0)

static void bad_options_are_refused(void) {
    lk_subsample_result *found = NULL;
    REFUSES(size = 4096, "lk_subsample_options_init");
    REFUSES(block = -2, "block is -2");
    REFUSES(block = 289, "block=288");
    REFUSES(overlap = 2, "overlap is 2");
    REFUSES(shape = 3, "shape is 3");
    REFUSES(level = NAN, "level is");
    REFUSES(nan_policy = LK_NAN_PROPAGATE, "nan_policy is 0");
    REFUSES(grid[0] = 7, "grid is {7, 0, 0}");
    REFUSES(grid[1] = -SITES, "grid is");
    REFUSES(coords[1] = &LINES, "no column 0");
    REFUSES(coords[0] = &LINES, "row 1 of coords repeats row 0");
    REFUSES(statistic = NULL, "statistic is ''");
    REFUSES(statistic_options = "{\"ddof\": 0}", "mean has no option 'ddof'");
    CHECK_FAILS(lk_subsample(NULL, NULL, &found, &error), LK_INVALID_ARGUMENT, error, "x is");
    CHECK_FAILS(lk_subsample(&X, NULL, NULL, &error), LK_INVALID_ARGUMENT, error, "out is NULL");
    CHECK(found == NULL);

    char padded[3000];
    lk_plan *plan = NULL;
    (void)snprintf(padded, sizeof padded, "{%2900s}", "");
    CHECK(lk_plan_new("subsample", padded, &plan, &error) == LK_OK);
    lk_plan_free(plan);
}

static lk_subsample_options attempted;
static lk_column attempted_x;
static double wanted;

static lk_status attempt_subsample(void) {
    lk_subsample_result *found = NULL;
    lk_status status = lk_subsample(&attempted_x, &attempted, &found, &error);
    CHECK((status == LK_OK) == (found != NULL));
    if (found != NULL) {
        wanted = isnan(wanted) ? found->se : wanted;
        CHECK(found->se == wanted && wanted > 0);
    }
    lk_subsample_free(found);
    return status == LK_INVALID_ARGUMENT && strstr(error.message, "would work") ? LK_OK : status;
}

static void subsample_under_failures(lk_column x, lk_subsample_options options) {
    attempted_x = x;
    attempted = options;
    wanted = NAN;
    CHECK(attempt_subsample() == LK_OK);
    check_under_failures(attempt_subsample);
}

static void any_allocation_may_fail(void) {
    lk_subsample_options options = on_region(LK_BLOCK_AUTO);
    subsample_under_failures(X, options);
    options = on_region(5);
    options.overlap = 1;
    subsample_under_failures(X, options);
    options.shape = LK_SHAPE_SQUARE;
    subsample_under_failures(X, options);
    options = with_block(LK_BLOCK_RATE);
    options.coords[0] = &LINES;
    options.coords[1] = &COLUMNS;
    options.statistic = "trimmed_mean";
    subsample_under_failures(X, options);
    options = with_block(LK_BLOCK_AUTO);
    options.statistic = "sharpe";
    subsample_under_failures(X, options);
    subsample_under_failures((lk_column){field, 90, 2}, options);
    options.function = plain_mean;
    subsample_under_failures((lk_column){field, 90}, options);
    subsample_under_failures(X, on_region(20));
    /* Weekends make both statistics start again on a series without gaps. */
    static uint8_t weekdays[SITES];
    for (int day = 0; day < SITES; day++) {
        weekdays[day] = day % 7 < 5;
    }
    options = with_block(LK_BLOCK_AUTO);
    options.mask = weekdays;
    subsample_under_failures(X, options);
    options.statistic = "std";
    subsample_under_failures(X, options);
}

static lk_status attempt_by_name(void) {
    static double mask[SITES];
    for (int site = 0; site < SITES; site++) {
        mask[site] = inside[site];
    }
    const lk_column MASK = {.values = mask, .length = SITES};
    const lk_arrow_argument inputs[] = {{"coords_1", .column = &COLUMNS},
                                        {"x", .column = &X},
                                        {"mask", .column = &MASK},
                                        {"coords_0", .column = &LINES}};
    struct ArrowSchema schema;
    struct ArrowArray array;
    const lk_status status =
        lk_arrow_call("subsample", "{\"statistic\": \"var\", \"ddof\": 0, \"block\": 8}", inputs,
                      LK_COUNT(inputs), &schema, &array, &error);
    if (status == LK_OK) {
        CHECK(strcmp(schema.children[1]->name, "se") == 0 && array.length == 1);
        CHECK(*(const double *)array.children[1]->buffers[1] == wanted);
        CHECK(array.children[10]->children[0]->length == 6 && array.children[11]->null_count == 0);
        schema.release(&schema);
        array.release(&array);
    }
    return status;
}

static double square(void *context, double value) {
    ++*(int *)context;
    return value * value;
}

/* The squares 1, 9, 9 have mean 19 / 3 and variance 64 / 3. */
static lk_status attempt_expectation(void) {
    const uint8_t validity = 0x5;
    const lk_column x = {(const double[]){1, 7, 3}, 3, .validity = &validity};
    const lk_column weights = {(const double[]){1, 1, 2}, 3};
    double out[5];
    int calls = 0;
    lk_status status = lk_expectation(&x, square, &calls, &weights, NULL, out, &error);
    if (status == LK_OK) {
        CHECK(calls == 2 && out[4] == 0.95);
        CHECK_NEAR(out[0], 19.0 / 3, 1e-14);
        CHECK_NEAR(out[3], (19 + 4.302652729749464 * 8) / 3, 1e-11);
        status = lk_expectation(&x, NULL, NULL, NULL, NULL, out, &error);
        CHECK(status != LK_OK || (out[0] == 2 && fabs(out[1] - 1) < 1e-15));
    }
    struct ArrowSchema schema;
    struct ArrowArray array;
    if (status == LK_OK) {
        const lk_arrow_argument inputs[] = {{"x", .column = &x}, {"y", .column = &weights}};
        status = lk_arrow_call("expectation", NULL, inputs, 2, &schema, &array, &error);
    }
    if (status == LK_OK) {
        CHECK(*(const double *)array.children[0]->buffers[1] == 1.5);
        schema.release(&schema);
        array.release(&array);
    }
    return status;
}

static void the_table_rows_survive_failures(void) {
    lk_subsample_options options = on_region(8);
    options.statistic = "var";
    options.statistic_options = "{\"ddof\": 0}";
    subsample_under_failures(X, options);
    check_under_failures(attempt_by_name);
    check_under_failures(attempt_expectation);
}

static void threads_change_no_bit(void) {
    enum { WIDE = 300 };
    static double wide[WIDE * WIDE];
    for (int site = 0; site < WIDE * WIDE; site++) {
        wide[site] = site % WIDE + site / WIDE < 100 ? NAN : field[site % SITES];
    }
    const lk_column x = {.values = wide, .length = WIDE * WIDE, .nan_is_missing = 1};
    for (int variant = 0; variant < 2; variant++) {
        attempted = with_block(variant ? 30 : 2);
        attempted.grid[0] = attempted.grid[1] = WIDE;
        attempted.overlap = 1;
        attempted.statistic = variant ? "mean" : "std";
        attempted_x = x;
        wanted = NAN;
        for (int threads = 1; threads <= 3; threads += 2) {
            CHECK(lk_set_threads(threads, NULL) == LK_OK && attempt_subsample() == LK_OK);
        }
    }
}

/* The means of two columns. */
static int both_means(void *context, const double *values, int64_t n, double *out) {
    (void)context;
    for (int c = 0; c < 2; c++) {
        out[c] = 0;
        for (int64_t i = 0; i < n; i++) {
            out[c] += values[c * n + i] / (double)n;
        }
    }
    return 0;
}

static double pairs[2 * 600];

static lk_status subsample_jointly(void) {
    const lk_column both[] = {{pairs, 600, 2}, {pairs + 1, 600, 2}};
    lk_subsample_options options;
    lk_subsample_options_init(&options, sizeof options);
    lk_subsample_result *found[4] = {0};
    double size;
    lk_status status = lk_effective_size(both, NULL, &size, NULL);
    options.statistic = "slope";
    options.weights = &(lk_column){pairs, 600};
    status = status == LK_OK ? lk_subsample_joint(both, 2, 1, &options, &found[3], NULL) : status;
    options.weights = NULL;
    options.statistic = "mean";
    options.block = 20;
    status = status == LK_OK ? lk_subsample(&both[1], &options, &found[2], NULL) : status;
    options.function = both_means;
    status = status == LK_OK ? lk_subsample_joint(both, 2, 2, &options, found, NULL) : status;
    if (status == LK_OK) {
        CHECK_NEAR(found[1]->se, found[2]->se, 1e-12);
        CHECK_NEAR(found[0]->se * 3, found[1]->se, 1e-12);
        CHECK_NEAR(found[3]->estimate, 3, 1e-12);
    }
    for (int i = 0; i < LK_COUNT(found); i++) {
        lk_subsample_free(found[i]);
    }
    return status;
}

/* The blocks have the means 1, 4 and none, and the weights 2, 4 and 0, so their mean is 3. */
static void blocks_count_by_their_weight(void) {
    const double values[] = {0, 2, 3, 5, 7, 9};
    const double weights[] = {1, 1, 2, 2, 0, 0};
    lk_subsample_options options = with_block(2);
    options.weights = &(lk_column){weights, 6};
    lk_subsample_result *found = NULL;
    if (CHECK(lk_subsample(&(lk_column){values, 6}, &options, &found, NULL) == LK_OK)) {
        CHECK_NEAR(found->asymptotic_var, 2 * (4.0 + 4.0) / 3, 1e-14);
        CHECK_NEAR(found->df, 2 / (5.0 / 3), 1e-14);
    }
    lk_subsample_free(found);
}

static void several_columns_survive_failures(void) {
    for (int64_t i = 0; i < 600; i++) {
        pairs[2 * i] = 2 + sin((double)(i * i));
        pairs[2 * i + 1] = 3 * pairs[2 * i];
    }
    check_under_failures(subsample_jointly);
}

int main(void) {
    make_field();
    RUN(a_case_worked_by_hand);
    RUN(blocks_count_by_their_weight);
    RUN(every_fast_path_gives_the_plain_mean);
    RUN(threads_change_no_bit);
    callbacks_can_stop_the_call();
    bad_options_are_refused();
    any_allocation_may_fail();
    the_table_rows_survive_failures();
    several_columns_survive_failures();
    return check_status();
}
