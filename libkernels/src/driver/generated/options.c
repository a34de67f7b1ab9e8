/* The defaults of the public structs of options.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#include "driver/generated/options.h"
#include "core/options.h"

const lk_options LK_DEFAULTS = {
    .window = {.size = sizeof(lk_window),
               .length = {0},
               .lookahead = {0},
               .min_samples = -1,
               .closed = LK_CLOSED_RIGHT,
               .center = 0,
               .ties = LK_TIES_SHARED},
    .moments = {.size = sizeof(lk_moment_options),
                .ddof = NAN,
                .normalize_weights = 0,
                .bias = 1,
                .fisher = 1,
                .kind = LK_CENTRAL,
                .nan_policy = LK_NAN_PROPAGATE,
                .weight_kind = 0,
                .residual_ddof = 2},
    .state = {.size = sizeof(lk_state_options), .nan_policy = LK_NAN_PROPAGATE, .weight_kind = 0},
    .ewm = {.size = sizeof(lk_ewm_options),
            .half_life = {0},
            .span = NAN,
            .com = NAN,
            .alpha = NAN,
            .min_samples = 1,
            .adjust = 1,
            .ignore_missing = 0,
            .bias = -1,
            .fisher = 1,
            .weight_kind = 0,
            .nan_policy = LK_NAN_PROPAGATE,
            .ties = LK_TIES_SHARED},
    .order_statistics = {.size = sizeof(lk_order_options),
                         .method = LK_RANK_AVERAGE,
                         .pct = 0,
                         .nan_policy = LK_NAN_PROPAGATE},
    .robust = {.size = sizeof(lk_robust_options),
               .constant = NAN,
               .center = NAN,
               .loc = NAN,
               .scale = NAN,
               .implosion_bound = 0.0,
               .tol = 1.49e-08,
               .max_iter = 80,
               .finite_correction = -1,
               .fallback = LK_FALLBACK_ADM,
               .nan_policy = LK_NAN_PROPAGATE,
               .weight_kind = 0},
    .interval = {.size = sizeof(lk_interval_options),
                 .level = 0.95,
                 .breakdown = 0.0,
                 .threshold = 20,
                 .n_boot = 200,
                 .seed = 0,
                 .method = LK_ESTIMATOR_AUTO,
                 .interval = LK_INTERVAL_AUTO,
                 .nan_policy = LK_NAN_PROPAGATE},
    .clip = {.size = sizeof(lk_clip_options),
             .n_sigmas = 3.0,
             .sigma_lower = NAN,
             .sigma_upper = NAN,
             .max_iter = 5,
             .center = LK_LOCATION_MEDIAN,
             .scale = LK_SCALE_STD,
             .nan_policy = LK_NAN_PROPAGATE},
    .hodges_lehmann = {.size = sizeof(lk_hodges_lehmann_options),
                       .level = 0.95,
                       .nan_policy = LK_NAN_PROPAGATE},
    .zscore = {.size = sizeof(lk_zscore_options),
               .location = LK_LOCATION_MEDIAN,
               .scale = LK_SCALE_MAD_SCALED,
               .nan_policy = LK_NAN_PROPAGATE},
    .fit = {.size = sizeof(lk_fit_options), .nan_policy = LK_NAN_RAISE, .weight_kind = 0},
    .survival = {.size = sizeof(lk_survival_options),
                 .level = 0.95,
                 .null = NAN,
                 .rho = 0,
                 .gamma = 0,
                 .n_resamples = 9999,
                 .seed = 0,
                 .transform = LK_TRANSFORM_LOG,
                 .method = LK_TEST_DEFAULT,
                 .calibration = 0,
                 .variance = LK_VARIANCE_GREENWOOD,
                 .contrast = LK_CONTRAST_DIFFERENCE,
                 .extend = 0,
                 .alternative = LK_ALTERNATIVE_TWO_SIDED,
                 .ties = LK_TIES_EFRON,
                 .each_arm = 0,
                 .reference = -1},
    .subsample = {.size = sizeof(lk_subsample_options),
                  .block = LK_BLOCK_AUTO,
                  .beta = 1.0,
                  .delta = NAN,
                  .level = 0.95,
                  .overlap = -1,
                  .shape = 0,
                  .nan_policy = LK_NAN_RAISE,
                  .statistic = "mean"},
    .expectation = {.size = sizeof(lk_expectation_options),
                    .level = 0.95,
                    .nan_policy = LK_NAN_PROPAGATE},
    .effective_size = {.size = sizeof(lk_effective_size_options), .nan_policy = LK_NAN_PROPAGATE},
};

lk_status lk_adopt_window(const lk_window *given, lk_window *out, lk_error *error) {
    *out = LK_DEFAULTS.window;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_window", error));
    LK_TRY(lk_check_choice("closed", out->closed, LK_CLOSED_NONE, "lk_closed", error));
    LK_TRY(lk_check_choice("ties", out->ties, LK_TIES_ORDERED, "lk_ties", error));
    return LK_OK;
}

void lk_moment_options_init(lk_moment_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.moments, sizeof LK_DEFAULTS.moments);
}

lk_status lk_adopt_moment_options(const lk_moment_options *given, lk_moment_options *out,
                                  lk_error *error) {
    *out = LK_DEFAULTS.moments;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_moment_options", error));
    LK_TRY(lk_check_choice("kind", out->kind, LK_STANDARDIZED_CUMULANT, "lk_moment_kind", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    LK_TRY(lk_check_choice("weight_kind", out->weight_kind, LK_WEIGHTS_SAMPLING, "lk_weight_kind",
                           error));
    return LK_OK;
}

void lk_state_options_init(lk_state_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.state, sizeof LK_DEFAULTS.state);
}

lk_status lk_adopt_state_options(const lk_state_options *given, lk_state_options *out,
                                 lk_error *error) {
    *out = LK_DEFAULTS.state;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_state_options", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    LK_TRY(lk_check_choice("weight_kind", out->weight_kind, LK_WEIGHTS_SAMPLING, "lk_weight_kind",
                           error));
    return LK_OK;
}

void lk_ewm_options_init(lk_ewm_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.ewm, sizeof LK_DEFAULTS.ewm);
}

lk_status lk_adopt_ewm_options(const lk_ewm_options *given, lk_ewm_options *out, lk_error *error) {
    *out = LK_DEFAULTS.ewm;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_ewm_options", error));
    LK_TRY(lk_check_choice("weight_kind", out->weight_kind, LK_WEIGHTS_SAMPLING, "lk_weight_kind",
                           error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    LK_TRY(lk_check_choice("ties", out->ties, LK_TIES_ORDERED, "lk_ties", error));
    return LK_OK;
}

void lk_order_options_init(lk_order_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.order_statistics,
                    sizeof LK_DEFAULTS.order_statistics);
}

lk_status lk_adopt_order_options(const lk_order_options *given, lk_order_options *out,
                                 lk_error *error) {
    *out = LK_DEFAULTS.order_statistics;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_order_options", error));
    LK_TRY(lk_check_choice("method", out->method, LK_RANK_MAX, "lk_rank_method", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_robust_options_init(lk_robust_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.robust, sizeof LK_DEFAULTS.robust);
}

lk_status lk_adopt_robust_options(const lk_robust_options *given, lk_robust_options *out,
                                  lk_error *error) {
    *out = LK_DEFAULTS.robust;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_robust_options", error));
    LK_TRY(lk_check_choice("fallback", out->fallback, LK_FALLBACK_NAN, "lk_fallback", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    LK_TRY(lk_check_choice("weight_kind", out->weight_kind, LK_WEIGHTS_SAMPLING, "lk_weight_kind",
                           error));
    return LK_OK;
}

void lk_interval_options_init(lk_interval_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.interval, sizeof LK_DEFAULTS.interval);
}

lk_status lk_adopt_interval_options(const lk_interval_options *given, lk_interval_options *out,
                                    lk_error *error) {
    *out = LK_DEFAULTS.interval;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_interval_options", error));
    LK_TRY(lk_check_choice("method", out->method, LK_ESTIMATOR_MEDIAN, "lk_estimator", error));
    LK_TRY(lk_check_choice("interval", out->interval, LK_INTERVAL_AUTO, "lk_interval", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_clip_options_init(lk_clip_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.clip, sizeof LK_DEFAULTS.clip);
}

lk_status lk_adopt_clip_options(const lk_clip_options *given, lk_clip_options *out,
                                lk_error *error) {
    *out = LK_DEFAULTS.clip;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_clip_options", error));
    LK_TRY(
        lk_check_choice("center", out->center, LK_LOCATION_HODGES_LEHMANN, "lk_location", error));
    LK_TRY(lk_check_choice("scale", out->scale, LK_SCALE_HUBER, "lk_scale", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_hodges_lehmann_options_init(lk_hodges_lehmann_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.hodges_lehmann, sizeof LK_DEFAULTS.hodges_lehmann);
}

lk_status lk_adopt_hodges_lehmann_options(const lk_hodges_lehmann_options *given,
                                          lk_hodges_lehmann_options *out, lk_error *error) {
    *out = LK_DEFAULTS.hodges_lehmann;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_hodges_lehmann_options", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_zscore_options_init(lk_zscore_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.zscore, sizeof LK_DEFAULTS.zscore);
}

lk_status lk_adopt_zscore_options(const lk_zscore_options *given, lk_zscore_options *out,
                                  lk_error *error) {
    *out = LK_DEFAULTS.zscore;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_zscore_options", error));
    LK_TRY(lk_check_choice("location", out->location, LK_LOCATION_HODGES_LEHMANN, "lk_location",
                           error));
    LK_TRY(lk_check_choice("scale", out->scale, LK_SCALE_HUBER, "lk_scale", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_fit_options_init(lk_fit_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.fit, sizeof LK_DEFAULTS.fit);
}

lk_status lk_adopt_fit_options(const lk_fit_options *given, lk_fit_options *out, lk_error *error) {
    *out = LK_DEFAULTS.fit;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_fit_options", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    LK_TRY(lk_check_choice("weight_kind", out->weight_kind, LK_WEIGHTS_SAMPLING, "lk_weight_kind",
                           error));
    return LK_OK;
}

void lk_survival_options_init(lk_survival_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.survival, sizeof LK_DEFAULTS.survival);
}

lk_status lk_adopt_survival_options(const lk_survival_options *given, lk_survival_options *out,
                                    lk_error *error) {
    *out = LK_DEFAULTS.survival;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_survival_options", error));
    LK_TRY(
        lk_check_choice("transform", out->transform, LK_TRANSFORM_ARCSIN, "lk_transform", error));
    LK_TRY(lk_check_choice("method", out->method, LK_TEST_AUTO, "lk_test_method", error));
    LK_TRY(lk_check_choice("calibration", out->calibration, LK_CALIBRATION_WELCH, "lk_calibration",
                           error));
    LK_TRY(lk_check_choice("variance", out->variance, LK_VARIANCE_AKRITAS, "lk_variance", error));
    LK_TRY(
        lk_check_choice("contrast", out->contrast, LK_CONTRAST_RMTL_RATIO, "lk_contrast", error));
    LK_TRY(lk_check_choice("alternative", out->alternative, LK_ALTERNATIVE_LESS, "lk_alternative",
                           error));
    LK_TRY(lk_check_choice("ties", out->ties, LK_TIES_BRESLOW, "lk_tie_method", error));
    return LK_OK;
}

void lk_subsample_options_init(lk_subsample_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.subsample, sizeof LK_DEFAULTS.subsample);
}

lk_status lk_adopt_subsample_options(const lk_subsample_options *given, lk_subsample_options *out,
                                     lk_error *error) {
    *out = LK_DEFAULTS.subsample;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_subsample_options", error));
    LK_TRY(lk_check_choice("shape", out->shape, LK_SHAPE_SQUARE, "lk_subshape", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_expectation_options_init(lk_expectation_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.expectation, sizeof LK_DEFAULTS.expectation);
}

lk_status lk_adopt_expectation_options(const lk_expectation_options *given,
                                       lk_expectation_options *out, lk_error *error) {
    *out = LK_DEFAULTS.expectation;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_expectation_options", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}

void lk_effective_size_options_init(lk_effective_size_options *options, size_t size) {
    lk_options_init(options, size, &LK_DEFAULTS.effective_size, sizeof LK_DEFAULTS.effective_size);
}

lk_status lk_adopt_effective_size_options(const lk_effective_size_options *given,
                                          lk_effective_size_options *out, lk_error *error) {
    *out = LK_DEFAULTS.effective_size;
    LK_TRY(lk_options_adopt(out, sizeof *out, given, "lk_effective_size_options", error));
    LK_TRY(lk_check_choice("nan_policy", out->nan_policy, LK_NAN_RAISE, "lk_nan_policy", error));
    return LK_OK;
}
