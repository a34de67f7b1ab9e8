/* Brings samples into the two layouts of samples.h, runs the estimators, and stores the results. */
#include "stats/robust/batches.h"

#include "driver/scan.h"
#include "order/network.h"
#include "order/sort.h"
#include "simd/transpose.h"
#include "stats/robust/samples.h"

/* After each sample that is longer than this, check for an interrupt. */
enum { LONGEST_UNPOLLED = 1024 };

/* Compute the fields of one estimator. Lanes outside `no_nan` get NaN. */
LK_INLINE void estimate(const lk_estimator_set *estimators, lk_estimator_spec spec,
                        const lk_samples *samples, lk_mask no_nan, lk_vec *fields) {
    const int count = lk_field_count(spec.estimator);
    const bool clips = spec.estimator == LK_ESTIMATOR_SIGMA_CLIP;
    for (int field = 0; field < count; field++) {
        fields[field] = lk_vec_splat(clips && field == LK_CLIP_COUNT ? 0 : lk_missing());
    }
    if (samples->n < lk_min_sample_size(spec.estimator)) {
        return;
    }
    if (lk_mask_any(no_nan) && count == 1) {
        fields[0] = LK_PER_ISA(lk_estimate)(samples, spec, &estimators->options);
    } else if (lk_mask_any(no_nan) && clips) {
        LK_PER_ISA(lk_clip)(samples, estimators->clip, fields);
    } else if (lk_mask_any(no_nan)) {
        LK_PER_ISA(lk_solve_huber)(samples, spec.parameter, fields);
    }
    for (int field = 0; field < count; field++) {
        fields[field] = lk_vec_select(no_nan, fields[field], lk_vec_splat(NAN));
    }
}

static void write_estimates(const lk_batches *batches, const lk_samples *samples, lk_mask no_nan,
                            double *const *out) {
    const lk_estimator_set *estimators = batches->estimators;
    int64_t place = 0;
    for (int i = 0; i < estimators->count; i++) {
        const lk_estimator_spec spec = estimators->specs[i];
        lk_vec fields[LK_CLIP_FIELDS];
        estimate(estimators, spec, samples, no_nan, fields);
        for (int field = 0; field < lk_field_count(spec.estimator); field++) {
            double results[LK_LANES];
            lk_vec_store(results, fields[field]);
            for (int lane = 0; lane < samples->lanes; lane++) {
                out[lane][place] = results[lane];
            }
            place += batches->field_stride;
        }
    }
    lk_vec_zero_upper();
}

void LK_PER_ISA(lk_batches_flush)(lk_batches *batches, int64_t n) {
    lk_length_batch *batch = &batches->of_length[n];
    const int queued = batches->queued[n];
    batches->queued[n] = 0;
    for (int spare = queued; spare < LK_MAX_LANES; spare++) {
        batch->values[spare] = batch->values[0];
    }
    for (int first = 0; first < queued; first += LK_LANES) {
        lk_vec rows[LK_LONGEST_BATCHED];
        const int lanes = (int)lk_min(LK_LANES, queued - first);
        rows[0] = lk_vec_zero();
        lk_mask no_nan = lk_mask_full();
        if (n > 0) {
            lk_load_in_lanes(batch->values + first, batches->stride, n, rows);
            for (int64_t r = 0; r < n; r++) {
                no_nan = lk_mask_and(no_nan, lk_vec_is_number(rows[r]));
            }
            for (int64_t r = 0; r < n && !lk_mask_all(no_nan); r++) {
                rows[r] = lk_vec_keep(no_nan, rows[r]);
            }
            LK_PER_ISA(lk_sort_rows)(rows, n);
        }
        const lk_samples samples = lk_samples_in_lanes(rows, n, lanes, &batches->work);
        write_estimates(batches, &samples, no_nan, batch->out + first);
    }
}

/* Finds the minimum and maximum of each part of a sample, with NaN as the minimum of a part that
 * holds one. The same pass copies the values, unless `copy` is NULL. */
typedef struct extremes_job {
    const double *values;
    double *copy;
    double (*extremes)[2];
} extremes_job;

static void find_extremes_of_part(void *context, int index, int64_t first, int64_t last) {
    const extremes_job job = *(const extremes_job *)context;
    const double filler = job.values[first];
    lk_vec least = lk_vec_splat(filler);
    lk_vec greatest = least;
    lk_mask no_nan = lk_mask_full();
    for (int64_t i = first; i < last; i += LK_LANES) {
        const lk_vec next = lk_vec_load_padded(job.values + i, last - i, filler);
        least = lk_vec_min(least, next);
        greatest = lk_vec_max(greatest, next);
        no_nan = lk_mask_and(no_nan, lk_vec_is_number(next));
        if (job.copy != NULL) {
            lk_vec_store_upto(job.copy + i, next, last - i);
        }
    }
    job.extremes[index][0] = lk_mask_all(no_nan) ? lk_vec_reduce_min(least) : NAN;
    job.extremes[index][1] = lk_vec_reduce_max(greatest);
}

/* Set the sample's extremes, and say whether it is free of NaN. */
static bool find_extremes(lk_samples *sample, double *copy) {
    double extremes[LK_MOST_PARTS][2];
    extremes_job job = {sample->values, copy, extremes};
    const int parts =
        lk_for_each_part(sample->work, sample->n, copy ? 0.6 : 0.15, find_extremes_of_part, &job);
    bool no_nan = parts > 0;
    sample->least = lk_vec_splat(INFINITY);
    sample->greatest = lk_vec_splat(-INFINITY);
    for (int part = 0; part < parts; part++) {
        no_nan &= !isnan(extremes[part][0]);
        sample->least = lk_vec_min(sample->least, lk_vec_splat(extremes[part][0]));
        sample->greatest = lk_vec_max(sample->greatest, lk_vec_splat(extremes[part][1]));
    }
    return no_nan;
}

/* Whether the values are finite and already sorted. The first 16 are checked first, which rules out
 * most samples without a full pass. */
static bool ascends(const lk_samples *sample) {
    const lk_column all = lk_column_of(sample->values, sample->n);
    const lk_column first = lk_column_slice(&all, 0, 16);
    return LK_PER_ISA(lk_is_sorted)(&first) && LK_PER_ISA(lk_is_sorted)(&all);
}

void LK_PER_ISA(lk_batches_estimate_long)(lk_batches *batches, const lk_column *x, double *out) {
    lk_workspace *work = &batches->work;
    lk_samples sample = {.values = x->values, .n = x->length, .lanes = 1, .work = work};
    const bool gathers = x->stride != 1 || LK_PER_ISA(lk_any_missing)(x);
    const bool sorts = lk_estimator_set_sorts(batches->estimators);
    double *copy = gathers || sorts ? lk_workspace_scratch(work, LK_SCRATCH_COPY, x->length) : NULL;
    if (work->status != LK_OK) {
        return;
    }
    if (gathers) {
        bool has_nan;
        sample.n = LK_PER_ISA(lk_gather_present)(x, copy, &has_nan);
        sample.values = copy;
    }
    if (sample.n <= LK_LONGEST_BATCHED) { /* Round as if the missing rows were not there. */
        lk_batches_add(batches, copy, sample.n, out);
        LK_PER_ISA(lk_batches_flush)(batches, sample.n);
        return;
    }
    const bool only_selects = !sorts && lk_estimator_set_only_ranks(batches->estimators);
    const bool in_order = sorts && ascends(&sample);
    bool no_nan = only_selects || in_order || find_extremes(&sample, gathers ? NULL : copy);
    if (in_order) {
        sample = lk_sorted_sample(sample.values, sample.n, work);
    } else if (no_nan && sorts) {
        work->status = lk_sort(copy, sample.n, &work->worker->error);
        no_nan = work->status == LK_OK;
        sample = lk_sorted_sample(copy, sample.n, work);
    }
    write_estimates(batches, &sample, lk_mask_from_bits(no_nan ? LK_ALL_LANES : 0), &out);
    if (x->length > LONGEST_UNPOLLED) {
        lk_workspace_poll(work);
    }
}
