/* Sigma clipping of sorted samples. What is kept is a range of ranks in each lane, which every
 * round can only narrow. */
#include "core/warning.h"
#include "order/network.h"
#include "stats/robust/factors.h"
#include "stats/robust/samples.h"

#include <float.h>

static const char MASKED[] =
    "sigma_clip kept a value that lies far from all the others, because among so few values it "
    "inflates the std by which it is judged; pass scale='mad_scaled'";
static const char TIED[] =
    "ties make the MAD 0, so sigma_clip dropped every value that differs from the center; use "
    "scale='std', or readings with more digits";

/* A value stands apart if its gap is this many times the range of the others. */
static const double APART = 10;

/* The ranks from `first` to `end` - 1. */
typedef struct range {
    lk_vec first;
    lk_vec end;
} range;

typedef struct description {
    lk_vec count;
    lk_vec least;
    lk_vec greatest;
    lk_vec median;
    lk_vec mean;
    lk_vec std;
} description;

LK_INLINE lk_vec plus(lk_vec a, double b) { return lk_vec_add(a, lk_vec_splat(b)); }

LK_INLINE lk_vec row_at(const lk_samples *samples, int64_t rank) {
    return samples->rows != NULL ? samples->rows[rank] : lk_vec_splat(samples->values[rank]);
}

/* Each lane's value at a rank of its own, which is rounded down and kept within the sample. */
LK_INLINE lk_vec at_ranks(const lk_samples *samples, lk_vec ranks) {
    double lanes[LK_LANES];
    lk_vec_store(lanes, lk_vec_min(lk_vec_max(ranks, lk_vec_zero()),
                                   lk_vec_splat((double)(samples->n - 1))));
    if (samples->rows == NULL) {
        return lk_vec_splat(samples->values[(int64_t)lanes[0]]);
    }
    LK_UNROLL
    for (int lane = 0; lane < LK_LANES; lane++) {
        lanes[lane] = ((const double *)samples->rows)[(int64_t)lanes[lane] * LK_LANES + lane];
    }
    return lk_vec_load(lanes);
}

LK_INLINE lk_vec median_of(const lk_samples *samples, range kept) {
    const lk_vec middle = lk_vec_mul(lk_vec_add(kept.first, kept.end), lk_vec_splat(0.5));
    return lk_interpolate(at_ranks(samples, plus(middle, -0.5)), at_ranks(samples, middle), 0.5);
}

/* Drop the values below `lower` and above `upper`. Returns the lanes that had any. */
LK_INLINE lk_mask narrow(const lk_samples *samples, lk_vec lower, lk_vec upper, range *kept) {
    const range before = *kept;
    const bool alone = samples->rows == NULL;
    const int64_t first = alone ? (int64_t)lk_vec_lane(before.first, 0) : 0;
    const int64_t end = alone ? (int64_t)lk_vec_lane(before.end, 0) : samples->n;
    lk_mask outside = lk_mask_full();
    for (int64_t r = first; r < end && lk_mask_any(outside); r++) {
        outside = lk_vec_lt(row_at(samples, r), lower);
        kept->first = lk_vec_max(kept->first, lk_vec_keep(outside, lk_vec_splat((double)(r + 1))));
    }
    outside = lk_mask_full();
    for (int64_t r = end - 1; r >= first && lk_mask_any(outside); r--) {
        outside = lk_vec_lt(upper, row_at(samples, r));
        kept->end =
            lk_vec_select(outside, lk_vec_min(kept->end, lk_vec_splat((double)r)), kept->end);
    }
    return lk_mask_or(lk_vec_lt(before.first, kept->first), lk_vec_lt(kept->end, before.end));
}

/* The mean is within a standard deviation of the median, so one pass about that loses one bit at
 * most. A lane that keeps nothing gets NaN. */
LK_INLINE description describe(const lk_samples *samples, range kept) {
    description it;
    it.count = lk_vec_max(lk_vec_sub(kept.end, kept.first), lk_vec_zero());
    it.least = at_ranks(samples, kept.first);
    it.greatest = at_ranks(samples, plus(kept.end, -1));
    it.median =
        lk_vec_select(lk_vec_lt(kept.first, kept.end), median_of(samples, kept), lk_vec_splat(NAN));
    const lk_vec unit = lk_safe_scaling(it.least, it.greatest);
    const lk_summand with = {unit, lk_vec_mul(it.median, unit), it.least, it.greatest};
    const lk_totals sums = LK_PER_ISA(lk_sum_terms)(samples, LK_TERM_KEPT, &with);
    const lk_vec shift = lk_vec_div(sums.of[0], it.count);
    const lk_vec squares = lk_vec_neg_mul_add(sums.of[0], shift, sums.of[1]);
    const lk_vec back = lk_vec_div(lk_vec_splat(1), unit);
    it.mean = lk_vec_mul(lk_vec_add(with.origin, shift), back);
    it.std = lk_vec_mul(lk_vec_sqrt(lk_vec_div(squares, it.count)), back);
    return it;
}

static lk_vec median_distance(const lk_samples *samples, range kept, const description *it) {
    if (samples->rows == NULL) {
        const int64_t first = (int64_t)lk_vec_lane(kept.first, 0);
        const int64_t count = (int64_t)lk_vec_lane(it->count, 0);
        if (count == 0) {
            return it->median;
        }
        const lk_samples part = lk_sorted_sample(samples->values + first, count, samples->work);
        return LK_PER_ISA(lk_median_distance)(&part, it->median);
    }
    lk_vec distances[LK_LONGEST_BATCHED];
    const lk_mask any = lk_vec_is_number(it->median);
    distances[0] = lk_vec_zero();
    for (int64_t r = 0; r < samples->n; r++) {
        const lk_vec x = samples->rows[r];
        const lk_mask in = lk_mask_and(lk_vec_le(it->least, x), lk_vec_le(x, it->greatest));
        distances[r] = lk_vec_select(lk_mask_and(in, any), lk_vec_abs(lk_vec_sub(x, it->median)),
                                     lk_vec_splat(INFINITY));
    }
    LK_PER_ISA(lk_sort_rows)(distances, samples->n);
    const lk_samples sorted = lk_samples_in_lanes(distances, samples->n, LK_LANES, samples->work);
    return median_of(&sorted, (range){lk_vec_zero(), it->count});
}

/* One value of n lies at most sqrt(n - 1) standard deviations from their mean, however far out it
 * is (Samuelson's inequality). So in a small sample, look for one that stands apart. */
static bool is_masked(const lk_samples *samples, range kept, const description *it, double sigmas,
                      bool high) {
    const lk_mask few = lk_mask_and(lk_vec_le(lk_vec_splat(4), it->count),
                                    lk_vec_le(it->count, lk_vec_splat(sigmas * sigmas + 1)));
    if (!lk_mask_any(few) || isinf(sigmas)) {
        return false;
    }
    const lk_vec next = at_ranks(samples, high ? plus(kept.end, -2) : plus(kept.first, 1));
    const lk_vec gap = lk_vec_abs(lk_vec_sub(high ? it->greatest : it->least, next));
    const lk_vec others = lk_vec_abs(lk_vec_sub(high ? it->least : it->greatest, next));
    const lk_mask apart = lk_mask_and(lk_vec_lt(lk_vec_zero(), others),
                                      lk_vec_lt(lk_vec_mul(others, lk_vec_splat(APART)), gap));
    return lk_mask_any(lk_mask_and(few, apart));
}

/* `sigmas` scales, where infinitely many reach everywhere even if the scale is 0. */
LK_INLINE lk_vec reach(lk_vec scale, double sigmas) {
    return isinf(sigmas) ? lk_vec_splat(INFINITY) : lk_vec_mul(scale, lk_vec_splat(sigmas));
}

void LK_PER_ISA(lk_clip)(const lk_samples *samples, const lk_clip_options *rule, lk_vec *fields) {
    const bool by_mad = rule->scale == LK_SCALE_MAD_SCALED;
    range kept = {lk_vec_zero(), lk_vec_splat((double)samples->n)};
    (void)narrow(samples, lk_vec_splat(-DBL_MAX), lk_vec_splat(DBL_MAX), &kept);
    description it = describe(samples, kept);
    lk_vec lower = lk_vec_splat(NAN);
    lk_vec upper = lower;
    for (int64_t round = 0; round != rule->max_iter && samples->work->status == LK_OK; round++) {
        const lk_vec center = rule->center == LK_LOCATION_MEAN ? it.mean : it.median;
        const lk_vec scale =
            by_mad ? lk_vec_mul(median_distance(samples, kept, &it), lk_vec_splat(LK_MAD_AT_NORMAL))
                   : it.std;
        const lk_mask any = lk_vec_lt(kept.first, kept.end);
        lower = lk_vec_select(any, lk_vec_sub(center, reach(scale, rule->sigma_lower)), lower);
        upper = lk_vec_select(any, lk_vec_add(center, reach(scale, rule->sigma_upper)), upper);
        const lk_mask dropped = narrow(samples, lower, upper, &kept);
        if (!lk_mask_any(dropped)) {
            break;
        }
        if (by_mad && lk_mask_any(lk_mask_and(dropped, lk_vec_eq(scale, lk_vec_zero())))) {
            lk_warn(TIED);
        }
        it = describe(samples, kept);
    }
    if (!by_mad && (is_masked(samples, kept, &it, rule->sigma_lower, false) ||
                    is_masked(samples, kept, &it, rule->sigma_upper, true))) {
        lk_warn(MASKED);
    }
    const lk_vec found[LK_CLIP_FIELDS] = {it.mean, it.median, it.std, it.count, lower, upper};
    for (int field = 0; field < LK_CLIP_FIELDS; field++) {
        fields[field] = lk_canonical(found[field]);
    }
}
