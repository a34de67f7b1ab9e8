#include "stats/survival/causes.h"

#include "core/error.h"
#include "order/sort.h"
#include "stats/survival/pooled.h"

void lk_free_cohorts(lk_cohorts *cohorts) {
    lk_free(cohorts->items);
    lk_free(cohorts->order);
}

static lk_status add_sample(const lk_fit *fit, int64_t sample, int64_t censored, lk_cohorts *out,
                            lk_error *error) {
    const int64_t first = fit->first[sample];
    const int64_t count = fit->first[sample + 1] - first;
    const int64_t *cause = fit->view.cause;
    int64_t causes = 0;
    for (int64_t c = first; c < first + count; c++) {
        causes += c == first || cause[c] != cause[c - 1];
    }
    if (causes > LK_MOST_CAUSES) {
        const lk_place where = lk_place_of_sample(sample, fit->view.samples);
        return LK_INVALID(error,
                          "cause has more than %d labels%s; if it is a measurement or an "
                          "identifier, cut it into a few classes",
                          LK_MOST_CAUSES, where.text);
    }
    int64_t *order = out->order + first;
    LK_TRY(lk_argsort(fit->view.group + first, count, order, error));
    for (int64_t i = 0; i < count; i++) {
        const int64_t c = order[i] += first;
        if (i == 0 || fit->view.group[c] != fit->view.group[order[i - 1]]) {
            out->items[out->count++] = (lk_cohort){order + i, .censoring = -1};
        }
        lk_cohort *cohort = &out->items[out->count - 1];
        cohort->count++;
        cohort->censoring = cause[c] == censored ? c : cohort->censoring;
        cohort->last_time = fmax(cohort->last_time, lk_curve_last_time(&fit->curves[c]));
    }
    return LK_OK;
}

lk_status lk_find_cohorts(const lk_fit *fit, int64_t censored, lk_cohorts *out, lk_error *error) {
    *out = (lk_cohorts){lk_alloc(fit->view.count, sizeof *out->items), 0,
                        lk_alloc(fit->view.count, sizeof *out->order)};
    if (out->items == NULL || out->order == NULL) {
        return LK_NO_MEMORY(error);
    }
    for (int64_t s = 0; s < fit->view.samples; s++) {
        LK_TRY(add_sample(fit, s, censored, out, error));
    }
    return LK_OK;
}

/* `censoring` is the cursor of the censored rows, or -1. */
LK_INLINE lk_status walk(lk_cursor *cursors, int64_t count, int64_t censoring, lk_all_causes *out,
                         lk_error *error) {
    const lk_all_causes table = *out;
    for (int64_t k = 0;; k++) {
        const double time = lk_next_pooled_time(cursors, count);
        if (time == INFINITY) {
            out->n_times = k;
            return LK_OK;
        }
        double events = 0;
        double survivors = 0;
        for (int64_t i = 0; i < count; i++) {
            events += i == censoring ? 0 : cursors[i].events;
            survivors += cursors[i].survivors + (i == censoring ? cursors[i].events : 0);
        }
        table.time[k] = time;
        table.events[k] = events;
        table.survivors[k] = survivors;
        LK_TRY(k % 0x10000 == 0xFFFF ? lk_poll(error) : LK_OK);
    }
}

static void list_exits(const lk_fit *fit, const lk_cohort *cohort, lk_all_causes *out) {
    const lk_curve pooled = {.time = out->time, .n_times = out->n_times};
    double squares = 0;
    for (int64_t i = 0; i < cohort->count; i++) {
        const lk_curve *curve = &fit->curves[cohort->curves[i]];
        for (const lk_spell *spell = curve->spells; spell < curve->spells + curve->n_spells;
             spell++) {
            const int64_t first =
                spell->first == 0 ? 0 : lk_curve_search(&pooled, curve->time[spell->first - 1]) + 1;
            const int64_t last = lk_curve_search(&pooled, curve->time[spell->last]);
            const double weight = spell->norm / out->n;
            out->exits[out->n_exits++] = (lk_exit){first, last, cohort->curves[i], weight};
            squares += weight * weight;
        }
    }
    out->effective_n = 1 / squares;
}

lk_status lk_pool_causes(const lk_fit *fit, const lk_cohort *cohort, lk_all_causes *out,
                         lk_worker *worker) {
    lk_cursor cursors[LK_MOST_CAUSES];
    int64_t capacity = 0;
    int64_t spells = 0;
    int64_t censoring = -1;
    *out = (lk_all_causes){0};
    for (int64_t i = 0; i < cohort->count; i++) {
        const lk_curve *curve = &fit->curves[cohort->curves[i]];
        cursors[i] = (lk_cursor){curve};
        censoring = cohort->curves[i] == cohort->censoring ? i : censoring;
        capacity += curve->n_times;
        spells += curve->n_spells;
        out->effective_n = out->n += curve->n;
        out->caveats |= lk_caveats_of(fit, curve);
    }
    out->time = lk_scratch_get(&worker->scratch[0], capacity, 4 * sizeof *out->time);
    out->exits =
        spells > 0 ? lk_scratch_get(&worker->scratch[1], spells, sizeof *out->exits) : NULL;
    if (out->time == NULL || (spells > 0 && out->exits == NULL)) {
        return LK_NO_MEMORY(&worker->error);
    }
    out->events = out->time + capacity;
    out->survivors = out->events + capacity;
    out->own = out->survivors + capacity;
    /* Two causes and censoring are the usual case, and a constant count unrolls the loops. */
    LK_TRY(cohort->count == 3 ? walk(cursors, 3, censoring, out, &worker->error)
                              : walk(cursors, cohort->count, censoring, out, &worker->error));
    const lk_curve pooled = {.time = out->time, .n_times = out->n_times};
    out->caveats |= lk_curve_has_near_ties(&pooled) ? LK_CAVEAT_NEAR_TIES : 0;
    if (spells > 0) {
        list_exits(fit, cohort, out);
    }
    return LK_OK;
}

void lk_choose_cause(const lk_all_causes *table, const lk_curve *curve) {
    const double *time = table->time;
    double *own = table->own;
    const lk_curve cause = *curve;
    int64_t k = 0;
    for (int64_t j = 0; j < cause.n_times; k++) {
        const bool here = lk_to_bits(cause.time[j]) == lk_to_bits(time[k]);
        own[k] = lk_from_bits(lk_to_bits(cause.events[j]) & (0 - (uint64_t)here));
        j += here;
    }
    memset(own + k, 0, (size_t)(table->n_times - k) * sizeof *own);
}
