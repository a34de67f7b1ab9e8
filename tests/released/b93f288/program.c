/* A program written against this release. Each of its options structs lies at the end of a page,
 * so that a library that reads or writes past the size that the program knows will crash it. */
#include "libkernels.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static lk_error error;

static void expect(int holds, int line) {
    if (!holds) {
        (void)fprintf(stderr, "line %d failed: %s\n", line, error.message);
        exit(1);
    }
}

#define EXPECT(condition) expect(condition, __LINE__)
#define OK(call) EXPECT((call) == LK_OK)
#define NEAR(found, wanted) EXPECT(fabs((found) - (wanted)) < 1e-9)

static void *at_page_end(size_t size) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    EXPECT(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    return pages + page - size;
}

static const double X[] = {1, 2, 2, 4, 6, 2, 3, 5, 6, 8};
static const double EVENTS[] = {1, 1, 0, 1, 0, 1, 0, 1, 1, 0};
static const double ARMS[] = {0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
static const lk_column x = {X, 10}, event = {EVENTS, 10}, arm = {ARMS, 10};

static void moments(void) {
    lk_moment_options *options = at_page_end(sizeof *options);
    lk_window *window = at_page_end(sizeof *window);
    lk_moment_options_init(options, sizeof *options);
    lk_window_init(window, sizeof *window, 2);
    double out[10];
    OK(lk_var(&x, NULL, options, out, &error));
    NEAR(out[0], 46.9 / 9);
    OK(lk_moment(&x, NULL, 2, options, out, &error));
    NEAR(out[0], 4.69);
    OK(lk_rolling_mean(&x, &event, window, options, out, &error));
    EXPECT(lk_is_missing(out[0]) && out[1] == 1.5 && out[2] == 2);
}

static void robust(void) {
    lk_robust_options *options = at_page_end(sizeof *options);
    lk_interval_options *interval = at_page_end(sizeof *interval);
    lk_robust_options_init(options, sizeof *options);
    lk_interval_options_init(interval, sizeof *interval);
    double out[5];
    double components[42];
    options->constant = 1;
    OK(lk_mad_scaled(&x, options, out, &error));
    NEAR(out[0], 1.5);
    OK(lk_quantile(&x, 1, NULL, out, &error));
    NEAR(out[0], 8);
    OK(lk_scale_interval(&x, interval, out, components, &error));
    EXPECT(out[2] < out[0] && out[0] < out[3] && out[4] == 0.95 && components[1] > 0);
}

static void survival(void) {
    lk_fit_options *fit = at_page_end(sizeof *fit);
    lk_survival_options *options = at_page_end(sizeof *options);
    lk_fit_options_init(fit, sizeof *fit);
    lk_survival_options_init(options, sizeof *options);
    fit->group = &arm;
    lk_curves *curves;
    lk_inference found;
    lk_arm arms[2];
    OK(lk_kaplan_meier(&x, &event, fit, &curves, &error));
    OK(lk_rmst_test(curves, 6, options, &found, arms, &error));
    NEAR(found.estimate, 4.0 / 3);
    EXPECT(curves->groups == 2 && arms[1].n == 5);
    lk_curves_free(curves);
}

static void subsampling(void) {
    lk_subsample_options *options = at_page_end(sizeof *options);
    lk_expectation_options *level = at_page_end(sizeof *level);
    lk_subsample_options_init(options, sizeof *options);
    lk_expectation_options_init(level, sizeof *level);
    options->statistic = "median";
    options->block = 5;
    lk_subsample_result *found;
    double out[5];
    OK(lk_subsample(&x, options, &found, &error));
    EXPECT(found->estimate == 3.5 && found->n_blocks == 2 && found->replicates[1] == 5);
    lk_subsample_free(found);
    OK(lk_expectation(&x, NULL, NULL, NULL, level, out, &error));
    NEAR(out[0], 3.9);
}

static void by_name(void) {
    const lk_argument argument = {"x", x};
    lk_plan *plan;
    double out[2];
    OK(lk_plan_new("quantile", "{\"q\": [0, 0.5]}", &plan, &error));
    OK(lk_plan_run(plan, &argument, 1, 1, 1, out, &error));
    EXPECT(out[1] == 3.5 && strcmp(lk_plan_field(plan, 1), "quantile_0.5") == 0);
    lk_plan_free(plan);

    const lk_arrow_argument trial[] = {
        {"time", .column = &x}, {"event", .column = &event}, {"group", .column = &arm}};
    struct ArrowSchema schema;
    struct ArrowArray array;
    OK(lk_plan_new("rmst_test", NULL, &plan, &error));
    OK(lk_arrow_call("rmst_test", NULL, trial, 3, &schema, &array, &error));
    for (int64_t i = 0; i < schema.n_children; i++) {
        EXPECT(strcmp(schema.children[i]->name, lk_plan_field(plan, i)) == 0);
    }
    EXPECT(lk_plan_field(plan, schema.n_children) == NULL);
    NEAR(*(const double *)array.children[0]->buffers[1], 4.0 / 3);
    schema.release(&schema);
    array.release(&array);
    lk_plan_free(plan);
}

int main(void) {
    moments();
    robust();
    survival();
    subsampling();
    by_name();
    return 0;
}
