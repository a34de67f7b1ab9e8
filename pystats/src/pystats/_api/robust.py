"""Robust location and scale: of whole samples, with intervals, and over moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, cast

from .._call import call
from .._core.generated.choices import (
    Closed,
    Fallback,
    Interval,
    LocationMethod,
    NanPolicy,
    ScaleMethod,
    WeightKind,
    WindowTies,
)
from .._core.results import Estimate
from .._core.types import Data, FloatType, Span, Values
from .._plain import serve
from .._stats.robust.results import Hampel, ScaleEstimate, scale_estimate


def median(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the median.

    It survives 50% outliers, and has 64% of the mean's efficiency on normal data. It takes O(n)
    time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 1000]
    >>> ps.median(x)
    3.0
    """
    return serve(median, x, weights, weight_kind, axis, nan_policy, dim, group, dtype, out)


def quantile(
    x: Data,
    q: float | Sequence[float],
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute exact quantiles.

    They are interpolated linearly at the rank (n - 1) q, as NumPy does by default. One takes
    O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    q : float or sequence of float
        0 to 1. A sequence of up to 128 gives one result for each.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow. With a sequence for `q`, the results are
        stacked on a new first axis, or labelled in pandas and Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 8, 16]
    >>> ps.quantile(x, 0.875)
    12.0
    """
    return serve(quantile, x, q, weights, weight_kind, axis, nan_policy, dim, group, dtype, out)


def trimmed_mean(
    x: Data,
    proportion: float = 0.1,
    *,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the mean without the least and the greatest values.

    It drops ``floor(proportion * n)`` values at each end, and survives that many outliers. It
    takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    proportion : float
        How much to drop at each end: 0 or more, and below 0.5.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 3, 7, 1000]
    >>> ps.trimmed_mean(x, 0.2)
    4.0
    """
    return serve(trimmed_mean, x, proportion, axis, nan_policy, dim, group, dtype, out)


def sd_c4(
    x: Data,
    *,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the standard deviation over c4(n), which makes it unbiased.

    It is the most efficient scale on normal data, and one outlier ruins it. It takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 3]
    >>> round(ps.sd_c4(x), 4)
    1.1284
    """
    return serve(sd_c4, x, axis, nan_policy, dim, group, dtype, out)


def gmd(
    x: Data,
    *,
    constant: float | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by Gini's mean difference: the mean distance between two values.

    The multiplier is sqrt(pi) / 2. It is 98% efficient on normal data. It is sometimes said to
    resist 29% outliers, but one outlier ruins it: use `qn` if there may be any. It takes O(n
    log n) time, and n doubles of scratch.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7]
    >>> ps.gmd(x, constant=1)
    4.0
    """
    return serve(gmd, x, constant, axis, nan_policy, dim, group, dtype, out)


def adm(
    x: Data,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the mean distance from the median.

    The multiplier is sqrt(pi / 2). It is 88% efficient on normal data, and one outlier ruins
    it. It takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    center : float, optional
        A known center, in place of the median.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7]
    >>> ps.adm(x, constant=1)
    2.0
    """
    return serve(
        adm, x, center, constant, finite_correction, axis, nan_policy, dim, group, dtype, out
    )


def mad_scaled(
    x: Data,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the median distance from the median.

    The multiplier is 1.4826. It survives 50% outliers and is 37% efficient on normal data. It
    is 0 if more than half of the values are equal. It takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    center : float, optional
        A known center, in place of the median.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> ps.mad_scaled(x, constant=1)
    3.0
    """
    return serve(
        mad_scaled,
        x,
        center,
        constant,
        finite_correction,
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def iqr_scaled(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = False,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the distance between the quartiles.

    The multiplier is 0.7413. It survives 25% outliers and is 37% efficient on normal data. It
    takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> ps.iqr_scaled(x, constant=1)
    5.0
    """
    return serve(
        iqr_scaled,
        x,
        constant,
        finite_correction,
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def qn(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.

    It is 2.2191 times the h (h - 1) / 2-th smallest distance between two values, where h =
    floor(n / 2) + 1. It survives 50% outliers, is 82% efficient on normal data, and does not
    assume symmetry. It is 0 if a quarter of all pairs are ties, as on coarsely rounded data. It
    takes O(n log n) time and 1.5 n doubles of scratch, and refuses more than 2^32 values, whose
    pairs cannot be counted.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> round(ps.qn(x), 4)
    5.6197
    """
    return serve(qn, x, constant, finite_correction, axis, nan_policy, dim, group, dtype, out)


def sn(
    x: Data,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.

    It is 1.1926 times the low median, over the values, of the high median of a value's
    distances to all. It survives 50% outliers, is 58% efficient on normal data, and does not
    assume symmetry. It takes O(n log n) time, and 2 n doubles of scratch.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> round(ps.sn(x), 4)
    4.8249
    """
    return serve(sn, x, constant, finite_correction, axis, nan_policy, dim, group, dtype, out)


def rob_loc(
    x: Data,
    *,
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate location by the logistic M-estimator, which is made for very small samples.

    It is the root t of ``sum(tanh((x - t) / (2 * s))) = 0``, where s is `mad_scaled`. It
    survives 50% outliers and is 98% efficient on normal data. It is the median if s is 0 or
    there are fewer than 4 values (3 with `scale`). It takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    scale : float, optional
        A known scale for `rob_loc`, in place of `mad_scaled`.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> round(ps.rob_loc(x), 4)
    5.8979
    """
    return serve(rob_loc, x, scale, max_iter, tol, axis, nan_policy, dim, group, dtype, out)


def rob_scale(
    x: Data,
    *,
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the logistic M-estimator, which is made for very small samples.

    It is the root s of ``mean(tanh((x - m) / (0.7479 * s)) ** 2) = 1 / 2``, where m is the
    median. It survives 50% outliers and is 55% efficient on normal data. It is `mad_scaled` if
    there are fewer than 4 values (3 with `loc`). If half of the values equal m there is no
    root, and it is the `fallback`. It takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    loc : float, optional
        A known center for `rob_scale`, in place of the median.
    fallback : {"adm", "nan"}
        The result where there is no root. One outlier ruins `adm`.
    implosion_bound : float
        Fall back also if `mad_scaled` is no more than this, in the units of the data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 4, 7, 1000]
    >>> round(ps.rob_scale(x), 4)
    4.0106
    """
    return serve(
        rob_scale,
        x,
        loc,
        fallback,
        implosion_bound,
        finite_correction,
        max_iter,
        tol,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def scale_robust(
    x: Data,
    *,
    method: ScaleMethod = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by a method that suits the size of the sample.

    Small samples get an ensemble: the mean of `sd_c4`, `gmd`, `mad_scaled`, `iqr_scaled`, `sn`,
    `qn` and `rob_scale`, each weighted by the inverse variance of its positive bootstrap
    replicates. That takes `n_boot` times as long as they do. Larger samples get `gmd`. One
    outlier ruins `gmd`, so pass ``breakdown=0.5`` if there may be any. It warns if outliers
    drive the result, or if ties make it 0.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    method : str
        The estimator. ``"auto"`` chooses by the size of the sample.
    threshold : int
        ``"auto"`` uses the ensemble on fewer values than this.
    breakdown : float
        The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the
        members that do, and ``"auto"`` uses `qn` in place of `gmd`.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.scale_robust(x, breakdown=0.5), 2)
    0.59
    """
    return serve(
        scale_robust,
        x,
        method,
        threshold,
        breakdown,
        n_boot,
        seed,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def scale_interval(
    x: Data,
    method: ScaleMethod = "auto",
    *,
    level: float = 0.95,
    interval: Interval = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> ScaleEstimate:
    """Estimate scale as `scale_robust` does, with a confidence interval.

    The default interval holds its level on normal data at any size and, from 20 values, nearly
    so on skewed and heavy-tailed data. That of `sd_c4` cannot on heavy tails, and warns of
    them. Bootstrap intervals are far too short in small samples, and warn there.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    method : str
        The estimator. ``"auto"`` chooses by the size of the sample.
    level : float
        The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals.
    interval : {"pivotal", "analytical", "percentile", "bca", "auto"}
        ``"pivotal"`` is exact for normal data, and ``"analytical"`` for large normal samples.
        ``"percentile"`` and ``"bca"`` are the bootstrap's. ``"auto"`` is pivotal and, from 20
        values, widened to hold an interval that assumes no distribution.
    threshold : int
        ``"auto"`` uses the ensemble on fewer values than this.
    breakdown : float
        The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the
        members that do, and ``"auto"`` uses `qn` in place of `gmd`.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    ScaleEstimate
        `se` is the bootstrap's for its intervals, and otherwise that of large normal samples.
        Where ``"auto"`` takes in two intervals, it is the greater of their standard errors.

    Examples
    --------
    >>> x = [1.2, 0.8, 1.5, 0.9, 1.1]
    >>> round(ps.scale_interval(x, "sd_c4").upper, 3)
    0.787
    """
    return cast(ScaleEstimate, call("scale_interval", locals(), scale_estimate))


def location_interval(
    x: Data,
    method: LocationMethod = "rob_loc",
    *,
    level: float = 0.95,
    interval: Interval = "auto",
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Estimate:
    """Estimate location, with a confidence interval.

    The default interval holds its level on normal data at any size and, from 20 values, on
    skewed and heavy-tailed data. It warns if ties leave it no width.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    method : {"rob_loc", "median"}
        The estimator.
    level : float
        The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals.
    interval : {"pivotal", "analytical", "percentile", "bca", "auto"}
        ``"pivotal"`` is exact for normal data, and ``"analytical"`` for large normal samples.
        ``"percentile"`` and ``"bca"`` are the bootstrap's. ``"auto"`` is pivotal and, from 20
        values, widened to hold an interval that assumes no distribution.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    Estimate
        `se` is the bootstrap's for its intervals, and otherwise that of large normal samples.
        Where ``"auto"`` takes in two intervals, it is the greater of their standard errors.

    Examples
    --------
    >>> x = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.location_interval(x).upper, 1)
    3.8
    """
    return cast(Estimate, call("location_interval", locals(), Estimate))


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `median` of each window.

    A row costs O(log window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_median(x, 3).round(2).tolist()
    [nan, nan, 2.0, 7.0, 7.0]
    """
    return serve(
        rolling_median,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `quantile` of each window.

    A row costs O(log window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    q : float or sequence of float
        0 to 1. A sequence of up to 128 gives one result for each.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    weights : array_like, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow. With a sequence for `q`, the results are
        stacked on a new first axis, or labelled in pandas and Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_quantile(x, 3, 0.25).round(2).tolist()
    [nan, nan, 1.5, 4.5, 5.5]
    """
    return serve(
        rolling_quantile,
        x,
        window,
        q,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `mad_scaled` of each window.

    A row costs O(log window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_mad_scaled(x, 3, constant=1).round(2).tolist()
    [nan, nan, 1.0, 5.0, 3.0]
    """
    return serve(
        rolling_mad_scaled,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        finite_correction,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `iqr_scaled` of each window.

    A row costs O(log window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_iqr_scaled(x, 3, constant=1).round(2).tolist()
    [nan, nan, 3.0, 49.0, 48.0]
    """
    return serve(
        rolling_iqr_scaled,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        finite_correction,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    finite_correction: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `adm` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_adm(x, 3, constant=1).round(2).tolist()
    [nan, nan, 2.0, 32.67, 32.0]
    """
    return serve(
        rolling_adm,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        finite_correction,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `gmd` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_gmd(x, 3, constant=1).round(2).tolist()
    [nan, nan, 4.0, 65.33, 64.0]
    """
    return serve(
        rolling_gmd,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `qn` of each window.

    A row costs O(window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_qn(x, 3).round(2).tolist()
    [nan, nan, 2.21, 11.03, 6.62]
    """
    return serve(
        rolling_qn,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        finite_correction,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    constant: float | None = None,
    finite_correction: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `sn` of each window.

    A row costs O(window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_sn(x, 3).round(2).tolist()
    [nan, nan, 2.21, 11.03, 6.62]
    """
    return serve(
        rolling_sn,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        constant,
        finite_correction,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `rob_loc` of each window.

    A row costs O(window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    scale : float, optional
        A known scale for `rob_loc`, in place of `mad_scaled`.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_rob_loc(x, 4).round(2).tolist()
    [nan, nan, nan, 6.64, 7.08]
    """
    return serve(
        rolling_rob_loc,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        scale,
        max_iter,
        tol,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute `rob_scale` of each window.

    A row costs O(window).

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    loc : float, optional
        A known center for `rob_scale`, in place of the median.
    fallback : {"adm", "nan"}
        The result where there is no root. One outlier ruins `adm`.
    implosion_bound : float
        Fall back also if `mad_scaled` is no more than this, in the units of the data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 7, 100, 4]
    >>> ps.rolling_rob_scale(x, 4).round(2).tolist()
    [nan, nan, nan, 5.75, 4.34]
    """
    return serve(
        rolling_rob_scale,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        loc,
        fallback,
        implosion_bound,
        finite_correction,
        max_iter,
        tol,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Hampel:
    """Flag the values that are far from their window's median, and replace them by it.

    A value is an outlier if ``abs(x - median) > n_sigmas * max(mad_scaled, min_scale)``. On
    rounded readings the MAD is often 0, and then every change is flagged, with a warning: set
    `min_scale` to the sensor's resolution. A value that cannot be judged, for want of a scale,
    is left as it is. A NaN makes `cleaned` NaN in all of its windows, unless `nan_policy` omits
    it. A row costs O(log window).

    The usual window is centered and has `min_samples` 1. It cannot have `at`.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    n_sigmas : float
        How many scales from the median make an outlier.
    min_scale : float
        The least scale to judge by, in the units of the data.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int
        Fewer rows that are not missing give a missing median and scale.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    Hampel
        Or a struct, for Arrow and Polars input.

    Examples
    --------
    >>> x = [1, 2, 3, 100, 5, 6]
    >>> ps.hampel(x, 5).cleaned.tolist()
    [1.0, 2.0, 3.0, 5.0, 5.0, 6.0]
    """
    return cast(Hampel, call("hampel", locals(), Hampel))
