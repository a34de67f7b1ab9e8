"""Order statistics and robust estimators over moving windows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from .._call import roll
from .._docs import documented
from .._results import Result
from .._types import Closed, Data, NanPolicy, Span, Values
from ._options import (
    PARAMETERS,
    Fallback,
)

__all__ = [
    "Hampel",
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


@dataclass(frozen=True, repr=False, eq=False)
class Hampel(Result):
    """Each window's median and scaled MAD, whether its row is an outlier, and the data without."""

    median: Values
    scale: Values
    is_outlier: Values
    cleaned: Values


@documented(**PARAMETERS)
def rolling_median(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `median` of each window.

    A row costs O(log window).

    Examples
    --------
    >>> ps.rolling_median([1, 2, 7, 100, 4], 3)
    array([nan, nan,  2.,  7.,  7.])
    """
    return roll("rolling_median", locals())


@documented(**PARAMETERS)
def rolling_quantile(
    x: Data,
    window: Span | None,
    q: float | Sequence[float],
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `quantile` of each window.

    A row costs O(log window).

    Examples
    --------
    >>> ps.rolling_quantile([1, 2, 7, 100, 4], 3, 0.25)
    array([nan, nan, 1.5, 4.5, 5.5])
    """
    return roll("rolling_quantile", locals())


@documented(**PARAMETERS)
def rolling_mad_scaled(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `mad_scaled` of each window.

    A row costs O(log window).

    Examples
    --------
    >>> ps.rolling_mad_scaled([1, 2, 7, 100, 4], 3, constant=1).round(2)
    array([nan, nan,  1.,  5.,  3.])
    """
    return roll("rolling_mad_scaled", locals())


@documented(**PARAMETERS)
def rolling_iqr_scaled(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `iqr_scaled` of each window.

    A row costs O(log window).

    Examples
    --------
    >>> ps.rolling_iqr_scaled([1, 2, 7, 100, 4], 3, constant=1).round(2)
    array([nan, nan,  3., 49., 48.])
    """
    return roll("rolling_iqr_scaled", locals())


@documented(**PARAMETERS)
def rolling_adm(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `adm` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

    Examples
    --------
    >>> ps.rolling_adm([1, 2, 7, 100, 4], 3, constant=1).round(2)
    array([  nan,   nan,  2.  , 32.67, 32.  ])
    """
    return roll("rolling_adm", locals())


@documented(**PARAMETERS)
def rolling_gmd(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `gmd` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

    Examples
    --------
    >>> ps.rolling_gmd([1, 2, 7, 100, 4], 3, constant=1).round(2)
    array([  nan,   nan,  4.  , 65.33, 64.  ])
    """
    return roll("rolling_gmd", locals())


@documented(**PARAMETERS)
def rolling_qn(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `qn` of each window.

    A row costs O(window).

    Examples
    --------
    >>> ps.rolling_qn([1, 2, 7, 100, 4], 3).round(2)
    array([  nan,   nan,  2.21, 11.03,  6.62])
    """
    return roll("rolling_qn", locals())


@documented(**PARAMETERS)
def rolling_sn(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `sn` of each window.

    A row costs O(window).

    Examples
    --------
    >>> ps.rolling_sn([1, 2, 7, 100, 4], 3).round(2)
    array([  nan,   nan,  2.21, 11.03,  6.62])
    """
    return roll("rolling_sn", locals())


@documented(**PARAMETERS)
def rolling_rob_loc(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `rob_loc` of each window.

    A row costs O(window).

    Examples
    --------
    >>> ps.rolling_rob_loc([1, 2, 7, 100, 4], 4).round(2)
    array([ nan,  nan,  nan, 6.64, 7.08])
    """
    return roll("rolling_rob_loc", locals())


@documented(**PARAMETERS)
def rolling_rob_scale(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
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
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute `rob_scale` of each window.

    A row costs O(window).

    Examples
    --------
    >>> ps.rolling_rob_scale([1, 2, 7, 100, 4], 4).round(2)
    array([ nan,  nan,  nan, 5.75, 4.34])
    """
    return roll("rolling_rob_scale", locals())


@documented(
    **PARAMETERS
    | {
        "min_samples": """int, optional
    Fewer rows that are not missing give a missing median and scale."""
    }
)
def hampel(
    x: Data,
    window: Span | None,
    *,
    n_sigmas: float = 3,
    min_scale: float = 0,
    by: Data = None,
    deltas: Data = None,
    closed: Closed = "right",
    center: bool = True,
    lookahead: Span = 0,
    min_samples: int | None = 1,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Hampel:
    """Flag the values that are far from their window's median, and replace them by it.

    A value is an outlier if ``abs(x - median) > n_sigmas * max(mad_scaled, min_scale)``. On
    rounded readings the MAD is often 0, and then every change is flagged: set `min_scale` to
    the sensor's resolution. A row costs O(log window).

    Returns
    -------
    Hampel
        A value that cannot be judged, for want of a scale, is left as it is. A NaN makes `cleaned`
        NaN in all of its windows, unless `nan_policy` omits it.

    Examples
    --------
    >>> ps.hampel([1, 2, 3, 100, 5, 6, 7], 5).cleaned
    array([1., 2., 3., 5., 5., 6., 7.])
    """
    return cast(Hampel, roll("hampel", locals(), Hampel, ("is_outlier",)))
