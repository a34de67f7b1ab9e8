#include "stats/subsample/variance.h"

#include "core/distributions.h"
#include "core/memory.h"
#include "core/options.h"
#include "core/warning.h"
#include "driver/generated/options.h"
#include "stats/subsample/block_size.h"
#include "stats/subsample/interval.h"

static const char FEW_BLOCKS[] =
    "fewer than 10 blocks fit side by side, so the standard error is itself very uncertain; use "
    "more data, or a smaller block if the dependence is much shorter than that";
static const char FEW_HEAVY_BLOCKS[] =
    "the weight lies in the equivalent of fewer than 10 blocks, so the standard error is itself "
    "very uncertain, and likely too small; use more data, or check the largest weights";
static const char NO_ESTIMATE[] =
    "the statistic is undefined on the data as a whole, so the standard error is NaN too; check "
    "for a constant column, for infinities, and for weights that need weight_kind='sampling'";
static const char UNDEFINED[] =
    "the standard error is NaN because the statistic is undefined on some blocks, as the skew of a "
    "constant block is; see which replicates are NaN, and use a larger block";
static const char INFINITE[] =
    "the standard error is NaN because the statistic is infinite or undefined on some blocks; "
    "check x for infinities, and the statistic for a division by 0";
static const char NO_WIDTH[] =
    "the statistic is the same on every block although the values differ, so the interval has no "
    "width; it does not mean that the estimate is exact, if ties or a period are the cause";
static const char UNLIKE_BLOCKS[] =
    "the estimate lies at or beyond all of its replicates, so the blocks do not resemble the whole "
    "and the interval is wrong: the statistic is an extreme or a total, or the data have a trend; "
    "use a quantile or a mean, or model the trend";

static lk_status check_rule(const lk_subsample_options *options, lk_error *error) {
    if (options->block < LK_BLOCK_RATE) {
        return LK_INVALID(error, "block is %lld; use a side of 1 or more, or an lk_block_rule",
                          (long long)options->block);
    }
    if (!(options->beta > 0 && isfinite(options->beta))) {
        return LK_INVALID(error, "beta is %g; use a finite number above 0", options->beta);
    }
    if (options->delta <= 0 || options->delta >= 1) {
        return LK_INVALID(error, "delta is %g; use a power above 0 and below 1", options->delta);
    }
    if (options->block != LK_BLOCK_RATE && (options->beta != 1 || !isnan(options->delta))) {
        return LK_INVALID(error, "beta and delta belong to the formula for the block's side; pass "
                                 "block='rate' with them");
    }
    if (options->block == LK_BLOCK_AUTO &&
        (options->overlap == 0 || options->shape == LK_SHAPE_TEMPLATE)) {
        return LK_INVALID(error,
                          "block='auto' uses overlapping squares; for %s, pass block='rate' or a "
                          "side",
                          options->overlap == 0 ? "overlap=False" : "shape='template'");
    }
    return LK_OK;
}

lk_status lk_check_width(int64_t width, lk_error *error) {
    return width >= 1 && width <= LK_WIDEST_STATISTIC
               ? LK_OK
               : LK_INVALID(error, "the statistic has %lld values; use one with 1 to %d",
                            (long long)width, LK_WIDEST_STATISTIC);
}

lk_status lk_subsample_options_of(const lk_subsample_options *given, lk_subsample_options *out,
                                  lk_error *error) {
    LK_TRY(lk_adopt_subsample_options(given, out, error));
    if (out->overlap < -1 || out->overlap > 1) {
        return LK_INVALID(error, "overlap is %d; use 0, 1, or -1 for the default",
                          (int)out->overlap);
    }
    if (out->nan_policy != LK_NAN_OMIT && out->nan_policy != LK_NAN_RAISE) {
        return LK_INVALID(error, "nan_policy is %d; use LK_NAN_RAISE or LK_NAN_OMIT",
                          (int)out->nan_policy);
    }
    for (int axis = 1; axis < LK_AXES; axis++) {
        if (out->coords[axis] != NULL && out->coords[axis - 1] == NULL) {
            return LK_INVALID(error, "coords has a column %d but no column %d; number them from 0",
                              axis, axis - 1);
        }
    }
    LK_TRY(lk_check_level(out->level, error));
    return check_rule(out, error);
}

static lk_status place_requested(const lk_region *region, const lk_subsample_options *options,
                                 lk_blocks *blocks, lk_error *error) {
    int64_t side = options->block;
    if (side == LK_BLOCK_RATE) {
        const double d = region->dimensions;
        const double delta = isnan(options->delta) ? d / (d + 2) : options->delta;
        /* The factor 1 + 1e-13 is for exact powers: 1000^(1/3) computes as just under 10. */
        const double rate =
            options->beta * pow((double)lk_longest(region->box), delta) * (1 + 1e-13);
        if (rate < 1) {
            return LK_INVALID(error,
                              "beta is %g, which gives blocks of side %.3g; use a larger one",
                              options->beta, rate);
        }
        side = (int64_t)fmin(rate, 0x1p62);
    }
    return lk_blocks_place(region, side, options->overlap == 1 ? 1 : side, blocks, error);
}

static lk_status refuse_blocks(const lk_region *region, const lk_subsample_options *options,
                               const lk_blocks *blocks, lk_error *error) {
    if (region->sites.total < 2) {
        return LK_INVALID(error, "x has %s in its region, too few for 2 blocks; pass more data",
                          region->sites.total == 0 ? "no value" : "one value");
    }
    int64_t largest;
    LK_TRY(lk_largest_side(region, options->overlap == 1, &largest, error));
    const bool is_table = options->grid[0] != 0 && lk_is_narrow(region, blocks->side);
    return LK_INVALID(
        error,
        "%s of side %lld%s lies wholly in the region, and a variance needs 2; %sthe "
        "largest block that would work is block=%lld",
        blocks->corners.total == 0 ? "no block" : "only one block", (long long)blocks->side,
        options->block == LK_BLOCK_AUTO ? ", the smallest that 'auto' tries," : "",
        options->block != LK_BLOCK_AUTO && lk_is_series_with_gaps(region)
            ? "use block='auto', which can cross the gaps in a series, since small "
              "blocks miss dependence; "
        : is_table ? "x is read as one grid, so if it holds several series, pass axis=0 with "
                     "a named statistic, or use subsample_joint; for a grid, "
                   : "",
        (long long)largest);
}

/* Formula (3.1) of Sherman and Carlstein. */
static lk_status compute_requested(const lk_region *region, const lk_subsample_options *options,
                                   const lk_statistic *statistic, lk_block_variance *variance,
                                   lk_error *error) {
    lk_blocks *blocks = &variance->blocks;
    LK_TRY(lk_blocks_shape(region, options->shape != LK_SHAPE_SQUARE, blocks, error));
    if (blocks->shape.total == 0) {
        return LK_INVALID(error,
                          "shrunk to a block of side %lld, the region has no site left; use "
                          "shape='square', or a larger block",
                          (long long)blocks->side);
    }
    LK_TRY(lk_block_variance_compute(region, statistic, variance, error));
    variance->df = options->overlap == 1 ? pow(1.5 / (double)blocks->side, region->dimensions) *
                                               (double)region->sites.total
                                         : (double)(blocks->corners.total - 1);
    variance->df /= variance->design_effect;
    return LK_OK;
}

static bool any_infinite(const double *values, int64_t n) {
    for (int64_t i = 0; i < n; i++) {
        if (isinf(values[i])) {
            return true;
        }
    }
    return false;
}

/* One value of the statistic. */
typedef struct outcome {
    double estimate;
    double asymptotic_sd;
    const double *replicates;
} outcome;

static const char *why_undefined(const lk_region *region, outcome value, int64_t n) {
    bool infinite = any_infinite(value.replicates, n);
    for (int64_t i = 0; i < region->sites.count && !infinite; i++) {
        const lk_run run = region->sites.at[i];
        infinite = any_infinite(region->values + run.start, run.length);
    }
    return infinite ? INFINITE : isnan(value.estimate) ? NO_ESTIMATE : UNDEFINED;
}

static bool is_constant(const lk_region *region) {
    const double first = region->values[region->sites.at[0].start];
    for (int64_t i = 0; i < region->sites.count; i++) {
        const lk_run run = region->sites.at[i];
        for (int64_t site = run.start; site < lk_run_end(run); site++) {
            if (region->values[site] != first) {
                return false;
            }
        }
    }
    return true;
}

/* A statistic that settles at the rate sqrt(N) lies amid its replicates. One that depends on the
 * number of values, as a maximum does, has none on one side. So may the median of tied values, but
 * then most replicates equal it. */
static bool lies_beyond(double estimate, const double *replicates, int64_t n) {
    int64_t below = 0;
    int64_t above = 0;
    for (int64_t i = 0; i < n && (below == 0 || above == 0); i++) {
        below += replicates[i] < estimate;
        above += replicates[i] > estimate;
    }
    return (below == 0 || above == 0) && 2 * (below + above) > n;
}

/* The most serious reason not to trust the standard error, or NULL. */
static const char *warning_for(const lk_region *region, outcome value,
                               const lk_block_variance *variance) {
    const int64_t n = variance->blocks.corners.total;
    if (isnan(value.asymptotic_sd)) {
        return why_undefined(region, value, n);
    }
    if (variance->blocks.effective_count < LK_ENOUGH_BLOCKS) {
        return FEW_BLOCKS;
    }
    if (lk_independent_blocks(variance) < LK_ENOUGH_BLOCKS) {
        return FEW_HEAVY_BLOCKS;
    }
    if (value.asymptotic_sd == 0) {
        return is_constant(region) ? variance->warning : NO_WIDTH;
    }
    return lies_beyond(value.estimate, value.replicates, n) ? UNLIKE_BLOCKS : variance->warning;
}

static lk_subsample_result result_of(const lk_region *region, double level, outcome value,
                                     const lk_block_variance *variance) {
    const double se = value.asymptotic_sd / sqrt((double)region->sites.total);
    const double critical = lk_critical_value(level, variance->df);
    return (lk_subsample_result){.estimate = value.estimate,
                                 .se = se,
                                 .lower = lk_interval_end(value.estimate, se, -critical),
                                 .upper = lk_interval_end(value.estimate, se, critical),
                                 .df = variance->df,
                                 .asymptotic_var = value.asymptotic_sd * value.asymptotic_sd,
                                 .block = variance->blocks.side,
                                 .block_size = variance->blocks.shape.total,
                                 .n_blocks = variance->blocks.corners.total,
                                 .replicates = value.replicates,
                                 .warning = warning_for(region, value, variance)};
}

/* Take over the replicates of one value, or return NULL if there is no memory for them. */
static double *take_replicates(lk_block_variance *variance, int64_t value, int64_t width) {
    double *all = variance->replicates;
    if (width == 1) {
        variance->replicates = NULL;
        return all;
    }
    double *own = lk_alloc(variance->blocks.corners.total, sizeof *own);
    for (int64_t i = 0; own != NULL && i < variance->blocks.corners.total; i++) {
        own[i] = all[i * width + value];
    }
    return own;
}

/* What a call holds until it ends. */
typedef struct holdings {
    lk_region region;
    lk_block_variance variance;
    double *estimates;             /* For each value of the statistic, */
    lk_subsample_result **results; /* as are these. */
} holdings;

static lk_status finalize(holdings *held, double level, int64_t width, lk_error *error) {
    for (int64_t v = 0; v < width; v++) {
        lk_subsample_result *result = held->results[v] = lk_alloc_zeroed(1, sizeof *result);
        const double *replicates =
            result == NULL ? NULL : take_replicates(&held->variance, v, width);
        if (replicates == NULL) {
            return LK_NO_MEMORY(error);
        }
        const outcome value = {held->estimates[v], held->variance.asymptotic_sd[v], replicates};
        *result = result_of(&held->region, level, value, &held->variance);
    }
    return LK_OK;
}

/* Start the selection of a block size again, on a series without its gaps. The observed values of a
 * stationary series are a stationary series too, so blocks of consecutive ones are valid. */
static lk_status close_gaps(lk_region *region, const lk_statistic *statistic,
                            lk_block_variance *variance, lk_error *error) {
    lk_block_variance_free(variance);
    LK_TRY(lk_region_close_gaps(region, error));
    return lk_place_smallest_blocks(region, statistic, &variance->blocks, error);
}

static lk_status place_first_blocks(lk_region *region, const lk_statistic *statistic,
                                    lk_block_variance *variance, lk_error *error) {
    LK_TRY(lk_place_smallest_blocks(region, statistic, &variance->blocks, error));
    const double possible = (double)region->sites.total / (double)variance->blocks.side;
    const bool cut = lk_is_series_with_gaps(region) && possible > 1 &&
                     variance->blocks.effective_count < fmin(LK_ENOUGH_BLOCKS, possible / 2);
    return cut ? close_gaps(region, statistic, variance, error) : LK_OK;
}

static lk_status compute_automatic(lk_region *region, const lk_statistic *statistic,
                                   lk_block_variance *variance, lk_error *error) {
    LK_TRY(lk_select_block_size(region, statistic, variance, error));
    if (!variance->cut_by_gaps || !lk_is_series_with_gaps(region)) {
        return LK_OK;
    }
    LK_TRY(close_gaps(region, statistic, variance, error));
    return lk_select_block_size(region, statistic, variance, error);
}

static lk_status subsample(holdings *held, const lk_subsample_options *options,
                           const lk_statistic *statistic, bool lenient, lk_error *error) {
    lk_region *region = &held->region;
    lk_block_variance *variance = &held->variance;
    const bool automatic = options->block == LK_BLOCK_AUTO;
    if (region->sites.total > 1) {
        LK_TRY(automatic ? place_first_blocks(region, statistic, variance, error)
                         : place_requested(region, options, &variance->blocks, error));
    }
    if (variance->blocks.corners.total < 2) {
        if (!lenient || (options->block > 0 && region->sites.total > 0)) {
            return refuse_blocks(region, options, &variance->blocks, error);
        }
        return LK_OK;
    }
    LK_TRY(lk_full_sample_statistic(region, statistic, held->estimates, error));
    /* The statistic's warnings about all the data stand. Those about small blocks would mislead. */
    const lk_warnings warnings = lk_take_warnings();
    const lk_status status = automatic
                                 ? compute_automatic(region, statistic, variance, error)
                                 : compute_requested(region, options, statistic, variance, error);
    (void)lk_take_warnings();
    lk_warn_all(&warnings);
    return status == LK_OK ? finalize(held, options->level, statistic->width, error) : status;
}

lk_status lk_subsample_with(const lk_column *x, const lk_subsample_options *options,
                            const lk_statistic *statistic, bool lenient, lk_subsample_result **out,
                            lk_error *error) {
    holdings held = {.estimates = lk_alloc(statistic->width, sizeof(double)),
                     .results = (lk_subsample_result **)lk_alloc_zeroed(
                         statistic->width, sizeof(lk_subsample_result *))};
    lk_status status = held.estimates == NULL || held.results == NULL
                           ? LK_NO_MEMORY(error)
                           : lk_region_of(x, options, &held.region, error);
    if (status == LK_OK) {
        status = subsample(&held, options, statistic, lenient, error);
    }
    for (int64_t v = 0; held.results != NULL && v < statistic->width; v++) {
        if (status == LK_OK) {
            out[v] = held.results[v];
        } else {
            lk_subsample_free(held.results[v]);
        }
    }
    lk_block_variance_free(&held.variance);
    lk_region_free(&held.region);
    lk_free(held.estimates);
    lk_free((void *)held.results);
    return status;
}

void lk_subsample_free(lk_subsample_result *result) {
    if (result != NULL) {
        lk_free((void *)result->replicates);
        lk_free(result);
    }
}
