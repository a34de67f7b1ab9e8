#include "stats/robust/factors.h"

#include "core/distributions.h"
#include "core/error.h"

/* Factors from n = 2 up are listed. Beyond the list they are 1 + a / n + b / n^2, with an (a, b)
 * for each remainder of n by 4. */
typedef struct factors {
    const double *listed;
    int64_t count;
    double curves[4][2];
} factors;

/* Those of Qn and Sn are the published ones of robscale (Dittrich). */
static const double QN_LISTED[] = {
    0.39954, 0.99386, 0.51333, 0.84412, 0.61224, 0.85886, 0.67000, 0.87359, 0.72007, 0.88902,
    0.75748, 0.90232, 0.78551, 0.91248, 0.80779, 0.92106, 0.82600, 0.92793, 0.84105, 0.93380,
    0.85367, 0.93894, 0.86441, 0.94303, 0.87372, 0.94680, 0.88186, 0.95009, 0.88901, 0.95304,
    0.89531, 0.95566, 0.90099, 0.95789, 0.90600, 0.96004, 0.91061, 0.96192, 0.91480, 0.96361,
    0.91852, 0.96522, 0.92200, 0.96668, 0.92515, 0.96802, 0.92809, 0.96923, 0.93085, 0.97040,
    0.93334, 0.97147, 0.93566, 0.97237, 0.93781, 0.97328, 0.93985, 0.97421, 0.94180, 0.97496,
    0.94355, 0.97573, 0.94525, 0.97648, 0.94687, 0.97710, 0.94837, 0.97773, 0.94978, 0.97837,
    0.95112, 0.97891, 0.95235, 0.97944, 0.95359, 0.97999, 0.95472, 0.98049, 0.95579, 0.98090,
    0.95677, 0.98138, 0.95781, 0.98179, 0.95871, 0.98216, 0.95967, 0.98255, 0.96051, 0.98295,
    0.96139, 0.98329, 0.96212, 0.98363, 0.96294, 0.98399, 0.96364, 0.98430, 0.96438};
static const factors QN = {
    QN_LISTED,
    LK_COUNT(QN_LISTED),
    {{-3.6741, 11.1030}, {-1.6022, 4.7453}, {-3.6741, 11.1030}, {-1.6022, 4.7453}}};

static const double SN_LISTED[] = {
    0.74303, 1.84983, 0.95505, 1.34857, 0.99413, 1.19832, 1.00496, 1.13178, 1.00689, 1.09592,
    1.00635, 1.07423, 1.00513, 1.06006, 1.00384, 1.05006, 1.00281, 1.04297, 1.00219, 1.03738,
    1.00139, 1.03311, 1.00091, 1.02969, 1.00066, 1.02686, 1.00045, 1.02449, 1.00005, 1.02260,
    0.99995, 1.02087, 0.99974, 1.01950, 0.99978, 1.01830, 0.99960, 1.01717, 0.99969, 1.01619,
    0.99960, 1.01538, 0.99955, 1.01460, 0.99960, 1.01391, 0.99948, 1.01324, 0.99953, 1.01264,
    0.99954, 1.01228, 0.99949, 1.01175, 0.99950, 1.01127, 0.99955, 1.01090, 0.99959, 1.01054,
    0.99954, 1.01023, 0.99963, 1.00988, 0.99968, 1.00951, 0.99959, 1.00923, 0.99966, 1.00902,
    0.99965, 1.00877, 0.99964, 1.00851, 0.99966, 1.00835, 0.99968, 1.00810, 0.99966, 1.00790,
    0.99970, 1.00765, 0.99970, 1.00762, 0.99968, 1.00740, 0.99972, 1.00723, 0.99973, 1.00705,
    0.99974, 1.00689, 0.99974, 1.00674, 0.99978, 1.00661, 0.99973, 1.00650, 0.99982};
static const factors SN = {
    SN_LISTED,
    LK_COUNT(SN_LISTED),
    {{0.0391, -6.1719}, {0.7096, -7.3604}, {0.0391, -6.1719}, {0.7096, -7.3604}}};

#include "stats/robust/simulated_factors.h"

static const struct {
    double constant;
    const factors *about_median; /* NULL if it is unbiased as it is. */
    const factors *about_mean;   /* Used if the caller gives the true center. */
} SCALES[] = {[LK_ESTIMATOR_SD_C4] = {1},
              [LK_ESTIMATOR_GMD] = {LK_GMD_AT_NORMAL},
              [LK_ESTIMATOR_MAD_SCALED] = {LK_MAD_AT_NORMAL, &MAD_SCALED, &MAD_SCALED_CENTERED},
              [LK_ESTIMATOR_IQR_SCALED] = {LK_MAD_AT_NORMAL / 2, &IQR_SCALED, &IQR_SCALED},
              [LK_ESTIMATOR_SN] = {1.19259855312321, &SN, &SN},
              [LK_ESTIMATOR_QN] = {2.219144465985076, &QN, &QN}, /* 1 / (sqrt(2) z(5/8)) */
              [LK_ESTIMATOR_ROB_SCALE] = {1, &ROB_SCALE, &ROB_SCALE_CENTERED},
              [LK_ESTIMATOR_ADM] = {LK_ADM_AT_NORMAL, &ADM}};

static double finite_factor(int estimator, int64_t n, bool centered) {
    if (estimator == LK_ESTIMATOR_SD_C4) {
        return 1 / lk_gamma_half_ratio((double)(n - 1) / 2);
    }
    const factors *of = centered ? SCALES[estimator].about_mean : SCALES[estimator].about_median;
    if (of == NULL) {
        return 1;
    }
    const double *curve = of->curves[n % 4];
    return n - 2 < of->count ? of->listed[n - 2]
                             : 1 + (curve[0] + curve[1] / (double)n) / (double)n;
}

double lk_multiplier(int estimator, int64_t n, const lk_robust_options *options) {
    if (estimator > LK_ESTIMATOR_ADM) {
        return 1;
    }
    if (estimator == LK_ESTIMATOR_SD_C4) {
        return finite_factor(estimator, n, false);
    }
    const bool iterated = estimator == LK_ESTIMATOR_ROB_SCALE;
    const double constant =
        iterated || isnan(options->constant) ? SCALES[estimator].constant : options->constant;
    const bool corrected = options->finite_correction < 0
                               ? estimator == LK_ESTIMATOR_QN || estimator == LK_ESTIMATOR_SN
                               : options->finite_correction > 0;
    const bool centered = !isnan(iterated ? options->loc : options->center);
    return corrected ? constant * finite_factor(estimator, n, centered) : constant;
}

double lk_efficiency(int estimator) {
    static const double efficiencies[] = {
        [LK_ESTIMATOR_SD_C4] = 1,          [LK_ESTIMATOR_GMD] = 0.98,
        [LK_ESTIMATOR_MAD_SCALED] = 0.368, [LK_ESTIMATOR_IQR_SCALED] = 0.37,
        [LK_ESTIMATOR_SN] = 0.58,          [LK_ESTIMATOR_QN] = 0.82,
        [LK_ESTIMATOR_ROB_SCALE] = 0.55,   [LK_ESTIMATOR_ADM] = 0.88,
        [LK_ESTIMATOR_ROB_LOC] = 0.984,    [LK_ESTIMATOR_MEDIAN] = 0.6366197723675814 /* 2 / pi */};
    return efficiencies[estimator];
}

double lk_breakdown(int estimator) {
    const bool fragile = estimator == LK_ESTIMATOR_SD_C4 || estimator == LK_ESTIMATOR_GMD ||
                         estimator == LK_ESTIMATOR_ADM;
    return fragile ? 0 : estimator == LK_ESTIMATOR_IQR_SCALED ? 0.25 : 0.5;
}

lk_status lk_consistency_constant(lk_estimator method, int64_t n, double *out, lk_error *error) {
    if (method < LK_ESTIMATOR_SD_C4 || method > LK_ESTIMATOR_ADM) {
        return LK_INVALID(error, "method is %d; use the lk_estimator of a single scale",
                          (int)method);
    }
    if (n < 2) {
        return LK_INVALID(error, "n is %lld, but a scale needs 2 values; use 2 or more",
                          (long long)n);
    }
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass a pointer to a double");
    }
    *out = SCALES[method].constant * (n == INT64_MAX ? 1 : finite_factor((int)method, n, false));
    return LK_OK;
}
