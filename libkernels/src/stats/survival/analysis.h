/* A survival function called by name. This fits the curves, or takes those that were given, and
 * turns the caller's options into those of the typed functions. Each statistic then reads the
 * curves and writes its fields. */
#ifndef LK_SURVIVAL_ANALYSIS_H
#define LK_SURVIVAL_ANALYSIS_H

#include "driver/kernel.h"
#include "stats/survival/curves.h"

typedef struct lk_analysis {
    const lk_record_call *call;
    const lk_options *given;
    const lk_curves *curves;
    lk_survival_options options; /* With the reference arm found, and the groups named. */
    lk_record *result;
    lk_error *error;
    /* For a function with integrands: the curves' points, and `g` and `h` at them. Else NULL. */
    const double *points;
    const double *g;
    const double *h;
    /* The memory that this holds: */
    void *blocks[6];
    int n_blocks;
} lk_analysis;

/* Prepare an analysis, run `statistic` on it, and free it. */
lk_status lk_analyse(const lk_options *options, const lk_record_call *call,
                     lk_status (*statistic)(lk_analysis *analysis));

/* Memory that lasts as long as the analysis; NULL, with the error set, if there is none. A
 * statistic may ask for two blocks. */
void *lk_analysis_alloc(lk_analysis *analysis, int64_t count, size_t item_size);

/* The rows of a statistic of one curve: one for each group of each sample. */
lk_status lk_analysis_curve_rows(const lk_analysis *analysis, int64_t *rows);

/* Allocate the result, and write the fields that it has in common with lk_inference, and `level`.
 */
lk_status lk_analysis_write(const lk_analysis *analysis, const lk_inference *found, int64_t rows);

#endif
