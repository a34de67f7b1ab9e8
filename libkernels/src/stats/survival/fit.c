/* Fitting Kaplan-Meier curves: partition the rows of each sample by stratum and group, and make the
 * life table of each part. The sort inside each part dominates the cost. */
#include "core/error.h"
#include "core/random.h"
#include "driver/generated/options.h"
#include "driver/scan.h"
#include "stats/survival/tabulate.h"

/* A cell is one combination of stratum and group. The cells of a sample are kept in a hash table
 * with open addressing. */
typedef struct cell {
    int64_t stratum;
    int64_t group;
    int64_t rows;
    int64_t end; /* Of its rows among those of all cells; 0 until they have been counted. */
    int64_t first_row;
    bool used;
} cell;

enum { FIRST_SLOTS = 16 };

typedef struct cells {
    cell *slots;
    int64_t size; /* A power of two. */
    int64_t count;
    cell first_slots[FIRST_SLOTS];
} cells;

LK_INLINE cell *slot_for(cell *slots, int64_t size, int64_t stratum, int64_t group) {
    lk_random mixer = {(uint64_t)group + (uint64_t)stratum * UINT64_C(0xD1342543DE82EF95)};
    /* In the first, small table one multiplication (Fibonacci hashing) is enough. It keeps a few
     * arms, strata or causes apart if they are numbered from 0, so no row takes a second probe. */
    const uint64_t number = (uint64_t)group + 3 * (uint64_t)stratum;
    uint64_t position =
        size == FIRST_SLOTS ? number * UINT64_C(0x9E3779B97F4A7C15) >> 60 : lk_random_next(&mixer);
    for (;; position++) {
        cell *slot = &slots[position & (uint64_t)(size - 1)];
        if (((slot->group == group) & (slot->stratum == stratum)) || !slot->used) {
            return slot;
        }
    }
}

static void free_cells(cells *table) {
    if (table->slots != table->first_slots) {
        lk_free(table->slots);
    }
}

static bool grow(cells *table) {
    const int64_t size = 4 * table->size;
    cell *slots = lk_alloc_zeroed(size, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (int64_t i = 0; i < table->size; i++) {
        const cell *old = &table->slots[i];
        if (old->used) {
            *slot_for(slots, size, old->stratum, old->group) = *old;
        }
    }
    free_cells(table);
    table->slots = slots;
    table->size = size;
    return true;
}

LK_INLINE cell *cell_of(const cells *table, const lk_subjects *subjects, int64_t row) {
    return slot_for(table->slots, table->size, subjects->stratum ? subjects->stratum[row] : 0,
                    subjects->group ? subjects->group[row] : 0);
}

/* Find the cells, and count the rows of each. */
static lk_status find_cells(const lk_subjects *subjects, cells *table, lk_error *error) {
    if (subjects->group == NULL && subjects->stratum == NULL) {
        table->slots[0] = (cell){.rows = subjects->n, .used = true};
        table->count = 1;
        return LK_OK;
    }
    const lk_subjects rows = *subjects;
    for (int64_t i = 0; i < rows.n; i++) {
        const int64_t stratum = rows.stratum ? rows.stratum[i] : 0;
        const int64_t group = rows.group ? rows.group[i] : 0;
        cell *slot = slot_for(table->slots, table->size, stratum, group);
        if (slot->rows++ == 0) {
            const int64_t row = rows.kept != NULL ? rows.kept[i] : i;
            *slot = (cell){stratum, group, .rows = 1, .first_row = row, .used = true};
            if (2 * ++table->count > table->size && !grow(table)) {
                return LK_NO_MEMORY(error);
            }
        }
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

typedef struct sample_curves {
    lk_curve *curves;
    int64_t count;
} sample_curves;

typedef struct fit_job {
    const lk_study *study;
    lk_fit *fit;
    sample_curves *parts; /* The curves of each sample, until they are concatenated. */
} fit_job;

/* One sample's rows, in order of cell. Cell c has those from starts[c] to starts[c + 1]. */
typedef struct partition {
    const lk_subjects *subjects;
    int64_t *starts;
    int64_t *rows; /* NULL if the rows were packed into the curves' own storage. */
    lk_curve *curves;
    bool copies; /* The weights are counts. */
} partition;

static lk_status tabulate_cell(void *context, int64_t index, lk_worker *worker) {
    const partition *job = context;
    lk_curve *curve = &job->curves[index];
    const int64_t count = job->starts[index + 1] - job->starts[index];
    LK_TRY(job->rows == NULL
               ? lk_tabulate_packed(count, curve, &worker->error)
               : lk_tabulate_rows(job->subjects, job->rows + job->starts[index], count, job->copies,
                                  &worker->scratch[3], curve, &worker->error));
    return lk_poll_if_long(count, &worker->error);
}

/* Give each cell a curve, in the storage from row `before` on. The cell's count of rows is replaced
 * by the position of its first row, as in a counting sort. */
static void assign_storage(const partition *job, const lk_fit *fit, int64_t sample, int64_t before,
                           const cells *table) {
    int64_t start = 0;
    for (int64_t i = 0, c = 0; i < table->size; i++) {
        cell *slot = &table->slots[i];
        if (slot->used) {
            lk_curve *curve = &job->curves[c];
            *curve = (lk_curve){.sample = sample,
                                .stratum = slot->stratum,
                                .group = slot->group,
                                .first_row = slot->first_row,
                                .fractional = job->subjects->fractional};
            curve->spells = fit->spells == NULL ? NULL : fit->spells + before + start;
            lk_curve_attach(curve, fit, (before + start) * (job->subjects->entry == NULL ? 1 : 2));
            job->starts[c] = start;
            start += slot->rows;
            slot->end = start;
            slot->rows = job->starts[c++];
        }
    }
    job->starts[table->count] = start;
}

/* With one cell no row moves, and the loop is much faster without the tests of scatter_rows. */
static lk_status pack_in_order(const lk_subjects *subjects, double *packed, lk_error *error) {
    enum { BLOCK = 0x100000 };
    const lk_subjects rows = *subjects;
    for (int64_t first = 0; first < rows.n; first += BLOCK) {
        const int64_t end = lk_min(first + BLOCK, rows.n);
        for (int64_t i = first; i < end; i++) {
            packed[i] = lk_pack_row(rows.time[i], rows.event[i]);
        }
        LK_TRY(end < rows.n ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

static lk_status scatter_rows(const partition *job, const cells *given, lk_error *error) {
    const lk_subjects rows = *job->subjects;
    const cells table = {given->slots, given->size, given->count};
    double *packed = job->curves[0].time;
    if (table.count == 1 && job->rows == NULL) {
        return pack_in_order(&rows, packed, error);
    }
    for (int64_t i = 0; i < rows.n; i++) {
        int64_t position = i;
        if (table.count > 1) {
            cell *slot = cell_of(&table, &rows, i);
            position = slot->rows++;
            if (position >= slot->end) {
                return lk_refuse_changed_rows(error);
            }
        }
        if (job->rows == NULL) {
            packed[position] = lk_pack_row(rows.time[i], rows.event[i]);
        } else {
            job->rows[position] = i;
        }
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

static bool can_pack(const lk_subjects *subjects) {
    return subjects->weight == NULL && subjects->entry == NULL && subjects->packable;
}

static lk_status fit_cells(fit_job *job, int64_t sample, const lk_subjects *subjects,
                           const cells *table, lk_worker *worker) {
    const int64_t count = table->count;
    const int64_t listed = !job->fit->traits.has_spells && can_pack(subjects) ? 0 : subjects->n;
    int64_t *order = lk_scratch_get(&worker->scratch[1], 2 * count + 1 + listed, sizeof *order);
    lk_curve *curves = lk_scratch_get(&worker->scratch[2], count, sizeof *curves);
    sample_curves *out = &job->parts[sample];
    *out = (sample_curves){lk_alloc(count, sizeof *curves), count};
    if (order == NULL || curves == NULL || out->curves == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    partition parts = {subjects, order + count, listed == 0 ? NULL : order + 2 * count + 1, curves,
                       !lk_fit_is_sampled(job->fit)};
    assign_storage(&parts, job->fit, sample, lk_study_rows_before(job->study, sample), table);
    LK_TRY(scatter_rows(&parts, table, &worker->error));
    if (subjects->n > 0x4000) {
        LK_TRY(lk_for_each(count, 15 * (double)subjects->n, tabulate_cell, &parts, &worker->error));
    } else {
        for (int64_t c = 0; c < count; c++) {
            LK_TRY(tabulate_cell(&parts, c, worker));
        }
    }
    LK_TRY(lk_curves_order(curves, count, order, &worker->error));
    for (int64_t c = 0; c < count; c++) {
        out->curves[c] = curves[order[c]];
    }
    return LK_OK;
}

static lk_status fit_sample(void *context, int64_t sample, lk_worker *worker) {
    fit_job *job = context;
    lk_subjects subjects;
    LK_TRY(lk_subjects_read(job->study, sample, &worker->scratch[0], &subjects, &worker->error));
    if (subjects.n == 0) {
        return LK_OK;
    }
    cells table = {.size = FIRST_SLOTS};
    table.slots = table.first_slots;
    lk_status status = find_cells(&subjects, &table, &worker->error);
    if (status == LK_OK) {
        status = fit_cells(job, sample, &subjects, &table, worker);
    }
    free_cells(&table);
    return status;
}

static lk_status join_parts(fit_job *job, lk_error *error) {
    lk_fit *fit = job->fit;
    int64_t count = 0;
    for (int64_t s = 0; s < fit->view.samples; s++) {
        count += job->parts[s].count;
    }
    fit->curves = lk_alloc(count, sizeof *fit->curves);
    if (fit->curves == NULL) {
        return LK_NO_MEMORY(error);
    }
    lk_curve *next = fit->curves;
    for (int64_t s = 0; s < fit->view.samples; s++) {
        for (int64_t c = 0; c < job->parts[s].count; c++) {
            *next++ = job->parts[s].curves[c];
        }
    }
    return lk_fit_finalize(fit, count, error);
}

lk_status lk_fit_curves(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                        int64_t inner, int32_t nan_policy, int32_t weight_kind, lk_curves **out,
                        lk_error *error) {
    lk_study study;
    LK_TRY(lk_study_adopt(arguments, n_arguments, outer, inner, nan_policy, &study, error));
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass the address of a pointer");
    }
    const int64_t samples = outer * inner;
    const int64_t rows = lk_study_rows_before(&study, samples);
    const bool grouped = lk_study_has(&study, LK_IN_GROUP);
    const lk_fit_traits traits = {
        .grouped = grouped,
        .real_labels = grouped && study.inputs[LK_IN_GROUP].column.type == LK_FLOAT64,
        .stratified = lk_study_has(&study, LK_IN_STRATA) && !study.competing,
        .competing = study.competing,
        .real_causes = study.competing && study.inputs[LK_IN_STRATA].column.type == LK_FLOAT64,
        .has_spells = weight_kind == LK_WEIGHTS_SAMPLING ||
                      (study.competing && lk_study_has(&study, LK_IN_ENTRY)),
        .durations = study.inputs[LK_IN_TIME].column.type == LK_DURATION,
        .weight_kind = weight_kind};
    const int64_t capacity = lk_study_has(&study, LK_IN_ENTRY) ? 2 * rows : rows;
    lk_fit *fit = lk_fit_new(samples, capacity, rows, traits);
    sample_curves *parts = lk_alloc_zeroed(samples, sizeof *parts);
    fit_job job = {&study, fit, parts};
    lk_status status = fit == NULL || parts == NULL ? LK_NO_MEMORY(error) : LK_OK;
    if (status == LK_OK) {
        const double nanoseconds = 20 * (double)rows + 200 * (double)samples;
        status = lk_for_each(samples, nanoseconds, fit_sample, &job, error);
    }
    if (status == LK_OK) {
        status = join_parts(&job, error);
    }
    for (int64_t s = 0; parts != NULL && s < samples; s++) {
        lk_free(parts[s].curves);
    }
    lk_free(parts);
    if (status != LK_OK) {
        lk_curves_free((lk_curves *)fit);
        return status;
    }
    *out = &fit->view;
    return LK_OK;
}

lk_status lk_kaplan_meier_many(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                               int64_t inner, int32_t nan_policy, lk_curves **out,
                               lk_error *error) {
    return lk_fit_curves(arguments, n_arguments, outer, inner, nan_policy, LK_WEIGHTS_UNSTATED, out,
                         error);
}

int64_t lk_list_inputs(const lk_column *time, const char *outcome_name, const lk_column *outcome,
                       const lk_fit_options *options, lk_argument *out) {
    const struct {
        const char *name;
        const lk_column *column;
    } inputs[LK_SUBJECT_INPUTS] = {{"time", time},
                                   {outcome_name, outcome},
                                   {"group", options->group},
                                   {"strata", options->strata},
                                   {"weights", options->weights},
                                   {"entry", options->entry}};
    int64_t count = 0;
    for (int i = 0; i < LK_COUNT(inputs); i++) {
        if (inputs[i].column != NULL) {
            out[count++] = (lk_argument){.name = inputs[i].name, .column = *inputs[i].column};
        }
    }
    return count;
}

static lk_status fit_columns(const lk_column *time, const char *outcome_name,
                             const lk_column *outcome, const lk_fit_options *options,
                             lk_curves **out, lk_error *error) {
    lk_fit_options chosen;
    LK_TRY(lk_adopt_fit_options(options, &chosen, error));
    if (outcome == NULL && time != NULL) {
        return LK_INVALID(error, "%s is required; pass a column", outcome_name);
    }
    lk_argument arguments[LK_SUBJECT_INPUTS];
    const int64_t count = lk_list_inputs(time, outcome_name, outcome, &chosen, arguments);
    return lk_fit_curves(arguments, count, 1, 1, chosen.nan_policy, chosen.weight_kind, out, error);
}

lk_status lk_kaplan_meier(const lk_column *time, const lk_column *event,
                          const lk_fit_options *options, lk_curves **out, lk_error *error) {
    return fit_columns(time, "event", event, options, out, error);
}

lk_status lk_cumulative_incidence(const lk_column *time, const lk_column *cause,
                                  const lk_fit_options *options, lk_curves **out, lk_error *error) {
    return fit_columns(time, "cause", cause, options, out, error);
}
