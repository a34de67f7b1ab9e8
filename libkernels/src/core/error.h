/* Reporting failures. */
#ifndef LK_CORE_ERROR_H
#define LK_CORE_ERROR_H

#include "core/common.h"

/* Write a message that names the argument, the value, the row and the fix. `error` may be NULL. */
void lk_write_error(lk_error *error, const char *format, ...) LK_PRINTF(2, 3);

/* Each is an expression that writes the message and has the status as its value. */
#define LK_FAIL(error, status, ...) (lk_write_error(error, __VA_ARGS__), (lk_status)(status))
#define LK_INVALID(error, ...) LK_FAIL(error, LK_INVALID_ARGUMENT, __VA_ARGS__)
#define LK_WRONG_TYPE(error, ...) LK_FAIL(error, LK_INVALID_TYPE, __VA_ARGS__)
#define LK_NO_MEMORY(error)                                                                        \
    LK_FAIL(error, LK_OUT_OF_MEMORY, "out of memory; free some, or pass less data in one call")

/* Return a failure to the caller. Use it only while nothing needs freeing. */
#define LK_TRY(call)                                                                               \
    do {                                                                                           \
        const lk_status tried_ = (call);                                                           \
        if (tried_ != LK_OK) {                                                                     \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

#endif
