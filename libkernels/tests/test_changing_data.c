/* Values and times that another thread changes during a call may give any numbers, but the call
 * must end, and stay within its memory. The race is deliberate, so ThreadSanitizer skips this. */
#include "check.h"
#include "patterns.h"

#include <libkernels/libkernels.h>
#include <pthread.h>

#if defined(__SANITIZE_THREAD__)
#define SKIPPED 1
#elif defined(__has_feature)
#define SKIPPED __has_feature(thread_sanitizer)
#else
#define SKIPPED 0
#endif

enum { ROWS = 1500, VERSIONS = 6 };

static double versions[VERSIONS][ROWS];
static double changing[ROWS];
static atomic_bool stop;

static void *change(void *unused) {
    lk_random random = {1};
    while (!atomic_load(&stop)) {
        /* Half of the time the data are clean and sorted, so that calls take their fast paths. */
        const uint64_t drawn = lk_random_next(&random) % (2 * (uint64_t)VERSIONS);
        for (uint64_t repeats = lk_random_next(&random) % 32 + 1; repeats > 0; repeats--) {
            for (int row = 0; row < ROWS; row++) {
                ((volatile double *)changing)[row] = versions[drawn < VERSIONS ? drawn : 0][row];
            }
        }
    }
    return unused;
}

static bool has_option(const char *function, const char *name, bool required) {
    const lk_option_info *option;
    for (int i = 0; (option = lk_function_option(function, i)) != NULL; i++) {
        if (strcmp(option->name, name) == 0) {
            return !required || option->default_json == NULL;
        }
    }
    return false;
}

/* `changed` names the one input that changes. */
static void run_function(const char *function, int window, const char *changed) {
    char options[128];
    char length[32];
    (void)snprintf(length, sizeof length, "\"window\": %d, ", window);
    (void)snprintf(options, sizeof options, "{%s%s%s\"nan_policy\": \"%s\"}",
                   has_option(function, "window", false) ? length : "",
                   has_option(function, "q", true) ? "\"q\": 0.3, " : "",
                   has_option(function, "order", true) ? "\"order\": 3, " : "",
                   window % 2 ? "omit" : "propagate");
    lk_argument arguments[8];
    int count = 0;
    const lk_input_info *input;
    for (int i = 0; (input = lk_function_input(function, i)) != NULL; i++) {
        const bool changes = strcmp(input->name, changed) == 0;
        const bool serves_at = strcmp(input->name, "by") == 0 && strcmp(changed, "at") == 0;
        if (input->required || changes || serves_at) {
            arguments[count++] =
                (lk_argument){input->name, {changes ? changing : versions[0], ROWS}};
        }
    }
    lk_plan *plan = NULL;
    if (lk_plan_new(function, options, &plan, NULL) != LK_OK) {
        return; /* It needs other options, and the test of its family changes its data. */
    }
    for (int repeat = 0; repeat < 3; repeat++) {
        lk_plan_result *result = NULL;
        const lk_status status = lk_plan_call(plan, arguments, count, 1, 1, &result, NULL);
        CHECK(status == LK_OK || status == LK_INVALID_ARGUMENT || status == LK_INVALID_TYPE);
        lk_plan_result_free(result);
    }
    lk_plan_free(plan);
}

static void test_every_function(void) {
    static const int WINDOWS[] = {5, 24, 101, 300};
    static const char *const INPUTS[] = {"x", "x", "weights", "by", "at"};
    const char *function;
    for (int f = 0; (function = lk_function_name(f)) != NULL; f++) {
        const lk_function_kind kind = lk_function_kind_of(function);
        for (int i = 0; kind == LK_FUNCTION_REDUCES && i < 2; i++) {
            run_function(function, i, "x");
        }
        for (int i = 0; kind == LK_FUNCTION_ROLLS && i < 2 * LK_COUNT(INPUTS); i++) {
            run_function(function, WINDOWS[(f + i) % 4], INPUTS[i % LK_COUNT(INPUTS)]);
        }
    }
}

int main(void) {
    static const pattern KINDS[VERSIONS] = {ASCENDING,  RANDOM,          DESCENDING,
                                            TWO_VALUES, WITH_INFINITIES, RANDOM};
    for (int v = 0; v < VERSIONS; v++) {
        pattern_fill(KINDS[v], versions[v], ROWS);
    }
    for (int row = 0; row < ROWS; row++) {
        versions[VERSIONS - 1][row] = versions[1][row] > 0 ? NAN : versions[1][row];
    }
    pthread_t thread;
    if (!SKIPPED && CHECK(pthread_create(&thread, NULL, change, NULL) == 0)) {
        RUN(test_every_function);
        atomic_store(&stop, true);
        CHECK(pthread_join(thread, NULL) == 0);
    }
    return check_status();
}
