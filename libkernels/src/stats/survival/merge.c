/* Joining the curves of two parts of the data. */
#include "core/error.h"
#include "stats/survival/messages.h"
#include "stats/survival/options.h"

/* Merge two life tables. `out` has storage for the times of both. */
static void merge_pair(const lk_curve *a, const lk_curve *b, lk_curve *out) {
    const lk_curve *parts[2] = {a, b};
    int64_t next[2] = {0, 0};
    out->n_times = 0;
    while (next[0] < a->n_times || next[1] < b->n_times) {
        const double time = fmin(next[0] < a->n_times ? a->time[next[0]] : INFINITY,
                                 next[1] < b->n_times ? b->time[next[1]] : INFINITY);
        double events = 0;
        double censored = 0;
        double remaining = 0;
        for (int side = 0; side < 2; side++) {
            const lk_curve *from = parts[side];
            const int64_t k = next[side];
            if (k < from->n_times && from->time[k] == time) {
                events += from->events[k];
                censored += from->censored[k];
                remaining += from->remaining[k];
                next[side]++;
            } else if (k < from->n_times) { /* All at risk at its next time remain. */
                remaining += from->events[k] + lk_curve_survivors(from, k);
            }
        }
        out->time[out->n_times] = time;
        out->events[out->n_times] = events;
        out->censored[out->n_times] = censored;
        out->remaining[out->n_times++] = remaining;
    }
}

/* Pool the curves parts[order[0]] to parts[order[count - 1]] into `out`, recursively as in a merge
 * sort. */
static lk_status pool(const lk_curve *parts, const int64_t *order, int64_t count, lk_curve *out,
                      lk_error *error) {
    if (count <= 2) {
        const lk_curve none = {0};
        merge_pair(&parts[order[0]], count == 2 ? &parts[order[1]] : &none, out);
        return lk_poll_if_long(out->n_times, error);
    }
    int64_t n_times = 0;
    for (int64_t i = 0; i < count; i++) {
        n_times += parts[order[i]].n_times;
    }
    lk_fit *buffer = lk_fit_new(0, n_times, 0, (lk_fit_traits){0});
    if (buffer == NULL) {
        return LK_NO_MEMORY(error);
    }
    lk_curve halves[2] = {{0}};
    lk_curve_attach(&halves[0], buffer, 0);
    lk_status status = pool(parts, order, count / 2, &halves[0], error);
    if (status == LK_OK) {
        lk_curve_attach(&halves[1], buffer, halves[0].n_times);
        status = pool(parts, order + count / 2, count - count / 2, &halves[1], error);
    }
    if (status == LK_OK) {
        merge_pair(&halves[0], &halves[1], out);
    }
    lk_curves_free(&buffer->view);
    return status;
}

/* Append the spells of `part` to those of `pooled`, whose table already includes it. A part without
 * spells has counts and no delayed entry, so each of its times is one spell. */
static void add_spells(const lk_curve *part, lk_curve *pooled) {
    for (int64_t i = 0; i < (part->spells != NULL ? part->n_spells : part->n_times); i++) {
        lk_spell spell = part->spells != NULL ? part->spells[i]
                                              : (lk_spell){0, i, true, sqrt(part->events[i]), 1};
        spell.first =
            spell.first == 0 ? 0 : lk_curve_search(pooled, part->time[spell.first - 1]) + 1;
        spell.last = lk_curve_search(pooled, part->time[spell.last]);
        pooled->spells[pooled->n_spells++] = spell;
    }
}

static lk_status pool_all(const lk_curve *parts, int64_t *order, int64_t count, lk_fit *fit,
                          lk_error *error) {
    LK_TRY(lk_curves_order(parts, count, order, error));
    int64_t made = 0;
    int64_t used = 0;
    int64_t used_spells = 0;
    for (int64_t first = 0, last = 0; first < count; first = last) {
        const lk_curve *head = &parts[order[first]];
        while (last < count && parts[order[last]].sample == head->sample &&
               parts[order[last]].stratum == head->stratum &&
               parts[order[last]].group == head->group) {
            last++;
        }
        lk_curve *curve = &fit->curves[made++];
        *curve = (lk_curve){.sample = head->sample, .stratum = head->stratum, .group = head->group};
        lk_curve_attach(curve, fit, used);
        LK_TRY(pool(parts, order + first, last - first, curve, error));
        for (int64_t i = first; i < last; i++) {
            curve->fractional |= parts[order[i]].fractional;
        }
        if (fit->traits.has_spells) {
            curve->spells = fit->spells + used_spells;
            for (int64_t i = first; i < last; i++) {
                add_spells(&parts[order[i]], curve);
            }
            LK_TRY(lk_curve_combine_spells(curve, error));
            used_spells += curve->n_spells;
        }
        lk_curve_summarize(curve);
        if (!(curve->n <= 1e150)) {
            return LK_INVALID(error, "the total weight would pass 1e150; check the weights, and "
                                     "scale them down if they are sampling weights");
        }
        used += curve->n_times;
    }
    return lk_fit_finalize(fit, made, error);
}

static lk_status check_match(const lk_fit *a, const lk_fit *b, bool relabeled, lk_error *error) {
    if (a->view.samples != b->view.samples) {
        return LK_INVALID(error,
                          "one table has %lld samples and the other %lld; merge tables of the "
                          "same shape",
                          (long long)a->view.samples, (long long)b->view.samples);
    }
    if (a->traits.grouped != b->traits.grouped) {
        return LK_INVALID(error, "one table has groups and the other has none; fit both with "
                                 "group, or neither");
    }
    if (a->view.count == 0 || b->view.count == 0) { /* Without rows, types mean nothing. */
        return LK_OK;
    }
    if (lk_fit_is_sampled(a) != lk_fit_is_sampled(b)) {
        return LK_INVALID(error, "one table has sampling weights and the other does not; fit both "
                                 "with the same weight_kind");
    }
    if (a->traits.durations != b->traits.durations) {
        return LK_INVALID(error, "one table's times are durations and the other's are numbers; fit "
                                 "both on the same type");
    }
    if (a->traits.real_labels != b->traits.real_labels && !relabeled) {
        return LK_INVALID(error, "one table's labels are integers and the other's are doubles; fit "
                                 "both on the same type, or pass new labels");
    }
    return LK_OK;
}

/* Counts merge with weights of unstated kind. The result is of counts, unless that would hide
 * fractional weights whose kind nobody has stated. */
static int32_t merged_weight_kind(const lk_fit *a, const lk_fit *b) {
    if (a->view.count == 0 || b->view.count == 0) {
        return (a->view.count == 0 ? b : a)->traits.weight_kind;
    }
    if (a->traits.weight_kind == b->traits.weight_kind) {
        return a->traits.weight_kind;
    }
    const lk_fit *unstated = a->traits.weight_kind == LK_WEIGHTS_UNSTATED ? a : b;
    return unstated->traits.fractional ? LK_WEIGHTS_UNSTATED : LK_WEIGHTS_COUNT;
}

static int64_t spells_needed(const lk_fit *fit) {
    return fit->traits.has_spells ? fit->n_spells : fit->n_times;
}

/* Each of the two pairs of arrays has new labels for both sides, or NULL for both. */
static lk_status merge(const lk_curves *a, const lk_curves *b, const int64_t *const *labels,
                       const int64_t *const *causes, lk_curves **out, lk_error *error) {
    const lk_fit *sides[2] = {lk_fit_of(a), lk_fit_of(b)};
    if ((labels[0] == NULL) != (labels[1] == NULL) || (labels[0] && !sides[0]->traits.grouped)) {
        return LK_INVALID(error, "new labels are for two tables with groups; pass both or neither");
    }
    LK_TRY(check_match(sides[0], sides[1], labels[0] != NULL, error));
    lk_fit_traits traits = sides[a->count == 0]->traits;
    traits.real_labels &= labels[0] == NULL;
    traits.real_causes &= causes[0] == NULL;
    traits.has_spells |= b->count > 0 && sides[1]->traits.has_spells;
    traits.weight_kind = merged_weight_kind(sides[0], sides[1]);

    const int64_t count = a->count + b->count;
    lk_fit *fit = lk_fit_new(a->samples, sides[0]->n_times + sides[1]->n_times,
                             spells_needed(sides[0]) + spells_needed(sides[1]), traits);
    lk_curve *parts = lk_alloc(count, sizeof *parts);
    int64_t *order = lk_alloc(count, sizeof *order);
    if (fit != NULL) {
        fit->curves = lk_alloc(count, sizeof *fit->curves);
    }
    lk_status status = !fit || !fit->curves || !parts || !order ? LK_NO_MEMORY(error) : LK_OK;
    if (status == LK_OK) {
        for (int64_t i = 0; i < count; i++) {
            const int side = i >= a->count;
            const int64_t c = i - side * a->count;
            parts[i] = sides[side]->curves[c];
            if (labels[side] != NULL) {
                parts[i].group = labels[side][sides[side]->view.group[c]];
            }
            if (causes[side] != NULL) {
                parts[i].stratum = causes[side][sides[side]->view.cause[c]];
            }
        }
        status = pool_all(parts, order, count, fit, error);
    }
    lk_free(parts);
    lk_free(order);
    if (status != LK_OK) {
        lk_curves_free((lk_curves *)fit);
        return status;
    }
    *out = &fit->view;
    return LK_OK;
}

lk_status lk_curves_merge(const lk_curves *a, const int64_t *a_labels, const lk_curves *b,
                          const int64_t *b_labels, lk_curves **out, lk_error *error) {
    lk_survival_options unused;
    LK_TRY(lk_survival_begin(a, false, NULL, out, &unused, error));
    LK_TRY(lk_survival_begin(b, false, NULL, out, &unused, error));
    return merge(a, b, (const int64_t *[]){a_labels, b_labels}, (const int64_t *[]){NULL, NULL},
                 out, error);
}

lk_status lk_incidence_merge(const lk_curves *a, const int64_t *a_labels, const int64_t *a_causes,
                             const lk_curves *b, const int64_t *b_labels, const int64_t *b_causes,
                             lk_curves **out, lk_error *error) {
    lk_survival_options unused;
    LK_TRY(lk_incidence_begin(a, -1, NULL, out, &unused, error));
    LK_TRY(lk_incidence_begin(b, -1, NULL, out, &unused, error));
    if ((a_causes == NULL) != (b_causes == NULL)) {
        return LK_INVALID(error,
                          "only one table has new labels for its causes; pass both or neither");
    }
    if (a_causes == NULL && a->count > 0 && b->count > 0 && a->causes.type != b->causes.type) {
        return LK_INVALID(error, "one table's causes are integers and the other's are doubles; fit "
                                 "both on the same type, or pass new labels");
    }
    return merge(a, b, (const int64_t *[]){a_labels, b_labels},
                 (const int64_t *[]){a_causes, b_causes}, out, error);
}
