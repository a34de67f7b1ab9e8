/* Comparisons of several arms, regression and competing risks, with answers derived by hand. */
#include "check.h"
#include "core/column.h"
#include "core/error.h"
#include "stats/survival/cholesky.h"
#include "stats/survival/messages.h"

#include <libkernels/libkernels.h>

/* Three arms in two strata. Within an arm and stratum, the first row has an event at time 1, 2 or 3
 * and the second is censored at 4. Arms 0 and 2 are alike. */
static const double TIME[] = {1, 4, 2, 4, 1, 4, 2, 4, 3, 4, 2, 4};
static const double EVENT[] = {1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0};
static const double ARM[] = {0, 0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2};
static const double STRATUM[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1};
static const double ONES[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
static const double ENTRY[] = {0, 0.5, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0, 0}; /* Before all events. */
static const double CAUSE[] = {1, 0, 2, 0, 1, 0, 1, 0, 1, 0, 2, 0};
enum { N = LK_COUNT(TIME) };

/* Whether the rows get equal sampling weights and their entry times, which change no estimate. */
static bool sampled;

static lk_survival_options of_each_arm(void) {
    lk_survival_options options;
    lk_survival_options_init(&options, sizeof options);
    options.each_arm = 1;
    return options;
}

static lk_status fit(bool competing, int64_t first, int64_t count, lk_curves **out) {
    const double *const values[] = {TIME, competing ? CAUSE : EVENT, ARM, STRATUM, ONES, ENTRY};
    lk_column columns[LK_COUNT(values)];
    for (int c = 0; c < LK_COUNT(values); c++) {
        columns[c] = lk_column_of(values[c] + first, count);
    }
    lk_fit_options options;
    lk_fit_options_init(&options, sizeof options);
    options.group = competing ? NULL : &columns[2];
    options.strata = competing ? NULL : &columns[3];
    if (sampled) {
        options.weights = &columns[4];
        options.entry = &columns[5];
        options.weight_kind = LK_WEIGHTS_SAMPLING;
    }
    return (competing ? lk_cumulative_incidence : lk_kaplan_meier)(&columns[0], &columns[1],
                                                                   &options, out, NULL);
}

static lk_status check_arms(const lk_curves *curves) {
    lk_survival_options options = of_each_arm();
    lk_inference out[2];
    lk_arm arms[4];
    int64_t offsets[2];
    LK_TRY(lk_comparison_offsets(curves, &options, offsets, NULL));
    CHECK(offsets[0] == 0 && offsets[1] == 2);

    /* An event at t gives a mean of (t + 4) / 2, with the variance (4 - t)^2 / 8. */
    LK_TRY(lk_rmst_test(curves, 4, &options, out, arms, NULL));
    CHECK(arms[0].estimate == 2.75 && arms[1].estimate == 3.25 && arms[3].group == 2);
    CHECK(out[0].estimate == 0.5 && out[1].estimate == 0);
    CHECK_NEAR(out[0].se, sqrt((9 + 4 + 4 + 1) / 8.0 / 4), 1e-15);
    CHECK(out[0].note == (LK_NOTE_SMALL_STRATA | LK_CAVEAT_FEW_EVENTS));

    options.alternative = LK_ALTERNATIVE_GREATER;
    LK_TRY(lk_survival_test(curves, 2, &options, out, arms, NULL));
    CHECK(out[0].estimate == 0.25 && out[0].upper == INFINITY && out[1].pvalue == 0.5);
    CHECK_NEAR(out[0].se, sqrt(3 / 8.0 / 4), 1e-15);

    /* With r the ratio of arm 1, each stratum's likelihood is r / ((4 + 2r) D (2 + 2r)). Breslow's
     * D is 4 + 2r, and Efron's 3 + 2r. */
    for (int efron = 0; efron < 2; efron++) {
        options.ties = efron ? LK_TIES_EFRON : LK_TIES_BRESLOW;
        LK_TRY(lk_hazard_ratio(curves, &options, out, arms, NULL));
        const double r = out[0].estimate;
        CHECK_NEAR(r / (2 + r) + r / (2 - efron / 2.0 + r) + r / (1 + r), 1, 1e-12);
        CHECK_NEAR(out[1].estimate, 1, 1e-12);
        CHECK(out[0].se > 0 && arms[1].events == 2);
    }
    lk_error error;
    CHECK(lk_survival_test(curves, -1, &options, out, NULL, &error) == LK_INVALID_ARGUMENT);
    const lk_status status = lk_hazard_ratio(curves, NULL, out, NULL, &error);
    CHECK(status == LK_OUT_OF_MEMORY || strstr(error.message, "3 arms") != NULL);
    return LK_OK;
}

static lk_status compare_arms(void) {
    lk_curves *curves = NULL;
    LK_TRY(fit(false, 0, N, &curves));
    const lk_status status = check_arms(curves);
    lk_curves_free(curves);
    return status;
}

/* Nobody is censored before tau, so the difference is that of least squares, and the fit of the
 * stratum alone has the strata's means, 8/3 and 19/6. The last covariate is constant. */
static lk_status regress(void) {
    const lk_column time = lk_column_of(TIME, N);
    const lk_column event = lk_column_of(EVENT, N);
    const lk_column arm = lk_column_of(ARM, N);
    const lk_column covariates[] = {lk_column_of(STRATUM, N), lk_column_of(ONES, N)};
    const lk_fit_options rows = {sizeof rows, &arm, .nan_policy = LK_NAN_RAISE};
    lk_survival_options options = of_each_arm();
    lk_inference out[5];
    int64_t terms = LK_COUNT(out);
    LK_TRY(lk_rmst_regression(&time, &event, covariates, 2, 4, &rows, NULL, out, &terms, NULL));
    const double wanted[] = {2.5, 0.5, 0, 0.5, NAN};
    for (int j = 0; j < LK_COUNT(out); j++) {
        CHECK_NEAR(out[j].estimate, wanted[j], 1e-14);
        CHECK(out[j].note == (LK_NOTE_COLLINEAR | LK_CAVEAT_FEW_EVENTS));
    }
    for (int lost = 0; lost < 2; lost++) {
        options.contrast = lost ? LK_CONTRAST_RMTL_RATIO : LK_CONTRAST_RATIO;
        LK_TRY(
            lk_rmst_regression(&time, &event, covariates, 1, 4, NULL, &options, out, &terms, NULL));
        CHECK(terms == 2);
        CHECK_NEAR(out[1].estimate, log(lost ? 5.0 / 8 : 19.0 / 16), 1e-13);
    }
    const lk_status status =
        lk_rmst_regression(&time, &event, covariates, 2, 4, &rows, NULL, out, &terms, NULL);
    CHECK(status != LK_OK && terms == 2); /* There is no room for five. */
    return LK_OK;
}

/* Nobody is censored before time 4, so incidences are proportions, with binomial variances. Cause 1
 * has the times 1, 1, 2 and 3. */
static lk_status check_causes(const lk_curves *curves) {
    enum { ROWS = 6 };
    int64_t offsets[4];
    double table[7][ROWS];
    lk_inference out;
    LK_TRY(lk_incidence_offsets(curves, 0, offsets, NULL));
    if (!CHECK(curves->causes.length == 3 && offsets[1] == 0 && offsets[3] == ROWS)) {
        return LK_OK;
    }
    LK_TRY(lk_incidence_table(curves, 0, NULL, table[0], NULL));
    const double cases[ROWS] = {2, 3, 4, 4, 2, 2};
    for (int row = 0; row < ROWS; row++) {
        const double p = cases[row] / N;
        CHECK_NEAR(table[3][row], p, 1e-15);
        CHECK_NEAR(table[4][row], sqrt(p * (1 - p) / N), 1e-15);
    }
    LK_TRY(lk_incidence_at(curves, 2.5, 1, 0, NULL, &out, NULL));
    CHECK_NEAR(out.estimate, 0.25, 1e-15);
    CHECK_NEAR(out.se, 0.125, 1e-15);
    LK_TRY(lk_time_lost(curves, NAN, 1, 0, NULL, &out, NULL));
    CHECK_NEAR(out.estimate, 9.0 / N, 1e-15);
    CHECK_NEAR(out.se, sqrt((23.0 / N - 81.0 / N / N) / N), 1e-15);
    CHECK(lk_time_lost(curves, 5, 1, 0, NULL, &out, NULL) != LK_OK);
    CHECK(lk_incidence_at(curves, 1, 3, 0, NULL, &out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_rmst(curves, 1, NULL, &out, NULL) == LK_INVALID_ARGUMENT);
    return LK_OK;
}

/* Fit in two parts, of which one lacks a cause, then merge, store and restore. */
static lk_status compete(void) {
    lk_curves *made[4] = {0};
    uint8_t bytes[2048];
    lk_status status = fit(true, 0, 2, &made[0]);
    status = status != LK_OK ? status : fit(true, 2, N - 2, &made[1]);
    status = status != LK_OK
                 ? status
                 : lk_incidence_merge(made[0], NULL, NULL, made[1], NULL, NULL, &made[2], NULL);
    const size_t size = lk_curves_to_bytes(made[2], bytes, sizeof bytes);
    status = status != LK_OK ? status : lk_curves_from_bytes(bytes, size, &made[3], NULL);
    status = status != LK_OK ? status : check_causes(made[3]);
    for (int i = 0; i < LK_COUNT(made); i++) {
        lk_curves_free(made[i]);
    }
    return status;
}

/* A call by name, whose result is a list of `rows` structs. The last has `wanted` as its estimate.
 */
typedef struct example {
    const char *name;
    const char *options;
    const char *inputs[4];
    int64_t rows;
    double wanted;
} example;

static const example EXAMPLES[] = {
    {"rmst_test",
     "{\"tau\": [2, 4], \"each_arm\": true, \"reference\": 1}",
     {"event", "group", "strata/a", "strata/b"},
     4,
     -0.5},
    {"survival_test", "{\"t\": 1, \"each_arm\": true}", {"event", "group"}, 2, 0},
    {"hazard_ratio", "{\"each_arm\": true}", {"event", "group", "strata"}, 2, 1},
    {"rmst_regression", "{\"tau\": 4}", {"event", "group", "covariates/x"}, 4, 0.5},
    {"survival_at", "{\"t\": [1, 3]}", {"event"}, 2, 0.5},
    {"cumulative_incidence", NULL, {"cause"}, 6, 2.0 / N},
    {"incidence_at", "{\"t\": [1, 2], \"of\": 2}", {"cause"}, 2, 2.0 / N},
    {"time_lost", "{\"tau\": [2, 4]}", {"cause"}, 2, 9.0 / N}};

static const example *current;

static const double *values_named(const char *name) {
    return strcmp(name, "event") == 0   ? EVENT
           : strcmp(name, "cause") == 0 ? CAUSE
           : strcmp(name, "group") == 0 ? ARM
                                        : STRATUM;
}

static lk_status call_current(void) {
    lk_column columns[5] = {lk_column_of(TIME, N)};
    lk_arrow_argument inputs[5] = {{"time", .column = columns}};
    int count = 1;
    for (; count < LK_COUNT(inputs) && current->inputs[count - 1] != NULL; count++) {
        columns[count] = lk_column_of(values_named(current->inputs[count - 1]), N);
        inputs[count] = (lk_arrow_argument){current->inputs[count - 1], .column = &columns[count]};
    }
    struct ArrowSchema schema;
    struct ArrowArray array;
    LK_TRY(lk_arrow_call(current->name, current->options, inputs, count, &schema, &array, NULL));
    const struct ArrowArray *rows = array.children[0];
    double found = NAN;
    for (int64_t f = 0; rows->length == current->rows && f < rows->n_children; f++) {
        const char *name = schema.children[0]->children[f]->name;
        if (strcmp(name, "estimate") == 0 || strcmp(name, "incidence") == 0) {
            found = ((const double *)rows->children[f]->buffers[1])[current->rows - 1];
        }
    }
    CHECK_NEAR(found, current->wanted, 1e-12);
    schema.release(&schema);
    array.release(&array);
    return LK_OK;
}

/* One of two subjects dies at time 1, and then four more enter. */
static void test_a_thin_start_has_a_note(void) {
    const lk_column time = lk_column_of((const double[]){1, 5, 3, 5, 5, 5}, 6);
    const lk_column event = lk_column_of(EVENT, 6);
    const lk_column entry = lk_column_of((const double[]){0, 0, 2, 2, 2, 2}, 6);
    const lk_fit_options rows = {sizeof rows, .entry = &entry, .nan_policy = LK_NAN_RAISE};
    lk_curves *curves[2] = {0};
    lk_inference out;
    if (CHECK(lk_kaplan_meier(&time, &event, &rows, &curves[0], NULL) == LK_OK &&
              lk_cumulative_incidence(&time, &event, &rows, &curves[1], NULL) == LK_OK)) {
        CHECK(lk_survival_at(curves[0], 4, NULL, &out, NULL) == LK_OK);
        CHECK(out.estimate == 0.4 && out.note == LK_NOTE_THIN_START);
        CHECK(lk_incidence_at(curves[1], 4, 1, 0, NULL, &out, NULL) == LK_OK);
        CHECK(out.note == (LK_NOTE_THIN_START | LK_CAVEAT_FEW_EVENTS));
    }
    lk_curves_free(curves[0]);
    lk_curves_free(curves[1]);
}

/* Sizes on either side of each vector's width. Small whole numbers make every sum exact. */
static void test_outer_products_in_blocks_equal_single_ones(void) {
    enum { MOST = 18, ROWS = 3 };
    const double weights[ROWS] = {2, 0, 3};
    for (int64_t n = 1; n <= MOST; n++) {
        double x[ROWS * MOST];
        double found[MOST * MOST] = {0};
        double wanted[MOST * MOST] = {0};
        for (int i = 0; i < LK_COUNT(x); i++) {
            x[i] = i * i % 11 - 4;
        }
        for (int64_t row = 0; row < ROWS; row++) {
            lk_add_outer_product(wanted, n, 2 * weights[row], x + row * n);
        }
        for (int twice = 0; twice < 2; twice++) {
            LK_DISPATCH(lk_add_outer_products)(found, n, weights, x, ROWS);
        }
        for (int64_t i = 0; i < (int64_t)LK_COUNT(found); i++) {
            CHECK(found[i] == wanted[i] || (i < n * n && i % n > i / n));
        }
    }
}

static void test_every_allocation_may_fail(void) {
    for (int kind = 0; kind < 2; kind++) {
        sampled = kind == 1;
        check_under_failures(compare_arms);
        check_under_failures(compete);
    }
    check_under_failures(regress);
    for (current = EXAMPLES; current < EXAMPLES + LK_COUNT(EXAMPLES); current++) {
        check_under_failures(call_current);
    }
}

int main(void) {
    RUN(test_a_thin_start_has_a_note);
    RUN(test_outer_products_in_blocks_equal_single_ones);
    RUN(test_every_allocation_may_fail);
    return check_status();
}
