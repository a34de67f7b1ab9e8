/* Huber's proposal 2, which is Algorithm A of ISO 13528, solved exactly.
 *
 * The standard clips the values to location +- k scale, takes their mean and standard deviation,
 * and repeats, which can take thousands of rounds. Once it is known which values are clipped, the
 * limit has a closed form. As the scale grows from 0, both bounds only move outwards, so that the
 * values come within them one at a time, from the median on. One walk over the sorted sample
 * therefore finds the set of values that agrees with its own solution. */
#include "core/distributions.h"
#include "core/warning.h"
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"

static const char NO_START[] =
    "more than half of the values are tied, so the MAD from which huber starts is 0; it gave the "
    "solution that a positive start leads to, which rests on the few other values";
static const char NO_SCALE[] =
    "more than half of the values are tied, so huber gave their value and a scale of 0, although "
    "the others differ; use readings with more digits";

/* Above this multiple of the scaled MAD, outliers may have driven the scale. */
static const double SUSPECT = 5;

/* The variance of a standard normal that is clipped to +- k. */
static double clipped_variance(double k) {
    const double density = exp(-k * k / 2) * 0.3989422804014327;
    return erf(k / sqrt(2)) - 2 * k * density + 2 * k * k * lk_normal_sf(k);
}

/* The values from `first` to `end` - 1, which are not clipped. They are measured from the median
 * and halved, which rules out overflow. */
typedef struct inside {
    int64_t first;
    int64_t end;
    double mean;
    double squares; /* About their mean, after multiplying them by `unit`. */
    double unit;
} inside;

/* Welford's update, for a value that `first` or `end` has just passed. */
LK_INLINE void take_in(inside *set, double value) {
    const double step = value - set->mean;
    while (fabs(step) * set->unit > 0x1p400 && isfinite(step)) {
        set->unit *= 0x1p-200;
        set->squares *= 0x1p-400;
    }
    set->mean += step / (double)(set->end - set->first);
    set->squares += (step * set->unit) * ((value - set->mean) * set->unit);
}

typedef struct solution {
    double location;
    double scale;
    bool tied; /* More than half of the values equal the median, but not all. */
} solution;

static solution solve(const double *x, int64_t n, double median, double k, double variance) {
    if (!isfinite(median)) {
        return (solution){median, NAN};
    }
    inside set = {n / 2, n / 2, .unit = 0x1p600};
    while (set.end < n && x[set.end] == x[n / 2]) {
        take_in(&set, x[set.end++] / 2 - median / 2);
    }
    while (set.first > 0 && x[set.first - 1] == x[(n - 1) / 2]) {
        take_in(&set, x[--set.first] / 2 - median / 2);
    }
    const int64_t middle = set.end - set.first;
    const bool tied = set.squares == 0 && 2 * middle > n && middle < n;
    for (;;) {
        const double m = (double)(set.end - set.first);
        const double low = (double)set.first;
        const double high = (double)(n - set.end);
        /* With t = k scale, the location is mean + t tilt, and scale^2 is squares / room. */
        const double tilt = (high - low) / m;
        const double room = (double)(n - 1) * variance - k * k * (low + high + (high - low) * tilt);
        /* The next value on each side, and the t at which a bound reaches it. */
        const double above = set.end < n ? x[set.end] / 2 - median / 2 : INFINITY;
        const double below = set.first > 0 ? x[set.first - 1] / 2 - median / 2 : -INFINITY;
        const double up = (above - set.mean) / (1 + tilt);
        const double down = (set.mean - below) / (1 - tilt);
        const double next = (up < down ? up : down) * set.unit;
        if (room > 0 && k * k * set.squares <= room * next * next) {
            const double scale = sqrt(set.squares / room) / set.unit;
            return (solution){median + 2 * (set.mean + k * scale * tilt), 2 * scale, tied};
        }
        if (up < down && set.end < n && isfinite(up)) {
            set.end++;
            take_in(&set, above);
        } else if (set.first > 0 && isfinite(down)) {
            set.first--;
            take_in(&set, below);
        } else { /* Only infinities are left, and they are too many to resist. */
            return (solution){tilt == 0 ? median + 2 * set.mean : tilt * INFINITY, INFINITY, tied};
        }
    }
}

void LK_PER_ISA(lk_solve_huber)(const lk_samples *samples, double k, lk_vec *fields) {
    const lk_vec medians = LK_PER_ISA(lk_value_at)(samples, lk_position_of(0.5, samples->n));
    if (samples->n < 2) {
        fields[0] = lk_canonical(medians);
        return;
    }
    double centers[LK_LANES];
    double found[2][LK_LANES] = {{0}};
    lk_vec_store(centers, medians);
    lk_vec_zero_upper();
    const double variance = clipped_variance(k);
    for (int lane = 0; lane < samples->lanes; lane++) {
        double buffer[LK_LONGEST_BATCHED];
        const solution one =
            solve(lk_values_of_lane(samples, lane, buffer), samples->n, centers[lane], k, variance);
        found[0][lane] = one.location;
        found[1][lane] = one.scale;
        if (one.tied) {
            lk_warn(one.scale == 0 ? NO_SCALE : NO_START);
        }
    }
    for (int field = 0; field < 2; field++) {
        fields[field] = lk_canonical(samples->rows != NULL ? lk_vec_load(found[field])
                                                           : lk_vec_splat(found[field][0]));
    }
    const lk_vec mad = LK_PER_ISA(lk_median_distance)(samples, medians);
    samples->work->inflated |= lk_mask_any(
        lk_vec_lt(lk_vec_mul(mad, lk_vec_splat(SUSPECT * LK_MAD_AT_NORMAL)), fields[1]));
}
