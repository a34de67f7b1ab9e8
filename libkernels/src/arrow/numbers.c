#include "arrow/numbers.h"

#include "arrow/decimals.h"
#include "arrow/metadata.h"
#include "arrow/source.h"
#include "core/column.h"
#include "core/error.h"

#include <stdlib.h>

static int64_t tick_of(char unit) {
    switch (unit) {
    case 's':
        return 1000000000;
    case 'm':
        return 1000000;
    case 'u':
        return 1000;
    default:
        return unit == 'n';
    }
}

static bool read_temporal(const char *format, lk_number_type *out) {
    if (format[0] != 't' || strlen(format) < 3) {
        return false;
    }
    *out = (lk_number_type){'l', LK_DURATION, tick_of(format[2])};
    if (strcmp(format, "tdD") == 0) {
        *out = (lk_number_type){'i', LK_DATETIME, INT64_C(86400000000000)};
    } else if (strcmp(format, "tdm") == 0) {
        out->type = LK_DATETIME;
    } else if (format[1] == 's' && format[3] == ':') {
        out->type = format[4] == '\0' ? LK_DATETIME : LK_INSTANT;
    } else if (format[1] == 't' && format[3] == '\0') {
        out->storage = out->tick >= 1000000 ? 'i' : 'l';
    } else if (format[1] != 'D' || format[3] != '\0') {
        return false;
    }
    return out->tick != 0;
}

/* "d:precision,scale", and perhaps ",bits". */
static bool read_decimal(const char *format, lk_number_type *out) {
    const char *comma = strchr(format, ',');
    if (strncmp(format, "d:", 2) != 0 || comma == NULL) {
        return false;
    }
    char *end;
    const long scale = strtol(comma + 1, &end, 10);
    const bool has_scale = end != comma + 1 && scale >= -1000 && scale <= 1000;
    const long bits = *end == ',' ? strtol(end + 1, &end, 10) : 128;
    if (!has_scale || *end != '\0' || (bits != 32 && bits != 64 && bits != 128 && bits != 256)) {
        return false;
    }
    *out = (lk_number_type){'d', LK_FLOAT64, .scale = (int)scale, .bytes = (int)bits / 8};
    return true;
}

lk_status lk_number_type_of(const char *format, const char *name, bool as_times,
                            lk_number_type *out, lk_error *error) {
    if (strlen(format) == 1 && strchr("nefgbcCsSiIlL", *format) != NULL) {
        *out = (lk_number_type){*format, strchr("nefg", *format) ? LK_FLOAT64 : LK_INT64};
        return LK_OK;
    }
    if (read_decimal(format, out)) {
        return LK_OK;
    }
    if (strcmp(format, "_pli128") == 0 || strcmp(format, "_plu128") == 0) { /* Polars' own. */
        *out = (lk_number_type){'d', LK_FLOAT64, .bytes = 16, .is_unsigned = format[3] == 'u'};
        return LK_OK;
    }
    if (read_temporal(format, out)) {
        return as_times ? LK_OK
                        : LK_WRONG_TYPE(error,
                                        "%s holds dates, times or durations; subtract an origin "
                                        "from dates, and divide by a duration such as one second",
                                        name);
    }
    if (lk_is_text(format)) {
        return LK_WRONG_TYPE(error, "%s holds text; convert it to numbers%s first", name,
                             as_times ? " or datetimes" : "");
    }
    if (strcmp(format, "+s") == 0) {
        return LK_WRONG_TYPE(error, "%s is a table or a struct; pass one of its columns", name);
    }
    return LK_WRONG_TYPE(error, "%s has the Arrow type '%.40s'; pass numbers, or lists of numbers",
                         name, format);
}

lk_status lk_value_type_of(const lk_arrow_argument *input, bool as_times, lk_number_type *out,
                           lk_error *error) {
    const struct ArrowSchema *value = lk_value_type(input->schema);
    LK_TRY(lk_number_type_of(value->format, input->name, as_times, out, error));
    if (out->storage == 'c' && lk_is_bool8(value)) {
        out->storage = 'B';
    }
    return LK_OK;
}

lk_status lk_index_type_of(const char *format, const char *name, lk_number_type *out,
                           lk_error *error) {
    LK_TRY(lk_number_type_of(format, name, false, out, error));
    return out->type == LK_INT64 ? LK_OK : lk_refuse_chunk(name, error);
}

bool lk_is_text(const char *format) {
    return strcmp(format, "u") == 0 || strcmp(format, "U") == 0 || strcmp(format, "vu") == 0;
}

bool lk_has_values(const lk_number_type *type, const struct ArrowArray *array) {
    return array != NULL && (type->storage == 'n' || array->length == 0 ||
                             (array->n_buffers == 2 && array->buffers[1] != NULL));
}

static double real_of_half(uint16_t bits) {
    const int exponent = bits >> 10 & 31;
    const int fraction = bits & 1023;
    double size = fraction == 0 ? INFINITY : NAN;
    if (exponent < 31) {
        size = exponent == 0 ? ldexp(fraction, -24) : ldexp(fraction + 1024, exponent - 25);
    }
    return bits >> 15 ? -size : size;
}

/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-signed-char-misuse): these take types. */
#define CONVERT(letter, from, to)                                                                  \
    case letter:                                                                                   \
        for (int64_t i = 0; i < count; i++) {                                                      \
            from value; /* Arrow only recommends that buffers be aligned. */                       \
            memcpy(&value, (const char *)values + (position + i) * (int64_t)sizeof value,          \
                   sizeof value);                                                                  \
            out[i] = to(value);                                                                    \
        }                                                                                          \
        return

#define CONVERT_INTEGERS(to)                                                                       \
    CONVERT('B', uint8_t, to(bool));                                                               \
    CONVERT('c', int8_t, to);                                                                      \
    CONVERT('C', uint8_t, to);                                                                     \
    CONVERT('s', int16_t, to);                                                                     \
    CONVERT('S', uint16_t, to);                                                                    \
    CONVERT('i', int32_t, to);                                                                     \
    CONVERT('I', uint32_t, to);                                                                    \
    CONVERT('l', int64_t, to);                                                                     \
    CONVERT('L', uint64_t, to)

void lk_read_reals(const lk_number_type *type, const void *values, int64_t position, int64_t count,
                   double *out) {
    switch (type->storage) {
        CONVERT_INTEGERS((double));
        CONVERT('e', uint16_t, real_of_half);
        CONVERT('f', float, (double));
        CONVERT('g', double, (double));
    default:
        for (int64_t i = 0; i < count; i++) {
            const int64_t at = position + i;
            out[i] = type->storage == 'd'
                         ? lk_real_of_decimal(type, (const uint8_t *)values + at * type->bytes)
                         : type->storage == 'b' && lk_bit(values, at);
        }
    }
}

void lk_read_integers(const lk_number_type *type, const void *values, int64_t position,
                      int64_t count, int64_t *out) {
    switch (type->storage) {
        CONVERT_INTEGERS((int64_t));
    default:
        for (int64_t i = 0; i < count; i++) {
            out[i] = lk_bit(values, position + i);
        }
    }
}
/* NOLINTEND(bugprone-macro-parentheses,bugprone-signed-char-misuse) */

lk_number_text lk_read_as_text(const lk_number_type *type, const void *values, int64_t position) {
    if (type->type == LK_FLOAT64) {
        double real;
        lk_read_reals(type, values, position, 1, &real);
        return lk_text_of_number(real);
    }
    int64_t integer;
    lk_read_integers(type, values, position, 1, &integer);
    return lk_text_of_integer(integer);
}

void lk_write_integer(const lk_number_type *type, int64_t value, int64_t position, void *values) {
    switch (type->storage) {
    case 'b':
        ((uint8_t *)values)[position >> 3] |= (uint8_t)(value << (position & 7));
        break;
    case 'c':
    case 'C':
        ((uint8_t *)values)[position] = (uint8_t)value;
        break;
    case 's':
    case 'S':
        ((uint16_t *)values)[position] = (uint16_t)value;
        break;
    case 'i':
    case 'I':
        ((uint32_t *)values)[position] = (uint32_t)value;
        break;
    default:
        ((int64_t *)values)[position] = value;
    }
}
