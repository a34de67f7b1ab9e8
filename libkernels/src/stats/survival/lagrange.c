/* A shooting method for the constrained maximum of the likelihood.
 *
 * At the maximum each hazard is events / (at risk - multiplier). The multiplier of a time is lambda
 * times the sum over later times of probability times (x there - x here). So if the unknowns are
 * the masses lambda * probability, the mass at each time follows from those after it. Choose the
 * mass of the tail, `start_mass`, and one backward pass gives an exact maximum, for the lambda that
 * is the sum of all masses.
 *
 * Every mass grows with the starting one, so a bracketed Newton search finds the start for any
 * lambda. But a large lambda drives some hazard towards 1, and its mass can then depend on more
 * digits than the start has. The masses after it have converged by then. They are frozen, and the
 * search restarts with the sensitive mass as its unknown. */
#include "stats/survival/lagrange.h"

#include "core/error.h"

#include <float.h>

/* Once the starting mass is known to RESOLUTION, a mass that grows up to SETTLED_GROWTH times as
 * fast is known to 1e-9, and the likelihood, being at a maximum, to the square of that. */
static const double RESOLUTION = 1e-12;
static const double SETTLED_GROWTH = 1e3;

/* Enough for a restart at every third power of ten, each after a full bisection. */
enum { MAX_PASSES = 8000 };

lk_lagrange lk_lagrange_of(const lk_km_mean *km, bool upward) {
    const double range = fmax(km->greatest - km->least, 0x1p-1020);
    return (lk_lagrange){.km = km,
                         .end = upward ? km->greatest : km->least,
                         .scale = (upward ? -1 : 1) / range,
                         .start = km->count};
}

/* Run the backward pass from `start_mass`; false if a hazard leaves (0, 1). If `restart`, stop
 * instead at the first time whose mass has not converged and make it the start; false if there is
 * none. Names that end in `_rate` are derivatives by the log of the starting mass. */
LK_INLINE bool run_pass(lk_lagrange *solver, double start_mass, bool restart) {
    const lk_km_mean *km = solver->km;
    const double *events = km->events;
    const double *survivors = km->survivors;
    const double *g = km->g;
    double *multipliers = km->work;
    double *adjusted_survivors = km->work + km->count;
    const double end = solver->end;
    const double scale = solver->scale;
    if (solver->start < km->count) {
        adjusted_survivors[solver->start] = solver->later_mass / start_mass * events[solver->start];
        multipliers[solver->start] = survivors[solver->start] - adjusted_survivors[solver->start];
    }
    double mass_rate = start_mass;
    double moment_rate = start_mass * ((g[solver->start] - end) * scale);
    double mass = solver->later_mass + mass_rate;
    double moment = solver->later_moment + moment_rate; /* The sum of mass times x. */
    for (int64_t i = solver->start - 1; i >= 0; i--) {
        const double x = (g[i] - end) * scale;
        const double multiplier = moment - mass * x;
        const double adjusted = survivors[i] - multiplier;
        if (!(adjusted > 0)) {
            return false;
        }
        const double odds = events[i] / adjusted;
        const double own = mass * odds;
        const double own_rate = mass_rate * odds + own / adjusted * (moment_rate - mass_rate * x);
        if (restart && own_rate > SETTLED_GROWTH * own) {
            solver->start = i;
            solver->start_mass = own;
            solver->later_mass = mass;
            solver->later_moment = moment;
            return true;
        }
        multipliers[i] = multiplier;
        adjusted_survivors[i] = adjusted;
        moment += mass * x * odds;
        mass += own;
        mass_rate += own_rate;
        moment_rate += own_rate * x;
    }
    if (restart || !(mass + fabs(mass_rate) < INFINITY)) {
        return false;
    }
    solver->start_mass = start_mass;
    solver->lambda = mass;
    solver->distance = moment / mass;
    solver->growth = mass_rate / mass;
    solver->slope = moment_rate / mass_rate - solver->distance;
    solver->statistic = NAN;
    solver->non_concave |= km->delayed && !(mass_rate > 0);
    return true;
}

static bool try_start_mass(lk_lagrange *solver, double start_mass) {
    solver->lambda = 0;
    return run_pass(solver, start_mass, false);
}

static void unfreeze(lk_lagrange *solver) {
    solver->start = solver->km->count;
    solver->later_mass = 0;
    solver->later_moment = 0;
}

bool lk_lagrange_shoot(lk_lagrange *solver, double start_mass) {
    unfreeze(solver);
    return try_start_mass(solver, start_mass);
}

lk_status lk_lagrange_check_concavity(lk_lagrange *solver, lk_error *error) {
    enum { MAX_GRID_POINTS = 64 };
    const lk_km_mean *km = solver->km;
    if (km == NULL || !km->delayed || solver->concavity_checked) {
        return LK_OK;
    }
    /* A hazard changes noticeably only when its multiplier is of the size of its survivors. So the
     * grid runs from far below the fewest survivors to far above the whole sample. */
    double fewest = km->n;
    for (int64_t i = 0; i < km->count; i++) {
        fewest = fmin(fewest, km->survivors[i]);
    }
    const double least = fmax(1e-2 * fewest * km->tail_mass, 1e-200);
    const double greatest = 1e3 * km->n;
    const double ratio = fmax(pow(greatest / least, 1 / (double)MAX_GRID_POINTS), 2);
    double start_mass = least;
    while (start_mass < greatest && !solver->non_concave && lk_lagrange_shoot(solver, start_mass)) {
        LK_TRY(lk_poll_if_long(km->count, error));
        start_mass *= ratio;
    }
    solver->lambda = 0;
    solver->concavity_checked = true;
    return LK_OK;
}

/* Newton's step on 1 / lambda as a function of 1 / start_mass, which converges well near a pole. */
static double next_start_mass(const lk_lagrange *solver, double target) {
    return solver->start_mass / (1 + (solver->lambda / target - 1) / solver->growth);
}

static bool near(const lk_lagrange *solver, double target, double tolerance) {
    return fabs(solver->lambda - target) <= tolerance * target;
}

lk_status lk_lagrange_solve(lk_lagrange *solver, double target, double tolerance, lk_error *error) {
    if (near(solver, target, tolerance)) {
        return LK_OK;
    }
    const bool warm = solver->lambda > 0 && solver->start == solver->km->count;
    double start_mass = warm ? next_start_mass(solver, target) : target * solver->km->tail_mass;
    unfreeze(solver); /* Masses that were frozen for another target may have to change. */
    double low = 0;
    double high = target; /* The starting mass is one of those that sum to lambda. */
    double shrink = 0.5;
    for (int passes = 0; passes < MAX_PASSES && high >= DBL_MIN; passes++) {
        if (!(start_mass > low && start_mass < high)) {
            start_mass = low > 0 ? sqrt(low) * sqrt(high) : high * shrink;
            shrink = fmax(shrink * shrink, 1e-16);
        }
        LK_TRY(lk_poll_if_long(solver->start, error));
        const bool valid = try_start_mass(solver, start_mass);
        if (near(solver, target, tolerance)) {
            return LK_OK;
        }
        *(valid && solver->lambda < target ? &low : &high) = start_mass;
        const double next = valid ? next_start_mass(solver, target) : NAN;
        if (high - low <= RESOLUTION * high || fabs(next - start_mass) <= RESOLUTION * start_mass) {
            if (!run_pass(solver, valid ? start_mass : low, true)) {
                break;
            }
            start_mass = solver->start_mass;
            low = 0;
            high = fmax(target, 2 * start_mass);
            shrink = 0.5;
        } else {
            start_mass = passes > 8 && passes % 4 == 0 && low > 0 ? NAN : next;
        }
    }
    solver->lambda = 0;
    return LK_OK;
}

double lk_lagrange_statistic(lk_lagrange *solver) {
    const lk_km_mean *km = solver->km;
    if (isnan(solver->statistic)) {
        solver->statistic = LK_DISPATCH(lk_hazard_deviance)(km->events, km->survivors, km->work,
                                                            km->work + km->count, km->count);
    }
    return solver->statistic;
}
