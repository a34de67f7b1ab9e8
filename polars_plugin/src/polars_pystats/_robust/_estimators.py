"""Robust location and scale of whole samples."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._robust._options import Fallback
from pystats._types import NanPolicy

from .._plugin import IntoColumn, reduce

__all__ = [
    "adm",
    "gmd",
    "iqr_scaled",
    "mad_scaled",
    "median",
    "qn",
    "quantile",
    "rob_loc",
    "rob_scale",
    "sd_c4",
    "sn",
    "trimmed_mean",
]


def median(x: IntoColumn, *, nan_policy: NanPolicy = "propagate") -> pl.Expr:
    """Compute the median.

    The options are those of `pystats.median`.
    """
    return reduce("median", locals())


def quantile(
    x: IntoColumn, q: float | Sequence[float], *, nan_policy: NanPolicy = "propagate"
) -> pl.Expr:
    """Compute exact quantiles.

    The options are those of `pystats.quantile`.
    """
    return reduce("quantile", locals())


def trimmed_mean(
    x: IntoColumn, proportion: float = 0.1, *, nan_policy: NanPolicy = "propagate"
) -> pl.Expr:
    """Compute the mean without the least and the greatest values.

    The options are those of `pystats.trimmed_mean`.
    """
    return reduce("trimmed_mean", locals())


def sd_c4(x: IntoColumn, *, nan_policy: NanPolicy = "propagate") -> pl.Expr:
    """Estimate scale by the standard deviation, made unbiased for normal data.

    The options are those of `pystats.sd_c4`.
    """
    return reduce("sd_c4", locals())


def gmd(
    x: IntoColumn, *, constant: float | None = None, nan_policy: NanPolicy = "propagate"
) -> pl.Expr:
    """Estimate scale by Gini's mean difference: the mean distance between two values.

    The options are those of `pystats.gmd`. One outlier ruins it.
    """
    return reduce("gmd", locals())


def adm(
    x: IntoColumn,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by the mean distance from the median.

    The options are those of `pystats.adm`.
    """
    return reduce("adm", locals())


def mad_scaled(
    x: IntoColumn,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by the median distance from the median.

    The options are those of `pystats.mad_scaled`.
    """
    return reduce("mad_scaled", locals())


def iqr_scaled(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by the distance between the quartiles.

    The options are those of `pystats.iqr_scaled`.
    """
    return reduce("iqr_scaled", locals())


def qn(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.

    The options are those of `pystats.qn`.
    """
    return reduce("qn", locals())


def sn(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.

    The options are those of `pystats.sn`.
    """
    return reduce("sn", locals())


def rob_loc(
    x: IntoColumn,
    *,
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate location by the logistic M-estimator, which is made for very small samples.

    The options are those of `pystats.rob_loc`.
    """
    return reduce("rob_loc", locals())


def rob_scale(
    x: IntoColumn,
    *,
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by the logistic M-estimator, which is made for very small samples.

    The options are those of `pystats.rob_scale`.
    """
    return reduce("rob_scale", locals())
