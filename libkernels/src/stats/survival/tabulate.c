#include "stats/survival/tabulate.h"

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

/* The exits of a curve's rows and then, with delayed entry, their entries. */
typedef struct passages {
    int64_t rows;
    int64_t count;
    int64_t *keys;   /* Of their times. */
    int64_t *order;  /* Ascending; an exit comes before an entry at the same time. */
    double *weights; /* Of each row, negated if it is censored. */
    bool unlike;     /* The weights are too unlike for a running sum, so keys become knots. */
} passages;

/* Make the knots. With delayed entry, `through` is a running sum that carries its own rounding
 * error, and starts afresh whenever nobody is at risk. */
static lk_status sweep(const passages *all, lk_curve *curve, lk_error *error) {
    const lk_curve out = *curve;
    int64_t k = -1;
    int64_t present = 0;
    double sum = 0;
    double lost = 0;
    for (int64_t i = 0; i < all->count; i++) {
        const int64_t soon = all->order[lk_min(i + 16, all->count - 1)];
        LK_PREFETCH(&all->keys[soon]);
        LK_PREFETCH(&all->weights[soon < all->rows ? soon : soon - all->rows]);
        const int64_t passage = all->order[i];
        const bool leaves = passage < all->rows;
        const double time = lk_value_of_key(all->keys[passage]);
        const double weight = all->weights[leaves ? passage : passage - all->rows];
        if (k < 0 || time != out.time[k]) {
            out.time[++k] = time;
            out.events[k] = out.censored[k] = 0;
            out.through[k] = sum + lost;
        }
        const double change = leaves ? -fabs(weight) : fabs(weight);
        present += leaves ? -1 : 1;
        lost = present == 0 ? 0 : lost + lk_two_sum_error(sum, change, sum + change);
        sum = present == 0 ? 0 : sum + change;
        if (leaves) {
            (weight > 0 ? out.events : out.censored)[k] += fabs(weight);
            out.through[k] = sum + lost;
        }
        if (all->unlike) {
            all->keys[passage] = k;
        }
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    curve->knots = k + 1;
    return LK_OK;
}

/* Taking off a vast weight would leave nothing of the small ones. So each row adds its weight to
 * the few nodes of a binary tree that cover its stay, and each knot sums the nodes above it. */
static lk_status weigh_through(const passages *all, lk_curve *curve, lk_error *error) {
    const int64_t leaves = curve->knots;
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
        memcpy(curve->through, tree + leaves, (size_t)leaves * sizeof *tree);
    }
    lk_free(tree);
    return status;
}

lk_status lk_tabulate_rows(const lk_subjects *subjects, const int64_t *rows, int64_t count,
                           lk_scratch *scratch, lk_curve *curve, lk_error *error) {
    const bool delayed = subjects->entry != NULL;
    passages all = {count, delayed ? 2 * count : count};
    all.keys = lk_scratch_get(scratch, 2 * all.count + count, sizeof *all.keys);
    if (all.keys == NULL) {
        return LK_NO_MEMORY(error);
    }
    all.order = all.keys + all.count;
    all.weights = (double *)(all.order + all.count);
    double least = INFINITY;
    double total = 0;
    for (int64_t i = 0; i < count; i++) {
        const double weight = subjects->weight == NULL ? 1 : subjects->weight[rows[i]];
        least = weight < least ? weight : least;
        total += weight;
        all.weights[i] = (2 * subjects->event[rows[i]] - 1) * weight;
        all.keys[i] = lk_key_of(subjects->time[rows[i]]);
        if (delayed) {
            all.keys[count + i] = lk_key_of(subjects->entry[rows[i]]);
        }
    }
    /* Below this, the errors of the running sum are whole multiples of the least weight's last bit
     * that a double can hold, so they add up exactly or very nearly. */
    all.unlike = delayed && total > 0x1p40 * least;
    LK_TRY(lk_argsort(all.keys, all.count, all.order, error));
    LK_TRY(sweep(&all, curve, error));
    LK_TRY(all.unlike ? weigh_through(&all, curve, error) : LK_OK);
    double later = 0;
    for (int64_t k = curve->knots - 1; !delayed && k >= 0; k--) {
        curve->through[k] = later;
        later += curve->events[k] + curve->censored[k];
    }
    lk_curve_summarize(curve);
    return LK_OK;
}
