#include "stats/survival/jackknife.h"

/* The derivatives of an estimate by a row's weight, with weights in units of their total so that
 * their scale has no effect. */
typedef struct influence {
    double *survived; /* [k]: summed over the times before k, for a row that survives them all. */
    double *event;    /* [k]: of time k alone, for a row that has its event there. */
} influence;

static influence influence_of(const lk_curve *curve, const double *slopes, int64_t count,
                              double *scratch) {
    const influence out = {scratch, scratch + curve->n_times + 1};
    out.survived[0] = 0;
    for (int64_t k = 0, i = 0; k < curve->n_times; k++) {
        out.survived[k + 1] = out.survived[k];
        out.event[k] = 0;
        if (curve->events[k] > 0 && i < count) {
            const double survivors = lk_curve_survivors(curve, k);
            const double at_risk = curve->events[k] + survivors;
            const double slope = slopes[i++] * (curve->n / at_risk);
            out.survived[k + 1] -= slope * (curve->events[k] / at_risk);
            out.event[k] = slope * (survivors / at_risk);
        }
    }
    return out;
}

static double influence_on(const influence *by, const lk_spell *spell) {
    const double survived = by->survived[spell->last + !spell->event] - by->survived[spell->first];
    return spell->event ? survived + by->event[spell->last] : survived;
}

double lk_jackknife_covariance(const lk_curve *curve, const double *a, const double *b,
                               int64_t count, double *scratch) {
    const influence on_a = influence_of(curve, a, count, scratch);
    const influence on_b =
        a == b ? on_a : influence_of(curve, b, count, scratch + lk_jackknife_scratch(curve) / 2);
    double sum = 0;
    for (int64_t i = 0; i < curve->n_spells; i++) {
        const lk_spell *spell = &curve->spells[i];
        const double weight = spell->norm / curve->n;
        sum += (weight * influence_on(&on_a, spell)) * (weight * influence_on(&on_b, spell));
    }
    return sum;
}

/* Sums of w^2, w^2 u and w^2 u^2 over some spells, where u >= 0 is a spell's influence so far. */
typedef struct moments {
    double weight;
    double first;
    double second;
} moments;

/* Add the squared influence of the late entrants who remain at risk after each time. A running sum
 * would have to subtract those who leave, and a large weight would take the digits of the rest with
 * it. So each spell is added to the O(log n) nodes of a segment tree that cover its times, with its
 * influence up to the node's first time, and each time sums the nodes above it. */
static void add_late_entrants(const lk_curve *curve, const double *survived, moments *tree,
                              double *variances) {
    const int64_t leaves = curve->n_times;
    memset(tree, 0, (size_t)(2 * leaves) * sizeof *tree);
    for (int64_t i = 0; i < curve->n_spells; i++) {
        const lk_spell *spell = &curve->spells[i];
        const double weight = spell->norm / curve->n;
        int64_t low = leaves + spell->first;
        int64_t high = survived[spell->first] > 0 ? leaves + spell->last : low;
        for (int level = 0; low < high; level++, low = (low + 1) / 2, high /= 2) {
            const int64_t nodes[2] = {low & 1 ? low : 0, high & 1 ? high - 1 : 0};
            for (int side = 0; side < 2; side++) {
                if (nodes[side] > 0) {
                    const int64_t start = (nodes[side] << level) - leaves;
                    const double u = weight * (survived[start] - survived[spell->first]);
                    tree[nodes[side]].weight += weight * weight;
                    tree[nodes[side]].first += weight * u;
                    tree[nodes[side]].second += u * u;
                }
            }
        }
    }
    for (int64_t k = 0; k < leaves; k++) {
        for (int level = 0; (leaves + k) >> level > 0; level++) {
            const int64_t node = (leaves + k) >> level;
            const moments *sums = &tree[node];
            if (sums->weight > 0) {
                const double since = survived[k + 1] - survived[(node << level) - leaves];
                variances[k] += sums->second + since * (2 * sums->first + since * sums->weight);
            }
        }
    }
}

const double *lk_jackknife_log_variances(const lk_curve *curve, lk_scratch *scratch) {
    const int64_t count = curve->n_times;
    int64_t first_event = count;
    int64_t latest_entry = 0;
    for (int64_t i = 0; i < curve->n_spells; i++) {
        latest_entry = lk_max(latest_entry, curve->spells[i].first);
    }
    for (int64_t k = count - 1; k >= 0; k--) {
        first_event = curve->events[k] > 0 ? k : first_event;
    }
    const bool late_entrants = latest_entry > first_event;
    double *variances =
        lk_scratch_get(scratch, count + 1, (late_entrants ? 9 : 3) * sizeof(double));
    if (variances == NULL) {
        return NULL;
    }
    const influence by = {variances + count + 1, variances + 2 * (count + 1)};
    /* The derivative of log survival by a hazard is -1 / (1 - h). */
    by.survived[0] = 0;
    for (int64_t k = 0; k < count; k++) {
        const double survivors = lk_curve_survivors(curve, k);
        const double at_risk = curve->events[k] + survivors;
        const bool falls = curve->events[k] > 0 && survivors > 0;
        by.survived[k + 1] =
            by.survived[k] + (falls ? curve->events[k] / at_risk * (curve->n / survivors) : 0);
        by.event[k] = falls ? -curve->n / at_risk : 0;
    }
    /* Those who were there from the first event on, and remain at risk, all have one influence. */
    double remaining = 0;
    for (int64_t k = count - 1, i = curve->n_spells - 1; k >= 0; k--) {
        variances[k] = remaining * by.survived[k + 1] * by.survived[k + 1];
        for (; i >= 0 && curve->spells[i].last == k; i--) {
            const double weight = curve->spells[i].norm / curve->n;
            remaining += by.survived[curve->spells[i].first] > 0 ? 0 : weight * weight;
        }
    }
    /* The influence of those who have left no longer changes. */
    double left = 0;
    for (int64_t k = 0, i = 0; k < count; k++) {
        for (; i < curve->n_spells && curve->spells[i].last == k; i++) {
            const double u =
                curve->spells[i].norm / curve->n * influence_on(&by, &curve->spells[i]);
            left += u * u;
        }
        variances[k] += left;
    }
    if (late_entrants) {
        add_late_entrants(curve, by.survived, (moments *)(variances + 3 * (count + 1)), variances);
    }
    return variances;
}
