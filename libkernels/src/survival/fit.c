/* Fitting: split each sample by its labels, and tabulate the parts. */
#include "core/error.h"
#include "core/random.h"
#include "survival/tabulate.h"

#include <stdatomic.h>

/* The distinct pairs of labels of one sample, in a hash table with open addressing. */
typedef struct cell {
    int64_t stratum;
    int64_t group;
    int64_t number; /* From 1, in order of appearance; 0 in a free slot. */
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
    uint64_t place = lk_random_next(&mixer);
    for (;; place++) {
        cell *slot = &slots[place & (uint64_t)(size - 1)];
        if (((slot->group == group) & (slot->stratum == stratum)) || slot->number == 0) {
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
        if (old->number != 0) {
            *slot_for(slots, size, old->stratum, old->group) = *old;
        }
    }
    free_cells(table);
    table->slots = slots;
    table->size = size;
    return true;
}

/* Turn each row's event into its bucket: twice its cell, counted from 0, plus its event. */
static lk_status find_cells(const lk_subjects *subjects, cells *table, lk_error *error) {
    if (subjects->group == NULL && subjects->stratum == NULL) {
        table->slots[0].number = table->count = 1;
        return LK_OK;
    }
    for (int64_t i = 0; i < subjects->n; i++) {
        const int64_t stratum = subjects->stratum == NULL ? 0 : subjects->stratum[i];
        const int64_t group = subjects->group == NULL ? 0 : subjects->group[i];
        cell *slot = slot_for(table->slots, table->size, stratum, group);
        const int64_t number = slot->number != 0 ? slot->number : table->count + 1;
        subjects->event[i] += 2 * (number - 1);
        if (number > table->count) {
            *slot = (cell){stratum, group, ++table->count};
            if (2 * table->count > table->size && !grow(table)) {
                return LK_NO_MEMORY(error);
            }
        }
        LK_TRY(i % 0x100000 == 0xFFFFF ? lk_poll(error) : LK_OK);
    }
    return LK_OK;
}

typedef struct part {
    lk_curve *curves;
    int64_t count;
} part;

typedef struct fitting {
    const lk_study *study;
    lk_fit *fit;
    part *parts; /* The curves of each sample, until they are put side by side. */
    atomic_bool fractional;
} fitting;

/* One sample's rows, in order of bucket. Bucket b ends at ends[b]. */
typedef struct split {
    const lk_subjects *subjects;
    const int64_t *ends;
    double *times; /* For plain rows. */
    int64_t *rows; /* Otherwise. */
    lk_curve *curves;
} split;

static lk_status tabulate_cell(void *context, int64_t index, lk_worker *worker) {
    const split *job = context;
    lk_curve *curve = &job->curves[index];
    const int64_t start = index == 0 ? 0 : job->ends[2 * index - 1];
    const int64_t censored = job->ends[2 * index] - start;
    const int64_t count = job->ends[2 * index + 1] - start;
    LK_TRY(job->times != NULL ? lk_tabulate_plain(job->times + start, censored, count - censored,
                                                  curve, &worker->error)
                              : lk_tabulate_rows(job->subjects, job->rows + start, count,
                                                 &worker->scratch[3], curve, &worker->error));
    lk_curve_summarize(curve);
    return lk_poll_if_long(count, &worker->error);
}

/* A counting sort. It leaves plain events in `subjects` if the rows need them. */
static void fill_buckets(const split *job, int64_t buckets, int64_t *ends) {
    const lk_subjects *subjects = job->subjects;
    const int64_t n = subjects->n;
    int64_t *bucket = subjects->event;
    memset(ends, 0, (size_t)buckets * sizeof *ends);
    for (int64_t i = 0; i < n; i++) {
        ends[bucket[i]]++;
    }
    for (int64_t b = 0, start = 0; b < buckets; b++) {
        const int64_t size = ends[b];
        ends[b] = start;
        start += size;
    }
    if (job->times != NULL) {
        for (int64_t i = 0; i < n; i++) {
            job->times[ends[bucket[i]]++] = subjects->time[i];
        }
        return;
    }
    for (int64_t i = 0; i < n; i++) {
        job->rows[ends[bucket[i]]++] = i;
        bucket[i] &= 1;
    }
}

static lk_status fit_cells(fitting *job, int64_t sample, const lk_subjects *subjects,
                           const cells *table, lk_worker *worker) {
    const int64_t count = table->count;
    int64_t *ends = lk_scratch_get(&worker->scratch[1], 3 * count + subjects->n, sizeof *ends);
    lk_curve *curves = lk_scratch_get(&worker->scratch[2], count, sizeof *curves);
    part *out = &job->parts[sample];
    *out = (part){lk_alloc(count, sizeof *curves), count};
    if (ends == NULL || curves == NULL || out->curves == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    int64_t *order = ends + 2 * count;
    const bool plain = subjects->weight == NULL && subjects->entry == NULL;
    split parts = {subjects, ends, plain ? (double *)(order + count) : NULL, order + count, curves};
    fill_buckets(&parts, 2 * count, ends);
    const int64_t before = lk_study_rows_before(job->study, sample);
    for (int64_t i = 0; i < table->size; i++) {
        const cell *slot = &table->slots[i];
        if (slot->number != 0) {
            const int64_t c = slot->number - 1;
            const int64_t start = before + (c == 0 ? 0 : ends[2 * c - 1]);
            curves[c] =
                (lk_curve){.sample = sample, .stratum = slot->stratum, .group = slot->group};
            lk_curve_place(&curves[c], job->fit, subjects->entry == NULL ? start : 2 * start);
        }
    }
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
    fitting *job = context;
    lk_subjects subjects;
    LK_TRY(lk_subjects_read(job->study, sample, &worker->scratch[0], &subjects, &worker->error));
    if (subjects.n == 0) {
        return LK_OK;
    }
    if (subjects.fractional) {
        atomic_store(&job->fractional, true);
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

static lk_status join_parts(fitting *job, lk_error *error) {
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
    fit->traits.fractional = atomic_load(&job->fractional);
    return lk_fit_finish(fit, count, error);
}

lk_status lk_kaplan_meier_many(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                               int64_t inner, int32_t nan_policy, lk_curves **out,
                               lk_error *error) {
    lk_study study;
    LK_TRY(lk_study_adopt(arguments, n_arguments, outer, inner, nan_policy, &study, error));
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass the address of a pointer");
    }
    const int64_t samples = outer * inner;
    const int64_t rows = lk_study_rows_before(&study, samples);
    const bool grouped = lk_study_has(&study, LK_IN_GROUP);
    const lk_fit_traits traits = {.grouped = grouped,
                                  .real_labels = grouped && study.inputs[LK_IN_GROUP].column.type ==
                                                                LK_FLOAT64,
                                  .stratified = lk_study_has(&study, LK_IN_STRATA),
                                  .durations = study.inputs[LK_IN_TIME].column.type == LK_DURATION};
    const int64_t capacity = lk_study_has(&study, LK_IN_ENTRY) ? 2 * rows : rows;
    lk_fit *fit = lk_fit_new(samples, capacity, traits);
    part *parts = lk_alloc_zeroed(samples, sizeof *parts);
    fitting job = {&study, fit, parts};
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

static const lk_fit_options DEFAULTS = {.size = sizeof DEFAULTS, .nan_policy = LK_NAN_RAISE};

void lk_fit_options_init(lk_fit_options *options, size_t size) {
    lk_options_init(options, size, &DEFAULTS, sizeof DEFAULTS);
}

lk_status lk_kaplan_meier(const lk_column *time, const lk_column *event,
                          const lk_fit_options *options, lk_curves **out, lk_error *error) {
    lk_fit_options chosen = DEFAULTS;
    LK_TRY(lk_options_adopt(&chosen, sizeof chosen, options, "lk_fit_options", error));
    const struct {
        const char *name;
        const lk_column *column;
    } inputs[] = {{"time", time},
                  {"event", event},
                  {"group", chosen.group},
                  {"strata", chosen.strata},
                  {"weights", chosen.weights},
                  {"entry", chosen.entry}};
    lk_argument arguments[LK_COUNT(inputs)];
    int64_t count = 0;
    for (int i = 0; i < LK_COUNT(inputs); i++) {
        if (inputs[i].column != NULL) {
            arguments[count++] = (lk_argument){.name = inputs[i].name, .column = *inputs[i].column};
        }
    }
    return lk_kaplan_meier_many(arguments, count, 1, 1, chosen.nan_policy, out, error);
}
