#include "core/error.h"
#include "registry/plan.h"

#include <libkernels/units.h>

/* Whether a name is among those between spaces. */
static bool is_among(const char *name, const char *names) {
    for (size_t length; *names != '\0'; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        if (length == strlen(name) && strncmp(names, name, length) == 0) {
            return true;
        }
    }
    return false;
}

lk_status lk_plan_check_durations(const lk_plan *plan, lk_error *error) {
    if (plan == NULL) {
        return LK_INVALID(error, "the plan is NULL; make one with lk_plan_new");
    }
    const lk_function *function = plan->function;
    if (function->fields_in_unit == NULL) {
        return LK_WRONG_TYPE(error,
                             "%s takes no durations, since its result would have no type; divide "
                             "them by a duration such as one second",
                             function->name);
    }
    for (const lk_option *option = function->options; option->info.name != NULL; option++) {
        double value = 0;
        if (is_among(option->info.name, function->options_in_unit)) {
            memcpy(&value, (const char *)&plan->options + option->offset, sizeof value);
        }
        if (value != 0 && !isnan(value)) {
            return LK_WRONG_TYPE(error,
                                 "%s is a number, but the data are durations; divide them by its "
                                 "unit, such as one second",
                                 option->info.name);
        }
    }
    return LK_OK;
}

int lk_plan_field_has_unit(const lk_plan *plan, int64_t index) {
    if (plan == NULL || plan->function->fields_in_unit == NULL || index < 0 ||
        index >= plan->n_fields) {
        return 0;
    }
    const char *name = plan->fields[index].info.name;
    const char *slash = strrchr(name, '/');
    const bool is_lone = plan->function->fields->info.name[0] == '\0';
    return is_among(is_lone ? "result" : slash ? slash + 1 : name, plan->function->fields_in_unit);
}
