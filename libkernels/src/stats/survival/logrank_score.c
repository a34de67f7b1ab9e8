/* The covariance of the log-rank score under sampling weights, by the infinitesimal jackknife.
 *
 * A row's influence on the excess of a group that it is not in is its score residual: the group's
 * proportion of the risk set, integrated against the pooled hazard while the row is at risk, less
 * that proportion at the row's event. Its influences on all groups sum to 0. This gives the robust
 * score test of R's coxph with Breslow's ties. The weights of rho and gamma count as fixed, since
 * their influence vanishes under the null. */
#include "stats/survival/logrank_score.h"

bool lk_score_start_jackknife(lk_group_cursor *cursors, int64_t count, lk_scratch *scratch) {
    int64_t n_times = 0;
    for (int64_t a = 0; a < count; a++) {
        n_times += lk_curve_has_entries(&cursors[a].curve) ? cursors[a].curve.n_times : 0;
    }
    if (n_times == 0) {
        return true;
    }
    double *history = lk_scratch_get(scratch, n_times, (size_t)count * sizeof *history);
    for (int64_t a = 0; history != NULL && a < count; a++) {
        if (lk_curve_has_entries(&cursors[a].curve)) {
            cursors[a].history = history;
            history += cursors[a].curve.n_times * count;
        }
    }
    return history != NULL;
}

static void add_spell(lk_score *total, const lk_group_cursor *cursors, int64_t count, int64_t own,
                      const lk_spell *spell, double weight) {
    double *residuals = total->residuals;
    const double *history = spell->first > 0 ? cursors[own].history : NULL;
    double sum = 0;
    for (int64_t b = 0; b < count; b++) {
        const double at_entry = history != NULL ? history[(spell->first - 1) * count + b] : 0;
        const double at_event = spell->event ? weight * cursors[b].proportion : 0;
        residuals[b] =
            b == own ? 0
                     : spell->norm / total->unit * (cursors[b].compensator - at_entry - at_event);
        sum += residuals[b];
    }
    residuals[own] = -sum;
    for (int64_t a = 0; a < count; a++) {
        double *row = total->cross + cursors[a].index * total->groups;
        row[cursors[a].index] += 1e-12 * residuals[a] * residuals[a];
        for (int64_t b = a + 1; b < count; b++) {
            row[cursors[b].index] -= residuals[a] * residuals[b];
        }
    }
}

int64_t lk_score_add_jackknife(lk_score *total, lk_group_cursor *cursors, int64_t count,
                               double weight, double hazard) {
    for (int64_t a = 0; a < count; a++) {
        cursors[a].compensator += weight * hazard * cursors[a].proportion;
    }
    int64_t added = 0;
    for (int64_t a = 0; a < count; a++) {
        lk_group_cursor *own = &cursors[a];
        if (!own->here) {
            continue;
        }
        const int64_t k = own->next - 1;
        for (int64_t b = 0; own->history != NULL && b < count; b++) {
            own->history[k * count + b] = cursors[b].compensator;
        }
        const lk_spell *spells = own->curve.spells;
        for (; own->next_spell < own->curve.n_spells && spells[own->next_spell].last == k;
             added++) {
            add_spell(total, cursors, count, a, &spells[own->next_spell++], weight);
        }
    }
    return added;
}
