/* The declared survival functions: each calls its typed function, and writes its fields. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/survival/analysis.h"
#include "stats/survival/logrank.h"
#include "stats/survival/options.h"

lk_status lk_check_survival(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_survival_options(&options->survival, error);
}

/* An inference for each curve, yet to be computed. */
static lk_status inferences_of_curves(lk_analysis *analysis, lk_inference **found, int64_t *rows) {
    LK_TRY(lk_analysis_curve_rows(analysis, rows));
    *found = lk_analysis_alloc(analysis, *rows, sizeof **found);
    return *found == NULL ? LK_OUT_OF_MEMORY : LK_OK;
}

static lk_status kaplan_meier(lk_analysis *analysis) {
    const lk_curves *curves = analysis->curves;
    lk_record *result = analysis->result;
    LK_TRY(lk_record_add_offsets(result, curves->samples, analysis->error));
    for (int64_t s = 0; s <= curves->samples; s++) {
        result->offsets[s] = curves->row_offsets[lk_fit_of(curves)->first[s]];
    }
    LK_TRY(lk_record_allocate(result, curves->samples, analysis->error));
    double *groups = lk_record_numbers(result, "group");
    for (int64_t c = 0; groups != NULL && c < curves->count; c++) {
        for (int64_t row = curves->row_offsets[c]; row < curves->row_offsets[c + 1]; row++) {
            groups[row] = (double)curves->group[c];
        }
    }
    /* The table's columns are declared first, and in the order in which this writes them. */
    return lk_curves_table(curves, &analysis->options, result->numbers, analysis->error);
}

lk_status lk_build_kaplan_meier(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, kaplan_meier);
}

bool lk_has_several_times(const lk_options *options) { return options->times.list != NULL; }

lk_status lk_check_survival_at(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_each_time(options, lk_check_survival_time, error);
}

static lk_status survival_at_one(const lk_analysis *analysis, double t, lk_inference *out) {
    return lk_survival_at(analysis->curves, t, &analysis->options, out, analysis->error);
}

static lk_status survival_at(lk_analysis *analysis) {
    return lk_analysis_at_each_time(analysis, survival_at_one, "t");
}

lk_status lk_build_survival_at(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, survival_at);
}

lk_status lk_check_survival_quantile(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_each_time(options, lk_check_survival_probability, error);
}

static lk_status one_quantile(const lk_analysis *analysis, double p, lk_inference *out) {
    return lk_survival_quantile(analysis->curves, p, &analysis->options, out, analysis->error);
}

static lk_status survival_quantile(lk_analysis *analysis) {
    return lk_analysis_at_each_time(analysis, one_quantile, "p");
}

lk_status lk_build_survival_quantile(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, survival_quantile);
}

static lk_status km_integral(lk_analysis *analysis) {
    const lk_curves *curves = analysis->curves;
    lk_record *result = analysis->result;
    lk_inference *found;
    int64_t rows;
    LK_TRY(inferences_of_curves(analysis, &found, &rows));
    const int64_t points = curves->point_offsets[curves->count];
    double *direction = lk_analysis_alloc(analysis, points, sizeof *direction);
    LK_TRY(direction == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    LK_TRY(
        lk_km_integral(curves, analysis->g, &analysis->options, found, direction, analysis->error));
    LK_TRY(lk_record_add_offsets(result, rows, analysis->error));
    for (int64_t row = 0, c = 0; row < rows; row++) { /* A row without a curve has no points. */
        c += c < curves->count && curves->sample[c] * curves->groups + curves->group[c] == row;
        result->offsets[row + 1] = curves->point_offsets[c];
    }
    LK_TRY(lk_analysis_write(analysis, found, rows));
    lk_record_copy(result, "time", analysis->points, sizeof(double));
    lk_record_copy(result, "least_favorable", direction, sizeof(double));
    double *information = lk_record_numbers(result, "information");
    for (int64_t row = 0; row < rows; row++) {
        information[row] = isnan(found[row].se) ? found[row].se : 1 / found[row].se / found[row].se;
    }
    return LK_OK;
}

lk_status lk_build_km_integral(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, km_integral);
}

static lk_status km_covariance(lk_analysis *analysis) {
    int64_t rows;
    LK_TRY(lk_analysis_curve_rows(analysis, &rows));
    LK_TRY(lk_record_allocate(analysis->result, rows, analysis->error));
    return lk_km_covariance(analysis->curves, analysis->g, analysis->h, analysis->result->numbers,
                            analysis->error);
}

lk_status lk_build_km_covariance(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, km_covariance);
}

static lk_status hazard_integral(lk_analysis *analysis) {
    lk_inference *found;
    int64_t rows;
    LK_TRY(inferences_of_curves(analysis, &found, &rows));
    LK_TRY(lk_hazard_integral(analysis->curves, analysis->g, &analysis->options, found,
                              analysis->error));
    return lk_analysis_write(analysis, found, rows);
}

lk_status lk_build_hazard_integral(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, hazard_integral);
}

lk_status lk_check_rmst(int variant, const lk_options *options, lk_error *error) {
    (void)variant;
    return lk_check_each_time(options, lk_check_tau, error);
}

static lk_status one_rmst(const lk_analysis *analysis, double tau, lk_inference *out) {
    return lk_rmst(analysis->curves, tau, &analysis->options, out, analysis->error);
}

static lk_status rmst(lk_analysis *analysis) {
    return lk_analysis_at_each_time(analysis, one_rmst, NULL);
}

lk_status lk_build_rmst(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, rmst);
}

static lk_status logrank(lk_analysis *analysis) {
    const lk_curves *curves = analysis->curves;
    lk_record *result = analysis->result;
    lk_inference *found = lk_analysis_alloc(analysis, curves->samples, sizeof *found);
    lk_tally *groups = lk_analysis_alloc(analysis, curves->count, sizeof *groups);
    LK_TRY(found == NULL || groups == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    LK_TRY(lk_logrank_tallies(curves, &analysis->options, found, groups, analysis->error));
    LK_TRY(lk_record_add_offsets(result, curves->samples, analysis->error));
    int64_t listed = 0;
    for (int64_t s = 0, c = 0; s < curves->samples; s++) {
        /* With strata, a sample has more curves than groups, and so entries that are not used. */
        for (; c < lk_fit_of(curves)->first[s + 1]; c++) {
            groups[listed] = groups[c];
            listed += groups[c].group >= 0;
        }
        result->offsets[s + 1] = listed;
    }
    LK_TRY(lk_analysis_write(analysis, found, curves->samples));
    double *labels = lk_record_numbers(result, "group");
    for (int64_t i = 0; i < listed; i++) {
        labels[i] = (double)groups[i].group;
    }
    lk_record_copy(result, "n", &groups->totals.n, sizeof *groups);
    lk_record_copy(result, "observed", &groups->totals.observed, sizeof *groups);
    lk_record_copy(result, "expected", &groups->totals.expected, sizeof *groups);
    return LK_OK;
}

lk_status lk_build_logrank(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, logrank);
}
