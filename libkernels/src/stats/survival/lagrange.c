/* At the maximum each hazard is events / (at risk - push), where the push is lambda times the sum
 * over later times of probability times (x there - x here). So with the masses lambda * probability
 * as unknowns, the mass of each step follows from those after it. Choose the atom's mass, the seed,
 * and one pass back gives an exact maximum, for the lambda that is the sum of the masses.
 *
 * Every mass grows with the seed, so a bracket finds the seed of any lambda. But a strong pull
 * drives a hazard towards 1, and its mass can then depend on more digits than the seed has. The
 * steps after it are settled by then: they are frozen, and its own mass becomes the seed. */
#include "stats/survival/lagrange.h"

#include "core/error.h"

/* Once the seed is known to RESOLUTION, a mass that grows up to SETTLED_GROWTH times as fast is
 * known to 1e-9, and the likelihood, being at a maximum, to the square of that. */
static const double RESOLUTION = 1e-12;
static const double SETTLED_GROWTH = 1e3;

/* Enough for a restart at every third power of ten, each after a full bisection. */
enum { MAX_PASSES = 8000 };

lk_pull lk_pull_of(const lk_steps *steps, bool upward) {
    const double range = fmax(steps->greatest - steps->least, 0x1p-1020);
    return (lk_pull){.steps = steps,
                     .end = upward ? steps->greatest : steps->least,
                     .scale = (upward ? -1 : 1) / range,
                     .start = steps->count};
}

/* Run the pass from `seed`; false if a hazard leaves (0, 1). If `restart`, stop instead at the
 * first step that is not settled and make it the start; false if there is none. Names that end in
 * `_rate` are derivatives by the log of the seed. */
LK_INLINE bool run_pass(lk_pull *pull, double seed, bool restart) {
    const lk_steps *steps = pull->steps;
    const double *events = steps->events;
    const double *rest = steps->rest;
    const double *g = steps->g;
    double *pushes = steps->work;
    double *lefts = steps->work + steps->count;
    const double end = pull->end;
    const double scale = pull->scale;
    if (pull->start < steps->count) {
        lefts[pull->start] = pull->later_mass / seed * events[pull->start];
        pushes[pull->start] = rest[pull->start] - lefts[pull->start];
    }
    double mass_rate = seed;
    double load_rate = seed * ((g[pull->start] - end) * scale);
    double mass = pull->later_mass + mass_rate;
    double load = pull->later_load + load_rate; /* The sum of mass times x. */
    for (int64_t i = pull->start - 1; i >= 0; i--) {
        const double x = (g[i] - end) * scale;
        const double push = load - mass * x;
        const double left = rest[i] - push;
        if (!(left > 0)) {
            return false;
        }
        const double odds = events[i] / left;
        const double own = mass * odds;
        const double own_rate = mass_rate * odds + own / left * (load_rate - mass_rate * x);
        if (restart && own_rate > SETTLED_GROWTH * own) {
            pull->start = i;
            pull->seed = own;
            pull->later_mass = mass;
            pull->later_load = load;
            return true;
        }
        pushes[i] = push;
        lefts[i] = left;
        load += mass * x * odds;
        mass += own;
        mass_rate += own_rate;
        load_rate += own_rate * x;
    }
    if (restart || !(mass + fabs(mass_rate) < INFINITY)) {
        return false;
    }
    pull->seed = seed;
    pull->lambda = mass;
    pull->gap = load / mass;
    pull->growth = mass_rate / mass;
    pull->slope = load_rate / mass_rate - pull->gap;
    pull->statistic = NAN;
    pull->bent |= steps->delayed && !(mass_rate > 0);
    return true;
}

static bool try_seed(lk_pull *pull, double seed) {
    pull->lambda = 0;
    return run_pass(pull, seed, false);
}

static void thaw(lk_pull *pull) {
    pull->start = pull->steps->count;
    pull->later_mass = 0;
    pull->later_load = 0;
}

bool lk_pull_from(lk_pull *pull, double seed) {
    thaw(pull);
    return try_seed(pull, seed);
}

lk_status lk_pull_look_for_bends(lk_pull *pull, lk_error *error) {
    enum { MOST_SEEDS = 64 };
    const lk_steps *steps = pull->steps;
    if (steps == NULL || !steps->delayed || pull->looked) {
        return LK_OK;
    }
    /* A hazard moves when its push nears its survivors: from well before the first to well after
     * the last. */
    double fewest = steps->n;
    for (int64_t i = 0; i < steps->count; i++) {
        fewest = fmin(fewest, steps->rest[i]);
    }
    const double least = fmax(1e-2 * fewest * steps->atom_mass, 1e-200);
    const double greatest = 1e3 * steps->n;
    const double ratio = fmax(pow(greatest / least, 1 / (double)MOST_SEEDS), 2);
    double seed = least;
    while (seed < greatest && !pull->bent && lk_pull_from(pull, seed)) {
        LK_TRY(lk_poll_if_long(steps->count, error));
        seed *= ratio;
    }
    pull->lambda = 0;
    pull->looked = true;
    return LK_OK;
}

/* Newton's step between the reciprocals of seed and lambda, which follows a pole well. */
static double next_seed(const lk_pull *pull, double target) {
    return pull->seed / (1 + (pull->lambda / target - 1) / pull->growth);
}

static bool near(const lk_pull *pull, double target, double tolerance) {
    return fabs(pull->lambda - target) <= tolerance * target;
}

lk_status lk_pull_to(lk_pull *pull, double target, double tolerance, lk_error *error) {
    if (near(pull, target, tolerance)) {
        return LK_OK;
    }
    const bool warm = pull->lambda > 0 && pull->start == pull->steps->count;
    double seed = warm ? next_seed(pull, target) : target * pull->steps->atom_mass;
    thaw(pull); /* Steps frozen for another target may have to move. */
    double low = 0;
    double high = target; /* The seed is one of the masses that sum to lambda. */
    double shrink = 0.5;
    for (int passes = 0; passes < MAX_PASSES; passes++) {
        if (!(seed > low && seed < high)) {
            seed = low > 0 ? sqrt(low) * sqrt(high) : high * shrink;
            shrink = fmax(shrink * shrink, 1e-16);
        }
        LK_TRY(lk_poll_if_long(pull->start, error));
        const bool valid = try_seed(pull, seed);
        if (near(pull, target, tolerance)) {
            return LK_OK;
        }
        *(valid && pull->lambda < target ? &low : &high) = seed;
        const double next = valid ? next_seed(pull, target) : NAN;
        if (high - low <= RESOLUTION * high || fabs(next - seed) <= RESOLUTION * seed) {
            if (!run_pass(pull, valid ? seed : low, true)) {
                break;
            }
            seed = pull->seed;
            low = 0;
            high = fmax(target, 2 * seed);
            shrink = 0.5;
        } else {
            seed = passes > 8 && passes % 4 == 0 && low > 0 ? NAN : next;
        }
    }
    pull->lambda = 0;
    return LK_OK;
}

double lk_pull_statistic(lk_pull *pull) {
    const lk_steps *steps = pull->steps;
    if (isnan(pull->statistic)) {
        pull->statistic = LK_DISPATCH(lk_hazard_deviance)(steps->events, steps->rest, steps->work,
                                                          steps->work + steps->count, steps->count);
    }
    return pull->statistic;
}
