#include "core/column.h"

#include "core/error.h"

lk_status lk_column_adopt(const lk_column *given, const char *name, bool times, lk_column *out,
                          lk_error *error) {
    if (given == NULL) {
        return LK_INVALID(error, "%s is required; pass a column", name);
    }
    if (given->length < 0) {
        return LK_INVALID(error, "%s has length %lld; use 0 or more", name,
                          (long long)given->length);
    }
    if (given->values == NULL && given->length > 0) {
        return LK_INVALID(error, "%s has %lld rows but its values are NULL; point it at the data",
                          name, (long long)given->length);
    }
    if (given->type < LK_FLOAT64 || given->type > (times ? LK_INSTANT : LK_FLOAT64)) {
        return LK_WRONG_TYPE(error, "%s has type %d; use %s", name, (int)given->type,
                             times ? "an lk_type" : "LK_FLOAT64");
    }
    if (given->type >= LK_DURATION && given->tick <= 0) {
        return LK_INVALID(error, "%s has a tick of %lld; give the nanoseconds in one of its units",
                          name, (long long)given->tick);
    }
    *out = *given;
    out->stride = given->stride == 0 ? 1 : given->stride;
    out->nan_is_missing = given->nan_is_missing != 0 && given->type == LK_FLOAT64;
    return LK_OK;
}
