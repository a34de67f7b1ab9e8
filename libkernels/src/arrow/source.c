#include "arrow/source.h"

#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdlib.h>

static lk_status stream_failure(const lk_arrow_argument *input, lk_error *error) {
    struct ArrowArrayStream *stream = input->stream;
    const char *cause = stream->get_last_error == NULL ? NULL : stream->get_last_error(stream);
    return LK_FAIL(error, LK_STREAM_ERROR, "the stream of %s failed: %.400s", input->name,
                   cause == NULL ? "its producer gave no reason" : cause);
}

static lk_status read_chunks(const lk_arrow_argument *input, lk_drained *drained, lk_error *error) {
    for (int64_t capacity = 0;; drained->count++) {
        if (drained->count == capacity) {
            capacity = 2 * capacity + 4;
            struct ArrowArray *grown =
                lk_grow(drained->arrays, drained->count, capacity, sizeof *grown);
            if (grown == NULL) {
                return LK_NO_MEMORY(error);
            }
            drained->arrays = grown;
        }
        struct ArrowArray *next = &drained->arrays[drained->count];
        if (input->stream->get_next(input->stream, next) != 0) {
            return stream_failure(input, error);
        }
        if (next->release == NULL) {
            break;
        }
    }
    drained->chunks = lk_alloc(drained->count, sizeof(const struct ArrowArray *));
    if (drained->chunks == NULL) {
        return LK_NO_MEMORY(error);
    }
    for (int64_t i = 0; i < drained->count; i++) {
        drained->chunks[i] = &drained->arrays[i];
    }
    return LK_OK;
}

lk_status lk_drain(lk_arrow_argument *input, bool with_chunks, lk_drained *drained,
                   lk_error *error) {
    if ((input->schema != NULL) + (input->stream != NULL) + (input->column != NULL) != 1) {
        return LK_INVALID(error, "%s needs exactly one of a schema, a stream and a column; set one",
                          input->name);
    }
    if (input->stream != NULL) {
        if (input->stream->release == NULL) {
            return LK_INVALID(error, "the stream of %s was released; pass a live one", input->name);
        }
        if (input->stream->get_schema(input->stream, &drained->schema) != 0) {
            drained->schema.release = NULL;
            return stream_failure(input, error);
        }
        LK_TRY(with_chunks ? read_chunks(input, drained, error) : LK_OK);
        *input =
            (lk_arrow_argument){input->name, &drained->schema, drained->chunks, drained->count};
    }
    input->n_chunks = with_chunks ? input->n_chunks : 0;
    if (input->schema != NULL &&
        (input->schema->release == NULL || input->schema->format == NULL)) {
        return LK_INVALID(error, "the schema of %s was released; pass a live one", input->name);
    }
    if (input->n_chunks < 0 || (input->n_chunks > 0 && input->chunks == NULL)) {
        return LK_INVALID(error, "%s has %lld chunks but no pointers to them; pass both",
                          input->name, (long long)input->n_chunks);
    }
    return LK_OK;
}

void lk_drained_free(lk_drained *drained) {
    for (int64_t i = 0; i < drained->count; i++) {
        drained->arrays[i].release(&drained->arrays[i]);
    }
    if (drained->schema.release != NULL) {
        drained->schema.release(&drained->schema);
    }
    lk_free(drained->arrays);
    lk_free((void *)drained->chunks);
    *drained = (lk_drained){0};
}

const struct ArrowSchema *lk_list_items(const struct ArrowSchema *schema) {
    const char *format = schema == NULL ? "" : schema->format;
    const bool list =
        strcmp(format, "+l") == 0 || strcmp(format, "+L") == 0 || strncmp(format, "+w:", 3) == 0;
    return list && schema->n_children == 1 && schema->children[0]->format != NULL
               ? schema->children[0]
               : NULL;
}

const struct ArrowSchema *lk_row_type(const struct ArrowSchema *schema) {
    const struct ArrowSchema *items = lk_list_items(schema);
    return items == NULL ? schema : items;
}

const struct ArrowSchema *lk_value_type(const struct ArrowSchema *schema) {
    const struct ArrowSchema *row = lk_row_type(schema);
    return row->dictionary != NULL && row->dictionary->format != NULL ? row->dictionary : row;
}

lk_status lk_refuse_chunk(const char *name, lk_error *error) {
    return LK_INVALID(error,
                      "a chunk of %s was released or does not match its schema; pass live, valid "
                      "Arrow arrays",
                      name);
}

bool lk_arrow_valid(const struct ArrowArray *array, int64_t position) {
    return array->null_count == 0 || array->n_buffers == 0 || array->buffers[0] == NULL ||
           lk_bit(array->buffers[0], position);
}

/* The kind of a list: 'l' or 'L' for offsets of 32 or 64 bits, or 'w' for a fixed width. */
typedef struct list_type {
    char kind;
    int64_t width;
} list_type;

static list_type list_type_of(const struct ArrowSchema *schema) {
    const char kind = schema->format[1];
    return (list_type){
        kind, kind == 'w' ? lk_clamp(strtoll(schema->format + 3, NULL, 10), -1, INT32_MAX) : 0};
}

static int64_t list_start(list_type type, const struct ArrowArray *array, int64_t position) {
    if (type.kind == 'w') {
        return position * type.width;
    }
    return type.kind == 'l' ? ((const int32_t *)array->buffers[1])[position]
                            : ((const int64_t *)array->buffers[1])[position];
}

static bool is_sound(const struct ArrowArray *array) {
    return array != NULL && array->release != NULL && array->length >= 0 && array->offset >= 0;
}

static bool is_sound_list(list_type type, const struct ArrowArray *array) {
    return array->n_children == 1 && is_sound(array->children[0]) &&
           (type.kind == 'w' || array->length == 0 ||
            (array->n_buffers == 2 && array->buffers[1] != NULL));
}

static lk_status lay_out_lists(const lk_arrow_argument *input, lk_layout *layout, lk_error *error) {
    const list_type type = list_type_of(input->schema);
    layout->offsets = lk_alloc(layout->lists + 1, sizeof *layout->offsets);
    layout->validity = lk_alloc_zeroed(layout->lists / 8 + 1, 1);
    if (layout->offsets == NULL || layout->validity == NULL) {
        return LK_NO_MEMORY(error);
    }
    int64_t list = 0;
    bool any_null = false;
    layout->offsets[0] = 0;
    for (int64_t c = 0; c < input->n_chunks; c++) {
        const struct ArrowArray *chunk = input->chunks[c];
        if (!is_sound_list(type, chunk)) {
            return lk_refuse_chunk(input->name, error);
        }
        for (int64_t at = chunk->offset; at < chunk->offset + chunk->length; at++, list++) {
            const int64_t start = list_start(type, chunk, at);
            const int64_t end = list_start(type, chunk, at + 1);
            if (start < 0 || end < start || end > chunk->children[0]->length) {
                return lk_refuse_chunk(input->name, error);
            }
            const bool valid = lk_arrow_valid(chunk, at);
            any_null |= !valid;
            layout->validity[list >> 3] |= (uint8_t)(valid << (list & 7));
            layout->offsets[list + 1] = layout->offsets[list] + (valid ? end - start : 0);
        }
    }
    if (!any_null) {
        lk_free(layout->validity);
        layout->validity = NULL;
    }
    return LK_OK;
}

static lk_status count_run(void *context, const struct ArrowArray *array, int64_t position,
                           int64_t count, int64_t row) {
    (void)array;
    (void)position;
    lk_layout *layout = context;
    layout->rows = row + count;
    layout->runs++;
    return LK_OK;
}

lk_status lk_layout_of(const lk_arrow_argument *input, lk_layout *layout, lk_error *error) {
    *layout = (lk_layout){0};
    for (int64_t c = 0; c < input->n_chunks; c++) {
        if (!is_sound(input->chunks[c])) {
            return lk_refuse_chunk(input->name, error);
        }
        layout->lists += input->chunks[c]->length;
    }
    if (lk_list_items(input->schema) == NULL) {
        layout->lists = -1;
    } else {
        LK_TRY(lay_out_lists(input, layout, error));
    }
    return lk_visit_rows(input, count_run, layout);
}

void lk_layout_free(lk_layout *layout) {
    lk_free(layout->offsets);
    lk_free(layout->validity);
}

static lk_status visit_lists(list_type type, const struct ArrowArray *chunk, lk_row_visitor visit,
                             void *context, int64_t *row) {
    const struct ArrowArray *items = chunk->children[0];
    const int64_t end = chunk->offset + chunk->length;
    for (int64_t first = chunk->offset; first < end;) {
        /* A run ends at a null list that has items under it. */
        int64_t last = chunk->null_count == 0 ? end : first;
        while (last < end && (lk_arrow_valid(chunk, last) ||
                              list_start(type, chunk, last) == list_start(type, chunk, last + 1))) {
            last++;
        }
        const int64_t start = list_start(type, chunk, first);
        const int64_t count = list_start(type, chunk, last) - start;
        LK_TRY(count > 0 ? visit(context, items, items->offset + start, count, *row) : LK_OK);
        *row += count;
        first = last + 1;
    }
    return LK_OK;
}

lk_status lk_visit_rows(const lk_arrow_argument *input, lk_row_visitor visit, void *context) {
    int64_t row = 0;
    for (int64_t c = 0; c < input->n_chunks; c++) {
        const struct ArrowArray *chunk = input->chunks[c];
        if (lk_list_items(input->schema) != NULL) {
            LK_TRY(visit_lists(list_type_of(input->schema), chunk, visit, context, &row));
        } else if (chunk->length > 0) {
            LK_TRY(visit(context, chunk, chunk->offset, chunk->length, row));
            row += chunk->length;
        }
    }
    return LK_OK;
}
