"""Survival analysis of right-censored times."""

from ._functions import (
    hazard_integral,
    kaplan_meier,
    km_covariance,
    km_integral,
    logrank,
    rmst,
    rmst_test,
    survival_at,
    survival_quantile,
)
from ._results import (
    Arms,
    IntegralResult,
    LogrankResult,
    RmstComparison,
    RmstResult,
    SurvivalEstimate,
)
from ._table import KaplanMeier

__all__ = [
    "Arms",
    "IntegralResult",
    "KaplanMeier",
    "LogrankResult",
    "RmstComparison",
    "RmstResult",
    "SurvivalEstimate",
    "hazard_integral",
    "kaplan_meier",
    "km_covariance",
    "km_integral",
    "logrank",
    "rmst",
    "rmst_test",
    "survival_at",
    "survival_quantile",
]
