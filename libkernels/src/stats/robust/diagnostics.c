#include "stats/robust/diagnostics.h"

#include "core/distributions.h"
#include "core/error.h"
#include "core/random.h"
#include "core/warning.h"
#include "driver/scan.h"
#include "order/sort.h"
#include "stats/robust/factors.h"
#include "stats/robust/large_sample.h"
#include "stats/robust/nearest.h"

#include <float.h>
#include <libkernels/moments.h>

enum { PROBES = 256, WINDOWS_AT_ONCE = 256 };

/* The level of each test, for a whole call. */
static const double FALSE_ALARM = 3e-4;

/* In any sample, an outlier lies at least this many robust standard deviations from the center. */
static const double NEAREST_OUTLIER = 8;

/* Outliers drive a scale if they multiply it by more than this. */
static const double INFLATION = 1.5;

static const char TIES[] =
    "a scale is 0, or only rounding error, although the values differ: too many of them are tied; "
    "use readings with more digits or, if there are no outliers, use gmd";
static const char OUTLIERS[] =
    "outliers drive the scale, which by default does not resist them; check those values, or pass "
    "breakdown=0.5 for the scale of the others";
static const char FALLBACK[] =
    "ties left rob_scale without a solution, and outliers drive the adm that it gives instead; "
    "check those values, or pass fallback='nan' to rob_scale";
static const char NO_WIDTH[] =
    "an interval has no width, because too many values are tied; it does not mean that the "
    "estimate is exact, so use readings with more digits";
static const char BREAKDOWN[] =
    "outliers drive huber, which resists only about a quarter of the values, and fewer in a small "
    "sample; check those values, or use median and qn, which resist half";
static const char HEAVY_TAILS[] =
    "the tails are too heavy for this interval, which covers less often than its level says; use "
    "method='qn' with interval='auto', on 20 values or more";

static bool any_other_value(const lk_column *x, double value) {
    for (int64_t row = 0; row < x->length; row++) {
        if (lk_column_present(x, row) && lk_column_real(x, row) != value) {
            return true;
        }
    }
    return false;
}

bool lk_warn_of_ties(const lk_column *x, double scale, bool thorough) {
    double probes[PROBES];
    lk_random random = {0};
    int count = 0;
    for (int64_t i = 0; i < lk_min(x->length, PROBES); i++) {
        const int64_t row = x->length <= PROBES ? i : lk_random_below(&random, x->length);
        probes[count] = lk_column_present(x, row) ? lk_column_real(x, row) : NAN;
        count += !isnan(probes[count]);
    }
    if (count == 0) {
        return false;
    }
    LK_DISPATCH(lk_sort_in_place)(probes, count);
    const double least = probes[0];
    const double greatest = probes[count - 1];
    const bool tied = lk_has_imploded(scale, probes[count / 2], greatest - least) &&
                      (least < greatest || (thorough && any_other_value(x, least)));
    if (tied) {
        lk_warn(TIES);
    }
    return tied;
}

void lk_warn_of_zero_scale(void) { lk_warn(TIES); }

void lk_warn_of_no_width(double estimate, double lower, double upper) {
    if (isfinite(estimate) && upper - lower <= 4 * DBL_EPSILON * fabs(estimate)) {
        lk_warn(NO_WIDTH);
    }
}

typedef struct sorted_sample {
    const double *values;
    int64_t n;
    double median;
} sorted_sample;

/* The count-th smallest distance from the median. */
static double distance_at(sorted_sample x, int64_t count) {
    const int64_t start = lk_crossover_start(x.values, x.n, count, x.median);
    return lk_kth_nearest_distance(x.values, x.n, count, x.median, start);
}

/* The scale by which outliers are judged is the scaled MAD. If ties make that 0, it is taken from
 * the values that are not tied with the median. A lone one cannot be judged by itself, but a
 * reading other than 0 is at least as large as the step to which it was rounded, and the others lie
 * within half a step. */
static double reference_scale(sorted_sample x) {
    const double mad = distance_at(x, (x.n + 1) / 2) / 2 + distance_at(x, x.n / 2 + 1) / 2;
    const double range = x.values[x.n - 1] - x.values[0];
    if (!lk_has_imploded(mad, x.median, range)) {
        return LK_MAD_AT_NORMAL * mad;
    }
    int64_t others = 0;
    for (int64_t i = 0; i < x.n; i++) {
        others += !lk_has_imploded(fabs(x.values[i] - x.median), x.median, range);
    }
    const double typical = distance_at(x, x.n - others / 2);
    return LK_MAD_AT_NORMAL *
           (others == 1 && x.median != 0 ? fmin(typical, fabs(x.median) / 2) : typical);
}

/* The values within some multiple of `scale` from the median. A MAD is tiny if n / 2 + 1 values
 * happen to be close, so on normal data a distance over it has the tail of Student's t on n / 2
 * degrees of freedom. The factor 1.5 makes that bound hold in simulations. On the long side of
 * skewed data, the quartile moves the fence up to twice as far out. */
static sorted_sample within_fences(sorted_sample x, double scale, double tail) {
    const double t = -lk_t_quantile(tail, (double)(x.n >> 1));
    double fences[2];
    for (int side = 0; side < 2; side++) {
        const double quartile = x.values[side == 0 ? x.n / 4 : x.n - 1 - x.n / 4];
        const double own = fmin(LK_MAD_AT_NORMAL * fabs(quartile - x.median), 2 * scale);
        fences[side] = fmax(1.5 * t * scale, NEAREST_OUTLIER * fmax(own, scale));
    }
    while (x.n > 0 && x.median - x.values[0] > fences[0]) {
        x.values++;
        x.n--;
    }
    while (x.n > 0 && x.values[x.n - 1] - x.median > fences[1]) {
        x.n--;
    }
    return x;
}

/* Drop the farthest value if it fails Grubbs's test against the others. In small samples this finds
 * a single outlier much closer in than the fences do. */
static lk_status drop_farthest(sorted_sample *x, double scale, double tail, lk_error *error) {
    const bool is_first = x->median - x->values[0] > x->values[x->n - 1] - x->median;
    const lk_column others = lk_column_of(x->values + is_first, x->n - 1);
    double mean;
    double sd;
    LK_TRY(lk_mean(&others, NULL, NULL, &mean, error));
    LK_TRY(lk_std(&others, NULL, NULL, &sd, error));
    /* Rounding can leave the others all equal. */
    const double se = fmax(sd, scale / 2) * sqrt(1 + 1 / (double)others.length);
    const double t = fabs(x->values[is_first ? 0 : x->n - 1] - mean) / se;
    if (t > NEAREST_OUTLIER && lk_t_sf(t, (double)(x->n - 2)) < tail) {
        x->values += is_first;
        x->n--;
    }
    return LK_OK;
}

static lk_status outliers_drive(const lk_column *x, double scale, int64_t samples, bool *drive,
                                lk_worker *worker) {
    lk_error *error = &worker->error;
    *drive = false;
    double *values = lk_scratch_get(&worker->scratch[0], x->length, sizeof *values);
    if (values == NULL) {
        return LK_NO_MEMORY(error);
    }
    bool has_nan;
    const int64_t n = LK_DISPATCH(lk_gather_present)(x, values, &has_nan);
    if (has_nan || n < 3) {
        return LK_OK;
    }
    LK_TRY(lk_sort(values, n, error));
    const double low = values[(n - 1) / 2];
    const sorted_sample all = {values, n, low + (values[n / 2] - low) / 2};
    const double farthest = fmax(all.median - values[0], values[n - 1] - all.median);
    const double reference = reference_scale(all);
    if (!(farthest > NEAREST_OUTLIER / 2 * reference)) {
        return LK_OK;
    }
    const double tail = FALSE_ALARM / (2 * (double)n * (double)samples);
    sorted_sample rest = within_fences(all, reference, tail);
    LK_TRY(rest.n == n ? drop_farthest(&rest, reference, tail, error) : LK_OK);
    if (rest.n < n) {
        double without;
        LK_TRY(lk_gmd(&(lk_column){rest.values, rest.n}, NULL, &without, error));
        *drive = scale > INFLATION * without;
    }
    return LK_OK;
}

lk_status lk_warn_of_outliers(const lk_column *x, double scale, int64_t samples,
                              lk_worker *worker) {
    bool drive;
    LK_TRY(outliers_drive(x, scale, samples, &drive, worker));
    if (drive) {
        lk_warn(OUTLIERS);
    }
    return LK_OK;
}

lk_status lk_warn_of_fallback(const lk_column *x, double scale, int64_t samples, bool *warned,
                              lk_worker *worker) {
    LK_TRY(outliers_drive(x, scale, samples, warned, worker));
    if (*warned) {
        lk_warn(FALLBACK);
    }
    return LK_OK;
}

lk_status lk_warn_of_breakdown(const lk_column *x, double scale, int64_t samples, bool *warned,
                               lk_worker *worker) {
    /* Outliers that it does resist still raise its scale, by up to a few times. */
    LK_TRY(outliers_drive(x, scale / 4, samples, warned, worker));
    if (*warned) {
        lk_warn(BREAKDOWN);
    }
    return LK_OK;
}

static bool any_zero(const lk_series *series, int64_t first, int64_t count) {
    bool found = false;
    for (int64_t i = first; i < first + count; i++) {
        found |= series->out[i * series->out_stride] == 0;
    }
    return found;
}

/* Windows never move backwards, so each row is read once, however long a constant stretch is. */
void lk_warn_of_tied_windows(const lk_series *series, int64_t first, int64_t last) {
    const lk_column *x = &series->data.x;
    int64_t row = 0;
    int64_t latest = -1;  /* The last row before `row` that has a value. */
    int64_t differs = -1; /* The last row before that one with another value. */
    for (; first < last; first += WINDOWS_AT_ONCE) {
        const int64_t count = lk_min(WINDOWS_AT_ONCE, last - first);
        if (!any_zero(series, first, count)) {
            continue;
        }
        int64_t lo[WINDOWS_AT_ONCE];
        int64_t hi[WINDOWS_AT_ONCE];
        lk_bounds_fill(&series->bounds, first, count, lo, hi);
        for (int64_t k = 0; k < count; k++) {
            for (row = lk_max(row, lo[k]); row < hi[k]; row++) {
                if (lk_column_present(x, row)) {
                    const bool changes =
                        latest >= 0 && lk_column_real(x, row) != lk_column_real(x, latest);
                    differs = changes ? latest : differs;
                    latest = row;
                }
            }
            if (differs >= lo[k] && any_zero(series, first + k, 1)) {
                lk_warn(TIES);
                return;
            }
        }
    }
}

lk_status lk_warn_of_fallback_in_windows(const lk_series *series, int64_t first, int64_t last,
                                         lk_worker *worker) {
    bool warned = false;
    for (int64_t i = first; i < last && !warned; i++) {
        const double scale = series->out[i * series->out_stride];
        if (scale > 0) {
            int64_t lo;
            int64_t hi;
            lk_bounds_fill(&series->bounds, i, 1, &lo, &hi);
            const lk_column x = lk_column_slice(&series->data.x, lo, hi - lo);
            LK_TRY(lk_warn_of_fallback(&x, scale, series->results, &warned, worker));
            LK_TRY(lk_poll_if_long(x.length, &worker->error));
        }
    }
    return LK_OK;
}

/* Geary's ratio, about the median. On normal data it is near 1, with a variance of (pi - 3) / 2 n.
 * The term in z^2 / n allows for its skew, and was fitted to simulations of 4 to 400 values. Below
 * 1.05 the tails are too near the normal's to matter, however significant that is. */
static bool tails_are_heavy(double sd, double adm, int64_t n, int64_t samples) {
    const double ratio = sd / adm;
    if (!(ratio > 1.05)) {
        return false;
    }
    const double z = -lk_normal_quantile(FALSE_ALARM / (double)samples) / sqrt((double)n);
    return ratio > 1 + 0.266 * z + 0.27 * z * z;
}

lk_status lk_warn_of_heavy_tails(const lk_column *x, int64_t n, bool assumes_normal,
                                 int64_t samples, lk_worker *worker) {
    double sd;
    double adm;
    LK_TRY(lk_sd_c4(x, NULL, &sd, &worker->error));
    LK_TRY(lk_adm(x, NULL, &adm, &worker->error));
    if (!tails_are_heavy(sd, adm, n, samples)) {
        return LK_OK;
    }
    bool reliable = false;
    LK_TRY(assumes_normal ? LK_OK : lk_sd_error_is_reliable(x, sd, &reliable, worker));
    if (!reliable) {
        lk_warn(HEAVY_TAILS);
    }
    return LK_OK;
}
