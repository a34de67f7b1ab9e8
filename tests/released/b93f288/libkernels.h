/* The headers of a release, as record.py wrote them. */
#ifndef LIBKERNELS_LIBKERNELS_H
#define LIBKERNELS_LIBKERNELS_H
#ifndef LIBKERNELS_ARROW_H
#define LIBKERNELS_ARROW_H
#ifndef LIBKERNELS_ARROW_ABI_H
#define LIBKERNELS_ARROW_ABI_H
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE
#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4
struct ArrowSchema {
    const char *format;
    const char *name;
    const char *metadata;
    int64_t flags;
    int64_t n_children;
    struct ArrowSchema **children;
    struct ArrowSchema *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};
struct ArrowArray {
    int64_t length;
    int64_t null_count;
    int64_t offset;
    int64_t n_buffers;
    int64_t n_children;
    const void **buffers;
    struct ArrowArray **children;
    struct ArrowArray *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};
#endif
#ifndef ARROW_C_STREAM_INTERFACE
#define ARROW_C_STREAM_INTERFACE
struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *);
    int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
};
#endif
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_PLAN_H
#define LIBKERNELS_PLAN_H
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
#ifdef __cplusplus
extern "C" {
#endif
typedef enum lk_status {
    LK_OK = 0,
    LK_INVALID_ARGUMENT = 1,
    LK_INVALID_TYPE = 2,
    LK_OUT_OF_MEMORY = 3,
    LK_INTERRUPTED = 4,
    LK_STREAM_ERROR = 5
} lk_status;
typedef struct lk_error {
    char message[512];
} lk_error;
typedef enum lk_nan_policy {
    LK_NAN_PROPAGATE = 0,
    LK_NAN_OMIT = 1,
    LK_NAN_RAISE = 2
} lk_nan_policy;
typedef enum lk_type {
    LK_FLOAT64 = 0,
    LK_INT64 = 1,
    LK_DURATION = 2,
    LK_DATETIME = 3,
    LK_INSTANT = 4
} lk_type;
typedef struct lk_column {
    const void *values;
    int64_t length;
    int64_t stride;
    const uint8_t *validity;
    int64_t validity_offset;
    int64_t tick;
    int32_t type;
    int32_t nan_is_missing;
} lk_column;
LK_API int lk_is_missing(double result);
LK_API const char *lk_version(void);
LK_API const char *lk_isa(void);
LK_API const char *lk_available_isa(int index);
LK_API lk_status lk_set_isa(const char *name, lk_error *error);
LK_API int lk_threads(void);
LK_API lk_status lk_set_threads(int64_t n, lk_error *error);
LK_API void lk_set_poll(int (*poll)(void));
LK_API int lk_set_embedded(int on);
LK_API void lk_set_thread_poll(int (*poll)(void));
#ifdef __cplusplus
}
#endif
#endif
#ifdef __cplusplus
extern "C" {
#endif
LK_API const char *lk_function_name(int64_t index);
typedef struct lk_plan lk_plan;
LK_API lk_status lk_plan_new(const char *name, const char *options, lk_plan **out, lk_error *error);
LK_API void lk_plan_free(lk_plan *plan);
LK_API const char *lk_plan_field(const lk_plan *plan, int64_t index);
typedef struct lk_argument {
    const char *name;
    lk_column column;
    int64_t outer_stride;
    int64_t inner_stride;
    const int64_t *offsets;
} lk_argument;
LK_API lk_status lk_plan_run(const lk_plan *plan, const lk_argument *arguments, int64_t n_arguments,
                             int64_t outer, int64_t inner, double *out, lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifdef __cplusplus
extern "C" {
#endif
typedef struct lk_arrow_argument {
    const char *name;
    const struct ArrowSchema *schema;
    const struct ArrowArray *const *chunks;
    int64_t n_chunks;
    struct ArrowArrayStream *stream;
    const lk_column *column;
} lk_arrow_argument;
LK_API lk_status lk_arrow_call(const char *name, const char *options,
                               const lk_arrow_argument *arguments, int64_t n_arguments,
                               struct ArrowSchema *out_schema, struct ArrowArray *out_array,
                               lk_error *error);
LK_API lk_status lk_arrow_schema(const char *name, const char *options,
                                 const lk_arrow_argument *arguments, int64_t n_arguments,
                                 struct ArrowSchema *out_schema, lk_error *error);
typedef struct lk_arrow_column {
    lk_argument argument;
    int64_t lists;
    const uint8_t *list_validity;
    const char *const *names;
    int64_t n_names;
    int32_t ordered;
} lk_arrow_column;
LK_API lk_status lk_arrow_import(const lk_arrow_argument *input, int as_times,
                                 lk_arrow_column **out, lk_error *error);
LK_API lk_status lk_arrow_import_labels(const lk_arrow_argument *input, lk_arrow_column **out,
                                        lk_error *error);
LK_API void lk_arrow_column_free(lk_arrow_column *column);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_MOMENTS_H
#define LIBKERNELS_MOMENTS_H
#ifdef __cplusplus
extern "C" {
#endif
typedef enum lk_moment_kind {
    LK_CENTRAL = 0,
    LK_RAW = 1,
    LK_STANDARDIZED = 2,
    LK_CUMULANT = 3,
    LK_STANDARDIZED_CUMULANT = 4
} lk_moment_kind;
typedef struct lk_moment_options {
    size_t size;
    double ddof;
    int32_t normalize_weights;
    int32_t bias;
    int32_t fisher;
    int32_t kind;
    int32_t nan_policy;
} lk_moment_options;
LK_API void lk_moment_options_init(lk_moment_options *options, size_t size);
LK_API lk_status lk_mean(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_var(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_std(const lk_column *x, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_skew(const lk_column *x, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_kurtosis(const lk_column *x, const lk_column *weights,
                             const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_moment(const lk_column *x, const lk_column *weights, int64_t order,
                           const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                        const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                         const lk_moment_options *options, double *out, lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_ROBUST_H
#define LIBKERNELS_ROBUST_H
#ifndef LIBKERNELS_WINDOW_H
#define LIBKERNELS_WINDOW_H
#ifdef __cplusplus
extern "C" {
#endif
typedef enum lk_span_kind {
    LK_SPAN_NONE = 0,
    LK_SPAN_INTEGER = 1,
    LK_SPAN_REAL = 2,
    LK_SPAN_NANOSECONDS = 3
} lk_span_kind;
typedef struct lk_span {
    int64_t integer;
    double real;
    int32_t kind;
} lk_span;
typedef enum lk_closed {
    LK_CLOSED_RIGHT = 0,
    LK_CLOSED_LEFT = 1,
    LK_CLOSED_BOTH = 2,
    LK_CLOSED_NONE = 3
} lk_closed;
typedef struct lk_window {
    size_t size;
    lk_span length;
    lk_span lookahead;
    int64_t min_samples;
    const lk_column *by;
    const lk_column *deltas;
    const lk_column *at;
    int32_t closed;
    int32_t center;
} lk_window;
LK_API void lk_window_init(lk_window *window, size_t size, int64_t length);
LK_API lk_status lk_parse_duration(const char *text, lk_span *out, lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifdef __cplusplus
extern "C" {
#endif
typedef enum lk_estimator {
    LK_ESTIMATOR_AUTO = 0,
    LK_ESTIMATOR_ENSEMBLE = 1,
    LK_ESTIMATOR_SD_C4 = 2,
    LK_ESTIMATOR_GMD = 3,
    LK_ESTIMATOR_MAD_SCALED = 4,
    LK_ESTIMATOR_IQR_SCALED = 5,
    LK_ESTIMATOR_SN = 6,
    LK_ESTIMATOR_QN = 7,
    LK_ESTIMATOR_ROB_SCALE = 8,
    LK_ESTIMATOR_ADM = 9,
    LK_ESTIMATOR_ROB_LOC = 10,
    LK_ESTIMATOR_MEDIAN = 11
} lk_estimator;
typedef enum lk_fallback { LK_FALLBACK_ADM = 0, LK_FALLBACK_NAN = 1 } lk_fallback;
typedef struct lk_robust_options {
    size_t size;
    double constant;
    double center;
    double loc;
    double scale;
    double implosion_bound;
    double tol;
    int64_t max_iter;
    int32_t finite_correction;
    int32_t fallback;
    int32_t nan_policy;
} lk_robust_options;
LK_API void lk_robust_options_init(lk_robust_options *options, size_t size);
LK_API lk_status lk_median(const lk_column *x, const lk_robust_options *options, double *out,
                           lk_error *error);
LK_API lk_status lk_quantile(const lk_column *x, double q, const lk_robust_options *options,
                             double *out, lk_error *error);
LK_API lk_status lk_trimmed_mean(const lk_column *x, double proportion,
                                 const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_sd_c4(const lk_column *x, const lk_robust_options *options, double *out,
                          lk_error *error);
LK_API lk_status lk_gmd(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);
LK_API lk_status lk_adm(const lk_column *x, const lk_robust_options *options, double *out,
                        lk_error *error);
LK_API lk_status lk_mad_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);
LK_API lk_status lk_iqr_scaled(const lk_column *x, const lk_robust_options *options, double *out,
                               lk_error *error);
LK_API lk_status lk_qn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);
LK_API lk_status lk_sn(const lk_column *x, const lk_robust_options *options, double *out,
                       lk_error *error);
LK_API lk_status lk_rob_loc(const lk_column *x, const lk_robust_options *options, double *out,
                            lk_error *error);
LK_API lk_status lk_rob_scale(const lk_column *x, const lk_robust_options *options, double *out,
                              lk_error *error);
LK_API lk_status lk_consistency_constant(lk_estimator method, int64_t n, double *out,
                                         lk_error *error);
typedef enum lk_interval {
    LK_INTERVAL_PIVOTAL = 0,
    LK_INTERVAL_ANALYTICAL = 1,
    LK_INTERVAL_PERCENTILE = 2,
    LK_INTERVAL_BCA = 3
} lk_interval;
typedef struct lk_interval_options {
    size_t size;
    double level;
    double breakdown;
    int64_t threshold;
    int64_t n_boot;
    int64_t seed;
    int32_t method;
    int32_t interval;
    int32_t nan_policy;
} lk_interval_options;
LK_API void lk_interval_options_init(lk_interval_options *options, size_t size);
LK_API lk_status lk_scale_robust(const lk_column *x, const lk_interval_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_scale_interval(const lk_column *x, const lk_interval_options *options,
                                   double *out, double *components, lk_error *error);
LK_API lk_status lk_location_interval(const lk_column *x, const lk_interval_options *options,
                                      double *out, lk_error *error);
LK_API lk_status lk_rolling_median(const lk_column *x, const lk_window *window,
                                   const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_quantile(const lk_column *x, const lk_window *window, double q,
                                     const lk_robust_options *options, double *out,
                                     lk_error *error);
LK_API lk_status lk_rolling_mad_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);
LK_API lk_status lk_rolling_iqr_scaled(const lk_column *x, const lk_window *window,
                                       const lk_robust_options *options, double *out,
                                       lk_error *error);
LK_API lk_status lk_rolling_adm(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_gmd(const lk_column *x, const lk_window *window,
                                const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_qn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_sn(const lk_column *x, const lk_window *window,
                               const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_rob_loc(const lk_column *x, const lk_window *window,
                                    const lk_robust_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_rob_scale(const lk_column *x, const lk_window *window,
                                      const lk_robust_options *options, double *out,
                                      lk_error *error);
LK_API lk_status lk_hampel(const lk_column *x, const lk_window *window, double n_sigmas,
                           double min_scale, const lk_robust_options *options, double *out,
                           lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_ROLLING_H
#define LIBKERNELS_ROLLING_H
#ifdef __cplusplus
extern "C" {
#endif
LK_API lk_status lk_rolling_sum(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_rolling_mean(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_rolling_var(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_rolling_std(const lk_column *x, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_rolling_skew(const lk_column *x, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_rolling_kurtosis(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);
LK_API lk_status lk_rolling_summary(const lk_column *x, const lk_column *weights,
                                    const lk_window *window, const lk_moment_options *options,
                                    double *out, lk_error *error);
LK_API lk_status lk_rolling_centered(const lk_column *x, const lk_column *weights,
                                     const lk_window *window, const lk_moment_options *options,
                                     double *out, lk_error *error);
LK_API lk_status lk_rolling_scaled(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);
LK_API lk_status lk_rolling_zscore(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);
LK_API lk_status lk_rolling_sharpe(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, const lk_moment_options *options,
                                   double *out, lk_error *error);
LK_API lk_status lk_rolling_sharpe_se(const lk_column *x, const lk_column *weights,
                                      const lk_window *window, const lk_moment_options *options,
                                      double *out, lk_error *error);
LK_API lk_status lk_rolling_tstat(const lk_column *x, const lk_column *weights,
                                  const lk_window *window, const lk_moment_options *options,
                                  double *out, lk_error *error);
LK_API lk_status lk_rolling_moment(const lk_column *x, const lk_column *weights,
                                   const lk_window *window, int64_t order,
                                   const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_rolling_approx_quantile(const lk_column *x, const lk_column *weights,
                                            const lk_window *window, double q, int64_t order,
                                            const lk_moment_options *options, double *out,
                                            lk_error *error);
LK_API lk_status lk_rolling_cov(const lk_column *x, const lk_column *y, const lk_column *weights,
                                const lk_window *window, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_rolling_corr(const lk_column *x, const lk_column *y, const lk_column *weights,
                                 const lk_window *window, const lk_moment_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_rolling_regression(const lk_column *x, const lk_column *y,
                                       const lk_column *weights, const lk_window *window,
                                       const lk_moment_options *options, double *out,
                                       lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_STATES_H
#define LIBKERNELS_STATES_H
#ifdef __cplusplus
extern "C" {
#endif
typedef struct lk_moments lk_moments;
LK_API lk_status lk_moments_new(int64_t columns, int64_t order, lk_moments **out, lk_error *error);
LK_API void lk_moments_free(lk_moments *state);
LK_API lk_status lk_moments_add(lk_moments *state, const lk_column *x, const lk_column *weights,
                                int32_t nan_policy, lk_error *error);
LK_API lk_status lk_moments_remove(lk_moments *state, const lk_column *x, const lk_column *weights,
                                   int32_t nan_policy, lk_error *error);
LK_API lk_status lk_moments_replace(lk_moments *state, const lk_column *old_x,
                                    const lk_column *old_weights, const lk_column *new_x,
                                    const lk_column *new_weights, int32_t nan_policy,
                                    lk_error *error);
LK_API lk_status lk_moments_join(lk_moments *state, const lk_moments *other, lk_error *error);
LK_API lk_status lk_moments_unjoin(lk_moments *state, const lk_moments *part, lk_error *error);
LK_API int64_t lk_moments_columns(const lk_moments *state);
LK_API int64_t lk_moments_order(const lk_moments *state);
LK_API int64_t lk_moments_count(const lk_moments *state);
LK_API double lk_moments_weight(const lk_moments *state);
LK_API lk_status lk_moments_mean(const lk_moments *state, double *out, lk_error *error);
LK_API lk_status lk_moments_centered_sums(const lk_moments *state, double *out, lk_error *error);
LK_API lk_status lk_moments_var(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_std(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_skew(const lk_moments *state, const lk_moment_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_moments_kurtosis(const lk_moments *state, const lk_moment_options *options,
                                     double *out, lk_error *error);
LK_API lk_status lk_moments_moment(const lk_moments *state, int64_t order,
                                   const lk_moment_options *options, double *out, lk_error *error);
LK_API lk_status lk_moments_cov(const lk_moments *state, const lk_moment_options *options,
                                double *out, lk_error *error);
LK_API lk_status lk_moments_corr(const lk_moments *state, double *out, lk_error *error);
LK_API int64_t lk_moments_save(const lk_moments *state, uint8_t *bytes, int64_t capacity);
LK_API lk_status lk_moments_load(const uint8_t *bytes, int64_t size, lk_moments **out,
                                 lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_SUBSAMPLE_H
#define LIBKERNELS_SUBSAMPLE_H
#ifdef __cplusplus
extern "C" {
#endif
typedef enum lk_block_rule { LK_BLOCK_AUTO = 0, LK_BLOCK_RATE = -1 } lk_block_rule;
typedef enum lk_subshape {
    LK_SHAPE_DEFAULT = 0,
    LK_SHAPE_TEMPLATE = 1,
    LK_SHAPE_SQUARE = 2
} lk_subshape;
typedef struct lk_subsample_options {
    size_t size;
    const char *statistic;
    const char *statistic_options;
    int (*function)(void *context, const double *values, int64_t n, double *out);
    int (*progress)(void *context, int64_t block, int64_t done, int64_t total);
    void *context;
    int64_t grid[3];
    const lk_column *coords[3];
    const uint8_t *mask;
    int64_t block;
    double beta;
    double delta;
    double level;
    int32_t overlap;
    int32_t shape;
    int32_t nan_policy;
} lk_subsample_options;
LK_API void lk_subsample_options_init(lk_subsample_options *options, size_t size);
typedef struct lk_subsample_result {
    double estimate;
    double se;
    double lower;
    double upper;
    double df;
    double asymptotic_var;
    int64_t block;
    int64_t block_size;
    int64_t n_blocks;
    const double *replicates;
    const char *warning;
} lk_subsample_result;
LK_API lk_status lk_subsample(const lk_column *x, const lk_subsample_options *options,
                              lk_subsample_result **out, lk_error *error);
LK_API void lk_subsample_free(lk_subsample_result *result);
typedef struct lk_expectation_options {
    size_t size;
    double level;
    int32_t nan_policy;
} lk_expectation_options;
LK_API void lk_expectation_options_init(lk_expectation_options *options, size_t size);
LK_API lk_status lk_expectation(const lk_column *x, double (*g)(void *context, double value),
                                void *context, const lk_column *weights,
                                const lk_expectation_options *options, double *out,
                                lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#ifndef LIBKERNELS_SURVIVAL_H
#define LIBKERNELS_SURVIVAL_H
#ifdef __cplusplus
extern "C" {
#endif
typedef struct lk_curves {
    int64_t samples;
    int64_t groups;
    lk_column labels;
    int64_t count;
    const int64_t *sample;
    const int64_t *group;
    const int64_t *row_offsets;
    const int64_t *point_offsets;
    int32_t durations;
} lk_curves;
typedef struct lk_fit_options {
    size_t size;
    const lk_column *group;
    const lk_column *strata;
    const lk_column *weights;
    const lk_column *entry;
    int32_t nan_policy;
} lk_fit_options;
LK_API void lk_fit_options_init(lk_fit_options *options, size_t size);
LK_API lk_status lk_kaplan_meier(const lk_column *time, const lk_column *event,
                                 const lk_fit_options *options, lk_curves **out, lk_error *error);
LK_API lk_status lk_kaplan_meier_many(const lk_argument *arguments, int64_t n_arguments,
                                      int64_t outer, int64_t inner, int32_t nan_policy,
                                      lk_curves **out, lk_error *error);
LK_API void lk_curves_free(lk_curves *curves);
LK_API lk_status lk_curves_merge(const lk_curves *a, const int64_t *a_labels, const lk_curves *b,
                                 const int64_t *b_labels, lk_curves **out, lk_error *error);
LK_API size_t lk_curves_to_bytes(const lk_curves *curves, void *bytes, size_t capacity);
LK_API lk_status lk_curves_from_bytes(const void *bytes, size_t size, lk_curves **out,
                                      lk_error *error);
typedef enum lk_transform {
    LK_TRANSFORM_LINEAR = 0,
    LK_TRANSFORM_LOG = 1,
    LK_TRANSFORM_LOG_LOG = 2,
    LK_TRANSFORM_LOGIT = 3,
    LK_TRANSFORM_ARCSIN = 4
} lk_transform;
typedef enum lk_test_method {
    LK_TEST_DEFAULT = 0,
    LK_TEST_WALD = 1,
    LK_TEST_EL = 2,
    LK_TEST_PERMUTATION = 3
} lk_test_method;
typedef enum lk_calibration {
    LK_CALIBRATION_DEFAULT = 0,
    LK_CALIBRATION_NORMAL = 1,
    LK_CALIBRATION_T = 2,
    LK_CALIBRATION_WELCH = 3
} lk_calibration;
typedef enum lk_variance {
    LK_VARIANCE_GREENWOOD = 0,
    LK_VARIANCE_SAS = 1,
    LK_VARIANCE_AKRITAS = 2
} lk_variance;
typedef enum lk_contrast {
    LK_CONTRAST_DIFFERENCE = 0,
    LK_CONTRAST_RATIO = 1,
    LK_CONTRAST_RMTL_RATIO = 2
} lk_contrast;
typedef struct lk_survival_options {
    size_t size;
    double level;
    double null;
    double rho;
    double gamma;
    int64_t reference;
    int64_t n_resamples;
    int64_t seed;
    const char *const *names;
    int32_t transform;
    int32_t method;
    int32_t calibration;
    int32_t variance;
    int32_t contrast;
    int32_t extend;
} lk_survival_options;
LK_API void lk_survival_options_init(lk_survival_options *options, size_t size);
typedef struct lk_inference {
    double estimate;
    double se;
    double lower;
    double upper;
    double statistic;
    double pvalue;
    double df;
    double tau;
    int64_t note;
} lk_inference;
LK_API const char *lk_survival_note(int64_t note);
LK_API lk_status lk_curves_table(const lk_curves *curves, const lk_survival_options *options,
                                 double *out, lk_error *error);
LK_API lk_status lk_curves_points(const lk_curves *curves, double *out, lk_error *error);
LK_API lk_status lk_at_risk(const lk_curves *curves, double t, double *out, lk_error *error);
LK_API lk_status lk_survival_at(const lk_curves *curves, double t,
                                const lk_survival_options *options, lk_inference *out,
                                lk_error *error);
LK_API lk_status lk_survival_quantile(const lk_curves *curves, double p,
                                      const lk_survival_options *options, lk_inference *out,
                                      lk_error *error);
LK_API lk_status lk_km_integral(const lk_curves *curves, const double *g,
                                const lk_survival_options *options, lk_inference *out,
                                double *least_favorable, lk_error *error);
LK_API lk_status lk_km_covariance(const lk_curves *curves, const double *g, const double *h,
                                  double *out, lk_error *error);
LK_API lk_status lk_hazard_integral(const lk_curves *curves, const double *g,
                                    const lk_survival_options *options, lk_inference *out,
                                    lk_error *error);
LK_API lk_status lk_rmst(const lk_curves *curves, double tau, const lk_survival_options *options,
                         lk_inference *out, lk_error *error);
typedef struct lk_arm {
    int64_t group;
    double n;
    double events;
    double estimate;
    double se;
    double lower;
    double upper;
} lk_arm;
LK_API lk_status lk_rmst_test(const lk_curves *curves, double tau,
                              const lk_survival_options *options, lk_inference *out, lk_arm *arms,
                              lk_error *error);
typedef struct lk_logrank_group {
    double n;
    double observed;
    double expected;
} lk_logrank_group;
LK_API lk_status lk_logrank(const lk_curves *curves, const lk_survival_options *options,
                            lk_inference *out, lk_logrank_group *groups, lk_error *error);
#ifdef __cplusplus
}
#endif
#endif
#endif
