#include "stats/moments/rounding.h"

#include "core/warning.h"
#include "stats/moments/origin.h"

static const double ROUNDING = 0x1p-52;
static const double TOLERATED = 1e-6;

enum { OF_WEIGHT, OF_SQUARED_WEIGHTS, FIRST_COLUMN };

/* The errors of one column. */
typedef struct column_errors {
    double below;
    double above;
    double of_order[LK_MAX_ORDER + 1]; /* Order 0 is the weight. */
} column_errors;

static double *place_of(const lk_moments *moments, int column) {
    return moments->errors + FIRST_COLUMN + (int64_t)column * (2 + moments->form.order);
}

static column_errors errors_of(const lk_moments *moments, int column) {
    const double *from = place_of(moments, column);
    column_errors found = {from[0], from[1], {moments->errors[OF_WEIGHT]}};
    memcpy(found.of_order + 1, from + 2, (size_t)moments->form.order * sizeof *from);
    return found;
}

static void set_errors(lk_moments *moments, int column, const column_errors *errors) {
    double *to = place_of(moments, column);
    to[0] = errors->below;
    to[1] = errors->above;
    memcpy(to + 2, errors->of_order + 1, (size_t)moments->form.order * sizeof *to);
}

/* Turn the errors into the most that they can amount to about the present mean. */
static void move_to_mean(column_errors *errors, int order) {
    lk_shift_sums(errors->of_order, order, fmax(errors->below, errors->above));
    errors->below = errors->above = 0;
}

double lk_unknown_bound(double mean) {
    return nextafter(fmin(0x1p60 * lk_floor_power_of_two(fmax(fabs(mean), 1)), 0x1p1023), INFINITY);
}

static bool range_is_unknown(lk_center center) {
    return center.least == -center.greatest &&
           center.greatest == lk_unknown_bound(0x1p-60 * center.greatest);
}

/* For each order, about the weighted sum of |x - mean|^k. The state has it for even orders, and for
 * odd ones it is estimated from the order below. */
static void absolute_sums(const lk_moments *moments, int column, double *sums) {
    const lk_form form = moments->form;
    const double *state = moments->state;
    const lk_center center = lk_center_of(state, column);
    const double weight = sums[0] = state[LK_WEIGHT];
    for (int k = 2; k <= form.order; k++) {
        const int64_t at =
            k == 2 ? lk_product_at(form, column, column) : lk_sums_start(form) + k - 1;
        const double own = fabs(state[at]) * lk_floor_power_of_two(weight);
        sums[k] = k % 2 == 0 ? own : fmax(own, weight * pow(sums[k - 1] / weight, k / (k - 1.0)));
    }
    sums[1] = form.order >= 2                  ? sqrt(weight) * sqrt(sums[2])
              : range_is_unknown(center)       ? weight * fabs(center.mean) / lk_unit(form, center)
              : center.least < center.greatest ? weight
                                               : 0;
}

static void change_unit(double *of_order, int order, double ratio) {
    double factor = 1;
    for (int k = 1; k <= order; k++) {
        factor *= ratio;
        of_order[k] *= factor;
    }
}

static column_errors combined_column(const lk_moments *const *parts, double sign, int column,
                                     lk_history history) {
    const lk_form form = parts[0]->form;
    const lk_joined_column joined =
        lk_join_column(form, parts[0]->state, parts[1]->state, sign, column);
    const double weight = parts[0]->state[LK_WEIGHT] + sign * parts[1]->state[LK_WEIGHT];
    column_errors out = {0};
    for (int p = 0; p < 2 && lk_center_is_finite(joined.center); p++) {
        double terms[LK_MAX_ORDER + 1];
        absolute_sums(parts[p], column, terms);
        change_unit(terms, form.order, joined.ratio[p]);
        lk_shift_sums(terms, form.order, fabs(joined.shift[p]));

        column_errors old = errors_of(parts[p], column);
        change_unit(old.of_order, form.order, joined.ratio[p]);
        if (parts[p]->history != LK_ACCURATE) {
            old.below = old.below * joined.ratio[p] - joined.shift[p];
            old.above = old.above * joined.ratio[p] + joined.shift[p];
        }
        /* The means of a growing state's first rows lay far out, where its later and larger errors
         * were not made. So the distances start afresh whenever the weight has doubled. */
        if (history == LK_HIGH_JOINS &&
            lk_floor_power_of_two(weight) > lk_floor_power_of_two(terms[0])) {
            move_to_mean(&old, form.order);
        }
        out.below = fmax(out.below, old.below);
        out.above = fmax(out.above, old.above);
        for (int k = 1; k <= form.order; k++) {
            out.of_order[k] = hypot(out.of_order[k], hypot(old.of_order[k], ROUNDING * terms[k]));
        }
    }
    return out;
}

/* Whole weights add up exactly, unless their sum is so large that it is whole by rounding. */
static double rounding_of_weight(const lk_moments *moments) {
    const double weight = moments->state[LK_WEIGHT];
    return weight == floor(weight) && weight < 0x1p44 ? 0 : ROUNDING * weight;
}

static void combine_weight_errors(const lk_moments *const *parts, lk_moments *out) {
    double of_weight = 0;
    double of_squares = 0;
    for (int p = 0; p < 2; p++) {
        const double *state = parts[p]->state;
        const double root = parts[p]->form.sampling ? sqrt(ROUNDING * state[LK_SQUARED_WEIGHTS]) *
                                                          lk_floor_power_of_two(state[LK_WEIGHT])
                                                    : 0;
        of_weight =
            hypot(of_weight, hypot(parts[p]->errors[OF_WEIGHT], rounding_of_weight(parts[p])));
        of_squares = hypot(of_squares, hypot(parts[p]->errors[OF_SQUARED_WEIGHTS], root));
    }
    out->errors[OF_WEIGHT] = of_weight;
    out->errors[OF_SQUARED_WEIGHTS] = of_squares;
}

void lk_combine_errors(const lk_moments *a, const lk_moments *b, double sign, lk_moments *out) {
    const lk_moments *const parts[] = {a, b};
    const bool both_have_weight = a->state[LK_WEIGHT] > 0 && b->state[LK_WEIGHT] > 0;
    lk_history history = a->history > b->history ? a->history : b->history;
    if (both_have_weight && sign < 0) {
        history = LK_SUBTRACTIONS;
    } else if (both_have_weight && history == LK_ACCURATE && a->form.order > LK_MAX_JOINED_ORDER) {
        history = LK_HIGH_JOINS;
    }
    for (int column = 0; history != LK_ACCURATE && column < a->form.columns; column++) {
        const column_errors errors = both_have_weight
                                         ? combined_column(parts, sign, column, history)
                                         : errors_of(b->state[LK_WEIGHT] > 0 ? b : a, column);
        set_errors(out, column, &errors);
    }
    if (history != LK_ACCURATE) {
        combine_weight_errors(parts, out);
    }
    out->history = history;
}

void lk_errors_without_weight(const lk_moments *all, const lk_moments *part, double rows,
                              lk_moments *out) {
    combine_weight_errors((const lk_moments *const[]){all, part}, out);
    const double of_weight = rows == 0 ? 0 : out->errors[OF_WEIGHT];
    memset(out->errors, 0, (size_t)lk_errors_size(out->form) * sizeof *out->errors);
    out->errors[OF_WEIGHT] = of_weight;
    out->history = of_weight > 0 ? LK_SUBTRACTIONS : LK_ACCURATE;
}

void lk_errors_of_one_row(lk_moments *moments) {
    for (int column = 0; column < moments->form.columns; column++) {
        column_errors errors = errors_of(moments, column);
        move_to_mean(&errors, 1);
        set_errors(moments, column, &(column_errors){.of_order = {0, errors.of_order[1]}});
    }
}

/* A bit for each order, from 0 for the weight, that has too few digits left in some column. */
static uint64_t lost_orders(const lk_moments *moments) {
    const lk_form form = moments->form;
    const double *state = moments->state;
    const double weight = state[LK_WEIGHT];
    const double of_squares = moments->errors[OF_SQUARED_WEIGHTS] * lk_weight_scale(weight);
    if (moments->errors[OF_WEIGHT] > TOLERATED * weight ||
        (form.sampling && of_squares * of_squares > TOLERATED * state[LK_SQUARED_WEIGHTS])) {
        return UINT64_MAX;
    }
    uint64_t lost = 0;
    for (int column = 0; column < form.columns && weight > 0; column++) {
        const lk_center center = lk_center_of(state, column);
        column_errors errors = errors_of(moments, column);
        double sizes[LK_MAX_ORDER + 1];
        move_to_mean(&errors, form.order);
        absolute_sums(moments, column, sizes);
        /* The mean is judged against the mean of |x|, as far as that is known. */
        const bool has_spread = form.order >= 2 && sizes[2] > 2 * errors.of_order[2];
        sizes[1] =
            fmax(has_spread ? sizes[1] : 0, weight * (fabs(center.mean) / lk_unit(form, center)));
        for (int k = 1; k <= form.order && lk_center_is_finite(center); k++) {
            lost |= (uint64_t)(errors.of_order[k] > TOLERATED * sizes[k]) << k;
        }
    }
    return lost;
}

void lk_judge_removal(const lk_moments *moments) {
    const uint64_t lost = moments->history == LK_ACCURATE ? 0 : lost_orders(moments);
    if (lost & (1U << 0 | 1U << 2)) {
        lk_warn("what was removed held nearly all of the spread or weight, so the rest is known to "
                "fewer than 6 digits; unless it is constant, build the state again");
    } else if (lost & 1U << 1) {
        lk_warn("what was removed was far larger than the rest, so the mean is known to fewer than "
                "6 digits; build the state again");
    }
}

void lk_judge_reading(const lk_moments *moments, int order) {
    /* Central moments do not need the mean to be accurate relative to its own size. */
    const uint64_t needed = order == 1 ? 3 : (UINT64_C(2) << order) - 3;
    if (moments->history == LK_ACCURATE || (lost_orders(moments) & needed) == 0) {
        return;
    }
    lk_warn(moments->history == LK_SUBTRACTIONS
                ? "the rows removed from this state have left this statistic with fewer than 6 "
                  "digits; unless the rest is constant, build the state again"
                : "joining parts whose means lie far apart has left this high moment with fewer "
                  "than 6 digits; compute it from all rows at once");
}
