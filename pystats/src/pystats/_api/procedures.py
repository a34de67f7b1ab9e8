"""The robust methods that procedures prescribe in laboratories, surveys and observatories.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from typing import Any, cast

from .._call import call
from .._core.generated.choices import (
    ClipCenter,
    ClipScale,
    Location,
    NanPolicy,
    Scale,
)
from .._core.results import Estimate
from .._core.types import Data, FloatType, Values
from .._plain import serve
from .._stats.robust.results import Huber, SigmaClip


def huber(
    x: Data,
    *,
    k: float = 1.5,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Huber:
    """Estimate location and scale together, by Algorithm A of ISO 13528 (Huber's proposal 2).

    The values are clipped to ``location +- k * scale``. The location is then their mean, and
    the scale their standard deviation times a constant, which for k = 1.5 is the standard's
    1.134 before rounding. The result is the exact limit of that iteration, found in O(n log n)
    time.

    It survives about 26% outliers, and warns if more drive it. It also warns if over half of
    the values are tied: the standard's start is then 0, so it gives the limit from a positive
    start, whose scale is 0 from about two thirds.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    k : float
        Where the values are clipped, in scales: 0.001 to 1e12.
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
    Huber
        Or for a list column, a struct column.

    Examples
    --------
    >>> x = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.huber(x).location, 4)
    3.2999
    """
    return cast(Huber, call("huber", locals(), Huber))


def biweight_loc(
    x: Data,
    *,
    c: float = 6.0,
    center: float | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate location by Tukey's biweight, as astropy's `biweight_location` does.

    It is the mean with the weights ``(1 - u**2)**2``, where ``u = (x - median) / (c * MAD)``,
    of the values with ``abs(u) < 1``. If the MAD is 0, it is the median. It survives 50%
    outliers, and takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    c : float
        Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
    center : float, optional
        A known center, which is astropy's `M`. The MAD is still that about the median.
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
    >>> round(ps.biweight_loc(x), 4)
    3.4954
    """
    return serve(biweight_loc, x, c, center, axis, nan_policy, dim, group, dtype, out)


def biweight_scale(
    x: Data,
    *,
    c: float = 9.0,
    center: float | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate scale by the root of the biweight midvariance, as astropy does.

    With d and u as for `biweight_loc`, it is ``sqrt(n * sum(d**2 * (1 - u**2)**4))`` over
    ``abs(sum((1 - u**2) * (1 - 5 * u**2)))``. It has no constant, and is about 1% above the std
    of normal data. It is 0 if the MAD is. It survives 50% outliers, and takes O(n) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    c : float
        Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
    center : float, optional
        A known center, which is astropy's `M`. The MAD is still that about the median.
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
    >>> round(ps.biweight_scale(x), 4)
    2.6846
    """
    return serve(biweight_scale, x, c, center, axis, nan_policy, dim, group, dtype, out)


def sigma_clip(
    x: Data,
    n_sigmas: float = 3.0,
    *,
    center: ClipCenter = "median",
    scale: ClipScale = "std",
    max_iter: int | None = 5,
    sigma_lower: float | None = None,
    sigma_upper: float | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> SigmaClip:
    """Drop outliers round by round, and describe the rest, as astropy's `sigma_clipped_stats` does.

    Infinities are dropped first. Each round then drops the values that are more than `n_sigmas`
    scales from the center of those left, until none is. It takes O(n log n) time.

    Among 7 values or fewer, an outlier inflates the std so much that the default never drops
    it. It warns if it sees such a value; ``scale="mad_scaled"`` does drop it.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    n_sigmas : float
        How many scales from the center a value may lie.
    center : {"median", "mean"}
        The center.
    scale : {"std", "mad_scaled"}
        The scale. The std has ddof 0, and the scaled MAD is astropy's `mad_std`.
    max_iter : int or None
        The most rounds. None sets no limit.
    sigma_lower : float, optional
        In its place below the center. It may be infinite.
    sigma_upper : float, optional
        The same above the center.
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
    SigmaClip
        Or for a list column, a struct column.

    Examples
    --------
    >>> x = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.sigma_clip(x).mean, 4)
    3.1875
    """
    return cast(SigmaClip, call("sigma_clip", locals(), SigmaClip))


def hodges_lehmann(
    x: Data,
    y: Data = None,
    *,
    level: float = 0.95,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Estimate:
    """Estimate the pseudomedian of x, or its shift from y, with a distribution-free interval.

    For one sample it is the median of the means of all pairs, each value with itself too. For
    two it is the median of all differences ``x[i] - y[j]``. For paired data, pass their
    differences as one sample. It survives 29% outliers, and takes O(n log n) time and O(n)
    memory.

    The interval inverts Wilcoxon's test, as R's `wilcox.test` does: exactly below 50 values,
    and from there by the normal approximation. It assumes that one sample is symmetric, or that
    two have the same shape. Ties only make it cover more often. If the values are too few for
    `level`, the result's `level` is the one that they reach.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like, optional
        A second, independent sample, of any length.
    level : float
        The confidence level of the interval, between 0 and 1.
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
        `se` is the width of the interval over the standard deviations that it spans.

    Examples
    --------
    >>> x = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.hodges_lehmann(x).estimate, 2)
    3.3
    """
    return cast(Estimate, call("hodges_lehmann", locals(), Estimate))


def robust_zscore(
    x: Data,
    *,
    location: Location = "median",
    scale: Scale = "mad_scaled",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute ``(x - location) / scale`` for each row, from estimates on its whole sample.

    With ``"huber"`` for both, these are the z-scores of ISO 13528. If ties make the scale 0,
    the sample's scores are NaN, with a warning. Those of a sample of one value are missing.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    location : str
        The estimator of location.
    scale : str
        The estimator of scale.
    axis : int
        The axis along which each sample lies.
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
    >>> x = [1, 2, 4, 7, 1000]
    >>> ps.robust_zscore(x).round(2).tolist()
    [-0.67, -0.45, 0.0, 0.67, 223.93]
    """
    return serve(robust_zscore, x, location, scale, axis, nan_policy, dim, group, dtype, out)
