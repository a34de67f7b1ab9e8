#include "driver/recurrence.h"

#include "core/error.h"
#include "driver/generated/options.h"
#include "driver/roll.h"

enum { BATCH = 2048 };

static const double LN_2 = 0.693147180559945309417;

static double length_of(lk_span span) {
    return span.kind == LK_SPAN_REAL ? span.real : (double)span.integer;
}

static lk_status decay_of_half_life(lk_span half_life, lk_decay *out, lk_error *error) {
    const double length = length_of(half_life);
    if (half_life.kind < LK_SPAN_NONE || half_life.kind > LK_SPAN_NANOSECONDS) {
        return LK_INVALID(error, "half_life has no fixed length; use a number, or a duration such "
                                 "as '30d'");
    }
    if (!(length > 0 && isfinite(length))) {
        return LK_INVALID(error, "half_life is %g%s; use a finite length above 0", length,
                          half_life.kind == LK_SPAN_NANOSECONDS ? "ns" : "");
    }
    const double half_lives = fmin(1 / length, LK_FORGOTTEN);
    *out = (lk_decay){-expm1(-half_lives * LN_2), exp2(-half_lives), half_lives};
    return LK_OK;
}

lk_status lk_decay_of(const lk_ewm_options *options, lk_decay *out, lk_error *error) {
    const bool has_half_life = options->half_life.kind != LK_SPAN_NONE;
    const int rates =
        has_half_life + !isnan(options->span) + !isnan(options->com) + !isnan(options->alpha);
    if (rates != 1) {
        return LK_INVALID(error, "%s; give exactly one of half_life, span, com and alpha",
                          rates == 0 ? "the rate of decay is missing"
                                     : "the rate of decay is given more than once");
    }
    if (has_half_life) {
        return decay_of_half_life(options->half_life, out, error);
    }
    if (options->span < 1 || isinf(options->span)) {
        return LK_INVALID(error, "span is %g; use a finite number, 1 or more", options->span);
    }
    if (options->com < 0 || isinf(options->com)) {
        return LK_INVALID(error, "com is %g; use a finite number, 0 or more", options->com);
    }
    if (options->alpha <= 0 || options->alpha > 1) {
        return LK_INVALID(error, "alpha is %g; use a number above 0 and at most 1", options->alpha);
    }
    const double com = isnan(options->span) ? options->com : (options->span - 1) / 2;
    const double alpha = isnan(com) ? options->alpha : 1 / (1 + com);
    const double factor = isnan(com) ? 1 - alpha : com / (1 + com);
    const double half_lives = alpha < 0.5 ? -log1p(-alpha) / LN_2 : -log2(factor);
    *out = (lk_decay){alpha, factor, fmin(half_lives, LK_FORGOTTEN)};
    return LK_OK;
}

typedef struct job {
    const lk_recurrence *recurrence;
    double half_life; /* In nanoseconds, or in the unit of times that are plain numbers. */
    int64_t tick;     /* That of the times which the window driver gives, or 0 for numbers. */
} job;

/* A walk along one series. */
typedef struct walk {
    const job *work;
    const lk_series *series;
    int64_t rows;   /* Those that the state holds. */
    int64_t recent; /* `buffer` has the results of the last so many of them. */
    double *state;
    double *buffer; /* BATCH results of each field. */
    double steps[BATCH];
    int64_t lo[BATCH];
    int64_t hi[BATCH];
} walk;

/* Write the half-lives from each of `count` times to the next. Times that change during the call
 * may go back. Their steps must still not be negative. */
static void fill_steps(const job *work, const void *given, bool real, int64_t tick, int64_t count,
                       double *restrict steps) {
    const double per_unit = fmin(1 / (work->half_life / (double)lk_max(tick, 1)), 1e308);
    if (real) {
        const double *times = given;
        for (int64_t k = 0; k < count; k++) {
            steps[k] = fabs(times[k + 1] - times[k]) * per_unit;
        }
        return;
    }
    const uint64_t *ticks = given;
    /* Below 2^52 a step converts through the bits of a double, which compilers turn into vector
     * code. */
    uint64_t all_bits = 0;
    for (int64_t k = 0; k < count; k++) {
        const uint64_t step = ticks[k + 1] - ticks[k];
        steps[k] = (lk_from_bits(lk_to_bits(0x1p52) | step) - 0x1p52) * per_unit;
        all_bits |= step;
    }
    for (int64_t k = 0; all_bits >> 52 != 0 && k < count; k++) {
        steps[k] = (double)(ticks[k + 1] - ticks[k]) * per_unit;
    }
}

/* Take in the next `count` <= BATCH rows. */
static void advance(walk *at, int64_t count, double *out, int64_t field_stride) {
    const lk_recurrence *recurrence = at->work->recurrence;
    const lk_sample rows = lk_sample_slice(&at->series->data, at->rows, count);
    const lk_bounds *bounds = &at->series->bounds;
    const bool timed = bounds->timed;
    if (timed) {
        const int64_t first = at->rows == 0; /* The first row has no step. */
        at->steps[0] = 0;
        fill_steps(at->work, (const int64_t *)bounds->times + at->rows + first - 1, bounds->real,
                   at->work->tick, count - first, at->steps + first);
    }
    recurrence->advance(recurrence->context, at->state, &rows, timed ? at->steps : NULL, out,
                        field_stride);
    at->rows += count;
    at->recent = count;
}

/* Take in rows until the state holds `needed`, but no more than `limit`. */
static lk_status catch_up(walk *at, int64_t needed, int64_t limit, lk_error *error) {
    for (int batches = 1; at->rows < needed; batches++) {
        advance(at, lk_min(BATCH, limit - at->rows), at->buffer, BATCH);
        LK_TRY(batches % 64 == 0 ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

/* Copy `count` results from the buffer, where they start at `from`, to results `first` on. */
static void copy_out(const walk *at, int64_t from, int64_t first, int64_t count) {
    const lk_series *series = at->series;
    for (int field = 0; field < at->work->recurrence->fields; field++) {
        const double *found = at->buffer + (int64_t)field * BATCH + from;
        double *out = series->out + field * series->field_stride + first * series->out_stride;
        for (int64_t k = 0; k < count; k++) {
            out[k * series->out_stride] = found[k];
        }
    }
}

/* Results that each end with the next row. */
static void report_each_row(walk *at, int64_t first, int64_t count) {
    const lk_series *series = at->series;
    if (series->out_stride != 1) {
        advance(at, count, at->buffer, BATCH);
        copy_out(at, 0, first, count);
        return;
    }
    advance(at, count, series->out + first, series->field_stride);
    for (int field = 0; field < at->work->recurrence->fields; field++) {
        at->buffer[(int64_t)field * BATCH] =
            series->out[field * series->field_stride + first + count - 1];
    }
    at->recent = 1;
}

/* Results that each are that of the last row of their window, which at->hi gives. */
static lk_status report_last_rows(walk *at, int64_t first, int64_t count, lk_error *error) {
    for (int64_t k = 0; k < count; k++) {
        LK_TRY(at->hi[k] > at->rows ? catch_up(at, at->hi[k], at->hi[count - 1], error) : LK_OK);
        copy_out(at, at->hi[k] - 1 - (at->rows - at->recent), first + k, 1);
    }
    return LK_OK;
}

/* Results that each compare their own row with the state at the end of its window. */
static lk_status report_comparisons(walk *at, int64_t first, int64_t count, lk_error *error) {
    const lk_recurrence *recurrence = at->work->recurrence;
    for (int64_t k = 0, end = 0; k < count; k = end) {
        while (at->rows == first + k && end < count && at->hi[end] == first + end + 1) {
            end++;
        }
        if (end > k) {
            report_each_row(at, first + k, end - k);
            continue;
        }
        while (end < count && at->hi[end] == at->hi[k]) {
            end++;
        }
        LK_TRY(catch_up(at, at->hi[k], at->hi[k], error));
        const lk_sample tied = lk_sample_slice(&at->series->data, first + k, end - k);
        recurrence->compare(recurrence->context, at->state, &tied, at->buffer, BATCH);
        copy_out(at, 0, first + k, end - k);
    }
    return LK_OK;
}

/* Whether each of the results ends one row after the one before. If not, at->hi has their ends. */
static bool ends_are_consecutive(walk *at, int64_t first, int64_t count) {
    const lk_bounds *bounds = &at->series->bounds;
    const bool untied =
        !bounds->timed || first + count <= bounds->table.first_result + bounds->table.untied;
    if (untied && at->rows == first) {
        return true;
    }
    lk_bounds_fill(bounds, first, count, at->lo, at->hi);
    int64_t differences = 0;
    for (int64_t k = 0; k < count; k++) {
        differences |= at->hi[k] - (at->rows + k + 1);
    }
    return differences == 0;
}

static lk_status walk_series(walk *at, int64_t first, int64_t last, lk_error *error) {
    const lk_recurrence *recurrence = at->work->recurrence;
    memset(at->state, 0, (size_t)recurrence->state_size * sizeof *at->state);
    at->rows = 0;
    at->recent = 1; /* The result before any row. */
    for (int field = 0; field < recurrence->fields; field++) {
        at->buffer[(int64_t)field * BATCH] = lk_missing();
    }
    for (int batches = 1; first < last; first += BATCH, batches++) {
        const int64_t count = lk_min(BATCH, last - first);
        if (ends_are_consecutive(at, first, count)) {
            report_each_row(at, first, count);
        } else {
            LK_TRY((recurrence->compare ? report_comparisons : report_last_rows)(at, first, count,
                                                                                 error));
        }
        LK_TRY(batches % 16 == 0 ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

static lk_status roll(const void *context, const lk_series *series, int count, int64_t first,
                      int64_t last, lk_worker *worker) {
    const job *work = context;
    const lk_recurrence *recurrence = work->recurrence;
    const size_t doubles = (size_t)recurrence->state_size + (size_t)recurrence->fields * BATCH;
    walk *at = lk_scratch_get(&worker->scratch[0], 1, sizeof *at + doubles * sizeof(double));
    if (at == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    at->work = work;
    at->state = (double *)(at + 1);
    at->buffer = at->state + recurrence->state_size;
    for (at->series = series; at->series < series + count; at->series++) {
        LK_TRY(walk_series(at, first, lk_min(last, at->series->results), &worker->error));
    }
    return LK_OK;
}

/* The `advance` of lk_incremental, by which a stream goes on from its state. */
static void advance_stream(const void *context, double *state, const lk_sample *rows,
                           const lk_column *times, const lk_destination *to) {
    const job *work = context;
    double steps[LK_TIMED_ROWS_PER_ADVANCE];
    if (times != NULL) {
        fill_steps(work, times->values, times->type == LK_FLOAT64, times->tick, rows->x.length,
                   steps);
    }
    work->recurrence->advance(work->recurrence->context, state, rows, times == NULL ? NULL : steps,
                              to->out, to->field_stride);
}

/* A job with all that it points at. */
typedef struct kept_job {
    job work;
    lk_recurrence recurrence;
    double context[LK_LARGEST_RECURRENCE_CONTEXT / sizeof(double)];
} kept_job;

_Static_assert(sizeof(kept_job) <= LK_LARGEST_KEPT_CONTEXT, "a job must fit");

static void keep(const void *context, void *room) {
    const job *work = context;
    kept_job *kept = room;
    *kept = (kept_job){*work, *work->recurrence};
    memcpy(kept->context, work->recurrence->context, work->recurrence->context_size);
    kept->work.recurrence = &kept->recurrence;
    kept->recurrence.context = kept->context;
}

/* Check that the rate suits the times, and set the job's half-life and tick. */
static lk_status half_life_in_times(const lk_call *call, lk_span half_life, job *out,
                                    lk_error *error) {
    const bool duration = half_life.kind == LK_SPAN_NANOSECONDS;
    const lk_role role = lk_call_has(call, LK_BY) ? LK_BY : LK_DELTAS;
    const char *name = LK_ROLE_NAMES[role];
    if (!lk_call_has(call, role)) {
        return duration ? LK_INVALID(error, "half_life is a duration, but the rows have no times; "
                                            "pass them as by, or give a number of rows")
                        : LK_OK;
    }
    if (half_life.kind == LK_SPAN_NONE) {
        return LK_INVALID(error,
                          "span, com and alpha count rows, but %s gives times; give a half_life in "
                          "their units",
                          name);
    }
    const bool temporal = call->inputs[role].column.type >= LK_DURATION;
    if (temporal && !duration) {
        return LK_INVALID(error,
                          "half_life is the number %g, but %s holds dates, times or durations; "
                          "give a duration such as '90s' or '7d'",
                          length_of(half_life), name);
    }
    if (duration && !temporal) {
        return LK_INVALID(error,
                          "half_life is a duration, but %s holds plain numbers; give a number in "
                          "their units, or convert them to datetimes",
                          name);
    }
    out->half_life = length_of(half_life);
    out->tick = temporal ? call->inputs[role].column.tick : 0;
    return LK_OK;
}

lk_status lk_recur(lk_call *call, const lk_ewm_options *options, const lk_recurrence *recurrence) {
    lk_call_set(call, LK_BY, options->by);
    lk_call_set(call, LK_DELTAS, options->deltas);
    lk_call_set(call, LK_AT, options->at);
    job work = {recurrence};
    /* A stream that gets no rows need not get their times. */
    if (call->feed == NULL || call->inputs[LK_X].column.length > 0) {
        LK_TRY(half_life_in_times(call, options->half_life, &work, call->error));
    }
    lk_window window = LK_DEFAULTS.window;
    window.min_samples = options->min_samples;
    window.ties = options->ties;
    const lk_incremental incremental = {recurrence->state_size, .advance = advance_stream,
                                        .keep = keep};
    const lk_window_kernel kernel = {.roll = roll,
                                     .incremental = &incremental,
                                     .context = &work,
                                     .fields = recurrence->fields,
                                     .nanoseconds_per_row = recurrence->nanoseconds_per_row,
                                     .needs_own_row =
                                         recurrence->compare ? "this statistic" : NULL};
    return lk_roll(call, &window, options->nan_policy, &kernel);
}
