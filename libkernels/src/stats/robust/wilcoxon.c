#include "stats/robust/wilcoxon.h"

#include "core/distributions.h"

#include <float.h>

/* The lower half of the values that either statistic can take in an exact case. */
enum { MOST_VALUES = LK_LEAST_APPROXIMATED * LK_LEAST_APPROXIMATED / 2 };

static double mean_of(double n, double m) { return m == 0 ? n * (n + 1) / 4 : n * m / 2; }

static double sd_of(double n, double m) {
    return sqrt(m == 0 ? n * (n + 1) * (2 * n + 1) / 24 : n * m * (n + m + 1) / 12);
}

/* The probability of each of the least and the greatest value: 1 / 2^n, or 1 / (n + m choose m). */
static double chance_of_extreme(int64_t n, int64_t m) {
    double chance = m == 0 ? ldexp(1, -(int)lk_min(n, 2000)) : 1;
    for (int64_t i = 1; i <= lk_min(n, m) && chance > 0; i++) {
        chance *= (double)i / (double)(lk_max(n, m) + i);
    }
    return chance;
}

/* The number of orderings that give each value up to `last`. They are the coefficients of the
 * product over i of 1 + t^i for one sample, and of (1 - t^(m + i)) / (1 - t^i) for two. */
static void count_orderings(int64_t n, int64_t m, int64_t last, double *counts) {
    LK_ASSUME(m >= 0 && last >= 0 && last < MOST_VALUES);
    memset(counts, 0, (size_t)(last + 1) * sizeof *counts);
    counts[0] = 1;
    for (int64_t i = 1; i <= n; i++) {
        for (int64_t value = last; value >= m + i; value--) {
            counts[value] += m == 0 ? counts[value - i] : -counts[value - m - i];
        }
        for (int64_t value = i; value <= last && m > 0; value++) {
            counts[value] += counts[value - i];
        }
    }
}

int64_t lk_wilcoxon_depth(int64_t n, int64_t m, double level) {
    const double tail = (1 - level) / 2;
    const double mean = mean_of((double)n, (double)m);
    if (n >= LK_LEAST_APPROXIMATED || m >= LK_LEAST_APPROXIMATED) {
        const double reach = -lk_normal_quantile(tail) * sd_of((double)n, (double)m);
        return (int64_t)fmax(ceil(mean - 0.5 - reach), 1);
    }
    double counts[MOST_VALUES];
    count_orderings(n, m, (int64_t)mean, counts);
    /* The margin lets a tail that is exactly the wanted one count as reaching it, as R does. */
    const double wanted = (tail - 10 * DBL_EPSILON) / chance_of_extreme(n, m);
    int64_t depth = 0;
    double total = counts[0];
    while (total < wanted && depth < (int64_t)mean) {
        total += counts[++depth];
    }
    return lk_max(depth, 1);
}

double lk_wilcoxon_highest_level(int64_t n, int64_t m) { return 1 - 2 * chance_of_extreme(n, m); }

double lk_wilcoxon_reach(int64_t n, int64_t m, int64_t depth) {
    return (mean_of((double)n, (double)m) + 0.5 - (double)depth) / sd_of((double)n, (double)m);
}
