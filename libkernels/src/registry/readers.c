#include "registry/readers.h"

#include "core/error.h"
#include "core/memory.h"
#include "driver/times.h"
#include "stats/robust/bootstrap.h"

#include <stdio.h>

lk_status lk_refuse_option(const lk_option *option, const lk_json *value, lk_status status,
                           const char *wanted, lk_error *error) {
    const char *quote = value->kind == LK_JSON_TEXT ? "'" : "";
    return LK_FAIL(error, status, "%s is %s%.80s%s; use %s", option->info.name, quote, value->text,
                   quote, wanted);
}

static bool is_number(const lk_json *value) {
    return value->kind == LK_JSON_INTEGER || value->kind == LK_JSON_REAL;
}

static bool is_word(const lk_json *value, const char *word) {
    return value->kind == LK_JSON_TEXT && strcmp(value->text, word) == 0;
}

lk_status lk_read_flag(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    if (value->kind != LK_JSON_FLAG && value->kind != LK_JSON_NULL) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "True or False", error);
    }
    *(int32_t *)field = value->kind == LK_JSON_NULL ? -1 : (int32_t)value->integer;
    return LK_OK;
}

lk_status lk_read_choice(const lk_option *option, const lk_json *value, void *field,
                         lk_error *error) {
    const char *const *words = option->info.choices;
    *(int32_t *)field = 0;
    for (int i = 0; words[i] != NULL; i++) {
        if (is_word(value, words[i])) {
            *(int32_t *)field = option->values[i];
            return LK_OK;
        }
    }
    if (value->kind == LK_JSON_NULL) {
        return LK_OK;
    }
    lk_prose wanted = {""};
    for (int i = 0; words[i] != NULL; i++) {
        lk_prose_add(&wanted, words[i], "'", words[i + 1] == NULL);
    }
    const lk_status status = value->kind == LK_JSON_TEXT ? LK_INVALID_ARGUMENT : LK_INVALID_TYPE;
    return lk_refuse_option(option, value, status, wanted.text, error);
}

lk_status lk_read_integer(const lk_option *option, const lk_json *value, void *field,
                          lk_error *error) {
    if (value->kind == LK_JSON_NULL) {
        *(int64_t *)field = -1;
        return LK_OK;
    }
    if (!is_number(value)) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "a whole number", error);
    }
    const bool exact = value->kind == LK_JSON_INTEGER;
    if (!exact && !(value->real == floor(value->real) && fabs(value->real) < 0x1p63)) {
        return lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "a whole number below 2^63",
                                error);
    }
    *(int64_t *)field = exact ? value->integer : (int64_t)value->real;
    return LK_OK;
}

lk_status lk_read_count(const lk_option *option, const lk_json *value, void *field,
                        lk_error *error) {
    LK_TRY(lk_read_integer(option, value, field, error));
    return value->real < 0
               ? lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "0 or more", error)
               : LK_OK;
}

lk_status lk_read_real(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    if (value->kind == LK_JSON_NULL) {
        *(double *)field = NAN;
        return LK_OK;
    }
    if (!is_number(value) || isnan(value->real)) {
        return lk_refuse_option(option, value,
                                is_number(value) ? LK_INVALID_ARGUMENT : LK_INVALID_TYPE,
                                "a number", error);
    }
    *(double *)field = value->real;
    return LK_OK;
}

/* Read one number, or a list of 1 to `most`, into `values`. Each takes 8 bytes. */
static lk_status read_list(const lk_option *option, const lk_json *value, lk_option_reader *read,
                           int most, void *values, int *count, lk_error *error) {
    *count = 1;
    if (value->kind != LK_JSON_LIST) {
        return read(option, value, values, error);
    }
    lk_json list = *value;
    lk_json item;
    for (*count = 0; *count <= most && lk_json_next(&list, &item); ++*count) {
        if (item.kind == LK_JSON_NULL) {
            return lk_refuse_option(option, &item, LK_INVALID_TYPE, "a number", error);
        }
        LK_TRY(*count < most ? read(option, &item, (char *)values + (ptrdiff_t)8 * *count, error)
                             : LK_OK);
    }
    char wanted[40];
    (void)snprintf(wanted, sizeof wanted, "1 to %d different values", most);
    return *count >= 1 && *count <= most
               ? LK_OK
               : lk_refuse_option(option, value, LK_INVALID_ARGUMENT, wanted, error);
}

lk_status lk_read_integer_list(const lk_option *option, const lk_json *value, void *field,
                               lk_error *error) {
    lk_integers *list = field;
    return read_list(option, value, lk_read_integer, LK_MOST_INTEGERS, list->values, &list->count,
                     error);
}

lk_status lk_read_real_list(const lk_option *option, const lk_json *value, void *field,
                            lk_error *error) {
    lk_reals *list = field;
    return read_list(option, value, lk_read_real, LK_MOST_REALS, list->values, &list->count, error);
}

static lk_status read_length(const lk_option *option, const lk_json *value, lk_span *span,
                             lk_error *error) {
    if (value->kind == LK_JSON_TEXT) {
        lk_error cause;
        const lk_status status = lk_parse_duration(value->text, span, &cause);
        return status == LK_OK
                   ? LK_OK
                   : LK_FAIL(error, status, "%s %.400s", option->info.name, cause.message);
    }
    if (value->kind == LK_JSON_NULL) {
        *span = (lk_span){.kind = LK_SPAN_NONE};
    } else if (value->kind == LK_JSON_INTEGER) {
        *span = (lk_span){.integer = value->integer, .kind = LK_SPAN_INTEGER};
    } else if (value->kind == LK_JSON_REAL) {
        *span = (lk_span){.real = value->real, .kind = LK_SPAN_REAL};
    } else {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "a number or a duration", error);
    }
    return LK_OK;
}

lk_status lk_read_span(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    LK_TRY(read_length(option, value, field, error));
    if (((const lk_span *)field)->kind == LK_SPAN_MONTHS) {
        return LK_INVALID(error,
                          "%s '%.80s' is in calendar units, which have no fixed length; use days, "
                          "as in '30d' or '365d'",
                          option->info.name, value->text);
    }
    return LK_OK;
}

lk_status lk_read_window(const lk_option *option, const lk_json *value, void *field,
                         lk_error *error) {
    *(lk_span *)field = (lk_span){.kind = LK_SPAN_SINCE};
    return is_word(value, "since") ? LK_OK : read_length(option, value, field, error);
}

/* A number, or a duration in days. */
static lk_status read_elapsed(const lk_option *option, const lk_json *value, void *field,
                              lk_error *error) {
    if (value->kind != LK_JSON_TEXT) {
        return lk_read_real(option, value, field, error);
    }
    /* In a trial, "12m" is far more likely to mean months than minutes. */
    if (strcmp(value->text + strspn(value->text, "0123456789. "), "m") == 0) {
        return lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                "days in place of months, as in '365d', or 'min' for minutes",
                                error);
    }
    lk_span span = {0};
    LK_TRY(lk_read_span(option, value, &span, error));
    if (span.kind != LK_SPAN_NANOSECONDS) {
        return lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "a plain number", error);
    }
    *(double *)field = lk_days_of(span.integer, 1);
    return LK_OK;
}

static lk_status read_times(const lk_option *option, const lk_json *value, lk_option_reader *read,
                            lk_times *times, lk_error *error) {
    lk_free(times->list); /* A key that is repeated replaces its earlier list. */
    *times = (lk_times){option->info.name, 1, .has_durations = value->kind == LK_JSON_TEXT};
    if (value->kind != LK_JSON_LIST) {
        return read(option, value, &times->one, error);
    }
    lk_json list = *value;
    lk_json item;
    for (times->count = 0; lk_json_next(&list, &item); times->count++) {
        LK_TRY(item.kind == LK_JSON_NULL
                   ? lk_refuse_option(option, &item, LK_INVALID_TYPE, "a number", error)
                   : LK_OK);
    }
    if (times->count == 0) {
        return lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "at least one value", error);
    }
    times->list = lk_alloc(times->count, sizeof *times->list);
    LK_TRY(times->list == NULL ? LK_NO_MEMORY(error) : LK_OK);
    list = *value;
    for (int64_t i = 0; lk_json_next(&list, &item); i++) {
        times->has_durations |= item.kind == LK_JSON_TEXT;
        LK_TRY(read(option, &item, &times->list[i], error));
    }
    return LK_OK;
}

lk_status lk_read_elapsed(const lk_option *option, const lk_json *value, void *field,
                          lk_error *error) {
    return read_times(option, value, read_elapsed, field, error);
}

lk_status lk_read_probabilities(const lk_option *option, const lk_json *value, void *field,
                                lk_error *error) {
    return read_times(option, value, lk_read_real, field, error);
}

lk_status lk_read_label(const lk_option *option, const lk_json *value, void *field,
                        lk_error *error) {
    if (value->kind == LK_JSON_LIST) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE,
                                strcmp(option->info.name, "reference") == 0 ? "the label of one arm"
                                                                            : "one label",
                                error);
    }
    lk_label *label = field;
    *label = (lk_label){value->kind == LK_JSON_NULL   ? LK_LABEL_NONE
                        : value->kind == LK_JSON_TEXT ? LK_LABEL_TEXT
                        : value->kind == LK_JSON_REAL ? LK_LABEL_REAL
                                                      : LK_LABEL_INTEGER,
                        value->integer, value->real};
    (void)snprintf(label->text, sizeof label->text, "%s", value->text);
    return LK_OK;
}

lk_status lk_read_name(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    if (value->kind != LK_JSON_TEXT) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "a statistic's name", error);
    }
    lk_name *name = field;
    (void)snprintf(name->text, sizeof name->text, "%.60s", value->text);
    return LK_OK;
}

lk_status lk_read_bootstrap_seed(const lk_option *option, const lk_json *value, void *field,
                                 lk_error *error) {
    if (is_word(value, "robscale")) {
        *(int64_t *)field = LK_ROBSCALE_SEED;
        return LK_OK;
    }
    const bool text = value->kind == LK_JSON_TEXT;
    LK_TRY(text ? LK_OK : lk_read_integer(option, value, field, error));
    return text || value->real < 0
               ? lk_refuse_option(option, value, LK_INVALID_ARGUMENT,
                                  "a whole number, 0 or more, or 'robscale'", error)
               : LK_OK;
}

lk_status lk_read_block(const lk_option *option, const lk_json *value, void *field,
                        lk_error *error) {
    int64_t *block = field;
    if (is_word(value, "auto") || is_word(value, "rate")) {
        *block = is_word(value, "auto") ? LK_BLOCK_AUTO : LK_BLOCK_RATE;
        return LK_OK;
    }
    const lk_status status = value->kind == LK_JSON_TEXT
                                 ? LK_INVALID_ARGUMENT
                                 : lk_read_integer(option, value, block, NULL);
    return status == LK_OK && *block >= 1
               ? LK_OK
               : lk_refuse_option(option, value, status == LK_OK ? LK_INVALID_ARGUMENT : status,
                                  "'auto', 'rate' or a whole number of sites, 1 or more", error);
}
