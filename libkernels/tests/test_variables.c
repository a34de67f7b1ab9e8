/* Functions of a matrix, and states of many columns: every path, and each short of memory. */
#include "check.h"
#include "core/error.h"

#include <libkernels/libkernels.h>

enum { ROWS = 600, WIDTH = 9, CELLS = WIDTH * WIDTH, WINDOW = 30, ROOM = 1 << 17 };

static double values[ROWS][WIDTH];
static double response[ROWS];
static int64_t times[ROWS];
static int64_t groups[ROWS];
static lk_error error;

/* The first `width` columns of some rows. A NaN in them is missing. */
static lk_matrix matrix_of(int width, int first, int rows, lk_column *columns) {
    for (int j = 0; j < width; j++) {
        columns[j] = (lk_column){&values[first][j], rows, WIDTH, .nan_is_missing = true};
    }
    return (lk_matrix){columns, width};
}

static lk_window window_of(int64_t rows) {
    lk_window window;
    lk_window_init(&window, sizeof window, rows);
    window.min_samples = 2;
    return window;
}

/* The covariance of two columns, from the rows that have them or else all columns. */
static double covariance(int i, int j, int first, int last, bool pairwise) {
    double sums[4] = {0};
    for (int row = first; row < last; row++) {
        double all = values[row][i] + values[row][j];
        for (int k = 0; k < WIDTH && !pairwise; k++) {
            all += values[row][k];
        }
        if (!isnan(all)) {
            sums[0]++;
            sums[1] += values[row][i];
            sums[2] += values[row][j];
            sums[3] += values[row][i] * values[row][j];
        }
    }
    return sums[0] < 2 ? lk_missing() : (sums[3] - sums[1] * sums[2] / sums[0]) / (sums[0] - 1);
}

static void check_matrix(const double *found, int first, int last, bool pairwise) {
    for (int cell = 0; cell < CELLS; cell++) {
        CHECK_NEAR(found[cell], covariance(cell / WIDTH, cell % WIDTH, first, last, pairwise),
                   1e-11);
    }
}

/* Least squares leaves residuals that are orthogonal to the regressors, and to the constant. */
static void check_fit(const double *out, int width, int rows, int row, const double *y) {
    double sums[WIDTH + 1] = {0};
    for (int r = row + 1 - WINDOW; r <= row; r++) {
        double residual = y[r] - out[2 * width * rows + row];
        for (int j = 0; j < width; j++) {
            residual -= out[j * rows + row] * values[r][j];
        }
        for (int j = 0; j <= width && !isnan(residual); j++) {
            sums[j] += residual * (j < width ? values[r][j] : 1);
        }
        CHECK(r < row || isnan(residual) == isnan(values[r][0]));
        CHECK(r < row || !(fabs(out[(2 * width + 4) * rows + row] - residual) > 1e-11));
    }
    for (int j = 0; j <= width; j++) {
        CHECK_NEAR(sums[j], 0, 1e-10);
    }
}

/* A column fits itself perfectly, which sends every window to the fallback. Each result is as long
 * as it must be, so that the sanitizers see any write past it. */
static void regressions_solve_their_normal_equations(void) {
    double perfect[ROWS];
    for (int row = 0; row < ROWS; row++) {
        perfect[row] = 2 * values[row][0] + 1;
    }
    const lk_window window = window_of(WINDOW);
    for (int trial = 0; trial < 2 * WIDTH; trial++) {
        const int width = 1 + trial / 2;
        const int rows = ROWS - 31 * trial;
        const double *y = trial % 2 == 0 ? response : perfect;
        lk_column columns[WIDTH];
        const lk_matrix x = matrix_of(width, 0, rows, columns);
        double *out = lk_alloc((int64_t)(2 * width + 5) * rows, sizeof *out);
        CHECK(lk_rolling_ols(&(lk_column){y, rows}, &x, NULL, &window, 1, NULL, out, NULL) ==
              LK_OK);
        for (int row = WINDOW; row < rows; row++) {
            check_fit(out, width, rows, row, y);
        }
        lk_free(out);
    }
}

static lk_status roll_matrices(void) {
    static double out[ROWS][CELLS];
    static const int64_t CHOSEN[] = {599, 0, 40, 41, 400};
    lk_column columns[WIDTH];
    const lk_matrix x = matrix_of(WIDTH, 0, ROWS, columns);
    for (int pairwise = 0; pairwise < 2; pairwise++) {
        lk_window window = window_of(WINDOW);
        LK_TRY(lk_rolling_cov_matrix(&x, NULL, &window, pairwise, NULL, *out, NULL));
        for (int row = 0; row < ROWS; row += 37) {
            check_matrix(out[row], (int)lk_max(row + 1 - WINDOW, 0), row + 1, pairwise);
        }
        window.by = &(lk_column){times, ROWS, .type = LK_INT64};
        window.at = &(lk_column){CHOSEN, LK_COUNT(CHOSEN), .type = LK_INT64};
        LK_TRY(lk_rolling_cov_matrix(&x, NULL, &window, pairwise, NULL, *out, NULL));
        for (int k = 0; k < LK_COUNT(CHOSEN); k++) {
            const int last = (int)CHOSEN[k] + 1;
            check_matrix(out[k], (int)lk_max(last - WINDOW, 0), last, pairwise);
        }
    }
    return LK_OK;
}

static void matrices_equal_their_definition(void) { check_under_failures(roll_matrices); }

enum { FEW = 60, NARROW = 3, MOST_FIELDS = 2 * NARROW + 5 };

static const char *const CASES[][2] = {
    {"rolling_ols", "{\"window\": 24}"},
    {"rolling_ols", "{\"window\": null, \"intercept\": false}"},
    {"ewm_ols", "{\"half_life\": 20, \"adjust\": false}"},
    {"rolling_cov_matrix", "{\"window\": 24}"},
    {"rolling_corr_matrix", "{\"window\": null}"},
    {"ewm_cov_matrix", "{\"half_life\": 9, \"pairwise\": true}"}};
static const char *const *current;

static bool is_regression(void) { return strstr(current[0], "ols") != NULL; }

/* Rows with times and groups, and the storage that they point to. */
typedef struct batch {
    lk_column columns[NARROW];
    lk_matrix matrix;
    lk_argument arguments[4];
    int count;
} batch;

static void fill_batch(int first, int rows, batch *out) {
    out->matrix = matrix_of(NARROW, first, rows, out->columns);
    out->arguments[0] = (lk_argument){"x", {&out->matrix, rows, .type = LK_MATRIX}};
    out->arguments[1] = (lk_argument){"by", {times + first, rows, .type = LK_INT64}};
    out->arguments[2] = (lk_argument){"group", {groups + first, rows, .type = LK_INT64}};
    out->arguments[3] = (lk_argument){"y", {response + first, rows}};
    out->count = 3 + is_regression();
}

static double field_of(const double *out, int rows, int row, int field) {
    return is_regression() ? out[field * rows + row] : out[row * NARROW * NARROW + field];
}

static lk_status run_backwards(double *out) {
    batch rows;
    fill_batch(FEW - 1, FEW, &rows);
    for (int j = 0; j < NARROW; j++) {
        rows.columns[j].stride = -WIDTH;
    }
    for (int i = 1; i < rows.count; i++) {
        rows.arguments[i].column.stride = -1;
    }
    lk_plan *plan = NULL;
    LK_TRY(lk_plan_new(current[0], current[1], &plan, NULL));
    const lk_status status = lk_plan_run(plan, rows.arguments, rows.count, 1, 1, out, NULL);
    lk_plan_free(plan);
    return status;
}

static lk_status resume(lk_stream **stream) {
    static uint8_t bytes[ROOM];
    const int64_t size = lk_stream_save(*stream, (lk_bytes){0}, bytes, ROOM);
    lk_stream_free(*stream);
    *stream = NULL;
    return lk_stream_load(bytes, size, stream, NULL, NULL);
}

/* A stream with checkpoints gives what one call does on the rows in reverse order. */
static lk_status replay(void) {
    static const int CUTS[] = {0, 1, 40, 41, FEW};
    double wanted[FEW * MOST_FIELDS];
    LK_TRY(run_backwards(wanted));
    lk_stream *stream = NULL;
    lk_status status = lk_stream_new(current[0], current[1], &stream, NULL);
    for (int i = 1; i < LK_COUNT(CUTS) && status == LK_OK; i++) {
        const int count = CUTS[i] - CUTS[i - 1];
        const int fields = is_regression() ? MOST_FIELDS : NARROW * NARROW;
        double out[FEW * MOST_FIELDS];
        batch rows;
        fill_batch(CUTS[i - 1], count, &rows);
        status = lk_stream_update(stream, rows.arguments, rows.count, out, NULL);
        for (int k = 0; k < count * fields && status == LK_OK; k++) {
            CHECK_NEAR(field_of(out, count, k / fields, k % fields),
                       field_of(wanted, FEW, FEW - 1 - CUTS[i - 1] - k / fields, k % fields), 1e-9);
        }
        status = status == LK_OK ? resume(&stream) : status;
    }
    lk_stream_free(stream);
    return status;
}

static void streams_and_groups_survive_failed_allocations(void) {
    for (int i = 0; i < LK_COUNT(CASES); i++) {
        current = CASES[i];
        check_under_failures(replay);
    }
}

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

/* A sliced struct of two columns, with a null that hides the outliers under it. */
static lk_status call_on_structs(const char *name, int64_t inputs, struct ArrowArray *out) {
    static const double NUMBERS[][5] = {{7, 1, 1e9, 3, 5}, {7, 6, -1e9, 2, 9}};
    static const uint8_t VALIDITY = 0x1B;
    const void *buffers[][2] = {{NULL, NUMBERS[0]}, {NULL, NUMBERS[1]}, {&VALIDITY}};
    struct ArrowSchema field = {.format = "g", .release = release_schema};
    struct ArrowSchema *fields[] = {&field, &field};
    const struct ArrowSchema type = {"+s", .n_children = 2, fields, .release = release_schema};
    struct ArrowArray a = {5, 0, 0, 2, .buffers = buffers[0], .release = release_array};
    struct ArrowArray b = {5, 0, 0, 2, .buffers = buffers[1], .release = release_array};
    struct ArrowArray *children[] = {&a, &b};
    const struct ArrowArray structs = {4, 1,          1,        1,
                                       2, buffers[2], children, .release = release_array};
    const struct ArrowArray *chunk = &structs;
    const lk_arrow_argument given[] = {{"x", &type, &chunk, 1},
                                       {"y", .column = &(lk_column){NUMBERS[0] + 1, 4}}};
    struct ArrowSchema schema;
    LK_TRY(lk_arrow_call(name, "{\"window\": null}", given, inputs, &schema, out, NULL));
    schema.release(&schema);
    return LK_OK;
}

static lk_status through_arrow(void) {
    struct ArrowArray found;
    LK_TRY(call_on_structs("rolling_cov_matrix", 1, &found));
    const double *cells = found.children[0]->children[0]->buffers[1];
    CHECK(found.length == 4 && found.children[0]->children[0]->null_count == 8);
    CHECK(cells[8] == 2 && cells[9] == -4 && cells[10] == -4 && cells[11] == 8);
    found.release(&found);
    LK_TRY(call_on_structs("rolling_ols", 2, &found));
    const double *coefficients = found.children[0]->children[0]->buffers[1];
    CHECK_NEAR(coefficients[6], 1, 1e-14);
    CHECK_NEAR(coefficients[7], 0, 1e-14);
    found.release(&found);
    return LK_OK;
}

static bool is_pairwise;

/* Add all rows, store the state, and take the first rows out of what is stored. */
static lk_status update_state(lk_moments **state, lk_moments **opened) {
    static uint8_t bytes[ROOM];
    lk_state_options options;
    lk_state_options_init(&options, sizeof options);
    options.pairwise = is_pairwise;
    lk_column columns[WIDTH];
    LK_TRY(lk_moments_new_with(WIDTH, 2, &options, state, NULL));
    LK_TRY(lk_moments_add(*state, matrix_of(WIDTH, 0, ROWS, columns).columns, NULL, 0, NULL));
    LK_TRY(lk_moments_load(bytes, lk_moments_save(*state, bytes, ROOM), opened, NULL));
    CHECK(lk_moments_equal(*state, *opened));
    LK_TRY(lk_moments_remove(*opened, matrix_of(WIDTH, 0, FEW, columns).columns, NULL, 0, NULL));
    double out[CELLS];
    CHECK(lk_moments_cov(*opened, NULL, out, NULL) == LK_OK);
    check_matrix(out, FEW, ROWS, is_pairwise);
    CHECK(lk_moments_pair_counts(*state, out, NULL) == LK_OK);
    CHECK(out[0] == ROWS - ROWS / 20.0 && (out[WIDTH + 1] == ROWS) == is_pairwise);
    return LK_OK;
}

static lk_status use_state(void) {
    lk_moments *states[2] = {NULL};
    const lk_status status = update_state(&states[0], &states[1]);
    lk_moments_free(states[0]);
    lk_moments_free(states[1]);
    return status;
}

static void states_and_arrow_survive_failed_allocations(void) {
    check_under_failures(through_arrow);
    for (int pass = 0; pass < 2; pass++) {
        is_pairwise = pass == 1;
        check_under_failures(use_state);
    }
}

static void mistakes_are_refused(void) {
    const lk_status invalid = LK_INVALID_ARGUMENT;
    const lk_window window = window_of(3);
    const lk_column y = {response, FEW};
    lk_column columns[WIDTH];
    lk_matrix x = matrix_of(3, 0, FEW, columns);
    double out[1];
    CHECK_FAILS(lk_rolling_ols(&y, &x, NULL, &window, 1, NULL, out, &error), invalid, error,
                "too short");
    CHECK_FAILS(lk_rolling_ols(NULL, &x, NULL, &window, 1, NULL, out, &error), invalid, error,
                "required");
    CHECK_FAILS(lk_ewm_ols(&y, &x, NULL, 1, NULL, out, &error), invalid, error, "rate");
    CHECK_FAILS(lk_ewm_cov_matrix(NULL, NULL, 0, NULL, out, &error), invalid, error, "required");
    CHECK_FAILS(lk_rolling_corr_matrix(&x, NULL, &window, 0, NULL, NULL, &error), invalid, error,
                "out is NULL");
    columns[2].length--;
    CHECK_FAILS(lk_ewm_corr_matrix(&x, NULL, 0, NULL, out, &error), invalid, error, "column 2");
    x.columns = NULL;
    CHECK_FAILS(lk_ewm_corr_matrix(&x, NULL, 0, NULL, out, &error), invalid, error, "no columns");
    lk_plan *plan = NULL;
    int64_t size = 0;
    CHECK(lk_plan_new(CASES[3][0], CASES[3][1], &plan, NULL) == LK_OK);
    CHECK(lk_plan_output_size(plan, 10, 3, &size, NULL) == LK_OK && size == 90);
    CHECK_FAILS(lk_plan_output_size(plan, INT64_MAX, 9999, &size, &error), LK_OUT_OF_MEMORY, error,
                "use at");
    CHECK_FAILS(lk_plan_output_size(plan, 1, 10001, &size, &error), invalid, error,
                "limit is 10000");
    CHECK_FAILS(lk_plan_output_size(NULL, 1, 1, &size, &error), invalid, error, "needs a plan");
    lk_plan_free(plan);
}

int main(void) {
    uint64_t bits = 1;
    for (int row = 0; row < ROWS; row++) {
        for (int j = 0; j <= WIDTH; j++) {
            bits = bits * 6364136223846793005U + 1442695040888963407U;
            *(j < WIDTH ? &values[row][j] : &response[row]) = (double)(bits >> 40) * 0x1p-22 - 2;
        }
        values[row][0] = row % 20 == 7 ? NAN : values[row][0];
        times[row] = row;
        groups[row] = row % 2;
    }
    RUN(regressions_solve_their_normal_equations);
    RUN(matrices_equal_their_definition);
    RUN(streams_and_groups_survive_failed_allocations);
    RUN(states_and_arrow_survive_failed_allocations);
    RUN(mistakes_are_refused);
    return check_status();
}
