/* The notes of results, and the parts of error messages that survival functions have in common. */
#ifndef LK_SURVIVAL_MESSAGES_H
#define LK_SURVIVAL_MESSAGES_H

#include "core/text.h"
#include "driver/grid.h"
#include "stats/survival/curves.h"

/* The note of a result is at most one of these reasons, plus any of the caveats below. The numbers
 * are public, through lk_inference: add at the end. */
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
    LK_NOTE_TAIL_AT_LAST_TIME,
    LK_NOTE_STRATUM_LACKS_ARM,
    LK_NOTE_SMALL_STRATA,
    LK_NOTE_INFINITE_HAZARD_RATIO,
    LK_NOTE_NEVER_AT_RISK_TOGETHER,
    LK_NOTE_NO_MAXIMUM,
    LK_NOTE_COLLINEAR,
    LK_NOTE_NO_SUCH_CAUSE,
    LK_NOTE_NOTHING_CENSORED,
    LK_NOTE_ARM_AT_BOUND,
    LK_NOTE_NO_CONVERGENCE,
    LK_NOTE_LEVEL_WITHOUT_EVENTS,
    LK_NOTE_SPARSE_LEVEL,
    LK_NOTE_FEW_ROWS_FOR_SLOPES,
    LK_NOTE_LONG_TAILED_COVARIATE,
    LK_NOTE_THIN_START,
    LK_NOTES
} lk_note;

/* The last two exclude each other. */
typedef enum lk_caveat {
    LK_CAVEAT_NEAR_TIES = 32,
    LK_CAVEAT_UNSTATED_WEIGHTS = 64,
    LK_CAVEAT_FEW_EVENTS = 128,
    LK_CAVEAT_PERMUTED = 256
} lk_caveat;

/* The caveats that every result from this curve gets. */
int64_t lk_caveats_of(const lk_fit *fit, const lk_curve *curve);

typedef struct lk_text {
    char text[200];
} lk_text;

lk_text lk_text_of_group(const lk_fit *fit, const lk_survival_options *options, int64_t group);

/* " in the stratum of row 7" if the fit has strata, and then as lk_place_of_sample. */
lk_text lk_place_of_curve(const lk_fit *fit, int64_t curve);

/* Add item `index` to a list. Past LK_LISTED items, it adds "..." once. */
enum { LK_LISTED = 5 };
void lk_text_append(lk_text *list, int64_t index, const char *item);

/* Refuse the options that sampling weights rule out, if the curves have such weights. */
lk_status lk_check_sampling_options(const lk_fit *fit, const lk_survival_options *options,
                                    lk_error *error);

/* For comparisons of groups. */
lk_status lk_check_grouped(const lk_fit *fit, lk_error *error);

#endif
