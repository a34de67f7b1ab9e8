/* The declared functions of competing risks. */
#include "core/error.h"
#include "driver/generated/kernels.h"
#include "stats/survival/analysis.h"
#include "stats/survival/inference.h"

static lk_status cumulative_incidence(lk_analysis *analysis) {
    const lk_curves *curves = analysis->curves;
    lk_record *result = analysis->result;
    int64_t *offsets = lk_analysis_alloc(analysis, curves->count + 1, sizeof *offsets);
    LK_TRY(offsets == NULL
               ? LK_OUT_OF_MEMORY
               : lk_incidence_offsets(curves, analysis->censored, offsets, analysis->error));
    LK_TRY(lk_record_add_offsets(result, curves->samples, analysis->error));
    for (int64_t s = 0; s <= curves->samples; s++) {
        result->offsets[s] = offsets[lk_fit_of(curves)->first[s]];
    }
    LK_TRY(lk_record_allocate(result, curves->samples, analysis->error));
    double *labels[2] = {lk_record_numbers(result, "cause"), lk_record_numbers(result, "group")};
    for (int i = 0; i < 2; i++) {
        for (int64_t c = 0; labels[i] != NULL && c < curves->count; c++) {
            const double label = (double)(i == 0 ? curves->cause : curves->group)[c];
            for (int64_t row = offsets[c]; row < offsets[c + 1]; row++) {
                labels[i][row] = label;
            }
        }
    }
    /* The table's columns are declared first, and in the order in which this writes them. */
    return lk_incidence_table(curves, analysis->censored, &analysis->options, result->numbers,
                              analysis->error);
}

lk_status lk_build_cumulative_incidence(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, cumulative_incidence);
}

/* If `censored` names a label that a sample does not have, its censored rows may have another. That
 * outweighs any other reason for a note. */
static void note_uncensored_samples(const lk_analysis *analysis, lk_inference *out) {
    const lk_fit *fit = lk_fit_of(analysis->curves);
    for (int64_t s = 0; analysis->given->censored.kind != LK_LABEL_NONE && s < fit->view.samples;
         s++) {
        bool any = false;
        for (int64_t c = fit->first[s]; c < fit->first[s + 1]; c++) {
            any |= fit->view.cause[c] == analysis->censored;
        }
        for (int64_t c = fit->first[s]; !any && c < fit->first[s + 1]; c++) {
            int64_t *note = &out[lk_result_index(fit, c)].note;
            *note += LK_NOTE_NOTHING_CENSORED - *note % LK_CAVEAT_NEAR_TIES;
        }
    }
}

static lk_status incidence_at_one(const lk_analysis *analysis, double t, lk_inference *out) {
    LK_TRY(lk_incidence_at(analysis->curves, t, analysis->of, analysis->censored,
                           &analysis->options, out, analysis->error));
    note_uncensored_samples(analysis, out);
    return LK_OK;
}

static lk_status incidence_at(lk_analysis *analysis) {
    return lk_analysis_at_each_time(analysis, incidence_at_one, "t");
}

lk_status lk_build_incidence_at(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, incidence_at);
}

static lk_status one_time_lost(const lk_analysis *analysis, double tau, lk_inference *out) {
    LK_TRY(lk_time_lost(analysis->curves, tau, analysis->of, analysis->censored, &analysis->options,
                        out, analysis->error));
    note_uncensored_samples(analysis, out);
    return LK_OK;
}

static lk_status time_lost(lk_analysis *analysis) {
    return lk_analysis_at_each_time(analysis, one_time_lost, NULL);
}

lk_status lk_build_time_lost(const lk_options *options, const lk_record_call *call) {
    return lk_analyse(options, call, time_lost);
}
