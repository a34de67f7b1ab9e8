#include "arrow/metadata.h"

#include "arrow/numbers.h"
#include "arrow/source.h"
#include "core/error.h"

static const char EXTENSION[] = "ARROW:extension:name";

static int32_t take_count(const char **at) {
    int32_t count;
    memcpy(&count, *at, sizeof count);
    *at += sizeof count;
    return count;
}

static lk_bytes take_text(const char **at) {
    const int32_t size = take_count(at);
    const lk_bytes text = {(const uint8_t *)*at, size};
    *at += size;
    return text;
}

static bool starts_with(lk_bytes text, const char *start) {
    return text.size >= (int64_t)strlen(start) && memcmp(text.data, start, strlen(start)) == 0;
}

/* The value of the first key that starts so, or none. Metadata are a count of pairs, and then each
 * key and value after its length. */
static lk_bytes value_of(const struct ArrowSchema *schema, const char *key) {
    const char *at = schema->metadata;
    for (int32_t pairs = at == NULL ? 0 : take_count(&at); pairs > 0; pairs--) {
        const bool found = starts_with(take_text(&at), key);
        const lk_bytes value = take_text(&at);
        if (found) {
            return value;
        }
    }
    return (lk_bytes){0};
}

static bool is_extension(const struct ArrowSchema *schema, const char *name) {
    const lk_bytes found = value_of(schema, EXTENSION);
    return found.size == (int64_t)strlen(name) && starts_with(found, name);
}

bool lk_is_ordered(const struct ArrowSchema *schema) {
    /* Older Polars leaves the flag off an Enum, which then shows only in the metadata. */
    return (schema->flags & ARROW_FLAG_DICTIONARY_ORDERED) != 0 ||
           value_of(schema, "_PL_ENUM_VALUES").data != NULL;
}

bool lk_is_bool8(const struct ArrowSchema *schema) { return is_extension(schema, "arrow.bool8"); }

/* A tensor of one dimension is a plain list. Its parameters are JSON, in which the arrays (of the
 * shape, and perhaps of the dimensions' names and order) then have one item each. */
static bool is_vector(const struct ArrowSchema *schema) {
    const lk_bytes json = value_of(schema, "ARROW:extension:metadata");
    bool in_array = false;
    for (int64_t i = 0; i < json.size; i++) {
        in_array = json.data[i] == '[' || (in_array && json.data[i] != ']');
        if (in_array && json.data[i] == ',') {
            return false;
        }
    }
    return is_extension(schema, "arrow.fixed_shape_tensor");
}

lk_status lk_check_extensions(const lk_arrow_argument *input, lk_error *error) {
    const struct ArrowSchema *levels[] = {input->schema, lk_row_type(input->schema),
                                          lk_value_type(input->schema)};
    for (int i = 0; i < LK_COUNT(levels); i++) {
        const lk_bytes name = value_of(levels[i], EXTENSION);
        /* Text serves only as a label, and equal labels are equal text whatever they stand for. */
        if (name.size > 0 && !lk_is_bool8(levels[i]) && !is_vector(levels[i]) &&
            !lk_is_text(levels[i]->format)) {
            return LK_WRONG_TYPE(error,
                                 "%s has the Arrow extension type '%.*s', whose values may not be "
                                 "the numbers that store them; convert it to a plain Arrow type",
                                 input->name, (int)lk_min(name.size, 80), (const char *)name.data);
        }
    }
    return LK_OK;
}
