/* The notes of results, and the parts of error messages that survival functions have in common. */
#ifndef LK_SURVIVAL_MESSAGES_H
#define LK_SURVIVAL_MESSAGES_H

#include "core/text.h"
#include "driver/grid.h"
#include "stats/survival/curves.h"

/* The numbers are public, through lk_inference: add at the end. */
typedef enum lk_note {
    LK_NOTE_NONE,
    LK_NOTE_NO_VARIATION,
    LK_NOTE_ARM_WITHOUT_EVENTS,
    LK_NOTE_INFEASIBLE,
    LK_NOTE_RATIO_OF_ZERO,
    LK_NOTE_ONE_EVENT,
    LK_NOTE_NO_DF,
    LK_NOTE_PAST_FOLLOW_UP,
    LK_NOTE_AT_ZERO,
    LK_NOTE_NOT_REACHED,
    LK_NOTE_NOT_COMPARABLE,
    LK_NOTE_UNSOLVED,
    LK_NOTES
} lk_note;

typedef struct lk_text {
    char text[200];
} lk_text;

lk_text lk_text_of_group(const lk_fit *fit, const lk_survival_options *options, int64_t group);

/* Add item `index` to a list. Past LK_LISTED items, it adds "..." once. */
enum { LK_LISTED = 5 };
void lk_text_append(lk_text *list, int64_t index, const char *item);

/* For comparisons of groups. */
lk_status lk_check_grouped(const lk_fit *fit, lk_error *error);
lk_status lk_refuse_lone_arm(const char *arm, const char *where, lk_error *error);

#endif
