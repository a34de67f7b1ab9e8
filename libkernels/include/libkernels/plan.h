/** Statistics by name, on many samples in one call: the way in for language bindings. */
#ifndef LIBKERNELS_PLAN_H
#define LIBKERNELS_PLAN_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The name of the `index`-th function in the table, or NULL past the last. */
LK_API const char *lk_function_name(int64_t index);

/** A function of the table with its options, parsed and checked. It is immutable, and may be run
 * any number of times from any number of threads. */
typedef struct lk_plan lk_plan;

/** Look up the function `name` and read its options.
 *
 * `options` is NULL or a flat JSON object with the names and values of the Python API, such as
 * `{"window": 20, "ddof": 0}`. Free the plan with lk_plan_free.
 *
 * @return LK_OK; LK_INVALID_ARGUMENT or LK_INVALID_TYPE for an unknown name or a bad option;
 *         LK_OUT_OF_MEMORY. */
LK_API lk_status lk_plan_new(const char *name, const char *options, lk_plan **out, lk_error *error);

/** Free a plan. NULL is allowed. */
LK_API void lk_plan_free(lk_plan *plan);

/** The name of the result's field `index`, or NULL past the last. A result that is one plain
 * number has one field, named "". A field "a/b" is the member b of a nested struct a. The text
 * lives as long as the plan. */
LK_API const char *lk_plan_field(const lk_plan *plan, int64_t index);

/** One input of a call, for all of its samples.
 *
 * The samples form a grid of `outer` by `inner`. Sample (o, i) is `column` moved on by
 * `o * outer_stride + i * inner_stride` elements, so strides of 0 give every sample the same
 * column. With `offsets`, `inner` is 1 and sample o is rows offsets[o] to offsets[o + 1] of it. */
typedef struct lk_argument {
    const char *name; /**< "x", "y", "weights", "by", "deltas" or "at". */
    lk_column column;
    int64_t outer_stride;
    int64_t inner_stride;
    const int64_t *offsets; /**< `outer + 1` ascending row numbers, or NULL. */
} lk_argument;

/** Run a plan on `outer * inner` samples.
 *
 * `out` takes the fields one after another. In each, a reduction's results have the shape
 * [outer][inner], and a rolling function's [outer][rows][inner]; with `offsets` the samples' rows
 * follow each other.
 *
 * @return LK_OK, or what the function of that name returns. LK_INVALID_ARGUMENT if the function
 *         gives something other than numbers: call it through lk_arrow_call. */
LK_API lk_status lk_plan_run(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                             int64_t outer, int64_t inner, double *out, lk_error *error);

#ifdef __cplusplus
}
#endif
#endif
