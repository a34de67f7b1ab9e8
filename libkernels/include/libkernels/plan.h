/** Statistics by name, on many samples in one call: the way in for language bindings. */
#ifndef LIBKERNELS_PLAN_H
#define LIBKERNELS_PLAN_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The name of the `index`-th function in the table, or NULL past the last. */
LK_API const char *lk_function_name(int64_t index);

/** What a function gives. */
typedef enum lk_function_kind {
    LK_FUNCTION_UNKNOWN = 0, /**< There is none of that name. */
    LK_FUNCTION_REDUCES = 1, /**< Numbers for each sample. */
    LK_FUNCTION_ROLLS = 2,   /**< Numbers for each window. */
    LK_FUNCTION_MAPS = 3,    /**< Numbers for each row. */
    LK_FUNCTION_RECORDS = 4  /**< For each sample, a result that may hold lists, labels or text. */
} lk_function_kind;

LK_API lk_function_kind lk_function_kind_of(const char *function);

/** What an input holds, and so the lk_type of its column. */
typedef enum lk_input_kind {
    LK_INPUT_NUMBERS = 0, /**< LK_FLOAT64. */
    LK_INPUT_TIMES = 1,   /**< That, or a positive type, which is kept exact. */
    LK_INPUT_EVENTS = 2,  /**< 1 or 0, as LK_FLOAT64 or LK_INT64. */
    LK_INPUT_MASK = 3,    /**< 1 or 0, as LK_FLOAT64 or LK_BOOLEAN. */
    LK_INPUT_LABELS = 4,  /**< As times. Text is numbered from 0 by the caller. */
    LK_INPUT_NAMES = 5, /**< LK_BYTES: the text of each such number, or of each label of curves. */
    LK_INPUT_BYTES = 6, /**< LK_BYTES, side by side. */
    LK_INPUT_INTEGRAND = 7, /**< LK_CALLBACK, or as LK_FLOAT64 its value at each row's time. */
    LK_INPUT_STATISTIC = 8, /**< LK_CALLBACK. */
    LK_INPUT_CURVES = 9,    /**< LK_CURVES. It stands for all inputs but integrands and names. */
    LK_INPUT_SAMPLE = 10,   /**< LK_FLOAT64: a second sample, whose rows are not paired with x's. */
    LK_INPUT_MATRIX = 11    /**< LK_MATRIX, or LK_FLOAT64 for one column. In Arrow, a struct. */
} lk_input_kind;

/** Columns of LK_FLOAT64 and of one length, which together form one sample. */
typedef struct lk_matrix {
    const lk_column *columns;
    int64_t width;
} lk_matrix;

typedef enum lk_field_type {
    LK_FIELD_NUMBER = 0,
    LK_FIELD_FLAG = 1,    /**< A number that is 1 or 0. */
    LK_FIELD_INTEGER = 2, /**< A whole number. */
    LK_FIELD_LABEL = 3,   /**< A whole number: a row of the result's `labels`. */
    LK_FIELD_TEXT = 4,    /**< UTF-8. */
    LK_FIELD_BYTES = 5
} lk_field_type;

/* Only the library makes the next three structs. They are static, and may gain fields. */

typedef struct lk_input_info {
    const char *name;
    int32_t kind; /**< An lk_input_kind. */
    int32_t required;
    /** Nonzero if it may be several columns, each passed under a name such as "strata/site". The
     * text of the labels of "covariates/stage" is then the input "covariates_names/stage". */
    int32_t several;
} lk_input_info;

typedef struct lk_option_info {
    const char *name;
    const char *type;           /**< In words, for a manual. */
    const char *default_json;   /**< NULL if the option is required. */
    const char *const *choices; /**< NULL, or the words that it takes and then a NULL. */
} lk_option_info;

typedef struct lk_field_info {
    const char *name; /**< As for lk_plan_field. */
    int32_t type;     /**< An lk_field_type. */
    int32_t listed;   /**< Nonzero if it has a list of values for each sample. */
    /** For a function of a matrix of p columns: 1 if the field takes p arrays of results, one after
     * another, and 2 if each result is p * p numbers side by side. Otherwise 0. */
    int32_t rank;
} lk_field_info;

/** A function's input, option or field `index`; NULL past the last, or for an unknown function.
 *
 * These are all the fields that it can have. Options may leave some out, and a list of orders or
 * quantiles gives a field for each. */
LK_API const lk_input_info *lk_function_input(const char *function, int64_t index);
LK_API const lk_option_info *lk_function_option(const char *function, int64_t index);
LK_API const lk_field_info *lk_function_field(const char *function, int64_t index);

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
 * number has one field, named "". A field "a/b" is the member b of a nested struct a. A list of
 * structs counts as one field here, and those that depend on the inputs are left out. The text
 * lives as long as the plan. */
LK_API const char *lk_plan_field(const lk_plan *plan, int64_t index);

/** One input of a call, for all of its samples.
 *
 * The samples form a grid of `outer` by `inner`. Sample (o, i) is `column` moved on by
 * `o * outer_stride + i * inner_stride` elements, so strides of 0 give every sample the same
 * column. With `offsets`, `inner` is 1 and sample o is rows offsets[o] to offsets[o + 1] of it. */
typedef struct lk_argument {
    const char *name; /**< As lk_function_input gives it. */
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
 *         gives records, whose size the caller cannot know: use lk_plan_call. */
LK_API lk_status lk_plan_run(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                             int64_t outer, int64_t inner, double *out, lk_error *error);

/** Count the doubles that `results` results of a plan take, if its matrix has `width` columns.
 * @return LK_OK; LK_OUT_OF_MEMORY if they exceed the memory that this process may use. */
LK_API lk_status lk_plan_output_size(const lk_plan *plan, int64_t results, int64_t width,
                                     int64_t *out, lk_error *error);

/** Text or a stored state. It is missing if `data` is NULL. */
typedef struct lk_bytes {
    const uint8_t *data;
    int64_t size;
} lk_bytes;

/** A function of the caller's, as an input. It runs on the calling thread alone, must not keep
 * `values`, and stops the call with LK_INTERRUPTED by returning nonzero. */
typedef struct lk_callback {
    /** An integrand writes a result for each of the `n` values, and a statistic one in all. */
    int (*function)(void *context, const double *values, int64_t n, double *out);
    /** NULL, or as in lk_subsample_options. */
    int (*progress)(void *context, int64_t block, int64_t done, int64_t total);
    void *context;
} lk_callback;

/** The values of one field. Only the library makes this struct, and it may gain fields. */
typedef struct lk_result_field {
    const lk_field_info *info;
    int64_t length;
    const double *numbers;  /**< NULL if it holds text or bytes. See lk_is_missing. */
    const lk_bytes *texts;  /**< NULL unless it does. */
    const int64_t *offsets; /**< If it is listed, the `rows + 1` bounds of the lists; else NULL. */
} lk_result_field;

/** What lk_plan_call gives. Only the library makes this struct, and it may gain fields. */
typedef struct lk_plan_result {
    /** Samples, or as many values as lk_plan_run writes for a field. A statistic of one curve has
     * a row for each group of each sample. */
    int64_t rows;
    int64_t n_fields;
    const lk_result_field *const *fields;
    const double *numbers; /**< Those of all fields that have some, one field after another. */
    lk_column labels;      /**< The distinct values of the input `group`, ascending. */
    /** NULL, or the curves that a survival function has fitted or was given. Those that it fitted
     * are freed with the result. */
    const struct lk_curves *curves;
    /** NULL, unless each sample has a list of rows, for its times, arms or terms: then the bounds
     * of those lists. */
    const int64_t *sample_offsets;
} lk_plan_result;

/** Run any plan on `outer * inner` samples, and allocate its result.
 *
 * Free the result with lk_plan_result_free, before the plan.
 * @return LK_OK, or what the function of that name returns. */
LK_API lk_status lk_plan_call(const lk_plan *plan, const lk_argument *arguments,
                              int64_t n_arguments, int64_t outer, int64_t inner,
                              lk_plan_result **out, lk_error *error);

/** Free a result. NULL is allowed. */
LK_API void lk_plan_result_free(lk_plan_result *result);

#ifdef __cplusplus
}
#endif
#endif
