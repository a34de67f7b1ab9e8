#include "stats/survival/curves.h"

#include "core/error.h"
#include "order/sort.h"
#include "stats/survival/inference.h"

#include <float.h>

lk_fit *lk_fit_new(int64_t samples, int64_t capacity, int64_t spells, lk_fit_traits traits) {
    lk_fit *fit = lk_alloc(1, sizeof *fit);
    double *storage = lk_alloc(capacity, 4 * sizeof *storage);
    lk_spell *spell_storage = traits.has_spells ? lk_alloc(spells, sizeof *spell_storage) : NULL;
    if (fit == NULL || storage == NULL || (traits.has_spells && spell_storage == NULL)) {
        lk_free(spell_storage);
        lk_free(fit);
        lk_free(storage);
        return NULL;
    }
    *fit = (lk_fit){.view = {.samples = samples,
                             .durations = traits.durations,
                             .weight_kind = traits.weight_kind},
                    .traits = traits,
                    .capacity = capacity,
                    .storage = storage,
                    .spells = spell_storage,
                    .spell_capacity = traits.has_spells ? spells : 0};
    return fit;
}

void lk_curves_free(lk_curves *curves) {
    if (curves != NULL) {
        lk_fit *fit = (lk_fit *)curves;
        lk_free(fit->curves);
        lk_free(fit->storage);
        lk_free(fit->spells);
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

int64_t lk_stratum_end(const lk_fit *fit, int64_t start) {
    const lk_curve *head = &fit->curves[start];
    int64_t stop = start + 1;
    while (stop < fit->first[head->sample + 1] && fit->curves[stop].stratum == head->stratum) {
        stop++;
    }
    return stop;
}

bool lk_curve_has_entries(const lk_curve *curve) {
    for (int64_t i = 0; i < curve->n_spells; i++) {
        if (curve->spells[i].first > 0) {
            return true;
        }
    }
    return false;
}

int64_t lk_curve_search(const lk_curve *curve, double t) {
    int64_t low = 0;
    for (int64_t high = curve->n_times; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (curve->time[middle] < t) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Among many continuous times some lie close by chance: the least gap shrinks as 1 / count^2. The
 * tolerance does too, so that such data are flagged about once in 100,000 samples. It is never
 * above the tolerance of R's survfit, and it shrinks if the times have a large common offset. */
double lk_rounding_tolerance(int64_t count, double least, double greatest) {
    const double relative_range = greatest > 0 ? 1 - least / greatest : 0;
    return fmin(1.5e-8, 1e-5 / (double)count / (double)count) * fmax(relative_range, 1e-5);
}

bool lk_curve_has_near_ties(const lk_curve *curve) {
    const double *time = curve->time;
    const double tolerance =
        lk_rounding_tolerance(curve->n_times, time[0], lk_curve_last_time(curve));
    if (tolerance < DBL_EPSILON / 2) {
        return false;
    }
    uint64_t signs = 0; /* Unlike a comparison, this is vectorised on any processor. */
    for (int64_t k = 1; k < curve->n_times; k++) {
        signs |= lk_to_bits(time[k] - time[k - 1] - tolerance * time[k]);
    }
    return signs >> 63 != 0;
}

/* One pass of a radix sort, by `first` or else by `last` and `event`. */
static void sort_spells(const lk_spell *from, int64_t count, bool by_first, int64_t *starts,
                        int64_t keys, lk_spell *to) {
    memset(starts, 0, (size_t)(keys + 1) * sizeof *starts);
    for (int64_t i = 0; i < count; i++) {
        starts[1 + (by_first ? from[i].first : 2 * from[i].last + from[i].event)]++;
    }
    for (int64_t key = 0; key < keys; key++) {
        starts[key + 1] += starts[key];
    }
    for (int64_t i = 0; i < count; i++) {
        to[starts[by_first ? from[i].first : 2 * from[i].last + from[i].event]++] = from[i];
    }
}

lk_status lk_curve_combine_spells(lk_curve *curve, lk_error *error) {
    const int64_t count = curve->n_spells;
    lk_spell *spells = curve->spells;
    lk_spell *scratch = lk_alloc(count, sizeof *scratch);
    int64_t *starts = lk_alloc(2 * curve->n_times + 1, sizeof *starts);
    const lk_status status = scratch == NULL || starts == NULL ? LK_NO_MEMORY(error) : LK_OK;
    if (status == LK_OK) {
        sort_spells(spells, count, true, starts, curve->n_times, scratch);
        sort_spells(scratch, count, false, starts, 2 * curve->n_times, spells);
        int64_t kept = 0;
        for (int64_t i = 1; i < count; i++) {
            if (spells[i].last == spells[kept].last && spells[i].event == spells[kept].event &&
                spells[i].first == spells[kept].first) {
                spells[kept].norm = hypot(spells[kept].norm, spells[i].norm);
                spells[kept].rows += spells[i].rows;
            } else {
                spells[++kept] = spells[i];
            }
        }
        curve->n_spells = kept + 1;
    }
    lk_free(scratch);
    lk_free(starts);
    return status;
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
    curve->near_ties = lk_curve_has_near_ties(curve);
    double squares = 0;
    for (int64_t i = 0; i < curve->n_spells; i++) {
        squares += (curve->spells[i].norm / n) * (curve->spells[i].norm / n);
    }
    curve->effective_n = curve->n_spells > 0 ? 1 / squares : n;
}

bool lk_curve_precedes(const lk_curve *a, const lk_curve *b) {
    return a->sample != b->sample     ? a->sample < b->sample
           : a->stratum != b->stratum ? a->stratum < b->stratum
                                      : a->group < b->group;
}

lk_status lk_curves_order(const lk_curve *curves, int64_t count, int64_t *order, lk_error *error) {
    enum { FEW = 16 };
    for (int64_t i = 0; i < count; i++) {
        int64_t position = i;
        for (; count <= FEW && position > 0 &&
               lk_curve_precedes(&curves[i], &curves[order[position - 1]]);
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

/* Find the distinct labels of the groups or the causes, and each curve's place among them. `keys`
 * and `order` are scratch. */
static lk_status number_labels(lk_fit *fit, bool of_causes, int64_t *places, int64_t *labels,
                               int64_t *keys, int64_t *order, lk_error *error) {
    const int64_t count = fit->view.count;
    const bool reals = of_causes ? fit->traits.real_causes : fit->traits.real_labels;
    for (int64_t c = 0; c < count; c++) {
        keys[c] = of_causes ? fit->curves[c].stratum : fit->curves[c].group;
    }
    LK_TRY(lk_argsort(keys, count, order, error));
    int64_t found = 0;
    for (int64_t i = 0; i < count; i++) {
        const int64_t key = keys[order[i]];
        if (i == 0 || key != keys[order[i - 1]]) {
            const double real = reals ? lk_value_of_key(key) : 0;
            memcpy(&labels[found++], reals ? (const void *)&real : &key, sizeof key);
        }
        places[order[i]] = found - 1;
    }
    *(of_causes ? &fit->view.causes : &fit->view.labels) = (lk_column){
        .values = labels, .length = found, .stride = 1, .type = reals ? LK_FLOAT64 : LK_INT64};
    return LK_OK;
}

enum { MIN_CAPACITY_TO_SHRINK = 1024 };

/* A fit starts with storage for one time per input row. If ties have left most of that unused, move
 * the curves to a smaller allocation. */
static lk_status shrink_storage(lk_fit *fit, lk_error *error) {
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

/* The same for the spells. */
static lk_status shrink_spells(lk_fit *fit, lk_error *error) {
    if (fit->spell_capacity < MIN_CAPACITY_TO_SHRINK || fit->n_spells > fit->spell_capacity / 2) {
        return LK_OK;
    }
    lk_spell *spells = lk_alloc(fit->n_spells, sizeof *spells);
    if (spells == NULL) {
        return LK_NO_MEMORY(error);
    }
    for (int64_t c = 0, used = 0; c < fit->view.count; used += fit->curves[c++].n_spells) {
        lk_curve *curve = &fit->curves[c];
        memcpy(spells + used, curve->spells, (size_t)curve->n_spells * sizeof *spells);
        curve->spells = spells + used;
    }
    lk_free(fit->spells);
    fit->spells = spells;
    fit->spell_capacity = fit->n_spells;
    return LK_OK;
}

/* After a merge, only some curves of a sample may know of its fractional weights. */
static void spread_fractional(lk_fit *fit, int64_t sample) {
    bool fractional = false;
    for (int64_t c = fit->first[sample]; c < fit->first[sample + 1]; c++) {
        fractional |= fit->curves[c].fractional;
    }
    for (int64_t c = fit->first[sample]; c < fit->first[sample + 1]; c++) {
        fit->curves[c].fractional = fractional;
    }
}

lk_status lk_fit_finalize(lk_fit *fit, int64_t count, lk_error *error) {
    fit->index = lk_alloc_zeroed(7 * (count + 1) + fit->view.samples + 1, sizeof *fit->index);
    if (fit->index == NULL) {
        return LK_NO_MEMORY(error);
    }
    int64_t *sample = fit->index;
    int64_t *group = sample + count + 1;
    int64_t *rows = group + count + 1;
    int64_t *points = rows + count + 1;
    int64_t *labels = points + count + 1;
    int64_t *cause = labels + count + 1;
    int64_t *causes = cause + count + 1;
    fit->first = causes + count + 1;
    fit->view.count = count;
    LK_TRY(number_labels(fit, false, group, labels, rows + 1, points + 1, error));
    fit->view.labels.length *= fit->traits.grouped;
    fit->view.groups = fit->traits.grouped ? fit->view.labels.length : 1;
    if (fit->traits.competing) {
        LK_TRY(number_labels(fit, true, cause, causes, rows + 1, points + 1, error));
        fit->view.cause = cause;
    }
    for (int64_t c = 0; c < count; c++) {
        const lk_curve *curve = &fit->curves[c];
        sample[c] = curve->sample;
        rows[c + 1] = rows[c] + curve->rows;
        points[c + 1] = points[c] + curve->points;
        fit->first[curve->sample + 1]++;
        fit->n_times += curve->n_times;
        fit->n_spells += curve->n_spells;
        fit->traits.fractional |= curve->fractional;
        const bool thin = !fit->traits.competing && lk_has_thin_start(curve, INFINITY);
        fit->view.note |= lk_caveats_of(fit, curve) | (thin ? LK_NOTE_THIN_START : 0);
    }
    for (int64_t s = 0; s < fit->view.samples; s++) {
        fit->first[s + 1] += fit->first[s];
        spread_fractional(fit, s);
    }
    fit->view.sample = sample;
    fit->view.group = group;
    fit->view.row_offsets = rows;
    fit->view.point_offsets = points;
    LK_TRY(shrink_spells(fit, error));
    return shrink_storage(fit, error);
}
