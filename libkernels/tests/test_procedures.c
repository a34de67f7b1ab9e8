/* The prescribed robust methods against their plain definitions. */
#include "check.h"
#include "core/column.h"
#include "patterns.h"

#include <libkernels/libkernels.h>

enum { LONGEST = 9001, CLIP_FIELDS = 6 };

static double x[LONGEST];
static double y[LONGEST];
static double scratch[60000];
static lk_error error;

static double median_of_sorted(const double *sorted, int64_t n) {
    return sorted[(n - 1) / 2] / 2 + sorted[n / 2] / 2;
}

/* With m = 0, there is one sample. */
static void check_pairs(int64_t n, int64_t m) {
    int64_t count = 0;
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = m == 0 ? i : 0; j < (m == 0 ? n : m); j++) {
            const double pair = m == 0 ? (x[i] + x[j]) / 2 : x[i] - y[j];
            scratch[count++] = isnan(pair) ? 0 : pair;
        }
    }
    plain_sort(scratch, count);
    double found[5];
    const lk_column second = {y, m};
    CHECK(lk_hodges_lehmann(&(lk_column){x, n}, m == 0 ? NULL : &second, NULL, found, &error) ==
          LK_OK);
    CHECK_NEAR(found[0], median_of_sorted(scratch, count), 0);
    /* The interval's ends are two pairs, equally far from the least and the greatest. */
    bool has_ends = false;
    for (int64_t depth = 0; depth < count / 2; depth++) {
        has_ends |= scratch[depth] == found[2] && scratch[count - 1 - depth] == found[3];
    }
    CHECK(has_ends);
}

static void hodges_lehmann_is_the_median_of_the_pairs(void) {
    const int64_t sizes[][2] = {{9, 0}, {203, 0}, {12, 7}, {171, 133}};
    for (int kind = 0; kind < PATTERNS; kind++) {
        for (int i = 0; i < LK_COUNT(sizes); i++) {
            pattern_fill((pattern)kind, x, sizes[i][0]);
            pattern_fill((pattern)kind, y, sizes[i][1]);
            check_pairs(sizes[i][0], sizes[i][1]);
        }
    }
}

/* Counts repeat the rows. So do the same weights for sampling, where the median is concerned. */
static void check_weights(const lk_column *values, const lk_column *counts, double median) {
    int64_t total = 0;
    for (int64_t i = 0; i < values->length; i++) {
        for (int copy = 0; copy < lk_column_real(counts, i); copy++) {
            scratch[total++] = lk_column_real(values, i);
        }
    }
    const lk_column repeated = {scratch, total};
    lk_robust_options options;
    lk_robust_options_init(&options, sizeof options);
    options.weights = counts;
    double found;
    double wanted;
    CHECK(lk_quantile(values, 0.87, &options, &found, &error) == LK_OK);
    CHECK(lk_quantile(&repeated, 0.87, NULL, &wanted, &error) == LK_OK);
    CHECK_NEAR(found, wanted, 0);
    CHECK(lk_mad_scaled(values, &options, &found, &error) == LK_OK);
    CHECK(lk_mad_scaled(&repeated, NULL, &wanted, &error) == LK_OK);
    CHECK_NEAR(found, wanted, 0);
    options.weight_kind = LK_WEIGHTS_SAMPLING;
    CHECK(lk_median(values, &options, &found, &error) == LK_OK);
    CHECK(lk_median(&repeated, NULL, &wanted, &error) == LK_OK);
    CHECK_NEAR(found, wanted, 0);
    CHECK_NEAR(median, wanted, 0);
}

static void weights_repeat_the_rows(void) {
    static double medians[LONGEST];
    const int64_t lengths[] = {5, 70, LONGEST - 500};
    for (int64_t i = 0; i < LONGEST; i++) {
        y[i] = i % 4001 == 4000 ? 9000 : (double)(i % 4); /* A draw misses the heavy rows. */
    }
    lk_robust_options options;
    lk_robust_options_init(&options, sizeof options);
    options.weights = &(lk_column){y, LONGEST};
    for (int kind = 0; kind < PATTERNS; kind++) {
        pattern_fill((pattern)kind, x, LONGEST);
        for (int i = 0; i < LK_COUNT(lengths); i++) {
            const int64_t n = lengths[i];
            lk_window window;
            lk_window_init(&window, sizeof window, n);
            CHECK(lk_rolling_median(&(lk_column){x, LONGEST}, &window, &options, medians, &error) ==
                  LK_OK);
            for (int64_t first = 0; first < 500; first += n < 100 ? 37 : 499) {
                check_weights(&(lk_column){x + first, n, 1}, &(lk_column){y + first, n, 1},
                              medians[first + n - 1]);
            }
        }
    }
    y[3] = 0.5;
    CHECK_FAILS(lk_median(&(lk_column){x, LONGEST}, &options, medians, &error), LK_INVALID_ARGUMENT,
                error, "0.5 at row 3");
}

/* `found` has the fields of sigma_clip, `stride` apart. The last bounds hold what was kept. */
static void check_clipped(const lk_column *sample, const double *found, int64_t stride,
                          bool by_mad) {
    lk_column kept = {scratch};
    for (int64_t i = 0; i < sample->length; i++) {
        const double value = lk_column_real(sample, i);
        scratch[kept.length] = value;
        kept.length += found[4 * stride] <= value && value <= found[5 * stride];
    }
    const double n = (double)kept.length;
    double wanted[CLIP_FIELDS] = {[3] = n};
    double scale;
    CHECK(lk_mean(&kept, NULL, NULL, &wanted[0], &error) == LK_OK);
    CHECK(lk_median(&kept, NULL, &wanted[1], &error) == LK_OK);
    CHECK(lk_std(&kept, NULL, NULL, &wanted[2], &error) == LK_OK);
    CHECK(lk_mad_scaled(&kept, NULL, &scale, &error) == LK_OK);
    wanted[2] *= sqrt((n - 1) / n);
    wanted[4] = wanted[1] - 3 * (by_mad ? scale : wanted[2]);
    wanted[5] = wanted[1] + 3 * (by_mad ? scale : wanted[2]);
    for (int field = 0; field < CLIP_FIELDS; field++) {
        CHECK_NEAR(found[field * stride], wanted[field], 1e-12);
    }
    CHECK(found[5 * stride] < 100);
}

/* One more round of Algorithm A leaves its limit where it is. */
static void check_huber(const lk_column *sample, double location, double scale) {
    for (int64_t i = 0; i < sample->length; i++) {
        scratch[i] = fmin(fmax(lk_column_real(sample, i) - location, -1.5 * scale), 1.5 * scale);
    }
    const lk_column clipped = {scratch, sample->length};
    double found;
    CHECK(lk_mean(&clipped, NULL, NULL, &found, &error) == LK_OK);
    CHECK_NEAR(found, 0, 1e-12);
    CHECK(lk_std(&clipped, NULL, NULL, &found, &error) == LK_OK);
    CHECK_NEAR(found * 1.1333926555, scale, 1e-9);
}

static void check_biweights(const lk_column *sample, double location, double scale) {
    double median;
    double mad;
    CHECK(lk_median(sample, NULL, &median, &error) == LK_OK);
    CHECK(lk_mad_scaled(sample, NULL, &mad, &error) == LK_OK);
    mad /= 1.482602218505602;
    double sums[4] = {0};
    for (int64_t i = 0; i < sample->length; i++) {
        const double d = fmin(lk_column_real(sample, i) - median, 1e6);
        const double near = fmax(1 - pow(d / (6 * mad), 2), 0);
        const double wide = fmax(1 - pow(d / (9 * mad), 2), 0);
        sums[0] += d * near * near;
        sums[1] += near * near;
        sums[2] += d * d * pow(wide, 4);
        sums[3] += wide * (5 * wide - 4);
    }
    CHECK_NEAR(location, median + sums[0] / sums[1], 1e-12);
    CHECK_NEAR(scale, sqrt((double)sample->length * sums[2]) / sums[3], 1e-12);
}

enum { PIXELS = 19 };

static void run_on_stack(const char *name, const char *options, int64_t depth, double *out) {
    lk_plan *plan = NULL;
    const lk_argument stack = {"x", {x, depth, PIXELS}, 0, 1};
    CHECK(lk_plan_new(name, options, &plan, &error) == LK_OK);
    CHECK(lk_plan_run(plan, &stack, 1, 1, PIXELS, out, &error) == LK_OK);
    lk_plan_free(plan);
}

/* Up to a depth of 64, the pixels share vectors. */
static void each_pixel_meets_its_definition(void) {
    const int64_t depths[] = {23, 64, 65, 300};
    for (int i = 0; i < LK_COUNT(depths); i++) {
        const int64_t depth = depths[i];
        pattern_fill(RANDOM, x, depth * PIXELS);
        for (int64_t hit = 0; hit < depth * PIXELS; hit += 37) {
            x[hit] = hit % 5 == 0 ? INFINITY : 5000;
        }
        double clipped[2][CLIP_FIELDS * PIXELS];
        double found[2][PIXELS];
        run_on_stack("sigma_clip", "{\"max_iter\": null}", depth, clipped[0]);
        run_on_stack("sigma_clip", "{\"max_iter\": null, \"scale\": \"mad_scaled\"}", depth,
                     clipped[1]);
        double huber[2 * PIXELS];
        run_on_stack("huber", NULL, depth, huber);
        run_on_stack("biweight_loc", NULL, depth, found[0]);
        run_on_stack("biweight_scale", NULL, depth, found[1]);
        run_on_stack("robust_zscore", "{\"location\": \"huber\", \"scale\": \"biweight_scale\"}",
                     depth, y);
        for (int pixel = 0; pixel < PIXELS; pixel++) {
            const lk_column sample = {x + pixel, depth, PIXELS};
            check_clipped(&sample, clipped[0] + pixel, PIXELS, false);
            check_clipped(&sample, clipped[1] + pixel, PIXELS, true);
            check_huber(&sample, huber[pixel], huber[PIXELS + pixel]);
            check_biweights(&sample, found[0][pixel], found[1][pixel]);
            const int64_t cell = 2 * PIXELS + pixel;
            CHECK_NEAR(y[cell], (x[cell] - huber[pixel]) / found[1][pixel], 1e-9);
        }
    }
}

int main(void) {
    RUN(hodges_lehmann_is_the_median_of_the_pairs);
    RUN(weights_repeat_the_rows);
    RUN(each_pixel_meets_its_definition);
    return check_status();
}
