/* The state of a regression as an upper triangle R, with R'R the covariance matrix of its
 * variables. Rows enter by Givens rotations, so nothing is squared or subtracted: a fit loses only
 * the digits that its condition number costs, at any scale of the data.
 *
 * A factor holds the four numbers below, each variable's mean, what that has beyond its double, and
 * then R row by row. Without an intercept the means stay 0. */
#include "stats/moments/regression/fit.h"
#include "stats/moments/state.h"

#include <float.h>

enum {
    ROWS,         /* That were not missing. */
    WEIGHT,       /* As it was at the last of them. */
    INVERSE_SIZE, /* Of the effective sample: 0 until a row has weight, NaN once one is infinite. */
    IDLE,         /* The half-lives since that row. */
    MEANS
};

enum { ROWS_AT_ONCE = 32 };

/* A regressor is collinear if the others leave less than this part of its spread. */
static const double LEAST_INDEPENDENCE = 1e-9;

static const double LN_2 = 0.693147180559945309417;

static int triangle_start(int variables) { return MEANS + 2 * variables; }

int lk_factor_size(int regressors) {
    return triangle_start(regressors + 1) + lk_triangle(regressors + 1);
}

/* What decays for ever would become subnormal, which is slow. */
static double flushed(double value) { return fabs(value) < DBL_MIN ? 0 : value; }

/* Rotate `row`, which is 0 before its item `first`, into the rows of R from `first` on. */
static void rotate_in(double *restrict from, int first, int variables, double *restrict row) {
    for (int j = first; j < variables; from += variables - j, j++) {
        if (row[j] == 0) {
            continue;
        }
        const double squares = from[0] * from[0] + row[j] * row[j];
        const double norm =
            squares > 1e-280 && squares < 1e280 ? sqrt(squares) : hypot(from[0], row[j]);
        const double cosine = from[0] / norm;
        const double sine = row[j] / norm;
        from[0] = norm;
        for (int l = j + 1; l < variables; l++) {
            const double held = from[l - j];
            from[l - j] = cosine * held + sine * row[l];
            row[l] = cosine * row[l] - sine * held;
        }
    }
}

/* Take in the weight and the means of other rows, but not yet their spread. Returns the root of
 * their share of the weight. */
static double blend(const lk_ols_request *request, double *factor, double weight,
                    double inverse_size, const double *means, const double *lows) {
    const int variables = request->regressors + 1;
    const double total = factor[WEIGHT] + weight;
    const double kept = factor[WEIGHT] / total;
    const double share = weight / total;
    factor[WEIGHT] = total;
    factor[INVERSE_SIZE] = kept * kept * factor[INVERSE_SIZE] + share * share * inverse_size;
    const double root_kept = sqrt(kept);
    const double root_share = sqrt(share);
    double *triangle = factor + triangle_start(variables);
    for (int i = 0; i < lk_triangle(variables); i++) {
        triangle[i] = flushed(triangle[i] * root_kept);
    }
    if (!request->intercept) {
        return root_share;
    }
    double gaps[LK_MAX_VARIABLES];
    for (int j = 0; j < variables; j++) {
        double *mean = factor + MEANS + j;
        double *low = mean + variables;
        const double other_low = lows == NULL ? 0 : lows[j];
        const double gap = (means[j] - *mean) + (other_low - *low);
        gaps[j] = root_kept * root_share * gap;
        /* The step from the heavier part is the shorter, and so has the smaller rounding error. */
        const double base = kept >= share ? *mean : means[j];
        const double step = kept >= share ? *low + share * gap : other_low - kept * gap;
        *mean = flushed(base + step);
        *low = flushed(lk_two_sum_error(base, step, *mean));
    }
    rotate_in(triangle, 0, variables, gaps);
    return root_share;
}

/* Add a row that is not missing, whose weight has decayed to `decay` times its own. */
static void add_decayed(const lk_ols_request *request, double *factor, const lk_ols_rows *rows,
                        int64_t row, double decay) {
    const int variables = request->regressors + 1;
    const double weight = *lk_ols_plane(rows, variables + LK_OLS_WEIGHTS, row);
    factor[ROWS]++;
    if (!(weight * decay > 0)) {
        return;
    }
    double values[LK_MAX_VARIABLES];
    for (int j = 0; j < variables; j++) {
        values[j] = *lk_ols_plane(rows, j, row);
        factor[INVERSE_SIZE] = isfinite(values[j]) ? factor[INVERSE_SIZE] : NAN;
    }
    if (isnan(factor[INVERSE_SIZE])) {
        return;
    }
    const double inverse_size = request->sampling ? 1 : 1 / (weight + DBL_MIN);
    const double root_share = blend(request, factor, weight * decay, inverse_size, values, NULL);
    if (!request->intercept) {
        for (int j = 0; j < variables; j++) {
            values[j] *= root_share;
        }
        rotate_in(factor + triangle_start(variables), 0, variables, values);
    }
}

static bool is_present(const lk_ols_request *request, const lk_ols_rows *rows, int64_t row) {
    return *lk_ols_plane(rows, request->regressors + 1 + LK_OLS_PRESENT, row) != 0;
}

void lk_factor_add(const lk_ols_request *request, double *factor, const lk_ols_rows *rows,
                   int64_t row) {
    if (is_present(request, rows, row)) {
        add_decayed(request, factor, rows, row, 1);
    }
}

void lk_factor_join(const lk_ols_request *request, double *factor, const double *other) {
    const int variables = request->regressors + 1;
    factor[ROWS] += other[ROWS];
    factor[INVERSE_SIZE] = isnan(other[INVERSE_SIZE]) ? NAN : factor[INVERSE_SIZE];
    if (other[WEIGHT] == 0 || isnan(factor[INVERSE_SIZE])) {
        return;
    }
    const double root_share = blend(request, factor, other[WEIGHT], other[INVERSE_SIZE],
                                    other + MEANS, other + MEANS + variables);
    for (int j = 0, at = triangle_start(variables); j < variables; at += variables - j, j++) {
        double row[LK_MAX_VARIABLES];
        for (int l = j; l < variables; l++) {
            row[l] = other[at + l - j] * root_share;
        }
        rotate_in(factor + at, j, variables, row);
    }
}

/* A factor as fit.h takes it, with each variable in a unit near its spread. */
typedef struct scaled_factor {
    double units[LK_MAX_VARIABLES];
    double squares[LK_MAX_VARIABLES];
    double means[LK_MAX_VARIABLES];
    double own[LK_MAX_VARIABLES];
    double triangle[LK_MAX_VARIABLES * (LK_MAX_VARIABLES + 1) / 2];
} scaled_factor;

static void scale_factor(int variables, const double *factor, const lk_ols_rows *rows, int64_t row,
                         scaled_factor *out) {
    double reciprocals[LK_MAX_VARIABLES];
    for (int i = 0; i < variables; i++) {
        double *column = out->triangle + lk_triangle(i);
        double largest = 0;
        for (int j = 0, at = triangle_start(variables); j <= i; at += variables - j, j++) {
            column[j] = factor[at + i - j];
            largest = fabs(column[j]) > largest ? fabs(column[j]) : largest;
        }
        out->units[i] = largest == 0 ? 1 : lk_floor_power_of_two(largest);
        const double inverse = lk_power_inverse(out->units[i]);
        const double diagonal = column[i] * inverse;
        out->squares[i] = diagonal * diagonal;
        for (int j = 0; j < i; j++) {
            const double item = column[j] * inverse;
            out->squares[i] += item * item;
            column[j] = item * reciprocals[j];
        }
        reciprocals[i] = 1 / diagonal;
        column[i] = i == variables - 1 ? diagonal * diagonal : reciprocals[i] * reciprocals[i];
        const double *mean = factor + MEANS + i;
        out->means[i] = *mean * inverse;
        out->own[i] =
            rows == NULL ? 0 : ((*lk_ols_plane(rows, i, row) - *mean) - mean[variables]) * inverse;
    }
}

/* Write the fields of a factor that has weight. Returns false if they are undefined. */
static bool fit_factor(const lk_ols_request *request, const double *factor, const lk_ols_rows *rows,
                       int64_t row, double *fields) {
    const int regressors = (int)lk_clamp(request->regressors, 1, LK_MAX_REGRESSORS);
    scaled_factor scaled;
    double inverse_sums[LK_MAX_REGRESSORS];
    scale_factor(regressors + 1, factor, rows, row, &scaled);
    const bool effective = request->sampling || request->decays;
    const lk_fit fit = {scaled.squares[regressors],
                        1,
                        effective ? 1 / factor[INVERSE_SIZE] : factor[WEIGHT],
                        scaled.triangle,
                        scaled.means,
                        scaled.own,
                        inverse_sums};
    lk_fit_fields(regressors, request->intercept, &fit, fields);
    bool independent = !isnan(factor[INVERSE_SIZE]);
    for (int j = 0; j < regressors; j++) {
        const double noise = LK_ROUNDING_NOISE * scaled.means[j];
        const double least = LEAST_INDEPENDENCE * LEAST_INDEPENDENCE * scaled.squares[j];
        independent &= inverse_sums[j] * (least + noise * noise) < 1;
    }
    for (int field = 0; field < lk_ols_fields(regressors); field++) {
        const double per = field < 2 * regressors ? scaled.units[field % regressors] : 1;
        const bool has_unit = field != 2 * regressors + LK_OLS_R_SQUARED;
        if (lk_to_bits(fields[field]) != LK_MISSING_BITS) {
            const double value = fields[field] * (has_unit ? scaled.units[regressors] / per : 1);
            fields[field] = isfinite(value) ? value : NAN;
        }
    }
    return independent;
}

void lk_factor_finalize(const lk_ols_request *request, const double *factor, int64_t min_samples,
                        const lk_ols_rows *rows, int64_t row, double *out, int64_t field_stride) {
    const int count = lk_ols_fields(request->regressors);
    const bool enough = factor[ROWS] >= (double)min_samples && factor[INVERSE_SIZE] != 0;
    rows = rows != NULL && is_present(request, rows, row) ? rows : NULL;
    double fields[LK_MAX_OLS_FIELDS];
    const bool defined = enough && fit_factor(request, factor, rows, row, fields);
    for (int field = 0; field < count; field++) {
        out[field * field_stride] = defined ? fields[field] : enough ? NAN : lk_missing();
    }
    if (rows == NULL) {
        out[(count - LK_OLS_SCALARS + LK_OLS_RESIDUAL) * field_stride] = lk_missing();
    }
}

/* Age the factor up to a row that is not missing, and return the decay with which that enters. */
static double age(const lk_ols_request *request, double *factor, bool timed) {
    const lk_decay *decay = &request->decay;
    const double idle = factor[ROWS] == 0 ? LK_FORGOTTEN : factor[IDLE];
    const double left = !timed && idle == decay->half_lives ? decay->factor : exp2(-idle);
    factor[IDLE] = 0;
    factor[WEIGHT] *= left;
    if (request->adjust || timed) {
        return request->adjust ? 1 : -expm1(-idle * LN_2);
    }
    factor[WEIGHT] /= left + decay->alpha;
    return decay->alpha / (left + decay->alpha);
}

/* Report on each row. Unless `moving` is NULL it is the factor, and the row enters it first. */
static void report(const lk_ols_request *request, double *moving, const double *factor,
                   const lk_sample *sample, const double *steps, double *out,
                   int64_t field_stride) {
    double planes[(LK_MAX_VARIABLES + LK_OLS_EXTRA_PLANES) * ROWS_AT_ONCE];
    lk_ols_rows rows = {planes, ROWS_AT_ONCE};
    for (int64_t row = 0; row < sample->x.length; row++) {
        if (row % ROWS_AT_ONCE == 0) {
            rows.first = row;
            LK_DISPATCH(lk_ols_load)(sample, lk_min(ROWS_AT_ONCE, sample->x.length - row), &rows);
        }
        const bool present = is_present(request, &rows, row);
        if (moving != NULL && request->decays && (steps || present || !request->ignore_missing)) {
            moving[IDLE] += steps != NULL ? steps[row] : request->decay.half_lives;
        }
        if (moving != NULL && present) {
            add_decayed(request, moving, &rows, row,
                        request->decays ? age(request, moving, steps != NULL) : 1);
        }
        lk_factor_finalize(request, factor, request->min_samples,
                           request->has_own_rows ? &rows : NULL, row, out + row, field_stride);
    }
}

void lk_ols_advance(const void *context, double *factor, const lk_sample *sample,
                    const double *steps, double *out, int64_t field_stride) {
    report(context, factor, factor, sample, steps, out, field_stride);
}

void lk_ols_compare(const void *context, const double *factor, const lk_sample *sample, double *out,
                    int64_t field_stride) {
    report(context, NULL, factor, sample, NULL, out, field_stride);
}
