#include "stats/survival/curves.h"

#include "core/error.h"
#include "order/sort.h"

lk_fit *lk_fit_new(int64_t samples, int64_t capacity, lk_fit_traits traits) {
    lk_fit *fit = lk_alloc(1, sizeof *fit);
    double *storage = lk_alloc(capacity, 4 * sizeof *storage);
    if (fit == NULL || storage == NULL) {
        lk_free(fit);
        lk_free(storage);
        return NULL;
    }
    *fit = (lk_fit){.view = {.samples = samples, .durations = traits.durations},
                    .traits = traits,
                    .capacity = capacity,
                    .storage = storage};
    return fit;
}

void lk_curves_free(lk_curves *curves) {
    if (curves != NULL) {
        lk_fit *fit = (lk_fit *)curves;
        lk_free(fit->curves);
        lk_free(fit->storage);
        lk_free(fit->index);
        lk_free(fit);
    }
}

void lk_curve_attach(lk_curve *curve, const lk_fit *fit, int64_t offset) {
    curve->time = fit->storage + offset;
    curve->events = curve->time + fit->capacity;
    curve->censored = curve->events + fit->capacity;
    curve->remaining = curve->censored + fit->capacity;
}

void lk_curve_summarize(lk_curve *curve) {
    int64_t rows = 0;
    int64_t points = curve->events[curve->n_times - 1] == 0;
    int64_t times_without_survivors = 0;
    int64_t entries = 0;
    double n = 0;
    for (int64_t k = curve->n_times - 1; k >= 0; k--) {
        const double events = curve->events[k];
        const double leaving = events + curve->censored[k];
        /* Sums of weights in another order differ by rounding, which is no sign of entry. */
        entries += curve->remaining[k] < n * (1 - 1e-9) && curve->time[k] + events > 0;
        rows += leaving > 0;
        points += events > 0;
        times_without_survivors += (events > 0) & (lk_curve_survivors(curve, k) == 0);
        n += leaving;
    }
    curve->rows = rows;
    curve->points = points;
    curve->n = n;
    curve->ends_at_zero = times_without_survivors > 0;
    curve->delayed = entries > 0;
}

static bool precedes(const lk_curve *a, const lk_curve *b) {
    return a->sample != b->sample     ? a->sample < b->sample
           : a->stratum != b->stratum ? a->stratum < b->stratum
                                      : a->group < b->group;
}

lk_status lk_curves_order(const lk_curve *curves, int64_t count, int64_t *order, lk_error *error) {
    enum { FEW = 16 };
    for (int64_t i = 0; i < count; i++) {
        int64_t position = i;
        for (; count <= FEW && position > 0 && precedes(&curves[i], &curves[order[position - 1]]);
             position--) {
            order[position] = order[position - 1];
        }
        order[position] = i;
    }
    if (count <= FEW) {
        return LK_OK;
    }
    int64_t *keys = lk_alloc(count, 2 * sizeof *keys);
    lk_status status = keys == NULL ? LK_NO_MEMORY(error) : LK_OK;
    for (int pass = 0; pass < 3 && status == LK_OK;
         pass++) { /* Stable sorts, the last key first. */
        int64_t *moves = keys + count;
        for (int64_t i = 0; i < count; i++) {
            const lk_curve *curve = &curves[order[i]];
            keys[i] = pass == 0 ? curve->group : pass == 1 ? curve->stratum : curve->sample;
        }
        status = lk_argsort(keys, count, moves, error);
        if (status == LK_OK) {
            for (int64_t i = 0; i < count; i++) {
                keys[i] = order[moves[i]];
            }
            memcpy(order, keys, (size_t)count * sizeof *order);
        }
    }
    lk_free(keys);
    return status;
}

/* Find the distinct labels, and each curve's place among them. `keys` and `order` are scratch. */
static lk_status number_groups(lk_fit *fit, int64_t *group, int64_t *labels, int64_t *keys,
                               int64_t *order, lk_error *error) {
    const int64_t count = fit->view.count;
    for (int64_t c = 0; c < count; c++) {
        keys[c] = fit->curves[c].group;
    }
    LK_TRY(lk_argsort(keys, count, order, error));
    int64_t found = 0;
    for (int64_t i = 0; i < count; i++) {
        const int64_t key = keys[order[i]];
        if (i == 0 || key != keys[order[i - 1]]) {
            const double real = fit->traits.real_labels ? lk_value_of_key(key) : 0;
            memcpy(&labels[found++], fit->traits.real_labels ? (const void *)&real : &key,
                   sizeof key);
        }
        group[order[i]] = found - 1;
    }
    fit->view.groups = fit->traits.grouped ? found : 1;
    fit->view.labels = (lk_column){.values = labels,
                                   .length = fit->traits.grouped ? found : 0,
                                   .stride = 1,
                                   .type = fit->traits.real_labels ? LK_FLOAT64 : LK_INT64};
    return LK_OK;
}

/* A fit starts with storage for one time per input row. If ties have left most of that unused, move
 * the curves to a smaller allocation. */
static lk_status shrink_storage(lk_fit *fit, lk_error *error) {
    enum { MIN_CAPACITY_TO_SHRINK = 1024 };
    if (fit->capacity < MIN_CAPACITY_TO_SHRINK || fit->n_times > fit->capacity / 2) {
        return LK_OK;
    }
    double *old_storage = fit->storage;
    double *new_storage = lk_alloc(fit->n_times, 4 * sizeof *new_storage);
    if (new_storage == NULL) {
        return LK_NO_MEMORY(error);
    }
    fit->storage = new_storage;
    fit->capacity = fit->n_times;
    for (int64_t c = 0, used = 0; c < fit->view.count; used += fit->curves[c++].n_times) {
        lk_curve *curve = &fit->curves[c];
        const lk_curve old = *curve;
        const size_t size = (size_t)old.n_times * sizeof *new_storage;
        lk_curve_attach(curve, fit, used);
        memcpy(curve->time, old.time, size);
        memcpy(curve->events, old.events, size);
        memcpy(curve->censored, old.censored, size);
        memcpy(curve->remaining, old.remaining, size);
    }
    lk_free(old_storage);
    return LK_OK;
}

lk_status lk_fit_finalize(lk_fit *fit, int64_t count, lk_error *error) {
    fit->index = lk_alloc_zeroed(5 * (count + 1) + fit->view.samples + 1, sizeof *fit->index);
    if (fit->index == NULL) {
        return LK_NO_MEMORY(error);
    }
    int64_t *sample = fit->index;
    int64_t *group = sample + count + 1;
    int64_t *rows = group + count + 1;
    int64_t *points = rows + count + 1;
    int64_t *labels = points + count + 1;
    fit->first = labels + count + 1;
    fit->view.count = count;
    LK_TRY(number_groups(fit, group, labels, rows + 1, points + 1, error));
    for (int64_t c = 0; c < count; c++) {
        const lk_curve *curve = &fit->curves[c];
        sample[c] = curve->sample;
        rows[c + 1] = rows[c] + curve->rows;
        points[c + 1] = points[c] + curve->points;
        fit->first[curve->sample + 1]++;
        fit->n_times += curve->n_times;
    }
    for (int64_t s = 0; s < fit->view.samples; s++) {
        fit->first[s + 1] += fit->first[s];
    }
    fit->view.sample = sample;
    fit->view.group = group;
    fit->view.row_offsets = rows;
    fit->view.point_offsets = points;
    return shrink_storage(fit, error);
}
