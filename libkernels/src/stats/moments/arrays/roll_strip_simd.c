/* Row windows on a strip, with a cell in each lane.
 *
 * The rows are converted in blocks as long as the window, and a window is a suffix of the old block
 * plus a prefix of the new one, as in windows/lanes.h. The results take the old block's place until
 * they are stored. */
#include "core/error.h"
#include "driver/arrays/convert.h"
#include "driver/window.h"
#include "stats/moments/arrays/shortcuts.h"
#include "stats/moments/guard.h"
#include "stats/moments/windows/terms.h"

enum { MAX_TERMS = 3 }; /* Two powers and the count. */

/* Memory to prefetch: rows of the strip that will soon be read or written. */
typedef struct upcoming {
    const char *values;
    int64_t offset; /* In bytes, as are the strides. */
    int64_t row_stride;
    int64_t cell_stride;
} upcoming;

typedef struct strip_state {
    const lk_request *request;
    int64_t cells;
    int64_t pitch;
    int64_t length;
    int64_t min_samples;
    bool nan_spoils;
    known_values known;
    double *old;
    double *fresh;
    int64_t count;                      /* The windows that end in the new block. */
    double inside[LK_MAX_STRIP_WINDOW]; /* How many rows of each lie within the series. */
    upcoming input;
    upcoming output;
    bool *rejected;
} strip_state;

/* The new block's first row is in all of its windows. If it is missing, and windows need not be
 * complete, the pivot is the latest value before it, or else the first after it. */
LK_INLINE lk_vec choose_pivot(const strip_state *at, int64_t cell, bool complete) {
    lk_vec chosen = lk_vec_load(at->fresh + cell);
    for (int64_t k = 1; !complete && k < at->length + at->count - 1; k++) {
        const lk_mask found = lk_vec_is_finite(chosen);
        if (lk_mask_all(found)) {
            break;
        }
        const double *row = k < at->length ? at->old + (at->length - k) * at->pitch
                                           : at->fresh + (k - at->length + 1) * at->pitch;
        chosen = lk_vec_select(found, chosen, lk_vec_load(row + cell));
    }
    return lk_vec_keep(lk_vec_is_finite(chosen), chosen);
}

LK_INLINE void add_row(variant v, const double *row, pivot about, lk_vec *sums) {
    LK_ASSUME(!v.pair && !v.weighted);
    const factors of = factors_within(v, (view){row}, 0, about, true, lk_mask_full());
    EACH_TERM(t, v) {
        sums[t] = is_product(v, t) ? lk_vec_mul_add(of.left[t], of.right[t], sums[t])
                                   : lk_vec_add(of.left[t], sums[t]);
    }
}

/* The result of a vector of windows. Those that are `complete` need all of their rows, so that they
 * share one divisor. */
LK_INLINE lk_vec result_of(const strip_state *at, lk_moment_statistic statistic, variant v,
                           bool complete, const lk_settings *settings, const lk_vec *sums,
                           pivot about, double inside, lk_mask *rejected) {
    const lk_vec present = sums[terms_of(v) - 1];
    lk_sums s = {.count = complete ? lk_vec_splat((double)at->length) : present,
                 .base = {about.x},
                 .uniform = complete,
                 .no_nan = true};
    s.weight = s.count;
    const lk_vec least = lk_vec_splat((double)at->min_samples);
    const bool needs_all = !complete && at->nan_spoils;
    s.enough = lk_vec_le(needs_all ? lk_vec_max(least, lk_vec_splat(inside)) : least, present);
    lk_vec results[LK_MAX_VECTOR_FIELDS];
    const lk_mask doubtful = center_sums(sums, 1, v.order, (known_values){0}, &s);
    lk_finalize_sums(statistic, &s, settings, results);
    if (LK_UNLIKELY(lk_mask_any(doubtful))) {
        *rejected = lk_mask_or(*rejected, center_sums(sums, 1, v.order, at->known, &s));
        s.no_nan = false;
        lk_finalize_sums(statistic, &s, settings, results);
    }
    return results[0];
}

/* Where a window holds a true NaN, its result is what that many rows of NaN would give. */
static void find_spoilt_results(const strip_state *at, double *results) {
    lk_settings settings = lk_settings_of(&at->request->options);
    for (int64_t row = 0; row < at->count; row++) {
        const lk_vec rows = lk_vec_splat(at->inside[row]);
        const lk_vec nan = lk_vec_splat(NAN);
        const lk_sums s = {.count = rows,
                           .weight = rows,
                           .total = nan,
                           .offset = {nan},
                           .s2 = nan,
                           .enough = lk_vec_le(lk_vec_splat((double)at->min_samples), rows)};
        lk_vec found[LK_MAX_VECTOR_FIELDS];
        lk_finalize_sums(at->request->spec.statistic, &s, &settings, found);
        results[row] = lk_vec_lane(found[0], 0);
    }
}

LK_INLINE void slide(const strip_state *state, lk_moment_statistic statistic, bool complete) {
    const strip_state at = *state;
    const variant v = {statistic <= LK_OF_MEAN ? 1 : 2, .masked = true};
    lk_settings settings = lk_settings_of(&at.request->options);
    settings.normalize = false;
    double spoilt_results[LK_MAX_STRIP_WINDOW];
    if (at.nan_spoils) {
        find_spoilt_results(state, spoilt_results);
    }
    lk_vec suffixes[LK_MAX_STRIP_WINDOW][MAX_TERMS];
    for (int64_t cell = 0; cell < at.cells; cell += LK_LANES) {
        const pivot about = {v.order == 1 ? lk_vec_zero() : choose_pivot(&at, cell, complete)};
        lk_vec sums[MAX_TERMS];
        clear(v, sums);
        for (int64_t row = at.length - 1; row >= 0; row--) {
            EACH_TERM(t, v) { suffixes[row][t] = sums[t]; }
            add_row(v, at.old + row * at.pitch + cell, about, sums);
        }
        lk_vec prefix[MAX_TERMS];
        clear(v, prefix);
        lk_mask rejected = lk_mask_from_bits(0);
        int64_t input = at.input.offset + cell * at.input.cell_stride;
        int64_t output = at.output.offset + cell * at.output.cell_stride;
        for (int64_t row = 0; row < at.count; row++) {
            LK_PREFETCH_AT(at.input.values, input);
            LK_PREFETCH_AT(at.output.values, output);
            input += at.input.row_stride;
            output += at.output.row_stride;
            add_row(v, at.fresh + row * at.pitch + cell, about, prefix);
            EACH_TERM(t, v) { sums[t] = lk_vec_add(prefix[t], suffixes[row][t]); }
            lk_vec result = result_of(&at, statistic, v, complete, &settings, sums, about,
                                      at.inside[row], &rejected);
            if (at.nan_spoils) {
                const lk_mask spoilt =
                    lk_vec_lt(sums[terms_of(v) - 1], lk_vec_splat(at.inside[row]));
                result = lk_vec_select(spoilt, lk_vec_splat(spoilt_results[row]), result);
            }
            lk_vec_store(at.old + row * at.pitch + cell, result);
        }
        for (unsigned lanes = lk_mask_bits(rejected); lanes != 0; lanes &= lanes - 1) {
            at.rejected[cell + lk_trailing_zeros(lanes)] = true;
        }
    }
    lk_vec_zero_upper();
}

#define DEFINE(statistic)                                                                          \
    static void slide_##statistic(const strip_state *at) {                                         \
        if (at->min_samples == at->length) {                                                       \
            slide(at, statistic, true);                                                            \
        } else {                                                                                   \
            slide(at, statistic, false);                                                           \
        }                                                                                          \
    }
DEFINE(LK_OF_SUM)
DEFINE(LK_OF_MEAN)
DEFINE(LK_OF_VAR)
DEFINE(LK_OF_STD)

static void (*const KERNELS[])(const strip_state *) = {[LK_OF_SUM] = slide_LK_OF_SUM,
                                                       [LK_OF_MEAN] = slide_LK_OF_MEAN,
                                                       [LK_OF_VAR] = slide_LK_OF_VAR,
                                                       [LK_OF_STD] = slide_LK_OF_STD};

/* Convert `count` rows from `first` on to the new block. Those outside the series are missing. */
static void load_block(strip_state *at, const lk_array_job *job, int64_t first_cell, int64_t first,
                       int64_t count) {
    const lk_patch patch = {first_cell,
                            at->cells,
                            lk_clamp(first, 0, job->rows),
                            lk_clamp(first + count, 0, job->rows),
                            NULL,
                            at->pitch,
                            true};
    for (int64_t row = first; row < first + count; row++) {
        double *to = at->fresh + (row - first) * at->pitch;
        for (int64_t cell = row >= 0 && row < job->rows ? at->cells : 0; cell < at->pitch; cell++) {
            to[cell] = NAN;
        }
    }
    if (patch.first < patch.last) {
        lk_load_for_sums(at->request, job, LK_X, &patch,
                         at->fresh + (patch.first - first) * at->pitch);
    }
    /* Only doubles can be out of range. Afterwards the guard assumes nothing in this strip. */
    const lk_column block = lk_column_of(at->fresh, count * at->pitch);
    if (at->known.in_range && job->inputs[LK_X].column.type == LK_FLOAT64) {
        at->known.in_range = !LK_PER_ISA(lk_any_out_of_range)(&block);
    }
}

static upcoming rows_of(const lk_operand *array, int64_t cell, int64_t row) {
    const int64_t size = lk_number_size(array->column.type);
    const lk_run cells = lk_axes_run(&array->cells, NULL, cell, cell + 1);
    const int64_t stride = array->rows.strides[0];
    return (upcoming){array->column.values, (cells.first + row * stride) * size, stride * size,
                      cells.stride * size};
}

lk_status LK_PER_ISA(lk_roll_strip)(const lk_request *request, const lk_array_job *job,
                                    lk_block strip, lk_worker *worker) {
    const lk_window *window = &job->options->window;
    const lk_bounds bounds = lk_row_bounds(window, job->rows);
    const int64_t length = bounds.length;
    const bool marks_nan = job->inputs[LK_X].column.validity && !lk_omits_nan(request, job, LK_X);
    strip_state at = {.request = request,
                      .cells = strip.cells,
                      /* An odd number of cache lines spreads the rows over the cache's sets. */
                      .pitch = lk_ceil_div(strip.cells, 8) * 8 | 8,
                      .length = length,
                      .min_samples = lk_min_samples(window, false),
                      .nan_spoils = lk_nan_spoils(request, job, LK_X),
                      .known = {true, marks_nan && shows_the_mean(request->spec.statistic)}};
    at.old = lk_scratch_get(&worker->scratch[3], (2 * length + 1) * at.pitch, sizeof *at.old);
    if (at.old == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    at.fresh = at.old + length * at.pitch;
    at.rejected = memset(at.fresh + length * at.pitch, 0, (size_t)at.pitch);
    load_block(&at, job, strip.first_cell, strip.first + bounds.lookahead - length, length);
    for (int64_t first = strip.first; first < strip.last; first += length) {
        double *const dead = at.old;
        at.old = at.fresh;
        at.fresh = dead;
        at.count = lk_min(length, strip.last - first);
        const int64_t end = first + bounds.lookahead; /* The last row of the first window. */
        load_block(&at, job, strip.first_cell, end, at.count);
        for (int64_t k = 0; k < at.count; k++) {
            at.inside[k] = (double)(lk_clamp(end + k + 1, 0, job->rows) -
                                    lk_clamp(end + k + 1 - length, 0, job->rows));
        }
        at.input = rows_of(&job->inputs[LK_X], strip.first_cell, end + length);
        at.output = rows_of(&job->out, strip.first_cell, first);
        KERNELS[request->spec.statistic](&at);
        const lk_patch results = {strip.first_cell, strip.cells, first, first + at.count, NULL,
                                  at.pitch,         true};
        lk_store_patch(job, 0, &results, at.old);
    }
    return lk_redo_cells(job, strip, at.rejected, worker);
}
