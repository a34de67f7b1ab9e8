/** Statistics by name on Arrow arrays, through the Arrow C data and stream interfaces. */
#ifndef LIBKERNELS_ARROW_H
#define LIBKERNELS_ARROW_H

#include "arrow_abi.h"
#include "plan.h"

#ifdef __cplusplus
extern "C" {
#endif

/** One named input: `n_chunks` arrays of type `schema`, or else a `stream`, or else a plain
 * `column`. All are borrowed: the caller releases them. A stream is read to its end.
 *
 * Data may be null, Boolean, any integer, float or decimal, or a dictionary of those; times may
 * also be dates, timestamps, times of day or durations, and labels also text. A list, large list or
 * fixed-size list of these is one sample for each list. One chunk of float64 is not copied. */
typedef struct lk_arrow_argument {
    const char *name; /**< As lk_function_input gives it. */
    const struct ArrowSchema *schema;
    const struct ArrowArray *const *chunks;
    int64_t n_chunks;
    struct ArrowArrayStream *stream;
    const lk_column *column;
} lk_arrow_argument;

/** Run the function `name` with `options` (as for lk_plan_new).
 *
 * A reduction gives one row, or one for each list. A rolling function gives a row for each row, or
 * a list for each list. The type is float64, or a struct if the result has several fields; a
 * missing result is null. The caller releases `out_schema` and `out_array`, which are untouched on
 * failure.
 *
 * @return LK_OK; LK_INVALID_ARGUMENT; LK_INVALID_TYPE; LK_STREAM_ERROR; LK_OUT_OF_MEMORY;
 *         LK_INTERRUPTED. */
LK_API lk_status lk_arrow_call(const char *name, const char *options,
                               const lk_arrow_argument *arguments, int64_t n_arguments,
                               struct ArrowSchema *out_schema, struct ArrowArray *out_array,
                               lk_error *error);

/** The schema that lk_arrow_call would give, from the arguments' names and schemas alone. It fails
 * as lk_arrow_call would for bad options and types. */
LK_API lk_status lk_arrow_schema(const char *name, const char *options,
                                 const lk_arrow_argument *arguments, int64_t n_arguments,
                                 struct ArrowSchema *out_schema, lk_error *error);

/** An Arrow input as plain buffers. Only the library makes one, and it may gain fields. */
typedef struct lk_arrow_column {
    lk_argument argument;         /**< It has offsets if the input is a list column. */
    int64_t lists;                /**< How many lists, or -1 if it is not a list column. */
    const uint8_t *list_validity; /**< A bit for each list, or NULL. A null list has no rows. */
    /** NULL, unless the values are numbers of labels: then the UTF-8 text of each, and one more
     * pointer. Each text ends in a NUL, and the next starts right after it. */
    const char *const *names;
    int64_t n_names;
    int32_t ordered; /**< Nonzero if the names are in the order of a dictionary, and not sorted. */
} lk_arrow_column;

/** Read an input as doubles or, if `as_times`, with integer and temporal types kept exact. The
 * result may point into the input's chunks and name, which must outlive it. Free it with
 * lk_arrow_column_free.
 *
 * @return LK_OK; LK_INVALID_ARGUMENT; LK_INVALID_TYPE; LK_STREAM_ERROR; LK_OUT_OF_MEMORY. */
LK_API lk_status lk_arrow_import(const lk_arrow_argument *input, int as_times,
                                 lk_arrow_column **out, lk_error *error);

/** Read an input of labels, such as the arms of a trial, as values that order as the labels do.
 *
 * Text and ordered dictionaries become LK_INT64 numbers of `names`. Anything else is read as by
 * lk_arrow_import with `as_times`, whose rules and statuses hold here too. */
LK_API lk_status lk_arrow_import_labels(const lk_arrow_argument *input, lk_arrow_column **out,
                                        lk_error *error);

/** Free an imported column. NULL is allowed. */
LK_API void lk_arrow_column_free(lk_arrow_column *column);

#ifdef __cplusplus
}
#endif
#endif
