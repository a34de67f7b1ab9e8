/* Reducing a strip, with a cell in each lane. The rows are read once, in their own order, and each
 * cell's sums are taken about its first value. */
#include "core/error.h"
#include "driver/arrays/groups.h"
#include "simd/float32.h"
#include "stats/moments/arrays/shortcuts.h"
#include "stats/moments/guard.h"

enum {
    ROWS_PER_STEP = 8,    /* They are summed in registers. */
    STEPS_PER_CARRY = 16, /* Then their sums join the totals, whose rounding errors are kept. */
    MAX_POWERS = 4
};

/* The sums of one vector of cells. */
typedef struct recent_sums {
    lk_vec pivot;
    lk_vec count;
    lk_vec powers[MAX_POWERS];
} recent_sums;

typedef struct total_sums {
    lk_vec high[MAX_POWERS];
    lk_vec low[MAX_POWERS];
} total_sums;

typedef struct strip_state {
    const lk_request *request;
    const lk_array_job *job;
    lk_block strip;
    int64_t vectors;
    int order;
    recent_sums *recent;
    total_sums *totals;
    double *doubles; /* Space for the rows of a step, and later for the results. */
    bool *rejected;
} strip_state;

/* The first cell of a vector. The last vector overlaps the one before, so that it is full. */
LK_INLINE int64_t cell_of(const strip_state *at, int64_t vector) {
    return lk_min(vector * LK_LANES, at->strip.cells - LK_LANES);
}

LK_INLINE lk_vec value_at(const void *row, int64_t cell, bool float32) {
    return float32 ? lk_vec_load_float32((const float *)row + cell)
                   : lk_vec_load((const double *)row + cell);
}

LK_INLINE void add_rows_of(const strip_state *state, const void *const *given, int count, int order,
                           bool float32) {
    const strip_state at = *state;
    const void *rows[ROWS_PER_STEP];
    memcpy((void *)rows, (const void *)given, sizeof rows);
    for (int64_t vector = 0; vector < at.vectors; vector++) {
        recent_sums *sums = &at.recent[vector];
        const int64_t cell = cell_of(&at, vector);
        lk_vec values[ROWS_PER_STEP];
        lk_mask present[ROWS_PER_STEP];
        lk_vec first = lk_vec_zero();
        LK_UNROLL
        for (int r = count - 1; r >= 0; r--) {
            values[r] = value_at(rows[r], cell, float32);
            LK_PREFETCH_AT((const char *)rows[r], cell * (float32 ? 4 : 8) + 512);
            present[r] = lk_vec_is_number(values[r]);
            first = lk_vec_select(present[r], values[r], first);
        }
        lk_vec rows_present = sums->count;
        const lk_vec pivot =
            lk_vec_select(lk_vec_eq(rows_present, lk_vec_zero()), first, sums->pivot);
        lk_vec powers[MAX_POWERS] = {lk_vec_zero(), lk_vec_zero(), lk_vec_zero(), lk_vec_zero()};
        LK_UNROLL
        for (int r = 0; r < count; r++) {
            const lk_vec d = lk_vec_keep(present[r], lk_vec_sub(values[r], pivot));
            rows_present = lk_vec_add(rows_present, lk_vec_keep(present[r], lk_vec_splat(1)));
            powers[0] = lk_vec_add(powers[0], d);
            powers[1] = lk_vec_mul_add(d, d, powers[1]);
            if (order > 2) {
                const lk_vec square = lk_vec_mul(d, d);
                powers[2] = lk_vec_mul_add(square, d, powers[2]);
                powers[3] = lk_vec_mul_add(square, square, powers[3]);
            }
        }
        sums->pivot = pivot;
        sums->count = rows_present;
        LK_UNROLL
        for (int k = 0; k < order; k++) {
            sums->powers[k] = lk_vec_add(sums->powers[k], powers[k]);
        }
    }
}

/* Add a whole step of rows, or else one row. */
LK_INLINE void add_step_or_row(const strip_state *at, const void *const *rows, bool step, int order,
                               bool float32) {
    if (step) {
        add_rows_of(at, rows, ROWS_PER_STEP, order, float32);
    } else {
        add_rows_of(at, rows, 1, order, float32);
    }
}

static void add_rows(const strip_state *at, const void *const *rows, bool step, bool float32) {
    if (at->order == 2) {
        float32 ? add_step_or_row(at, rows, step, 2, true)
                : add_step_or_row(at, rows, step, 2, false);
    } else {
        float32 ? add_step_or_row(at, rows, step, MAX_POWERS, true)
                : add_step_or_row(at, rows, step, MAX_POWERS, false);
    }
}

/* Move the recent sums to the totals, by Knuth's two-sum. */
static void carry(const strip_state *at) {
    for (int64_t vector = 0; vector < at->vectors; vector++) {
        total_sums *total = &at->totals[vector];
        for (int k = 0; k < at->order; k++) {
            const lk_vec term = at->recent[vector].powers[k];
            const lk_vec sum = lk_vec_add(total->high[k], term);
            const lk_vec rounded = lk_vec_sub(sum, total->high[k]);
            const lk_vec lost = lk_vec_add(lk_vec_sub(total->high[k], lk_vec_sub(sum, rounded)),
                                           lk_vec_sub(term, rounded));
            total->high[k] = sum;
            total->low[k] = lk_vec_add(total->low[k], lost);
            at->recent[vector].powers[k] = lk_vec_zero();
        }
    }
}

/* Sum the rows of a patch, which is as wide as the strip. */
static lk_status sum_rows(const strip_state *at, lk_patch patch, lk_error *error) {
    const lk_operand *x = &at->job->inputs[LK_X];
    const bool float32 = x->column.type == LK_FLOAT32;
    const bool in_place = x->column.validity == NULL && (float32 || x->column.type == LK_FLOAT64);
    const int64_t start = lk_axes_run(&x->cells, NULL, patch.first_cell, at->job->cells).first;
    const int64_t end = patch.last;
    memset(at->recent, 0, (size_t)at->vectors * sizeof *at->recent);
    memset(at->totals, 0, (size_t)at->vectors * sizeof *at->totals);
    for (int64_t steps = 1; patch.first < end; patch.first = patch.last, steps++) {
        const int count = end - patch.first >= ROWS_PER_STEP ? ROWS_PER_STEP : 1;
        patch.last = patch.first + count;
        const void *rows[ROWS_PER_STEP] = {0};
        for (int r = 0; r < count; r++) {
            const lk_run row = lk_axes_run(&x->rows, patch.order, patch.first + r, patch.last);
            const int64_t offset = (start + lk_run_offset(&row, 0)) * (float32 ? 4 : 8);
            rows[r] = in_place ? (const void *)((const char *)x->column.values + offset)
                               : at->doubles + r * patch.pitch;
        }
        if (!in_place) {
            lk_load_for_sums(at->request, at->job, LK_X, &patch, at->doubles);
        }
        add_rows(at, rows, count > 1, in_place && float32);
        if (steps % STEPS_PER_CARRY == 0) {
            carry(at);
            LK_TRY(steps % 4096 == 0 ? lk_poll(error) : LK_OK);
        }
    }
    return LK_OK;
}

/* Turn the sums of `rows` rows into results, and note the cells that the guard rejects. */
static void finalize(const strip_state *at, int64_t rows) {
    const lk_request *request = at->request;
    const lk_settings settings = lk_settings_of(&request->options);
    const bool nan_spoils = lk_nan_spoils(request, at->job, LK_X);
    /* About a pivot this large, no deviation is so small that its square is 0. */
    const double least_pivot = at->job->inputs[LK_X].column.type == LK_FLOAT64 ? 1e-100 : 0;
    for (int64_t vector = 0; vector < at->vectors; vector++) {
        const recent_sums *recent = &at->recent[vector];
        const total_sums *total = &at->totals[vector];
        lk_vec powers[MAX_POWERS];
        for (int k = 0; k < MAX_POWERS; k++) {
            powers[k] = lk_vec_add(total->high[k], lk_vec_add(total->low[k], recent->powers[k]));
        }
        lk_sums s = {.count = nan_spoils ? lk_vec_splat((double)rows) : recent->count,
                     .base = {recent->pivot},
                     .enough = lk_mask_full()};
        s.weight = s.count;
        const lk_mask spoilt = lk_vec_lt(recent->count, s.count);
        const lk_mask constant =
            lk_mask_and(lk_vec_eq(powers[1], lk_vec_zero()),
                        lk_vec_le(lk_vec_splat(least_pivot), lk_vec_abs(recent->pivot)));
        lk_mask rejected = center_sums(powers, 1, MAX_POWERS, (known_values){0}, &s);
        rejected = lk_mask_or(rejected, rejects_statistic(request->spec.statistic, &s, &settings));
        rejected = lk_mask_and_not(rejected, lk_mask_or(spoilt, constant));
        set_nonfinite(spoilt, lk_vec_splat(NAN), 1, MAX_POWERS, &s);
        lk_vec results[LK_MAX_VECTOR_FIELDS];
        lk_finalize_sums(request->spec.statistic, &s, &settings, results);
        const int64_t cell = cell_of(at, vector);
        for (int field = 0; field < request->fields; field++) {
            lk_vec_store(at->doubles + field * at->strip.cells + cell, results[field]);
        }
        for (int lane = 0; lane < LK_LANES; lane++) {
            at->rejected[cell + lane] = (lk_mask_bits(rejected) >> lane & 1) != 0;
        }
    }
    lk_vec_zero_upper();
}

lk_status LK_PER_ISA(lk_reduce_strip)(const lk_request *request, const lk_array_job *job,
                                      lk_block strip, lk_worker *worker) {
    const lk_groups *groups = job->groups;
    strip_state at = {request, job, strip, lk_ceil_div(strip.cells, LK_LANES),
                      request->form.order <= 2 ? 2 : MAX_POWERS};
    const size_t each =
        sizeof(recent_sums) + sizeof(total_sums) + (ROWS_PER_STEP + 1) * sizeof(lk_vec);
    at.recent = lk_scratch_get(&worker->scratch[3], at.vectors, each);
    if (at.recent == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    at.totals = (total_sums *)(at.recent + at.vectors);
    at.doubles = (double *)(at.totals + at.vectors);
    at.rejected = (bool *)(at.doubles + ROWS_PER_STEP * strip.cells);
    lk_patch rows = {strip.first_cell, strip.cells, 0, job->rows, NULL, strip.cells, true};
    LK_TRY(groups == NULL ? LK_OK : lk_groups_order(groups, &rows.order, &worker->error));
    for (int64_t group = 0; group < job->results; group++) {
        if (groups != NULL) {
            rows.first = groups->offsets[group];
            rows.last = groups->offsets[group + 1];
            strip.first = group;
            strip.last = group + 1;
            LK_TRY(group % 256 == 255 ? lk_poll(&worker->error) : LK_OK);
        }
        LK_TRY(sum_rows(&at, rows, &worker->error));
        finalize(&at, rows.last - rows.first);
        const lk_patch results = {strip.first_cell, strip.cells, group, group + 1, .by_rows = true};
        for (int field = 0; field < request->fields; field++) {
            lk_store_patch(job, field, &results, at.doubles + field * strip.cells);
        }
        LK_TRY(lk_redo_cells(job, strip, at.rejected, worker));
    }
    return LK_OK;
}
