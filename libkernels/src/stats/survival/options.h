/* The defaults and checks of the options that survival functions share. */
#ifndef LK_SURVIVAL_OPTIONS_H
#define LK_SURVIVAL_OPTIONS_H

#include "stats/survival/curves.h"

lk_status lk_check_survival_nan_policy(int32_t nan_policy, lk_error *error);

/* The checks that need no data. `tau` may be NaN. */
lk_status lk_check_survival_options(const lk_survival_options *options, lk_error *error);
lk_status lk_check_not_permutation(const lk_survival_options *options, lk_error *error);
lk_status lk_check_contrast(const lk_survival_options *options, lk_error *error);
lk_status lk_check_tau(double tau, lk_error *error);
lk_status lk_check_survival_time(double t, lk_error *error);
lk_status lk_check_survival_probability(double p, lk_error *error);

/* The start of every entry point: check the pointers and the options, and fill `options` in.
 * Curves with strata pass only if `stratified`. */
lk_status lk_survival_begin(const lk_curves *curves, bool stratified,
                            const lk_survival_options *given, const void *out,
                            lk_survival_options *options, lk_error *error);

/* The same for curves of competing risks. `censored` is a row of their causes, or -1. */
lk_status lk_incidence_begin(const lk_curves *curves, int64_t censored,
                             const lk_survival_options *given, const void *out,
                             lk_survival_options *options, lk_error *error);

#endif
