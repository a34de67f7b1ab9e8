#include "survival/tabulate.h"

#include "core/error.h"
#include "order/sort.h"

lk_status lk_tabulate_marks(int64_t count, lk_curve *curve, lk_error *error) {
    LK_TRY(lk_sort(curve->time, count, error));
    lk_curve out = *curve;
    for (int64_t i = 0; i < count; out.knots++) {
        const uint64_t place = lk_to_bits(out.time[i]) >> 1;
        const int64_t first = i;
        int64_t events = 0;
        do {
            events += (int64_t)(lk_to_bits(out.time[i++]) & 1);
        } while (i < count && lk_to_bits(out.time[i]) >> 1 == place);
        out.time[out.knots] = lk_from_bits(place + lk_mark_origin());
        out.events[out.knots] = (double)events;
        out.censored[out.knots] = (double)(i - first - events);
        out.through[out.knots] = (double)(count - i);
        out.points += (events > 0) | (i == count);
    }
    out.time[0] = out.time[0] < LK_LEAST_MARKED ? 0 : out.time[0];
    out.rows = out.knots;
    out.n = (double)count;
    out.ends_at_zero = out.censored[out.knots - 1] == 0;
    *curve = out;
    return LK_OK;
}

/* Give each of `count` times its knot in place of its key, and the curve its times. */
static lk_status place_knots(int64_t *keys, int64_t *order, int64_t count, lk_curve *curve,
                             lk_error *error) {
    LK_TRY(lk_argsort(keys, count, order, error));
    int64_t knots = 0;
    for (int64_t i = 0; i < count; i++) {
        const double time = lk_value_of_key(keys[order[i]]);
        if (knots == 0 || time != curve->time[knots - 1]) {
            curve->time[knots] = time;
            curve->events[knots] = 0;
            curve->censored[knots] = 0;
            knots++;
        }
        keys[order[i]] = knots - 1;
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    curve->knots = knots;
    return LK_OK;
}

/* Counts are exact, so rows can be added as they enter and taken off as they leave. */
static void count_through(const int64_t *exits, const int64_t *entries, int64_t count,
                          lk_curve *curve) {
    memset(curve->through, 0, (size_t)curve->knots * sizeof *curve->through);
    for (int64_t i = 0; i < count; i++) {
        curve->through[entries[i] + 1]++;
        curve->through[exits[i]]--;
    }
    for (int64_t k = 1; k < curve->knots; k++) {
        curve->through[k] += curve->through[k - 1];
    }
}

/* Taking weights off again would leave rounding errors where the risk set is small or empty. So
 * each row adds its weight to the few nodes of a binary tree that cover its stay, and each knot
 * sums the nodes above it. `tree` has room for two nodes a knot. */
static lk_status weigh_through(const int64_t *exits, const int64_t *entries, const int64_t *rows,
                               int64_t count, const double *weights, double *tree, lk_curve *curve,
                               lk_error *error) {
    const int64_t leaves = curve->knots;
    memset(tree, 0, 2 * (size_t)leaves * sizeof *tree);
    for (int64_t i = 0; i < count; i++) {
        const double weight = weights[rows[i]];
        int64_t high = leaves + exits[i];
        for (int64_t low = leaves + entries[i] + 1; low < high; low = (low + 1) / 2, high /= 2) {
            tree[low] += (double)(low & 1) * weight;
            tree[high - 1] += (double)(high & 1) * weight;
        }
        LK_TRY(i % 0x10000 == 0xFFFF ? lk_poll(error) : LK_OK);
    }
    for (int64_t node = 2; node < 2 * leaves; node++) {
        tree[node] += tree[node / 2];
    }
    memcpy(curve->through, tree + leaves, (size_t)leaves * sizeof *tree);
    return LK_OK;
}

lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           lk_scratch *scratch, lk_curve *curve, lk_error *error) {
    const bool delayed = subjects->entry != NULL;
    const int64_t times = delayed ? 2 * count : count;
    const size_t arrays = delayed && subjects->weight != NULL ? 4 : 2;
    int64_t *exits = lk_scratch_get(scratch, times, arrays * sizeof *exits);
    if (exits == NULL) {
        return LK_NO_MEMORY(error);
    }
    int64_t *entries = exits + count;
    for (int64_t i = 0; i < count; i++) {
        exits[i] = lk_key_of(subjects->time[rows[i]]);
        if (delayed) {
            entries[i] = lk_key_of(subjects->entry[rows[i]]);
        }
    }
    LK_TRY(place_knots(exits, exits + times, times, curve, error));
    for (int64_t i = 0; i < count; i++) {
        double *column = subjects->event[rows[i]] != 0 ? curve->events : curve->censored;
        column[exits[i]] += subjects->weight == NULL ? 1 : subjects->weight[rows[i]];
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    if (delayed && subjects->weight != NULL) {
        LK_TRY(weigh_through(exits, entries, rows, count, subjects->weight,
                             (double *)(exits + 2 * times), curve, error));
    } else if (delayed) {
        count_through(exits, entries, count, curve);
    } else {
        double later = 0;
        for (int64_t k = curve->knots - 1; k >= 0; k--) {
            curve->through[k] = later;
            later += curve->events[k] + curve->censored[k];
        }
    }
    lk_curve_summarize(curve);
    return LK_OK;
}
