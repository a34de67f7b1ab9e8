/* The ratio-of-uniforms method, with the enclosing rectangle of Stadlober (1990). */
#include "stats/survival/hypergeometric.h"

/* By Stirling's series, to 1e-12. lgamma would write to a global. */
static double log_factorial(double n) {
    double product = 1;
    double x = n + 1;
    while (x < 20) {
        product *= x;
        x += 1;
    }
    const double square = 1 / (x * x);
    const double series = (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / x;
    return (x - 0.5) * log(x) - x + 0.9189385332046727 + series - (product > 1 ? log(product) : 0);
}

/* The log of the probability of k, but for a constant. */
static double log_mass(double k, double total, double marked, double drawn) {
    return -(log_factorial(k) + log_factorial(marked - k) + log_factorial(drawn - k) +
             log_factorial(total - marked - drawn + k));
}

/* For `marked` and `drawn` that are at most half of `total`. */
static double draw_from_smaller_halves(lk_random *random, double total, double marked,
                                       double drawn) {
    const double most = fmin(marked, drawn);
    if (most == 0) {
        return 0;
    }
    const double p = marked / total;
    const double variance = drawn * p * (1 - p) * (total - drawn) / (total - 1);
    /* The constants are 2 sqrt(2 / e) and 3 - 2 sqrt(3 / e). */
    const double width = 1.7155277699214135 * sqrt(variance + 0.5) + 0.8989161620588988;
    const double mode = floor((drawn + 1) * (marked + 1) / (total + 2));
    const double peak = log_mass(mode, total, marked, drawn);
    for (;;) {
        const double u = lk_random_uniform(random);
        const double k = floor(drawn * p + 0.5 + width * (lk_random_uniform(random) - 0.5) / u);
        if (k >= 0 && k <= most && 2 * log(u) <= log_mass(k, total, marked, drawn) - peak) {
            return k;
        }
    }
}

double lk_draw_hypergeometric(lk_random *random, double total, double marked, double drawn) {
    const double fewer_marked = fmin(marked, total - marked);
    const double fewer_drawn = fmin(drawn, total - drawn);
    double k = draw_from_smaller_halves(random, total, fewer_marked, fewer_drawn);
    k = fewer_marked < marked ? fewer_drawn - k : k;
    return fewer_drawn < drawn ? marked - k : k;
}
