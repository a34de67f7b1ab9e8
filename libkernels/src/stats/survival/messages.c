#include "stats/survival/messages.h"

#include "core/column.h"
#include "core/error.h"

#include <stdio.h>

#define NEAR_TIES                                                                                  \
    "; some times differ only by rounding and are not treated as tied, so round them to the "      \
    "precision at which they were measured"
#define UNSTATED_WEIGHTS                                                                           \
    "; the fractional weights are read as counts of subjects, which gives wrong standard errors "  \
    "for survey or propensity weights, so pass weight_kind='sampling' or 'count'"
#define FEW_EVENTS                                                                                 \
    "; there are too few events to trust this method, whose p-values may be too small and "        \
    "intervals too narrow"
#define PERMUTED                                                                                   \
    "; an arm has few events, so the permutation test was used, whose interval is approximate, "   \
    "and too narrow if the events are very few"

/* Notes are static strings, so each reason is stored with every set of caveats, in order of their
 * bits. */
#define WITH_TIES(text) text, text NEAR_TIES
#define WITH_WEIGHTS(text) WITH_TIES(text), WITH_TIES(text UNSTATED_WEIGHTS)
#define VARIANTS(text)                                                                             \
    {WITH_WEIGHTS(text), WITH_WEIGHTS(text FEW_EVENTS), WITH_WEIGHTS(text PERMUTED)}

const char *lk_survival_note(int64_t note) {
    static const char *const TEXTS[LK_NOTES][12] = {
        [LK_NOTE_NONE] = VARIANTS(""),
        [LK_NOTE_NO_VARIATION] =
            VARIANTS("no event in the range leaves room for doubt, so the estimated variance is 0 "
                     "and understates the uncertainty"),
        [LK_NOTE_ARM_WITHOUT_EVENTS] =
            VARIANTS("one arm's mean is taken as exact, because it has no event before tau or all "
                     "its events at once; the result may understate the uncertainty"),
        [LK_NOTE_INFEASIBLE] = VARIANTS(
            "no curve that falls only at the observed event times meets the null, so the statistic "
            "is infinite; with few events, do not take p = 0 for strong evidence"),
        [LK_NOTE_RATIO_OF_ZERO] =
            VARIANTS("one term of the ratio is 0, as the time lost is in an arm without events "
                     "before tau; use contrast='difference'"),
        [LK_NOTE_ONE_EVENT] =
            VARIANTS("variance='sas' needs more than one event; use another variance"),
        [LK_NOTE_NO_DF] = VARIANTS("there are too few subjects for the t distribution"),
        [LK_NOTE_PAST_FOLLOW_UP] =
            VARIANTS("t is past the last time of follow-up, where the curve is unknown"),
        [LK_NOTE_AT_ZERO] = VARIANTS("the curve has reached 0, where it has no standard error"),
        [LK_NOTE_NOT_REACHED] = VARIANTS("the curve does not fall that far during follow-up"),
        [LK_NOTE_NOT_COMPARABLE] = VARIANTS("at no event were two groups at risk with someone "
                                            "surviving, so there is nothing to compare"),
        [LK_NOTE_UNSOLVED] = VARIANTS("the likelihood has no clear maximum, as can happen when "
                                      "delayed entry leaves few at risk; use method='wald'"),
        [LK_NOTE_TAIL_AT_LAST_TIME] =
            VARIANTS("over a tenth outlive follow-up and are counted as events at the last time, "
                     "so this is the mean of g for lifetimes cut off there"),
        [LK_NOTE_STRATUM_LACKS_ARM] =
            VARIANTS("a stratum has no rows of one of the arms, so that arm cannot be averaged "
                     "over the strata; merge the small strata"),
        [LK_NOTE_SMALL_STRATA] =
            VARIANTS("the strata have too few subjects in each arm to trust the standard error, "
                     "which is then too small; merge the small strata"),
        [LK_NOTE_INFINITE_HAZARD_RATIO] = VARIANTS(
            "the likelihood has no maximum, because one arm has no events while the other is at "
            "risk; the hazard ratio is 0 or infinite and has no Wald test, so use logrank"),
        [LK_NOTE_NEVER_AT_RISK_TOGETHER] =
            VARIANTS("the likelihood has no maximum, because there are no events while both arms "
                     "are at risk in one stratum"),
        [LK_NOTE_NO_MAXIMUM] =
            VARIANTS("the likelihood has no maximum, as when an arm or a category has no events "
                     "before tau; use contrast='difference', or fewer terms"),
        [LK_NOTE_COLLINEAR] = VARIANTS("the terms with NaN are collinear: among the rows that are "
                                       "not censored before tau, each is constant or follows from "
                                       "the terms before it, so the model was fitted without them"),
        [LK_NOTE_NO_SUCH_CAUSE] =
            VARIANTS("no row has the cause that `of` names, so the estimate is 0 and its variance "
                     "of 0 understates the uncertainty"),
        [LK_NOTE_NOTHING_CENSORED] =
            VARIANTS("no row has the label that `censored` names, so all count as events; name the "
                     "label of the censored rows, or pass censored=None if there are none"),
        [LK_NOTE_NO_CONVERGENCE] =
            VARIANTS("the maximum of the likelihood could not be found, as can happen when the "
                     "weights differ by many orders of magnitude"),
        [LK_NOTE_LEVEL_WITHOUT_EVENTS] = VARIANTS("an arm or a category has no events before tau, "
                                                  "so the result may understate the uncertainty"),
        [LK_NOTE_SPARSE_LEVEL] =
            VARIANTS("an arm or a category has few events before tau, so the errors of its terms "
                     "may be too small; merge rare categories"),
        [LK_NOTE_FEW_ROWS_FOR_SLOPES] =
            VARIANTS("there are too few subjects to trust the tests of the numeric covariates, "
                     "whose standard errors are then too small"),
        [LK_NOTE_LONG_TAILED_COVARIATE] = VARIANTS(
            "a numeric covariate has a long tail, an outlier or a rare value, so a few rows decide "
            "its slope, whose standard error is then too small; check its extreme values, or take "
            "its logarithm if it is skewed"),
        [LK_NOTE_THIN_START] = VARIANTS(
            "delayed entry leaves few at risk at an early event, which moves the whole curve, so "
            "p-values may be too small and intervals too narrow; to study those who survive to a "
            "later time, drop the rows that end by then and raise earlier entries to it"),
        [LK_NOTE_ARM_AT_BOUND] =
            VARIANTS("one arm's survival is taken as exact, because it has no events by t or no "
                     "survivors; the result may understate the uncertainty"),
    };
    const int64_t reason = note % LK_CAVEAT_NEAR_TIES;
    const int64_t caveats = note / LK_CAVEAT_NEAR_TIES;
    if (note <= 0 || reason >= LK_NOTES || caveats >= LK_COUNT(TEXTS[0])) {
        return NULL;
    }
    return TEXTS[reason][caveats] + (reason == LK_NOTE_NONE ? strlen("; ") : 0);
}

int64_t lk_caveats_of(const lk_fit *fit, const lk_curve *curve) {
    const bool unstated = curve->fractional && fit->traits.weight_kind == LK_WEIGHTS_UNSTATED;
    return (curve->near_ties ? LK_CAVEAT_NEAR_TIES : 0) |
           (unstated ? LK_CAVEAT_UNSTATED_WEIGHTS : 0);
}

lk_status lk_check_sampling_options(const lk_fit *fit, const lk_survival_options *options,
                                    lk_error *error) {
    if (!lk_fit_is_sampled(fit)) {
        return LK_OK;
    }
    if (options->method == LK_TEST_EL || options->method == LK_TEST_PERMUTATION) {
        return LK_INVALID(error,
                          "method is '%s', which counts subjects, but weight_kind is 'sampling'; "
                          "use method='wald'",
                          options->method == LK_TEST_EL ? "el" : "permutation");
    }
    if (options->variance != LK_VARIANCE_GREENWOOD) {
        return LK_INVALID(error, "variance was given, but sampling weights have their own, the "
                                 "infinitesimal jackknife; leave it out");
    }
    return LK_OK;
}

/* How much of `text` fits in `capacity` bytes without splitting a UTF-8 character. */
static int fitting_length(const char *text, int capacity) {
    int length = 0;
    while (length < capacity && text[length] != '\0') {
        length++;
    }
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

lk_text lk_text_of_group(const lk_fit *fit, const lk_survival_options *options, int64_t group) {
    const lk_column *labels = &fit->view.labels;
    const lk_number_text number = labels->type == LK_FLOAT64
                                      ? lk_text_of_number(lk_column_real(labels, group))
                                      : lk_text_of_integer(lk_column_integer(labels, group));
    const char *name =
        options->names && options->names[group] ? options->names[group] : number.text;
    lk_text shown = {""};
    lk_text_append(&shown, 0, name);
    return shown;
}

lk_text lk_place_of_curve(const lk_fit *fit, int64_t curve) {
    const lk_curve *own = &fit->curves[curve];
    const lk_place place = fit->traits.stratified
                               ? lk_place_of_row(own->first_row, own->sample, fit->view.samples)
                               : lk_place_of_sample(own->sample, fit->view.samples);
    lk_text shown;
    (void)snprintf(shown.text, sizeof shown.text, "%s%s",
                   fit->traits.stratified ? " in the stratum of " : "", place.text);
    return shown;
}

void lk_text_append(lk_text *list, int64_t index, const char *item) {
    if (index <= LK_LISTED) {
        const size_t used = strlen(list->text);
        const char *shown = index < LK_LISTED ? item : "...";
        (void)snprintf(list->text + used, sizeof list->text - used, "%s%.*s", index > 0 ? ", " : "",
                       fitting_length(shown, 34), shown);
    }
}

lk_status lk_check_grouped(const lk_fit *fit, lk_error *error) {
    if (!fit->traits.grouped) {
        return LK_INVALID(error, "there are no groups to compare; pass each row's arm as group");
    }
    return LK_OK;
}
