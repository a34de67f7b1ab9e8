/* The survival rows of the table, as a C program calls them on Arrow arrays. */
#include "check.h"
#include "core/column.h"

#include <libkernels/libkernels.h>

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

/* Arm "é" has 1, 2, 2+, 4, 6+ and arm "b" 2, 3+, 5, 6. The last row has no arm. */
static const double TIME[] = {4, 5, 2, 2, 1, 6, 3, 2, 6, 9};
static const double EVENT[] = {1, 1, 0, 1, 1, 0, 0, 1, 1, 0};
static const uint8_t LABELLED[] = {0xFF, 0x01};
enum { N = LK_COUNT(TIME), SITES = 40 };

typedef struct arrow {
    struct ArrowSchema schema;
    struct ArrowArray array;
    const void *buffers[3];
    const struct ArrowArray *chunk;
} arrow;

static lk_arrow_argument describe(arrow *made, const char *format, int64_t length,
                                  const void *validity, const void *second, const void *third) {
    *made = (arrow){{.format = format, .release = release_schema},
                    {length, validity != NULL, 0, third ? 3 : 2, .buffers = made->buffers,
                     .release = release_array},
                    {validity, second, third},
                    &made->array};
    return (lk_arrow_argument){"group", &made->schema, &made->chunk, 1};
}

typedef enum labelling { TEXT, CATEGORIES, NUMBERS, LABELLINGS } labelling;

static lk_arrow_argument arms_as(labelling kind, arrow *room) {
    static const int32_t OFFSETS[] = {0, 2, 3, 5, 6, 8, 10, 11, 13, 14, 14};
    static const int8_t CODES[] = {0, 1, 0, 1, 0, 0, 1, 0, 1, 77};
    if (kind == TEXT) {
        return describe(room, "u", N, LABELLED, OFFSETS,
                        "\xC3\xA9"
                        "b\xC3\xA9"
                        "b\xC3\xA9\xC3\xA9"
                        "b\xC3\xA9"
                        "b");
    }
    const lk_arrow_argument codes = describe(room, "c", N, LABELLED, CODES, NULL);
    if (kind == CATEGORIES) {
        (void)describe(room + 1, "u", 2, NULL, OFFSETS,
                       "\xC3\xA9"
                       "b");
        room->schema.dictionary = &room[1].schema;
        room->schema.flags = ARROW_FLAG_DICTIONARY_ORDERED;
        room->array.dictionary = &room[1].array;
    }
    return codes;
}

typedef struct example {
    const char *name;
    const char *options;
    const char *extra[2];
    int field;
    double wanted;
} example;

/* Without arms, all ten rows count: S is 9/10, 7/10, 14/25, 21/50 and 7/25 at 1, 2, 4, 5 and 6. */
static const example EXAMPLES[] = {
    {"kaplan_meier", NULL, {"group"}, 3, 0},
    {"survival_at", "{\"t\": 4, \"method\": \"el\"}", {0}, 0, 0.56},
    {"survival_quantile", NULL, {0}, 0, 5},
    {"km_integral", NULL, {"g"}, 0, 5.12},
    {"km_covariance",
     NULL,
     {"g", "h"},
     -1,
     4.12 * 4.12 / 90 + 3.22 * 3.22 * 2 / 63 + 1.82 * 1.82 / 20 + 1.26 * 1.26 / 12 +
         0.84 * 0.84 / 6},
    {"hazard_integral", "{\"level\": null}", {"g"}, 0, 0.1 + 4.0 / 9 + 0.8 + 1.25 + 2},
    {"rmst", "{\"tau\": 3}", {0}, 0, 2.6},
    {"rmst_test", "{\"method\": \"permutation\", \"n_resamples\": 9}", {"group"}, 8, 6},
    {"logrank", NULL, {"group", "strata"}, 2, 0}};

static const example *current;
static labelling current_kind;
static lk_error error;

/* The first number of a field of the result, or of its first list. */
static double first_number(const struct ArrowSchema *schema, const struct ArrowArray *array) {
    const struct ArrowArray *record = schema->format[1] == 'L' ? array->children[0] : array;
    return *(const double *)(current->field < 0 ? array : record->children[current->field])
                ->buffers[1];
}

static lk_status call(const example *asked, lk_arrow_argument labels) {
    const lk_column time = lk_column_of(TIME, N);
    const lk_column event = lk_column_of(EVENT, N);
    lk_arrow_argument inputs[4] = {{"time", .column = &time}, {"event", .column = &event}};
    int count = 2;
    for (; count < 4 && asked->extra[count - 2] != NULL; count++) {
        inputs[count] = asked->extra[count - 2][1] == '\0' ? inputs[0] : labels;
        inputs[count].name = asked->extra[count - 2];
    }
    struct ArrowSchema schema;
    struct ArrowArray array;
    current = asked;
    const lk_status status =
        lk_arrow_call(asked->name, asked->options, inputs, count, &schema, &array, &error);
    if (status == LK_OK) {
        CHECK(array.length == 1 && array.n_children == schema.n_children);
        CHECK_NEAR(first_number(&schema, &array), asked->wanted, 1e-14);
        schema.release(&schema);
        array.release(&array);
    }
    return status;
}

static lk_status call_current(void) {
    arrow room[2];
    return call(current, arms_as(current_kind, room));
}

static void test_every_allocation_of_every_row_may_fail(void) {
    for (int i = 0; i < LK_COUNT(EXAMPLES); i++) {
        const bool grouped = EXAMPLES[i].extra[0] != NULL && EXAMPLES[i].extra[0][1] != '\0';
        for (int kind = TEXT; kind < (grouped ? LABELLINGS : 1); kind++) {
            current = &EXAMPLES[i];
            current_kind = (labelling)kind;
            check_under_failures(call_current);
        }
    }
}

static void test_the_reference_is_the_first_label_or_the_one_named(void) {
    arrow room[2];
    const struct {
        labelling kind;
        const char *options;
        double difference;
    } cases[] = {{TEXT, NULL, -1.025},
                 {TEXT, "{\"reference\": \"\\u00e9\"}", 1.025},
                 {CATEGORIES, NULL, 1.025},
                 {CATEGORIES, "{\"reference\": \"b\"}", -1.025},
                 {NUMBERS, "{\"reference\": 1.0}", -1.025}};
    for (int i = 0; i < LK_COUNT(cases); i++) {
        const example asked = {"rmst_test", cases[i].options, {"group"}, 0, cases[i].difference};
        CHECK(call(&asked, arms_as(cases[i].kind, room)) == LK_OK);
    }
    example asked = {"rmst_test", "{\"reference\": \"\\\"\\u20ac\\ud83d\\ude00\\/\"}", {"group"}};
    CHECK_FAILS(call(&asked, arms_as(NUMBERS, room)), LK_INVALID_ARGUMENT, error,
                "'\"\xE2\x82\xAC\xF0\x9F\x98\x80/', but the arms are 0, 1");
    const char *const bad[] = {"{\"reference\": \"\\ud83d\"}", "{\"reference\": \"\\u0000\"}",
                               "{\"reference\": \"\\u12\"}", "{\"reference\": \"\\"};
    for (int i = 0; i < LK_COUNT(bad); i++) {
        asked.options = bad[i];
        CHECK_FAILS(call(&asked, arms_as(TEXT, room)), LK_INVALID_ARGUMENT, error, "JSON");
    }
}

static void test_labels_that_do_not_match_their_schema_are_refused(void) {
    for (int damage = 0; damage < 3; damage++) {
        arrow room[2];
        const lk_arrow_argument labels = arms_as(CATEGORIES, room);
        room[0].array.null_count = damage != 0; /* The index 77 then counts. */
        room[0].array.dictionary = damage == 1 ? NULL : &room[1].array;
        room[1].array.n_buffers = damage == 2 ? 2 : 3;
        CHECK_FAILS(call(&EXAMPLES[0], labels), LK_INVALID_ARGUMENT, error, "match its schema");
    }
}

/* More labels, and longer ones, than the dictionary starts with room for. */
static lk_status import_sites(void) {
    char text[SITES * 7 + 1];
    int32_t offsets[SITES + 1] = {0};
    for (int i = 0; i < SITES; i++) {
        offsets[i + 1] = offsets[i] + snprintf(text + offsets[i], 8, "site %02d", SITES - 1 - i);
    }
    arrow room;
    const lk_arrow_argument input = describe(&room, "u", SITES, NULL, offsets, text);
    lk_arrow_column *labels = NULL;
    const lk_status status = lk_arrow_import_labels(&input, &labels, NULL);
    if (status == LK_OK) {
        CHECK(labels->n_names == SITES && strcmp(labels->names[7], "site 07") == 0);
        CHECK(lk_column_integer(&labels->argument.column, 1) == SITES - 2);
        CHECK(labels->names[SITES] - labels->names[0] == (ptrdiff_t)SITES * 8);
    }
    lk_arrow_column_free(labels);
    return status;
}

static void test_many_labels(void) { check_under_failures(import_sites); }

int main(void) {
    RUN(test_every_allocation_of_every_row_may_fail);
    RUN(test_the_reference_is_the_first_label_or_the_one_named);
    RUN(test_labels_that_do_not_match_their_schema_are_refused);
    RUN(test_many_labels);
    return check_status();
}
