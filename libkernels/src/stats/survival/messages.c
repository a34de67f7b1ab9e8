#include "stats/survival/messages.h"

#include "core/column.h"
#include "core/error.h"

#include <stdio.h>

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

lk_status lk_refuse_lone_arm(const char *arm, const char *where, lk_error *error) {
    return LK_INVALID(error,
                      "group has only the arm %s%s, so the other arm is empty; pass the rows of "
                      "both, and check that missing values have not removed one",
                      arm, where);
}
