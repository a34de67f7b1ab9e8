/* The Arrow interface as a C program uses it: ownership, streams, and what it refuses. */
#include "check.h"
#include "core/error.h"

#include <libkernels/libkernels.h>

static int live_chunks;

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }
static void release_chunk(struct ArrowArray *array) {
    live_chunks--;
    array->release = NULL;
}

static struct ArrowSchema schema_of(const char *format) {
    return (struct ArrowSchema){.format = format, .release = release_schema};
}

/* 2, null, 8, after one row that is sliced off. */
static struct ArrowArray three_integers(void) {
    static const uint8_t validity = 0xB;
    static const int32_t values[] = {-1, 2, -1, 8};
    static const void *buffers[] = {&validity, values};
    return (struct ArrowArray){3, 1, 1, 2, .buffers = buffers, .release = release_array};
}

typedef struct producer {
    int chunks_left;
    bool fails;
} producer;

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *out) {
    *out = schema_of("i");
    return ((const producer *)stream->private_data)->chunks_left < 0;
}

static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *out) {
    producer *source = stream->private_data;
    *out = three_integers();
    out->release = source->chunks_left > 0 ? release_chunk : NULL;
    live_chunks += source->chunks_left > 0;
    return source->chunks_left-- == 0 && source->fails;
}

static const char *get_last_error(struct ArrowArrayStream *stream) {
    (void)stream;
    return "the disk is on fire";
}

static void release_stream(struct ArrowArrayStream *stream) { stream->release = NULL; }

typedef struct result {
    struct ArrowSchema schema;
    struct ArrowArray array;
} result;

static lk_error error;

static lk_status call(const char *name, const char *options, lk_arrow_argument x, result *out) {
    x.name = "x";
    return lk_arrow_call(name, options, &x, 1, &out->schema, &out->array, &error);
}

static void release(result *made) {
    made->schema.release(&made->schema);
    made->array.release(&made->array);
    CHECK(made->schema.release == NULL && made->array.release == NULL);
}

static double value_at(const struct ArrowArray *array, int64_t row) {
    return ((const double *)array->buffers[1])[row];
}

static lk_status roll_stream(producer source) {
    struct ArrowArrayStream stream = {get_schema, get_next, get_last_error, release_stream,
                                      &source};
    result made;
    const lk_status status = call("rolling_summary", "{\"window\": 3, \"min_samples\": 2}",
                                  (lk_arrow_argument){.stream = &stream}, &made);
    CHECK(live_chunks == 0);
    if (status == LK_OK) {
        /* A consumer may move a child out, and keep it after the parent is gone. */
        struct ArrowArray means = *made.array.children[1];
        made.array.children[1]->release = NULL;
        release(&made);
        CHECK(means.length == 18 && means.null_count == 2 && value_at(&means, 17) == 5);
        means.release(&means);
    }
    return status;
}

static lk_status roll_six_chunks(void) { return roll_stream((producer){6}); }

/* [2], null, [8]. */
typedef struct lists {
    struct ArrowSchema schemas[2];
    struct ArrowArray arrays[2];
    struct ArrowSchema *item_schema;
    struct ArrowArray *items;
    const struct ArrowArray *chunk;
    int32_t offsets[4];
    const void *buffers[2];
} lists;

static lk_arrow_argument lists_in(lists *room) {
    static const uint8_t validity = 0x5;
    *room = (lists){
        {schema_of("+l"), schema_of("i")},
        {{3, 1, 0, 2, 1, room->buffers, &room->items, .release = release_array}, three_integers()},
        &room->schemas[1],
        &room->arrays[1],
        room->arrays,
        {0, 1, 2, 3},
        {&validity, room->offsets}};
    room->schemas->n_children = 1;
    room->schemas->children = &room->item_schema;
    return (lk_arrow_argument){"x", room->schemas, &room->chunk, 1};
}

static lk_status roll_lists(void) {
    lists room;
    result made;
    LK_TRY(call("rolling_sum", "{\"window\": null}", lists_in(&room), &made));
    CHECK(made.array.null_count == 1 && value_at(made.array.children[0], 1) == 8);
    release(&made);
    return LK_OK;
}

static lk_status store_merge_and_read(void) {
    static const char *const NAMES[] = {"moments_state", "merge_states", "state_summary"};
    lists room;
    result made[3];
    lk_arrow_argument input = lists_in(&room);
    const struct ArrowArray *chunk;
    lk_status status = LK_OK;
    int done = 0;
    while (done < 3 && (status = call(NAMES[done], NULL, input, &made[done])) == LK_OK) {
        chunk = &made[done].array;
        input = (lk_arrow_argument){"x", &made[done++].schema, &chunk, 1};
    }
    CHECK(done < 3 || value_at(made[2].array.children[1], 0) == 5);
    while (done > 0) {
        release(&made[--done]);
    }
    return status;
}

static lk_status describe_lists(void) {
    lists room;
    const lk_arrow_argument input = lists_in(&room);
    struct ArrowSchema schema;
    LK_TRY(lk_arrow_schema("rolling_summary", "{\"window\": 2}", &input, 1, &schema, NULL));
    CHECK(strcmp(schema.format, "+L") == 0 && schema.children[0]->n_children == 5);
    schema.release(&schema);
    return LK_OK;
}

static void refuses(const char *options, lk_arrow_argument x, const char *words) {
    result made = {0};
    CHECK(call("var", options, x, &made) != LK_OK && strstr(error.message, words) != NULL);
    CHECK(made.schema.release == NULL && made.array.release == NULL);
}

static void test_broken_inputs_are_refused(void) {
    CHECK_FAILS(roll_stream((producer){2, true}), LK_STREAM_ERROR, error, "the disk is on fire");
    CHECK(roll_stream((producer){-1}) == LK_STREAM_ERROR);
    refuses(NULL, (lk_arrow_argument){0}, "exactly one of");
    refuses(NULL, (lk_arrow_argument){.stream = &(struct ArrowArrayStream){0}}, "was released");
    for (int fault = 0; fault < 7; fault++) {
        lists room;
        lk_arrow_argument input = lists_in(&room);
        room.offsets[3] += fault == 0;
        room.offsets[1] += 5 * (fault == 1);
        room.arrays[0].n_children -= fault == 2;
        room.arrays[1].n_buffers -= fault == 3;
        room.arrays[0].release = fault == 4 ? NULL : release_array;
        room.schemas[0].release = fault == 5 ? NULL : release_schema;
        input.chunks = fault == 6 ? NULL : input.chunks;
        refuses(NULL, input,
                fault == 6   ? "no pointers"
                : fault == 5 ? "schema of x"
                             : "chunk of x");
    }
    static const char *const FORMATS[] = {"", "gg", "d:5", "d:5,1,7", "tsx:", "tDu:", "tiM", "+m"};
    for (int i = 0; i < LK_COUNT(FORMATS); i++) {
        const struct ArrowSchema schema = schema_of(FORMATS[i]);
        refuses(NULL, (lk_arrow_argument){.schema = &schema}, "has the Arrow type");
    }
}

static void test_broken_options_are_refused(void) {
    static const char *const TEXTS[] = {"",
                                        "[]",
                                        "{",
                                        "{\"ddof",
                                        "{\"ddof\"}",
                                        "{\"ddof\": }",
                                        "{\"ddof\": 1e}",
                                        "{} x",
                                        "{\"ddof\": [1,]}",
                                        "{\"ddof\": [1}",
                                        "{\"ddof\": 1,}"};
    const lk_arrow_argument x = {.column = &(lk_column){(double[]){1, 3}, 2}};
    for (int i = 0; i < LK_COUNT(TEXTS); i++) {
        refuses(TEXTS[i], x, "cannot be read at byte");
    }
    refuses("{\"window\": 2}", x, "var has no option 'window'; use weight_kind, ddof, ");
    result made;
    CHECK_FAILS(call("variance", NULL, x, &made), LK_INVALID_ARGUMENT, error, "no function");
    CHECK_FAILS(call("moment", NULL, x, &made), LK_INVALID_TYPE, error, "needs order");
    CHECK_FAILS(call("cov", NULL, x, &made), LK_INVALID_ARGUMENT, error, "y is required");
    if (CHECK(call("var", " { \"ddof\" : 15.0E-1 } ", x, &made) == LK_OK)) {
        CHECK(value_at(&made.array, 0) == 4);
        release(&made);
    }
}

static void test_plans_check_their_arguments(void) {
    lk_plan *plan = NULL;
    double out[2];
    const lk_column column = {(double[]){1, 3, 7}, 3};
    lk_argument inputs[] = {{"x", column, .offsets = (int64_t[]){0, 2, 3}}, {"x", column}};
    CHECK(lk_plan_new("mean", NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_plan_new("mean", NULL, &plan, NULL) == LK_OK);
    CHECK(lk_plan_run(plan, inputs, 1, 2, 1, out, NULL) == LK_OK && out[0] == 2 && out[1] == 7);
    CHECK_FAILS(lk_plan_run(plan, inputs, 2, 2, 1, out, &error), LK_INVALID_ARGUMENT, error,
                "twice");
    inputs[1].name = "z";
    CHECK_FAILS(lk_plan_run(plan, inputs, 2, 2, 1, out, &error), LK_INVALID_ARGUMENT, error, "'z'");
    CHECK(lk_plan_run(plan, inputs, 1, 1, 2, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_plan_run(plan, inputs, 1, -1, 1, out, NULL) == LK_INVALID_ARGUMENT);
    inputs->offsets = (int64_t[]){0, 2, 4};
    CHECK_FAILS(lk_plan_run(plan, inputs, 1, 2, 1, out, &error), LK_INVALID_ARGUMENT, error,
                "ascend");
    CHECK(lk_plan_run(NULL, inputs, 1, 1, 1, out, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_arrow_call("mean", NULL, NULL, 0, NULL, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_arrow_schema("mean", NULL, NULL, 0, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_arrow_import(NULL, 0, NULL, NULL) == LK_INVALID_ARGUMENT);
    lk_plan_free(plan);
    CHECK(lk_plan_new("merge_states", NULL, &plan, NULL) == LK_OK);
    CHECK_FAILS(lk_plan_run(plan, inputs, 1, 1, 1, out, &error), LK_INVALID_ARGUMENT, error,
                "lk_plan_call");
    lk_plan_free(plan);
}

/* Import three decimals of 17 places as times, through an ordered dictionary if `as_labels`. */
static lk_status import_decimals(const int64_t *digits, bool as_labels, lk_arrow_column **out) {
    const int32_t indices[] = {2, 0, 1};
    struct ArrowSchema values = schema_of("d:18,17,64");
    struct ArrowSchema indexed = schema_of("i");
    indexed.dictionary = &values;
    indexed.flags = ARROW_FLAG_DICTIONARY_ORDERED;
    struct ArrowArray entries = {3, .n_buffers = 2, .buffers = (const void *[]){NULL, digits},
                                 .release = release_array};
    struct ArrowArray rows = entries;
    rows.buffers = (const void *[]){NULL, indices};
    rows.dictionary = &entries;
    const struct ArrowArray *chunk = as_labels ? &rows : &entries;
    const lk_arrow_argument input = {"by", as_labels ? &indexed : &values, &chunk, 1};
    return as_labels ? lk_arrow_import_labels(&input, out, &error)
                     : lk_arrow_import(&input, 1, out, &error);
}

static lk_status import_long_decimals(void) {
    static const int64_t THIRDS[] = {33333333333333333, 66666666666666667, -33333333333333333};
    lk_arrow_column *column = NULL;
    const lk_status status = import_decimals(THIRDS, true, &column);
    CHECK(status != LK_OK ||
          (column->n_names == 3 && ((const int64_t *)column->argument.column.values)[0] == 2));
    lk_arrow_column_free(column);
    return status;
}

static void test_decimals_that_would_merge_are_refused(void) {
    static const int64_t CLOSE[] = {733333333333333333, 733333333333333334, 0};
    for (int as_labels = 0; as_labels < 2; as_labels++) {
        lk_arrow_column *column = NULL;
        CHECK_FAILS(import_decimals(CLOSE, as_labels, &column), LK_INVALID_ARGUMENT, error,
                    "would be rounded");
    }
}

/* The lists [1, 4] and null, with one pair of weights for both. */
static lk_status weigh_a_null_list(void) {
    static const double VALUES[] = {1, 4};
    static const int32_t OFFSETS[] = {0, 2, 2};
    static const uint8_t VALIDITY = 1;
    struct ArrowSchema item = schema_of("g");
    struct ArrowSchema list = schema_of("+l");
    list.n_children = 1;
    list.children = (struct ArrowSchema *[]){&item};
    struct ArrowArray items = {2, .n_buffers = 2, .buffers = (const void *[]){NULL, VALUES},
                               .release = release_array};
    const struct ArrowArray chunk = {2,
                                     1,
                                     0,
                                     2,
                                     1,
                                     (const void *[]){&VALIDITY, OFFSETS},
                                     (struct ArrowArray *[]){&items},
                                     .release = release_array};
    const lk_column weights = {(const double[]){1, 2}, 2};
    const lk_arrow_argument inputs[] = {{"x", &list, (const struct ArrowArray *[]){&chunk}, 1},
                                        {"weights", .column = &weights}};
    result made;
    LK_TRY(lk_arrow_call("mean", NULL, inputs, 2, &made.schema, &made.array, &error));
    CHECK(value_at(&made.array, 0) == 3 && made.array.null_count == 1);
    release(&made);
    return LK_OK;
}

/* Windows of one and two seconds, after one that is too short. */
static lk_status roll_durations(void) {
    const struct ArrowSchema schema = schema_of("tDs");
    const struct ArrowArray chunk = {2, .n_buffers = 2,
                                     .buffers = (const void *[]){NULL, (const int64_t[]){1, 2}},
                                     .release = release_array};
    const lk_arrow_argument x = {"x", &schema, (const struct ArrowArray *[]){&chunk}, 1};
    result made;
    LK_TRY(call("rolling_mean", "{\"window\": 2}", x, &made));
    CHECK(strcmp(made.schema.format, "tDu") == 0 && made.array.null_count == 1);
    CHECK(((const int64_t *)made.array.buffers[1])[1] == 1500000);
    release(&made);
    return LK_OK;
}

int main(void) {
    check_under_failures(roll_durations);
    CHECK(lk_plan_check_durations(NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_plan_field_has_unit(NULL, 0) == 0);
    check_under_failures(import_long_decimals);
    check_under_failures(weigh_a_null_list);
    test_decimals_that_would_merge_are_refused();
    check_under_failures(roll_six_chunks);
    check_under_failures(roll_lists);
    check_under_failures(store_merge_and_read);
    check_under_failures(describe_lists);
    test_broken_inputs_are_refused();
    test_broken_options_are_refused();
    test_plans_check_their_arguments();
    return check_status();
}
