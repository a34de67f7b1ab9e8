"""Robust location and scale of whole samples."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import get_args

from .._call import reduce
from .._docs import documented
from .._library import ffi, invoke, lib
from .._types import Data, NanPolicy, Values
from ._options import (
    CENTER,
    PARAMETERS,
    Fallback,
    SingleScale,
)

__all__ = [
    "adm",
    "consistency_constant",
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

_ENDLESS = 2**63 - 1


@documented(**PARAMETERS)
def median(x: Data, *, axis: int | None = 0, nan_policy: NanPolicy = "propagate") -> Values:
    """Compute the median.

    It survives 50% outliers, and has 64% of the mean's efficiency on normal data.

    Examples
    --------
    >>> ps.median([1, 2, 4, 1000])
    3.0
    """
    return reduce("median", locals())


@documented(**PARAMETERS)
def quantile(
    x: Data,
    q: float | Sequence[float],
    *,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute exact quantiles.

    They are interpolated linearly between ranks, as NumPy does by default.

    Examples
    --------
    >>> ps.quantile([1, 2, 4, 8, 16], [0.25, 0.875])
    array([ 2., 12.])
    """
    return reduce("quantile", locals())


@documented(**PARAMETERS)
def trimmed_mean(
    x: Data, proportion: float = 0.1, *, axis: int | None = 0, nan_policy: NanPolicy = "propagate"
) -> Values:
    """Compute the mean without the least and the greatest values.

    It drops ``floor(proportion * n)`` values at each end, and survives that many outliers.

    Examples
    --------
    >>> ps.trimmed_mean([1, 2, 3, 7, 1000], 0.2)
    4.0
    """
    return reduce("trimmed_mean", locals())


@documented(**PARAMETERS)
def sd_c4(x: Data, *, axis: int | None = 0, nan_policy: NanPolicy = "propagate") -> Values:
    """Estimate scale by the standard deviation, made unbiased for normal data.

    It is the most efficient scale on normal data, and one outlier ruins it.

    Examples
    --------
    >>> round(ps.sd_c4([1, 2, 3]), 4)
    1.1284
    """
    return reduce("sd_c4", locals())


@documented(**PARAMETERS)
def gmd(
    x: Data,
    *,
    constant: float | None = None,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by Gini's mean difference: the mean distance between two values.

    It is 98% efficient on normal data. It is sometimes said to resist 29% outliers, but one
    outlier ruins it: use `qn` if there may be any.

    Examples
    --------
    >>> ps.gmd([1, 2, 7], constant=1)  # (1 + 6 + 5) / 3
    4.0
    """
    return reduce("gmd", locals())


@documented(**PARAMETERS, center=CENTER)
def adm(
    x: Data,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by the mean distance from the median.

    It is 88% efficient on normal data, and one outlier ruins it.

    Examples
    --------
    >>> ps.adm([1, 2, 7], constant=1)
    2.0
    """
    return reduce("adm", locals())


@documented(**PARAMETERS, center=CENTER)
def mad_scaled(
    x: Data,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by the median distance from the median.

    It survives 50% outliers and is 37% efficient on normal data. It is 0 if more than half of
    the values are equal.

    Examples
    --------
    >>> ps.mad_scaled([1, 2, 4, 7, 1000], constant=1)
    3.0
    """
    return reduce("mad_scaled", locals())


@documented(**PARAMETERS)
def iqr_scaled(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by the distance between the quartiles.

    It survives 25% outliers and is 37% efficient on normal data.

    Examples
    --------
    >>> ps.iqr_scaled([1, 2, 4, 7, 1000], constant=1)
    5.0
    """
    return reduce("iqr_scaled", locals())


@documented(**PARAMETERS)
def qn(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.

    It survives 50% outliers, is 82% efficient on normal data, and does not assume symmetry. It
    is 0 if a quarter of all pairs are ties, as on coarsely rounded data.

    Examples
    --------
    >>> round(ps.qn([1, 2, 4, 7, 1000]), 4)
    5.6197
    """
    return reduce("qn", locals())


@documented(**PARAMETERS)
def sn(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.

    It survives 50% outliers, is 58% efficient on normal data, and does not assume symmetry.

    Examples
    --------
    >>> round(ps.sn([1, 2, 4, 7, 1000]), 4)
    4.8249
    """
    return reduce("sn", locals())


@documented(**PARAMETERS)
def rob_loc(
    x: Data,
    *,
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate location by the logistic M-estimator, which is made for very small samples.

    It is the root t of ``sum(tanh((x - t) / (2 * s))) = 0``, where s is `mad_scaled`. It
    survives 50% outliers and is 98% efficient on normal data. It is the median if s is 0 or
    there are fewer than 4 values (3 with `scale`).

    Examples
    --------
    >>> round(ps.rob_loc([1, 2, 4, 7, 1000]), 4)
    5.8979
    """
    return reduce("rob_loc", locals())


@documented(**PARAMETERS)
def rob_scale(
    x: Data,
    *,
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-8,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by the logistic M-estimator, which is made for very small samples.

    It is the root s of ``mean(tanh((x - m) / (0.7479 * s)) ** 2) = 1 / 2``, where m is the
    median. It survives 50% outliers and is 55% efficient on normal data. It is `mad_scaled` if
    there are fewer than 4 values (3 with `loc`). If half of the values equal m there is no
    root, and it is the `fallback`.

    Examples
    --------
    >>> round(ps.rob_scale([1, 2, 4, 7, 1000]), 4)
    4.0106
    """
    return reduce("rob_scale", locals())


def consistency_constant(method: SingleScale, n: int | None = None) -> float:
    """Return what makes the raw value of a scale unbiased for normal samples.

    Parameters
    ----------
    method : {"sd_c4", "gmd", "mad_scaled", "iqr_scaled", "sn", "qn", "rob_scale", "adm"}
        The estimator.
    n : int, optional
        The size of the sample, 2 or more. Without it, the limit in large samples.

    Examples
    --------
    >>> round(ps.consistency_constant("mad_scaled"), 4)
    1.4826
    >>> round(ps.consistency_constant("mad_scaled", 3), 2)
    2.2
    """
    names = get_args(SingleScale)
    if not isinstance(method, str) or method not in names:
        refusal = ValueError if isinstance(method, str) else TypeError
        raise refusal(f"method is {method!r}; use one of {', '.join(map(repr, names))}")
    if n is not None and (isinstance(n, bool) or not hasattr(n, "__index__")):
        raise TypeError(f"n is {n!r}; use a whole number, or None")
    size = _ENDLESS if n is None else max(-_ENDLESS, min(operator.index(n), _ENDLESS))
    out = ffi.new("double *")
    invoke(lib.lk_consistency_constant, getattr(lib, f"LK_ESTIMATOR_{method.upper()}"), size, out)
    return float(out[0])
