#include "stats/survival/subjects.h"

#include "core/error.h"
#include "driver/record.h"
#include "driver/scan.h"
#include "order/sort.h"
#include "stats/survival/messages.h"
#include "stats/survival/options.h"
#include "stats/survival/tabulate.h"

#include <float.h>

static const char *const NAMES[LK_SUBJECT_INPUTS] = {"time",   "event",   "group",
                                                     "strata", "weights", "entry"};

static lk_status check_type(const lk_study *study, int input, lk_error *error) {
    const char *name = study->inputs[input].name;
    const int32_t type = study->inputs[input].column.type;
    const bool durations = study->inputs[LK_IN_TIME].column.type == LK_DURATION;
    if ((input == LK_IN_TIME || input == LK_IN_ENTRY) && type > LK_DURATION) {
        return LK_WRONG_TYPE(
            error, "%s holds dates; subtract the start of each row's follow-up to get durations",
            name);
    }
    if (input == LK_IN_ENTRY && (type == LK_DURATION) != durations) {
        return LK_WRONG_TYPE(error, "time holds %s but entry does not; give both the same type",
                             durations ? "durations" : "numbers");
    }
    const bool covariate = input >= LK_SUBJECT_INPUTS && study->has_covariates;
    if ((input == LK_IN_EVENT || input == LK_IN_WEIGHTS || covariate) && type >= LK_DURATION) {
        return LK_WRONG_TYPE(error, "%.80s holds dates or durations; pass numbers", name);
    }
    return LK_OK;
}

/* The place of the input `name` in a study, or -1 if it has none. */
static int place_of(const char *name, lk_study *study) {
    if (lk_is_column_of(name, "covariates")) {
        study->has_covariates = true;
        return study->n_inputs;
    }
    if (lk_is_column_of(name, "strata") && !study->competing) {
        return lk_study_has(study, LK_IN_STRATA) ? study->n_inputs : LK_IN_STRATA;
    }
    const bool cause = strcmp(name, "cause") == 0;
    study->competing |= cause;
    for (int input = 0; input < LK_SUBJECT_INPUTS; input++) {
        if (cause ? input == LK_IN_STRATA : strcmp(name, NAMES[input]) == 0) {
            return study->inputs[input].name == NULL ? input : -1;
        }
    }
    return -1;
}

static lk_status name_inputs(const lk_argument *arguments, int64_t n_arguments, lk_study *study,
                             lk_error *error) {
    for (int64_t a = 0; arguments != NULL && a < n_arguments; a++) {
        const char *name = arguments[a].name == NULL ? "" : arguments[a].name;
        const bool repeated = strcmp(name, "strata") == 0 && lk_study_has(study, LK_IN_STRATA);
        const int input = repeated ? -1 : place_of(name, study);
        if (input < 0) {
            return LK_INVALID(error,
                              "the input '%.60s' is unknown or repeated; pass time, event, group, "
                              "strata, weights and entry, each at most once",
                              name);
        }
        if (input == LK_COUNT(study->inputs)) {
            return LK_INVALID(error, "%s has too many columns; pass at most %d",
                              study->has_covariates ? "covariates" : "strata", LK_MOST_COLUMNS);
        }
        study->inputs[input] = arguments[a];
        study->n_inputs += input == study->n_inputs;
    }
    if (study->competing && lk_study_has(study, LK_IN_EVENT)) {
        return LK_INVALID(error, "event and cause are both given; pass one of them");
    }
    if (study->has_covariates && lk_study_has(study, LK_IN_STRATA)) {
        return LK_INVALID(error, "strata and covariates are both given; pass one of them");
    }
    if (!lk_study_has(study, LK_IN_TIME) ||
        !(lk_study_has(study, LK_IN_EVENT) || study->competing)) {
        return LK_INVALID(error, "%s is required; pass a column",
                          NAMES[lk_study_has(study, LK_IN_TIME)]);
    }
    return LK_OK;
}

lk_status lk_study_adopt(const lk_argument *arguments, int64_t n_arguments, int64_t outer,
                         int64_t inner, int32_t nan_policy, lk_study *out, lk_error *error) {
    *out = (lk_study){.n_inputs = LK_SUBJECT_INPUTS, .outer = outer, .inner = inner};
    LK_TRY(lk_check_survival_nan_policy(nan_policy, error));
    LK_TRY(name_inputs(arguments, n_arguments, out, error));
    const lk_argument *time = &out->inputs[LK_IN_TIME];
    LK_TRY(lk_grid_check(time, outer, inner, error));
    for (int input = 0; input < out->n_inputs; input++) {
        lk_argument *given = &out->inputs[input];
        if (given->name == NULL) {
            continue;
        }
        LK_TRY(lk_grid_adopt(given, true, given == time ? NULL : time, outer, inner, error));
        LK_TRY(check_type(out, input, error));
        given->column.nan_is_missing |=
            nan_policy == LK_NAN_OMIT && given->column.type == LK_FLOAT64;
    }
    return LK_OK;
}

/* One sample as it is being read. */
typedef struct reader {
    const lk_study *study;
    lk_column *columns;  /* Of each input. One that was not given has a stride of 0. */
    const int64_t *kept; /* The rows that count, or NULL for all. */
    int64_t n;
    int64_t sample;
    int64_t samples;
    int64_t *buffer; /* Scratch for the columns that are yet to be copied. */
    lk_error *error;
} reader;

static int64_t row_at(const reader *from, int64_t i) { return from->kept ? from->kept[i] : i; }

static lk_status refuse_value(const reader *from, int input, int64_t i, const char *advice) {
    const int64_t row = row_at(from, i);
    const double value = lk_subject_number(&from->columns[input], row);
    const lk_place place = lk_place_of_row(row, from->sample, from->samples);
    const char *name = from->study->inputs[input].name;
    if (isnan(value)) {
        return lk_refuse_nan(name, &place, from->error);
    }
    const lk_number_text shown = lk_text_of_number(value);
    return LK_INVALID(from->error, "%.80s has %s at %s; %s", name, shown.text, place.text, advice);
}

/* Name the codes in use, and the comparison that turns them into events. */
static lk_status refuse_events(const reader *from, int64_t bad) {
    const lk_column *column = &from->columns[LK_IN_EVENT];
    if (isnan(lk_subject_number(column, row_at(from, bad)))) {
        return refuse_value(from, LK_IN_EVENT, bad, "");
    }
    double codes[LK_LISTED + 1];
    int found = 0;
    for (int64_t i = 0; i < from->n && found < LK_COUNT(codes); i++) {
        const double code = lk_subject_number(column, row_at(from, i));
        int place = 0;
        while (place < found && codes[place] < code) {
            place++;
        }
        if (!isnan(code) && (place == found || codes[place] != code)) {
            memmove(codes + place + 1, codes + place, (size_t)(found++ - place) * sizeof *codes);
            codes[place] = code;
        }
    }
    lk_text list = {""};
    for (int i = 0; i < found; i++) {
        const lk_number_text code = lk_text_of_number(codes[i]);
        lk_text_append(&list, i, code.text);
    }
    const lk_place place = lk_place_of_row(row_at(from, bad), from->sample, from->samples);
    const lk_number_text likely = lk_text_of_number(found > 0 ? codes[found - 1] : 1);
    const char *competing =
        found <= 2
            ? ""
            : ". If the codes are competing risks, that censors the other causes, and 1 - survival "
              "then overstates the risk of this one; use cumulative_incidence instead";
    return LK_INVALID(from->error,
                      "event has the values %s (see %s), but must be Boolean, or 1 for an event "
                      "and 0 for censoring; pass a comparison, such as event == %s if that code "
                      "marks the event, after dropping any rows whose event is unknown%s",
                      list.text, place.text, likely.text, competing);
}

/* Whether the rows that count lie side by side in the caller's memory, as values of `type`. */
static bool can_borrow(const reader *from, int input, lk_type type) {
    const lk_column *column = &from->columns[input];
    return from->kept == NULL && column->stride == 1 && column->type == (int32_t)type;
}

static void *take_buffer(reader *from) {
    from->buffer += from->n;
    return from->buffer - from->n;
}

static const double *numbers_of(reader *from, int input) {
    const lk_column column = from->columns[input];
    if (can_borrow(from, input, LK_FLOAT64)) {
        return column.values;
    }
    double *out = take_buffer(from);
    for (int64_t i = 0; i < from->n; i++) {
        out[i] = lk_subject_number(&column, row_at(from, i));
    }
    return out;
}

/* The first value that is neither 0 nor between the two, or -1. */
static int64_t find_outside(const reader *from, const double *values, double low, double high) {
    const lk_column column = lk_column_of(values, from->n);
    return LK_DISPATCH(lk_find_outside)(&column, low, high);
}

static lk_status read_times(reader *from, int input, const double **out, bool *packable) {
    *out = numbers_of(from, input);
    *packable = find_outside(from, *out, LK_MIN_PACKED_TIME, LK_MAX_PACKED_TIME) < 0;
    const int64_t bad = *packable ? -1 : find_outside(from, *out, 0, DBL_MAX);
    if (bad < 0) {
        return lk_poll_if_long(from->n, from->error);
    }
    return refuse_value(from, input, bad,
                        (*out)[bad] < 0
                            ? "times must be >= 0, so count them from the start of "
                              "follow-up, or drop the row"
                            : "times must be finite, so give a subject without an event its "
                              "last time of follow-up and event 0");
}

static lk_status read_events(reader *from, lk_subjects *out) {
    const lk_column column = from->columns[LK_IN_EVENT];
    const int64_t n = from->n;
    bool *restrict events = take_buffer(from);
    out->event = events;
    if (from->study->competing) {
        memset(events, true, (size_t)n);
        return LK_OK;
    }
    if (can_borrow(from, LK_IN_EVENT, LK_INT64)) { /* The usual case, in a loop that vectorises. */
        const uint64_t *codes = column.values;
        uint64_t seen = 0;
        for (int64_t i = 0; i < n; i++) {
            seen |= codes[i];
            events[i] = codes[i] & 1;
        }
        if (seen <= 1) {
            return lk_poll_if_long(n, from->error);
        }
    }
    for (int64_t i = 0; i < n; i++) {
        const double code = lk_subject_number(&column, row_at(from, i));
        events[i] = code > 0;
        if (code != (double)events[i]) {
            return refuse_events(from, i);
        }
    }
    return lk_poll_if_long(n, from->error);
}

static lk_status read_labels(reader *from, int input, const int64_t **out) {
    const lk_column column = from->columns[input];
    if (can_borrow(from, input, LK_INT64)) {
        *out = column.values;
        return LK_OK;
    }
    int64_t *keys = take_buffer(from);
    *out = keys;
    for (int64_t i = 0; i < from->n; i++) {
        const int64_t row = row_at(from, i);
        if (column.type != LK_FLOAT64) {
            keys[i] = lk_column_integer(&column, row);
        } else if (isnan(lk_column_real(&column, row))) {
            return refuse_value(from, input, i, "");
        } else {
            keys[i] = lk_key_of(lk_column_real(&column, row));
        }
    }
    return lk_poll_if_long(from->n, from->error);
}

lk_status lk_rank_keys(int64_t *keys, int64_t n, int64_t *order, lk_error *error) {
    LK_TRY(lk_argsort(keys, n, order, error));
    int64_t previous = 0;
    for (int64_t i = 0, rank = -1; i < n; i++) {
        rank += i == 0 || keys[order[i]] != previous;
        previous = keys[order[i]];
        keys[order[i]] = rank;
    }
    return LK_OK;
}

/* With several columns, give each combination of their labels a key of its own. */
static lk_status read_strata(reader *from, lk_subjects *out) {
    LK_TRY(read_labels(from, LK_IN_STRATA, &out->stratum));
    if (from->study->n_inputs == LK_SUBJECT_INPUTS) {
        return LK_OK;
    }
    const size_t size = (size_t)from->n * sizeof(int64_t);
    int64_t *joined = take_buffer(from);
    int64_t *ranks = take_buffer(from);
    int64_t *order = take_buffer(from);
    if (from->n > 0) {
        memcpy(joined, out->stratum, size);
    }
    out->stratum = joined;
    for (int input = LK_SUBJECT_INPUTS; from->n > 0 && input < from->study->n_inputs; input++) {
        const int64_t *keys;
        LK_TRY(read_labels(from, input, &keys));
        memcpy(ranks, keys, size);
        LK_TRY(lk_rank_keys(ranks, from->n, order, from->error));
        LK_TRY(lk_rank_keys(joined, from->n, order, from->error));
        for (int64_t i = 0; i < from->n; i++) {
            joined[i] = (int64_t)((uint64_t)joined[i] * (uint64_t)from->n + (uint64_t)ranks[i]);
        }
    }
    return LK_OK;
}

static lk_status read_covariate(reader *from, int input, const double **out) {
    const double *values = *out = numbers_of(from, input);
    for (int64_t i = 0; i < from->n; i++) {
        if (!(fabs(values[i]) <= 1e100)) {
            return refuse_value(from, input, i, "covariates must be finite, and within 1e100");
        }
    }
    return lk_poll_if_long(from->n, from->error);
}

static lk_status read_weights(reader *from, lk_subjects *out) {
    out->weight = numbers_of(from, LK_IN_WEIGHTS);
    const int64_t bad = find_outside(from, out->weight, 0, LK_GREATEST_WEIGHT);
    if (bad >= 0) {
        return refuse_value(from, LK_IN_WEIGHTS, bad,
                            "weights must be finite and >= 0, and at most 1e100, so correct it, "
                            "or use 0 to leave the row out");
    }
    for (int64_t i = 0; i < from->n && !out->fractional; i++) {
        out->fractional = out->weight[i] != floor(out->weight[i]);
    }
    return LK_OK;
}

static lk_status read_entries(reader *from, lk_subjects *out) {
    bool unused;
    LK_TRY(read_times(from, LK_IN_ENTRY, &out->entry, &unused));
    for (int64_t i = 0; i < from->n; i++) {
        if (out->entry[i] >= out->time[i]) {
            return refuse_value(from, LK_IN_ENTRY, i,
                                "that is not before the row's time, so it is never at risk: "
                                "correct it, or keep the rows with entry < time");
        }
    }
    return LK_OK;
}

static bool may_be_missing(const lk_column *column) {
    return column->type >= LK_DURATION || ((column->validity != NULL || column->nan_is_missing) &&
                                           LK_DISPATCH(lk_any_missing)(column));
}

/* List the rows that are present in every column and have some weight. */
static int64_t keep_rows(const reader *from, int64_t *kept) {
    const lk_column *weights = &from->columns[LK_IN_WEIGHTS];
    int64_t n = 0;
    for (int64_t first = 0; first < from->n; first += 64) {
        const int64_t count = lk_min(64, from->n - first);
        uint64_t bits = UINT64_MAX;
        for (int input = 0; input < from->study->n_inputs; input++) {
            if (from->columns[input].stride != 0) {
                const lk_column rows = lk_column_slice(&from->columns[input], first, count);
                bits &= LK_DISPATCH(lk_present_bits)(&rows);
            }
        }
        for (; bits != 0; bits &= bits - 1) {
            kept[n] = first + lk_trailing_zeros(bits);
            n += weights->stride == 0 || lk_subject_number(weights, kept[n]) != 0;
        }
    }
    return n;
}

lk_status lk_subjects_read(const lk_study *study, int64_t sample, lk_scratch *scratch,
                           lk_subjects *out, lk_error *error) {
    lk_column columns[LK_COUNT(study->inputs)];
    memset(columns, 0, LK_SUBJECT_INPUTS * sizeof *columns);
    reader from = {study, columns, .sample = sample, .samples = study->outer * study->inner,
                   .error = error};
    bool skips = lk_study_has(study, LK_IN_WEIGHTS);
    const bool joins_strata = study->n_inputs > LK_SUBJECT_INPUTS && !study->has_covariates;
    size_t given = (size_t)study->competing + 3 * (size_t)joins_strata;
    for (int input = 0; input < study->n_inputs; input++) {
        if (study->inputs[input].name != NULL) {
            from.columns[input] = lk_grid_column(&study->inputs[input], study->inner, sample);
            skips |= may_be_missing(&from.columns[input]);
            given++;
        }
    }
    from.n = from.columns[LK_IN_TIME].length;
    from.buffer = lk_scratch_get(scratch, from.n, (given + skips) * sizeof *from.buffer);
    if (from.buffer == NULL) {
        return LK_NO_MEMORY(error);
    }
    if (skips) {
        const int64_t rows = from.n;
        from.n = keep_rows(&from, from.buffer);
        from.kept = from.n < rows ? take_buffer(&from) : NULL;
    }
    *out = (lk_subjects){.n = from.n, .kept = from.kept};
    LK_TRY(read_times(&from, LK_IN_TIME, &out->time, &out->packable));
    LK_TRY(read_events(&from, out));
    LK_TRY(lk_study_has(study, LK_IN_GROUP) ? read_labels(&from, LK_IN_GROUP, &out->group) : LK_OK);
    LK_TRY(lk_study_has(study, LK_IN_STRATA) ? read_strata(&from, out) : LK_OK);
    for (int input = LK_SUBJECT_INPUTS; study->has_covariates && input < study->n_inputs; input++) {
        LK_TRY(read_covariate(&from, input, &out->covariates[input - LK_SUBJECT_INPUTS]));
    }
    LK_TRY(lk_study_has(study, LK_IN_WEIGHTS) ? read_weights(&from, out) : LK_OK);
    return lk_study_has(study, LK_IN_ENTRY) ? read_entries(&from, out) : LK_OK;
}
