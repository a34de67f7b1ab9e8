/* The sums that estimators need, each in one fused pass. */
#include "stats/robust/samples.h"
#include "stats/robust/tanh.h"

/* A long sum is made of sums this long, which keeps its rounding error small. */
enum { TILE = 2048 };

LK_INLINE lk_vec count_of(lk_mask mask) { return lk_vec_keep(mask, lk_vec_splat(1)); }

LK_INLINE lk_vec negated(lk_vec a) { return lk_vec_sub(lk_vec_zero(), a); }

/* For |u| > 1, tanh is split into an integer and a small remainder, which are summed separately.
 * When the integers cancel, the root depends on the remainders alone, which a plain sum would round
 * away. */
LK_INLINE lk_totals logistic_terms(lk_term term, lk_vec u) {
    const lk_vec size = lk_vec_min(lk_vec_abs(u), lk_vec_splat(LK_TANH_LIMIT));
    const lk_mask far = lk_vec_lt(lk_vec_splat(1), size);
    const lk_tanh at = lk_tanh_of(size);
    if (term == LK_TERM_SCALE) {
        return (lk_totals){{lk_vec_select(far, negated(at.slope), lk_vec_mul(at.value, at.value)),
                            count_of(far), lk_vec_mul(lk_vec_mul(size, at.value), at.slope)}};
    }
    const lk_vec sign =
        lk_vec_select(lk_vec_lt(u, lk_vec_zero()), lk_vec_splat(-1), lk_vec_splat(1));
    return (lk_totals){{lk_vec_mul(sign, lk_vec_select(far, negated(at.rest), at.value)),
                        lk_vec_keep(far, sign), at.slope}};
}

LK_INLINE lk_totals biweight_terms(lk_term term, lk_vec z, lk_vec per_cutoff) {
    const lk_vec u = lk_vec_mul(z, per_cutoff);
    const lk_mask inside = lk_vec_lt(lk_vec_abs(u), lk_vec_splat(1));
    const lk_vec v = lk_vec_keep(inside, lk_vec_neg_mul_add(u, u, lk_vec_splat(1)));
    const lk_vec weight = lk_vec_mul(v, v);
    const lk_vec psi = lk_vec_keep(inside, lk_vec_mul(z, weight));
    if (term == LK_TERM_BIWEIGHT_LOCATION) {
        return (lk_totals){{psi, weight}};
    }
    return (lk_totals){{lk_vec_mul(psi, psi),
                        lk_vec_mul(v, lk_vec_mul_add(v, lk_vec_splat(5), lk_vec_splat(-4)))}};
}

LK_INLINE lk_totals terms_of(lk_term term, const lk_summand *with, lk_vec x, lk_vec rank) {
    const lk_vec d = lk_vec_mul_add(x, with->unit, negated(with->origin));
    switch (term) {
    case LK_TERM_POWERS:
        return (lk_totals){{d, lk_vec_mul(d, d)}};
    case LK_TERM_DISTANCE:
        return (lk_totals){{lk_vec_abs(d), count_of(lk_vec_eq(d, lk_vec_zero()))}};
    case LK_TERM_PAIRS:
        return (lk_totals){{lk_vec_mul(d, lk_vec_sub(lk_vec_add(rank, rank), with->a))}};
    case LK_TERM_TRIMMED: {
        const lk_mask low = lk_vec_le(x, with->a);
        const lk_mask high = lk_vec_le(with->b, x);
        return (lk_totals){{lk_vec_select(lk_mask_or(low, high), lk_vec_zero(), d), count_of(low),
                            count_of(high)}};
    }
    case LK_TERM_KEPT: {
        const lk_vec kept =
            lk_vec_keep(lk_mask_and(lk_vec_le(with->a, x), lk_vec_le(x, with->b)), d);
        return (lk_totals){{kept, lk_vec_mul(kept, kept)}};
    }
    case LK_TERM_BIWEIGHT_LOCATION:
    case LK_TERM_BIWEIGHT_SCALE:
        return biweight_terms(term, lk_vec_mul(d, with->a), with->b);
    case LK_TERM_LOCATION:
        return logistic_terms(term, lk_vec_mul_add(d, with->a, negated(with->b)));
    default:
        return logistic_terms(term, lk_vec_mul(d, with->a));
    }
}

LK_INLINE void add_to(lk_totals *totals, lk_totals more, lk_mask lanes) {
    LK_UNROLL
    for (int i = 0; i < LK_COUNT(more.of); i++) {
        totals->of[i] = lk_vec_add(totals->of[i], lk_vec_keep(lanes, more.of[i]));
    }
}

/* Values that are read a vector at a time, with the first vector's ranks and their step. */
typedef struct value_run {
    lk_vec rank;
    double step;
    const double *values;
    int64_t count;
} value_run;

/* The trimmed mean's accuracy is that of its sum, so the sum is compensated: `lost` collects the
 * rounding errors (Knuth's two-sum). */
LK_INLINE void add_terms(lk_term term, lk_totals more, lk_mask lanes, lk_totals *totals,
                         lk_vec *lost) {
    const lk_vec before = totals->of[0];
    add_to(totals, more, lanes);
    if (term == LK_TERM_TRIMMED) {
        const lk_vec taken = lk_vec_sub(totals->of[0], before);
        *lost = lk_vec_add(*lost, lk_vec_add(lk_vec_sub(before, lk_vec_sub(totals->of[0], taken)),
                                             lk_vec_sub(lk_vec_keep(lanes, more.of[0]), taken)));
    }
}

LK_INLINE lk_totals sum_as(lk_term term, lk_summand with, value_run run) {
    lk_totals totals = {0};
    lk_vec lost = lk_vec_zero();
    int64_t i = 0;
    for (; i + LK_LANES <= run.count; i += LK_LANES) {
        add_terms(term, terms_of(term, &with, lk_vec_load(run.values + i), run.rank),
                  lk_mask_full(), &totals, &lost);
        run.rank = lk_vec_add(run.rank, lk_vec_splat(run.step));
    }
    if (i < run.count) {
        const lk_vec last = lk_vec_load_upto(run.values + i, run.count - i);
        add_terms(term, terms_of(term, &with, last, run.rank), lk_mask_upto(run.count - i), &totals,
                  &lost);
    }
    totals.of[0] = lk_vec_add(totals.of[0], lost);
    return totals;
}

static lk_totals sum_run(lk_term term, const lk_summand *with, const value_run *run) {
    switch (term) {
    case LK_TERM_POWERS:
        return sum_as(LK_TERM_POWERS, *with, *run);
    case LK_TERM_DISTANCE:
        return sum_as(LK_TERM_DISTANCE, *with, *run);
    case LK_TERM_PAIRS:
        return sum_as(LK_TERM_PAIRS, *with, *run);
    case LK_TERM_TRIMMED:
        return sum_as(LK_TERM_TRIMMED, *with, *run);
    case LK_TERM_KEPT:
        return sum_as(LK_TERM_KEPT, *with, *run);
    case LK_TERM_BIWEIGHT_LOCATION:
        return sum_as(LK_TERM_BIWEIGHT_LOCATION, *with, *run);
    case LK_TERM_BIWEIGHT_SCALE:
        return sum_as(LK_TERM_BIWEIGHT_SCALE, *with, *run);
    case LK_TERM_LOCATION:
        return sum_as(LK_TERM_LOCATION, *with, *run);
    default:
        return sum_as(LK_TERM_SCALE, *with, *run);
    }
}

typedef struct summing {
    const double *values;
    lk_term term;
    const lk_summand *with;
    double (*parts)[3];
} summing;

static void sum_part(void *context, int index, int64_t first, int64_t last) {
    const summing *job = context;
    lk_totals totals = {0};
    for (; first < last; first += TILE) {
        const value_run tile = {lk_vec_iota((double)first), LK_LANES, job->values + first,
                                lk_min(TILE, last - first)};
        add_to(&totals, sum_run(job->term, job->with, &tile), lk_mask_full());
    }
    for (int i = 0; i < LK_COUNT(totals.of); i++) {
        job->parts[index][i] = lk_vec_reduce_add(totals.of[i]);
    }
}

lk_totals LK_PER_ISA(lk_sum_terms)(const lk_samples *samples, lk_term term,
                                   const lk_summand *summand) {
    if (samples->rows != NULL) {
        const value_run rows = {lk_vec_zero(), 1, (const double *)samples->rows,
                                samples->n * LK_LANES};
        return sum_run(term, summand, &rows);
    }
    double parts[LK_MOST_PARTS][3];
    summing job = {samples->values, term, summand, parts};
    const double nanoseconds = term >= LK_TERM_LOCATION ? 0.6 : 0.15;
    const int count = lk_for_each_part(samples->work, samples->n, nanoseconds, sum_part, &job);
    lk_totals totals = {0};
    for (int part = 0; part < count; part++) {
        for (int i = 0; i < LK_COUNT(totals.of); i++) {
            totals.of[i] = lk_vec_add(totals.of[i], lk_vec_splat(parts[part][i]));
        }
    }
    return totals;
}
