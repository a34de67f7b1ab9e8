/* The functions that compute and check the statistics.
 * Generated from libkernels/spec by `ci/nox -s generate`. Do not edit. */
#ifndef LK_DRIVER_GENERATED_KERNELS_H
#define LK_DRIVER_GENERATED_KERNELS_H

#include "driver/kernel.h"

LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_argmax);
LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_argmin);
LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_count);
LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_max);
LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_min);
LK_DECLARE_RUNNER_PER_ISA(lk_run_rolling_rank);
lk_builder lk_build_cumulative_incidence;
lk_builder lk_build_hazard_integral;
lk_builder lk_build_hazard_ratio;
lk_builder lk_build_incidence_at;
lk_builder lk_build_kaplan_meier;
lk_builder lk_build_km_covariance;
lk_builder lk_build_km_integral;
lk_builder lk_build_logrank;
lk_builder lk_build_merged_states;
lk_builder lk_build_moments_state;
lk_builder lk_build_rmst;
lk_builder lk_build_rmst_regression;
lk_builder lk_build_rmst_test;
lk_builder lk_build_subsample;
lk_builder lk_build_survival_at;
lk_builder lk_build_survival_quantile;
lk_builder lk_build_survival_test;
lk_builder lk_build_time_lost;
lk_checker lk_check_estimators;
lk_checker lk_check_ewm;
lk_checker lk_check_ewm_ols;
lk_checker lk_check_expectation;
lk_checker lk_check_hampel;
lk_checker lk_check_hazard_ratio;
lk_checker lk_check_hodges_lehmann;
lk_checker lk_check_intervals;
lk_checker lk_check_moments;
lk_checker lk_check_moments_state;
lk_checker lk_check_rmst;
lk_checker lk_check_rmst_regression;
lk_checker lk_check_rmst_test;
lk_checker lk_check_sigma_clip;
lk_checker lk_check_subsample;
lk_checker lk_check_survival;
lk_checker lk_check_survival_at;
lk_checker lk_check_survival_quantile;
lk_checker lk_check_survival_test;
lk_condition lk_compares_each_arm;
lk_condition lk_has_several_times;
lk_condition lk_uses_components;
lk_runner lk_run_effective_size;
lk_runner lk_run_estimators;
lk_runner lk_run_ewm;
lk_runner lk_run_ewm_matrix;
lk_runner lk_run_ewm_ols;
lk_runner lk_run_expectation;
lk_runner lk_run_hampel;
lk_runner lk_run_hodges_lehmann;
lk_runner lk_run_intervals;
lk_runner lk_run_moments;
lk_runner lk_run_robust_zscore;
lk_runner lk_run_rolling_estimators;
lk_runner lk_run_rolling_matrix;
lk_runner lk_run_rolling_moments;
lk_runner lk_run_rolling_ols;
lk_runner lk_run_sigma_clip;
lk_runner lk_run_state_summary;
lk_shortcut lk_shortcut_moments;

#endif
