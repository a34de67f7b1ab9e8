/* Each vector lane computes one shuffle. Subjects are assigned to the arms from the latest to the
 * earliest, each to the first arm with probability vacancies / unassigned (selection sampling;
 * Knuth's Algorithm S). The backward pass that gives the mean and its variance runs as they are
 * assigned, so nothing is stored or sorted, and a shuffle takes time linear in the subjects. */
#include "core/random.h"
#include "simd/vec.h"
#include "stats/survival/hypergeometric.h"
#include "stats/survival/permutation.h"

/* A long run takes as much time one by one as it does in one hypergeometric draw. */
enum { TILE = 32, LONG_RUN = 200 };

typedef struct uniform_buffer {
    lk_random streams[LK_LANES];
    double uniforms[TILE][LK_LANES];
    int next;
} uniform_buffer;

static void refill(uniform_buffer *random) {
    for (int i = 0; i < TILE; i++) {
        for (int lane = 0; lane < LK_LANES; lane++) {
            random->uniforms[i][lane] = lk_random_uniform(&random->streams[lane]);
        }
    }
    random->next = 0;
}

static void assign_in_one_draw(uniform_buffer *random, int64_t count, double unassigned,
                               double *vacancies) {
    for (int lane = 0; lane < LK_LANES; lane++) {
        vacancies[lane] -= lk_draw_hypergeometric(&random->streams[lane], unassigned,
                                                  vacancies[lane], (double)count);
    }
}

/* Assign `count` of the `*unassigned` subjects. Returns the vacancies left in the first arm. */
LK_INLINE lk_vec assign(uniform_buffer *random, bool by_runs, int64_t count, double *unassigned,
                        lk_vec vacancies) {
    if (by_runs && count > LONG_RUN) {
        double lanes[LK_LANES];
        lk_vec_store(lanes, vacancies);
        assign_in_one_draw(random, count, *unassigned, lanes);
        *unassigned -= (double)count;
        return lk_vec_load(lanes);
    }
    for (int64_t i = 0; i < count; i++) {
        if (random->next == TILE) {
            refill(random);
        }
        const lk_vec uniform = lk_vec_load(random->uniforms[random->next++]);
        const lk_mask taken = lk_vec_lt(lk_vec_mul(uniform, lk_vec_splat(*unassigned)), vacancies);
        vacancies = lk_vec_sub(vacancies, lk_vec_keep(taken, lk_vec_splat(1)));
        *unassigned -= 1;
    }
    return vacancies;
}

/* The sums of one arm, conditional on being alive just before the event time that was added
 * last. */
typedef struct arm {
    lk_vec area; /* The area from there to tau. */
    lk_vec lost;
    lk_vec variance;
    lk_vec events;
} arm;

/* With nobody at risk the hazard is 0, which carries the curve on flat. */
LK_INLINE void add_event_time(arm *state, const lk_pooled_time *time, lk_vec survivors,
                              lk_vec at_risk, bool akritas) {
    const lk_vec one = lk_vec_splat(1);
    const lk_vec events = lk_vec_sub(at_risk, survivors);
    const lk_vec per_risk = lk_vec_div(one, lk_vec_max(at_risk, one));
    const lk_mask any_survive = lk_vec_lt(lk_vec_zero(), survivors);
    const lk_vec hazard =
        lk_vec_select(any_survive, lk_vec_mul(events, per_risk), lk_vec_min(events, one));
    const lk_vec p_survive = lk_vec_sub(one, hazard);
    const lk_vec area = lk_vec_add(state->area, lk_vec_splat(time->width));
    const lk_vec term = lk_vec_mul(lk_vec_mul(area, area), lk_vec_mul(hazard, per_risk));
    state->variance =
        lk_vec_add(lk_vec_mul(lk_vec_mul(p_survive, p_survive), state->variance),
                   akritas ? lk_vec_keep(any_survive, term) : lk_vec_mul(p_survive, term));
    state->lost = lk_vec_add(lk_vec_mul(hazard, lk_vec_splat(time->to_tau)),
                             lk_vec_mul(p_survive, state->lost));
    state->area = lk_vec_mul(p_survive, area);
    state->events = lk_vec_add(state->events, events);
}

LK_INLINE void shuffle_arms(const lk_pooled_arms *pool, bool by_runs, int64_t first,
                            lk_shuffled *arms) {
    const lk_vec size = lk_vec_splat(pool->first_arm);
    for (int offset = 0; offset < LK_MAX_LANES; offset += LK_LANES) {
        uniform_buffer random;
        for (int lane = 0; lane < LK_LANES; lane++) {
            random.streams[lane] = lk_random_stream(pool->seed, (uint64_t)(first + offset + lane));
        }
        refill(&random);
        const arm none = {lk_vec_zero(), lk_vec_zero(), lk_vec_zero(), lk_vec_zero()};
        arm state[2] = {none, none};
        lk_vec vacancies = size;
        double unassigned = pool->n;
        for (int64_t i = 0; i < pool->count; i++) {
            const lk_pooled_time *time = &pool->times[i];
            vacancies = assign(&random, by_runs, time->others, &unassigned, vacancies);
            const lk_vec survivors = lk_vec_sub(size, vacancies);
            const lk_vec all_survivors = lk_vec_splat(pool->n - unassigned);
            vacancies = assign(&random, by_runs, time->events, &unassigned, vacancies);
            const lk_vec at_risk = lk_vec_sub(size, vacancies);
            const lk_vec all_at_risk = lk_vec_splat(pool->n - unassigned);
            add_event_time(&state[0], time, survivors, at_risk, pool->akritas);
            add_event_time(&state[1], time, lk_vec_sub(all_survivors, survivors),
                           lk_vec_sub(all_at_risk, at_risk), pool->akritas);
        }
        for (int a = 0; a < 2; a++) {
            lk_vec_store(arms[a].mean + offset,
                         lk_vec_add(state[a].area, lk_vec_splat(pool->first_time)));
            lk_vec_store(arms[a].lost + offset, state[a].lost);
            lk_vec_store(arms[a].variance + offset, state[a].variance);
            lk_vec_store(arms[a].events + offset, state[a].events);
        }
    }
}

void LK_PER_ISA(lk_shuffle_arms)(const lk_pooled_arms *pool, int64_t first, lk_shuffled *arms) {
    if (pool->by_runs) { /* Compiled twice, since the mere chance of a call slows the usual loop. */
        shuffle_arms(pool, true, first, arms);
    } else {
        shuffle_arms(pool, false, first, arms);
    }
}
