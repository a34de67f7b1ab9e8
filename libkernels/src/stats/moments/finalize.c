#include "stats/moments/finalize.h"

#include "core/warning.h"
#include "stats/moments/cumulants.h"
#include "stats/moments/formulas.h"
#include "stats/moments/origin.h"

/* value * unit^order, where the power alone might leave the range. */
static double in_units(double value, double unit, int order) {
    return unit == 1 ? value : ldexp(value, ilogb(unit) * order);
}

static double standardized(double value, double std, int order) {
    for (int k = 0; k < order; k++) {
        value /= std;
    }
    return value;
}

void lk_warn_of_expansion(void) {
    lk_warn("some windows are too skewed or heavy-tailed for the Cornish-Fisher expansion, so "
            "their approximate quantiles may be far off; use rolling_quantile");
}

static void approx_quantiles(const lk_request *request, const lk_reading *reading, const lk_sums *s,
                             double *cumulants, int order) {
    const double std = sqrt(cumulants[2]);
    for (int r = 3; r <= order; r++) {
        cumulants[r] = standardized(cumulants[r], std, r);
    }
    for (int i = 0; i < request->fields; i++) {
        const lk_expansion expansion = lk_expansion_of(request->spec.q[i], request->z[i]);
        /* Every quantile of a constant is that constant. */
        const double w = std == 0 ? 0 : lk_expand(&expansion, cumulants, order);
        if (s->enough && lk_expansion_fails(&expansion, cumulants, order, w, s->count)) {
            lk_warn_of_expansion();
        }
        reading->out[i * reading->field_stride] =
            lk_result(lk_has_weight(s), lk_mean_of(s, 0) + std * s->unit[0] * w);
    }
}

/* The mean of x^order, from central moments. */
static double raw_from_central(const lk_sums *s, const double *moments, int order) {
    const double mean = lk_mean_of(s, 0);
    const double unit = lk_floor_power_of_two(fmax(fabs(mean), s->unit[0]));
    double about_zero[LK_MAX_ORDER + 1] = {1};
    double terms[LK_MAX_ORDER + 1] = {1};
    for (int k = 1; k <= order; k++) {
        about_zero[k] = s->unit[0] / unit == 0 ? 0 : in_units(moments[k], s->unit[0] / unit, k);
        terms[k] = fabs(about_zero[k]);
    }
    lk_shift_sums(about_zero, order, mean / unit);
    lk_shift_sums(terms, order, fabs(mean / unit));
    /* The terms can be up to 3^order times the moment of |x|, which the even order bounds. */
    const int even = order - order % 2;
    if (order > LK_MAX_JOINED_ORDER &&
        0x1p-52 * terms[order] > 1e-6 * pow(fmax(about_zero[even], 0), (double)order / even)) {
        lk_warn("a state derives raw moments from central ones, which leaves this one with fewer "
                "than 6 digits; compute it from the rows, with moment");
    }
    return in_units(about_zero[order], unit, order);
}

/* One moment of the requested kind. `nonfinite` is the center if the values include an infinity or
 * a NaN, and otherwise NULL. */
static double moment_of(const lk_request *request, const lk_sums *s, const double *moments,
                        const double *cumulants, bool raw, const lk_center *nonfinite, int order) {
    const lk_settings settings = lk_settings_of(&request->options);
    const double mean = lk_mean_of(s, 0);
    const int kind = request->options.kind;
    const double value = kind >= LK_CUMULANT ? cumulants[order] : moments[order];
    if (lk_is_standardized(kind)) {
        const double std = sqrt(lk_divide_by_dof(s, &settings, s->s2, settings.ddof));
        const bool of_mean = kind == LK_STANDARDIZED_CUMULANT && order == 1;
        return lk_result(lk_size_exceeds(s, &settings, settings.ddof),
                         of_mean ? mean / (std * s->unit[0]) : standardized(value, std, order));
    }
    double result = kind == LK_CUMULANT && order == 1 ? mean : in_units(value, s->unit[0], order);
    if (kind == LK_RAW && nonfinite != NULL) {
        result = order % 2 == 1 ? mean : fabs(nonfinite->least) + fabs(nonfinite->greatest);
    } else if (kind == LK_RAW && !raw) {
        result = raw_from_central(s, moments, order);
    }
    return lk_result(lk_has_weight(s), result);
}

/* Write the results of LK_OF_MOMENT or LK_OF_APPROX_QUANTILE. sums[k - 1] is the sum of the k-th
 * powers. */
static void finalize_powers(const lk_request *request, const lk_reading *reading, const lk_sums *s,
                            const double *sums, const lk_center *nonfinite) {
    const lk_moment_spec *spec = &request->spec;
    const int order = (int)lk_min(request->form.order, reading->form.order);
    double moments[LK_MAX_ORDER + 1];
    double cumulants[LK_MAX_ORDER + 1];
    moments[0] = 1;
    moments[1] = moments[2] = cumulants[1] = cumulants[2] = 0;
    for (int k = 1; k <= order; k++) {
        moments[k] = nonfinite == NULL ? sums[k - 1] / lk_scaled_weight(s) : NAN;
    }
    if (spec->statistic == LK_OF_APPROX_QUANTILE || request->options.kind >= LK_CUMULANT) {
        lk_cumulants_of(moments, order, cumulants);
    }
    if (spec->statistic == LK_OF_APPROX_QUANTILE) {
        approx_quantiles(request, reading, s, cumulants, order);
        return;
    }
    for (int i = 0; i < spec->n_orders; i++) {
        reading->out[i * reading->field_stride] = moment_of(
            request, s, moments, cumulants, reading->form.raw, nonfinite, (int)spec->orders[i]);
    }
}

/* Unpack a state for the formulas of formulas.h. */
LK_INLINE lk_sums sums_of(const lk_reading *reading, int columns, const double *state) {
    const lk_form form = reading->form;
    const double *powers = state + lk_sums_start(form);
    lk_sums s = {.count = state[LK_ROWS],
                 .weight = state[LK_WEIGHT],
                 .squared_weights = state[LK_SQUARED_WEIGHTS],
                 .weight_scale = lk_weight_scale(state[LK_WEIGHT]),
                 .own = reading->own,
                 .enough = state[LK_ROWS] >= (double)reading->min_samples,
                 .scaled = true};
    bool finite = true;
    for (int i = 0; i < columns; i++) {
        const lk_center center = lk_center_of(state, reading->columns[i]);
        s.unit[i] = lk_unit(form, center);
        s.base[i] = center.mean;
        s.offset[i] = center.mean_low;
        if (!lk_center_is_finite(center)) {
            finite = false;
            s.total = s.base[i] = lk_nonfinite_mean(center);
        } else if (form.raw && s.weight > 0) {
            s.base[i] = powers[0] / lk_scaled_weight(&s) * s.unit[i];
            s.total = ldexp(powers[0], ilogb(s.unit[i]) - ilogb(s.weight_scale));
        }
    }
    if (!finite) {
        s.s2 = s.s3 = s.s4 = s.sxy = s.syy = NAN;
    } else if (form.order >= 2) {
        s.s2 = state[lk_product_at(form, reading->columns[0], reading->columns[0])];
        s.sxy = state[lk_product_at(form, reading->columns[0], reading->columns[columns > 1])];
        s.syy = state[lk_product_at(form, reading->columns[columns > 1],
                                    reading->columns[columns > 1])];
        s.s3 = form.order >= 3 ? powers[2] : 0;
        s.s4 = form.order >= 4 ? powers[3] : 0;
    }
    return s;
}

void lk_finalize(const lk_request *request, const lk_reading *reading, const double *state) {
    lk_sums s = sums_of(reading, request->form.columns, state);
    s.sampling = request->form.sampling;
    if (request->spec.statistic >= LK_OF_MOMENT) {
        const lk_center center = lk_center_of(state, 0);
        finalize_powers(request, reading, &s, state + lk_sums_start(reading->form),
                        lk_center_is_finite(center) ? NULL : &center);
        return;
    }
    const lk_settings settings = lk_settings_of(&request->options);
    double fields[LK_MAX_VECTOR_FIELDS] = {0};
    lk_finalize_sums(request->spec.statistic, &s, &settings, fields);
    for (int i = 0; i < request->fields; i++) {
        reading->out[i * reading->field_stride] = fields[i];
    }
}

LK_INLINE void finalize_cells(lk_moment_statistic statistic, const lk_request *request,
                              lk_reading reading, const double *state) {
    const lk_settings settings = lk_settings_of(&request->options);
    const int64_t width = reading.form.columns;
    reading.form = (lk_form){reading.form.columns, 2}; /* What is constant is compiled away. */
    for (int i = 0; i < width; i++) {
        for (int j = 0; j <= i; j++) {
            reading.columns[0] = i;
            reading.columns[1] = j;
            lk_sums s = sums_of(&reading, 2, state);
            s.sampling = request->form.sampling;
            double cell;
            lk_finalize_sums(statistic, &s, &settings, &cell);
            reading.out[(i * width + j) * reading.field_stride] = cell;
            reading.out[(j * width + i) * reading.field_stride] = cell;
        }
    }
}

void lk_finalize_matrix(const lk_request *request, const lk_reading *reading, const double *state) {
    if (request->spec.statistic == LK_OF_COV) {
        finalize_cells(LK_OF_COV, request, *reading, state);
    } else {
        finalize_cells(LK_OF_CORR, request, *reading, state);
    }
}
