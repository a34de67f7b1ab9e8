/* The log-rank test, for callers whose samples may each have their own labels. */
#ifndef LK_SURVIVAL_LOGRANK_H
#define LK_SURVIVAL_LOGRANK_H

#include "stats/survival/curves.h"

typedef struct lk_tally {
    int64_t group; /* -1 in an entry that is not used. */
    lk_logrank_group totals;
} lk_tally;

/* As lk_logrank, but with totals only for the groups that each sample has. `listed` takes an entry
 * for each curve: the groups of sample s, in order, from entry first[s] on. */
lk_status lk_logrank_tallies(const lk_curves *curves, const lk_survival_options *options,
                             lk_inference *out, lk_tally *listed, lk_error *error);

#endif
