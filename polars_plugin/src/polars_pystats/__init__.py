"""The statistics of pystats as native Polars expressions.

Importing this package adds the namespace ``pl.col(...).stats``. Each of its methods is also a
function here, which type checkers can follow, with the column as its first argument.
"""

from ._moments import corr, cov, kurtosis, mean, moment, skew, std, var
from ._namespace import Stats
from ._rolling import (
    rolling_approx_quantile,
    rolling_centered,
    rolling_corr,
    rolling_cov,
    rolling_kurtosis,
    rolling_mean,
    rolling_moment,
    rolling_regression,
    rolling_scaled,
    rolling_sharpe,
    rolling_sharpe_se,
    rolling_skew,
    rolling_std,
    rolling_sum,
    rolling_summary,
    rolling_tstat,
    rolling_var,
    rolling_zscore,
)
from ._states import merge_states, moments_state, state_summary

__all__ = [
    "Stats",
    "corr",
    "cov",
    "kurtosis",
    "mean",
    "merge_states",
    "moment",
    "moments_state",
    "rolling_approx_quantile",
    "rolling_centered",
    "rolling_corr",
    "rolling_cov",
    "rolling_kurtosis",
    "rolling_mean",
    "rolling_moment",
    "rolling_regression",
    "rolling_scaled",
    "rolling_sharpe",
    "rolling_sharpe_se",
    "rolling_skew",
    "rolling_std",
    "rolling_sum",
    "rolling_summary",
    "rolling_tstat",
    "rolling_var",
    "rolling_zscore",
    "skew",
    "state_summary",
    "std",
    "var",
]
