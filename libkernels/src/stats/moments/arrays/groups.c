/* The moments of all groups of a cell in one pass, with no sort. Each group's sums are taken about
 * its first value. If the guard rejects that pivot, a second pass takes them about the mean. */
#include "core/error.h"
#include "stats/moments/arrays/shortcuts.h"
#include "stats/moments/guard.h"
#include "stats/moments/windows/terms.h"

enum {
    CHUNK = 512,         /* Rows that are converted at a time. */
    ROWS_PER_CARRY = 64, /* Then a group's sums join its totals, whose rounding errors are kept. */
    CHUNKS_PER_POLL = 2048
};

/* One group while its rows come in: its pivot, which is NaN until it has one, and then its sums. */
typedef struct recent_sums {
    int64_t rows;
    double values[];
} recent_sums;

typedef struct grouping {
    const lk_request *request;
    const lk_array_job *job;
    int64_t cell;
    char *recent;   /* A recent_sums for each group. */
    double *totals; /* For each group and term, the rounded sum and its error. */
    double *results;
    bool *pending; /* The group has no result yet. */
    bool is_second_pass;
} grouping;

LK_INLINE int pivots_of(variant v) { return 1 + v.pair; }

LK_INLINE size_t recent_size(variant v) {
    return sizeof(recent_sums) + (size_t)(pivots_of(v) + terms_of(v)) * sizeof(double);
}

LK_INLINE recent_sums *recent_of(variant v, const grouping *all, int64_t group) {
    return (recent_sums *)(all->recent + (size_t)group * recent_size(v));
}

static void carry(double *sums, int terms, double *totals) {
    for (int t = 0; t < terms; t++, totals += 2) {
        const double sum = totals[0] + sums[t];
        totals[1] += lk_two_sum_error(totals[0], sums[t], sum);
        totals[0] = sum;
        sums[t] = 0;
    }
}

/* Add a chunk of rows to their groups. `skips` says in which columns NaN marks a missing row. Rows
 * that plain sums cannot serve make them NaN, so that the guard rejects their group. */
LK_INLINE void add_rows(variant v, const grouping *state, const int32_t *codes, view rows,
                        int64_t count, const bool *skips) {
    const grouping all = *state;
    for (int64_t row = 0; row < count; row++) {
        const int64_t group = codes[row];
        if (LK_UNLIKELY(group < 0 || (all.is_second_pass && !all.pending[group]))) {
            continue;
        }
        recent_sums *recent = recent_of(v, &all, group);
        double *sums = recent->values + pivots_of(v);
        const loaded at = load_rows(v, rows, row, true);
        if (v.weighted && LK_UNLIKELY(!(at.weight >= 1e-30 && at.weight <= 1e30))) {
            if (isnan(at.weight) && skips[LK_WEIGHTS]) {
                continue;
            }
            sums[0] = at.weight == 0 ? sums[0] : NAN;
        }
        if (LK_UNLIKELY((isnan(at.x) && skips[LK_X]) || (v.pair && isnan(at.y) && skips[LK_Y]))) {
            continue;
        }
        if (LK_UNLIKELY(isnan(recent->values[0])) && at.has_weight) {
            recent->values[v.pair] = at.y;
            recent->values[0] = at.x;
        }
        lk_vec terms[LK_MAX_TERMS] = {0};
        terms_at(v, rows, row, (pivot){recent->values[0], recent->values[v.pair]}, terms);
        EACH_TERM(t, v) { sums[t] += terms[t]; }
        if (LK_UNLIKELY((++recent->rows & (ROWS_PER_CARRY - 1)) == 0)) {
            carry(sums, terms_of(v), all.totals + 2 * group * terms_of(v));
        }
    }
}

/* Point at a chunk of an input, in place or converted to `buffer`. */
static const double *chunk_of(const grouping *all, lk_role role, const lk_patch *patch,
                              double *buffer) {
    const lk_operand *input = &all->job->inputs[role];
    if (!all->job->given[role]) {
        return NULL;
    }
    const lk_run rows = lk_axes_run(&input->rows, NULL, patch->first, patch->last);
    if (input->column.type == LK_FLOAT64 && input->column.validity == NULL && rows.stride == 1 &&
        rows.count == patch->last - patch->first) {
        const int64_t cell = lk_axes_run(&input->cells, NULL, all->cell, all->cell + 1).first;
        return (const double *)input->column.values + cell + rows.first;
    }
    lk_load_for_sums(all->request, all->job, role, patch, buffer);
    return buffer;
}

LK_INLINE lk_status sum_groups(variant v, const grouping *all, lk_error *error) {
    const lk_array_job *job = all->job;
    bool skips[LK_WEIGHTS + 1];
    for (int role = LK_X; role <= LK_WEIGHTS; role++) {
        skips[role] = job->given[role] && !lk_nan_spoils(all->request, job, (lk_role)role);
    }
    double buffers[3][CHUNK];
    for (int64_t first = 0; first < job->rows; first += CHUNK) {
        LK_TRY(first / CHUNK % CHUNKS_PER_POLL == CHUNKS_PER_POLL - 1 ? lk_poll(error) : LK_OK);
        const lk_patch patch = {all->cell, 1, first, lk_min(first + CHUNK, job->rows)};
        const view rows = {chunk_of(all, LK_X, &patch, buffers[0]),
                           chunk_of(all, LK_Y, &patch, buffers[1]),
                           chunk_of(all, LK_WEIGHTS, &patch, buffers[2])};
        LK_ASSUME(rows.x != NULL && (rows.y != NULL) == v.pair);
        add_rows(v, all, job->groups->codes + first, rows, patch.last - first, skips);
    }
    return LK_OK;
}

/* Start a group afresh, about this pivot. */
static void reset(variant v, const grouping *all, int64_t group, double x, double y) {
    recent_sums *recent = recent_of(v, all, group);
    memset(recent, 0, recent_size(v));
    memset(all->totals + 2 * group * terms_of(v), 0, 2 * (size_t)terms_of(v) * sizeof(double));
    recent->values[v.pair] = y;
    recent->values[0] = x;
}

/* Write the results of the pending groups that the guard accepts, and move the pivots of the others
 * to their means. Returns whether another pass could help any. */
static bool finalize(variant v, const grouping *all) {
    const lk_request *request = all->request;
    const lk_settings settings = lk_settings_of(&request->options);
    const int64_t groups = all->job->groups->count;
    bool hopeful = false;
    for (int64_t group = 0; group < groups; group++) {
        if (!all->pending[group]) {
            continue;
        }
        const recent_sums *recent = recent_of(v, all, group);
        const double *totals = all->totals + 2 * group * terms_of(v);
        double sums[LK_MAX_TERMS] = {0};
        for (int t = 0; t < terms_of(v); t++, totals += 2) {
            sums[t] = totals[0] + (totals[1] + recent->values[pivots_of(v) + t]);
        }
        lk_sums s = {.count = (double)recent->rows,
                     .weight = v.weighted ? sums[powers_of(v)] : (double)recent->rows,
                     .squared_weights = v.weighted ? sums[powers_of(v) + 1] : 0,
                     .base = {recent->values[0], recent->values[v.pair]},
                     .enough = true,
                     .sampling = v.weighted && request->form.sampling};
        /* About a pivot this large, no deviation is so small that its square is 0. */
        const bool constant = !v.pair && sums[0] == 0 && sums[1] == 0 && fabs(s.base[0]) >= 1e-100;
        const bool rejected = center_sums(sums, 1 + v.pair, v.order, (known_values){0}, &s);
        if (isnan(sums[0]) || (rejected && !constant) ||
            rejects_statistic(request->spec.statistic, &s, &settings)) {
            hopeful |= isfinite(sums[0]) && sums[0] != 0;
            reset(v, all, group, lk_mean_of(&s, 0), lk_mean_of(&s, v.pair));
            continue;
        }
        double results[LK_MAX_VECTOR_FIELDS] = {0};
        lk_finalize_sums(request->spec.statistic, &s, &settings, results);
        for (int field = 0; field < request->fields; field++) {
            all->results[field * groups + group] = results[field];
        }
        all->pending[group] = false;
    }
    return hopeful;
}

#define FOR_EACH_VARIANT(X) X(2, 0, 0) X(2, 0, 1) X(4, 0, 0) X(4, 0, 1) X(2, 1, 0) X(2, 1, 1)

static lk_status sum_groups_of(variant v, const grouping *all, lk_error *error) {
#define CASE(highest, has_y, has_weights)                                                          \
    if (v.order == (highest) && v.pair == (has_y) && v.weighted == (has_weights)) {                \
        return sum_groups((variant){highest, has_y, false, has_weights, has_weights}, all, error); \
    }
    FOR_EACH_VARIANT(CASE)
#undef CASE
    return LK_OK;
}

/* Hand each run of pending groups to the general driver. */
static lk_status redo_groups(const grouping *all, lk_worker *worker) {
    const lk_groups *groups = all->job->groups;
    for (int64_t first = 0, last = 0; first < groups->count; first = lk_max(last, first + 1)) {
        for (last = first; last < groups->count && all->pending[last] &&
                           groups->offsets[last] - groups->offsets[first] < LK_BLOCK_ELEMENTS;) {
            last++;
        }
        if (last > first) {
            LK_TRY(lk_poll_if_long(groups->offsets[last] - groups->offsets[first], &worker->error));
            LK_TRY(lk_run_block(all->job, (lk_block){all->cell, 1, first, last}, worker));
        }
    }
    return LK_OK;
}

lk_status lk_reduce_groups(const lk_request *request, const lk_array_job *job, int64_t cell,
                           lk_worker *worker) {
    const bool weighted = job->given[LK_WEIGHTS];
    const variant v = {request->form.order <= 2 ? 2 : 4, job->given[LK_Y], false, weighted,
                       weighted};
    const int64_t groups = job->groups->count;
    const size_t doubles = 2 * (size_t)terms_of(v) + (size_t)request->fields;
    grouping all = {request, job, cell};
    all.recent =
        lk_scratch_get(&worker->scratch[3], groups, recent_size(v) + doubles * sizeof(double) + 1);
    if (all.recent == NULL) {
        return LK_NO_MEMORY(&worker->error);
    }
    all.totals = (double *)recent_of(v, &all, groups);
    all.results = all.totals + 2 * groups * terms_of(v);
    all.pending = (bool *)(all.results + groups * request->fields);
    memset(all.results, 0, (size_t)(groups * request->fields) * sizeof(double));
    for (int64_t group = 0; group < groups; group++) {
        all.pending[group] = true;
        reset(v, &all, group, NAN, NAN);
    }
    LK_TRY(sum_groups_of(v, &all, &worker->error));
    if (finalize(v, &all)) {
        all.is_second_pass = true;
        LK_TRY(sum_groups_of(v, &all, &worker->error));
        (void)finalize(v, &all);
    }
    for (int field = 0; field < request->fields; field++) {
        lk_store_patch(job, field, &(lk_patch){cell, 1, 0, groups}, all.results + field * groups);
    }
    return redo_groups(&all, worker);
}
