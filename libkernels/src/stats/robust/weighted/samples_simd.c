/* Weighted selection in linear time.
 *
 * Two pivots divide the values into five classes: below, at and between them, and above. One pass
 * weighs each class, and a second keeps the class that holds the target. In a long sample the
 * pivots bracket the target in a random draw, as in Floyd-Rivest selection, so that little is kept
 * and the data are not copied. */
#include "core/random.h"
#include "driver/scan.h"
#include "simd/shuffle.h"
#include "stats/robust/diagnostics.h"
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"
#include "stats/robust/weighted/quantile.h"
#include "stats/robust/weighted/weighted.h"

enum { BELOW, AT_LOW, BETWEEN, AT_HIGH, ABOVE, CLASSES };
enum { LEAST_TO_BRACKET = 4096, DRAWN = 512, PLAINLY_SUMMED = 8 * LK_LANES };

/* The share of the weight on each side of the target that a bracket takes in. */
static const double BRACKET = 0.07;

typedef struct sample {
    const double *values;
    const double *weights;
    int64_t n;
    double total;
    double *scratch; /* For 2 (n + LK_LANES) doubles. */
    lk_workspace *work;
} sample;

/* Weigh each class. Short plain sums are added with compensation (Knuth's two-sum), so that the
 * error does not grow with n. */
static void weigh(const sample *from, double low, double high, double *out) {
    lk_vec totals[CLASSES] = {0};
    lk_vec lost[CLASSES] = {0};
    for (int64_t i = 0; i < from->n;) {
        lk_vec sums[CLASSES] = {0};
        for (const int64_t end = lk_min(i + PLAINLY_SUMMED, from->n); i < end; i += LK_LANES) {
            const lk_vec x = lk_vec_load_upto(from->values + i, end - i);
            const lk_vec w = lk_vec_load_upto(from->weights + i, end - i);
            const lk_mask past_low = lk_vec_lt(lk_vec_splat(low), x);
            const lk_mask is_in[CLASSES] = {lk_vec_lt(x, lk_vec_splat(low)),
                                            lk_vec_eq(x, lk_vec_splat(low)),
                                            lk_mask_and(past_low, lk_vec_lt(x, lk_vec_splat(high))),
                                            lk_mask_and(past_low, lk_vec_eq(x, lk_vec_splat(high))),
                                            lk_vec_lt(lk_vec_splat(high), x)};
            LK_UNROLL
            for (int c = 0; c < CLASSES; c++) {
                sums[c] = lk_vec_add(sums[c], lk_vec_keep(is_in[c], w));
            }
        }
        LK_UNROLL
        for (int c = 0; c < CLASSES; c++) {
            const lk_vec sum = lk_vec_add(totals[c], sums[c]);
            const lk_vec taken = lk_vec_sub(sum, totals[c]);
            lost[c] = lk_vec_add(lost[c], lk_vec_add(lk_vec_sub(totals[c], lk_vec_sub(sum, taken)),
                                                     lk_vec_sub(sums[c], taken)));
            totals[c] = sum;
        }
    }
    for (int c = 0; c < CLASSES; c++) {
        out[c] = lk_vec_reduce_add(lk_vec_add(totals[c], lost[c]));
    }
}

static double total_of(const sample *from) {
    double classes[CLASSES];
    weigh(from, -INFINITY, INFINITY, classes);
    return classes[AT_LOW] + classes[BETWEEN] + classes[AT_HIGH];
}

/* Copy the rows that have weight and lie strictly between two bounds, of which NaN is none. The
 * destination may be the source. */
static int64_t keep_between(const sample *from, double low, double high, double *values,
                            double *weights) {
    int64_t count = 0;
    for (int64_t i = 0; i < from->n; i += LK_LANES) {
        const lk_vec x = lk_vec_load_upto(from->values + i, from->n - i);
        const lk_vec w = lk_vec_load_upto(from->weights + i, from->n - i);
        const lk_mask outside =
            lk_mask_or(lk_vec_le(x, lk_vec_splat(low)), lk_vec_le(lk_vec_splat(high), x));
        const unsigned kept = lk_mask_bits(lk_mask_and_not(lk_vec_lt(lk_vec_zero(), w), outside));
        lk_vec_store(values + count, lk_vec_partition(x, kept));
        lk_vec_store(weights + count, lk_vec_partition(w, kept));
        count += lk_lane_count(kept);
    }
    return count;
}

static lk_find_crossing find;

/* NOLINTBEGIN(misc-no-recursion): a draw is too short to be drawn from. */

static void bracket(const sample *from, double share, lk_random *random, double *pivots) {
    double values[DRAWN];
    double weights[DRAWN];
    double scratch[2 * (DRAWN + LK_LANES)];
    double total = 0;
    for (int i = 0; i < DRAWN; i++) {
        const int64_t row = lk_random_below(random, from->n);
        values[i] = from->values[row];
        weights[i] = from->weights[row];
        total += weights[i];
    }
    const sample draw = {values, weights, DRAWN, total, scratch, from->work};
    pivots[0] = total > 0 ? find(&draw, fmax(share - BRACKET, 0) * total).value : values[0];
    pivots[1] = total > 0 ? find(&draw, (share + BRACKET) * total).value : values[0];
}

/* After a round that did not halve a long sample, its median makes sure that the next one does. */
static void choose_pivots(const sample *from, double share, bool stalled, lk_random *random,
                          double *pivots) {
    if (from->n < LEAST_TO_BRACKET) {
        lk_vec drawn[3];
        for (int i = 0; i < 3; i++) {
            drawn[i] = lk_vec_splat(from->values[lk_random_below(random, from->n)]);
        }
        pivots[0] = pivots[1] = lk_vec_lane(lk_vec_median3(drawn[0], drawn[1], drawn[2]), 0);
    } else if (stalled) {
        pivots[0] = pivots[1] = LK_PER_ISA(lk_select)(from->values, from->n, NAN,
                                                      (lk_position){from->n / 2}, from->work);
    } else {
        bracket(from, share, random, pivots);
    }
}

static lk_crossing find(const void *context, double target) {
    const sample *whole = context;
    sample rest = *whole;
    double *values = whole->scratch;
    double *weights = values + whole->n + LK_LANES;
    lk_random random = {(uint64_t)whole->n};
    double below = 0;
    for (bool stalled = false; rest.n > 0 && whole->work->status == LK_OK;) {
        double pivots[2];
        double classes[CLASSES];
        choose_pivots(&rest, (target - below) / rest.total, stalled, &random, pivots);
        weigh(&rest, pivots[0], pivots[1], classes);
        int chosen = -1;
        double through = below;
        for (int c = 0; c < CLASSES && (chosen < 0 || through <= target); c++) {
            if (classes[c] > 0) {
                chosen = c;
                below = through;
                through += classes[c];
            }
        }
        if (chosen < 0) { /* Only data that change during the call can lose their weight. */
            break;
        }
        if (chosen == AT_LOW || chosen == AT_HIGH) {
            return (lk_crossing){pivots[chosen == AT_HIGH], through};
        }
        const double bounds[] = {NAN, pivots[0], pivots[1], NAN};
        const int64_t kept =
            keep_between(&rest, bounds[chosen / 2], bounds[chosen / 2 + 1], values, weights);
        stalled = kept > rest.n / 2;
        if (rest.n >= LEAST_TO_BRACKET) {
            lk_workspace_poll(whole->work);
        }
        rest = (sample){values, weights, kept, classes[chosen], NULL, whole->work};
    }
    return (lk_crossing){NAN, INFINITY};
}

/* NOLINTEND(misc-no-recursion) */

static double quantile(const sample *from, double q, const lk_robust_options *options) {
    return lk_weighted_quantile(find, from, from->total, q,
                                options->weight_kind == LK_WEIGHTS_SAMPLING);
}

static double median_distance(const sample *from, const lk_robust_options *options,
                              double *distances) {
    const double center = isnan(options->center) ? quantile(from, 0.5, options) : options->center;
    for (int64_t i = 0; i < from->n; i++) {
        distances[i] = fabs(from->values[i] - center);
    }
    sample about = *from;
    about.values = distances;
    return isfinite(center) ? quantile(&about, 0.5, options) : NAN;
}

/* The number of values that a sample stands for. Under sampling weights it only matters whether
 * they are 0, 1 or more. */
static int64_t size_of(const sample *from, const lk_robust_options *options) {
    if (options->weight_kind != LK_WEIGHTS_SAMPLING) {
        return from->total > 0 ? (int64_t)fmin(from->total, 0x1p62) : 0;
    }
    int64_t count = 0;
    for (int64_t i = 0; i < from->n && count < 2; i++) {
        count += from->weights[i] > 0;
    }
    return count;
}

static double estimate(const sample *from, lk_estimator_spec spec, const lk_robust_options *options,
                       double *distances) {
    if (!lk_is_scale(spec.estimator)) {
        return quantile(from, lk_quantile_of(spec), options);
    }
    const double raw = spec.estimator == LK_ESTIMATOR_MAD_SCALED
                           ? median_distance(from, options, distances)
                           : quantile(from, 0.75, options) - quantile(from, 0.25, options);
    if (raw == 0 && find(from, 0).value < find(from, INFINITY).value) {
        lk_warn_of_zero_scale();
    }
    return raw * lk_multiplier(spec.estimator, size_of(from, options), options);
}

static bool is_readable_in_place(const lk_sample *data) {
    return data->x.stride == 1 && data->weights.stride == 1 &&
           !LK_PER_ISA(lk_any_missing)(&data->x) && !LK_PER_ISA(lk_any_missing)(&data->weights) &&
           LK_PER_ISA(lk_find_outside)(&data->x, -INFINITY, INFINITY) < 0;
}

/* Copy the rows that count to `buffer`, and return whether one of them is NaN. Those become 0, so
 * that their weight is not lost. */
static bool gather(const lk_sample *data, double *buffer, sample *out) {
    double *weights = buffer + data->x.length;
    bool has_nan = false;
    int64_t n = 0;
    for (int64_t row = 0; row < data->x.length; row++) {
        const double value = lk_column_real(&data->x, row);
        buffer[n] = isnan(value) ? 0 : value;
        weights[n] = lk_column_real(&data->weights, row);
        const bool counts = weights[n] > 0 && lk_column_present(&data->x, row) &&
                            lk_column_present(&data->weights, row);
        has_nan |= counts && isnan(value);
        n += counts;
    }
    out->values = buffer;
    out->weights = weights;
    out->n = n;
    return has_nan;
}

lk_status LK_PER_ISA(lk_weighted_samples)(const void *context, const lk_call *call, int64_t first,
                                          int64_t last, lk_worker *worker) {
    const lk_estimator_set *estimators = context;
    const bool has_distances = estimators->specs->estimator == LK_ESTIMATOR_MAD_SCALED;
    lk_workspace work;
    lk_workspace_open(&work, worker);
    for (int64_t index = first; index < last; index++) {
        const lk_sample data = lk_call_sample(call, index);
        const int64_t rows = data.x.length;
        const int64_t copied = is_readable_in_place(&data) ? 0 : 2 * rows;
        double *copy = lk_workspace_scratch(&work, LK_SCRATCH_COPY, copied + has_distances * rows);
        sample one = {data.x.values, data.weights.values, rows, .work = &work};
        one.scratch = lk_workspace_scratch(&work, LK_SCRATCH_SAMPLES, 2 * (rows + LK_LANES));
        if (work.status != LK_OK) {
            break;
        }
        const bool has_nan = copied > 0 && gather(&data, copy, &one);
        one.total = total_of(&one);
        const int64_t size = size_of(&one, &estimators->options);
        for (int field = 0; field < estimators->count; field++) {
            const lk_estimator_spec spec = estimators->specs[field];
            call->out[field * lk_call_samples(call) + index] =
                size < lk_min_sample_size(spec.estimator) ? lk_missing()
                : has_nan
                    ? NAN
                    : lk_canonical_real(estimate(&one, spec, &estimators->options, copy + copied));
        }
    }
    lk_vec_zero_upper();
    return work.status;
}
