#include <Python.h>

#include "glue.h"

#include <stdlib.h>

lk_status pystats_run_plain(const lk_plan *plan, const double *x, int64_t n, double *out,
                            lk_error *error) {
    const lk_argument argument = {.name = "x", .column = {.values = x, .length = n}};
    return lk_plan_run(plan, &argument, 1, 1, 1, out, error);
}

static int (*check_signals)(void);
static unsigned long watched_thread;

static int poll_on_main_thread(void) {
    return PyThread_get_thread_ident() == watched_thread && check_signals();
}

void pystats_watch_signals(int (*check)(void), unsigned long main_thread) {
    check_signals = check;
    watched_thread = main_thread;
    lk_set_poll(poll_on_main_thread);
}

void *pystats_allocate(size_t size) { return calloc(1, size); }

void pystats_destroy_schema(void *capsule) {
    struct ArrowSchema *schema = PyCapsule_GetPointer(capsule, "arrow_schema");
    if (schema->release != NULL) {
        schema->release(schema);
    }
    free(schema);
}

void pystats_destroy_array(void *capsule) {
    struct ArrowArray *array = PyCapsule_GetPointer(capsule, "arrow_array");
    if (array->release != NULL) {
        array->release(array);
    }
    free(array);
}
