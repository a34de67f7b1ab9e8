/** Statistics on arrays as they lie in memory: any number of axes, any strides, float32 and
 * integers, and groups of rows. It serves every function of numbers and times that reduces, rolls
 * or maps. Values are converted to doubles as they are read, a block at a time. */
#ifndef LIBKERNELS_ARRAYS_H
#define LIBKERNELS_ARRAYS_H

#include "plan.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Rows divided into groups, which are numbered in ascending order of their labels. It is
 * immutable, and may serve any number of calls from any number of threads. Only the library makes
 * this struct, and it may gain fields. */
typedef struct lk_groups {
    int64_t rows;
    int64_t count;             /**< Of distinct labels. */
    const int32_t *codes;      /**< Each row's group, or -1 if the row has no label. */
    const int64_t *first_rows; /**< Each group's first row, where its label can be read. */
    const int64_t *offsets;    /**< `count + 1` running totals of the groups' sizes, from 0. */
} lk_groups;

/** Divide rows by their labels: numbers, dates or durations. A missing row, NaN or NaT has none.
 *
 * Integers that span less than a few times the number of rows take linear time, and other labels
 * are sorted. Free the groups with lk_groups_free.
 * @return LK_OK; LK_INVALID_ARGUMENT for 2^31 groups or more; LK_INVALID_TYPE; LK_OUT_OF_MEMORY. */
LK_API lk_status lk_groups_new(const lk_column *labels, lk_groups **out, lk_error *error);

/** Free groups. NULL is allowed. */
LK_API void lk_groups_free(lk_groups *groups);

/** One input of a call on arrays. */
typedef struct lk_array {
    const char *name; /**< As lk_function_input gives it. */
    /** Numbers may be LK_FLOAT64, LK_FLOAT32, LK_BOOLEAN or of any integer type. The element at
     * `values + k` has the bit `validity_offset + k`. */
    lk_column column;
    /** The elements from one position to the next along each axis of the call; 0 repeats a value.
     * The column's length and stride are then not read. If this is NULL, the input is that plain
     * column, and serves every sample. `at` must be given in that way. */
    const int64_t *strides;
} lk_array;

typedef struct lk_array_call {
    size_t size;
    int64_t n_axes; /**< 1 to 64. */
    const int64_t *shape;
    /** Bit a is set if the samples extend along axis a. The rows of a sample are counted through
     * those axes in C order. A function that rolls or maps takes one axis. Default: 1. */
    uint64_t sample_axes;
    const lk_array *inputs;
    int64_t n_inputs;
    /** NULL, or groups of the rows of a sample. Each is then a sample of its own. Windows stay
     * within a group, and a row without one gets a missing result. */
    const lk_groups *groups;
    /** Each field of the result is an array with the call's axes. For a reduction the sample axes
     * have length 1, except that the first of them counts the groups if there are any. For a window
     * with `at`, the sample axis counts those times. It must not overlap an input. */
    void *out;
    /** The elements from one result to the next along each axis, and then from one field to the
     * next. NULL stands for C order, with one field after another. */
    const int64_t *out_strides;
    int32_t out_type; /**< LK_FLOAT64, or LK_FLOAT32 for the same results rounded once. */
    /** Nonzero lets a call that is refused write to `out` all the same, which spares weights, times
     * and LK_NAN_RAISE a pass over the data. */
    int32_t out_is_scratch;
} lk_array_call;

LK_API void lk_array_call_init(lk_array_call *call, size_t size);

/** Run a plan on arrays.
 * @return LK_OK, or what the function of that name returns. LK_INVALID_ARGUMENT if the function
 *         gives records, or takes an input that is neither numbers nor times. */
LK_API lk_status lk_plan_apply(const lk_plan *plan, const lk_array_call *call, lk_error *error);

/** lk_is_missing for a result of type LK_FLOAT32, which carries the same payload. */
LK_API int lk_is_missing_float32(float result);

#ifdef __cplusplus
}
#endif
#endif
