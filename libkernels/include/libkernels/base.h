/** Statuses, columns and machine settings: what every family of statistics shares.
 *
 * Rules for the whole library:
 * - Every function is thread-safe, and none aborts or prints.
 * - Inputs are borrowed for the length of the call and never modified. Outputs are the caller's,
 *   and must not overlap an input.
 * - A function that can fail returns an lk_status and, unless `error` is NULL, writes there the
 *   cause and the fix. LK_INVALID_ARGUMENT and LK_INVALID_TYPE leave the outputs untouched; after
 *   another failure their contents are unspecified.
 * - An options struct starts with its size, so that later releases can add fields. Fill it with
 *   its `_init(&options, sizeof options)` function. A NULL pointer stands for the defaults. */
#ifndef LIBKERNELS_BASE_H
#define LIBKERNELS_BASE_H

#include <stddef.h>
#include <stdint.h>

#if defined(LK_STATIC)
#define LK_API
#elif defined(_WIN32) && defined(LK_BUILDING)
#define LK_API __declspec(dllexport)
#elif defined(_WIN32)
#define LK_API __declspec(dllimport)
#else
#define LK_API __attribute__((visibility("default")))
#endif

#include "generated/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lk_status {
    LK_OK = 0,
    LK_INVALID_ARGUMENT = 1, /**< A value is out of range, or arguments contradict each other. */
    LK_INVALID_TYPE = 2,     /**< A column or an option is of the wrong type. */
    LK_OUT_OF_MEMORY = 3,
    LK_INTERRUPTED = 4, /**< The poll function or a callback asked to stop. */
    LK_STREAM_ERROR = 5 /**< An Arrow stream failed; the message quotes its producer's. */
} lk_status;

typedef struct lk_error {
    char message[512]; /**< NUL-terminated UTF-8. Written only on failure. */
} lk_error;

/** The type of a column's values. Data and weights are LK_FLOAT64, and the positive types serve as
 * times and labels. The negative ones are for arrays.h, and for the kinds of input in plan.h that
 * name them. */
typedef enum lk_type {
    LK_MATRIX = -13, /**< One lk_matrix, whose columns each have `length` rows. */
    LK_UINT64 = -12,
    LK_UINT32 = -11,
    LK_UINT16 = -10,
    LK_UINT8 = -9,
    LK_INT32 = -8,
    LK_INT16 = -7,
    LK_INT8 = -6,
    LK_FLOAT32 = -5,
    LK_CURVES = -4,   /**< One lk_curves. */
    LK_CALLBACK = -3, /**< One lk_callback. */
    LK_BYTES = -2,    /**< lk_bytes */
    LK_BOOLEAN = -1,  /**< uint8_t */
    LK_FLOAT64 = 0,   /**< double */
    LK_INT64 = 1,     /**< int64_t */
    LK_DURATION = 2,  /**< int64_t ticks */
    LK_DATETIME = 3,  /**< int64_t ticks since 1970 on a wall clock without a zone */
    LK_INSTANT = 4    /**< int64_t ticks since 1970 UTC */
} lk_type;

/** A borrowed view of one column. Zero is the default of every field, so an array of doubles is
 * `lk_column x = {.values = data, .length = n};`. */
typedef struct lk_column {
    const void *values;      /**< May be NULL if `length` is 0. */
    int64_t length;          /**< Rows. */
    int64_t stride;          /**< Elements from one row to the next; 0 means 1. */
    const uint8_t *validity; /**< Arrow's bitmap (a 0 bit is a missing row), or NULL. */
    int64_t validity_offset; /**< Row i has bit `validity_offset + i * stride`. */
    int64_t tick;            /**< Nanoseconds in one unit of a temporal type. */
    int32_t type;            /**< An lk_type. */
    int32_t nan_is_missing;  /**< Nonzero if NaN marks a missing row, as in pandas. */
} lk_column;

/** Whether a result is missing (too few samples) rather than undefined or a number.
 *
 * Both missing and undefined results are NaN. A missing one carries the payload 1954, which R
 * reads as NA. */
LK_API int lk_is_missing(double result);

/** Take one of the warnings that this thread's calls have left, or NULL if there is none.
 *
 * A warning says that a call succeeded, but that the data may make its result misleading, and what
 * to do. Each is kept once until it is taken, so take them all after each call. The text is static.
 */
LK_API const char *lk_next_warning(void);

/** The library's version, as "major.minor.patch". */
LK_API const char *lk_version(void);

/** The instruction set in use: "scalar", "avx2", "avx512" or "neon". It is the best that the
 * machine has, unless the variable LK_ISA names another that the machine has. */
LK_API const char *lk_isa(void);

/** The name of the `index`-th instruction set that this machine can run, or NULL past the last. */
LK_API const char *lk_available_isa(int index);

/** Use the instruction set `name` from now on. Call it while no other call is running.
 * @return LK_OK; LK_INVALID_ARGUMENT if this machine cannot run it. */
LK_API lk_status lk_set_isa(const char *name, lk_error *error);

/** The most threads that one call uses: LK_THREADS if set, else the processors available. */
LK_API int lk_threads(void);

/** Set the most threads that one call uses; 0 restores the default. Results do not depend on it.
 * @return LK_OK; LK_INVALID_ARGUMENT unless 0 <= n <= 1024. */
LK_API lk_status lk_set_threads(int64_t n, lk_error *error);

/** Have long calls run `poll` on their calling thread about ten times a second. When it returns
 * nonzero, the call stops with LK_INTERRUPTED. NULL turns polling off. */
LK_API void lk_set_poll(int (*poll)(void));

/** While on, calls made from this thread start no threads and do not run the `poll` above: for
 * hosts that have their own scheduler. Returns the previous setting. */
LK_API int lk_set_embedded(int on);

/** Have calls from this thread, embedded or not, run this `poll` instead. NULL undoes that. */
LK_API void lk_set_thread_poll(int (*poll)(void));

#ifdef __cplusplus
}
#endif
#endif
