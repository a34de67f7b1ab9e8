"""Order statistics and robust estimators over moving windows."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._robust._options import Fallback
from pystats._types import Closed, NanPolicy, Span

from .._plugin import IntoColumn, roll

__all__ = [
    "hampel",
    "rolling_adm",
    "rolling_gmd",
    "rolling_iqr_scaled",
    "rolling_mad_scaled",
    "rolling_median",
    "rolling_qn",
    "rolling_quantile",
    "rolling_rob_loc",
    "rolling_rob_scale",
    "rolling_sn",
]


def rolling_median(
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
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `median` of each window.

    The options are those of `pystats.rolling_median`.
    """
    return roll("rolling_median", locals())


def rolling_quantile(
    x: IntoColumn,
    window: Span | None,
    q: float | Sequence[float],
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `quantile` of each window.

    The options are those of `pystats.rolling_quantile`.
    """
    return roll("rolling_quantile", locals())


def rolling_mad_scaled(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `mad_scaled` of each window.

    The options are those of `pystats.rolling_mad_scaled`.
    """
    return roll("rolling_mad_scaled", locals())


def rolling_iqr_scaled(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `iqr_scaled` of each window.

    The options are those of `pystats.rolling_iqr_scaled`.
    """
    return roll("rolling_iqr_scaled", locals())


def rolling_adm(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `adm` of each window.

    The options are those of `pystats.rolling_adm`.
    """
    return roll("rolling_adm", locals())


def rolling_gmd(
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
    constant: float | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `gmd` of each window.

    The options are those of `pystats.rolling_gmd`.
    """
    return roll("rolling_gmd", locals())


def rolling_qn(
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
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `qn` of each window.

    The options are those of `pystats.rolling_qn`.
    """
    return roll("rolling_qn", locals())


def rolling_sn(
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
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `sn` of each window.

    The options are those of `pystats.rolling_sn`.
    """
    return roll("rolling_sn", locals())


def rolling_rob_loc(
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
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `rob_loc` of each window.

    The options are those of `pystats.rolling_rob_loc`.
    """
    return roll("rolling_rob_loc", locals())


def rolling_rob_scale(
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
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Compute `rob_scale` of each window.

    The options are those of `pystats.rolling_rob_scale`.
    """
    return roll("rolling_rob_scale", locals())


def hampel(
    x: IntoColumn,
    window: Span | None,
    *,
    n_sigmas: float = 3,
    min_scale: float = 0,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = True,
    lookahead: Span = 0,
    min_samples: int | None = 1,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Flag the values that are far from their window's median, and replace them by it.

    The options are those of `pystats.hampel`.
    """
    return roll("hampel", locals())
