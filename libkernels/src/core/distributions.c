#include "core/distributions.h"

#include <float.h>

static const double SQRT_PI = 1.7724538509055160273;
static const double SQRT_TWO_PI = 2.5066282746310005024;
static const double SQRT_HALF = 0.70710678118654752440;
static const double SQRT_HALF_REST = -4.8336466567264565e-17; /* What its rounding dropped. */

double lk_normal_sf(double x) {
    if (isnan(x)) {
        return NAN;
    }
    const double z = x * SQRT_HALF;
    const double tail = 0.5 * erfc(z);
    if (x < 4 || tail == 0) {
        return tail;
    }
    /* Far out, the tail magnifies the rounding of z by 2 z^2. */
    const double dropped = fma(x, SQRT_HALF, -z) + x * SQRT_HALF_REST;
    return tail * (1 - 2 * z * dropped);
}

double lk_normal_cdf(double x) { return lk_normal_sf(-x); }

/* The x >= 0 whose upper tail is p <= 1/2. */
static double normal_upper_point(double p) {
    /* Abramowitz and Stegun 26.2.23 is within 4.5e-4, and each Halley step cubes the error. */
    const double t = sqrt(-2 * log(p));
    double x = t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                       (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    for (int i = 0; i < 3; i++) {
        double step;
        if (p < 1e-300) { /* The tail is about to underflow: use Mills' ratio, in logarithms. */
            const double r = 1 / (x * x);
            const double mills = (1 - r * (1 - 3 * r * (1 - 5 * r * (1 - 7 * r)))) / x;
            step = -mills * expm1(log(p) + 0.5 * x * x - log(mills / SQRT_TWO_PI));
        } else {
            const double excess =
                p > 0.25 ? (0.5 - p) - 0.5 * erf(x * SQRT_HALF) : lk_normal_sf(x) - p;
            step = excess * SQRT_TWO_PI * exp(0.5 * x * x);
        }
        x += step / (1 - 0.5 * x * step);
        if (fabs(step) < 1e-7 * fmin(x, 1)) {
            break;
        }
    }
    return x;
}

double lk_normal_quantile(double p) {
    if (!(p > 0 && p < 1)) {
        return p == 0 ? -INFINITY : p == 1 ? INFINITY : NAN;
    }
    return p == 0.5 ? 0 : p < 0.5 ? -normal_upper_point(p) : normal_upper_point(1 - p);
}

/* From here up, Stirling's series below is exact to rounding. */
static const double STIRLING_FROM = 15;

/* log gamma(a + 1) - log(sqrt(2 pi a) (a / e)^a) */
static double stirling_error(double a) {
    const double r = 1 / (a * a);
    const double late = 1.0 / 1680 - r * (1.0 / 1188 - r * (691.0 / 360360));
    return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * late))) / a;
}

double lk_gamma_half_ratio(double a) {
    if (!(a > 0 && a < INFINITY)) {
        return a > 0 ? 1 : NAN;
    }
    if (a < STIRLING_FROM) {
        return tgamma(a + 0.5) / tgamma(a + 1) * sqrt(a);
    }
    return exp(a * log1p(0.5 / a) - 0.5 + (stirling_error(a + 0.5) - stirling_error(a)));
}

/* a log(a / x) + x - a, by a series where that would cancel (Loader 2000). */
static double deviance(double a, double x) {
    const double v = (0.5 * a - 0.5 * x) / (0.5 * a + 0.5 * x);
    if (fabs(v) > 0.5) {
        return a * log(a / x) + x - a;
    }
    double sum = 0;
    double power = v;
    for (int k = 3; fabs(power) > 0x1p-56 * fabs(v); k += 2) {
        power *= v * v;
        sum += power / k;
    }
    return (a - x) * v + 2 * (a * sum);
}

/* Both tails at a point x > 0, and x times the density there. */
typedef struct tails {
    double lower;
    double upper;
    double slope;
} tails;

/* One step of Lentz's evaluation of b0 + a1 / (b1 + a2 / (b2 + ...)). True once it has converged.
 */
typedef struct fraction {
    double value;
    double c;
    double d;
} fraction;

static bool extend_fraction(fraction *f, double a, double b) {
    f->d = 1 / (b + a * f->d);
    f->c = b + a / f->c;
    f->value *= f->c * f->d;
    return !(fabs(f->c * f->d - 1) > DBL_EPSILON);
}

/* The gamma distribution of shape a. */
static tails gamma_tails(double x, double a) {
    const double slope = a < STIRLING_FROM && x < 700 ? pow(x, a) * exp(-x) / tgamma(a)
                         : a < STIRLING_FROM
                             ? exp(a * log(x) - x) / tgamma(a)
                             : exp(-deviance(a, x) - stirling_error(a)) * sqrt(a) / SQRT_TWO_PI;
    if (slope == 0) {
        return (tails){x > a, x <= a, 0};
    }
    if (a > 1e7) { /* The sums below take sqrt(a) terms. Temme (1979) needs two here. */
        const double z = copysign(sqrt(2 * deviance(a, x)), x - a);
        const double eta = z / sqrt(a);
        const double first = -1.0 / 3 + eta * (1.0 / 12 - eta * (2.0 / 135 - eta / 864));
        const double rest = (first - 1 / (540 * a)) * exp(-0.5 * z * z) / (SQRT_TWO_PI * sqrt(a));
        return (tails){lk_normal_cdf(z) - rest, lk_normal_sf(z) + rest, slope};
    }
    if (x < a + 1) {
        double term = 1;
        double sum = 1;
        for (int k = 1; term > 0x1p-60 * sum; k++) {
            term *= x / (a + k);
            sum += term;
        }
        const double lower = fmin(slope / a * sum, 1);
        return (tails){lower, 1 - lower, slope};
    }
    fraction f = {x - a + 1, x - a + 1, 0};
    for (int k = 1; k < 100000; k++) {
        if (extend_fraction(&f, k * (a - k), x - a + 1 + 2 * k)) {
            break;
        }
    }
    return (tails){1 - slope / f.value, slope / f.value, slope};
}

/* The continued fraction of the incomplete beta function (DLMF 8.17.22), for x below the mean. */
static double beta_fraction(double x, double a, double b) {
    fraction f = {1, 1, 0};
    for (int m = 0; m < 1000; m++) {
        const double s = a + 2 * m;
        (void)extend_fraction(&f, -(a + m) / s * (a + b + m) / (s + 1) * x, 1);
        if (extend_fraction(&f, (m + 1) / (s + 1) * (b - m - 1) / (s + 2) * x, 1)) {
            break;
        }
    }
    return 1 / f.value;
}

/* I(exp(-s); a, 1/2) as a sum of incomplete gamma functions (DiDonato and Morris 1992, section 9),
 * for large a, where the continued fraction loses digits. */
static double beta_expansion(double s, double a) {
    /* The series of (sinh(s / 2) / (s / 2))^(-1/2) in s^2. */
    static const double SERIES[] = {1.0,
                                    -0.020833333333333332,
                                    0.000390625,
                                    -7.879670965608466e-06,
                                    1.6967665791721782e-07,
                                    -3.805064191721906e-09,
                                    8.748377596315407e-11,
                                    -2.044523359411974e-12,
                                    4.833351797967704e-14,
                                    -1.152434101767386e-15,
                                    2.76605204359937e-17,
                                    -6.67428195089166e-19};
    const double rate = a - 0.25;
    const double u = rate * s;
    /* After k steps, gamma(k + 1/2, u) / (sqrt(pi) rate^k) and what the next step adds to it. */
    double integral = erfc(sqrt(u));
    double edge = sqrt(u) * exp(-u) / SQRT_PI;
    double sum = integral;
    for (int k = 1; k < 2 * LK_COUNT(SERIES) - 1; k++) {
        integral = ((k - 0.5) * integral + edge) / rate;
        edge *= s;
        sum += k % 2 == 0 ? SERIES[k / 2] * integral : 0;
    }
    return sum * sqrt(a / rate);
}

/* The distribution of |T|. */
static tails folded_t_tails(double x, double df) {
    const double a = 0.5 * df;
    const double r = x / sqrt(df);
    const double s = r < 1e150 ? log1p(r * r) : 2 * log(x) - log(df);
    const double ratio = lk_gamma_half_ratio(a);
    const double sine = r < 1e150 ? r / sqrt(1 + r * r) : 1;
    const double power = r > 2 && r < 1e150 ? pow(1 + r * r, -a) : exp(-a * s);
    const double slope = 2 * sine * power * ratio * sqrt(a) / SQRT_PI;
    if (x < 1 && r < 1) {
        const double lower = slope * beta_fraction(sine * sine, 0.5, a);
        return (tails){lower, 1 - lower, slope};
    }
    const double upper = a >= 10 && s < 1 ? ratio * beta_expansion(s, a)
                                          : slope / df * beta_fraction(exp(-s), a, 0.5);
    return (tails){1 - upper, upper, slope};
}

/* The x at which a tail is p, by Newton's method on the logarithms of both. Each tail is concave on
 * that scale, so the bracket is needed only where a step lands in underflow. */
static double invert(tails (*tails_at)(double, double), double shape, double p, bool upper,
                     double x) {
    if (p > 0.5) {
        p = 1 - p;
        upper = !upper;
    }
    double low = 0;
    double high = INFINITY;
    for (int i = 0; i < 200; i++) {
        x = fmin(fmax(x, DBL_TRUE_MIN), DBL_MAX);
        const tails at = tails_at(x, shape);
        const double tail = upper ? at.upper : at.lower;
        *((tail > p) == upper ? &low : &high) = x;
        if (low == DBL_MAX || high == DBL_TRUE_MIN) {
            return low == DBL_MAX ? INFINITY : 0;
        }
        const double gap = tail < 2 * p ? log(tail / p) : log(tail) - log(p);
        const double step = (upper ? gap : -gap) * (tail / at.slope);
        const double next = x + x * expm1(step);
        if (fabs(gap) < 1e-9 || next == x) {
            return next;
        }
        const bool inside = next > low && next < high;
        x = inside ? next : sqrt(fmax(low, DBL_TRUE_MIN)) * sqrt(fmin(high, DBL_MAX));
        x = inside || (low > 0 && high < INFINITY) ? x : low > 0 ? low * 1e8 : high * 1e-8;
    }
    return x;
}

static tails chi2_tails(double x, double df) {
    if (isnan(x) || !(df > 0 && df < INFINITY)) {
        return (tails){NAN, NAN, NAN};
    }
    return x <= 0 || isinf(x) ? (tails){x > 0, x <= 0, 0} : gamma_tails(0.5 * x, 0.5 * df);
}

double lk_chi2_sf(double x, double df) {
    return df == 1 && x > 0 ? erfc(sqrt(0.5 * x)) : chi2_tails(x, df).upper;
}

static double chi2_point(double p, double df, bool upper) {
    if (!(p >= 0 && p <= 1 && df > 0 && df < INFINITY)) {
        return NAN;
    }
    if (p == 0 || p == 1) {
        return (p == 0) == upper ? INFINITY : 0;
    }
    /* Start from Wilson and Hilferty's cube, or near 0 from the first term of the series. */
    const double z = upper ? -lk_normal_quantile(p) : lk_normal_quantile(p);
    const double root = 1 - 2 / (9 * df) + z * sqrt(2 / (9 * df));
    const double start =
        root > 0.4 ? df * root * root * root : df / exp(1) * pow(upper ? 1 - p : p, 2 / df);
    return invert(chi2_tails, df, p, upper, start);
}

double lk_chi2_quantile(double p, double df) { return chi2_point(p, df, false); }
double lk_chi2_isf(double p, double df) { return chi2_point(p, df, true); }

/* From here up, t and the normal agree to rounding in every tail that a double can hold. */
static const double NORMAL_DF = 1e22;

double lk_t_sf(double x, double df) {
    if (isnan(x) || !(df > 0)) {
        return NAN;
    }
    if (df > NORMAL_DF || x == 0 || isinf(x)) {
        return lk_normal_sf(x);
    }
    const tails folded = folded_t_tails(fabs(x), df);
    return x > 0 ? 0.5 * folded.upper : 0.5 + 0.5 * folded.lower;
}

double lk_t_quantile(double p, double df) {
    const double z = df > 0 ? lk_normal_quantile(p) : NAN;
    if (!isfinite(z) || z == 0 || df > NORMAL_DF) {
        return z;
    }
    /* Start from Fisher's expansion (Abramowitz and Stegun 26.7.5), or far out from the power that
     * the tail follows. */
    const double outside = 2 * fmin(p, 1 - p);
    const double w = z * z;
    const double start =
        w < df ? fabs(z) * (1 + ((w + 1) / 4 + (3 + w * (16 + 5 * w)) / (96 * df)) / df)
               : sqrt(df) * pow(outside * sqrt(1 + df), -1 / df);
    return copysign(invert(folded_t_tails, df, outside, true, start), z);
}

double lk_critical_value(double level, double df) {
    const double point = lk_t_quantile(0.5 * (1 - level), df);
    return isnan(point) ? NAN : fabs(point);
}
