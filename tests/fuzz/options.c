/* The plugin's pickled request, and the JSON options of every function in the table. */
#include "../../polars_plugin/request.h"
#include "fuzz.h"

static void plan_and_run(const char *name, const char *options) {
    static const double values[] = {3, 1, 4, 1, 5, 9, 2, 6};
    static double out[128 * 8];
    lk_plan *plan = NULL;
    lk_error error;
    /* Resampling takes as long as it is asked to, which is no fault. */
    if (lk_plan_new(name, options, &plan, &error) == LK_OK && strstr(name, "_interval") == NULL &&
        strstr(options, "n_boot") == NULL) {
        (void)lk_plan_run(plan, &(lk_argument){"x", {values, 8}}, 1, 1, 1, out, &error);
    }
    lk_plan_free(plan);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    request asked;
    if (read_request(data, size, &asked)) {
        plan_and_run(asked.function, asked.options);
    }
    const char *name = size > 0 ? lk_function_name(data[0] % 128) : NULL;
    if (name != NULL) {
        char *options = text_of(data + 1, size - 1);
        plan_and_run(name, options);
        free(options);
    }
    return 0;
}
