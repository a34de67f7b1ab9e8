/* Readers for the types of option that the families share, and the options of a window. */
#include "arrow/table.h"
#include "arrow/words.h"
#include "core/error.h"

lk_status lk_refuse_option(const lk_option *option, const lk_json *value, lk_status status,
                           const char *wanted, lk_error *error) {
    const char *quote = value->kind == LK_JSON_TEXT ? "'" : "";
    return LK_FAIL(error, status, "%s is %s%.80s%s; use %s", option->name, quote, value->text,
                   quote, wanted);
}

static bool is_number(const lk_json *value) {
    return value->kind == LK_JSON_INTEGER || value->kind == LK_JSON_REAL;
}

lk_status lk_read_flag(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    if (value->kind != LK_JSON_FLAG) {
        return lk_refuse_option(option, value, LK_INVALID_TYPE, "True or False", error);
    }
    *(int32_t *)field = (int32_t)value->integer;
    return LK_OK;
}

lk_status lk_read_choice(const lk_option *option, const lk_json *value, void *field,
                         lk_error *error) {
    const bool text = value->kind == LK_JSON_TEXT;
    const int index = text ? lk_word_index(option->choices, value->text) : -1;
    if (index < 0) {
        return lk_refuse_option(option, value, text ? LK_INVALID_ARGUMENT : LK_INVALID_TYPE,
                                lk_words_in_prose(option->choices, "'").text, error);
    }
    *(int32_t *)field = index;
    return LK_OK;
}

lk_status lk_read_later_choice(const lk_option *option, const lk_json *value, void *field,
                               lk_error *error) {
    LK_TRY(lk_read_choice(option, value, field, error));
    ++*(int32_t *)field;
    return LK_OK;
}

lk_status lk_read_integer(const lk_option *option, const lk_json *value, void *field,
                          lk_error *error) {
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

lk_status lk_read_real(const lk_option *option, const lk_json *value, void *field,
                       lk_error *error) {
    if (!is_number(value) || isnan(value->real)) {
        return lk_refuse_option(option, value,
                                is_number(value) ? LK_INVALID_ARGUMENT : LK_INVALID_TYPE,
                                "a number", error);
    }
    *(double *)field = value->real;
    return LK_OK;
}

static lk_status read_span(const lk_option *option, const lk_json *value, void *field,
                           lk_error *error) {
    lk_span *span = field;
    if (value->kind == LK_JSON_TEXT) {
        lk_error cause;
        const lk_status status = lk_parse_duration(value->text, span, &cause);
        return status == LK_OK ? LK_OK
                               : LK_FAIL(error, status, "%s %.400s", option->name, cause.message);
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

/* In the struct, -1 stands for the default. By name it is a mistake. */
static lk_status read_min_samples(const lk_option *option, const lk_json *value, void *field,
                                  lk_error *error) {
    LK_TRY(lk_read_integer(option, value, field, error));
    return value->real < 0
               ? lk_refuse_option(option, value, LK_INVALID_ARGUMENT, "0 or more", error)
               : LK_OK;
}

const lk_option LK_WINDOW_OPTIONS[] = {
    {"window", read_span, offsetof(lk_window, length), .nullable = true},
    {"lookahead", read_span, offsetof(lk_window, lookahead)},
    {"min_samples", read_min_samples, offsetof(lk_window, min_samples)},
    {"closed", lk_read_choice, offsetof(lk_window, closed), "right left both none"},
    {"center", lk_read_flag, offsetof(lk_window, center)},
    {0}};
