/* What a binding in another language does: it asks the table, and calls by name. */
#include "check.h"

#include <libkernels/libkernels.h>

static lk_error error;

static const lk_result_field *field_named(const lk_plan_result *result, const char *name) {
    for (int64_t i = 0; i < result->n_fields; i++) {
        if (strcmp(result->fields[i]->info->name, name) == 0) {
            return result->fields[i];
        }
    }
    return NULL;
}

static void test_every_function_describes_itself(void) {
    for (int64_t i = 0; lk_function_name(i) != NULL; i++) {
        const char *name = lk_function_name(i);
        CHECK(lk_function_kind_of(name) != LK_FUNCTION_UNKNOWN);
        CHECK(lk_function_input(name, 0)->required);
        CHECK(lk_function_field(name, 0) != NULL);
        CHECK(lk_function_input(name, -1) == NULL && lk_function_option(name, 1000) == NULL);
    }
    CHECK(lk_function_kind_of("variance") == LK_FUNCTION_UNKNOWN);
    CHECK(lk_function_kind_of(NULL) == LK_FUNCTION_UNKNOWN && lk_function_field(NULL, 0) == NULL);
    CHECK(lk_function_input("logrank", 1)->kind == LK_INPUT_EVENTS);
    const lk_option_info *window = lk_function_option("rolling_var", 0);
    CHECK(strcmp(window->name, "window") == 0 && window->default_json == NULL);
}

static const double TIMES[] = {1, 2, 3, 4}, EVENTS[] = {1, 1, 1, 0}, ARMS[] = {7, 9, 7, 9};

/* Arm 7 expects 1/2 + 1/3 + 1/2 of the three events. */
static lk_status call_logrank(void) {
    const lk_argument inputs[] = {
        {"time", {TIMES, 4}}, {"event", {EVENTS, 4}}, {"group", {ARMS, 4}}};
    lk_plan *plan = NULL;
    lk_plan_result *result = NULL;
    lk_status status = lk_plan_new("logrank", NULL, &plan, &error);
    status = status == LK_OK ? lk_plan_call(plan, inputs, 3, 1, 1, &result, &error) : status;
    CHECK((status == LK_OK) == (result != NULL));
    if (result != NULL) {
        const lk_result_field *expected = field_named(result, "expected");
        CHECK(result->rows == 1 && expected->offsets[1] == 2);
        CHECK_NEAR(expected->numbers[0], 4.0 / 3, 1e-15);
        CHECK(((const double *)result->labels.values)[1] == 9);
        CHECK(field_named(result, "note")->texts != NULL);
    }
    lk_plan_result_free(result);
    lk_plan_free(plan);
    return status;
}

static lk_status call_rolling_sum(void) {
    const lk_argument input = {"x", {TIMES, 2}, .outer_stride = 2};
    lk_plan *plan = NULL;
    lk_plan_result *result = NULL;
    lk_status status = lk_plan_new("rolling_sum", "{\"window\": 2}", &plan, &error);
    status = status == LK_OK ? lk_plan_call(plan, &input, 1, 2, 1, &result, &error) : status;
    if (result != NULL) {
        CHECK(result->rows == 4 && lk_is_missing(result->numbers[2]));
        CHECK(result->numbers[1] == 3 && result->numbers[3] == 7);
    }
    lk_plan_result_free(result);
    lk_plan_free(plan);
    return status;
}

static void test_inputs_must_be_of_their_kind(void) {
    const lk_argument inputs[] = {
        {"time", {TIMES, 4}}, {"event", {EVENTS, 4}}, {"g", {NULL, 1, .type = LK_CALLBACK}}};
    lk_plan *plan = NULL;
    lk_plan_result *result = NULL;
    CHECK(lk_plan_new("km_integral", NULL, &plan, &error) == LK_OK);
    CHECK_FAILS(lk_plan_call(plan, inputs, 3, 1, 1, &result, &error), LK_INVALID_TYPE, error,
                "g is not a function");
    CHECK_FAILS(lk_plan_call(plan, inputs, 2, 1, 1, &result, &error), LK_INVALID_ARGUMENT, error,
                "g is required");
    CHECK(lk_plan_call(plan, inputs, 3, 1, 1, NULL, NULL) == LK_INVALID_ARGUMENT);
    CHECK(lk_plan_call(NULL, inputs, 3, 1, 1, &result, NULL) == LK_INVALID_ARGUMENT);
    CHECK(result == NULL);
    lk_plan_free(plan);
}

int main(void) {
    test_every_function_describes_itself();
    check_under_failures(call_logrank);
    check_under_failures(call_rolling_sum);
    test_inputs_must_be_of_their_kind();
    return check_status();
}
