#include "survival/messages.h"

#include "core/column.h"
#include "core/error.h"

#include <stdio.h>

enum { MAX_RESAMPLES = 10000000 };

const char *lk_survival_note(int64_t note) {
    static const char *const TEXTS[LK_NOTES] = {
        [LK_NOTE_NO_VARIATION] = "no event in the range leaves room for doubt, so the estimated "
                                 "variance is 0 and understates the uncertainty",
        [LK_NOTE_ARM_WITHOUT_EVENTS] =
            "one arm's mean is taken as exact, because it has no event before tau or all its "
            "events at once; the result may understate the uncertainty",
        [LK_NOTE_INFEASIBLE] = "no curve that falls only at the observed event times meets the "
                               "null, so the statistic is infinite; with few events, do not take "
                               "p = 0 for strong evidence",
        [LK_NOTE_RATIO_OF_ZERO] = "one term of the ratio is 0, as the time lost is in an arm "
                                  "without events before tau; use contrast='difference'",
        [LK_NOTE_ONE_EVENT] = "variance='sas' needs more than one event; use another variance",
        [LK_NOTE_NO_DF] = "there are too few subjects for the t distribution; use "
                          "calibration='normal'",
        [LK_NOTE_PAST_FOLLOW_UP] = "t is past the last time of follow-up, where the curve is "
                                   "unknown",
        [LK_NOTE_AT_ZERO] = "the curve has reached 0, where it has no standard error",
        [LK_NOTE_NOT_REACHED] = "the curve does not fall that far during follow-up",
        [LK_NOTE_NOT_COMPARABLE] = "at no event were two groups at risk with someone surviving, so "
                                   "there is nothing to compare",
        [LK_NOTE_UNSOLVED] = "the likelihood has no clear maximum, as can happen when delayed "
                             "entry leaves few at risk; use method='wald'",
    };
    return note >= 0 && note < LK_NOTES ? TEXTS[note] : NULL;
}

/* How much of `text` fits in `room` bytes without splitting a UTF-8 character. */
static int fitting_length(const char *text, int room) {
    int length = 0;
    while (length < room && text[length] != '\0') {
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

void lk_text_append(lk_text *list, int64_t index, const char *item) {
    if (index <= LK_LISTED) {
        const size_t used = strlen(list->text);
        const char *shown = index < LK_LISTED ? item : "...";
        (void)snprintf(list->text + used, sizeof list->text - used, "%s%.*s", index > 0 ? ", " : "",
                       fitting_length(shown, 34), shown);
    }
}

lk_status lk_check_survival_nan_policy(int32_t nan_policy, lk_error *error) {
    if (nan_policy == LK_NAN_PROPAGATE) {
        return LK_INVALID(error, "nan_policy is 'propagate', which survival functions do not have; "
                                 "use 'raise' or 'omit'");
    }
    if (nan_policy != LK_NAN_OMIT && nan_policy != LK_NAN_RAISE) {
        return LK_INVALID(error, "nan_policy is %d; use an lk_nan_policy", (int)nan_policy);
    }
    return LK_OK;
}

static lk_status refuse_number(const char *name, double value, const char *advice,
                               lk_error *error) {
    const lk_number_text shown = lk_text_of_number(value);
    return LK_INVALID(error, "%s is %s; %s", name, shown.text, advice);
}

static lk_status check_choice(const char *name, int32_t value, int32_t last, const char *type,
                              lk_error *error) {
    if (value < 0 || value > last) {
        return LK_INVALID(error, "%s is %d; use an %s", name, (int)value, type);
    }
    return LK_OK;
}

lk_status lk_check_survival_options(const lk_survival_options *options, lk_error *error) {
    if (options->level <= 0 || options->level >= 1) {
        return refuse_number("level", options->level, "use a share between 0 and 1, such as 0.95",
                             error);
    }
    if (isinf(options->null)) {
        return refuse_number("null", options->null, "use a finite number", error);
    }
    if (!(options->rho >= 0 && options->rho < INFINITY)) {
        return refuse_number("rho", options->rho, "use a finite number >= 0", error);
    }
    if (!(options->gamma >= 0 && options->gamma < INFINITY)) {
        return refuse_number("gamma", options->gamma, "use a finite number >= 0", error);
    }
    if (options->n_resamples < 1 || options->n_resamples > MAX_RESAMPLES) {
        return LK_INVALID(error, "n_resamples is %lld; use 1 to %d",
                          (long long)options->n_resamples, MAX_RESAMPLES);
    }
    LK_TRY(
        check_choice("transform", options->transform, LK_TRANSFORM_ARCSIN, "lk_transform", error));
    LK_TRY(check_choice("method", options->method, LK_TEST_PERMUTATION, "lk_test_method", error));
    LK_TRY(check_choice("calibration", options->calibration, LK_CALIBRATION_WELCH, "lk_calibration",
                        error));
    LK_TRY(check_choice("variance", options->variance, LK_VARIANCE_AKRITAS, "lk_variance", error));
    return check_choice("contrast", options->contrast, LK_CONTRAST_RMTL_RATIO, "lk_contrast",
                        error);
}

lk_status lk_check_not_permutation(const lk_survival_options *options, lk_error *error) {
    if (options->method == LK_TEST_PERMUTATION) {
        return LK_INVALID(error, "method is 'permutation', which needs two arms; use 'wald' or "
                                 "'el', or compare arms with rmst_test");
    }
    return LK_OK;
}

lk_status lk_check_contrast(const lk_survival_options *options, lk_error *error) {
    if (options->contrast != LK_CONTRAST_DIFFERENCE && options->null <= 0) {
        return refuse_number("null", options->null,
                             "a ratio is positive, so use 1 to test for no effect", error);
    }
    if (options->method == LK_TEST_PERMUTATION && options->calibration != LK_CALIBRATION_DEFAULT) {
        return LK_INVALID(error, "calibration was given, but a permutation test calibrates itself; "
                                 "leave it out");
    }
    return LK_OK;
}

lk_status lk_check_tau(double tau, lk_error *error) {
    if (tau <= 0 || isinf(tau)) {
        return refuse_number("tau", tau, "use a finite time > 0, or leave it out for the largest",
                             error);
    }
    return LK_OK;
}

lk_status lk_check_survival_time(double t, lk_error *error) {
    return t >= 0 && t < INFINITY ? LK_OK : refuse_number("t", t, "use a finite time >= 0", error);
}

lk_status lk_check_survival_share(double p, lk_error *error) {
    return p > 0 && p <= 1
               ? LK_OK
               : refuse_number("p", p, "use a share above 0 and up to 1: 0.5 is the median", error);
}

lk_status lk_check_grouped(const lk_fit *fit, lk_error *error) {
    if (!fit->traits.grouped) {
        return LK_INVALID(error, "there are no groups to compare; pass each row's arm as group");
    }
    return LK_OK;
}

lk_status lk_refuse_lone_arm(const char *arm, const char *where, lk_error *error) {
    return LK_INVALID(error,
                      "group has only the arm %s%s, so the other arm is empty; pass the rows of "
                      "both, and check that missing values have not removed one",
                      arm, where);
}

static const lk_survival_options DEFAULTS = {.size = sizeof DEFAULTS,
                                             .level = 0.95,
                                             .null = NAN,
                                             .reference = -1,
                                             .n_resamples = 9999,
                                             .transform = LK_TRANSFORM_LOG};

void lk_survival_options_init(lk_survival_options *options, size_t size) {
    lk_options_init(options, size, &DEFAULTS, sizeof DEFAULTS);
}

lk_status lk_survival_begin(const lk_curves *curves, bool stratified,
                            const lk_survival_options *given, const void *out,
                            lk_survival_options *options, lk_error *error) {
    *options = DEFAULTS;
    LK_TRY(lk_options_adopt(options, sizeof *options, given, "lk_survival_options", error));
    if (curves == NULL) {
        return LK_INVALID(error, "curves is NULL; pass what lk_kaplan_meier gave");
    }
    if (out == NULL) {
        return LK_INVALID(error, "out is NULL; pass room for the results");
    }
    if (lk_fit_of(curves)->traits.stratified && !stratified) {
        return LK_INVALID(error, "these curves have strata, which only lk_logrank uses; fit them "
                                 "again without");
    }
    return lk_check_survival_options(options, error);
}
