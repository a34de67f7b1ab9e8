/* The Polars expression plugin: one pair of symbols that serves every function of the table. */
#include "interrupt.h"
#include "request.h"

#include <libkernels/libkernels.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(_WIN32)
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

/* Polars' own struct for a column in chunks. */
typedef struct SeriesExport {
    struct ArrowSchema *field;
    struct ArrowArray **arrays;
    size_t len;
    void (*release)(struct SeriesExport *);
    void *private_data;
} SeriesExport;

static _Thread_local lk_error last_error;

static bool fail(const char *message) {
    (void)snprintf(last_error.message, sizeof last_error.message, "%s", message);
    return false;
}

static bool is_list(const struct ArrowSchema *schema) {
    return schema->format[0] == '+' && schema->format[1] != '\0' &&
           strchr("lLw", schema->format[1]) != NULL;
}

/* Refuse inputs whose nesting does not suit the form. */
static bool check_input(const request *asked, size_t index, const struct ArrowSchema *schema) {
    const bool batched = strcmp(asked->form, "batched") == 0 && is_list(schema);
    const bool lists = is_list(batched ? schema->children[0] : schema);
    if (lists == (strcmp(asked->form, "per_list") == 0)) {
        return true;
    }
    (void)snprintf(last_error.message, sizeof last_error.message,
                   lists ? "%s is a list column; for one result per list, write "
                           ".stats.per_list.%s(...)"
                         : "%s is not a list column; pass lists, or write .stats.%s(...)",
                   asked->inputs[index], asked->function);
    return false;
}

static bool is_packed(const request *asked) { return strcmp(asked->form, "packed") == 0; }

static bool read_call(const uint8_t *pickle, size_t size, const struct ArrowSchema *first,
                      size_t n_inputs, request *asked) {
    return (read_request(pickle, size, asked) &&
            (is_packed(asked) ? n_inputs == 1 && (size_t)first->n_children == asked->n_inputs
                              : n_inputs == asked->n_inputs)) ||
           fail("the plugin cannot read its options; build the expression with polars_pystats");
}

/* A schema under another name. */
typedef struct renamed {
    struct ArrowSchema inner;
    char name[];
} renamed;

static void release_renamed(struct ArrowSchema *schema) {
    renamed *held = schema->private_data;
    held->inner.release(&held->inner);
    free(held);
    schema->release = NULL;
}

/* Polars names a result after the first input. `schema` is released if this fails. */
static bool rename_as(const struct ArrowSchema *input, struct ArrowSchema *schema) {
    const char *name = input->name == NULL ? "" : input->name;
    renamed *held = malloc(sizeof *held + strlen(name) + 1);
    if (held == NULL) {
        schema->release(schema);
        return fail("out of memory");
    }
    held->inner = *schema;
    schema->name = memcpy(held->name, name, strlen(name) + 1);
    schema->private_data = held;
    schema->release = release_renamed;
    return true;
}

typedef struct result {
    struct ArrowSchema schema;
    struct ArrowArray array;
    struct ArrowArray *chunks[1];
} result;

/* Polars has moved the array out by now, and releases it itself. */
static void release_result(SeriesExport *series) {
    result *held = series->private_data;
    if (held->schema.release != NULL) {
        held->schema.release(&held->schema);
    }
    free(held);
    series->release = NULL;
    series->private_data = NULL;
}

/* Describe the fields of a struct column as columns of their own, which borrow its buffers. Returns
 * the memory that the descriptions take, or NULL if there is none to be had. */
static void *unpack(const SeriesExport *packed, size_t n_fields, SeriesExport *fields) {
    const size_t count = n_fields * packed->len;
    struct ArrowArray *views = malloc((count + 1) * (sizeof *views + sizeof(struct ArrowArray *)));
    if (views == NULL) {
        return NULL;
    }
    struct ArrowArray **pointers = (struct ArrowArray **)(views + count);
    for (size_t field = 0, next = 0; field < n_fields; field++) {
        fields[field] =
            (SeriesExport){packed->field->children[field], pointers + next, packed->len};
        for (size_t chunk = 0; chunk < packed->len; chunk++, next++) {
            const struct ArrowArray *whole = packed->arrays[chunk];
            views[next] = *whole->children[field];
            views[next].offset += whole->offset;
            views[next].length = whole->length;
            pointers[next] = &views[next];
        }
    }
    return views;
}

static bool compute(const request *asked, const SeriesExport *inputs, result *out) {
    lk_arrow_argument arguments[MOST_INPUTS];
    for (size_t i = 0; i < asked->n_inputs; i++) {
        if (!check_input(asked, i, inputs[i].field)) {
            return false;
        }
        arguments[i] = (lk_arrow_argument){asked->inputs[i], inputs[i].field,
                                           (const struct ArrowArray *const *)inputs[i].arrays,
                                           (int64_t)inputs[i].len};
    }
    const int was_embedded = lk_set_embedded(1);
    watch_for_interrupt();
    lk_set_thread_poll(was_interrupted);
    const lk_status status =
        lk_arrow_call(asked->function, asked->options, arguments, (int64_t)asked->n_inputs,
                      &out->schema, &out->array, &last_error);
    lk_set_thread_poll(NULL);
    lk_set_embedded(was_embedded);
    while (lk_next_warning() != NULL) {
        /* A plugin cannot warn, and a later call on this thread must not get these. */
    }
    return status == LK_OK;
}

static bool serve(const request *asked, const SeriesExport *inputs, result *out) {
    bool done;
    if (is_packed(asked)) {
        SeriesExport fields[MOST_INPUTS];
        void *views = unpack(inputs, asked->n_inputs, fields);
        done = views == NULL ? fail("out of memory") : compute(asked, fields, out);
        free(views);
    } else {
        done = compute(asked, inputs, out);
    }
    if (done && !rename_as(inputs->field, &out->schema)) {
        out->array.release(&out->array);
        return false;
    }
    return done;
}

EXPORTED void polars_pystats_on_interrupt(int (*stops)(void)) { judge_interrupts_by(stops); }

/* NOLINTBEGIN(bugprone-reserved-identifier): Polars looks for these names. */
EXPORTED uint32_t _polars_plugin_get_version(void) { return 1; }

EXPORTED const char *_polars_plugin_get_last_error_message(void) { return last_error.message; }

/* Leaving `out` untouched reports a failure. The inputs are ours to release either way. */
EXPORTED void _polars_plugin_call(SeriesExport *inputs, size_t n_inputs, const uint8_t *pickle,
                                  size_t size, SeriesExport *out, const void *context) {
    (void)context;
    request asked;
    result *made = malloc(sizeof *made);
    if ((made != NULL || fail("out of memory")) &&
        read_call(pickle, size, inputs->field, n_inputs, &asked) && serve(&asked, inputs, made)) {
        made->chunks[0] = &made->array;
        *out = (SeriesExport){&made->schema, made->chunks, 1, release_result, made};
    } else {
        free(made);
    }
    for (size_t i = 0; i < n_inputs; i++) {
        for (size_t chunk = 0; chunk < inputs[i].len; chunk++) {
            inputs[i].arrays[chunk]->release(inputs[i].arrays[chunk]);
        }
        inputs[i].release(&inputs[i]);
    }
}

EXPORTED void _polars_plugin_field_call(const struct ArrowSchema *inputs, size_t n_inputs,
                                        struct ArrowSchema *out, const uint8_t *pickle,
                                        size_t size) {
    request asked;
    lk_arrow_argument arguments[MOST_INPUTS];
    bool sound = read_call(pickle, size, inputs, n_inputs, &asked);
    for (size_t i = 0; sound && i < asked.n_inputs; i++) {
        const struct ArrowSchema *input = is_packed(&asked) ? inputs->children[i] : &inputs[i];
        sound = check_input(&asked, i, input);
        arguments[i] = (lk_arrow_argument){asked.inputs[i], input};
    }
    struct ArrowSchema schema;
    if (sound &&
        lk_arrow_schema(asked.function, asked.options, arguments, (int64_t)asked.n_inputs, &schema,
                        &last_error) == LK_OK &&
        rename_as(inputs, &schema)) {
        *out = schema;
    }
}
/* NOLINTEND(bugprone-reserved-identifier) */
