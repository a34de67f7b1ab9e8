#include "arrow/nodes.h"

#include "arrow/binary.h"
#include "arrow/numbers.h"
#include "arrow/source.h"
#include "core/error.h"

lk_status lk_node_struct(const lk_node *node, int64_t n_fields) {
    LK_TRY(lk_schema_new(node->schema, "+s", node->name, n_fields, node->error));
    return lk_array_new(node->array, node->length, 1, n_fields, node->error);
}

lk_node lk_node_field(const lk_node *node, int64_t index, const char *name) {
    return (lk_node){node->schema->children[index], node->array->children[index], name,
                     node->length, node->error};
}

lk_status lk_node_list(const lk_node *node, const int64_t *offsets, const uint8_t *validity,
                       lk_node *items) {
    LK_TRY(lk_schema_new(node->schema, "+L", node->name, 1, node->error));
    LK_TRY(lk_list_new(node->array, node->length, offsets, validity, node->error));
    *items = lk_node_field(node, 0, "item");
    items->length = offsets[node->length];
    return LK_OK;
}

/* A column without nulls, and room for its values, which are at most 8 bytes wide. */
static lk_status make_flat(const lk_node *node, const char *format, void **values) {
    LK_TRY(lk_schema_new(node->schema, format, node->name, 0, node->error));
    LK_TRY(lk_array_new(node->array, node->length, 2, 0, node->error));
    *values = lk_array_buffer(node->array, 1, node->length, sizeof(double));
    return *values == NULL ? LK_NO_MEMORY(node->error) : LK_OK;
}

lk_status lk_node_numbers(const lk_node *node, const double *first, size_t step) {
    void *room;
    LK_TRY(make_flat(node, "g", &room));
    double *values = room;
    for (int64_t i = 0; i < node->length; i++) {
        memcpy(&values[i], (const char *)first + (size_t)i * step, sizeof *values);
    }
    return lk_array_mark_missing(node->array, values, node->error);
}

lk_status lk_node_texts(const lk_node *node, lk_text_source *source, const void *context) {
    int64_t total = 0;
    for (int64_t row = 0, size = 0; row < node->length; row++) {
        total += source(context, row, &size) == NULL ? 0 : size;
    }
    LK_TRY(lk_schema_new(node->schema, "U", node->name, 0, node->error));
    LK_TRY(lk_binary_new(node->array, node->length, total, node->error));
    for (int64_t row = 0, size = 0; row < node->length; row++) {
        const char *text = source(context, row, &size);
        lk_binary_copy(node->array, row, (lk_bytes){(const uint8_t *)text, text ? size : 0});
    }
    return LK_OK;
}

static const char *name_at(const void *context, int64_t row, int64_t *size) {
    const lk_labelling *from = context;
    const char *const *name =
        from->labels->names + lk_column_integer(from->values, from->rows[row]);
    *size = name[1] - name[0] - 1;
    return *name;
}

lk_status lk_node_labels(const lk_node *node, const lk_labelling *labelling) {
    if (labelling->labels->names != NULL) {
        return lk_node_texts(node, name_at, labelling);
    }
    const struct ArrowSchema *given = labelling->input->schema;
    const bool real = labelling->labels->argument.column.type == LK_FLOAT64;
    const char *format = real ? "g" : given == NULL ? "l" : lk_value_type(given)->format;
    lk_number_type type;
    void *values;
    LK_TRY(lk_number_type_of(format, node->name, true, &type, node->error));
    LK_TRY(make_flat(node, format, &values));
    memset(values, 0, (size_t)lk_ceil_div(node->length, 8));
    for (int64_t i = 0; i < node->length; i++) {
        if (real) {
            ((double *)values)[i] = lk_column_real(labelling->values, labelling->rows[i]);
        } else {
            lk_write_integer(&type, lk_column_integer(labelling->values, labelling->rows[i]), i,
                             values);
        }
    }
    return LK_OK;
}
