/* The exponentially weighted moments at every length, from any state, and short of memory. */
#include "check.h"
#include "stats/moments/exponential/ewm.h"

#include <libkernels/libkernels.h>

enum { ROWS = 2 * LK_EWM_BLOCK + 40 };

static double value_at(int64_t row) { return (double)(row * 7919 % 101); }

static lk_ewm_options with_half_life(int64_t rows) {
    lk_ewm_options options;
    lk_ewm_options_init(&options, sizeof options);
    options.half_life = (lk_span){.integer = rows, .kind = LK_SPAN_INTEGER};
    return options;
}

/* Each buffer is as long as its rows, so that the sanitizers see any read past them. */
static void test_every_length_gives_the_definition(void) {
    const lk_ewm_options options = with_half_life(3);
    for (int64_t n = 0; n < ROWS; n += n < 40 || n > ROWS - 60 ? 1 : 97) {
        double *values = lk_alloc(n, sizeof *values);
        double *out = lk_alloc(n, sizeof *out);
        double sums[4] = {0};
        for (int64_t row = 0; row < n; row++) {
            values[row] = value_at(row);
        }
        const lk_column x = {.values = values, .length = n};
        CHECK(lk_ewm_var(&x, NULL, &options, out, NULL) == LK_OK);
        for (int64_t row = 0; row < n; row++) {
            const double factor = exp2(-1.0 / 3);
            sums[0] = factor * sums[0] + 1;
            sums[1] = factor * sums[1] + values[row];
            sums[2] = factor * sums[2] + values[row] * values[row];
            sums[3] = factor * factor * sums[3] + 1;
            const double wanted =
                (sums[2] * sums[0] - sums[1] * sums[1]) / (sums[0] * sums[0] - sums[3]);
            CHECK_NEAR(out[row], row == 0 ? lk_missing() : wanted, 1e-10);
        }
        lk_free(values);
        lk_free(out);
    }
}

/* A checkpoint may hold any bits. The sanitizers judge this, and the last result must be written.
 */
static void test_any_state_is_safe(void) {
    static const lk_moment_statistic statistics[] = {
#define LIST(statistic, ...) statistic,
        LK_EWM_STATISTICS(LIST)};
    static const double extremes[] = {0, -1, 1e308, 5e-324, INFINITY, -INFINITY, NAN, 100};
    const lk_ewm_options options = with_half_life(3);
    double values[30];
    uint64_t bits = 1;
    for (int trial = 0; trial < 2000; trial++) {
        double numbers[sizeof(lk_ewm_state) / sizeof(double)];
        for (int i = 0; i < LK_COUNT(numbers) + LK_COUNT(values); i++) {
            bits = bits * 6364136223846793005U + 1442695040888963407U;
            const double drawn =
                bits >> 61 == 0 ? lk_from_bits(bits * 3) : extremes[bits >> 40 & 7];
            *(i < LK_COUNT(numbers) ? &numbers[i] : &values[i - LK_COUNT(numbers)]) = drawn;
        }
        lk_ewm_state state;
        memcpy(&state, numbers, sizeof state);
        state.nonfinite = trial % 4 == 0 ? state.nonfinite : 0;
        lk_ewm_request request;
        CHECK(lk_ewm_request_of(statistics[trial % 9], &options, &request, NULL) == LK_OK);
        const lk_column x = lk_column_of(values, LK_COUNT(values));
        const lk_sample rows = {x, request.columns == 2 ? x : (lk_column){0}};
        double out[LK_COUNT(values)];
        out[LK_COUNT(out) - 1] = 12345;
        LK_DISPATCH(lk_ewm_advance)(&request, &state, &rows, NULL, out);
        CHECK(out[LK_COUNT(out) - 1] != 12345);
    }
}

static lk_status attempt_unsorted(void) {
    const double values[] = {4, 1};
    const double times[] = {1, 0};
    const lk_column x = {.values = values, .length = 2};
    const lk_column by = {.values = times, .length = 2};
    lk_ewm_options options = with_half_life(1);
    options.by = &by;
    double out[2];
    const lk_status status = lk_ewm_mean(&x, NULL, &options, out, NULL);
    CHECK(status != LK_OK || (fabs(out[0] - 3) < 1e-15 && out[1] == 1));
    return status;
}

static void test_refusals(void) {
    const double values[] = {4, 1};
    const lk_column x = {.values = values, .length = 2};
    const lk_ewm_options options = with_half_life(1);
    double out[2];
    lk_error error;
    CHECK_FAILS(lk_ewm_mean(&x, NULL, NULL, out, &error), LK_INVALID_ARGUMENT, error, "rate");
    CHECK_FAILS(lk_ewm_cov(&x, NULL, NULL, &options, out, &error), LK_INVALID_ARGUMENT, error,
                "y is required");
    check_under_failures(attempt_unsorted);
}

int main(void) {
    RUN(test_every_length_gives_the_definition);
    RUN(test_any_state_is_safe);
    RUN(test_refusals);
    return check_status();
}
