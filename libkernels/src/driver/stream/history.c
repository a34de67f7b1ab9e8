#include "driver/stream/history.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/matrix/matrix.h"
#include "driver/scan.h"
#include "driver/times.h"

/* Doubles hold every integer up to this. */
#define EXACT_IN_DOUBLES (INT64_C(1) << 53)

enum { SPARE_ROWS = 4, FEW_ROWS = 8 };

lk_history *lk_history_new(const lk_layout *layout) {
    return lk_alloc_zeroed(1, sizeof(lk_history) + (size_t)layout->carried * sizeof(double));
}

void lk_history_free(lk_history *history) {
    if (history != NULL) {
        lk_free(history->block);
        lk_free(history->stacks);
        lk_free(history);
    }
}

/* Move the held rows to the start of each plane of `block`, which may be the history's own. */
static void move_to(lk_history *history, const lk_layout *layout, double *block, int64_t capacity) {
    LK_ASSUME(block != NULL);
    double *to = block;
    for (int plane = 0; plane < LK_PLANES; plane++) {
        const double *from = history->planes[plane];
        history->planes[plane] = layout->has[plane] ? to : NULL;
        for (int64_t j = 0; j < lk_columns_in(layout, plane); j++, to += capacity) {
            if (history->held > 0 && plane != LK_PLANE_STARTS) {
                memmove(to, from + j * history->capacity, (size_t)history->held * sizeof *to);
            }
        }
    }
    history->wide = (lk_wide){layout->width, .copy = block, .pitch = capacity};
    if (block != history->block) {
        lk_free(history->block);
    }
    history->block = block;
    history->capacity = capacity;
}

/* With half as many rows to spare as are held, moving them costs O(1) for each row that is added.
 */
static int64_t capacity_for(const lk_history *history) {
    return history->held + history->added + history->held / 2 + SPARE_ROWS;
}

static bool reallocate(lk_history *history, const lk_layout *layout) {
    size_t planes = 0;
    for (int plane = 0; plane < LK_PLANES; plane++) {
        planes += (size_t)lk_columns_in(layout, plane);
    }
    double *block = lk_alloc(capacity_for(history), planes * sizeof *block);
    if (block != NULL) {
        move_to(history, layout, block, capacity_for(history));
    }
    return block != NULL;
}

lk_status lk_history_reserve(lk_history *history, const lk_layout *layout, lk_error *error) {
    const int64_t needed = history->held + history->added;
    if (history->block != NULL &&
        history->planes[LK_PLANE_X] - history->block + needed <= history->capacity) {
        return LK_OK;
    }
    if (history->block != NULL && needed + history->held / 4 < history->capacity) {
        move_to(history, layout, history->block, history->capacity);
        return LK_OK;
    }
    return reallocate(history, layout) ? LK_OK : LK_NO_MEMORY(error);
}

void lk_history_commit(lk_history *history, const lk_layout *layout, int64_t first) {
    for (int plane = 0; plane < LK_PLANES; plane++) {
        if (layout->has[plane]) {
            history->planes[plane] += first;
        }
    }
    history->held += history->added - first;
    history->added = 0;
    if (history->capacity > 4 * capacity_for(history)) {
        (void)reallocate(history, layout); /* The large block serves too. */
    }
}

/* Copy a column, and mark the rows that it lacks in `x`. */
static void add_values(const lk_column *column, const int64_t *rows, int64_t count, double *to,
                       double *x) {
    if (rows == NULL && count > FEW_ROWS && column->stride == 1 && column->validity == NULL) {
        memcpy(to, column->values, (size_t)count * sizeof *to);
        const lk_column copy = lk_column_of(to, count);
        if (LK_DISPATCH(lk_find_outside)(&copy, -INFINITY, INFINITY) < 0) {
            return;
        }
    }
    for (int64_t k = 0; k < count; k++) {
        const int64_t row = rows == NULL ? k : rows[k];
        const double value = lk_column_real(column, row);
        const bool present = lk_column_present(column, row);
        to[k] = !present ? 1 : isnan(value) ? NAN : value;
        if (!present) {
            x[k] = lk_missing();
        }
    }
}

bool lk_are_plain_times(const lk_column *by) {
    return by->stride == 1 && by->validity == NULL && LK_DISPATCH(lk_is_sorted)(by);
}

static lk_status refuse_time(int64_t row, bool goes_back, lk_error *error) {
    return goes_back ? LK_INVALID(error,
                                  "by goes back at row %lld; a stream takes each group's rows in "
                                  "order of time, so sort them, or drop those that come late",
                                  (long long)row)
                     : LK_INVALID(error,
                                  "by has a time at row %lld that is infinite, or too large to "
                                  "compare exactly; give all times one type and unit",
                                  (long long)row);
}

static lk_status add_real_times(lk_history *history, const lk_column *by, const int64_t *rows,
                                lk_error *error) {
    double *to = history->planes[LK_PLANE_TIMES] + history->held;
    double last = history->held > 0 ? to[-1] : -INFINITY;
    for (int64_t k = 0; k < history->added; k++) {
        const int64_t row = rows == NULL ? k : rows[k];
        const int64_t whole = by->type == LK_FLOAT64 ? 0 : lk_column_integer(by, row);
        const double time = by->type == LK_FLOAT64 ? lk_column_real(by, row) : (double)whole;
        const bool fits = isfinite(time) && whole <= EXACT_IN_DOUBLES && whole >= -EXACT_IN_DOUBLES;
        if (!fits || time < last) {
            return refuse_time(row, fits, error);
        }
        to[k] = last = time;
    }
    return LK_OK;
}

static lk_status add_ticks(lk_history *history, const lk_layout *layout, const lk_column *by,
                           const int64_t *rows, lk_error *error) {
    int64_t *to = (int64_t *)history->planes[LK_PLANE_TIMES] + history->held;
    int64_t last = history->held > 0 ? to[-1] : INT64_MIN;
    const bool scaled = by->type >= LK_DURATION && by->tick != layout->tick;
    const int64_t factor = scaled ? by->tick / layout->tick : 1;
    const int64_t largest = scaled ? INT64_MAX / factor : INT64_MAX;
    if (rows == NULL && !scaled && lk_column_integer(by, 0) >= last && lk_are_plain_times(by)) {
        memcpy(to, by->values, (size_t)history->added * sizeof *to);
        return LK_OK;
    }
    for (int64_t k = 0, count = history->added; k < count; k++) {
        const int64_t row = rows == NULL ? k : rows[k];
        const int64_t ticks = lk_column_integer(by, row);
        const bool fits = ticks <= largest && ticks >= -largest;
        if (!fits || ticks * factor < last) {
            return refuse_time(row, fits, error);
        }
        to[k] = last = ticks * factor;
    }
    return LK_OK;
}

lk_status lk_history_add(lk_history *history, const lk_layout *layout, const lk_call *call,
                         const int64_t *rows, lk_error *error) {
    static const lk_role ROLES[] = {LK_X, LK_Y, LK_WEIGHTS};
    double *x = history->planes[LK_PLANE_X] + history->held;
    if (layout->width > 0) {
        const lk_sample batch = lk_call_sample(call, 0);
        lk_copy_columns(&batch, rows, history->added, x, history->capacity);
    }
    for (int plane = layout->width > 0; plane < LK_COUNT(ROLES); plane++) {
        if (layout->has[plane]) {
            add_values(&call->inputs[ROLES[plane]].column, rows, history->added,
                       history->planes[plane] + history->held, x);
        }
    }
    for (int64_t k = 0; layout->width > 1 && k < history->added; k++) {
        for (int64_t j = 1; lk_is_gap(x[k]) && j < layout->width; j++) {
            x[j * history->capacity + k] = NAN;
        }
    }
    if (!layout->has[LK_PLANE_TIMES]) {
        return LK_OK;
    }
    const lk_column *by = &call->inputs[LK_BY].column;
    return layout->time_type == LK_FLOAT64 ? add_real_times(history, by, rows, error)
                                           : add_ticks(history, layout, by, rows, error);
}

lk_sample lk_history_sample(const lk_history *history, int64_t first, int64_t count,
                            uint8_t *bits) {
    const double *x = history->planes[LK_PLANE_X] + first;
    lk_sample sample = {lk_column_of(x, count)};
    lk_column *const columns[] = {&sample.x, &sample.y, &sample.weights};
    for (int plane = LK_PLANE_Y; plane < LK_COUNT(columns); plane++) {
        if (history->planes[plane] != NULL) {
            *columns[plane] = lk_column_of(history->planes[plane] + first, count);
        }
    }
    if (history->wide.width > 0) {
        sample.wide = &history->wide;
        sample.first_row = x - history->block;
    }
    if (count == 1 ? isnan(*x)
                   : LK_DISPATCH(lk_find_outside)(&sample.x, -INFINITY, INFINITY) >= 0) {
        (void)LK_DISPATCH(lk_validity_of)(x, count, bits);
        sample.x.validity = bits;
    }
    return sample;
}

bool lk_history_fits(const lk_history *history, const lk_layout *from, const lk_layout *to) {
    if (history->held == 0) {
        return true;
    }
    const int64_t *ticks = (const int64_t *)history->planes[LK_PLANE_TIMES];
    const int64_t largest =
        to->time_type == LK_FLOAT64 ? EXACT_IN_DOUBLES : INT64_MAX / (from->tick / to->tick);
    return ticks[0] >= -largest && ticks[history->held - 1] <= largest;
}

void lk_history_convert(lk_history *history, const lk_layout *from, const lk_layout *to) {
    for (int64_t row = 0; row < history->held; row++) {
        double *cell = history->planes[LK_PLANE_TIMES] + row;
        int64_t ticks;
        memcpy(&ticks, cell, sizeof ticks);
        if (to->time_type == LK_FLOAT64) {
            *cell = (double)ticks;
            continue;
        }
        ticks = from->time_type == LK_FLOAT64 ? (int64_t)*cell
                : from->tick > to->tick       ? ticks * (from->tick / to->tick)
                                              : ticks / (to->tick / from->tick);
        memcpy(cell, &ticks, sizeof ticks);
    }
}
