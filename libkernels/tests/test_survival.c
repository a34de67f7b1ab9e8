/* Survival statistics on small samples with answers derived by hand, and every way to fail. */
#include "check.h"
#include "core/column.h"
#include "core/error.h"
#include "stats/survival/curves.h"
#include "stats/survival/hypergeometric.h"
#include "stats/survival/messages.h"

#include <libkernels/survival.h>

/* Two arms, unsorted, with ties and one missing time. In order they are, with + for censored:
 *   arm 3: 1, 2, 2+, 4, 6+    at risk 5, 4, 2 at its events, so S = 4/5, 3/5, 3/10
 *   arm 7: 2, 3+, 5, 6        at risk 4, 2, 1, so S = 3/4, 3/8, 0 */
static const double TIME[] = {4, 5, 2, 2, 1, NAN, 6, 3, 2, 6};
static const double EVENT[] = {1, 1, 0, 1, 1, 1, 0, 0, 1, 1};
static const int64_t ARM[] = {3, 7, 3, 7, 3, 3, 3, 7, 3, 7};
enum { N = LK_COUNT(TIME), ROWS = 8, POINTS = 7 };

static lk_status fit_rows(int64_t first, int64_t count, lk_curves **out) {
    const lk_column time = lk_column_of(TIME + first, count);
    const lk_column event = lk_column_of(EVENT + first, count);
    const lk_column arm = {.values = ARM + first, .length = count, .type = LK_INT64};
    lk_fit_options options;
    lk_fit_options_init(&options, sizeof options);
    options.group = &arm;
    options.nan_policy = LK_NAN_OMIT;
    return lk_kaplan_meier(&time, &event, &options, out, NULL);
}

static lk_survival_options options_for(lk_test_method method) {
    lk_survival_options options;
    lk_survival_options_init(&options, sizeof options);
    options.method = (int32_t)method;
    return options;
}

static lk_status check_table(const lk_curves *curves) {
    static const double WANTED[5][ROWS] = {{1, 2, 4, 6, 2, 3, 5, 6},
                                           {5, 4, 2, 1, 4, 3, 2, 1},
                                           {1, 1, 1, 0, 1, 0, 1, 1},
                                           {0, 1, 0, 1, 0, 1, 0, 0},
                                           {0.8, 0.6, 0.3, 0.3, 0.75, 0.75, 0.375, 0}};
    double table[9][ROWS];
    if (!CHECK(curves->count == 2 && curves->row_offsets[1] == 4 &&
               curves->row_offsets[2] == ROWS)) {
        return LK_OK;
    }
    CHECK(lk_column_integer(&curves->labels, 0) == 3 && lk_column_integer(&curves->labels, 1) == 7);
    const lk_status status = lk_curves_table(curves, NULL, table[0], NULL);
    for (int i = 0; status == LK_OK && i < 5 * ROWS; i++) {
        CHECK_NEAR(table[i / ROWS][i % ROWS], WANTED[i / ROWS][i % ROWS], 1e-15);
    }
    if (status == LK_OK) {
        CHECK_NEAR(table[5][1], 0.6 * sqrt(1.0 / 20 + 1.0 / 12), 1e-15);
        CHECK_NEAR(table[6][0], 0.8 * exp(-1.959963984540054 * sqrt(1.0 / 20)), 1e-15);
        CHECK_NEAR(table[5][7], NAN, 0);
        CHECK_NEAR(table[8][7], 1.75, 1e-15);
    }
    return status;
}

/* To tau = 6 the areas after arm 3's events are 13/5, 9/5 and 3/5, and after arm 7's 21/8, 3/8. */
static const double VARIANCE_3 = 2.6 * 2.6 / 20 + 1.8 * 1.8 / 12 + 0.6 * 0.6 / 2;
static const double VARIANCE_7 = 2.625 * 2.625 / 12 + 0.375 * 0.375 / 2;

static lk_status check_one_curve(const lk_curves *curves) {
    const lk_survival_options wald = options_for(LK_TEST_WALD);
    const lk_survival_options el = options_for(LK_TEST_EL);
    lk_inference out[2];
    LK_TRY(lk_rmst(curves, NAN, &wald, out, NULL));
    CHECK_NEAR(out[0].estimate, 3.6, 1e-15);
    CHECK_NEAR(out[1].estimate, 4.625, 1e-15);
    CHECK_NEAR(out[0].se, sqrt(VARIANCE_3), 1e-15);
    CHECK_NEAR(out[1].se, sqrt(VARIANCE_7), 1e-15);
    CHECK(out[0].tau == 6 && isnan(out[0].pvalue) && out[0].note == LK_CAVEAT_FEW_EVENTS);

    LK_TRY(lk_survival_at(curves, 2, &el, out, NULL));
    const double s = out[1].lower; /* One event among four: the likelihood is binomial. */
    CHECK_NEAR(2 * (3 * log(0.75 / s) + log(0.25 / (1 - s))), 3.841458820694124, 1e-10);
    LK_TRY(lk_survival_quantile(curves, 0.4, NULL, out, NULL));
    CHECK(out[0].estimate == 3 && out[1].estimate == 5);

    double at_risk[2];
    LK_TRY(lk_at_risk(curves, 3, at_risk, NULL));
    CHECK(at_risk[0] == 2 && at_risk[1] == 3);

    double times[POINTS];
    double direction[POINTS];
    double covariance[2];
    CHECK(curves->point_offsets[2] == POINTS);
    LK_TRY(lk_curves_points(curves, times, NULL));
    LK_TRY(lk_km_integral(curves, times, NULL, out, direction, NULL));
    CHECK_NEAR(out[0].estimate, 3.6, 1e-15);
    CHECK_NEAR(direction[0], 1 - 3.6, 1e-15); /* Nobody is censored before it. */
    LK_TRY(lk_km_covariance(curves, times, times, covariance, NULL));
    CHECK_NEAR(covariance[1], VARIANCE_7, 1e-15);
    LK_TRY(lk_hazard_integral(curves, times, NULL, out, NULL));
    CHECK_NEAR(out[0].estimate, 1.0 / 5 + 2.0 / 4 + 4.0 / 2, 1e-15);
    CHECK_NEAR(out[0].se, sqrt(1.0 / 25 + 4.0 / 16 + 16.0 / 4), 1e-15);
    return LK_OK;
}

static lk_status check_comparisons(const lk_curves *curves) {
    lk_inference out;
    lk_arm arms[2];
    for (int method = LK_TEST_WALD; method <= LK_TEST_AUTO; method++) {
        lk_survival_options options = options_for((lk_test_method)method);
        options.reference = 1;
        options.n_resamples = 99;
        LK_TRY(lk_rmst_test(curves, 6, &options, &out, arms, NULL));
        CHECK_NEAR(out.estimate, -1.025, 1e-15);
        CHECK_NEAR(out.se, sqrt(VARIANCE_3 + VARIANCE_7), 1e-15);
        CHECK(out.lower < -1.025 && out.upper > 0 && out.pvalue > 0.25 && out.pvalue < 0.65);
        CHECK(((out.note & LK_CAVEAT_PERMUTED) != 0) == (method == LK_TEST_AUTO));
        CHECK(arms[0].group == 1 && arms[0].n == 4 && arms[1].events == 3);
    }
    /* At times 1, 2, 4, 5 and 6, arm 3 has 5/9, 4/8, 2/4, 1/3 and 1/2 of those at risk. */
    const double expected = 5.0 / 9 + 2 * 0.5 + 0.5 + 1.0 / 3 + 0.5;
    const double variance = 20.0 / 81 + 2 * 0.25 * 6 / 7 + 0.25 + 2.0 / 9 + 0.25;
    lk_logrank_group groups[2];
    LK_TRY(lk_logrank(curves, NULL, &out, groups, NULL));
    CHECK_NEAR(groups[0].expected, expected, 1e-15);
    CHECK_NEAR(out.statistic, (3 - expected) * (3 - expected) / variance, 1e-15);
    CHECK(out.df == 1 && groups[1].observed == 3 && groups[1].n == 4);
    return LK_OK;
}

/* Fit in two parts, merge, store and restore, and then compute everything. */
static lk_status whole_analysis(void) {
    lk_curves *made[4] = {0};
    uint8_t bytes[512];
    lk_status status = fit_rows(0, 3, &made[0]);
    status = status != LK_OK ? status : fit_rows(3, N - 3, &made[1]);
    status =
        status != LK_OK ? status : lk_curves_merge(made[0], NULL, made[1], NULL, &made[2], NULL);
    const size_t size = lk_curves_to_bytes(made[2], bytes, sizeof bytes);
    status = status != LK_OK ? status : lk_curves_from_bytes(bytes, size, &made[3], NULL);
    if (CHECK((status == LK_OK) == (made[3] != NULL)) && made[3] != NULL) {
        status = check_table(made[3]);
        status = status != LK_OK ? status : check_one_curve(made[3]);
        status = status != LK_OK ? status : check_comparisons(made[3]);
    }
    for (int i = 0; i < LK_COUNT(made); i++) {
        lk_curves_free(made[i]);
    }
    return status;
}

/* Weights, delayed entry, strata and more labels than the first hash table holds. */
static lk_status general_fit(void) {
    enum { MANY = 600, LABELS = 20 };
    static double data[6][MANY];
    lk_column columns[6];
    for (int i = 0; i < MANY; i++) {
        const double row[6] = {2 + i % 7, i % 3 > 0, i % LABELS, i % 17, 1 + i % 2, i % 2};
        for (int c = 0; c < 6; c++) {
            data[c][i] = row[c];
            columns[c] = lk_column_of(data[c], MANY);
        }
    }
    lk_fit_options options = {sizeof options, &columns[2], &columns[3],
                              &columns[4],    &columns[5], LK_NAN_RAISE};
    lk_curves *curves = NULL;
    lk_inference out;
    LK_TRY(lk_kaplan_meier(&columns[0], &columns[1], &options, &curves, NULL));
    lk_status status = lk_logrank(curves, NULL, &out, NULL, NULL);
    CHECK(status != LK_OK || out.df == LABELS - 1);
    CHECK(lk_rmst(curves, NAN, NULL, &out, NULL) == LK_INVALID_ARGUMENT);
    lk_curves_free(curves);
    LK_TRY(status);

    options.strata = NULL;
    data[4][1] = 0x1p50; /* It is too large for a running sum. */
    LK_TRY(lk_kaplan_meier(&columns[0], &columns[1], &options, &curves, NULL));
    const int64_t pooled[LABELS] = {0};
    lk_curves *merged = NULL;
    status = lk_curves_merge(curves, pooled, curves, pooled, &merged, NULL);
    double table[9][7];
    if (status == LK_OK && CHECK(merged->count == 1 && merged->row_offsets[1] == 7)) {
        status = lk_curves_table(merged, NULL, table[0], NULL);
        CHECK(status != LK_OK || table[1][0] == 2 * (1.5 * MANY - 2 + 0x1p50));
    }
    lk_curves_free(curves);
    lk_curves_free(merged);
    return status;
}

/* Many rows at a few times, in two arms. The curves keep storage for those times alone. */
static lk_status fit_of_ties(void) {
    enum { MANY = 3000, TIMES = 5 };
    static double data[3][MANY];
    lk_column columns[3];
    for (int i = 0; i < MANY; i++) {
        const double row[3] = {1 + i % TIMES, 1, i % 2};
        for (int c = 0; c < 3; c++) {
            data[c][i] = row[c];
            columns[c] = lk_column_of(data[c], MANY);
        }
    }
    const lk_fit_options options = {sizeof options, &columns[2], .nan_policy = LK_NAN_RAISE};
    lk_curves *curves = NULL;
    LK_TRY(lk_kaplan_meier(&columns[0], &columns[1], &options, &curves, NULL));
    double at_risk[2];
    CHECK(lk_fit_of(curves)->capacity == 2 * TIMES);
    CHECK(lk_at_risk(curves, 4, at_risk, NULL) == LK_OK && at_risk[0] == 600 && at_risk[1] == 600);
    lk_curves_free(curves);
    return LK_OK;
}

/* With weights 1, 2 and 3, an event at time 1 and the others later, S(1) = 5/6. Its derivatives by
 * the weights are -5/36, 1/36 and 1/36. The row that enters at 1.5 has no part in it. */
static lk_status check_sampled(const lk_curves *curves, double copies) {
    lk_inference out[2];
    double table[9][8];
    const double g[8] = {1, 1, 1, 1, 1, 1, 1, 1}; /* At the four times of each arm. */
    CHECK(curves->weight_kind == LK_WEIGHTS_SAMPLING && curves->note == 0);
    LK_TRY(lk_survival_at(curves, 1, NULL, out, NULL));
    CHECK_NEAR(out[0].se, sqrt((25 + 4 + 9) / copies) / 36, 1e-15);
    LK_TRY(lk_rmst(curves, 2, NULL, out, NULL));
    CHECK_NEAR(out[0].se, sqrt((25 + 4 + 9) / copies) / 36, 1e-15);
    LK_TRY(lk_curves_table(curves, NULL, table[0], NULL));
    CHECK_NEAR(table[5][0], out[0].se, 1e-15);
    LK_TRY(lk_survival_quantile(curves, 0.1, NULL, out, NULL));
    LK_TRY(lk_hazard_integral(curves, g, NULL, out, NULL));
    LK_TRY(lk_logrank(curves, NULL, out, NULL, NULL));
    CHECK(out[0].df == 1 && out[0].statistic < 1e-30); /* The arms are alike. */
    return LK_OK;
}

/* Many copies of those rows in two arms, whose spells are combined, then merged and stored. */
static lk_status sampled_analysis(void) {
    enum { MANY = 2000 };
    static const double KINDS[4][4] = {{1, 1, 1, 0}, {2, 1, 2, 0}, {4, 0, 3, 0}, {3, 1, 7, 1.5}};
    static double data[5][MANY];
    lk_column columns[5];
    for (int i = 0; i < MANY; i++) {
        for (int c = 0; c < 5; c++) {
            data[c][i] = c < 4 ? KINDS[i % 4][c] : (i & 4);
            columns[c] = lk_column_of(data[c], MANY);
        }
    }
    lk_fit_options options;
    lk_fit_options_init(&options, sizeof options);
    options.weights = &columns[2];
    options.entry = &columns[3];
    options.group = &columns[4];
    options.weight_kind = LK_WEIGHTS_SAMPLING;
    lk_curves *made[3] = {0};
    uint8_t bytes[1024];
    lk_status status = lk_kaplan_meier(&columns[0], &columns[1], &options, &made[0], NULL);
    CHECK(status != LK_OK || lk_fit_of(made[0])->spell_capacity == 8);
    status =
        status != LK_OK ? status : lk_curves_merge(made[0], NULL, made[0], NULL, &made[1], NULL);
    const size_t size = lk_curves_to_bytes(made[1], bytes, sizeof bytes);
    status = status != LK_OK ? status : lk_curves_from_bytes(bytes, size, &made[2], NULL);
    status = status != LK_OK ? status : check_sampled(made[2], 2 * MANY / 8.0);
    for (int i = 0; i < LK_COUNT(made); i++) {
        lk_curves_free(made[i]);
    }
    return status;
}

static void test_hypergeometric_draws_follow_the_distribution(void) {
    enum { DRAWS = 40000, MOST = 40 };
    const double cases[][3] = {{9, 4, 3},     {50, 45, 30},   {60, 25, 40},
                               {1e7, 3, 6e6}, {1e7, 4e6, 30}, {5, 5, 2}};
    lk_random random = lk_random_stream(0, 0);
    for (int c = 0; c < LK_COUNT(cases); c++) {
        const double total = cases[c][0];
        const double marked = cases[c][1];
        const double drawn = cases[c][2];
        double seen[MOST + 1] = {0};
        for (int i = 0; i < DRAWS; i++) {
            seen[lk_clamp((int64_t)lk_draw_hypergeometric(&random, total, marked, drawn), 0,
                          MOST)]++;
        }
        for (int k = 0; k <= MOST; k++) {
            const double cells[] = {k, marked - k, drawn - k, total - marked - drawn + k};
            const double margins[] = {marked, total - marked, drawn, total - drawn};
            double log_p = -lgamma(total + 1);
            for (int i = 0; i < 4; i++) {
                log_p += cells[i] < 0 ? -INFINITY : lgamma(margins[i] + 1) - lgamma(cells[i] + 1);
            }
            const double expected = DRAWS * exp(log_p);
            CHECK(fabs(seen[k] - expected) <= 4.5 * sqrt(expected) + (expected > 0));
        }
    }
}

static void test_every_note_has_a_text_of_its_own(void) {
    CHECK(lk_survival_note(0) == NULL && lk_survival_note(-1) == NULL);
    CHECK(lk_survival_note(LK_NOTES) == NULL);
    CHECK(lk_survival_note(LK_CAVEAT_FEW_EVENTS | LK_CAVEAT_PERMUTED) == NULL);
    const char *all = lk_survival_note(LK_NOTE_AT_ZERO | LK_CAVEAT_NEAR_TIES |
                                       LK_CAVEAT_UNSTATED_WEIGHTS | LK_CAVEAT_PERMUTED);
    const int64_t parts[] = {LK_NOTE_AT_ZERO, LK_CAVEAT_NEAR_TIES, LK_CAVEAT_UNSTATED_WEIGHTS,
                             LK_CAVEAT_PERMUTED};
    for (int i = 0; i < LK_COUNT(parts); i++) {
        CHECK(strstr(all, lk_survival_note(parts[i])) != NULL);
    }
    CHECK(strstr(all, lk_survival_note(LK_CAVEAT_FEW_EVENTS)) == NULL);
}

static void test_every_allocation_may_fail(void) {
    check_under_failures(sampled_analysis);
    check_under_failures(fit_of_ties);
    check_under_failures(whole_analysis);
    check_under_failures(general_fit);
}

static void test_bad_rows_are_named(void) {
    const double good[] = {1, 1, 0};
    const struct {
        double time[3];
        double event[3];
        const char *words;
    } cases[] = {{{1, -2, 3}, {1, 0, 1}, "time has -2 at row 1"},
                 {{1, 2, INFINITY}, {1, 0, 1}, "time has inf at row 2"},
                 {{NAN, 2, 3}, {1, 0, 1}, "time has NaN at row 0"},
                 {{1, 2, 3}, {1, 2, 2}, "values 1, 2 (see row 1)"},
                 {{1, 2, 3}, {1, 5e-324, 0}, "see row 1"}};
    lk_curves *curves = NULL;
    lk_error error;
    for (int i = 0; i < LK_COUNT(cases); i++) {
        const lk_column time = lk_column_of(cases[i].time, 3);
        const lk_column event = lk_column_of(cases[i].event, 3);
        CHECK_FAILS(lk_kaplan_meier(&time, &event, NULL, &curves, &error), LK_INVALID_ARGUMENT,
                    error, cases[i].words);
    }
    const lk_column three = lk_column_of(good, 3);
    const lk_column two = lk_column_of(good, 2);
    const lk_column dates = {.values = ARM, .length = 3, .type = LK_DATETIME, .tick = 1};
    CHECK_FAILS(lk_kaplan_meier(&three, &two, NULL, &curves, &error), LK_INVALID_ARGUMENT, error,
                "event has 2 rows but time has 3");
    CHECK_FAILS(lk_kaplan_meier(&three, NULL, NULL, &curves, &error), LK_INVALID_ARGUMENT, error,
                "event is required");
    CHECK_FAILS(lk_kaplan_meier(&dates, &three, NULL, &curves, &error), LK_INVALID_TYPE, error,
                "subtract");
    CHECK_FAILS(lk_kaplan_meier(&three, &three, NULL, NULL, &error), LK_INVALID_ARGUMENT, error,
                "out is NULL");
    CHECK(curves == NULL);
}

static void test_refusals_leave_the_output_alone(void) {
    lk_curves *curves = NULL;
    lk_inference out[2] = {{.estimate = 42}};
    lk_error error;
    CHECK(fit_rows(0, N, &curves) == LK_OK);
    CHECK_FAILS(lk_rmst(curves, 6.5, NULL, out, &error), LK_INVALID_ARGUMENT, error,
                "of arm 3, where the curve is unknown; use a tau of at most 6");
    CHECK_FAILS(lk_rmst(NULL, 1, NULL, out, &error), LK_INVALID_ARGUMENT, error, "curves is NULL");
    CHECK_FAILS(lk_km_integral(curves, NULL, NULL, out, NULL, &error), LK_INVALID_ARGUMENT, error,
                "g is NULL");
    lk_survival_options options = options_for(LK_TEST_EL);
    options.reference = 2;
    CHECK_FAILS(lk_rmst_test(curves, 6, &options, out, NULL, &error), LK_INVALID_ARGUMENT, error,
                "reference is 2");
    options.transform = 9;
    CHECK_FAILS(lk_survival_at(curves, 1, &options, out, &error), LK_INVALID_ARGUMENT, error,
                "transform is 9");
    CHECK(out[0].estimate == 42);
    lk_curves_free(curves);
}

static void test_damaged_bytes_are_refused(void) {
    lk_curves *curves = NULL;
    lk_curves *restored = NULL;
    uint8_t bytes[512];
    CHECK(fit_rows(0, N, &curves) == LK_OK);
    const size_t size = lk_curves_to_bytes(curves, bytes, sizeof bytes);
    for (size_t i = 0; i < size; i++) {
        CHECK(lk_curves_from_bytes(bytes, i, &restored, NULL) == LK_INVALID_ARGUMENT);
        bytes[i] ^= 0x10;
        CHECK(lk_curves_from_bytes(bytes, size, &restored, NULL) == LK_INVALID_ARGUMENT);
        bytes[i] ^= 0x10;
    }
    CHECK(restored == NULL);
    lk_curves_free(curves);
}

/* A shuffle's draws and arithmetic do not depend on its lane or its thread. */
static void test_permutations_are_the_same_everywhere(void) {
    static lk_inference first;
    lk_curves *curves = NULL;
    lk_survival_options options = options_for(LK_TEST_PERMUTATION);
    options.n_resamples = 20001;
    options.level = 0.8;
    CHECK(fit_rows(0, N, &curves) == LK_OK);
    for (int threads = 1; threads <= 3; threads++) {
        lk_inference out;
        CHECK(lk_set_threads(threads, NULL) == LK_OK);
        CHECK(lk_rmst_test(curves, 6, &options, &out, NULL, NULL) == LK_OK);
        first = first.tau == 0 ? out : first;
        CHECK(out.pvalue == first.pvalue && out.lower == first.lower);
    }
    CHECK(lk_set_threads(0, NULL) == LK_OK);
    lk_curves_free(curves);
}

int main(void) {
    RUN(test_every_allocation_may_fail);
    RUN(test_hypergeometric_draws_follow_the_distribution);
    RUN(test_every_note_has_a_text_of_its_own);
    RUN(test_bad_rows_are_named);
    RUN(test_refusals_leave_the_output_alone);
    RUN(test_damaged_bytes_are_refused);
    RUN(test_permutations_are_the_same_everywhere);
    return check_status();
}
