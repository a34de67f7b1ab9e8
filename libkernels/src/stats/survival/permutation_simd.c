/* Each lane is one shuffle. Subjects are dealt to the arms from the latest to the earliest, each
 * with the chance of the places left (selection sampling), so the backward pass that gives the mean
 * and its variance runs as they are dealt, and nothing is stored or sorted. */
#include "core/random.h"
#include "simd/vec.h"
#include "stats/survival/permutation.h"

enum { TILE = 32 };

typedef struct dealer {
    lk_random streams[LK_LANES];
    double uniforms[TILE][LK_LANES];
    int next;
} dealer;

static void refill(dealer *deck) {
    for (int i = 0; i < TILE; i++) {
        for (int lane = 0; lane < LK_LANES; lane++) {
            deck->uniforms[i][lane] = lk_random_uniform(&deck->streams[lane]);
        }
    }
    deck->next = 0;
}

/* Deal `count` of the `*undealt` subjects. Returns the places then left in the first arm. */
LK_INLINE lk_vec deal(dealer *deck, int64_t count, double *undealt, lk_vec places) {
    for (int64_t i = 0; i < count; i++) {
        if (deck->next == TILE) {
            refill(deck);
        }
        const lk_vec uniform = lk_vec_load(deck->uniforms[deck->next++]);
        const lk_mask taken = lk_vec_lt(lk_vec_mul(uniform, lk_vec_splat(*undealt)), places);
        places = lk_vec_sub(places, lk_vec_keep(taken, lk_vec_splat(1)));
        *undealt -= 1;
    }
    return places;
}

/* Among those alive just before the latest stop passed. */
typedef struct arm {
    lk_vec ahead; /* The area from there to tau. */
    lk_vec lost;
    lk_vec variance;
    lk_vec events;
} arm;

/* With nobody at risk the hazard is 0, which carries the curve on flat. */
LK_INLINE void pass_stop(arm *state, const lk_stop *stop, lk_vec rest, lk_vec at_risk,
                         bool akritas) {
    const lk_vec one = lk_vec_splat(1);
    const lk_vec events = lk_vec_sub(at_risk, rest);
    const lk_vec per_risk = lk_vec_div(one, lk_vec_max(at_risk, one));
    const lk_mask survivors = lk_vec_lt(lk_vec_zero(), rest);
    const lk_vec hazard =
        lk_vec_select(survivors, lk_vec_mul(events, per_risk), lk_vec_min(events, one));
    const lk_vec keep = lk_vec_sub(one, hazard);
    const lk_vec ahead = lk_vec_add(state->ahead, lk_vec_splat(stop->width));
    const lk_vec term = lk_vec_mul(lk_vec_mul(ahead, ahead), lk_vec_mul(hazard, per_risk));
    state->variance = lk_vec_add(lk_vec_mul(lk_vec_mul(keep, keep), state->variance),
                                 akritas ? lk_vec_keep(survivors, term) : lk_vec_mul(keep, term));
    state->lost =
        lk_vec_add(lk_vec_mul(hazard, lk_vec_splat(stop->to_tau)), lk_vec_mul(keep, state->lost));
    state->ahead = lk_vec_mul(keep, ahead);
    state->events = lk_vec_add(state->events, events);
}

void LK_PER_ISA(lk_shuffle_arms)(const lk_pool *pool, int64_t first, lk_shuffled *arms) {
    const lk_vec size = lk_vec_splat(pool->first_arm);
    for (int offset = 0; offset < LK_MAX_LANES; offset += LK_LANES) {
        dealer deck;
        for (int lane = 0; lane < LK_LANES; lane++) {
            deck.streams[lane] = lk_random_stream(pool->seed, (uint64_t)(first + offset + lane));
        }
        refill(&deck);
        const arm none = {lk_vec_zero(), lk_vec_zero(), lk_vec_zero(), lk_vec_zero()};
        arm state[2] = {none, none};
        lk_vec places = size;
        double undealt = pool->n;
        for (int64_t i = 0; i < pool->count; i++) {
            const lk_stop *stop = &pool->stops[i];
            places = deal(&deck, stop->others, &undealt, places);
            const lk_vec rest = lk_vec_sub(size, places);
            const lk_vec all_rest = lk_vec_splat(pool->n - undealt);
            places = deal(&deck, stop->events, &undealt, places);
            const lk_vec at_risk = lk_vec_sub(size, places);
            const lk_vec all_at_risk = lk_vec_splat(pool->n - undealt);
            pass_stop(&state[0], stop, rest, at_risk, pool->akritas);
            pass_stop(&state[1], stop, lk_vec_sub(all_rest, rest), lk_vec_sub(all_at_risk, at_risk),
                      pool->akritas);
        }
        for (int a = 0; a < 2; a++) {
            lk_vec_store(arms[a].mean + offset,
                         lk_vec_add(state[a].ahead, lk_vec_splat(pool->first_time)));
            lk_vec_store(arms[a].lost + offset, state[a].lost);
            lk_vec_store(arms[a].variance + offset, state[a].variance);
            lk_vec_store(arms[a].events + offset, state[a].events);
        }
    }
}
