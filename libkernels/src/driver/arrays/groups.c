#include "driver/arrays/groups.h"

#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"
#include "driver/arrays/convert.h"
#include "order/sort.h"

#include <stdatomic.h>

enum { ROWS_AHEAD = 24 };

typedef struct owned_groups {
    lk_groups view;
    int32_t *codes;
    int64_t *offsets; /* Followed by the first rows. */
    _Atomic(int64_t *) order;
} owned_groups;

static lk_status allocate_groups(owned_groups *groups, int64_t count, lk_error *error) {
    if (count > INT32_MAX) {
        return LK_INVALID(error, "there are %lld groups; pass fewer than 2^31 in one call",
                          (long long)count);
    }
    groups->offsets = lk_alloc(2 * count + 1, sizeof *groups->offsets);
    if (groups->offsets == NULL) {
        return LK_NO_MEMORY(error);
    }
    groups->offsets[0] = 0;
    groups->view.count = count;
    return LK_OK;
}

/* Write each row's distance from `least` as its code, and count the rows at each distance. A label
 * outside the span, which another thread may have written meanwhile, counts as missing. */
LK_INLINE void count_labels(lk_column labels, bool plain, int64_t least, uint64_t span,
                            int32_t *restrict codes, int64_t *restrict sizes) {
    for (int64_t row = 0; row < labels.length; row++) {
        const int64_t label =
            plain ? ((const int64_t *)labels.values)[row] : lk_column_integer(&labels, row);
        const uint64_t slot = (uint64_t)label - (uint64_t)least;
        if (LK_UNLIKELY(slot > span || (!plain && !lk_column_has_value(&labels, row)))) {
            codes[row] = -1;
        } else {
            codes[row] = (int32_t)slot;
            sizes[slot]++;
        }
    }
}

/* Number integer labels from `least` to `least + span` with a table that has a slot for each. */
static lk_status number_by_table(owned_groups *groups, const lk_column *labels, int64_t least,
                                 int64_t span, lk_error *error) {
    int64_t *slots = lk_alloc_zeroed(span + 1, sizeof *slots);
    if (slots == NULL) {
        return LK_NO_MEMORY(error);
    }
    if (lk_column_is_plain(labels) && labels->type == LK_INT64) {
        count_labels(*labels, true, least, (uint64_t)span, groups->codes, slots);
    } else {
        count_labels(*labels, false, least, (uint64_t)span, groups->codes, slots);
    }
    int64_t count = 0;
    for (int64_t slot = 0; slot <= span; slot++) {
        count += slots[slot] > 0;
    }
    const lk_status status = allocate_groups(groups, count, error);
    if (status == LK_OK) {
        /* Each slot's size is replaced by its group's number. */
        for (int64_t slot = 0, group = 0; group < count; slot++) {
            groups->offsets[group + 1] = groups->offsets[group] + slots[slot];
            const bool used = slots[slot] > 0;
            slots[slot] = group;
            group += used;
        }
        for (int64_t row = 0; count <= span && row < labels->length; row++) {
            groups->codes[row] = groups->codes[row] < 0 ? -1 : (int32_t)slots[groups->codes[row]];
        }
    }
    lk_free(slots);
    return status;
}

/* Number any labels by sorting them. `keys` and `order` each have space for all rows. */
static lk_status number_sorted(owned_groups *groups, const lk_column *labels, int64_t *keys,
                               int64_t *order, lk_error *error) {
    const int64_t rows = labels->length;
    const bool real = labels->type == LK_FLOAT64;
    for (int64_t row = 0; row < rows; row++) {
        const bool labelled = lk_column_has_value(labels, row);
        groups->codes[row] = labelled ? 0 : -1;
        keys[row] = !labelled ? 0
                    : real    ? lk_key_of(lk_column_real(labels, row))
                              : lk_column_integer(labels, row);
    }
    LK_TRY(lk_argsort(keys, rows, order, error));
    /* The start of each group takes the place of a row that has been read. */
    int64_t count = 0;
    int64_t labelled = 0;
    int64_t previous = 0;
    for (int64_t k = 0; k < rows; k++) {
        const int64_t row = order[k];
        if (groups->codes[row] < 0) {
            continue;
        }
        if (count == 0 || keys[row] != previous) {
            order[count++] = labelled;
        }
        previous = keys[row];
        groups->codes[row] = (int32_t)lk_min(count - 1, INT32_MAX);
        labelled++;
    }
    LK_TRY(allocate_groups(groups, count, error));
    memcpy(groups->offsets, order, (size_t)count * sizeof *order);
    groups->offsets[count] = labelled;
    return LK_OK;
}

static lk_status number_labels(owned_groups *groups, const lk_column *labels, lk_error *error) {
    int64_t bounds[2];
    if (labels->type != LK_FLOAT64 && LK_DISPATCH(lk_integer_bounds)(labels, bounds)) {
        const uint64_t span = (uint64_t)bounds[1] - (uint64_t)bounds[0];
        if (span < INT32_MAX && (int64_t)span / 4 <= labels->length) {
            return number_by_table(groups, labels, bounds[0], (int64_t)span, error);
        }
    }
    int64_t *keys = lk_alloc(labels->length, 2 * sizeof *keys);
    const lk_status status =
        keys == NULL ? LK_NO_MEMORY(error)
                     : number_sorted(groups, labels, keys, keys + labels->length, error);
    lk_free(keys);
    return status;
}

static void find_first_rows(const owned_groups *groups, int64_t *first_rows) {
    int64_t left = groups->view.count;
    /* Many small groups take nearly all rows to find. Going backwards needs no test of each. */
    if (left > groups->view.rows / 64) {
        for (int64_t row = groups->view.rows - 1; row >= 0; row--) {
            if (groups->codes[row] >= 0) {
                first_rows[groups->codes[row]] = row;
            }
        }
        return;
    }
    memset(first_rows, -1, (size_t)left * sizeof *first_rows);
    for (int64_t row = 0; left > 0; row++) {
        const int32_t code = groups->codes[row];
        if (code >= 0 && first_rows[code] < 0) {
            first_rows[code] = row;
            left--;
        }
    }
}

lk_status lk_groups_new(const lk_column *labels, lk_groups **out, lk_error *error) {
    lk_column column;
    LK_TRY(lk_column_adopt(labels, "group", true, &column, error));
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the groups");
    }
    column.nan_is_missing = column.type == LK_FLOAT64;
    owned_groups *groups = lk_alloc_zeroed(1, sizeof *groups);
    if (groups == NULL) {
        return LK_NO_MEMORY(error);
    }
    atomic_init(&groups->order, NULL);
    groups->codes = lk_alloc(column.length, sizeof *groups->codes);
    const lk_status status =
        groups->codes == NULL ? LK_NO_MEMORY(error) : number_labels(groups, &column, error);
    if (status != LK_OK) {
        lk_groups_free(&groups->view);
        return status;
    }
    const int64_t count = groups->view.count;
    int64_t *first_rows = groups->offsets + count + 1;
    groups->view = (lk_groups){column.length, count, groups->codes, first_rows, groups->offsets};
    find_first_rows(groups, first_rows);
    *out = &groups->view;
    return LK_OK;
}

void lk_groups_free(lk_groups *groups) {
    owned_groups *owned = (owned_groups *)groups;
    if (owned != NULL) {
        lk_free(owned->codes);
        lk_free(owned->offsets);
        lk_free(atomic_load(&owned->order));
        lk_free(owned);
    }
}

/* A counting sort. It returns NULL if memory runs out. */
static int64_t *sorted_rows(const lk_groups *groups) {
    int64_t *order = lk_alloc(groups->rows, sizeof *order);
    int64_t *next = lk_alloc(groups->count + 1, sizeof *next); /* By code + 1. */
    if (order == NULL || next == NULL) {
        lk_free(order);
        lk_free(next);
        return NULL;
    }
    next[0] = groups->offsets[groups->count];
    memcpy(next + 1, groups->offsets, (size_t)groups->count * sizeof *next);
    const int32_t *codes = groups->codes;
    for (int64_t row = 0, rows = groups->rows; row < rows; row++) {
        LK_PREFETCH_AT(order, next[codes[lk_min(row + ROWS_AHEAD, rows - 1)] + 1]);
        order[next[codes[row] + 1]++] = row;
    }
    lk_free(next);
    return order;
}

lk_status lk_groups_order(const lk_groups *groups, const int64_t **order, lk_error *error) {
    owned_groups *owned = (owned_groups *)groups;
    int64_t *known = atomic_load(&owned->order);
    if (known == NULL) {
        int64_t *made = sorted_rows(groups);
        if (made == NULL) {
            return LK_NO_MEMORY(error);
        }
        /* If another thread was quicker, its copy serves. */
        if (atomic_compare_exchange_strong(&owned->order, &known, made)) {
            known = made;
        } else {
            lk_free(made);
        }
    }
    *order = known;
    return LK_OK;
}
