/* From samples as they lie in memory to the layouts that the estimators run on. */
#include "stats/robust/batches.h"

#include "driver/scan.h"
#include "order/network.h"
#include "order/sort.h"
#include "simd/transpose.h"
#include "stats/robust/samples.h"

/* Longer samples take long enough to ask between them whether to stop. */
enum { LONGEST_UNPOLLED = 1024 };

/* Write the results of the samples in `clean` lanes, and NaN for the others. */
static void report(const lk_trays *trays, const lk_samples *samples, lk_mask clean,
                   double *const *out) {
    const lk_estimator_set *panel = trays->panel;
    for (int field = 0; field < panel->count; field++) {
        const lk_estimator_spec ask = panel->asks[field];
        lk_vec found = lk_vec_splat(lk_missing());
        if (samples->n >= lk_least_values(ask.estimator)) {
            found =
                lk_mask_any(clean) ? LK_PER_ISA(lk_estimate)(samples, ask, &panel->options) : found;
            found = lk_vec_select(clean, found, lk_vec_splat(NAN));
        }
        double results[LK_LANES];
        lk_vec_store(results, found);
        for (int lane = 0; lane < samples->lanes; lane++) {
            out[lane][field * trays->field_stride] = results[lane];
        }
    }
    lk_vec_zero_upper();
}

void LK_PER_ISA(lk_trays_serve)(lk_trays *trays, int64_t n) {
    lk_tray *tray = &trays->of_length[n];
    const int waiting = trays->waiting[n];
    trays->waiting[n] = 0;
    for (int spare = waiting; spare < LK_MAX_LANES; spare++) {
        tray->values[spare] = tray->values[0];
    }
    for (int first = 0; first < waiting; first += LK_LANES) {
        lk_vec rows[LK_LONGEST_ON_TRAY];
        const int lanes = (int)lk_min(LK_LANES, waiting - first);
        rows[0] = lk_vec_zero();
        lk_mask clean = lk_mask_full();
        if (n > 0) {
            lk_load_in_lanes(tray->values + first, trays->stride, n, rows);
            for (int64_t r = 0; r < n; r++) {
                clean = lk_mask_and(clean, lk_vec_is_number(rows[r]));
            }
            for (int64_t r = 0; r < n && !lk_mask_all(clean); r++) {
                rows[r] = lk_vec_keep(clean, rows[r]);
            }
            LK_PER_ISA(lk_sort_rows)(rows, n);
        }
        const lk_samples samples = lk_samples_in_lanes(rows, n, lanes, &trays->work);
        report(trays, &samples, clean, tray->out + first);
    }
}

/* The extremes of each part of a sample, or NaN if it holds one; and perhaps a copy. */
typedef struct survey {
    const double *values;
    double *copy;
    double (*extremes)[2];
} survey;

static void survey_part(void *context, int index, int64_t first, int64_t last) {
    const survey job = *(const survey *)context;
    const double filler = job.values[first];
    lk_vec least = lk_vec_splat(filler);
    lk_vec greatest = least;
    lk_mask clean = lk_mask_full();
    for (int64_t i = first; i < last; i += LK_LANES) {
        const lk_vec next = lk_vec_load_padded(job.values + i, last - i, filler);
        least = lk_vec_min(least, next);
        greatest = lk_vec_max(greatest, next);
        clean = lk_mask_and(clean, lk_vec_is_number(next));
        if (job.copy != NULL) {
            lk_vec_store_upto(job.copy + i, next, last - i);
        }
    }
    job.extremes[index][0] = lk_mask_all(clean) ? lk_vec_reduce_min(least) : NAN;
    job.extremes[index][1] = lk_vec_reduce_max(greatest);
}

/* Set the sample's extremes, and say whether it is free of NaN. */
static bool take_survey(lk_samples *sample, double *copy) {
    double extremes[LK_MOST_PARTS][2];
    survey job = {sample->values, copy, extremes};
    const int parts = lk_in_parts(sample->work, sample->n, copy ? 0.6 : 0.15, survey_part, &job);
    bool clean = parts > 0;
    sample->least = lk_vec_splat(INFINITY);
    sample->greatest = lk_vec_splat(-INFINITY);
    for (int part = 0; part < parts; part++) {
        clean &= !isnan(extremes[part][0]);
        sample->least = lk_vec_min(sample->least, lk_vec_splat(extremes[part][0]));
        sample->greatest = lk_vec_max(sample->greatest, lk_vec_splat(extremes[part][1]));
    }
    return clean;
}

/* Whether the values are finite and in order. The first few are enough to turn most samples away.
 */
static bool ascends(const lk_samples *sample) {
    const lk_column all = lk_column_of(sample->values, sample->n);
    const lk_column first = lk_column_slice(&all, 0, 16);
    return LK_PER_ISA(lk_is_sorted)(&first) && LK_PER_ISA(lk_is_sorted)(&all);
}

void LK_PER_ISA(lk_trays_serve_long)(lk_trays *trays, const lk_column *x, double *out) {
    lk_workspace *work = &trays->work;
    lk_samples sample = {.values = x->values, .n = x->length, .lanes = 1, .work = work};
    const bool gathers = x->stride != 1 || LK_PER_ISA(lk_any_missing)(x);
    const bool sorts = lk_estimator_set_sorts(trays->panel);
    double *copy = gathers || sorts ? lk_room(work, LK_ROOM_COPY, x->length) : NULL;
    if (work->status != LK_OK) {
        return;
    }
    if (gathers) {
        bool has_nan;
        sample.n = LK_PER_ISA(lk_gather_present)(x, copy, &has_nan);
        sample.values = copy;
    }
    if (sample.n <= LK_LONGEST_ON_TRAY) { /* So that missing rows do not change the rounding. */
        lk_trays_add(trays, copy, sample.n, out);
        LK_PER_ISA(lk_trays_serve)(trays, sample.n);
        return;
    }
    const bool only_selects = !sorts && lk_estimator_set_only_ranks(trays->panel);
    const bool in_order = sorts && ascends(&sample);
    bool clean = only_selects || in_order || take_survey(&sample, gathers ? NULL : copy);
    if (in_order) {
        sample = lk_sorted_sample(sample.values, sample.n, work);
    } else if (clean && sorts) {
        work->status = lk_sort(copy, sample.n, &work->worker->error);
        clean = work->status == LK_OK;
        sample = lk_sorted_sample(copy, sample.n, work);
    }
    report(trays, &sample, lk_mask_from_bits(clean ? LK_ALL_LANES : 0), &out);
    if (x->length > LONGEST_UNPOLLED) {
        lk_workspace_poll(work);
    }
}
