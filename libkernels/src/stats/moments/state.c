#include "stats/moments/state.h"

void lk_state_clear(lk_form form, double rows, double *state) {
    memset(state, 0, (size_t)lk_state_size(form) * sizeof *state);
    state[LK_ROWS] = rows;
}

void lk_state_of_row(lk_form form, const lk_center *origin, const double *values, double weight,
                     double *state) {
    lk_state_clear(form, 1, state);
    if (weight == 0) {
        return;
    }
    state[LK_WEIGHT] = weight;
    const double scaled_weight = weight * lk_weight_scale(weight);
    state[LK_SQUARED_WEIGHTS] = form.sampling ? scaled_weight * scaled_weight : 0;
    for (int i = 0; i < form.columns; i++) {
        lk_set_center(state, i,
                      form.raw ? lk_raw_center(origin, values[i], values[i])
                               : (lk_center){values[i], 0, values[i], values[i]});
    }
    const lk_center center = lk_center_of(state, 0);
    if (form.raw && !lk_has_no_deviations(form, center)) {
        const double inverse = lk_power_inverse(lk_unit(form, center));
        const double scaled =
            (values[0] * inverse - center.mean * inverse) - center.mean_low * inverse;
        double term = scaled_weight;
        for (int k = 0; k < form.order; k++) {
            state[lk_sums_start(form) + k] = term *= scaled;
        }
    }
}

/* One of the two states of a join, with its weight expressed in the scale of the result. */
typedef struct part {
    const double *state;
    double scaled_weight; /* Negative if the part is being removed. */
    double factor;        /* Converts its sums from its own weight scale to the result's. */
    double fraction;      /* Its weight over the result's. */
} part;

LK_INLINE void set_parts(const double *a, const double *b, double sign, part *parts) {
    const double weight = a[LK_WEIGHT] + sign * b[LK_WEIGHT];
    const double weight_scale = lk_weight_scale(weight);
    parts[0] = (part){a, a[LK_WEIGHT] * weight_scale,
                      lk_floor_power_of_two(a[LK_WEIGHT]) * weight_scale, a[LK_WEIGHT] / weight};
    parts[1] = (part){b, sign * b[LK_WEIGHT] * weight_scale,
                      sign * lk_floor_power_of_two(b[LK_WEIGHT]) * weight_scale,
                      sign * b[LK_WEIGHT] / weight};
}

LK_INLINE lk_joined_column join_column(lk_form form, const part *parts, int column) {
    const lk_center a = lk_center_of(parts[0].state, column);
    const lk_center b = lk_center_of(parts[1].state, column);
    lk_joined_column out = {
        .center = {.least = a.least < b.least || isnan(a.least) ? a.least : b.least,
                   .greatest =
                       a.greatest > b.greatest || isnan(a.greatest) ? a.greatest : b.greatest}};
    out.center.mean = form.raw ? a.mean : out.center.least;
    out.center.mean_low = form.raw ? a.mean_low : 0;
    if (!lk_center_is_finite(out.center) || lk_has_no_deviations(form, out.center)) {
        return out; /* Either the sums are all 0, or nothing reads them. */
    }
    const double unit = lk_unit(form, out.center);
    const double inverse = lk_power_inverse(unit);
    /* A constant part has no sums to rescale, and multiplying by its tiny unit would be slow. */
    out.ratio[0] = lk_has_no_deviations(form, a) ? 0 : lk_unit(form, a) * inverse;
    out.ratio[1] = lk_has_no_deviations(form, b) ? 0 : lk_unit(form, b) * inverse;
    if (form.raw) {
        return out;
    }
    const double gap = (b.mean * inverse - a.mean * inverse) + (b.mean_low - a.mean_low) * inverse;
    out.shift[0] = -parts[1].fraction * gap;
    out.shift[1] = parts[0].fraction * gap;
    /* The new mean is reached from the heavier part's, because that step is shorter and so has the
     * smaller rounding error. */
    const bool from_a = fabs(parts[0].scaled_weight) >= fabs(parts[1].scaled_weight);
    const lk_center from = from_a ? a : b;
    const double step = from.mean_low - (from_a ? out.shift[0] : out.shift[1]) * unit;
    out.center.mean = from.mean + step;
    out.center.mean_low = lk_two_sum_error(from.mean, step, out.center.mean);
    return out;
}

lk_joined_column lk_join_column(lk_form form, const double *a, const double *b, double sign,
                                int column) {
    part parts[2];
    set_parts(a, b, sign, parts);
    return join_column(form, parts, column);
}

/* Each part's sums are moved to the new mean and added (Pebay 2008, proposition 2.1). */
LK_INLINE void join_powers(lk_form form, const part *parts, double *out) {
    const lk_joined_column column = join_column(form, parts, 0);
    double sums[2][LK_MAX_ORDER + 1];
    for (int p = 0; p < 2; p++) {
        double factor = parts[p].factor;
        sums[p][0] = parts[p].scaled_weight;
        for (int k = 1; k <= form.order; k++) {
            factor *= column.ratio[p];
            sums[p][k] = factor == 0 ? 0 : parts[p].state[lk_sums_start(form) + k - 1] * factor;
        }
        lk_shift_sums(sums[p], form.raw ? 0 : form.order, column.shift[p]);
    }
    lk_set_center(out, 0, column.center);
    for (int k = 1; k <= form.order; k++) {
        out[lk_sums_start(form) + k - 1] = k == 1 && !form.raw ? 0 : sums[0][k] + sums[1][k];
    }
}

LK_INLINE void join_products(lk_form form, const part *parts, double *out) {
    enum { BLOCK = 64 };
    /* The columns are taken from the last to the first, because `out` may be one of the parts: a
     * center is then overwritten only once nothing needs it. */
    for (int end = form.columns; end > 0; end -= BLOCK) {
        const int start = end > BLOCK ? end - BLOCK : 0;
        lk_joined_column rows[BLOCK];
        for (int i = start; i < end; i++) {
            rows[i - start] = join_column(form, parts, i);
        }
        for (int j = 0; j < end; j++) {
            const lk_joined_column other =
                j < start ? join_column(form, parts, j) : rows[j - start];
            for (int i = j < start ? start : j; i < end; i++) {
                const lk_joined_column *own = &rows[i - start];
                const int64_t at = lk_product_at(form, i, j);
                double sum = 0;
                for (int p = 0; p < 2; p++) {
                    const double factor = parts[p].factor * (own->ratio[p] * other.ratio[p]);
                    sum += (factor == 0 ? 0 : parts[p].state[at] * factor) +
                           parts[p].scaled_weight * (own->shift[p] * other.shift[p]);
                }
                out[at] = sum;
            }
        }
        for (int i = start; i < end; i++) {
            lk_set_center(out, i, rows[i - start].center);
        }
    }
}

/* Add the rows of b to those of a if `sign` is 1, or remove them if it is -1. */
static void combine(lk_form form, const double *a, const double *b, double sign, double *out) {
    const double rows = a[LK_ROWS] + sign * b[LK_ROWS];
    const double weight = a[LK_WEIGHT] + sign * b[LK_WEIGHT];
    if (a[LK_WEIGHT] == 0 || b[LK_WEIGHT] == 0) {
        memmove(out, b[LK_WEIGHT] == 0 ? a : b, (size_t)lk_state_size(form) * sizeof *out);
        out[LK_ROWS] = rows;
        return;
    }
    part parts[2];
    set_parts(a, b, sign, parts);
    out[LK_SQUARED_WEIGHTS] =
        form.sampling ? a[LK_SQUARED_WEIGHTS] * parts[0].factor * parts[0].factor +
                            sign * b[LK_SQUARED_WEIGHTS] * parts[1].factor * parts[1].factor
                      : 0;
    /* The common shapes are passed as constants, so that their loops are unrolled. */
    if (form.columns > 1) {
        join_products(form, parts, out);
    } else if (form.order == 2 && !form.raw) {
        join_powers((lk_form){1, 2}, parts, out);
    } else if (form.order == 4 && !form.raw) {
        join_powers((lk_form){1, 4}, parts, out);
    } else {
        join_powers(form, parts, out);
    }
    out[LK_ROWS] = rows;
    out[LK_WEIGHT] = weight;
}

void lk_state_join(lk_form form, const double *a, const double *b, double *out) {
    combine(form, a, b, 1, out);
}

void lk_state_unjoin(lk_form form, const double *all, const double *taken, double *out) {
    combine(form, all, taken, -1, out);
}
