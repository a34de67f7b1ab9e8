#include "arrow/matrix.h"

#include "arrow/import.h"
#include "core/column.h"
#include "core/error.h"
#include "core/memory.h"

#include <stdio.h>

bool lk_holds_structs(const lk_arrow_argument *input) {
    return input->schema != NULL && strcmp(lk_row_type(input->schema)->format, "+s") == 0;
}

/* A chunk with one field in place of its structs. It borrows all buffers. */
typedef struct chunk_view {
    struct ArrowArray list;
    struct ArrowArray field;
    struct ArrowArray *child;
} chunk_view;

static bool view_field(const struct ArrowArray *chunk, bool in_lists, int64_t width, int64_t index,
                       chunk_view *view) {
    const struct ArrowArray *structs = in_lists ? chunk->children[0] : chunk;
    if (structs->n_children != width || structs->children == NULL ||
        structs->children[index] == NULL || structs->children[index]->offset < 0 ||
        structs->children[index]->length < structs->offset + structs->length) {
        return false;
    }
    *view = (chunk_view){*chunk, *structs->children[index], &view->field};
    view->list.children = &view->child;
    view->field.offset += structs->offset;
    view->field.length = structs->length;
    return true;
}

static lk_status import_field(const lk_arrow_argument *input, int64_t index, chunk_view *views,
                              lk_arrow_column **out, lk_error *error) {
    const struct ArrowSchema *structs = lk_row_type(input->schema);
    struct ArrowSchema *field = structs->children[index];
    const bool in_lists = structs != input->schema;
    const struct ArrowArray **chunks = (const struct ArrowArray **)(views + input->n_chunks);
    for (int64_t c = 0; c < input->n_chunks; c++) {
        if (!view_field(input->chunks[c], in_lists, structs->n_children, index, &views[c])) {
            return lk_refuse_chunk(input->name, error);
        }
        chunks[c] = in_lists ? &views[c].list : &views[c].field;
    }
    char name[64];
    (void)snprintf(name, sizeof name, "column %lld of %.20s", (long long)index, input->name);
    if (field == NULL || field->format == NULL || lk_list_items(field) != NULL) {
        return LK_WRONG_TYPE(error, "%s does not hold plain numbers; pass one in each row", name);
    }
    struct ArrowSchema list = *input->schema;
    list.children = &field;
    const lk_arrow_argument own = {name, in_lists ? &list : field, chunks, input->n_chunks};
    LK_TRY(lk_arrow_import(&own, false, out, error));
    (*out)->argument.name = input->name;
    return LK_OK;
}

/* A column of a matrix, while the rows of null structs are marked in it. */
typedef struct marking {
    lk_imported *field;
    uint8_t *bits;
    lk_error *error;
} marking;

static lk_status mark_null_structs(void *context, const struct ArrowArray *array, int64_t position,
                                   int64_t count, int64_t row) {
    marking *job = context;
    const lk_column *column = &job->field->shown.argument.column;
    for (int64_t k = 0; array->null_count != 0 && k < count; k++) {
        if (lk_arrow_valid(array, position + k) || !lk_column_present(column, row + k)) {
            continue;
        }
        if (job->bits == NULL) {
            job->bits = lk_alloc_zeroed(column->length / 8 + 1, 1);
            LK_TRY(job->bits == NULL ? LK_NO_MEMORY(job->error) : LK_OK);
            for (int64_t i = 0; i < column->length; i++) {
                job->bits[i >> 3] |= (uint8_t)(lk_column_present(column, i) << (i & 7));
            }
        }
        job->bits[(row + k) >> 3] &= (uint8_t)~(1U << ((row + k) & 7));
    }
    return LK_OK;
}

/* Arrow lets a field keep a value under a null struct. */
static lk_status hide_null_structs(const lk_arrow_argument *input, lk_imported *field,
                                   lk_error *error) {
    marking job = {field, NULL, error};
    const lk_status status = lk_visit_rows(input, mark_null_structs, &job);
    if (job.bits != NULL) {
        lk_free(field->validity);
        field->shown.argument.column.validity = field->validity = job.bits;
        field->shown.argument.column.validity_offset = 0;
    }
    return status;
}

static lk_status import_fields(const lk_arrow_argument *input, chunk_view *views,
                               lk_arrow_matrix *out, lk_error *error) {
    lk_layout layout; /* Making it checks the chunks. */
    const lk_status status = lk_layout_of(input, &layout, error);
    lk_layout_free(&layout);
    LK_TRY(status);
    lk_column *columns = (lk_column *)(out->fields + out->view.width);
    for (int64_t j = 0; j < out->view.width; j++) {
        LK_TRY(import_field(input, j, views, &out->fields[j], error));
        LK_TRY(hide_null_structs(input, (lk_imported *)out->fields[j], error));
        columns[j] = out->fields[j]->argument.column;
    }
    out->view.columns = columns;
    out->shown = *out->fields[0];
    out->shown.argument.column = (lk_column){&out->view, columns->length, .type = LK_MATRIX};
    return LK_OK;
}

lk_status lk_import_matrix(const lk_arrow_argument *input, lk_arrow_matrix *out, lk_error *error) {
    const struct ArrowSchema *structs = lk_row_type(input->schema);
    if (structs->n_children < 1 || structs->children == NULL) {
        return LK_INVALID(error, "%s has no columns; pass at least one", input->name);
    }
    out->fields = (lk_arrow_column **)lk_alloc_zeroed(structs->n_children,
                                                      sizeof *out->fields + sizeof(lk_column));
    out->view.width = out->fields == NULL ? 0 : structs->n_children;
    chunk_view *views = lk_alloc(input->n_chunks, sizeof *views + sizeof(struct ArrowArray *));
    const lk_status status = out->fields == NULL || views == NULL
                                 ? LK_NO_MEMORY(error)
                                 : import_fields(input, views, out, error);
    lk_free(views);
    return status;
}

void lk_arrow_matrix_free(lk_arrow_matrix *matrix) {
    for (int64_t j = 0; j < matrix->view.width; j++) {
        lk_arrow_column_free(matrix->fields[j]);
    }
    lk_free((void *)matrix->fields);
}
