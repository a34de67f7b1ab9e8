/* Moving the parameter off its estimate pulls one arm's mean down and the other's up, with one
 * multiplier lambda between them. The constraint says that the weighted gaps of the arms from the
 * ends of their ranges sum to the slack: the distance of the null from the edge of what is
 * feasible. That sum falls as lambda grows, so every problem here is a root of a monotone function.
 */
#include "stats/survival/likelihood.h"

#include "core/error.h"
#include "stats/survival/lagrange.h"

#include <float.h>

/* The last step is taken along a parabola, so it leaves an error of about the cube of this. */
static const double LAST_STEP = 1e-5;
static const double FINEST_TOLERANCE = 1e-7;
/* Below this share of the range, the statistic is linear in the log of the slack. */
static const double LEAST_SLACK = 1e-180;
/* A pull this weak moves nothing. */
static const double LEAST_PULL = 1e-280;

enum { FALLING, RISING, MAX_STEPS = 300 };

/* A constraint on factor[FALLING] * mean[FALLING] - factor[RISING] * mean[RISING]. */
typedef struct constraint {
    const lk_steps *arms[2]; /* NULL stands for a mean fixed at 0. */
    double factor[2];
    lk_pull pulls[2]; /* Of arms that can move. They carry over from one solution to the next. */
    double statistic;
    double lambda;
} constraint;

static double range_of(const lk_steps *arm) { return arm ? arm->greatest - arm->least : 0; }
static double mean_of(const lk_steps *arm) { return arm ? arm->mean : 0; }

static constraint constraint_of(const lk_steps *falling, const lk_steps *rising) {
    constraint made = {.arms = {falling, rising}, .factor = {1, 1}};
    for (int side = FALLING; side <= RISING; side++) {
        if (range_of(made.arms[side]) > 0) {
            made.pulls[side] = lk_pull_of(made.arms[side], side == RISING);
        }
    }
    return made;
}

/* The least value that the constrained combination approaches. */
static double edge_of(const constraint *c) {
    return (c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->least : 0) -
           (c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->greatest : 0);
}

/* The slack and the standard error of the combination at the estimate. */
static double free_slack(const constraint *c) {
    return (c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->above_least : 0) +
           (c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->below_greatest : 0);
}

static double free_se(const constraint *c) {
    return hypot(c->arms[FALLING] ? c->factor[FALLING] * c->arms[FALLING]->se : 0,
                 c->arms[RISING] ? c->factor[RISING] * c->arms[RISING]->se : 0);
}

/* The arms that feel the pull, in units in which their ranges sum to 1. */
typedef struct pulled {
    int count;
    lk_pull *pull[2];
    double weight[2];
    double idle_gap; /* Of an arm that does not. */
} pulled;

static lk_status pull_arms(constraint *c, double unit, double lambda, double tolerance, pulled *out,
                           lk_error *error) {
    *out = (pulled){0};
    for (int side = FALLING; side <= RISING; side++) {
        const lk_steps *arm = c->arms[side];
        const double weight = c->factor[side] * range_of(arm) / unit;
        if (lambda * weight > LEAST_PULL) {
            if (c->pulls[side].lambda == 0 || tolerance < INFINITY) {
                LK_TRY(lk_pull_to(&c->pulls[side], lambda * weight, fmin(tolerance, 0.3), error));
            }
            out->pull[out->count] = &c->pulls[side];
            out->weight[out->count++] = weight;
        } else if (arm != NULL) {
            const double gap = side == RISING ? arm->below_greatest : arm->above_least;
            out->idle_gap += c->factor[side] * gap / unit;
        }
    }
    return LK_OK;
}

/* The arms are seldom at quite the same lambda. Their tangents give a sum of `gap` at `lambda`. */
typedef struct tangent {
    double gap;
    double slope; /* By the log of lambda. */
    double lambda;
    double least_lambda;
    double greatest_lambda;
} tangent;

static bool tangent_of(const pulled *arms, tangent *out) {
    *out = (tangent){.gap = arms->idle_gap, .least_lambda = INFINITY};
    double per_lambda = 0;
    for (int i = 0; i < arms->count; i++) {
        const lk_pull *pull = arms->pull[i];
        if (pull->lambda == 0 || pull->bent) {
            return false;
        }
        const double lambda = pull->lambda / arms->weight[i];
        out->gap += arms->weight[i] * pull->gap;
        out->least_lambda = fmin(out->least_lambda, lambda);
        out->greatest_lambda = fmax(out->greatest_lambda, lambda);
    }
    for (int i = 0; i < arms->count; i++) {
        /* Under a faint pull, rounding can decide a slope's sign. */
        const double slope = -arms->weight[i] * fabs(arms->pull[i]->slope);
        out->slope += slope;
        per_lambda += slope * (out->least_lambda / (arms->pull[i]->lambda / arms->weight[i]));
    }
    out->lambda = out->least_lambda * (per_lambda < 0 ? out->slope / per_lambda : 1);
    return true;
}

/* The statistic at `lambda`, close to the arms' latest points: it rises by -2 lambda d gap. */
static double statistic_near(const pulled *arms, double lambda) {
    double statistic = 0;
    for (int i = 0; i < arms->count; i++) {
        lk_pull *pull = arms->pull[i];
        const double wanted = lambda * arms->weight[i];
        statistic += lk_pull_statistic(pull) +
                     (wanted + pull->lambda) * fabs(pull->slope) * (wanted / pull->lambda - 1);
    }
    return statistic;
}

/* Delayed entry can bend an arm's likelihood, so that lambda falls for a while as its mean moves
 * on. The search is then along the seeds of that arm, and the other follows its lambda. */
typedef struct path {
    constraint *c;
    int side;
    double unit;
    double slack;
    /* At the latest seed: */
    pulled arms;
    double lambda;
    double excess; /* Of the gaps over the slack; NaN if that seed is too far out. */
} path;

static lk_status follow(path *on, double seed, lk_error *error) {
    constraint *c = on->c;
    on->excess = NAN;
    if (!lk_pull_from(&c->pulls[on->side], seed)) {
        return LK_OK;
    }
    const double weight = c->factor[on->side] * range_of(c->arms[on->side]) / on->unit;
    on->lambda = c->pulls[on->side].lambda / weight;
    LK_TRY(pull_arms(c, on->unit, on->lambda, FINEST_TOLERANCE, &on->arms, error));
    on->excess = on->arms.idle_gap - on->slack;
    for (int i = 0; i < on->arms.count; i++) {
        const lk_pull *pull = on->arms.pull[i];
        on->excess += pull->lambda > 0 ? on->arms.weight[i] * pull->gap : NAN;
    }
    return lk_poll_if_long(c->arms[on->side]->count, error);
}

/* Close in on the point between two seeds that meets the constraint, and keep it if it is the most
 * likely so far. */
static lk_status close_in(path *on, double loose, double tight, lk_error *error) {
    for (int halvings = 0; halvings < 40; halvings++) {
        const double seed = 0.5 * (loose + tight);
        LK_TRY(follow(on, seed, error));
        *(on->excess > 0 ? &loose : &tight) = seed;
    }
    if (fabs(on->excess) <= LAST_STEP * on->slack) {
        double statistic = 2 * on->lambda * on->excess;
        for (int i = 0; i < on->arms.count; i++) {
            statistic += lk_pull_statistic(on->arms.pull[i]);
        }
        if (!(statistic >= on->c->statistic)) {
            on->c->statistic = fmax(statistic, 0);
            on->c->lambda = on->lambda / on->unit;
        }
    }
    return LK_OK;
}

/* Several points may meet the constraint, so look at every seed from `greatest` down. */
static lk_status solve_bent(path *on, double greatest, lk_error *error) {
    enum { MOST_SEEDS = 4000 };
    const double ratio = 0.8;
    const double nearly_free = 0.999 * (free_slack(on->c) / on->unit - on->slack);
    double seed = greatest;
    bool was_loose = false;
    for (int i = 0; i < MOST_SEEDS; i++, seed *= ratio) {
        LK_TRY(follow(on, seed, error));
        const double excess = on->excess;
        if ((excess > 0) != was_loose) {
            LK_TRY(was_loose ? close_in(on, seed / ratio, seed, error)
                             : close_in(on, seed, seed / ratio, error));
            was_loose = !was_loose;
        }
        if (excess > nearly_free) {
            break;
        }
    }
    return LK_OK;
}

static bool is_delayed(const constraint *c) {
    return c->pulls[FALLING].looked || c->pulls[RISING].looked;
}

/* The arm that is known to bend, or else one that may. A restricted mean bends only as it rises. */
static int bent_side(const constraint *c) {
    const bool only_falling = c->pulls[FALLING].bent && !c->pulls[RISING].bent;
    return only_falling || !c->pulls[RISING].looked ? FALLING : RISING;
}

/* Set the constraint's statistic and lambda for a slack. */
static lk_status solve(constraint *c, double given_slack, lk_error *error) {
    const double estimated = free_slack(c);
    c->lambda = 0;
    c->statistic = given_slack < 0 || (given_slack == 0 && estimated > 0) ? INFINITY : 0;
    if (given_slack <= 0 || given_slack >= estimated) {
        return LK_OK;
    }
    double unit = 0;
    double n = 0;
    double noise = 4 * DBL_EPSILON; /* In a sum of gaps, as a share of it. */
    for (int side = FALLING; side <= RISING; side++) {
        if (c->arms[side] != NULL) {
            unit += c->factor[side] * range_of(c->arms[side]);
            n += c->arms[side]->n;
            LK_TRY(lk_pull_look_for_bends(&c->pulls[side], error));
            noise += DBL_EPSILON * sqrt((double)c->arms[side]->count);
        }
    }
    const double slack = fmax(given_slack / unit, LEAST_SLACK);
    const double se = free_se(c) / unit;
    double low = 0;
    double high = 2 * n / slack; /* Lambda times the gap stays below the number of subjects. */
    /* Near the estimate, the gap falls by lambda times Greenwood's variance. */
    double lambda = (estimated - given_slack) / unit / se / se * (estimated / unit / slack);
    lambda = lambda < high ? lambda : 0.5 * high;
    double tolerance = INFINITY; /* At first, any points that the arms already have will do. */
    c->statistic = NAN;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
        pulled arms;
        tangent at;
        LK_TRY(pull_arms(c, unit, lambda, tolerance, &arms, error));
        /* A bracket that closes far from the constraint has met a bend that was not seen. */
        if (!tangent_of(&arms, &at) ||
            (is_delayed(c) && high - low <= 1e-6 * high && fabs(slack - at.gap) > 1e-4 * slack)) {
            path on = {c, bent_side(c), unit, slack};
            return is_delayed(c) ? solve_bent(&on, 2 * n / slack, error) : LK_OK;
        }
        if (arms.count == 0) {
            c->statistic = 0;
            break;
        }
        const bool met = fabs(slack - at.gap) <= noise * slack || high - low <= 1e-6 * high;
        const double step = met ? 0 : (slack - at.gap) / at.slope;
        const double root = at.lambda * (1 + step);
        if (fmax(at.greatest_lambda - root, root - at.least_lambda) <= LAST_STEP * at.lambda) {
            const double beyond =
                slack > LEAST_SLACK ? 0 : log(slack) + log(unit) - log(given_slack);
            c->statistic = statistic_near(&arms, root) + 2 * root * slack * beyond;
            c->lambda = root / unit;
            break;
        }
        if (at.gap > slack) {
            low = fmax(low, at.least_lambda);
        } else {
            high = fmin(high, at.greatest_lambda);
        }
        /* Far out the gap falls as 1 / lambda, so take Newton's step on its reciprocal. */
        lambda = at.lambda * (1 + step * (at.gap / slack));
        if (!met && (!(lambda > low && lambda < high) || (steps > 8 && steps % 2 == 0))) {
            lambda = low > 0 ? sqrt(low) * sqrt(high) : 0.125 * high;
        }
        tolerance = fmax(0.1 * fmin(fabs(lambda / at.lambda - 1), 3), FINEST_TOLERANCE);
    }
    return LK_OK;
}

lk_status lk_likelihood_test(const lk_parameter *parameter, double null, double *statistic,
                             lk_error *error) {
    const lk_steps *arms[2] = {parameter->other, parameter->reference};
    /* The null is factors[0] mean[0] - factors[1] mean[1] = shift, with neither factor above 1. */
    const double factors[2] = {parameter->ratio && null > 1 ? 1 / null : 1,
                               parameter->ratio && null < 1 ? null : 1};
    const double shift = parameter->ratio ? 0 : null;
    const int falling = factors[0] * mean_of(arms[0]) - factors[1] * mean_of(arms[1]) < shift;
    constraint c = constraint_of(arms[falling], arms[!falling]);
    c.factor[FALLING] = factors[falling];
    c.factor[RISING] = factors[!falling];
    LK_TRY(solve(&c, (falling ? -shift : shift) - edge_of(&c), error));
    *statistic = c.statistic;
    return LK_OK;
}

/* The ratio of the falling mean to the rising one that has this slack. */
static double ratio_at(const lk_steps *falling, const lk_steps *rising, double slack) {
    return (falling->least + slack) / rising->greatest;
}

/* The lower limit of the falling mean less the rising one, or over it. Newton's method runs on the
 * root of the statistic against the log of the slack, which is nearly straight at both ends. */
static lk_status lower_limit(const lk_steps *falling, const lk_steps *rising, bool ratio, double q,
                             double *limit, lk_error *error) {
    constraint c = constraint_of(falling, rising);
    c.factor[RISING] = ratio ? falling->mean / rising->mean : 1;
    const double estimated = free_slack(&c);
    const double margin = q * free_se(&c) * (ratio ? rising->greatest / rising->mean : 1);
    double low = 0;
    double high = estimated;
    double slack = estimated > 0 ? estimated / (1 + margin / estimated) : 0;
    for (int steps = 0; slack > LEAST_SLACK * estimated && slack < estimated; steps++) {
        c.factor[RISING] = ratio ? ratio_at(falling, rising, slack) : 1;
        LK_TRY(solve(&c, slack, error));
        if (isnan(c.statistic) || steps == MAX_STEPS) {
            *limit = NAN;
            return LK_OK;
        }
        /* A ratio's factor moves with the slack, and takes back part of the move. */
        const double rising_gap = c.pulls[RISING].gap * range_of(rising);
        const double kept = ratio ? 1 - rising_gap / rising->greatest : 1;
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
        const bool inside = next > low && next < high && (steps < 10 || steps % 2 == 1 || low == 0);
        slack = inside ? next : low > 0 ? sqrt(low) * sqrt(high) : 0.5 * high;
    }
    slack = slack > LEAST_SLACK * estimated ? slack : 0;
    *limit = ratio ? ratio_at(falling, rising, slack) : edge_of(&c) + slack;
    return LK_OK;
}

lk_status lk_likelihood_interval(const lk_parameter *parameter, double q, double *lower,
                                 double *upper, lk_error *error) {
    const lk_steps *other = parameter->other;
    const lk_steps *reference = parameter->reference;
    const bool ratio = parameter->ratio && reference != NULL;
    double mirrored; /* The upper limit is the lower one with the arms exchanged. */
    LK_TRY(lower_limit(other, reference, ratio, q, lower, error));
    LK_TRY(lower_limit(reference, other, ratio, q, &mirrored, error));
    *upper = ratio ? 1 / mirrored : 0 - mirrored;
    *upper = isnan(mirrored) ? NAN : *upper;
    return LK_OK;
}
