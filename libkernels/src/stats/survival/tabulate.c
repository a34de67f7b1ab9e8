#include "stats/survival/tabulate.h"

#include "core/error.h"
#include "order/sort.h"

#include <float.h>

lk_status lk_refuse_changed_rows(lk_error *error) {
    return LK_INVALID(error, "the rows changed during the call; pass a copy of any array that "
                             "another thread writes to");
}

enum { BLOCK = 64 };

/* Add a block of packed rows to the table at once, unless one is tied with the row after it.
 * `later` rows follow the block. These loops are written so that any processor vectorises them. */
static bool add_untied(const double *packed, int64_t later, lk_curve *curve) {
    uint64_t rows[BLOCK + 1];
    memcpy(rows, packed, sizeof rows);
    uint64_t signs = 0;
    for (int j = 0; j < BLOCK; j++) {
        signs |= ((rows[j] ^ rows[j + 1]) >> 1) - 1;
    }
    if (signs >> 63 != 0) {
        return false;
    }
    double *restrict time = curve->time + curve->n_times;
    double *restrict events = curve->events + curve->n_times;
    double *restrict censored = curve->censored + curve->n_times;
    double *restrict remaining = curve->remaining + curve->n_times;
    uint64_t points = 0;
    for (int j = 0; j < BLOCK; j++) {
        time[j] = lk_from_bits((rows[j] >> 1) + lk_packed_origin());
        events[j] = lk_from_bits(lk_to_bits(1) & (0 - (rows[j] & 1)));
        censored[j] = 1 - events[j];
        remaining[j] = (double)later + (BLOCK - 1 - j);
        points += rows[j] & 1;
    }
    curve->n_times += BLOCK;
    curve->points += (int64_t)points;
    return true;
}

lk_status lk_tabulate_packed(int64_t count, lk_curve *curve, lk_error *error) {
    LK_TRY(lk_sort(curve->time, count, error));
    lk_curve out = *curve;
    for (int64_t i = 0; i < count;) {
        if (count - i > BLOCK && add_untied(out.time + i, count - i - BLOCK, &out)) {
            i += BLOCK;
            continue;
        }
        for (const int64_t end = lk_min(i + 4 * (int64_t)BLOCK, count); i < end; out.n_times++) {
            const uint64_t time_bits = lk_to_bits(out.time[i]) >> 1;
            const int64_t first = i;
            int64_t events = 0;
            do {
                events += (int64_t)(lk_to_bits(out.time[i++]) & 1);
            } while (i < count && lk_to_bits(out.time[i]) >> 1 == time_bits);
            out.time[out.n_times] = lk_from_bits(time_bits + lk_packed_origin());
            out.events[out.n_times] = (double)events;
            out.censored[out.n_times] = (double)(i - first - events);
            out.remaining[out.n_times] = (double)(count - i);
            out.points += (events > 0) | (i == count);
        }
    }
    out.time[0] = out.time[0] < LK_MIN_PACKED_TIME ? 0 : out.time[0];
    out.rows = out.n_times;
    out.n = out.effective_n = (double)count;
    out.near_ties = lk_curve_has_near_ties(&out);
    out.ends_at_zero = out.censored[out.n_times - 1] == 0;
    *curve = out;
    return LK_OK;
}

/* The changes of the risk set: the exits of a curve's rows and then, with delayed entry, their
 * entries. */
typedef struct transitions {
    int64_t rows;
    int64_t count;
    int64_t *keys;   /* Of their times. */
    int64_t *order;  /* Ascending; an exit comes before an entry at the same time. */
    double *weights; /* Of each row, negated if it is censored. */
    bool wide_range; /* The weights differ too much for a running sum. */
    bool indexed;    /* The sweep replaces each key by the index of its time. */
} transitions;

/* Fill in the table in order of time. With delayed entry, `remaining` is a compensated running sum,
 * which starts afresh whenever nobody is at risk. */
static lk_status sweep(const transitions *all, lk_curve *curve, lk_error *error) {
    const lk_curve out = *curve;
    int64_t k = -1;
    int64_t present = 0;
    double sum = 0;
    double rounding_error = 0;
    for (int64_t i = 0; i < all->count; i++) {
        const int64_t soon = all->order[lk_min(i + 16, all->count - 1)];
        LK_PREFETCH(&all->keys[soon]);
        LK_PREFETCH(&all->weights[soon < all->rows ? soon : soon - all->rows]);
        const int64_t transition = all->order[i];
        const bool leaves = transition < all->rows;
        const double time = lk_value_of_key(all->keys[transition]);
        const double weight = all->weights[leaves ? transition : transition - all->rows];
        if (k < 0 || time != out.time[k]) {
            out.time[++k] = time;
            out.events[k] = out.censored[k] = 0;
            out.remaining[k] = sum + rounding_error;
        }
        const double change = leaves ? -fabs(weight) : fabs(weight);
        present += leaves ? -1 : 1;
        rounding_error =
            present == 0 ? 0 : rounding_error + lk_two_sum_error(sum, change, sum + change);
        sum = present == 0 ? 0 : sum + change;
        if (leaves) {
            (weight > 0 ? out.events : out.censored)[k] += fabs(weight);
            out.remaining[k] = sum + rounding_error;
        }
        if (all->indexed) {
            all->keys[transition] = k;
        }
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    curve->n_times = k + 1;
    return LK_OK;
}

/* Subtracting a huge weight from a running sum would leave no digits of the small ones. So each row
 * adds its weight to the O(log n) nodes of a segment tree that cover its time at risk, and each
 * time sums the nodes above it. */
static lk_status sum_remaining_by_tree(const transitions *all, lk_curve *curve, lk_error *error) {
    const int64_t leaves = curve->n_times;
    const int64_t *exits = all->keys;
    const int64_t *entries = all->keys + all->rows;
    double *tree = lk_alloc_zeroed(leaves, 2 * sizeof *tree);
    lk_status status = tree == NULL ? LK_NO_MEMORY(error) : LK_OK;
    for (int64_t i = 0; i < all->rows && status == LK_OK; i++) {
        const double weight = fabs(all->weights[i]);
        int64_t high = leaves + exits[i];
        for (int64_t low = leaves + entries[i] + 1; low < high; low = (low + 1) / 2, high /= 2) {
            tree[low] += (double)(low & 1) * weight;
            tree[high - 1] += (double)(high & 1) * weight;
        }
        status = i % 0x10000 == 0xFFFF ? lk_poll(error) : LK_OK;
    }
    if (status == LK_OK) {
        for (int64_t node = 2; node < 2 * leaves; node++) {
            tree[node] += tree[node / 2];
        }
        memcpy(curve->remaining, tree + leaves, (size_t)leaves * sizeof *tree);
    }
    lk_free(tree);
    return status;
}

static lk_status list_spells(const transitions *all, bool copies, lk_curve *curve,
                             lk_error *error) {
    for (int64_t i = 0; i < all->rows; i++) {
        const int64_t first = all->count > all->rows ? all->keys[all->rows + i] + 1 : 0;
        const double weight = fabs(all->weights[i]);
        curve->spells[i] =
            (lk_spell){first, all->keys[i], all->weights[i] > 0, copies ? sqrt(weight) : weight, 1};
    }
    curve->n_spells = all->rows;
    return lk_curve_combine_spells(curve, error);
}

lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           bool copies, lk_scratch *scratch, lk_curve *curve, lk_error *error) {
    const bool delayed = subjects->entry != NULL;
    transitions all = {count, delayed ? 2 * count : count};
    all.keys = lk_scratch_get(scratch, 2 * all.count + count, sizeof *all.keys);
    if (all.keys == NULL) {
        return LK_NO_MEMORY(error);
    }
    all.order = all.keys + all.count;
    all.weights = (double *)(all.order + all.count);
    double least = INFINITY;
    double total = 0;
    bool valid = true; /* The rows were checked, but they are read from the caller's memory. */
    for (int64_t i = 0; i < count; i++) {
        const double weight = subjects->weight == NULL ? 1 : subjects->weight[rows[i]];
        const double time = subjects->time[rows[i]];
        valid &= (weight > 0) & (weight <= LK_GREATEST_WEIGHT) & (time >= 0) & (time <= DBL_MAX);
        least = weight < least ? weight : least;
        total += weight;
        all.weights[i] = copysign(weight, (double)subjects->event[rows[i]] - 0.5);
        all.keys[i] = lk_key_of(time);
        if (delayed) {
            const double entry = subjects->entry[rows[i]];
            valid &= (entry >= 0) & (entry < time);
            all.keys[count + i] = lk_key_of(entry);
        }
    }
    if (!valid) {
        return lk_refuse_changed_rows(error);
    }
    /* Below this, the errors of the running sum are whole multiples of the least weight's last bit
     * that a double can hold, so they add up exactly or very nearly. */
    all.wide_range = delayed && total > 0x1p40 * least;
    all.indexed = all.wide_range || curve->spells != NULL;
    LK_TRY(lk_argsort(all.keys, all.count, all.order, error));
    LK_TRY(sweep(&all, curve, error));
    LK_TRY(all.wide_range ? sum_remaining_by_tree(&all, curve, error) : LK_OK);
    LK_TRY(curve->spells != NULL ? list_spells(&all, copies, curve, error) : LK_OK);
    double later = 0;
    for (int64_t k = curve->n_times - 1; !delayed && k >= 0; k--) {
        curve->remaining[k] = later;
        later += curve->events[k] + curve->censored[k];
    }
    lk_curve_summarize(curve);
    return LK_OK;
}
