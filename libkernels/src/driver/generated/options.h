/* The options of all functions. Only those that a function declares are set.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LK_DRIVER_GENERATED_OPTIONS_H
#define LK_DRIVER_GENERATED_OPTIONS_H

#include "driver/option_types.h"
#include <libkernels/libkernels.h>

typedef struct lk_options {
    lk_window window;
    lk_moment_options moments;
    lk_state_options state;
    lk_ewm_options ewm;
    lk_order_options order_statistics;
    lk_robust_options robust;
    lk_interval_options interval;
    lk_clip_options clip;
    lk_hodges_lehmann_options hodges_lehmann;
    lk_zscore_options zscore;
    lk_fit_options fit;
    lk_survival_options survival;
    lk_subsample_options subsample;
    lk_expectation_options expectation;
    lk_effective_size_options effective_size;
    lk_integers orders;
    lk_reals quantiles;
    int64_t order;
    int32_t intercept;
    int32_t pairwise;
    double proportion;
    double n_sigmas;
    double min_scale;
    double k;
    double c;
    lk_times times;
    lk_label reference;
    lk_label censored;
    lk_label of;
    lk_name statistic;
} lk_options;

/* The defaults of the public structs. */
extern const lk_options LK_DEFAULTS;

/* Lay a caller's struct, which may be NULL or from an older release, over the defaults, and
 * refuse a choice that is not of its enum. */
lk_status lk_adopt_window(const lk_window *given, lk_window *out, lk_error *error);
lk_status lk_adopt_moment_options(const lk_moment_options *given, lk_moment_options *out,
                                  lk_error *error);
lk_status lk_adopt_state_options(const lk_state_options *given, lk_state_options *out,
                                 lk_error *error);
lk_status lk_adopt_ewm_options(const lk_ewm_options *given, lk_ewm_options *out, lk_error *error);
lk_status lk_adopt_order_options(const lk_order_options *given, lk_order_options *out,
                                 lk_error *error);
lk_status lk_adopt_robust_options(const lk_robust_options *given, lk_robust_options *out,
                                  lk_error *error);
lk_status lk_adopt_interval_options(const lk_interval_options *given, lk_interval_options *out,
                                    lk_error *error);
lk_status lk_adopt_clip_options(const lk_clip_options *given, lk_clip_options *out,
                                lk_error *error);
lk_status lk_adopt_hodges_lehmann_options(const lk_hodges_lehmann_options *given,
                                          lk_hodges_lehmann_options *out, lk_error *error);
lk_status lk_adopt_zscore_options(const lk_zscore_options *given, lk_zscore_options *out,
                                  lk_error *error);
lk_status lk_adopt_fit_options(const lk_fit_options *given, lk_fit_options *out, lk_error *error);
lk_status lk_adopt_survival_options(const lk_survival_options *given, lk_survival_options *out,
                                    lk_error *error);
lk_status lk_adopt_subsample_options(const lk_subsample_options *given, lk_subsample_options *out,
                                     lk_error *error);
lk_status lk_adopt_expectation_options(const lk_expectation_options *given,
                                       lk_expectation_options *out, lk_error *error);
lk_status lk_adopt_effective_size_options(const lk_effective_size_options *given,
                                          lk_effective_size_options *out, lk_error *error);

#endif
