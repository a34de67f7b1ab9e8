"""The robust methods that procedures prescribe in laboratories, surveys and observatories.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

import polars as pl

from pystats._frontend import (
    ClipCenter,
    ClipScale,
    FloatType,
    Location,
    NanPolicy,
    Scale,
)

from .._expressions import IntoColumn, expression


def huber(
    x: IntoColumn, *, k: float = 1.5, nan_policy: NanPolicy = "propagate", dtype: FloatType = None
) -> pl.Expr:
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
    x : str, Expr or Series
        The data. Missing values are skipped.
    k : float
        Where the values are clipped, in scales: 0.001 to 1e12.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `location`, `scale` for the column, or for each group. A missing result is
        null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]})
    >>> statistic = pl.col("x").stats.huber()
    >>> frame.select(statistic).to_series().struct.field("location").round(4).item()
    3.2999
    """
    return expression("huber", locals())


def biweight_loc(
    x: IntoColumn,
    *,
    c: float = 6.0,
    center: float | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate location by Tukey's biweight, as astropy's `biweight_location` does.

    It is the mean with the weights ``(1 - u**2)**2``, where ``u = (x - median) / (c * MAD)``,
    of the values with ``abs(u) < 1``. If the MAD is 0, it is the median. It survives 50%
    outliers, and takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    c : float
        Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
    center : float, optional
        A known center, which is astropy's `M`. The MAD is still that about the median.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.biweight_loc()
    >>> frame.select(statistic).to_series().round(4).item()
    3.4954
    """
    return expression("biweight_loc", locals())


def biweight_scale(
    x: IntoColumn,
    *,
    c: float = 9.0,
    center: float | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by the root of the biweight midvariance, as astropy does.

    With d and u as for `biweight_loc`, it is ``sqrt(n * sum(d**2 * (1 - u**2)**4))`` over
    ``abs(sum((1 - u**2) * (1 - 5 * u**2)))``. It has no constant, and is about 1% above the std
    of normal data. It is 0 if the MAD is. It survives 50% outliers, and takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    c : float
        Values this many unscaled MADs from the center get no weight: 0.001 to 1e12.
    center : float, optional
        A known center, which is astropy's `M`. The MAD is still that about the median.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.biweight_scale()
    >>> frame.select(statistic).to_series().round(4).item()
    2.6846
    """
    return expression("biweight_scale", locals())


def sigma_clip(
    x: IntoColumn,
    n_sigmas: float = 3.0,
    *,
    center: ClipCenter = "median",
    scale: ClipScale = "std",
    max_iter: int | None = 5,
    sigma_lower: float | None = None,
    sigma_upper: float | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Drop outliers round by round, and describe the rest, as astropy's `sigma_clipped_stats` does.

    Infinities are dropped first. Each round then drops the values that are more than `n_sigmas`
    scales from the center of those left, until none is. It takes O(n log n) time.

    Among 7 values or fewer, an outlier inflates the std so much that the default never drops
    it. It warns if it sees such a value; ``scale="mad_scaled"`` does drop it.

    Parameters
    ----------
    x : str, Expr or Series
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `mean`, `median`, `std`, `count`, `lower`, `upper` for the column, or for
        each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]})
    >>> statistic = pl.col("x").stats.sigma_clip()
    >>> frame.select(statistic).to_series().struct.field("mean").round(4).item()
    3.1875
    """
    return expression("sigma_clip", locals())


def hodges_lehmann(
    x: IntoColumn,
    y: IntoColumn | None = None,
    *,
    level: float = 0.95,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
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
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series, optional
        A second, independent sample, of any length.
    level : float
        The confidence level of the interval, between 0 and 1.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level` for the column, or for each
        group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]})
    >>> statistic = pl.col("x").stats.hodges_lehmann()
    >>> frame.select(statistic).to_series().struct.field("estimate").round(2).item()
    3.3
    """
    return expression("hodges_lehmann", locals())


def robust_zscore(
    x: IntoColumn,
    *,
    location: Location = "median",
    scale: Scale = "mad_scaled",
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute ``(x - location) / scale`` for each row, from estimates on its whole sample.

    With ``"huber"`` for both, these are the z-scores of ISO 13528. If ties make the scale 0,
    the sample's scores are NaN, with a warning. Those of a sample of one value are missing.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    location : str
        The estimator of location.
    scale : str
        The estimator of scale.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.robust_zscore()
    >>> frame.select(statistic).to_series().round(2).to_list()
    [-0.67, -0.45, 0.0, 0.67, 223.93]
    """
    return expression("robust_zscore", locals())
