/* Empirical likelihood tests and intervals, on top of the Lagrange solver.
 *
 * To move the parameter off its estimate, one arm's mean must fall and the other's rise, with one
 * Lagrange multiplier lambda for both. The slack is how far the null lies from the boundary of the
 * feasible values. The constraint says that the weighted distances of the arms' means from the ends
 * of their ranges sum to the slack. That sum falls as lambda grows, so every problem here is to
 * find the root of a monotone function. */
#include "stats/survival/likelihood.h"

#include "core/error.h"
#include "stats/survival/lagrange.h"

#include <float.h>

/* The last step is taken along a parabola, so it leaves an error of about the cube of this. */
static const double LAST_STEP = 1e-5;
static const double FINEST_TOLERANCE = 1e-7;
/* Below this fraction of the range, the statistic is linear in the log of the slack. */
static const double LEAST_SLACK = 1e-180;
/* A smaller multiplier than this changes nothing. */
static const double LEAST_LAMBDA = 1e-280;

/* The solver starts from the probability of the tail, so that must not underflow. If it is below
 * the first of these, the curve is cut where it falls below the second. */
static const double LEAST_TAIL_MASS = 1e-250;
static const double NEGLIGIBLE_SURVIVAL = 1e-200;

enum { FALLING, RISING, MAX_ITERATIONS = 300 };

/* A constraint on factor[FALLING] * mean[FALLING] - factor[RISING] * mean[RISING]. */
typedef struct constraint {
    const lk_km_mean *arms[2]; /* NULL stands for a mean fixed at 0. */
    double factor[2];
    lk_lagrange solvers[2]; /* Of the arms that can move. Each solution starts from the last. */
    double statistic;
    double lambda;
} constraint;

static double range_of(const lk_km_mean *arm) { return arm ? arm->greatest - arm->least : 0; }
static double mean_of(const lk_km_mean *arm) { return arm ? arm->mean : 0; }

static constraint constraint_of(const lk_km_mean *falling, const lk_km_mean *rising) {
    constraint made = {.arms = {falling, rising}, .factor = {1, 1}};
    for (int side = FALLING; side <= RISING; side++) {
        if (range_of(made.arms[side]) > 0) {
            made.solvers[side] = lk_lagrange_of(made.arms[side], side == RISING);
        }
    }
    return made;
}

/* The least value that the constrained combination approaches. */
static double lower_bound_of(const constraint *c) {
    return (c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->least : 0) -
           (c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->greatest : 0);
}

/* The slack and the standard error of the combination at the estimate. */
static double slack_at_estimate(const constraint *c) {
    return (c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->above_least : 0) +
           (c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->below_greatest : 0);
}

static double se_at_estimate(const constraint *c) {
    return hypot(c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->se : 0,
                 c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->se : 0);
}

/* The arms whose multiplier is large enough to move them, in units in which the ranges of both arms
 * sum to 1. */
typedef struct active_arms {
    int count;
    lk_lagrange *solver[2];
    double weight[2];
    double inactive_distance; /* The distance of an arm that does not move. */
} active_arms;

static lk_status solve_arms(constraint *c, double unit, double lambda, double tolerance,
                            active_arms *out, lk_error *error) {
    *out = (active_arms){0};
    for (int side = FALLING; side <= RISING; side++) {
        const lk_km_mean *arm = c->arms[side];
        const double weight = c->factor[side] * range_of(arm) / unit;
        if (lambda * weight > LEAST_LAMBDA) {
            if (c->solvers[side].lambda == 0 || tolerance < INFINITY) {
                LK_TRY(lk_lagrange_solve(&c->solvers[side], lambda * weight, fmin(tolerance, 0.3),
                                         error));
            }
            out->solver[out->count] = &c->solvers[side];
            out->weight[out->count++] = weight;
        } else if (arm != NULL) {
            const double distance = side == RISING ? arm->below_greatest : arm->above_least;
            out->inactive_distance += c->factor[side] * distance / unit;
        }
    }
    return LK_OK;
}

/* The two solvers are seldom at exactly the same lambda. Extrapolated linearly to the common
 * `lambda`, their distances sum to `distance`. */
typedef struct tangent {
    double distance;
    double slope; /* By the log of lambda. */
    double lambda;
    double least_lambda;
    double greatest_lambda;
} tangent;

static bool tangent_of(const active_arms *arms, tangent *out) {
    *out = (tangent){.distance = arms->inactive_distance, .least_lambda = INFINITY};
    double per_lambda = 0;
    for (int i = 0; i < arms->count; i++) {
        const lk_lagrange *solver = arms->solver[i];
        if (solver->lambda == 0 || solver->non_concave) {
            return false;
        }
        const double lambda = solver->lambda / arms->weight[i];
        out->distance += arms->weight[i] * solver->distance;
        out->least_lambda = fmin(out->least_lambda, lambda);
        out->greatest_lambda = fmax(out->greatest_lambda, lambda);
    }
    for (int i = 0; i < arms->count; i++) {
        /* For a tiny lambda, rounding can give the slope the wrong sign. */
        const double slope = -arms->weight[i] * fabs(arms->solver[i]->slope);
        out->slope += slope;
        per_lambda += slope * (out->least_lambda / (arms->solver[i]->lambda / arms->weight[i]));
    }
    out->lambda = out->least_lambda * (per_lambda < 0 ? out->slope / per_lambda : 1);
    return true;
}

/* The statistic at a `lambda` close to the arms' latest solutions. Its derivative by the distance
 * is -2 lambda. */
static double statistic_near(const active_arms *arms, double lambda) {
    double statistic = 0;
    for (int i = 0; i < arms->count; i++) {
        lk_lagrange *solver = arms->solver[i];
        const double wanted = lambda * arms->weight[i];
        statistic += lk_lagrange_statistic(solver) + (wanted + solver->lambda) *
                                                         fabs(solver->slope) *
                                                         (wanted / solver->lambda - 1);
    }
    return statistic;
}

/* Delayed entry can make an arm's likelihood non-concave, so that lambda falls for a while as the
 * mean moves on. The search then runs over that arm's starting mass, and the other arm is solved
 * for the lambda that results. */
typedef struct path_search {
    constraint *c;
    int side;
    double unit;
    double slack;
    /* At the latest starting mass: */
    active_arms arms;
    double lambda;
    double excess; /* The distances less the slack; NaN if that mass has no solution. */
} path_search;

static lk_status evaluate_path(path_search *search, double start_mass, lk_error *error) {
    constraint *c = search->c;
    search->excess = NAN;
    if (!lk_lagrange_shoot(&c->solvers[search->side], start_mass)) {
        return LK_OK;
    }
    const double weight = c->factor[search->side] * range_of(c->arms[search->side]) / search->unit;
    search->lambda = c->solvers[search->side].lambda / weight;
    LK_TRY(solve_arms(c, search->unit, search->lambda, FINEST_TOLERANCE, &search->arms, error));
    search->excess = search->arms.inactive_distance - search->slack;
    for (int i = 0; i < search->arms.count; i++) {
        const lk_lagrange *solver = search->arms.solver[i];
        search->excess += solver->lambda > 0 ? search->arms.weight[i] * solver->distance : NAN;
    }
    return lk_poll_if_long(c->arms[search->side]->count, error);
}

/* Bisect between a starting mass whose excess is `above` 0 and one whose excess is `below`. Keep
 * the solution if it is the most likely so far. */
static lk_status bisect_path(path_search *search, double above, double below, lk_error *error) {
    for (int halvings = 0; halvings < 40; halvings++) {
        const double start_mass = 0.5 * (above + below);
        LK_TRY(evaluate_path(search, start_mass, error));
        *(search->excess > 0 ? &above : &below) = start_mass;
    }
    if (fabs(search->excess) <= LAST_STEP * search->slack) {
        double statistic = 2 * search->lambda * search->excess;
        for (int i = 0; i < search->arms.count; i++) {
            statistic += lk_lagrange_statistic(search->arms.solver[i]);
        }
        if (!(statistic >= search->c->statistic)) {
            search->c->statistic = fmax(statistic, 0);
            search->c->lambda = search->lambda / search->unit;
        }
    }
    return LK_OK;
}

/* Several solutions may meet the constraint, so scan a geometric grid of starting masses from
 * `greatest` down. */
static lk_status solve_non_concave(path_search *search, double greatest, lk_error *error) {
    enum { MAX_GRID_POINTS = 4000 };
    const double ratio = 0.8;
    const double near_estimate =
        0.999 * (slack_at_estimate(search->c) / search->unit - search->slack);
    double start_mass = greatest;
    bool was_above = false;
    for (int i = 0; i < MAX_GRID_POINTS; i++, start_mass *= ratio) {
        LK_TRY(evaluate_path(search, start_mass, error));
        const double excess = search->excess;
        if ((excess > 0) != was_above) {
            LK_TRY(was_above ? bisect_path(search, start_mass / ratio, start_mass, error)
                             : bisect_path(search, start_mass, start_mass / ratio, error));
            was_above = !was_above;
        }
        if (excess > near_estimate || start_mass < DBL_MIN) {
            break;
        }
    }
    return LK_OK;
}

static bool is_delayed(const constraint *c) {
    return c->solvers[FALLING].concavity_checked || c->solvers[RISING].concavity_checked;
}

/* The arm that is known to be non-concave, or else one that may be. The likelihood of a restricted
 * mean can be non-concave only where the mean rises. */
static int non_concave_side(const constraint *c) {
    const bool only_falling = c->solvers[FALLING].non_concave && !c->solvers[RISING].non_concave;
    return only_falling || !c->solvers[RISING].concavity_checked ? FALLING : RISING;
}

/* Set the constraint's statistic and lambda for a slack. */
static lk_status solve(constraint *c, double given_slack, lk_error *error) {
    const double estimated = slack_at_estimate(c);
    c->lambda = 0;
    c->statistic = given_slack < 0 || (given_slack == 0 && estimated > 0) ? INFINITY : 0;
    if (given_slack <= 0 || given_slack >= estimated) {
        return LK_OK;
    }
    double unit = 0;
    double n = 0;
    double noise = 4 * DBL_EPSILON; /* The relative rounding error of a sum of distances. */
    for (int side = FALLING; side <= RISING; side++) {
        if (c->arms[side] != NULL) {
            unit += c->factor[side] * range_of(c->arms[side]);
            n += c->arms[side]->n;
            LK_TRY(lk_lagrange_check_concavity(&c->solvers[side], error));
            noise += DBL_EPSILON * sqrt((double)c->arms[side]->count);
        }
    }
    const double slack = fmax(given_slack / unit, LEAST_SLACK);
    const double se = se_at_estimate(c) / unit;
    double low = 0;
    double high = 2 * n / slack; /* Lambda times the distance stays below the sample size. */
    /* Near the estimate, the distance falls by lambda times Greenwood's variance. */
    double lambda = (estimated - given_slack) / unit / se / se * (estimated / unit / slack);
    lambda = lambda < high ? lambda : 0.5 * high;
    double tolerance = INFINITY; /* At first, the solvers' existing solutions will do. */
    c->statistic = NAN;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        active_arms arms;
        tangent at;
        LK_TRY(solve_arms(c, unit, lambda, tolerance, &arms, error));
        /* If the bracket closes far from the constraint, the grid missed a non-concave region. */
        if (!tangent_of(&arms, &at) || (is_delayed(c) && high - low <= 1e-6 * high &&
                                        fabs(slack - at.distance) > 1e-4 * slack)) {
            path_search search = {c, non_concave_side(c), unit, slack};
            return is_delayed(c) ? solve_non_concave(&search, 2 * n / slack, error) : LK_OK;
        }
        if (arms.count == 0) {
            c->statistic = 0;
            break;
        }
        const bool met = fabs(slack - at.distance) <= noise * slack || high - low <= 1e-6 * high;
        const double step = met ? 0 : (slack - at.distance) / at.slope;
        const double root = at.lambda * (1 + step);
        if (fmax(at.greatest_lambda - root, root - at.least_lambda) <= LAST_STEP * at.lambda) {
            const double beyond =
                slack > LEAST_SLACK ? 0 : log(slack) + log(unit) - log(given_slack);
            c->statistic = statistic_near(&arms, root) + 2 * root * slack * beyond;
            c->lambda = root / unit;
            break;
        }
        if (at.distance > slack) {
            low = fmax(low, at.least_lambda);
        } else {
            high = fmin(high, at.greatest_lambda);
        }
        /* For a large lambda the distance falls as 1 / lambda, so take Newton's step on its
         * reciprocal. */
        lambda = at.lambda * (1 + step * (at.distance / slack));
        if (!met && (!(lambda > low && lambda < high) || (iteration > 8 && iteration % 2 == 0))) {
            lambda = low > 0 ? sqrt(low) * sqrt(high) : 0.125 * high;
        }
        tolerance = fmax(0.1 * fmin(fabs(lambda / at.lambda - 1), 3), FINEST_TOLERANCE);
    }
    return LK_OK;
}

/* Return `km`, or if its tail underflows a shorter copy in `*shorter`. That holds the later hazards
 * at their estimates, which matters only to a null that is hopelessly far out. Delayed entry can
 * bring a curve so low, because it keeps refilling a small risk set. */
static const lk_km_mean *without_underflow(const lk_km_mean *km, lk_km_mean *shorter) {
    if (km == NULL || km->tail_mass >= LEAST_TAIL_MASS) {
        return km;
    }
    *shorter = *km;
    shorter->count = 0;
    for (double survival = 1; survival >= NEGLIGIBLE_SURVIVAL; shorter->count++) {
        const int64_t i = shorter->count;
        survival *= km->survivors[i] / (km->events[i] + km->survivors[i]);
    }
    lk_km_mean_compute(shorter);
    /* An integrand may grow so fast that even this tail counts. */
    const double change = fabs(shorter->mean - km->mean) + fabs(shorter->se - km->se);
    return change <= 1e-9 * km->se ? shorter : km;
}

/* Whether some curves on the whole of both arms meet the constraint of a null. */
static bool is_feasible(const lk_km_mean *const *arms, const double *factors, double shift) {
    const constraint falling = {.arms = {arms[0], arms[1]}, .factor = {factors[0], factors[1]}};
    const constraint rising = {.arms = {arms[1], arms[0]}, .factor = {factors[1], factors[0]}};
    return lower_bound_of(&falling) < shift && lower_bound_of(&rising) < -shift;
}

lk_status lk_likelihood_test(const lk_parameter *parameter, double null, double *statistic,
                             lk_error *error) {
    const lk_km_mean *whole[2] = {parameter->other, parameter->reference};
    lk_km_mean shorter[2];
    const lk_km_mean *arms[2] = {without_underflow(whole[0], &shorter[0]),
                                 without_underflow(whole[1], &shorter[1])};
    /* The null is factors[0] mean[0] - factors[1] mean[1] = shift, with neither factor above 1. */
    const double factors[2] = {parameter->ratio && null > 1 ? 1 / null : 1,
                               parameter->ratio && null < 1 ? null : 1};
    const double shift = parameter->ratio ? 0 : null;
    const int falling = factors[0] * mean_of(arms[0]) - factors[1] * mean_of(arms[1]) < shift;
    constraint c = constraint_of(arms[falling], arms[!falling]);
    c.factor[FALLING] = factors[falling];
    c.factor[RISING] = factors[!falling];
    LK_TRY(solve(&c, (falling ? -shift : shift) - lower_bound_of(&c), error));
    const bool cut = arms[0] != whole[0] || arms[1] != whole[1];
    *statistic =
        cut && isinf(c.statistic) && is_feasible(whole, factors, shift) ? NAN : c.statistic;
    return LK_OK;
}

/* The ratio of the falling mean to the rising one that has this slack. */
static double ratio_at(const lk_km_mean *falling, const lk_km_mean *rising, double slack) {
    return (falling->least + slack) / rising->greatest;
}

/* The lower limit of the falling mean less the rising one, or over it. Newton's method runs on the
 * root of the statistic against the log of the slack, which is nearly straight at both ends. */
static lk_status lower_limit(const lk_km_mean *falling, const lk_km_mean *rising, bool ratio,
                             double q, double *limit, lk_error *error) {
    constraint c = constraint_of(falling, rising);
    c.factor[RISING] = ratio ? falling->mean / rising->mean : 1;
    const double estimated = slack_at_estimate(&c);
    const double margin = q * se_at_estimate(&c) * (ratio ? rising->greatest / rising->mean : 1);
    double low = 0;
    double high = estimated;
    double slack = estimated > 0 ? estimated / (1 + margin / estimated) : 0;
    for (int iteration = 0; slack > LEAST_SLACK * estimated && slack < estimated; iteration++) {
        c.factor[RISING] = ratio ? ratio_at(falling, rising, slack) : 1;
        LK_TRY(solve(&c, slack, error));
        if (isnan(c.statistic) || iteration == MAX_ITERATIONS) {
            *limit = NAN;
            return LK_OK;
        }
        /* A ratio's factor moves with the slack, and takes back part of the move. */
        const double rising_distance = c.solvers[RISING].distance * range_of(rising);
        const double kept = ratio ? 1 - rising_distance / rising->greatest : 1;
        const double z = sqrt(c.statistic);
        const double step = (z - q) * z / (c.lambda * slack * kept);
        const double next = slack * exp(fmax(step, -50));
        if (z > 0 && fabs(step) * estimated <= 1e-6 * (estimated - slack)) {
            slack = next;
            break;
        }
        *(z > q ? &low : &high) = slack;
        if (high - low <= 4 * DBL_EPSILON * high) {
            break;
        }
        const bool inside =
            next > low && next < high && (iteration < 10 || iteration % 2 == 1 || low == 0);
        slack = inside ? next : low > 0 ? sqrt(low) * sqrt(high) : 0.5 * high;
    }
    slack = slack > LEAST_SLACK * estimated ? slack : 0;
    *limit = ratio ? ratio_at(falling, rising, slack) : lower_bound_of(&c) + slack;
    return LK_OK;
}

lk_status lk_likelihood_interval(const lk_parameter *parameter, double q, double *lower,
                                 double *upper, lk_error *error) {
    lk_km_mean shorter[2];
    const lk_km_mean *other = without_underflow(parameter->other, &shorter[0]);
    const lk_km_mean *reference = without_underflow(parameter->reference, &shorter[1]);
    const bool ratio = parameter->ratio && reference != NULL;
    double mirrored; /* The upper limit is the lower one with the arms exchanged. */
    LK_TRY(lower_limit(other, reference, ratio, q, lower, error));
    LK_TRY(lower_limit(reference, other, ratio, q, &mirrored, error));
    *upper = ratio ? 1 / mirrored : 0 - mirrored;
    *upper = isnan(mirrored) ? NAN : *upper;
    return LK_OK;
}
