"""Moments of whole samples."""

from __future__ import annotations

from collections.abc import Sequence

from ._call import reduce
from ._docs import documented
from ._types import Data, MomentKind, NanPolicy, Values

__all__ = ["corr", "cov", "kurtosis", "mean", "moment", "skew", "std", "var"]


@documented()
def mean(
    x: Data, *, weights: Data = None, axis: int | None = 0, nan_policy: NanPolicy = "propagate"
) -> Values:
    """Compute the weighted mean.

    Examples
    --------
    >>> ps.mean([1, 2, 6], weights=[2, 1, 1])
    2.5
    """
    return reduce("mean", locals())


@documented()
def var(
    x: Data,
    *,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the variance.

    With S2 the centered sum of squares and W the total weight, it is S2 / (W - ddof), and
    missing unless W > ddof. A constant sample gives exactly 0.

    Examples
    --------
    >>> ps.var([1e9 + 1, 1e9 + 2, 1e9 + 3])
    1.0
    """
    return reduce("var", locals())


@documented()
def std(
    x: Data,
    *,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the standard deviation.

    It is the square root of `var`, and is right even where that would overflow.

    Examples
    --------
    >>> ps.std([1, None, 3, 5])
    2.0
    """
    return reduce("std", locals())


@documented()
def skew(
    x: Data,
    *,
    weights: Data = None,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the skewness.

    It is M3 / M2^1.5 in the central moments, and NaN for a constant sample.

    Examples
    --------
    >>> round(ps.skew([1, 2, 6]), 4)
    0.5952
    """
    return reduce("skew", locals())


@documented()
def kurtosis(
    x: Data,
    *,
    weights: Data = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the kurtosis.

    It is M4 / M2^2 in the central moments, less 3 if `fisher`, and NaN for a constant sample.

    Examples
    --------
    >>> ps.kurtosis([-1, 1, -1, 1])
    -2.0
    """
    return reduce("kurtosis", locals())


@documented(
    order="""int or sequence of int
    1 to 32. A sequence gives one result for each order, on a new first axis."""
)
def moment(
    x: Data,
    order: int | Sequence[int],
    *,
    weights: Data = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute moments or cumulants of any order.

    `ddof` acts only on the std that the standardized kinds divide by.

    Examples
    --------
    >>> ps.moment([1, 2, 3, 6], [2, 3])
    array([3.5, 4.5])
    """
    return reduce("moment", locals())


@documented()
def cov(
    x: Data,
    y: Data,
    *,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the covariance of x and y.

    Examples
    --------
    >>> ps.cov([1, 2, 3], [2, 4, 9])
    3.5
    """
    return reduce("cov", locals())


@documented()
def corr(
    x: Data,
    y: Data,
    *,
    weights: Data = None,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute Pearson's correlation of x and y.

    It never leaves [-1, 1], and is NaN if either is constant.

    Examples
    --------
    >>> ps.corr([1, 2, 3], [6, 4, 2])
    -1.0
    """
    return reduce("corr", locals())
