#include "check.h"
#include "core/error.h"
#include "patterns.h"

#include <libkernels/libkernels.h>

enum { N = 5000, MAX_BYTES = 1024 };

static double values[3][N];

static void fill_columns(int64_t first, int64_t count, lk_column *columns) {
    for (int i = 0; i < 3; i++) {
        columns[i] = (lk_column){.values = values[i] + first, .length = count};
    }
}

static int64_t width;
static lk_moments *states[2];

/* Run an update, and check that a failure leaves the state as it was. */
static lk_status update(int step) {
    uint8_t before[MAX_BYTES] = {0};
    uint8_t after[MAX_BYTES] = {0};
    lk_column head[3];
    lk_column tail[3];
    fill_columns(0, 100, head);
    fill_columns(100, N - 100, tail);
    CHECK(lk_moments_save(states[0], before, MAX_BYTES) <= MAX_BYTES);
    const lk_status status = step == 0   ? lk_moments_add(states[0], head, NULL, 0, NULL)
                             : step == 1 ? lk_moments_add(states[1], tail, NULL, 0, NULL)
                             : step == 2 ? lk_moments_join(states[0], states[1], NULL)
                             : step == 3 ? lk_moments_unjoin(states[0], states[1], NULL)
                             : step == 4
                                 ? lk_moments_replace(states[0], head, NULL, tail, NULL, 0, NULL)
                             : step == 5 ? lk_moments_add(states[0], tail, NULL, 0, NULL)
                             : step == 6 ? lk_moments_remove(states[0], tail, NULL, 0, NULL)
                                         : lk_moments_add(states[0], head, NULL, 0, NULL);
    (void)lk_moments_save(states[0], after, MAX_BYTES);
    CHECK(status == LK_OK || memcmp(before, after, MAX_BYTES) == 0);
    return status;
}

static lk_status build_store_and_read(void) {
    LK_TRY(lk_moments_new(width, width == 1 ? 6 : 2, &states[0], NULL));
    LK_TRY(lk_moments_new(width, width == 1 ? 6 : 2, &states[1], NULL));
    for (int step = 0; step < 8; step++) {
        LK_TRY(update(step));
    }
    uint8_t bytes[MAX_BYTES];
    const int64_t size = lk_moments_save(states[0], bytes, MAX_BYTES);
    lk_moments_free(states[0]);
    states[0] = NULL;
    LK_TRY(lk_moments_load(bytes, size, &states[0], NULL));
    lk_column all[3];
    fill_columns(0, N, all);
    double matrix[9];
    double wanted;
    LK_TRY(lk_moments_cov(states[0], NULL, matrix, NULL));
    LK_TRY(lk_cov(&all[0], &all[width - 1], NULL, NULL, &wanted, NULL));
    CHECK_NEAR(matrix[width - 1], wanted, 1e-12 * matrix[0]);
    CHECK(lk_moments_count(states[0]) == N && lk_moments_weight(states[0]) == N);
    return LK_OK;
}

static lk_status attempt(void) {
    states[0] = states[1] = NULL;
    const lk_status status = build_store_and_read();
    lk_moments_free(states[0]);
    lk_moments_free(states[1]);
    return status;
}

static void test_updates_and_their_failures(void) {
    for (width = 1; width <= 3; width++) {
        check_under_failures(attempt);
    }
}

static void test_options_are_remembered(void) {
    lk_state_options options;
    lk_state_options_init(&options, sizeof options);
    options.nan_policy = LK_NAN_OMIT;
    options.weight_kind = LK_WEIGHTS_SAMPLING;
    options.schema = 77;
    lk_moments *state = NULL;
    lk_moments *opened = NULL;
    const lk_column x = {.values = (const double[]){1, NAN, 4}, .length = 3};
    const lk_column weights = {.values = (const double[]){10, 1, 30}, .length = 3};
    uint8_t bytes[MAX_BYTES];
    CHECK(lk_moments_new_with(1, 2, &options, &state, NULL) == LK_OK);
    CHECK(lk_moments_add(state, &x, &weights, LK_NAN_AS_STATE, NULL) == LK_OK);
    CHECK(lk_moments_load(bytes, lk_moments_save(state, bytes, MAX_BYTES), &opened, NULL) == LK_OK);
    CHECK(lk_moments_equal(state, opened) && !lk_moments_equal(state, NULL));
    lk_state_options found;
    lk_moments_options(opened, &found, sizeof found);
    CHECK(found.nan_policy == LK_NAN_OMIT && found.weight_kind == LK_WEIGHTS_SAMPLING &&
          found.schema == 77);

    double variance;
    lk_moment_options reading;
    lk_moment_options_init(&reading, sizeof reading);
    CHECK(lk_moments_var(opened, &reading, &variance, NULL) == LK_OK);
    CHECK_NEAR(variance, 4.5, 1e-14);
    reading.weight_kind = LK_WEIGHTS_COUNT;
    CHECK(lk_moments_var(opened, &reading, &variance, NULL) == LK_OK);
    CHECK_NEAR(variance, 67.5 / 39, 1e-14);
    lk_moments_free(state);
    lk_moments_free(opened);

    lk_error error;
    reading.weight_kind = LK_WEIGHTS_SAMPLING;
    CHECK(lk_moments_new(1, 2, &state, NULL) == LK_OK);
    CHECK_FAILS(lk_moments_var(state, &reading, &variance, &error), LK_INVALID_ARGUMENT, error,
                "weights are counts");
    lk_moments_free(state);
}

static void test_misuse_is_refused(void) {
    lk_error error;
    lk_moments *state = NULL;
    double out[4];
    lk_column columns[3];
    fill_columns(0, 9, columns);
    columns[1].length = 8;
    CHECK_FAILS(lk_moments_new(0, 2, &state, &error), LK_INVALID_ARGUMENT, error, "0 columns");
    CHECK_FAILS(lk_moments_new(2, 3, &state, &error), LK_INVALID_ARGUMENT, error, "use 2");
    CHECK(lk_moments_new(1, 2, NULL, NULL) == LK_INVALID_ARGUMENT && state == NULL);
    CHECK(lk_moments_add(NULL, columns, NULL, 0, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_moments_join(NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_moments_unjoin(NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_moments_mean(NULL, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_moments_save(NULL, NULL, 0) == 0 && lk_moments_count(NULL) == 0);
    CHECK(lk_moments_new(2, 2, &state, NULL) == LK_OK);
    CHECK_FAILS(lk_moments_add(state, columns, NULL, 0, &error), LK_INVALID_ARGUMENT, error,
                "column 1 has 8 rows");
    CHECK_FAILS(lk_moments_var(state, NULL, out, &error), LK_INVALID_ARGUMENT, error, "one column");
    lk_moments_free(state);
}

static lk_status join_given_sums(void) {
    const lk_column x = {.values = (double[]){4, 5}, .length = 2};
    lk_moments *state = NULL;
    double var = 0;
    lk_status status =
        lk_moments_from_sums(3, 3, 2, (double[]){3, 0, 2, 0, 2}, 4, NULL, &state, NULL);
    status = status ? status : lk_moments_add(state, &x, NULL, 0, NULL);
    status = status ? status : lk_moments_var(state, NULL, &var, NULL);
    CHECK(status != LK_OK || fabs(var - 2.5) < 1e-15);
    lk_moments_free(state);
    return status;
}

static void test_impossible_sums_are_refused(void) {
    const double sums[] = {3, 0, -2};
    lk_moments *state = NULL;
    lk_error error;
    lk_state_options options;
    lk_state_options_init(&options, sizeof options);
    CHECK_FAILS(lk_moments_from_sums(3, 3, 2, sums, 2, &options, &state, &error),
                LK_INVALID_ARGUMENT, error, "power is even");
    options.weight_kind = LK_WEIGHTS_SAMPLING;
    CHECK_FAILS(lk_moments_from_sums(3, 3, 2, sums, 1, &options, &state, &error),
                LK_INVALID_ARGUMENT, error, "their squares");
    CHECK(lk_moments_from_sums(3, 3, 2, NULL, 2, NULL, &state, NULL) == LK_INVALID_ARGUMENT);
    CHECK(state == NULL);
}

int main(void) {
    const pattern kinds[] = {RANDOM, ROUNDED, SAWTOOTH};
    for (int i = 0; i < 3; i++) {
        pattern_fill(kinds[i], values[i], N);
    }
    RUN(test_updates_and_their_failures);
    test_options_are_remembered();
    test_misuse_is_refused();
    check_under_failures(join_given_sums);
    test_impossible_sums_are_refused();
    return check_status();
}
