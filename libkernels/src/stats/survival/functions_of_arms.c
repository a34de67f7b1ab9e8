/* The declared functions that compare arms. A result has a row for each sample, time and arm other
 * than the reference, in that order. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/survival/analysis.h"
#include "stats/survival/arms.h"
#include "stats/survival/options.h"

typedef lk_status comparer(const lk_curves *curves, double time, const lk_survival_options *options,
                           lk_inference *out, lk_arm *arms, lk_error *error);

bool lk_compares_each_arm(const lk_options *options) { return options->survival.each_arm != 0; }

/* Holm's step-down adjustment. A p-value that is NaN still counts as a test. */
static void adjust_by_holm(const lk_inference *found, int64_t count, double *out) {
    for (int64_t i = 0; i < count; i++) {
        int64_t smaller = 0;
        for (int64_t j = 0; j < count; j++) {
            smaller += found[j].pvalue < found[i].pvalue;
        }
        out[i] = isnan(found[i].pvalue) ? found[i].pvalue
                                        : fmin((double)(count - smaller) * found[i].pvalue, 1);
    }
    for (int64_t i = 0; i < count; i++) {
        for (int64_t j = 0; j < count; j++) {
            out[i] = found[j].pvalue < found[i].pvalue ? fmax(out[i], out[j]) : out[i];
        }
    }
}

/* `arms` has two for each row, and is overwritten. */
static lk_status write_comparisons(const lk_analysis *analysis, const lk_inference *found,
                                   lk_arm *arms, int64_t rows) {
    lk_record *result = analysis->result;
    LK_TRY(lk_record_add_offsets(result, rows, analysis->error));
    for (int64_t row = 0; row < rows; row++) { /* A sample without rows lists no arms. */
        result->offsets[row + 1] = result->offsets[row] + (arms[2 * row].group >= 0 ? 2 : 0);
    }
    LK_TRY(lk_analysis_write(analysis, found, rows));
    lk_record_copy(result, "t", &found->tau, sizeof *found);
    double *others = lk_record_numbers(result, "group");
    for (int64_t row = 0; others != NULL && row < rows; row++) {
        others[row] = arms[2 * row].group >= 0 ? (double)arms[2 * row + 1].group : lk_missing();
    }
    double *groups = lk_record_numbers(result, "arms/group");
    for (int64_t i = 0, listed = 0; i < 2 * rows; i++) {
        if (arms[i].group >= 0) {
            groups[listed] = (double)arms[i].group;
            arms[listed++] = arms[i];
        }
    }
    lk_record_copy(result, "arms/n", &arms->n, sizeof *arms);
    lk_record_copy(result, "arms/events", &arms->events, sizeof *arms);
    lk_record_copy(result, "arms/estimate", &arms->estimate, sizeof *arms);
    lk_record_copy(result, "arms/se", &arms->se, sizeof *arms);
    lk_record_copy(result, "arms/lower", &arms->lower, sizeof *arms);
    lk_record_copy(result, "arms/upper", &arms->upper, sizeof *arms);
    return LK_OK;
}

static lk_status compare(lk_analysis *analysis, comparer *run) {
    const lk_times *times = &analysis->given->times;
    const int64_t n_times = lk_max(times->count, 1);
    const int64_t samples = analysis->curves->samples;
    int64_t *offsets = lk_analysis_alloc(analysis, samples + 1, sizeof *offsets);
    LK_TRY(offsets == NULL ? LK_OUT_OF_MEMORY
                           : lk_comparison_offsets(analysis->curves, &analysis->options, offsets,
                                                   analysis->error));
    /* With several times, those of one are computed at the end, and then moved to their rows. */
    const int64_t pairs = offsets[samples];
    const size_t parts = (size_t)(n_times + (n_times > 1));
    lk_inference *found = lk_analysis_alloc(analysis, pairs, parts * sizeof *found);
    lk_arm *arms = lk_analysis_alloc(analysis, pairs, 2 * parts * sizeof *arms);
    LK_TRY(found == NULL || arms == NULL ? LK_OUT_OF_MEMORY : LK_OK);
    const int64_t last = n_times > 1 ? pairs * n_times : 0;
    for (int64_t i = 0; i < n_times; i++) {
        LK_TRY(run(analysis->curves, lk_time_at(times, i), &analysis->options, found + last,
                   arms + 2 * last, analysis->error));
        for (int64_t s = 0; n_times > 1 && s < samples; s++) {
            const int64_t count = offsets[s + 1] - offsets[s];
            const int64_t row = offsets[s] * n_times + i * count;
            memcpy(found + row, found + last + offsets[s], (size_t)count * sizeof *found);
            memcpy(arms + 2 * row, arms + 2 * (last + offsets[s]),
                   (size_t)(2 * count) * sizeof *arms);
        }
        LK_TRY(i + 1 < n_times ? lk_poll(analysis->error) : LK_OK);
    }
    if (times->list != NULL || analysis->options.each_arm) {
        LK_TRY(lk_record_list_rows(analysis->result, samples, analysis->error));
        for (int64_t s = 0; s <= samples; s++) {
            analysis->result->sample_offsets[s] = offsets[s] * n_times;
        }
    }
    LK_TRY(write_comparisons(analysis, found, arms, pairs * n_times));
    double *holm = lk_record_numbers(analysis->result, "holm_pvalue");
    for (int64_t s = 0; holm != NULL && s < samples; s++) {
        const int64_t count = offsets[s + 1] - offsets[s];
        for (int64_t row = offsets[s] * n_times; row < offsets[s + 1] * n_times; row += count) {
            adjust_by_holm(found + row, count, holm + row);
        }
    }
    return LK_OK;
}

/* One trial among many gets a note if a stratum lacks an arm. A lone one can be told which. */
static lk_status check_strata(const lk_analysis *analysis) {
    const lk_fit *fit = lk_fit_of(analysis->curves);
    return fit->traits.stratified && fit->traits.grouped && !analysis->call->lenient
               ? lk_refuse_incomplete_strata(fit, &analysis->options, analysis->error)
               : LK_OK;
}

lk_status lk_check_rmst_test(int variant, const lk_options *options, lk_error *error) {
    LK_TRY(lk_check_rmst(variant, options, error));
    return lk_check_contrast(&options->survival, error);
}

static lk_status rmst_test(lk_analysis *analysis) {
    LK_TRY(check_strata(analysis));
    return compare(analysis, lk_rmst_test);
}

lk_status lk_build_rmst_test(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, rmst_test);
}

lk_status lk_check_survival_test(int variant, const lk_options *options, lk_error *error) {
    LK_TRY(lk_check_survival_at(variant, options, error));
    return lk_check_contrast(&options->survival, error);
}

static lk_status survival_test(lk_analysis *analysis) {
    LK_TRY(check_strata(analysis));
    return compare(analysis, lk_survival_test);
}

lk_status lk_build_survival_test(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, survival_test);
}

lk_status lk_check_hazard_ratio(int variant, const lk_options *options, lk_error *error) {
    LK_TRY(lk_check_survival(variant, options, error));
    lk_survival_options of_ratio = options->survival;
    of_ratio.contrast = LK_CONTRAST_RATIO;
    return lk_check_contrast(&of_ratio, error);
}

static lk_status compare_hazards(const lk_curves *curves, double time,
                                 const lk_survival_options *options, lk_inference *out,
                                 lk_arm *arms, lk_error *error) {
    (void)time;
    return lk_hazard_ratio(curves, options, out, arms, error);
}

static lk_status hazard_ratio(lk_analysis *analysis) { return compare(analysis, compare_hazards); }

lk_status lk_build_hazard_ratio(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, hazard_ratio);
}
