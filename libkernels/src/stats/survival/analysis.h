/* A survival function called by name. This fits the curves, or takes those that were given, and
 * turns the caller's options into those of the typed functions. Each statistic then reads the
 * curves and writes its fields. */
#ifndef LK_SURVIVAL_ANALYSIS_H
#define LK_SURVIVAL_ANALYSIS_H

#include "driver/kernel.h"
#include "stats/survival/subjects.h"

typedef struct lk_analysis {
    const lk_record_call *call;
    const lk_options *given;
    const lk_curves *curves;
    lk_survival_options options; /* With the reference arm found, and the groups named. */
    /* With competing risks: the rows of the causes that those options name, or -1. */
    int64_t of;
    int64_t censored;
    lk_record *result;
    lk_error *error;
    /* For a function with integrands: the curves' points, and `g` and `h` at them. Else NULL. */
    const double *points;
    const double *g;
    const double *h;
    /* The memory that this holds: */
    void *blocks[8];
    int n_blocks;
} lk_analysis;

/* Prepare an analysis, run `statistic` on it, and free it. */
lk_status lk_analyse(const lk_options *options, const lk_record_call *call,
                     lk_status (*statistic)(lk_analysis *analysis));

/* Memory that lasts as long as the analysis; NULL, with the error set, if there is none. A
 * statistic may ask for five blocks. */
void *lk_analysis_alloc(lk_analysis *analysis, int64_t count, size_t item_size);

/* The inputs that hold rows, which are at most LK_MOST_ROW_INPUTS. Returns their number. */
enum { LK_MOST_ROW_INPUTS = LK_SUBJECT_INPUTS + LK_MOST_COLUMNS + 1 };
int64_t lk_analysis_rows(const lk_analysis *analysis, lk_argument *out);

/* The caller's text for row `row` of the curves' `labels` or `causes`, from the input `names`. It
 * is missing if there is none. */
lk_bytes lk_analysis_name(const lk_analysis *analysis, const lk_argument *names,
                          const lk_column *labels, int64_t row);

/* The rows of a statistic of one curve: one for each group of each sample. */
lk_status lk_analysis_curve_rows(const lk_analysis *analysis, int64_t *rows);

/* Allocate the result, and write the fields that it has in common with lk_inference, and `level`.
 */
lk_status lk_analysis_write(const lk_analysis *analysis, const lk_inference *found, int64_t rows);

/* A statistic of each curve at one time, probability or horizon. */
typedef lk_status lk_curve_statistic(const lk_analysis *analysis, double time, lk_inference *out);

/* Compute it at each of the option's values, and write the result: by sample, value and group.
 * Unless `field` is NULL, the values are written to the field of that name. */
lk_status lk_analysis_at_each_time(lk_analysis *analysis, lk_curve_statistic *statistic,
                                   const char *field);

/* Apply a check to each of the option's values. */
lk_status lk_check_each_time(const lk_options *options, lk_status (*check)(double, lk_error *),
                             lk_error *error);

#endif
