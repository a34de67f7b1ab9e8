/* Arrow format strings: of a column, of a list's items, and of a dictionary's values. */
#include "fuzz.h"

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

static void import(const struct ArrowSchema *schema, const struct ArrowArray *array) {
    const lk_arrow_argument input = {"x", schema, &array, 1};
    for (int as_times = 0; as_times < 2; as_times++) {
        lk_arrow_column *column = NULL;
        lk_error error;
        (void)lk_arrow_import(&input, as_times, &column, &error);
        lk_arrow_column_free(column);
    }
}

/* The input is a format, a NUL, and the bytes of two values. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *format = text_of(data, size);
    _Alignas(8) uint8_t values[64] = {0};
    const size_t rest = size - strlen(format);
    memcpy(values, data + size - rest, rest < sizeof values ? rest : sizeof values);
    const void *buffers[] = {NULL, values};
    const void *counting[] = {NULL, (int32_t[16]){0, 1, 2}};

    struct ArrowSchema fuzzed = {.format = format, .release = release_schema};
    struct ArrowSchema doubles = {.format = "g", .release = release_schema};
    struct ArrowArray two = {2, .n_buffers = 2, .buffers = buffers, .release = release_array};
    struct ArrowArray outer = two;
    outer.buffers = counting;
    outer.n_children = 1;
    outer.children = (struct ArrowArray *[]){&two};
    outer.dictionary = &two;

    import(&fuzzed, &two);
    import(&(struct ArrowSchema){"i", .dictionary = &fuzzed, .release = release_schema}, &outer);
    import(&(struct ArrowSchema){"+l", .n_children = 1,
                                 .children = (struct ArrowSchema *[]){&fuzzed},
                                 .release = release_schema},
           &outer);
    fuzzed.n_children = 1;
    fuzzed.children = (struct ArrowSchema *[]){&doubles};
    import(&fuzzed, &outer);
    free(format);
    return 0;
}
