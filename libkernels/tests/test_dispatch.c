/* The choice of instruction set. An argument names the one that the machine must choose. */
#include "check.h"

#include <libkernels/libkernels.h>

static void test_a_kernel_runs(void) {
    double values[1000];
    double out[1000];
    for (int i = 0; i < LK_COUNT(values); i++) {
        values[i] = 1e9 + 2 * i;
    }
    const lk_column x = {.values = values, .length = LK_COUNT(values)};
    lk_window window;
    lk_window_init(&window, sizeof window, 3);
    CHECK(lk_rolling_var(&x, NULL, &window, NULL, out, NULL) == LK_OK);
    CHECK(lk_is_missing(out[1]) && out[2] == 4 && out[999] == 4);
}

static void test_an_unknown_set_is_refused(void) {
    const char *before = lk_isa();
    lk_error error;
    CHECK_FAILS(lk_set_isa("mmx", &error), LK_INVALID_ARGUMENT, error, "use one of scalar");
    CHECK(lk_set_isa(NULL, NULL) == LK_INVALID_ARGUMENT && lk_isa() == before);
    CHECK(lk_available_isa(-1) == NULL && strlen(lk_version()) >= 5);
}

int main(int argc, char **argv) {
    const char *chosen = lk_isa();
    int last = 0;
    while (lk_available_isa(last + 1) != NULL) {
        last++;
    }
    CHECK(strcmp(chosen, argc > 1 ? argv[1] : lk_available_isa(last)) == 0);
    RUN(test_a_kernel_runs);
    RUN(test_an_unknown_set_is_refused);
    return check_status();
}
