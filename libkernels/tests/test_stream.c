/* Streams from C: failed allocations, checkpoints, bad arguments and threads. */
#include "check.h"
#include "core/system.h"

#include <libkernels/libkernels.h>

enum { ROWS = 300, ROOM = 1 << 15, TICKS = 2000 };

static const char *const CASES[][2] = {{"rolling_var", "{\"window\": 20}"},
                                       {"rolling_var", "{\"window\": null}"},
                                       {"ewm_std", "{\"half_life\": 7}"},
                                       {"rolling_median", "{\"window\": 9}"},
                                       {"rolling_max", "{\"window\": 30, \"closed\": \"left\"}"}};
static const char *const *current;

static double values[ROWS];
static int64_t times[ROWS];
static int64_t groups[ROWS];
static double wanted[ROWS];

static lk_status update(lk_stream *stream, int first, int count, double *out, lk_error *error) {
    const lk_argument arguments[] = {{"x", {values + first, count}},
                                     {"by", {times + first, count, .type = LK_INT64}},
                                     {"group", {groups + first, count, .type = LK_INT64}}};
    return lk_stream_update(stream, arguments, LK_COUNT(arguments), out + first, error);
}

/* Update, and check that a failure changes nothing. */
static lk_status update_or_keep(lk_stream *stream, int first, int count, double *out) {
    static uint8_t before[ROOM];
    static uint8_t after[ROOM];
    const int64_t size = lk_stream_save(stream, (lk_bytes){0}, before, ROOM);
    const lk_status status = update(stream, first, count, out, NULL);
    if (status != LK_OK) {
        CHECK(size <= ROOM && lk_stream_save(stream, (lk_bytes){0}, after, ROOM) == size);
        CHECK(memcmp(before, after, (size_t)size) == 0);
    }
    return status;
}

/* Feed all rows in batches and ticks, and resume from a checkpoint after each. */
static lk_status replay(void) {
    static const int CUTS[] = {0, 5, 6, 7, 200, 201, ROWS};
    static uint8_t bytes[ROOM];
    double out[ROWS] = {0};
    lk_stream *stream = NULL;
    lk_status status = lk_stream_new(current[0], current[1], &stream, NULL);
    for (int i = 1; i < LK_COUNT(CUTS) && status == LK_OK; i++) {
        status = update_or_keep(stream, CUTS[i - 1], CUTS[i] - CUTS[i - 1], out);
        const int64_t size =
            lk_stream_save(stream, (lk_bytes){(const uint8_t *)"at", 2}, bytes, ROOM);
        lk_stream_free(stream);
        stream = NULL;
        lk_bytes note = {0};
        status = status == LK_OK ? lk_stream_load(bytes, size, &stream, &note, NULL) : status;
        CHECK(status != LK_OK || (note.size == 2 && note.data[1] == 't'));
    }
    for (int row = 0; row < ROWS && status == LK_OK; row++) {
        CHECK_NEAR(out[row], wanted[row], 1e-11);
    }
    lk_stream_free(stream);
    return status;
}

/* The results of one call for each group. */
static void fill_wanted(void) {
    lk_plan *plan = NULL;
    CHECK(lk_plan_new(current[0], current[1], &plan, NULL) == LK_OK);
    for (int group = 0; group < 3; group++) {
        double out[ROWS / 3] = {0};
        const lk_argument arguments[] = {{"x", {values + group, ROWS / 3, 3}},
                                         {"by", {times + group, ROWS / 3, 3, .type = LK_INT64}}};
        CHECK(lk_plan_run(plan, arguments, 2, 1, 1, out, NULL) == LK_OK);
        for (int k = 0; k < ROWS / 3; k++) {
            wanted[3 * k + group] = out[k];
        }
    }
    lk_plan_free(plan);
}

static void failed_allocations_change_nothing(void) {
    for (int i = 0; i < LK_COUNT(CASES); i++) {
        current = CASES[i];
        fill_wanted();
        check_under_failures(replay);
    }
}

/* Each way through the driver: a function, its options, and how many inputs it takes. */
static const struct way {
    const char *name;
    const char *options;
    int inputs;
} WAYS[] = {{"rolling_max", "{\"window\": 30, \"lookahead\": -5}", 1},
            {"rolling_median", "{\"window\": 9, \"closed\": \"both\"}", 1},
            {"rolling_zscore", "{\"window\": null}", 2},
            {"rolling_approx_quantile", "{\"window\": 40, \"q\": 0.5}", 2},
            {"ewm_kurtosis", "{\"half_life\": 9}", 2},
            {"rolling_cov", "{\"window\": 20}", 3},
            {"rolling_corr", "{\"window\": \"1mo\"}", 4},
            {"rolling_cov", "{\"window\": \"9d\"}", 4},
            {"ewm_cov", "{\"half_life\": \"9d\"}", 4}};
static const struct way *way;

enum { LONG_ROWS = 2400 };
static double long_values[LONG_ROWS + 1];
static double long_weights[LONG_ROWS];
static int64_t days[LONG_ROWS];
static int64_t hours[LONG_ROWS];
static double long_wanted[LONG_ROWS];

/* The times come in days, and from row 50 on in hours. Row 2300 is missing. */
static void set_inputs(int first, int count, lk_argument *out) {
    static const int64_t HOUR = INT64_C(3600000000000);
    out[0] = (lk_argument){"x", {long_values + first, count, .nan_is_missing = 1}};
    out[1] = (lk_argument){"weights", {long_weights + first, count}};
    out[2] = (lk_argument){"y", {long_values + first + 1, count, .nan_is_missing = 1}};
    out[3] = (lk_argument){"by",
                           {(first < 50 ? days : hours) + first, count,
                            .tick = first < 50 ? 24 * HOUR : HOUR, .type = LK_DATETIME}};
}

/* Runs of ticks stand before and after a batch that is long enough to be read in place. */
static lk_status replay_way(void) {
    static double out[LONG_ROWS];
    lk_stream *stream = NULL;
    lk_status status = lk_stream_new(way->name, way->options, &stream, NULL);
    for (int first = 0, count; first < LONG_ROWS && status == LK_OK; first += count) {
        lk_argument inputs[4];
        count = first == 60 ? 2200 : 1;
        set_inputs(first, count, inputs);
        status = lk_stream_update(stream, inputs, way->inputs, out + first, NULL);
    }
    for (int row = 0; row < LONG_ROWS && status == LK_OK; row++) {
        CHECK_NEAR(out[row], long_wanted[row], 1e-10);
    }
    lk_stream_free(stream);
    return status;
}

static void ticks_and_long_batches_equal_one_call(void) {
    for (way = WAYS; way < WAYS + LK_COUNT(WAYS); way++) {
        lk_plan *plan = NULL;
        lk_argument inputs[4];
        set_inputs(0, LONG_ROWS, inputs);
        CHECK(lk_plan_new(way->name, way->options, &plan, NULL) == LK_OK);
        CHECK(lk_plan_run(plan, inputs, way->inputs, 1, 1, long_wanted, NULL) == LK_OK);
        lk_plan_free(plan);
        check_under_failures(replay_way);
    }
}

static void mistakes_are_refused(void) {
    lk_error error;
    lk_stream *stream = NULL;
    double out[ROWS];
    const lk_status invalid = LK_INVALID_ARGUMENT;
    CHECK_FAILS(lk_stream_new("mean", NULL, &stream, &error), invalid, error, "cannot run");
    CHECK_FAILS(lk_stream_new("hampel", "{\"window\": 5}", &stream, &error), invalid, error,
                "ahead");
    CHECK_FAILS(lk_stream_load(NULL, 0, &stream, NULL, &error), invalid, error, "no checkpoint");
    CHECK_FAILS(update(NULL, 0, 1, out, &error), invalid, error, "needs a stream");
    CHECK(lk_stream_new(CASES[0][0], CASES[0][1], &stream, NULL) == LK_OK);
    CHECK(update(stream, 10, 10, out, NULL) == LK_OK);
    CHECK_FAILS(update(stream, 0, 1, out, &error), invalid, error, "by goes back at row 0");
    CHECK(update_or_keep(stream, 16, 100, out) == invalid);
    const lk_argument late[] = {{"x", {values, 1}},
                                {"by", {times + 18, 1, .type = LK_INT64}},
                                {"group", {groups + 19, 1, .type = LK_INT64}}};
    CHECK_FAILS(lk_stream_update(stream, late, 3, out, &error), invalid, error, "by goes back");
    const int64_t bad = -1;
    lk_argument arguments[] = {{"x", {values, 1}},
                               {"by", {times + 99, 1, .type = LK_INT64}},
                               {"group", {&bad, 1, .type = LK_INT64}}};
    CHECK_FAILS(lk_stream_update(stream, arguments, 3, out, &error), invalid, error,
                "group has -1");
    arguments[2].name = "at";
    CHECK_FAILS(lk_stream_update(stream, arguments, 3, out, &error), invalid, error, "takes no at");
    lk_stream_free(stream);
}

static void count_ticks(void *stream) {
    const double one = 1;
    const lk_argument tick = {"x", {&one, 1}};
    double out;
    for (int i = 0; i < TICKS; i++) {
        (void)lk_stream_update(stream, &tick, 1, &out, NULL);
    }
}

static void threads_take_turns(void) {
    lk_stream *stream = NULL;
    CHECK(lk_stream_new("rolling_sum", "{\"window\": null}", &stream, NULL) == LK_OK);
    lk_thread thread;
    if (CHECK(lk_thread_start(&thread, count_ticks, stream))) {
        count_ticks(stream);
        lk_thread_join(&thread);
    }
    const double zero = 0;
    double total = 0;
    CHECK(lk_stream_update(stream, &(lk_argument){"x", {&zero, 1}}, 1, &total, NULL) == LK_OK);
    CHECK(total == 2 * TICKS);
    lk_stream_free(stream);
}

int main(void) {
    for (int row = 0; row < ROWS; row++) {
        values[row] = row * 37 % 11;
        times[row] = row;
        groups[row] = row % 3;
    }
    for (int row = 0; row < LONG_ROWS; row++) {
        long_values[row] = row == 2300 ? (double)NAN : row * 7919 % 101;
        long_weights[row] = 1 + row % 3;
        days[row] = row;
        hours[row] = 24 * days[row];
    }
    RUN(failed_allocations_change_nothing);
    RUN(ticks_and_long_batches_equal_one_call);
    RUN(mistakes_are_refused);
    threads_take_turns();
    return check_status();
}
