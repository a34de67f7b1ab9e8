/* Calls on arrays and groups give, for each sample, what its plain column of doubles gives. */
#include "check.h"
#include "core/random.h"

#include <libkernels/libkernels.h>

enum { MAX_ROWS = 70000, MAX_ELEMENTS = 2 * MAX_ROWS, MAX_FIELDS = 8, GROUPS = 3 };

/* A function, and an array of `rows` x `cells` to call it on. */
typedef struct trial {
    const char *name;
    const char *options;
    int64_t rows;
    int64_t cells;
    int32_t type;
    bool by_columns; /* The rows of a cell are adjacent, and not the cells of a row. */
    bool grouped;
    bool masked;
    bool weighted;
    bool rounded; /* The results are float32. */
} trial;

static lk_error error;
static trial now;
static double values[MAX_ELEMENTS], weights[MAX_ROWS], results[MAX_FIELDS * MAX_ELEMENTS];
static int64_t labels[MAX_ROWS];
static uint8_t validity[MAX_ELEMENTS / 8 + 1];
static void *typed; /* `values` in the trial's type, in a block that ends where they do. */

static int64_t index_of(int64_t row, int64_t cell) {
    return now.by_columns ? cell * now.rows + row : row * now.cells + cell;
}

#define FILL(type)                                                                                 \
    typed = lk_alloc(n, sizeof(type));                                                             \
    for (int64_t i = 0; i < n; i++) {                                                              \
        ((type *)typed)[i] = (type)values[i];                                                      \
    }                                                                                              \
    break

/* Whole numbers, which every type holds. Floats get NaN, an infinity and a spike too. */
static void make_data(void) {
    lk_random random = {(uint64_t)now.rows};
    const int64_t n = now.rows * now.cells;
    const bool real = now.type == LK_FLOAT64 || now.type == LK_FLOAT32;
    memset(validity, 0, sizeof validity);
    for (int64_t i = 0; i < n; i++) {
        values[i] = floor(100 * lk_random_uniform(&random));
        values[i] = real && lk_random_uniform(&random) < 0.002 ? NAN : values[i];
        validity[i / 8] |= (uint8_t)((!now.masked || lk_random_uniform(&random) > 0.1) << i % 8);
    }
    if (real && now.cells > 2) {
        values[index_of(now.rows / 2, 1)] = INFINITY;
        values[index_of(0, 2)] = 0x1p40;
    }
    for (int64_t row = 0; row < now.rows; row++) {
        labels[row] = (int64_t)(GROUPS * lk_random_uniform(&random)) * (now.masked ? 1 << 30 : 2);
        weights[row] = (double)(1 + row % 3);
    }
    lk_free(typed);
    switch (now.type) {
    case LK_FLOAT32:
        FILL(float);
    case LK_INT16:
        FILL(int16_t);
    case LK_UINT8:
        FILL(uint8_t);
    case LK_INT64:
        FILL(int64_t);
    default:
        FILL(double);
    }
}

static double result_at(int64_t index) {
    float rounded;
    memcpy(&rounded, (const char *)results + index * (int64_t)sizeof rounded, sizeof rounded);
    return !now.rounded ? results[index] : lk_is_missing_float32(rounded) ? lk_missing() : rounded;
}

static void check_sample(const lk_plan *plan, const lk_groups *groups, int64_t cell, int group) {
    static double x[MAX_ROWS], w[MAX_ROWS], wanted[MAX_FIELDS * MAX_ROWS];
    static int64_t rows[MAX_ROWS];
    static uint8_t bits[MAX_ROWS / 8 + 1];
    memset(bits, 0, sizeof bits);
    int64_t n = 0;
    for (int64_t row = 0; row < now.rows; row++) {
        if (groups == NULL || groups->codes[row] == group) {
            const int64_t at = index_of(row, cell);
            bits[n / 8] |= (uint8_t)((validity[at / 8] >> at % 8 & 1) << n % 8);
            x[n] = values[at];
            w[n] = weights[row];
            rows[n++] = row;
        }
    }
    const lk_argument inputs[] = {{"x", {x, n, .validity = bits}}, {"weights", {w, n}}};
    CHECK(lk_plan_run(plan, inputs, 1 + now.weighted, 1, 1, wanted, &error) == LK_OK);
    const bool reduces = lk_function_kind_of(now.name) == LK_FUNCTION_REDUCES;
    const int64_t own = reduces ? 1 : n;
    const int64_t all = !reduces ? now.rows : groups == NULL ? 1 : groups->count;
    for (int64_t field = 0; lk_plan_field(plan, field) != NULL; field++) {
        for (int64_t i = 0; i < own; i++) {
            const double right = wanted[field * own + i];
            const int64_t place = (field * all + (reduces ? group : rows[i])) * now.cells + cell;
            CHECK_NEAR(result_at(place), right, (now.rounded ? 1e-7 : 1e-11) * (1 + fabs(right)));
        }
    }
}

static lk_status apply(const lk_plan *plan, const lk_groups *groups) {
    const int64_t shape[] = {now.rows, now.cells};
    const int64_t strides[] = {index_of(1, 0), index_of(0, 1)};
    const lk_array inputs[] = {
        {"x", {typed, .type = now.type, .validity = now.masked ? validity : NULL}, strides},
        {"weights", {weights, now.rows}}};
    lk_array_call call;
    lk_array_call_init(&call, sizeof call);
    call.n_axes = 2;
    call.shape = shape;
    call.inputs = inputs;
    call.n_inputs = 1 + now.weighted;
    call.groups = groups;
    call.out = results;
    call.out_type = now.rounded ? LK_FLOAT32 : LK_FLOAT64;
    call.out_is_scratch = now.by_columns;
    return lk_plan_apply(plan, &call, &error);
}

static lk_status attempt(void) {
    lk_plan *plan = NULL;
    lk_groups *groups = NULL;
    const lk_column column = {labels, now.rows, .type = LK_INT64};
    lk_status status = lk_plan_new(now.name, now.options, &plan, &error);
    status = status == LK_OK && now.grouped ? lk_groups_new(&column, &groups, &error) : status;
    status = status == LK_OK ? apply(plan, groups) : status;
    lk_inject_failure = NULL;
    for (int64_t cell = 0; status == LK_OK && cell < now.cells; cell++) {
        for (int group = 0; group < (now.grouped ? groups->count : 1); group++) {
            check_sample(plan, groups, cell, group);
        }
    }
    lk_groups_free(groups);
    lk_plan_free(plan);
    return status;
}

static const trial FUNCTIONS[] = {
    {"mean", "{\"nan_policy\": \"omit\"}"},
    {"var", "{}"},
    {"kurtosis", "{\"nan_policy\": \"omit\"}"},
    {"median", "{\"nan_policy\": \"omit\"}"},
    {"rolling_mean", "{\"window\": 5}"},
    {"rolling_std", "{\"window\": 9, \"min_samples\": 2, \"center\": true}"},
    {"rolling_var", "{\"window\": 7, \"nan_policy\": \"omit\"}"},
    {"rolling_summary", "{\"window\": 12, \"min_samples\": 8}"},
    {"ewm_mean", "{\"alpha\": 0.1, \"nan_policy\": \"omit\"}"},
};

/* The bits of `choice` choose among the flags of a trial, and the rest of it the type. */
static void choose(int function, int64_t rows, int64_t cells, int choice) {
    static const int32_t TYPES[] = {LK_FLOAT32, LK_FLOAT64, LK_INT16, LK_UINT8, LK_INT64};
    now = (trial){FUNCTIONS[function].name,
                  FUNCTIONS[function].options,
                  rows,
                  cells,
                  TYPES[choice % LK_COUNT(TYPES)],
                  (choice & 1) != 0,
                  (choice & 2) != 0,
                  (choice & 4) != 0,
                  (choice & 8) != 0,
                  choice % 3 == 0};
    make_data();
}

static void test_every_layout(void) {
    for (int function = 0; function < LK_COUNT(FUNCTIONS); function++) {
        for (int choice = 0; choice < 22; choice++) {
            choose(function, 61, 19, choice);
            CHECK(attempt() == LK_OK);
        }
    }
}

static void test_several_blocks(void) {
    for (int function = 1; function < 6; function += 2) {
        for (int choice = 0; choice < 3; choice++) {
            choose(function, choice == 0 ? 130 : MAX_ROWS, choice == 0 ? 300 : 1, 5 * choice);
            CHECK(attempt() == LK_OK);
        }
    }
}

static void test_failed_allocations(void) {
    for (int function = 1; function < LK_COUNT(FUNCTIONS); function += 2) {
        for (int choice = 0; choice < 8; choice++) {
            choose(function, 60, 9, choice);
            check_under_failures(attempt);
        }
    }
    choose(1, MAX_ROWS, 1, 0);
    check_under_failures(attempt);
}

static void test_a_refused_call_leaves_out_alone(void) {
    choose(4, MAX_ROWS, 2, 8);
    weights[MAX_ROWS - 1] = -1;
    results[0] = results[MAX_ROWS] = 7;
    CHECK_FAILS(attempt(), LK_INVALID_ARGUMENT, error, "row 69999");
    CHECK(results[0] == 7 && results[MAX_ROWS] == 7);
}

static void test_bad_descriptions(void) {
    lk_plan *plan = NULL;
    CHECK(lk_plan_new("rolling_sum", "{\"window\": 2}", &plan, &error) == LK_OK);
    const int64_t shape[] = {4, 2};
    const lk_array input = {"x", {values, 4}};
    const lk_array_call good = {sizeof good, 2, shape, 1, &input, 1, .out = results};
    CHECK(lk_plan_apply(plan, &good, &error) == LK_OK);
#define REFUSED(member, value, status, words)                                                      \
    do {                                                                                           \
        lk_array_call call = good;                                                                 \
        call.member = value;                                                                       \
        CHECK_FAILS(lk_plan_apply(plan, &call, &error), status, error, words);                     \
    } while (0)
    REFUSED(n_axes, 65, LK_INVALID_ARGUMENT, "65 axes");
    REFUSED(sample_axes, 4, LK_INVALID_ARGUMENT, "sample_axes");
    REFUSED(sample_axes, 3, LK_INVALID_ARGUMENT, "one axis");
    REFUSED(sample_axes, 2, LK_INVALID_ARGUMENT, "4 rows");
    REFUSED(shape, ((const int64_t[]){4, -1}), LK_INVALID_ARGUMENT, "length -1");
    REFUSED(inputs, NULL, LK_INVALID_ARGUMENT, "inputs");
    REFUSED(out, NULL, LK_INVALID_ARGUMENT, "out cannot hold");
    REFUSED(out_type, LK_INT64, LK_INVALID_TYPE, "out has type");
    CHECK(lk_plan_apply(plan, NULL, NULL) == LK_INVALID_ARGUMENT);
    lk_plan_free(plan);
}

int main(void) {
    RUN(test_every_layout);
    RUN(test_several_blocks);
    test_failed_allocations();
    test_a_refused_call_leaves_out_alone();
    test_bad_descriptions();
    lk_free(typed);
    return check_status();
}
