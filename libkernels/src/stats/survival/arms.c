#include "stats/survival/arms.h"

#include "core/error.h"
#include "stats/survival/options.h"

/* The index of `group` among `count` ascending groups, or where it would be inserted. */
static int64_t index_of(const int64_t *groups, int64_t count, int64_t group) {
    int64_t low = 0;
    while (low < count) {
        const int64_t middle = low + (count - low) / 2;
        if (groups[middle] < group) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

int64_t lk_curve_of_group(const lk_fit *fit, int64_t start, int64_t stop, int64_t group) {
    const int64_t curve = start + index_of(fit->view.group + start, stop - start, group);
    return curve < stop && fit->view.group[curve] == group ? curve : -1;
}

lk_status lk_list_arms(const lk_fit *fit, int64_t sample, const lk_survival_options *options,
                       int64_t *groups, int64_t *count, lk_error *error) {
    int64_t found = 0;
    for (int64_t c = fit->first[sample]; c < fit->first[sample + 1] && found <= LK_MOST_ARMS; c++) {
        const int64_t group = fit->view.group[c];
        const int64_t index = index_of(groups, found, group);
        if (index == found || groups[index] != group) {
            memmove(groups + index + 1, groups + index, (size_t)(found++ - index) * sizeof *groups);
            groups[index] = group;
        }
    }
    *count = found;
    if (found != 1 && found <= LK_MOST_ARMS) {
        return LK_OK;
    }
    const lk_place where = lk_place_of_sample(sample, fit->view.samples);
    if (found == 1) {
        const lk_text name = lk_text_of_group(fit, options, groups[0]);
        return LK_INVALID(
            error,
            "group has only the arm %s%s, so the other arm is empty; pass the rows of "
            "both, and check that missing values have not removed one",
            name.text, where.text);
    }
    return LK_INVALID(error,
                      "group has more than %d labels%s; if it is a measurement or an identifier, "
                      "cut it into a few classes",
                      LK_MOST_ARMS, where.text);
}

static lk_status refuse_arms(const lk_comparison *job, int64_t sample, const int64_t *groups,
                             int64_t count, lk_error *error) {
    const lk_place where = lk_place_of_sample(sample, job->fit->view.samples);
    lk_text list = {""};
    for (int64_t i = 0; i < count && i <= LK_LISTED; i++) {
        const lk_text name = lk_text_of_group(job->fit, &job->options, groups[i]);
        lk_text_append(&list, i, name.text);
    }
    if (count > 2 && !job->options.each_arm) {
        return LK_INVALID(error,
                          "group has %lld arms%s (%s), but two are needed; keep the rows of two of "
                          "them, or pass each_arm=True to compare each with the reference",
                          (long long)count, where.text, list.text);
    }
    const lk_text name = lk_text_of_group(job->fit, &job->options, job->options.reference);
    return LK_INVALID(error, "reference is %s, but the arms%s are %s; name one of them", name.text,
                      where.text, list.text);
}

static lk_status list_pairs(lk_comparison *job, lk_pair *pairs, int64_t *offsets, lk_error *error) {
    const int64_t wanted = job->options.reference;
    int64_t groups[LK_MOST_ARMS + 1];
    int64_t count = 0;
    job->count = offsets[0] = 0;
    for (int64_t s = 0; s < job->fit->view.samples; offsets[++s] = job->count) {
        LK_TRY(lk_list_arms(job->fit, s, &job->options, groups, &count, error));
        if (count == 0) {
            pairs[job->count++] = (lk_pair){s, {-1, -1}};
            continue;
        }
        const int64_t reference = wanted < 0 ? 0 : index_of(groups, count, wanted);
        if ((count > 2 && !job->options.each_arm) || reference == count ||
            groups[reference] != (wanted < 0 ? groups[0] : wanted)) {
            return refuse_arms(job, s, groups, count, error);
        }
        for (int64_t a = 0; a < count; a++) {
            if (a != reference) {
                pairs[job->count++] = (lk_pair){s, {groups[reference], groups[a]}};
            }
        }
    }
    job->pairs = pairs;
    job->offsets = offsets;
    return LK_OK;
}

lk_status lk_compare_arms(lk_comparison *job, lk_status (*run)(lk_comparison *, lk_error *),
                          lk_error *error) {
    const lk_curves *curves = &job->fit->view;
    LK_TRY(lk_check_grouped(job->fit, error));
    if (job->options.reference < -1 || job->options.reference >= curves->groups) {
        return LK_INVALID(error, "reference is %lld; use a row of the %lld labels, or -1",
                          (long long)job->options.reference, (long long)curves->groups);
    }
    lk_pair *pairs = lk_alloc(curves->count + curves->samples, sizeof *pairs);
    int64_t *offsets = lk_alloc(curves->samples + 1, sizeof *offsets);
    lk_status status = pairs == NULL || offsets == NULL ? LK_NO_MEMORY(error)
                                                        : list_pairs(job, pairs, offsets, error);
    status = status == LK_OK ? run(job, error) : status;
    const double none = lk_missing();
    for (int64_t i = 0; status == LK_OK && i < 2 * job->count; i++) {
        if (pairs[i / 2].groups[0] < 0) {
            lk_fill_missing(&job->out[i / 2], 1);
            if (job->arms != NULL) {
                job->arms[i] = (lk_arm){-1, none, none, none, none, none, none};
            }
        }
    }
    lk_free(pairs);
    lk_free(offsets);
    return status;
}

lk_status lk_comparison_offsets(const lk_curves *curves, const lk_survival_options *options,
                                int64_t *out, lk_error *error) {
    lk_survival_options chosen;
    LK_TRY(lk_survival_begin(curves, true, options, out, &chosen, error));
    LK_TRY(lk_check_grouped(lk_fit_of(curves), error));
    int64_t groups[LK_MOST_ARMS + 1];
    int64_t count = 0;
    out[0] = 0;
    for (int64_t s = 0; s < curves->samples; s++) {
        LK_TRY(chosen.each_arm ? lk_list_arms(lk_fit_of(curves), s, &chosen, groups, &count, error)
                               : LK_OK);
        out[s + 1] = out[s] + lk_max(count - 1, 1);
    }
    return LK_OK;
}

lk_status lk_refuse_incomplete_strata(const lk_fit *fit, const lk_survival_options *options,
                                      lk_error *error) {
    int64_t groups[LK_MOST_ARMS + 1];
    int64_t count = 0;
    for (int64_t start = 0, stop; start < fit->view.count; start = stop) {
        const int64_t sample = fit->view.sample[start];
        LK_TRY(start == fit->first[sample]
                   ? lk_list_arms(fit, sample, options, groups, &count, error)
                   : LK_OK);
        stop = lk_stratum_end(fit, start);
        for (int64_t a = 0; a < count; a++) {
            if (lk_curve_of_group(fit, start, stop, groups[a]) < 0) {
                const lk_text name = lk_text_of_group(fit, options, groups[a]);
                const lk_text where = lk_place_of_curve(fit, start);
                return LK_INVALID(error,
                                  "arm %s has no rows%s, so it cannot be averaged over the strata; "
                                  "merge that stratum with a similar one",
                                  name.text, where.text);
            }
        }
    }
    return LK_OK;
}

/* The degrees of freedom of the calibration. `se` holds each arm's contribution to the standard
 * error of the contrast, for the Welch-Satterthwaite formula. */
static double degrees_of_freedom(const lk_km_mean *arms, const double *se, int32_t calibration) {
    if (calibration == LK_CALIBRATION_NORMAL) {
        return INFINITY;
    }
    const double n[2] = {arms[0].effective_n, arms[1].effective_n};
    double df = n[0] + n[1] - 2;
    const double total = hypot(se[0], se[1]);
    if (calibration == LK_CALIBRATION_WELCH && total != 0) {
        double sum = 0;
        for (int a = 0; a < 2; a++) {
            const double proportion = (se[a] / total) * (se[a] / total);
            sum += proportion == 0 ? 0 : n[a] > 1 ? proportion * proportion / (n[a] - 1) : NAN;
        }
        df = 1 / sum;
    }
    return df > 0 ? df : NAN;
}

lk_inference lk_estimate_contrast(const lk_km_mean *arms, const lk_survival_options *options) {
    const bool ratio = options->contrast != LK_CONTRAST_DIFFERENCE;
    double se[2];
    for (int a = 0; a < 2; a++) {
        se[a] = lk_km_mean_se(&arms[a], options->variance);
        se[a] = ratio && se[a] != 0 ? se[a] / arms[a].mean : se[a];
    }
    const double estimate = ratio ? arms[1].mean / arms[0].mean : arms[1].mean - arms[0].mean;
    const bool of_zero = ratio && !(estimate > 0 && estimate < INFINITY);
    lk_inference result =
        lk_inference_of(estimate, of_zero ? NAN : hypot(se[0], se[1]) * (ratio ? estimate : 1));
    result.df = degrees_of_freedom(arms, se, options->calibration);
    lk_add_note(&result, of_zero, LK_NOTE_RATIO_OF_ZERO);
    lk_add_note(&result, result.se == 0, LK_NOTE_NO_VARIATION);
    lk_add_note(&result, isnan(result.se), LK_NOTE_ONE_EVENT);
    lk_add_note(&result, isnan(result.df), LK_NOTE_NO_DF);
    return result;
}

void lk_apply_alternative(const lk_survival_options *options, bool shuffled, lk_inference *result) {
    if (options->alternative == LK_ALTERNATIVE_TWO_SIDED) {
        return;
    }
    const bool greater = options->alternative == LK_ALTERNATIVE_GREATER;
    if (!shuffled && !isnan(result->pvalue)) {
        const bool agrees = (result->estimate > lk_null_of(options)) == greater;
        result->pvalue = agrees ? result->pvalue / 2 : 1 - result->pvalue / 2;
    }
    if (greater && !isnan(result->lower)) {
        result->upper = INFINITY;
    } else if (!greater && !isnan(result->upper)) {
        result->lower = options->contrast == LK_CONTRAST_DIFFERENCE ? -INFINITY : 0;
    }
}
