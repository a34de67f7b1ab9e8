#include "arrow/table.h"

#include "core/error.h"

extern const lk_family LK_MOMENT_FAMILY;
extern const lk_family LK_STATE_FAMILY;
extern const lk_family LK_ROBUST_FAMILY;
extern const lk_family LK_SURVIVAL_FAMILY;
extern const lk_family LK_SUBSAMPLE_FAMILY;

static const lk_family *const FAMILIES[] = {&LK_MOMENT_FAMILY, &LK_STATE_FAMILY, &LK_ROBUST_FAMILY,
                                            &LK_SURVIVAL_FAMILY, &LK_SUBSAMPLE_FAMILY};

const char *lk_function_name(int64_t index) {
    int64_t passed = 0;
    for (int i = 0; i < LK_COUNT(FAMILIES); i++) {
        for (const lk_function *row = FAMILIES[i]->functions; row->name != NULL; row++) {
            if (passed++ == index) {
                return row->name;
            }
        }
    }
    return NULL;
}

lk_status lk_table_find(const char *name, const lk_family **family, const lk_function **function,
                        lk_error *error) {
    for (int i = 0; name != NULL && i < LK_COUNT(FAMILIES); i++) {
        for (const lk_function *row = FAMILIES[i]->functions; row->name != NULL; row++) {
            if (strcmp(row->name, name) == 0) {
                *family = FAMILIES[i];
                *function = row;
                return LK_OK;
            }
        }
    }
    return LK_INVALID(error, "there is no function '%.80s'; lk_function_name lists them",
                      name == NULL ? "" : name);
}
