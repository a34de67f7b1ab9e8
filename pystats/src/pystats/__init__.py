"""Fast statistics that are never silently wrong, computed by the C library libkernels."""

from ._library import lib as _lib
from ._library import text as _text
from ._machine import available_isas, get_include, get_library_dir, isa, set_threads
from ._moments import corr, cov, kurtosis, mean, moment, skew, std, var
from ._results import Estimate, Regression, Summary, TestResult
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
from ._states import Comoments, Moments

__version__ = _text(_lib.lk_version())

__all__ = [
    "Comoments",
    "Estimate",
    "Moments",
    "Regression",
    "Summary",
    "TestResult",
    "available_isas",
    "corr",
    "cov",
    "get_include",
    "get_library_dir",
    "isa",
    "kurtosis",
    "mean",
    "moment",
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
    "set_threads",
    "skew",
    "std",
    "var",
]
