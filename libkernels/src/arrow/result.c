#include "arrow/result.h"

#include "arrow/binary.h"
#include "arrow/durations.h"
#include "arrow/export.h"
#include "arrow/import.h"
#include "arrow/numbers.h"
#include "core/error.h"
#include "driver/scan.h"

#include <libkernels/units.h>

#include <libkernels/survival.h>
#include <stdio.h>

typedef struct job {
    const lk_record *record;
    const lk_arrow_form *form;
    lk_shared_block *numbers;
    lk_error *error;
} job;

/* A column that is yet to be made. Its schema and array are made together, so they cannot disagree.
 */
typedef struct node {
    struct ArrowSchema *schema;
    struct ArrowArray *array;
    const char *name;
    int64_t length;
} node;

/* Make `*column` a list, and then point it at the list's items. */
static lk_status open_list(const job *work, const int64_t *offsets, node *column) {
    const uint8_t *validity =
        work->record->validity ? work->record->validity : work->form->validity;
    LK_TRY(lk_schema_new(column->schema, "+L", column->name, 1, work->error));
    const bool nested = work->form->offsets != NULL && offsets != work->form->offsets;
    LK_TRY(
        lk_list_new(column->array, column->length, offsets, nested ? NULL : validity, work->error));
    *column = (node){column->schema->children[0], column->array->children[0], "item",
                     offsets[column->length]};
    return LK_OK;
}

static lk_bytes text_at(const job *work, const lk_result_field *field, int64_t row) {
    if (field->texts != NULL) {
        return field->texts[row];
    }
    if (isnan(field->numbers[row])) {
        return (lk_bytes){0};
    }
    const int64_t label = (int64_t)field->numbers[row];
    return lk_label_name(work->form->group, lk_column_integer(&work->record->view.labels, label));
}

static lk_status export_texts(const job *work, const lk_result_field *field, node column) {
    const char *format = field->info->type == LK_FIELD_BYTES ? "Z" : "U";
    int64_t total = 0;
    for (int64_t row = 0; row < column.length; row++) {
        total += text_at(work, field, row).size;
    }
    LK_TRY(lk_schema_new(column.schema, format, column.name, 0, work->error));
    LK_TRY(lk_binary_new(column.array, column.length, total, work->error));
    for (int64_t row = 0; row < column.length; row++) {
        lk_binary_copy(column.array, row, text_at(work, field, row));
    }
    return LK_OK;
}

/* The values of the groups' labels, if those are numbers of an ordered dictionary's entries. */
static const lk_column *levels_of(const job *work) {
    const lk_imported *group = (const lk_imported *)work->form->group;
    return group != NULL && group->levels.values != NULL ? &group->levels : NULL;
}

static int32_t type_of_labels(const job *work) {
    const lk_arrow_column *group = work->form->group;
    if (levels_of(work) != NULL) {
        return levels_of(work)->type;
    }
    return (group ? group->argument.column : work->record->view.labels).type;
}

static const char *format_of(const job *work, const lk_result_field *field) {
    const lk_arrow_form *form = work->form;
    switch (field->info->type) {
    case LK_FIELD_FLAG:
        return "b";
    case LK_FIELD_INTEGER:
        return "l";
    case LK_FIELD_LABEL:
        return type_of_labels(work) == LK_FLOAT64 ? "g"
               : form->group_type == NULL         ? "l"
                                                  : lk_value_type(form->group_type)->format;
    default:
        return "g";
    }
}

/* Convert the doubles that stand for flags, whole numbers or labels. */
static lk_status convert(const job *work, const lk_result_field *field, node column) {
    const lk_column *keys = &work->record->view.labels;
    const lk_column *levels = levels_of(work);
    const lk_column *labels = levels ? levels : keys;
    const bool is_label = field->info->type == LK_FIELD_LABEL;
    lk_number_type type;
    LK_TRY(lk_number_type_of(column.schema->format, column.name, true, &type, work->error));
    void *values = lk_array_buffer(column.array, 1, column.length, sizeof(int64_t));
    LK_TRY(values == NULL ? LK_NO_MEMORY(work->error) : LK_OK);
    memset(values, 0, (size_t)lk_ceil_div(column.length, 8)); /* For Booleans, which are bits. */
    for (int64_t row = 0; row < column.length; row++) {
        const bool looks_up = is_label && !isnan(field->numbers[row]);
        int64_t number = isnan(field->numbers[row]) ? 0 : (int64_t)field->numbers[row];
        number = looks_up && levels ? lk_column_integer(keys, number) : number;
        if (field->info->type == LK_FIELD_FLAG) {
            ((uint8_t *)values)[row >> 3] |= (uint8_t)(number << (row & 7));
        } else if (is_label && column.schema->format[0] == 'g') {
            ((double *)values)[row] = looks_up ? lk_column_real(labels, number) : 0;
        } else {
            lk_write_integer(&type, looks_up ? lk_column_integer(labels, number) : number, row,
                             values);
        }
    }
    return LK_OK;
}

/* A field that has a rank is a list of fixed size, for each of its axes. */
static lk_status export_arrays(const job *work, const lk_result_field *field, node column) {
    const int64_t width = work->record->width;
    const int64_t rows = column.length;
    char format[24];
    (void)snprintf(format, sizeof format, "+w:%lld", (long long)width);
    for (int axis = 0; axis < field->info->rank; axis++) {
        LK_TRY(lk_schema_new(column.schema, format, column.name, 1, work->error));
        LK_TRY(lk_array_new(column.array, column.length, 1, 1, work->error));
        column = (node){column.schema->children[0], column.array->children[0], "item",
                        column.length * width};
    }
    LK_TRY(lk_schema_new(column.schema, "g", column.name, 0, work->error));
    LK_TRY(lk_array_new(column.array, column.length, 2, 0, work->error));
    if (field->info->rank == 2) {
        lk_array_share(column.array, work->numbers, field->numbers);
        return lk_array_mark_missing(column.array, field->numbers, work->error);
    }
    double *items = lk_array_buffer(column.array, 1, column.length, sizeof *items);
    LK_TRY(items == NULL ? LK_NO_MEMORY(work->error) : LK_OK);
    LK_DISPATCH(lk_transpose)(field->numbers, rows, items, width, width, rows);
    return lk_array_mark_missing(column.array, items, work->error);
}

static lk_status export_field(const job *work, const lk_result_field *field, node column) {
    if (field->info->rank > 0) {
        return export_arrays(work, field, column);
    }
    const lk_arrow_column *group = work->form->group;
    if (!lk_field_has_numbers(field->info) ||
        (field->info->type == LK_FIELD_LABEL && group != NULL && group->names != NULL &&
         levels_of(work) == NULL)) {
        return export_texts(work, field, column);
    }
    const lk_arrow_form *form = work->form;
    const bool is_duration =
        form->durations != NULL && lk_plan_field_has_unit(form->plan, field - work->record->fields);
    const char *format = is_duration ? form->durations : format_of(work, field);
    LK_TRY(lk_schema_new(column.schema, format, column.name, 0, work->error));
    LK_TRY(lk_array_new(column.array, column.length, 2, 0, work->error));
    if (is_duration) {
        return lk_export_durations(field->numbers, column.array, work->error);
    }
    LK_TRY(lk_array_mark_missing(column.array, field->numbers, work->error));
    if (field->info->type != LK_FIELD_NUMBER) {
        return convert(work, field, column);
    }
    lk_array_share(column.array, work->numbers, field->numbers);
    return LK_OK;
}

/* The labels of `cause` are exported as those of `group` are. */
static lk_status export_member(const job *work, const lk_result_field *field, node column) {
    if (strcmp(field->info->name, "cause") != 0) {
        return export_field(work, field, column);
    }
    lk_record record = *work->record;
    record.view.labels = record.view.curves->causes;
    const lk_arrow_form form = {.group_type = work->form->cause_type, .group = work->form->cause};
    return export_field(&(job){&record, &form, work->numbers, work->error}, field, column);
}

/* The fields of one struct. Their names agree up to `depth`, where those of its members start. */
typedef struct members {
    const lk_result_field *fields;
    int64_t count;
    size_t depth;
    bool in_list; /* The struct is already the item of their list. */
} members;

/* The fields that make up the member at field `first`. Its depth is 0 unless it is a struct. */
static members member_at(members parent, int64_t first) {
    const char *name = parent.fields[first].info->name;
    const char *slash = strchr(name + parent.depth, '/');
    members member = {parent.fields + first, 1, slash == NULL ? 0 : (size_t)(slash - name) + 1,
                      parent.in_list};
    while (slash != NULL && first + member.count < parent.count &&
           strncmp(member.fields[member.count].info->name, name, member.depth) == 0) {
        member.count++;
    }
    return member;
}

static lk_status export_struct(const job *work, members parent, node column) {
    int64_t count = 0;
    bool all_listed = true;
    for (int64_t i = 0; i < parent.count; i++) {
        all_listed = all_listed && parent.fields[i].info->listed;
    }
    for (int64_t first = 0; first < parent.count; first += member_at(parent, first).count) {
        count++;
    }
    if (all_listed && !parent.in_list) {
        LK_TRY(open_list(work, parent.fields->offsets, &column));
        parent.in_list = true;
    }
    LK_TRY(lk_schema_new(column.schema, "+s", column.name, count, work->error));
    LK_TRY(lk_array_new(column.array, column.length, 1, count, work->error));
    for (int64_t first = 0, i = 0; first < parent.count; i++) {
        const members member = member_at(parent, first);
        const char *own = member.fields->info->name + parent.depth;
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(own, "/"), own);
        node child = {column.schema->children[i], column.array->children[i], name, column.length};
        if (member.depth == 0 && member.fields->info->listed && !parent.in_list) {
            LK_TRY(open_list(work, member.fields->offsets, &child));
        }
        LK_TRY(member.depth > 0 ? export_struct(work, member, child)
                                : export_member(work, member.fields, child));
        first += member.count;
    }
    return LK_OK;
}

static lk_status export_all(const job *work, node column) {
    const lk_record *record = work->record;
    if (work->form->offsets != NULL) {
        column.length = work->form->lists;
        LK_TRY(open_list(work, work->form->offsets, &column));
    }
    return record->fields->info->name[0] == '\0'
               ? export_field(work, record->fields, column)
               : export_struct(work, (members){record->fields, record->view.n_fields}, column);
}

lk_status lk_export_result(lk_record *record, const lk_arrow_form *form, struct ArrowSchema *schema,
                           struct ArrowArray *array, lk_error *error) {
    const job work = {record, form, lk_shared_new(record->numbers), error};
    if (work.numbers == NULL) {
        return LK_NO_MEMORY(error);
    }
    record->numbers = NULL;
    const lk_status status = export_all(&work, (node){schema, array, "", record->view.rows});
    lk_shared_let_go(work.numbers);
    return status;
}
