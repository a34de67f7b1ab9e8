"""Moments of whole samples."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._types import MomentKind, NanPolicy

from ._plugin import IntoColumn, reduce

__all__ = ["corr", "cov", "kurtosis", "mean", "moment", "skew", "std", "var"]


def mean(
    x: IntoColumn, *, weights: IntoColumn | None = None, nan_policy: NanPolicy = "propagate"
) -> pl.Expr:
    """Compute the weighted mean.

    The options are those of `pystats.mean`.
    """
    return reduce("mean", locals())


def var(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the variance.

    The options are those of `pystats.var`.
    """
    return reduce("var", locals())


def std(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the standard deviation.

    The options are those of `pystats.std`.
    """
    return reduce("std", locals())


def skew(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the skewness.

    The options are those of `pystats.skew`.
    """
    return reduce("skew", locals())


def kurtosis(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the kurtosis.

    The options are those of `pystats.kurtosis`.
    """
    return reduce("kurtosis", locals())


def moment(
    x: IntoColumn,
    order: int | Sequence[int],
    *,
    weights: IntoColumn | None = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute moments or cumulants of any order.

    The options are those of `pystats.moment`.
    """
    return reduce("moment", locals())


def cov(
    x: IntoColumn,
    y: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute the covariance of x and y.

    The options are those of `pystats.cov`.
    """
    return reduce("cov", locals())


def corr(
    x: IntoColumn,
    y: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute Pearson's correlation of x and y.

    The options are those of `pystats.corr`.
    """
    return reduce("corr", locals())
