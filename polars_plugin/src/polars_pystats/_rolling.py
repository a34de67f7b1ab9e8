"""Moments over moving windows."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._types import Closed, MomentKind, NanPolicy, Span

from ._plugin import IntoColumn, roll

__all__ = [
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
]


def rolling_sum(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the weighted sum of each window.

    The options are those of `pystats.rolling_sum`.
    """
    return roll("rolling_sum", locals())


def rolling_mean(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the weighted mean of each window.

    The options are those of `pystats.rolling_mean`.
    """
    return roll("rolling_mean", locals())


def rolling_var(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the variance of each window.

    The options are those of `pystats.rolling_var`.
    """
    return roll("rolling_var", locals())


def rolling_std(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the standard deviation of each window.

    The options are those of `pystats.rolling_std`.
    """
    return roll("rolling_std", locals())


def rolling_skew(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the skewness of each window.

    The options are those of `pystats.rolling_skew`.
    """
    return roll("rolling_skew", locals())


def rolling_kurtosis(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the kurtosis of each window.

    The options are those of `pystats.rolling_kurtosis`.
    """
    return roll("rolling_kurtosis", locals())


def rolling_moment(
    x: IntoColumn,
    window: Span | None,
    order: int | Sequence[int],
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute moments or cumulants of any order in each window.

    The options are those of `pystats.rolling_moment`.
    """
    return roll("rolling_moment", locals())


def rolling_summary(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the count, mean, std, skew and kurtosis of each window.

    The options are those of `pystats.rolling_summary`.
    """
    return roll("rolling_summary", locals())


def rolling_centered(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute x less the mean of each row's window.

    The options are those of `pystats.rolling_centered`.
    """
    return roll("rolling_centered", locals())


def rolling_scaled(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute x over the std of each row's window.

    The options are those of `pystats.rolling_scaled`.
    """
    return roll("rolling_scaled", locals())


def rolling_zscore(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute (x - mean) / std, with the mean and std of each row's window.

    The options are those of `pystats.rolling_zscore`.
    """
    return roll("rolling_zscore", locals())


def rolling_sharpe(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the Sharpe ratio, mean / std, of each window.

    The options are those of `pystats.rolling_sharpe`.
    """
    return roll("rolling_sharpe", locals())


def rolling_sharpe_se(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the standard error of the Sharpe ratio in each window.

    The options are those of `pystats.rolling_sharpe_se`.
    """
    return roll("rolling_sharpe_se", locals())


def rolling_tstat(
    x: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the t statistic of the mean in each window.

    The options are those of `pystats.rolling_tstat`.
    """
    return roll("rolling_tstat", locals())


def rolling_approx_quantile(
    x: IntoColumn,
    window: Span | None,
    q: float,
    order: int = 5,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the Cornish-Fisher estimate of a quantile in each window.

    The options are those of `pystats.rolling_approx_quantile`.
    """
    return roll("rolling_approx_quantile", locals())


def rolling_cov(
    x: IntoColumn,
    y: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the covariance of x and y in each window.

    The options are those of `pystats.rolling_cov`.
    """
    return roll("rolling_cov", locals())


def rolling_corr(
    x: IntoColumn,
    y: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the correlation of x and y in each window.

    The options are those of `pystats.rolling_corr`.
    """
    return roll("rolling_corr", locals())


def rolling_regression(
    x: IntoColumn,
    y: IntoColumn,
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: IntoColumn | None = None,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the least-squares line of y on x in each window.

    The options are those of `pystats.rolling_regression`.
    """
    return roll("rolling_regression", locals())
