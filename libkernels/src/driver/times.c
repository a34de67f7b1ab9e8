#include "driver/times.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/scan.h"
#include "order/sort.h"

/* Doubles hold every integer up to this. */
#define EXACT_IN_DOUBLES (INT64_C(1) << 53)

/* With at least this many rows for each window, it pays to copy only the rows that are in one. */
enum { ROWS_PER_SPARSE_WINDOW = 64 };

const char *const LK_TIME_TYPE_NAMES[] = {"numbers", "numbers", "durations",
                                          "dates or datetimes without a zone",
                                          "datetimes with a zone"};

static lk_status choose_unit(const lk_call *call, lk_clock *clock, lk_error *error) {
    clock->unit = call->inputs[clock->role].column;
    if (clock->role == LK_DELTAS && clock->unit.type > LK_DURATION) {
        return LK_WRONG_TYPE(error,
                             "deltas holds %s; pass them as by, or give the steps between them",
                             LK_TIME_TYPE_NAMES[clock->unit.type]);
    }
    if (!lk_call_has(call, LK_AT)) {
        return LK_OK;
    }
    const lk_column *at = &call->inputs[LK_AT].column;
    if (at->type < LK_DURATION && clock->unit.type < LK_DURATION) {
        clock->unit.type = at->type == LK_FLOAT64 ? LK_FLOAT64 : clock->unit.type;
    } else if (at->type == clock->unit.type) {
        clock->unit.tick = lk_greatest_common_divisor(at->tick, clock->unit.tick);
    } else {
        return LK_WRONG_TYPE(error, "at holds %s but %s holds %s; convert one to the other's type",
                             LK_TIME_TYPE_NAMES[at->type], LK_ROLE_NAMES[clock->role],
                             LK_TIME_TYPE_NAMES[clock->unit.type]);
    }
    return LK_OK;
}

/* How many of the common unit make one tick of the column. */
static int64_t factor_of(const lk_column *column, const lk_clock *clock) {
    return column->type >= LK_DURATION ? column->tick / clock->unit.tick : 1;
}

static lk_status check_rows(const lk_call *call, const lk_clock *clock, lk_role role,
                            int64_t sample, lk_error *error) {
    const lk_column column = lk_call_column(call, role, sample);
    const char *name = LK_ROLE_NAMES[role];
    const bool real = column.type == LK_FLOAT64;
    const int64_t largest =
        clock->unit.type == LK_FLOAT64 ? EXACT_IN_DOUBLES : INT64_MAX / factor_of(&column, clock);
    int64_t ticks_so_far = 0;
    double real_so_far = 0;
    for (int64_t row = 0; row < column.length; row++) {
        if (!lk_has_time(&column, row)) {
            continue;
        }
        const int64_t ticks = real ? 0 : lk_column_integer(&column, row);
        const double value = real ? lk_column_real(&column, row) : (double)ticks;
        if (isinf(value) || (role == LK_DELTAS && value <= 0)) {
            return LK_INVALID(error, "%s has %g at %s; %s, so correct the row or drop it", name,
                              value, lk_call_place(call, sample, row).text,
                              role == LK_DELTAS ? "steps must be finite and above 0"
                                                : "times must be finite");
        }
        if (ticks < -largest || ticks > largest - ticks_so_far || real_so_far + value > 1e308) {
            return LK_INVALID(error,
                              "%s reaches a time at %s that is too large to compare exactly; give "
                              "all times one type and unit, or move their origin",
                              name, lk_call_place(call, sample, row).text);
        }
        ticks_so_far += role == LK_DELTAS ? ticks : 0;
        real_so_far += role == LK_DELTAS ? value : 0;
    }
    return LK_OK;
}

/* Whether the column is contiguous, complete, sorted, and already in the common unit. */
static bool is_usable_in_place(const lk_column *column, const lk_clock *clock) {
    if (column->stride != 1 || column->type != clock->unit.type || factor_of(column, clock) != 1) {
        return false;
    }
    for (int64_t row = 0; column->validity != NULL && row < column->length; row++) {
        if (!lk_column_present(column, row)) {
            return false;
        }
    }
    return LK_DISPATCH(lk_is_sorted)(column);
}

static lk_status check_times(const lk_call *call, lk_clock *clock, lk_role role, lk_error *error) {
    clock->ordered[role] = role != LK_DELTAS;
    for (int64_t sample = 0; sample < lk_call_distinct(call, role); sample++) {
        const lk_column column = lk_call_column(call, role, sample);
        if (role == LK_DELTAS || !is_usable_in_place(&column, clock)) {
            clock->ordered[role] = false;
            LK_TRY(check_rows(call, clock, role, sample, error));
        }
    }
    return LK_OK;
}

lk_status lk_clock_of(const lk_call *call, bool calendar, lk_clock *clock, lk_error *error) {
    if (lk_call_has(call, LK_BY) && lk_call_has(call, LK_DELTAS)) {
        return LK_INVALID(error, "by and deltas both give the times; pass one of them");
    }
    *clock = (lk_clock){.role = lk_call_has(call, LK_BY) ? LK_BY : LK_DELTAS};
    LK_TRY(choose_unit(call, clock, error));
    if (calendar && clock->unit.type >= LK_DURATION) {
        clock->unit.tick = lk_greatest_common_divisor(clock->unit.tick, LK_DAY);
    }
    LK_TRY(check_times(call, clock, clock->role, error));
    return lk_call_has(call, LK_AT) ? check_times(call, clock, LK_AT, error) : LK_OK;
}

/* A compensated running sum: it carries its rounding error along, so that it does not drift. */
typedef struct compensated_sum {
    double sum;
    double error;
} compensated_sum;

static double add_step(compensated_sum *so_far, double step) {
    const double sum = so_far->sum + step;
    so_far->error += lk_two_sum_error(so_far->sum, step, sum);
    so_far->sum = sum;
    return sum + so_far->error;
}

/* Ranges of sort keys, after[k] < key <= through[k], whose ends both ascend. */
typedef struct key_ranges {
    const int64_t *after;
    const int64_t *through;
    int64_t count;
} key_ranges;

/* `*range` is the first range that ends at or after the key, or the last. Neighbouring rows mostly
 * share it, so it is searched for only when it has changed. */
static bool is_in_ranges(const key_ranges *ranges, int64_t key, int64_t *range) {
    const int64_t *through = ranges->through;
    const int64_t last = ranges->count - 1;
    if ((*range < last && key > through[*range]) || (*range > 0 && key <= through[*range - 1])) {
        *range = 0;
        for (int64_t left = ranges->count; left > 1; left -= left / 2) {
            *range += through[*range + left / 2 - 1] < key ? left / 2 : 0;
        }
    }
    return ranges->after[*range] < key && key <= through[*range];
}

/* Find the times that are not missing and, unless `wanted` is NULL, are in those ranges. Write the
 * keys and rows of the first `capacity` of them, and return how many there are. */
LK_INLINE int64_t gather_keys(const lk_column *column, const lk_clock *clock, bool steps,
                              const key_ranges *wanted, int64_t capacity, int64_t *keys,
                              int64_t *rows) {
    const uint64_t factor = (uint64_t)factor_of(column, clock);
    compensated_sum real = {0};
    uint64_t ticks = 0; /* Unsigned, since times that change after their check may overflow. */
    int64_t count = 0;
    int64_t range = 0;
    for (int64_t row = 0; row < column->length; row++) {
        if (!lk_has_time(column, row)) {
            continue;
        }
        int64_t key;
        if (column->type == LK_FLOAT64) {
            const double value = lk_column_real(column, row);
            key = lk_key_of(steps ? add_step(&real, value) : value);
        } else {
            ticks = (steps ? ticks : 0) + (uint64_t)lk_column_integer(column, row) * factor;
            key =
                clock->unit.type == LK_FLOAT64 ? lk_key_of((double)(int64_t)ticks) : (int64_t)ticks;
        }
        if (count < capacity) {
            keys[count] = key;
            rows[count] = row;
        }
        count += wanted == NULL || is_in_ranges(wanted, key, &range);
    }
    return count;
}

static lk_status sort_keys(int64_t *keys, int64_t *rows, int64_t count, lk_error *error) {
    int64_t *order = lk_alloc(count, 2 * sizeof *order);
    if (order == NULL) {
        return LK_NO_MEMORY(error);
    }
    const lk_status status = lk_argsort(keys, count, order, error);
    int64_t *const arrays[] = {keys, rows};
    for (int i = 0; i < 2 && status == LK_OK; i++) {
        for (int64_t k = 0; k < count; k++) {
            order[count + k] = arrays[i][order[k]];
        }
        memcpy(arrays[i], order + count, (size_t)count * sizeof *order);
    }
    lk_free(order);
    return status;
}

/* Allocate `out->block`, and fill it with the keys of the times and then their rows. */
static lk_status gather_times(const lk_column *column, const lk_clock *clock, bool steps,
                              const key_ranges *wanted, lk_timeline *out, lk_error *error) {
    const int64_t capacity =
        wanted == NULL ? column->length : gather_keys(column, clock, steps, wanted, 0, NULL, NULL);
    int64_t *keys = lk_alloc(capacity, 2 * sizeof *keys);
    if (keys == NULL) {
        return LK_NO_MEMORY(error);
    }
    int64_t *rows = keys + capacity;
    const int64_t count = wanted == NULL
                              ? gather_keys(column, clock, steps, NULL, capacity, keys, rows)
                              : gather_keys(column, clock, steps, wanted, capacity, keys, rows);
    *out = (lk_timeline){keys, lk_min(count, capacity), rows, keys};
    return LK_OK;
}

static lk_status gather_times_in_windows(const lk_column *column, const lk_clock *clock, bool steps,
                                         const lk_bounds *windows, int64_t count, lk_timeline *out,
                                         lk_error *error) {
    int64_t *ends = lk_alloc(count, 2 * sizeof *ends);
    if (ends == NULL) {
        return LK_NO_MEMORY(error);
    }
    LK_DISPATCH(lk_window_key_ranges)(windows, count, ends, ends + count);
    const key_ranges wanted = {ends, ends + count, count};
    const lk_status status = gather_times(column, clock, steps, &wanted, out, error);
    lk_free(ends);
    return status;
}

lk_status lk_timeline_of(const lk_call *call, const lk_clock *clock, lk_role role, int64_t sample,
                         const lk_bounds *windows, int64_t window_count, lk_timeline *out,
                         lk_error *error) {
    const lk_column column = lk_call_column(call, role, sample);
    *out = (lk_timeline){.times = column.values, .count = column.length};
    if (clock->ordered[role]) {
        return LK_OK;
    }
    const bool steps = role == LK_DELTAS;
    const bool few_windows = windows != NULL && !windows->expanding && window_count > 0 &&
                             window_count <= column.length / ROWS_PER_SPARSE_WINDOW;
    LK_TRY(few_windows
               ? gather_times_in_windows(&column, clock, steps, windows, window_count, out, error)
               : gather_times(&column, clock, steps, NULL, out, error));
    const int64_t count = out->count;
    int64_t *keys = out->block;
    int64_t *rows = keys + (out->rows - keys);
    bool sorted = true;
    for (int64_t k = 1; k < count; k++) {
        sorted &= keys[k - 1] <= keys[k];
    }
    out->rows = sorted && count == column.length ? NULL : rows;
    LK_TRY(sorted ? LK_OK : sort_keys(keys, rows, count, error));
    for (int64_t k = 0; clock->unit.type == LK_FLOAT64 && k < count; k++) {
        const double time = lk_value_of_key(keys[k]);
        memcpy(&keys[k], &time, sizeof time);
    }
    return LK_OK;
}
